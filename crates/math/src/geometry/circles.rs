//! Circles and circular arcs, in any geometry.

use glam::DVec2;

use super::{Family, Geometry};
use crate::matrix::Matrix;
use crate::symmetric::Symmetric;
use crate::{Arc, Complex, Conic, ConicAnchor, Frame, Point, Triple, Undefined, ZERO, modulus, tolerance};

impl Conic {
    /// Creates a Euclidean circle. [`Geometry::circle_with_radius`] makes circles in other geometries.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::AtInfinity`] if the centre is at infinity, and [`Undefined::NotFinite`] if the
    /// radius is infinite or NaN.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Conic, Point};
    ///
    /// let circle = Conic::circle(Point::from_xy(1.0, 1.0)?, 5.0)?;
    /// assert!(circle.contains(Point::from_xy(4.0, 5.0)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn circle(centre: Point, radius: f64) -> Result<Self, Undefined> {
        Geometry::EUCLIDEAN.circle_with_radius(centre, radius.into())
    }

    /// Returns the Euclidean circle through three points. If they are collinear, it is the degenerate
    /// conic that consists of their line and the line at infinity.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::SamePoint`] if two of the points coincide, and [`Undefined::AtInfinity`] if
    /// they fix no single circle because two are at infinity.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Conic, Point};
    ///
    /// let corners = [Point::ORIGIN, Point::from_xy(4.0, 0.0)?, Point::from_xy(0.0, 3.0)?];
    /// assert!(Conic::circumcircle(corners)?.contains(Point::from_xy(4.0, 3.0)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn circumcircle(points: [Point; 3]) -> Result<Self, Undefined> {
        Geometry::EUCLIDEAN.circumcircle(points, 0)
    }
}

impl Geometry {
    /// Returns the circle about a centre through a point. About a point of the absolute, it is a horocycle.
    #[doc(hidden)]
    pub fn circle_through(&self, centre: Point, point: Point) -> Result<Conic, Undefined> {
        self.compass(centre, [centre, point]).or_else(|reason| self.horocycle(centre, point).ok_or(reason))
    }

    /// Returns the circle through `point` whose centre is on the absolute, or `None` in a flat plane. It has
    /// four-point contact with the absolute there.
    fn horocycle(&self, centre: Point, point: Point) -> Option<Conic> {
        let tangent = self.point_form.apply(centre.triple());
        let p = self.normalize_point(point, None).ok().filter(|_| self.curvature != 0.0)?;
        let square = Symmetric::symmetric_product(tangent, tangent);
        let form = self.point_form * square.form(p, p) - square * self.point_form.form(p, p);
        Conic::new(Frame::WORLD, form.normalized().real_if_possible(), ConicAnchor::Unknown).ok()
    }

    /// Returns the circle about a centre whose radius is the distance between two points.
    #[doc(hidden)]
    pub fn compass(&self, centre: Point, [from, to]: [Point; 2]) -> Result<Conic, Undefined> {
        self.circle_with_quadrance(
            centre,
            self.quadrance(self.normalize_point(from, None)?, self.normalize_point(to, None)?),
        )
    }

    /// Returns the circle of the points at a given distance from a centre.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::AtInfinity`] if the centre is on the absolute, [`Undefined::NotFinite`] if the
    /// radius is infinite or NaN, and [`Undefined::Affine`] in an affine geometry.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Geometry, Point};
    ///
    /// let circle = Geometry::with_curvature(-1.0).circle_with_radius(Point::ORIGIN, 2.0.into())?;
    /// assert!(circle.contains(Point::from_xy(2_f64.tanh(), 0.0)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn circle_with_radius(&self, centre: Point, radius: Complex) -> Result<Conic, Undefined> {
        self.require_metric()?;
        self.circle_with_quadrance(centre, self.distance_to_quadrance(radius))
    }

    fn circle_with_quadrance(&self, centre: Point, quadrance: Complex) -> Result<Conic, Undefined> {
        let m = self.normalize_point(centre, None)?;
        let origin = centre.affine().map_or(DVec2::ZERO, |p| p.re().truncate());
        // The ratio of this geometry's lengths to Euclidean ones, at the centre.
        let stretch = modulus(self.quadrance(m, m + Triple::new(m.z, ZERO, ZERO))).sqrt();
        let size = modulus(quadrance) / (1.0 + modulus(quadrance * self.curvature));
        let frame = Frame::new(origin, size.sqrt() / stretch);
        let anchor = match centre.position() {
            Some(centre) => ConicAnchor::Around { centre, heading: 0.0 },
            None => ConicAnchor::Unknown,
        };
        let form = self.circle_form(m, quadrance, frame.local_to_world().transposed().0).real_if_possible();
        Ok(Conic::new(frame, form, anchor)?.with_is_circle(self.family == Family::Euclidean))
    }

    /// Returns, in a basis, the equation of the points x at a given quadrance from the centre m:
    /// (m×x)Ψ(m×x) = quadrance · xΩx.
    pub(super) fn circle_form(&self, m: Triple, quadrance: Complex, basis: [Triple; 3]) -> Symmetric {
        self.line_form.in_basis(basis.map(|x| m.cross(x))) - self.point_form.in_basis(basis) * quadrance
    }

    /// Returns the normalised centre of a circle and the quadrance of its radius. Fails for any other conic.
    pub(super) fn as_circle(&self, conic: &Conic) -> Result<(Triple, Complex), Undefined> {
        let frame = conic.frame();
        let form = conic.point_form;
        let m = self.normalize_point(self.centres(conic)?[0], None).map_err(|_| Undefined::NoCircle)?;
        let local = self.in_frame(frame);
        let centre = frame.world_to_local().apply(m).divided_by(frame.unit);
        let at_centre = form.form(centre, centre);
        let scale = (local.line_form.trace_of_product(&form) / frame.unit.powi(4)
            - at_centre * (3.0 * self.curvature))
            / 2.0;
        let quadrance = -at_centre / scale;
        let residual = local.circle_form(centre, quadrance, Matrix::IDENTITY.0) * scale - form;
        (residual.l1_norm() <= tolerance::RELATION).then_some((m, quadrance)).ok_or(Undefined::NoCircle)
    }

    /// Returns the radius of a conic. Fails if it is not a circle in this geometry.
    #[doc(hidden)]
    pub fn radius(&self, circle: &Conic) -> Result<Complex, Undefined> {
        Ok(self.quadrance_to_distance(self.as_circle(circle)?.1))
    }

    /// Returns a circle through three points. With `flips` zero it is the ordinary one.
    ///
    /// A curved plane has three more, in which the second point (bit 0 of `flips`) or the third (bit 1) is
    /// replaced by its antipode.
    #[doc(hidden)]
    pub fn circumcircle(&self, points: [Point; 3], flips: usize) -> Result<Conic, Undefined> {
        let [a, b, c] = points;
        a.join(b).and(b.join(c)).and(c.join(a))?;
        let anchor = match (a.position(), b.position()) {
            (Some(pivot), Some(next)) => ConicAnchor::Through { pivot, heading: (next - pivot).to_angle() },
            _ => ConicAnchor::Unknown,
        };
        let circle = if self.curvature == 0.0 {
            flat_circumcircle(points)
        } else {
            self.general_circumcircle(points, flips)
        };
        Ok(circle?.with_anchor(anchor).with_is_circle(self.family == Family::Euclidean))
    }

    /// Returns the normalised corners of a triangle, and half the square of the chord opposite each.
    fn corners_and_chords(
        &self,
        points: [Point; 3],
        flips: usize,
    ) -> Result<([Triple; 3], [Complex; 3]), Undefined> {
        let a = self.normalize_point(points[0], None)?;
        let other =
            |k: usize| self.normalize_point(points[k], Some(a)).map(|p| if flips & k == 0 { p } else { -p });
        let corners = [a, other(1)?, other(2)?];
        let chords = [(1, 2), (2, 0), (0, 1)].map(|(j, k)| {
            let cosine = self.point_form.form(corners[j], corners[k]);
            let is_acute = cosine.re >= 0.0;
            if is_acute {
                self.quadrance(corners[j], corners[k]) / (cosine + 1.0)
            } else {
                (1.0 - cosine) / self.curvature
            }
        });
        Ok((corners, chords))
    }

    /// Returns the circumcircle from its barycentric equation Σ chord² βγ = 0, which holds in every geometry.
    pub(crate) fn general_circumcircle(&self, points: [Point; 3], flips: usize) -> Result<Conic, Undefined> {
        let (corners, chords) = self.corners_and_chords(points, flips)?;
        let frame = Frame::around(points);
        let sides = Matrix(corners.map(|corner| frame.world_to_local().apply(corner))).cofactors().0;
        let term =
            |i: usize, j: usize, k: usize| Symmetric::symmetric_product(sides[j], sides[k]) * chords[i];
        Conic::new(
            frame,
            (term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1)).real_if_possible(),
            ConicAnchor::Unknown,
        )
    }

    /// Returns the circular arc from the first point through the second to the third.
    #[doc(hidden)]
    pub fn arc_through(&self, points: [Point; 3]) -> Result<Arc, Undefined> {
        let circle = self.circumcircle(points, 0)?;
        let (corners, chords) = self.corners_and_chords(points, 0)?;
        let knots = [corners[0] * chords[0], corners[1] * (chords[1] / 4.0), corners[2] * chords[2]];
        if knots.iter().any(|knot| knot.im().length() > tolerance::REAL * knot.re().length()) {
            return Err(Undefined::UnrealCorner);
        }
        Arc::new(circle, knots.map(Triple::re))
    }

    /// Returns whether four points lie on one circle. They do if two of them coincide.
    #[doc(hidden)]
    pub fn are_concyclic(&self, [a, b, c, d]: [Point; 4]) -> bool {
        self.circumcircle([a, b, c], 0)
            .map_or_else(|reason| reason == Undefined::SamePoint, |circle| circle.contains(d))
    }
}

/// Returns the Euclidean circumcircle. Unlike the general formula, this one passes smoothly through the
/// line that collinear points give.
fn flat_circumcircle(points: [Point; 3]) -> Result<Conic, Undefined> {
    let frame = Frame::around(points);
    // Each point is a row (x² + y², xz, yz, z²); the circle is orthogonal to all three.
    let rows = points.map(|point| {
        let Triple { x, y, z } = frame.point_to_local(point);
        [x * x + y * y, x * z, y * z, z * z]
    });
    let minor = |columns: [usize; 3]| {
        let [a, b, c] = rows.map(|row| Triple::from(columns.map(|k| row[k])));
        a.dot(b.cross(c))
    };
    let quadratic = minor([1, 2, 3]);
    let x = -minor([0, 2, 3]);
    let y = minor([0, 1, 3]);
    let constant = -minor([0, 1, 2]);
    let is_flat = quadratic.l1_norm() <= frame.rounding_error() * (x.l1_norm() + y.l1_norm());
    let quadratic = if is_flat { ZERO } else { quadratic };
    let matrix = Symmetric([quadratic, quadratic, constant, ZERO, x * 0.5, y * 0.5]);
    Conic::new(frame, matrix, ConicAnchor::Unknown).map_err(|_| Undefined::AtInfinity)
}
