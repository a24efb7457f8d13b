use std::array::from_fn;
use std::cmp::Ordering;
use std::sync::Arc;

use rstar::AABB;
use smallvec::SmallVec;

use crate::numbers::{Given, cross};
use crate::plane::Plane;
use crate::point::{GridPoint, Point};

/// A box with its edges along the axes, in steps.
pub(super) type Bounds = AABB<[f64; 3]>;

/// A strictly convex piece of a face. It runs counter-clockwise as seen from outside, which is its front.
#[derive(Clone, Debug)]
pub(super) struct Facet {
    pub plane: Plane,
    pub corners: SmallVec<[Corner; 3]>,
}

#[derive(Clone, Debug)]
pub(super) struct Corner {
    pub point: Point,
    /// A plane through the edge to the next corner, with the facet behind it. An edge of the grid needs none.
    pub fence: Option<Arc<Plane>>,
}

pub(super) type Sides = SmallVec<[Ordering; 8]>;

impl Facet {
    /// None if the corners are in line.
    pub fn triangle(corners: [GridPoint; 3]) -> Option<Self> {
        let plane = Plane::through(corners)?;
        Some(Self { plane, corners: corners.map(|p| Corner { point: p.into(), fence: None }).into() })
    }

    /// The part of a plane behind some fences, which are listed counter-clockwise.
    pub fn fenced(plane: Plane, fences: &[Plane]) -> Self {
        let before = fences.iter().cycle().skip(fences.len() - 1);
        let corner = |(fence, before): (&Plane, &Plane)| Corner {
            point: plane.meet(before).meet(fence),
            fence: Some(Arc::new(*fence)),
        };
        Self { plane, corners: fences.iter().zip(before).map(corner).collect() }
    }

    pub fn points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.corners.iter().map(|corner| &corner.point)
    }

    /// Counts round and round.
    pub fn point(&self, k: usize) -> &Point {
        &self.corners[k % self.corners.len()].point
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::from_points(self.points().map(|point| &point.near))
    }

    /// The plane through the edge that starts at a corner.
    pub fn fence(&self, k: usize) -> Arc<Plane> {
        self.corners[k].fence.clone().unwrap_or_else(|| {
            let axis = self.plane.axis();
            let up = from_fn(|k| if k == axis { self.plane.sense(axis) as i128 } else { 0 });
            let ends = self.point(k).on_grid().zip(self.point(k + 1).on_grid());
            let fence = ends.and_then(|(a, b)| Plane::with_normal(a, cross(from_fn(|k| b[k] - a[k]), up)));
            Arc::new(fence.expect("an edge without a fence joins two places of the grid"))
        })
    }

    pub fn sides(&self, plane: &Plane) -> Sides {
        self.points().map(|point| plane.side(point)).collect()
    }

    pub fn straddles(&self, plane: &Plane) -> bool {
        has_both(&self.sides(plane))
    }

    /// The segment that it has in common with a plane other than its own, given its sides of that.
    pub fn section(&self, plane: &Plane, sides: &Sides) -> Option<[Point; 2]> {
        let mut line = None;
        let mut ends = (0..sides.len()).filter_map(|k| match (sides[k], sides[(k + 1) % sides.len()]) {
            (Ordering::Equal, _) => Some(self.point(k).clone()),
            (side, next) if side == next.reverse() => {
                Some(line.get_or_insert_with(|| self.plane.meet(plane)).meet(&self.fence(k)))
            }
            _ => None,
        });
        Some([ends.next()?, ends.next()?])
    }

    /// The parts behind a plane and in front of it. A facet in the plane is neither.
    pub fn split(&self, knife: &Plane) -> [Option<Self>; 2] {
        let sides = self.sides(knife);
        if !has_both(&sides) {
            return [Ordering::Less, Ordering::Greater]
                .map(|side| sides.contains(&side).then(|| self.clone()));
        }
        let line = self.plane.meet(knife);
        let cuts = [Arc::new(*knife), Arc::new(-*knife)];
        let mut parts = [SmallVec::new(), SmallVec::new()];
        let part = |side: Ordering| usize::from(side.is_gt());
        for (k, corner) in self.corners.iter().enumerate() {
            let (side, next) = (sides[k], sides[(k + 1) % sides.len()]);
            let mut leave = |part: usize, point: &Point, fence: Option<&Arc<Plane>>| {
                parts[part].push(Corner { point: point.clone(), fence: fence.cloned() });
            };
            if side.is_eq() {
                leave(part(next), &corner.point, corner.fence.as_ref());
                leave(1 - part(next), &corner.point, Some(&cuts[1 - part(next)]));
            } else if side == next.reverse() {
                let fence = self.fence(k);
                let crossing = line.meet(&fence);
                leave(part(side), &corner.point, Some(&fence));
                leave(part(side), &crossing, Some(&cuts[part(side)]));
                leave(part(next), &crossing, Some(&fence));
            } else {
                leave(part(side), &corner.point, corner.fence.as_ref());
            }
        }
        parts.map(|corners| Some(Self { plane: self.plane, corners }))
    }

    pub fn turned_over(&self) -> Self {
        let count = self.corners.len();
        let corner =
            |k: usize| Corner { point: self.point(k + 1).clone(), fence: self.corners[k].fence.clone() };
        Self { plane: -self.plane, corners: (0..count).rev().map(corner).collect() }
    }

    pub fn moved(&self, by: [Given; 3]) -> Self {
        let corner = |corner: &Corner| Corner {
            point: corner.point.moved(by),
            fence: corner.fence.as_ref().map(|fence| Arc::new(fence.moved(by))),
        };
        Self { plane: self.plane.moved(by), corners: self.corners.iter().map(corner).collect() }
    }
}

fn has_both(sides: &Sides) -> bool {
    sides.contains(&Ordering::Less) && sides.contains(&Ordering::Greater)
}
