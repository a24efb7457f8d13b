//! Facets: the convex polygons that make up the boundary of a polyhedron.

use std::array::from_fn;
use std::cmp::Ordering;
use std::sync::Arc;

use rstar::AABB;
use smallvec::SmallVec;

use crate::numbers::{GridCoordinate, cross};
use crate::plane::ExactPlane;
use crate::vertex::{GridPoint, Vertex};

/// An axis-aligned bounding box, in steps.
pub(super) type Bounds = AABB<[f64; 3]>;

/// A strictly convex part of a face. Its corners run counter-clockwise as seen from outside, which is the
/// front of its plane.
#[derive(Clone, Debug)]
pub(super) struct Facet {
    pub plane: ExactPlane,
    pub corners: SmallVec<[Corner; 3]>,
}

/// A vertex of a facet, and the edge that starts there.
#[derive(Clone, Debug)]
pub(super) struct Corner {
    pub vertex: Vertex,
    /// A plane through the edge to the next corner, with the facet behind it. An edge between two grid points
    /// may have `None`, since such a plane can be made from them.
    pub edge_plane: Option<Arc<ExactPlane>>,
}

/// The side of some plane that each corner of a facet is on.
pub(super) type Sides = SmallVec<[Ordering; 8]>;

impl Facet {
    /// Creates a triangular facet, or returns `None` if the corners are collinear.
    pub fn triangle(corners: [GridPoint; 3]) -> Option<Self> {
        let plane = ExactPlane::through(corners)?;
        Some(Self { plane, corners: corners.map(|p| Corner { vertex: p.into(), edge_plane: None }).into() })
    }

    /// Creates the part of a plane that is behind all the edge planes, which are listed counter-clockwise.
    pub fn from_edge_planes(plane: ExactPlane, edge_planes: &[ExactPlane]) -> Self {
        let previous = edge_planes.iter().cycle().skip(edge_planes.len() - 1);
        let corner = |(edge_plane, previous): (&ExactPlane, &ExactPlane)| Corner {
            vertex: plane.intersect(previous).intersect(edge_plane),
            edge_plane: Some(Arc::new(*edge_plane)),
        };
        Self { plane, corners: edge_planes.iter().zip(previous).map(corner).collect() }
    }

    pub fn vertices(&self) -> impl Iterator<Item = &Vertex> + Clone {
        self.corners.iter().map(|corner| &corner.vertex)
    }

    /// Returns the vertex at an index, which wraps round.
    #[inline]
    pub fn vertex(&self, k: usize) -> &Vertex {
        &self.corners[k % self.corners.len()].vertex
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::from_points(self.vertices().map(|vertex| &vertex.approx))
    }

    /// Returns a plane through the edge that starts at corner `k`, with the facet behind it.
    pub fn edge_plane(&self, k: usize) -> Arc<ExactPlane> {
        self.corners[k].edge_plane.clone().unwrap_or_else(|| {
            let axis = self.plane.dominant_axis();
            let up = from_fn(|k| if k == axis { self.plane.normal_sign(axis) as i128 } else { 0 });
            let ends = self.vertex(k).on_grid().zip(self.vertex(k + 1).on_grid());
            let edge_plane =
                ends.and_then(|(a, b)| ExactPlane::with_normal(a, cross(from_fn(|k| b[k] - a[k]), up)));
            Arc::new(edge_plane.expect("an edge without a plane joins two grid points"))
        })
    }

    /// Returns the side of a plane that each corner is on.
    pub fn sides(&self, plane: &ExactPlane) -> Sides {
        self.vertices().map(|vertex| plane.side(vertex)).collect()
    }

    /// Returns whether the facet has corners strictly on both sides of a plane.
    pub fn straddles(&self, plane: &ExactPlane) -> bool {
        has_both_sides(&self.sides(plane))
    }

    /// Returns the segment that the facet shares with a plane other than its own, or `None` if they share at
    /// most a point. `sides` must be [`Self::sides`] for that plane.
    pub fn section(&self, plane: &ExactPlane, sides: &Sides) -> Option<[Vertex; 2]> {
        let mut line = None;
        let mut ends = (0..sides.len()).filter_map(|k| match (sides[k], sides[(k + 1) % sides.len()]) {
            (Ordering::Equal, _) => Some(self.vertex(k).clone()),
            (side, next) if side == next.reverse() => {
                Some(line.get_or_insert_with(|| self.plane.intersect(plane)).intersect(&self.edge_plane(k)))
            }
            _ => None,
        });
        Some([ends.next()?, ends.next()?])
    }

    /// Returns the part behind a plane and the part in front of it. A facet that lies in the plane has
    /// neither.
    pub fn split(&self, cutting_plane: &ExactPlane) -> [Option<Self>; 2] {
        let sides = self.sides(cutting_plane);
        if !has_both_sides(&sides) {
            return [Ordering::Less, Ordering::Greater]
                .map(|side| sides.contains(&side).then(|| self.clone()));
        }
        let line = self.plane.intersect(cutting_plane);
        let cuts = [Arc::new(*cutting_plane), Arc::new(-*cutting_plane)];
        let mut parts = [SmallVec::new(), SmallVec::new()];
        let part = |side: Ordering| usize::from(side.is_gt());
        for (k, corner) in self.corners.iter().enumerate() {
            let (side, next) = (sides[k], sides[(k + 1) % sides.len()]);
            let mut add_corner = |part: usize, vertex: &Vertex, edge_plane: Option<&Arc<ExactPlane>>| {
                parts[part].push(Corner { vertex: vertex.clone(), edge_plane: edge_plane.cloned() });
            };
            if side.is_eq() {
                add_corner(part(next), &corner.vertex, corner.edge_plane.as_ref());
                add_corner(1 - part(next), &corner.vertex, Some(&cuts[1 - part(next)]));
            } else if side == next.reverse() {
                let edge_plane = self.edge_plane(k);
                let intersection = line.intersect(&edge_plane);
                add_corner(part(side), &corner.vertex, Some(&edge_plane));
                add_corner(part(side), &intersection, Some(&cuts[part(side)]));
                add_corner(part(next), &intersection, Some(&edge_plane));
            } else {
                add_corner(part(side), &corner.vertex, corner.edge_plane.as_ref());
            }
        }
        parts.map(|corners| Some(Self { plane: self.plane, corners }))
    }

    /// Returns the same polygon, facing the other way.
    pub fn flipped(&self) -> Self {
        let count = self.corners.len();
        let corner = |k: usize| Corner {
            vertex: self.vertex(k + 1).clone(),
            edge_plane: self.corners[k].edge_plane.clone(),
        };
        Self { plane: -self.plane, corners: (0..count).rev().map(corner).collect() }
    }

    pub fn translated(&self, offset: [GridCoordinate; 3]) -> Self {
        let corner = |corner: &Corner| Corner {
            vertex: corner.vertex.translated(offset),
            edge_plane: corner.edge_plane.as_ref().map(|edge_plane| Arc::new(edge_plane.translated(offset))),
        };
        Self { plane: self.plane.translated(offset), corners: self.corners.iter().map(corner).collect() }
    }
}

fn has_both_sides(sides: &Sides) -> bool {
    sides.contains(&Ordering::Less) && sides.contains(&Ordering::Greater)
}
