//! Curves of degree three.

mod branches;
mod form;
mod implicit;
mod intersection;

pub use branches::CubicBranch;
use form::CubicForm;
pub use implicit::ImplicitCurve;

use crate::{Complex, Frame, Line, Map, Point, Undefined, elimination, tolerance};

/// A cubic curve of the complex projective plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cubic {
    frame: Frame,
    /// The equation in `frame`, with an L1 norm of 1.
    form: CubicForm,
}

impl Cubic {
    /// Returns the coefficients of x³, x²y, xy², y³, x², xy, y², x, y and 1, at an unspecified scale.
    pub fn coefficients(&self) -> [Complex; 10] {
        self.form_in(Frame::WORLD).coefficients()
    }

    fn new(frame: Frame, form: CubicForm) -> Result<Self, Undefined> {
        match form.l1_norm() {
            0.0 => Err(Undefined::AllZero),
            size if size.is_finite() => Ok(Self { frame, form: form.normalized() }),
            _ => Err(Undefined::NotFinite),
        }
    }

    /// Creates a cubic from its coefficients, in the order of [`Self::coefficients`].
    #[doc(hidden)]
    pub fn from_coefficients(coefficients: [Complex; 10]) -> Result<Self, Undefined> {
        Self::new(Frame::WORLD, CubicForm::from_coefficients(coefficients))
    }

    /// Returns the cubic through nine points. Fails if there is more than one.
    #[doc(hidden)]
    pub fn through(points: [Point; 9]) -> Result<Self, Undefined> {
        let frame = Frame::around(points);
        let mut rows = points.map(|point| {
            let [x, y, z] = frame.point_to_local(point).to_array();
            let (xx, yy, zz) = (x * x, y * y, z * z);
            [xx * x, xx * y, x * yy, yy * y, xx * z, x * y * z, yy * z, x * zz, y * zz, zz * z]
        });
        let coefficients = elimination::null_vector(&mut rows, 10.0 * frame.rounding_error());
        Self::new(frame, CubicForm::from_coefficients(coefficients.ok_or(Undefined::ManyCubics)?))
    }

    /// Returns its image under a collineation.
    #[doc(hidden)]
    pub fn mapped(&self, map: &Map) -> Result<Self, Undefined> {
        let (frame, local) = map.between_frames(self.frame);
        Self::new(frame, self.form.in_basis(local.cofactors().normalized().0))
    }

    /// Returns the real cubic that stands for this one, and passes through its real points.
    #[doc(hidden)]
    pub fn real_image(&self) -> Result<Self, Undefined> {
        let [xxx, xxy, xyy, yyy, ..] = self.form.0;
        let quadratic = xxx * xxx + yyy * yyy + (xxy * xxy + xyy * xyy) * 3.0;
        let norm = self.form.0[..4].iter().map(|entry| entry.l1_norm()).sum();
        Self::new(self.frame, CubicForm(crate::real_image::real_entries(self.form.0, quadratic, norm)))
    }

    /// Returns the complex conjugate cubic.
    #[doc(hidden)]
    pub fn conjugate(&self) -> Self {
        Self { form: CubicForm(self.form.0.map(|entry| entry.conj())), ..*self }
    }

    /// Returns the frame in which the cubic is stored.
    #[doc(hidden)]
    #[inline]
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// Returns the entries of its trilinear form in a frame, normalised and oriented.
    #[doc(hidden)]
    pub fn entries_in(&self, frame: Frame) -> [Complex; 10] {
        self.form_in(frame).0
    }

    fn form_in(&self, frame: Frame) -> CubicForm {
        self.form.in_basis(self.frame.basis_of(frame)).normalized()
    }

    /// Returns whether a point lies on the cubic, within [`tolerance::RELATION`].
    #[doc(hidden)]
    pub fn contains(&self, point: Point) -> bool {
        let p = self.frame.point_to_local(point);
        let polar = self.form.polar_line(p);
        polar.dot(p).l1_norm() <= tolerance::RELATION * polar.l1_norm() + self.frame.rounding_error()
    }

    /// Returns the tangent at one of its points. Fails at a singular point.
    #[doc(hidden)]
    pub fn tangent_at(&self, point: Point) -> Result<Line, Undefined> {
        let polar = self.form.polar_line(self.frame.point_to_local(point));
        match (self.contains(point), polar.l1_norm() > tolerance::COINCIDENCE) {
            (false, _) => Err(Undefined::NotOnCurve),
            (true, false) => Err(Undefined::EveryTangent),
            (true, true) => self.frame.line_to_world(polar),
        }
    }
}
