//! From facets, which meet anyhow, to whole faces and triangles that meet edge to edge.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};
use glam::DVec3;

use crate::SolidError;
use crate::edges::{Edge, Junctions, Numbering, boundary, is_between, unmatched};
use crate::facet::Facet;
use crate::plane::Plane;
use crate::point::Point;
use crate::polyhedron::Polyhedron;
use crate::progress::Progress;
use crate::triangulate::triangulate;

/// A watertight mesh, whose only points are true corners of the solid.
#[derive(Debug, Default)]
pub struct Surface {
    pub(super) points: Vec<Point>,
    /// Counter-clockwise as seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// The outlines of the faces. Each true edge is here once in each direction.
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
}

/// All of a boundary that lies in one directed plane.
#[derive(Debug)]
pub struct Face {
    pub normal: DVec3,
    pub triangles: Range<usize>,
    pub edges: Range<usize>,
}

impl Surface {
    /// The corners, in units and rounded.
    pub fn places(&self) -> Vec<DVec3> {
        self.points.iter().map(Point::place).collect()
    }

    /// Drops the points that only facets had.
    fn drop_unused_points(&mut self) {
        let mut numbers = vec![None; self.points.len()];
        let mut used = Vec::new();
        for corner in self.triangles.as_flattened_mut().iter_mut().chain(self.edges.as_flattened_mut()) {
            *corner = *numbers[*corner as usize].get_or_insert_with(|| {
                used.push(self.points[*corner as usize].clone());
                used.len() as u32 - 1
            });
        }
        self.points = used;
    }
}

impl Polyhedron {
    pub fn surface(&self, progress: &Progress) -> Result<Surface, SolidError> {
        progress.begin(2 * self.facets.len());
        let mut numbering = Numbering::default();
        let mut outlines = Vec::new();
        let mut faces = Vec::new();
        for group in self.by_plane().chunk_by(|a, b| a.0 == b.0) {
            let start = outlines.len();
            for (_, facet) in group {
                let first = numbering.number(facet.point(0));
                let last = facet.points().skip(1).fold(first, |from, point| {
                    let to = numbering.number(point);
                    outlines.push([from, to]);
                    to
                });
                outlines.push([last, first]);
            }
            if group.len() > 1 {
                let outline = boundary(outlines.drain(start..), &numbering.points);
                outlines.extend(straightened(&outline, &numbering.points));
            }
            faces.push((&group[0].1.plane, start..outlines.len(), group.len()));
            progress.advance(group.len())?;
        }

        let mut surface = Surface { points: numbering.points, ..Surface::default() };
        // A corner of one face may lie within an edge of another.
        let junctions = Junctions::among(&unmatched(outlines.iter().copied()), &surface.points);
        for (plane, outline, facet_count) in faces {
            let (first_edge, first_triangle) = (surface.edges.len(), surface.triangles.len());
            surface.edges.extend(outlines[outline].iter().flat_map(|&edge| junctions.parts(edge)));
            triangulate(&surface.edges[first_edge..], plane, &surface.points, &mut surface.triangles);
            surface.faces.push(Face {
                normal: plane.normal(),
                triangles: first_triangle..surface.triangles.len(),
                edges: first_edge..surface.edges.len(),
            });
            progress.advance(facet_count)?;
        }
        surface.drop_unused_points();
        Ok(surface)
    }

    /// The facets, each with the number of its plane, in the order of those.
    fn by_plane(&self) -> Vec<(usize, &Facet)> {
        let mut numbers: HashMap<&Plane, usize> = HashMap::with_capacity(self.facets.len());
        let facets = self.facets.iter().enumerate();
        let mut numbered: Vec<_> =
            facets.map(|(k, facet)| (*numbers.entry(&facet.plane).or_insert(k), &**facet)).collect();
        numbered.sort_by_key(|&(number, _)| number);
        numbered
    }
}

/// An outline without the points that it only passes straight through.
fn straightened(outline: &[Edge], points: &[Point]) -> Vec<Edge> {
    let mut leaving = outline.to_vec();
    leaving.sort_unstable();
    let point = |number: u32| &points[number as usize];
    let mut onward: HashMap<u32, u32> = HashMap::new();
    for &[a, b] in outline {
        let first = leaving.partition_point(|edge| edge[0] < b);
        let is_only = leaving.get(first + 1).is_none_or(|edge| edge[0] != b);
        if let Some(&[_, c]) =
            leaving.get(first).filter(|edge| is_only && is_between(point(a), point(b), point(edge[1])))
        {
            onward.insert(b, c);
        }
    }
    let end = |b: u32| std::iter::successors(Some(b), |b| onward.get(b).copied()).last().unwrap_or(b);
    leaving.iter().filter(|[a, _]| !onward.contains_key(a)).map(|&[a, b]| [a, end(b)]).collect()
}
