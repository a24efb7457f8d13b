//! The solid view. The plane figure lies on its floor.

mod floor;
mod models;
mod occluders;
mod orbit;

use std::collections::BTreeMap;

use bevy_ecs::prelude::Resource;
use glam::{DVec2, DVec3};
pub(super) use models::edges;
use models::{Model, Triangle, Wire};
use occluders::Occluders;
pub use orbit::Orbit;
use poncelet_ops::{Kind, Solid, SurfaceMesh, Value};

use super::draw::{Anchor, MarkBuilder, Pen};
use super::grid::{MIN_SPACING, Spacing};
use super::{Bounds, Ink, Pattern, Scene, Stroke, Viewport};
use crate::board::{Id, Object, Objects, View};

/// How much of an edge shows through what hides it.
const HIDDEN: f32 = 0.4;
/// A triangle of fewer square pixels is put in order by its depth alone.
const SPECK: f64 = 6.0;

/// The last states of large solids that were finished. They are drawn until the present ones are.
#[derive(Resource, Default)]
pub struct LastFinishedMeshes {
    solids: BTreeMap<Id, Solid>,
    /// Of the figure that they belong to.
    structure: [u64; 2],
    pub(super) edition: u64,
}

impl LastFinishedMeshes {
    pub fn key(objects: Objects<'_>) -> [u64; 2] {
        [objects.pages().key(), objects.structure()]
    }

    pub fn add(&mut self, structure: [u64; 2], solids: Vec<(Id, Solid)>) {
        if std::mem::replace(&mut self.structure, structure) != structure {
            self.solids.clear();
        }
        self.solids.extend(solids);
        self.edition += 1;
    }
}

/// From space to pixels.
#[derive(Clone, Copy)]
pub struct SpaceCamera {
    pub orbit: Orbit,
    pub viewport: Viewport,
}

impl SpaceCamera {
    /// With how many pixels it is towards the eye.
    pub fn pixel(&self, place: DVec3) -> DVec3 {
        let seen = self.orbit.seen(place);
        self.viewport.pixel(seen.truncate()).extend(seen.z * self.viewport.scale)
    }

    /// In round numbers, so that volumes stay short fractions: to a pixel or two, or to the grid.
    pub fn rounded(&self, place: DVec3, snaps: bool, density: f64) -> DVec3 {
        let step =
            Spacing::at_least(if snaps { MIN_SPACING } else { 1.5 } * density / self.viewport.scale).times(1);
        (place / step).round() * step
    }

    /// The place at a pixel that is as far from the eye as another.
    pub fn place(&self, pixel: DVec2, beside: DVec3) -> DVec3 {
        self.orbit.unseen(self.viewport.place(pixel).extend(self.orbit.seen(beside).z))
    }
}

/// The box of all that a solid view shows, as far as that is known.
pub(super) fn extent(objects: Objects<'_>, view: &View) -> Option<[DVec3; 2]> {
    let of = |object: Object<'_>| match (object.value(), object.memory()) {
        (_, poncelet_ops::ObjectState::Given(poncelet_ops::Given::Mesh(mesh))) => mesh.triangles.extent(),
        (Value::Solid(solid), _) => solid.extent(),
        (Value::SpacePoint(point), _) => Some([point.place(); 2]),
        _ => None,
    };
    let mut boxes = Vec::new();
    for object in objects.in_space(view) {
        match object.solid().filter(|solid| solid.is_pending() && solid.extent().is_none()) {
            // It will be about where its operands are.
            Some(_) => boxes.extend(
                objects
                    .upstream([object.id])
                    .into_iter()
                    .filter(|own| own.kind() != Kind::SpacePoint)
                    .filter_map(of),
            ),
            None => boxes.extend(of(object)),
        }
    }
    boxes.into_iter().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

fn skin<'a>(scene: &Scene<'a>, object: Object<'a>) -> Option<&'a SurfaceMesh> {
    let (solid, Some(standbys)) = (object.solid()?, scene.standbys) else {
        return object.solid()?.finished().ok();
    };
    let standby = standbys
        .solids
        .get(&object.id)
        .filter(|_| standbys.structure == LastFinishedMeshes::key(scene.objects));
    standby.filter(|_| solid.is_pending()).unwrap_or(solid).skin().ok()
}

fn models<'a>(scene: &Scene<'a>, eye: &SpaceCamera) -> Vec<Model<'a>> {
    let shown =
        Vec::from_iter(scene.objects.off_paper().filter(|own| own.kind().is_spatial() && scene.is_seen(own)));
    let operands = scene.objects.ingredients(shown.iter().copied());
    let solids = Vec::from_iter(
        scene
            .objects
            .off_paper()
            .filter(|own| own.kind() == Kind::Solid && own.name().is_some())
            .map(|own| own.id),
    );
    let model = |&object: &Object<'a>| match object.value() {
        Value::Plane(plane) => Some(Model::plane(scene, eye, object, plane)),
        _ => {
            let number = solids.binary_search(&object.id).unwrap_or_default();
            Some(Model::solid(
                scene,
                eye,
                object,
                skin(scene, object)?,
                number,
                operands.contains(&object.id),
            ))
        }
    };
    let mut models = Vec::from_iter(shown.iter().filter_map(model));
    // Where the edges of a result and of an operand coincide, those of the result are on top.
    models.sort_by_key(|model| model.is_opaque);
    models
}

/// Draws over the plane figure, which is in the list already. Returns where labels belong.
pub(super) fn draw<'a>(
    scene: &Scene<'a>,
    hand: &mut MarkBuilder<'_>,
    eye: &SpaceCamera,
) -> Vec<(Object<'a>, Anchor)> {
    let models = models(scene, eye);
    hand.list.pivot = extent(scene.objects, scene.view).map_or(DVec3::ZERO, |[min, max]| min.midpoint(max));
    let [opaque, sheer] = [true, false].map(|is_opaque| {
        let own =
            models.iter().filter(|model| model.is_opaque == is_opaque).flat_map(|model| &model.triangles);
        let mut own =
            Vec::from_iter(own.filter(|own| is_in_sight(&own.corners, eye)).map(|own| (depth(own), own)));
        own.sort_by(|a, b| a.0.total_cmp(&b.0));
        Vec::from_iter(own.into_iter().map(|(_, own)| own))
    });
    let screens = Occluders::new(opaque.iter().map(|own| (own.corners, own.rank)));

    // A see-through solid can be taken hold of even where a result hides it.
    for own in &sheer {
        hand.fill(own.corners.map(DVec3::truncate), own.ink.faded(0.0), Some(own.owner));
    }
    // Each is painted over those before it, but for the parts of it that those hide.
    for (k, own) in opaque.iter().chain(&sheer).enumerate() {
        let before = if k < opaque.len() && occluders::area(&own.corners) < SPECK { 0 } else { k };
        if before == 0 {
            hand.fill(own.corners.map(DVec3::truncate), own.ink, Some(own.owner));
            continue;
        }
        for piece in screens.uncovered(own.corners[..].into(), own.rank, before) {
            hand.fill(piece.into_iter().map(DVec3::truncate), own.ink, Some(own.owner));
        }
    }
    sink_floor(hand, eye, &screens);
    floor::draw(scene, hand, eye, &screens, models.is_empty());
    for (ids, ink) in scene.lights() {
        for model in models.iter().filter(|model| ids.contains(&model.object.id)) {
            let pen = Pen::plain(ink, model.wire.pen.width + 7.0 * scene.density());
            trace(hand, &screens, &Wire { edges: model.wire.edges.clone(), pen, shows_hidden: false });
        }
    }
    for (k, model) in models.iter().enumerate() {
        trace(hand, &screens, &model.wire);
        if model.is_opaque && models[..k].last().is_some_and(|before| before.is_opaque) {
            let edges = model.triangles.iter().flat_map(|own| screens.seams(own.corners, own.rank)).collect();
            let pen = Pen { width: model.wire.pen.width * 0.6, owner: None, ..model.wire.pen };
            trace(hand, &screens, &Wire { edges, pen, shows_hidden: false });
        }
    }
    anchors(scene, &models)
}

/// Of its farthest corner, so that a large face comes before the small ones that stand on it.
fn depth(triangle: &Triangle) -> f64 {
    triangle.corners.iter().fold(f64::MAX, |least, corner| least.min(corner.z))
}

fn is_in_sight(corners: &[DVec3; 3], eye: &SpaceCamera) -> bool {
    let [a, b, c] = corners.map(DVec3::truncate);
    a.max(b).max(c).min_element() >= 0.0
        && a.min(b).min(c).cmple(eye.viewport.size).all()
        && occluders::area(corners) > 1e-9
}

fn trace(hand: &mut MarkBuilder<'_>, screens: &Occluders, wire: &Wire) {
    let behind = Pen { pattern: Pattern::Dashes, width: wire.pen.width * 0.65, ..wire.pen.faded(HIDDEN) };
    for (ends, is_hidden) in wire.edges.iter().flat_map(|&edge| screens.parts(edge)) {
        if !is_hidden || wire.shows_hidden {
            hand.polyline(ends, if is_hidden { behind } else { wire.pen });
        }
    }
}

/// Fades the strokes of the plane figure where solids stand in front of them.
fn sink_floor(hand: &mut MarkBuilder<'_>, eye: &SpaceCamera, screens: &Occluders) {
    let chart = hand.chart;
    for stroke in std::mem::take(&mut hand.list.strokes) {
        let ends =
            stroke.ends.map(|end| end.extend(eye.pixel(chart.place(end).unwrap_or_default().extend(0.0)).z));
        let parts = screens.parts(ends);
        if stroke.owner.is_none() || parts.iter().all(|(_, is_hidden)| !is_hidden) {
            hand.list.strokes.push(stroke);
            continue;
        }
        let share = |end: DVec2| end.distance(stroke.ends[0]) / stroke.ends[0].distance(stroke.ends[1]);
        hand.list.strokes.extend(parts.into_iter().map(|(ends, is_hidden)| Stroke {
            ends,
            sag: 0.0,
            beads: stroke.beads.x + DVec2::from(ends.map(share)) * (stroke.beads.y - stroke.beads.x),
            ink: Ink::faded(stroke.ink, if is_hidden { HIDDEN / 2.0 } else { 1.0 }),
            owner: stroke.owner.filter(|_| !is_hidden),
            ..stroke
        }));
    }
}

/// The name of a solid goes above it, and its volume below.
fn anchors<'a>(scene: &Scene<'a>, models: &[Model<'a>]) -> Vec<(Object<'a>, Anchor)> {
    let screen = Bounds::screen(scene.pane.canvas.size.as_dvec2(), -30.0 * scene.density());
    let anchor = |model: &Model<'_>, way: DVec2| {
        let corners = model.wire.edges.as_flattened().iter().map(|corner| corner.truncate());
        let pixel = corners.max_by(|a, b| a.dot(way).total_cmp(&b.dot(way)))?;
        Some(Anchor {
            leaning: Some(way),
            ..Anchor::new(pixel.max(screen.min).min(screen.max), 12.0 * scene.density())
        })
    };
    let names = models.iter().filter_map(|model| Some((model.object, anchor(model, DVec2::NEG_Y)?)));
    let volumes = models.iter().flat_map(|model| {
        let dependants = model.object.dependants().filter_map(|id| scene.objects.get(id));
        let volumes = dependants.filter(|own| own.kind() == Kind::Number && scene.is_seen(own));
        volumes.filter_map(|own| Some((own, anchor(model, DVec2::Y)?)))
    });
    names.chain(volumes).collect()
}
