//! The maps that a geometry brings with it.

use glam::DVec2;

use super::{Family, Geometry};
use crate::map::Sort;
use crate::matrix::Matrix;
use crate::{Complex, Line, Map, ONE, Point, Triple, Undefined, ZERO, real};

impl Geometry {
    fn motion(&self, matrix: Matrix) -> Result<Map, Undefined> {
        Map::new(matrix, if self.family == Family::Euclidean { Sort::Similarity } else { Sort::Collineation })
    }

    /// Takes a point to its part along the centre.
    fn towards(&self, centre: Triple) -> Matrix {
        Matrix::outer(centre, self.points.apply(centre))
    }

    #[doc(hidden)]
    pub fn point_reflection(&self, centre: Point) -> Result<Map, Undefined> {
        self.motion(self.towards(self.weighted(centre, None)?) * real(2.0) - Matrix::IDENTITY)
    }

    #[doc(hidden)]
    pub fn line_reflection(&self, mirror: Line) -> Result<Map, Undefined> {
        let l = mirror.triple();
        self.motion(Matrix::IDENTITY - Matrix::outer(self.lines.apply(l), l) * (2.0 / self.line_weight(l)?))
    }

    #[doc(hidden)]
    pub fn rotation(&self, centre: Point, angle: Complex) -> Result<Map, Undefined> {
        let c = self.weighted(centre, None)?;
        // Exactly zero at right angles, so that a quarter turn keeps whole numbers whole.
        let [cosine, sine] =
            [angle.cos(), angle.sin()].map(|x| if x.l1_norm() < 4.0 * f64::EPSILON { ZERO } else { x });
        let quarter = Matrix::from(self.lines) * Matrix::crossing(c);
        self.motion(Matrix::IDENTITY * cosine + self.towards(c) * (ONE - cosine) + quarter * sine)
    }

    /// Along the line through two points, from one to the other.
    #[doc(hidden)]
    pub fn translation(&self, [from, to]: [Point; 2]) -> Result<Map, Undefined> {
        self.point_reflection(self.midpoint(from, to)?)?.after(&self.point_reflection(from)?)
    }

    fn flat(&self) -> Result<(), Undefined> {
        (self.curvature == 0.0).then_some(()).ok_or(Undefined::Curved)
    }

    #[doc(hidden)]
    pub fn dilation(&self, centre: Point, factor: Complex) -> Result<Map, Undefined> {
        self.flat()?;
        self.motion(Matrix::IDENTITY * factor + self.towards(self.weighted(centre, None)?) * (ONE - factor))
    }

    /// Takes three points to three others.
    #[doc(hidden)]
    pub fn affinity(&self, points: [Point; 6]) -> Result<Map, Undefined> {
        self.flat()?;
        let [a, b, c, d, e, f] = points.map(|point| self.weighted(point, None));
        Map::affinity([a?, b?, c?], [d?, e?, f?])
    }

    /// Takes two points to two others, and keeps the sense of turning.
    #[doc(hidden)]
    pub fn similarity(&self, points: [Point; 4]) -> Result<Map, Undefined> {
        self.flat()?;
        let [a, b, c, d] = points.map(|point| self.weighted(point, None));
        let square = |p: Triple, q: Triple| [p, q, p + Triple::new(p.y - q.y, q.x - p.x, ZERO)];
        self.motion(Map::affinity(square(a?, b?), square(c?, d?))?.about(DVec2::ZERO))
    }
}
