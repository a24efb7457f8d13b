//! The linear algebra of the solver: least-norm steps, projections and ranks.

use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

/// The damping that keeps a projection well defined when constraints depend on each other.
const PROJECTION_DAMPING: f64 = 1e-10;

/// The derivatives of some residuals by some scaled coordinates, with each row scaled to unit length.
pub(super) struct Jacobian {
    pub matrix: DMatrix<f64>,
    /// The factor that each row was multiplied by.
    weights: DVector<f64>,
}

impl Jacobian {
    /// Scales the rows of a matrix. A row no longer than `tolerance` becomes zero.
    pub fn new(mut matrix: DMatrix<f64>, tolerance: f64) -> Self {
        let weight = |norm: f64| if norm > tolerance { norm.recip() } else { 0.0 };
        let weights = DVector::from_iterator(matrix.nrows(), matrix.row_iter().map(|row| weight(row.norm())));
        for (mut row, weight) in matrix.row_iter_mut().zip(&weights) {
            row *= *weight;
        }
        Self { matrix, weights }
    }

    /// Returns the length of some residuals, once they are scaled as the rows are.
    pub fn weighted_norm(&self, residuals: &DVector<f64>) -> f64 {
        residuals.component_mul(&self.weights).norm()
    }

    /// Factorises J Jᵀ + damping · I.
    pub fn damped_gram(&self, damping: f64) -> Option<Cholesky<f64, Dyn>> {
        damped_cholesky(&self.matrix * self.matrix.transpose(), damping)
    }

    /// Returns the shortest step that cancels the residuals to first order, given [`Self::damped_gram`].
    pub fn least_norm_step(&self, gram: &Cholesky<f64, Dyn>, residuals: &DVector<f64>) -> DVector<f64> {
        -self.matrix.tr_mul(&gram.solve(&residuals.component_mul(&self.weights)))
    }

    /// Projects each column onto the null space, which holds the steps that change no residual.
    pub fn project_columns(&self, steps: DMatrix<f64>) -> Option<DMatrix<f64>> {
        let gram = self.damped_gram(PROJECTION_DAMPING)?;
        Some(&steps - self.matrix.tr_mul(&gram.solve(&(&self.matrix * &steps))))
    }

    /// Projects one step onto the null space.
    pub fn project(&self, step: &DVector<f64>) -> Option<DVector<f64>> {
        let column = DMatrix::from_column_slice(step.len(), 1, step.as_slice());
        Some(self.project_columns(column)?.column(0).into_owned())
    }
}

/// Factorises a symmetric matrix after adding `damping` to its diagonal.
pub(super) fn damped_cholesky(mut matrix: DMatrix<f64>, damping: f64) -> Option<Cholesky<f64, Dyn>> {
    for k in 0..matrix.nrows() {
        matrix[(k, k)] += damping;
    }
    matrix.cholesky()
}

/// An orthonormal basis that grows by Gram-Schmidt, for finding the rank of some vectors.
#[derive(Default)]
pub(super) struct OrthonormalBasis(Vec<DVector<f64>>);

impl OrthonormalBasis {
    /// Adds a vector if its distance from the span is more than `tolerance`, and returns whether it was.
    pub fn add(&mut self, mut vector: DVector<f64>, tolerance: f64) -> bool {
        // A second pass removes the rounding errors of the first.
        for unit in self.0.iter().chain(&self.0) {
            vector.axpy(-unit.dot(&vector), unit, 1.0);
        }
        let is_new = vector.norm() > tolerance;
        if is_new {
            self.0.push(vector.normalize());
        }
        is_new
    }

    pub fn rank(&self) -> usize {
        self.0.len()
    }
}

/// Returns the dimension of the span of some vectors, by [`OrthonormalBasis::add`].
pub(super) fn rank(vectors: impl IntoIterator<Item = DVector<f64>>, tolerance: f64) -> usize {
    let mut basis = OrthonormalBasis::default();
    for vector in vectors {
        basis.add(vector, tolerance);
    }
    basis.rank()
}
