//! The convex hull, by Quickhull. Every test is exact.

use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};

use crate::SolidError;
use crate::facet::Facet;
use crate::plane::ExactPlane;
use crate::polyhedron::Polyhedron;
use crate::vertex::GridPoint;

/// A triangle that is, or once was, on the hull.
struct HullTriangle {
    corners: [usize; 3],
    plane: ExactPlane,
    /// The points in front of it that are assigned to no other triangle.
    outside: Vec<usize>,
    /// Whether the hull has since grown over it.
    is_removed: bool,
}

/// A convex hull under construction.
struct Hull<'a> {
    points: &'a [GridPoint],
    triangles: Vec<HullTriangle>,
    /// The triangle on the left of each directed edge.
    triangle_by_edge: HashMap<[usize; 2], usize>,
}

impl Polyhedron {
    /// Returns the convex hull of some points. It is empty if they are coplanar.
    pub fn convex_hull(points: &[GridPoint]) -> Result<Self, SolidError> {
        let Some([a, b, c, d]) = initial_tetrahedron(points) else { return Ok(Self::default()) };
        let mut hull = Hull { points, triangles: Vec::new(), triangle_by_edge: HashMap::new() };
        hull.add([[a, b, c], [a, d, b], [b, d, c], [c, d, a]], (0..points.len()).collect());
        let mut next = 0;
        while next < hull.triangles.len() {
            hull.expand(next);
            next += 1;
        }
        let remaining = hull.triangles.iter().filter(|triangle| !triangle.is_removed);
        Self::new(
            remaining
                .filter_map(|triangle| Facet::triangle(triangle.corners.map(|k| points[k])).map(Arc::new))
                .collect(),
        )
    }
}

/// Returns the indices of four points, of which the last is behind the first three, or `None` if all the
/// points are coplanar.
fn initial_tetrahedron(points: &[GridPoint]) -> Option<[usize; 4]> {
    let all = || 0..points.len();
    let a = all().min_by_key(|&k| points[k].steps())?;
    let b = all().max_by_key(|&k| points[k].steps())?;
    let (c, plane) = all().find_map(|c| Some((c, ExactPlane::unreduced([a, b, c].map(|k| points[k]))?)))?;
    let height = |k: usize| plane.evaluate(points[k].coefficients());
    let d = all().max_by_key(|&k| height(k).abs()).filter(|&d| height(d) != 0)?;
    Some(if height(d) < 0 { [a, b, c, d] } else { [b, a, c, d] })
}

fn edges([a, b, c]: [usize; 3]) -> [[usize; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

impl Hull<'_> {
    /// Adds triangles, and assigns each of the points to the first of them that it is in front of.
    fn add(&mut self, triangles: impl IntoIterator<Item = [usize; 3]>, mut unassigned: Vec<usize>) {
        for corners in triangles {
            let plane = ExactPlane::unreduced(corners.map(|k| self.points[k]))
                .expect("an apex is off the plane of its edge");
            let outside =
                unassigned.extract_if(.., |k| plane.evaluate(self.points[*k].coefficients()) > 0).collect();
            self.triangle_by_edge.extend(edges(corners).map(|edge| (edge, self.triangles.len())));
            self.triangles.push(HullTriangle { corners, plane, outside, is_removed: false });
        }
    }

    /// Extends the hull to the point that is furthest in front of a triangle, if there is one.
    fn expand(&mut self, first: usize) {
        let height =
            |triangle: &HullTriangle, k: usize| triangle.plane.evaluate(self.points[k].coefficients());
        let start = &self.triangles[first];
        let Some(apex) = start.outside.iter().copied().max_by_key(|&k| height(start, k)) else { return };
        let mut visible = vec![first];
        let mut cone = Vec::new();
        let mut unassigned = Vec::new();
        self.triangles[first].is_removed = true;
        while let Some(index) = visible.pop() {
            unassigned.append(&mut self.triangles[index].outside);
            for [a, b] in edges(self.triangles[index].corners) {
                let neighbour_index = self.triangle_by_edge[&[b, a]];
                let neighbour = &mut self.triangles[neighbour_index];
                if height(neighbour, apex) <= 0 {
                    cone.push([a, b, apex]);
                } else if !std::mem::replace(&mut neighbour.is_removed, true) {
                    visible.push(neighbour_index);
                }
            }
        }
        self.add(cone, unassigned);
    }
}
