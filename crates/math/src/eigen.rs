use glam::{DMat3, DVec3};

/// The eigenvalues of a real symmetric matrix with their unit vectors, by Jacobi's rotations. The
/// largest in size comes first.
pub(super) fn eigen(mut matrix: DMat3) -> [(f64, DVec3); 3] {
    const SWEEPS: usize = 8;
    let mut vectors = DMat3::IDENTITY;
    for (p, q) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(3 * SWEEPS) {
        let (across, gap) = (matrix.col(p)[q], matrix.col(q)[q] - matrix.col(p)[p]);
        if across.abs() <= 1e-18 * gap.abs() {
            continue;
        }
        let (sine, cosine) = ((2.0 * across / gap).atan() / 2.0).sin_cos();
        let mut turn = DMat3::IDENTITY;
        *turn.col_mut(p) = DVec3::AXES[p] * cosine - DVec3::AXES[q] * sine;
        *turn.col_mut(q) = DVec3::AXES[p] * sine + DVec3::AXES[q] * cosine;
        (matrix, vectors) = (turn.transpose() * matrix * turn, vectors * turn);
    }
    let mut pairs = [0, 1, 2].map(|k| (matrix.col(k)[k], vectors.col(k)));
    pairs.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
    pairs
}
