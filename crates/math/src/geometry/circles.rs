//! Circles and their arcs.

use glam::DVec2;

use super::{Family, Geometry};
use crate::matrix::Matrix;
use crate::symmetric::Symmetric;
use crate::{Arc, Complex, Conic, Frame, Outline, Point, Triple, Undefined, ZERO, modulus, tolerance};

impl Geometry {
    #[doc(hidden)]
    pub fn circle_through(&self, centre: Point, point: Point) -> Result<Conic, Undefined> {
        self.compass(centre, [centre, point]).or_else(|reason| self.horocycle(centre, point).ok_or(reason))
    }

    /// About a point of the absolute. It touches that there, with contact of the fourth order.
    fn horocycle(&self, centre: Point, point: Point) -> Option<Conic> {
        let (tangent, own) = (
            self.points.apply(centre.triple()),
            self.weighted(point, None).ok().filter(|_| self.curvature != 0.0)?,
        );
        let square = Symmetric::pair(tangent, tangent);
        let form = self.points * square.form(own, own) - square * self.points.form(own, own);
        Conic::new(Frame::WORLD, form.unit().plainest(), Outline::Unknown).ok()
    }

    /// With the distance between two points as its radius.
    #[doc(hidden)]
    pub fn compass(&self, centre: Point, [from, to]: [Point; 2]) -> Result<Conic, Undefined> {
        self.circle(centre, self.spread(self.weighted(from, None)?, self.weighted(to, None)?))
    }

    #[doc(hidden)]
    pub fn circle_with_radius(&self, centre: Point, radius: Complex) -> Result<Conic, Undefined> {
        self.circle(centre, self.spread_of_length(radius))
    }

    fn circle(&self, centre: Point, spread: Complex) -> Result<Conic, Undefined> {
        let m = self.weighted(centre, None)?;
        let origin = centre.affine().map_or(DVec2::ZERO, |p| p.re().truncate());
        // How long a short step at the centre is, by this measure.
        let stretch = modulus(self.spread(m, m + Triple::new(m.z, ZERO, ZERO))).sqrt();
        let size = modulus(spread) / (1.0 + modulus(spread * self.curvature));
        let frame = Frame::new(origin, size.sqrt() / stretch);
        let outline = match centre.position() {
            Some(centre) => Outline::About { centre, heading: 0.0 },
            None => Outline::Unknown,
        };
        let form = self.circle_form(m, spread, frame.outwards().transposed().0).plainest();
        Ok(Conic::new(frame, form, outline)?.circular(self.family == Family::Euclidean))
    }

    /// The points x whose spread from the centre m is given: (m×x)Ψ(m×x) = spread · xΩx.
    pub(super) fn circle_form(&self, m: Triple, spread: Complex, basis: [Triple; 3]) -> Symmetric {
        self.lines.in_basis(basis.map(|x| m.cross(x))) - self.points.in_basis(basis) * spread
    }

    /// The weighted centre and the spread of the radius, if the conic is a circle.
    pub(super) fn as_circle(&self, conic: &Conic) -> Result<(Triple, Complex), Undefined> {
        let (frame, form) = (conic.frame(), conic.points);
        let m = self.weighted(self.centres(conic)?[0], None).map_err(|_| Undefined::NoCircle)?;
        let (local, centre) = (self.in_frame(frame), frame.inwards().apply(m).shrunk(frame.unit));
        let at_centre = form.form(centre, centre);
        let scale =
            (local.lines.contract(&form) / frame.unit.powi(4) - at_centre * (3.0 * self.curvature)) / 2.0;
        let spread = -at_centre / scale;
        let miss = local.circle_form(centre, spread, Matrix::IDENTITY.0) * scale - form;
        (miss.size() <= tolerance::CLOSE).then_some((m, spread)).ok_or(Undefined::NoCircle)
    }

    #[doc(hidden)]
    pub fn radius(&self, circle: &Conic) -> Result<Complex, Undefined> {
        Ok(self.length_of_spread(self.as_circle(circle)?.1))
    }

    /// The circle through three points that lie on one side of its plane. A curved plane has three
    /// more: in `flips`, bits 0 and 1 take the second and the third point across.
    #[doc(hidden)]
    pub fn circumcircle(&self, points: [Point; 3], flips: usize) -> Result<Conic, Undefined> {
        let [a, b, c] = points;
        a.join(b).and(b.join(c)).and(c.join(a))?;
        let outline = match (a.position(), b.position()) {
            (Some(pivot), Some(next)) => Outline::Through { pivot, heading: (next - pivot).to_angle() },
            _ => Outline::Unknown,
        };
        let circle = if self.curvature == 0.0 {
            flat_circumcircle(points)
        } else {
            self.any_circumcircle(points, flips)
        };
        Ok(circle?.outlined(outline).circular(self.family == Family::Euclidean))
    }

    /// The weighted corners, and the square of the chord that faces each.
    fn triangle(&self, points: [Point; 3], flips: usize) -> Result<([Triple; 3], [Complex; 3]), Undefined> {
        let a = self.weighted(points[0], None)?;
        let other = |k: usize| self.weighted(points[k], Some(a)).map(|p| if flips & k == 0 { p } else { -p });
        let corners = [a, other(1)?, other(2)?];
        let chords = [(1, 2), (2, 0), (0, 1)].map(|(j, k)| {
            let cosine = self.points.form(corners[j], corners[k]);
            let is_near = cosine.re >= 0.0;
            if is_near {
                self.spread(corners[j], corners[k]) / (cosine + 1.0)
            } else {
                (1.0 - cosine) / self.curvature
            }
        });
        Ok((corners, chords))
    }

    /// In barycentric coordinates the circle is Σ chord² βγ = 0, in every geometry.
    pub(crate) fn any_circumcircle(&self, points: [Point; 3], flips: usize) -> Result<Conic, Undefined> {
        let ((corners, chords), frame) = (self.triangle(points, flips)?, Frame::around(points));
        let sides = Matrix(corners.map(|corner| frame.inwards().apply(corner))).cofactors().0;
        let term = |i: usize, j: usize, k: usize| Symmetric::pair(sides[j], sides[k]) * chords[i];
        Conic::new(frame, (term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1)).plainest(), Outline::Unknown)
    }

    /// From the first point through the second to the third.
    #[doc(hidden)]
    pub fn arc(&self, points: [Point; 3]) -> Result<Arc, Undefined> {
        let (circle, (corners, chords)) = (self.circumcircle(points, 0)?, self.triangle(points, 0)?);
        let knots = [corners[0] * chords[0], corners[1] * (chords[1] / 4.0), corners[2] * chords[2]];
        if knots.iter().any(|knot| knot.im().length() > tolerance::REAL * knot.re().length()) {
            return Err(Undefined::UnrealCorner);
        }
        Arc::new(circle, knots.map(Triple::re))
    }

    #[doc(hidden)]
    pub fn are_concyclic(&self, [a, b, c, d]: [Point; 4]) -> bool {
        self.circumcircle([a, b, c], 0)
            .map_or_else(|reason| reason == Undefined::SamePoint, |circle| circle.holds(d))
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
    Conic::new(frame, matrix, Outline::Unknown).map_err(|_| Undefined::AtInfinity)
}
