//! How an object with one freedom keeps its place while its parents move.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::RangeInclusive;

use glam::DVec2;
use poncelet_math::{Conic, Frame, Outline, PlaneCurve, Point, Undefined, tolerance};

use crate::{Operands, Value};

/// Gives the ride that brings an object nearest a place, or to some ordinary spot, from where it was.
type Put = fn(Operands<'_>, Option<DVec2>, Option<&PathPosition>) -> Result<PathPosition, Undefined>;

/// The formula of an object that slides.
#[derive(Clone, Copy, Debug)]
pub struct Slide {
    pub put: Put,
    pub value: fn(Operands<'_>, &PathPosition) -> Result<Value, Undefined>,
    /// How far a [`PathParameter::Ratio`] goes.
    pub range: fn(Operands<'_>) -> Option<RangeInclusive<f64>>,
}

/// A place on a path. It depends on the path's present state alone, so it never creeps, however
/// the path has moved in between.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PathPosition {
    /// Where it last was. Without a reading that fits the path, it stays nearest this.
    pub put: DVec2,
    pub reading: Option<PathParameter>,
}

/// A coordinate along a path.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum PathParameter {
    /// On a line or an arc: 0 at its first point and 1 at its second. Also a radius, or a slider's value.
    Ratio(f64),
    AtInfinity,
    /// The direction from a centre or a focus; or the way round a polygon. A lap is 2π.
    Turn(f64),
    /// The direction of a line through a given point. A lap is π.
    Chord(f64),
    /// On any other curve: its equation when the point was put there, and the place.
    Home([f64; 10], [f64; 2]),
}

impl PathParameter {
    /// For an angle: its value and its lap.
    pub fn angle(self) -> Option<(f64, f64)> {
        match self {
            Self::Turn(turn) => Some((turn, TAU)),
            Self::Chord(turn) => Some((turn, PI)),
            _ => None,
        }
    }

    /// The same sort of reading with another value.
    pub fn with(self, value: f64) -> Self {
        match self {
            Self::Turn(_) => Self::Turn(value),
            Self::Chord(_) => Self::Chord(value),
            _ => Self::Ratio(value),
        }
    }

    pub fn is_finite(self) -> bool {
        match self {
            Self::Ratio(value) | Self::Turn(value) | Self::Chord(value) => value.is_finite(),
            Self::Home(curve, place) => curve.iter().chain(&place).all(|entry| entry.is_finite()),
            Self::AtInfinity => true,
        }
    }
}

impl PathPosition {
    pub fn at(put: DVec2) -> Self {
        Self { put, reading: None }
    }

    pub fn new(put: DVec2, reading: PathParameter) -> Self {
        Self { put, reading: Some(reading) }
    }

    /// Its reading, if that is a plain number.
    pub fn number(&self) -> Result<f64, Undefined> {
        match self.reading {
            Some(PathParameter::Ratio(value) | PathParameter::Turn(value) | PathParameter::Chord(value)) => {
                Ok(value)
            }
            _ => Err(Undefined::UnrealPath),
        }
    }

    /// With its angle in the lap that continues an earlier ride.
    pub fn after(self, before: &Self) -> Self {
        let reading = match [self, *before].map(|ride| ride.reading.and_then(PathParameter::angle)) {
            [Some((new, lap)), Some((old, _))] => {
                self.reading.map(|own| own.with(new + ((old - new) / lap).round() * lap))
            }
            _ => self.reading,
        };
        Self { reading, ..self }
    }

    pub(super) fn towards(&self, end: &Self, fraction: f64) -> Self {
        use PathParameter::*;
        let far = |ratio: f64, part: f64| Ratio(ratio + (part * FRAC_PI_2).tan().copysign(ratio - 0.5));
        let reading = match self.reading.zip(end.reading) {
            Some((Ratio(from), Ratio(to)) | (Turn(from), Turn(to)) | (Chord(from), Chord(to))) => {
                end.reading.map(|reading| reading.with(from + (to - from) * fraction))
            }
            Some((Ratio(from), AtInfinity)) => Some(far(from, fraction)),
            Some((AtInfinity, Ratio(to))) => Some(far(to, 1.0 - fraction)),
            _ => None,
        };
        Self { put: self.put.lerp(end.put, fraction), reading }
    }

    /// The ride of a point nearest a place, or at some ordinary spot.
    pub fn on(path: &Value, near: Option<DVec2>) -> Result<Self, Undefined> {
        let near = near.or_else(|| ordinary_spot(path)).ok_or(Undefined::UnrealPath)?;
        let put = path.nearest(near).ok_or(Undefined::UnrealPath)?;
        let reading = match path {
            Value::Straight(straight) => {
                straight.ruler().map(|ruler| PathParameter::Ratio(ruler.clamp(ruler.reading(near))))
            }
            Value::Arc(arc) => Some(PathParameter::Ratio(arc.nearest(near))),
            Value::Polygon(polygon) => Some(PathParameter::Turn(TAU * polygon.nearest(near))),
            Value::Conic(conic) => conic_reading(conic, put),
            _ => None,
        };
        let home = || {
            equation(path).map(|(frame, curve)| {
                PathParameter::Home(curve.0, ((put - frame.origin) / frame.unit).into())
            })
        };
        Ok(Self { put, reading: reading.or_else(home) })
    }

    pub fn point(&self, path: &Value) -> Result<Point, Undefined> {
        let by_reading = self.reading.and_then(|reading| match (path, reading) {
            (Value::Straight(straight), PathParameter::Ratio(ratio)) => {
                straight.ruler().map(|ruler| Point::at(ruler.place(ruler.clamp(ratio))))
            }
            (Value::Straight(straight), PathParameter::AtInfinity) => {
                let point = straight.ruler().map(|ruler| Point::new(ruler.step.extend(0.0).into()))?;
                point.is_ok_and(|point| straight.reaches(point)).then_some(point)
            }
            (Value::Arc(arc), PathParameter::Ratio(ratio)) => Some(arc.point(ratio.clamp(0.0, 1.0))),
            (Value::Polygon(polygon), PathParameter::Turn(turn)) => {
                Some(Point::at(polygon.place(turn / TAU)))
            }
            (_, PathParameter::Home(home, place)) => {
                let (frame, curve) = equation(path)?;
                Some(Point::at(frame.origin + PlaneCurve(home).carry(place.into(), &curve)? * frame.unit))
            }
            (Value::Conic(conic), _) => conic_point(conic, reading),
            _ => None,
        });
        by_reading.unwrap_or_else(|| Point::at(path.nearest(self.put).ok_or(Undefined::UnrealPath)?))
    }
}

/// Somewhere on the path that is unlikely to be special.
fn ordinary_spot(path: &Value) -> Option<DVec2> {
    let beside = |frame: Frame| frame.origin + DVec2::new(0.8, 0.6) * frame.unit;
    match path {
        Value::Straight(straight) => Some(straight.ruler()?.place(0.4)),
        Value::Arc(arc) => arc.point(0.4).ok()?.position(),
        Value::Polygon(polygon) => Some(polygon.corners()[0].lerp(polygon.corners()[1], 0.4)),
        Value::Conic(conic) => Some(beside(conic.frame())),
        Value::Cubic(cubic) => Some(beside(cubic.frame())),
        _ => None,
    }
}

/// In a frame that moves with the curve, and never jumps.
fn equation(path: &Value) -> Option<(Frame, PlaneCurve)> {
    match path {
        Value::Conic(conic) => Some((Frame::WORLD, conic.plane_curve()?)),
        Value::Cubic(cubic) => Some((cubic.frame(), cubic.plane_curve()?)),
        _ => None,
    }
}

fn conic_reading(conic: &Conic, place: DVec2) -> Option<PathParameter> {
    let readings = match conic.outline() {
        // The far branch of a hyperbola is reached backwards, through infinity.
        Outline::About { centre, heading } => {
            [0.0, PI].map(|back| PathParameter::Turn((place - centre).to_angle() - heading + back))
        }
        Outline::Through { pivot, heading } => {
            let tangent = conic.polar(Point::at(pivot).ok()?).ok().and_then(|tangent| tangent.course());
            [place - pivot, tangent.map_or(DVec2::X, |(_, way)| way)]
                .map(|way| PathParameter::Chord(way.to_angle() - heading))
        }
        Outline::Unknown => return None,
    };
    // No chord ends on the pivot's own line of a line pair.
    let size = conic.frame().unit + place.distance(conic.frame().origin);
    readings.into_iter().find(|&reading| {
        let there = conic_point(conic, reading).and_then(|point| point.ok()?.position());
        there.is_some_and(|there| there.distance(place) <= tolerance::REAL * size)
    })
}

fn conic_point(conic: &Conic, reading: PathParameter) -> Option<Result<Point, Undefined>> {
    match (conic.outline(), reading) {
        (Outline::About { centre, heading }, PathParameter::Turn(turn)) => {
            Some(conic.ray_end(centre, DVec2::from_angle(heading + turn)))
        }
        (Outline::Through { pivot, heading }, PathParameter::Chord(turn)) => {
            let direction = DVec2::from_angle(heading + turn);
            Some(Point::at(pivot).and_then(|start| conic.chord_end(start, direction)))
        }
        _ => None,
    }
}
