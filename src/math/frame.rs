use arrayvec::ArrayVec;
use glam::DVec2;

use super::{Line, Point, Triple, Undefined, tolerance};

/// A local origin and unit of length. Working in one keeps the digits of a small figure far from
/// the origin, and gives tolerances a size to be relative to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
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

    /// A frame amid the points. Medians, so that one far point does not crowd the others.
    pub fn around<const N: usize>(points: [Point; N]) -> Self {
        let places: ArrayVec<_, N> = points.iter().filter_map(|p| p.affine()).collect();
        let median = |mut values: ArrayVec<f64, N>| {
            values.sort_unstable_by(f64::total_cmp);
            values.get(values.len() / 2).copied().unwrap_or(0.0)
        };
        let origin = DVec2::new(
            median(places.iter().map(|p| p.x.re).collect()),
            median(places.iter().map(|p| p.y.re).collect()),
        );
        let reach = |p: &Triple| ((p.x - origin.x).norm_sqr() + (p.y - origin.y).norm_sqr()).sqrt();
        Self::new(origin, median(places.iter().map(reach).collect()))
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
