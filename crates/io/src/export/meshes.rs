//! Writing solids as STL and OBJ.

use std::fmt::Write;

use foldhash::{HashMap, HashMapExt};
use glam::DVec3;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_core::view::Scene;
use poncelet_ops::{Solid, SurfaceMesh};

/// The relative change in volume that rounding may cause without a warning.
const VOLUME_TOLERANCE: f64 = 1e-5;

/// Returns the union of the solids that are shown, leaving out those that are only operands of others.
pub(super) fn shown_solid(scene: &Scene<'_>) -> Result<Solid, Error> {
    let shown = Vec::from_iter(scene.objects.shown_in_space(scene.view));
    let ingredients = scene.objects.operand_solids(shown.iter().copied());
    let results = shown
        .iter()
        .filter(|object| !ingredients.contains(&object.id))
        .filter_map(|object| object.solid().cloned());
    let solid = Solid::union(results).ok_or_else(|| {
        Error::new(
            ErrorKind::Unsupported,
            "the figure shows no solid",
            "make one, such as Box((0, 0, 0), (1, 1, 1))",
        )
    })?;
    match solid.mesh() {
        Ok(exact) if exact.vertices.is_empty() => Err(Error::new(
            ErrorKind::Unsupported,
            "the solid is empty",
            "move its parts until something is left",
        )),
        Ok(_) => Ok(solid),
        Err(reason) => {
            Err(Error::new(ErrorKind::Unsupported, reason.to_string(), "make the solid smaller or simpler"))
        }
    }
}

/// Returns a binary STL file. The format has only single precision.
pub(super) fn stl(exact: &SurfaceMesh, warnings: &mut Vec<String>) -> Vec<u8> {
    let mesh = RoundedMesh::new(exact, |position| position.as_vec3().as_dvec3());
    warnings.extend(mesh.warning(exact, &format!("; {}", tr!("OBJ keeps more digits"))));
    let mut bytes = format!("{:80}", "Made with Poncelet").into_bytes();
    bytes.extend((mesh.triangles.len() as u32).to_le_bytes());
    for [a, b, c] in mesh.corners() {
        let vectors = [(b - a).cross(c - a).normalize_or_zero(), a, b, c];
        bytes
            .extend(vectors.iter().flat_map(|vector| vector.as_vec3().to_array()).flat_map(f32::to_le_bytes));
        bytes.extend([0; 2]);
    }
    bytes
}

/// Returns an OBJ file, in double precision.
pub(super) fn obj(exact: &SurfaceMesh, warnings: &mut Vec<String>) -> Vec<u8> {
    let mesh = RoundedMesh::new(exact, |position| position);
    let mut text = String::from("# Made with Poncelet\n");
    warnings.extend(mesh.warning(exact, ""));
    // Writing to a string cannot fail.
    for position in &mesh.vertices {
        _ = writeln!(text, "v {} {} {}", position.x, position.y, position.z);
    }
    for [a, b, c] in &mesh.triangles {
        _ = writeln!(text, "f {} {} {}", a + 1, b + 1, c + 1);
    }
    text.into_bytes()
}

/// A mesh as another program will read it: vertices that round to the same position are merged.
struct RoundedMesh {
    vertices: Vec<DVec3>,
    triangles: Vec<[u32; 3]>,
}

impl RoundedMesh {
    fn new(exact: &SurfaceMesh, round: fn(DVec3) -> DVec3) -> Self {
        let mut vertices = Vec::new();
        let mut index_of = HashMap::new();
        let new_indices = Vec::from_iter(exact.vertices.iter().map(|&position| {
            // Adding zero turns -0.0 into 0.0.
            let position = round(position) + 0.0;
            *index_of.entry(position.to_array().map(f64::to_bits)).or_insert_with(|| {
                vertices.push(position);
                vertices.len() as u32 - 1
            })
        }));
        let triangles =
            exact.surface.triangles.iter().map(|triangle| triangle.map(|k| new_indices[k as usize]));
        Self { vertices, triangles: triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect() }
    }

    fn corners(&self) -> impl Iterator<Item = [DVec3; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|k| self.vertices[k as usize]))
    }

    /// Returns a warning if the mesh is not watertight, or if rounding has changed its volume. `remedy` is
    /// appended where rounding is to blame.
    fn warning(&self, exact: &SurfaceMesh, remedy: &str) -> Option<String> {
        let format_position =
            |position: DVec3| format!("({:.3}, {:.3}, {:.3})", position.x, position.y, position.z);
        if let Some(position) = non_manifold_edge(&exact.surface.triangles, &exact.vertices) {
            return Some(tr!(
                "parts of the solid share an edge near {place}, so some programs will not find it watertight",
                place = format_position(position)
            ));
        }
        if let Some(position) = non_manifold_edge(&self.triangles, &self.vertices) {
            return Some(
                tr!(
                    "rounding has joined faces near {place}, so the mesh is not watertight",
                    place = format_position(position)
                ) + remedy,
            );
        }
        let from = self.vertices[0];
        let volume =
            self.corners().map(|[a, b, c]| (a - from).dot((b - from).cross(c - from))).sum::<f64>() / 6.0;
        ((volume - exact.volume).abs() > VOLUME_TOLERANCE * exact.volume).then(|| {
            tr!(
                "rounding has changed the volume from {volume} to {other}",
                volume = format!("{:e}", exact.volume),
                other = format!("{volume:e}")
            ) + remedy
        })
    }
}

/// Returns the midpoint of an edge at which more than two triangles meet, if there is one.
fn non_manifold_edge(triangles: &[[u32; 3]], vertices: &[DVec3]) -> Option<DVec3> {
    let mut edges = Vec::from_iter(triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]));
    edges.sort_unstable();
    let [[from, to], _] = edges.array_windows().find(|[first, second]| first == second)?;
    Some(vertices[*from as usize].midpoint(vertices[*to as usize]))
}
