use std::ops::{Add, Mul, Neg, Sub};

use glam::DVec3;

use crate::{Complex, Undefined, ZERO, real, tolerance};

/// Three complex numbers: the raw coordinates of a point or of a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triple {
    pub x: Complex,
    pub y: Complex,
    pub z: Complex,
}

impl Triple {
    pub const fn new(x: Complex, y: Complex, z: Complex) -> Self {
        Self { x, y, z }
    }

    pub const fn real(x: f64, y: f64, z: f64) -> Self {
        Self::new(real(x), real(y), real(z))
    }

    pub fn to_array(self) -> [Complex; 3] {
        [self.x, self.y, self.z]
    }

    fn map(self, f: impl Fn(Complex) -> Complex) -> Self {
        Self::new(f(self.x), f(self.y), f(self.z))
    }

    pub fn conj(self) -> Self {
        self.map(|c| c.conj())
    }

    /// The bilinear product, with no conjugation: zero means incidence.
    pub fn dot(self, other: Self) -> Complex {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    pub fn norm_squared(self) -> f64 {
        self.x.norm_sqr() + self.y.norm_sqr() + self.z.norm_sqr()
    }

    pub fn norm(self) -> f64 {
        self.norm_squared().sqrt()
    }

    /// A cheap size of the first two entries that cannot overflow.
    pub fn planar_size(self) -> f64 {
        self.x.l1_norm() + self.y.l1_norm()
    }

    /// A cheap size that cannot overflow.
    pub fn size(self) -> f64 {
        self.planar_size() + self.z.l1_norm()
    }

    /// Division by a positive number, which keeps the orientation.
    pub fn shrunk(self, divisor: f64) -> Self {
        self.map(|c| c / divisor)
    }

    /// Scaled to about unit size; zero stays zero.
    pub fn unit(self) -> Self {
        self.shrunk(self.size().max(f64::MIN_POSITIVE))
    }

    /// Itself, if it stands for a point or a line at all.
    pub fn checked(self) -> Result<Self, Undefined> {
        match self.size() {
            0.0 => Err(Undefined::AllZero),
            size if size.is_finite() => Ok(self),
            _ => Err(Undefined::NotFinite),
        }
    }

    pub fn with_z_zero(self) -> Self {
        Self { z: ZERO, ..self }
    }

    /// The squared sine of the angle between the two: 0 for the same element, at most 1.
    pub fn gap_squared(self, other: Self) -> f64 {
        let (u, v) = (self.unit(), other.unit());
        u.cross(v).norm_squared() / (u.norm_squared() * v.norm_squared())
    }

    pub fn re(self) -> DVec3 {
        DVec3::new(self.x.re, self.y.re, self.z.re)
    }

    pub fn im(self) -> DVec3 {
        DVec3::new(self.x.im, self.y.im, self.z.im)
    }

    /// Real coordinates for the same element, if it has any. Real input keeps its orientation.
    pub fn to_real(self) -> Option<DVec3> {
        if self.im() == DVec3::ZERO {
            return Some(self.re());
        }
        let turned = self * common_phase(&self.to_array()).conj();
        (turned.im().length() <= tolerance::REAL * turned.re().length()).then(|| turned.re())
    }

    /// Real coordinates where there are any.
    pub fn plainest(self) -> Self {
        self.to_real().map_or(self, Self::from)
    }
}

/// The unit factor that the entries share if they are a multiple of real ones; 1 if they are real.
pub fn common_phase(entries: &[Complex]) -> Complex {
    let largest = entries.iter().max_by(|a, b| a.l1_norm().total_cmp(&b.l1_norm()));
    let phase = largest.map_or(real(1.0), |z| z / z.norm());
    if phase.re + 0.5 * phase.im < 0.0 { -phase } else { phase }
}

impl From<DVec3> for Triple {
    fn from(v: DVec3) -> Self {
        Self::real(v.x, v.y, v.z)
    }
}

impl From<[Complex; 3]> for Triple {
    fn from([x, y, z]: [Complex; 3]) -> Self {
        Self::new(x, y, z)
    }
}

impl Add for Triple {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Triple {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Triple {
    type Output = Self;
    fn neg(self) -> Self {
        self.map(|c| -c)
    }
}

impl Mul<Complex> for Triple {
    type Output = Self;
    fn mul(self, factor: Complex) -> Self {
        self.map(|c| c * factor)
    }
}
