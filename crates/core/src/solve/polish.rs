//! Refining a constrained minimum to full precision.
//!
//! A distance is flat at its minimum, so comparing distances finds only half the digits of that position.
//! Finding the zero of its gradient, by central differences, gives the rest.

use nalgebra::{DMatrix, DVector};

use super::linear::Jacobian;
use super::system::EquationSystem;

const MAX_ITERATIONS: usize = 10;
/// In scaled coordinates. A longer step means that the minimum is not near.
const MAX_STEP: f64 = 1e-4;
const MIN_STEP: f64 = 1e-11;
/// Larger systems are not polished, since the work grows with the square of the number of coordinates.
const MAX_DIMENSION: usize = 60;

/// Computes the numbers whose sum of squares is to be minimised.
pub(super) type Objective<'o> = &'o dyn Fn(&mut EquationSystem<'_>) -> Option<DVector<f64>>;

impl EquationSystem<'_> {
    fn central_differences(&mut self, function: Objective<'_>) -> Option<DMatrix<f64>> {
        let dimension = self.variables.dimension(self.problem);
        let step = self.problem.rounding_error().cbrt();
        let start = self.variables.snapshot(self.problem);
        let rows = function(self)?.len();
        let mut derivatives = DMatrix::zeros(rows, dimension);
        for column in 0..dimension {
            let [ahead, behind] = [step, -step].map(|step| {
                let step = DVector::from_fn(dimension, |k, _| if k == column { step } else { 0.0 });
                self.variables.move_by(self.problem, &step);
                let values = function(self).filter(|values| values.len() == rows);
                self.variables.restore(self.problem, &start);
                values
            });
            derivatives.set_column(column, &((ahead? - behind?) / (2.0 * step)));
        }
        Some(derivatives)
    }

    /// Returns the gradient of half the objective's sum of squares, projected along the constraints.
    fn projected_gradient(&mut self, objective: Objective<'_>) -> Option<DVector<f64>> {
        let gradient = self.central_differences(objective)?.tr_mul(&objective(self)?);
        let derivatives = self.central_differences(&|system| system.residuals())?;
        Jacobian::new(derivatives, self.problem.derivative_tolerance()).project(&gradient)
    }

    /// Moves along the constraints to a minimum of the objective, which must be very near already.
    /// It stops quietly when it can get no further.
    pub fn polish(&mut self, objective: Objective<'_>) {
        if !(1..=MAX_DIMENSION).contains(&self.variables.dimension(self.problem)) {
            return;
        }
        let Some(mut gradient) = self.projected_gradient(objective) else { return };
        let mut step_size = 1.0;
        for _ in 0..MAX_ITERATIONS {
            let step = &gradient * -step_size;
            if !(MIN_STEP..MAX_STEP).contains(&step.amax()) {
                return;
            }
            let mut next = None;
            let is_accepted = self.try_step(&step, |system| {
                next = system.solve(3).then(|| system.projected_gradient(objective)).flatten();
                next.as_ref().is_some_and(|next| next.norm() < gradient.norm())
            });
            let Some(next) = next else { return };
            // This is the step size of Barzilai and Borwein.
            step_size = step.norm_squared() / step.dot(&(&next - &gradient));
            if step_size.is_nan() || step_size <= 0.0 {
                return;
            }
            if is_accepted {
                gradient = next;
            }
        }
    }
}
