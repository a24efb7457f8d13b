//! By how much each condition is missed. A solver brings these numbers to zero.

use std::f64::consts::TAU;

use glam::DVec2;
use poncelet_math::{Complex, Extent, Frame, Point, as_real};
use smallvec::SmallVec;

use crate::{Follower, Operands, Value};

/// They are of about unit size for a miss as large as the frame, and smooth where they vanish.
pub type Residuals = SmallVec<[f64; 4]>;

/// None if an operand is complex or has no value.
pub type ResidualFn = fn(Operands<'_>, Frame) -> Option<Residuals>;

pub(super) fn one(miss: Option<f64>) -> Option<Residuals> {
    miss.map(|miss| [miss].into_iter().collect())
}

/// From the whole line or curve that carries a path.
pub fn beside(point: Point, path: &Value, frame: Frame) -> Option<f64> {
    match path {
        Value::Straight(straight) => frame.beside_line(point, straight.line()),
        Value::Conic(conic) => frame.beside_conic(point, conic),
        Value::Arc(arc) => frame.beside_conic(point, arc.conic()),
        Value::Cubic(cubic) => frame.beside_cubic(point, cubic),
        Value::Polygon(polygon) => {
            let (place, laps) = (point.position()?, polygon.nearest(point.position()?));
            let ([from, to], _) = polygon.side_at(laps);
            Some(
                place.distance(polygon.place(laps)).copysign((to - from).perp_dot(place - from)) / frame.unit,
            )
        }
        _ => None,
    }
}

/// A path with ends adds how far the point is beyond them.
pub(super) fn off_path(point: Point, path: &Value, frame: Frame) -> Option<Residuals> {
    if let Value::Locus(locus) = path {
        let place = point.position()?;
        return Some(Residuals::from_slice(
            &((place - Follower::new(locus, Some(place)).ok()?.put) / frame.unit).to_array(),
        ));
    }
    let foot_on_carrier = |place: DVec2| match path {
        Value::Straight(straight) if straight.extent() != Extent::Line => {
            straight.ruler().map(|ruler| ruler.place(ruler.reading(place)))
        }
        Value::Arc(arc) => arc.conic().principal()?.nearest(place),
        _ => None,
    };
    let beyond = point.position().and_then(|place| {
        let foot = foot_on_carrier(place)?;
        Some(if path.reaches(Point::at(foot).ok()?) {
            0.0
        } else {
            path.nearest(foot)?.distance(foot) / frame.unit
        })
    });
    Some([beside(point, path, frame)?].into_iter().chain(beyond).collect())
}

pub(super) fn off_contact(first: &Value, second: &Value, frame: Frame) -> Option<Residuals> {
    let conic = |value: &Value| match value {
        Value::Conic(conic) => Some(*conic),
        Value::Arc(arc) => Some(*arc.conic()),
        _ => None,
    };
    if let (Value::Straight(line), Value::Arc(arc)) = (first, second) {
        // The line would touch where it comes nearest its own pole.
        let contact = arc
            .conic()
            .pole(line.line())
            .ok()?
            .position()
            .and_then(|pole| arc.conic().principal()?.nearest(pole));
        let beyond =
            contact.and_then(|place| off_path(Point::at(place).ok()?, second, frame)?.get(1).copied());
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
        (_, Value::Straight(_)) => return off_contact(second, first, frame),
        _ => frame.off_contact(&conic(first)?, &conic(second)?),
    })
}

/// Between two values of one kind.
pub fn difference(value: &Value, other: &Value, frame: Frame) -> Option<Residuals> {
    let between = |p: Point, q: Point| match p.position().zip(q.position()) {
        Some((p, q)) => Some((p - q) / frame.unit),
        None => Some(Frame::turn_from(frame.real_point(q)?, frame.real_point(p)?)),
    };
    let pairs = |steps: &mut dyn Iterator<Item = Option<DVec2>>| {
        steps
            .collect::<Option<Vec<_>>>()
            .map(|steps| steps.into_iter().flat_map(|step| step.to_array()).collect())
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
        (Value::Point(p), Value::Point(q)) => pairs(&mut [between(*p, *q)].into_iter()),
        (Value::Straight(l), Value::Straight(m)) => {
            match l.ends().zip(m.ends()).filter(|_| l.extent() != Extent::Line && m.extent() != Extent::Line)
            {
                Some((ends, others)) => pairs(&mut ends.into_iter().zip(others).map(|(p, q)| between(p, q))),
                None => out_of_proportion(
                    &frame.line_in(l.line()).to_array(),
                    &frame.line_in(m.line()).to_array(),
                ),
            }
        }
        (Value::Conic(a), Value::Conic(b)) => out_of_proportion(&a.entries_in(frame), &b.entries_in(frame)),
        (Value::Cubic(a), Value::Cubic(b)) => out_of_proportion(&a.entries_in(frame), &b.entries_in(frame)),
        (Value::Map(a), Value::Map(b)) => {
            out_of_proportion(a.matrix().as_flattened(), b.matrix().as_flattened())
        }
        (Value::Arc(a), Value::Arc(b)) => {
            pairs(&mut [0.0, 0.5, 1.0].into_iter().map(|t| between(a.point(t).ok()?, b.point(t).ok()?)))
        }
        (Value::Polygon(a), Value::Polygon(b)) => {
            pairs(&mut a.corners().iter().zip(b.corners()).map(|(p, q)| Some((*p - *q) / frame.unit)))
        }
        _ => None,
    }
}

/// The step between two real vectors, once both have unit length and point the same way.
fn out_of_proportion(entries: &[Complex], others: &[Complex]) -> Option<Residuals> {
    let unit = |entries: &[Complex]| {
        let squares: Complex = entries.iter().map(|entry| entry * entry).sum();
        let turned = entries.iter().map(|entry| entry / poncelet_math::sqrt(squares));
        turned
            .map(|entry| (entry.im.abs() <= poncelet_math::tolerance::REAL).then_some(entry.re))
            .collect::<Option<Residuals>>()
    };
    let (a, b) = (unit(entries)?, unit(others)?);
    let sign = a.iter().zip(&b).map(|(x, y)| x * y).sum::<f64>().signum();
    Some(a.iter().zip(&b).map(|(x, y)| x * sign - y).collect())
}
