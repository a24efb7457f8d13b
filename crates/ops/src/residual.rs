//! Residuals: numbers that say by how much a condition fails. The constraint solver brings them to zero.

use std::f64::consts::TAU;

use glam::DVec2;
use poncelet_math::{Complex, Extent, Frame, Point, as_real};
use smallvec::SmallVec;

use crate::{Follower, Operands, Value};

/// The residuals of one condition. They are about 1 for an error as large as the frame, and are smooth
/// where they vanish.
pub type Residuals = SmallVec<[f64; 4]>;

/// Computes the residuals of a condition, or `None` if an operand is complex or has no value.
pub type ResidualFn = fn(Operands<'_>, Frame) -> Option<Residuals>;

/// Wraps the residual of a condition that has only one.
// rename: single_residual
pub(crate) fn one(residual: Option<f64>) -> Option<Residuals> {
    residual.map(|residual| [residual].into_iter().collect())
}

/// Returns the signed distance, in units of the frame, from a point to the whole line or curve that
/// carries a path.
// rename: distance_from_carrier
pub fn beside(point: Point, path: &Value, frame: Frame) -> Option<f64> {
    match path {
        Value::Straight(linear) => frame.beside_line(point, linear.line()),
        Value::Conic(conic) => frame.beside_conic(point, conic),
        Value::Arc(arc) => frame.beside_conic(point, arc.conic()),
        Value::Cubic(cubic) => frame.beside_cubic(point, cubic),
        Value::Polygon(polygon) => {
            let position = point.position()?;
            let laps = polygon.nearest(position);
            let ([from, to], _) = polygon.side_at(laps);
            let side = (to - from).perp_dot(position - from);
            Some(position.distance(polygon.place(laps)).copysign(side) / frame.unit)
        }
        _ => None,
    }
}

/// Returns the residuals of "the point lies on the path". For a path with ends, the second residual is
/// how far the point is beyond them.
// rename: incidence
pub(crate) fn off_path(point: Point, path: &Value, frame: Frame) -> Option<Residuals> {
    if let Value::Locus(locus) = path {
        let position = point.position()?;
        let nearest = Follower::new(locus, Some(position)).ok()?.put;
        return Some(Residuals::from_slice(&((position - nearest) / frame.unit).to_array()));
    }
    let foot_on_carrier = |position: DVec2| match path {
        Value::Straight(linear) if linear.extent() != Extent::Line => {
            linear.ruler().map(|axis| axis.place(axis.reading(position)))
        }
        Value::Arc(arc) => arc.conic().principal()?.nearest(position),
        _ => None,
    };
    let beyond = point.position().and_then(|position| {
        let foot = foot_on_carrier(position)?;
        Some(if path.reaches(Point::at(foot).ok()?) {
            0.0
        } else {
            path.nearest(foot)?.distance(foot) / frame.unit
        })
    });
    Some([beside(point, path, frame)?].into_iter().chain(beyond).collect())
}

/// Returns the residuals of "the two lines or curves touch".
// rename: tangency
pub(crate) fn off_contact(first: &Value, second: &Value, frame: Frame) -> Option<Residuals> {
    let is_linear = |value: &Value| matches!(value, Value::Straight(_));
    let (first, second) =
        if is_linear(second) && !is_linear(first) { (second, first) } else { (first, second) };
    let conic = |value: &Value| match value {
        Value::Conic(conic) => Some(*conic),
        Value::Arc(arc) => Some(*arc.conic()),
        _ => None,
    };
    if let (Value::Straight(line), Value::Arc(arc)) = (first, second) {
        // A tangent touches at its pole, so the point of the conic nearest the pole estimates the contact.
        let contact = arc
            .conic()
            .pole(line.line())
            .ok()?
            .position()
            .and_then(|pole| arc.conic().principal()?.nearest(pole));
        let beyond =
            contact.and_then(|position| off_path(Point::at(position).ok()?, second, frame)?.get(1).copied());
        return Some(Residuals::from_slice(&[
            frame.off_tangent(line.line(), arc.conic())?,
            beyond.unwrap_or(0.0),
        ]));
    }
    one(match (first, second) {
        (Value::Straight(line), Value::Cubic(cubic)) => {
            cubic.frame().off_double(&cubic.meet_line(line.line()).ok()?)
        }
        (Value::Straight(line), curve) => frame.off_tangent(line.line(), &conic(curve)?),
        _ => frame.off_contact(&conic(first)?, &conic(second)?),
    })
}

/// Returns the residuals of "the two values are equal", or `None` for kinds that cannot be compared.
pub fn difference(value: &Value, other: &Value, frame: Frame) -> Option<Residuals> {
    let between = |p: Point, q: Point| match p.position().zip(q.position()) {
        Some((p, q)) => Some((p - q) / frame.unit),
        None => Some(Frame::turn_from(frame.real_point(q)?, frame.real_point(p)?)),
    };
    let flatten = |offsets: &mut dyn Iterator<Item = Option<DVec2>>| {
        let offsets = offsets.collect::<Option<Vec<_>>>()?;
        Some(offsets.into_iter().flat_map(|offset| offset.to_array()).collect())
    };
    match (value, other) {
        (Value::Number(a), Value::Number(b)) => {
            let gap = as_real(a.value)? - as_real(b.value)?;
            one(Some(if a.is_angle || b.is_angle {
                gap - (gap / TAU).round() * TAU
            } else {
                gap / frame.unit
            }))
        }
        (Value::Point(p), Value::Point(q)) => flatten(&mut [between(*p, *q)].into_iter()),
        (Value::Straight(l), Value::Straight(m)) => {
            match l.ends().zip(m.ends()).filter(|_| l.extent() != Extent::Line && m.extent() != Extent::Line)
            {
                Some((ends, others)) => {
                    flatten(&mut ends.into_iter().zip(others).map(|(p, q)| between(p, q)))
                }
                None => projective_difference(
                    &frame.line_in(l.line()).to_array(),
                    &frame.line_in(m.line()).to_array(),
                ),
            }
        }
        (Value::Conic(a), Value::Conic(b)) => {
            projective_difference(&a.entries_in(frame), &b.entries_in(frame))
        }
        (Value::Cubic(a), Value::Cubic(b)) => {
            projective_difference(&a.entries_in(frame), &b.entries_in(frame))
        }
        (Value::Map(a), Value::Map(b)) => {
            projective_difference(a.matrix().as_flattened(), b.matrix().as_flattened())
        }
        (Value::Arc(a), Value::Arc(b)) => {
            flatten(&mut [0.0, 0.5, 1.0].into_iter().map(|t| between(a.point(t).ok()?, b.point(t).ok()?)))
        }
        (Value::Polygon(a), Value::Polygon(b)) => {
            flatten(&mut a.corners().iter().zip(b.corners()).map(|(p, q)| Some((*p - *q) / frame.unit)))
        }
        _ => None,
    }
}

/// Returns the difference of two homogeneous vectors, after scaling both to unit length and the same
/// direction. Returns `None` if either is not real at any scale.
fn projective_difference(entries: &[Complex], others: &[Complex]) -> Option<Residuals> {
    let unit = |entries: &[Complex]| {
        let squares: Complex = entries.iter().map(|entry| entry * entry).sum();
        let scaled = entries.iter().map(|entry| entry / poncelet_math::sqrt(squares));
        scaled
            .map(|entry| (entry.im.abs() <= poncelet_math::tolerance::REAL).then_some(entry.re))
            .collect::<Option<Residuals>>()
    };
    let (a, b) = (unit(entries)?, unit(others)?);
    let sign = a.iter().zip(&b).map(|(x, y)| x * y).sum::<f64>().signum();
    Some(a.iter().zip(&b).map(|(x, y)| x * sign - y).collect())
}
