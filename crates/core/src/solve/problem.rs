//! The part of a figure that requirements and pins tie together, copied out to be worked on.

use std::collections::VecDeque;

use bevy_platform::collections::{HashMap, HashSet};
use glam::DVec2;
use poncelet_math::Frame;
use poncelet_ops::residual::Residuals;
use poncelet_ops::{Kind, ObjectState, Program, Value};

use super::constraint::{Constraint, Demand, Goal};
use super::variable::{Sort, Variable, is_knob};
use crate::board::{Board, Edit, Freedom, Id, Object, Objects};

/// One tie brings in the nearest so many knobs above it.
const MAX_KNOBS_OF_A_TIE: usize = 64;
/// A miss below this is none, where nothing better can be had.
const MET: f64 = 1e-10;

/// What a rig is to hold.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    /// It grows from these objects, and has their values.
    pub seeds: &'a [Id],
    pub goals: &'a [(Id, Goal)],
    /// These stay as they are, and so do numbers unless they are held or `turns_numbers` is set.
    pub frozen: &'a [Id],
    pub turns_numbers: bool,
    pub honours_pins: bool,
    pub most_knobs: usize,
}

impl<'a> Scope<'a> {
    pub fn of(seeds: &'a [Id]) -> Self {
        Self {
            seeds,
            goals: &[],
            frozen: &[],
            turns_numbers: false,
            honours_pins: true,
            most_knobs: usize::MAX,
        }
    }
}

#[derive(Clone)]
pub(super) struct ConstraintProblem {
    pub program: Program,
    /// For each step.
    pub parts: Vec<Part>,
    pub steps: HashMap<Id, usize>,
    pub frame: Frame,
    /// The nearest to the seeds come first.
    pub knobs: Vec<Variable>,
    /// In the order of making, with the goals last.
    pub ties: Vec<Constraint>,
    /// Free objects that would be knobs but for their pins.
    pub pinned: Vec<Id>,
    /// Whether knobs were left out for want of room.
    pub is_partial: bool,
    /// The knobs' numbers as the board has them.
    committed: Vec<DVec2>,
}

/// What is known of a step besides its value.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub id: Id,
    pub kind: Kind,
    pub geometry: Option<Id>,
    pub is_named: bool,
}

/// A walk up to knobs, down to the ties that they touch, and up again.
#[derive(Default)]
struct Survey {
    above: HashSet<Id>,
    below: HashSet<Id>,
    knobs: Vec<Id>,
    owners: Vec<Id>,
    pinned: Vec<Id>,
    is_partial: bool,
}

impl Survey {
    fn new(objects: Objects<'_>, scope: Scope<'_>) -> Self {
        let (mut survey, mut next) = (Self::default(), 0);
        for &seed in scope.seeds {
            survey.climb(objects, scope, seed);
            survey.note_tie(objects, scope, seed);
        }
        while let Some(&knob) = survey.knobs.get(next) {
            next += 1;
            let mut waiting = vec![knob];
            while let Some(id) = waiting.pop() {
                if survey.below.insert(id) {
                    survey.note_tie(objects, scope, id);
                    waiting.extend(objects.get(id).iter().flat_map(|object| object.dependants()));
                }
            }
        }
        survey.owners.sort_unstable();
        survey.owners.dedup();
        survey
    }

    fn note_tie(&mut self, objects: Objects<'_>, scope: Scope<'_>, id: Id) {
        let Some(object) = objects.get(id) else { return };
        let is_pin =
            scope.honours_pins && object.style().is_pinned && object.dependency().freedom() != Freedom::Free;
        if object.dependency().is_requirement() || is_pin || scope.goals.iter().any(|(held, _)| *held == id) {
            self.owners.push(id);
            self.climb(objects, scope, id);
        }
    }

    fn climb(&mut self, objects: Objects<'_>, scope: Scope<'_>, from: Id) {
        let (mut waiting, most) =
            (VecDeque::from([from]), scope.most_knobs.min(self.knobs.len() + MAX_KNOBS_OF_A_TIE));
        while let Some(object) = waiting.pop_front().and_then(|id| objects.get(id)) {
            if !self.above.insert(object.id) {
                continue;
            }
            let is_held = scope.goals.iter().any(|(held, _)| *held == object.id);
            let may_turn = object.kind() != Kind::Number || scope.turns_numbers || is_held;
            if is_knob(object) && may_turn && !scope.frozen.contains(&object.id) {
                if scope.honours_pins
                    && object.style().is_pinned
                    && object.dependency().freedom() == Freedom::Free
                {
                    self.pinned.push(object.id);
                } else if self.knobs.len() < most {
                    self.knobs.push(object.id);
                } else {
                    self.is_partial = true;
                    return;
                }
            }
            waiting.extend(object.dependency().parents.iter().rev());
        }
    }
}

/// The condition that a requirement demands.
pub fn condition_of<'w>(objects: Objects<'w>, requirement: Object<'w>) -> Option<Object<'w>> {
    let mut condition = objects.parents(requirement).next()?;
    while condition.dependency().operation.misfit.is_none() {
        condition = objects.parents(condition).next().filter(|parent| parent.kind() == Kind::Boolean)?;
    }
    Some(condition)
}

impl ConstraintProblem {
    pub fn new(objects: Objects<'_>, scope: Scope<'_>) -> Self {
        let survey = Survey::new(objects, scope);
        let (mut program, order) = objects.program_above(scope.seeds.iter().chain(&survey.owners).copied());
        let steps: HashMap<Id, usize> =
            order.iter().enumerate().map(|(step, object)| (object.id, step)).collect();
        let frame = frame_of(program.values());
        let knobs = Vec::from_iter(
            survey.knobs.iter().filter_map(|&id| Variable::new(id, *steps.get(&id)?, &mut program, frame)),
        );
        let part = |object: &Object<'_>| Part {
            id: object.id,
            kind: object.kind(),
            geometry: object.dependency().geometry(),
            is_named: object.name().is_some(),
        };
        let mut rig = Self {
            committed: knobs.iter().map(|knob| knob.at).collect(),
            parts: order.iter().map(part).collect(),
            ties: Vec::new(),
            pinned: survey.pinned,
            is_partial: survey.is_partial,
            program,
            steps,
            frame,
            knobs,
        };
        for owner in survey.owners.iter().filter_map(|&id| objects.get(id)) {
            rig.tie(objects, owner, scope.honours_pins);
        }
        for &(owner, goal) in scope.goals.iter().filter(|(held, _)| survey.owners.contains(held)) {
            rig.add_tie(owner, Demand::Goal(goal), &[owner]);
        }
        rig.wire(scope.seeds);
        rig
    }

    fn add_tie(&mut self, owner: Id, demand: Demand, reads: &[Id]) {
        let slots = reads.iter().filter_map(|id| self.steps.get(id)).map(|&step| step as u32).collect();
        self.ties.push(Constraint { owner, demand, slots, knobs: Vec::new() });
    }

    fn tie(&mut self, objects: Objects<'_>, owner: Object<'_>, honours_pins: bool) {
        if !owner.dependency().is_requirement() {
            if honours_pins && owner.style().is_pinned && owner.dependency().freedom() != Freedom::Free {
                self.add_tie(owner.id, Demand::Pin(owner.value().clone().into()), &[owner.id]);
            }
            return;
        }
        let Some(made) = condition_of(objects, owner).map(Object::dependency) else { return };
        let (base, others) = made.operands().split_at(made.operation.parameters.len() - 1);
        for &other in others {
            let reads = Vec::from_iter(base.iter().copied().chain([other]).chain(made.geometry()));
            self.add_tie(owner.id, Demand::Condition(made.operation, made.geometry()), &reads);
        }
    }

    /// Finds what lies below each knob. Conditions are read through their ties, and need no evaluating.
    fn wire(&mut self, seeds: &[Id]) {
        let (mut children, mut readers) =
            (vec![Vec::new(); self.parts.len()], vec![Vec::new(); self.parts.len()]);
        for (step, part) in self.parts.iter().enumerate() {
            if part.kind != Kind::Boolean
                || (seeds.contains(&part.id)
                    && !self.program.operation(step).name().eq(poncelet_ops::table::REQUIRE))
            {
                self.program
                    .parents(step)
                    .iter()
                    .for_each(|&parent| children[parent as usize].push(step as u32));
            }
        }
        for (k, tie) in self.ties.iter().enumerate() {
            tie.slots.iter().for_each(|&slot| readers[slot as usize].push(k));
        }
        let mut last_seen = vec![usize::MAX; self.parts.len()];
        for (k, knob) in self.knobs.iter_mut().enumerate() {
            let mut waiting = vec![knob.step as u32];
            while let Some(step) = waiting.pop() {
                if std::mem::replace(&mut last_seen[step as usize], k) != k {
                    knob.below.push(step);
                    knob.ties.extend(&readers[step as usize]);
                    waiting.extend(&children[step as usize]);
                }
            }
            knob.below.sort_unstable();
            knob.ties.sort_unstable();
            knob.ties.dedup();
            knob.ties.iter().for_each(|&tie| self.ties[tie].knobs.push(k));
        }
    }

    /// Leaves out ties, as if they had never been there.
    pub fn retain_ties(&mut self, keep: impl Fn(&Self, usize) -> bool) {
        let kept = Vec::from_iter((0..self.ties.len()).filter(|&tie| keep(self, tie)));
        self.ties = kept.iter().map(|&tie| self.ties[tie].clone()).collect();
        for knob in &mut self.knobs {
            knob.ties = knob.ties.iter().filter_map(|tie| kept.binary_search(tie).ok()).collect();
        }
    }

    pub fn misses(&self, tie: usize) -> Option<Residuals> {
        self.ties[tie].misses(&self.program, self.frame)
    }

    /// The rounding in a miss.
    pub fn noise(&self) -> f64 {
        self.frame.rounding()
    }

    pub fn tolerance(&self) -> f64 {
        MET.max(100.0 * self.noise())
    }

    pub fn holds(&self, tie: usize) -> bool {
        self.misses(tie).is_some_and(|misses| misses.iter().all(|miss| miss.abs() <= 10.0 * self.tolerance()))
    }

    /// Sets a knob. What is below it is stale until it has been glanced at.
    pub fn turn(&mut self, knob: usize, at: DVec2) {
        let knob = &mut self.knobs[knob];
        knob.at = knob.within_ends(at);
        self.program.remember(knob.step, knob.memory());
    }

    /// Sets a knob, and evaluates what is below it.
    pub fn place(&mut self, knob: usize, at: DVec2) {
        self.turn(knob, at);
        self.program.glance(&self.knobs[knob].below);
    }

    /// The memories that put the board's objects where the rig has these knobs.
    fn memories(&self, knobs: impl Iterator<Item = usize>) -> Vec<(Id, ObjectState)> {
        let memory = |knob: &Variable| {
            let (own, operands) = (self.program.memory(knob.step)?, self.program.operands(knob.step));
            match (&knob.sort, own) {
                (Sort::Foot, _) => {
                    self.program.operation(knob.step).slide_to(operands, &ObjectState::None, knob.at).ok()
                }
                _ => Some(own.clone()),
            }
        };
        knobs.filter_map(|k| Some((self.knobs[k].id, memory(&self.knobs[k])?))).collect()
    }

    /// What has changed since the rig was made or last committed.
    pub fn pose(&self) -> Pose {
        let has_moved = |&k: &usize| self.knobs[k].at != self.committed[k];
        let any_moved = (0..self.knobs.len()).any(|k| has_moved(&k));
        let moved = (0..self.knobs.len())
            .filter(|k| has_moved(k) || (any_moved && matches!(self.knobs[*k].sort, Sort::Foot)));
        let root = |(step, part): (usize, &Part)| match self.program.memory(step)? {
            memory @ ObjectState::Trace(_) => {
                Some((part.id, self.program.value(step).clone(), memory.clone()))
            }
            _ => None,
        };
        Pose { moves: self.memories(moved), roots: self.parts.iter().enumerate().filter_map(root).collect() }
    }

    pub fn commit(&mut self, board: &mut Board<'_>) {
        self.pose().strike(board);
        self.committed = self.knobs.iter().map(|knob| knob.at).collect();
    }
}

/// Where some free and sliding objects are, and which roots go with that.
#[derive(Clone, Debug, Default)]
pub struct Pose {
    pub moves: Vec<(Id, ObjectState)>,
    roots: Vec<(Id, Value, ObjectState)>,
}

impl Pose {
    /// The board traces all its roots along the direct way. Those that the ties read must then be the rig's.
    pub fn strike(self, board: &mut Board<'_>) {
        if self.moves.is_empty() || board.apply(Edit::MoveAll(self.moves)).is_err() {
            return;
        }
        for (id, value, memory) in self.roots {
            if board.settled().get(id).is_some_and(|object| !object.value().is_same(&value)) {
                board.apply(Edit::Jump(id, vec![(id, memory)])).ok();
            }
        }
        board.settle();
    }
}

/// About the middle of some values, and as large as most of them are apart.
fn frame_of(values: &[Value]) -> Frame {
    let share = |mut numbers: Vec<f64>, share: f64| {
        let k = (numbers.len() as f64 * share) as usize;
        (k < numbers.len()).then(|| *numbers.select_nth_unstable_by(k, f64::total_cmp).1)
    };
    let mut places = Vec::from_iter(values.iter().filter_map(Value::position));
    if places.is_empty() {
        places.extend(values.iter().filter_map(Value::landmark));
    }
    let origin =
        DVec2::from([0, 1].map(|k| share(places.iter().map(|place| place[k]).collect(), 0.5).unwrap_or(0.0)));
    let reach = |value: &Value| match value {
        Value::Straight(straight) if straight.ends().is_none() => Some(straight.line().miss(origin)),
        Value::Conic(conic) if places.len() < 3 => Some(conic.frame().unit),
        value => Some(value.position()?.distance(origin)),
    };
    let least = 1e-9 * origin.length();
    let reaches = values.iter().filter_map(reach).filter(|reach| reach.is_finite() && *reach > least);
    Frame::new(origin, 2.0 * share(reaches.collect(), 0.66).unwrap_or(0.5))
}
