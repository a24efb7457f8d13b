use arrayvec::ArrayVec;
use glam::DVec2;

use crate::matrix::Matrix;
use crate::{Line, Point, Triple, Undefined, tolerance};

/// A local origin and unit of length. Working in one keeps the digits of a small figure far from
/// the origin, and gives tolerances a size to be relative to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub origin: DVec2,
    pub unit: f64,
}

impl Frame {
    pub const WORLD: Self = Self { origin: DVec2::ZERO, unit: 1.0 };

    /// A frame with this unit if it is usable, else with the world's.
    pub fn new(origin: DVec2, unit: f64) -> Self {
        let usable = (tolerance::FARTHEST.recip()..tolerance::FARTHEST).contains(&unit);
        Self { origin, unit: if usable { unit } else { 1.0 } }
    }

    pub fn around<const N: usize>(points: [Point; N]) -> Self {
        Self::amid(&points, &[])
    }

    /// A frame amid at most nine points and five lines. Medians, so that one far point does not
    /// crowd the others.
    pub fn amid(points: &[Point], lines: &[Line]) -> Self {
        type List<T> = ArrayVec<T, 19>;
        let crossings =
            (0..lines.len()).flat_map(|i| (0..i).filter_map(move |j| lines[i].meet(lines[j]).ok()));
        let places: List<_> = points.iter().copied().chain(crossings).filter_map(Point::affine).collect();
        let median = |mut values: List<f64>| {
            values.sort_unstable_by(f64::total_cmp);
            values.get(values.len() / 2).copied().unwrap_or(0.0)
        };
        let origin = DVec2::new(
            median(places.iter().map(|p| p.x.re).collect()),
            median(places.iter().map(|p| p.y.re).collect()),
        );
        let reach = |p: &Triple| ((p.x - origin.x).norm_sqr() + (p.y - origin.y).norm_sqr()).sqrt();
        let unit = median(places.iter().map(reach).collect());
        let misses = lines.iter().map(|line| line.miss(origin)).filter(|miss| miss.is_finite());
        Self::new(origin, if places.len() > 1 { unit } else { misses.fold(0.0, f64::max) })
    }

    /// A frame at the common point of some lines; or at the first of them, if they are parallel.
    pub fn of_pencil(lines: &[Line]) -> Self {
        let vertex = lines[1..].iter().find_map(|&line| lines[0].meet(line).ok()?.position());
        let origin = vertex.or(lines[0].course().map(|(foot, _)| foot)).unwrap_or_default();
        let misses = lines.iter().map(|line| line.miss(origin)).filter(|miss| miss.is_finite());
        Self::new(origin, misses.fold(1.0, f64::max))
    }

    /// Any real common points of two curves are in the smaller of their frames.
    pub fn or_smaller(self, other: Self) -> Self {
        // With a margin, so that two equal circles do not take turns.
        if 0.71 * self.unit <= other.unit { self } else { other }
    }

    /// Takes the coordinates of a point from this frame to the world's.
    pub(super) fn outwards(self) -> Matrix {
        let Self { origin, unit } = self;
        Matrix([
            Triple::real(unit, 0.0, origin.x),
            Triple::real(0.0, unit, origin.y),
            Triple::real(0.0, 0.0, 1.0),
        ])
    }

    /// The reverse of [`Self::outwards`], times the unit.
    pub(super) fn inwards(self) -> Matrix {
        let Self { origin, unit } = self;
        Matrix([
            Triple::real(1.0, 0.0, -origin.x),
            Triple::real(0.0, 1.0, -origin.y),
            Triple::real(0.0, 0.0, unit),
        ])
    }

    /// The axes and the origin of another frame, in this one.
    pub(super) fn basis_of(self, other: Self) -> [Triple; 3] {
        Self { origin: (other.origin - self.origin) / self.unit, unit: other.unit / self.unit }
            .outwards()
            .transposed()
            .0
    }

    /// How large the rounding of world coordinates is in this frame.
    pub fn rounding(self) -> f64 {
        tolerance::ROUNDING * (1.0 + self.origin.length() / self.unit)
    }

    pub fn point_in(self, point: Point) -> Triple {
        let Triple { x, y, z } = point.triple();
        Triple::new(x - z * self.origin.x, y - z * self.origin.y, z * self.unit).unit()
    }

    pub fn line_in(self, line: Line) -> Triple {
        let Triple { x, y, z } = line.triple();
        Triple::new(x * self.unit, y * self.unit, z + x * self.origin.x + y * self.origin.y).unit()
    }

    pub fn point_out(self, local: Triple) -> Result<Point, Undefined> {
        let Triple { x, y, z } = local;
        if z.l1_norm() <= tolerance::ROUNDING * local.planar_size() {
            return Point::new(local.with_z_zero());
        }
        let (x, y) = (x * self.unit + z * self.origin.x, y * self.unit + z * self.origin.y);
        Point::new(Triple::new(x, y, z))
    }

    pub fn line_out(self, local: Triple) -> Result<Line, Undefined> {
        let Triple { x, y, z } = local;
        if local.planar_size() <= tolerance::ROUNDING * z.l1_norm() {
            return Line::new(Triple::real(0.0, 0.0, 1.0) * z);
        }
        Line::new(Triple::new(x, y, z * self.unit - x * self.origin.x - y * self.origin.y))
    }
}
