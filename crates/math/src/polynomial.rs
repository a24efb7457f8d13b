//! The roots of polynomials.

use arrayvec::ArrayVec;

use crate::{Complex, ONE, ZERO, sqrt, tolerance};

/// The highest degree that [`roots`] accepts. Two cubics meet in this many points.
pub const MAX_DEGREE: usize = 9;

/// Returns the roots of t³ + bt² + ct + d, by Cardano's formula. A root that is triple to within
/// rounding comes out exact.
pub(crate) fn cubic(b: Complex, c: Complex, d: Complex) -> [Complex; 3] {
    let shift = -b / 3.0;
    let p = c - b * b / 3.0;
    let q = d + shift * (c + shift * (b + shift));
    let scale = 1.0 + b.l1_norm() + c.l1_norm() + d.l1_norm();
    if p.l1_norm() + q.l1_norm() <= tolerance::COINCIDENCE * scale {
        return [shift; 3];
    }
    let radical = sqrt(q * q / 4.0 + p * p * p / 27.0);
    // Take the sign that does not cancel.
    let cube = if (q.conj() * radical).re > 0.0 { -q / 2.0 - radical } else { -q / 2.0 + radical };
    let cube_root_of_unity = Complex::new(-0.5, 0.75_f64.sqrt());
    let root = cube.cbrt();
    [ONE, cube_root_of_unity, cube_root_of_unity.conj()].map(|unity| {
        let u = root * unity;
        shift + u - p / (u * 3.0)
    })
}

/// Returns the two roots (λ : μ) of aλ² + 2bλμ + cμ² = 0. If the discriminant is within
/// [`tolerance::TANGENCY`] of zero, they are one double root.
pub(crate) fn quadratic(a: Complex, b: Complex, c: Complex) -> [[Complex; 2]; 2] {
    let discriminant = b * b - a * c;
    let size = a.l1_norm() + b.l1_norm() + c.l1_norm();
    let radical =
        if discriminant.l1_norm() <= tolerance::TANGENCY * size * size { ZERO } else { sqrt(discriminant) };
    [radical, -radical].map(|radical| {
        // Two forms of one root; the smaller has lost digits to cancellation.
        let (first, second) = ([radical - b, a], [c, -radical - b]);
        let size = |[x, y]: [Complex; 2]| x.l1_norm() + y.l1_norm();
        if size(first) >= size(second) { first } else { second }
    })
}

/// Returns all the roots of a polynomial, by Aberth's iteration.
///
/// The coefficients start with the constant term, and the last must not be zero. Roots that are closer
/// than [`tolerance::TANGENCY`] allows come out equal.
pub fn roots(coefficients: &[Complex]) -> ArrayVec<Complex, MAX_DEGREE> {
    let degree = coefficients.len() - 1;
    let ratio =
        |k: usize| (coefficients[k].norm() / coefficients[degree].norm()).powf(1.0 / (degree - k) as f64);
    let radius = (0..degree).map(ratio).fold(0.0, f64::max);
    let initial_guess =
        |k: usize| Complex::from_polar(radius, 0.7 + std::f64::consts::TAU * k as f64 / degree as f64);
    let mut roots: ArrayVec<_, MAX_DEGREE> = (0..degree).map(initial_guess).collect();
    for _ in 0..100 {
        let mut has_converged = true;
        for k in 0..degree {
            let root = roots[k];
            let mut value = ZERO;
            let mut derivative = ZERO;
            let mut terms = 0.0;
            let modulus = root.norm_sqr().sqrt();
            for coefficient in coefficients.iter().rev() {
                derivative = derivative * root + value;
                value = value * root + coefficient;
                terms = terms * modulus + coefficient.l1_norm();
            }
            let repulsion: Complex = (0..degree).filter(|&j| j != k).map(|j| (root - roots[j]).inv()).sum();
            let step = value / (derivative - value * repulsion);
            if value.l1_norm() > f64::EPSILON * terms && step.is_finite() {
                roots[k] -= step;
                has_converged = false;
            }
        }
        if has_converged {
            break;
        }
    }
    let found = roots.clone();
    for root in &mut roots {
        let cluster_radius = 2.0 * tolerance::TANGENCY.sqrt() * (radius.min(1.0) + root.norm());
        let cluster = found.iter().filter(|&&other| (other - *root).norm() <= cluster_radius);
        let count = cluster.clone().count().max(1);
        *root = refine_multiple_root(coefficients, cluster.sum::<Complex>() / count as f64, count);
    }
    roots
}

/// Refines a multiple root by one Newton step. It is a simple root of a derivative, where it can be
/// found to full precision.
fn refine_multiple_root(coefficients: &[Complex], estimate: Complex, multiplicity: usize) -> Complex {
    let (mut value, mut derivative) = (ZERO, ZERO);
    for (power, coefficient) in coefficients.iter().enumerate().skip(multiplicity - 1).rev() {
        let factor: usize = (power + 2 - multiplicity..=power).product();
        derivative = derivative * estimate + value;
        value = value * estimate + coefficient * factor as f64;
    }
    let step = value / derivative;
    if step.norm() <= tolerance::TANGENCY.sqrt() * (1.0 + estimate.norm()) {
        estimate - step
    } else {
        estimate
    }
}
