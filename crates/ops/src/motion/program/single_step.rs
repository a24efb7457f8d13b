//! A short move of a large figure in one stride. Only the roots that something happens to are walked.

use poncelet_math::Point;

use super::{Program, Way};
use crate::motion::{ObjectState, TraceStep};
use crate::{Formula, Operands, Value};

/// A figure with fewer steps below its movers is always walked, which takes no time to speak of.
const MIN_STEPS: usize = 100;
/// The steps from a root to the others may change by this share of themselves in a leap.
const CALM: f64 = 0.25;
/// How much of a root's briskness is remembered after each move, since the next may go another way.
const MEMORY: f64 = 0.8;
/// So many values stay in the cache, and the waits for the places that they are kept in overlap.
const BATCH: usize = 256;

const LEAP: TraceStep = TraceStep { from: 0.0, to: 1.0, is_forced: true, is_jump: false };

impl Program {
    /// As [`Self::travel`]. `view` is the size of what is seen, which tells whether a move is short.
    /// Each active step is handed to `keep` when it has been evaluated, while it is still in the cache.
    pub fn hurry(&mut self, ways: &[Way], view: f64, mut keep: impl FnMut(&Self, usize)) -> Option<f64> {
        let mut lengths = ways.iter().map(|way| way.start.share_of_a_leap(&way.end, view));
        let length = lengths.try_fold(0.0, |longest, own| Some(f64::max(longest, own?)));
        let Some(length) = length.filter(|&own| 0.0 < own && own <= 1.0 && self.active.len() >= MIN_STEPS)
        else {
            self.briskness.clear();
            let stuck_since = self.travel(ways);
            self.active().for_each(|step| keep(self, step));
            return stuck_since;
        };
        self.briskness.resize(self.memories.len(), f64::NAN);
        ways.iter().for_each(|way| self.remember(way.step, way.end.clone()));
        // Those that must be walked, and all below them, stay where they were.
        let mut is_left = Vec::new();
        for start in (0..self.active.len()).step_by(BATCH) {
            let batch = start..self.active.len().min(start + BATCH);
            for k in batch.clone() {
                let step = self.active[k] as usize;
                let waits =
                    !is_left.is_empty() && self.parents(step).iter().any(|&slot| is_left[slot as usize]);
                if waits || !self.leap(step, Some(length)) {
                    is_left.resize(self.values.len(), false);
                    is_left[step] = true;
                }
            }
            for &step in &self.active[batch] {
                if is_left.get(step as usize) != Some(&true) {
                    keep(self, step as usize);
                }
            }
        }
        (!is_left.is_empty()).then(|| self.walk_the_rest(ways, &is_left, &mut keep))?
    }

    /// With what they are made from, which first steps back.
    fn walk_the_rest(
        &mut self,
        ways: &[Way],
        is_left: &[bool],
        keep: &mut dyn FnMut(&Self, usize),
    ) -> Option<f64> {
        let mut is_needed = is_left.to_vec();
        for step in self.active().rev() {
            if is_needed[step] {
                self.parents(step).iter().for_each(|&slot| is_needed[slot as usize] = true);
            }
        }
        let some = self.active.iter().copied().filter(|&step| is_needed[step as usize]).collect();
        let all = std::mem::replace(&mut self.active, some);
        let leapt =
            Vec::from_iter(self.active().filter(|&step| !is_left[step]).map(|step| (step, self.rank(step))));
        ways.iter().for_each(|way| self.remember(way.step, way.start.clone()));
        leapt.iter().for_each(|&(step, _)| _ = self.leap(step, None));
        self.watch_roots();
        let stuck_since = self.travel(ways);
        self.active().for_each(|step| keep(self, step));
        self.active = all;
        self.watch_roots();
        // The walk has the last word.
        if leapt.iter().any(|&(step, rank)| self.rank(step) != rank) {
            self.evaluate(TraceStep::GLANCE);
            self.active().for_each(|step| keep(self, step));
        }
        stuck_since
    }

    fn rank(&self, step: usize) -> Option<usize> {
        if let Some(ObjectState::Trace(trace)) = self.memory(step) { Some(trace.own()) } else { None }
    }

    /// Evaluates a step, unless its root is not calm over a move of this length. With no length, it is known to be.
    #[inline(always)]
    fn leap(&mut self, step: usize, length: Option<f64>) -> bool {
        let (own, slots) = (&self.layout.steps[step], self.layout.operands(step));
        let (Formula::Several(_), Some(slot)) = (own.operation.formula, own.memory) else {
            if let Some(cut) = own.short_cut
                && cut.take(&mut self.values, step, slots)
            {
                return true;
            }
            return !own.operation.formula.is_traced() && self.step(step, LEAP).strain <= 1.0;
        };
        let (ObjectState::Trace(trace), briskness) =
            (&mut self.memories[slot as usize], &mut self.briskness[slot as usize])
        else {
            return false;
        };
        if let Some(cut) = own.short_cut
            && let Some(new) = cut.pair(&self.values, slots)
            && let Some(([p, q], before, index)) = trace.plain_pair()
            && let Value::Point(value) = &mut self.values[step]
        {
            let after = new[1] - new[0];
            let drift =
                (before.distance_squared(after) / before.length_squared().min(after.length_squared())).sqrt();
            let is_calm = is_calm(drift, length, briskness);
            if is_calm {
                (*p, *q, *value) = (Point::placed(new[0]), Point::placed(new[1]), Point::placed(new[index]));
            }
            return is_calm;
        }
        let value = own.operation.roots(Operands::new(&self.values, slots)).ok().and_then(|roots| {
            let root =
                is_calm(trace.drift(roots.all()), length, briskness).then(|| trace.glide(roots.all()))?;
            Some(roots.value(trace.own(), &root).unwrap_or_else(Value::Undefined))
        });
        value.map(|value| self.values[step] = value).is_some()
    }
}

/// The ends of a move can look alike though two roots have passed each other, so the moves before must agree.
#[inline]
fn is_calm(drift: f64, length: Option<f64>, briskness: &mut f64) -> bool {
    let Some(length) = length else { return drift.is_finite() };
    let expected = *briskness * length;
    *briskness = if drift.is_finite() { (drift / length).max(*briskness * MEMORY) } else { f64::NAN };
    drift <= CALM && expected <= CALM
}
