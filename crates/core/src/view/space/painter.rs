//! Paints the faces of solids and planes from back to front, and then their edges.

use glam::{DVec2, DVec3};
use poncelet_ops::Kind;

use super::bounds::bounding_box;
use super::ground_grid;
use super::occluders::{Occluders, SegmentPart, screen_area};
use super::shading::{ShadedObject, ShadedTriangle, Wireframe, shade_objects};
use crate::board::Object;
use crate::view::clip::Bounds;
use crate::view::draw::{Anchor, MarkBuilder, Pen};
use crate::view::marks::{Pattern, StrokeMark};
use crate::view::scene::Scene;
use crate::view::space_camera::SpaceCamera;

/// The opacity of an edge that is behind an opaque face.
const HIDDEN_OPACITY: f32 = 0.4;
/// A triangle of fewer square pixels is not clipped, but only sorted by its depth.
const MIN_CLIPPED_AREA: f64 = 6.0;

/// Draws the solids and planes over the plane figure, which must be in the list already. Returns the
/// objects that can be labelled, with their anchors.
pub(in crate::view) fn draw<'a>(
    scene: &Scene<'a>,
    builder: &mut MarkBuilder<'_>,
    camera: &SpaceCamera,
) -> Vec<(Object<'a>, Anchor)> {
    let objects = shade_objects(scene, camera);
    builder.list.pivot =
        bounding_box(scene.objects, scene.view).map_or(DVec3::ZERO, |[min, max]| min.midpoint(max));
    let opaque = back_to_front(objects.iter().filter(|shaded| shaded.is_opaque), camera);
    let translucent = back_to_front(objects.iter().filter(|shaded| !shaded.is_opaque), camera);
    let occluders = Occluders::new(opaque.iter().map(|triangle| (triangle.corners, triangle.priority)));
    draw_faces(builder, &opaque, &translucent, &occluders);
    fade_hidden_ground_strokes(builder, camera, &occluders);
    ground_grid::draw(scene, builder, camera, &occluders, objects.is_empty());
    draw_edges(scene, builder, &objects, &occluders);
    label_anchors(scene, &objects)
}

/// Returns the triangles of some objects that are on the screen, sorted from back to front.
fn back_to_front<'s, 'a: 's>(
    objects: impl Iterator<Item = &'s ShadedObject<'a>>,
    camera: &SpaceCamera,
) -> Vec<&'s ShadedTriangle> {
    // The farthest corner counts, so that a large face comes before the small ones that stand on it.
    let depth =
        |triangle: &ShadedTriangle| triangle.corners.iter().fold(f64::MAX, |min, corner| min.min(corner.z));
    let triangles = objects.flat_map(|shaded| &shaded.triangles);
    let visible = triangles.filter(|triangle| is_on_screen(&triangle.corners, camera));
    let mut with_depths = Vec::from_iter(visible.map(|triangle| (depth(triangle), triangle)));
    with_depths.sort_by(|a, b| a.0.total_cmp(&b.0));
    with_depths.into_iter().map(|(_, triangle)| triangle).collect()
}

fn is_on_screen(corners: &[DVec3; 3], camera: &SpaceCamera) -> bool {
    let [a, b, c] = corners.map(DVec3::truncate);
    a.max(b).max(c).min_element() >= 0.0
        && a.min(b).min(c).cmple(camera.viewport.size).all()
        && screen_area(corners) > 1e-9
}

/// Fills the triangles. `occluders` must be those of `opaque`, in the same order.
fn draw_faces(
    builder: &mut MarkBuilder<'_>,
    opaque: &[&ShadedTriangle],
    translucent: &[&ShadedTriangle],
    occluders: &Occluders,
) {
    // Invisible fills let a translucent solid be picked even where an opaque one hides it.
    for triangle in translucent {
        builder.fill(triangle.corners.map(DVec3::truncate), triangle.ink.faded(0.0), Some(triangle.owner));
    }
    // Each triangle is painted over those before it, except for the parts of it that those hide.
    for (index, triangle) in opaque.iter().chain(translucent).enumerate() {
        let is_tiny = index < opaque.len() && screen_area(&triangle.corners) < MIN_CLIPPED_AREA;
        if index == 0 || is_tiny {
            builder.fill(triangle.corners.map(DVec3::truncate), triangle.ink, Some(triangle.owner));
            continue;
        }
        for polygon in occluders.visible_polygons(triangle.corners[..].into(), triangle.priority, index) {
            builder.fill(polygon.into_iter().map(DVec3::truncate), triangle.ink, Some(triangle.owner));
        }
    }
}

/// Draws the glows of highlighted objects, the edges of all objects, and the lines where opaque ones
/// intersect.
fn draw_edges(
    scene: &Scene<'_>,
    builder: &mut MarkBuilder<'_>,
    objects: &[ShadedObject<'_>],
    occluders: &Occluders,
) {
    for (ids, ink) in scene.highlights() {
        for ShadedObject { wireframe, .. } in objects.iter().filter(|shaded| ids.contains(&shaded.object.id))
        {
            let pen = Pen::new(ink, wireframe.pen.width + 7.0 * scene.density());
            draw_wireframe(
                builder,
                occluders,
                &Wireframe { edges: wireframe.edges.clone(), pen, shows_hidden: false },
            );
        }
    }
    for (index, shaded) in objects.iter().enumerate() {
        draw_wireframe(builder, occluders, &shaded.wireframe);
        if shaded.is_opaque && objects[..index].last().is_some_and(|before| before.is_opaque) {
            let edges = shaded
                .triangles
                .iter()
                .flat_map(|triangle| occluders.intersections(triangle.corners, triangle.priority))
                .collect();
            let pen = Pen { width: shaded.wireframe.pen.width * 0.6, owner: None, ..shaded.wireframe.pen };
            draw_wireframe(builder, occluders, &Wireframe { edges, pen, shows_hidden: false });
        }
    }
}

fn draw_wireframe(builder: &mut MarkBuilder<'_>, occluders: &Occluders, wireframe: &Wireframe) {
    let pen = wireframe.pen;
    let hidden_pen = Pen { pattern: Pattern::Dashed, width: pen.width * 0.65, ..pen.faded(HIDDEN_OPACITY) };
    for part in wireframe.edges.iter().flat_map(|&edge| occluders.split_segment(edge)) {
        if !part.is_hidden {
            builder.polyline(part.ends, pen);
        } else if wireframe.shows_hidden {
            builder.polyline(part.ends, hidden_pen);
        }
    }
}

/// Fades the strokes of the plane figure where solids stand in front of them.
fn fade_hidden_ground_strokes(builder: &mut MarkBuilder<'_>, camera: &SpaceCamera, occluders: &Occluders) {
    let chart = builder.chart;
    let ground_depth = |pixel: DVec2| camera.project(chart.to_world(pixel).unwrap_or_default().extend(0.0)).z;
    for stroke in std::mem::take(&mut builder.list.strokes) {
        let parts = occluders.split_segment(stroke.ends.map(|end| end.extend(ground_depth(end))));
        if stroke.owner.is_none() || parts.iter().all(|part| !part.is_hidden) {
            builder.list.strokes.push(stroke);
            continue;
        }
        let fraction = |end: DVec2| end.distance(stroke.ends[0]) / stroke.chord_length();
        builder.list.strokes.extend(parts.into_iter().map(|SegmentPart { ends, is_hidden }| StrokeMark {
            ends,
            sag: 0.0,
            pattern_phases: stroke.pattern_phases.x
                + DVec2::from(ends.map(fraction)) * (stroke.pattern_phases.y - stroke.pattern_phases.x),
            ink: stroke.ink.faded(if is_hidden { HIDDEN_OPACITY / 2.0 } else { 1.0 }),
            owner: stroke.owner.filter(|_| !is_hidden),
            ..stroke
        }));
    }
}

/// Returns an anchor above each object for its name, and one below it for each number that measures it.
fn label_anchors<'a>(scene: &Scene<'a>, objects: &[ShadedObject<'a>]) -> Vec<(Object<'a>, Anchor)> {
    let screen = Bounds::screen(scene.pane.canvas.size.as_dvec2(), -30.0 * scene.density());
    let anchor = |shaded: &ShadedObject<'_>, direction: DVec2| {
        let corners = shaded.wireframe.edges.as_flattened().iter().map(|corner| corner.truncate());
        let pixel = corners.max_by(|a, b| a.dot(direction).total_cmp(&b.dot(direction)))?;
        Some(Anchor {
            preferred_direction: Some(direction),
            ..Anchor::new(pixel.max(screen.min).min(screen.max), 12.0 * scene.density())
        })
    };
    let names = objects.iter().filter_map(|shaded| Some((shaded.object, anchor(shaded, DVec2::NEG_Y)?)));
    let measures = objects.iter().flat_map(|shaded| {
        let dependants = shaded.object.dependants().filter_map(|id| scene.objects.get(id));
        let numbers = dependants.filter(|object| object.kind() == Kind::Number && scene.is_visible(object));
        numbers.filter_map(|number| Some((number, anchor(shaded, DVec2::Y)?)))
    });
    names.chain(measures).collect()
}
