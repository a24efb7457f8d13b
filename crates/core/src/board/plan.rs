//! Compiling part of the dependency graph into a flat [`Program`], and running it on the board.

use std::collections::{BTreeMap, BTreeSet};

use bevy_ecs::prelude::{Entity, QueryState, World};
use bevy_platform::collections::HashMap;
use poncelet_math::Undefined;
use poncelet_ops::{Movement, ObjectState, Program, ProgramLayout, TraceStep, Value};

use super::object::CurrentState;
use super::{Coordinates, Dependency, Id, Object, Objects};

/// The program for all that depends on some source objects, with the entity that each step writes to.
/// It is reused for every frame of a drag.
pub(super) struct EvaluationPlan {
    structure_revision: u64,
    /// The objects whose changes the plan can propagate, with the step of each.
    sources: BTreeMap<Id, usize>,
    /// Only one plan exists at a time and nothing else evaluates, so the program's copies of the
    /// parents' values stay correct for as long as the plan is valid.
    program: Program,
    entities: Vec<Entity>,
    ids: Vec<Id>,
    /// A locus also reads the states of steps that have not moved, so those must be loaded too.
    has_loci: bool,
    components: QueryState<(&'static mut Coordinates, &'static mut CurrentState)>,
    /// The objects that the last run moved, if it only moved objects. For another move of the same
    /// objects the program need not be activated and loaded again.
    last_moved: Option<Vec<Id>>,
}

/// How an object reached a singular position of the figure in its last move.
pub(super) struct SingularApproach {
    /// Its last state that was clear of the singularity.
    before: ObjectState,
    singular: ObjectState,
}

pub(super) type SingularApproaches = BTreeMap<Id, SingularApproach>;

/// A move of one source of a plan.
struct SourceMove<'a> {
    id: Id,
    step: usize,
    end: &'a ObjectState,
}

impl<'w> Objects<'w> {
    /// Compiles some objects and all that depends on them. Step k computes object k of the returned list.
    /// If `extra` is given, it becomes the last step, for an object that is not on the board.
    fn compile(
        self,
        sources: impl IntoIterator<Item = Id>,
        extra: Option<&Dependency>,
    ) -> (Program, Vec<Object<'w>>) {
        // A locus runs the steps from its driver on, so those must be in the program too.
        let driver =
            |dependency: &Dependency| Some(dependency.parents[dependency.operation.formula.driver()?]);
        let mut sources: BTreeSet<Id> = sources.into_iter().chain(extra.and_then(driver)).collect();
        let order = loop {
            let order = self.downstream(sources.iter().copied());
            let source_count = sources.len();
            sources.extend(order.iter().filter_map(|object| driver(object.dependency())));
            if sources.len() == source_count {
                break order;
            }
        };
        let mut slots = slots_of(&order);
        let extra_value = extra.map(|_| Value::Undefined(Undefined::AllZero));
        let mut values: Vec<_> =
            order.iter().map(|object| object.value().clone()).chain(extra_value).collect();
        let mut layout = ProgramLayout::default();
        for dependency in order.iter().map(|object| object.dependency()).chain(extra) {
            let parents = dependency.parents.iter().filter_map(|&id| self.get(id));
            let parent_slots = parents.map(|parent| {
                *slots.entry(parent.id).or_insert_with(|| {
                    values.push(parent.value().clone());
                    values.len() as u32 - 1
                })
            });
            layout.push(dependency.operation, parent_slots);
        }
        (Program::new(layout.into(), values), order)
    }

    /// Compiles an object and all that depends on it, to be run apart from the board. Step k computes
    /// object k of the returned list.
    pub fn downstream_program(self, id: Id) -> (Program, Vec<Object<'w>>) {
        let (mut program, order) = self.compile([id], None);
        load_states(&mut program, &order);
        (program, order)
    }

    /// Compiles some objects and all that they depend on, for a solver to run apart from the board.
    /// Step k computes object k of the returned list.
    pub fn upstream_program(self, ends: impl IntoIterator<Item = Id>) -> (Program, Vec<Object<'w>>) {
        let order = self.upstream(ends);
        let slots = slots_of(&order);
        let mut layout = ProgramLayout::default();
        for dependency in order.iter().map(|object| object.dependency()) {
            layout.push(
                dependency.operation.lenient.unwrap_or(dependency.operation),
                dependency.parents.iter().filter_map(|id| slots.get(id).copied()),
            );
        }
        let values = order.iter().map(|object| object.value().clone()).collect();
        let mut program = Program::new(layout.into(), values);
        load_states(&mut program, &order);
        (program, order)
    }

    /// Returns the value that an object with this dependency and state would have, and updates the state.
    pub fn evaluate(self, dependency: &Dependency, state: &mut ObjectState) -> Value {
        if dependency.operation.formula.driver().is_none() {
            return dependency.operation.apply(&self.parent_values(dependency), state);
        }
        let (mut program, order) = self.compile([], Some(dependency));
        load_states(&mut program, &order);
        program.activate([order.len()]);
        program.evaluate(TraceStep::JUMP);
        program.value(order.len()).clone()
    }
}

fn slots_of(order: &[Object<'_>]) -> HashMap<Id, u32> {
    order.iter().zip(0..).map(|(object, slot)| (object.id, slot)).collect()
}

fn load_states(program: &mut Program, order: &[Object<'_>]) {
    for (step, object) in order.iter().enumerate() {
        program.set_state(step, object.state().clone());
    }
}

impl EvaluationPlan {
    pub fn compile(world: &mut World, sources: BTreeSet<Id>) -> Self {
        let components = world.query();
        let objects = Objects::new(world);
        let (program, order) = objects.compile(sources.iter().copied(), None);
        let source_steps = order.iter().enumerate().filter(|(_, object)| sources.contains(&object.id));
        Self {
            structure_revision: objects.structure_revision(),
            sources: source_steps.map(|(step, object)| (object.id, step)).collect(),
            program,
            components,
            last_moved: None,
            ids: order.iter().map(|object| object.id).collect(),
            entities: order.iter().map(|object| object.entity.id()).collect(),
            has_loci: order.iter().any(|object| object.dependency().operation.formula.driver().is_some()),
        }
    }

    pub fn is_valid_for(&self, objects: Objects<'_>, sources: &BTreeSet<Id>) -> bool {
        self.structure_revision == objects.structure_revision() && self.sources.keys().eq(sources)
    }

    /// Evaluates all that depends on the `stale` objects and on the `moves`, and writes each result back
    /// to its entity once. Returns the entities that are waiting for a solid.
    pub fn run(
        &mut self,
        world: &mut World,
        stale: &BTreeSet<Id>,
        moves: &BTreeMap<Id, ObjectState>,
        approaches: &mut SingularApproaches,
    ) -> Vec<Entity> {
        let moved = stale.is_empty().then(|| Vec::from_iter(moves.keys().copied()));
        if moved.is_none() || moved != self.last_moved {
            let changed = stale.iter().chain(moves.keys());
            self.program.activate(changed.filter_map(|id| self.sources.get(id).copied()));
            let state_of = |step: usize| world.get::<CurrentState>(self.entities[step]).map(|state| &state.0);
            self.program.load_states(self.has_loci, state_of);
        }
        self.last_moved = moved;
        if !stale.is_empty() {
            self.program.evaluate(TraceStep::JUMP);
        }
        let [min, max] = Objects::new(world).window().corners();
        let mut waiting = Vec::new();
        let mut components = self.components.query_mut(world);
        let entities = &self.entities;
        let mut write_back = |program: &Program, step: usize| {
            let Ok((mut coordinates, mut state)) = components.get_mut(entities[step]) else { return };
            match (&mut coordinates.0, program.value(step)) {
                // These are the commonest values, and copying one costs less than copying a whole `Value`.
                (Value::Point(old), Value::Point(new)) => *old = *new,
                (Value::Straight(old), Value::Straight(new)) => *old = *new,
                (Value::Conic(old), Value::Conic(new)) => *old = *new,
                (old, new) => {
                    if matches!(new, Value::Undefined(Undefined::Pending)) {
                        waiting.push(entities[step]);
                    }
                    old.clone_from(new);
                }
            }
            if let Some(new_state) = program.state(step) {
                state.0.clone_from(new_state);
            }
        };
        if moves.is_empty() {
            for step in self.program.active() {
                write_back(&self.program, step);
            }
        } else {
            let moves = moves
                .iter()
                .filter_map(|(&id, end)| Some(SourceMove { id, step: *self.sources.get(&id)?, end }));
            trace_moves(&mut self.program, &Vec::from_iter(moves), approaches, |program, paths| {
                program.advance_fast(paths, min.distance(max), &mut write_back)
            });
        }
        waiting
    }

    /// Returns the objects that the last run evaluated.
    pub fn evaluated(&self) -> impl ExactSizeIterator<Item = Id> {
        self.program.active().map(|step| self.ids[step])
    }
}

/// Carries out moves by calling `trace`. If they end in a singular position, `trace` returns the
/// fraction of the way at which they were last clear of it.
///
/// At a singular position nothing distinguishes going on from going back. So an object that stands in
/// one first steps back to where it came from, and starts its move there.
fn trace_moves(
    program: &mut Program,
    moves: &[SourceMove<'_>],
    approaches: &mut SingularApproaches,
    trace: impl FnOnce(&mut Program, &[Movement]) -> Option<f64>,
) {
    let path_to = |program: &Program, step, end: &ObjectState| {
        Some(Movement { slot: step, start: program.state(step)?.clone(), end: end.clone() })
    };
    let retreats = Vec::from_iter(moves.iter().filter_map(|&SourceMove { id, step, .. }| {
        let approach = approaches.remove(&id)?;
        path_to(program, step, &approach.before).filter(|path| path.start == approach.singular)
    }));
    if !retreats.is_empty() {
        program.advance(&retreats);
    }
    let (ids, paths): (Vec<Id>, Vec<Movement>) = moves
        .iter()
        .filter_map(|&SourceMove { id, step, end }| Some((id, path_to(program, step, end)?)))
        .unzip();
    if let Some(fraction) = trace(program, &paths) {
        approaches.extend(ids.into_iter().zip(paths).filter_map(
            |(id, Movement { slot: step, start, end })| {
                let before = start.interpolate(&end, fraction);
                Some((id, SingularApproach { before, singular: program.state(step)?.clone() }))
            },
        ));
    }
}
