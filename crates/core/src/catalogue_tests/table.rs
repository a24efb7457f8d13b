//! Properties that every entry of the table must have.

use poncelet_math::{
    Complex, Conic, Cubic, Extent, Geometry, Line, LinearObject, Map, Point, Triple, Undefined, real,
};
use poncelet_ops::table::SAMPLE_FIGURE;
use poncelet_ops::{Given, Kind, Number, OpId, Operation, Polygon, Relation, Value, table};

use crate::board::Objects;
use crate::testing::{Random, figure, run};

type Rows = [Triple; 3];

/// Returns an operand of some kind, with coordinates from `number`, or `None` for kinds that are made from others.
fn operand(kind: Kind, number: &mut dyn FnMut() -> Complex) -> Option<Value> {
    let mut point = || Point::from_triple(Triple::new(number(), number(), number()));
    let mut linear = |extent| LinearObject::through(point()?, point()?, extent).map(Value::from);
    let value = match kind {
        Kind::Line => linear(Extent::Line),
        Kind::Ray => linear(Extent::Ray),
        Kind::Segment => linear(Extent::Segment),
        Kind::Vector => linear(Extent::Vector),
        Kind::Point => point().map(Value::from),
        Kind::Polygon => Polygon::through((0..3).map(|_| point())).map(Value::from),
        Kind::Arc => {
            (|| Ok(Value::Arc(Geometry::EUCLIDEAN.arc_through([point()?, point()?, point()?])?.into())))()
        }
        Kind::Collineation => (|| {
            Ok(Map::collineation(
                [point()?, point()?, point()?, point()?],
                [point()?, point()?, point()?, point()?],
            )?
            .into())
        })(),
        Kind::Correlation => Conic::from_coefficients(std::array::from_fn(|_| number()))
            .and_then(|conic| Map::polarity(&conic))
            .map(Value::from),
        Kind::Conic => Conic::from_coefficients(std::array::from_fn(|_| number())).map(Value::from),
        Kind::Cubic => Cubic::from_coefficients(std::array::from_fn(|_| number())).map(Value::Cubic),
        Kind::Number => Ok(Number::scalar(number()).into()),
        Kind::SpacePoint => Given::space_point_at([number().re, number().re, number().re].into())
            .and_then(|given| given.value()),
        Kind::Quotation => Given::Text("words".into()).value(),
        _ => return None,
    };
    Some(value.unwrap_or_else(Value::Undefined))
}

fn times(rows: Rows, v: Triple) -> Triple {
    rows.map(|row| row.dot(v)).into()
}

fn unit(rows: Rows) -> Rows {
    rows.map(|row| row.divided_by(rows.iter().map(|row| row.l1_norm()).sum()))
}

fn adjugate([a, b, c]: Rows) -> Rows {
    [b.cross(c), c.cross(a), a.cross(b)]
}

/// Returns the matrices of the absolute conic and of its dual, computed without the code under test.
fn absolute(source: Option<&Value>) -> [Rows; 2] {
    let diagonal = |a, b| [Triple::real(a, 0.0, 0.0), Triple::real(0.0, a, 0.0), Triple::real(0.0, 0.0, b)];
    match source {
        Some(Value::Conic(conic)) => {
            [conic.matrix().map(Triple::from), adjugate(conic.matrix().map(Triple::from))].map(unit)
        }
        Some(Value::Straight(horizon)) => {
            [horizon.line().coordinates().map(|entry| horizon.line().triple() * entry), diagonal(0.0, 0.0)]
        }
        Some(Value::Number(curvature)) => {
            [diagonal(curvature.value.re, 1.0), diagonal(1.0, curvature.value.re)]
        }
        _ => [diagonal(0.0, 1.0), diagonal(1.0, 0.0)],
    }
}

/// Returns by how much a relation fails, which is zero if it holds.
fn violation(
    relation: Relation,
    result: &Value,
    operands: &[Value],
    [as_points, as_lines]: [Rows; 2],
) -> f64 {
    let vector = |value: &Value| match value {
        Value::Point(point) => point.triple().normalized(),
        Value::Straight(linear) => linear.line().triple().normalized(),
        _ => panic!("{value:?} is no point or line"),
    };
    let matrix = |value: &Value| match value {
        Value::Conic(conic) => Some(unit(conic.matrix().map(Triple::from))),
        Value::Arc(arc) => Some(unit(arc.conic().matrix().map(Triple::from))),
        _ => None,
    };
    let incidence = |point: &Value, curve: &Value| match (vector(point), curve, matrix(curve)) {
        (p, _, Some(rows)) => times(rows, p).dot(p).norm(),
        (Triple { x, y, z }, Value::Cubic(cubic), _) => {
            let powers = [
                x * x * x,
                x * x * y,
                x * y * y,
                y * y * y,
                x * x * z,
                x * y * z,
                y * y * z,
                x * z * z,
                y * z * z,
                z * z * z,
            ];
            powers
                .iter()
                .zip(cubic.coefficients())
                .map(|(power, factor)| power * factor)
                .sum::<Complex>()
                .norm()
        }
        (p, line, _) => p.dot(vector(line)).norm(),
    };
    let contact = |a: &Value, b: &Value| match (matrix(a), matrix(b)) {
        (Some(rows), Some(other)) => {
            // The discriminant of det(A + tB).
            let pairing = |a: Rows, b: Rows| (0..3).map(|k| adjugate(a)[k].dot(b[k])).sum::<Complex>();
            let terms = [
                pairing(rows, rows) / 3.0,
                pairing(rows, other),
                pairing(other, rows),
                pairing(other, other) / 3.0,
            ];
            let [a, b, c, d] = terms;
            let parts = [
                b * b * c * c,
                -4.0 * a * c.powi(3),
                -4.0 * b.powi(3) * d,
                -27.0 * a * a * d * d,
                18.0 * a * b * c * d,
            ];
            parts.iter().sum::<Complex>().norm() / parts.iter().map(|part| part.norm()).sum::<f64>()
        }
        (Some(rows), None) => times(adjugate(rows), vector(b)).dot(vector(b)).norm(),
        (None, rows) => times(adjugate(rows.unwrap()), vector(a)).dot(vector(a)).norm(),
    };
    match relation {
        Relation::LiesOn(k) => incidence(result, &operands[k]),
        Relation::PassesThrough(k) => incidence(&operands[k], result),
        Relation::Fits(k) if matches!(operands[k], Value::Point(_)) => incidence(&operands[k], result),
        Relation::Touches(k) | Relation::Fits(k) => contact(result, &operands[k]),
        Relation::PerpendicularTo(k) => times(as_lines, vector(result)).dot(vector(&operands[k])).norm(),
        Relation::ParallelTo(k) => {
            times(as_points, vector(&operands[0])).dot(vector(result).cross(vector(&operands[k]))).norm()
        }
        Relation::CentredAt(k) => times(matrix(result).unwrap(), vector(&operands[k]))
            .cross(times(as_points, vector(&operands[k])))
            .norm(),
    }
}

/// Returns the entry to use in the geometry that `source` defines, and its operands followed by that geometry.
fn in_geometry(
    operation: &'static Operation,
    source: Option<&Value>,
    operands: &[Value],
) -> (&'static Operation, Vec<Value>) {
    let constructor = table::overloads(OpId::Geometry).next().unwrap();
    let geometry = source.map(|source| {
        constructor.apply(std::slice::from_ref(source), &mut constructor.initial_state(None, 0))
    });
    let geometry = geometry.filter(|_| operation.needs != poncelet_ops::Needs::Nothing);
    (
        geometry.as_ref().and(operation.non_euclidean).unwrap_or(operation),
        operands.iter().cloned().chain(geometry).collect(),
    )
}

fn absolutes() -> [Option<Value>; 6] {
    let curvature = |value: f64| Some(Number::scalar(real(value)).into());
    let conic = Conic::from_coefficients([1.0, 2.0, -40.0, 0.5, 3.0, 0.0].map(real)).unwrap();
    let horizon = Line::from_triple(Triple::real(1.0, 2.0, 30.0)).unwrap();
    [None, curvature(-1.0), curvature(1.0), curvature(0.0), Some(conic.into()), Some(horizon.into())]
}

#[test]
fn random_operands_keep_the_declared_relations_in_each_geometry() {
    let mut checked = 0;
    for (operation, source) in
        table::all().flat_map(|operation| absolutes().map(|source| (operation, source)))
    {
        for mut random in Random::trials(if operation.relations.is_empty() { 0 } else { 20 }) {
            let kinds = operation.parameters.iter().map(|parameter| {
                *random.rng.choice(&parameter.accepts[..parameter.accepts.len().min(7)]).unwrap()
            });
            let kinds = Vec::from_iter(kinds);
            let operands =
                Vec::from_iter(kinds.into_iter().filter_map(|kind| operand(kind, &mut || random.number())));
            let (entry, all) = in_geometry(operation, source.as_ref(), &operands);
            let result =
                entry.apply(&all, &mut entry.initial_state(Some(random.position()), random.rng.usize(0..2)));
            for &relation in operation.relations.iter().filter(|_| !matches!(result, Value::Undefined(_))) {
                let residual = violation(relation, &result, &operands, absolute(source.as_ref()));
                assert!(
                    residual < 1e-7,
                    "{} misses {relation:?} by {residual} in {source:?} with {operands:?}",
                    operation.signature()
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 4000, "only {checked} were defined");
}

/// Returns the last object of a figure, if it was made by this entry.
fn made_by<'w>(objects: Objects<'w>, operation: &'static Operation) -> Option<crate::board::Object<'w>> {
    let is_this_entry =
        |candidate: &Operation| candidate == operation || Some(candidate) == operation.non_euclidean;
    objects.all().last().filter(|object| is_this_entry(object.dependency().operation))
}

#[test]
fn each_example_uses_its_own_entry_and_has_a_value() {
    for operation in table::documented() {
        let mut f = figure(SAMPLE_FIGURE);

        run(&mut f, operation.example);
        let made = made_by(f.objects(), operation)
            .unwrap_or_else(|| panic!("{} is no {}", operation.example, operation.signature()));
        assert!(!matches!(made.value(), Value::Undefined(_)), "{}: {:?}", operation.example, made.value());
        assert!(!operation.icon.is_empty(), "{} has no icon", operation.signature());
    }
}

#[test]
fn the_examples_keep_their_relations_under_dragging_in_each_geometry() {
    for geometry in ["Euclidean", "-0.005", "0.01", "Conic(1, 2, -400, 0.5, 3, 0)"] {
        for operation in table::documented().filter(|operation| !operation.relations.is_empty()) {
            // These two are typed with numbers that fit Euclidean circles alone.
            let is_euclidean = operation.id == OpId::OtherTangent || operation.help.contains("Euclidean");
            let mut f = figure(&format!(
                "UseGeometry({}); {SAMPLE_FIGURE}; {}",
                if is_euclidean { "Euclidean" } else { geometry },
                operation.example
            ));
            for mut random in Random::trials(4) {
                let objects = f.objects();
                let made = made_by(objects, operation).unwrap();
                assert!(
                    !matches!(made.value(), Value::Undefined(_)),
                    "{} in {geometry}: {:?}",
                    operation.example,
                    made.value()
                );
                let source =
                    made.dependency().geometry().and_then(|id| objects.parents(objects.get(id)?).next());
                for &relation in operation.relations {
                    let operands = objects.parent_values(made.dependency());
                    let residual = violation(
                        relation,
                        made.value(),
                        &operands,
                        absolute(source.map(|source| source.value())),
                    );
                    assert!(
                        residual < 1e-7,
                        "{} misses {relation:?} by {residual} in {geometry}",
                        operation.example
                    );
                }
                let [c, d] = [[1.0, 3.0], [5.0, 2.0]]
                    .map(|position| glam::DVec2::from(position) + random.position() / 20.0);
                run(&mut f, &format!("Drag(C, ({}, {})); Drag(D, ({}, {}))", c.x, c.y, d.x, d.y));
            }
        }
    }
}

#[test]
fn degenerate_and_extreme_operands_give_a_value_or_a_reason() {
    let numbers =
        [0.0, 0.0, 1.0, -1.0, 2.0, 1e-200, 1e200, 1e90].map(Complex::from).into_iter().chain([Complex::I]);
    let numbers: Vec<_> = numbers.collect();
    for operation in table::all().filter(|operation| operation.result != Some(Kind::PointSet)) {
        let mut state = operation.initial_state(None, 0);
        for (Random { mut rng, .. }, source) in Random::trials(300).zip(absolutes().into_iter().cycle()) {
            let operands = operation.parameters.iter().map(|parameter| {
                let kind = *rng.choice(parameter.accepts).unwrap();
                operand(kind, &mut || *rng.choice(&numbers).unwrap())
                    .unwrap_or(Value::Undefined(Undefined::AllZero))
            });
            let operands = Vec::from_iter(operands);
            let (entry, all) = in_geometry(operation, source.as_ref(), &operands);
            let result = entry.apply(&all, &mut state);
            // What a trace has seen of the last steps is not part of the figure.
            let state_text = format!("{state:?}");
            let text = format!("{result:?} {}", state_text.split("recent").next().unwrap());
            assert!(
                !["NaN", "inf", "WrongKind"].iter().any(|sign| text.contains(sign)),
                "{}: {text} from {all:?}",
                operation.signature()
            );
        }
    }
}
