//! Rejecting degenerate solutions, in which distinct points or lines have run together.

use glam::DVec2;
use poncelet_math::{Conic, Line, Point};
use poncelet_ops::{Kind, Meaning, Predicate, Value};

use super::constraint::ConstraintKind;
use super::known::{KnownFacts, index_pairs, is_linear};
use super::problem::ConstraintProblem;
use crate::board::Objects;

/// At most this many points are compared with each other.
const MAX_POINTS: usize = 200;
/// A gap counts as collapsed only if it has shrunk by more than this factor. What began close may stay close.
const MIN_SHRINKAGE: f64 = 8.0;
/// Lines that were sketched within this angle of each other may be meant to coincide, unless the figure has
/// only incidence conditions.
const MIN_SKETCHED_ANGLE: f64 = 0.2;

/// A line that is watched, given by steps of the problem.
#[derive(Clone, Copy)]
enum WatchedLine {
    Object(usize),
    ThroughPoints([usize; 2]),
}

/// A point with the position that it started at.
#[derive(Clone, Copy)]
struct WatchedPoint {
    step: usize,
    initial: DVec2,
}

/// A point that must not reach the boundary of a hyperbolic plane.
struct InteriorPoint {
    step: usize,
    absolute: Conic,
    initial_depth: f64,
}

/// A record of what was distinct and real in a figure before it was moved.
pub(super) struct NonDegeneracy {
    points: Vec<WatchedPoint>,
    /// Pairs of steps that may coincide, since a requirement sets their distance.
    exempt_pairs: Vec<[usize; 2]>,
    /// Each with the initial [`separation`] of its lines.
    line_pairs: Vec<([WatchedLine; 2], f64)>,
    interior_points: Vec<InteriorPoint>,
    /// The named steps that had real values.
    real_steps: Vec<usize>,
    /// The variables that are the radii of circles.
    radii: Vec<usize>,
    initial_extent: f64,
}

/// Returns the diagonal of the bounding box.
fn extent(positions: impl Iterator<Item = DVec2>) -> f64 {
    let (min, max) = positions.fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(min, max), position| {
        (min.min(position), max.max(position))
    });
    (max - min).max(DVec2::ZERO).length()
}

impl WatchedLine {
    fn line(self, problem: &ConstraintProblem) -> Option<Line> {
        let values = problem.program.values();
        match self {
            Self::Object(step) if let Value::Straight(line) = &values[step] => Some(line.line()),
            Self::ThroughPoints([a, b])
                if let (Value::Point(p), Value::Point(q)) = (&values[a], &values[b]) =>
            {
                p.join(*q).ok()
            }
            _ => None,
        }
    }
}

/// Returns the sine of the angle between the homogeneous coordinates of two lines. It is 0 if they coincide.
fn separation(problem: &ConstraintProblem, pair: [WatchedLine; 2]) -> Option<f64> {
    let [l, m] = pair.map(|line| problem.frame.real_line(line.line(problem)?));
    Some(l?.cross(m?).length())
}

/// Returns the distance of a position from the absolute conic, as a fraction of that conic's size.
fn depth(absolute: &Conic, position: DVec2) -> Option<f64> {
    Some(
        absolute
            .common_frame(absolute)
            .point_conic_residual(Point::from_position(position).ok()?, absolute)?
            .abs(),
    )
}

impl NonDegeneracy {
    pub fn new(objects: Objects<'_>, problem: &ConstraintProblem) -> Self {
        let values = problem.program.values();
        let named_steps = || (0..problem.steps.len()).filter(|&step| problem.steps[step].is_named);
        let points = Vec::from_iter(
            named_steps()
                .rev()
                .filter_map(|step| Some(WatchedPoint { step, initial: values[step].position()? }))
                .take(MAX_POINTS),
        );
        let has_only_incidences = problem
            .constraints
            .iter()
            .filter(|constraint| matches!(constraint.kind, ConstraintKind::Condition(..)))
            .all(|constraint| constraint.predicate().is_some_and(Predicate::is_incidence));
        let min_separation = if has_only_incidences { 1e-9 } else { MIN_SKETCHED_ANGLE };
        let is_small = problem.steps.len() <= 10 * MAX_POINTS;
        let line_pairs = if is_small { line_pairs(objects, problem) } else { Vec::new() }
            .into_iter()
            .filter_map(|pair| Some((pair, separation(problem, pair).filter(|&gap| gap > min_separation)?)))
            .collect();
        let absolutes = values.iter().filter_map(|value| match value {
            Value::Geometry(geometry) if geometry.curvature() < 0.0 => geometry.absolute().ok(),
            _ => None,
        });
        let interior_points = absolutes
            .flat_map(|absolute| {
                points.iter().filter_map(move |point| {
                    let initial_depth = depth(&absolute, point.initial)?;
                    Some(InteriorPoint { step: point.step, absolute, initial_depth })
                })
            })
            .collect();
        Self {
            initial_extent: extent(points.iter().map(|point| point.initial)),
            real_steps: named_steps().filter(|&step| values[step].is_real()).collect(),
            radii: (0..problem.variables.len())
                .filter(|&k| problem.steps[problem.variables[k].step].kind == Kind::Conic)
                .collect(),
            exempt_pairs: exempt_pairs(problem),
            points,
            line_pairs,
            interior_points,
        }
    }

    /// Returns whether what was real still is, and nothing has come within `limit` of anything else.
    /// The limit is a fraction of the figure's extent.
    pub fn holds(&self, problem: &ConstraintProblem, limit: f64) -> bool {
        let values = problem.program.values();
        let stays_apart = |&(pair, initial): &([WatchedLine; 2], f64)| {
            separation(problem, pair).is_none_or(|gap| gap > limit || initial <= MIN_SHRINKAGE * gap)
        };
        let stays_inside = |point: &InteriorPoint| {
            values[point.step]
                .position()
                .and_then(|position| depth(&point.absolute, position))
                .is_none_or(|depth| depth > (limit * limit).min(point.initial_depth / MIN_SHRINKAGE))
        };
        let stays_positive = |&radius: &usize| {
            problem.variables[radius].coordinates.x > limit * problem.variables[radius].scale.x
        };
        self.real_steps.iter().all(|&step| values[step].is_real())
            && self.are_points_apart(values, limit)
            && self.line_pairs.iter().all(stays_apart)
            && self.interior_points.iter().all(stays_inside)
            && self.radii.iter().all(stays_positive)
    }

    fn are_points_apart(&self, values: &[Value], limit: f64) -> bool {
        let positions: Option<Vec<_>> =
            self.points.iter().map(|point| values[point.step].position()).collect();
        let Some(positions) = positions else { return false };
        let extent = extent(positions.iter().copied());
        // The second term catches a figure that shrinks to a point as a whole.
        let min_distance = (limit * extent).max(1e-3 * limit * self.initial_extent);
        let have_merged = |j: usize, k: usize| {
            let distance = positions[k].distance(positions[j]);
            distance <= min_distance && {
                let [a, b] = [self.points[k], self.points[j]];
                let initial_distance = a.initial.distance(b.initial);
                initial_distance * extent.max(1e-3 * self.initial_extent)
                    > MIN_SHRINKAGE * distance * self.initial_extent
                    && initial_distance > 1e-9 * self.initial_extent
                    && !self.exempt_pairs.iter().any(|pair| pair.contains(&a.step) && pair.contains(&b.step))
            }
        };
        !index_pairs(positions.len()).any(|(j, k)| have_merged(j, k))
    }
}

/// Returns the pairs of steps that an equation may bring together on purpose.
fn exempt_pairs(problem: &ConstraintProblem) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    for constraint in &problem.constraints {
        let (Some(Predicate::Equal), &[first, second]) = (constraint.predicate(), constraint.operands())
        else {
            continue;
        };
        let sides = [first, second];
        // A distance that is set to a free number may be as small as the user likes.
        if sides.iter().any(|&side| problem.operands(side).is_empty()) {
            pairs.extend(sides.iter().filter_map(|&side| problem.measured_between(side)));
        }
        pairs.push(sides);
        // Two segments or curves that are to coincide may share the points that they are drawn through.
        if !matches!(problem.kind(first), Kind::Number | Kind::Point) {
            for &a in problem.operands(first) {
                pairs.extend(problem.operands(second).iter().map(|&b| [a, b]));
            }
        }
    }
    pairs.into_iter().map(|pair| pair.map(|step| step as usize)).collect()
}

/// Returns the pairs of lines that should stay distinct: those that are intersected or compared with each
/// other, and those that each carry three or more points.
fn line_pairs(objects: Objects<'_>, problem: &ConstraintProblem) -> Vec<[WatchedLine; 2]> {
    let mut pairs = Vec::new();
    let mut add_pairs = |lines: Vec<WatchedLine>| {
        pairs.extend(index_pairs(lines.len()).map(|(j, k)| [lines[j], lines[k]]));
    };
    for step in 0..problem.steps.len() {
        let operation = problem.program.operation(step);
        if operation.meaning == Some(Meaning::Meet)
            || matches!(operation.predicate, Some(Predicate::Parallel | Predicate::Concurrent))
        {
            let lines = problem.operands(step as u32).iter().filter(|&&line| is_linear(problem.kind(line)));
            add_pairs(lines.map(|&line| WatchedLine::Object(line as usize)).collect());
        }
    }
    let known = KnownFacts::new(objects, problem.steps.iter().map(|step| step.id));
    add_pairs(
        known
            .collinear_sets()
            .filter(|points| points.len() > 2)
            .map(|points| WatchedLine::ThroughPoints([0, 1].map(|k| problem.step_of[&points[k]])))
            .collect(),
    );
    pairs
}
