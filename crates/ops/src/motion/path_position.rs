//! How an object with one degree of freedom keeps its position on a path while the path moves.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::RangeInclusive;

use glam::DVec2;
use poncelet_math::{Conic, ConicAnchor, Frame, ImplicitCurve, Point, Undefined, tolerance};

use crate::{Operands, Value};

/// Takes the operands, a target position and the previous path position, and returns the path position
/// nearest the target. Without a target it chooses a generic one.
type ProjectFn = fn(Operands<'_>, Option<DVec2>, Option<&PathPosition>) -> Result<PathPosition, Undefined>;

/// The formula of an object that slides, such as a point on a circle or a line through a point.
#[derive(Clone, Copy, Debug)]
pub struct SlidingFormula {
    /// Finds the path position that brings the object nearest a target.
    pub project: ProjectFn,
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
    pub position: DVec2,
    pub parameter: Option<PathParameter>,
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
    PolarAngle(f64),
    /// The direction of a line through a given point. The period is π.
    #[serde(rename = "Chord")]
    ChordAngle(f64),
    /// On any other curve, the coefficients of the curve when the point was put on it, and the position of
    /// the point. The point is carried along as that equation blends into the current one.
    #[serde(rename = "Home")]
    ReferenceCurve([f64; 10], [f64; 2]),
}

impl PathParameter {
    /// Returns the value and the period of a parameter that is an angle, and `None` for any other.
    #[inline]
    pub fn angle(self) -> Option<(f64, f64)> {
        match self {
            Self::PolarAngle(angle) => Some((angle, TAU)),
            Self::ChordAngle(angle) => Some((angle, PI)),
            _ => None,
        }
    }

    /// Returns an angle of the same kind with another value, or a ratio if this is not an angle.
    #[inline]
    pub fn with_value(self, value: f64) -> Self {
        match self {
            Self::PolarAngle(_) => Self::PolarAngle(value),
            Self::ChordAngle(_) => Self::ChordAngle(value),
            _ => Self::Ratio(value),
        }
    }

    /// Returns whether all the stored numbers are finite.
    pub fn is_finite(self) -> bool {
        match self {
            Self::Ratio(value) | Self::PolarAngle(value) | Self::ChordAngle(value) => value.is_finite(),
            Self::ReferenceCurve(curve, position) => {
                curve.iter().chain(&position).all(|entry| entry.is_finite())
            }
            Self::AtInfinity => true,
        }
    }
}

impl PathPosition {
    /// Makes a path position with no parameter, which stands for the point of the path nearest `position`.
    #[inline]
    pub fn at(position: DVec2) -> Self {
        Self { position, parameter: None }
    }

    #[inline]
    pub fn new(position: DVec2, parameter: PathParameter) -> Self {
        Self { position, parameter: Some(parameter) }
    }

    /// Returns the parameter, if it is a single number.
    #[inline]
    pub fn number(&self) -> Result<f64, Undefined> {
        match self.parameter {
            Some(
                PathParameter::Ratio(value)
                | PathParameter::PolarAngle(value)
                | PathParameter::ChordAngle(value),
            ) => Ok(value),
            _ => Err(Undefined::UnrealPath),
        }
    }

    /// Adds whole periods to an angle, to bring it as near as possible to the previous one.
    pub fn continuing(self, previous: &Self) -> Self {
        let parameter = match [self.parameter, previous.parameter].map(|parameter| parameter?.angle()) {
            [Some((new, period)), Some((old, _))] => self
                .parameter
                .map(|parameter| parameter.with_value(new + ((old - new) / period).round() * period)),
            _ => self.parameter,
        };
        Self { parameter, ..self }
    }

    /// Returns the path position a fraction of the way to `end`.
    pub(super) fn interpolate(&self, end: &Self, fraction: f64) -> Self {
        use PathParameter::*;
        let towards_infinity =
            |ratio: f64, fraction: f64| Ratio(ratio + (fraction * FRAC_PI_2).tan().copysign(ratio - 0.5));
        let parameter = match self.parameter.zip(end.parameter) {
            Some(
                (Ratio(from), Ratio(to))
                | (PolarAngle(from), PolarAngle(to))
                | (ChordAngle(from), ChordAngle(to)),
            ) => end.parameter.map(|parameter| parameter.with_value(from + (to - from) * fraction)),
            Some((Ratio(from), AtInfinity)) => Some(towards_infinity(from, fraction)),
            Some((AtInfinity, Ratio(to))) => Some(towards_infinity(to, 1.0 - fraction)),
            _ => None,
        };
        Self { position: self.position.lerp(end.position, fraction), parameter }
    }

    /// Returns the position on a path that is nearest `near`, or without `near`, a generic one.
    pub fn nearest_on(path: &Value, near: Option<DVec2>) -> Result<Self, Undefined> {
        let near = near.or_else(|| generic_position(path)).ok_or(Undefined::UnrealPath)?;
        let position = path.nearest_position(near).ok_or(Undefined::UnrealPath)?;
        let parameter = match path {
            Value::Straight(linear) => {
                linear.parametrisation().map(|axis| PathParameter::Ratio(axis.clamp(axis.parameter_at(near))))
            }
            Value::Arc(arc) => Some(PathParameter::Ratio(arc.nearest_parameter(near))),
            Value::Polygon(polygon) => Some(PathParameter::PolarAngle(TAU * polygon.nearest_parameter(near))),
            Value::Conic(conic) => conic_parameter(conic, position),
            _ => None,
        };
        let reference_curve = || {
            let (frame, curve) = real_equation(path)?;
            Some(PathParameter::ReferenceCurve(curve.0, ((position - frame.origin) / frame.unit).into()))
        };
        Ok(Self { position, parameter: parameter.or_else(reference_curve) })
    }

    /// Returns the point at this position on a path.
    pub fn point(&self, path: &Value) -> Result<Point, Undefined> {
        let by_parameter = self.parameter.and_then(|parameter| match (path, parameter) {
            (Value::Straight(linear), PathParameter::Ratio(ratio)) => {
                linear.parametrisation().map(|axis| Point::from_position(axis.position_at(axis.clamp(ratio))))
            }
            (Value::Straight(linear), PathParameter::AtInfinity) => {
                let point =
                    linear.parametrisation().map(|axis| Point::from_triple(axis.step.extend(0.0).into()))?;
                point.is_ok_and(|point| linear.covers(point)).then_some(point)
            }
            (Value::Arc(arc), PathParameter::Ratio(ratio)) => Some(arc.point_at(ratio.clamp(0.0, 1.0))),
            (Value::Polygon(polygon), PathParameter::PolarAngle(angle)) => {
                Some(Point::from_position(polygon.position_at(angle / TAU)))
            }
            (_, PathParameter::ReferenceCurve(reference, position)) => {
                let (frame, curve) = real_equation(path)?;
                let carried = ImplicitCurve(reference).track_to(position.into(), &curve)?;
                Some(Point::from_position(frame.origin + carried * frame.unit))
            }
            (Value::Conic(conic), _) => conic_point(conic, parameter),
            _ => None,
        });
        by_parameter.unwrap_or_else(|| {
            Point::from_position(path.nearest_position(self.position).ok_or(Undefined::UnrealPath)?)
        })
    }
}

/// Returns a position on or near a path that is unlikely to be a special point of the figure.
fn generic_position(path: &Value) -> Option<DVec2> {
    let off_centre = |frame: Frame| frame.origin + DVec2::new(0.8, 0.6) * frame.unit;
    match path {
        Value::Straight(linear) => Some(linear.parametrisation()?.position_at(0.4)),
        Value::Arc(arc) => arc.point_at(0.4).ok()?.position(),
        Value::Polygon(polygon) => Some(polygon.corners()[0].lerp(polygon.corners()[1], 0.4)),
        Value::Conic(conic) => Some(off_centre(conic.frame())),
        Value::Cubic(cubic) => Some(off_centre(cubic.frame())),
        _ => None,
    }
}

/// Returns the equation of a real conic or cubic, in a frame that never jumps as the curve moves.
fn real_equation(path: &Value) -> Option<(Frame, ImplicitCurve)> {
    match path {
        Value::Conic(conic) => Some((Frame::WORLD, conic.implicit_curve()?)),
        Value::Cubic(cubic) => Some((cubic.frame(), cubic.implicit_curve()?)),
        _ => None,
    }
}

/// Returns the angle at which [`conic_point`] gives this point of a conic, if there is one.
fn conic_parameter(conic: &Conic, position: DVec2) -> Option<PathParameter> {
    let candidates = match conic.anchor() {
        // The far branch of a hyperbola is reached backwards, through infinity.
        ConicAnchor::Around { centre, heading } => [0.0, PI]
            .map(|offset| PathParameter::PolarAngle((position - centre).to_angle() - heading + offset)),
        ConicAnchor::Through { pivot, heading } => {
            let tangent = conic
                .polar(Point::from_position(pivot).ok()?)
                .ok()
                .and_then(|tangent| tangent.foot_and_direction());
            [position - pivot, tangent.map_or(DVec2::X, |(_, direction)| direction)]
                .map(|direction| PathParameter::ChordAngle(direction.to_angle() - heading))
        }
        ConicAnchor::Unknown => return None,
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
    match (conic.anchor(), parameter) {
        (ConicAnchor::Around { centre, heading }, PathParameter::PolarAngle(angle)) => {
            Some(conic.ray_end(centre, DVec2::from_angle(heading + angle)))
        }
        (ConicAnchor::Through { pivot, heading }, PathParameter::ChordAngle(angle)) => {
            let direction = DVec2::from_angle(heading + angle);
            Some(Point::from_position(pivot).and_then(|start| conic.chord_end(start, direction)))
        }
        _ => None,
    }
}
