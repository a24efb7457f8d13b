//! The messages and the kinds of errors.

use crate::Figure;
use crate::command::ErrorKind;
use crate::testing::{assert_number, figure};

#[test]
fn an_error_gives_its_line_its_cause_and_a_suggestion() {
    let cases = [
        ("M = Midpiont(A, B)", "no command Midpiont; did you mean Midpoint?"),
        ("l = Parallel(A, B)", "did you mean Line?"),
        ("M = Midpoint(a, B)", "no object a; did you mean A?"),
        ("c = Circle(2)", "Circle cannot take (number); write Circle(centre, point) or"),
        ("M = Midpoint(A, B", "close the bracket with )"),
        ("r = 2,5", "write decimals with a point"),
        ("P = (1,5, 2)", "two coordinates or three"),
        ("P = (1, 5, 2, 5)", "or three in space, and not 4"),
        ("r = 1e999", "out of range"),
        ("P, Q = Midpoint(A, B)", "there are 2 names, but only one result"),
        ("P, Q, R = Intersect(Circle(A, B), Circle(B, A))", "at most 2 results"),
        ("P, P = Intersect(Line(A, B), Circle(B, A))", "P is named twice"),
        ("x = Delete(A)", "Delete makes no object"),
        ("Drag(A)", "write Drag(object, place, …)"),
        ("Drag(A, (i, 0))", "real, finite point"),
        ("SetColor(A, \"#12\")", "no colour \"#12\""),
        ("SetColor(A, \"red)", "the text is not closed"),
        ("Window(0, 0, 0, 1)", "the window is empty"),
        ("A", "write Print(A)"),
    ];
    for (statement, expected) in cases {
        let error = Figure::new().run(&format!("A = (0, 0)\r\n\r\nB = (1, 0)\r{statement}")).unwrap_err();
        assert_eq!(error.line(), Some(4), "{error}");
        assert!(error.to_string().contains(expected), "{error}");
    }
    let error = Figure::new().run("M = Midpoint(Qq, B)").unwrap_err().to_string();
    assert!(error.ends_with("\n    M = Midpoint(Qq, B)\n                 ^"), "{error}");
}

#[test]
fn deep_nesting_is_refused() {
    for text in [
        "(".repeat(100_000),
        "-".repeat(100_000),
        "1+".repeat(100_000) + "1",
        "2^".repeat(100_000),
        "sin(".repeat(100_000),
    ] {
        assert!(Figure::new().run(&text).unwrap_err().to_string().contains("nested more than 200 deep"));
    }
    let mut f = figure(&format!("r = 0; s = {}r{}", "sin(".repeat(190), ")".repeat(190)));
    assert_number(&mut f, "s", 0.0);
}

#[test]
fn typical_mistakes_have_the_right_kind() {
    use ErrorKind::*;
    let deeply_nested = "(".repeat(300);
    let cases = [
        (Syntax, "M = Midpoint(A, B"),
        (Syntax, "r = 2,5"),
        (Syntax, "Title(\"open)"),
        (Syntax, "x = Delete(A)"),
        (Syntax, "A"),
        (Syntax, "Macro Open(P)\nQ = P"),
        (UnknownName, "N = Midpiont(A, B)"),
        (UnknownName, "N = Midpoint(A, Z)"),
        (UnknownName, "Delete(Z)"),
        (UnknownName, "DeleteMacro(\"Absent\")"),
        (UnknownName, "Macro Stray(P) = Line(P, B)\nStray(A)"),
        (InvalidArgument, "c = Circle(2)"),
        (InvalidArgument, "P, Q = Midpoint(A, B)"),
        (InvalidArgument, "Drag(A)"),
        (InvalidArgument, "SetColor(A, \"#12\")"),
        (InvalidArgument, "Rename(A, \"\")"),
        (InvalidArgument, "Page(7)"),
        (InvalidArgument, "Require(A)"),
        (InvalidArgument, "Step(\"Look.\", Spotlite(A))"),
        (Refused, "A = Midpoint(M, B)"),
        (Refused, "A = 3"),
        (Refused, "Rename(A, \"B\")"),
        (Refused, "DeletePage()"),
        (Unsatisfiable, "Pin(A, B)\nRequire(Distance(A, B) == 5)"),
        (Unsatisfiable, "Require(Distance(A, B) == 1)\nRequire(Distance(A, B) == 2)"),
        (LimitExceeded, &deeply_nested),
        (LimitExceeded, "r = 1e999"),
        (LimitExceeded, "S = (1e30, 0, 0)"),
        (LimitExceeded, "Macro Again(P) = Again(P)\nAgain(A)"),
        (LimitExceeded, "View(Dual, Dual, Dual, Dual, Dual)"),
        (InvalidFile, "Picture(Bitmap(\"AAAA\"), A, B)"),
        (Unsupported, "S = Mesh(\"cube.stl\")"),
    ];
    for (kind, script) in cases {
        let error = figure("A = (0, 0); B = (1, 0); M = Midpoint(A, B)").run(script).unwrap_err();
        assert_eq!(error.kind(), kind, "{script}: {error}");
    }
}
