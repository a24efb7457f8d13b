//! Writing values and definitions in the language.

use poncelet_ops::{OpId, table};

use crate::Figure;
use crate::command::print::describe;
use crate::command::print::describe::Digits;
use crate::testing::{figure, run, value};

#[test]
fn definitions_rebuild_the_figure() {
    let original = figure(
        "r = -2; s = (1 - r)^2 / -r - (r - 1) * 2^r^2; w = 30° + acos(r / 4); z = 1 - 2i; A = (r, s); B = (1 : z : 0); \
         l = [2 : 3 : r]; c = Circle((1, 1), (-3)^2); P, Q = Intersect(l, c) near (9, 0); t, u = Tangent((20, 1), c) near (9, -9); \
         R = Point(c) near (0, 9); S = R; d = Distance(Intersect(l, c) near (-9, 0), R); Drag(R, (-4, -4))",
    );
    let objects = original.objects();
    let mut copy = Figure::new();
    for (name, object) in objects.listed() {
        run(&mut copy, &format!("{name} = {}", describe::definition(objects, object, Digits::Exact)));
        let [rebuilt, expected] = [copy.value(name).unwrap(), object.value()]
            .map(|value| describe::value(value, Digits::Decimals(8)));
        assert_eq!(rebuilt, expected, "{name}");
    }
}

#[test]
fn values_print_as_people_write_them() {
    let mut f = Figure::new();
    let cases = [
        ("0.1 + 0.2", "0.3"),
        ("asin(1 / 2)", "30°"),
        ("(4 : 2 : 2)", "(2, 1)"),
        ("(i, -2 - i)", "(1i, -2 - 1i)"),
        ("Intersect([0 : 1 : 0], [0 : 1 : 1])", "(1 : 0 : 0)"),
        ("Circle((0, 0), (2, 0), (0, 2))", "Circle((1, 1), 1.4142135624)"),
        ("Conic(2, 0, 0, 0, 0, -2)", "Conic(1, 0, 0, 0, 0, -1)"),
        ("Line((1, 1), (1, 1))", "undefined: the points coincide"),
    ];
    for (expression, expected) in cases {
        assert_eq!(describe::value(&value(&mut f, expression), Digits::PRINTED), expected);
    }
}

#[test]
fn the_definition_of_each_example_makes_it_again() {
    for operation in table::documented() {
        let mut f =
            figure(&format!("{}; Y = {}; Drag(C, (1.2, 3.1))", table::SAMPLE_FIGURE, operation.example));
        let definition = describe::definition(f.objects(), f.objects().named("Y").unwrap(), Digits::Exact);
        let [original, copy] = ["Y", &definition]
            .map(|expression| describe::value(&value(&mut f, expression), Digits::Decimals(5)));
        assert!(
            original == copy || value(&mut f, "Y").is_same(&value(&mut f, &definition)),
            "{definition}: {original}, {copy}"
        );
    }
}

#[test]
fn a_definition_has_only_the_brackets_that_it_needs() {
    let definitions = [
        "a - b - c",
        "a - (b - c)",
        "(a + b) * c",
        "a ^ b ^ c",
        "(a ^ b) ^ c",
        "-a ^ b",
        "-(a + b)",
        "(a + b, -c)",
        "[a : b : c]",
        "max(a + b, c)",
    ];
    for definition in definitions {
        let f = figure(&format!("a = 1; b = 2; c = 3; y = {definition}"));
        assert_eq!(describe::summary(f.objects(), f.objects().named("y").unwrap()), definition);
    }
}

#[test]
fn operands_that_are_given_as_text_are_bracketed_only_in_operators() {
    let call = |id, operands: &[&str]| {
        let fits = |operation: &&poncelet_ops::Operation| operation.parameters.len() == operands.len();
        describe::call(table::overloads(id).find(fits).unwrap(), operands)
    };
    assert_eq!(call(OpId::Multiply, &["a + b", "c"]), "(a + b) * (c)");
    assert_eq!(call(OpId::Minus, &["a + b"]), "-(a + b)");
    assert_eq!(call(OpId::Coordinates, &["a + b", "c"]), "(a + b, c)");
    assert_eq!(call(OpId::Midpoint, &["A", "B"]), "Midpoint(A, B)");
    assert_eq!(call(OpId::Geometry, &["c"]), "UseGeometry(c)");
}
