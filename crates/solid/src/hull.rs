//! The convex hull, by Quickhull. Every test is exact.

use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};

use crate::SolidError;
use crate::facet::Facet;
use crate::plane::Plane;
use crate::point::GridPoint;
use crate::polyhedron::Polyhedron;

struct Triangle {
    corners: [usize; 3],
    plane: Plane,
    /// Points in front of it that no other triangle has claimed.
    outside: Vec<usize>,
    is_buried: bool,
}

struct Hull<'a> {
    points: &'a [GridPoint],
    triangles: Vec<Triangle>,
    /// The triangle on the left of each directed edge.
    owners: HashMap<[usize; 2], usize>,
}

impl Polyhedron {
    /// Empty if the points lie in a plane.
    pub fn hull(points: &[GridPoint]) -> Result<Self, SolidError> {
        let Some([a, b, c, d]) = tetrahedron(points) else { return Ok(Self::default()) };
        let mut hull = Hull { points, triangles: Vec::new(), owners: HashMap::new() };
        hull.add([[a, b, c], [a, d, b], [b, d, c], [c, d, a]], (0..points.len()).collect());
        let mut next = 0;
        while next < hull.triangles.len() {
            hull.grow(next);
            next += 1;
        }
        let showing = hull.triangles.iter().filter(|triangle| !triangle.is_buried);
        Self::new(
            showing
                .filter_map(|triangle| Facet::triangle(triangle.corners.map(|k| points[k])).map(Arc::new))
                .collect(),
        )
    }
}

/// Four points, of which the last is behind the first three.
fn tetrahedron(points: &[GridPoint]) -> Option<[usize; 4]> {
    let all = || 0..points.len();
    let a = all().min_by_key(|&k| points[k].steps())?;
    let b = all().max_by_key(|&k| points[k].steps())?;
    let (c, plane) = all().find_map(|c| Some((c, Plane::unreduced([a, b, c].map(|k| points[k]))?)))?;
    let height = |k: usize| plane.height(points[k].coefficients());
    let d = all().max_by_key(|&k| height(k).abs()).filter(|&d| height(d) != 0)?;
    Some(if height(d) < 0 { [a, b, c, d] } else { [b, a, c, d] })
}

fn edges([a, b, c]: [usize; 3]) -> [[usize; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

impl Hull<'_> {
    fn add(&mut self, triangles: impl IntoIterator<Item = [usize; 3]>, mut unclaimed: Vec<usize>) {
        for corners in triangles {
            let plane = Plane::unreduced(corners.map(|k| self.points[k]))
                .expect("an apex is off the plane of its edge");
            let outside =
                unclaimed.extract_if(.., |k| plane.height(self.points[*k].coefficients()) > 0).collect();
            self.owners.extend(edges(corners).map(|edge| (edge, self.triangles.len())));
            self.triangles.push(Triangle { corners, plane, outside, is_buried: false });
        }
    }

    /// Takes in the point that is furthest in front of a triangle.
    fn grow(&mut self, first: usize) {
        let height = |triangle: &Triangle, k: usize| triangle.plane.height(self.points[k].coefficients());
        let start = &self.triangles[first];
        let Some(apex) = start.outside.iter().copied().max_by_key(|&k| height(start, k)) else { return };
        let (mut lit, mut cone, mut unclaimed) = (vec![first], Vec::new(), Vec::new());
        self.triangles[first].is_buried = true;
        while let Some(number) = lit.pop() {
            unclaimed.append(&mut self.triangles[number].outside);
            for [a, b] in edges(self.triangles[number].corners) {
                let across = self.owners[&[b, a]];
                let neighbour = &mut self.triangles[across];
                if height(neighbour, apex) <= 0 {
                    cone.push([a, b, apex]);
                } else if !std::mem::replace(&mut neighbour.is_buried, true) {
                    lit.push(across);
                }
            }
        }
        self.add(cone, unclaimed);
    }
}
