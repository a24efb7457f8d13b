//! Residuals: numbers that say by how much a condition fails. The constraint solver brings them to zero.

use std::f64::consts::TAU;

use glam::DVec2;
use poncelet_math::{Complex, Extent, Frame, Point, as_real};
use smallvec::SmallVec;

use crate::{LocusPosition, Operands, Value};

/// The residuals of one condition. They are about 1 for an error as large as the frame, and are smooth
/// where they vanish.
pub type Residuals = SmallVec<[f64; 4]>;

/// Computes the residuals of a condition, or `None` if an operand is complex or has no value.
pub type ResidualFn = fn(Operands<'_>, Frame) -> Option<Residuals>;

/// Wraps the residual of a condition that has only one.
pub(crate) fn single_residual(residual: Option<f64>) -> Option<Residuals> {
    residual.map(|residual| [residual].into_iter().collect())
}

/// Returns the signed distance, in units of the frame, from a point to the whole line or curve that
/// carries a path.
pub fn distance_from_carrier(point: Point, path: &Value, frame: Frame) -> Option<f64> {
    match path {
        Value::Straight(linear) => frame.point_line_residual(point, linear.line()),
        Value::Conic(conic) => frame.point_conic_residual(point, conic),
        Value::Arc(arc) => frame.point_conic_residual(point, arc.conic()),
        Value::Cubic(cubic) => frame.point_cubic_residual(point, cubic),
        Value::Polygon(polygon) => {
            let position = point.position()?;
            let laps = polygon.nearest_parameter(position);
            let ([from, to], _) = polygon.side_at(laps);
            let side = (to - from).perp_dot(position - from);
            Some(position.distance(polygon.position_at(laps)).copysign(side) / frame.unit)
        }
        _ => None,
    }
}

/// Returns the residuals of "the point lies on the path". For a path with ends, the second residual is
/// how far the point is beyond them.
pub(crate) fn incidence(point: Point, path: &Value, frame: Frame) -> Option<Residuals> {
    if let Value::Locus(locus) = path {
        let position = point.position()?;
        let nearest = LocusPosition::new(locus, Some(position)).ok()?.position;
        return Some(Residuals::from_slice(&((position - nearest) / frame.unit).to_array()));
    }
    let foot_on_carrier = |position: DVec2| match path {
        Value::Straight(linear) if linear.extent() != Extent::Line => {
            linear.parametrisation().map(|axis| axis.position_at(axis.parameter_at(position)))
        }
        Value::Arc(arc) => arc.conic().principal_form()?.nearest_point(position),
        _ => None,
    };
    let beyond = point.position().and_then(|position| {
        let foot = foot_on_carrier(position)?;
        Some(if path.is_within_ends(Point::from_position(foot).ok()?) {
            0.0
        } else {
            path.nearest_position(foot)?.distance(foot) / frame.unit
        })
    });
    Some([distance_from_carrier(point, path, frame)?].into_iter().chain(beyond).collect())
}

/// Returns the residuals of "the two lines or curves touch".
pub(crate) fn tangency(first: &Value, second: &Value, frame: Frame) -> Option<Residuals> {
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
            .and_then(|pole| arc.conic().principal_form()?.nearest_point(pole));
        let beyond = contact.and_then(|position| {
            incidence(Point::from_position(position).ok()?, second, frame)?.get(1).copied()
        });
        return Some(Residuals::from_slice(&[
            frame.line_tangency_residual(line.line(), arc.conic())?,
            beyond.unwrap_or(0.0),
        ]));
    }
    single_residual(match (first, second) {
        (Value::Straight(line), Value::Cubic(cubic)) => {
            cubic.frame().double_root_residual(&cubic.intersect_line(line.line()).ok()?)
        }
        (Value::Straight(line), curve) => frame.line_tangency_residual(line.line(), &conic(curve)?),
        _ => frame.conic_tangency_residual(&conic(first)?, &conic(second)?),
    })
}

/// Returns the residuals of "the two values are equal", or `None` for kinds that cannot be compared.
pub fn difference(value: &Value, other: &Value, frame: Frame) -> Option<Residuals> {
    let between = |p: Point, q: Point| match p.position().zip(q.position()) {
        Some((p, q)) => Some((p - q) / frame.unit),
        None => Some(Frame::gnomonic_offset(frame.real_point(q)?, frame.real_point(p)?)),
    };
    let flatten = |offsets: &mut dyn Iterator<Item = Option<DVec2>>| {
        let offsets = offsets.collect::<Option<Vec<_>>>()?;
        Some(offsets.into_iter().flat_map(|offset| offset.to_array()).collect())
    };
    match (value, other) {
        (Value::Number(a), Value::Number(b)) => {
            let gap = as_real(a.value)? - as_real(b.value)?;
            single_residual(Some(if a.is_angle || b.is_angle {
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
                    &frame.line_to_local(l.line()).to_array(),
                    &frame.line_to_local(m.line()).to_array(),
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
        (Value::Arc(a), Value::Arc(b)) => flatten(
            &mut [0.0, 0.5, 1.0].into_iter().map(|t| between(a.point_at(t).ok()?, b.point_at(t).ok()?)),
        ),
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
