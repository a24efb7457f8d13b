//! The values that GeoGebra had when it saved the file.

use poncelet_math::{Complex, Conic, Line, Point, Triple};
use poncelet_ops::{Number, Value};

use super::xml::Node;

/// Values agree within this fraction of their size: a good deal less than a pixel.
const AGREEMENT: f64 = 5e-4;

#[derive(Clone, Default)]
#[expect(
    clippy::large_enum_variant,
    reason = "nearly all are values, and only those of one step exist at a time"
)]
pub(super) enum Stored {
    /// As for a polygon or a text.
    #[default]
    Unknown,
    Undefined,
    /// For a segment or an arc, what carries it; for a vector, its coordinates as a point.
    Is(Value),
}

impl Stored {
    pub fn of(element: &Node<'_>) -> Self {
        let numbers = |child, keys: &[&str]| {
            keys.iter().map(|key| element.child(child)?.number(key)).collect::<Option<Vec<_>>>()
        };
        let triple = |entries: &[f64]| Triple::real(entries[0], entries[1], entries[2]);
        let sort = element.get("type").unwrap_or_default().to_lowercase();
        let value = match sort.as_str() {
            "point" => numbers("coords", &["x", "y", "z"])
                .map(|own| Point::new(triple(&own)).map(|point| point.upright().into())),
            "vector" => {
                numbers("coords", &["x", "y"]).map(|own| Point::at([own[0], own[1]].into()).map(Value::from))
            }
            "line" | "segment" | "ray" => {
                numbers("coords", &["x", "y", "z"]).map(|own| Line::new(triple(&own)).map(Value::from))
            }
            "conic" | "conicpart" | "circlepart" => numbers("matrix", &["A0", "A1", "A2", "A3", "A4", "A5"])
                .map(|own| {
                    Conic::from_coefficients(std::array::from_fn(|k| {
                        Complex::from(own[k] * if k < 3 { 1.0 } else { 2.0 })
                    }))
                    .map(Value::from)
                }),
            "numeric" | "angle" => numbers("value", &["val"])
                .map(|own| Ok(Number { value: own[0].into(), is_angle: sort == "angle" }.into())),
            "boolean" => element.flag("value", "val").map(|holds| Ok(Value::Boolean(holds))),
            _ => None,
        };
        match value {
            None => Self::Unknown,
            Some(Err(_) | Ok(Value::Undefined(_))) => Self::Undefined,
            Some(Ok(value)) => Self::Is(value),
        }
    }

    pub fn value(&self) -> Option<&Value> {
        if let Self::Is(value) = self { Some(value) } else { None }
    }

    /// Where GeoGebra had no value, we may: it knows no point at infinity, and gives a double root once.
    pub fn admits(&self, ours: &Value) -> bool {
        let Self::Is(stored) = self else { return true };
        let are_near = |gap: f64, size: f64| gap <= AGREEMENT * (1.0 + size);
        match (stored, ours) {
            (Value::Point(theirs), Value::Point(ours)) => {
                match theirs.position().filter(|place| place.length() < 1e6) {
                    Some(place) => {
                        ours.position().is_some_and(|own| are_near(own.distance(place), place.length()))
                    }
                    None => are_near(theirs.triple().gap_squared(ours.triple()).sqrt(), 0.0),
                }
            }
            (Value::Point(theirs), _) => theirs.position().is_none(),
            (Value::Straight(theirs), Value::Straight(ours)) => {
                match theirs.line().course().zip(ours.line().course()) {
                    Some(((foot, way), (own_foot, own_way))) => {
                        are_near(foot.distance(own_foot), foot.length())
                            && are_near(way.perp_dot(own_way).abs(), 0.0)
                    }
                    None => theirs.line().course().is_none(),
                }
            }
            (Value::Straight(theirs), _) => theirs.line().course().is_none(),
            (Value::Conic(theirs), Value::Conic(ours)) => are_alike(theirs, ours),
            (Value::Conic(theirs), Value::Arc(ours)) => are_alike(theirs, ours.conic()),
            (Value::Conic(theirs), _) => theirs.is_degenerate(),
            (Value::Number(theirs), Value::Number(own)) if theirs.is_angle => {
                let gap = (theirs.value - own.value).norm() % std::f64::consts::TAU;
                are_near(gap.min(std::f64::consts::TAU - gap), 0.0)
            }
            (Value::Number(theirs), Value::Number(own)) => {
                are_near((theirs.value - own.value).norm(), theirs.value.norm())
            }
            (Value::Boolean(theirs), ours) => *theirs == (*ours == Value::Boolean(true)),
            _ => false,
        }
    }
}

/// GeoGebra has its own ways to write a conic that has flattened, so any such will do.
fn are_alike(theirs: &Conic, ours: &Conic) -> bool {
    theirs.is_degenerate() || ours.unlikeness(theirs, ours.frame()) <= AGREEMENT
}
