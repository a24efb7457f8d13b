//! The complex projective plane: points, lines, conics, cubics and maps, their roots and their measure.

mod apollonius;
mod arc;
mod conic;
mod cross_ratio;
mod cubic;
mod eigen;
mod elimination;
mod ellipse;
mod frame;
mod geometry;
mod line;
mod linear_object;
mod map;
mod matrix;
mod mixed;
mod model_projection;
mod point;
pub mod polynomial;
mod principal;
mod rational_bezier;
mod real_image;
mod residual;
mod roots;
mod symmetric;
mod tiling;
pub mod tolerance;
mod triple;
mod undefined;

#[cfg(any(test, feature = "testing"))]
pub mod testing;
#[cfg(test)]
mod tests;

pub use apollonius::Cycle;
pub use arc::Arc;
pub use conic::{Conic, Outline};
pub use cross_ratio::Range;
pub use cubic::{Branch, Cubic, PlaneCurve};
pub use ellipse::Ellipse;
pub use frame::Frame;
pub use geometry::{Geometry, Inversion};
pub use line::Line;
pub use linear_object::{Extent, LinearObject};
pub use map::Map;
pub use model_projection::{Model, ModelProjection};
pub use point::Point;
pub use principal::Principal;
pub use rational_bezier::RationalBezier;
pub use tiling::Tiling;
pub use triple::Triple;
pub use undefined::Undefined;

/// Every coordinate is one of these.
pub type Complex = num_complex::Complex64;

pub const ZERO: Complex = real(0.0);
pub const ONE: Complex = real(1.0);

pub const fn real(value: f64) -> Complex {
    Complex::new(value, 0.0)
}

/// The principal square root, blind to the sign of a zero imaginary part.
pub fn sqrt(z: Complex) -> Complex {
    Complex::new(z.re, z.im + 0.0).sqrt()
}

/// The modulus; exact and quick for a real number.
pub fn modulus(z: Complex) -> f64 {
    if z.im == 0.0 { z.re.abs() } else { z.norm() }
}

/// The real part, if the imaginary part is only rounding.
pub fn as_real(z: Complex) -> Option<f64> {
    (z.im.abs() <= tolerance::REAL * z.re.abs()).then_some(z.re)
}
