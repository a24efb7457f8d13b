//! Saving and opening documents, including those that the first release wrote.

use std::fs;

use poncelet_core::animation::{Playback, PlaybackMode};
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::testing::{Random, assert_at, assert_holds, assert_number, figure, run, value};
use poncelet_math::Undefined;
use poncelet_ops::{Kind, Value, table};

use super::{LESSON_1, VERSION_1, VIEWS_1, read, values};
use crate::{document, files, to_text};

#[test]
fn a_version_1_document_opens_whole() {
    let mut f = read(VERSION_1).unwrap();
    assert_at(&mut f, "P", [-3.0, -4.0]);
    assert_at(&mut f, "Polar(t, c)", [25.0 / 13.0, -60.0 / 13.0]);
    assert_at(&mut f, "R", [0.0, 5.0]);
    assert_at(&mut f, "S", [1.5, 2.0]);
    assert_at(&mut f, "T", [-3.0, 2.4]);
    assert_at(&mut f, "V", [2.0, 4.0]);
    assert_at(&mut f, "Intersect(Line(X, O), l)", [-2.0, 0.0]);
    assert_number(&mut f, "d", 7.0);
    assert_number(&mut f, "z * sin(α)", poncelet_math::Complex::new(0.5, 1.0));
    assert_eq!(value(&mut f, "U"), Value::Undefined(Undefined::SamePoint));
    run(&mut f, "Drag(W, (1, 0))");
    assert_at(&mut f, "U", [-5.0, 0.0]);
    assert_at(&mut f, "L", [3.0, 4.0]);
    assert_at(&mut f, "Y", [2.0, 5.0]);
    assert_holds(
        &mut f,
        &["N == (10 / 3, 0)", "Z == (1 : 1 : 0)", "IsOn((2, 0), h)", "u == 3", "Midpoint(O, (6, 0)) == N"],
    );
    assert_eq!(describe::value(&value(&mut f, "o"), Digits::Exact), r#""a \"b\" 3.00""#);
    let objects = f.objects();
    assert!(objects.named("N").unwrap().style().has_trail);
    let sheet = objects.sheet();
    let style = objects.named("c").unwrap().style();
    assert_eq!(
        (sheet.title.as_str(), sheet.shows_grid, sheet.shows_axes),
        ("A \"quoted\" <title> \\ é", true, false)
    );
    assert_eq!(
        (style.color.unwrap().to_string(), style.thickness, style.shows_label),
        ("#123456".into(), Some(3.5), Some(true))
    );
    assert!(objects.named("l").unwrap().style().is_hidden);
    assert_eq!(objects.window().corners(), [[-8.0, -6.0].into(), [8.0, 6.5].into()]);
}

#[test]
fn a_saved_figure_is_the_same_and_moves_the_same() {
    for mut random in Random::trials(20) {
        let mut original = read(VERSION_1).unwrap();
        run(
            &mut original,
            "UseGeometry(Euclidean); E, F, G, H = Intersect(k, Circle(B, 4)); m, n = Tangent(B, k); M = Point(m)",
        );
        let mut drag = || format!("Drag(B, ({}, {}))", random.real() * 2.0, random.real() * 2.0);
        run(&mut original, &drag());
        let text = to_text(original.objects()).unwrap();
        let mut copy = read(&text).unwrap();
        for (again, first) in to_text(copy.objects()).unwrap().lines().zip(text.lines()) {
            assert_eq!(again, first);
        }
        assert_eq!(values(&copy), values(&original));
        let second_drag = drag();
        run(&mut original, &second_drag);
        run(&mut copy, &second_drag);
        assert_eq!(values(&copy), values(&original));
    }
}

#[test]
fn a_newer_version_is_refused_by_name() {
    for text in ["(version: 7, objects: [])", "// later\n(\n version: 7,\n pages: [Solid{}, ?],\n)"] {
        assert!(read(text).err().unwrap().to_string().contains("format version 7"));
    }
}

#[test]
fn a_damaged_document_names_the_line_and_the_cause() {
    let cases = [
        (r#"(name: "M", is: Made("Midpoint", ["A", "Z"]))"#, "no object Z"),
        (r#"(name: "M", is: Made("Midpoint", ["A", "M"]))"#, "no object M"),
        (r#"(name: "M", is: Made("Midpoint", ["A"]))"#, "no command Midpoint takes"),
        (r#"(name: "A", is: Point(1, 1))"#, "used twice"),
        (r#"(name: "a b", is: Point(1, 1))"#, "a name is a letter"),
        (r#"(name: "B", is: Point(NaN, 1))"#, "not a finite number"),
        (r#"(name: "B", is: Point(1, 1), color: "pink")"#, "no such colour"),
        (r#"(name: "B", is: Point(1, 1), colour: "red")"#, "colour"),
        (r#"(name: "B", is: Made("Midpoint", ["A", "A"]), choice: Root(3, []))"#, "choice does not fit"),
    ];
    for (entry, expected) in cases {
        let error = read(&format!("(version: 1, objects: [\n(name: \"A\", is: Point(0, 0)),\n{entry},\n])"))
            .err()
            .unwrap();
        assert!(error.line() == Some(3) && error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn a_document_cut_short_anywhere_is_refused_and_adds_nothing() {
    let mut f = figure("A = (1, 2)");
    for (end, _) in VERSION_1.trim_end().char_indices().step_by(7) {
        assert!(document::read(&mut f.board(), &VERSION_1[..end]).is_err());
    }
    assert!(document::read(&mut f.board(), &VERSION_1.replace("\"Tangent\"", "\"Tangens\"")).is_err());
    assert_eq!((f.objects().all().count(), f.objects().sheet().title.as_str()), (1, ""));
}

#[test]
fn nesting_that_could_not_be_written_out_is_refused() {
    let links: String =
        (1..40).map(|k| format!("(name: \"#{k}\", is: Made(\"+\", [\"#{0}\", \"#{0}\"])),", k - 1)).collect();
    let error =
        read(&format!("(version: 1, objects: [(name: \"#0\", is: Number(1)), {links}])")).err().unwrap();
    assert!(error.to_string().contains("nested"), "{error}");
}

#[test]
#[cfg(unix)]
fn saving_replaces_a_file_whole_and_keeps_links_and_permissions() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["figure.ron", "link.ron"].map(|name| folder.path().join(name));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    let reader = fs::File::open(&file).unwrap();

    files::write(&link, b"new").unwrap();
    assert_eq!(std::io::read_to_string(reader).unwrap(), "old", "the old file was written into");
    assert_eq!(
        (fs::read_to_string(&file).unwrap(), file.metadata().unwrap().mode() & 0o777),
        ("new".into(), 0o640)
    );
    assert!(link.is_symlink() && folder.path().read_dir().unwrap().count() == 2);

    fs::set_permissions(&file, fs::Permissions::from_mode(0o440)).unwrap();
    assert!(files::write(&file, b"newer").unwrap_err().to_string().contains("permission"));
    assert_eq!(fs::read_to_string(&file).unwrap(), "new");
}

#[test]
fn the_requirements_and_pins_of_a_version_1_document_still_hold() {
    let text = include_str!("../../../../tests/formats/version-1-requirements.ron");
    let mut figure = read(text).unwrap();
    assert_eq!(to_text(figure.objects()).unwrap(), text);
    run(&mut figure, "Drag(B, (4, 3))");
    assert_at(&mut figure, "B", [2.4, 1.8]);
    assert_holds(&mut figure, &["square", "A == (0, 0)"]);
}

#[test]
fn the_views_of_a_version_1_document_open_whole() {
    let figure = read(VIEWS_1).unwrap();
    let objects = figure.objects();
    let id = |name| objects.named(name).unwrap().id;
    let [flat, disc, sphere, graph] = &objects.views().all[..] else { panic!("four views") };
    assert_eq!(
        [flat, disc, sphere, graph].map(|view| view.kind.name()),
        ["Cartesian", "Poincare", "Sphere", "Graph"]
    );
    assert_eq!(
        (flat.tilt, flat.map, flat.window.unwrap().corners()[1]),
        (1.0, Some(id("T")), [4.0, 3.0].into())
    );
    assert_eq!((disc.morph, disc.shows_complex, &disc.hidden), (0.5, false, &[id("B")].into()));
    let chart = poncelet_core::view::Chart::new(objects, disc, disc.window.unwrap(), Default::default());
    assert!(chart.to_world([960.0, 540.0].into()).unwrap().distance([0.5, 0.0].into()) < 1e-9);
    let geometries = [flat, disc, sphere]
        .map(|view| poncelet_core::view::geometry_name(objects, objects.geometry_in(view)));
    assert_eq!(geometries, ["Euclidean", "hyperbolic", "Euclidean"]);
    assert_eq!(
        (graph.node_positions[&id("A")], objects.views().split),
        ([-3.0, 7.0].into(), [0.4, 0.6].into())
    );
    assert_eq!(to_text(objects).unwrap(), VIEWS_1);
}

#[test]
fn a_view_is_saved_without_what_has_been_deleted_and_undo_brings_that_back() {
    let mut figure = read(VIEWS_1).unwrap();
    run(&mut figure, "Delete(A)");
    let copy = read(&to_text(figure.objects()).unwrap()).unwrap();
    assert!(
        copy.objects().views().all.iter().all(|view| view.map.is_none() && view.node_positions.is_empty())
    );
    run(&mut figure, "Undo()");
    assert_eq!(to_text(figure.objects()).unwrap(), VIEWS_1);
}

#[test]
fn a_damaged_view_names_its_line_and_the_cause() {
    for (old, new, cause) in [
        ("\"Sphere\"", "\"Torus\"", "view 3: there is no kind Torus"),
        ("tilt: 1.0", "tilt: 2.0", "view 1: the tilt"),
        ("morph: 0.5", "morph: NaN", "view 2: the morph"),
        ("posture: (1.", "posture: (7.", "view 2: the posture"),
        ("map: \"T\"", "map: \"A\"", "view 1: there is no collineation A"),
        ("hidden: [\"B\"]", "hidden: [\"Z\"]", "view 2: there is no object Z"),
        ("split: (0.4", "split: (1.4", "a share of the split"),
        ("views: [", "views: [(kind: \"Dual\"),", "more than 4 views"),
    ] {
        let line = VIEWS_1.lines().position(|line| line.contains(old)).unwrap() + 1;
        let message = read(&VIEWS_1.replacen(old, new, 1)).err().unwrap().to_string();
        assert!(message.contains(cause) && message.contains(&format!("line {line}")), "{message}");
    }
}

#[test]
fn every_operation_is_saved_with_its_choice_and_its_geometry() {
    for geometry in ["Euclidean", "-0.005"] {
        let mut original =
            figure(&format!("UseGeometry({geometry}); {}; SetTrace(M, true)", table::SAMPLE_FIGURE));
        for operation in table::documented().filter(|operation| operation.result != Some(Kind::PointSet)) {
            run(&mut original, operation.example);
        }
        run(&mut original, "NextRoot(X); Drag(D, (5.5, 2.5))");
        let mut copy = read(&to_text(original.objects()).unwrap()).unwrap();
        assert!(copy.objects().named("M").unwrap().style().has_trail);
        for figure in [&mut original, &mut copy] {
            run(figure, "Drag(D, (5.2, 1.8)); Drag(r, 2.5); last = Distance(A, B)");
        }
        for ((name, ours), theirs) in original.objects().listed().zip(values(&copy)) {
            let [a, b] = [ours.value(), &theirs].map(|value| describe::value(value, Digits::Decimals(6)));
            assert_eq!(a, b, "{name} = {}", describe::summary(original.objects(), ours));
        }
    }
}

#[test]
fn the_pages_ink_and_macros_of_a_version_1_document_open_whole() {
    let mut f = read(LESSON_1).unwrap();
    assert_eq!(to_text(f.objects()).unwrap(), LESSON_1);
    assert_eq!((f.objects().pages().current(), f.objects().pages().count()), (1, 2));
    assert_at(&mut f, "Beyond(A, (1, 1))", [-3.0, 2.0]);
    run(&mut f, "Page(1)");
    let objects = f.objects();
    let style = objects.named("c").unwrap().style();
    let ink = Vec::from_iter(
        objects
            .ink()
            .all()
            .map(|(_, stroke)| (stroke.points.len(), stroke.is_highlight, stroke.color.is_some())),
    );
    assert_eq!(ink, [(3, false, true), (2, true, false)]);
    assert_eq!(
        (style.fill, style.label_offset, objects.sheet().snaps_to_grid),
        (Some(0.5), Some([30.0, -20.0].into()), true)
    );
}

#[test]
fn an_error_on_a_later_page_names_its_line_and_adds_nothing() {
    let mut f = figure("Z = (0, 0)");
    let old = "Point(5.0, 0.0)";
    let error = document::read(&mut f.board(), &LESSON_1.replace(old, "Point(inf, 0.0)")).unwrap_err();
    assert_eq!(error.line(), LESSON_1.lines().position(|line| line.contains(old)).map(|k| k + 1));
    assert_eq!((f.objects().count(), f.objects().pages().count()), (1, 1));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_named() {
    assert!(
        crate::save(&mut figure("A = (0, 0)").board(), "/dev/full".as_ref())
            .unwrap_err()
            .to_string()
            .contains("the disk is full")
    );
}

#[test]
fn the_story_of_a_version_1_document_opens_whole() {
    let text = include_str!("../../../../tests/formats/version-1-story.ron");
    let mut figure = read(text).unwrap();
    assert_eq!(to_text(figure.objects()).unwrap(), text);
    let steps = figure.objects().sheet().story.clone();
    let mut playback = Playback::new(&mut figure.board(), steps, PlaybackMode::Playing).unwrap();
    playback.advance(&mut figure.board(), 60.0);
    assert_at(&mut figure, "Q", [5.0, -1.0]);
}
