//! Grab, move and release: the one way that fingers and scripts drag an object.

use bevy_ecs::prelude::Resource;
use glam::{DVec2, DVec3};
use poncelet_math::{Complex, ONE, Triple, Undefined, ZERO};
use poncelet_ops::{Given, Kind, Number, ObjectState, Operands, Value};

use super::constrained_drag::ConstrainedDrag;
use super::constraint::Goal;
use super::problem::Scope;
use super::variable::is_knob;
use crate::board::{Board, Edit, Freedom, Id, Object, Objects};

/// A hold on an object. All that happens until the last hold is released is one step of undo.
/// The place of a number is (value, 0).
#[must_use = "a grab keeps the step of undo open until it is released"]
pub struct Grab {
    id: Id,
    /// From the pointer to the object, so that it does not hop when it is grabbed off centre.
    offset: DVec2,
    /// The imaginary part of a complex point, which stays while its real image is dragged.
    imaginary: DVec2,
    /// Where it was last pulled to.
    last: Option<DVec2>,
    means: Means,
    /// For a line that is steered.
    keeps_direction: bool,
    /// The structure of the figure and the hands on it that those were chosen for; and the
    /// revision that a steering left it in.
    chosen_for: Option<[u64; 2]>,
    revision: u64,
}

/// How an object is got to follow.
enum Means {
    /// By a freedom of its own, which nothing else is tied to.
    Itself,
    /// By shifting the free points that it is drawn through.
    Shifting(Vec<Id>),
    Steering(Box<ConstrainedDrag>),
    /// With the pins that hold it.
    None(Vec<Id>),
}

/// What each hand on the board wants.
#[derive(Resource, Default)]
struct DragTargets {
    goals: Vec<(Id, Goal)>,
    /// Changes whenever one takes hold or lets go.
    edition: u64,
}

impl Grab {
    /// Whether it is of a kind that can be dragged at all. Pins and requirements may still hold it.
    pub fn suits(object: Object<'_>) -> bool {
        use Kind::*;
        let has_a_place = matches!(
            object.kind(),
            Point | Line | Ray | Segment | Vector | Conic | Arc | Cubic | Polygon | Picture
        ) && object.value().is_real();
        object.name().is_some()
            && !object.kind().is_spatial()
            && (has_a_place || object.dependency().freedom() != Freedom::Determined)
    }

    /// Takes hold of an object at a place, or at the object itself.
    pub fn new(board: &mut Board<'_>, id: Id, pointer: Option<DVec2>) -> Self {
        board.hold();
        let value = board.settled().get(id).map(Object::value);
        let image = value.and_then(Value::stand_in).filter(|_| pointer.is_some()).map(|(image, _)| image);
        let imaginary = match (value, &image) {
            (Some(Value::Point(point)), Some(_)) => point.affine().map_or(DVec2::ZERO, |p| p.im().truncate()),
            _ => DVec2::ZERO,
        };
        let last = image
            .as_ref()
            .or(value)
            .and_then(|seen| pointer.and_then(|pointer| seen.nearest(pointer)).or(seen.landmark()));
        let offset = last.zip(pointer).map(|(last, pointer)| last - pointer).unwrap_or_default();
        let grab = Self {
            id,
            offset,
            imaginary,
            last,
            means: Means::Itself,
            keeps_direction: false,
            chosen_for: None,
            revision: 0,
        };
        let goal = board.objects().get(id).and_then(|object| grab.resting_goal(object));
        let mut hands = board.kept::<DragTargets>();
        hands.goals.extend(goal.map(|goal| (id, goal)));
        hands.edition += 1;
        grab
    }

    pub fn id(&self) -> Id {
        self.id
    }

    pub fn release(self, board: &mut Board<'_>) {
        let mut hands = board.kept::<DragTargets>();
        hands.goals.iter().position(|(id, _)| *id == self.id).map(|k| hands.goals.remove(k));
        hands.edition += 1;
        board.release();
    }

    /// The free and sliding objects that go along with it.
    pub fn company(&self) -> Vec<Id> {
        match &self.means {
            Means::Itself => vec![self.id],
            Means::Shifting(points) => points.clone(),
            Means::Steering(steering) => steering.movers().collect(),
            Means::None(_) => Vec::new(),
        }
    }

    /// If it has not reached the pointer: the pins and requirements that keep it back.
    pub fn restraints(&self) -> Option<Vec<Id>> {
        match &self.means {
            Means::Steering(steering) if steering.is_strained => Some(steering.restraints().collect()),
            Means::None(pins) => Some(pins.clone()),
            _ => None,
        }
    }

    /// Follows the pointer in a straight line to a place, or comes as near as it can.
    pub fn move_to(&mut self, board: &mut Board<'_>, pointer: DVec2) {
        let place = pointer + self.offset;
        // A path may have a move of its own waiting.
        if board.objects().get(self.id).is_some_and(|object| object.dependency().freedom() != Freedom::Free) {
            board.settle();
        }
        if !place.is_finite() {
            return;
        }
        self.choose_means(board);
        let objects = board.objects();
        let Some(object) = objects.get(self.id) else { return };
        let own_way = || self.destination(objects, object, place).ok();
        let goal = match self.resting_goal(object) {
            Some(Goal::Reads(_)) if self.slides_by_itself() => {
                own_way().and_then(|memory| reading_of(&memory)).map(Goal::Reads)
            }
            Some(Goal::Reads(_) | Goal::At(_) | Goal::Like(_)) if object.kind() == Kind::Point => {
                Some(Goal::At(place))
            }
            _ if self.keeps_direction => parallel_through(object.value(), place),
            _ => Some(Goal::Through(place)),
        };
        let edit = match &self.means {
            Means::Itself => own_way().map(|memory| Edit::Move(self.id, memory)),
            Means::Shifting(points) => {
                let step = place - self.last.unwrap_or(place);
                Some(Edit::MoveAll(carried(objects, points, |place| place + step)))
            }
            Means::Steering(_) | Means::None(_) => None,
        };
        self.last = Some(place);
        // The only refusal is for an object that another hand has deleted meanwhile.
        edit.and_then(|edit| board.apply(edit).ok());
        goal.into_iter().for_each(|goal| self.aim(board, goal));
    }

    /// Where a pointer at a place would have the object.
    pub fn aim_for(&self, pointer: DVec2) -> DVec2 {
        pointer + self.offset
    }

    /// Carries and turns a line as two hands on it go from some places to others.
    pub fn wield(&mut self, board: &mut Board<'_>, from: [DVec2; 2], to: [DVec2; 2]) -> Option<()> {
        self.choose_means(board);
        let turn = DVec2::from_angle(
            (from[1] - from[0]).try_normalize()?.angle_to((to[1] - to[0]).try_normalize()?),
        );
        let moved = |place: DVec2| to[0].midpoint(to[1]) + turn.rotate(place - from[0].midpoint(from[1]));
        let [old, new] = [from, to].map(|[p, q]| p.extend(1.0).cross(q.extend(1.0)) / p.distance(q));
        match &self.means {
            Means::Shifting(points) => {
                let moves = carried(board.settled(), points, moved);
                board.apply(Edit::MoveAll(moves)).ok();
            }
            _ if let Some((pin, end)) = hinge(board.settled(), self.id) => {
                let moves = carried(board.objects(), &[end], |place| pin + turn.rotate(place - pin));
                board.apply(Edit::MoveAll(moves)).ok();
            }
            _ if board.objects().get(self.id)?.dependency().freedom() == Freedom::Sliding => {
                let pivot = board.objects().parents(board.objects().get(self.id)?).next()?.value().position();
                self.move_to(board, pivot.map_or(to[0], |pivot| pivot + to[1] - to[0]) - self.offset);
            }
            _ => self.carry(board, [old, new]),
        }
        Some(())
    }

    /// Takes a point or a line along with a hand that goes from one set of homogeneous coordinates
    /// to another. Their signs tell whether that way leads through infinity.
    pub fn carry(&mut self, board: &mut Board<'_>, [from, to]: [DVec3; 2]) {
        board.settle();
        self.choose_means(board);
        let Some(object) = board.objects().get(self.id) else { return };
        let along = |present: Triple, weight: f64| {
            let agreement = present.dot(from.into());
            (Triple::from(to / weight) * (agreement / agreement.norm())).checked().ok()
        };
        let given = match (object.memory(), &self.means) {
            (ObjectState::Given(Given::Point(point)), Means::Itself) => {
                along(*point, if to.z == 0.0 { to.length() } else { to.z.abs() }).map(Given::Point)
            }
            (ObjectState::Given(Given::Line(line)), Means::Itself) => {
                along(*line, to.truncate().length().max(to.z.abs() * 1e-9)).map(Given::Line)
            }
            _ => None,
        };
        let is_near = |place: DVec2| {
            if let Means::Steering(steering) = &self.means {
                place.distance(steering.rig.frame.origin) < 10.0 * steering.rig.frame.unit
            } else {
                true
            }
        };
        let place = Some(to.truncate() / to.z).filter(|&place| {
            place.is_finite() && is_near(place) && object.value().position().is_some_and(is_near)
        });
        given.and_then(|given| board.apply(Edit::Move(self.id, ObjectState::Given(given))).ok());
        self.aim(board, place.map_or(Goal::Like(to), Goal::At));
    }

    fn aim(&mut self, board: &mut Board<'_>, goal: Goal) {
        let mut hands = board.kept::<DragTargets>();
        hands.goals.iter_mut().filter(|(id, _)| *id == self.id).for_each(|(_, own)| *own = goal);
        if let Means::Steering(steering) = &mut self.means {
            let goals = hands.goals.clone();
            steering.follow(board, &goals);
            self.revision = board.settled().revision();
        }
    }

    /// The goal that it meets where it is.
    fn resting_goal(&self, object: Object<'_>) -> Option<Goal> {
        match (object.value(), reading_of(object.memory())) {
            (_, Some(reading)) => Some(Goal::Reads(reading)),
            (Value::Point(point), _) => {
                point.position().map(Goal::At).or(point.real_coordinates().map(Goal::Like))
            }
            (value, _) => value.nearest(self.last?).map(Goal::Through),
        }
    }

    fn slides_by_itself(&self) -> bool {
        let Means::Steering(steering) = &self.means else { return true };
        steering.rig.ties.iter().any(|tie| tie.owner == self.id && matches!(tie.goal(), Some(Goal::Reads(_))))
    }

    fn choose_means(&mut self, board: &mut Board<'_>) {
        let (edition, mut goals) =
            (board.kept::<DragTargets>().edition, board.kept::<DragTargets>().goals.clone());
        let is_steered = matches!(self.means, Means::Steering(_));
        if self.chosen_for == Some([board.objects().structure(), edition])
            && (!is_steered || board.settled().revision() == self.revision)
        {
            return;
        }
        let objects = board.settled();
        (self.chosen_for, self.revision) = (Some([objects.structure(), edition]), objects.revision());
        self.keeps_direction = false;
        let Some(object) =
            objects.get(self.id).filter(|&object| Self::suits(object) && !object.style().is_pinned)
        else {
            self.means = Means::None(vec![self.id]);
            return;
        };
        let (made, is_determined) =
            (object.dependency(), object.dependency().freedom() == Freedom::Determined);
        let is_tied = |sources: &[Id]| {
            let is_tie = |other: &Object<'_>| {
                other.style().is_pinned
                    || other.dependency().is_requirement()
                    || goals.iter().any(|(id, _)| *id == other.id)
            };
            let may_be = goals.len() > 1 || objects.tied().next().is_some();
            may_be
                && objects
                    .downstream(sources.iter().copied())
                    .iter()
                    .any(|other| other.id != self.id && is_tie(other))
        };
        let (points, others): (Vec<_>, Vec<_>) =
            objects.parents(object).partition(|parent| parent.kind() == Kind::Point);
        let is_shiftable = object.kind() != Kind::Point
            && points.iter().all(|&point| is_knob(point) && point.dependency().freedom() == Freedom::Free)
            && others.iter().all(|other| {
                matches!(other.kind(), Kind::Number | Kind::Bitmap) && other.dependency().parents.is_empty()
            })
            && made.operation.parameters.len() > 1;
        let points = Vec::from_iter(points.iter().map(|point| point.id));
        let needs_help = is_determined || (is_knob(object) && is_tied(&[self.id]));
        if !needs_help {
            self.means = Means::Itself;
            return;
        } else if is_determined && is_shiftable && !points.is_empty() && !is_tied(&points) {
            self.means = Means::Shifting(points);
            return;
        }
        // What slides leaves its parents still, unless it can then go nowhere.
        let (seeds, parents) = (
            [self.id],
            Vec::from_iter(objects.upstream(made.parents.iter().copied()).iter().map(|above| above.id)),
        );
        let frozen = if made.freedom() == Freedom::Sliding { &parents[..] } else { &[] };
        // A line that would keep its direction without ties does so with them too, if they let it.
        let slides_across =
            made.freedom() == Freedom::Free || (is_determined && is_shiftable && made.operands().len() == 2);
        if let Some(level) =
            self.last.and_then(|place| parallel_through(object.value(), place)).filter(|_| slides_across)
        {
            let goals = Vec::from_iter(
                goals.iter().map(|&(id, goal)| (id, if id == self.id { level } else { goal })),
            );
            let mut steering = ConstrainedDrag::new(objects, Scope { goals: &goals, ..Scope::of(&seeds) });
            if steering.freedoms_of(self.id) == 2 {
                self.means = Means::Steering(steering.into());
                self.keeps_direction = true;
                return;
            }
        }
        let mut steering =
            ConstrainedDrag::new(objects, Scope { goals: &goals, frozen, ..Scope::of(&seeds) });
        if !frozen.is_empty() && object.kind() != Kind::Number && steering.freedoms_of(self.id) == 0 {
            let place = object.value().position().map(Goal::At).or(self.last.map(Goal::Through));
            goals
                .iter_mut()
                .filter(|(id, _)| *id == self.id)
                .for_each(|(_, goal)| *goal = place.unwrap_or(*goal));
            steering = ConstrainedDrag::new(objects, Scope { goals: &goals, ..Scope::of(&seeds) });
        }
        self.means = Means::Steering(steering.into());
    }

    /// Where its own freedom takes it.
    fn destination(
        &self,
        objects: Objects<'_>,
        object: Object<'_>,
        place: DVec2,
    ) -> Result<ObjectState, Undefined> {
        match object.memory() {
            given @ ObjectState::Given(_) => placed(given, place, self.imaginary).ok_or(Undefined::WrongKind),
            _ => objects.with_operands(object.dependency(), |operands| {
                slide(object, operands, [self.last.unwrap_or(place), place])
            }),
        }
    }
}

/// For a line from a pinned point to one that nothing holds: the place of the one, and the other.
fn hinge(objects: Objects<'_>, line: Id) -> Option<(DVec2, Id)> {
    let (pinned, loose): (Vec<_>, Vec<_>) =
        objects.parents(objects.get(line)?).partition(|end| end.style().is_pinned);
    let (&[pin], &[end]) = (&pinned[..], &loose[..]) else { return None };
    let is_held = objects
        .downstream([end.id])
        .iter()
        .any(|own| own.style().is_pinned || own.dependency().is_requirement());
    (end.kind() == Kind::Point && end.dependency().freedom() == Freedom::Free && !is_held)
        .then_some((pin.value().position()?, end.id))
}

fn parallel_through(value: &Value, place: DVec2) -> Option<Goal> {
    let Value::Straight(straight) = value else { return None };
    let normal = straight.line().course()?.1.perp();
    Some(Goal::Like(normal.extend(-normal.dot(place))))
}

fn carried(objects: Objects<'_>, points: &[Id], motion: impl Fn(DVec2) -> DVec2) -> Vec<(Id, ObjectState)> {
    let points = points.iter().filter_map(|&id| objects.get(id));
    points
        .filter_map(|point| {
            Some((point.id, placed(point.memory(), motion(point.value().position()?), DVec2::ZERO)?))
        })
        .collect()
}

fn reading_of(memory: &ObjectState) -> Option<f64> {
    match memory {
        ObjectState::Ride(ride) => ride.number().ok(),
        ObjectState::Given(Given::Number(number)) => Some(number.value.re),
        _ => None,
    }
}

/// A free object at a place; or with its real image there, for a point with an imaginary part.
fn placed(memory: &ObjectState, place: DVec2, imaginary: DVec2) -> Option<ObjectState> {
    let ObjectState::Given(given) = memory else { return None };
    Some(ObjectState::Given(match *given {
        Given::Line(Triple { x, y, .. }) if x.l1_norm() + y.l1_norm() > 0.0 => {
            Given::Line(Triple::new(x, y, -(x * place.x + y * place.y)).checked().ok()?)
        }
        // The line at infinity comes back level.
        Given::Line(_) => Given::Line(Triple::real(0.0, 1.0, -place.y)),
        Given::Number(number) => Given::Number(Number { value: place.x.into(), ..number }),
        Given::Point(Triple { z, .. }) => {
            let [real, imaginary] =
                [(place - imaginary).extend(1.0), imaginary.extend(0.0)].map(Triple::from);
            // With the scale that it has, or the way there would lead through infinity.
            Given::Point((real + imaginary * Complex::I) * if z == ZERO { ONE } else { z / z.norm() })
        }
        Given::Words(_) | Given::Bitmap(_) | Given::SpacePoint(_) | Given::Mesh(_) => return None,
    }))
}

/// An object that goes round must count its laps, so it follows the pointer in short steps.
fn slide(
    object: Object<'_>,
    operands: Operands<'_>,
    [from, to]: [DVec2; 2],
) -> Result<ObjectState, Undefined> {
    let operation = object.dependency().operation;
    let angle = |memory: &ObjectState| {
        if let ObjectState::Ride(ride) = memory { ride.reading?.angle() } else { None }
    };
    let (mut memory, mut done, mut step) = (object.memory().clone(), 0.0, 0.125_f64);
    for _ in 0..400 {
        let Some((before, lap)) = angle(&memory).filter(|_| done + step < 1.0) else { break };
        let tried = operation.slide_to(operands, &memory, from.lerp(to, done + step))?;
        if angle(&tried).is_some_and(|(after, _)| (after - before).abs() > lap / 8.0) && step > 1e-9 {
            step /= 2.0;
        } else {
            (memory, done) = (tried, done + step);
            step = (2.0 * step).min(0.125).min((1.0 - done) * 0.999).max(1e-9);
        }
    }
    operation.slide_to(operands, &memory, to)
}
