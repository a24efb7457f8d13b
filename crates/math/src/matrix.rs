//! Complex 3×3 matrices.

use std::ops::{Add, Mul, Sub};

use crate::{Complex, Triple, ZERO};

/// A complex 3×3 matrix, stored as its rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix(pub [Triple; 3]);

impl Matrix {
    pub const IDENTITY: Self =
        Self([Triple::real(1.0, 0.0, 0.0), Triple::real(0.0, 1.0, 0.0), Triple::real(0.0, 0.0, 1.0)]);

    /// Returns the outer product, which takes x to `column` times `row`·x.
    #[inline]
    pub fn outer(column: Triple, row: Triple) -> Self {
        Self(column.to_array().map(|factor| row * factor))
    }

    /// Returns the skew-symmetric matrix that takes x to v × x.
    #[inline]
    pub fn cross_product(v: Triple) -> Self {
        Self([Triple::new(ZERO, -v.z, v.y), Triple::new(v.z, ZERO, -v.x), Triple::new(-v.y, v.x, ZERO)])
    }

    /// Multiplies a column vector by the matrix.
    #[inline]
    pub fn apply(&self, v: Triple) -> Triple {
        self.0.map(|row| row.dot(v)).into()
    }

    /// Returns the real parts of the entries.
    #[inline]
    pub fn re(&self) -> glam::DMat3 {
        let [a, b, c] = self.0.map(Triple::re);
        glam::DMat3::from_cols(a, b, c).transpose()
    }

    #[inline]
    pub fn transposed(&self) -> Self {
        let rows = self.0.map(Triple::to_array);
        Self([0, 1, 2].map(|k| rows.map(|row| row[k]).into()))
    }

    /// Returns the cofactor matrix, which does to lines what this one does to points. Its transpose is
    /// the inverse, up to scale.
    #[inline]
    pub fn cofactors(&self) -> Self {
        let [a, b, c] = self.0;
        Self([b.cross(c), c.cross(a), a.cross(b)])
    }

    #[inline]
    pub fn determinant(&self) -> Complex {
        self.0[0].dot(self.0[1].cross(self.0[2]))
    }

    #[inline]
    pub fn trace(&self) -> Complex {
        self.0[0].x + self.0[1].y + self.0[2].z
    }

    /// Returns the sum of the magnitudes of all real and imaginary parts.
    #[inline]
    pub fn l1_norm(&self) -> f64 {
        self.0.iter().map(|row| row.l1_norm()).sum()
    }

    /// Scales it by a positive factor to an L1 norm of 1. Zero stays zero.
    #[inline]
    pub fn normalized(&self) -> Self {
        let norm = self.l1_norm().max(f64::MIN_POSITIVE);
        Self(self.0.map(|row| row.divided_by(norm)))
    }

    /// Returns the row with the largest L1 norm.
    #[inline]
    pub fn largest_row(&self) -> Triple {
        self.0
            .into_iter()
            .fold(self.0[0], |best, row| if row.l1_norm() > best.l1_norm() { row } else { best })
    }
}

impl Add for Matrix {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self([0, 1, 2].map(|k| self.0[k] + other.0[k]))
    }
}

impl Sub for Matrix {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self([0, 1, 2].map(|k| self.0[k] - other.0[k]))
    }
}

impl Mul<Complex> for Matrix {
    type Output = Self;
    #[inline]
    fn mul(self, factor: Complex) -> Self {
        Self(self.0.map(|row| row * factor))
    }
}

impl Mul for Matrix {
    type Output = Self;
    #[inline]
    fn mul(self, first: Self) -> Self {
        let columns = first.transposed();
        Self(self.0.map(|row| columns.apply(row)))
    }
}
