//! A figure in which distinct points or lines have run together is no solution.

use glam::DVec2;
use poncelet_math::{Conic, Line, Point};
use poncelet_ops::{Kind, Value};

use super::known::Known;
use super::problem::ConstraintProblem;
use crate::board::Objects;

/// Only so many points are compared with each other.
const MAX_POINTS: usize = 200;
/// What was within so many times the limit already may stay close.
const HEADROOM: f64 = 8.0;
/// Lines that were sketched within this angle of each other may be meant to be one, unless the
/// figure is one of incidences alone.
const SKETCHED_APART: f64 = 0.2;

/// A line of the figure, or the one through two of its points.
#[derive(Clone, Copy)]
enum Carrier {
    Own(usize),
    Through([usize; 2]),
}

/// What was distinct and real when it was made.
pub(super) struct NonDegeneracy {
    points: Vec<(usize, DVec2)>,
    /// Pairs of steps whose distance is the figure's own affair.
    excused: Vec<[usize; 2]>,
    /// With the angle between them.
    lines: Vec<([Carrier; 2], f64)>,
    /// Each point with the absolute of each hyperbolic plane, and how far it is from that.
    depths: Vec<(usize, Conic, f64)>,
    real: Vec<usize>,
    /// Circles with a radius of their own.
    circles: Vec<usize>,
    extent: f64,
}

fn extent(places: impl Iterator<Item = DVec2>) -> f64 {
    let (min, max) = places
        .fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(min, max), place| (min.min(place), max.max(place)));
    (max - min).max(DVec2::ZERO).length()
}

impl Carrier {
    fn line(self, rig: &ConstraintProblem) -> Option<Line> {
        match (self, rig.program.values()) {
            (Self::Own(step), values) if let Value::Straight(straight) = &values[step] => {
                Some(straight.line())
            }
            (Self::Through([a, b]), values)
                if let (Value::Point(p), Value::Point(q)) = (&values[a], &values[b]) =>
            {
                p.join(*q).ok()
            }
            _ => None,
        }
    }
}

fn gap(rig: &ConstraintProblem, pair: [Carrier; 2]) -> Option<f64> {
    let [l, m] = pair.map(|carrier| rig.frame.real_line(carrier.line(rig)?));
    Some(l?.cross(m?).length())
}

/// As a share of the absolute's size.
fn depth(absolute: &Conic, place: DVec2) -> Option<f64> {
    Some(absolute.frame_with(absolute).beside_conic(Point::at(place).ok()?, absolute)?.abs())
}

impl NonDegeneracy {
    pub fn new(objects: Objects<'_>, rig: &ConstraintProblem) -> Self {
        let (values, steps) = (rig.program.values(), 0..rig.parts.len());
        let is_own = |step: &usize| rig.parts[*step].is_named;
        let points = Vec::from_iter(
            steps
                .clone()
                .rev()
                .filter(is_own)
                .filter_map(|step| Some((step, values[step].position()?)))
                .take(MAX_POINTS),
        );
        let mut excused = Vec::new();
        for (name, operands) in rig.ties.iter().filter_map(|tie| rig.condition(tie)) {
            let is_fixed = operands.iter().any(|&step| rig.call(step).1.is_empty());
            let spans = operands.iter().filter_map(|&step| rig.span(step)).filter(|_| is_fixed);
            excused.extend(
                spans
                    .chain(<[u32; 2]>::try_from(operands))
                    .filter(|_| name == "==")
                    .map(|pair| pair.map(|step| step as usize)),
            );
            // Two segments or curves that are to be one may share the points that they are drawn through.
            if let ("==", &[first, second]) = (name, operands)
                && !matches!(rig.kind(first), Kind::Number | Kind::Point)
            {
                let [own, others] = [first, second].map(|step| rig.call(step).1);
                excused
                    .extend(own.iter().flat_map(|&a| others.iter().map(move |&b| [a as usize, b as usize])));
            }
        }
        let lines = if rig.parts.len() <= 10 * MAX_POINTS { line_pairs(objects, rig) } else { Vec::new() };
        let mut conditions = rig.ties.iter().filter_map(|tie| rig.condition(tie));
        let least = if conditions.all(|(name, _)| matches!(name, "IsOn" | "AreCollinear" | "AreConcurrent")) {
            1e-9
        } else {
            SKETCHED_APART
        };
        let lines = lines
            .into_iter()
            .filter_map(|pair| Some((pair, gap(rig, pair).filter(|&gap| gap > least)?)))
            .collect();
        let absolutes = values.iter().filter_map(|value| match value {
            Value::Geometry(geometry) if geometry.curvature() < 0.0 => geometry.absolute().ok(),
            _ => None,
        });
        let depths = absolutes
            .flat_map(|absolute| {
                points
                    .iter()
                    .filter_map(move |&(step, place)| Some((step, absolute, depth(&absolute, place)?)))
            })
            .collect();
        Self {
            extent: extent(points.iter().map(|(_, place)| *place)),
            real: steps.clone().filter(is_own).filter(|&step| values[step].is_real()).collect(),
            circles: rig
                .knobs
                .iter()
                .map(|knob| knob.step)
                .filter(|&step| rig.parts[step].kind == Kind::Conic)
                .collect(),
            points,
            excused,
            lines,
            depths,
        }
    }

    /// Whether nothing has come within `limit` of the figure's extent of anything else.
    pub fn is_kept(&self, rig: &ConstraintProblem, limit: f64) -> bool {
        let values = rig.program.values();
        let places = Vec::from_iter(
            self.points.iter().filter_map(|&(step, before)| Some((step, before, values[step].position()?))),
        );
        let now = extent(places.iter().map(|(.., place)| *place));
        let has_met = |(a, p0, p): (usize, DVec2, DVec2), (b, q0, q): (usize, DVec2, DVec2)| {
            let least = (limit * now).max(1e-3 * limit * self.extent);
            p.distance(q) <= least
                && p0.distance(q0) * now.max(1e-3 * self.extent) > HEADROOM * p.distance(q) * self.extent
                && p0.distance(q0) > 1e-9 * self.extent
                && !self.excused.iter().any(|pair| pair.contains(&a) && pair.contains(&b))
        };
        self.real.iter().all(|&step| values[step].is_real())
            && places.len() == self.points.len()
            && (0..places.len()).all(|k| places[..k].iter().all(|&other| !has_met(places[k], other)))
            && self.lines.iter().all(|&(pair, before)| {
                gap(rig, pair).is_none_or(|gap| gap > limit || before <= HEADROOM * gap)
            })
            && self.depths.iter().all(|(step, absolute, before)| {
                values[*step]
                    .position()
                    .and_then(|place| depth(absolute, place))
                    .is_none_or(|now| now > (limit * limit).min(before / HEADROOM))
            })
            && self.circles.iter().all(|&step| {
                rig.knobs.iter().all(|knob| knob.step != step || knob.at.x > limit * knob.scale.x)
            })
    }
}

/// The lines that something is made from together, and those that carry three points or more.
fn line_pairs(objects: Objects<'_>, rig: &ConstraintProblem) -> Vec<[Carrier; 2]> {
    let is_line =
        |step: &u32| matches!(rig.kind(*step), Kind::Line | Kind::Ray | Kind::Segment | Kind::Vector);
    let calls = (0..rig.parts.len() as u32)
        .map(|step| rig.call(step))
        .filter(|(name, _)| matches!(*name, "Intersect" | "AreParallel" | "AreConcurrent"));
    let mut pairs = Vec::new();
    for lines in calls.map(|(_, operands)| Vec::from_iter(operands.iter().copied().filter(is_line))) {
        pairs.extend(
            (0..lines.len())
                .flat_map(|k| (0..k).map(move |j| (j, k)))
                .map(|(j, k)| [lines[j], lines[k]].map(|step| Carrier::Own(step as usize))),
        );
    }
    let known = Known::new(objects, rig.parts.iter().map(|part| part.id));
    let ranges = Vec::from_iter(
        known
            .ranges()
            .filter(|points| points.len() > 2)
            .map(|points| Carrier::Through([0, 1].map(|k| rig.steps[&points[k]]))),
    );
    pairs.extend(
        (0..ranges.len()).flat_map(|k| (0..k).map(move |j| (j, k))).map(|(j, k)| [ranges[j], ranges[k]]),
    );
    pairs
}
