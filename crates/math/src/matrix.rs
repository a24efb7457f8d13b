use std::ops::{Add, Mul, Sub};

use crate::symmetric::Symmetric;
use crate::{Complex, Triple, ZERO};

/// A 3×3 matrix, as its rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix(pub [Triple; 3]);

impl Matrix {
    pub const IDENTITY: Self =
        Self([Triple::real(1.0, 0.0, 0.0), Triple::real(0.0, 1.0, 0.0), Triple::real(0.0, 0.0, 1.0)]);

    /// Takes x to `column` times `row`·x.
    pub fn outer(column: Triple, row: Triple) -> Self {
        Self(column.to_array().map(|factor| row * factor))
    }

    /// Takes x to v × x.
    pub fn crossing(v: Triple) -> Self {
        Self([Triple::new(ZERO, -v.z, v.y), Triple::new(v.z, ZERO, -v.x), Triple::new(-v.y, v.x, ZERO)])
    }

    pub fn apply(&self, v: Triple) -> Triple {
        self.0.map(|row| row.dot(v)).into()
    }

    /// The real parts of its entries.
    pub fn re(&self) -> glam::DMat3 {
        let [a, b, c] = self.0.map(Triple::re);
        glam::DMat3::from_cols(a, b, c).transpose()
    }

    pub fn transposed(&self) -> Self {
        let rows = self.0.map(Triple::to_array);
        Self([0, 1, 2].map(|k| rows.map(|row| row[k]).into()))
    }

    /// Does to lines what the matrix does to points. Its transpose is the inverse, but for scale.
    pub fn cofactors(&self) -> Self {
        let [a, b, c] = self.0;
        Self([b.cross(c), c.cross(a), a.cross(b)])
    }

    pub fn determinant(&self) -> Complex {
        self.0[0].dot(self.0[1].cross(self.0[2]))
    }

    pub fn trace(&self) -> Complex {
        self.0[0].x + self.0[1].y + self.0[2].z
    }

    pub fn size(&self) -> f64 {
        self.0.iter().map(|row| row.size()).sum()
    }

    /// Scaled by a positive factor to unit size; zero stays zero.
    pub fn unit(&self) -> Self {
        let size = self.size().max(f64::MIN_POSITIVE);
        Self(self.0.map(|row| row.shrunk(size)))
    }

    pub fn largest_row(&self) -> Triple {
        self.0.into_iter().fold(self.0[0], |best, row| if row.size() > best.size() { row } else { best })
    }
}

impl From<Symmetric> for Matrix {
    fn from(symmetric: Symmetric) -> Self {
        Self(symmetric.rows())
    }
}

impl Add for Matrix {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self([0, 1, 2].map(|k| self.0[k] + other.0[k]))
    }
}

impl Sub for Matrix {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self([0, 1, 2].map(|k| self.0[k] - other.0[k]))
    }
}

impl Mul<Complex> for Matrix {
    type Output = Self;
    fn mul(self, factor: Complex) -> Self {
        Self(self.0.map(|row| row * factor))
    }
}

impl Mul for Matrix {
    type Output = Self;
    fn mul(self, first: Self) -> Self {
        let columns = first.transposed();
        Self(self.0.map(|row| columns.apply(row)))
    }
}
