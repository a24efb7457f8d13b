//! Common points and common tangents. Each dual pair is one computation on raw coordinates.

use arrayvec::ArrayVec;

use crate::symmetric::Symmetric;
use crate::{
    Complex, Conic, Frame, Line, ONE, Point, Triple, Undefined, ZERO, polynomial, real, sqrt, tolerance,
};

impl Conic {
    /// The two common points with a line, ordered by the orientations of the two.
    #[doc(hidden)]
    pub fn meet_line(&self, line: Line) -> Result<[Point; 2], Undefined> {
        let [p, q] = cut(&self.points, &self.tangents, self.frame.line_in(line))?;
        Ok([self.frame.point_out(p)?, self.frame.point_out(q)?])
    }

    /// The same in real numbers, if both points are real, finite and well apart.
    #[inline(always)]
    #[doc(hidden)]
    pub fn meet_plainly(&self, line: Line) -> Option<[glam::DVec2; 2]> {
        const CLEAR: f64 = 1e-6;
        let (Frame { origin, unit }, l) = (self.frame, line.triple());
        (self.points.is_real() && l.im() == glam::DVec3::ZERO).then_some(())?;
        let ([xx, yy, zz, xy, xz, yz], normal) = (&self.points.0, l.re().truncate());
        let [xx, yy, zz, xy, xz, yz] = [xx.re, yy.re, zz.re, xy.re, xz.re, yz.re];
        let (foot, way) =
            (normal * (-(l.z.re + normal.dot(origin)) / (unit * normal.length_squared())), -normal.perp());
        let slope = glam::DVec2::new(xx * foot.x + xy * foot.y + xz, xy * foot.x + yy * foot.y + yz);
        let (uu, uv) = (slope.dot(foot) + xz * foot.x + yz * foot.y + zz, slope.dot(way));
        let vv = xx * way.x * way.x + 2.0 * xy * way.x * way.y + yy * way.y * way.y;
        let discriminant = uv * uv - uu * vv;
        (discriminant > CLEAR * (uu.abs() + vv.abs()).powi(2)
            && vv.abs() > CLEAR
            && foot.length_squared() < 1e4)
            .then_some(())?;
        let sum = -(uv + discriminant.sqrt().copysign(uv));
        let (s, t) = if sum > 0.0 { (sum / vv, uu / sum) } else { (uu / sum, sum / vv) };
        let (p, q) = (origin + (foot + way * s) * unit, origin + (foot + way * t) * unit);
        ((p.abs() + q.abs()).element_sum() <= tolerance::FARTHEST).then_some([p, q])
    }

    /// The two tangents through a point.
    #[doc(hidden)]
    pub fn tangents_from(&self, point: Point) -> Result<[Line; 2], Undefined> {
        let [l, m] = cut(&self.tangents, &self.points, self.frame.point_in(point))
            .map_err(|_| Undefined::EveryTangent)?;
        Ok([self.frame.line_out(l)?, self.frame.line_out(m)?])
    }

    /// The frame of the smaller conic, where any real common points are.
    #[doc(hidden)]
    pub fn frame_with(&self, other: &Self) -> Frame {
        self.frame.or_smaller(other.frame)
    }

    /// The four common points; for two circles, the two besides the circular points.
    #[doc(hidden)]
    pub fn meet_conic(&self, other: &Self) -> Result<ArrayVec<Point, 4>, Undefined> {
        let frame = self.frame_with(other);
        let (a, b) = (self.points_in(frame), other.points_in(frame));
        if self.is_circle && other.is_circle {
            return cut_circles(&a, &b)?.into_iter().map(|p| frame.point_out(p)).collect();
        }
        common(&a, &b)?.into_iter().map(|p| frame.point_out(p)).collect()
    }

    /// The four common tangents.
    #[doc(hidden)]
    pub fn common_tangents(&self, other: &Self) -> Result<ArrayVec<Line, 4>, Undefined> {
        self.common_tangents_in(self.frame_with(other), other)
    }

    pub(super) fn common_tangents_in(
        &self,
        frame: Frame,
        other: &Self,
    ) -> Result<ArrayVec<Line, 4>, Undefined> {
        let lines = common(&self.tangents_in(frame), &other.tangents_in(frame))?;
        lines.into_iter().map(|line| frame.line_out(line)).collect()
    }

    /// Whether two of the common points are one.
    #[doc(hidden)]
    pub fn touches_conic(&self, other: &Self) -> Result<bool, Undefined> {
        let frame = self.frame_with(other);
        let points: ArrayVec<_, 4> = self.meet_conic(other)?.into_iter().map(|p| frame.point_in(p)).collect();
        let mut pairs = (0..points.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        Ok(pairs.any(|(i, j)| points[i].gap_squared(points[j]) <= tolerance::CLOSE))
    }

    /// The two lines of a line pair.
    #[doc(hidden)]
    pub fn lines(&self) -> Result<[Line; 2], Undefined> {
        let [l, m] = self.is_degenerate().then(|| split(&self.points)).ok_or(Undefined::NoPair)?;
        Ok([self.frame.line_out(l.plainest())?, self.frame.line_out(m.plainest())?])
    }

    /// The two points of a point pair.
    #[doc(hidden)]
    pub fn two_points(&self) -> Result<[Point; 2], Undefined> {
        let is_pair = self.is_degenerate() && self.tangents.size() > 0.0;
        let [p, q] = is_pair.then(|| split(&self.tangents)).ok_or(Undefined::NoPair)?;
        Ok([self.frame.point_out(p.plainest())?, self.frame.point_out(q.plainest())?])
    }

    /// Where a conic that has flattened to a real point pair has its two points.
    #[doc(hidden)]
    pub fn flattened_ends(&self) -> Option<[glam::DVec2; 2]> {
        let is_flat = self.points.adjugate().size() <= tolerance::ROUNDING;
        let is_pair = is_flat && self.tangents.adjugate().size() > tolerance::CLOSE;
        let [from, to] = is_pair.then(|| self.two_points().ok())??;
        Some([from.position()?, to.position()?])
    }

    /// The second point on a line through its point `known`.
    #[doc(hidden)]
    pub fn other_on_line(&self, line: Line, known: Point) -> Result<Point, Undefined> {
        let (l, p) = (self.frame.line_in(line), self.frame.point_in(known));
        if !self.holds(known) || l.dot(p).l1_norm() > tolerance::CLOSE {
            return Err(Undefined::NotOnCurve);
        }
        self.frame.point_out(other_end(&self.points, l, p)).map_err(|_| Undefined::SharedLine)
    }

    /// The common points besides those that are known: two of them, or three. For two circles, one.
    #[doc(hidden)]
    pub fn other_points(&self, other: &Self, known: &[Point]) -> Result<ArrayVec<Point, 2>, Undefined> {
        if !known.iter().all(|&point| self.holds(point) && other.holds(point)) {
            return Err(Undefined::NotOnCurve);
        }
        let frame = self.frame_with(other);
        let (a, b) = (self.points_in(frame), other.points_in(frame));
        let mut local: ArrayVec<_, 3> = known.iter().map(|&point| frame.point_in(point)).collect();
        if let [point] = local[..] {
            let is_circle =
                |m: &Symmetric| (m.0[0] - m.0[1]).l1_norm() + m.0[3].l1_norm() <= tolerance::CLOSE;
            let circular = [Complex::I, -Complex::I].map(|turn| Triple::new(ONE, turn, ZERO));
            local = [circular[0], circular[1], point].into();
            (is_circle(&a) && is_circle(&b)).then_some(()).ok_or(Undefined::NoCircle)?;
        }
        remaining(&a, &b, &local)?.into_iter().map(|point| frame.point_out(point.plainest())).collect()
    }

    /// The common tangents besides two or three that are known.
    #[doc(hidden)]
    pub fn other_tangents(&self, other: &Self, known: &[Line]) -> Result<ArrayVec<Line, 2>, Undefined> {
        if !known.iter().all(|&line| self.touches(line) && other.touches(line)) {
            return Err(Undefined::NotTangent);
        }
        let frame = self.frame_with(other);
        let local: ArrayVec<_, 3> = known.iter().map(|&line| frame.line_in(line)).collect();
        let lines = remaining(&self.tangents_in(frame), &other.tangents_in(frame), &local)?;
        lines.into_iter().map(|line| frame.line_out(line.plainest())).collect()
    }

    /// Which way its pencil with another conic lies, which swings round as the two pass close by.
    #[doc(hidden)]
    pub fn pencil_with(&self, other: &Self, frame: Frame) -> [Complex; 6] {
        apart_from(&self.points_in(frame), &other.points_in(frame)).0
    }
}

fn other_end(conic: &Symmetric, line: Triple, known: Triple) -> Triple {
    let v = line.cross(known.conj()).unit();
    known * conic.form(v, v) - v * (conic.form(known, v) * 2.0)
}

/// The member of the pencil that holds the chord through two common points is that chord and a
/// second line, which carries the other two.
fn remaining(a: &Symmetric, b: &Symmetric, known: &[Triple]) -> Result<ArrayVec<Triple, 2>, Undefined> {
    let (p, chord) = (known[0] + known[1], known[0].cross(known[1]));
    if chord.size() <= tolerance::SAME {
        return Err(Undefined::SamePoint);
    }
    let p = if p.size() > 0.5 { p } else { known[0] - known[1] };
    let (at_a, at_b) = (a.form(p, p), b.form(p, p));
    let (pair, off) = (*a * at_b - *b * at_a, chord.conj());
    if pair.size() <= tolerance::SAME * (at_a.l1_norm() + at_b.l1_norm()) {
        return Err(Undefined::SameConic);
    }
    let line = (pair.apply(off) * (chord.dot(off) * 2.0) - chord * pair.form(off, off)).unit();
    let cutter = if at_a.l1_norm() >= at_b.l1_norm() { a } else { b };
    match known.get(2) {
        Some(&third) => Ok([other_end(cutter, line, third)].into_iter().collect()),
        None => Ok(cut(cutter, &cutter.adjugate(), line)?.into()),
    }
}

/// The part of `b` that is orthogonal to `a`.
fn apart_from(a: &Symmetric, b: &Symmetric) -> Symmetric {
    *b - *a * (b.contract(&a.conj()) / a.contract(&a.conj()))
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
    // A double line has no poles, and there only rounding is left of the discriminant.
    let discriminant = uv * uv - uu * vv;
    let is_below = |limit: f64| discriminant.l1_norm() <= limit * (uu.l1_norm() + vv.l1_norm()).powi(2);
    let is_noise = is_below(tolerance::HIT)
        && (is_below(tolerance::ROUNDING) || conic.adjugate().size() <= tolerance::HIT);
    let radical = if touches || is_noise { ZERO } else { sqrt(discriminant) };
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
    let rest = apart_from(a, b);
    if rest.size() <= tolerance::SAME {
        return Err(Undefined::SameConic);
    }
    let (degenerate, other) = degenerate_member(a, &rest.unit());
    let dual = other.adjugate();
    let [l, m] = split(&degenerate);
    let ([p, q], [r, s]) = (cut(&other, &dual, l)?, cut(&other, &dual, m)?);
    Ok([p, q, r, s]
        .map(Triple::unit)
        .map(|root| polish([a, b].map(|conic| (conic.apply(root), 2.0)), root).plainest()))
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
    let roots = polynomial::cubic(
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

/// One Newton step on two equations, each given as its polar line at the root and its degree. Near
/// a double root, where it would not help, it is left out.
pub(super) fn polish([(l, l_degree), (m, m_degree)]: [(Triple, f64); 2], root: Triple) -> Triple {
    let crossing = l.cross(m);
    if crossing.size() <= tolerance::HIT.sqrt() * 10.0 * l.size() * m.size() {
        return root;
    }
    let across = root.conj();
    let step = m.cross(across) * (l.dot(root) / l_degree) + across.cross(l) * (m.dot(root) / m_degree);
    let step = step * (ONE / crossing.dot(across));
    if step.size() <= tolerance::HIT.sqrt() { root - step } else { root }
}
