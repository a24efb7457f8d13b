//! Cayley-Klein geometries: every measure, written once against a pair of absolute conics.

mod circles;
mod focal;
mod inversion;
mod isometries;

use std::f64::consts::TAU;

use arrayvec::ArrayVec;
use glam::{DMat3, DVec2, DVec3};
pub use inversion::Inversion;

use crate::symmetric::Symmetric;
use crate::{
    Complex, Conic, Frame, Line, ONE, Outline, Point, Triple, Undefined, ZERO, real, sqrt, tolerance,
};

/// A way to measure: the absolute conic as points (Ω) and as lines (Ψ).
// They are scaled so that Ω is the adjugate of Ψ, and ΩΨ the curvature times the identity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Geometry {
    points: Symmetric,
    lines: Symmetric,
    curvature: f64,
    family: Family,
}

/// What a geometry is by its construction, wherever the figure moves.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    Euclidean,
    /// With its line at infinity. It has no Ψ.
    Affine(Triple),
    /// Of any curvature, zero too.
    General,
}

impl Geometry {
    #[doc(hidden)]
    pub const EUCLIDEAN: Self = Self { family: Family::Euclidean, ..Self::with_curvature(0.0) };

    /// The unit of length is the paper's at the origin, so the figure is continuous in the curvature.
    #[doc(hidden)]
    pub const fn with_curvature(curvature: f64) -> Self {
        Self {
            points: Symmetric::diagonal(curvature, curvature, 1.0),
            lines: Symmetric::diagonal(1.0, 1.0, curvature),
            curvature,
            family: Family::General,
        }
    }

    /// Hyperbolic for a conic with real points, and elliptic for a real one without.
    #[doc(hidden)]
    pub fn with_absolute(conic: &Conic) -> Result<Self, Undefined> {
        if conic.is_degenerate() {
            return Err(Undefined::DegenerateAbsolute);
        }
        let (local, frame) = (conic.points.plainest(), conic.frame());
        let determinant = local.determinant();
        let root = if determinant.im == 0.0 { real(determinant.re.cbrt()) } else { determinant.cbrt() };
        let local = local * root.inv();
        let is_definite = local.is_real() && local.0[0].re > 0.0 && local.adjugate().0[2].re > 0.0;
        let curvature = if is_definite { 1.0 } else { -1.0 };
        let [origin, unit] = [-frame.origin / frame.unit, DVec2::splat(frame.unit.recip())];
        // The change of frame has the determinant unit², which a scale must make up for.
        let scale = frame.unit.powf(4.0 / 3.0);
        let points = local.on_points_from(origin, unit.x) * real(scale);
        let lines =
            local.adjugate().on_lines_from(origin, unit.x) * real(curvature * (scale * unit.x).powi(2));
        let is_finite = (points.size() + lines.size()).is_finite();
        is_finite
            .then_some(Self { points, lines, curvature, family: Family::General })
            .ok_or(Undefined::NotFinite)
    }

    #[doc(hidden)]
    pub fn affine(horizon: Line) -> Self {
        let line = horizon.triple().unit();
        let (points, lines) = (Symmetric::pair(line, line), Symmetric::diagonal(0.0, 0.0, 0.0));
        Self { points, lines, curvature: 0.0, family: Family::Affine(line) }
    }

    #[doc(hidden)]
    pub fn is_affine(&self) -> bool {
        matches!(self.family, Family::Affine(_))
    }

    #[doc(hidden)]
    pub fn curvature(&self) -> f64 {
        self.curvature
    }

    /// The line at infinity, unless the plane is curved.
    #[doc(hidden)]
    pub fn horizon(&self) -> Option<Line> {
        match self.family {
            Family::Affine(line) => Line::new(line).ok(),
            _ => (self.curvature == 0.0).then_some(Line::AT_INFINITY),
        }
    }

    /// The absolute of a curved plane.
    #[doc(hidden)]
    pub fn absolute(&self) -> Result<Conic, Undefined> {
        Conic::with_dual(Frame::WORLD, self.points, self.lines, Outline::Unknown)
    }

    /// For a real, curved plane: the collineation that takes the absolute ±(x² + y²) + z² = 0 to
    /// this one's. The origin goes to its centre if that is inside, and the x axis stays level.
    #[doc(hidden)]
    pub fn standard_basis(&self) -> Option<DMat3> {
        let form = Some(self.points.re()).filter(|_| self.points.is_real() && self.curvature != 0.0)?;
        let product = |u: DVec3, v: DVec3| u.dot(form * v);
        let unit = |v: DVec3| v / product(v, v).abs().sqrt();
        let centre = self.lines.re().z_axis;
        let basis = if product(centre, centre) > 0.0 {
            // The directions at infinity are at right angles to the centre already.
            let level = unit(DVec3::X);
            let upright = DVec3::Y - level * product(level, DVec3::Y) * self.curvature.signum();
            DMat3::from_cols(level, unit(upright), unit(centre * centre.z.signum()))
        } else {
            let mut pairs = crate::eigen::eigen(form);
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            DMat3::from_cols(unit(pairs[0].1), unit(pairs[1].1), unit(pairs[2].1))
        };
        basis.determinant().is_normal().then_some(basis)
    }

    /// The same measure, on the coordinates of a frame.
    fn in_frame(&self, Frame { origin, unit }: Frame) -> Self {
        let lines = self.lines.on_lines_from(origin, unit) * real(unit * unit);
        Self { points: self.points.on_points_from(origin, unit), lines, ..*self }
    }

    /// The coordinates scaled so that pΩp = 1; in a hyperbolic plane, on the same sheet as `beside`.
    fn weighted(&self, point: Point, beside: Option<Triple>) -> Result<Triple, Undefined> {
        let p = point.upright().triple();
        let weight = match self.family {
            Family::Affine(horizon) => horizon.dot(p),
            _ => sqrt(self.points.form_unless_rounding(p)),
        };
        if weight.l1_norm() <= if self.is_affine() { tolerance::ROUNDING * p.size() } else { 0.0 } {
            return Err(Undefined::AtInfinity);
        }
        let p = p * (ONE / weight);
        let is_opposite = self.curvature < 0.0 && beside.is_some_and(|q| self.points.form(p, q).re < 0.0);
        Ok(if is_opposite { -p } else { p })
    }

    /// The coordinates scaled so that lΨl = 1.
    fn weighted_line(&self, line: Line) -> Result<Triple, Undefined> {
        let l = line.triple().plainest();
        Ok(l * sqrt(self.line_weight(l)?).inv())
    }

    /// sin²(d√K)/K for the distance d and the curvature K; in a flat plane, d².
    fn spread(&self, p: Triple, q: Triple) -> Complex {
        let line = p.cross(q - p);
        self.lines.form(line, line)
    }

    fn length_of_spread(&self, spread: Complex) -> Complex {
        let (sine, root) = (sqrt(spread), self.curvature.abs().sqrt());
        let is_plain = sine.im == 0.0;
        match self.curvature {
            0.0 => sine,
            ..0.0 if is_plain => real((sine.re * root).asinh() / root),
            ..0.0 => (sine * root).asinh() / root,
            _ if is_plain && sine.re * root <= 1.0 + tolerance::SAME => {
                real((sine.re * root).min(1.0).asin() / root)
            }
            _ => (sine * root).asin() / root,
        }
    }

    fn spread_of_length(&self, length: Complex) -> Complex {
        if self.curvature == 0.0 {
            return length * length;
        }
        (length * sqrt(real(self.curvature))).sin().powi(2) / self.curvature
    }

    #[doc(hidden)]
    pub fn distance(&self, p: Point, q: Point) -> Result<Complex, Undefined> {
        let (p, q) = (self.weighted(p, None)?, self.weighted(q, None)?);
        let (spread, cosine) = (self.spread(p, q), self.points.form(p, q));
        // Near a quarter turn the sine alone has lost half its digits.
        if self.curvature > 0.0 && spread.im == 0.0 && cosine.im == 0.0 && spread.re >= 0.0 {
            return Ok(real(
                (spread.re * self.curvature).sqrt().atan2(cosine.re.abs()) / self.curvature.sqrt(),
            ));
        }
        Ok(self.length_of_spread(spread))
    }

    /// Of the segment on the paper, which in an elliptic plane may be the longer way round.
    #[doc(hidden)]
    pub fn length(&self, p: Point, q: Point) -> Result<Complex, Undefined> {
        let is_longer = self.curvature > 0.0
            && self.points.form(self.weighted(p, None)?, self.weighted(q, None)?).re < 0.0;
        self.distance(p, q)
            .map(|short| if is_longer { TAU / 2.0 / self.curvature.sqrt() - short } else { short })
    }

    #[doc(hidden)]
    pub fn distance_to_line(&self, point: Point, line: Line) -> Result<Complex, Undefined> {
        let (p, l) = (self.weighted(point, None)?, line.triple());
        Ok(self.length_of_spread(l.dot(p).powi(2) / self.line_weight(l)?))
    }

    fn line_weight(&self, l: Triple) -> Result<Complex, Undefined> {
        Some(self.lines.form_unless_rounding(l))
            .filter(|&weight| weight != ZERO)
            .ok_or(Undefined::NoDirection)
    }

    /// The counter-clockwise turn from the direction of `l` to that of `m`, in [0, 2π).
    #[doc(hidden)]
    pub fn angle(&self, l: Line, m: Line) -> Result<Complex, Undefined> {
        let (l, m) = (self.weighted_line(l)?, self.weighted_line(m)?);
        let vertex = l.cross(m);
        let sine = sqrt(self.points.form(vertex, vertex));
        let sine = if (sine * vertex.z.conj()).re < 0.0 { -sine } else { sine };
        let turn = self.lines.form(l, m) + Complex::I * sine;
        let arg = turn.arg();
        let angle = if arg < -tolerance::SAME { arg + TAU } else { arg.max(0.0) };
        let growth = turn.norm().ln();
        Ok(Complex::new(angle, if growth.abs() <= tolerance::HIT { 0.0 } else { -growth }))
    }

    /// The area within a closed chain of segments, whichever way round it runs.
    #[doc(hidden)]
    pub fn area(&self, corners: &[DVec2]) -> Result<Complex, Undefined> {
        let weighted = |&corner: &DVec2| self.weighted(Point::at(corner)?, None);
        let (first, mut sum) = (weighted(&corners[0])?, 0.0);
        for side in corners[1..].windows(2) {
            let [a, b, c] = [first, weighted(&side[0])?, weighted(&side[1])?];
            let volume = a.dot((b - a).cross(c - a));
            let cosines = ONE + self.points.form(a, b) + self.points.form(b, c) + self.points.form(c, a);
            let is_inside =
                [a, b, c].iter().all(|corner| corner.im().length() <= tolerance::REAL * corner.norm());
            if !is_inside {
                return Err(Undefined::OutsideAbsolute);
            }
            sum += match self.curvature {
                0.0 => volume.re / 2.0,
                curvature => 2.0 * (curvature * volume.re).atan2(cosines.re) / curvature,
            };
        }
        Ok(real(sum.abs()))
    }

    /// The midpoint between the two, then the one outside them, which in a flat plane is at infinity.
    #[doc(hidden)]
    pub fn midpoints(&self, p: Point, q: Point) -> Result<ArrayVec<Point, 2>, Undefined> {
        match (self.weighted(p, None), self.weighted(q, None)) {
            (Ok(first), Ok(_)) => {
                let second = self.weighted(q, Some(first))?;
                let outer = p.join(q).and_then(|_| Point::new((first - second).plainest()));
                Ok([Point::new((first + second).plainest())?].into_iter().chain(outer).collect())
            }
            (Ok(_), Err(_)) => Ok([q].into_iter().collect()),
            (Err(_), Ok(_)) => Ok([p].into_iter().collect()),
            (Err(reason), Err(_)) => Err(reason),
        }
    }

    #[doc(hidden)]
    pub fn midpoint(&self, p: Point, q: Point) -> Result<Point, Undefined> {
        match (self.weighted(p, None), self.weighted(q, None)) {
            (Ok(first), Ok(_)) => Point::new(first + self.weighted(q, Some(first))?),
            _ => Ok(self.midpoints(p, q)?[0]),
        }
    }

    /// The bisector between the directions of two lines, then the other. Where the lines are one,
    /// `vertex` says where the other crosses it.
    #[doc(hidden)]
    pub fn bisectors(&self, l: Line, m: Line, vertex: Option<Point>) -> Result<ArrayVec<Line, 2>, Undefined> {
        let (l, m) = (self.weighted_line(l)?, self.weighted_line(m)?);
        let (sum, difference) = (l + m, l - m);
        let line = |own: Triple, other: Triple| {
            let is_lost = own.size() <= tolerance::CLOSE * other.size();
            if is_lost {
                self.perpendicular(vertex?, Line::new(other).ok()?).ok()
            } else {
                Line::new(own.plainest()).ok()
            }
        };
        Ok([line(sum, difference), line(difference, sum)].into_iter().flatten().collect())
    }

    /// Through the point and the line's absolute pole: the line turned a quarter to the left.
    #[doc(hidden)]
    pub fn perpendicular(&self, point: Point, line: Line) -> Result<Line, Undefined> {
        let pole = Point::new(self.lines.apply(line.triple())).map_err(|_| Undefined::NoDirection)?;
        point.join(pole)
    }

    /// The line through the point that shares a perpendicular with `line` there.
    #[doc(hidden)]
    pub fn parallel(&self, point: Point, line: Line) -> Result<Line, Undefined> {
        let polar = match self.horizon() {
            Some(horizon) => horizon,
            None => Line::new(self.points.apply(point.upright().triple()))?,
        };
        point.join(line.meet(polar).map_err(|_| Undefined::NoDirection)?)
    }

    /// The lines through a point that a turn by `angle` takes the direction of `line` to. In a flat
    /// plane, and for a point on the line, the second is the one for the opposite turn.
    #[doc(hidden)]
    pub fn lines_at_angle(&self, point: Point, line: Line, angle: Complex) -> Result<[Line; 2], Undefined> {
        let point = point.upright();
        let along = self.weighted_line(self.parallel(point, line)?)?;
        let across = self.weighted_line(self.perpendicular(point, line)?)?;
        let mut sine = angle.sin();
        if self.curvature != 0.0 {
            let height = self.weighted_line(line)?.dot(self.weighted(point, None)?);
            let root = sqrt(sine * sine - height * height * self.curvature);
            sine = if (root * sine.conj()).re < 0.0 { -root } else { root };
        }
        Ok([Line::new(along * angle.cos() + across * sine)?, Line::new(along * angle.cos() - across * sine)?])
    }

    /// The cosine of the angle between two real lines.
    #[doc(hidden)]
    pub fn cosine_between(&self, l: Line, m: Line) -> Option<f64> {
        let cosine = self.lines.form(self.weighted_line(l).ok()?, self.weighted_line(m).ok()?);
        (cosine.im.abs() <= tolerance::REAL).then_some(cosine.re)
    }

    /// Zero for parallels. In a flat plane it is signed, and else it is the square of a sine.
    #[doc(hidden)]
    pub fn off_parallel(&self, l: Line, m: Line, frame: Frame) -> Option<f64> {
        if let Some(horizon) = self.horizon().filter(|_| self.is_affine()) {
            return frame.off_point([l, m, horizon]);
        }
        let vertex = self.weighted_line(l).ok()?.to_real()?.cross(self.weighted_line(m).ok()?.to_real()?);
        Some(if self.curvature == 0.0 {
            vertex.z
        } else {
            self.points.form(vertex.into(), vertex.into()).re.max(0.0)
        })
    }

    /// Whether two lines are conjugate in the absolute.
    #[doc(hidden)]
    pub fn are_perpendicular(&self, l: Line, m: Line) -> Result<bool, Undefined> {
        Ok(self.lines.form(self.weighted_line(l)?, self.weighted_line(m)?).l1_norm() <= tolerance::CLOSE)
    }

    /// Whether two lines have no common point short of the absolute.
    #[doc(hidden)]
    pub fn are_parallel(&self, l: Line, m: Line) -> Result<bool, Undefined> {
        let Ok(common) = l.meet(m) else { return Ok(true) };
        if let Family::Affine(horizon) = self.family {
            return Ok(common.triple().unit().dot(horizon).l1_norm() <= tolerance::CLOSE);
        }
        let vertex = self.weighted_line(l)?.cross(self.weighted_line(m)?);
        let square_sine = self.points.form(vertex, vertex);
        let least = if self.curvature == 0.0 { tolerance::CLOSE.powi(2) } else { tolerance::CLOSE };
        Ok(square_sine.re <= least && square_sine.im.abs() <= least)
    }
}
