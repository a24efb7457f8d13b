//! Real curves as implicit equations in x and y, for drawing them and for sliding points along them.

use glam::DVec2;

use super::{Cubic, CubicForm};
use crate::triple::common_phase;
use crate::{Complex, Conic, Frame, Line, tolerance};

/// A real curve of degree at most three, as the coefficients of x³, x²y, xy², y³, x², xy, y², x, y and 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImplicitCurve(pub [f64; 10]);

impl Cubic {
    /// Returns the equation in the cubic's own frame, or `None` if it is complex.
    #[doc(hidden)]
    pub fn implicit_curve(&self) -> Option<ImplicitCurve> {
        ImplicitCurve::from_complex(self.form.coefficients())
    }
}

impl Conic {
    /// Returns the equation in world coordinates, or `None` if it is complex.
    #[doc(hidden)]
    pub fn implicit_curve(&self) -> Option<ImplicitCurve> {
        ImplicitCurve::from_complex(
            CubicForm::product(Line::AT_INFINITY.triple(), &self.point_form_in(Frame::WORLD)).coefficients(),
        )
    }
}

impl ImplicitCurve {
    /// Creates a curve from complex coefficients, or returns `None` if they are no multiple of real ones.
    fn from_complex(coefficients: [Complex; 10]) -> Option<Self> {
        let phase = common_phase(&coefficients).conj();
        let rotated = coefficients.map(|entry| entry * phase);
        rotated
            .iter()
            .all(|entry| entry.im.abs() <= tolerance::REAL)
            .then(|| Self(rotated.map(|entry| entry.re)))
    }

    /// Returns the same curve in coordinates with this origin and this unit of length.
    pub fn in_frame(&self, DVec2 { x, y }: DVec2, unit: f64) -> Self {
        let [xxx, xxy, xyy, yyy, xx, xy, yy, ..] = self.0;
        let (value, gradient) = self.value_and_gradient(DVec2::new(x, y));
        let [xxx2, xxy2, xyy2, yyy2] = [xxx, xxy, xyy, yyy].map(|entry| entry * unit.powi(3));
        let quadratic =
            [3.0 * xxx * x + xxy * y + xx, 2.0 * (xxy * x + xyy * y) + xy, xyy * x + 3.0 * yyy * y + yy];
        let [xx, xy, yy] = quadratic.map(|entry| entry * unit * unit);
        Self([xxx2, xxy2, xyy2, yyy2, xx, xy, yy, gradient.x * unit, gradient.y * unit, value])
    }

    /// Returns the value of the equation at a position, and its gradient there.
    #[inline]
    pub fn value_and_gradient(&self, DVec2 { x, y }: DVec2) -> (f64, DVec2) {
        let [xxx, xxy, xyy, yyy, xx, xy, yy, along_x, along_y, constant] = self.0;
        let value = ((xxx * x + xxy * y + xx) * x + xy * y + along_x) * x
            + ((xyy * x + yyy * y + yy) * y + along_y) * y
            + constant;
        let gradient = DVec2::new(
            (3.0 * xxx * x + 2.0 * (xxy * y + xx)) * x + (xyy * y + xy) * y + along_x,
            (3.0 * yyy * y + 2.0 * (xyy * x + yy)) * y + (xxy * x + xy) * x + along_y,
        );
        (value, gradient)
    }

    /// Returns a point of the curve by Newton's method from a position near it, or `None` if that does not
    /// converge.
    pub fn project(&self, mut position: DVec2) -> Option<DVec2> {
        for _ in 0..40 {
            let (value, gradient) = self.value_and_gradient(position);
            let step =
                if value == 0.0 { DVec2::ZERO } else { gradient * (value / gradient.length_squared()) };
            position -= step;
            if step.length() <= tolerance::COINCIDENCE * (1.0 + position.length()) {
                return Some(position);
            }
        }
        None
    }

    /// Tracks one of the curve's points while the equation blends linearly into another.
    ///
    /// The result depends only on the two curves, and is continuous unless the blend has a singular point
    /// just there. Returns `None` if the point is lost.
    pub fn track_to(&self, position: DVec2, other: &Self) -> Option<DVec2> {
        const STEPS: u32 = 32;
        let dot = |a: &Self, b: &Self| a.0.iter().zip(b.0).map(|(x, y)| x * y).sum::<f64>();
        let factor = (dot(self, self) / dot(other, other)).sqrt().copysign(dot(self, other));
        (1..=STEPS).try_fold(position, |position, step| {
            let fraction = f64::from(step) / f64::from(STEPS);
            Self(std::array::from_fn(|k| self.0[k] * (1.0 - fraction) + other.0[k] * factor * fraction))
                .project(position)
        })
    }
}
