//! The symmetric trilinear form of a cubic's equation.

use crate::symmetric::Symmetric;
use crate::{Complex, Triple};

/// A symmetric trilinear form, stored as its entries xxx, xxy, xyy, yyy, xxz, xyz, yyz, xzz, yzz and zzz.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct CubicForm(pub [Complex; 10]);

/// How often each entry occurs in the equation.
const MULTIPLICITIES: [f64; 10] = [1.0, 3.0, 3.0, 1.0, 3.0, 6.0, 3.0, 3.0, 3.0, 1.0];

impl CubicForm {
    pub fn from_coefficients(coefficients: [Complex; 10]) -> Self {
        Self(std::array::from_fn(|k| coefficients[k] / MULTIPLICITIES[k]))
    }

    pub fn coefficients(&self) -> [Complex; 10] {
        std::array::from_fn(|k| self.0[k] * MULTIPLICITIES[k])
    }

    /// Returns the cubic that consists of a line and a conic.
    pub fn product(Triple { x, y, z }: Triple, conic: &Symmetric) -> Self {
        let [xx, yy, zz, xy, xz, yz] = conic.0;
        let (xy, xz, yz) = (xy * 2.0, xz * 2.0, yz * 2.0);
        Self::from_coefficients([
            x * xx,
            x * xy + y * xx,
            x * yy + y * xy,
            y * yy,
            x * xz + z * xx,
            x * yz + y * xz + z * xy,
            y * yz + z * yy,
            x * zz + z * xz,
            y * zz + z * yz,
            z * zz,
        ])
    }

    /// Returns the polar conic of a point.
    pub fn polar_conic(&self, point: Triple) -> Symmetric {
        let [xxx, xxy, xyy, yyy, xxz, xyz, yyz, xzz, yzz, zzz] = self.0;
        let rows = [
            [xxx, xxy, xxz],
            [xyy, yyy, yyz],
            [xzz, yzz, zzz],
            [xxy, xyy, xyz],
            [xxz, xyz, xzz],
            [xyz, yyz, yzz],
        ];
        Symmetric(rows.map(|row| point.dot(row.into())))
    }

    /// Returns the polar line of a point: a third of the gradient. Its product with the point is the value of
    /// the equation there.
    pub fn polar_line(&self, point: Triple) -> Triple {
        self.polar_conic(point).apply(point)
    }

    /// Returns the same form in another basis.
    pub fn in_basis(&self, basis: [Triple; 3]) -> Self {
        let [[xxx, xyy, xzz, xxy, xxz, xyz], [_, yyy, yzz, _, _, yyz]] =
            [0, 1].map(|k| self.polar_conic(basis[k]).in_basis(basis).0);
        Self([xxx, xxy, xyy, yyy, xxz, xyz, yyz, xzz, yzz, self.polar_line(basis[2]).dot(basis[2])])
    }

    pub fn l1_norm(&self) -> f64 {
        self.0.iter().map(|entry| entry.l1_norm()).sum()
    }

    /// Scales it by a positive factor to an L1 norm of 1. Zero stays zero.
    pub fn normalized(&self) -> Self {
        let norm = self.l1_norm().max(f64::MIN_POSITIVE);
        Self(self.0.map(|entry| entry / norm))
    }
}
