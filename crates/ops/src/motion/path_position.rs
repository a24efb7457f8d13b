//! How an object with one degree of freedom keeps its position on a path while the path moves.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::RangeInclusive;

use glam::DVec2;
use poncelet_math::{Conic, Frame, Outline, PlaneCurve, Point, Undefined, tolerance};

use crate::{Operands, Value};

/// Takes the operands, a target position and the previous path position, and returns the path position
/// nearest the target. Without a target it chooses a generic one.
type ProjectFn = fn(Operands<'_>, Option<DVec2>, Option<&PathPosition>) -> Result<PathPosition, Undefined>;

/// The formula of an object that slides, such as a point on a circle or a line through a point.
#[derive(Clone, Copy, Debug)]
// rename: SlidingFormula
pub struct Slide {
    /// Finds the path position that brings the object nearest a target.
    // rename: project
    pub put: ProjectFn,
    /// Computes the object at a path position.
    pub value: fn(Operands<'_>, &PathPosition) -> Result<Value, Undefined>,
    /// Returns the range of a [`PathParameter::Ratio`], which may be infinite.
    pub range: fn(Operands<'_>) -> Option<RangeInclusive<f64>>,
}

/// A position on a path. The point that it gives depends only on the path's current value, so it never
/// creeps, however the path has moved in between.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PathPosition {
    /// Where the object last was. Without a parameter that fits the path, it stays nearest this position.
    // rename: position
    pub put: DVec2,
    // rename: parameter
    pub reading: Option<PathParameter>,
}

/// A coordinate along a path.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum PathParameter {
    /// On a line or an arc, 0 at its first point and 1 at its second. It is also used for a radius and for
    /// the value of a slider.
    Ratio(f64),
    /// The point at infinity of a line.
    AtInfinity,
    /// The direction from a centre or a focus, or the way round a polygon. The period is 2π.
    #[serde(rename = "Turn")]
    // rename: PolarAngle
    Turn(f64),
    /// The direction of a line through a given point. The period is π.
    #[serde(rename = "Chord")]
    // rename: ChordAngle
    Chord(f64),
    /// On any other curve, the coefficients of the curve when the point was put on it, and the position of
    /// the point. The point is carried along as that equation blends into the current one.
    #[serde(rename = "Home")]
    // rename: ReferenceCurve
    Home([f64; 10], [f64; 2]),
}

impl PathParameter {
    /// Returns the value and the period of a parameter that is an angle, and `None` for any other.
    #[inline]
    pub fn angle(self) -> Option<(f64, f64)> {
        match self {
            Self::Turn(angle) => Some((angle, TAU)),
            Self::Chord(angle) => Some((angle, PI)),
            _ => None,
        }
    }

    /// Returns an angle of the same kind with another value, or a ratio if this is not an angle.
    #[inline]
    // rename: with_value
    pub fn with(self, value: f64) -> Self {
        match self {
            Self::Turn(_) => Self::Turn(value),
            Self::Chord(_) => Self::Chord(value),
            _ => Self::Ratio(value),
        }
    }

    /// Returns whether all the stored numbers are finite.
    pub fn is_finite(self) -> bool {
        match self {
            Self::Ratio(value) | Self::Turn(value) | Self::Chord(value) => value.is_finite(),
            Self::Home(curve, position) => curve.iter().chain(&position).all(|entry| entry.is_finite()),
            Self::AtInfinity => true,
        }
    }
}

impl PathPosition {
    /// Makes a path position with no parameter, which stands for the point of the path nearest `position`.
    #[inline]
    pub fn at(position: DVec2) -> Self {
        Self { put: position, reading: None }
    }

    #[inline]
    pub fn new(position: DVec2, parameter: PathParameter) -> Self {
        Self { put: position, reading: Some(parameter) }
    }

    /// Returns the parameter, if it is a single number.
    #[inline]
    pub fn number(&self) -> Result<f64, Undefined> {
        match self.reading {
            Some(PathParameter::Ratio(value) | PathParameter::Turn(value) | PathParameter::Chord(value)) => {
                Ok(value)
            }
            _ => Err(Undefined::UnrealPath),
        }
    }

    /// Adds whole periods to an angle, to bring it as near as possible to the previous one.
    // rename: continuing
    pub fn after(self, previous: &Self) -> Self {
        let parameter = match [self.reading, previous.reading].map(|parameter| parameter?.angle()) {
            [Some((new, period)), Some((old, _))] => {
                self.reading.map(|parameter| parameter.with(new + ((old - new) / period).round() * period))
            }
            _ => self.reading,
        };
        Self { reading: parameter, ..self }
    }

    /// Returns the path position a fraction of the way to `end`.
    pub(super) fn interpolate(&self, end: &Self, fraction: f64) -> Self {
        use PathParameter::*;
        let towards_infinity =
            |ratio: f64, fraction: f64| Ratio(ratio + (fraction * FRAC_PI_2).tan().copysign(ratio - 0.5));
        let parameter = match self.reading.zip(end.reading) {
            Some((Ratio(from), Ratio(to)) | (Turn(from), Turn(to)) | (Chord(from), Chord(to))) => {
                end.reading.map(|parameter| parameter.with(from + (to - from) * fraction))
            }
            Some((Ratio(from), AtInfinity)) => Some(towards_infinity(from, fraction)),
            Some((AtInfinity, Ratio(to))) => Some(towards_infinity(to, 1.0 - fraction)),
            _ => None,
        };
        Self { put: self.put.lerp(end.put, fraction), reading: parameter }
    }

    /// Returns the position on a path that is nearest `near`, or without `near`, a generic one.
    // rename: nearest_on
    pub fn on(path: &Value, near: Option<DVec2>) -> Result<Self, Undefined> {
        let near = near.or_else(|| generic_position(path)).ok_or(Undefined::UnrealPath)?;
        let position = path.nearest(near).ok_or(Undefined::UnrealPath)?;
        let parameter = match path {
            Value::Straight(linear) => {
                linear.ruler().map(|axis| PathParameter::Ratio(axis.clamp(axis.reading(near))))
            }
            Value::Arc(arc) => Some(PathParameter::Ratio(arc.nearest(near))),
            Value::Polygon(polygon) => Some(PathParameter::Turn(TAU * polygon.nearest(near))),
            Value::Conic(conic) => conic_parameter(conic, position),
            _ => None,
        };
        let reference_curve = || {
            let (frame, curve) = real_equation(path)?;
            Some(PathParameter::Home(curve.0, ((position - frame.origin) / frame.unit).into()))
        };
        Ok(Self { put: position, reading: parameter.or_else(reference_curve) })
    }

    /// Returns the point at this position on a path.
    pub fn point(&self, path: &Value) -> Result<Point, Undefined> {
        let by_parameter = self.reading.and_then(|parameter| match (path, parameter) {
            (Value::Straight(linear), PathParameter::Ratio(ratio)) => {
                linear.ruler().map(|axis| Point::at(axis.place(axis.clamp(ratio))))
            }
            (Value::Straight(linear), PathParameter::AtInfinity) => {
                let point = linear.ruler().map(|axis| Point::new(axis.step.extend(0.0).into()))?;
                point.is_ok_and(|point| linear.reaches(point)).then_some(point)
            }
            (Value::Arc(arc), PathParameter::Ratio(ratio)) => Some(arc.point(ratio.clamp(0.0, 1.0))),
            (Value::Polygon(polygon), PathParameter::Turn(angle)) => {
                Some(Point::at(polygon.place(angle / TAU)))
            }
            (_, PathParameter::Home(reference, position)) => {
                let (frame, curve) = real_equation(path)?;
                let carried = PlaneCurve(reference).carry(position.into(), &curve)?;
                Some(Point::at(frame.origin + carried * frame.unit))
            }
            (Value::Conic(conic), _) => conic_point(conic, parameter),
            _ => None,
        });
        by_parameter.unwrap_or_else(|| Point::at(path.nearest(self.put).ok_or(Undefined::UnrealPath)?))
    }
}

/// Returns a position on or near a path that is unlikely to be a special point of the figure.
fn generic_position(path: &Value) -> Option<DVec2> {
    let off_centre = |frame: Frame| frame.origin + DVec2::new(0.8, 0.6) * frame.unit;
    match path {
        Value::Straight(linear) => Some(linear.ruler()?.place(0.4)),
        Value::Arc(arc) => arc.point(0.4).ok()?.position(),
        Value::Polygon(polygon) => Some(polygon.corners()[0].lerp(polygon.corners()[1], 0.4)),
        Value::Conic(conic) => Some(off_centre(conic.frame())),
        Value::Cubic(cubic) => Some(off_centre(cubic.frame())),
        _ => None,
    }
}

/// Returns the equation of a real conic or cubic, in a frame that never jumps as the curve moves.
fn real_equation(path: &Value) -> Option<(Frame, PlaneCurve)> {
    match path {
        Value::Conic(conic) => Some((Frame::WORLD, conic.plane_curve()?)),
        Value::Cubic(cubic) => Some((cubic.frame(), cubic.plane_curve()?)),
        _ => None,
    }
}

/// Returns the angle at which [`conic_point`] gives this point of a conic, if there is one.
fn conic_parameter(conic: &Conic, position: DVec2) -> Option<PathParameter> {
    let candidates = match conic.outline() {
        // The far branch of a hyperbola is reached backwards, through infinity.
        Outline::About { centre, heading } => {
            [0.0, PI].map(|offset| PathParameter::Turn((position - centre).to_angle() - heading + offset))
        }
        Outline::Through { pivot, heading } => {
            let tangent = conic.polar(Point::at(pivot).ok()?).ok().and_then(|tangent| tangent.course());
            [position - pivot, tangent.map_or(DVec2::X, |(_, direction)| direction)]
                .map(|direction| PathParameter::Chord(direction.to_angle() - heading))
        }
        Outline::Unknown => return None,
    };
    // Each candidate is checked, since on a line pair no chord ends on the line that holds the pivot.
    let size = conic.frame().unit + position.distance(conic.frame().origin);
    candidates.into_iter().find(|&parameter| {
        let found = conic_point(conic, parameter).and_then(|point| point.ok()?.position());
        found.is_some_and(|found| found.distance(position) <= tolerance::REAL * size)
    })
}

/// Returns the point of a conic at an angle, or `None` if the conic is not parametrised by that kind of angle.
fn conic_point(conic: &Conic, parameter: PathParameter) -> Option<Result<Point, Undefined>> {
    match (conic.outline(), parameter) {
        (Outline::About { centre, heading }, PathParameter::Turn(angle)) => {
            Some(conic.ray_end(centre, DVec2::from_angle(heading + angle)))
        }
        (Outline::Through { pivot, heading }, PathParameter::Chord(angle)) => {
            let direction = DVec2::from_angle(heading + angle);
            Some(Point::at(pivot).and_then(|start| conic.chord_end(start, direction)))
        }
        _ => None,
    }
}
