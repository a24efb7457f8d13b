//! Gaussian elimination on small complex matrices.

use crate::{Complex, ONE, ZERO};

/// Brings the rows to triangular form with full pivoting. Returns the order of the columns, and the
/// determinant of the square part, with the sign that it has in the original order.
fn triangulate<const N: usize>(rows: &mut [[Complex; N]], width: usize) -> ([usize; N], Complex) {
    let (mut order, mut determinant) = (std::array::from_fn(|k| k), ONE);
    for k in 0..rows.len() {
        let entries = (k..rows.len()).flat_map(|i| (k..width).map(move |j| (i, j)));
        let size = |&(i, j): &(usize, usize)| rows[i][j].l1_norm();
        let (i, j) = entries.max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or((k, k));
        rows.swap(i, k);
        rows.iter_mut().for_each(|row| row.swap(j, k));
        order.swap(j, k);
        let pivot = rows[k];
        determinant *= if (i == k) == (j == k) { pivot[k] } else { -pivot[k] };
        if pivot[k] == ZERO {
            break;
        }
        for row in &mut rows[k + 1..] {
            let factor = row[k].fdiv(pivot[k]);
            (k..width).for_each(|j| row[j] -= factor * pivot[j]);
        }
    }
    (order, determinant)
}

/// Of as many leading columns as there are rows.
pub(super) fn determinant<const N: usize>(rows: &mut [[Complex; N]]) -> Complex {
    triangulate(rows, rows.len()).1
}

/// The solution of N - 1 homogeneous equations, unless a pivot is below `noise` and there are many.
/// It points as the vector of signed minors does, so it turns continuously.
pub(super) fn null_vector<const N: usize>(rows: &mut [[Complex; N]], noise: f64) -> Option<[Complex; N]> {
    let (order, determinant) = triangulate(rows, N);
    if determinant.norm() == 0.0 || (0..N - 1).any(|k| rows[k][k].l1_norm() <= noise) {
        return None;
    }
    let mut solved = [determinant / determinant.norm(); N];
    for k in (0..N - 1).rev() {
        solved[k] = -(k + 1..N).map(|j| rows[k][j] * solved[j]).sum::<Complex>() / rows[k][k];
    }
    let mut vector = [ZERO; N];
    order.into_iter().zip(solved).for_each(|(column, entry)| vector[column] = entry);
    Some(vector)
}
