//! The roots of a polynomial of degree three.

use super::{Complex, ONE, sqrt, tolerance};

/// The roots of t³ + bt² + ct + d. A root that is triple to within rounding comes out exact.
pub(super) fn solve(b: Complex, c: Complex, d: Complex) -> [Complex; 3] {
    let shift = -b / 3.0;
    let p = c - b * b / 3.0;
    let q = d + shift * (c + shift * (b + shift));
    let size = 1.0 + b.l1_norm() + c.l1_norm() + d.l1_norm();
    if p.l1_norm() + q.l1_norm() <= tolerance::SAME * size {
        return [shift; 3];
    }
    let radical = sqrt(q * q / 4.0 + p * p * p / 27.0);
    // Of the two signs, the one that does not cancel.
    let cube = if (q.conj() * radical).re > 0.0 { -q / 2.0 - radical } else { -q / 2.0 + radical };
    let third_turn = Complex::new(-0.5, 0.75_f64.sqrt());
    let root = cube.cbrt();
    [ONE, third_turn, third_turn.conj()].map(|turn| {
        let u = root * turn;
        shift + u - p / (u * 3.0)
    })
}
