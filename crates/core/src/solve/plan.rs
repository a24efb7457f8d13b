//! Ordering the variables so that each is fixed by earlier ones (Gao's algorithm 2.1).
//!
//! A variable with no more constraints than degrees of freedom can be placed last, whatever the others do.
//! So it is eliminated together with those constraints, which may free other variables in turn. What is
//! left at the end are loops, which must be solved simultaneously.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec2;
use nalgebra::DVector;
use poncelet_ops::Kind;
use smallvec::SmallVec;

use super::closed_form::{circle_placements, evaluate_placement, placement};
use super::constraint::Target;
use super::linear::{OrthonormalBasis, rank};
use super::problem::ConstraintProblem;
use super::system::{EquationSystem, VariableSet};
use super::term::Placement;
use crate::board::Id;

/// Dense matrices are used for at most this many variables, the nearest first.
pub(super) const MAX_DENSE_VARIABLES: usize = 150;
/// For a move, a variable takes over constraints only if it has at least this part of their unit gradients.
const MIN_LEVERAGE: f64 = 0.04;
/// Loci that cross at less than this angle, in radians, count as tangent.
const TANGENCY_ANGLE: f64 = 1e-4;

/// What a plan will be used for, which decides when a variable may be eliminated.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PlanPurpose {
    /// Moving the figure. A variable must have a strong effect on its constraints.
    Move,
    /// Counting degrees of freedom. No closed forms are needed.
    Count,
    /// Writing out a construction. Only closed forms will do.
    Explain,
}

/// How strongly a variable resists being moved. The lowest are eliminated first, and so move most readily.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Resistance {
    pub level: usize,
    pub tie_breaker: usize,
}

/// Variables that are placed together, by the constraints that they were eliminated with.
#[derive(Clone, Default)]
pub(super) struct Block {
    pub variables: VariableSet,
    pub constraints: Vec<usize>,
    /// The closed forms: one for each variable, or none at all.
    pub placements: Vec<Placement>,
    /// Whether the constraints leave a degree of freedom.
    is_underdetermined: bool,
}

/// The order in which to solve a problem.
pub(super) struct SolvePlan {
    /// In the order of solving. The loops, if there are any, are the first block.
    pub blocks: Vec<Block>,
    pub has_loops: bool,
    /// How many degrees of freedom the constraints take away.
    pub rank: usize,
}

impl SolvePlan {
    pub fn new(
        problem: &mut ConstraintProblem,
        purpose: PlanPurpose,
        resistance: &dyn Fn(usize) -> Resistance,
    ) -> Self {
        let gradients = gradients(problem);
        let mut elimination = Elimination {
            problem,
            purpose,
            is_open: gradients.iter().map(|gradients| gradients.rank > 0).collect(),
            is_remaining: vec![true; problem.variables.len()],
            gradients,
            resistance,
            queue: BinaryHeap::new(),
            eliminated: Vec::new(),
            rank: 0,
        };
        for variable in 0..problem.variables.len() {
            elimination.enqueue(variable);
        }
        elimination.run();
        if elimination.is_open.contains(&true) {
            elimination.close_redundant();
            elimination.run();
        }
        let has_loops = elimination.is_open.contains(&true);
        let loops = has_loops.then(|| elimination.loops());
        Self {
            blocks: loops.into_iter().chain(elimination.eliminated.into_iter().rev()).collect(),
            has_loops,
            rank: elimination.rank,
        }
    }

    /// Keeps only the blocks that must be solved again when some constraints change.
    pub fn retain_affected_by(&mut self, problem: &ConstraintProblem, changed: &[usize]) {
        let mut is_affected = vec![false; problem.constraints.len()];
        for &constraint in changed {
            is_affected[constraint] = true;
        }
        self.blocks.retain(|block| {
            let moves = block.constraints.iter().any(|&constraint| is_affected[constraint]);
            if moves {
                for &constraint in
                    block.variables.indices.iter().flat_map(|&k| &problem.variables[k].constraints)
                {
                    is_affected[constraint] = true;
                }
            }
            moves
        });
    }

    /// Solves each block in turn, and returns whether all their constraints could be met.
    ///
    /// The solution nearest to `expected` is taken. What has a degree of freedom left goes towards `rest`,
    /// by a scaled distance of at most `max_relaxation`. Both slices have an entry for every variable.
    pub fn solve(
        &self,
        problem: &mut ConstraintProblem,
        expected: &[DVec2],
        rest: &[DVec2],
        max_relaxation: f64,
    ) -> bool {
        self.blocks.iter().all(|block| block.solve(problem, expected, rest, max_relaxation))
    }
}

impl Block {
    fn solve(
        &self,
        problem: &mut ConstraintProblem,
        expected: &[DVec2],
        rest: &[DVec2],
        max_relaxation: f64,
    ) -> bool {
        let variables = &self.variables.indices;
        // A free point that is dragged simply goes to its target.
        if let (&[variable], &[constraint]) = (&variables[..], &self.constraints[..])
            && let Some(Target::At(position)) = problem.constraints[constraint].target()
            && problem.variables[variable].is_free_point()
            && problem.constraints[constraint].owner == problem.variables[variable].id
        {
            problem.move_variable(variable, position);
            return true;
        }
        let closed_forms = variables
            .iter()
            .zip(&self.placements)
            .map(|(&k, placement)| evaluate_placement(problem, k, placement, expected[k], rest[k]));
        if let Some(coordinates) = closed_forms.collect::<Option<Vec<_>>>().filter(|all| !all.is_empty()) {
            self.variables.move_to(problem, coordinates);
            if self.constraints.iter().all(|&constraint| problem.holds(constraint)) {
                return true;
            }
        }
        self.variables.move_to(problem, variables.iter().map(|&k| expected[k]));
        let mut system = EquationSystem::new(problem, &self.variables, &self.constraints);
        let is_solved = system.solve(8);
        if is_solved && self.is_underdetermined {
            system.relax_towards(rest, max_relaxation);
        }
        is_solved
    }
}

/// One constraint's rows of the Jacobian, stored sparsely. Each row has unit length, or is zero.
#[derive(Default)]
struct ConstraintGradients {
    /// For each variable that affects it: the derivatives of each residual by the variable's coordinates.
    by_variable: Vec<(usize, SmallVec<[DVec2; 2]>)>,
    rows: usize,
    rank: usize,
}

/// Computes the gradients of every constraint by finite differences.
fn gradients(problem: &mut ConstraintProblem) -> Vec<ConstraintGradients> {
    let base =
        Vec::from_iter((0..problem.constraints.len()).map(|k| problem.residuals(k).unwrap_or_default()));
    let mut all = Vec::from_iter(
        base.iter().map(|residuals| ConstraintGradients { rows: residuals.len(), ..Default::default() }),
    );
    for variable in 0..problem.variables.len() {
        let constraints = problem.variables[variable].constraints.clone();
        for &k in &constraints {
            all[k].by_variable.push((variable, SmallVec::from_elem(DVec2::ZERO, base[k].len())));
        }
        let read = |problem: &ConstraintProblem| {
            let residuals = |&k: &usize| problem.residuals(k).or(base[k].is_empty().then(SmallVec::new));
            constraints.iter().map(residuals).collect::<Option<Vec<_>>>()
        };
        for axis in 0..problem.variables[variable].dimension() {
            let Some((changed, step)) = problem.perturbed(variable, axis, read) else { continue };
            for (&k, residuals) in constraints.iter().zip(changed) {
                let rows = all[k].by_variable.last_mut().into_iter().flat_map(|(_, rows)| rows);
                for (row, (new, old)) in rows.zip(residuals.iter().zip(&base[k])) {
                    row[axis] = (new - old) / step;
                }
            }
        }
    }
    for gradients in &mut all {
        let mut basis = OrthonormalBasis::default();
        for row in 0..gradients.rows {
            let length =
                gradients.by_variable.iter().map(|(_, rows)| rows[row].length_squared()).sum::<f64>().sqrt();
            let weight = if length > problem.derivative_tolerance() { length.recip() } else { 0.0 };
            for (_, rows) in &mut gradients.by_variable {
                rows[row] *= weight;
            }
            let entries = gradients.by_variable.iter().flat_map(|(_, rows)| rows[row].to_array());
            basis.add(
                DVector::from_iterator(2 * gradients.by_variable.len(), entries),
                problem.rank_tolerance(),
            );
        }
        gradients.rank = basis.rank();
    }
    all
}

/// The state of the algorithm that makes a [`SolvePlan`].
struct Elimination<'p> {
    problem: &'p ConstraintProblem,
    purpose: PlanPurpose,
    gradients: Vec<ConstraintGradients>,
    /// For each constraint: whether it still needs a variable to meet it.
    is_open: Vec<bool>,
    /// For each variable: whether it has yet to be eliminated.
    is_remaining: Vec<bool>,
    resistance: &'p dyn Fn(usize) -> Resistance,
    /// The variables to try: those of least resistance first, and among those the newest objects.
    queue: BinaryHeap<(Reverse<Resistance>, Id, usize)>,
    /// In the order of elimination, which is the reverse of the order of solving.
    eliminated: Vec<Block>,
    rank: usize,
}

impl Elimination<'_> {
    fn enqueue(&mut self, variable: usize) {
        if self.is_remaining[variable] {
            self.queue.push((
                Reverse((self.resistance)(variable)),
                self.problem.variables[variable].id,
                variable,
            ));
        }
    }

    fn open_constraints(&self, variable: usize) -> impl Iterator<Item = usize> {
        self.problem.variables[variable].constraints.iter().copied().filter(|&k| self.is_open[k])
    }

    /// Marks a constraint as dealt with, which gives its variables another chance.
    fn close(&mut self, constraint: usize) {
        self.is_open[constraint] = false;
        for &variable in &self.problem.constraints[constraint].variables {
            self.enqueue(variable);
        }
    }

    /// Returns the Jacobian's rows for some constraints, with two columns for each of some sorted variables.
    fn rows(&self, constraints: &[usize], variables: &[usize]) -> impl Iterator<Item = DVector<f64>> {
        constraints.iter().map(|&k| &self.gradients[k]).flat_map(move |gradients| {
            (0..gradients.rows).map(move |row| {
                let mut entries = DVector::zeros(2 * variables.len());
                for (variable, rows) in &gradients.by_variable {
                    if let Ok(k) = variables.binary_search(variable) {
                        entries[2 * k] = rows[row].x;
                        entries[2 * k + 1] = rows[row].y;
                    }
                }
                entries
            })
        })
    }

    /// Returns how many degrees of freedom some constraints take away, if they are independent.
    fn total_rank(&self, constraints: &[usize]) -> usize {
        constraints.iter().map(|&k| self.gradients[k].rank).sum()
    }

    /// Eliminates some variables with some constraints, if they can meet them all whatever the rest of the
    /// figure does. Returns whether they can.
    fn try_eliminate(
        &mut self,
        variables: Vec<usize>,
        constraints: Vec<usize>,
        placements: impl FnOnce(&[usize]) -> Vec<Placement>,
    ) -> bool {
        let needed = self.total_rank(&constraints);
        let mut sorted = variables.clone();
        sorted.sort_unstable();
        let tolerance =
            if self.purpose == PlanPurpose::Move { MIN_LEVERAGE } else { self.problem.rank_tolerance() };
        if rank(self.rows(&constraints, &sorted), tolerance) < needed
            && !self.has_tangent_loci(&variables, &constraints)
        {
            return false;
        }
        let wants_placements = self.purpose != PlanPurpose::Count && !constraints.is_empty();
        let placements = if wants_placements { placements(&constraints) } else { Vec::new() };
        if self.purpose == PlanPurpose::Explain && wants_placements && placements.is_empty() {
            return false;
        }
        for &variable in &variables {
            self.is_remaining[variable] = false;
        }
        for &constraint in &constraints {
            self.close(constraint);
        }
        self.rank += needed;
        if !constraints.is_empty() {
            let variables = VariableSet::new(self.problem, variables);
            let is_underdetermined = needed < variables.dimension(self.problem);
            self.eliminated.push(Block { variables, constraints, placements, is_underdetermined });
        }
        true
    }

    /// Returns whether one variable has two loci that touch, as for the tangent at a point of a circle.
    /// Their gradients are then parallel, and yet they fix the variable.
    fn has_tangent_loci(&self, variables: &[usize], constraints: &[usize]) -> bool {
        let (&[k], [_, _]) = (variables, constraints) else { return false };
        let variable = &self.problem.variables[k];
        let current = variable.coordinates;
        rank(self.rows(constraints, variables), TANGENCY_ANGLE) == 1
            && placement(self.problem, k, constraints)
                .and_then(|placement| evaluate_placement(self.problem, k, &placement, current, current))
                .is_some_and(|solution| variable.distance(solution) < TANGENCY_ANGLE)
    }

    /// Eliminates variables until none can be.
    fn run(&mut self) {
        let problem = self.problem;
        loop {
            while let Some((Reverse(resistance), _, variable)) = self.queue.pop() {
                // Pinned circles are the data of a problem of Apollonius, and must not become its answer.
                if self.purpose == PlanPurpose::Explain && resistance.level > 0 {
                    self.try_eliminate_any_circle();
                }
                // Three are too many already. Counting no further keeps a hub with many constraints cheap.
                let constraints = Vec::from_iter(self.open_constraints(variable).take(3));
                if self.is_remaining[variable]
                    && self.total_rank(&constraints) <= problem.variables[variable].degrees_of_freedom()
                {
                    self.try_eliminate(vec![variable], constraints, |constraints| {
                        Vec::from_iter(placement(problem, variable, constraints))
                    });
                }
            }
            if !self.try_eliminate_any_circle() {
                return;
            }
        }
    }

    fn try_eliminate_any_circle(&mut self) -> bool {
        let problem = self.problem;
        let open = (0..problem.constraints.len()).filter(|&k| self.is_open[k]).take(MAX_DENSE_VARIABLES);
        let slots = open.flat_map(|k| &problem.constraints[k].slots).copied();
        let circles = Vec::from_iter(slots.filter(|&step| problem.kind(step) == Kind::Conic));
        circles.into_iter().rev().any(|circle| self.try_eliminate_circle(circle))
    }

    /// Eliminates the variables that define a circle all at once, as a problem of Apollonius.
    fn try_eliminate_circle(&mut self, circle: u32) -> bool {
        let problem = self.problem;
        let constraints = Vec::from_iter(
            (0..problem.constraints.len())
                .filter(|&k| self.is_open[k] && problem.constraints[k].slots.contains(&circle)),
        );
        let may_move = |variable: usize| {
            self.is_remaining[variable] && self.open_constraints(variable).all(|k| constraints.contains(&k))
        };
        let Some(placed) = circle_placements(problem, circle, &constraints, may_move) else { return false };
        let (variables, placements) = placed.into_iter().unzip();
        self.try_eliminate(variables, constraints, |_| placements)
    }

    fn variables_in_loops(&self) -> Vec<usize> {
        (0..self.problem.variables.len())
            .filter(|&variable| {
                self.is_remaining[variable] && self.open_constraints(variable).next().is_some()
            })
            .take(MAX_DENSE_VARIABLES)
            .collect()
    }

    fn open_constraints_of(&self, variables: &[usize]) -> Vec<usize> {
        let mut constraints =
            Vec::from_iter(variables.iter().flat_map(|&variable| self.open_constraints(variable)));
        constraints.sort_unstable();
        constraints.dedup();
        constraints
    }

    /// Closes the requirements and pins that follow, to first order, from earlier ones.
    fn close_redundant(&mut self) {
        let problem = self.problem;
        let variables = self.variables_in_loops();
        let mut basis = OrthonormalBasis::default();
        for k in self.open_constraints_of(&variables) {
            if problem.constraints[k].is_target() {
                continue;
            }
            let mut is_independent = false;
            for row in self.rows(&[k], &variables) {
                is_independent |= basis.add(row, problem.rank_tolerance());
            }
            let has_all_columns = problem.constraints[k]
                .variables
                .iter()
                .all(|variable| variables.binary_search(variable).is_ok());
            if !is_independent && has_all_columns {
                self.close(k);
            }
        }
    }

    /// Makes one block of what could not be eliminated, with as few variables as give it full rank.
    fn loops(&mut self) -> Block {
        let candidates = self.variables_in_loops();
        let constraints = self.open_constraints_of(&candidates);
        let rows = Vec::from_iter(self.rows(&constraints, &candidates));
        let column = |k: usize| DVector::from_iterator(rows.len(), rows.iter().map(|row| row[k]));
        let mut order = Vec::from_iter(0..candidates.len());
        order.sort_by_key(|&k| {
            ((self.resistance)(candidates[k]), Reverse(self.problem.variables[candidates[k]].id))
        });
        let mut basis = OrthonormalBasis::default();
        let mut chosen = Vec::new();
        // Variables with a strong effect are preferred.
        for tolerance in [5.0 * MIN_LEVERAGE, MIN_LEVERAGE, self.problem.rank_tolerance()] {
            for &k in &order {
                let adds_rank = [0, 1].map(|axis| basis.add(column(2 * k + axis), tolerance)).contains(&true);
                if adds_rank && !chosen.contains(&candidates[k]) {
                    chosen.push(candidates[k]);
                }
            }
        }
        self.rank += basis.rank();
        let variables = VariableSet::new(self.problem, chosen);
        let is_underdetermined = basis.rank() < variables.dimension(self.problem);
        Block { variables, constraints, placements: Vec::new(), is_underdetermined }
    }
}
