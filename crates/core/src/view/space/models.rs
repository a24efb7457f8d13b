//! Solids and planes as lit triangles and edges, before anything hides anything.

use glam::DVec3;
use poncelet_ops::{Plane, SurfaceMesh, Value};

use super::SpaceCamera;
use crate::board::{Id, Object, Rgb};
use crate::view::draw::Pen;
use crate::view::{Ink, Scene};

/// From the upper left, as the eye sees it.
const LIGHT: DVec3 = DVec3::new(-0.36, 0.62, 0.697);
/// Of the palette, in the order that solids take them.
const COLORS: [usize; 5] = [5, 2, 4, 1, 0];
const PLANE_COLOR: Rgb = Rgb::PALETTE[3].1;
const SEE_THROUGH: f32 = 0.1;

/// With more edges than the first, hidden ones are left out. With more than the second, a solid
/// stands for something round, and only its outline and its sharp edges are drawn.
const FEW_EDGES: usize = 100;
const MANY_EDGES: usize = 900;
const SHARP: f64 = 0.9;

/// One that faces the eye.
pub(super) struct Triangle {
    pub corners: [DVec3; 3],
    pub ink: Ink,
    pub owner: Id,
    pub rank: i32,
}

/// The edges of one object.
pub(super) struct Wire {
    pub edges: Vec<[DVec3; 2]>,
    pub pen: Pen,
    pub shows_hidden: bool,
}

pub(super) struct Model<'a> {
    pub object: Object<'a>,
    pub triangles: Vec<Triangle>,
    pub wire: Wire,
    pub is_opaque: bool,
}

fn lit(color: Rgb, normal: DVec3) -> Rgb {
    let light = normal.dot(LIGHT) as f32;
    color.towards(Rgb::hex(0xffffff), 0.62 * light - 0.14).towards(Rgb::hex(0x1c2438), 0.26 - 0.42 * light)
}

/// The edges that tell its shape.
pub(in crate::view) fn edges(skin: &SurfaceMesh, eye: &SpaceCamera) -> Vec<[DVec3; 2]> {
    let count = skin.creases.len();
    let telling = skin.creases.iter().filter(|crease| {
        let [first, second] = crease.normals.map(|normal| eye.orbit.seen(normal).z > 0.0);
        let is_sharp = count <= MANY_EDGES || crease.normals[0].dot(crease.normals[1]) < SHARP;
        count <= FEW_EDGES || first != second || (first && is_sharp)
    });
    telling.map(|crease| crease.ends.map(|k| eye.pixel(skin.places[k as usize]))).collect()
}

impl<'a> Model<'a> {
    /// `number` counts the solids of the figure.
    pub fn solid(
        scene: &Scene<'a>,
        eye: &SpaceCamera,
        object: Object<'a>,
        skin: &SurfaceMesh,
        number: usize,
        is_operand: bool,
    ) -> Self {
        let color = object.style().color.unwrap_or(Rgb::PALETTE[COLORS[number % COLORS.len()]].1);
        let opacity =
            object.style().fill.unwrap_or(if is_operand { SEE_THROUGH } else { 1.0 }) * scene.share(object);
        let (is_opaque, pixels) =
            (opacity >= 1.0, Vec::from_iter(skin.places.iter().map(|&place| eye.pixel(place))));
        let knife = scene.objects.parents(object).find_map(|parent| match parent.value() {
            Value::Plane(plane) => Some((plane.exact, parent.style().color.unwrap_or(PLANE_COLOR))),
            _ => None,
        });
        let mut triangles = Vec::new();
        for face in skin.surface.faces.iter().filter(|face| eye.orbit.seen(face.normal).z > 1e-9) {
            let own = &skin.surface.triangles[face.triangles.clone()];
            let section = knife.filter(|(plane, _)| {
                let is_on_it =
                    |triangle: &[u32; 3]| plane.distance(skin.places[triangle[0] as usize]).abs() < 1e-5;
                plane.normal() == face.normal && own.first().is_some_and(is_on_it)
            });
            let color = section.map_or(color, |(_, color)| color);
            let ink = Ink {
                color: if is_opaque { lit(color, eye.orbit.seen(face.normal)) } else { color },
                opacity,
            };
            let rank = if is_opaque { number as i32 } else { -1 };
            let corners = own.iter().map(|triangle| triangle.map(|k| pixels[k as usize]));
            triangles.extend(corners.map(|corners| Triangle { corners, ink, owner: object.id, rank }));
        }
        let shows_hidden = skin.creases.len() <= FEW_EDGES;
        let (ink, width) = match is_opaque {
            true => (color.towards(Rgb::hex(0x10141c), 0.72), if shows_hidden { 2.0 } else { 1.2 }),
            false => (color.towards(scene.theme.ink, 0.25), 1.5),
        };
        let wire = Wire { edges: edges(skin, eye), pen: pen(scene, object, ink, width), shows_hidden };
        Self { object, triangles, wire, is_opaque }
    }

    /// A square of it, large enough for what it cuts.
    pub fn plane(scene: &Scene<'a>, eye: &SpaceCamera, object: Object<'a>, plane: &Plane) -> Self {
        let cuts = object.dependants().filter_map(|id| scene.objects.get(id));
        let cut = cuts.filter_map(|own| scene.objects.parents(own).next()?.solid()?.extent()).next();
        let usual = (plane.anchor, eye.viewport.size.min_element() / eye.viewport.scale / 4.0);
        let (middle, half) = cut.map_or(usual, |[min, max]| (min.midpoint(max), 0.47 * min.distance(max)));
        let normal = plane.exact.normal();
        let (middle, level) =
            (middle - normal * plane.exact.distance(middle), DVec3::Z.cross(normal).normalize_or(DVec3::X));
        let [a, b, c, d] = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]]
            .map(|[u, v]| eye.pixel(middle + (level * u + normal.cross(level) * v) * half));
        let color = object.style().color.unwrap_or(PLANE_COLOR);
        let ink = Ink { color, opacity: object.style().fill.unwrap_or(SEE_THROUGH) * scene.share(object) };
        let triangles =
            [[a, b, c], [a, c, d]].map(|corners| Triangle { corners, ink, owner: object.id, rank: -1 });
        let wire = Wire {
            edges: vec![[a, b], [b, c], [c, d], [d, a]],
            pen: pen(scene, object, color, 2.0),
            shows_hidden: true,
        };
        Self { object, triangles: triangles.into(), wire, is_opaque: ink.opacity >= 1.0 }
    }
}

fn pen(scene: &Scene<'_>, object: Object<'_>, color: Rgb, width: f64) -> Pen {
    let width = object.style().thickness.map_or(width, f64::from) * scene.theme.weight * scene.density();
    Pen { ink: Ink::from(color).faded(scene.share(object)), width, ..scene.pen(object) }
}
