//! The values that GeoGebra had when it saved the file.

use poncelet_math::{Complex, Conic, Line, Point, Triple};
use poncelet_ops::{Number, Value};

use super::xml::XmlElement;

/// The relative tolerance within which values agree. It is well below a pixel.
const TOLERANCE: f64 = 5e-4;

#[derive(Clone, Default)]
#[expect(
    clippy::large_enum_variant,
    reason = "nearly all are values, and only those of one step exist at a time"
)]
/// The value of an object according to the file.
pub(super) enum StoredValue {
    /// The file stores no value, as for a polygon or a text.
    #[default]
    Unknown,
    /// The object was undefined in GeoGebra.
    Undefined,
    /// The value. For a segment or an arc it is the whole line or conic; for a vector, its coordinates as a
    /// point.
    Is(Value),
}

impl StoredValue {
    /// Reads the value of an `<element>`.
    pub fn from_element(element: &XmlElement<'_>) -> Self {
        let numbers = |child, keys: &[&str]| {
            keys.iter().map(|key| element.child(child)?.number(key)).collect::<Option<Vec<_>>>()
        };
        let triple = |entries: &[f64]| Triple::real(entries[0], entries[1], entries[2]);
        let type_name = element.get("type").unwrap_or_default().to_lowercase();
        let value = match type_name.as_str() {
            "point" => numbers("coords", &["x", "y", "z"]).map(|entries| {
                Point::from_triple(triple(&entries)).map(|point| point.dehomogenized().into())
            }),
            "vector" => numbers("coords", &["x", "y"])
                .map(|entries| Point::from_position([entries[0], entries[1]].into()).map(Value::from)),
            "line" | "segment" | "ray" => numbers("coords", &["x", "y", "z"])
                .map(|entries| Line::from_triple(triple(&entries)).map(Value::from)),
            "conic" | "conicpart" | "circlepart" => numbers("matrix", &["A0", "A1", "A2", "A3", "A4", "A5"])
                .map(|entries| {
                    Conic::from_coefficients(std::array::from_fn(|k| {
                        Complex::from(entries[k] * if k < 3 { 1.0 } else { 2.0 })
                    }))
                    .map(Value::from)
                }),
            "numeric" | "angle" => numbers("value", &["val"]).map(|entries| {
                Ok(Number { value: entries[0].into(), is_angle: type_name == "angle" }.into())
            }),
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

    /// Returns whether our value agrees with the stored one. Where GeoGebra had no value, anything agrees: it
    /// has no points at infinity, and it gives a double root only once.
    pub fn agrees_with(&self, ours: &Value) -> bool {
        let Self::Is(stored) = self else { return true };
        let are_near = |difference: f64, size: f64| difference <= TOLERANCE * (1.0 + size);
        match (stored, ours) {
            (Value::Point(theirs), Value::Point(ours)) => {
                match theirs.position().filter(|position| position.length() < 1e6) {
                    Some(position) => ours
                        .position()
                        .is_some_and(|ours| are_near(ours.distance(position), position.length())),
                    None => are_near(theirs.triple().sine_squared_to(ours.triple()).sqrt(), 0.0),
                }
            }
            (Value::Point(theirs), _) => theirs.position().is_none(),
            (Value::Straight(theirs), Value::Straight(ours)) => {
                match theirs.line().foot_and_direction().zip(ours.line().foot_and_direction()) {
                    Some(((foot, direction), (our_foot, our_direction))) => {
                        are_near(foot.distance(our_foot), foot.length())
                            && are_near(direction.perp_dot(our_direction).abs(), 0.0)
                    }
                    None => theirs.line().foot_and_direction().is_none(),
                }
            }
            (Value::Straight(theirs), _) => theirs.line().foot_and_direction().is_none(),
            (Value::Conic(theirs), Value::Conic(ours)) => are_alike(theirs, ours),
            (Value::Conic(theirs), Value::Arc(ours)) => are_alike(theirs, ours.conic()),
            (Value::Conic(theirs), _) => theirs.is_degenerate(),
            (Value::Number(theirs), Value::Number(ours)) if theirs.is_angle => {
                let difference = (theirs.value - ours.value).norm() % std::f64::consts::TAU;
                are_near(difference.min(std::f64::consts::TAU - difference), 0.0)
            }
            (Value::Number(theirs), Value::Number(ours)) => {
                are_near((theirs.value - ours.value).norm(), theirs.value.norm())
            }
            (Value::Boolean(theirs), ours) => *theirs == (*ours == Value::Boolean(true)),
            _ => false,
        }
    }
}

/// Returns whether two conics agree. GeoGebra has its own ways to write a degenerate conic, so that agrees
/// with any.
fn are_alike(theirs: &Conic, ours: &Conic) -> bool {
    theirs.is_degenerate() || ours.sine_to(theirs, ours.frame()) <= TOLERANCE
}
