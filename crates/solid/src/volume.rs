//! The volume, as the sum of the tetrahedra between the origin and each triangle.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::numbers::{Wide, cross, dot};
use crate::point::{Point, STEPS};
use crate::surface::Surface;

impl Surface {
    /// In lowest terms. With many corners off the grid it has very many digits, and takes long.
    pub fn exact_volume(&self) -> RBig {
        let (whole, fractions) = self.determinants();
        let mut terms: Vec<_> = fractions.map(|(top, bottom)| RBig::from_parts_signed(top, bottom)).collect();
        // Neighbours share denominators, so adding in pairs keeps the numbers short.
        while terms.len() > 1 {
            terms =
                terms.chunks(2).map(|pair| pair.iter().fold(RBig::ZERO, |sum, term| sum + term)).collect();
        }
        in_units(terms.pop().unwrap_or_default() + whole)
    }

    /// Right to the last digit, even for a sliver far from the origin.
    pub fn volume(&self) -> f64 {
        const BITS: usize = 256;
        let (whole, fractions) = self.determinants();
        let sum = fractions.fold(whole << BITS, |sum, (top, bottom)| sum + (top << BITS) / bottom);
        in_units(RBig::from_parts_signed(sum, IBig::ONE << BITS)).to_f64().value()
    }

    /// Six times the volumes, in steps: the sum for the triangles on the grid, and a fraction for each other.
    fn determinants(&self) -> (IBig, impl Iterator<Item = (IBig, IBig)>) {
        let mut whole = IBig::ZERO;
        let mut others = Vec::new();
        for triangle in &self.triangles {
            let corners = triangle.map(|number| &self.points[number as usize]);
            match corners.map(Point::on_grid) {
                [Some(a), Some(b), Some(c)] => whole += dot(a, cross(b, c)),
                _ => others.push(corners),
            }
        }
        let fraction = |corners: [&Point; 3]| {
            let [a, b, c] = corners.map(|corner| corner.entries().map(unbounded));
            let term = |i: usize, j: usize, k: usize| &a[i] * (&b[j] * &c[k] - &b[k] * &c[j]);
            (term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1), &a[3] * &b[3] * &c[3])
        };
        (whole, others.into_iter().map(fraction))
    }
}

pub(super) fn unbounded(number: Wide) -> IBig {
    IBig::from_le_bytes(&number.to_le_bytes())
}

fn in_units(determinant: RBig) -> RBig {
    determinant / IBig::from(6 * (STEPS as i64).pow(3))
}
