//! Solids as STL and OBJ.

use std::fmt::Write;

use foldhash::{HashMap, HashMapExt};
use glam::DVec3;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_core::view::Scene;
use poncelet_ops::{Solid, SurfaceMesh};

/// A reader should find the volume at least this well.
const VOLUME_TOLERANCE: f64 = 1e-5;

/// All the solids that are shown, as one; but not those that others are only made from.
pub(super) fn solid_of(scene: &Scene<'_>) -> Result<Solid, Error> {
    let shown = Vec::from_iter(scene.objects.in_space(scene.view));
    let ingredients = scene.objects.ingredients(shown.iter().copied());
    let results =
        shown.iter().filter(|own| !ingredients.contains(&own.id)).filter_map(|own| own.solid().cloned());
    let solid = Solid::union(results).ok_or_else(|| {
        Error::new(
            ErrorKind::Unsupported,
            "the figure shows no solid",
            "make one, such as Box((0, 0, 0), (1, 1, 1))",
        )
    })?;
    match solid.finished() {
        Ok(skin) if skin.places.is_empty() => Err(Error::new(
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

/// In single precision, as the format demands.
pub(super) fn stl(skin: &SurfaceMesh, remarks: &mut Vec<String>) -> Vec<u8> {
    let mesh = Rounded::new(skin, |place| place.as_vec3().as_dvec3());
    remarks.extend(mesh.flaw(skin, &format!("; {}", tr!("OBJ keeps more digits"))));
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

pub(super) fn obj(skin: &SurfaceMesh, remarks: &mut Vec<String>) -> Vec<u8> {
    let (mesh, mut text) = (Rounded::new(skin, |place| place), String::from("# Made with Poncelet\n"));
    remarks.extend(mesh.flaw(skin, ""));
    mesh.places.iter().for_each(|place| _ = writeln!(text, "v {} {} {}", place.x, place.y, place.z));
    mesh.triangles.iter().for_each(|[a, b, c]| _ = writeln!(text, "f {} {} {}", a + 1, b + 1, c + 1));
    text.into_bytes()
}

/// A surface as a reader will find it: corners that round alike are one.
struct Rounded {
    places: Vec<DVec3>,
    triangles: Vec<[u32; 3]>,
}

impl Rounded {
    fn new(skin: &SurfaceMesh, round: fn(DVec3) -> DVec3) -> Self {
        let (mut places, mut known) = (Vec::new(), HashMap::new());
        let numbers = Vec::from_iter(skin.places.iter().map(|&place| {
            // Adding zero turns -0.0 into 0.0.
            let place = round(place) + 0.0;
            *known.entry(place.to_array().map(f64::to_bits)).or_insert_with(|| {
                places.push(place);
                places.len() as u32 - 1
            })
        }));
        let triangles = skin.surface.triangles.iter().map(|triangle| triangle.map(|k| numbers[k as usize]));
        Self { places, triangles: triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect() }
    }

    fn corners(&self) -> impl Iterator<Item = [DVec3; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|k| self.places[k as usize]))
    }

    fn flaw(&self, skin: &SurfaceMesh, remedy: &str) -> Option<String> {
        let near = |place: DVec3| format!("({:.3}, {:.3}, {:.3})", place.x, place.y, place.z);
        if let Some(place) = crowded_edge(&skin.surface.triangles, &skin.places) {
            let place = near(place);
            return Some(tr!(
                "parts of the solid share an edge near {place}, so some programs will not find it watertight",
                place
            ));
        }
        if let Some(place) = crowded_edge(&self.triangles, &self.places) {
            return Some(
                tr!(
                    "rounding has joined faces near {place}, so the mesh is not watertight",
                    place = near(place)
                ) + remedy,
            );
        }
        let from = self.places[0];
        let volume =
            self.corners().map(|[a, b, c]| (a - from).dot((b - from).cross(c - from))).sum::<f64>() / 6.0;
        ((volume - skin.volume).abs() > VOLUME_TOLERANCE * skin.volume).then(|| {
            tr!(
                "rounding has changed the volume from {volume} to {other}",
                volume = format!("{:e}", skin.volume),
                other = format!("{volume:e}")
            ) + remedy
        })
    }
}

/// The middle of an edge at which more than two triangles meet.
fn crowded_edge(triangles: &[[u32; 3]], places: &[DVec3]) -> Option<DVec3> {
    let mut edges = Vec::from_iter(triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]));
    edges.sort_unstable();
    let [[from, to], _] = edges.array_windows().find(|[first, second]| first == second)?;
    Some(places[*from as usize].midpoint(places[*to as usize]))
}
