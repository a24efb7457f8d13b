//! Closed triangle meshes: their validation, their compact encoding, and the solids that they enclose.

use std::sync::Arc;

use glam::DVec3;

use crate::edges::{Edge, VertexIndexer, boundary, is_between};
use crate::facet::Facet;
use crate::polyhedron::Polyhedron;
use crate::progress::SolidProgress;
use crate::vertex::{GridPoint, Vertex};
use crate::{MAX_FACETS, SolidError};

/// A mesh of triangles on the grid, in which each edge is matched by an opposite one.
#[derive(Debug, PartialEq)]
pub struct ClosedMesh(Vec<[GridPoint; 3]>);

/// An edge at which a mesh does not close.
#[derive(Debug, PartialEq)]
pub struct UnmatchedEdge {
    /// The ends of the edge, in units.
    pub ends: [DVec3; 2],
    /// The index of a triangle that has the edge.
    pub triangle: usize,
    /// Another triangle that runs along the edge in the same direction. Without one, the mesh is open here.
    pub conflicting_triangle: Option<usize>,
}

impl ClosedMesh {
    /// Checks that the triangles close up, or returns an edge at which they do not.
    pub fn new(triangles: Vec<[GridPoint; 3]>) -> Result<Self, UnmatchedEdge> {
        let corners: Vec<Vertex> = triangles.as_flattened().iter().map(|&corner| corner.into()).collect();
        let mut indexer = VertexIndexer::default();
        let indices: Vec<_> = corners.iter().map(|corner| indexer.index_of(corner)).collect();
        let edges = || indices.as_chunks::<3>().0.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let Some(&unmatched) = boundary(edges(), &indexer.vertices).first() else {
            return Ok(Self(triangles));
        };

        let ends = |edge: Edge| edge.map(|index| &indexer.vertices[index as usize]);
        let [from, to] = ends(unmatched);
        let covers = |edge: &Edge| {
            let [a, b] = ends(*edge);
            (a == from || is_between(a, from, to)) && (b == to || is_between(from, to, b))
        };
        let mut owners = edges().enumerate().filter(|(_, edge)| covers(edge)).map(|(k, _)| k / 3);
        Err(UnmatchedEdge {
            ends: [from.position(), to.position()],
            triangle: owners.next().unwrap_or_default(),
            conflicting_triangle: owners.next(),
        })
    }

    pub fn triangle_count(&self) -> usize {
        self.0.len()
    }

    /// Returns the minimum and maximum corner of the bounding box, in units, or `None` if the mesh is empty.
    pub fn bounding_box(&self) -> Option<[DVec3; 2]> {
        let corners = self.0.as_flattened().iter().map(|corner| [corner.position(); 2]);
        corners.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    }

    /// Encodes the mesh as the differences between successive corners, in zigzag LEB128: the sign is in the
    /// lowest bit, and each byte holds seven bits.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut previous = [0; 3];
        for corner in self.0.as_flattened() {
            for (coordinate, previous) in corner.steps().into_iter().zip(&mut previous) {
                let delta = coordinate - std::mem::replace(previous, coordinate);
                let mut rest = ((delta << 1) ^ (delta >> 63)) as u64;
                while rest >= 0x80 {
                    bytes.push(rest as u8 | 0x80);
                    rest >>= 7;
                }
                bytes.push(rest as u8);
            }
        }
        bytes
    }

    /// Decodes what [`Self::to_bytes`] wrote. Returns `None` if the bytes are malformed, or the mesh is too
    /// large, out of range or not closed.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let mut corners = Vec::new();
        let mut steps = [0; 3];
        let mut count = 0;
        for groups in bytes.split_inclusive(|byte| *byte < 0x80) {
            if groups.len() > 7 || *groups.last()? >= 0x80 || count >= 9 * MAX_FACETS {
                return None;
            }
            let zigzag = groups.iter().rfold(0, |high, group| high << 7 | i64::from(group & 0x7f));
            steps[count % 3] += (zigzag >> 1) ^ -(zigzag & 1);
            count += 1;
            if count % 3 == 0 {
                corners.push(GridPoint::new(steps).ok()?);
            }
        }
        Self::new(corners.as_chunks().0.into()).ok().filter(|_| count % 9 == 0)
    }

    /// Returns the solid that the mesh encloses. Overlapping parts are united, and a mesh that is inside out
    /// is turned the right way.
    pub fn to_polyhedron(&self, progress: &SolidProgress) -> Result<Polyhedron, SolidError> {
        Polyhedron::enclosed_by(
            self.0.iter().copied().filter_map(Facet::triangle).map(Arc::new).collect(),
            progress,
        )
    }
}
