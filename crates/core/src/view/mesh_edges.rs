//! Chooses which edges of a solid are drawn.

use glam::DVec3;
use poncelet_ops::SurfaceMesh;

use super::space_camera::SpaceCamera;

/// A solid with more edges than this is drawn without those on its back.
const MAX_EDGES_WITH_HIDDEN: usize = 100;
/// A solid with more edges than this stands for something round: only its silhouette and its sharp edges
/// are drawn.
const MAX_FACETED_EDGES: usize = 900;
/// An edge is sharp if the cosine of the angle between the normals of its faces is below this.
const SHARP_COSINE: f64 = 0.9;

/// Whether a mesh has so few edges that the hidden ones are drawn too.
pub(super) fn shows_hidden_edges(mesh: &SurfaceMesh) -> bool {
    mesh.feature_edges.len() <= MAX_EDGES_WITH_HIDDEN
}

/// Returns the edges that convey the shape of a mesh, projected to pixels with depth.
pub(super) fn feature_edges(mesh: &SurfaceMesh, camera: &SpaceCamera) -> Vec<[DVec3; 2]> {
    let shows_all = shows_hidden_edges(mesh);
    let is_faceted = mesh.feature_edges.len() <= MAX_FACETED_EDGES;
    let drawn = mesh.feature_edges.iter().filter(|edge| {
        let [first_is_front, second_is_front] =
            edge.normals.map(|normal| camera.orbit.to_camera(normal).z > 0.0);
        let is_silhouette = first_is_front != second_is_front;
        let is_sharp = is_faceted || edge.normals[0].dot(edge.normals[1]) < SHARP_COSINE;
        shows_all || is_silhouette || (first_is_front && is_sharp)
    });
    drawn.map(|edge| edge.ends.map(|vertex| camera.project(mesh.vertices[vertex as usize]))).collect()
}
