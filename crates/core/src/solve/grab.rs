//! Grab, move and release: the one way in which pointers and scripts drag an object.

use bevy_ecs::prelude::Resource;
use glam::{DVec2, DVec3};
use poncelet_math::Triple;
use poncelet_ops::{Given, Kind, ObjectState, Value};

use super::constrained_drag::ConstrainedDrag;
use super::constraint::Target;
use super::free_motion::{free_state_at, moved_points, slide};
use super::scope::ProblemScope;
use super::variable::is_variable;
use crate::board::{Board, Edit, Freedom, Id, Object, Objects};

/// A hold on an object that is being dragged. Everything until the last hold is released is one undo step.
///
/// Positions are in world coordinates, and the position of a number is (value, 0). If the board refuses a
/// move, the refusal goes to [`Board::report`].
#[must_use = "a grab keeps the step of undo open until it is released"]
pub struct Grab {
    id: Id,
    /// From the pointer to the object, so that the object does not jump when it is grabbed off centre.
    offset: DVec2,
    /// The imaginary part of a complex point, which stays the same while its real image is dragged.
    imaginary: DVec2,
    /// The position that the object was last dragged to.
    last_position: Option<DVec2>,
    strategy: DragStrategy,
    /// What the strategy was chosen for. It is chosen again when that changes.
    chosen_for: Option<StrategyKey>,
    /// The revision that the solver left the board in. If anything else edits it, the solver's copy is stale.
    revision: u64,
}

/// How an object is made to follow the pointer.
enum DragStrategy {
    /// It moves by its own degrees of freedom, and no constraint depends on it.
    Direct,
    /// The free points that it is drawn through are translated.
    TranslatePoints(Vec<Id>),
    /// The solver moves it. A line with `keeps_direction` stays parallel to itself.
    Solver { drag: Box<ConstrainedDrag>, keeps_direction: bool },
    /// It is pinned, or cannot be dragged at all.
    Immovable,
}

/// The change counters that a [`DragStrategy`] depends on.
#[derive(Clone, Copy, PartialEq)]
struct StrategyKey {
    structure: u64,
    grabs: u64,
}

/// The targets of all the grabs on the board.
#[derive(Resource, Default)]
struct DragTargets {
    targets: Vec<(Id, Target)>,
    /// Counts each time that a grab begins or ends.
    generation: u64,
}

impl Grab {
    /// Returns whether an object is of a kind that can be dragged. Pins and requirements may still hold it.
    pub fn can_grab(object: Object<'_>) -> bool {
        use Kind::*;
        let is_drawn = matches!(
            object.kind(),
            Point | Line | Ray | Segment | Vector | Conic | Arc | Cubic | Polygon | Picture
        ) && object.value().is_real();
        object.name().is_some()
            && !object.kind().is_spatial()
            && (is_drawn || object.dependency().freedom() != Freedom::Determined)
    }

    /// Grabs an object with the pointer at a position. With `None`, the pointer starts on the object itself.
    pub fn new(board: &mut Board<'_>, id: Id, pointer: Option<DVec2>) -> Self {
        board.begin_undo_step();
        let value = board.evaluated().get(id).map(Object::value);
        let real_image =
            value.and_then(Value::real_representative).filter(|_| pointer.is_some()).map(|(image, _)| image);
        let imaginary = match (value, &real_image) {
            (Some(Value::Point(point)), Some(_)) => point.affine().map_or(DVec2::ZERO, |p| p.im().truncate()),
            _ => DVec2::ZERO,
        };
        let position = real_image.as_ref().or(value).and_then(|shown| {
            pointer.and_then(|pointer| shown.nearest_position(pointer)).or(shown.central_position())
        });
        let grab = Self {
            id,
            offset: position.zip(pointer).map(|(position, pointer)| position - pointer).unwrap_or_default(),
            imaginary,
            last_position: position,
            strategy: DragStrategy::Direct,
            chosen_for: None,
            revision: 0,
        };
        let target = board.objects().get(id).and_then(|object| grab.resting_target(object));
        let mut drags = board.resource_or_default::<DragTargets>();
        drags.targets.extend(target.map(|target| (id, target)));
        drags.generation += 1;
        grab
    }

    pub fn id(&self) -> Id {
        self.id
    }

    pub fn release(self, board: &mut Board<'_>) {
        let mut drags = board.resource_or_default::<DragTargets>();
        if let Some(index) = drags.targets.iter().position(|(id, _)| *id == self.id) {
            drags.targets.remove(index);
        }
        drags.generation += 1;
        board.end_undo_step();
    }

    /// Returns the free and sliding objects that the drag moves.
    pub fn moving_objects(&self) -> Vec<Id> {
        match &self.strategy {
            DragStrategy::Direct => vec![self.id],
            DragStrategy::TranslatePoints(points) => points.clone(),
            DragStrategy::Solver { drag, .. } => drag.moving_objects().collect(),
            DragStrategy::Immovable => Vec::new(),
        }
    }

    /// Returns the pinned objects and requirements that keep the object from the pointer, or `None` if it
    /// has reached the pointer.
    pub fn restraints(&self) -> Option<Vec<Id>> {
        match &self.strategy {
            DragStrategy::Solver { drag, .. } if drag.is_blocked => Some(drag.restraints().collect()),
            DragStrategy::Immovable => Some(vec![self.id]),
            _ => None,
        }
    }

    /// Follows the pointer in a straight line to a position, or comes as near to it as it can.
    pub fn move_to(&mut self, board: &mut Board<'_>, pointer: DVec2) {
        let position = self.position_for(pointer);
        // The path that the object slides on may have a move of its own waiting.
        if board.objects().get(self.id).is_some_and(|object| object.dependency().freedom() != Freedom::Free) {
            board.evaluate();
        }
        if !position.is_finite() {
            return;
        }
        self.update_strategy(board);
        let objects = board.objects();
        let Some(object) = objects.get(self.id) else { return };
        let direct_state = || self.direct_state(objects, object, position);
        let keeps_direction = matches!(self.strategy, DragStrategy::Solver { keeps_direction: true, .. });
        let target = match self.resting_target(object) {
            Some(Target::Parameter(_)) if self.is_dragged_by_parameter() => {
                direct_state().and_then(|state| parameter_of(&state)).map(Target::Parameter)
            }
            Some(Target::Parameter(_) | Target::At(_) | Target::Homogeneous(_))
                if object.kind() == Kind::Point =>
            {
                Some(Target::At(position))
            }
            _ if keeps_direction => parallel_through(object.value(), position),
            _ => Some(Target::Through(position)),
        };
        let edit = match &self.strategy {
            DragStrategy::Direct => direct_state().map(|state| Edit::Move(self.id, state)),
            DragStrategy::TranslatePoints(points) => {
                let step = position - self.last_position.unwrap_or(position);
                Some(Edit::MoveAll(moved_points(objects, points, |point| point + step)))
            }
            DragStrategy::Solver { .. } | DragStrategy::Immovable => None,
        };
        self.last_position = Some(position);
        if let Some(edit) = edit {
            board.apply_or_report(edit);
        }
        if let Some(target) = target {
            self.set_target(board, target);
        }
    }

    /// Returns the position that the object is dragged to when the pointer is at `pointer`.
    pub fn position_for(&self, pointer: DVec2) -> DVec2 {
        pointer + self.offset
    }

    /// Moves and turns a line as two pointers on it go from one pair of positions to another.
    /// It does nothing if the pointers coincide.
    pub fn move_with_two_pointers(&mut self, board: &mut Board<'_>, from: [DVec2; 2], to: [DVec2; 2]) {
        self.update_strategy(board);
        let [Some(old_direction), Some(new_direction)] = [from, to].map(|[p, q]| (q - p).try_normalize())
        else {
            return;
        };
        let rotation = DVec2::from_angle(old_direction.angle_to(new_direction));
        if let DragStrategy::TranslatePoints(points) = &self.strategy {
            let motion =
                |point: DVec2| to[0].midpoint(to[1]) + rotation.rotate(point - from[0].midpoint(from[1]));
            let moves = moved_points(board.evaluated(), points, motion);
            board.apply_or_report(Edit::MoveAll(moves));
        } else if let Some((pivot, end)) = hinge(board.evaluated(), self.id) {
            let moves = moved_points(board.objects(), &[end], |point| pivot + rotation.rotate(point - pivot));
            board.apply_or_report(Edit::MoveAll(moves));
        } else if let Some(line) = board.objects().get(self.id) {
            if line.dependency().freedom() == Freedom::Sliding {
                let Some(parent) = board.objects().parents(line).next() else { return };
                let position = parent.value().position().map_or(to[0], |pivot| pivot + to[1] - to[0]);
                self.move_to(board, position - self.offset);
            } else {
                self.move_homogeneous(
                    board,
                    [from, to].map(|[p, q]| p.extend(1.0).cross(q.extend(1.0)) / p.distance(q)),
                );
            }
        }
    }

    /// Moves a point or a line from one set of homogeneous coordinates to another. Their signs tell whether
    /// the move leads through infinity.
    pub fn move_homogeneous(&mut self, board: &mut Board<'_>, [from, to]: [DVec3; 2]) {
        board.evaluate();
        self.update_strategy(board);
        let Some(object) = board.objects().get(self.id) else { return };
        // The new coordinates get the phase that the present ones have relative to `from`.
        let continued = |current: Triple, weight: f64| {
            let phase = current.dot(from.into());
            (Triple::from(to / weight) * (phase / phase.norm())).validated().ok()
        };
        let given = match (object.state(), &self.strategy) {
            (ObjectState::Given(Given::Point(point)), DragStrategy::Direct) => {
                continued(*point, if to.z == 0.0 { to.length() } else { to.z.abs() }).map(Given::Point)
            }
            (ObjectState::Given(Given::Line(line)), DragStrategy::Direct) => {
                continued(*line, to.truncate().length().max(to.z.abs() * 1e-9)).map(Given::Line)
            }
            _ => None,
        };
        let is_near_figure = |position: DVec2| match &self.strategy {
            DragStrategy::Solver { drag, .. } => {
                position.distance(drag.problem.frame.origin) < 10.0 * drag.problem.frame.unit
            }
            _ => true,
        };
        let position = to.truncate() / to.z;
        let stays_near_figure = position.is_finite()
            && is_near_figure(position)
            && object.value().position().is_some_and(is_near_figure);
        if let Some(given) = given {
            board.apply_or_report(Edit::Move(self.id, ObjectState::Given(given)));
        }
        self.set_target(
            board,
            if stays_near_figure { Target::At(position) } else { Target::Homogeneous(to) },
        );
    }

    /// Records the target, where other grabs can see it, and runs the solver if that is the strategy.
    fn set_target(&mut self, board: &mut Board<'_>, target: Target) {
        let mut drags = board.resource_or_default::<DragTargets>();
        replace_target(&mut drags.targets, self.id, target);
        if let DragStrategy::Solver { drag, .. } = &mut self.strategy {
            let targets = drags.targets.clone();
            drag.follow(board, &targets);
            self.revision = board.evaluated().revision();
        }
    }

    /// Returns the target that the object meets where it is now.
    fn resting_target(&self, object: Object<'_>) -> Option<Target> {
        match (object.value(), parameter_of(object.state())) {
            (_, Some(parameter)) => Some(Target::Parameter(parameter)),
            (Value::Point(point), _) => {
                point.position().map(Target::At).or(point.real_coordinates().map(Target::Homogeneous))
            }
            (value, _) => value.nearest_position(self.last_position?).map(Target::Through),
        }
    }

    /// Returns whether a sliding object is moved along its path, rather than together with that path.
    fn is_dragged_by_parameter(&self) -> bool {
        let DragStrategy::Solver { drag, .. } = &self.strategy else { return true };
        let mut constraints = drag.problem.constraints.iter();
        constraints.any(|constraint| {
            constraint.owner == self.id && matches!(constraint.target(), Some(Target::Parameter(_)))
        })
    }

    /// Returns the state that takes the object nearest to a position by its own degrees of freedom.
    fn direct_state(&self, objects: Objects<'_>, object: Object<'_>, position: DVec2) -> Option<ObjectState> {
        if let state @ ObjectState::Given(_) = object.state() {
            return free_state_at(state, position, self.imaginary);
        }
        let pointer_path = [self.last_position.unwrap_or(position), position];
        // While its path is undefined, a sliding object stays as it is.
        objects.with_operands(object.dependency(), |operands| slide(object, operands, pointer_path)).ok()
    }

    /// Chooses the strategy again if the figure or the set of grabs has changed.
    fn update_strategy(&mut self, board: &mut Board<'_>) {
        let grabs = board.resource_or_default::<DragTargets>().generation;
        let uses_solver = matches!(self.strategy, DragStrategy::Solver { .. });
        if self.chosen_for == Some(StrategyKey { structure: board.objects().structure_revision(), grabs })
            && (!uses_solver || board.evaluated().revision() == self.revision)
        {
            return;
        }
        let targets = board.resource_or_default::<DragTargets>().targets.clone();
        let objects = board.evaluated();
        self.chosen_for = Some(StrategyKey { structure: objects.structure_revision(), grabs });
        self.revision = objects.revision();
        self.strategy = self.choose_strategy(objects, targets);
    }

    /// Returns the cheapest strategy that respects the requirements, the pins and the other grabs.
    fn choose_strategy(&self, objects: Objects<'_>, targets: Vec<(Id, Target)>) -> DragStrategy {
        let Some(object) =
            objects.get(self.id).filter(|&object| Self::can_grab(object) && !object.style().is_pinned)
        else {
            return DragStrategy::Immovable;
        };
        let is_constrained = |other: &Object<'_>| {
            other.style().is_pinned
                || other.dependency().is_requirement()
                || targets.iter().any(|(id, _)| *id == other.id)
        };
        let affects_constraints = |sources: &[Id]| {
            let has_constraints = targets.len() > 1 || objects.has_constraints();
            has_constraints
                && objects
                    .downstream(sources.iter().copied())
                    .iter()
                    .any(|other| other.id != self.id && is_constrained(other))
        };
        let freedom = object.dependency().freedom();
        if freedom != Freedom::Determined {
            return if is_variable(object) && affects_constraints(&[self.id]) {
                self.solver_strategy(objects, object, targets, freedom == Freedom::Free)
            } else {
                DragStrategy::Direct
            };
        }
        match defining_free_points(objects, object) {
            Some(points) if !points.is_empty() && !affects_constraints(&points) => {
                DragStrategy::TranslatePoints(points)
            }
            points => {
                let prefers_translation = points.is_some() && object.dependency().operands().len() == 2;
                self.solver_strategy(objects, object, targets, prefers_translation)
            }
        }
    }

    /// Sets up the solver. `prefers_translation` is for a line that would keep its direction if there were no
    /// constraints. It then does so with them too, if they allow it.
    fn solver_strategy(
        &self,
        objects: Objects<'_>,
        object: Object<'_>,
        mut targets: Vec<(Id, Target)>,
        prefers_translation: bool,
    ) -> DragStrategy {
        let seeds = [self.id];
        let new_drag = |targets: &[(Id, Target)], frozen: &[Id]| {
            Box::new(ConstrainedDrag::new(
                objects,
                ProblemScope { targets, frozen, ..ProblemScope::around(&seeds) },
            ))
        };
        if prefers_translation
            && let Some(parallel) =
                self.last_position.and_then(|position| parallel_through(object.value(), position))
        {
            let mut targets = targets.clone();
            replace_target(&mut targets, self.id, parallel);
            let mut drag = new_drag(&targets, &[]);
            if drag.degrees_of_freedom_of(self.id) == 2 {
                return DragStrategy::Solver { drag, keeps_direction: true };
            }
        }
        // A sliding object leaves its path where it is, unless it could then not move at all.
        let mut frozen = Vec::new();
        if object.dependency().freedom() == Freedom::Sliding {
            let ancestors = objects.upstream(object.dependency().parents.iter().copied());
            frozen.extend(ancestors.iter().map(|ancestor| ancestor.id));
        }
        let mut drag = new_drag(&targets, &frozen);
        if !frozen.is_empty() && object.kind() != Kind::Number && drag.degrees_of_freedom_of(self.id) == 0 {
            if let Some(target) =
                object.value().position().map(Target::At).or(self.last_position.map(Target::Through))
            {
                replace_target(&mut targets, self.id, target);
            }
            drag = new_drag(&targets, &[]);
        }
        DragStrategy::Solver { drag, keeps_direction: false }
    }
}

fn replace_target(targets: &mut [(Id, Target)], id: Id, new: Target) {
    for (_, target) in targets.iter_mut().filter(|(dragged, _)| *dragged == id) {
        *target = new;
    }
}

/// Returns the points that a line or a shape is drawn through, if translating them would translate it.
/// That is so if they are all free, and its other operands are free numbers or bitmaps.
fn defining_free_points(objects: Objects<'_>, object: Object<'_>) -> Option<Vec<Id>> {
    let (points, others): (Vec<_>, Vec<_>) =
        objects.parents(object).partition(|parent| parent.kind() == Kind::Point);
    let is_translatable = object.kind() != Kind::Point
        && points.iter().all(|&point| is_variable(point) && point.dependency().freedom() == Freedom::Free)
        && others.iter().all(|other| {
            matches!(other.kind(), Kind::Number | Kind::Bitmap) && other.dependency().parents.is_empty()
        })
        && object.dependency().operation.parameters.len() > 1;
    is_translatable.then(|| points.iter().map(|point| point.id).collect())
}

/// For a line from a pinned point to an unconstrained free one, returns the pivot and the free point.
fn hinge(objects: Objects<'_>, line: Id) -> Option<(DVec2, Id)> {
    let (pinned, unpinned): (Vec<_>, Vec<_>) =
        objects.parents(objects.get(line)?).partition(|end| end.style().is_pinned);
    let (&[pivot], &[end]) = (&pinned[..], &unpinned[..]) else { return None };
    let is_constrained = objects
        .downstream([end.id])
        .iter()
        .any(|object| object.style().is_pinned || object.dependency().is_requirement());
    (end.kind() == Kind::Point && end.dependency().freedom() == Freedom::Free && !is_constrained)
        .then_some((pivot.value().position()?, end.id))
}

/// Returns the target that moves a line, parallel to itself, through a position.
fn parallel_through(value: &Value, position: DVec2) -> Option<Target> {
    let Value::Straight(line) = value else { return None };
    let normal = line.line().foot_and_direction()?.1.perp();
    Some(Target::Homogeneous(normal.extend(-normal.dot(position))))
}

/// Returns the parameter of a sliding object, or the value of a free number.
fn parameter_of(state: &ObjectState) -> Option<f64> {
    match state {
        ObjectState::PathPosition(on_path) => on_path.number().ok(),
        ObjectState::Given(Given::Number(number)) => Some(number.value.re),
        _ => None,
    }
}
