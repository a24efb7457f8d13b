//! Some knobs against some ties, by the least numerical change (Levenberg and Marquardt).

use glam::DVec2;
use nalgebra::{Cholesky, DMatrix, DVector, Dyn};
use poncelet_ops::ObjectState;

use super::problem::ConstraintProblem;

/// No step turns a knob further than this, in sizes of the figure.
const TRUST: f64 = 0.12;
/// With rows of unit length, a singular value below the root of this counts as zero.
const MIN_DAMPING: f64 = 1e-13;
const PROJECTOR_DAMPING: f64 = 1e-10;

/// Some knobs, and the steps below them in order.
#[derive(Clone, Debug, Default)]
pub(super) struct Movers {
    pub knobs: Vec<usize>,
    steps: Vec<u32>,
}

/// Enough to put some movers back.
pub(super) struct Snapshot {
    pub at: Vec<DVec2>,
    roots: Vec<(usize, ObjectState)>,
}

impl Movers {
    pub fn new(rig: &ConstraintProblem, knobs: Vec<usize>) -> Self {
        let mut steps = Vec::from_iter(knobs.iter().flat_map(|&k| &rig.knobs[k].below).copied());
        steps.sort_unstable();
        steps.dedup();
        Self { knobs, steps }
    }

    /// The ties that they touch, in order.
    pub fn ties(&self, rig: &ConstraintProblem) -> Vec<usize> {
        let mut ties = Vec::from_iter(self.knobs.iter().flat_map(|&k| &rig.knobs[k].ties).copied());
        ties.sort_unstable();
        ties.dedup();
        ties
    }

    pub fn snapshot(&self, rig: &ConstraintProblem) -> Snapshot {
        let traced = self
            .steps
            .iter()
            .map(|&step| step as usize)
            .filter(|&step| rig.program.operation(step).formula.is_traced());
        Snapshot {
            at: self.knobs.iter().map(|&k| rig.knobs[k].at).collect(),
            roots: traced.filter_map(|step| Some((step, rig.program.memory(step)?.clone()))).collect(),
        }
    }

    pub fn restore(&self, rig: &mut ConstraintProblem, snapshot: &Snapshot) {
        snapshot.roots.iter().for_each(|(step, memory)| rig.program.remember(*step, memory.clone()));
        self.set(rig, snapshot.at.iter().copied());
    }

    pub fn set(&self, rig: &mut ConstraintProblem, at: impl IntoIterator<Item = DVec2>) {
        self.knobs.iter().zip(at).for_each(|(&k, at)| rig.turn(k, at));
        rig.program.glance(&self.steps);
    }

    pub fn width(&self, rig: &ConstraintProblem) -> usize {
        self.knobs.iter().map(|&k| rig.knobs[k].numbers()).sum()
    }

    /// From some numbers to the present ones, in sizes of the figure.
    pub fn offset(&self, rig: &ConstraintProblem, from: impl Fn(usize) -> DVec2) -> DVector<f64> {
        let entries = self.knobs.iter().flat_map(|&k| {
            let knob = &rig.knobs[k];
            ((knob.at - from(k)) / knob.scale).to_array().into_iter().take(knob.numbers())
        });
        DVector::from_iterator(self.width(rig), entries)
    }

    pub fn shift(&self, rig: &mut ConstraintProblem, step: &DVector<f64>) {
        let mut entries = step.iter().copied();
        for &k in &self.knobs {
            let knob = &rig.knobs[k];
            let turn = DVec2::from(
                [0, 1].map(|axis| if axis < knob.numbers() { entries.next().unwrap_or(0.0) } else { 0.0 }),
            );
            rig.turn(k, knob.at + turn * knob.scale);
        }
        rig.program.glance(&self.steps);
    }
}

/// The misses of some ties and how they change, with each row scaled to unit slope.
pub(super) struct Linear {
    pub slopes: DMatrix<f64>,
    weights: DVector<f64>,
}

impl Linear {
    pub fn new(mut slopes: DMatrix<f64>, least: f64) -> Self {
        let weights = DVector::from_iterator(
            slopes.nrows(),
            slopes.row_iter().map(|row| row.norm()).map(|norm| if norm > least { norm.recip() } else { 0.0 }),
        );
        slopes.row_iter_mut().zip(&weights).for_each(|(mut row, weight)| row *= *weight);
        Self { slopes, weights }
    }

    fn gram(&self, damping: f64) -> Option<Cholesky<f64, Dyn>> {
        let mut gram = &self.slopes * self.slopes.transpose();
        (0..gram.nrows()).for_each(|k| gram[(k, k)] += damping);
        gram.cholesky()
    }

    /// The shortest step that would take the misses away.
    fn remedy(&self, gram: &Cholesky<f64, Dyn>, misses: &DVector<f64>) -> DVector<f64> {
        -self.slopes.tr_mul(&gram.solve(&misses.component_mul(&self.weights)))
    }

    /// The part of some steps that changes no miss.
    pub fn along(&self, steps: DMatrix<f64>) -> Option<DMatrix<f64>> {
        Some(&steps - self.slopes.tr_mul(&self.gram(PROJECTOR_DAMPING)?.solve(&(&self.slopes * &steps))))
    }
}

pub(super) struct System<'a> {
    pub rig: &'a mut ConstraintProblem,
    pub movers: &'a Movers,
    /// In order.
    pub ties: &'a [usize],
}

impl ConstraintProblem {
    /// The step by which slopes are taken.
    pub(super) fn hair(&self) -> f64 {
        self.noise().sqrt()
    }

    /// A slope below this is rounding.
    pub(super) fn least_slope(&self) -> f64 {
        200.0 * self.hair()
    }

    /// Calls `read` with one number of a knob turned by a hair, and gives it that signed step.
    pub(super) fn nudged<T>(
        &mut self,
        knob: usize,
        axis: usize,
        read: impl Fn(&Self, f64) -> Option<T>,
    ) -> Option<T> {
        let (at, step) = (self.knobs[knob].at, DVec2::AXES[axis] * self.knobs[knob].scale * self.hair());
        // At an end, or at the edge of being real, only one way is open.
        let outcome = [1.0, -1.0].into_iter().find_map(|sign| {
            let wanted =
                Some(at + step * sign).filter(|&wanted| self.knobs[knob].within_ends(wanted) == wanted)?;
            self.place(knob, wanted);
            read(self, (wanted - at)[axis] / self.knobs[knob].scale[axis])
        });
        self.place(knob, at);
        outcome
    }
}

impl System<'_> {
    pub fn misses(&self) -> Option<DVector<f64>> {
        let mut all = Vec::new();
        for &tie in self.ties {
            all.extend(self.rig.misses(tie)?);
        }
        Some(all.into())
    }

    /// Unscaled, with a row for each miss.
    fn slopes(&mut self) -> Option<DMatrix<f64>> {
        let base = self.ties.iter().map(|&tie| self.rig.misses(tie)).collect::<Option<Vec<_>>>()?;
        let starts = Vec::from_iter(
            base.iter().scan(0, |start, misses| Some(std::mem::replace(start, *start + misses.len()))),
        );
        let (mut slopes, mut column) =
            (DMatrix::zeros(base.iter().map(|misses| misses.len()).sum(), self.movers.width(self.rig)), 0);
        for &knob in &self.movers.knobs {
            let touched = Vec::from_iter(
                self.rig.knobs[knob].ties.iter().filter_map(|tie| self.ties.binary_search(tie).ok()),
            );
            for axis in 0..self.rig.knobs[knob].numbers() {
                let changes = self.rig.nudged(knob, axis, |rig, hair| {
                    let each = touched
                        .iter()
                        .map(|&k| rig.misses(self.ties[k]).filter(|misses| misses.len() == base[k].len()));
                    Some((each.collect::<Option<Vec<_>>>()?, hair))
                });
                for ((misses, hair), &k) in changes
                    .iter()
                    .flat_map(|(all, hair)| all.iter().map(move |misses| (misses, hair)))
                    .zip(&touched)
                {
                    (0..misses.len()).for_each(|row| {
                        slopes[(starts[k] + row, column)] = (misses[row] - base[k][row]) / hair
                    });
                }
                column += 1;
            }
        }
        Some(slopes)
    }

    pub fn linear(&mut self) -> Option<Linear> {
        let slopes = self.slopes()?;
        Some(Linear::new(slopes, self.rig.least_slope()))
    }

    /// Takes a step, unless `is_better` says that it was no good.
    pub fn attempt(&mut self, step: &DVector<f64>, is_better: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = self.movers.snapshot(self.rig);
        self.movers.shift(self.rig, &(step * (TRUST / step.amax()).min(1.0)));
        is_better(self) || {
            self.movers.restore(self.rig, &before);
            false
        }
    }

    /// Turns the knobs as little as may be until the ties hold, taking slopes at most so often.
    pub fn meet(&mut self, rounds: usize) -> bool {
        let (Some(mut misses), mut caution) = (self.misses(), 0.01) else { return false };
        for _ in 0..rounds {
            if misses.amax() <= 8.0 * self.rig.noise() || self.movers.knobs.is_empty() {
                break;
            }
            let Some(linear) = self.linear() else { break };
            let size = |misses: &DVector<f64>| misses.component_mul(&linear.weights).norm();
            let before = size(&misses);
            for _ in 0..7 {
                let Some(gram) = linear.gram((caution * before * before).max(MIN_DAMPING)) else { break };
                // The same slopes serve for as long as they gain a digit each time.
                let mut gain = 0.0;
                while gain < 0.1 && misses.amax() > 8.0 * self.rig.noise() {
                    let (known, length) = (size(&misses), misses.len());
                    gain = 1.0;
                    self.attempt(&linear.remedy(&gram, &misses), |system| {
                        let better = system.misses().filter(|new| new.len() == length && size(new) < known);
                        better.map(|new| (gain, misses) = (size(&new) / known, new)).is_some()
                    });
                }
                if size(&misses) < before || misses.amax() <= self.rig.tolerance() {
                    break;
                }
                caution = (caution * 30.0).max(1.0);
            }
            caution /= 5.0;
            let has_stalled =
                size(&misses) >= before * if misses.amax() <= self.rig.tolerance() { 0.6 } else { 0.9995 };
            if has_stalled {
                break;
            }
        }
        misses.is_empty() || misses.amax() <= self.rig.tolerance()
    }

    /// With the ties met, slides to where the knobs are nearest their homes; by no more than `most`.
    pub fn relax(&mut self, home: &[DVec2], mut most: f64) {
        const ROUNDS: usize = 30;
        let (mut stride, mut last) = (1.0_f64, None::<(DVector<f64>, DVector<f64>)>);
        for _ in 0..ROUNDS {
            let offset = self.movers.offset(self.rig, |k| home[k]);
            let Some(slope) = self.linear().and_then(|linear| {
                linear.along(DMatrix::from_column_slice(offset.len(), 1, offset.as_slice()))
            }) else {
                return;
            };
            let slope = slope.column(0).into_owned();
            if slope.norm() <= 10.0 * self.rig.hair() * offset.norm() + self.rig.noise() || most <= 0.0 {
                return;
            }
            // The last step shows how sharply the way bends (Barzilai and Borwein).
            if let Some((earlier_offset, earlier_slope)) = last.replace((offset.clone(), slope.clone())) {
                let (step, change) = (&offset - earlier_offset, &slope - earlier_slope);
                stride = Some(step.norm_squared() / step.dot(&change))
                    .filter(|stride| *stride > 0.0)
                    .unwrap_or(4.0)
                    .min(8.0);
            }
            let is_nearer = |system: &mut Self| {
                system.meet(4)
                    && system.movers.offset(system.rig, |k| home[k]).norm()
                        <= offset.norm() + system.rig.noise()
            };
            let lengths = [1.0, 0.3, 0.1].map(|part| (part * stride).min(part * most / slope.amax()));
            let Some(length) =
                lengths.into_iter().find(|length| self.attempt(&(&slope * -*length), is_nearer))
            else {
                return;
            };
            most -= length * slope.amax();
        }
    }

    /// In how many independent ways steps along the ties can change the misses of these others.
    pub fn room_for(&mut self, others: &[usize]) -> usize {
        let theirs = System { rig: self.rig, movers: self.movers, ties: others }.linear();
        let free = theirs.zip(self.linear()).and_then(|(theirs, own)| own.along(theirs.slopes.transpose()));
        let mut span = Span::default();
        free.iter()
            .flat_map(DMatrix::column_iter)
            .for_each(|way| _ = span.add(way.into_owned(), 10.0 * self.rig.least_slope()));
        span.rank()
    }

    /// One step along the ties that brings some wishes nearer being met. `damping` learns how
    /// sharply the way bends. Returns how far the knobs went, or None if there is no such step.
    pub fn approach(
        &mut self,
        wishes: &[usize],
        damping: &mut f64,
        is_allowed: &dyn Fn(&ConstraintProblem) -> bool,
    ) -> Option<f64> {
        let linear = self.linear()?;
        let mut wished = System { rig: self.rig, movers: self.movers, ties: wishes };
        let (misses, slopes) = (wished.misses()?, wished.slopes()?);
        let free = linear.along(slopes.transpose())?;
        if (&free * &misses).norm() <= self.rig.hair() * misses.norm() * slopes.amax().max(1.0) {
            return None;
        }
        let distance = |system: &mut Self| {
            System { rig: system.rig, movers: system.movers, ties: wishes }
                .misses()
                .map(|misses| misses.norm_squared())
        };
        for _ in 0..8 {
            let mut gram = free.tr_mul(&free);
            (0..gram.nrows()).for_each(|k| gram[(k, k)] += *damping);
            let step = -(&free * gram.cholesky()?.solve(&misses));
            let step = &step * (0.5 * TRUST / step.amax()).min(1.0);
            let (linear_gain, mut gain) =
                (misses.norm_squared() - (&misses + &slopes * &step).norm_squared(), 0.0);
            let is_taken = self.attempt(&step, |system| {
                gain = if system.meet(6) && is_allowed(system.rig) {
                    distance(system).map_or(0.0, |new| misses.norm_squared() - new)
                } else {
                    0.0
                };
                gain > 0.0
            });
            // What the straight way promised and did not give is the bend.
            let bend = ((linear_gain - gain) / step.norm_squared()).max(1e-9);
            *damping = if is_taken { bend } else { bend.max(*damping * 4.0) };
            if is_taken {
                return Some(step.amax());
            }
        }
        None
    }
}

/// Directions that are independent of each other.
#[derive(Default)]
pub(super) struct Span(Vec<DVector<f64>>);

impl Span {
    /// Returns whether more than `least` of the vector was new.
    pub fn add(&mut self, mut vector: DVector<f64>, least: f64) -> bool {
        for known in self.0.iter().chain(&self.0) {
            vector.axpy(-known.dot(&vector), known, 1.0);
        }
        let is_new = vector.norm() > least;
        self.0.extend(is_new.then(|| vector.normalize()));
        is_new
    }

    pub fn rank(&self) -> usize {
        self.0.len()
    }
}
