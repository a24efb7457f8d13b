//! Gaussian elimination on small complex matrices.

use crate::{Complex, ONE, ZERO};

/// Brings the rows to upper triangular form with full pivoting. Returns the order of the columns, and
/// the determinant of the square part, with the sign that it has in the original order.
fn eliminate<const N: usize>(rows: &mut [[Complex; N]], width: usize) -> ([usize; N], Complex) {
    let mut order = std::array::from_fn(|k| k);
    let mut determinant = ONE;
    for k in 0..rows.len() {
        let entries = (k..rows.len()).flat_map(|i| (k..width).map(move |j| (i, j)));
        let magnitude = |&(i, j): &(usize, usize)| rows[i][j].l1_norm();
        let (i, j) = entries.max_by(|a, b| magnitude(a).total_cmp(&magnitude(b))).unwrap_or((k, k));
        rows.swap(i, k);
        for row in rows.iter_mut() {
            row.swap(j, k);
        }
        order.swap(j, k);
        let pivot = rows[k];
        determinant *= if (i == k) == (j == k) { pivot[k] } else { -pivot[k] };
        if pivot[k] == ZERO {
            break;
        }
        for row in &mut rows[k + 1..] {
            let factor = row[k].fdiv(pivot[k]);
            for j in k..width {
                row[j] -= factor * pivot[j];
            }
        }
    }
    (order, determinant)
}

/// Returns the determinant of the leading square block. The rows are overwritten.
pub(crate) fn determinant<const N: usize>(rows: &mut [[Complex; N]]) -> Complex {
    eliminate(rows, rows.len()).1
}

/// Returns the solution of N − 1 homogeneous equations, or `None` if a pivot is below `min_pivot`, so
/// that there are many. The rows are overwritten.
///
/// The solution is oriented like the vector of signed minors, so it depends continuously on the rows.
pub(crate) fn null_vector<const N: usize>(rows: &mut [[Complex; N]], min_pivot: f64) -> Option<[Complex; N]> {
    let (order, determinant) = eliminate(rows, N);
    if determinant.norm() == 0.0 || (0..N - 1).any(|k| rows[k][k].l1_norm() <= min_pivot) {
        return None;
    }
    let mut solved = [determinant / determinant.norm(); N];
    for k in (0..N - 1).rev() {
        solved[k] = -(k + 1..N).map(|j| rows[k][j] * solved[j]).sum::<Complex>() / rows[k][k];
    }
    let mut vector = [ZERO; N];
    for (column, entry) in order.into_iter().zip(solved) {
        vector[column] = entry;
    }
    Some(vector)
}
