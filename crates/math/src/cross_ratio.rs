//! Cross ratios of points on a line and, by the same sums, of lines through a point.

use crate::{Complex, Triple, Undefined, ZERO, tolerance};

/// Elements of one range, in a frame, with a vector that is outside it.
pub struct Range<const N: usize> {
    elements: [Triple; N],
    outside: Triple,
}

impl<const N: usize> Range<N> {
    /// Gives `apart` as the reason if they are not of one range.
    pub fn new(elements: [Triple; N], apart: Undefined) -> Result<Self, Undefined> {
        let range = Self::roughly(elements)?;
        let is_one =
            elements.iter().all(|element| element.dot(range.outside.conj()).l1_norm() <= tolerance::CLOSE);
        is_one.then_some(range).ok_or(apart)
    }

    /// For elements that a solver has taken a little out of their range.
    pub fn roughly(elements: [Triple; N]) -> Result<Self, Undefined> {
        let joins = (0..N).flat_map(|i| (0..i).map(move |j| elements[i].cross(elements[j])));
        let carrier =
            joins.max_by(|a, b| a.size().total_cmp(&b.size())).filter(|join| join.size() > tolerance::SAME);
        Ok(Self { elements, outside: carrier.ok_or(Undefined::DivisionByZero)?.unit().conj() })
    }

    fn gap(&self, i: usize, j: usize) -> Complex {
        let gap = self.elements[i].cross(self.elements[j]).dot(self.outside);
        if gap.l1_norm() <= tolerance::ROUNDING { ZERO } else { gap }
    }
}

impl Range<4> {
    /// (AC · BD) / (BC · AD).
    pub fn cross_ratio(&self) -> Result<Complex, Undefined> {
        match self.gap(1, 2) * self.gap(0, 3) {
            ZERO => Err(Undefined::DivisionByZero),
            divisor => Ok(self.gap(0, 2) * self.gap(1, 3) / divisor),
        }
    }
}

impl Range<3> {
    /// The fourth element that has this cross ratio with the three.
    pub fn fourth(&self, ratio: Complex) -> Triple {
        self.elements[1] * self.gap(0, 2) - self.elements[0] * (ratio * self.gap(1, 2))
    }
}
