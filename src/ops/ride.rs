//! How a point keeps its place on a path that moves.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::Value;
use crate::math::{Conic, Outline, Point, Undefined, tolerance};

/// The place of a point on its path. It depends on the path's present state alone, so it never
/// creeps, however the path has moved in between.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ride {
    /// Where it was last put. Without a reading that fits the path, it stays nearest this.
    pub put: DVec2,
    pub reading: Option<Reading>,
}

/// A coordinate along a path.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Reading {
    /// On a line: 0 at its first point and 1 at its second.
    Ratio(f64),
    /// On a circle: the direction from the centre.
    Turn(f64),
    /// On a conic through points: the direction from the first, measured from the second.
    Chord(f64),
}

impl Ride {
    /// The ride nearest a place, or at some ordinary spot. An angle continues from `before`.
    pub fn board(path: &Value, near: Option<DVec2>, before: Option<Self>) -> Result<Self, Undefined> {
        let near = near.or_else(|| ordinary_spot(path)).ok_or(Undefined::UnrealPath)?;
        let put = path.nearest(near).ok_or(Undefined::UnrealPath)?;
        let reading = match path {
            Value::Straight(straight) => {
                straight.ruler().map(|ruler| Reading::Ratio(ruler.clamp(ruler.reading(near))))
            }
            Value::Conic(conic) => conic_reading(conic, put),
            _ => None,
        };
        let unwind = |new: f64, old: f64, lap: f64| new + ((old - new) / lap).round() * lap;
        let reading = match (reading, before.and_then(|ride| ride.reading)) {
            (Some(Reading::Turn(new)), Some(Reading::Turn(old))) => {
                Some(Reading::Turn(unwind(new, old, TAU)))
            }
            (Some(Reading::Chord(new)), Some(Reading::Chord(old))) => {
                Some(Reading::Chord(unwind(new, old, PI)))
            }
            (reading, _) => reading,
        };
        Ok(Self { put, reading })
    }

    pub fn point(self, path: &Value) -> Result<Point, Undefined> {
        let by_reading = match (path, self.reading) {
            (Value::Straight(straight), Some(Reading::Ratio(ratio))) => {
                straight.ruler().map(|ruler| Point::at(ruler.place(ruler.clamp(ratio))))
            }
            (Value::Conic(conic), Some(reading)) => conic_point(conic, reading),
            _ => None,
        };
        by_reading.unwrap_or_else(|| Point::at(path.nearest(self.put).ok_or(Undefined::UnrealPath)?))
    }

    pub(super) fn towards(self, end: Self, fraction: f64) -> Self {
        let mix = |from: f64, to: f64| from + (to - from) * fraction;
        let reading = match (self.reading, end.reading) {
            (Some(Reading::Ratio(from)), Some(Reading::Ratio(to))) => Some(Reading::Ratio(mix(from, to))),
            (Some(Reading::Turn(from)), Some(Reading::Turn(to))) => Some(Reading::Turn(mix(from, to))),
            (Some(Reading::Chord(from)), Some(Reading::Chord(to))) => Some(Reading::Chord(mix(from, to))),
            _ => None,
        };
        Self { put: self.put.lerp(end.put, fraction), reading }
    }
}

/// Somewhere on the path that is unlikely to be special.
fn ordinary_spot(path: &Value) -> Option<DVec2> {
    match path {
        Value::Straight(straight) => Some(straight.ruler()?.place(0.4)),
        Value::Conic(conic) => Some(conic.frame().origin + DVec2::new(0.8, 0.6) * conic.frame().unit),
        _ => None,
    }
}

fn conic_reading(conic: &Conic, place: DVec2) -> Option<Reading> {
    let reading = match conic.outline() {
        Outline::Circle => Reading::Turn((place - conic.principal()?.circle()?.0).to_angle()),
        Outline::Through { pivot, heading } => Reading::Chord((place - pivot).to_angle() - heading),
        Outline::Unknown => return None,
    };
    // No chord ends on the pivot's own line of a line pair.
    let miss = conic_point(conic, reading)?.ok()?.position()?.distance(place);
    let size = conic.frame().unit + place.distance(conic.frame().origin);
    (miss <= tolerance::REAL * size).then_some(reading)
}

fn conic_point(conic: &Conic, reading: Reading) -> Option<Result<Point, Undefined>> {
    match (conic.outline(), reading) {
        (Outline::Circle, Reading::Turn(turn)) => {
            let (centre, radius) = conic.principal()?.circle()?;
            Some(Point::at(centre + DVec2::from_angle(turn) * radius))
        }
        (Outline::Through { pivot, heading }, Reading::Chord(turn)) => {
            let direction = DVec2::from_angle(heading + turn);
            Some(Point::at(pivot).and_then(|start| conic.chord_end(start, direction)))
        }
        _ => None,
    }
}
