//! Merges facets, which may meet in T-junctions, into whole faces and triangles that meet edge to edge.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};
use glam::DVec3;

use crate::SolidError;
use crate::edges::{Edge, Junctions, VertexIndexer, boundary, is_between, unmatched};
use crate::facet::Facet;
use crate::plane::ExactPlane;
use crate::polyhedron::Polyhedron;
use crate::progress::SolidProgress;
use crate::triangulate::triangulate;
use crate::vertex::Vertex;

/// The boundary of a solid as a watertight mesh, whose only vertices are true corners of the solid.
#[derive(Debug, Default)]
pub struct Surface {
    pub(super) vertices: Vec<Vertex>,
    /// The vertex indices of each triangle, counter-clockwise as seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// The outlines of the faces. Each edge of the solid is here once in each direction.
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
}

/// The whole part of a boundary that lies in one oriented plane.
#[derive(Debug)]
pub struct Face {
    /// The outward unit normal.
    pub normal: DVec3,
    /// The face's part of [`Surface::triangles`].
    pub triangles: Range<usize>,
    /// The face's part of [`Surface::edges`].
    pub edges: Range<usize>,
}

/// A face whose outline is known, and which is still to be triangulated.
struct OutlinedFace<'a> {
    plane: &'a ExactPlane,
    /// Its part of the list of all outlines.
    outline: Range<usize>,
    facet_count: usize,
}

impl Surface {
    /// Returns the rounded positions of the vertices, in units.
    pub fn positions(&self) -> Vec<DVec3> {
        self.vertices.iter().map(Vertex::position).collect()
    }

    /// Drops the vertices that no triangle or edge uses, and renumbers the rest.
    fn drop_unused_vertices(&mut self) {
        let mut indices = vec![None; self.vertices.len()];
        let mut used = Vec::new();
        for corner in self.triangles.as_flattened_mut().iter_mut().chain(self.edges.as_flattened_mut()) {
            *corner = *indices[*corner as usize].get_or_insert_with(|| {
                used.push(self.vertices[*corner as usize].clone());
                used.len() as u32 - 1
            });
        }
        self.vertices = used;
    }
}

impl Polyhedron {
    /// Returns the boundary as a watertight mesh.
    pub fn surface(&self, progress: &SolidProgress) -> Result<Surface, SolidError> {
        progress.begin(2 * self.facets.len());
        let mut indexer = VertexIndexer::default();
        let mut outlines = Vec::new();
        let mut faces = Vec::new();
        for group in self.facets_by_plane().chunk_by(|a, b| a.0 == b.0) {
            let start = outlines.len();
            for (_, facet) in group {
                let first = indexer.index_of(facet.vertex(0));
                let last = facet.vertices().skip(1).fold(first, |from, vertex| {
                    let to = indexer.index_of(vertex);
                    outlines.push([from, to]);
                    to
                });
                outlines.push([last, first]);
            }
            if group.len() > 1 {
                let outline = boundary(outlines.drain(start..), &indexer.vertices);
                outlines.extend(merge_collinear_edges(&outline, &indexer.vertices));
            }
            faces.push(OutlinedFace {
                plane: &group[0].1.plane,
                outline: start..outlines.len(),
                facet_count: group.len(),
            });
            progress.advance(group.len())?;
        }

        let mut surface = Surface { vertices: indexer.vertices, ..Surface::default() };
        // A corner of one face may lie within an edge of another.
        let junctions = Junctions::find(&unmatched(outlines.iter().copied()), &surface.vertices);
        for OutlinedFace { plane, outline, facet_count } in faces {
            let first_edge = surface.edges.len();
            let first_triangle = surface.triangles.len();
            surface.edges.extend(outlines[outline].iter().flat_map(|&edge| junctions.split(edge)));
            triangulate(&surface.edges[first_edge..], plane, &surface.vertices, &mut surface.triangles);
            surface.faces.push(Face {
                normal: plane.normal(),
                triangles: first_triangle..surface.triangles.len(),
                edges: first_edge..surface.edges.len(),
            });
            progress.advance(facet_count)?;
        }
        surface.drop_unused_vertices();
        Ok(surface)
    }

    /// Returns the facets sorted by plane, each with the index of the first facet in its plane.
    fn facets_by_plane(&self) -> Vec<(usize, &Facet)> {
        let mut indices: HashMap<&ExactPlane, usize> = HashMap::with_capacity(self.facets.len());
        let facets = self.facets.iter().enumerate();
        let mut indexed: Vec<_> =
            facets.map(|(k, facet)| (*indices.entry(&facet.plane).or_insert(k), &**facet)).collect();
        indexed.sort_by_key(|&(index, _)| index);
        indexed
    }
}

/// Returns an outline without the vertices that it only passes straight through.
fn merge_collinear_edges(outline: &[Edge], vertices: &[Vertex]) -> Vec<Edge> {
    let mut by_start = outline.to_vec();
    by_start.sort_unstable();
    let vertex = |index: u32| &vertices[index as usize];
    let mut successor: HashMap<u32, u32> = HashMap::new();
    for &[a, b] in outline {
        let first = by_start.partition_point(|edge| edge[0] < b);
        let is_only = by_start.get(first + 1).is_none_or(|edge| edge[0] != b);
        if let Some(&[_, c]) =
            by_start.get(first).filter(|edge| is_only && is_between(vertex(a), vertex(b), vertex(edge[1])))
        {
            successor.insert(b, c);
        }
    }
    let end = |b: u32| std::iter::successors(Some(b), |b| successor.get(b).copied()).last().unwrap_or(b);
    by_start.iter().filter(|[a, _]| !successor.contains_key(a)).map(|&[a, b]| [a, end(b)]).collect()
}
