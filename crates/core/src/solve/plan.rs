//! An order in which each object is fixed by earlier ones (Gao's algorithm 2.1).
//!
//! A knob with no more ties than freedoms can be placed last, whatever the others do. So it is
//! peeled off with those ties, which may set others free in turn. What is left at the end are loops.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec2;
use nalgebra::DVector;
use poncelet_ops::Kind;
use smallvec::SmallVec;

use super::problem::ConstraintProblem;
use super::system::{Movers, Span, System};
use super::term::Placement;
use crate::board::Id;

/// Loops are solved with dense matrices, so only the nearest so many knobs of them take part.
pub(super) const MAX_IN_LOOPS: usize = 150;
/// In a drag, a knob takes up ties only if it has at least this share of the say in them.
const LEVERAGE: f64 = 0.04;
/// Loci that cross at less than this angle touch.
const TOUCHING: f64 = 1e-4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// Any knob will do that has a firm hold on its ties.
    Moving,
    Counting,
    /// Only closed forms will do.
    Explaining,
}

/// The knobs with the lowest are peeled off first, and so move most readily.
pub(super) type Priority = (usize, usize);

/// Knobs that are placed together, by the ties that they have taken up.
#[derive(Clone, Default)]
pub(super) struct Block {
    pub movers: Movers,
    pub ties: Vec<usize>,
    /// One for each knob, or none.
    pub placements: Vec<Placement>,
    /// Whether the ties leave a freedom.
    pub is_slack: bool,
}

pub(super) struct Plan {
    /// In the order of placing. The loops, if there are any, come first.
    pub blocks: Vec<Block>,
    pub has_loops: bool,
    /// How many freedoms the ties take away.
    pub rank: usize,
}

/// How one tie's misses change with each of its knobs. Each row has unit length over all of them.
#[derive(Default)]
struct Slopes {
    by_knob: Vec<(usize, SmallVec<[DVec2; 2]>)>,
    rows: usize,
    rank: usize,
}

struct Peeler<'r> {
    rig: &'r ConstraintProblem,
    purpose: Purpose,
    slopes: Vec<Slopes>,
    /// The ties and the knobs that are still there.
    is_open: Vec<bool>,
    is_left: Vec<bool>,

    reluctance: &'r dyn Fn(usize) -> Priority,
    waiting: BinaryHeap<(Reverse<Priority>, Id, usize)>,
    peeled: Vec<Block>,
    rank: usize,
}

impl Plan {
    pub fn new(
        rig: &mut ConstraintProblem,
        purpose: Purpose,
        reluctance: &dyn Fn(usize) -> Priority,
    ) -> Self {
        let slopes = slopes(rig);
        let (is_open, is_left) =
            (slopes.iter().map(|slopes| slopes.rank > 0).collect(), vec![true; rig.knobs.len()]);
        let mut peeler = Peeler {
            rig,
            purpose,
            slopes,
            is_open,
            is_left,
            reluctance,
            waiting: BinaryHeap::new(),
            peeled: Vec::new(),
            rank: 0,
        };
        (0..rig.knobs.len()).for_each(|knob| peeler.wake(knob));
        peeler.peel();
        if peeler.is_open.contains(&true) {
            peeler.drop_implied();
            peeler.peel();
        }
        let has_loops = peeler.is_open.contains(&true);
        let loops = has_loops.then(|| peeler.loops());
        Self {
            blocks: loops.into_iter().chain(peeler.peeled.into_iter().rev()).collect(),
            has_loops,
            rank: peeler.rank,
        }
    }

    /// Keeps just the blocks that a change in these ties reaches.
    pub fn keep_below(&mut self, rig: &ConstraintProblem, ties: impl IntoIterator<Item = usize>) {
        let mut is_upset = vec![false; rig.ties.len()];
        ties.into_iter().for_each(|tie| is_upset[tie] = true);
        self.blocks.retain(|block| {
            let moves = block.ties.iter().any(|&tie| is_upset[tie]);
            for &knob in block.movers.knobs.iter().filter(|_| moves) {
                rig.knobs[knob].ties.iter().for_each(|&tie| is_upset[tie] = true);
            }
            moves
        });
    }

    /// Places each block in turn, near where its knobs are expected. What has a freedom left goes
    /// towards its home, by at most `slack`. Returns whether all their ties could be met.
    pub fn run(&self, rig: &mut ConstraintProblem, expected: &[DVec2], home: &[DVec2], slack: f64) -> bool {
        self.blocks.iter().all(|block| {
            let knobs = &block.movers.knobs;
            if let (&[knob], &[tie]) = (&knobs[..], &block.ties[..])
                && let Some(super::constraint::Goal::At(place)) = rig.ties[tie].goal()
                && matches!(rig.knobs[knob].sort, super::variable::Sort::Point(_))
                && rig.ties[tie].owner == rig.knobs[knob].id
            {
                rig.place(knob, place);
                return true;
            }
            let closed = knobs
                .iter()
                .zip(&block.placements)
                .map(|(&k, placement)| rig.closed_form(k, placement, expected[k], home[k]));
            if let Some(numbers) = closed.collect::<Option<Vec<_>>>().filter(|numbers| !numbers.is_empty()) {
                block.movers.set(rig, numbers);
                if block.ties.iter().all(|&tie| rig.holds(tie)) {
                    return true;
                }
            }
            block.movers.set(rig, knobs.iter().map(|&k| expected[k]));
            let mut system = System { rig, movers: &block.movers, ties: &block.ties };
            let is_met = system.meet(8);
            if is_met && block.is_slack {
                system.relax(home, slack);
            }
            is_met
        })
    }
}

fn slopes(rig: &mut ConstraintProblem) -> Vec<Slopes> {
    let base = Vec::from_iter((0..rig.ties.len()).map(|tie| rig.misses(tie).unwrap_or_default()));
    let mut all =
        Vec::from_iter(base.iter().map(|misses| Slopes { rows: misses.len(), ..Slopes::default() }));
    for knob in 0..rig.knobs.len() {
        let ties = rig.knobs[knob].ties.clone();
        ties.iter().for_each(|&tie| {
            all[tie].by_knob.push((knob, SmallVec::from_elem(DVec2::ZERO, base[tie].len())))
        });
        for axis in 0..rig.knobs[knob].numbers() {
            let read = |rig: &ConstraintProblem, hair| {
                Some((
                    ties.iter()
                        .map(|&tie| rig.misses(tie).or(base[tie].is_empty().then(SmallVec::new)))
                        .collect::<Option<Vec<_>>>()?,
                    hair,
                ))
            };
            let Some((changed, hair)) = rig.nudged(knob, axis, read) else { continue };
            for (&tie, misses) in ties.iter().zip(changed) {
                let rows = all[tie].by_knob.last_mut().into_iter().flat_map(|(_, rows)| rows);
                rows.zip(misses.iter().zip(&base[tie]))
                    .for_each(|(row, (new, old))| row[axis] = (new - old) / hair);
            }
        }
    }
    for slopes in &mut all {
        let mut span = Span::default();
        for row in 0..slopes.rows {
            let length =
                slopes.by_knob.iter().map(|(_, rows)| rows[row].length_squared()).sum::<f64>().sqrt();
            slopes.by_knob.iter_mut().for_each(|(_, rows)| {
                rows[row] *= if length > rig.least_slope() { length.recip() } else { 0.0 }
            });
            let entries = slopes.by_knob.iter().flat_map(|(_, rows)| rows[row].to_array());
            span.add(DVector::from_iterator(2 * slopes.by_knob.len(), entries), 10.0 * rig.least_slope());
        }
        slopes.rank = span.rank();
    }
    all
}

impl Peeler<'_> {
    fn wake(&mut self, knob: usize) {
        if self.is_left[knob] {
            self.waiting.push((Reverse((self.reluctance)(knob)), self.rig.knobs[knob].id, knob));
        }
    }

    fn open_ties(&self, knob: usize) -> impl Iterator<Item = usize> {
        self.rig.knobs[knob].ties.iter().copied().filter(|&tie| self.is_open[tie])
    }

    fn close(&mut self, tie: usize) {
        self.is_open[tie] = false;
        self.rig.ties[tie].knobs.iter().for_each(|&knob| self.wake(knob));
    }

    /// The rows of some ties, with two columns for each of some knobs, which are in order.
    fn rows(&self, tie: usize, knobs: &[usize]) -> impl Iterator<Item = DVector<f64>> {
        (0..self.slopes[tie].rows).map(move |row| {
            let mut entries = DVector::zeros(2 * knobs.len());
            for (knob, rows) in &self.slopes[tie].by_knob {
                if let Ok(k) = knobs.binary_search(knob) {
                    (entries[2 * k], entries[2 * k + 1]) = rows[row].into();
                }
            }
            entries
        })
    }

    fn least_say(&self) -> f64 {
        if self.purpose == Purpose::Moving { LEVERAGE } else { 10.0 * self.rig.least_slope() }
    }

    /// Takes knobs off with these ties, if they can meet them all whatever the rest does.
    fn take(
        &mut self,
        knobs: Vec<usize>,
        ties: Vec<usize>,
        placements: impl FnOnce(&[usize]) -> Vec<Placement>,
    ) -> bool {
        let (needed, mut span, mut in_order) =
            (ties.iter().map(|&tie| self.slopes[tie].rank).sum(), Span::default(), knobs.clone());
        in_order.sort_unstable();
        ties.iter()
            .flat_map(|&tie| self.rows(tie, &in_order))
            .for_each(|row| _ = span.add(row, self.least_say()));
        if span.rank() < needed && !self.is_touch(&knobs, &ties) {
            return false;
        }
        let placements =
            if self.purpose == Purpose::Counting || ties.is_empty() { Vec::new() } else { placements(&ties) };
        if self.purpose == Purpose::Explaining && placements.is_empty() && !ties.is_empty() {
            return false;
        }
        knobs.iter().for_each(|&knob| self.is_left[knob] = false);
        ties.iter().for_each(|&tie| self.close(tie));
        self.rank += needed;
        if !ties.is_empty() {
            let is_slack = needed < knobs.iter().map(|&knob| self.rig.knobs[knob].numbers()).sum();
            self.peeled.push(Block { movers: Movers::new(self.rig, knobs), ties, placements, is_slack });
        }
        true
    }

    /// Whether two loci of one knob touch, as for the tangent at a point of a circle. Their slopes
    /// then say the same, and still they fix it.
    fn is_touch(&self, knobs: &[usize], ties: &[usize]) -> bool {
        let (&[knob], [_, _], mut span) = (knobs, ties, Span::default()) else { return false };
        ties.iter().flat_map(|&tie| self.rows(tie, knobs)).for_each(|row| _ = span.add(row, TOUCHING));
        let (own, placement) = (&self.rig.knobs[knob], || self.rig.placement(knob, ties));
        span.rank() == 1
            && placement()
                .and_then(|placement| self.rig.closed_form(knob, &placement, own.at, own.at))
                .is_some_and(|at| own.distance(at) < TOUCHING)
    }

    fn peel(&mut self) {
        let rig = self.rig;
        loop {
            while let Some((Reverse((reluctance, _)), _, knob)) = self.waiting.pop() {
                // Circles that are pinned are the data of Apollonius's problem, not its answer.
                if self.purpose == Purpose::Explaining && reluctance > 0 {
                    self.take_a_circle();
                }
                // Counting no further than need be keeps a hub with many ties cheap.
                let ties = Vec::from_iter(self.open_ties(knob).take(3));
                if self.is_left[knob]
                    && ties.iter().map(|&tie| self.slopes[tie].rank).sum::<usize>()
                        <= rig.knobs[knob].freedoms()
                {
                    self.take(vec![knob], ties, |ties| Vec::from_iter(rig.placement(knob, ties)));
                }
            }
            if !self.take_a_circle() {
                return;
            }
        }
    }

    fn take_a_circle(&mut self) -> bool {
        let rig = self.rig;
        let open = (0..rig.ties.len()).filter(|&tie| self.is_open[tie]).take(MAX_IN_LOOPS);
        let circles = Vec::from_iter(
            open.flat_map(|tie| &rig.ties[tie].slots).copied().filter(|&step| rig.kind(step) == Kind::Conic),
        );
        circles.into_iter().rev().any(|circle| self.take_circle(circle))
    }

    fn take_circle(&mut self, circle: u32) -> bool {
        let rig = self.rig;
        let ties = Vec::from_iter(
            (0..rig.ties.len()).filter(|&tie| self.is_open[tie] && rig.ties[tie].slots.contains(&circle)),
        );
        let is_free_to_follow =
            |knob: usize| self.is_left[knob] && self.open_ties(knob).all(|tie| ties.contains(&tie));
        let Some(placed) = rig.circle_placements(circle, &ties, is_free_to_follow) else { return false };
        let (knobs, placements) = placed.into_iter().unzip();
        self.take(knobs, ties, |_| placements)
    }

    fn knobs_in_loops(&self) -> Vec<usize> {
        (0..self.rig.knobs.len())
            .filter(|&knob| self.is_left[knob] && self.open_ties(knob).next().is_some())
            .take(MAX_IN_LOOPS)
            .collect()
    }

    fn ties_of(&self, knobs: &[usize]) -> Vec<usize> {
        let mut ties = Vec::from_iter(knobs.iter().flat_map(|&knob| self.open_ties(knob)));
        ties.sort_unstable();
        ties.dedup();
        ties
    }

    /// Leaves out the requirements and pins that follow from earlier ones.
    fn drop_implied(&mut self) {
        let (knobs, mut span) = (self.knobs_in_loops(), Span::default());
        for tie in self.ties_of(&knobs).into_iter().filter(|&tie| self.rig.ties[tie].goal().is_none()) {
            let new = self
                .rows(tie, &knobs)
                .filter(|row| span.add(row.clone(), 10.0 * self.rig.least_slope()))
                .count();
            let is_seen_whole = self.rig.ties[tie].knobs.iter().all(|knob| knobs.binary_search(knob).is_ok());
            if new == 0 && is_seen_whole {
                self.close(tie);
            }
        }
    }

    /// What could not be peeled, with as few knobs as have the whole say in it.
    fn loops(&mut self) -> Block {
        let all = self.knobs_in_loops();
        let ties = self.ties_of(&all);
        let rows = Vec::from_iter(ties.iter().flat_map(|&tie| self.rows(tie, &all)));
        let column = |k: usize| DVector::from_iterator(rows.len(), rows.iter().map(|row| row[k]));
        let mut order = Vec::from_iter(0..all.len());
        order.sort_by_key(|&k| ((self.reluctance)(all[k]), Reverse(self.rig.knobs[all[k]].id)));
        let (mut span, mut knobs) = (Span::default(), Vec::new());
        for least in [5.0 * LEVERAGE, LEVERAGE, 10.0 * self.rig.least_slope()] {
            for &k in &order {
                if [0, 1].map(|axis| span.add(column(2 * k + axis), least)).contains(&true)
                    && !knobs.contains(&all[k])
                {
                    knobs.push(all[k]);
                }
            }
        }
        self.rank += span.rank();
        let is_slack = span.rank() < knobs.iter().map(|&knob| self.rig.knobs[knob].numbers()).sum();
        Block { movers: Movers::new(self.rig, knobs), ties, placements: Vec::new(), is_slack }
    }
}
