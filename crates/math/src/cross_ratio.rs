//! Cross ratios of points on a line and, by the same computation, of lines through a point.

use crate::{Complex, Frame, Line, Point, Triple, Undefined, ZERO, tolerance};

impl Point {
    /// Returns the cross ratio (AC · BD) / (BC · AD) of four points A, B, C, D on a line. Projective
    /// maps preserve it, and it is −1 for a harmonic range.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NotCollinear`] if the points are not on one line, and
    /// [`Undefined::DivisionByZero`] if B coincides with C, or A with D.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::Point;
    ///
    /// let [a, b, c, d] = [0.0, 3.0, 2.0, 6.0].map(|x| Point::from_xy(x, 1.0));
    /// assert!((Point::cross_ratio([a?, b?, c?, d?])? + 1.0).norm() < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn cross_ratio(points: [Self; 4]) -> Result<Complex, Undefined> {
        let frame = Frame::around(points);
        ProjectiveRange::new(points.map(|point| frame.point_to_local(point)), Undefined::NotCollinear)?
            .cross_ratio()
    }
}

impl Line {
    /// Returns the cross ratio of four lines through a point. It equals the
    /// [cross ratio](Point::cross_ratio) of the points in which any other line cuts them.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NotConcurrent`] if the lines do not pass through one point, and
    /// [`Undefined::DivisionByZero`] if the second coincides with the third, or the first with the fourth.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Line, Point};
    ///
    /// let [a, b, c, d] = [0.0, 1.0, 2.0, 3.0].map(|x| Point::ORIGIN.join(Point::from_xy(x, 1.0)?));
    /// assert!((Line::cross_ratio([a?, b?, c?, d?])? - 4.0 / 3.0).norm() < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn cross_ratio(lines: [Self; 4]) -> Result<Complex, Undefined> {
        let frame = Frame::around_pencil(&lines);
        ProjectiveRange::new(lines.map(|line| frame.line_to_local(line)), Undefined::NotConcurrent)?
            .cross_ratio()
    }
}

/// Points on one line, or lines through one point, in the coordinates of some frame.
pub struct ProjectiveRange<const N: usize> {
    elements: [Triple; N],
    /// A vector that is not in the range. Determinants with it measure the separation of two elements.
    outside: Triple,
}

impl<const N: usize> ProjectiveRange<N> {
    /// Creates a range, or returns `error` if the elements are not collinear (or concurrent).
    pub fn new(elements: [Triple; N], error: Undefined) -> Result<Self, Undefined> {
        let range = Self::new_lenient(elements)?;
        let is_one_range =
            elements.iter().all(|element| element.dot(range.outside.conj()).l1_norm() <= tolerance::RELATION);
        is_one_range.then_some(range).ok_or(error)
    }

    /// Creates a range without testing the elements, which the solver may have moved slightly out of it.
    pub fn new_lenient(elements: [Triple; N]) -> Result<Self, Undefined> {
        let joins = (0..N).flat_map(|i| (0..i).map(move |j| elements[i].cross(elements[j])));
        let carrier = joins
            .max_by(|a, b| a.l1_norm().total_cmp(&b.l1_norm()))
            .filter(|join| join.l1_norm() > tolerance::COINCIDENCE);
        Ok(Self { elements, outside: carrier.ok_or(Undefined::DivisionByZero)?.normalized().conj() })
    }

    /// Returns the determinant of two elements within the range, or zero if they coincide.
    fn bracket(&self, i: usize, j: usize) -> Complex {
        let determinant = self.elements[i].cross(self.elements[j]).dot(self.outside);
        if determinant.l1_norm() <= tolerance::ROUNDING { ZERO } else { determinant }
    }
}

impl ProjectiveRange<4> {
    /// Returns (AC · BD) / (BC · AD).
    pub fn cross_ratio(&self) -> Result<Complex, Undefined> {
        match self.bracket(1, 2) * self.bracket(0, 3) {
            ZERO => Err(Undefined::DivisionByZero),
            divisor => Ok(self.bracket(0, 2) * self.bracket(1, 3) / divisor),
        }
    }
}

impl ProjectiveRange<3> {
    /// Returns the fourth element that has this cross ratio with the three.
    pub fn fourth_with_cross_ratio(&self, ratio: Complex) -> Triple {
        self.elements[1] * self.bracket(0, 2) - self.elements[0] * (ratio * self.bracket(1, 2))
    }
}
