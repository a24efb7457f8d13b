//! The roots of polynomials.

use arrayvec::ArrayVec;

use crate::{Complex, ONE, ZERO, sqrt, tolerance};

/// Two cubics meet in this many points.
pub const HIGHEST_DEGREE: usize = 9;

/// The roots of t³ + bt² + ct + d. A root that is triple to within rounding comes out exact.
pub(super) fn cubic(b: Complex, c: Complex, d: Complex) -> [Complex; 3] {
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

/// The two (λ, μ) with aλ² + 2bλμ + cμ² = 0; one twice, if it is double to within a hit.
pub(super) fn quadratic(a: Complex, b: Complex, c: Complex) -> [[Complex; 2]; 2] {
    let discriminant = b * b - a * c;
    let size = a.l1_norm() + b.l1_norm() + c.l1_norm();
    let radical =
        if discriminant.l1_norm() <= tolerance::HIT * size * size { ZERO } else { sqrt(discriminant) };
    [radical, -radical].map(|radical| {
        // Two forms of one root; the smaller has lost digits to cancellation.
        let (first, second) = ([radical - b, a], [c, -radical - b]);
        let size = |[x, y]: [Complex; 2]| x.l1_norm() + y.l1_norm();
        if size(first) >= size(second) { first } else { second }
    })
}

/// All the roots at once, by Aberth's iteration. The coefficients rise from the constant, and the
/// last must not be zero. Roots that are one to within a hit come out equal.
pub fn roots(coefficients: &[Complex]) -> ArrayVec<Complex, HIGHEST_DEGREE> {
    let degree = coefficients.len() - 1;
    let ratio =
        |k: usize| (coefficients[k].norm() / coefficients[degree].norm()).powf(1.0 / (degree - k) as f64);
    let radius = (0..degree).map(ratio).fold(0.0, f64::max);
    let start =
        |k: usize| Complex::from_polar(radius, 0.7 + std::f64::consts::TAU * k as f64 / degree as f64);
    let mut roots: ArrayVec<_, HIGHEST_DEGREE> = (0..degree).map(start).collect();
    for _ in 0..100 {
        let mut is_done = true;
        for k in 0..degree {
            let (root, mut value, mut slope, mut terms) = (roots[k], ZERO, ZERO, 0.0);
            let size = root.norm_sqr().sqrt();
            for coefficient in coefficients.iter().rev() {
                (value, slope) = (value * root + coefficient, slope * root + value);
                terms = terms * size + coefficient.l1_norm();
            }
            let repulsion: Complex = (0..degree).filter(|&j| j != k).map(|j| (root - roots[j]).inv()).sum();
            let step = value / (slope - value * repulsion);
            if value.l1_norm() > f64::EPSILON * terms && step.is_finite() {
                roots[k] -= step;
                is_done = false;
            }
        }
        if is_done {
            break;
        }
    }
    let found = roots.clone();
    for root in &mut roots {
        let reach = 2.0 * tolerance::HIT.sqrt() * (radius.min(1.0) + root.norm());
        let cluster = found.iter().filter(|&&other| (other - *root).norm() <= reach);
        let count = cluster.clone().count().max(1);
        *root = multiple_root(coefficients, cluster.sum::<Complex>() / count as f64, count);
    }
    roots
}

/// A root of this multiplicity is a simple one of a derivative, where it can be had to all digits.
fn multiple_root(coefficients: &[Complex], near: Complex, multiplicity: usize) -> Complex {
    let (mut value, mut slope) = (ZERO, ZERO);
    for (power, coefficient) in coefficients.iter().enumerate().skip(multiplicity - 1).rev() {
        let factor: usize = (power + 2 - multiplicity..=power).product();
        (value, slope) = (value * near + coefficient * factor as f64, slope * near + value);
    }
    let step = value / slope;
    if step.norm() <= tolerance::HIT.sqrt() * (1.0 + near.norm()) { near - step } else { near }
}
