//! Eigenvalues of real symmetric 3×3 matrices.

use glam::{DMat3, DVec3};

/// Returns the eigenvalues of a real symmetric matrix, each with its unit eigenvector, in order of
/// decreasing magnitude. It uses Jacobi rotations.
pub(crate) fn symmetric_eigen(mut matrix: DMat3) -> [(f64, DVec3); 3] {
    const SWEEPS: usize = 8;
    let mut vectors = DMat3::IDENTITY;
    for (p, q) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(3 * SWEEPS) {
        let off_diagonal = matrix.col(p)[q];
        let gap = matrix.col(q)[q] - matrix.col(p)[p];
        if off_diagonal.abs() <= 1e-18 * gap.abs() {
            continue;
        }
        let (sine, cosine) = ((2.0 * off_diagonal / gap).atan() / 2.0).sin_cos();
        let mut rotation = DMat3::IDENTITY;
        *rotation.col_mut(p) = DVec3::AXES[p] * cosine - DVec3::AXES[q] * sine;
        *rotation.col_mut(q) = DVec3::AXES[p] * sine + DVec3::AXES[q] * cosine;
        matrix = rotation.transpose() * matrix * rotation;
        vectors *= rotation;
    }
    let mut pairs = [0, 1, 2].map(|k| (matrix.col(k)[k], vectors.col(k)));
    pairs.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
    pairs
}
