use std::f64::consts::TAU;

use glam::DVec2;

use super::symmetric::Symmetric;
use super::{
    Complex, Conic, Frame, Line, ONE, Outline, Point, Triple, Undefined, ZERO, modulus, real, sqrt, tolerance,
};

/// A Cayley-Klein geometry: the absolute conic as points (Ω) and as lines (Ψ), scaled so that
/// ΩΨ is the curvature times the identity. Every measure is written against this pair.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Geometry {
    points: Symmetric,
    lines: Symmetric,
    curvature: f64,
}

impl Geometry {
    pub const EUCLIDEAN: Self = Self::with_curvature(0.0);

    pub const fn with_curvature(curvature: f64) -> Self {
        Self {
            points: Symmetric::diagonal(curvature, curvature, 1.0),
            lines: Symmetric::diagonal(1.0, 1.0, curvature),
            curvature,
        }
    }

    /// The coordinates scaled so that pΩp = 1, on the same sheet as `beside`.
    fn weighted(&self, point: Point, beside: Option<Triple>) -> Result<Triple, Undefined> {
        let p = point.upright().triple();
        let weight = sqrt(self.points.form(p, p));
        if weight == ZERO {
            return Err(Undefined::AtInfinity);
        }
        let p = p * (ONE / weight);
        Ok(if beside.is_some_and(|q| self.points.form(p, q).re < 0.0) { -p } else { p })
    }

    /// sin²(d√K)/K for the distance d and the curvature K; in a flat plane, d².
    fn spread(&self, p: Triple, q: Triple) -> Complex {
        let line = p.cross(q);
        self.lines.form(line, line)
    }

    fn length_of_spread(&self, spread: Complex) -> Complex {
        if self.curvature == 0.0 {
            return sqrt(spread);
        }
        let root = sqrt(real(self.curvature));
        (sqrt(spread) * root).asin() / root
    }

    fn spread_of_length(&self, length: Complex) -> Complex {
        if self.curvature == 0.0 {
            return length * length;
        }
        (length * sqrt(real(self.curvature))).sin().powi(2) / self.curvature
    }

    pub fn distance(&self, p: Point, q: Point) -> Result<Complex, Undefined> {
        Ok(self.length_of_spread(self.spread(self.weighted(p, None)?, self.weighted(q, None)?)))
    }

    pub fn distance_to_line(&self, point: Point, line: Line) -> Result<Complex, Undefined> {
        let (p, l) = (self.weighted(point, None)?, line.triple());
        Ok(self.length_of_spread(l.dot(p).powi(2) / self.line_weight(l)?))
    }

    fn line_weight(&self, l: Triple) -> Result<Complex, Undefined> {
        let weight = self.lines.form(l, l);
        let is_ideal = weight.l1_norm() <= tolerance::ROUNDING * l.planar_size();
        if is_ideal { Err(Undefined::NoDirection) } else { Ok(weight) }
    }

    /// The counter-clockwise turn from the direction of `l` to that of `m`, in [0, 2π).
    pub fn angle(&self, l: Line, m: Line) -> Result<Complex, Undefined> {
        let [l, m] = [l, m].map(|line| line.triple().to_real().map_or(line.triple(), Triple::from));
        let weight = sqrt(self.line_weight(l)?) * sqrt(self.line_weight(m)?);
        let vertex = l.cross(m);
        let sine = sqrt(self.points.form(vertex, vertex));
        let sine = if (sine * vertex.z.conj()).re < 0.0 { -sine } else { sine };
        let turn = (self.lines.form(l, m) + Complex::I * sine) / weight;
        let arg = turn.arg();
        let angle = if arg < -tolerance::SAME { arg + TAU } else { arg.max(0.0) };
        Ok(Complex::new(angle, -tolerance::unless_rounding(turn.norm().ln(), 4.0)))
    }

    /// The midpoint between the two; a curved plane has a second one outside them.
    pub fn midpoint(&self, p: Point, q: Point) -> Result<Point, Undefined> {
        match (self.weighted(p, None), self.weighted(q, None)) {
            (Ok(first), Ok(_)) => Point::new(first + self.weighted(q, Some(first))?),
            (Ok(_), Err(_)) => Ok(q),
            (Err(_), Ok(_)) => Ok(p),
            (Err(reason), Err(_)) => Err(reason),
        }
    }

    /// Through the point and the line's absolute pole: the line turned a quarter to the left.
    pub fn perpendicular(&self, point: Point, line: Line) -> Result<Line, Undefined> {
        let pole = Point::new(self.lines.apply(line.triple())).map_err(|_| Undefined::NoDirection)?;
        point.join(pole)
    }

    /// The line through the point that shares a perpendicular with `line` there.
    pub fn parallel(&self, point: Point, line: Line) -> Result<Line, Undefined> {
        // Only a point at infinity of a flat plane has no absolute polar.
        let polar = Line::new(self.points.apply(point.upright().triple())).unwrap_or(Line::AT_INFINITY);
        point.join(line.meet(polar).map_err(|_| Undefined::NoDirection)?)
    }

    pub fn circle_through(&self, centre: Point, point: Point) -> Result<Conic, Undefined> {
        self.circle(centre, self.spread(self.weighted(centre, None)?, self.weighted(point, None)?))
    }

    pub fn circle_with_radius(&self, centre: Point, radius: Complex) -> Result<Conic, Undefined> {
        self.circle(centre, self.spread_of_length(radius))
    }

    /// The points x whose spread from the centre m is given: (m×x)Ψ(m×x) = spread · xΩx.
    fn circle(&self, centre: Point, spread: Complex) -> Result<Conic, Undefined> {
        let m = self.weighted(centre, None)?;
        let origin = centre.affine().map_or(DVec2::ZERO, |p| p.re().truncate());
        let frame = Frame::new(origin, modulus(spread).sqrt());
        let basis = [
            Triple::real(frame.unit, 0.0, 0.0),
            Triple::real(0.0, frame.unit, 0.0),
            Triple::real(origin.x, origin.y, 1.0),
        ];
        let matrix = self.lines.in_basis(basis.map(|x| m.cross(x))) - self.points.in_basis(basis) * spread;
        Conic::new(frame, matrix, self.circle_outline())
    }

    fn circle_outline(&self) -> Outline {
        if *self == Self::EUCLIDEAN { Outline::Circle } else { Outline::Unknown }
    }

    pub fn circumcircle(&self, points: [Point; 3]) -> Result<Conic, Undefined> {
        let [a, b, c] = points;
        a.join(b).and(b.join(c)).and(c.join(a))?;
        if *self == Self::EUCLIDEAN { flat_circumcircle(points) } else { self.any_circumcircle(points) }
    }

    /// In barycentric coordinates the circle is Σ chord² βγ = 0, in every geometry.
    pub(super) fn any_circumcircle(&self, points: [Point; 3]) -> Result<Conic, Undefined> {
        let a = self.weighted(points[0], None)?;
        let corners = [a, self.weighted(points[1], Some(a))?, self.weighted(points[2], Some(a))?];
        let frame = Frame::around(points);
        let local = corners
            .map(|p| Triple::new(p.x - p.z * frame.origin.x, p.y - p.z * frame.origin.y, p.z * frame.unit));
        let term = |i: usize, j: usize, k: usize| {
            let cosine = self.points.form(corners[j], corners[k]);
            let chord = self.spread(corners[j], corners[k]) / (cosine + 1.0);
            Symmetric::pair(local[k].cross(local[i]), local[i].cross(local[j])) * chord
        };
        Conic::new(frame, term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1), self.circle_outline())
    }
}

/// Unlike the general form, this one passes smoothly through the line that collinear points give.
fn flat_circumcircle(points: [Point; 3]) -> Result<Conic, Undefined> {
    let frame = Frame::around(points);
    // Each point is a row (x² + y², xz, yz, z²); the circle is orthogonal to all three.
    let rows = points.map(|point| {
        let Triple { x, y, z } = frame.point_in(point);
        [x * x + y * y, x * z, y * z, z * z]
    });
    let minor = |columns: [usize; 3]| {
        let [a, b, c] = rows.map(|row| Triple::from(columns.map(|k| row[k])));
        a.dot(b.cross(c))
    };
    let bend = minor([1, 2, 3]);
    let (x, y, constant) = (-minor([0, 2, 3]), minor([0, 1, 3]), -minor([0, 1, 2]));
    let is_flat = bend.l1_norm() <= frame.rounding() * (x.l1_norm() + y.l1_norm());
    let bend = if is_flat { ZERO } else { bend };
    let matrix = Symmetric([bend, bend, constant, ZERO, x * 0.5, y * 0.5]);
    Conic::new(frame, matrix, Outline::Circle).map_err(|_| Undefined::AtInfinity)
}
