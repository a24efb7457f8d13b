//! A finished solid, as it is drawn, measured and exported.

use std::sync::OnceLock;

use foldhash::HashMap;
use glam::DVec3;
use poncelet_solid::Surface;

pub struct SurfaceMesh {
    pub surface: Surface,
    /// The corners that the surface counts.
    pub places: Vec<DVec3>,
    /// Each true edge once.
    pub creases: Vec<FeatureEdge>,
    pub volume: f64,
    fraction: OnceLock<String>,
}

pub struct FeatureEdge {
    pub ends: [u32; 2],
    /// Of the faces on either side.
    pub normals: [DVec3; 2],
}

impl SurfaceMesh {
    pub(super) fn new(surface: Surface) -> Self {
        let sides = || {
            let faces = surface.faces.iter();
            faces.flat_map(|face| surface.edges[face.edges.clone()].iter().map(|&edge| (edge, face.normal)))
        };
        let backwards: HashMap<_, _> = sides().filter(|([from, to], _)| from > to).collect();
        let creases = sides().filter_map(|([from, to], normal)| {
            Some(FeatureEdge { ends: [from, to], normals: [normal, *backwards.get(&[to, from])?] })
        });
        let creases = creases.collect();
        Self {
            places: surface.places(),
            creases,
            volume: surface.volume(),
            fraction: OnceLock::new(),
            surface,
        }
    }

    /// The volume in lowest terms, such as `8/3` or `12/1`.
    pub fn exact_volume(&self) -> &str {
        self.fraction.get_or_init(|| {
            let volume = self.surface.exact_volume();
            format!("{}/{}", volume.numerator(), volume.denominator())
        })
    }
}
