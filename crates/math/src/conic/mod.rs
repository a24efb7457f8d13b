//! Conics: their equation, incidence, poles and polars.

mod fitting;
mod intersection;
pub(crate) mod pencil;

use glam::DVec2;

use crate::symmetric::Symmetric;
use crate::triple::common_phase;
use crate::{Complex, Frame, Line, Point, PrincipalForm, Triple, Undefined, tolerance};

/// A conic of the complex projective plane, proper or degenerate. Circles are conics.
///
/// `==` compares the stored representation exactly, so it can be false for two constructions of one conic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conic {
    /// The frame that both matrices are written in. Both have an L1 norm of 1.
    pub(crate) frame: Frame,
    /// The equation of its points.
    pub(crate) point_form: Symmetric,
    /// The equation of its tangents: the dual conic.
    pub(crate) line_form: Symmetric,
    anchor: ConicAnchor,
    /// Whether it is a Euclidean circle by construction, and so stays one however the figure moves.
    pub(crate) is_circle: bool,
}

/// A reference point and direction that come from a conic's construction. A point that slides on the
/// conic is parametrised from these, so that it moves along with the conic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ConicAnchor {
    /// The conic passes through `pivot`, and turns with the angle `heading`, in radians.
    Through { pivot: DVec2, heading: f64 },
    /// The conic surrounds `centre`, and turns with the angle `heading`, in radians.
    Around { centre: DVec2, heading: f64 },
    /// The construction gives no reference.
    Unknown,
}

impl Conic {
    /// Returns the symmetric matrix M of the equation pᵀMp = 0, at an unspecified scale.
    pub fn matrix(&self) -> [[Complex; 3]; 3] {
        self.point_form_in(Frame::WORLD).rows().map(Triple::to_array)
    }

    /// Creates a conic from the equation of its points in a frame.
    pub(crate) fn new(frame: Frame, point_form: Symmetric, anchor: ConicAnchor) -> Result<Self, Undefined> {
        Self::with_dual(frame, point_form, point_form.normalized().adjugate(), anchor)
    }

    /// Creates a conic from the equations of its points and its tangents. A point pair needs both, since
    /// its tangents do not follow from its points.
    pub(crate) fn with_dual(
        frame: Frame,
        point_form: Symmetric,
        line_form: Symmetric,
        anchor: ConicAnchor,
    ) -> Result<Self, Undefined> {
        match point_form.l1_norm() {
            0.0 => Err(Undefined::AllZero),
            norm if (norm + line_form.l1_norm()).is_finite() => Ok(Self {
                frame,
                point_form: point_form.normalized(),
                line_form: line_form.normalized(),
                anchor,
                is_circle: false,
            }),
            _ => Err(Undefined::NotFinite),
        }
    }

    /// Overwrites the conic with a Euclidean circle, as a fast path. Returns false, and changes nothing,
    /// if the radius is so small or so large that the general formula is needed.
    #[inline]
    #[doc(hidden)]
    pub fn try_set_circle(&mut self, centre: DVec2, radius: f64) -> bool {
        const THIRD: f64 = 1.0 / 3.0;
        if !(1e-50..1e50).contains(&radius) {
            return false;
        }
        self.frame = Frame { origin: centre, unit: radius };
        self.point_form = Symmetric::diagonal(THIRD, THIRD, -THIRD);
        self.line_form = Symmetric::diagonal(-THIRD, -THIRD, THIRD);
        self.anchor = ConicAnchor::Around { centre, heading: 0.0 };
        self.is_circle = true;
        true
    }

    /// Creates the conic ax² + by² + c + dxy + ex + fy = 0 from `[a, b, c, d, e, f]`. The constant comes
    /// third, as in the command `Conic(a, b, c, d, e, f)`.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::AllZero`] if all six are zero, and [`Undefined::NotFinite`] if one is
    /// infinite or NaN.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Complex, Conic, Point};
    ///
    /// // x² − y = 0
    /// let parabola = Conic::from_coefficients([1.0, 0.0, 0.0, 0.0, 0.0, -1.0].map(Complex::from))?;
    /// assert!(parabola.contains(Point::from_xy(3.0, 9.0)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn from_coefficients([a, b, c, d, e, f]: [Complex; 6]) -> Result<Self, Undefined> {
        let matrix = Symmetric([a, b, c, d * 0.5, e * 0.5, f * 0.5]);
        let in_world = Self::new(Frame::WORLD, matrix, ConicAnchor::Unknown)?;
        let frame = in_world.principal_form().map_or(Frame::WORLD, |shape| shape.natural_frame());
        let mut local = matrix.rebased_for_points(frame.origin, frame.unit);
        // What cancels must be zero, or a line pair would open into a hyperbola.
        let terms = matrix.magnitudes().rebased_for_points(frame.origin.abs(), frame.unit);
        for (entry, terms) in local.0.iter_mut().zip(terms.0) {
            if entry.l1_norm() <= tolerance::ROUNDING / 4.0 * terms.re {
                *entry = crate::ZERO;
            }
        }
        Self::new(frame, local, ConicAnchor::Unknown)
    }

    pub(crate) fn with_anchor(self, anchor: ConicAnchor) -> Self {
        Self { anchor, ..self }
    }

    pub(crate) fn with_is_circle(self, is_circle: bool) -> Self {
        Self { is_circle, ..self }
    }

    /// Returns the same conic with its equation multiplied by a factor, which changes its orientation.
    #[doc(hidden)]
    pub fn scaled(&self, factor: Complex) -> Self {
        Self { point_form: self.point_form * factor, ..*self }
    }

    /// Returns the matrix entries xx, yy, zz, xy, xz and yz in a frame, normalised and oriented.
    #[doc(hidden)]
    pub fn entries_in(&self, frame: Frame) -> [Complex; 6] {
        self.point_form_in(frame).0
    }

    /// Returns the sine of the angle between two conics' equations in a frame: 0 for the same conic.
    #[doc(hidden)]
    pub fn sine_to(&self, other: &Self, frame: Frame) -> f64 {
        let [a, b] = [self, other].map(|conic| conic.entries_in(frame));
        let dot =
            |a: &[Complex], b: &[Complex]| a.iter().zip(b).map(|(x, y)| x.conj() * y).sum::<Complex>().norm();
        (1.0 - dot(&a, &b).powi(2) / (dot(&a, &a) * dot(&b, &b))).max(0.0).sqrt()
    }

    /// Returns whether the conic is a line pair, a double line or a point pair, to within rounding error.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Complex, Conic, Point};
    ///
    /// // x² − y² = 0
    /// let diagonals = Conic::from_coefficients([1.0, -1.0, 0.0, 0.0, 0.0, 0.0].map(Complex::from))?;
    /// assert!(diagonals.is_degenerate());
    /// assert!(!Conic::circle(Point::ORIGIN, 1.0)?.is_degenerate());
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn is_degenerate(&self) -> bool {
        let adjugate = self.point_form.adjugate().l1_norm();
        adjugate <= tolerance::ROUNDING
            || self.point_form.determinant().l1_norm() <= tolerance::COINCIDENCE * adjugate
    }

    /// Returns whether a point lies on the conic, allowing for the rounding error of a long construction.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Conic, Point};
    ///
    /// let circle = Conic::circle(Point::ORIGIN, 5.0)?;
    /// assert!(circle.contains(Point::from_xy(3.0, 4.0)?));
    /// assert!(!circle.contains(Point::ORIGIN));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn contains(&self, point: Point) -> bool {
        let p = self.frame.point_to_local(point);
        let polar = self.point_form.apply(p);
        polar.dot(p).l1_norm() <= tolerance::RELATION * polar.l1_norm() + self.frame.rounding_error()
    }

    /// Returns whether a line is tangent to the conic, within [`tolerance::RELATION`].
    #[doc(hidden)]
    pub fn is_tangent_to_line(&self, line: Line) -> bool {
        let l = self.frame.line_to_local(line);
        let pole = self.line_form.apply(l);
        pole.dot(l).l1_norm() <= tolerance::RELATION * pole.l1_norm() + self.frame.rounding_error()
    }

    /// Returns the frame in which the conic is stored, which is near it and of about its size.
    #[doc(hidden)]
    #[inline]
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// Returns the reference from which points on the conic are parametrised.
    #[doc(hidden)]
    #[inline]
    pub fn anchor(&self) -> ConicAnchor {
        self.anchor
    }

    /// Returns the normalised equation of its points in another frame.
    pub(crate) fn point_form_in(&self, frame: Frame) -> Symmetric {
        let origin = (frame.origin - self.frame.origin) / self.frame.unit;
        self.point_form.rebased_for_points(origin, frame.unit / self.frame.unit).normalized()
    }

    /// Returns the normalised equation of its tangents in another frame.
    pub(crate) fn line_form_in(&self, frame: Frame) -> Symmetric {
        let origin = (frame.origin - self.frame.origin) / self.frame.unit;
        self.line_form.rebased_for_lines(origin, frame.unit / self.frame.unit).normalized()
    }

    /// Returns the polar line of a point. For a point on the conic, that is the tangent there.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::DegenerateConic`] if the conic is degenerate and the point is a singular one,
    /// such as the intersection of a line pair.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Conic, Point};
    ///
    /// // The polar of (4, 0) in a circle of radius 2 is the line x = 1.
    /// let polar = Conic::circle(Point::ORIGIN, 2.0)?.polar(Point::from_xy(4.0, 0.0)?)?;
    /// assert!(polar.contains(Point::from_xy(1.0, 0.0)?) && polar.contains(Point::from_xy(1.0, 7.0)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn polar(&self, point: Point) -> Result<Line, Undefined> {
        self.frame.line_to_world(polarity(&self.point_form, self.frame.point_to_local(point))?)
    }

    /// Returns the pole of a line: the point whose [polar](Self::polar) it is.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::DegenerateConic`] if the conic is degenerate and the line has no single pole.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Conic, DVec2, Line, Point};
    ///
    /// // The pole of the line at infinity is the centre.
    /// let centre = Conic::circle(Point::from_xy(1.0, 2.0)?, 3.0)?.pole(Line::AT_INFINITY)?;
    /// assert!(centre.position().unwrap().distance(DVec2::new(1.0, 2.0)) < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn pole(&self, line: Line) -> Result<Point, Undefined> {
        self.frame.point_to_world(polarity(&self.line_form, self.frame.line_to_local(line))?)
    }

    /// Returns the other end of the chord that leaves the conic's point `start` in a direction.
    #[doc(hidden)]
    pub fn chord_end(&self, start: Point, direction: DVec2) -> Result<Point, Undefined> {
        let p = self.frame.point_to_local(start);
        let d = Triple::from(direction.extend(0.0));
        let end = p * self.point_form.form(d, d) - d * (self.point_form.form(p, d) * 2.0);
        self.frame.point_to_world(end).map_err(|_| Undefined::DegenerateConic)
    }

    /// Returns where a ray from a position inside the conic meets it, going on through infinity if need be.
    #[doc(hidden)]
    pub fn ray_end(&self, inside: DVec2, direction: DVec2) -> Result<Point, Undefined> {
        let p = self.frame.point_to_local(Point::from_position(inside)?);
        let d = Triple::from(direction.extend(0.0));
        let at_start = self.point_form.form(p, p);
        if at_start.l1_norm() <= tolerance::ROUNDING {
            return Point::from_position(inside);
        }
        let linear = self.point_form.form(p, d) / at_start;
        let quadratic = self.point_form.form(d, d) / at_start;
        self.frame.point_to_world(p * (crate::sqrt(linear * linear - quadratic) - linear) + d)
    }

    /// Returns whether the stored matrix is exactly real. A complex multiple of a real matrix is not.
    #[doc(hidden)]
    #[inline]
    pub fn has_real_entries(&self) -> bool {
        self.point_form.is_real()
    }

    /// Returns the equation along the principal axes, or `None` if the conic is complex.
    #[doc(hidden)]
    pub fn principal_form(&self) -> Option<PrincipalForm> {
        if self.point_form.is_real() {
            return Some(PrincipalForm::new(self.frame, self.point_form.0.map(|entry| entry.re)));
        }
        let rotated = self.point_form * common_phase(&self.point_form.0).conj();
        let is_real = rotated.0.iter().all(|entry| entry.im.abs() <= tolerance::REAL);
        is_real.then(|| PrincipalForm::new(self.frame, rotated.0.map(|entry| entry.re)))
    }
}

/// Returns the polar of a point or the pole of a line. Fails for the singular element of a degenerate conic.
fn polarity(matrix: &Symmetric, element: Triple) -> Result<Triple, Undefined> {
    let image = matrix.apply(element);
    let magnitudes = Triple::from(element.to_array().map(|entry| Complex::from(entry.l1_norm())));
    let terms = matrix.magnitudes().apply(magnitudes);
    if image.l1_norm() <= tolerance::COINCIDENCE * terms.l1_norm() {
        return Err(Undefined::DegenerateConic);
    }
    Ok(image)
}
