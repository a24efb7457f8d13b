use std::ops::{Add, Mul, Sub};

use glam::DVec2;

use crate::triple::common_phase;
use crate::{Complex, Triple, ZERO, real, tolerance};

/// A symmetric 3×3 matrix, as its entries xx, yy, zz, xy, xz and yz.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symmetric(pub [Complex; 6]);

impl Symmetric {
    pub const fn diagonal(x: f64, y: f64, z: f64) -> Self {
        Self([real(x), real(y), real(z), ZERO, ZERO, ZERO])
    }

    /// The conic that is the two lines `l` and `m`.
    pub fn pair(l: Triple, m: Triple) -> Self {
        Self([
            l.x * m.x,
            l.y * m.y,
            l.z * m.z,
            (l.x * m.y + l.y * m.x) * 0.5,
            (l.x * m.z + l.z * m.x) * 0.5,
            (l.y * m.z + l.z * m.y) * 0.5,
        ])
    }

    pub fn rows(&self) -> [Triple; 3] {
        let [xx, yy, zz, xy, xz, yz] = self.0;
        [Triple::new(xx, xy, xz), Triple::new(xy, yy, yz), Triple::new(xz, yz, zz)]
    }

    /// The real parts of its entries.
    pub fn re(&self) -> glam::DMat3 {
        crate::matrix::Matrix::from(*self).re()
    }

    pub fn apply(&self, v: Triple) -> Triple {
        self.rows().map(|row| row.dot(v)).into()
    }

    pub fn form(&self, u: Triple, v: Triple) -> Complex {
        u.dot(self.apply(v))
    }

    /// The form of a vector with itself; zero if that is no more than the rounding of its terms.
    pub fn form_unless_rounding(&self, v: Triple) -> Complex {
        let (image, value) = (self.apply(v), self.form(v, v));
        let terms = (v.x * image.x).l1_norm() + (v.y * image.y).l1_norm() + (v.z * image.z).l1_norm();
        if value.l1_norm() <= tolerance::ROUNDING * terms { ZERO } else { value }
    }

    #[inline]
    pub fn is_real(&self) -> bool {
        self.0.iter().all(|entry| entry.im == 0.0)
    }

    /// Real entries, if it is a multiple of a real matrix. Real input keeps its orientation.
    pub fn plainest(&self) -> Self {
        if self.is_real() {
            return *self;
        }
        let turned = *self * common_phase(&self.0).conj();
        let is_real = turned.0.iter().all(|entry| entry.im.abs() <= tolerance::REAL * self.size());
        if is_real { Self(turned.0.map(|entry| real(entry.re))) } else { *self }
    }

    /// The same form in the basis `u`, `v`, `w`.
    pub fn in_basis(&self, [u, v, w]: [Triple; 3]) -> Self {
        let (su, sv, sw) = (self.apply(u), self.apply(v), self.apply(w));
        Self([u.dot(su), v.dot(sv), w.dot(sw), u.dot(sv), u.dot(sw), v.dot(sw)])
    }

    /// A form on points, in coordinates with this origin and this unit of length.
    pub fn on_points_from(&self, origin: DVec2, unit: f64) -> Self {
        self.in_basis([
            Triple::real(unit, 0.0, 0.0),
            Triple::real(0.0, unit, 0.0),
            Triple::real(origin.x, origin.y, 1.0),
        ])
    }

    /// A form on lines, in coordinates with this origin and this unit of length.
    pub fn on_lines_from(&self, origin: DVec2, unit: f64) -> Self {
        self.in_basis([
            Triple::real(1.0, 0.0, -origin.x),
            Triple::real(0.0, 1.0, -origin.y),
            Triple::real(0.0, 0.0, unit),
        ])
    }

    pub fn adjugate(&self) -> Self {
        let [xx, yy, zz, xy, xz, yz] = self.0;
        Self([
            yy * zz - yz * yz,
            xx * zz - xz * xz,
            xx * yy - xy * xy,
            xz * yz - xy * zz,
            xy * yz - xz * yy,
            xy * xz - xx * yz,
        ])
    }

    pub fn determinant(&self) -> Complex {
        let [a, b, c] = self.rows();
        a.dot(b.cross(c))
    }

    /// The trace of the product of the two.
    pub fn contract(&self, other: &Self) -> Complex {
        let (a, b) = (self.rows(), other.rows());
        a[0].dot(b[0]) + a[1].dot(b[1]) + a[2].dot(b[2])
    }

    pub fn conj(&self) -> Self {
        Self(self.0.map(|entry| entry.conj()))
    }

    /// The size of each entry, for bounding the terms of a sum.
    pub fn sizes(&self) -> Self {
        Self(self.0.map(|entry| entry.l1_norm().into()))
    }

    pub fn size(&self) -> f64 {
        self.0.iter().map(|entry| entry.l1_norm()).sum()
    }

    /// Scaled by a positive factor to unit size; zero stays zero.
    pub fn unit(&self) -> Self {
        let factor = self.size().max(f64::MIN_POSITIVE).recip();
        Self(self.0.map(|entry| entry * factor))
    }
}

impl Add for Symmetric {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| self.0[k] + other.0[k]))
    }
}

impl Sub for Symmetric {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| self.0[k] - other.0[k]))
    }
}

impl Mul<Complex> for Symmetric {
    type Output = Self;
    fn mul(self, factor: Complex) -> Self {
        Self(self.0.map(|entry| entry * factor))
    }
}
