//! Offers while dragging or drawing (Gao 3.3). A pointer that rests where a relation nearly holds is shown
//! that relation, and lifting it there makes the relation hold from then on.

use glam::DVec2;
use poncelet_core::board::{Board, Freedom, Id, Object, Objects};
use poncelet_core::command::Construction;
use poncelet_core::command::actions::reasoning;
use poncelet_core::i18n::tr;
use poncelet_core::view::{ProposedCondition, display_name};
use poncelet_math::{Frame, Geometry, Line};
use poncelet_ops::{Kind, OpId, Operands, Value, table};

use super::notice::Notice;
use super::pick::Probe;

/// A pointer is offered a relation once it has stayed within this many pixels for this many seconds.
const DWELL_PIXELS: f64 = 4.0;
const DWELL_SECONDS: f64 = 0.35;
/// The distance, in pixels, within which objects nearly meet.
const DISTANCE_TOLERANCE: f64 = 8.0;
/// The sine of the angle within which lines are nearly parallel or perpendicular.
const ANGLE_TOLERANCE: f64 = 0.04;
/// A point that is pulled this many pixels from its path can be detached.
const DETACH_DISTANCE: f64 = 110.0;
/// Only this many of the newest objects are searched for a relation.
const MAX_OTHERS: usize = 300;
/// A figure with more objects is not searched at all.
const MAX_OBJECTS: usize = 10 * MAX_OTHERS;

/// A relation that nearly holds between another object and what is being dragged or drawn.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct NearbyRelation {
    /// The condition, or `None` for detaching a point from the other object.
    pub proposal: Option<ProposedCondition>,
    /// The operands of the condition. `None` stands for what is being drawn.
    operands: [Option<Id>; 2],
    pub other: Id,
    /// A new definition that makes the relation hold without a requirement.
    redefinition: Option<Redefinition>,
}

#[derive(Clone, Debug, PartialEq)]
struct Redefinition {
    name: String,
    construction: Construction,
}

/// Follows the relation that one contact is near, and decides when to offer it.
#[derive(Default)]
pub(super) struct RelationTracker {
    relation: Option<NearbyRelation>,
    rest: Option<Rest>,
    is_offered: bool,
}

/// Where and when a contact came to rest.
#[derive(Clone, Copy)]
struct Rest {
    pixel: DVec2,
    since: f64,
}

impl RelationTracker {
    /// Takes note of the relation that the contact is near now, if any.
    pub fn update(&mut self, relation: Option<NearbyRelation>, pixel: DVec2, now: f64) {
        let identity = |relation: &NearbyRelation| {
            (relation.proposal.as_ref().map(|proposal| proposal.operation), relation.operands)
        };
        let is_same =
            relation.is_some() && relation.as_ref().map(identity) == self.relation.as_ref().map(identity);
        self.rest.take_if(|rest| !is_same || rest.pixel.distance(pixel) > DWELL_PIXELS);
        let rest = *self.rest.get_or_insert(Rest { pixel, since: now });
        self.is_offered = is_same && (self.is_offered || now - rest.since >= DWELL_SECONDS);
        self.relation = relation;
    }

    /// Returns whether a relation will be offered if the contact keeps still.
    pub fn is_waiting(&self) -> bool {
        self.relation.is_some() && !self.is_offered
    }

    /// Returns the relation that is on offer.
    pub fn offer(&self) -> Option<&NearbyRelation> {
        self.relation.as_ref().filter(|_| self.is_offered)
    }

    /// Returns the relation that is on offer, unless `pixel` is far from where the contact last rested.
    pub fn offer_at(&self, pixel: DVec2) -> Option<&NearbyRelation> {
        self.offer().filter(|_| {
            self.rest.is_some_and(|rest| rest.pixel.distance(pixel) <= DWELL_PIXELS + DISTANCE_TOLERANCE)
        })
    }
}

impl NearbyRelation {
    /// Says what lifting the pointer would do.
    pub fn hint(&self, objects: Objects<'_>) -> String {
        let other = display_name(&objects.display_name(self.other));
        let Some(proposal) = &self.proposal else { return tr!("Let go to tear it off {other}", other) };
        if self.redefinition.is_some() {
            return tr!("Let go to attach it to {other}", other);
        }
        match proposal.operation.id {
            OpId::IsOn if self.operands[0] == Some(self.other) => {
                tr!("Let go to keep it through {other}", other)
            }
            OpId::IsOn => tr!("Let go to keep it on {other}", other),
            OpId::AreParallel => tr!("Let go to keep it parallel to {other}", other),
            OpId::ArePerpendicular => tr!("Let go to keep it perpendicular to {other}", other),
            _ => tr!("Let go to keep it touching {other}", other),
        }
    }

    /// Makes the relation hold. `drawn` is the object that was being drawn. Only `mover` moves, if that is enough.
    pub fn accept(&self, notice: &mut Notice, board: &mut Board<'_>, drawn: Option<Id>, mover: Option<Id>) {
        if let Some(Redefinition { name, construction }) = &self.redefinition {
            return notice.report(construction.define_as(board, name).map_err(|error| error.message()));
        }
        let operands = self.operands.iter().map(|id| id.or(drawn)).collect::<Option<Vec<_>>>();
        let Some((operands, proposal)) = operands.zip(self.proposal.as_ref()) else { return };
        let condition = board.objects().dependency(proposal.operation, &operands);
        let outcome = reasoning::require(board, &condition, mover);
        notice.report_requirement(board, outcome);
    }
}

/// Returns the nearest relation of a dragged object, or of a line or curve through it.
/// `moved` holds the objects that the drag moves directly.
pub(super) fn for_dragged(
    objects: Objects<'_>,
    dragged: Id,
    moved: &[Id],
    probe: Probe<'_>,
) -> Option<NearbyRelation> {
    let object = objects.get(dragged)?;
    if let Some(detachment) = detachment(objects, object, probe) {
        return Some(detachment);
    }
    let is_fixed_point = object.kind() == Kind::Point && object.dependency().freedom() == Freedom::Determined;
    if is_fixed_point || objects.count() > MAX_OBJECTS {
        return None;
    }
    let curves =
        object.dependants().filter_map(|id| objects.get(id)).filter(|curve| curve.kind() != Kind::Point);
    let subjects = [object].into_iter().chain(curves).filter(is_shown).take(12);
    let subjects = Vec::from_iter(
        subjects.map(|subject| RelationOperand { id: Some(subject.id), value: subject.value() }),
    );
    let moving = Vec::from_iter(objects.downstream(moved.iter().copied()).iter().map(|object| object.id));
    let mut relation = nearest_relation(objects, &subjects, &moving, probe)?;
    relation.redefinition = attachment(objects, object, &relation);
    // Two points are only ever made one by a definition.
    let joins_points = objects.kinds(&[dragged, relation.other]) == [Kind::Point; 2];
    (relation.redefinition.is_some() || !joins_points).then_some(relation)
}

/// Returns the nearest relation of the line or circle that a tool would make.
pub(super) fn for_drawn(objects: Objects<'_>, drawn: &Value, probe: Probe<'_>) -> Option<NearbyRelation> {
    (objects.count() <= MAX_OBJECTS)
        .then(|| nearest_relation(objects, &[RelationOperand { id: None, value: drawn }], &[], probe))?
}

/// Returns a definition of the dragged object that makes a relation hold, if there is one.
/// The other object does not depend on the dragged one, so there can be no cycle.
fn attachment(objects: Objects<'_>, dragged: Object<'_>, relation: &NearbyRelation) -> Option<Redefinition> {
    let other = objects.get(relation.other)?;
    let condition =
        relation.proposal.as_ref().filter(|_| relation.operands.contains(&Some(dragged.id)))?.operation.id;
    let construction = match (dragged.dependency().freedom(), dragged.value(), other.value(), condition) {
        (Freedom::Free, Value::Point(_), _, OpId::IsOn) => Construction::call(OpId::Point, [other.id]),
        (Freedom::Free, Value::Point(_), _, _) => other.id.into(),
        (Freedom::Sliding, Value::Point(_), _, OpId::IsOn) => {
            let path = objects.parents(dragged).next().filter(|path| path.name().is_some())?;
            table::overload(OpId::Intersect, &[path.kind(), other.kind()])?;
            Construction::call(OpId::Intersect, [path.id, other.id])
        }
        (Freedom::Free, Value::Straight(linear), Value::Point(pivot), _) => {
            let (_, direction) = linear.line().foot_and_direction()?;
            Construction::call(OpId::Line, [other.id]).near(pivot.position()? + direction)
        }
        (Freedom::Free, Value::Straight(linear), Value::Conic(conic), _) => {
            Construction::call(OpId::Tangent, [other.id]).near(conic.pole(linear.line()).ok()?.position()?)
        }
        _ => return None,
    };
    Some(Redefinition { name: dragged.name()?.into(), construction })
}

/// Returns the offer to make a sliding point free, if it has been pulled far off its path.
fn detachment(objects: Objects<'_>, dragged: Object<'_>, probe: Probe<'_>) -> Option<NearbyRelation> {
    if dragged.kind() != Kind::Point || dragged.dependency().freedom() != Freedom::Sliding {
        return None;
    }
    let pixel = probe.chart.dot_pixel(dragged.value())?;
    let position =
        probe.position().filter(|_| pixel.distance(probe.pixel) > DETACH_DISTANCE * probe.density())?;
    Some(NearbyRelation {
        proposal: None,
        operands: [Some(dragged.id), None],
        other: objects.parents(dragged).next()?.id,
        redefinition: Some(Redefinition {
            name: dragged.name()?.into(),
            construction: Construction::free_point(position),
        }),
    })
}

fn is_shown(object: &Object<'_>) -> bool {
    object.name().is_some() && !object.style().is_hidden && object.value().is_real()
}

/// Returns whether a value counts as a point, a line or a conic. Other values have no relations.
fn basic_kind(value: &Value) -> Option<Kind> {
    match value {
        Value::Point(_) => Some(Kind::Point),
        Value::Straight(_) => Some(Kind::Line),
        Value::Conic(_) | Value::Arc(_) => Some(Kind::Conic),
        _ => None,
    }
}

/// One side of a relation. What is being drawn has no identity yet.
#[derive(Clone, Copy)]
struct RelationOperand<'a> {
    id: Option<Id>,
    value: &'a Value,
}

/// Returns the conditions that can hold between two values, and the operands in the order that those take.
fn conditions_between<'a>(
    subject: RelationOperand<'a>,
    other: RelationOperand<'a>,
) -> (&'static [OpId], [RelationOperand<'a>; 2]) {
    match (basic_kind(subject.value), basic_kind(other.value)) {
        (None, _) => (&[], [subject, other]),
        (Some(Kind::Point), Some(Kind::Point)) => (&[OpId::Equal], [subject, other]),
        (Some(Kind::Point), _) => (&[OpId::IsOn], [subject, other]),
        (_, Some(Kind::Point)) => (&[OpId::IsOn], [other, subject]),
        (Some(Kind::Line), Some(Kind::Line)) => {
            (&[OpId::AreParallel, OpId::ArePerpendicular], [subject, other])
        }
        (Some(Kind::Line), _) => (&[OpId::IsTangent], [subject, other]),
        _ => (&[OpId::IsTangent], [other, subject]),
    }
}

/// Returns the relation that most nearly holds between a subject and an object that is not `moving`.
fn nearest_relation(
    objects: Objects<'_>,
    subjects: &[RelationOperand<'_>],
    moving: &[Id],
    probe: Probe<'_>,
) -> Option<NearbyRelation> {
    let hidden = &objects.views().all.get(probe.view)?.hidden;
    let others = Vec::from_iter(objects.all().filter(|other| {
        is_shown(other)
            && !moving.contains(&other.id)
            && !hidden.contains(&other.id)
            && basic_kind(other.value()).is_some()
    }));
    let geometry = objects.geometry_value(objects.geometry());
    let position = probe.position()?;
    let tolerance = DISTANCE_TOLERANCE * probe.density() / probe.chart.scale_at(position);
    let frame = Frame::new(position, 30.0 * tolerance);
    let object_of = |operand: RelationOperand<'_>| operand.id.and_then(|id| objects.get(id));
    let mut candidates = Vec::new();
    for &subject in subjects {
        let is_point = basic_kind(subject.value) == Some(Kind::Point);
        // What holds exactly was constructed so, unless a free point has just been put there.
        let may_hold_exactly = is_point
            && object_of(subject).is_some_and(|point| point.dependency().parents.is_empty())
            && !objects.has_constraints();
        for other in others.iter().rev().take(MAX_OTHERS) {
            let (conditions, operands) =
                conditions_between(subject, RelationOperand { id: Some(other.id), value: other.value() });
            let values = operands.map(|operand| operand.value);
            for &condition in conditions {
                let residual = relative_residual(condition, values, &geometry, frame, tolerance);
                let Some(residual) =
                    residual.filter(|&residual| residual <= 1.0 && (residual > 1e-6 || may_hold_exactly))
                else {
                    continue;
                };
                let kinds = operands
                    .map(|operand| object_of(operand).map(Object::kind).or(basic_kind(operand.value)));
                let [Some(first), Some(second)] = kinds else { continue };
                let Some(operation) = table::overload(condition, &[first, second]) else { continue };
                // The relations of a dragged point itself come first, and among those, coincidence.
                let rank = residual - f64::from(is_point) - f64::from(condition == OpId::Equal);
                let relation = NearbyRelation {
                    proposal: Some(ProposedCondition { operation, operands: values.map(Value::clone) }),
                    operands: operands.map(|operand| operand.id),
                    other: other.id,
                    redefinition: None,
                };
                candidates.push((rank, relation));
            }
        }
    }
    candidates.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, relation)| relation)
}

/// Returns how far a condition is from holding, as a fraction of what still counts as near.
/// `tolerance` is a length in world units.
fn relative_residual(
    condition: OpId,
    [first, second]: [&Value; 2],
    geometry: &Geometry,
    frame: Frame,
    tolerance: f64,
) -> Option<f64> {
    let line = |value: &Value| if let Value::Straight(linear) = value { Some(linear.line()) } else { None };
    let direction =
        |value: &Value| line(value).and_then(Line::foot_and_direction).map(|(_, direction)| direction);
    match condition {
        OpId::Equal => Some(first.position()?.distance(second.position()?) / tolerance),
        OpId::IsOn => {
            Some(second.nearest_position(first.position()?)?.distance(first.position()?) / tolerance)
        }
        OpId::AreParallel if *geometry != Geometry::EUCLIDEAN => None,
        OpId::AreParallel => Some(direction(first)?.perp_dot(direction(second)?).abs() / ANGLE_TOLERANCE),
        OpId::ArePerpendicular => {
            Some(geometry.cosine_between(line(first)?, line(second)?)?.abs() / ANGLE_TOLERANCE)
        }
        _ => Some(distance_from_tangency(first, second, frame)? / tolerance),
    }
}

/// Returns how far a line or a circle is from touching a conic, in world units.
fn distance_from_tangency(first: &Value, second: &Value, frame: Frame) -> Option<f64> {
    let circle = |value: &Value| {
        if let Value::Conic(conic) = value { conic.principal_form()?.as_circle() } else { None }
    };
    match (first, circle(first), circle(second)) {
        (_, Some((centre, radius)), Some((other_centre, other_radius))) => {
            let distance = centre.distance(other_centre);
            let outside = (distance - (radius + other_radius)).abs();
            let inside = (distance - (radius - other_radius).abs()).abs();
            Some(outside.min(inside))
        }
        (Value::Straight(linear), _, Some((centre, radius))) => {
            let ruler = linear.parametrisation()?;
            let foot = ruler.parameter_at(centre);
            let distance = (first.nearest_position(centre)?.distance(centre) - radius).abs();
            (ruler.clamp(foot) == foot).then_some(distance)
        }
        _ => {
            let residual_of =
                table::overload(OpId::IsTangent, &[basic_kind(first)?, basic_kind(second)?])?.residual?;
            let residuals =
                Operands::with(&[first.clone(), second.clone()], |operands| residual_of(operands, frame))?;
            Some(residuals.first()?.abs() * frame.unit)
        }
    }
}
