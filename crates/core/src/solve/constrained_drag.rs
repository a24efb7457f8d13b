//! Following hands with a figure that has ties, in steps small enough that nothing jumps.

use std::collections::VecDeque;

use glam::DVec2;

use super::constraint::{Demand, Goal};
use super::non_degeneracy::NonDegeneracy;
use super::plan::{MAX_IN_LOOPS, Plan, Purpose};
use super::problem::{ConstraintProblem, Scope};
use super::system::{Movers, System};
use crate::board::{Board, Id, Objects};

/// In sizes of the figure: the first step of a hand, which only takes the speeds; its longest; and
/// the shortest that is worth trying.
const FIRST_STEP: f64 = 0.01;
const LONGEST_STEP: f64 = 0.15;
const SHORTEST_STEP: f64 = 2e-5;
/// A knob may always move this far in a step. Beyond that, it must move much as it was doing.
const HARMLESS: f64 = 0.03;
const MAX_SURPRISE: f64 = 0.25;
/// Where the plan would make a knob race at so many times the hand's speed, all knobs share the work.
const RACING: f64 = 30.0;
/// For one event.
const MAX_STEPS: usize = 400;
/// Points may pass through each other, but may not come to rest within this share of the figure.
const TOGETHER: f64 = 1e-6;
/// Nor does a figure strain towards a place out of reach until they are within this.
const SQUEEZED: f64 = 2e-3;

/// Nor is a knob flung further than so many sizes of the figure, for each that the hands have gone and one more.
const FLUNG: f64 = 12.0;

pub(super) struct ConstrainedDrag {
    pub rig: ConstraintProblem,
    plan: Plan,
    /// The knobs that the plan moves; all that may be moved where it fails; and both together.
    planned: Movers,
    nearby: Movers,
    all: Movers,
    /// The ties that those touch, and which of them are goals.
    ties: Vec<usize>,
    goals: Vec<usize>,
    /// What has a freedom left stays as near here as it can, so that going back restores it.
    home: Vec<DVec2>,
    apart: NonDegeneracy,
    /// Where the knobs were at first, and how far they may go from there.
    start: Vec<DVec2>,
    tether: f64,
    /// Whether the last goals were out of reach.
    pub is_strained: bool,
}

impl ConstrainedDrag {
    pub fn new(objects: Objects<'_>, scope: Scope<'_>) -> Self {
        let mut rig = ConstraintProblem::new(objects, scope);
        // What cannot be measured just now, or was never met, must not make the figure leap.
        rig.retain_ties(|rig, tie| {
            if rig.ties[tie].goal().is_some() { rig.misses(tie).is_some() } else { rig.holds(tie) }
        });
        let goals = Vec::from_iter((0..rig.ties.len()).filter(|&tie| rig.ties[tie].goal().is_some()));
        let reluctances = reluctances(&rig, &goals);
        let mut plan = Plan::new(&mut rig, Purpose::Moving, &|knob| reluctances[knob]);
        plan.keep_below(&rig, goals.iter().copied());
        let planned =
            Movers::new(&rig, plan.blocks.iter().flat_map(|block| block.movers.knobs.clone()).collect());
        let nearby = Movers::new(&rig, (0..rig.knobs.len().min(MAX_IN_LOOPS)).collect());
        let beyond = planned.knobs.iter().filter(|&&knob| knob >= nearby.knobs.len());
        let all = Movers::new(&rig, nearby.knobs.iter().chain(beyond).copied().collect());
        let (home, apart) =
            (rig.knobs.iter().map(|knob| knob.at).collect(), NonDegeneracy::new(objects, &rig));
        let mut ties = [all.ties(&rig), goals.clone()].concat();
        ties.sort_unstable();
        ties.dedup();
        let start = rig.knobs.iter().map(|knob| knob.at).collect();
        Self {
            start,
            tether: FLUNG,
            ties,
            rig,
            plan,
            planned,
            nearby,
            all,
            goals,
            home,
            apart,
            is_strained: false,
        }
    }

    /// In how many ways the hand on an object can move it.
    pub fn freedoms_of(&mut self, id: Id) -> usize {
        let (held, ties): (Vec<usize>, Vec<usize>) =
            self.nearby.ties(&self.rig).iter().partition(|&&tie| self.rig.ties[tie].goal().is_some());
        let own = Vec::from_iter(held.into_iter().filter(|&tie| self.rig.ties[tie].owner == id));
        System { rig: &mut self.rig, movers: &self.nearby, ties: &ties }.room_for(&own)
    }

    /// The free and sliding objects that go along, as far as the plan tells.
    pub fn movers(&self) -> impl Iterator<Item = Id> {
        self.planned.knobs.iter().map(|&knob| self.rig.knobs[knob].id)
    }

    /// The pins and requirements that limit it.
    pub fn restraints(&self) -> impl Iterator<Item = Id> {
        let ties = self.rig.ties.iter().filter(|tie| tie.goal().is_none());
        self.rig.pinned.iter().copied().chain(ties.map(|tie| tie.owner))
    }

    /// Takes the figure, and the board with it, to where the hands now are.
    pub fn follow(&mut self, board: &mut Board<'_>, hands: &[(Id, Goal)]) {
        let way = |&tie: &usize| {
            let (own, program) = (&self.rig.ties[tie], &self.rig.program);
            let (step, earlier) = (own.slots[0] as usize, own.goal()?);
            let end = hands.iter().find(|(id, _)| *id == own.owner).map_or(earlier, |(_, goal)| *goal);
            let (start, scale) = (
                end.present(earlier, program, step)?,
                self.rig.knobs.iter().find(|knob| knob.step == step).map_or(1.0, |knob| knob.scale.x),
            );
            Some((tie, [start, end], start.length(end, program.value(step), self.rig.frame, scale)))
        };
        let ways = Vec::from_iter(self.goals.iter().filter_map(way));
        let length = ways.iter().map(|(.., length)| *length).fold(0.0, f64::max);
        // A hand that goes for the horizon takes the figure along.
        let is_bound_away = ways.iter().any(|(_, [_, end], _)| matches!(end, Goal::Like(_)));
        self.tether = if is_bound_away {
            f64::INFINITY
        } else {
            self.tether + FLUNG * length * f64::from(!self.is_strained)
        };
        let aim = |rig: &mut ConstraintProblem, part: f64| {
            ways.iter().for_each(|&(tie, [start, end], _)| {
                rig.ties[tie].demand = Demand::Goal(start.towards(end, part))
            })
        };
        if length > 0.0 && (self.is_strained || !self.walk(board, length, &aim)) {
            aim(&mut self.rig, 1.0);
            self.is_strained = !self.strain(board);
        }
    }

    /// Returns whether it got all the way.
    fn walk(
        &mut self,
        board: &mut Board<'_>,
        length: f64,
        aim: &dyn Fn(&mut ConstraintProblem, f64),
    ) -> bool {
        let (mut done, mut stride, mut speeds) = (0.0, FIRST_STEP / length, None::<Vec<DVec2>>);
        for _ in 0..MAX_STEPS {
            let part = if done + 1.2 * stride >= 1.0 { 1.0 - done } else { stride };
            aim(&mut self.rig, if part == 1.0 - done { 1.0 } else { done + part });
            let (before, start) =
                (self.all.snapshot(&self.rig), Vec::from_iter(self.rig.knobs.iter().map(|knob| knob.at)));
            let expected = speeds.as_ref().map_or_else(
                || start.clone(),
                |speeds| start.iter().zip(speeds).map(|(at, speed)| *at + *speed * part).collect(),
            );
            let farthest = |rig: &ConstraintProblem, from: &[DVec2]| {
                self.all.knobs.iter().map(|&knob| rig.knobs[knob].distance(from[knob])).fold(0.0, f64::max)
            };
            let is_met = |rig: &ConstraintProblem| {
                self.ties.iter().all(|&tie| rig.holds(tie))
                    && self.apart.is_kept(rig, TOGETHER)
                    && farthest(rig, &self.start) <= self.tether
            };

            let is_planned = self.plan.run(&mut self.rig, &expected, &self.home, 3.0 * part * length)
                && farthest(&self.rig, &start) <= RACING * part * length
                && is_met(&self.rig);
            let is_found = is_planned || {
                self.all.restore(&mut self.rig, &before);
                let ties = self.nearby.ties(&self.rig);
                System { rig: &mut self.rig, movers: &self.nearby, ties: &ties }.meet(8) && is_met(&self.rig)
            };
            let (moved, surprise) = (farthest(&self.rig, &start), farthest(&self.rig, &expected));

            let is_smooth = moved <= HARMLESS.min(RACING * RACING * part * length)
                || (speeds.is_some() && surprise <= MAX_SURPRISE * moved.min(4.0 * LONGEST_STEP));
            let is_steady = speeds.is_none()
                || surprise <= MAX_SURPRISE * moved
                || part * length <= FIRST_STEP / 4.0
                || !is_planned;
            if !(is_found && is_smooth && is_steady) {
                self.all.restore(&mut self.rig, &before);
                stride = part * 0.38;
                if stride * length < SHORTEST_STEP {
                    return false;
                }
                continue;
            }
            speeds = Some(
                self.rig.knobs.iter().zip(&start).map(|(knob, from)| (knob.at - *from) / part).collect(),
            );
            if !is_planned {
                self.settle_in();
            }
            self.rig.commit(board);
            if part == 1.0 - done {
                return true;
            }
            done += part;
            // Far from the figure, everything is on a larger scale.
            stride = (3.0 * part).min((LONGEST_STEP / length).max(0.1 * done));
        }
        false
    }

    fn settle_in(&mut self) {
        self.home.iter_mut().zip(&self.rig.knobs).for_each(|(home, knob)| *home = knob.at);
    }

    /// Comes as near the goals as the ties allow. Returns whether it has reached them.
    fn strain(&mut self, board: &mut Board<'_>) -> bool {
        let all_ties = self.nearby.ties(&self.rig);
        let ties = Vec::from_iter(all_ties.iter().copied().filter(|tie| !self.goals.contains(tie)));
        let mut damping = 1e-3;
        for _ in 0..MAX_STEPS / 2 {
            let mut system = System { rig: &mut self.rig, movers: &self.nearby, ties: &ties };
            let went = system.approach(&self.goals, &mut damping, &|rig| {
                self.apart.is_kept(rig, SQUEEZED)
                    && rig
                        .knobs
                        .iter()
                        .zip(&self.start)
                        .all(|(knob, from)| knob.distance(*from) <= self.tether)
            });
            self.rig.commit(board);
            if went.is_none_or(|went| went < 1e-11) {
                break;
            }
        }
        let has_arrived = self.goals.iter().all(|&tie| self.rig.holds(tie));
        if !has_arrived {
            let mut system = System { rig: &mut self.rig, movers: &self.nearby, ties: &ties };
            system.polish(&|system| {
                System { rig: system.rig, movers: system.movers, ties: &self.goals }.misses()
            });
        }
        self.go_home(&all_ties);
        self.rig.commit(board);
        has_arrived
    }

    /// With what is held staying where it has got to, all that has helped for nothing goes back.
    fn go_home(&mut self, ties: &[usize]) {
        for &tie in &self.goals {
            let own = &self.rig.ties[tie];
            let present =
                own.goal().and_then(|goal| goal.present(goal, &self.rig.program, own.slots[0] as usize));
            present.into_iter().for_each(|goal| self.rig.ties[tie].demand = Demand::Goal(goal));
        }
        let before = self.nearby.snapshot(&self.rig);
        System { rig: &mut self.rig, movers: &self.nearby, ties }.relax(&self.home, 4.0 * LONGEST_STEP);
        if !self.apart.is_kept(&self.rig, SQUEEZED) {
            self.nearby.restore(&mut self.rig, &before);
            self.settle_in();
        }
    }
}

/// What a held object is made from directly moves first, and then what has few ties.
fn reluctances(rig: &ConstraintProblem, goals: &[usize]) -> Vec<(usize, usize)> {
    let mut depths = vec![0; rig.parts.len()];
    let mut waiting = VecDeque::from_iter(goals.iter().map(|&tie| (rig.ties[tie].slots[0], 1)));
    while let Some((step, depth)) = waiting.pop_front() {
        if depths[step as usize] == 0 {
            depths[step as usize] = depth;
            waiting.extend(rig.program.parents(step as usize).iter().map(|&parent| (parent, depth + 1)));
        }
    }
    rig.knobs.iter().map(|knob| (depths[knob.step], knob.ties.len())).collect()
}
