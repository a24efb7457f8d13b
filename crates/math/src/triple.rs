//! Vectors of three complex numbers, and their arithmetic.

use std::ops::{Add, Mul, Neg, Sub};

use glam::DVec3;

use crate::{Complex, Undefined, ZERO, real, tolerance};

/// Three complex numbers: the homogeneous coordinates of a point or a line, at no particular scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triple {
    pub x: Complex,
    pub y: Complex,
    pub z: Complex,
}

impl Triple {
    #[inline]
    pub const fn new(x: Complex, y: Complex, z: Complex) -> Self {
        Self { x, y, z }
    }

    /// Creates a triple with real entries.
    #[inline]
    pub const fn real(x: f64, y: f64, z: f64) -> Self {
        Self::new(real(x), real(y), real(z))
    }

    #[inline]
    pub fn to_array(self) -> [Complex; 3] {
        [self.x, self.y, self.z]
    }

    #[inline]
    fn map(self, f: impl Fn(Complex) -> Complex) -> Self {
        Self::new(f(self.x), f(self.y), f(self.z))
    }

    /// Returns the complex conjugate.
    #[inline]
    pub fn conj(self) -> Self {
        self.map(|c| c.conj())
    }

    /// Returns the bilinear product, with no conjugation. It is zero for a point and a line through it.
    #[inline]
    pub fn dot(self, other: Self) -> Complex {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    /// Returns the cross product: the join of two points, or the meet of two lines.
    #[inline]
    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    #[inline]
    pub fn norm_squared(self) -> f64 {
        self.x.norm_sqr() + self.y.norm_sqr() + self.z.norm_sqr()
    }

    /// Returns the Euclidean (Hermitian) norm.
    #[inline]
    pub fn norm(self) -> f64 {
        self.norm_squared().sqrt()
    }

    /// Returns the L1 norm of x and y alone.
    #[inline]
    pub fn xy_l1_norm(self) -> f64 {
        self.x.l1_norm() + self.y.l1_norm()
    }

    /// Returns the sum of the magnitudes of all real and imaginary parts. It is cheaper than
    /// [`Self::norm`], and squares nothing that could overflow.
    #[inline]
    pub fn l1_norm(self) -> f64 {
        self.xy_l1_norm() + self.z.l1_norm()
    }

    /// Divides by a positive number, which keeps the orientation.
    #[inline]
    pub fn divided_by(self, divisor: f64) -> Self {
        self.map(|c| c / divisor)
    }

    /// Scales it to an L1 norm of 1. Zero stays zero.
    #[inline]
    pub fn normalized(self) -> Self {
        self.divided_by(self.l1_norm().max(f64::MIN_POSITIVE))
    }

    /// Returns it unchanged if it stands for a point or a line, that is, if it is finite and not zero.
    #[inline]
    pub fn validated(self) -> Result<Self, Undefined> {
        match self.l1_norm() {
            0.0 => Err(Undefined::AllZero),
            size if size.is_finite() => Ok(self),
            _ => Err(Undefined::NotFinite),
        }
    }

    #[inline]
    pub fn with_z_zero(self) -> Self {
        Self { z: ZERO, ..self }
    }

    /// Returns the squared sine of the angle between two vectors: 0 for the same element, and at most 1.
    #[inline]
    pub fn sine_squared_to(self, other: Self) -> f64 {
        let (u, v) = (self.normalized(), other.normalized());
        u.cross(v).norm_squared() / (u.norm_squared() * v.norm_squared())
    }

    /// Returns the real parts.
    #[inline]
    pub fn re(self) -> DVec3 {
        DVec3::new(self.x.re, self.y.re, self.z.re)
    }

    /// Returns the imaginary parts.
    #[inline]
    pub fn im(self) -> DVec3 {
        DVec3::new(self.x.im, self.y.im, self.z.im)
    }

    /// Returns real coordinates for the same element, or `None` if it is complex. Real input keeps its
    /// orientation.
    #[inline]
    pub fn to_real(self) -> Option<DVec3> {
        if self.im() == DVec3::ZERO {
            return Some(self.re());
        }
        let rotated = self * common_phase(&self.to_array()).conj();
        (rotated.im().length() <= tolerance::REAL * rotated.re().length()).then(|| rotated.re())
    }

    /// Returns real coordinates for the same element if it has any, and otherwise the triple itself.
    #[inline]
    pub fn real_if_possible(self) -> Self {
        self.to_real().map_or(self, Self::from)
    }
}

/// Returns the factor of modulus 1 that the entries share, if they are a multiple of real numbers.
/// It is 1 if they are real already.
pub(crate) fn common_phase(entries: &[Complex]) -> Complex {
    let largest = entries.iter().max_by(|a, b| a.l1_norm().total_cmp(&b.l1_norm()));
    let phase = largest.map_or(real(1.0), |z| z / z.norm());
    if phase.re + 0.5 * phase.im < 0.0 { -phase } else { phase }
}

impl From<DVec3> for Triple {
    #[inline]
    fn from(v: DVec3) -> Self {
        Self::real(v.x, v.y, v.z)
    }
}

impl From<[Complex; 3]> for Triple {
    #[inline]
    fn from([x, y, z]: [Complex; 3]) -> Self {
        Self::new(x, y, z)
    }
}

impl Add for Triple {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Triple {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Triple {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        self.map(|c| -c)
    }
}

impl Mul<Complex> for Triple {
    type Output = Self;
    #[inline]
    fn mul(self, factor: Complex) -> Self {
        self.map(|c| c * factor)
    }
}
