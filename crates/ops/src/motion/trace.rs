//! Tracing: how an object stays the same one of several roots while the figure moves.
//!
//! Distances between roots are angles between their homogeneous coordinates, so complex roots and roots at
//! infinity need no special treatment. A position in which two roots coincide is called *singular*.

use arrayvec::ArrayVec;
use glam::DVec2;
use poncelet_math::{Complex, Frame, Point, Triple, Undefined};

use super::forecast::CollisionForecast;
use super::matching::{Projector, Separation, match_roots};
use super::operand_orientation::OperandOrientation;
use super::{MAX_ROOTS, Root, Roots, StepReport, TraceStep};
use crate::{Operands, Value};

/// The angle that a root may travel in one step.
const MAX_TRAVEL: f64 = 0.5;

/// The fraction of itself by which the vector from one root to another may change in one step.
const MAX_GAP_CHANGE: f64 = 0.5;

/// A root with a stable index that travels this angle in the shortest step has jumped.
const JUMP_ANGLE: f64 = 0.2;

/// Roots within this angle coincide. The formulas see to it that an exact tangency gives such roots.
const COINCIDENT: f64 = 1e-9;

/// Roots within this angle may merge, or may have parted, in one step.
const NEAR: f64 = 2e-3;

/// How precisely the times are found at which a value becomes undefined and returns.
const TIME_TOLERANCE: f64 = 1e-6;

/// The roots as they last were, and which of them an object is. Objects with the same parents hold the
/// same list and match it in the same way, so they never become the same root.
#[derive(Debug)]
pub struct Trace {
    roots: ArrayVec<Root, MAX_ROOTS>,
    /// The index of the traced root.
    index: usize,
    recent: RecentSteps,
}

/// What the last steps have shown. None of it is saved.
#[derive(Clone, Copy, Debug, Default)]
struct RecentSteps {
    orientation: Option<OperandOrientation>,
    neighbour: Option<Neighbour>,
    /// While the traced root and its neighbour coincide, their coordinates when they were last apart.
    last_apart: Option<[Triple; 2]>,
    forecast: CollisionForecast,
    /// Whether the last step found no successor for the traced root.
    is_lost: bool,
    singular_since: Option<f64>,
}

/// The root that is nearest the traced one, and the angle between them.
#[derive(Clone, Copy, Debug)]
struct Neighbour {
    index: usize,
    gap: f64,
}

/// The angle from the traced root to another one, before and after a step.
#[derive(Clone, Copy)]
struct Gap {
    /// The index of the other root before the step.
    index: usize,
    before: f64,
    after: f64,
}

/// The traced root and its neighbour over one step. In each array the traced root comes first.
struct RootPair {
    before: [Triple; 2],
    after: [Triple; 2],
    gap: Gap,
    /// Whether the matching has reversed the order of their indices.
    has_changed_order: bool,
    /// Whether the error ratio of the step was at most 1.
    is_safe: bool,
}

/// The two roots of a trace, both real and finite points, borrowed for the fast path to overwrite.
pub(super) struct RealPair<'a> {
    pub points: [&'a mut Point; 2],
    /// The vector from the first point to the second.
    pub separation: DVec2,
    /// The index of the traced one.
    pub index: usize,
}

impl RecentSteps {
    /// Returns whether nothing is recorded. Every full step records an orientation or loses the root.
    #[inline]
    fn is_empty(&self) -> bool {
        self.orientation.is_none() && !self.is_lost
    }
}

impl Gap {
    fn min(self) -> f64 {
        self.before.min(self.after)
    }

    fn max(self) -> f64 {
        self.before.max(self.after)
    }
}

impl Clone for Trace {
    fn clone(&self) -> Self {
        Self { roots: self.roots.clone(), index: self.index, recent: self.recent }
    }

    /// Copies only the roots that are in use, and not the whole capacity.
    #[inline]
    fn clone_from(&mut self, source: &Self) {
        if self.roots.len() == source.roots.len() {
            copy_roots(&mut self.roots, &source.roots)
        } else {
            self.roots.clone_from(&source.roots)
        }
        self.index = source.index;
        if !(self.recent.is_empty() && source.recent.is_empty()) {
            self.recent = source.recent;
        }
    }
}

impl PartialEq for Trace {
    fn eq(&self, other: &Self) -> bool {
        self.roots == other.roots && self.index == other.index
    }
}

impl Trace {
    /// Starts tracing `roots[index]`. Returns `None` if there is no such root, or more than [`MAX_ROOTS`].
    pub fn new(roots: &[Root], index: usize) -> Option<Self> {
        let roots = roots.try_into().ok().filter(|_| index < roots.len())?;
        Some(Self { roots, index, recent: RecentSteps::default() })
    }

    /// Returns all the roots as they last were.
    #[inline]
    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    /// Returns the index of the traced root among [`Self::roots`].
    #[inline]
    pub fn index(&self) -> usize {
        self.index
    }

    /// Starts tracing the root that an initial guess selects.
    pub(crate) fn start(roots: &Roots, near: Option<DVec2>, rank: usize) -> Result<Self, Undefined> {
        let trace = roots.index_of_rank(near, rank).and_then(|index| Self::new(&roots.all, index));
        trace.ok_or(Undefined::NoSuchRoot)
    }

    /// Returns a trace of the next different root, in cyclic order and preferring real ones. Returns `None`
    /// if all the roots are the same.
    pub fn next(&self) -> Option<Self> {
        let count = self.roots.len();
        let current = self.roots[self.index].value();
        let others = (1..count).map(|offset| (self.index + offset) % count);
        let others = others.filter(|&k| !self.roots[k].value().is_same(&current));
        Self::new(&self.roots, others.min_by_key(|&k| !self.roots[k].value().is_real())?)
    }

    /// Forgets all recorded times, since a new move starts again at time 0.
    pub(super) fn begin_move(&mut self) {
        self.recent.forecast = CollisionForecast::default();
        self.recent.singular_since = None;
    }

    /// Returns whether the traced root has run into its neighbour and turned complex since `before`.
    pub(super) fn has_turned_complex(&self, before: &Self) -> bool {
        let is_real = |trace: &Self| trace.roots[trace.index].value().is_real();
        let was_near = before.recent.neighbour.is_some_and(|neighbour| neighbour.gap <= 25.0 * NEAR);
        was_near && is_real(before) && !is_real(self)
    }

    /// Traces the neighbour from now on, as a joint of a linkage does at a dead point.
    pub(super) fn switch_to_neighbour(&mut self) {
        let Some(neighbour) = &mut self.recent.neighbour else { return };
        let previous = self.roots[self.index].unit_coordinates(Frame::WORLD);
        std::mem::swap(&mut neighbour.index, &mut self.index);
        // Of the two, only the root that was traced has an orientation that has been followed.
        align(&mut self.roots[self.index], previous, Frame::WORLD);
        if let Some(pair) = &mut self.recent.last_apart {
            pair.reverse();
        }
        self.begin_move();
    }

    /// Advances to the roots that the formula gives after a step, and returns the value of the traced one.
    pub(crate) fn follow(
        &mut self,
        roots: Result<&Roots, Undefined>,
        operands: Operands<'_>,
        step: TraceStep,
    ) -> (Result<Value, Undefined>, StepReport) {
        let outcome = roots.and_then(|roots| {
            let comoving_frame = self.comoving_frame(roots).filter(|_| !step.is_jump);
            let old_frame = comoving_frame.unwrap_or(roots.frame);
            let root_error = self.move_to_successor(roots, old_frame, step).ok_or(Undefined::NoSuchRoot)?;
            let orientation =
                self.recent.orientation.get_or_insert_with(|| OperandOrientation::new(operands, roots.frame));
            let operand_error = orientation.update(operands, roots.frame, comoving_frame.is_some());
            let value = roots.value(self.index, &self.roots[self.index]);
            Ok((value, root_error.max(operand_error / self.step_scale())))
        });
        let recent = &mut self.recent;
        let has_changed = recent.is_lost != outcome.is_err();
        recent.is_lost = outcome.is_err();
        let (value, error_ratio) = outcome.unwrap_or_else(|reason| (Err(reason), 0.0));
        if recent.is_lost {
            // A value that is undefined for only an instant is in a singular position. A longer gap is not.
            let since = if has_changed { Some(step.from) } else { recent.singular_since };
            recent.singular_since = since.filter(|since| step.to - since <= 20.0 * TIME_TOLERANCE);
            if recent.singular_since.is_none() {
                recent.forecast = CollisionForecast::default();
            }
        } else if has_changed {
            recent.singular_since = None;
        }
        let error_ratio = if has_changed && step.length() > TIME_TOLERANCE { 2.0 } else { error_ratio };
        (value, StepReport { error_ratio, singular_since: recent.singular_since })
    }

    /// Returns the largest relative change of a vector from the traced root to another, if each root keeps
    /// its index. It is infinite unless all the roots are finite points, clear of any singular position.
    #[inline]
    pub(super) fn drift(&self, new: &[Root]) -> f64 {
        let affine = |root: &Root| if let Root::Point(point) = root { point.affine() } else { None };
        let is_regular =
            new.len() == self.roots.len() && !self.recent.is_lost && self.recent.last_apart.is_none();
        let max_change_squared = || {
            let from = affine(&self.roots[self.index])?;
            let to = affine(&new[self.index])?;
            (0..new.len()).filter(|&k| k != self.index).try_fold(0.0, |max, k| {
                let before = affine(&self.roots[k])? - from;
                let after = affine(&new[k])? - to;
                let change =
                    (after - before).norm_squared() / before.norm_squared().min(after.norm_squared());
                change.is_finite().then(|| change.max(max))
            })
        };
        is_regular.then(max_change_squared).flatten().map_or(f64::INFINITY, f64::sqrt)
    }

    /// Advances, without any matching, to roots whose [`Self::drift`] is small, and returns the traced one.
    #[inline]
    pub(super) fn follow_by_index(&mut self, new: &[Root]) -> Root {
        let is_negated = matches!(self.roots[self.index], Root::Point(point) if point.triple().z.re < 0.0);
        copy_roots(&mut self.roots, new);
        if is_negated {
            self.roots[self.index].multiply_by(Complex::from(-1.0));
        }
        if !self.recent.is_empty() {
            self.recent = RecentSteps::default();
        }
        self.roots[self.index].clone()
    }

    /// Returns the roots if they are two real, finite points, and the last step needed no matching.
    #[inline]
    pub(super) fn real_pair(&mut self) -> Option<RealPair<'_>> {
        let [Root::Point(p), Root::Point(q)] = &mut self.roots[..] else { return None };
        let separation = q.cartesian()? - p.cartesian()?;
        self.recent.is_empty().then_some(RealPair { points: [p, q], separation, index: self.index })
    }

    /// Returns the previous frame if the roots have moved along with their frame. Measured in that way, a
    /// small circle that is carried far does not need a step for each of its own widths.
    fn comoving_frame(&self, roots: &Roots) -> Option<Frame> {
        let previous = self.recent.orientation?.frame;
        let travel = |frame: Frame| {
            let traced = self.roots[self.index].unit_coordinates(frame);
            let gaps =
                roots.all.iter().map(|root| root.unit_coordinates(roots.frame).sine_squared_to(traced));
            gaps.fold(1.0, f64::min).sqrt()
        };
        let absolute = (previous != roots.frame).then(|| travel(roots.frame))?;
        let is_far = absolute > self.step_scale() * MAX_TRAVEL / 5.0;
        (is_far && travel(previous) < absolute / 2.0).then_some(previous)
    }

    /// Returns the fraction of the usual step that is safe, given the gap to the neighbour. A gap changes by
    /// about the square of a step even where it seems to stand still, and might close and open again unseen.
    fn step_scale(&self) -> f64 {
        match self.recent.neighbour {
            Some(Neighbour { gap, .. }) if gap > NEAR / 100.0 => gap.sqrt() * (0.2 + 0.8 * gap),
            _ => 1.0,
        }
    }

    /// Matches the new roots with the old ones, moves to the traced root's successor and returns the error
    /// ratio. Returns `None`, with nothing changed, if it has no successor.
    fn move_to_successor(&mut self, roots: &Roots, old_frame: Frame, step: TraceStep) -> Option<f64> {
        let coordinates = |roots: &[Root], frame| {
            ArrayVec::<_, MAX_ROOTS>::from_iter(roots.iter().map(|root| root.unit_coordinates(frame)))
        };
        let old_coordinates = coordinates(&self.roots, old_frame);
        let new_coordinates = coordinates(&roots.all, roots.frame);
        let [old, new] = [&old_coordinates, &new_coordinates]
            .map(|all| ArrayVec::<_, MAX_ROOTS>::from_iter(all.iter().copied().map(Projector::new)));
        let traced = self.index;
        let mut successors = match_roots(&old, &new);

        if roots.has_stable_order && traced < new.len() {
            let error_ratio = (new[traced] - old[traced]).length() / JUMP_ANGLE;
            let is_instant = step.is_forced && (f64::MIN_POSITIVE..TIME_TOLERANCE).contains(&step.length());
            let has_close_match =
                successors[traced].is_some_and(|next| (new[next] - old[traced]).length() <= NEAR);
            let has_changed_index = error_ratio > 1.0 && is_instant && has_close_match;
            if !has_changed_index {
                self.set_roots(roots, traced, old_coordinates[traced]);
                return Some(error_ratio);
            }
        }

        let matched = successors[traced]?;
        let gap_to = |index: usize| {
            let after = (new[successors[index]?] - new[matched]).length();
            Some(Gap { index, before: (old[index] - old[traced]).length(), after })
        };
        let gaps: ArrayVec<_, MAX_ROOTS> =
            (0..old.len()).filter(|&k| k != traced).filter_map(gap_to).collect();
        let nearest = gaps.iter().copied().min_by(|a, b| a.before.total_cmp(&b.before));

        let are_approaching = self.recent.forecast.are_approaching();
        let gap_error = |gap: &Gap| match successors[gap.index] {
            Some(other) if gap.min() > COINCIDENT => {
                let change = (new[matched] - new[other]) - (old[traced] - old[gap.index]);
                change.length() / (MAX_GAP_CHANGE * gap.min())
            }
            _ if gap.max() <= COINCIDENT => 0.0,
            _ if gap.max() <= NEAR && (gap.after > COINCIDENT || are_approaching) => 0.5,
            _ => 2.0,
        };
        let travel_error = (new[matched] - old[traced]).length() / (MAX_TRAVEL * self.step_scale());
        let mut error_ratio = gaps.iter().map(gap_error).fold(travel_error, f64::max);
        // A gap that has shrunk without warning may have been through zero.
        let has_shrunk = nearest.is_some_and(|gap| gap.after > COINCIDENT && gap.after < 0.97 * gap.before);
        if has_shrunk && !step.is_forced && !are_approaching {
            error_ratio = error_ratio.max(2.0);
        }

        let is_cluster = gaps.iter().filter(|gap| gap.min() <= NEAR).count() > 1;
        let is_singular = error_ratio > 1.0 || gaps.iter().any(|gap| gap.min() <= COINCIDENT);
        if is_cluster
            && is_singular
            && old.len() == new.len()
            && (new[traced] - old[traced]).length() <= 4.0 * NEAR
        {
            // Where three or more roots merge, only the formula's own order is the same in both directions.
            successors = std::array::from_fn(|k| (k < old.len()).then_some(k));
            self.recent.last_apart = None;
            self.recent.forecast = CollisionForecast::default();
        } else if let Some(gap) = nearest {
            let other = successors[gap.index]?;
            let pair = RootPair {
                before: [old_coordinates[traced], old_coordinates[gap.index]],
                after: [new_coordinates[matched], new_coordinates[other]],
                gap,
                has_changed_order: (traced < gap.index) != (matched < other),
                is_safe: error_ratio <= 1.0,
            };
            if self.observe_pair(&pair, step) {
                successors.swap(traced, gap.index);
            }
        }
        self.recent.neighbour =
            nearest.and_then(|gap| Some(Neighbour { index: successors[gap.index]?, gap: gap.after }));
        self.set_roots(roots, successors[traced]?, old_coordinates[traced]);
        Some(error_ratio)
    }

    /// Stores the new roots, and gives the traced one the orientation that continues `previous`.
    fn set_roots(&mut self, roots: &Roots, index: usize, previous: Triple) {
        // A line that has not moved is kept as it is. Oriented again, a complex one would differ in its last
        // digit from the one that was saved.
        let is_unmoved_line = |root: &&Root| {
            let coordinates = |root: &Root| root.unit_coordinates(roots.frame);
            matches!(root, Root::Line(_))
                && coordinates(root).sine_squared_to(coordinates(&roots.all[index])) < 1e-30
        };
        let unmoved_line = Some(&self.roots[self.index]).filter(is_unmoved_line).cloned();
        self.roots.clone_from(&roots.all);
        self.index = index;
        match unmoved_line {
            Some(line) => self.roots[index] = line,
            None => align(&mut self.roots[index], previous, roots.frame),
        }
    }

    /// Records how the traced root and its neighbour have moved, and returns whether their successors must
    /// be exchanged because of a singular position.
    fn observe_pair(&mut self, pair: &RootPair, step: TraceStep) -> bool {
        let were_coincident = pair.gap.before <= COINCIDENT;
        let are_coincident = pair.gap.after <= COINCIDENT;
        let recent = &mut self.recent;
        if are_coincident {
            if !were_coincident {
                recent.last_apart = Some(pair.before);
                recent.singular_since = Some(step.from).filter(|&from| from >= 0.0);
            }
            return pair.has_changed_order;
        }
        recent.singular_since = None;
        let last_apart = recent.last_apart.take();
        let Some(before) = (if were_coincident { last_apart } else { Some(pair.before) }) else {
            return pair.has_changed_order;
        };
        let separation = Separation::new(before, pair.after, matches!(self.roots[0], Root::Line(_)));
        let have_passed = recent.forecast.have_passed(step.to);
        if were_coincident || !pair.is_safe || (have_passed && step.is_forced) {
            if have_passed || were_coincident || separation.has_changed_reality() {
                recent.forecast = CollisionForecast::default();
            }
            return separation.needs_swap(have_passed);
        }
        recent.forecast.observe(step, separation.growth());
        false
    }
}

/// Does what `clone_from_slice` does, but faster for points.
#[inline]
fn copy_roots(target: &mut [Root], source: &[Root]) {
    for pair in target.iter_mut().zip(source) {
        match pair {
            (Root::Point(target), Root::Point(source)) => *target = *source,
            (target, source) => target.clone_from(source),
        }
    }
}

/// Gives a root the orientation that continues its previous coordinates. Real coordinates stay real.
fn align(root: &mut Root, previous: Triple, frame: Frame) {
    let coordinates = root.unit_coordinates(frame);
    let overlap = coordinates.conj().dot(previous);
    if coordinates.im() != glam::DVec3::ZERO && overlap.norm().is_normal() {
        root.multiply_by(overlap / overlap.norm());
    } else if overlap.re < 0.0 {
        root.multiply_by(Complex::from(-1.0));
    }
}
