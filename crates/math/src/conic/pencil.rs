//! Intersections computed on bare matrices, mostly through the pencil that two conics span.
//!
//! The functions speak of points on conics. Given dual conics, they find tangents instead.

use arrayvec::ArrayVec;

use crate::symmetric::Symmetric;
use crate::{Complex, Line, ONE, Triple, Undefined, ZERO, polynomial, real, sqrt, tolerance};

/// Returns the two points of `conic` on `line`. `dual` is the equation of the conic's tangents.
pub(super) fn intersect_line(
    conic: &Symmetric,
    dual: &Symmetric,
    line: Triple,
) -> Result<[Triple; 2], Undefined> {
    let (u, v) = if line.xy_l1_norm() <= tolerance::ROUNDING * line.z.l1_norm() {
        (Triple::real(1.0, 0.0, 0.0), Triple::new(ZERO, line.z, ZERO))
    } else {
        let direction = Triple::new(line.y, -line.x, ZERO).normalized();
        (direction.conj().cross(line).normalized(), direction)
    };
    let (cu, cv) = (conic.apply(u), conic.apply(v));
    let (uu, uv, vv) = (u.dot(cu), u.dot(cv), v.dot(cv));
    if uu.l1_norm() + uv.l1_norm() + vv.l1_norm() <= tolerance::ROUNDING {
        return Err(Undefined::SharedLine);
    }
    // A line touches when it passes through its own pole.
    let pole = dual.apply(line);
    let is_tangent = pole.dot(line).l1_norm() <= tolerance::TANGENCY * pole.l1_norm() * line.l1_norm();
    // A double line has no poles, and there only rounding is left of the discriminant.
    let discriminant = uv * uv - uu * vv;
    let is_below = |limit: f64| discriminant.l1_norm() <= limit * (uu.l1_norm() + vv.l1_norm()).powi(2);
    let is_noise = is_below(tolerance::TANGENCY)
        && (is_below(tolerance::ROUNDING) || conic.adjugate().l1_norm() <= tolerance::TANGENCY);
    let radical = if is_tangent || is_noise { ZERO } else { sqrt(discriminant) };
    Ok([radical, -radical].map(|radical| {
        // Two forms of one root; the smaller has lost digits to cancellation.
        let (first, second) = (u * vv + v * (radical - uv), v * uu - u * (radical + uv));
        if first.l1_norm() >= second.l1_norm() { first } else { second }
    }))
}

/// Returns the second point of `conic` on `line`, given the first.
pub(super) fn second_intersection(conic: &Symmetric, line: Triple, known: Triple) -> Triple {
    let v = line.cross(known.conj()).normalized();
    known * conic.form(v, v) - v * (conic.form(known, v) * 2.0)
}

/// Returns the two points in which two circles meet their radical axis.
pub(super) fn intersect_circles(a: &Symmetric, b: &Symmetric) -> Result<[Triple; 2], Undefined> {
    let (quadratic_a, quadratic_b) = (a.0[0], b.0[0]);
    let linear_part = |m: &Symmetric| Triple::new(m.0[4] * 2.0, m.0[5] * 2.0, m.0[2]);
    if quadratic_a == ZERO && quadratic_b == ZERO {
        // Both have flattened to lines, and the second common point is any one at infinity.
        let (l, m) = (linear_part(a), linear_part(b));
        let vertex = l.cross(m).validated().map_err(|_| Undefined::SameConic)?;
        return Ok([vertex, l.cross(Line::AT_INFINITY.triple())]);
    }
    let axis = linear_part(a) * quadratic_b - linear_part(b) * quadratic_a;
    if axis.l1_norm() <= tolerance::COINCIDENCE * (quadratic_a.l1_norm() + quadratic_b.l1_norm()) {
        return Err(Undefined::SameConic);
    }
    let more_curved = if quadratic_a.l1_norm() >= quadratic_b.l1_norm() { a } else { b };
    intersect_line(more_curved, &more_curved.adjugate(), axis.normalized())
}

/// Returns the four common points of two conics, by intersecting a line pair of their pencil with another
/// member of it.
pub(super) fn intersect_conics(a: &Symmetric, b: &Symmetric) -> Result<[Triple; 4], Undefined> {
    if a.l1_norm() == 0.0 || b.l1_norm() == 0.0 {
        return Err(Undefined::DegenerateConic);
    }
    // An orthogonal basis of the pencil stays well conditioned as the conics run together.
    let rest = orthogonal_part(a, b);
    if rest.l1_norm() <= tolerance::COINCIDENCE {
        return Err(Undefined::SameConic);
    }
    let (degenerate, other) = degenerate_member(a, &rest.normalized());
    let dual = other.adjugate();
    let [l, m] = split_line_pair(&degenerate);
    let [p, q] = intersect_line(&other, &dual, l)?;
    let [r, s] = intersect_line(&other, &dual, m)?;
    Ok([p, q, r, s].map(Triple::normalized).map(|root| {
        refine_intersection([a, b].map(|conic| (conic.apply(root), 2.0)), root).real_if_possible()
    }))
}

/// Returns the common points of two conics other than two or three known ones.
///
/// The member of the pencil that contains the chord through two common points consists of that chord and a
/// second line, which carries the other two.
pub(super) fn remaining_intersections(
    a: &Symmetric,
    b: &Symmetric,
    known: &[Triple],
) -> Result<ArrayVec<Triple, 2>, Undefined> {
    let p = known[0] + known[1];
    let chord = known[0].cross(known[1]);
    if chord.l1_norm() <= tolerance::COINCIDENCE {
        return Err(Undefined::SamePoint);
    }
    let p = if p.l1_norm() > 0.5 { p } else { known[0] - known[1] };
    let (at_a, at_b) = (a.form(p, p), b.form(p, p));
    let pair = *a * at_b - *b * at_a;
    let off_chord = chord.conj();
    if pair.l1_norm() <= tolerance::COINCIDENCE * (at_a.l1_norm() + at_b.l1_norm()) {
        return Err(Undefined::SameConic);
    }
    let line = (pair.apply(off_chord) * (chord.dot(off_chord) * 2.0)
        - chord * pair.form(off_chord, off_chord))
    .normalized();
    let conic = if at_a.l1_norm() >= at_b.l1_norm() { a } else { b };
    match known.get(2) {
        Some(&third) => Ok([second_intersection(conic, line, third)].into_iter().collect()),
        None => Ok(intersect_line(conic, &conic.adjugate(), line)?.into()),
    }
}

/// Returns the part of `b` that is orthogonal to `a`.
pub(super) fn orthogonal_part(a: &Symmetric, b: &Symmetric) -> Symmetric {
    *b - *a * (b.trace_of_product(&a.conj()) / a.trace_of_product(&a.conj()))
}

/// Returns a degenerate member of the pencil of two conics, and a member well apart from it.
fn degenerate_member(a: &Symmetric, b: &Symmetric) -> (Symmetric, Symmetric) {
    // A cubic has at most three roots, so one of four members is far from degenerate.
    let (lead, rest) = [(*a, *b), (*b, *a), (*a + *b, *a - *b), (*a - *b, *a + *b)]
        .into_iter()
        .map(|(lead, rest)| (lead.normalized(), rest.normalized()))
        .max_by(|x, y| x.0.determinant().norm_sqr().total_cmp(&y.0.determinant().norm_sqr()))
        .unwrap_or((*a, *b));
    let leading = lead.determinant();
    if leading.l1_norm() <= f64::EPSILON * lead.adjugate().l1_norm() {
        return (lead, rest);
    }
    let roots = polynomial::cubic(
        lead.adjugate().trace_of_product(&rest) / leading,
        rest.adjugate().trace_of_product(&lead) / leading,
        rest.determinant() / leading,
    );
    // The most isolated root is the most accurate one, and a real one keeps real lines real.
    let is_real = |t: Complex| t.im.abs() <= tolerance::REAL * (1.0 + t.re.abs());
    let score = |k: usize| {
        let gap = |other: usize| (roots[k] - roots[other % 3]).norm();
        gap(k + 1).min(gap(k + 2)) * if is_real(roots[k]) { 4.0 } else { 1.0 }
    };
    let best = roots[(0..3).max_by(|&i, &j| score(i).total_cmp(&score(j))).unwrap_or(0)];
    let t =
        if best.im.abs() <= tolerance::COINCIDENCE * (1.0 + best.re.abs()) { real(best.re) } else { best };
    ((lead * t + rest).normalized(), lead)
}

/// Returns the two lines of a degenerate conic.
pub(super) fn split_line_pair(pair: &Symmetric) -> [Triple; 2] {
    let largest = |rows: [Triple; 3]| {
        rows.into_iter().max_by(|a, b| a.l1_norm().total_cmp(&b.l1_norm())).unwrap_or(rows[0]).normalized()
    };
    // The adjugate is -ppᵀ for the common point p; adding p's cross-product matrix leaves rank one.
    let adjugate = pair.adjugate();
    let k = (0..3).max_by(|&i, &j| adjugate.0[i].l1_norm().total_cmp(&adjugate.0[j].l1_norm()));
    let k = k.unwrap_or(0);
    let rows = pair.rows();
    if adjugate.0[k].l1_norm() <= tolerance::ROUNDING {
        return [largest(rows); 2];
    }
    let p = adjugate.rows()[k] * (ONE / sqrt(-adjugate.0[k]));
    let skew = [Triple::new(ZERO, p.z, -p.y), Triple::new(-p.z, ZERO, p.x), Triple::new(p.y, -p.x, ZERO)];
    [largest(std::array::from_fn(|i| rows[i] + skew[i])), largest(std::array::from_fn(|i| rows[i] - skew[i]))]
}

/// Improves a common point of two curves by one Newton step. Each curve is given as its polar line at
/// the point, and its degree. Near a double root, where the step would not help, it is left out.
pub(crate) fn refine_intersection(
    [(l, l_degree), (m, m_degree)]: [(Triple, f64); 2],
    root: Triple,
) -> Triple {
    let vertex = l.cross(m);
    if vertex.l1_norm() <= tolerance::TANGENCY.sqrt() * 10.0 * l.l1_norm() * m.l1_norm() {
        return root;
    }
    let conjugate = root.conj();
    let step = m.cross(conjugate) * (l.dot(root) / l_degree) + conjugate.cross(l) * (m.dot(root) / m_degree);
    let step = step * (ONE / vertex.dot(conjugate));
    if step.l1_norm() <= tolerance::TANGENCY.sqrt() { root - step } else { root }
}
