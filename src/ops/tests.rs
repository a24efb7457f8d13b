use std::f64::consts::{FRAC_PI_2, PI};

use super::*;
use crate::math::{Complex, Conic, Extent, Line, Point, Straight, Triple, Undefined};
use crate::testing::{Random, assert_at, assert_number, figure, run, value};

/// An operand of some kind, with coordinates from `number`.
fn operand(kind: Kind, number: &mut dyn FnMut() -> Complex) -> Result<Value, Undefined> {
    let mut triple = || Triple::new(number(), number(), number());
    let mut straight = |extent| Straight::through(Point::new(triple())?, Point::new(triple())?, extent);
    Ok(match kind {
        Kind::Line => straight(Extent::Line)?.into(),
        Kind::Ray => straight(Extent::Ray)?.into(),
        Kind::Segment => straight(Extent::Segment)?.into(),
        Kind::Point => Point::new(triple())?.into(),
        Kind::Conic => Conic::from_coefficients(std::array::from_fn(|_| number()))?.into(),
        Kind::Number => Number::plain(number()).into(),
        Kind::Polygon => Value::Polygon(Polygon((0..3).map(|_| [number().re, number().re].into()).collect())),
    })
}

/// Zero if the relation holds.
fn violation(relation: Relation, result: &Value, operands: &[Value]) -> f64 {
    let form = |conic: &Conic, point: &Point| {
        let (rows, p) = (conic.matrix().map(Triple::from), point.triple().unit());
        Triple::from(rows.map(|row| row.dot(p))).dot(p).norm()
    };
    let incidence = |point: &Value, curve: &Value| match (point, curve) {
        (Value::Point(p), Value::Straight(l)) => p.triple().unit().dot(l.line().triple().unit()).norm(),
        (Value::Point(p), Value::Conic(conic)) => form(conic, p),
        _ => panic!("{point:?} cannot lie on {curve:?}"),
    };
    let normal = |value: &Value| match value {
        Value::Straight(straight) => straight.line().triple().with_z_zero().unit(),
        _ => panic!("{value:?} has no direction"),
    };
    match (relation, result) {
        (Relation::LiesOn(k), _) => incidence(result, &operands[k]),
        (Relation::PassesThrough(k), _) => incidence(&operands[k], result),
        (Relation::ParallelTo(k), _) => normal(result).cross(normal(&operands[k])).norm(),
        (Relation::PerpendicularTo(k), _) => normal(result).dot(normal(&operands[k])).norm(),
        (Relation::Touches(k), Value::Straight(tangent)) => {
            let Value::Conic(conic) = &operands[k] else { panic!("only a conic is touched") };
            form(conic, &conic.pole(tangent.line()).unwrap())
        }
        (Relation::CentredAt(k), Value::Conic(conic)) => {
            let Value::Point(centre) = &operands[k] else { panic!("a centre is a point") };
            conic.pole(Line::AT_INFINITY).unwrap().triple().gap_squared(centre.triple()).sqrt()
        }
        _ => panic!("{relation:?} does not fit {result:?}"),
    }
}

#[test]
fn every_entry_keeps_the_relations_it_declares() {
    for operation in table::all() {
        let mut defined = 0;
        for mut random in Random::trials(60) {
            let operands = operation
                .parameters
                .iter()
                .map(|parameter| operand(parameter.accepts[0], &mut || random.number()));
            let operands: Vec<_> = operands.collect::<Result<_, _>>().unwrap();
            let result = operation.apply(&operands, operation.first_memory(None, random.rng.usize(0..2)));
            if !matches!(result, Value::Undefined(_)) {
                defined += 1;
                for &relation in operation.relations {
                    assert!(
                        violation(relation, &result, &operands) < 1e-8,
                        "{} breaks {relation:?}",
                        operation.signature()
                    );
                }
            }
        }
        assert!(defined >= 20, "{} is seldom defined", operation.signature());
    }
}

#[test]
fn degenerate_and_extreme_operands_give_a_value_or_a_reason() {
    let numbers =
        [0.0, 0.0, 1.0, -1.0, 2.0, 1e-200, 1e200, 1e90].map(Complex::from).into_iter().chain([Complex::I]);
    let numbers: Vec<_> = numbers.collect();
    for operation in table::all() {
        let mut memory = operation.first_memory(None, 0);
        for Random { mut rng, .. } in Random::trials(400) {
            let mut make = |parameter: &Parameter| {
                let kind = *rng.choice(parameter.accepts).unwrap();
                operand(kind, &mut || *rng.choice(&numbers).unwrap()).unwrap_or_else(Value::Undefined)
            };
            let operands: Vec<_> = operation.parameters.iter().map(&mut make).collect();
            let result =
                Operands::with(&operands, |operands| operation.evaluate(operands, &mut memory).value);
            let text = format!("{result:?} {memory:?}");
            assert!(
                !["NaN", "inf", "WrongKind"].iter().any(|sign| text.contains(sign)),
                "{}: {text} from {operands:?}",
                operation.signature()
            );
        }
    }
}

#[test]
fn each_signature_finds_its_own_entry() {
    for operation in table::all() {
        let kinds: Vec<_> = operation.parameters.iter().map(|parameter| parameter.accepts[0]).collect();
        assert_eq!(
            table::named(operation.name).filter(|other| other.accepts(&kinds)).count(),
            1,
            "{}",
            operation.signature()
        );
        assert!(
            operation.word.is_empty() || !operation.icon.is_empty(),
            "{} has no icon",
            operation.signature()
        );
    }
}

#[test]
fn measures_have_their_schoolbook_values() {
    let mut f = figure("A = (1, 1); B = (6, 1); C = (1, 13); s = Segment(A, B)");
    assert_number(&mut f, "Distance(B, C)", 13.0);
    assert_number(&mut f, "Distance(A, Line(B, C))", 60.0 / 13.0);
    assert_number(&mut f, "Distance((9, 5), s)", 5.0);
    assert_number(&mut f, "Distance(C, Circle(A, B))", 7.0);
    assert_number(&mut f, "Distance(s)", 5.0);
    assert_number(&mut f, "Angle(B, A, C)", FRAC_PI_2);
    assert_number(&mut f, "Angle(C, A, B)", 3.0 * FRAC_PI_2);
    assert_number(&mut f, "Angle(s, Line(B, A))", PI);
    assert_number(&mut f, "Angle(s, Line(C, s))", 0.0);
    assert_number(&mut f, "Angle(s, PerpendicularLine(C, s))", FRAC_PI_2);
    assert_at(&mut f, "Center(Circle(A, B, C))", [3.5, 7.0]);
}

#[test]
fn directions_do_not_depend_on_the_scale_of_coordinates() {
    for origin in ["(0 : 0 : -1)", "(0 : 0 : 2i)", "Intersect([0 : 1 : 0], [1 : 0 : 0])"] {
        let mut f = figure(&format!("O = {origin}; l = Line(O, (1, 0))"));
        assert_number(&mut f, "Angle((1, 0), O, (0, 1))", FRAC_PI_2);
        assert_number(&mut f, "Angle(l, Line((0, 0), (0, 1)))", FRAC_PI_2);
        assert_number(&mut f, "Angle(Line(O, l), PerpendicularLine(O, l))", FRAC_PI_2);
        assert_at(&mut f, "Midpoint(O, (4, 2))", [2.0, 1.0]);
    }
}

#[test]
fn complex_and_infinite_points_are_ordinary() {
    let mut f =
        figure("P, Q = Intersect([0 : 1 : -13], Circle((0, 0), 5)); X = Intersect([1 : 2 : 0], [1 : 2 : 7])");
    assert_at(&mut f, "Midpoint(P, Q)", [0.0, 13.0]);
    assert_at(&mut f, "Intersect(Line(P, Q), [1 : 0 : -2])", [2.0, 13.0]);
    assert_number(&mut f, "Distance(P, Q)^2", -576.0);
    assert_at(&mut f, "Intersect(Line((0, 1), X), [0 : 1 : 0])", [2.0, 0.0]);
    assert_eq!(value(&mut f, "Distance(X, (0, 0))"), Value::Undefined(Undefined::AtInfinity));
}

#[test]
fn an_undefined_object_heals_with_its_dependants() {
    let mut f = figure(
        "A = (1, 1); B = (3, 1); l = Line(A, B); P = Point(l) near (5, 1); Q = Intersect(l, Circle(A, 1)) near (0, 1)",
    );
    run(&mut f, "Drag(B, (1, 1))");
    assert_eq!(f.value("P"), Some(&Value::Undefined(Undefined::SamePoint)));
    run(&mut f, "Drag(B, (4, 1))");
    assert_at(&mut f, "P", [7.0, 1.0]);
    assert_at(&mut f, "Q", [0.0, 1.0]);
}

#[test]
fn segments_and_rays_end() {
    let mut f =
        figure("A = (0, 0); B = (2, 0); s = Segment(A, B); r = Ray(A, B); P = Point(s); Q = Point(r)");
    assert_eq!(value(&mut f, "Intersect(s, [1 : 0 : -3])"), Value::Undefined(Undefined::BeyondEnd));
    assert_eq!(value(&mut f, "Intersect(r, [1 : 0 : 3])"), Value::Undefined(Undefined::BeyondEnd));
    assert_at(&mut f, "Intersect(r, [1 : 0 : -3])", [3.0, 0.0]);
    assert_at(&mut f, "Intersect(s, [1 : 0 : -2])", [2.0, 0.0]);
    assert_at(&mut f, "Intersect(r, Circle(A, 1))", [1.0, 0.0]);
    run(&mut f, "Drag(P, (9, 9)); Drag(Q, (-9, 9))");
    assert_at(&mut f, "P", [2.0, 0.0]);
    assert_at(&mut f, "Q", [0.0, 0.0]);
}

#[test]
fn a_point_can_be_put_anywhere_on_any_conic() {
    let cases = [
        ("Circle((1, 1), 5)", [4.0, 5.0]),
        ("Conic((1, 1), (2, 0.5), (4, 0.25), (-1, -1), (0.5, 2))", [-2.0, -0.5]),
        ("Conic((1, 1), (2, 0.5), (4, 0.25), (-1, -1), (0.5, 2))", [1.0, 1.0]),
        ("Conic((1, 0), (2, 0), (3, 0), (0, 1), (0, 2))", [7.0, 0.0]),
        ("Conic((1, 0), (2, 0), (3, 0), (0, 1), (0, 2))", [0.0, -7.0]),
        ("Conic(1, 0, 0, 0, 0, -1)", [-3.0, 9.0]),
        ("Conic(0, 0, 0, 1, 0, 0)", [3.0, 0.0]),
        ("Circle((0, 0), (1, 1), (2, 2))", [5.0, 5.0]),
    ];
    for (conic, place @ [x, y]) in cases {
        let mut f =
            figure(&format!("k = {conic}; P = Point(k) near ({x}, {y}); Q = Point(k); Drag(Q, ({x}, {y}))"));
        assert_at(&mut f, "P", place);
        assert_at(&mut f, "Q", place);
    }
}

#[test]
fn a_point_on_a_conic_does_not_creep() {
    let mut f =
        figure("A = (5, 0); k = Conic(A, (0, 3), (-5, 0), (0, -3), (4, 1.8)); P = Point(k) near (-3, 2.4)");
    for _ in 0..200 {
        run(&mut f, "Drag(A, (9, 4), (-1, 0.3), (5, 0))");
    }
    assert_at(&mut f, "P", [-3.0, 2.4]);
}

#[test]
fn roots_follow_their_predecessors_through_a_long_move() {
    let mut f =
        figure("c = Circle((0, 0), 5); B = (9, 0); l = Line((0, 0), B); P, Q = Intersect(l, c) near (5, 0)");
    run(&mut f, "Drag(B, (-9, 1), (-9, 0))");
    assert_at(&mut f, "P", [-5.0, 0.0]);
    assert_at(&mut f, "Q", [5.0, 0.0]);
}

#[test]
fn roots_stay_apart_after_touching_and_after_being_complex() {
    for way in ["(0, 5)", "(0, 9)", "(0, 5), (0, 9), (4, 7)"] {
        let mut f = figure("A = (0, 3); l = Line(A, [0 : 1 : 0]); c = Circle((0, 0), 5)");
        run(&mut f, "P = Intersect(l, c) near (4, 3); Q = Intersect(l, c) near (-4, 3)");
        run(&mut f, &format!("Drag(A, {way}); Drag(A, (0, 4))"));
        assert_at(&mut f, "P", [3.0, 4.0]);
        assert_at(&mut f, "Q", [-3.0, 4.0]);
    }
}

#[test]
fn the_results_of_one_statement_never_run_together() {
    let mut f = figure("M = (0, 0); k = Conic(1, 9, -9, 0, 0, 0); P, Q, R, S = Intersect(k, Circle(M, 2))");
    for mut random in Random::trials(100) {
        run(&mut f, &format!("Drag(M, ({}, {}))", random.real(), random.real()));
        let roots = ["P", "Q", "R", "S"].map(|name| f.value(name).cloned());
        let own = |name| match f.objects().named(name).unwrap().memory() {
            Memory::Trace(trace) => 1 << trace.own(),
            _ => 0,
        };
        assert_eq!(["P", "Q", "R", "S"].map(own).iter().sum::<u8>(), 0b1111, "{roots:?}");
    }
}
