//! Projects solids and planes to lit triangles and edges, before hidden parts are removed.

use glam::DVec3;
use poncelet_ops::{Kind, Plane, SurfaceMesh, Value};

use crate::board::{Id, Object, Rgb};
use crate::view::draw::Pen;
use crate::view::marks::Ink;
use crate::view::mesh_edges::{feature_edges, shows_hidden_edges};
use crate::view::scene::Scene;
use crate::view::space_camera::SpaceCamera;

/// The direction towards the light, in camera coordinates: it shines from the upper left.
const LIGHT_DIRECTION: DVec3 = DVec3::new(-0.36, 0.62, 0.697);
/// The indices into the palette that the solids of a figure take in turn.
const SOLID_COLORS: [usize; 5] = [5, 2, 4, 1, 0];
const PLANE_COLOR: Rgb = Rgb::PALETTE[3].1;
/// The default opacity of a plane, and of a solid that is an operand of another.
const TRANSLUCENT_OPACITY: f32 = 0.1;
/// The priority of planes and of translucent solids, which is below that of every opaque solid.
const LOWEST_PRIORITY: i32 = -1;

/// A triangle that faces the viewer, in pixels with depth.
pub(super) struct ShadedTriangle {
    pub corners: [DVec3; 3],
    pub ink: Ink,
    pub owner: Id,
    /// Of two coplanar triangles, the one with the higher priority is seen.
    pub priority: i32,
}

/// Edges in pixels with depth, and how to draw them.
pub(super) struct Wireframe {
    pub edges: Vec<[DVec3; 2]>,
    pub pen: Pen,
    /// Whether the hidden parts are dashed, rather than left out.
    pub shows_hidden: bool,
}

/// A solid or a plane, ready to be painted.
pub(super) struct ShadedObject<'a> {
    pub object: Object<'a>,
    pub triangles: Vec<ShadedTriangle>,
    pub wireframe: Wireframe,
    pub is_opaque: bool,
}

/// Returns the visible solids and planes of a scene, the translucent ones first.
pub(super) fn shade_objects<'a>(scene: &Scene<'a>, camera: &SpaceCamera) -> Vec<ShadedObject<'a>> {
    let objects = scene.objects;
    let visible = Vec::from_iter(
        objects.non_planar().filter(|object| object.kind().is_spatial() && scene.is_visible(object)),
    );
    let operands = objects.operand_solids(visible.iter().copied());
    let named_solids =
        objects.non_planar().filter(|object| object.kind() == Kind::Solid && object.name().is_some());
    let solid_ids = Vec::from_iter(named_solids.map(|object| object.id));
    let shade = |&object: &Object<'a>| match object.value() {
        Value::Plane(plane) => Some(ShadedObject::plane(scene, camera, object, plane)),
        _ => {
            let index = solid_ids.binary_search(&object.id).unwrap_or_default();
            let mesh = mesh_to_draw(scene, object)?;
            Some(ShadedObject::solid(scene, camera, object, mesh, index, operands.contains(&object.id)))
        }
    };
    let mut shaded = Vec::from_iter(visible.iter().filter_map(shade));
    // Where the edges of a result and of an operand coincide, those of the result are on top.
    shaded.sort_by_key(|shaded| shaded.is_opaque);
    shaded
}

/// Returns the mesh of a solid. While that is being computed, it returns the last finished one, or waits if
/// the scene keeps none.
fn mesh_to_draw<'a>(scene: &Scene<'a>, object: Object<'a>) -> Option<&'a SurfaceMesh> {
    let solid = object.solid()?;
    let Some(finished_meshes) = scene.finished_meshes else { return solid.mesh().ok() };
    let last_finished = finished_meshes.get(scene.objects, object.id);
    last_finished.filter(|_| solid.is_pending()).unwrap_or(solid).try_mesh().ok()
}

/// Returns the colour of a face whose normal is given in camera coordinates.
fn lit_color(color: Rgb, normal: DVec3) -> Rgb {
    let light = normal.dot(LIGHT_DIRECTION) as f32;
    color.lerp(Rgb::hex(0xffffff), 0.62 * light - 0.14).lerp(Rgb::hex(0x1c2438), 0.26 - 0.42 * light)
}

fn edge_pen(scene: &Scene<'_>, object: Object<'_>, color: Rgb, default_width: f64) -> Pen {
    let width = object.style().thickness.map_or(default_width, f64::from)
        * scene.theme.stroke_scale
        * scene.density();
    Pen { ink: Ink::from(color).faded(scene.reveal_fraction(object)), width, ..scene.pen(object) }
}

impl<'a> ShadedObject<'a> {
    /// Shades a solid. `index` is its position among the solids of the figure.
    fn solid(
        scene: &Scene<'a>,
        camera: &SpaceCamera,
        object: Object<'a>,
        mesh: &SurfaceMesh,
        index: usize,
        is_operand: bool,
    ) -> Self {
        let color = object.style().color.unwrap_or(Rgb::PALETTE[SOLID_COLORS[index % SOLID_COLORS.len()]].1);
        let default_opacity = if is_operand { TRANSLUCENT_OPACITY } else { 1.0 };
        let opacity = object.style().fill.unwrap_or(default_opacity) * scene.reveal_fraction(object);
        let is_opaque = opacity >= 1.0;
        let priority = if is_opaque { index as i32 } else { LOWEST_PRIORITY };
        let pixels = Vec::from_iter(mesh.vertices.iter().map(|&position| camera.project(position)));
        let cutting_plane = scene.objects.parents(object).find_map(|parent| match parent.value() {
            Value::Plane(plane) => Some((plane.exact, parent.style().color.unwrap_or(PLANE_COLOR))),
            _ => None,
        });
        let mut triangles = Vec::new();
        for face in mesh.surface.faces.iter().filter(|face| camera.orbit.to_camera(face.normal).z > 1e-9) {
            let face_triangles = &mesh.surface.triangles[face.triangles.clone()];
            // A cross-section has the colour of the plane that cut it.
            let section = cutting_plane.filter(|(plane, _)| {
                let is_in_plane = |triangle: &[u32; 3]| {
                    plane.signed_distance(mesh.vertices[triangle[0] as usize]).abs() < 1e-5
                };
                plane.normal() == face.normal && face_triangles.first().is_some_and(is_in_plane)
            });
            let color = section.map_or(color, |(_, color)| color);
            let color = if is_opaque { lit_color(color, camera.orbit.to_camera(face.normal)) } else { color };
            triangles.extend(face_triangles.iter().map(|triangle| ShadedTriangle {
                corners: triangle.map(|vertex| pixels[vertex as usize]),
                ink: Ink { color, opacity },
                owner: object.id,
                priority,
            }));
        }
        let shows_hidden = shows_hidden_edges(mesh);
        let pen = if is_opaque {
            edge_pen(
                scene,
                object,
                color.lerp(Rgb::hex(0x10141c), 0.72),
                if shows_hidden { 2.0 } else { 1.2 },
            )
        } else {
            edge_pen(scene, object, color.lerp(scene.theme.foreground, 0.25), 1.5)
        };
        let wireframe = Wireframe { edges: feature_edges(mesh, camera), pen, shows_hidden };
        Self { object, triangles, wireframe, is_opaque }
    }

    /// Shades a square of a plane, large enough for the solid that it cuts.
    fn plane(scene: &Scene<'a>, camera: &SpaceCamera, object: Object<'a>, plane: &Plane) -> Self {
        let mut cuts = object.dependants().filter_map(|id| scene.objects.get(id));
        let cut_solid_box = cuts.find_map(|cut| scene.objects.parents(cut).next()?.solid()?.bounding_box());
        let (centre, half_side) = match cut_solid_box {
            Some([min, max]) => (min.midpoint(max), 0.47 * min.distance(max)),
            None => (plane.anchor, camera.viewport.size.min_element() / camera.viewport.scale / 4.0),
        };
        let normal = plane.exact.normal();
        let centre = centre - normal * plane.exact.signed_distance(centre);
        let horizontal = DVec3::Z.cross(normal).normalize_or(DVec3::X);
        let [a, b, c, d] = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]].map(|[u, v]| {
            camera.project(centre + (horizontal * u + normal.cross(horizontal) * v) * half_side)
        });
        let color = object.style().color.unwrap_or(PLANE_COLOR);
        let opacity = object.style().fill.unwrap_or(TRANSLUCENT_OPACITY) * scene.reveal_fraction(object);
        let triangles = [[a, b, c], [a, c, d]].map(|corners| ShadedTriangle {
            corners,
            ink: Ink { color, opacity },
            owner: object.id,
            priority: LOWEST_PRIORITY,
        });
        let wireframe = Wireframe {
            edges: vec![[a, b], [b, c], [c, d], [d, a]],
            pen: edge_pen(scene, object, color, 2.0),
            shows_hidden: true,
        };
        Self { object, triangles: triangles.into(), wireframe, is_opaque: opacity >= 1.0 }
    }
}
