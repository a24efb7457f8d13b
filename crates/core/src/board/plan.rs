//! The part of the graph below the movers, as a program that is tied to its entities.

use std::collections::{BTreeMap, BTreeSet};

use bevy_ecs::prelude::{Entity, QueryState, World};
use bevy_platform::collections::HashMap;
use poncelet_math::Undefined;
use poncelet_ops::{Layout, ObjectState, Program, TraceStep, Value, Way};

use super::object::StoredState;
use super::{Coordinates, Dependency, Id, Object, Objects};

pub(super) struct Plan {
    structure: u64,
    /// The objects that may set it off, with their steps.
    sources: BTreeMap<Id, usize>,
    /// Only one plan exists at a time and nothing else evaluates, so the program's copies of the
    /// parents' values stay true for as long as it serves.
    program: Program,
    entities: Vec<Entity>,
    /// A locus reads the memories of steps that have not moved.
    has_loci: bool,
    ids: Vec<Id>,
    components: QueryState<(&'static mut Coordinates, &'static mut StoredState)>,
    /// The movers of the last run, if it was only a move. Another of the same ones finds the program ready.
    movers: Option<Vec<Id>>,
}

/// For each mover whose last move ended in a singular position: where it was just before, and where it is.
pub(super) type Approaches = BTreeMap<Id, [ObjectState; 2]>;

impl<'w> Objects<'w> {
    /// Some objects and all below them as steps, in order; then perhaps one that is not on the board.
    fn compile(
        self,
        sources: impl IntoIterator<Item = Id>,
        extra: Option<&Dependency>,
    ) -> (Program, Vec<Object<'w>>) {
        // A locus runs the steps from its driver on, so those must be there too.
        let driver = |made: &Dependency| Some(made.parents[made.operation.formula.driver()?]);
        let mut sources: BTreeSet<Id> = sources.into_iter().chain(extra.and_then(driver)).collect();
        let order = loop {
            let (order, known) = (self.downstream(sources.iter().copied()), sources.len());
            sources.extend(order.iter().filter_map(|object| driver(object.dependency())));
            if sources.len() == known {
                break order;
            }
        };
        let mut slots: HashMap<Id, u32> =
            order.iter().zip(0..).map(|(object, slot)| (object.id, slot)).collect();
        let blank = extra.map(|_| Value::Undefined(Undefined::AllZero));
        let mut values: Vec<_> = order.iter().map(|object| object.value().clone()).chain(blank).collect();
        let mut layout = Layout::default();
        for made in order.iter().map(|object| object.dependency()).chain(extra) {
            let parents = made.parents.iter().filter_map(|&id| self.get(id));
            layout.push(
                made.operation,
                parents.map(|parent| {
                    *slots.entry(parent.id).or_insert_with(|| {
                        values.push(parent.value().clone());
                        values.len() as u32 - 1
                    })
                }),
            );
        }
        (Program::new(layout.into(), values), order)
    }

    /// An object and all below it, to be run apart from the board.
    pub fn program_below(self, id: Id) -> (Program, Vec<Object<'w>>) {
        self.loaded(Some(id), None)
    }

    /// Some objects and all above them, for a solver to run apart from the board. Step k is object k.
    pub fn program_above(self, ends: impl IntoIterator<Item = Id>) -> (Program, Vec<Object<'w>>) {
        let (order, mut layout) = (self.upstream(ends), Layout::default());
        let slots: HashMap<Id, u32> = order.iter().zip(0..).map(|(object, slot)| (object.id, slot)).collect();
        for made in order.iter().map(|object| object.dependency()) {
            layout.push(
                made.operation.lenient.unwrap_or(made.operation),
                made.parents.iter().filter_map(|id| slots.get(id).copied()),
            );
        }
        let mut program =
            Program::new(layout.into(), order.iter().map(|object| object.value().clone()).collect());
        order.iter().enumerate().for_each(|(step, object)| program.remember(step, object.memory().clone()));
        (program, order)
    }

    fn loaded(self, source: Option<Id>, extra: Option<&Dependency>) -> (Program, Vec<Object<'w>>) {
        let (mut program, order) = self.compile(source, extra);
        order.iter().enumerate().for_each(|(step, object)| program.remember(step, object.memory().clone()));
        (program, order)
    }

    /// The value that an object made so would have, if it has this memory.
    pub fn evaluate(self, made: &Dependency, memory: &mut ObjectState) -> Value {
        if made.operation.formula.driver().is_none() {
            return made.operation.apply(&self.parent_values(made), memory);
        }
        let (mut program, order) = self.loaded(None, Some(made));
        program.activate([order.len()]);
        program.evaluate(TraceStep::JUMP);
        program.value(order.len()).clone()
    }
}

impl Plan {
    pub fn compile(world: &mut World, sources: BTreeSet<Id>) -> Self {
        let (components, objects) = (world.query(), Objects::new(world));
        let (program, order) = objects.compile(sources.iter().copied(), None);
        let steps = order.iter().enumerate().filter(|(_, object)| sources.contains(&object.id));
        Self {
            structure: objects.structure(),
            sources: steps.map(|(step, object)| (object.id, step)).collect(),
            program,
            components,
            movers: None,
            ids: order.iter().map(|object| object.id).collect(),
            entities: order.iter().map(|object| object.entity.id()).collect(),
            has_loci: order.iter().any(|object| object.dependency().operation.formula.driver().is_some()),
        }
    }

    pub fn serves(&self, objects: Objects<'_>, sources: &BTreeSet<Id>) -> bool {
        self.structure == objects.structure() && self.sources.keys().eq(sources)
    }

    /// Evaluates what is below the `stale` objects and the `moves`, and writes it back once. Returns what waits for a solid.
    pub fn run(
        &mut self,
        world: &mut World,
        stale: &BTreeSet<Id>,
        moves: &BTreeMap<Id, ObjectState>,
        approaches: &mut Approaches,
    ) -> Vec<Entity> {
        let movers = stale.is_empty().then(|| Vec::from_iter(moves.keys().copied()));
        if movers.is_none() || movers != self.movers {
            self.program
                .activate(stale.iter().chain(moves.keys()).filter_map(|id| self.sources.get(id).copied()));
            let remembered =
                |step: usize| world.get::<StoredState>(self.entities[step]).map(|remembered| &remembered.0);
            self.program.load(self.has_loci, remembered);
        }
        self.movers = movers;
        if !stale.is_empty() {
            self.program.evaluate(TraceStep::JUMP);
        }
        let ([min, max], mut pending) = (Objects::new(world).window().corners(), Vec::new());
        let (mut components, entities) = (self.components.query_mut(world), &self.entities);
        let mut keep = |program: &Program, step: usize| {
            let Ok((mut coordinates, mut remembered)) = components.get_mut(entities[step]) else { return };
            match (&mut coordinates.0, program.value(step)) {
                // Most are these, and a value has room for much more.
                (Value::Point(own), Value::Point(new)) => *own = *new,
                (Value::Straight(own), Value::Straight(new)) => *own = *new,
                (Value::Conic(own), Value::Conic(new)) => *own = *new,
                (own, new) => {
                    pending.extend(
                        matches!(new, Value::Undefined(Undefined::Pending)).then_some(entities[step]),
                    );
                    own.clone_from(new);
                }
            }
            if let Some(memory) = program.memory(step) {
                remembered.0.clone_from(memory);
            }
        };
        if moves.is_empty() {
            self.program.active().for_each(|step| keep(&self.program, step));
        } else {
            let moves =
                Vec::from_iter(moves.iter().filter_map(|(id, end)| Some((*id, *self.sources.get(id)?, end))));
            travel(&mut self.program, &moves, approaches, |program, ways| {
                program.hurry(ways, min.distance(max), &mut keep)
            });
        }
        pending
    }

    /// What the last run has evaluated.
    pub fn changed(&self) -> impl ExactSizeIterator<Item = Id> {
        self.program.active().map(|step| self.ids[step])
    }
}

/// From a singular position itself nothing tells going on from going back. So the movers first
/// step back to where they came from, and `go` from there.
fn travel(
    program: &mut Program,
    moves: &[(Id, usize, &ObjectState)],
    approaches: &mut Approaches,
    go: impl FnOnce(&mut Program, &[Way]) -> Option<f64>,
) {
    let way = |program: &Program, step, end: &ObjectState| {
        Some(Way { step, start: program.memory(step)?.clone(), end: end.clone() })
    };
    let back = moves.iter().filter_map(|&(id, step, _)| {
        let [before, there] = approaches.remove(&id)?;
        way(program, step, &before).filter(|way| way.start == there)
    });
    let back = Vec::from_iter(back);
    if !back.is_empty() {
        program.travel(&back);
    }
    let (ids, ways): (Vec<Id>, Vec<Way>) =
        moves.iter().filter_map(|&(id, step, end)| Some((id, way(program, step, end)?))).unzip();
    if let Some(fraction) = go(program, &ways) {
        approaches.extend(ids.into_iter().zip(ways).filter_map(|(id, Way { step, start, end })| {
            Some((id, [start.towards(&end, fraction), program.memory(step)?.clone()]))
        }));
    }
}
