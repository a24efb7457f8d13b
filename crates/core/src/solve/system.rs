//! Solving some constraints for some variables numerically, by damped least-norm steps (Levenberg-Marquardt).
//!
//! All steps are in scaled coordinates, in which 1 is about the size of the figure.

use glam::DVec2;
use nalgebra::{DMatrix, DVector};
use poncelet_ops::ObjectState;

use super::linear::{Jacobian, damped_cholesky, rank};
use super::problem::ConstraintProblem;

/// No step changes a scaled coordinate by more than this.
const TRUST_RADIUS: f64 = 0.12;
/// With rows of unit length, a singular value below the square root of this counts as zero.
const MIN_DAMPING: f64 = 1e-13;

/// Some variables of a problem that are moved together.
#[derive(Clone, Debug, Default)]
pub(super) struct VariableSet {
    pub indices: Vec<usize>,
    /// The steps that they affect, in increasing order.
    steps: Vec<u32>,
}

/// The coordinates of a [`VariableSet`] and the states of the roots that it affects, for putting it back.
pub(super) struct VariableSnapshot {
    coordinates: Vec<DVec2>,
    roots: Vec<(usize, ObjectState)>,
}

impl VariableSet {
    pub fn new(problem: &ConstraintProblem, indices: Vec<usize>) -> Self {
        let mut steps =
            Vec::from_iter(indices.iter().flat_map(|&k| &problem.variables[k].downstream).copied());
        steps.sort_unstable();
        steps.dedup();
        Self { indices, steps }
    }

    /// Returns the set of all the variables of a problem.
    pub fn all(problem: &ConstraintProblem) -> Self {
        Self::new(problem, (0..problem.variables.len()).collect())
    }

    /// Returns the constraints that these variables affect, in increasing order.
    pub fn constraints(&self, problem: &ConstraintProblem) -> Vec<usize> {
        let mut constraints =
            Vec::from_iter(self.indices.iter().flat_map(|&k| &problem.variables[k].constraints).copied());
        constraints.sort_unstable();
        constraints.dedup();
        constraints
    }

    pub fn snapshot(&self, problem: &ConstraintProblem) -> VariableSnapshot {
        let traced = self
            .steps
            .iter()
            .map(|&step| step as usize)
            .filter(|&step| problem.program.operation(step).formula.is_traced());
        VariableSnapshot {
            coordinates: self.indices.iter().map(|&k| problem.variables[k].coordinates).collect(),
            roots: traced.filter_map(|step| Some((step, problem.program.state(step)?.clone()))).collect(),
        }
    }

    pub fn restore(&self, problem: &mut ConstraintProblem, snapshot: &VariableSnapshot) {
        for (step, state) in &snapshot.roots {
            problem.program.set_state(*step, state.clone());
        }
        self.move_to(problem, snapshot.coordinates.iter().copied());
    }

    /// Gives each variable its coordinates, and evaluates the steps that they affect.
    pub fn move_to(&self, problem: &mut ConstraintProblem, coordinates: impl IntoIterator<Item = DVec2>) {
        for (&k, coordinates) in self.indices.iter().zip(coordinates) {
            problem.set_variable(k, coordinates);
        }
        problem.program.evaluate_perturbed(&self.steps);
    }

    /// Returns how many coordinates they have in all.
    pub fn dimension(&self, problem: &ConstraintProblem) -> usize {
        self.indices.iter().map(|&k| problem.variables[k].dimension()).sum()
    }

    /// Returns the scaled step from `origin` to the present coordinates. `origin` has an entry for every
    /// variable of the problem.
    pub fn displacement(&self, problem: &ConstraintProblem, origin: &[DVec2]) -> DVector<f64> {
        let entries = self.indices.iter().flat_map(|&k| {
            let variable = &problem.variables[k];
            let scaled = (variable.coordinates - origin[k]) / variable.scale;
            scaled.to_array().into_iter().take(variable.dimension())
        });
        DVector::from_iterator(self.dimension(problem), entries)
    }

    /// Moves the variables by a scaled step, and evaluates the steps of the program that they affect.
    pub fn move_by(&self, problem: &mut ConstraintProblem, step: &DVector<f64>) {
        let mut entries = step.iter().copied();
        for &k in &self.indices {
            let variable = &problem.variables[k];
            let mut change = DVec2::ZERO;
            for (axis, entry) in entries.by_ref().take(variable.dimension()).enumerate() {
                change[axis] = entry;
            }
            problem.set_variable(k, variable.coordinates + change * variable.scale);
        }
        problem.program.evaluate_perturbed(&self.steps);
    }
}

/// A system of equations: some constraints of a problem, to be solved for some of its variables.
pub(super) struct EquationSystem<'a> {
    pub problem: &'a mut ConstraintProblem,
    pub variables: &'a VariableSet,
    /// In increasing order.
    constraints: &'a [usize],
}

impl<'a> EquationSystem<'a> {
    /// The constraints must be in increasing order.
    pub fn new(
        problem: &'a mut ConstraintProblem,
        variables: &'a VariableSet,
        constraints: &'a [usize],
    ) -> Self {
        Self { problem, variables, constraints }
    }

    /// Returns the system of other constraints in the same variables.
    pub fn with_constraints<'b>(&'b mut self, constraints: &'b [usize]) -> EquationSystem<'b> {
        EquationSystem::new(self.problem, self.variables, constraints)
    }

    /// Returns the residuals of all the constraints, or `None` if any cannot be evaluated.
    pub fn residuals(&self) -> Option<DVector<f64>> {
        let mut all = Vec::new();
        for &constraint in self.constraints {
            all.extend(self.problem.residuals(constraint)?);
        }
        Some(all.into())
    }

    /// Returns the forward differences of the residuals, with a row for each. The rows are not normalised.
    fn derivatives(&mut self) -> Option<DMatrix<f64>> {
        let base = self.constraints.iter().map(|&k| self.problem.residuals(k)).collect::<Option<Vec<_>>>()?;
        let mut first_rows = Vec::with_capacity(base.len());
        let mut rows = 0;
        for residuals in &base {
            first_rows.push(rows);
            rows += residuals.len();
        }
        let mut derivatives = DMatrix::zeros(rows, self.variables.dimension(self.problem));
        let mut column = 0;
        for &variable in &self.variables.indices {
            let affected = &self.problem.variables[variable].constraints;
            let affected =
                Vec::from_iter(affected.iter().filter_map(|k| self.constraints.binary_search(k).ok()));
            let read = |problem: &ConstraintProblem| {
                let residuals = |&k: &usize| {
                    problem
                        .residuals(self.constraints[k])
                        .filter(|residuals| residuals.len() == base[k].len())
                };
                affected.iter().map(residuals).collect::<Option<Vec<_>>>()
            };
            for axis in 0..self.problem.variables[variable].dimension() {
                if let Some((changed, step)) = self.problem.perturbed(variable, axis, read) {
                    for (residuals, &k) in changed.iter().zip(&affected) {
                        for (row, (new, old)) in residuals.iter().zip(&base[k]).enumerate() {
                            derivatives[(first_rows[k] + row, column)] = (new - old) / step;
                        }
                    }
                }
                column += 1;
            }
        }
        Some(derivatives)
    }

    fn jacobian(&mut self) -> Option<Jacobian> {
        let derivatives = self.derivatives()?;
        Some(Jacobian::new(derivatives, self.problem.derivative_tolerance()))
    }

    /// Takes a step, cut down to the trust radius, and takes it back unless `accept` returns true.
    /// Returns whether it was accepted.
    pub fn try_step(&mut self, step: &DVector<f64>, accept: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = self.variables.snapshot(self.problem);
        self.variables.move_by(self.problem, &(step * (TRUST_RADIUS / step.amax()).min(1.0)));
        let is_accepted = accept(self);
        if !is_accepted {
            self.variables.restore(self.problem, &before);
        }
        is_accepted
    }

    /// Moves the variables as little as possible until the constraints hold, and returns whether they do.
    /// Each iteration computes one Jacobian.
    pub fn solve(&mut self, max_iterations: usize) -> bool {
        let Some(mut residuals) = self.residuals() else { return false };
        let tolerance = self.problem.tolerance();
        let noise_floor = 8.0 * self.problem.rounding_error();
        let mut damping_factor = 0.01;
        for _ in 0..max_iterations {
            if residuals.amax() <= noise_floor || self.variables.indices.is_empty() {
                break;
            }
            let Some(jacobian) = self.jacobian() else { break };
            let norm = |residuals: &DVector<f64>| jacobian.weighted_norm(residuals);
            let initial_norm = norm(&residuals);
            for _ in 0..7 {
                let damping = (damping_factor * initial_norm * initial_norm).max(MIN_DAMPING);
                let Some(gram) = jacobian.damped_gram(damping) else { break };
                // The same Jacobian is used for as long as each step gains a digit.
                let mut reduction = 0.0;
                while reduction < 0.1 && residuals.amax() > noise_floor {
                    let old_norm = norm(&residuals);
                    reduction = 1.0;
                    self.try_step(&jacobian.least_norm_step(&gram, &residuals), |system| {
                        let is_better =
                            |new: &DVector<f64>| new.len() == residuals.len() && norm(new) < old_norm;
                        let Some(new) = system.residuals().filter(is_better) else { return false };
                        reduction = norm(&new) / old_norm;
                        residuals = new;
                        true
                    });
                }
                if norm(&residuals) < initial_norm || residuals.amax() <= tolerance {
                    break;
                }
                damping_factor = (damping_factor * 30.0).max(1.0);
            }
            damping_factor /= 5.0;
            let stall_ratio = if residuals.amax() <= tolerance { 0.6 } else { 0.9995 };
            if norm(&residuals) >= initial_norm * stall_ratio {
                break;
            }
        }
        residuals.is_empty() || residuals.amax() <= tolerance
    }

    /// Moves the variables towards `rest` by projected gradient descent, keeping the constraints met.
    /// They travel no further than `max_distance`.
    pub fn relax_towards(&mut self, rest: &[DVec2], mut max_distance: f64) {
        const MAX_ITERATIONS: usize = 30;
        let mut step_size = 1.0_f64;
        let mut previous: Option<(DVector<f64>, DVector<f64>)> = None;
        for _ in 0..MAX_ITERATIONS {
            let displacement = self.variables.displacement(self.problem, rest);
            let Some(gradient) = self.jacobian().and_then(|jacobian| jacobian.project(&displacement)) else {
                return;
            };
            let noise =
                10.0 * self.problem.difference_step() * displacement.norm() + self.problem.rounding_error();
            if gradient.norm() <= noise || max_distance <= 0.0 {
                return;
            }
            // The last step gives an estimate of the curvature (Barzilai and Borwein).
            if let Some((old_displacement, old_gradient)) =
                previous.replace((displacement.clone(), gradient.clone()))
            {
                let step = &displacement - old_displacement;
                let estimate = step.norm_squared() / step.dot(&(&gradient - old_gradient));
                step_size = if estimate > 0.0 { estimate.min(8.0) } else { 4.0 };
            }
            let is_nearer = |system: &mut Self| {
                system.solve(4)
                    && system.variables.displacement(system.problem, rest).norm()
                        <= displacement.norm() + system.problem.rounding_error()
            };
            let sizes = [1.0, 0.3, 0.1]
                .map(|fraction| (fraction * step_size).min(fraction * max_distance / gradient.amax()));
            let Some(size) = sizes.into_iter().find(|size| self.try_step(&(&gradient * -*size), is_nearer))
            else {
                return;
            };
            max_distance -= size * gradient.amax();
        }
    }

    /// Returns how many degrees of freedom some other constraints would take away, on top of these.
    pub fn additional_rank(&mut self, others: &[usize]) -> usize {
        let theirs = self.with_constraints(others).jacobian();
        let projected = theirs
            .zip(self.jacobian())
            .and_then(|(theirs, ours)| ours.project_columns(theirs.matrix.transpose()));
        let columns = projected.iter().flat_map(DMatrix::column_iter).map(|column| column.into_owned());
        rank(columns, self.problem.rank_tolerance())
    }

    /// Takes one step that keeps the constraints met, and reduces the residuals of `targets`.
    ///
    /// `damping` carries an estimate of the curvature from call to call. Returns the length of the step, or
    /// `None` if there is no such step to a figure that `is_allowed`.
    pub fn step_towards(
        &mut self,
        targets: &[usize],
        damping: &mut f64,
        is_allowed: &dyn Fn(&ConstraintProblem) -> bool,
    ) -> Option<f64> {
        let jacobian = self.jacobian()?;
        let mut objective = self.with_constraints(targets);
        let residuals = objective.residuals()?;
        let derivatives = objective.derivatives()?;
        let directions = jacobian.project_columns(derivatives.transpose())?;
        let noise = self.problem.difference_step() * residuals.norm() * derivatives.amax().max(1.0);
        if (&directions * &residuals).norm() <= noise {
            return None;
        }
        let cost = residuals.norm_squared();
        for _ in 0..8 {
            let gram = damped_cholesky(directions.tr_mul(&directions), *damping)?;
            let step = -(&directions * gram.solve(&residuals));
            let step = &step * (0.5 * TRUST_RADIUS / step.amax()).min(1.0);
            let predicted_gain = cost - (&residuals + &derivatives * &step).norm_squared();
            let mut gain = 0.0;
            let is_accepted = self.try_step(&step, |system| {
                if system.solve(6)
                    && is_allowed(system.problem)
                    && let Some(new) = system.with_constraints(targets).residuals()
                {
                    gain = cost - new.norm_squared();
                }
                gain > 0.0
            });
            // The shortfall from the linear prediction measures the curvature.
            let curvature = ((predicted_gain - gain) / step.norm_squared()).max(1e-9);
            if is_accepted {
                *damping = curvature;
                return Some(step.amax());
            }
            *damping = curvature.max(*damping * 4.0);
        }
        None
    }
}
