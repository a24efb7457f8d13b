//! Importing whole figures: roots, sliders, styles, pictures and tools.

use base64::Engine;
use poncelet_core::Figure;
use poncelet_core::board::Dash;
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::testing::{assert_at, assert_holds, assert_number, checkered_png, run, value};
use poncelet_ops::Value;

use super::{command, element, expression, import, number, open, point, tool, try_import, xml, zipped};

fn two_circles() -> Vec<String> {
    vec![
        point("A", 0.0, 0.0),
        point("B", 8.0, 0.0),
        command("Circle", "A; 5", "c"),
        command("Circle", "B; 5", "d"),
    ]
}

#[test]
fn the_stored_position_chooses_the_root_whatever_its_number_but_does_not_replace_it() {
    for (index, side) in [(1, 1.0), (1, -1.0), (2, 1.0), (2, -1.0)] {
        let intersection =
            [command("Intersect", &format!("c; d; {index}"), "P"), point("P", 4.0004, 3.0 * side)];
        let mut f = import(&[two_circles(), intersection.into()].concat());
        assert_at(&mut f, "P", [4.0, 3.0 * side]);
        run(&mut f, "Drag(B, (6, 0))");
        assert_at(&mut f, "P", [3.0, 4.0 * side]);
    }
}

#[test]
fn a_root_within_an_expression_is_chosen_by_what_is_made_from_it() {
    for side in [1.0, -1.0] {
        let middle = [command("Midpoint", "A; Intersect[c, d, 1]", "M"), point("M", 2.0, 1.5 * side)];
        assert_at(&mut import(&[two_circles(), middle.into()].concat()), "M", [2.0, 1.5 * side]);
    }
}

#[test]
fn an_undefined_point_and_a_result_with_no_label_are_accepted() {
    let lost = element("point", "Q", r#"<coords x="NaN" y="NaN" z="NaN"/>"#);
    let steps = [command("Intersect", "c; y = 7", "; Q"), lost, command("Midpoint", "A; Q", "M")];
    let mut f = import(&[two_circles(), steps.into()].concat());
    run(&mut f, "Drag(A, (0, 4))");
    assert_holds(&mut f, &["Distance(A, M) == 2.5", "y(Q) == 7"]);
}

#[test]
fn an_intersection_beyond_the_end_of_a_segment_is_kept_if_the_file_has_it() {
    let steps = [
        command("Segment", "A; B", "s"),
        command("Intersect", "c; s", "P; Q"),
        point("P", -5.0, 0.0),
        point("Q", 5.0, 0.0),
    ];
    assert_at(&mut import(&[two_circles(), steps.into()].concat()), "P", [-5.0, 0.0]);
}

#[test]
fn points_on_paths_and_sliders_are_where_they_were_and_slide() {
    let slider =
        element("numeric", "r", r#"<value val="2"/><slider min="0" max="top"/><animation step="0.5"/>"#);
    let steps = [
        slider,
        number("top", 4.0),
        command("Point", "c", "P"),
        point("P", -3.0, 4.0),
        expression("Q", "P + (r, 0)"),
    ];
    let mut f = import(&[two_circles(), steps.into()].concat());
    assert_at(&mut f, "Q", [-1.0, 4.0]);
    run(&mut f, "Drag(P, (0, 9)); Drag(r, 9)");
    assert_at(&mut f, "Q", [4.0, 5.0]);
}

#[test]
fn a_polygon_has_its_sides_and_a_regular_one_its_corners() {
    let corners = [point("C", 8.0, 8.0), point("D", 0.0, 8.0)];
    let steps = [command("Polygon", "A; B; 4", "p; f; g; h; i; C; D")];
    let mut f = import(&[two_circles(), steps.into(), corners.into()].concat());
    run(&mut f, "Drag(B, (0, 2))");
    assert_holds(&mut f, &["C == (-2, 2)", "Midpoint(i) == (-1, 0)", "Area(p) == 4"]);
}

#[test]
fn any_label_stays_a_name_through_a_script() {
    let steps =
        [point("90°", 0.0, 2.0), point("A_{1 2}", 2.0, 0.0), command("Segment", "90°; A_{1 2}", "sin(α)")];
    let mut copy = Figure::new();
    copy.run(&poncelet_core::command::print::script::generate(import(&steps).objects())).unwrap();
    assert_at(&mut copy, "Midpoint(`sin(α)`)", [1.0, 1.0]);
    assert!(copy.value("90°").is_some());
}

#[test]
fn styles_texts_and_the_view_are_imported() {
    let style_xml = r#"<show object="true" label="true"/><objColor r="204" g="0" b="17" alpha="0.25"/>
        <lineStyle thickness="8" type="15"/><labelMode val="3"/><caption val="a &lt; b"/>"#;
    let steps = [
        element("conic", "c", style_xml),
        element("conic", "d", r#"<show object="false" label="false"/>"#),
        expression("T", r#""AB = " + Distance[A, B] + " cm""#),
        element("text", "T", r#"<startPoint exp="B"/>"#),
    ];
    let view = r#"<euclidianView><size width="400" height="200"/><coordSystem xZero="100" yZero="150" scale="50"/>
        <evSettings axes="false" grid="true"/></euclidianView><construction title="Lens">"#;
    let (mut f, report) =
        open(xml(&[two_circles(), steps.into()].concat()).replace("<construction>", view).as_bytes())
            .unwrap();
    run(&mut f, "Drag(B, (6, 0))");
    assert_eq!(
        (describe::value(&value(&mut f, "T"), Digits::Exact), report),
        (r#""AB = 6.00 cm""#.into(), "".into())
    );
    let objects = f.objects();
    let style = objects.named("c").unwrap().style();
    let sheet = objects.sheet();
    let [min, max] = objects.window().corners();
    assert_eq!(
        (style.color.unwrap().to_string(), style.fill, style.dash),
        ("#cc0011".into(), Some(0.25), Dash::Dashed)
    );
    assert_eq!((style.caption.as_deref(), style.thickness), (Some("a < b"), Some(4.0)));
    assert!(objects.named("d").unwrap().style().is_hidden);
    assert_eq!((sheet.title.as_str(), sheet.shows_grid, sheet.shows_axes), ("Lens", true, false));
    assert_eq!((min.x, max), (-2.0, [6.0, 3.0].into()));
}

#[test]
fn a_picture_follows_its_corners() {
    let inside =
        r#"<file name="art/ü.png"/><startPoint number="0" exp="A"/><startPoint number="1" exp="B"/>"#;
    let steps = [element("image", "pic", inside), command("Corner", "pic; 3", "P"), point("P", 8.0, 4.0)];
    let figure = xml(&[two_circles(), steps.into()].concat());
    let (mut f, _) =
        open(&zipped(&[("geogebra.xml", figure.as_bytes()), ("art/ü.png", &checkered_png())])).unwrap();
    run(&mut f, "Drag(B, (0, 4))");
    assert_at(&mut f, "P", [-2.0, 4.0]);
}

#[test]
fn a_custom_tool_is_live_and_can_be_used_again() {
    let example = [
        point("P", 0.0, 0.0),
        point("Q", 2.0, 0.0),
        command("Intersect", "Circle[P, Q]; Circle[Q, P]; 1", "R"),
        point("R", 1.0, -3_f64.sqrt()),
    ];
    let tools = format!("<geogebra>{}</geogebra>", tool("Apex", "P; Q", "R", &example));
    let figure =
        xml(&[two_circles(), vec![command("Apex", "A; B", "C"), point("C", 4.0, -48_f64.sqrt())]].concat());
    let (mut f, report) =
        open(&zipped(&[("geogebra.xml", figure.as_bytes()), ("geogebra_macro.xml", tools.as_bytes())]))
            .unwrap();
    run(&mut f, "Drag(B, (4, 0)); D = Apex(B, A)");
    assert_holds(&mut f, &["C == (2, -sqrt(12))", "D == (2, sqrt(12))"]);
    assert_eq!(report, "");
}

#[test]
fn what_is_not_supported_is_named_and_kept_fixed_where_it_has_a_value() {
    let steps = [
        expression("f", "f(x) = sin(x)"),
        element("function", "f", ""),
        command("Extremum", "f; 0; 3", "E"),
        point("E", 1.5, 1.0),
        command("Midpoint", "A; E", "M"),
        element("point3d", "S", r#"<coords x="1" y="1" z="1" w="1"/>"#),
        element("button", "go", r#"<ggbscript val="Delete[A]"/>"#),
        command("Distance", "A; B", "far"),
        number("far", 9.0),
    ];
    let (mut f, report) = try_import(&[two_circles(), steps.into()].concat()).unwrap();
    for line in [
        "f: left out; functions",
        "E: kept fixed; Extremum",
        "S: left out; 3D",
        "go: left out",
        "far: kept fixed; it comes out other",
    ] {
        assert!(report.contains(line), "{line} in {report}");
    }
    run(&mut f, "Drag(E, (5, 5)); Drag(A, (0.5, 1))");
    assert_at(&mut f, "M", [1.0, 1.0]);
    assert_number(&mut f, "far", 9.0);
}

#[test]
fn bare_xml_base64_and_a_figure_in_a_folder_read_like_the_archive() {
    let text = xml(&two_circles());
    let archive = zipped(&[("lesson/geogebra.xml", text.as_bytes())]);
    let wide = Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    for bytes in
        [text.as_bytes(), &wide, &archive, base64::prelude::BASE64_STANDARD.encode(&archive).as_bytes()]
    {
        assert!(matches!(open(bytes).unwrap().0.value("d"), Some(Value::Conic(_))));
    }
}

#[test]
fn bisectors_and_interior_angles_stay_inside_when_a_triangle_is_turned_over() {
    let mut f = import(&[
        point("A", 0.0, 0.0),
        point("B", 4.0, 0.0),
        point("C", 0.0, 3.0),
        command("Polygon", "A; B; C", "t; c; a; b"),
        command("AngularBisector", "B; A; C", "w"),
        command("InteriorAngles", "t", "α; β; γ"),
    ]);
    run(&mut f, "Drag(C, (-0.1, 0.1), (0, -3))");
    assert_holds(&mut f, &["IsOn((1, -1), w)", "α == 90°", "α + β + γ < 181°"]);
}
