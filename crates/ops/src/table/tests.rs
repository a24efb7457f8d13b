//! Checks that the table is indexed correctly, and that each entry's hints agree with its signature.

use poncelet_math::Extent;

use super::{all, overloads};
use crate::Kind::{self, *};
use crate::motion::FastPath;
use crate::{ConditionMark, Formula, Meaning, OpId, Operation, Predicate};

/// For each operand, the kinds that the code which reads a hint can cope with.
type Signature = &'static [&'static [Kind]];

const POINT: &[Kind] = &[Point];
const NUMBER: &[Kind] = &[Number];
const LINE: &[Kind] = &[Line, Ray, Segment, Vector];
const SEGMENT: &[Kind] = &[Segment, Vector];
const CONIC: &[Kind] = &[Conic, Arc];
const CURVE: &[Kind] = &[Conic, Arc, Cubic];
const PATH: &[Kind] = &[Line, Ray, Segment, Vector, Conic, Arc, Cubic, Polygon];
const CYCLE: &[Kind] = &[Point, Line, Ray, Segment, Conic];
/// Stands for every kind.
const ANY: &[Kind] = &[];

/// Returns every entry, with the variants that replace it in other geometries and in the solver.
fn entries() -> impl Iterator<Item = &'static Operation> {
    all().flat_map(|entry| [Some(entry), entry.non_euclidean, entry.lenient]).flatten()
}

#[track_caller]
fn assert_signature(entry: &Operation, signatures: &[Signature], results: &[Kind]) {
    let fits = |signature: &Signature| {
        signature.len() == entry.parameters.len()
            && entry.parameters.iter().zip(*signature).all(|(parameter, kinds)| {
                kinds.is_empty() || parameter.accepts.iter().all(|kind| kinds.contains(kind))
            })
    };
    assert!(signatures.iter().any(fits), "a hint does not fit the parameters of {}", entry.signature());
    assert!(
        entry.result.map_or(results.is_empty(), |kind| results.contains(&kind)),
        "a hint does not fit the result of {}",
        entry.signature()
    );
}

#[test]
fn each_meaning_agrees_with_its_signature() {
    for entry in entries() {
        let Some(meaning) = entry.meaning else { continue };
        let (signatures, results): (&[Signature], &[Kind]) = match meaning {
            Meaning::Join => (&[&[POINT, POINT]], LINE),
            Meaning::Meet => (&[&[LINE, LINE]], POINT),
            Meaning::Midpoint => (&[&[POINT, POINT], &[SEGMENT]], POINT),
            Meaning::PerpendicularBisector => (&[&[POINT, POINT], &[SEGMENT]], &[Line]),
            Meaning::FourthCollinearPoint => (&[&[POINT; 3], &[POINT, POINT, POINT, NUMBER]], POINT),
            Meaning::PointOnPath => (&[&[PATH, ANY]], POINT),
            Meaning::SlidingPoint => (&[&[PATH]], POINT),
            Meaning::TurningLine => (&[&[POINT]], &[Line]),
            Meaning::RollingTangent => (&[&[CONIC]], &[Line]),
            Meaning::CircleWithFreeRadius => (&[&[POINT]], &[Conic]),
            Meaning::CircleThroughPoint => (&[&[POINT, POINT]], &[Conic]),
            Meaning::CircleWithRadius => (&[&[POINT, NUMBER], &[POINT, SEGMENT]], &[Conic]),
            Meaning::Circumcircle | Meaning::Compass => (&[&[POINT; 3]], &[Conic]),
            Meaning::TangentCircle => (&[&[CYCLE; 3]], &[Conic]),
            Meaning::Centre => (&[&[CONIC]], POINT),
            Meaning::Polygon => (&[&[POINT; 3]], &[Polygon]),
            Meaning::RegularPolygon => (&[&[POINT, POINT, NUMBER]], &[Polygon]),
            Meaning::PointReflection => (&[&[ANY, POINT]], ANY),
            Meaning::LineReflection => (&[&[ANY, LINE]], ANY),
            Meaning::Rotation | Meaning::Dilation => (&[&[ANY, NUMBER], &[ANY, NUMBER, POINT]], ANY),
            Meaning::Translation => (&[&[ANY, SEGMENT], &[ANY, POINT]], ANY),
            Meaning::SolidTranslation => (&[&[&[Solid], &[SpacePoint]]], &[Solid]),
            Meaning::PlaneWithNormal => (&[&[&[SpacePoint], &[SpacePoint]]], &[Plane]),
            Meaning::Distance => (&[&[POINT, POINT], &[POINT, LINE], &[POINT, CONIC]], NUMBER),
            Meaning::Length => (&[&[SEGMENT]], NUMBER),
            Meaning::AngleAtVertex => (&[&[POINT; 3]], NUMBER),
            Meaning::AngleBetweenLines => (&[&[LINE, LINE]], NUMBER),
            Meaning::Coordinate => (&[&[POINT]], NUMBER),
        };
        assert_signature(entry, signatures, results);
        let slides = matches!(
            meaning,
            Meaning::SlidingPoint
                | Meaning::TurningLine
                | Meaning::RollingTangent
                | Meaning::CircleWithFreeRadius
        );
        assert_eq!(matches!(entry.formula, Formula::Sliding(_)), slides, "{}", entry.signature());
        assert_eq!(entry.repeats, meaning == Meaning::Polygon, "{}", entry.signature());
    }
}

#[test]
fn each_predicate_and_mark_agrees_with_its_signature() {
    const CONTACT: &[Signature] = &[&[LINE, CURVE], &[CURVE, LINE], &[CONIC, CONIC]];
    for entry in entries() {
        if let Some(predicate) = entry.predicate {
            let signatures: &[Signature] = match predicate {
                Predicate::Collinear => &[&[POINT; 3]],
                Predicate::Concurrent => &[&[LINE; 3]],
                Predicate::Concyclic => &[&[POINT; 4]],
                Predicate::Parallel | Predicate::Perpendicular => &[&[LINE, LINE]],
                Predicate::OnPath => &[&[POINT, PATH], &[POINT, &[Locus]]],
                Predicate::Tangent => CONTACT,
                Predicate::Equal => &[&[ANY, ANY]],
            };
            assert_signature(entry, signatures, &[Boolean]);
        }
        if let Some(mark) = entry.mark {
            let signatures: &[Signature] = match mark {
                ConditionMark::CommonLine => &[&[POINT; 3]],
                ConditionMark::CommonPoint => &[&[LINE; 3]],
                ConditionMark::CommonCircle => &[&[POINT; 4]],
                ConditionMark::ParallelArrows | ConditionMark::RightAngle => &[&[LINE, LINE]],
                ConditionMark::PointOnPath => &[&[POINT, PATH], &[POINT, &[Locus]]],
                ConditionMark::PointOfContact => CONTACT,
                ConditionMark::Equality => &[&[ANY, ANY]],
            };
            assert_signature(entry, signatures, &[Boolean]);
        }
        let has_hint = entry.predicate.is_some() || entry.mark.is_some();
        assert!(!has_hint || entry.residual.is_some(), "{} cannot be required", entry.signature());
    }
}

#[test]
fn each_fast_path_agrees_with_its_signature() {
    for entry in entries() {
        let Some(fast_path) = entry.fast_path else { continue };
        let (signatures, result): (&[Signature], Kind) = match fast_path {
            FastPath::Midpoint => (&[&[POINT, POINT]], Point),
            FastPath::Join(Extent::Segment) => (&[&[POINT, POINT]], Segment),
            FastPath::Join(Extent::Ray) => (&[&[POINT, POINT]], Ray),
            FastPath::Join(Extent::Vector) => (&[&[POINT, POINT]], Vector),
            FastPath::Join(_) => (&[&[POINT, POINT]], Line),
            FastPath::Circle => (&[&[POINT, POINT], &[POINT, NUMBER]], Conic),
            FastPath::LineConicIntersection => (&[&[LINE, CURVE], &[CURVE, LINE]], Point),
        };
        assert_signature(entry, signatures, &[result]);
        let has_two_results = fast_path == FastPath::LineConicIntersection;
        assert_eq!(entry.formula.is_traced(), has_two_results, "{}", entry.signature());
    }
}

#[test]
fn an_entry_means_the_same_in_every_geometry() {
    for entry in all() {
        let Some(variant) = entry.non_euclidean else { continue };
        assert_eq!((variant.id, variant.meaning), (entry.id, entry.meaning));
    }
}

#[test]
fn overloads_are_the_entries_with_that_id_in_table_order() {
    for &id in OpId::ALL {
        assert!(overloads(id).eq(all().filter(|entry| entry.id == id)), "{id:?}");
        assert_eq!(overloads(id).count() == 0, id == OpId::Free, "{id:?}");
    }
}

#[test]
fn a_name_finds_its_id_in_any_letter_case() {
    for &id in OpId::ALL {
        let expected = (id != OpId::Free).then_some(id);
        for name in [id.name().to_owned(), id.name().to_uppercase(), id.name().to_lowercase()] {
            assert_eq!(OpId::from_name(&name), expected, "{name}");
        }
    }
    assert_eq!(OpId::from_name("Midpoin"), None);
    assert_eq!(OpId::from_name("Midpoints"), None);
}
