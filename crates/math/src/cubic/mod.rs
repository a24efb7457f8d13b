//! Curves of degree three.

mod branches;
mod form;
mod intersection;
mod plane;

pub use branches::Branch;
use form::Form;
pub use plane::PlaneCurve;

use crate::{Complex, Frame, Line, Map, Point, Undefined, elimination, tolerance};

/// A cubic curve of the complex projective plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cubic {
    frame: Frame,
    /// In the frame, and of unit size.
    form: Form,
}

impl Cubic {
    /// The coefficients of x³, x²y, xy², y³, x², xy, y², x, y and 1, at any scale.
    pub fn coefficients(&self) -> [Complex; 10] {
        self.form_in(Frame::WORLD).coefficients()
    }

    fn new(frame: Frame, form: Form) -> Result<Self, Undefined> {
        match form.size() {
            0.0 => Err(Undefined::AllZero),
            size if size.is_finite() => Ok(Self { frame, form: form.unit() }),
            _ => Err(Undefined::NotFinite),
        }
    }

    #[doc(hidden)]
    pub fn from_coefficients(coefficients: [Complex; 10]) -> Result<Self, Undefined> {
        Self::new(Frame::WORLD, Form::from_coefficients(coefficients))
    }

    #[doc(hidden)]
    pub fn through(points: [Point; 9]) -> Result<Self, Undefined> {
        let frame = Frame::around(points);
        let mut rows = points.map(|point| {
            let [x, y, z] = frame.point_in(point).to_array();
            let (xx, yy, zz) = (x * x, y * y, z * z);
            [xx * x, xx * y, x * yy, yy * y, xx * z, x * y * z, yy * z, x * zz, y * zz, zz * z]
        });
        let coefficients = elimination::null_vector(&mut rows, 10.0 * frame.rounding());
        Self::new(frame, Form::from_coefficients(coefficients.ok_or(Undefined::ManyCubics)?))
    }

    #[doc(hidden)]
    pub fn mapped(&self, map: &Map) -> Result<Self, Undefined> {
        let (frame, local) = map.between_frames(self.frame);
        Self::new(frame, self.form.in_basis(local.cofactors().unit().0))
    }

    /// It passes through the cubic's real points.
    #[doc(hidden)]
    pub fn real_image(&self) -> Result<Self, Undefined> {
        let [xxx, xxy, xyy, yyy, ..] = self.form.0;
        let square = xxx * xxx + yyy * yyy + (xxy * xxy + xyy * xyy) * 3.0;
        let size = self.form.0[..4].iter().map(|entry| entry.l1_norm()).sum();
        Self::new(self.frame, Form(crate::real_image::flattened(self.form.0, square, size)))
    }

    #[doc(hidden)]
    pub fn conjugate(&self) -> Self {
        Self { form: Form(self.form.0.map(|entry| entry.conj())), ..*self }
    }

    #[doc(hidden)]
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// Its oriented coordinates in a frame.
    #[doc(hidden)]
    pub fn entries_in(&self, frame: Frame) -> [Complex; 10] {
        self.form_in(frame).0
    }

    fn form_in(&self, frame: Frame) -> Form {
        self.form.in_basis(self.frame.basis_of(frame)).unit()
    }

    #[doc(hidden)]
    pub fn holds(&self, point: Point) -> bool {
        let p = self.frame.point_in(point);
        let slope = self.form.slope(p);
        slope.dot(p).l1_norm() <= tolerance::CLOSE * slope.size() + self.frame.rounding()
    }

    /// The tangent at one of its points.
    #[doc(hidden)]
    pub fn tangent(&self, point: Point) -> Result<Line, Undefined> {
        let slope = self.form.slope(self.frame.point_in(point));
        match (self.holds(point), slope.size() > tolerance::SAME) {
            (false, _) => Err(Undefined::NotOnCurve),
            (true, false) => Err(Undefined::EveryTangent),
            (true, true) => self.frame.line_out(slope),
        }
    }
}
