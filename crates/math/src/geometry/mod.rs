//! Cayley-Klein geometries. Every measure is written once, against an absolute conic and its dual.

mod circles;
mod constructions;
mod focal;
mod inversion;
mod isometries;
mod measure;

use glam::{DMat3, DVec3};
pub use inversion::Inversion;

use crate::eigen::symmetric_eigen;
use crate::symmetric::Symmetric;
use crate::{
    Complex, Conic, ConicAnchor, Frame, Line, ONE, Point, Triple, Undefined, ZERO, real, sqrt, tolerance,
};

/// A way to measure lengths and angles in the projective plane: Euclidean, hyperbolic or elliptic.
///
/// These are Cayley-Klein geometries, each defined by its *absolute* conic. Straight lines look straight
/// in all of them, so the hyperbolic plane is in Klein's model. Measures are complex numbers, which are
/// real for real, finite points within the absolute.
///
/// A figure can also hold an affine geometry, which has midpoints and parallels but no lengths or angles.
// The two forms are scaled so that Ω is the adjugate of Ψ, and ΩΨ is the curvature times the identity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Geometry {
    /// Ω: the absolute as an equation on points.
    point_form: Symmetric,
    /// Ψ: the absolute as an equation on lines.
    line_form: Symmetric,
    curvature: f64,
    family: Family,
}

/// What a geometry is by construction, and so remains however the figure moves.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    Euclidean,
    /// An affine geometry with this line at infinity. Its Ψ is zero.
    Affine(Triple),
    /// A metric geometry of any curvature, which may pass through zero.
    General,
}

impl Geometry {
    /// The ordinary Euclidean plane.
    pub const EUCLIDEAN: Self = Self { family: Family::Euclidean, ..Self::with_curvature(0.0) };

    /// Returns the geometry of constant curvature K, whose absolute is K(x² + y²) + 1 = 0. K must be finite.
    ///
    /// For K = −1 this is the hyperbolic plane within the unit circle, and for K = 1 the elliptic plane.
    /// Near the origin lengths agree with Euclidean ones, so a figure depends continuously on K.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Geometry, Point};
    ///
    /// let distance = Geometry::with_curvature(-1.0).distance(Point::ORIGIN, Point::from_xy(0.5, 0.0)?)?;
    /// assert!((distance - 0.5_f64.atanh()).norm() < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub const fn with_curvature(curvature: f64) -> Self {
        Self {
            point_form: Symmetric::diagonal(curvature, curvature, 1.0),
            line_form: Symmetric::diagonal(1.0, 1.0, curvature),
            curvature,
            family: Family::General,
        }
    }

    /// Returns the geometry whose absolute is a conic. It is hyperbolic, of curvature −1, if the conic has
    /// real points, and elliptic, of curvature 1, if the conic has a real equation but no real points.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::DegenerateAbsolute`] if the conic is degenerate, and [`Undefined::NotFinite`] if
    /// it is so large or small that the measure overflows.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Conic, Geometry, Point};
    ///
    /// let disc = Geometry::with_absolute(&Conic::circle(Point::ORIGIN, 10.0)?)?;
    /// assert_eq!(disc.curvature(), -1.0);
    /// let distance = disc.distance(Point::ORIGIN, Point::from_xy(5.0, 0.0)?)?;
    /// assert!((distance - 0.5_f64.atanh()).norm() < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn with_absolute(conic: &Conic) -> Result<Self, Undefined> {
        if conic.is_degenerate() {
            return Err(Undefined::DegenerateAbsolute);
        }
        let local = conic.point_form.real_if_possible();
        let frame = conic.frame();
        let determinant = local.determinant();
        let root = if determinant.im == 0.0 { real(determinant.re.cbrt()) } else { determinant.cbrt() };
        let local = local * root.inv();
        let is_definite = local.is_real() && local.0[0].re > 0.0 && local.adjugate().0[2].re > 0.0;
        let curvature = if is_definite { 1.0 } else { -1.0 };
        // The world's origin and unit, in the conic's frame.
        let origin = -frame.origin / frame.unit;
        let unit = frame.unit.recip();
        // The change of frame has the determinant unit², which a scale must make up for.
        let scale = frame.unit.powf(4.0 / 3.0);
        let point_form = local.rebased_for_points(origin, unit) * real(scale);
        let line_form =
            local.adjugate().rebased_for_lines(origin, unit) * real(curvature * (scale * unit).powi(2));
        let is_finite = (point_form.l1_norm() + line_form.l1_norm()).is_finite();
        is_finite
            .then_some(Self { point_form, line_form, curvature, family: Family::General })
            .ok_or(Undefined::NotFinite)
    }

    /// Returns the affine geometry in which this line is at infinity.
    #[doc(hidden)]
    pub fn affine(line_at_infinity: Line) -> Self {
        let line = line_at_infinity.triple().normalized();
        let point_form = Symmetric::symmetric_product(line, line);
        let line_form = Symmetric::diagonal(0.0, 0.0, 0.0);
        Self { point_form, line_form, curvature: 0.0, family: Family::Affine(line) }
    }

    #[doc(hidden)]
    #[inline]
    pub fn is_affine(&self) -> bool {
        matches!(self.family, Family::Affine(_))
    }

    /// Fails in an affine geometry, which has no lengths or angles.
    fn require_metric(&self) -> Result<(), Undefined> {
        if self.is_affine() { Err(Undefined::Affine) } else { Ok(()) }
    }

    /// Returns the curvature: negative for a hyperbolic plane, positive for an elliptic one, and otherwise
    /// zero.
    #[inline]
    pub fn curvature(&self) -> f64 {
        self.curvature
    }

    /// Returns the line at infinity, or `None` if the plane is curved.
    #[doc(hidden)]
    pub fn line_at_infinity(&self) -> Option<Line> {
        match self.family {
            Family::Affine(line) => Line::from_triple(line).ok(),
            _ => (self.curvature == 0.0).then_some(Line::AT_INFINITY),
        }
    }

    /// Returns the absolute conic of a curved plane.
    #[doc(hidden)]
    pub fn absolute(&self) -> Result<Conic, Undefined> {
        Conic::with_dual(Frame::WORLD, self.point_form, self.line_form, ConicAnchor::Unknown)
    }

    /// Returns the collineation that takes the standard absolute ±(x² + y²) + z² = 0 to this one, or `None`
    /// unless the plane is real and curved.
    ///
    /// The origin goes to the centre of the absolute if that is inside it, and the x axis stays horizontal.
    #[doc(hidden)]
    pub fn standard_basis(&self) -> Option<DMat3> {
        let form =
            Some(self.point_form.re()).filter(|_| self.point_form.is_real() && self.curvature != 0.0)?;
        let product = |u: DVec3, v: DVec3| u.dot(form * v);
        let normalize = |v: DVec3| v / product(v, v).abs().sqrt();
        let centre = self.line_form.re().z_axis;
        let basis = if product(centre, centre) > 0.0 {
            // The directions at infinity are at right angles to the centre already.
            let x_axis = normalize(DVec3::X);
            let y_axis = DVec3::Y - x_axis * product(x_axis, DVec3::Y) * self.curvature.signum();
            DMat3::from_cols(x_axis, normalize(y_axis), normalize(centre * centre.z.signum()))
        } else {
            let mut pairs = symmetric_eigen(form);
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            DMat3::from_cols(normalize(pairs[0].1), normalize(pairs[1].1), normalize(pairs[2].1))
        };
        basis.determinant().is_normal().then_some(basis)
    }

    /// Returns the same geometry in the coordinates of a frame.
    fn in_frame(&self, Frame { origin, unit }: Frame) -> Self {
        let line_form = self.line_form.rebased_for_lines(origin, unit) * real(unit * unit);
        Self { point_form: self.point_form.rebased_for_points(origin, unit), line_form, ..*self }
    }

    /// Returns a point's coordinates scaled so that pΩp = 1. Fails for a point on the absolute.
    ///
    /// In a hyperbolic plane such vectors form a hyperboloid of two sheets, and `same_sheet_as` picks one.
    fn normalize_point(&self, point: Point, same_sheet_as: Option<Triple>) -> Result<Triple, Undefined> {
        let p = point.dehomogenized().triple();
        let weight = match self.family {
            Family::Affine(horizon) => horizon.dot(p),
            _ => sqrt(self.point_form.quadratic_form_or_zero(p)),
        };
        if weight.l1_norm() <= if self.is_affine() { tolerance::ROUNDING * p.l1_norm() } else { 0.0 } {
            return Err(Undefined::AtInfinity);
        }
        let p = p * (ONE / weight);
        let is_opposite =
            self.curvature < 0.0 && same_sheet_as.is_some_and(|q| self.point_form.form(p, q).re < 0.0);
        Ok(if is_opposite { -p } else { p })
    }

    /// Returns a line's coordinates scaled so that lΨl = 1.
    fn normalize_line(&self, line: Line) -> Result<Triple, Undefined> {
        let l = line.triple().real_if_possible();
        Ok(l * sqrt(self.line_norm_squared(l)?).inv())
    }

    /// Returns the quadrance of two normalised points: sin²(d√K)/K for the distance d and the curvature K.
    /// In a flat plane it is d².
    fn quadrance(&self, p: Triple, q: Triple) -> Complex {
        let line = p.cross(q - p);
        self.line_form.form(line, line)
    }

    /// Converts a quadrance to a distance.
    fn quadrance_to_distance(&self, quadrance: Complex) -> Complex {
        let sine = sqrt(quadrance);
        let sqrt_curvature = self.curvature.abs().sqrt();
        let is_real = sine.im == 0.0;
        match self.curvature {
            0.0 => sine,
            ..0.0 if is_real => real((sine.re * sqrt_curvature).asinh() / sqrt_curvature),
            ..0.0 => (sine * sqrt_curvature).asinh() / sqrt_curvature,
            _ if is_real && sine.re * sqrt_curvature <= 1.0 + tolerance::COINCIDENCE => {
                real((sine.re * sqrt_curvature).min(1.0).asin() / sqrt_curvature)
            }
            _ => (sine * sqrt_curvature).asin() / sqrt_curvature,
        }
    }

    /// Converts a distance to a quadrance.
    fn distance_to_quadrance(&self, length: Complex) -> Complex {
        if self.curvature == 0.0 {
            return length * length;
        }
        (length * sqrt(real(self.curvature))).sin().powi(2) / self.curvature
    }

    /// Returns lΨl. Fails if that is zero, which it is for a tangent of the absolute.
    fn line_norm_squared(&self, l: Triple) -> Result<Complex, Undefined> {
        Some(self.line_form.quadratic_form_or_zero(l))
            .filter(|&weight| weight != ZERO)
            .ok_or(Undefined::NoDirection)
    }
}
