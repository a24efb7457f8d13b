//! Local coordinate frames, which keep computations well conditioned.

use arrayvec::ArrayVec;
use glam::DVec2;

use crate::matrix::Matrix;
use crate::{Line, Point, Triple, Undefined, tolerance};

/// A local origin and unit of length. Working in one keeps the digits of a small figure far from
/// the origin, and gives tolerances a scale to be relative to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The origin, in world coordinates.
    pub origin: DVec2,
    /// The unit of length, in world units.
    pub unit: f64,
}

impl Frame {
    /// The frame of world coordinates themselves.
    pub const WORLD: Self = Self { origin: DVec2::ZERO, unit: 1.0 };

    /// Creates a frame. A unit that is too small, too large or NaN is replaced by 1.
    #[inline]
    pub fn new(origin: DVec2, unit: f64) -> Self {
        let is_usable = (tolerance::MAX_COORDINATE.recip()..tolerance::MAX_COORDINATE).contains(&unit);
        Self { origin, unit: if is_usable { unit } else { 1.0 } }
    }

    /// Returns a frame centred among some points, and about as large as their spread.
    pub fn around<const N: usize>(points: [Point; N]) -> Self {
        Self::around_elements(&points, &[])
    }

    /// Returns a frame centred among at most nine points and the intersections of at most five lines.
    /// It uses medians, so that one far point does not crowd the others together.
    pub fn around_elements(points: &[Point], lines: &[Line]) -> Self {
        type List<T> = ArrayVec<T, 19>;
        let intersections =
            (0..lines.len()).flat_map(|i| (0..i).filter_map(move |j| lines[i].meet(lines[j]).ok()));
        let positions: List<_> =
            points.iter().copied().chain(intersections).filter_map(Point::affine).collect();
        let median = |mut values: List<f64>| {
            values.sort_unstable_by(f64::total_cmp);
            values.get(values.len() / 2).copied().unwrap_or(0.0)
        };
        let origin = DVec2::new(
            median(positions.iter().map(|p| p.x.re).collect()),
            median(positions.iter().map(|p| p.y.re).collect()),
        );
        let distance = |p: &Triple| ((p.x - origin.x).norm_sqr() + (p.y - origin.y).norm_sqr()).sqrt();
        let unit = median(positions.iter().map(distance).collect());
        let distances =
            lines.iter().map(|line| line.distance_to(origin)).filter(|distance| distance.is_finite());
        Self::new(origin, if positions.len() > 1 { unit } else { distances.fold(0.0, f64::max) })
    }

    /// Returns a frame at the common point of some lines, or on the first of them if they are parallel.
    pub fn around_pencil(lines: &[Line]) -> Self {
        let vertex = lines[1..].iter().find_map(|&line| lines[0].meet(line).ok()?.position());
        let origin = vertex.or(lines[0].foot_and_direction().map(|(foot, _)| foot)).unwrap_or_default();
        let distances =
            lines.iter().map(|line| line.distance_to(origin)).filter(|distance| distance.is_finite());
        Self::new(origin, distances.fold(1.0, f64::max))
    }

    /// Returns the smaller of two frames. Any real common points of two curves lie within the smaller
    /// of their frames.
    #[inline]
    pub fn min_by_unit(self, other: Self) -> Self {
        // The margin keeps the choice from flickering between two equal circles.
        if 0.71 * self.unit <= other.unit { self } else { other }
    }

    /// Returns the matrix that takes the coordinates of a point from this frame to the world.
    #[inline]
    pub(crate) fn local_to_world(self) -> Matrix {
        let Self { origin, unit } = self;
        Matrix([
            Triple::real(unit, 0.0, origin.x),
            Triple::real(0.0, unit, origin.y),
            Triple::real(0.0, 0.0, 1.0),
        ])
    }

    /// Returns the inverse of [`Self::local_to_world`], multiplied by the unit.
    #[inline]
    pub(crate) fn world_to_local(self) -> Matrix {
        let Self { origin, unit } = self;
        Matrix([
            Triple::real(1.0, 0.0, -origin.x),
            Triple::real(0.0, 1.0, -origin.y),
            Triple::real(0.0, 0.0, unit),
        ])
    }

    /// Returns the axes and the origin of another frame, in the coordinates of this one.
    pub(crate) fn basis_of(self, other: Self) -> [Triple; 3] {
        Self { origin: (other.origin - self.origin) / self.unit, unit: other.unit / self.unit }
            .local_to_world()
            .transposed()
            .0
    }

    /// Returns the rounding error of world coordinates, measured in this frame.
    #[inline]
    pub fn rounding_error(self) -> f64 {
        tolerance::ROUNDING * (1.0 + self.origin.length() / self.unit)
    }

    /// Returns the normalised coordinates of a point in this frame.
    #[inline]
    pub fn point_to_local(self, point: Point) -> Triple {
        let Triple { x, y, z } = point.triple();
        Triple::new(x - z * self.origin.x, y - z * self.origin.y, z * self.unit).normalized()
    }

    /// Returns the normalised coordinates of a line in this frame.
    #[inline]
    pub fn line_to_local(self, line: Line) -> Triple {
        let Triple { x, y, z } = line.triple();
        Triple::new(x * self.unit, y * self.unit, z + x * self.origin.x + y * self.origin.y).normalized()
    }

    /// Returns the point with these local coordinates. One within rounding of infinity is put there exactly.
    #[inline]
    pub fn point_to_world(self, local: Triple) -> Result<Point, Undefined> {
        let Triple { x, y, z } = local;
        if z.l1_norm() <= tolerance::ROUNDING * local.xy_l1_norm() {
            return Point::from_triple(local.with_z_zero());
        }
        let (x, y) = (x * self.unit + z * self.origin.x, y * self.unit + z * self.origin.y);
        Point::from_triple(Triple::new(x, y, z))
    }

    /// Returns the line with these local coordinates. One within rounding of infinity is put there exactly.
    #[inline]
    pub fn line_to_world(self, local: Triple) -> Result<Line, Undefined> {
        let Triple { x, y, z } = local;
        if local.xy_l1_norm() <= tolerance::ROUNDING * z.l1_norm() {
            return Line::from_triple(Triple::real(0.0, 0.0, 1.0) * z);
        }
        Line::from_triple(Triple::new(x, y, z * self.unit - x * self.origin.x - y * self.origin.y))
    }
}
