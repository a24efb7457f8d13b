//! Rhai programs, run on a board.

use poncelet_core::Figure;
use poncelet_core::command::{Error, Reply};
use poncelet_core::testing::{assert_at, assert_holds, assert_number, figure, run};
use poncelet_ops::{OpId, table};

use crate::to_text;

/// Runs a program, and returns the lines that it prints.
fn run_program(figure: &mut Figure, text: &str) -> Result<Vec<String>, Error> {
    let mut lines = Vec::new();
    super::run(&mut figure.board(), text, &mut |_, reply| {
        if let Reply::Answer(line) = reply {
            lines.push(line)
        }
    })?;
    figure.board().evaluate();
    Ok(lines)
}

#[test]
fn the_example_makes_a_live_koch_curve_as_one_step() {
    let mut f = Figure::new();
    run_program(&mut f, include_str!("../../../../examples/koch.rhai")).unwrap();
    run(&mut f, "Drag(A, (0, 0)); Drag(B, (0, 27))");
    let segments = f.objects().listed().filter(|(_, object)| object.kind() == poncelet_ops::Kind::Segment);
    let names = Vec::from_iter(segments.map(|(name, _)| name.to_string()));
    assert_eq!(names.len(), 64);
    for name in names {
        assert_number(&mut f, &format!("Distance({name})"), 1.0);
    }
    run(&mut f, "Undo(); Undo(); Undo()");
    assert_eq!(f.objects().count(), 0);
}

#[test]
fn a_program_reads_values_chooses_roots_requires_and_names_its_objects() {
    let mut f = figure("O = (0, 0); Macro Twice(P, Q) = Reflect(P, Q)");
    let text = r#"
        let B = Point(8, 0.0);
        let r = Number(5);
        let both = Intersect(Circle(object("O"), r), Circle(B, r * 2 - 5));
        let A = Point(Circle(B, r), near([8, -9]));
        let T = Twice(B, A);
        let free = run(`Z = Midpoint(${A}, ${T})`);
        let C = Point(1, 1);
        Pin(B);
        Require(Distance(object("O"), C) == 2);
        print(`${both.len()} ${both[0].y.abs().round()} ${IsOn(A, Circle(B, r)).value} ${r.value}`);
    "#;
    assert_eq!(run_program(&mut f, text).unwrap(), ["2 3.0 true 5.0"]);
    run(&mut f, "Drag(r, 6)");
    assert_at(&mut f, "T", [8.0, -12.0]);
    assert_at(&mut f, "free", [8.0, -9.0]);
    assert_holds(&mut f, &["Distance(O, C) == 2"]);
}

#[test]
fn every_function_that_is_written_in_lower_case_stays_an_expression() {
    for &id in OpId::ALL.iter().filter(|id| id.name().starts_with(char::is_lowercase)) {
        assert!(super::engine::stays_expression(id), "{id:?}");
    }
}

#[test]
fn every_command_of_the_table_is_a_function() {
    for name in table::commands().map(|operation| operation.name()) {
        let message =
            run_program(&mut Figure::new(), &format!("print({name}(()));")).unwrap_err().to_string();
        assert!(message.contains("is no operand"), "{name}: {message}");
    }
}

#[test]
fn an_error_or_a_limit_names_its_line_and_leaves_the_board_as_it_was() {
    for (line, expected) in [
        ("loop {}", "limit of 20000000 steps"),
        ("fn f(n) { f(n + 1) } f(0);", "calls within each other"),
        ("let s = \"x\"; loop { s += s; }", "items in a list"),
        ("let a = [1]; loop { try { a += a; } catch {} }", "items in a list"),
        ("let t = A.x + Number(1); loop { t = t + t; }", "letters in an expression"),
        ("Midpiont(A, A);", "did you mean Midpoint?"),
        ("Circle(2);", "Circle cannot take (number)"),
        ("Point(0.0 / 0.0, 1);", "no operand"),
        ("run(\"Undo()\");", "one step on one page"),
        ("NewPage();", "one step on one page"),
        ("import \"other\" as m;", "import"),
        ("Fn(\"sleep\").call(1000);", "sleep"),
        ("if IsOn(A, Line(A, [1, 1])) { print(1); }", "write .value"),
        ("Number(2) ^ 2;", "write **"),
        ("run(\"Print(A)\");", "no object A"),
        ("let = 3;", "name of a variable"),
    ] {
        let mut f = figure("P = (1, 2)");
        let before = to_text(f.objects()).unwrap();
        let error =
            run_program(&mut f, &format!("let A = Point(0, 0);\r\nDrag(object(\"P\"), [5, 5]);\r{line}"))
                .expect_err(line);
        assert!(error.line() == Some(3) && error.to_string().contains(expected), "{line}: {error}");
        assert_eq!(to_text(f.objects()).unwrap(), before);
    }
}

#[test]
fn measures_compare_and_print_by_their_values_and_expressions_become_objects() {
    let text = "let r = Number(2);\u{a0}let area = Area(Circle([0, 0], r)) / 2; // it's a \"half
        let d = Distance(Point(0, 0), [−4, 0]);
        print([d > 3, d <= 3.5, 5 > d, d != 4, sqrt(2) > 1, [r, d].contains(d)]);
        print(“d = ” + d + \" − \\\"m\\\"\"); print(2 * d);";
    let mut f = Figure::new();
    assert_eq!(
        run_program(&mut f, text).unwrap(),
        ["[true, false, true, false, true, true]", "d = 4 − \"m\"", "8"]
    );
    assert_number(&mut f, "area", 2.0 * std::f64::consts::PI);
    assert_eq!(f.objects().named("A").unwrap().style().shows_label, Some(false));
}
