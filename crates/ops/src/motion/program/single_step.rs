//! Making a short move of a large figure in a single step. Only the roots that change quickly, or are near a
//! singular position, are then traced in small steps.

use poncelet_math::Point;

use super::{Movement, Program};
use crate::motion::trace::RealPair;
use crate::motion::{ObjectState, TraceStep};
use crate::{Formula, Operands, Value};

/// A figure with fewer active slots than this is always traced in small steps, which is quick enough.
const MIN_ACTIVE_SLOTS: usize = 100;

/// The fraction of themselves by which the vectors from a root to the others may change in a single step.
const MAX_DRIFT: f64 = 0.25;

/// The fraction of a root's speed that is remembered after each move, since the next may go in another direction.
const SPEED_DECAY: f64 = 0.8;

/// Slots are evaluated and stored in batches of this size. A batch stays in the CPU's cache, and the cache
/// misses of storing it overlap.
const BATCH_SIZE: usize = 256;

const WHOLE_MOVE: TraceStep = TraceStep { from: 0.0, to: 1.0, is_forced: true, is_jump: false };

impl Program {
    /// Does what [`Self::advance`] does, but in a single step wherever that is safe.
    ///
    /// `view_size` is the size of the visible area, which decides whether a move is short. `store` is called
    /// for each active slot after it has been evaluated, while it is still in the cache, and may be called
    /// again if the slot is evaluated again.
    pub fn advance_fast(
        &mut self,
        movements: &[Movement],
        view_size: f64,
        mut store: impl FnMut(&Self, usize),
    ) -> Option<f64> {
        let mut lengths =
            movements.iter().map(|movement| movement.start.move_length(&movement.end, view_size));
        let length = lengths.try_fold(0.0, |max, length| Some(f64::max(max, length?)));
        let is_large = self.active.len() >= MIN_ACTIVE_SLOTS;
        let Some(length) = length.filter(|&length| is_large && 0.0 < length && length <= 1.0) else {
            self.root_speeds.clear();
            let singular_since = self.advance(movements);
            self.store_active(&mut store);
            return singular_since;
        };
        self.root_speeds.resize(self.states.len(), f64::NAN);
        for movement in movements {
            self.set_state(movement.slot, movement.end.clone());
        }
        // The slots that need small steps, and their descendants, stay as they were for now. The vector is
        // allocated only when there is such a slot.
        let mut is_deferred = Vec::new();
        for start in (0..self.active.len()).step_by(BATCH_SIZE) {
            let batch = start..self.active.len().min(start + BATCH_SIZE);
            for k in batch.clone() {
                let slot = self.active[k] as usize;
                let has_deferred_parent = !is_deferred.is_empty()
                    && self.parents(slot).iter().any(|&parent| is_deferred[parent as usize]);
                if has_deferred_parent || !self.try_single_step(slot, Some(length)) {
                    is_deferred.resize(self.values.len(), false);
                    is_deferred[slot] = true;
                }
            }
            for &slot in &self.active[batch] {
                if is_deferred.get(slot as usize) != Some(&true) {
                    store(self, slot as usize);
                }
            }
        }
        if is_deferred.is_empty() { None } else { self.advance_deferred(movements, &is_deferred, &mut store) }
    }

    /// Traces the deferred slots in small steps. Their ancestors have already moved, so those are first put back.
    fn advance_deferred(
        &mut self,
        movements: &[Movement],
        is_deferred: &[bool],
        store: &mut dyn FnMut(&Self, usize),
    ) -> Option<f64> {
        let mut is_needed = is_deferred.to_vec();
        for slot in self.active().rev() {
            if is_needed[slot] {
                for &parent in self.parents(slot) {
                    is_needed[parent as usize] = true;
                }
            }
        }
        let needed = self.active.iter().copied().filter(|&slot| is_needed[slot as usize]).collect();
        let all_active = std::mem::replace(&mut self.active, needed);
        let ancestors = self.active().filter(|&slot| !is_deferred[slot]);
        let ancestors = Vec::from_iter(ancestors.map(|slot| (slot, self.root_index(slot))));
        for movement in movements {
            self.set_state(movement.slot, movement.start.clone());
        }
        for &(slot, _) in &ancestors {
            self.try_single_step(slot, None);
        }
        self.watch_roots();
        let singular_since = self.advance(movements);
        self.store_active(&mut *store);
        self.active = all_active;
        self.watch_roots();
        // If the small steps led an ancestor to another root than the single step did, they are right, and
        // whatever depends on that ancestor must follow.
        if ancestors.iter().any(|&(slot, index)| self.root_index(slot) != index) {
            self.evaluate(TraceStep::PERTURBATION);
            self.store_active(&mut *store);
        }
        singular_since
    }

    fn store_active(&self, mut store: impl FnMut(&Self, usize)) {
        for slot in self.active() {
            store(self, slot);
        }
    }

    fn root_index(&self, slot: usize) -> Option<usize> {
        if let Some(ObjectState::Trace(trace)) = self.state(slot) { Some(trace.index()) } else { None }
    }

    /// Evaluates a slot in one step, and returns whether that was safe for a move of this length. If it was
    /// not, the value and the state are unchanged. Without a length, the move is already known to be safe.
    #[inline(always)]
    fn try_single_step(&mut self, slot: usize, length: Option<f64>) -> bool {
        let instruction = &self.layout.instructions[slot];
        let parents = self.layout.operands(slot);
        let (Formula::Several(_), Some(state_index)) =
            (instruction.operation.formula, instruction.state_index)
        else {
            if let Some(fast_path) = instruction.fast_path
                && fast_path.evaluate_in_place(&mut self.values, slot, parents)
            {
                return true;
            }
            return !instruction.operation.formula.is_traced()
                && self.evaluate_slot(slot, WHOLE_MOVE).error_ratio <= 1.0;
        };
        let speed = &mut self.root_speeds[state_index as usize];
        let ObjectState::Trace(trace) = &mut self.states[state_index as usize] else { return false };
        if let Some(fast_path) = instruction.fast_path
            && let Some(new) = fast_path.intersections(&self.values, parents)
            && let Some(RealPair { points: [p, q], separation: before, index }) = trace.real_pair()
            && let Value::Point(value) = &mut self.values[slot]
        {
            let after = new[1] - new[0];
            let drift =
                (before.distance_squared(after) / before.length_squared().min(after.length_squared())).sqrt();
            let is_safe = check_drift(drift, length, speed);
            if is_safe {
                *p = Point::from_position_unchecked(new[0]);
                *q = Point::from_position_unchecked(new[1]);
                *value = Point::from_position_unchecked(new[index]);
            }
            return is_safe;
        }
        let Ok(roots) = &instruction.operation.roots(Operands::new(&self.values, parents)) else {
            return false;
        };
        if !check_drift(trace.drift(roots.all()), length, speed) {
            return false;
        }
        let root = trace.follow_by_index(roots.all());
        self.values[slot] = roots.value(trace.index(), &root).unwrap_or_else(Value::Undefined);
        true
    }
}

/// Updates a root's speed, and returns whether its drift is small enough for a single step.
///
/// The two ends of a move can look alike though two roots have passed each other in between, so the drift
/// that earlier moves predict must be small too.
#[inline]
fn check_drift(drift: f64, length: Option<f64>, speed: &mut f64) -> bool {
    let Some(length) = length else { return drift.is_finite() };
    let predicted = *speed * length;
    *speed = if drift.is_finite() { (drift / length).max(*speed * SPEED_DECAY) } else { f64::NAN };
    drift <= MAX_DRIFT && predicted <= MAX_DRIFT
}
