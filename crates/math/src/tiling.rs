use std::collections::VecDeque;
use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use glam::{DMat3, DVec2, DVec3};

use crate::model_projection::half_turn;
use crate::{Geometry, Point, Undefined};

/// The regular tiling {p, q}: polygons of p sides, of which q meet at each corner.
#[derive(Clone, Debug, PartialEq)]
pub struct Tiling {
    sides: u32,
    meeting: u32,
    /// Onto the paper from the standard plane, where the first tile lies round the origin with a
    /// corner on the x axis.
    basis: DMat3,
}

/// One tile, as [`Tiling::spread`] comes to it.
pub struct Cell<'a> {
    /// Homogeneous coordinates, whose positive mixtures are the sides and the inside.
    pub corners: &'a [DVec3],
    /// For the side from each corner to the next, whether no earlier tile had it.
    pub is_new_side: &'a [bool],
    /// How far its centre is from the first tile's, in widths of a tile.
    pub remoteness: f64,
    /// Whether it is an odd number of steps from the first tile, by the way that was taken.
    pub is_odd: bool,
}

impl Tiling {
    pub(crate) const COUNTS: RangeInclusive<f64> = 3.0..=24.0;

    /// The numbers p and q.
    pub fn symbol(&self) -> [u32; 2] {
        [self.sides, self.meeting]
    }

    /// It fills the plane of `geometry` if that curves the way the numbers demand, and else the
    /// standard one that does. The first tile lies round a point, with a corner towards another.
    #[doc(hidden)]
    pub fn new(counts: [f64; 2], geometry: &Geometry, pose: Option<[Point; 2]>) -> Result<Self, Undefined> {
        if !counts.iter().all(|count| Self::COUNTS.contains(count) && count.fract() == 0.0) {
            return Err(Undefined::NoTiling);
        }
        let mut tiling = Self { sides: counts[0] as u32, meeting: counts[1] as u32, basis: DMat3::IDENTITY };
        let curvature = tiling.curvature();
        if geometry.curvature() * curvature > 0.0 {
            tiling.basis = geometry.standard_basis().ok_or(Undefined::NotReal)?;
        }
        let Some([centre, towards]) = pose else { return Ok(tiling) };
        centre.join(towards)?;
        let inwards = tiling.basis.inverse();
        let standard =
            |point: Point| point.real_coordinates().map(|own| inwards * own).ok_or(Undefined::UnrealCorner);
        let (centre, towards): (DVec3, DVec3) = (standard(centre)?, standard(towards)?);
        if tiling.product(centre, centre) <= 0.0 {
            return Err(if curvature < 0.0 { Undefined::OutsideAbsolute } else { Undefined::AtInfinity });
        }
        let sheet = if curvature < 0.0 { centre.z.signum() } else { 1.0 };
        let centre = centre * sheet / tiling.product(centre, centre).sqrt();
        let level = towards * sheet - centre * tiling.product(centre, towards * sheet);
        // A flat tiling has no size of its own, so there the second point is the corner.
        let (level, upright) = if curvature == 0.0 {
            (level, level.truncate().perp().extend(0.0))
        } else {
            let level = level / tiling.product(level, level).abs().sqrt();
            (level, centre.cross(level) * DVec3::new(1.0, 1.0, curvature))
        };
        tiling.basis *= DMat3::from_cols(level, upright, centre);
        tiling.basis.is_finite().then_some(tiling).ok_or(Undefined::NotFinite)
    }

    /// Of the plane that it fits: -1, 0 or 1.
    #[doc(hidden)]
    pub fn curvature(&self) -> f64 {
        f64::from((4 - (self.sides as i32 - 2) * (self.meeting as i32 - 2)).signum())
    }

    fn product(&self, u: DVec3, v: DVec3) -> f64 {
        self.curvature() * u.truncate().dot(v.truncate()) + u.z * v.z
    }

    fn standard_corners(&self) -> Vec<DVec3> {
        let cosine = 1.0 / ((PI / f64::from(self.sides)).tan() * (PI / f64::from(self.meeting)).tan());
        let radius =
            if self.curvature() == 0.0 { 1.0 } else { (1.0 - cosine * cosine).abs().sqrt() / cosine };
        let corner =
            |k: u32| (DVec2::from_angle(TAU * f64::from(k) / f64::from(self.sides)) * radius).extend(1.0);
        (0..self.sides).map(corner).collect()
    }

    /// Those of the first tile, in homogeneous coordinates.
    #[doc(hidden)]
    pub fn corners(&self) -> Vec<DVec3> {
        self.standard_corners().into_iter().map(|corner| self.basis * corner).collect()
    }

    /// Between two points of unit weight in the standard plane.
    fn distance(&self, u: DVec3, v: DVec3) -> f64 {
        match self.curvature() {
            0.0 => u.distance(v),
            ..0.0 => self.product(u, v).max(1.0).acosh(),
            _ => u.angle_between(v),
        }
    }

    /// Visits at most so many tiles, outwards from the one nearest a point. It goes on beyond a
    /// tile if `visit` says so.
    #[doc(hidden)]
    pub fn spread(&self, start: DVec3, most: usize, mut visit: impl FnMut(Cell<'_>) -> bool) {
        let standard = self.standard_corners();
        let side = |k: usize| standard[k] + standard[(k + 1) % standard.len()];
        let steps = Vec::from_iter((0..standard.len()).map(|k| half_turn(side(k), self.curvature())));
        let width = self.distance(DVec3::Z, steps[0].z_axis);
        // Centres are well apart, and the offset keeps those of a lattice off the cells' borders.
        let key = |tile: &DMat3| (tile.z_axis * 4.0 + 0.371_902_563).floor().as_i64vec3();
        let first = self.nearest_tile(start, &steps);
        let mut is_done = std::collections::HashMap::from([(key(&first.0), false)]);
        let (mut waiting, mut corners, mut is_new_side) = (VecDeque::from([first]), Vec::new(), Vec::new());
        for _ in 0..most {
            let Some((tile, is_odd)) = waiting.pop_front() else { return };
            corners.clear();
            corners.extend(standard.iter().map(|&corner| self.basis * (tile * corner)));
            is_new_side.clear();
            is_new_side.extend(steps.iter().map(|&step| is_done.get(&key(&(tile * step))) != Some(&true)));
            let remoteness = self.distance(DVec3::Z, tile.z_axis) / width;
            if !visit(Cell { corners: &corners, is_new_side: &is_new_side, remoteness, is_odd }) {
                continue;
            }
            is_done.insert(key(&tile), true);
            for next in steps.iter().map(|&step| tile * step) {
                is_done.entry(key(&next)).or_insert_with(|| {
                    waiting.push_back((next, !is_odd));
                    false
                });
            }
        }
    }

    /// Its place as a motion of the first tile, and whether it took an odd number of steps.
    fn nearest_tile(&self, point: DVec3, steps: &[DMat3]) -> (DMat3, bool) {
        const LONGEST_WALK: usize = 20_000;
        let goal = self.basis.inverse() * point;
        let goal = goal * goal.z.signum() / self.product(goal, goal).sqrt();
        let (mut tile, mut is_odd) = (DMat3::IDENTITY, false);
        for _ in (0..LONGEST_WALK).take_while(|_| goal.is_finite()) {
            let gap = |tile: &DMat3| self.distance(tile.z_axis, goal);
            let nearest = steps.iter().map(|&step| tile * step).min_by(|a, b| gap(a).total_cmp(&gap(b)));
            let Some(next) = nearest.filter(|next| gap(next) < gap(&tile) - 1e-6) else { break };
            (tile, is_odd) = (next, !is_odd);
        }
        (tile, is_odd)
    }
}
