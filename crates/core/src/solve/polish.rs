//! The last digits of "as near as can be". A distance is flat at its least, so comparing distances
//! finds that place to only half the digits; its slope, taken from both sides, finds the rest.

use nalgebra::{DMatrix, DVector};

use super::system::{Linear, System};

const ROUNDS: usize = 10;
/// In sizes of the figure. Anything longer is no polishing.
const LONGEST_STEP: f64 = 1e-4;
/// The work grows with the square of the knobs' numbers.
const MAX_NUMBERS: usize = 60;

/// Numbers that should be small together.
pub(super) type Wish<'w> = &'w dyn Fn(&mut System<'_>) -> Option<DVector<f64>>;

impl System<'_> {
    fn two_sided(&mut self, read: Wish<'_>) -> Option<DMatrix<f64>> {
        let (width, step, here) =
            (self.movers.width(self.rig), self.rig.noise().cbrt(), self.movers.snapshot(self.rig));
        let rows = read(self)?.len();
        let mut slopes = DMatrix::zeros(rows, width);
        for column in 0..width {
            let [ahead, behind] = [step, -step].map(|step| {
                self.movers
                    .shift(self.rig, &DVector::from_fn(width, |k, _| if k == column { step } else { 0.0 }));
                let values = read(self).filter(|values| values.len() == rows);
                self.movers.restore(self.rig, &here);
                values
            });
            slopes.set_column(column, &((ahead? - behind?) / (2.0 * step)));
        }
        Some(slopes)
    }

    /// Along the ties, to where the sum of a wish's squares is level. It must be nearly so already.
    pub fn polish(&mut self, wish: Wish<'_>) -> Option<()> {
        let width = Some(self.movers.width(self.rig)).filter(|width| (1..=MAX_NUMBERS).contains(width))?;
        let slope = |system: &mut Self| {
            let uphill = system.two_sided(wish)?.tr_mul(&wish(system)?);
            let ties = Linear::new(system.two_sided(&|system| system.misses())?, system.rig.least_slope());
            Some(ties.along(DMatrix::from_column_slice(width, 1, uphill.as_slice()))?.column(0).into_owned())
        };
        let (mut present, mut stride) = (slope(self)?, 1.0);
        for _ in 0..ROUNDS {
            let step =
                Some(&present * -stride).filter(|step| (1e-11..LONGEST_STEP).contains(&step.amax()))?;
            let mut next = None;
            let is_taken = self.attempt(&step, |system| {
                next = system.meet(3).then(|| slope(system)).flatten();
                next.as_ref().is_some_and(|next| next.norm() < present.norm())
            });
            let next = next?;
            stride =
                Some(step.norm_squared() / step.dot(&(&next - &present))).filter(|stride| *stride > 0.0)?;
            present = if is_taken { next } else { present };
        }
        Some(())
    }
}
