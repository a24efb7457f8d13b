//! The complex projective plane: points, lines, conics, cubics and maps, their roots and their measure.

mod apollonius;
mod arc;
mod bow;
mod conic;
mod cross_ratio;
mod cubic;
mod eigen;
mod elimination;
mod ellipse;
mod frame;
mod geometry;
mod lens;
mod line;
mod map;
mod matrix;
mod misfit;
mod mixed;
mod point;
pub(crate) mod polynomial;
mod principal;
mod real_image;
mod roots;
mod straight;
mod symmetric;
mod tiling;
pub(crate) mod tolerance;
mod triple;
mod undefined;

#[cfg(test)]
mod tests;

pub(crate) use apollonius::Cycle;
pub use arc::Arc;
pub(crate) use bow::Bow;
pub use conic::Conic;
pub(crate) use conic::Outline;
pub(crate) use cross_ratio::Range;
pub use cubic::Cubic;
pub(crate) use cubic::{Branch, PlaneCurve};
pub(crate) use ellipse::Ellipse;
pub(crate) use frame::Frame;
pub use geometry::Geometry;
pub(crate) use geometry::Inversion;
pub(crate) use lens::{Lens, Model};
pub use line::Line;
pub use map::Map;
pub use point::Point;
pub(crate) use principal::Principal;
pub(crate) use straight::Extent;
pub use straight::Straight;
pub use tiling::Tiling;
pub(crate) use triple::Triple;
pub use undefined::Undefined;

/// Every coordinate is one of these.
pub(crate) type Complex = num_complex::Complex64;

pub(crate) const ZERO: Complex = real(0.0);
pub(crate) const ONE: Complex = real(1.0);

pub(crate) const fn real(value: f64) -> Complex {
    Complex::new(value, 0.0)
}

/// The principal square root, blind to the sign of a zero imaginary part.
pub(crate) fn sqrt(z: Complex) -> Complex {
    Complex::new(z.re, z.im + 0.0).sqrt()
}

/// The modulus; exact and quick for a real number.
pub(crate) fn modulus(z: Complex) -> f64 {
    if z.im == 0.0 { z.re.abs() } else { z.norm() }
}

/// The real part, if the imaginary part is only rounding.
pub(crate) fn as_real(z: Complex) -> Option<f64> {
    (z.im.abs() <= tolerance::REAL * z.re.abs()).then_some(z.re)
}
