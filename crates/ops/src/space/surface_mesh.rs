//! The boundary of a computed solid, for drawing, measuring and exporting.

use std::sync::OnceLock;

use foldhash::HashMap;
use glam::DVec3;
use poncelet_solid::Surface;

/// The boundary of a solid: its exact surface, with rounded vertices and the edges to draw.
pub struct SurfaceMesh {
    pub surface: Surface,
    /// The positions that the vertex indices of the surface refer to.
    pub vertices: Vec<DVec3>,
    /// Each edge between two faces, once. The diagonals that triangulate a face are not among them.
    pub feature_edges: Vec<FeatureEdge>,
    /// The volume, rounded.
    pub volume: f64,
    exact_volume: OnceLock<String>,
}

/// An edge at which two faces of a solid meet.
pub struct FeatureEdge {
    /// The indices of its two vertices.
    pub ends: [u32; 2],
    /// The normals of the faces on either side.
    pub normals: [DVec3; 2],
}

impl SurfaceMesh {
    pub(super) fn new(surface: Surface) -> Self {
        let half_edges = || {
            let faces = surface.faces.iter();
            faces.flat_map(|face| surface.edges[face.edges.clone()].iter().map(|&edge| (edge, face.normal)))
        };
        let backwards: HashMap<_, _> = half_edges().filter(|([from, to], _)| from > to).collect();
        let edges = half_edges().filter_map(|([from, to], normal)| {
            Some(FeatureEdge { ends: [from, to], normals: [normal, *backwards.get(&[to, from])?] })
        });
        let edges = edges.collect();
        Self {
            vertices: surface.positions(),
            feature_edges: edges,
            volume: surface.volume(),
            exact_volume: OnceLock::new(),
            surface,
        }
    }

    /// Returns the volume as a fraction in lowest terms, such as `8/3` or `12/1`.
    pub fn exact_volume(&self) -> &str {
        self.exact_volume.get_or_init(|| {
            let volume = self.surface.exact_volume();
            format!("{}/{}", volume.numerator(), volume.denominator())
        })
    }
}
