//! Common points and common tangents. Each dual pair is one computation on raw coordinates.

use arrayvec::ArrayVec;

use super::symmetric::Symmetric;
use super::{
    Complex, Conic, Frame, Line, ONE, Outline, Point, Triple, Undefined, ZERO, cubic_equation, real, sqrt,
    tolerance,
};

impl Conic {
    /// The two common points with a line, ordered by the orientations of the two.
    pub(crate) fn meet_line(&self, line: Line) -> Result<[Point; 2], Undefined> {
        let [p, q] = cut(&self.points, &self.tangents, self.frame.line_in(line))?;
        Ok([self.frame.point_out(p)?, self.frame.point_out(q)?])
    }

    /// The two tangents through a point.
    pub(crate) fn tangents_from(&self, point: Point) -> Result<[Line; 2], Undefined> {
        let [l, m] = cut(&self.tangents, &self.points, self.frame.point_in(point))
            .map_err(|_| Undefined::EveryTangent)?;
        Ok([self.frame.line_out(l)?, self.frame.line_out(m)?])
    }

    /// The frame of the smaller conic, where any real common points are.
    pub(crate) fn frame_with(&self, other: &Self) -> Frame {
        if self.frame.unit <= other.frame.unit { self.frame } else { other.frame }
    }

    /// The four common points; for two circles, the two besides the circular points.
    pub(crate) fn meet_conic(&self, other: &Self) -> Result<ArrayVec<Point, 4>, Undefined> {
        let frame = self.frame_with(other);
        let (a, b) = (self.points_in(frame), other.points_in(frame));
        if self.outline() == Outline::Circle && other.outline() == Outline::Circle {
            return cut_circles(&a, &b)?.into_iter().map(|p| frame.point_out(p)).collect();
        }
        common(&a, &b)?.into_iter().map(|p| frame.point_out(p)).collect()
    }

    /// The four common tangents.
    pub(crate) fn common_tangents(&self, other: &Self) -> Result<ArrayVec<Line, 4>, Undefined> {
        let frame = self.frame_with(other);
        let lines = common(&self.tangents_in(frame), &other.tangents_in(frame))?;
        lines.into_iter().map(|line| frame.line_out(line)).collect()
    }
}

/// The two points of `conic` on `line`.
fn cut(conic: &Symmetric, dual: &Symmetric, line: Triple) -> Result<[Triple; 2], Undefined> {
    let (u, v) = if line.planar_size() <= tolerance::ROUNDING * line.z.l1_norm() {
        (Triple::real(1.0, 0.0, 0.0), Triple::new(ZERO, line.z, ZERO))
    } else {
        let direction = Triple::new(line.y, -line.x, ZERO).unit();
        (direction.conj().cross(line).unit(), direction)
    };
    let (cu, cv) = (conic.apply(u), conic.apply(v));
    let (uu, uv, vv) = (u.dot(cu), u.dot(cv), v.dot(cv));
    if uu.l1_norm() + uv.l1_norm() + vv.l1_norm() <= tolerance::ROUNDING {
        return Err(Undefined::SharedLine);
    }
    // A line touches when it passes through its own pole.
    let pole = dual.apply(line);
    let touches = pole.dot(line).l1_norm() <= tolerance::HIT * pole.size() * line.size();
    let radical = if touches { ZERO } else { sqrt(uv * uv - uu * vv) };
    Ok([radical, -radical].map(|radical| {
        // Two forms of one root; the smaller has lost digits to cancellation.
        let (first, second) = (u * vv + v * (radical - uv), v * uu - u * (radical + uv));
        if first.size() >= second.size() { first } else { second }
    }))
}

/// Two circles meet on their radical axis.
fn cut_circles(a: &Symmetric, b: &Symmetric) -> Result<[Triple; 2], Undefined> {
    let (bend_a, bend_b) = (a.0[0], b.0[0]);
    let linear_part = |m: &Symmetric| Triple::new(m.0[4] * 2.0, m.0[5] * 2.0, m.0[2]);
    if bend_a == ZERO && bend_b == ZERO {
        // Both have flattened to lines, and the second common point is any one at infinity.
        let (l, m) = (linear_part(a), linear_part(b));
        let crossing = l.cross(m).checked().map_err(|_| Undefined::SameConic)?;
        return Ok([crossing, l.cross(Line::AT_INFINITY.triple())]);
    }
    let axis = linear_part(a) * bend_b - linear_part(b) * bend_a;
    if axis.size() <= tolerance::SAME * (bend_a.l1_norm() + bend_b.l1_norm()) {
        return Err(Undefined::SameConic);
    }
    let rounder = if bend_a.l1_norm() >= bend_b.l1_norm() { a } else { b };
    cut(rounder, &rounder.adjugate(), axis.unit())
}

/// The four common points: a line pair of the pencil, cut with another member.
fn common(a: &Symmetric, b: &Symmetric) -> Result<[Triple; 4], Undefined> {
    if a.size() == 0.0 || b.size() == 0.0 {
        return Err(Undefined::DegenerateConic);
    }
    // An orthogonal basis of the pencil stays well conditioned as the conics run together.
    let rest = *b - *a * (b.contract(&a.conj()) / a.contract(&a.conj()));
    if rest.size() <= tolerance::SAME {
        return Err(Undefined::SameConic);
    }
    let (degenerate, other) = degenerate_member(a, &rest.unit());
    let dual = other.adjugate();
    let [l, m] = split(&degenerate);
    let ([p, q], [r, s]) = (cut(&other, &dual, l)?, cut(&other, &dual, m)?);
    Ok([p, q, r, s].map(|root| {
        let root = polish(a, b, root.unit());
        root.to_real().map_or(root, Triple::from)
    }))
}

/// A degenerate member of the pencil, and a member well apart from it.
fn degenerate_member(a: &Symmetric, b: &Symmetric) -> (Symmetric, Symmetric) {
    // A cubic has at most three roots, so one of four members is far from degenerate.
    let (lead, rest) = [(*a, *b), (*b, *a), (*a + *b, *a - *b), (*a - *b, *a + *b)]
        .into_iter()
        .map(|(lead, rest)| (lead.unit(), rest.unit()))
        .max_by(|x, y| x.0.determinant().norm_sqr().total_cmp(&y.0.determinant().norm_sqr()))
        .unwrap_or((*a, *b));
    let leading = lead.determinant();
    if leading.l1_norm() <= f64::EPSILON * lead.adjugate().size() {
        return (lead, rest);
    }
    let roots = cubic_equation::solve(
        lead.adjugate().contract(&rest) / leading,
        rest.adjugate().contract(&lead) / leading,
        rest.determinant() / leading,
    );
    // The loneliest root is the most accurate one, and a real one keeps real lines real.
    let is_real = |t: Complex| t.im.abs() <= tolerance::REAL * (1.0 + t.re.abs());
    let merit = |k: usize| {
        let gap = |other: usize| (roots[k] - roots[other % 3]).norm();
        gap(k + 1).min(gap(k + 2)) * if is_real(roots[k]) { 4.0 } else { 1.0 }
    };
    let best = roots[(0..3).max_by(|&i, &j| merit(i).total_cmp(&merit(j))).unwrap_or(0)];
    let t = if best.im.abs() <= tolerance::SAME * (1.0 + best.re.abs()) { real(best.re) } else { best };
    ((lead * t + rest).unit(), lead)
}

/// The two lines of a degenerate conic.
fn split(pair: &Symmetric) -> [Triple; 2] {
    let largest = |rows: [Triple; 3]| {
        rows.into_iter().max_by(|a, b| a.size().total_cmp(&b.size())).unwrap_or(rows[0]).unit()
    };
    // The adjugate is -ppᵀ for the crossing p; adding p's cross-product matrix leaves rank one.
    let adjugate = pair.adjugate();
    let k = (0..3).max_by(|&i, &j| adjugate.0[i].l1_norm().total_cmp(&adjugate.0[j].l1_norm()));
    let (k, rows) = (k.unwrap_or(0), pair.rows());
    if adjugate.0[k].l1_norm() <= tolerance::ROUNDING {
        return [largest(rows); 2];
    }
    let p = adjugate.rows()[k] * (ONE / sqrt(-adjugate.0[k]));
    let skew = [Triple::new(ZERO, p.z, -p.y), Triple::new(-p.z, ZERO, p.x), Triple::new(p.y, -p.x, ZERO)];
    [largest(std::array::from_fn(|i| rows[i] + skew[i])), largest(std::array::from_fn(|i| rows[i] - skew[i]))]
}

/// One Newton step on both equations. Near a double root, where it would not help, it is left out.
fn polish(a: &Symmetric, b: &Symmetric, root: Triple) -> Triple {
    let (l, m) = (a.apply(root), b.apply(root));
    let crossing = l.cross(m);
    if crossing.size() <= tolerance::HIT.sqrt() * 10.0 * l.size() * m.size() {
        return root;
    }
    let across = root.conj();
    let step = m.cross(across) * l.dot(root) + across.cross(l) * m.dot(root);
    let step = step * (ONE / (crossing.dot(across) * 2.0));
    if step.size() <= tolerance::HIT.sqrt() { root - step } else { root }
}
