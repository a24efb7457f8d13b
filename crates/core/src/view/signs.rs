//! The marks that show requirements on the figure, such as ticks on equal lengths, in world coordinates.
//!
//! A condition's table entry says which mark it gets. `draw::signs` draws them.

use glam::DVec2;
use poncelet_math::{Conic, Geometry, Line, Point, tolerance};
use poncelet_ops::{Annotation, ConditionMark, Operation, Value};

use crate::board::{Id, Object, Objects};
use crate::solve::condition_of;

/// Only this many requirements are marked, since more marks would hide the figure.
const MAX_REQUIREMENTS: usize = 300;

/// A position with a direction there.
#[derive(Clone, Copy, Debug)]
pub(super) struct OrientedPoint {
    pub position: DVec2,
    pub direction: DVec2,
}

impl OrientedPoint {
    pub fn new(position: DVec2, direction: DVec2) -> Self {
        Self { position, direction }
    }
}

/// One part of the mark of a condition. Ticks, arrows or arcs with the same count mark equal things.
#[derive(Clone, Debug)]
pub(super) enum RequirementMark {
    /// A faint segment that the condition refers to, though it is not drawn.
    GuideSegment([DVec2; 2]),
    /// A faint conic that the condition refers to, though it is not drawn.
    GuideConic(Conic),
    /// This many ticks across a length.
    Ticks(OrientedPoint, usize),
    /// This many arrowheads along a line.
    Arrows(OrientedPoint, usize),
    /// A bead on each side of a point that must stay on a line or a curve.
    Beads(OrientedPoint),
    RightAngle {
        vertex: DVec2,
        arms: [DVec2; 2],
    },
    AngleArcs {
        vertex: DVec2,
        arms: [DVec2; 2],
        count: usize,
    },
    /// A ring round a point of contact or a common point.
    Ring(DVec2),
    /// A text to the left of the anchor's direction, `clearance` pixels away.
    Label {
        anchor: OrientedPoint,
        clearance: f64,
        text: String,
    },
}

/// A condition that a sketch suggests between two objects, which need not be on the board yet.
#[derive(Clone, Debug, PartialEq)]
pub struct ProposedCondition {
    pub operation: &'static Operation,
    pub operands: [Value; 2],
}

/// An operand of a condition that is to be marked.
struct MarkedOperand<'a> {
    value: &'a Value,
    /// Where it is measured, if it is a measurement.
    annotation: Option<Annotation>,
    is_drawn: bool,
}

/// Numbers the distinct values of one quantity, so that equal values get the same number of strokes.
#[derive(Default)]
struct DistinctValues(Vec<f64>);

impl DistinctValues {
    /// Returns 1 for the first value that was seen, 2 for the next different one, and so on.
    fn stroke_count(&mut self, value: f64) -> usize {
        let tolerance = 100.0 * tolerance::RELATION * value.abs().max(1.0);
        if let Some(index) = self.0.iter().position(|other| (other - value).abs() <= tolerance) {
            return index + 1;
        }
        self.0.push(value);
        self.0.len()
    }
}

/// The values that have been marked so far.
#[derive(Default)]
struct MarkedValues {
    directions: DistinctValues,
    lengths: DistinctValues,
    angles: DistinctValues,
}

/// Returns the marks of each visible requirement, with its id, and then those of the proposals.
pub(super) fn requirement_marks(
    objects: Objects<'_>,
    proposals: &[ProposedCondition],
    is_visible: impl Fn(&Object<'_>) -> bool,
) -> Vec<(Option<Id>, RequirementMark)> {
    let mut marked = MarkedValues::default();
    let mut all_marks = Vec::new();
    let requirements =
        objects.constraints().filter(|object| object.dependency().is_requirement() && is_visible(object));
    for requirement in requirements.take(MAX_REQUIREMENTS) {
        let Some(condition) = condition_of(objects, requirement) else { continue };
        let definition = condition.dependency();
        let operands = objects.parents(condition).take(definition.operands().len());
        let operands = Vec::from_iter(operands.map(|object| MarkedOperand {
            value: object.value(),
            annotation: super::annotation::annotation(objects, object.dependency()),
            is_drawn: is_visible(&object),
        }));
        let geometry = objects.geometry_value(definition.geometry());
        // A requirement with no mark of its own gets a "=" beside the last visible object that it depends on.
        let fallback = || {
            let position = objects
                .upstream([requirement.id])
                .iter()
                .rev()
                .filter(|object| is_visible(object))
                .find_map(|object| object.value().central_position())?;
            Some(vec![label_beside(position, "=".into())])
        };
        let marks = condition_marks(definition.operation, &operands, &geometry, &mut marked)
            .filter(|marks| !marks.is_empty())
            .or_else(fallback);
        all_marks.extend(marks.into_iter().flatten().map(|mark| (Some(requirement.id), mark)));
    }
    for ProposedCondition { operation, operands } in proposals {
        let operands =
            operands.each_ref().map(|value| MarkedOperand { value, annotation: None, is_drawn: true });
        let marks = condition_marks(operation, &operands, &Geometry::EUCLIDEAN, &mut marked);
        all_marks.extend(marks.into_iter().flatten().map(|mark| (None, mark)));
    }
    all_marks
}

fn label_beside(position: DVec2, text: String) -> RequirementMark {
    RequirementMark::Label { anchor: OrientedPoint::new(position, DVec2::NEG_X), clearance: 16.0, text }
}

fn as_line(value: &Value) -> Option<Line> {
    if let Value::Straight(line) = value { Some(line.line()) } else { None }
}

fn as_conic(value: &Value) -> Option<&Conic> {
    match value {
        Value::Conic(conic) => Some(conic),
        Value::Arc(arc) => Some(arc.conic()),
        _ => None,
    }
}

/// Returns the two points that a line was drawn through.
fn defining_points(value: &Value) -> Option<[DVec2; 2]> {
    let Value::Straight(line) = value else { return None };
    let [from, to] = line.ends()?;
    Some([from.position()?, to.position()?])
}

/// Returns the shortest segment that covers some collinear positions.
fn covering_segment(positions: &[DVec2]) -> Option<[DVec2; 2]> {
    let farthest =
        |from: DVec2| positions.iter().copied().max_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
    let end = farthest(*positions.first()?)?;
    Some([end, farthest(end)?])
}

/// Returns the direction of a line or a conic at a position on it. For other paths it is horizontal.
fn direction_at(path: &Value, position: DVec2) -> DVec2 {
    let tangent = as_conic(path).and_then(|conic| conic.polar(Point::from_position(position).ok()?).ok());
    as_line(path).or(tangent).and_then(Line::foot_and_direction).map_or(DVec2::X, |(_, direction)| direction)
}

fn beads_on(path: &Value, position: DVec2) -> RequirementMark {
    RequirementMark::Beads(OrientedPoint::new(position, direction_at(path, position)))
}

impl MarkedOperand<'_> {
    /// Returns a faint guide for an operand that is not drawn. A line is extended to cover `reaching`.
    fn guide(&self, reaching: Option<DVec2>) -> Option<RequirementMark> {
        match (self.value, self.annotation) {
            _ if self.is_drawn => None,
            (_, Some(Annotation::Length(from, to))) => Some(RequirementMark::GuideSegment([from, to])),
            (Value::Conic(conic), _) => Some(RequirementMark::GuideConic(*conic)),
            (value, _) => {
                let positions = Vec::from_iter(defining_points(value)?.into_iter().chain(reaching));
                covering_segment(&positions).map(RequirementMark::GuideSegment)
            }
        }
    }

    /// Returns the direction from a vertex along the longer part of the line.
    fn arm(&self, vertex: DVec2) -> DVec2 {
        let direction = direction_at(self.value, vertex);
        defining_points(self.value)
            .map_or(direction, |[from, to]| direction * direction.dot(from.lerp(to, 0.501) - vertex).signum())
    }
}

/// Returns the marks of one condition, or `None` if it has none or its operands are not real and finite.
fn condition_marks(
    operation: &Operation,
    operands: &[MarkedOperand<'_>],
    geometry: &Geometry,
    marked: &mut MarkedValues,
) -> Option<Vec<RequirementMark>> {
    let with_guides = |marks: Vec<RequirementMark>, reaching| {
        Some(operands.iter().filter_map(|operand| operand.guide(reaching)).chain(marks).collect())
    };
    let intersection = || as_line(operands[0].value)?.meet(as_line(operands[1].value)?).ok()?.position();
    match (operation.mark?, operands) {
        (ConditionMark::CommonLine, _) => {
            let positions: Vec<_> =
                operands.iter().map(|point| point.value.position()).collect::<Option<_>>()?;
            let [from, to] = covering_segment(&positions)?;
            let inner = positions.into_iter().filter(|position| ![from, to].contains(position));
            let beads = inner.map(|position| RequirementMark::Beads(OrientedPoint::new(position, to - from)));
            Some(beads.chain([RequirementMark::GuideSegment([from, to])]).collect())
        }
        (ConditionMark::CommonCircle, [.., last]) => {
            let point =
                |k: usize| if let Value::Point(point) = operands[k].value { Some(*point) } else { None };
            let circle = geometry.circumcircle([point(0)?, point(1)?, point(2)?], 0).ok()?;
            Some(vec![RequirementMark::GuideConic(circle), beads_on(&circle.into(), last.value.position()?)])
        }
        (ConditionMark::CommonPoint, _) => {
            let vertex = intersection()?;
            with_guides(vec![RequirementMark::Ring(vertex)], Some(vertex))
        }
        (ConditionMark::RightAngle, [first, second]) => {
            let vertex = intersection()?;
            with_guides(
                vec![RequirementMark::RightAngle { vertex, arms: [first.arm(vertex), second.arm(vertex)] }],
                Some(vertex),
            )
        }
        (ConditionMark::ParallelArrows, [first, second]) => {
            with_guides(parallel_arrows(first.value, second.value, &mut marked.directions)?, None)
        }
        (ConditionMark::PointOnPath, [point, path]) => {
            let position = point.value.position()?;
            with_guides(vec![beads_on(path.value, position)], Some(position))
        }
        (ConditionMark::PointOfContact, [first, second]) => {
            let position = point_of_contact(first.value, second.value)
                .or_else(|| point_of_contact(second.value, first.value))?;
            with_guides(vec![RequirementMark::Ring(position)], Some(position))
        }
        (ConditionMark::Equality, [first, second]) => {
            let sides = [(first, second), (second, first)].into_iter();
            let marks = sides.filter_map(|(side, other)| equality_marks(side, other, marked));
            with_guides(marks.flatten().collect(), None)
        }
        _ => None,
    }
}

fn parallel_arrows(
    first: &Value,
    second: &Value,
    directions: &mut DistinctValues,
) -> Option<Vec<RequirementMark>> {
    let common = as_line(first)?.foot_and_direction()?.1;
    // The arrows must flip at some slope, so they do at one that nobody draws on purpose.
    let common = common * common.dot(DVec2::new(1.0, 0.123)).signum();
    let count = directions.stroke_count(common.to_angle());
    // They keep off the middle, which is for ticks.
    let off_centre = |line: &Value| defining_points(line).map(|[from, to]| from.lerp(to, 0.36));
    let arrows = [(first, second), (second, first)].map(|(line, other)| {
        let position = off_centre(line)
            .or_else(|| line.nearest_position(off_centre(other).or(first.central_position())?))?;
        let direction = direction_at(line, position);
        Some(RequirementMark::Arrows(
            OrientedPoint::new(position, direction * direction.dot(common).signum()),
            count,
        ))
    });
    Some(arrows.into_iter().flatten().collect())
}

/// Returns where a line or a conic touches the conic `second`, or nearly does.
fn point_of_contact(first: &Value, second: &Value) -> Option<DVec2> {
    if let Some(line) = as_line(first) {
        return first.nearest_position(as_conic(second)?.pole(line).ok()?.position()?);
    }
    // Two conics touch where two of their common points, which may be complex, are closest.
    let common_points = as_conic(first)?.common_points(as_conic(second)?).ok()?;
    let points = Vec::from_iter(common_points.into_iter().filter_map(|point| point.affine()));
    let pairs = (0..points.len()).flat_map(|k| (0..k).map(move |j| (j, k)));
    let gap = |&(j, k): &(usize, usize)| {
        let difference = points[j] - points[k];
        difference.re().length() + difference.im().length()
    };
    let (j, k) = pairs.min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    Some((points[j].re() + points[k].re()).truncate() / 2.0)
}

/// Returns the marks for one side of an equation. If the other side is a plain number, the value is written.
fn equality_marks(
    side: &MarkedOperand<'_>,
    other: &MarkedOperand<'_>,
    marked: &mut MarkedValues,
) -> Option<Vec<RequirementMark>> {
    let Value::Number(number) = side.value else {
        return side.value.position().map(|position| vec![RequirementMark::Ring(position)]);
    };
    let is_fixed = other.annotation.is_none();
    let size = number.value.re;
    let value_label = |position, direction, clearance| RequirementMark::Label {
        anchor: OrientedPoint::new(position, direction),
        clearance,
        text: number.display_text(),
    };
    Some(match side.annotation? {
        Annotation::Length(from, to) if is_fixed => {
            vec![value_label(from.lerp(to, if side.is_drawn { 0.25 } else { 0.5 }), to - from, 8.0)]
        }
        Annotation::Length(from, to) => {
            vec![RequirementMark::Ticks(
                OrientedPoint::new(from.midpoint(to), to - from),
                marked.lengths.stroke_count(size),
            )]
        }
        Annotation::Angle(vertex, arms) if (size - std::f64::consts::FRAC_PI_2).abs() < 1e-7 => {
            vec![RequirementMark::RightAngle { vertex, arms }]
        }
        Annotation::Angle(vertex, arms) if is_fixed && !side.is_drawn => {
            let bisector = arms[0].normalize() + arms[1].normalize();
            vec![
                RequirementMark::AngleArcs { vertex, arms, count: 1 },
                value_label(vertex, -bisector.perp(), 50.0),
            ]
        }
        Annotation::Angle(vertex, arms) => {
            vec![RequirementMark::AngleArcs { vertex, arms, count: marked.angles.stroke_count(size) }]
        }
        Annotation::Beside(position) => {
            vec![label_beside(
                position,
                if is_fixed { format!("= {}", number.display_text()) } else { "=".into() },
            )]
        }
    })
}
