//! The complex projective plane: points, lines, conics, cubics and maps, their intersections and their
//! measure.
//!
//! Everything is held in complex homogeneous coordinates, so parallel lines meet and any two conics
//! have four common points. Coordinates are only ever rescaled by positive factors. Their sign, or
//! phase, is the element's *orientation*, and it changes continuously as a figure moves.
//!
//! The crate `poncelet` exports some of these types. Their documented members are a stable interface,
//! and their examples are written as its users would write them. Members marked `#[doc(hidden)]` are
//! only for the other crates of the workspace.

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

mod model_projection;
mod point;
pub mod polynomial;
mod principal_form;
mod rational_bezier;
mod real_image;
mod residual;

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
pub use conic::{Conic, ConicAnchor};
pub use cross_ratio::ProjectiveRange;
pub use cubic::{Cubic, CubicBranch, ImplicitCurve};
pub use ellipse::Ellipse;
pub use frame::Frame;
pub use geometry::{Geometry, Inversion};
pub use glam::{DVec2, DVec3};
pub use line::Line;
pub use linear_object::{Extent, LinearObject};
pub use map::Map;
pub use model_projection::{ModelProjection, PlaneModel};
pub use point::Point;
pub use principal_form::PrincipalForm;
pub use rational_bezier::RationalBezier;
pub use tiling::Tiling;
pub use triple::Triple;
pub use undefined::Undefined;

/// A complex number with `f64` parts, from the crate `num-complex`. Every coordinate is one of these.
///
/// `Complex::new(re, im)` makes one from its parts, and `Complex::from(x)` from a real number.
pub type Complex = num_complex::Complex64;

/// The complex number 0.
pub const ZERO: Complex = real(0.0);
/// The complex number 1.
pub const ONE: Complex = real(1.0);

/// Returns a real number as a complex one.
#[inline]
pub const fn real(value: f64) -> Complex {
    Complex::new(value, 0.0)
}

/// Returns the principal square root. An imaginary part of −0 counts as +0, so the root of −1 is always i.
#[inline]
pub fn sqrt(z: Complex) -> Complex {
    Complex::new(z.re, z.im + 0.0).sqrt()
}

/// Returns |z|. For a real number this is exact, and quicker than `Complex::norm`.
#[inline]
pub fn modulus(z: Complex) -> f64 {
    if z.im == 0.0 { z.re.abs() } else { z.norm() }
}

/// Returns the real part, or `None` if the imaginary part is more than rounding error.
#[inline]
pub fn as_real(z: Complex) -> Option<f64> {
    (z.im.abs() <= tolerance::REAL * z.re.abs()).then_some(z.re)
}
