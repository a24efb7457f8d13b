//! The volume of a solid, as the sum of the signed tetrahedra between the origin and each triangle.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::numbers::{Wide, cross, dot};
use crate::surface::Surface;
use crate::vertex::{STEPS_PER_UNIT, Vertex};

impl Surface {
    /// Returns the volume in cubic units, as a fraction in lowest terms. With many vertices off the grid it
    /// has very many digits, and takes long.
    pub fn exact_volume(&self) -> RBig {
        let (integer_sum, fractions) = self.determinants();
        let mut terms: Vec<_> = fractions
            .map(|(numerator, denominator)| RBig::from_parts_signed(numerator, denominator))
            .collect();
        // Neighbours share denominators, so adding in pairs keeps the numbers short.
        while terms.len() > 1 {
            terms =
                terms.chunks(2).map(|pair| pair.iter().fold(RBig::ZERO, |sum, term| sum + term)).collect();
        }
        determinant_to_volume(terms.pop().unwrap_or_default() + integer_sum)
    }

    /// Returns the volume in cubic units, correct to the last digit even for a sliver far from the origin.
    pub fn volume(&self) -> f64 {
        const BITS: usize = 256;
        let (integer_sum, fractions) = self.determinants();
        let sum = fractions.fold(integer_sum << BITS, |sum, (numerator, denominator)| {
            sum + (numerator << BITS) / denominator
        });
        determinant_to_volume(RBig::from_parts_signed(sum, IBig::ONE << BITS)).to_f64().value()
    }

    /// Returns six times the tetrahedra's volumes, in cubic steps: one sum for the triangles on the grid, and
    /// a numerator and denominator for each other triangle.
    fn determinants(&self) -> (IBig, impl Iterator<Item = (IBig, IBig)>) {
        let mut integer_sum = IBig::ZERO;
        let mut others = Vec::new();
        for triangle in &self.triangles {
            let corners = triangle.map(|index| &self.vertices[index as usize]);
            match corners.map(Vertex::on_grid) {
                [Some(a), Some(b), Some(c)] => integer_sum += dot(a, cross(b, c)),
                _ => others.push(corners),
            }
        }
        let fraction = |corners: [&Vertex; 3]| {
            let [a, b, c] = corners.map(|corner| corner.homogeneous().map(to_big_integer));
            let term = |i: usize, j: usize, k: usize| &a[i] * (&b[j] * &c[k] - &b[k] * &c[j]);
            (term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1), &a[3] * &b[3] * &c[3])
        };
        (integer_sum, others.into_iter().map(fraction))
    }
}

/// Converts a fixed-width integer to one of arbitrary precision.
pub(super) fn to_big_integer(number: Wide) -> IBig {
    IBig::from_le_bytes(&number.to_le_bytes())
}

/// Converts a determinant in cubic steps to the volume of its tetrahedron in cubic units.
fn determinant_to_volume(determinant: RBig) -> RBig {
    determinant / IBig::from(6 * (STEPS_PER_UNIT as i64).pow(3))
}
