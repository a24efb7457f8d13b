//! A real curve as an equation in x and y, for drawing it and for riding on it.

use glam::DVec2;

use super::{Cubic, Form};
use crate::triple::common_phase;
use crate::{Complex, Conic, Frame, Line, tolerance};

/// The coefficients of x³, x²y, xy², y³, x², xy, y², x, y and 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlaneCurve(pub [f64; 10]);

impl Cubic {
    /// In its own frame, if it is real.
    #[doc(hidden)]
    pub fn plane_curve(&self) -> Option<PlaneCurve> {
        PlaneCurve::real(self.form.coefficients())
    }
}

impl Conic {
    /// In the world's frame, if it is real.
    #[doc(hidden)]
    pub fn plane_curve(&self) -> Option<PlaneCurve> {
        PlaneCurve::real(
            Form::product(Line::AT_INFINITY.triple(), &self.points_in(Frame::WORLD)).coefficients(),
        )
    }
}

impl PlaneCurve {
    fn real(coefficients: [Complex; 10]) -> Option<Self> {
        let phase = common_phase(&coefficients).conj();
        let turned = coefficients.map(|entry| entry * phase);
        turned
            .iter()
            .all(|entry| entry.im.abs() <= tolerance::REAL)
            .then(|| Self(turned.map(|entry| entry.re)))
    }

    /// The same curve with this origin and this unit of length.
    pub fn about(&self, DVec2 { x, y }: DVec2, unit: f64) -> Self {
        let [xxx, xxy, xyy, yyy, xx, xy, yy, ..] = self.0;
        let (value, slope) = self.at(DVec2::new(x, y));
        let [xxx2, xxy2, xyy2, yyy2] = [xxx, xxy, xyy, yyy].map(|entry| entry * unit.powi(3));
        let bends =
            [3.0 * xxx * x + xxy * y + xx, 2.0 * (xxy * x + xyy * y) + xy, xyy * x + 3.0 * yyy * y + yy];
        let [xx, xy, yy] = bends.map(|entry| entry * unit * unit);
        Self([xxx2, xxy2, xyy2, yyy2, xx, xy, yy, slope.x * unit, slope.y * unit, value])
    }

    /// The value and the gradient.
    pub fn at(&self, DVec2 { x, y }: DVec2) -> (f64, DVec2) {
        let [xxx, xxy, xyy, yyy, xx, xy, yy, along_x, along_y, constant] = self.0;
        let value = ((xxx * x + xxy * y + xx) * x + xy * y + along_x) * x
            + ((xyy * x + yyy * y + yy) * y + along_y) * y
            + constant;
        let slope = DVec2::new(
            (3.0 * xxx * x + 2.0 * (xxy * y + xx)) * x + (xyy * y + xy) * y + along_x,
            (3.0 * yyy * y + 2.0 * (xyy * x + yy)) * y + (xxy * x + xy) * x + along_y,
        );
        (value, slope)
    }

    /// A point of the curve, by Newton's steps from a place near it.
    pub fn settle(&self, mut place: DVec2) -> Option<DVec2> {
        for _ in 0..40 {
            let (value, slope) = self.at(place);
            let step = if value == 0.0 { DVec2::ZERO } else { slope * (value / slope.length_squared()) };
            place -= step;
            if step.length() <= tolerance::SAME * (1.0 + place.length()) {
                return Some(place);
            }
        }
        None
    }

    /// Carries one of its points along as the equation blends into another. The result depends on
    /// the two curves alone, and is continuous unless the curve pinches right under the point.
    pub fn carry(&self, place: DVec2, other: &Self) -> Option<DVec2> {
        const STEPS: u32 = 32;
        let dot = |a: &Self, b: &Self| a.0.iter().zip(b.0).map(|(x, y)| x * y).sum::<f64>();
        let factor = (dot(self, self) / dot(other, other)).sqrt().copysign(dot(self, other));
        (1..=STEPS).try_fold(place, |place, step| {
            let part = f64::from(step) / f64::from(STEPS);
            Self(std::array::from_fn(|k| self.0[k] * (1.0 - part) + other.0[k] * factor * part)).settle(place)
        })
    }
}
