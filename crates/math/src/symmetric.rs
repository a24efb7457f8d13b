//! Complex symmetric 3×3 matrices: the quadratic forms that conics are made of.

use std::ops::{Add, Mul, Sub};

use glam::DVec2;

use crate::matrix::Matrix;
use crate::triple::common_phase;
use crate::{Complex, Triple, ZERO, real, tolerance};

/// A symmetric 3×3 matrix, stored as its entries xx, yy, zz, xy, xz and yz.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symmetric(pub [Complex; 6]);

impl Symmetric {
    #[inline]
    pub const fn diagonal(x: f64, y: f64, z: f64) -> Self {
        Self([real(x), real(y), real(z), ZERO, ZERO, ZERO])
    }

    /// Returns (lmᵀ + mlᵀ)/2: the form of the degenerate conic that is the two lines `l` and `m`.
    #[inline]
    pub fn symmetric_product(l: Triple, m: Triple) -> Self {
        Self([
            l.x * m.x,
            l.y * m.y,
            l.z * m.z,
            (l.x * m.y + l.y * m.x) * 0.5,
            (l.x * m.z + l.z * m.x) * 0.5,
            (l.y * m.z + l.z * m.y) * 0.5,
        ])
    }

    #[inline]
    pub fn rows(&self) -> [Triple; 3] {
        let [xx, yy, zz, xy, xz, yz] = self.0;
        [Triple::new(xx, xy, xz), Triple::new(xy, yy, yz), Triple::new(xz, yz, zz)]
    }

    /// Returns the real parts of the entries.
    #[inline]
    pub fn re(&self) -> glam::DMat3 {
        Matrix::from(*self).re()
    }

    /// Multiplies a column vector by the matrix. For a conic and a point, this gives the polar line.
    #[inline]
    pub fn apply(&self, v: Triple) -> Triple {
        self.rows().map(|row| row.dot(v)).into()
    }

    /// Returns the bilinear form uᵀMv.
    #[inline]
    pub fn form(&self, u: Triple, v: Triple) -> Complex {
        u.dot(self.apply(v))
    }

    /// Returns vᵀMv, or zero if that is within the rounding error of its terms.
    #[inline]
    pub fn quadratic_form_or_zero(&self, v: Triple) -> Complex {
        let image = self.apply(v);
        let value = self.form(v, v);
        let terms = (v.x * image.x).l1_norm() + (v.y * image.y).l1_norm() + (v.z * image.z).l1_norm();
        if value.l1_norm() <= tolerance::ROUNDING * terms { ZERO } else { value }
    }

    /// Returns whether every imaginary part is exactly zero.
    #[inline]
    pub fn is_real(&self) -> bool {
        self.0.iter().all(|entry| entry.im == 0.0)
    }

    /// Returns a real multiple of the matrix if there is one, and otherwise the matrix itself. Real
    /// input keeps its orientation.
    pub fn real_if_possible(&self) -> Self {
        if self.is_real() {
            return *self;
        }
        let rotated = *self * common_phase(&self.0).conj();
        let is_real = rotated.0.iter().all(|entry| entry.im.abs() <= tolerance::REAL * self.l1_norm());
        if is_real { Self(rotated.0.map(|entry| real(entry.re))) } else { *self }
    }

    /// Returns the same form in the basis `u`, `v`, `w`.
    #[inline]
    pub fn in_basis(&self, [u, v, w]: [Triple; 3]) -> Self {
        let (su, sv, sw) = (self.apply(u), self.apply(v), self.apply(w));
        Self([u.dot(su), v.dot(sv), w.dot(sw), u.dot(sv), u.dot(sw), v.dot(sw)])
    }

    /// Returns a form on points, rewritten in coordinates with this origin and unit of length.
    pub fn rebased_for_points(&self, origin: DVec2, unit: f64) -> Self {
        self.in_basis([
            Triple::real(unit, 0.0, 0.0),
            Triple::real(0.0, unit, 0.0),
            Triple::real(origin.x, origin.y, 1.0),
        ])
    }

    /// Returns a form on lines, rewritten in coordinates with this origin and unit of length.
    pub fn rebased_for_lines(&self, origin: DVec2, unit: f64) -> Self {
        self.in_basis([
            Triple::real(1.0, 0.0, -origin.x),
            Triple::real(0.0, 1.0, -origin.y),
            Triple::real(0.0, 0.0, unit),
        ])
    }

    /// Returns the adjugate: the inverse up to scale, and so the form of the dual conic.
    #[inline]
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

    #[inline]
    pub fn determinant(&self) -> Complex {
        let [a, b, c] = self.rows();
        a.dot(b.cross(c))
    }

    /// Returns the trace of the product of two matrices.
    #[inline]
    pub fn trace_of_product(&self, other: &Self) -> Complex {
        let (a, b) = (self.rows(), other.rows());
        a[0].dot(b[0]) + a[1].dot(b[1]) + a[2].dot(b[2])
    }

    /// Returns the complex conjugate.
    #[inline]
    pub fn conj(&self) -> Self {
        Self(self.0.map(|entry| entry.conj()))
    }

    /// Returns the matrix of the entries' magnitudes, for bounding the terms of a sum.
    #[inline]
    pub fn magnitudes(&self) -> Self {
        Self(self.0.map(|entry| entry.l1_norm().into()))
    }

    /// Returns the sum of the magnitudes of the real and imaginary parts of the six entries.
    #[inline]
    pub fn l1_norm(&self) -> f64 {
        self.0.iter().map(|entry| entry.l1_norm()).sum()
    }

    /// Scales it by a positive factor to an L1 norm of 1. Zero stays zero.
    #[inline]
    pub fn normalized(&self) -> Self {
        let factor = self.l1_norm().max(f64::MIN_POSITIVE).recip();
        Self(self.0.map(|entry| entry * factor))
    }
}

impl Add for Symmetric {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| self.0[k] + other.0[k]))
    }
}

impl Sub for Symmetric {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| self.0[k] - other.0[k]))
    }
}

impl Mul<Complex> for Symmetric {
    type Output = Self;
    #[inline]
    fn mul(self, factor: Complex) -> Self {
        Self(self.0.map(|entry| entry * factor))
    }
}

impl From<Symmetric> for Matrix {
    #[inline]
    fn from(symmetric: Symmetric) -> Self {
        Self(symmetric.rows())
    }
}
