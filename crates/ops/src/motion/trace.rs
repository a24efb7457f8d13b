//! How an object stays the same one of several results.

use arrayvec::ArrayVec;
use glam::DVec2;
use poncelet_math::{Complex, Frame, Point, Triple, Undefined};

use super::bearing::Bearing;
use super::forecast::Forecast;
use super::pairing::{Parting, Spot, successors};
use super::roots::MOST;
use super::{Report, Root, Roots, TraceStep};
use crate::{Operands, Value};

/// In one stride, a root may travel this angle, and the step to another root may change by this
/// fraction of itself.
const SAFE_TRAVEL: f64 = 0.5;
const SAFE_CHANGE: f64 = 0.5;

/// A root that keeps its index cannot go this far in the shortest stride.
const LEAP: f64 = 0.2;
/// Roots within this angle are one. The formulas see to it that a hit gives such roots.
const TOGETHER: f64 = 1e-9;

/// Roots may become one, or part, from this angle.
const NEAR: f64 = 2e-3;

/// How closely in time the loss of a value, and its return, are found.
const MOMENT: f64 = 1e-6;

/// The roots as they last were, and which of them this object is. Objects that share their
/// parents hold the same list and match it in the same way, so they never become the same root.
#[derive(Debug)]
pub struct Trace {
    all: ArrayVec<Root, MOST>,
    own: usize,
    recent: Recent,
}

/// What the last strides have shown. None of it is saved.
#[derive(Clone, Copy, Debug, Default)]
struct Recent {
    bearing: Option<Bearing>,
    /// The nearest other root, and the angle to it.
    mate: Option<(usize, f64)>,
    /// While the two are one: their keys when they were last apart.
    apart: Option<[Triple; 2]>,
    forecast: Forecast,
    is_lost: bool,
    stuck_since: Option<f64>,
}

impl Recent {
    /// Every stride leaves a bearing, or loses the root.
    fn is_blank(&self) -> bool {
        self.bearing.is_none() && !self.is_lost
    }
}

#[inline]
fn copy(own: &mut [Root], new: &[Root]) {
    for pair in own.iter_mut().zip(new) {
        match pair {
            (Root::Point(own), Root::Point(new)) => *own = *new,
            (own, new) => own.clone_from(new),
        }
    }
}

impl Clone for Trace {
    fn clone(&self) -> Self {
        Self { all: self.all.clone(), own: self.own, recent: self.recent }
    }

    /// Only the roots that there are, and not the room for nine.
    #[inline]
    fn clone_from(&mut self, source: &Self) {
        if self.all.len() == source.all.len() {
            copy(&mut self.all, &source.all)
        } else {
            self.all.clone_from(&source.all)
        }
        self.own = source.own;
        if !(self.recent.is_blank() && source.recent.is_blank()) {
            self.recent = source.recent;
        }
    }
}

impl PartialEq for Trace {
    fn eq(&self, other: &Self) -> bool {
        (&self.all, self.own) == (&other.all, other.own)
    }
}

impl Trace {
    /// None unless `own` is one of at most nine roots.
    pub fn new(all: &[Root], own: usize) -> Option<Self> {
        Some(Self { all: all.try_into().ok().filter(|_| own < all.len())?, own, recent: Recent::default() })
    }

    pub fn roots(&self) -> &[Root] {
        &self.all
    }

    pub fn own(&self) -> usize {
        self.own
    }

    pub(crate) fn start(roots: &Roots, near: Option<DVec2>, rank: usize) -> Result<Self, Undefined> {
        roots.ranked(near, rank).and_then(|own| Self::new(&roots.all, own)).ok_or(Undefined::NoSuchRoot)
    }

    /// The next root in turn that is another one, and real if there is such a one.
    pub fn next(&self) -> Option<Self> {
        let (count, present) = (self.all.len(), self.all[self.own].value());
        let others = (1..count).map(|step| (self.own + step) % count);
        let others = others.filter(|&k| !self.all[k].value().is_same(&present));
        Self::new(&self.all, others.min_by_key(|&k| !self.all[k].value().is_real())?)
    }

    /// Starts the clock again, for a new move.
    pub(super) fn begin(&mut self) {
        (self.recent.forecast, self.recent.stuck_since) = (Forecast::default(), None);
    }

    /// Whether it has just run into its mate and turned complex.
    pub(super) fn has_folded(&self, before: &Self) -> bool {
        let is_real = |trace: &Self| trace.all[trace.own].value().is_real();
        before.recent.mate.is_some_and(|(_, gap)| gap <= 25.0 * NEAR) && is_real(before) && !is_real(self)
    }

    /// Becomes its mate, as a point of a mechanism does where the driver must turn round.
    pub(super) fn take_mate(&mut self) {
        let Some((mate, _)) = &mut self.recent.mate else { return };
        let own = self.all[self.own].clone();
        std::mem::swap(mate, &mut self.own);
        // Of the two, only its own has an orientation that has been followed.
        align(&mut self.all[self.own], own.key(Frame::WORLD), Frame::WORLD);
        self.recent.apart.iter_mut().for_each(|pair| pair.reverse());
        self.begin();
    }

    /// Moves on to the roots that the formula now gives.
    pub(crate) fn follow(
        &mut self,
        roots: Result<&Roots, Undefined>,
        operands: Operands<'_>,
        stride: TraceStep,
    ) -> (Result<Value, Undefined>, Report) {
        let outcome = roots.and_then(|roots| {
            let carrier = self.carrier(roots).filter(|_| !stride.is_jump);
            let strain =
                self.succeed(roots, carrier.unwrap_or(roots.frame), stride).ok_or(Undefined::NoSuchRoot)?;
            let swing = self
                .recent
                .bearing
                .get_or_insert_with(|| Bearing::new(operands, roots.frame))
                .follow(operands, roots.frame, carrier.is_some());
            Ok((roots.value(self.own, &self.all[self.own]), strain.max(swing / self.room())))
        });
        let recent = &mut self.recent;
        let has_changed = std::mem::replace(&mut recent.is_lost, outcome.is_err()) != outcome.is_err();
        let (value, strain) = outcome.unwrap_or_else(|reason| (Err(reason), 0.0));
        if recent.is_lost {
            // Only a position that a move ends right on is a singular one; a long gap is just a gap.
            let since = if has_changed { Some(stride.from) } else { recent.stuck_since };
            recent.stuck_since = since.filter(|since| stride.to - since <= 20.0 * MOMENT);
            if recent.stuck_since.is_none() {
                recent.forecast = Forecast::default();
            }
        } else if has_changed {
            recent.stuck_since = None;
        }
        let strain = if has_changed && stride.length() > MOMENT { 2.0 } else { strain };
        (value, Report { strain, stuck_since: recent.stuck_since })
    }

    /// If each root keeps its index: by what share of themselves the steps from its own to the others change.
    /// Infinite unless all are finite points, and no singular position is in the way.
    #[inline]
    pub(super) fn drift(&self, new: &[Root]) -> f64 {
        let place = |root: &Root| if let Root::Point(point) = root { point.affine() } else { None };
        let is_plain = new.len() == self.all.len() && !self.recent.is_lost && self.recent.apart.is_none();
        let greatest = || {
            let (from, to) = (place(&self.all[self.own])?, place(&new[self.own])?);
            (0..new.len()).filter(|&k| k != self.own).try_fold(0.0, |greatest, k| {
                let (before, after) = (place(&self.all[k])? - from, place(&new[k])? - to);
                let share = (after - before).norm_squared() / before.norm_squared().min(after.norm_squared());
                share.is_finite().then(|| share.max(greatest))
            })
        };
        is_plain.then(greatest).flatten().map_or(f64::INFINITY, f64::sqrt)
    }

    /// Moves on to roots that have drifted only a little, and gives its own.
    #[inline]
    pub(super) fn glide(&mut self, new: &[Root]) -> Root {
        let is_turned = matches!(self.all[self.own], Root::Point(own) if own.triple().z.re < 0.0);
        copy(&mut self.all, new);
        if is_turned {
            self.all[self.own].turn(Complex::from(-1.0));
        }
        if !self.recent.is_blank() {
            self.recent = Recent::default();
        }
        self.all[self.own].clone()
    }

    /// Its roots, the step between them and the index of its own, if they are two plain points that have been gliding.
    #[inline]
    pub(super) fn plain_pair(&mut self) -> Option<([&mut Point; 2], DVec2, usize)> {
        let [Root::Point(p), Root::Point(q)] = &mut self.all[..] else { return None };
        let step = q.plain()? - p.plain()?;
        self.recent.is_blank().then_some(([p, q], step, self.own))
    }

    /// The former frame, if the roots have moved along with their frame. A small circle that is
    /// carried far then needs no stride for each of its own widths.
    fn carrier(&self, roots: &Roots) -> Option<Frame> {
        let former = self.recent.bearing?.frame;
        let travel = |frame: Frame| {
            let own = self.all[self.own].key(frame);
            roots.all.iter().map(|root| root.key(roots.frame).gap_squared(own)).fold(1.0, f64::min).sqrt()
        };
        let on_paper = (former != roots.frame).then(|| travel(roots.frame))?;
        (on_paper > self.room() * SAFE_TRAVEL / 5.0 && travel(former) < on_paper / 2.0).then_some(former)
    }

    /// The share of the usual stride that is safe. A gap changes by about the square of a stride
    /// even where it seems to stand still, and might close and open again unseen.
    fn room(&self) -> f64 {
        self.recent
            .mate
            .map(|(_, gap)| gap)
            .filter(|&gap| gap > NEAR / 100.0)
            .map_or(1.0, |gap| gap.sqrt() * (0.2 + 0.8 * gap))
    }

    /// Gives the strain; or nothing, and changes nothing, if its own root has no successor.
    fn succeed(&mut self, roots: &Roots, former: Frame, stride: TraceStep) -> Option<f64> {
        let keys =
            |all: &[Root], frame| ArrayVec::<_, MOST>::from_iter(all.iter().map(|root| root.key(frame)));
        let (old_keys, new_keys) = (keys(&self.all, former), keys(&roots.all, roots.frame));
        let [old, new] = [&old_keys, &new_keys]
            .map(|keys| ArrayVec::<_, MOST>::from_iter(keys.iter().map(|&key| Spot::new(key))));
        let (own, mut pairing) = (self.own, successors(&old, &new));
        if roots.keeps_order && own < new.len() {
            let strain = (new[own] - old[own]).length() / LEAP;
            let is_instant = stride.is_forced && (f64::MIN_POSITIVE..MOMENT).contains(&stride.length());
            let is_elsewhere = pairing[own].is_some_and(|next| (new[next] - old[own]).length() <= NEAR);
            if !(strain > 1.0 && is_instant && is_elsewhere) {
                self.become_root(roots, own, old_keys[own]);
                return Some(strain);
            }
        }
        let first_guess = pairing[own]?;
        let others = (0..old.len()).filter(|&k| k != own).filter_map(|k| Some((k, pairing[k]?)));
        let gaps = others
            .map(|(k, next)| (k, [(old[k] - old[own]).length(), (new[next] - new[first_guess]).length()]));
        let gaps: ArrayVec<_, MOST> = gaps.collect();
        let mate = gaps.iter().copied().min_by(|a, b| a.1[0].total_cmp(&b.1[0]));

        let strain = |pairing: &[Option<usize>], (k, [before, after]): (usize, [f64; 2])| match (
            pairing[own],
            pairing[k],
        ) {
            (Some(next), Some(other)) if before.min(after) > TOGETHER => {
                ((new[next] - new[other]) - (old[own] - old[k])).length() / (SAFE_CHANGE * before.min(after))
            }
            _ if before.max(after) <= TOGETHER => 0.0,
            _ if before.max(after) <= NEAR && (after > TOGETHER || self.recent.forecast.are_closing()) => 0.5,
            _ => 2.0,
        };
        let travel = (new[first_guess] - old[own]).length() / (SAFE_TRAVEL * self.room());
        let strain = gaps.iter().map(|&gap| strain(&pairing, gap)).fold(travel, f64::max);
        // A gap that has suddenly shrunk may have been through zero.
        let is_sudden = |&(_, [before, after]): &(usize, [f64; 2])| after > TOGETHER && after < 0.97 * before;
        let is_surprised =
            !stride.is_forced && !self.recent.forecast.are_closing() && mate.as_ref().is_some_and(is_sudden);
        let strain = if is_surprised { strain.max(2.0) } else { strain };
        let is_crowded = gaps.iter().filter(|(_, [before, after])| before.min(*after) <= NEAR).count() > 1;
        let is_singular =
            strain > 1.0 || gaps.iter().any(|(_, [before, after])| before.min(*after) <= TOGETHER);
        if is_crowded && is_singular && old.len() == new.len() && (new[own] - old[own]).length() <= 4.0 * NEAR
        {
            // Where three or more run together, only the formula's own order is the same both ways.
            pairing = std::array::from_fn(|k| (k < old.len()).then_some(k));
            (self.recent.apart, self.recent.forecast) = (None, Forecast::default());
        } else if let Some((mate, gaps)) = mate {
            let successors = [first_guess, pairing[mate]?];
            let pair = Pair { indices: [[own, mate], successors], gaps, is_safe: strain <= 1.0 };
            if self.is_crossed(pair, [&old_keys, &new_keys], stride) {
                pairing.swap(own, mate);
            }
        }
        self.recent.mate = mate.and_then(|(mate, [_, after])| Some((pairing[mate]?, after)));
        self.become_root(roots, pairing[own]?, old_keys[own]);
        Some(strain)
    }

    fn become_root(&mut self, roots: &Roots, index: usize, earlier: Triple) {
        // Turned again, a complex line would differ in its last digit from the one that was saved.
        let is_same =
            |line: &Root| line.key(roots.frame).gap_squared(roots.all[index].key(roots.frame)) < 1e-30;
        let kept =
            Some(&self.all[self.own]).filter(|own| matches!(own, Root::Line(_)) && is_same(own)).cloned();
        self.all.clone_from(&roots.all);
        self.own = index;
        match kept {
            Some(line) => self.all[index] = line,
            None => align(&mut self.all[index], earlier, roots.frame),
        }
    }

    /// Keeps watch on its mate, and tells whether a singular position has exchanged their successors.
    fn is_crossed(&mut self, pair: Pair, keys: [&[Triple]; 2], stride: TraceStep) -> bool {
        let [before, after] = [0, 1].map(|k| pair.indices[k].map(|index| keys[k][index]));
        let [were_one, are_one] = pair.gaps.map(|gap| gap <= TOGETHER);
        let [was_first, is_first] = pair.indices.map(|[own, mate]| own < mate);
        let (recent, are_lines) = (&mut self.recent, matches!(self.all[0], Root::Line(_)));
        if are_one {
            if !were_one {
                (recent.apart, recent.stuck_since) =
                    (Some(before), Some(stride.from).filter(|&from| from >= 0.0));
            }
            return was_first != is_first;
        }
        recent.stuck_since = None;
        let Some(before) = recent.apart.take().filter(|_| were_one).or((!were_one).then_some(before)) else {
            return was_first != is_first;
        };
        let parting = Parting::new(before, after, are_lines);
        let have_passed = recent.forecast.have_passed(stride.to);
        if were_one || !pair.is_safe || (have_passed && stride.is_forced) {
            if have_passed || were_one || parting.has_folded() {
                recent.forecast = Forecast::default();
            }
            return parting.is_crossed(have_passed);
        }
        recent.forecast.observe(stride, parting.growth());
        false
    }
}

/// A root and its mate, before and after a stride.
struct Pair {
    indices: [[usize; 2]; 2],
    gaps: [f64; 2],
    is_safe: bool,
}

/// Gives a root the orientation that continues an earlier key. Real coordinates stay real.
fn align(root: &mut Root, earlier: Triple, frame: Frame) {
    let key = root.key(frame);
    let overlap = key.conj().dot(earlier);
    if key.im() != glam::DVec3::ZERO && overlap.norm().is_normal() {
        root.turn(overlap / overlap.norm());
    } else if overlap.re < 0.0 {
        root.turn(Complex::from(-1.0));
    }
}
