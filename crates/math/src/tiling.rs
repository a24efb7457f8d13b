//! Regular tilings of the sphere, the Euclidean plane and the hyperbolic plane.

use std::collections::{HashMap, VecDeque};
use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use glam::{DMat3, DVec2, DVec3};

use crate::model_projection::half_turn;
use crate::{Geometry, Point, Undefined};

/// The regular tiling {p, q}: polygons of p sides, of which q meet at each corner.
#[derive(Clone, Debug, PartialEq)]
pub struct Tiling {
    sides: u32,
    /// The number of tiles at each corner.
    valence: u32,
    /// The collineation from the standard plane to the world. In the standard plane, the first tile is
    /// centred on the origin and has a corner on the x axis.
    basis: DMat3,
}

/// One tile, as [`Tiling::visit_tiles`] reaches it.
pub struct VisitedTile<'a> {
    /// The corners in homogeneous coordinates, whose positive combinations are the sides and the inside.
    pub corners: &'a [DVec3],
    /// For the side from each corner to the next, whether no earlier tile had it.
    pub is_new_side: &'a [bool],
    /// The distance from its centre to that of the first tile, in tile widths.
    pub distance: f64,
    /// Whether the path that reached it from the first tile has an odd number of steps.
    pub is_odd: bool,
}

/// A tile of the standard plane.
struct PlacedTile {
    /// The isometry that takes the first tile to this one.
    motion: DMat3,
    /// Whether that isometry is made of an odd number of steps.
    is_odd: bool,
}

impl Tiling {
    /// The values that p and q may have.
    pub(crate) const SYMBOL_RANGE: RangeInclusive<f64> = 3.0..=24.0;

    /// Returns the numbers p and q of the Schläfli symbol {p, q}.
    pub fn symbol(&self) -> [u32; 2] {
        [self.sides, self.valence]
    }

    /// Creates the tiling {p, q}. It fills the plane of `geometry` if that has the sign of curvature which
    /// the symbol needs, and otherwise the standard plane that has.
    ///
    /// With a `pose`, the first tile is centred on its first point and has a corner towards its second.
    #[doc(hidden)]
    pub fn new(symbol: [f64; 2], geometry: &Geometry, pose: Option<[Point; 2]>) -> Result<Self, Undefined> {
        if !symbol.iter().all(|count| Self::SYMBOL_RANGE.contains(count) && count.fract() == 0.0) {
            return Err(Undefined::NoTiling);
        }
        let mut tiling = Self { sides: symbol[0] as u32, valence: symbol[1] as u32, basis: DMat3::IDENTITY };
        let curvature = tiling.curvature();
        if geometry.curvature() * curvature > 0.0 {
            tiling.basis = geometry.standard_basis().ok_or(Undefined::NotReal)?;
        }
        let Some([centre, towards]) = pose else { return Ok(tiling) };
        centre.join(towards)?;
        let to_standard = tiling.basis.inverse();
        let standard = |point: Point| {
            point
                .real_coordinates()
                .map(|coordinates| to_standard * coordinates)
                .ok_or(Undefined::UnrealCorner)
        };
        let (centre, towards): (DVec3, DVec3) = (standard(centre)?, standard(towards)?);
        if tiling.inner_product(centre, centre) <= 0.0 {
            return Err(if curvature < 0.0 { Undefined::OutsideAbsolute } else { Undefined::AtInfinity });
        }
        let sheet = if curvature < 0.0 { centre.z.signum() } else { 1.0 };
        let centre = centre * sheet / tiling.inner_product(centre, centre).sqrt();
        let x_axis = towards * sheet - centre * tiling.inner_product(centre, towards * sheet);
        // A flat tiling has no size of its own, so there the second point is the corner.
        let (x_axis, y_axis) = if curvature == 0.0 {
            (x_axis, x_axis.truncate().perp().extend(0.0))
        } else {
            let x_axis = x_axis / tiling.inner_product(x_axis, x_axis).abs().sqrt();
            (x_axis, centre.cross(x_axis) * DVec3::new(1.0, 1.0, curvature))
        };
        tiling.basis *= DMat3::from_cols(x_axis, y_axis, centre);
        tiling.basis.is_finite().then_some(tiling).ok_or(Undefined::NotFinite)
    }

    /// Returns the curvature of the plane that the tiling fits: −1, 0 or 1.
    #[doc(hidden)]
    pub fn curvature(&self) -> f64 {
        f64::from((4 - (self.sides as i32 - 2) * (self.valence as i32 - 2)).signum())
    }

    /// Returns the inner product that the absolute of the standard plane defines.
    fn inner_product(&self, u: DVec3, v: DVec3) -> f64 {
        self.curvature() * u.truncate().dot(v.truncate()) + u.z * v.z
    }

    /// Returns the corners of the first tile in the standard plane.
    fn standard_corners(&self) -> Vec<DVec3> {
        let cosine = 1.0 / ((PI / f64::from(self.sides)).tan() * (PI / f64::from(self.valence)).tan());
        let radius =
            if self.curvature() == 0.0 { 1.0 } else { (1.0 - cosine * cosine).abs().sqrt() / cosine };
        let corner =
            |k: u32| (DVec2::from_angle(TAU * f64::from(k) / f64::from(self.sides)) * radius).extend(1.0);
        (0..self.sides).map(corner).collect()
    }

    /// Returns the corners of the first tile in homogeneous world coordinates.
    #[doc(hidden)]
    pub fn corners(&self) -> Vec<DVec3> {
        self.standard_corners().into_iter().map(|corner| self.basis * corner).collect()
    }

    /// Returns the distance between two points of unit weight in the standard plane.
    fn distance(&self, u: DVec3, v: DVec3) -> f64 {
        match self.curvature() {
            0.0 => u.distance(v),
            ..0.0 => self.inner_product(u, v).max(1.0).acosh(),
            _ => u.angle_between(v),
        }
    }

    /// Visits at most `max_tiles` tiles, breadth first from the one nearest `start`. The search goes on to a
    /// tile's neighbours only if `visit` returns true for it.
    #[doc(hidden)]
    pub fn visit_tiles(
        &self,
        start: DVec3,
        max_tiles: usize,
        mut visit: impl FnMut(VisitedTile<'_>) -> bool,
    ) {
        let standard = self.standard_corners();
        let side_midpoint = |k: usize| standard[k] + standard[(k + 1) % standard.len()];
        let steps =
            Vec::from_iter((0..standard.len()).map(|k| half_turn(side_midpoint(k), self.curvature())));
        let width = self.distance(DVec3::Z, steps[0].z_axis);
        // Centres are well apart, and the offset keeps those of a lattice off the borders of the hash grid.
        let key = |tile: &DMat3| (tile.z_axis * 4.0 + 0.371_902_563).floor().as_i64vec3();
        let first = self.nearest_tile(start, &steps);
        let mut is_done = HashMap::from([(key(&first.motion), false)]);
        let mut queue = VecDeque::from([first]);
        let mut corners = Vec::new();
        let mut is_new_side = Vec::new();
        for _ in 0..max_tiles {
            let Some(PlacedTile { motion: tile, is_odd }) = queue.pop_front() else { return };
            corners.clear();
            corners.extend(standard.iter().map(|&corner| self.basis * (tile * corner)));
            is_new_side.clear();
            is_new_side.extend(steps.iter().map(|&step| is_done.get(&key(&(tile * step))) != Some(&true)));
            let cell = VisitedTile {
                corners: &corners,
                is_new_side: &is_new_side,
                distance: self.distance(DVec3::Z, tile.z_axis) / width,
                is_odd,
            };
            if !visit(cell) {
                continue;
            }
            is_done.insert(key(&tile), true);
            for next in steps.iter().map(|&step| tile * step) {
                is_done.entry(key(&next)).or_insert_with(|| {
                    queue.push_back(PlacedTile { motion: next, is_odd: !is_odd });
                    false
                });
            }
        }
    }

    /// Returns the tile whose centre is nearest a point, found by walking towards it from the first tile.
    fn nearest_tile(&self, point: DVec3, steps: &[DMat3]) -> PlacedTile {
        const MAX_STEPS: usize = 20_000;
        let target = self.basis.inverse() * point;
        let target = target * target.z.signum() / self.inner_product(target, target).sqrt();
        let mut tile = DMat3::IDENTITY;
        let mut is_odd = false;
        for _ in (0..MAX_STEPS).take_while(|_| target.is_finite()) {
            let distance = |tile: &DMat3| self.distance(tile.z_axis, target);
            let nearest =
                steps.iter().map(|&step| tile * step).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            let Some(next) = nearest.filter(|next| distance(next) < distance(&tile) - 1e-6) else { break };
            tile = next;
            is_odd = !is_odd;
        }
        PlacedTile { motion: tile, is_odd }
    }
}
