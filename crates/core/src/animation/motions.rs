//! The motions of objects and cameras in a story.
//!
//! Each motion continues from wherever the figure is, so the user may drag things at any time. Its
//! `span` is the interval of the step to play, as two fractions of the step's duration.

use std::f64::consts::TAU;

use glam::{DMat3, DQuat, DVec2, DVec3};
use poncelet_math::PlaneModel;
use poncelet_ops::{Kind, Value};

use crate::board::{Board, CameraShot, Freedom, Id, Object, Objects, View, ViewKind, Window};
use crate::solve::{Grab, SpaceGrab};
use crate::view::{Canvas, Chart, Orbit, navigate};

/// How far an object wanders, as a fraction of the first view's shorter side.
const WANDER_RADIUS: f64 = 0.1;

/// Returns whether a story can make an object glide or wander.
pub fn can_move(objects: Objects<'_>, object: Object<'_>) -> bool {
    match object.kind() {
        kind if kind.is_spatial() => SpaceGrab::can_grab(objects, object),
        Kind::Point => !object.style().is_pinned,
        Kind::Number => object.dependency().freedom() != Freedom::Determined,
        _ => false,
    }
}

/// Returns the position of a real, finite point, or that of a number on the x axis.
pub fn position_of(object: Object<'_>) -> Option<DVec3> {
    match object.value() {
        Value::SpacePoint(point) => Some(point.position()),
        Value::Number(number) => Some(DVec3::X * number.value.re),
        value => Some(value.position()?.extend(0.0)),
    }
}

/// Eases from 0 to 1, with zero speed at both ends. The argument is clamped to that range.
pub(super) fn smoothstep(fraction: f64) -> f64 {
    let fraction = fraction.clamp(0.0, 1.0);
    fraction * fraction * (3.0 - 2.0 * fraction)
}

/// Returns what fraction of the remaining way is covered in going from `from` to `to` of the whole way.
fn fraction_of_remainder([from, to]: [f64; 2]) -> f64 {
    if to >= 1.0 { 1.0 } else { (to - from) / (1.0 - from) }
}

/// Drags an object by an offset as a pointer would, so that constraints are kept.
fn drag_by(board: &mut Board<'_>, id: Id, offset: DVec3) {
    let Some(object) = board.evaluated().get(id) else { return };
    if object.kind().is_spatial() {
        if let Some(grab) = SpaceGrab::new(board, id) {
            grab.move_to_offset(board, offset);
            grab.release(board);
        }
    } else if let Some(position) = position_of(object) {
        let mut grab = Grab::new(board, id, None);
        grab.move_to(board, (position + offset).truncate());
        grab.release(board);
    }
}

/// Returns the offset between two positions after rounding each to the grid of space, so that
/// rounding errors do not accumulate.
fn grid_offset([from, to]: [DVec3; 2]) -> DVec3 {
    ((to * 1e3).round() - (from * 1e3).round()) / 1e3
}

/// Plays a span of a [`Cue::Glide`](crate::board::Cue::Glide).
pub(super) fn glide(board: &mut Board<'_>, id: Id, target: DVec3, span: [f64; 2]) {
    let Some(object) = board.evaluated().get(id) else { return };
    let span = span.map(smoothstep);
    let offset = match (object.kind(), position_of(object)) {
        (Kind::Solid | Kind::Plane, _) => grid_offset(span.map(|fraction| target * fraction)),
        (_, Some(position)) => (target - position) * fraction_of_remainder(span),
        (_, None) => return,
    };
    drag_by(board, id, offset);
}

/// Moves an object along a span of a closed loop. Each `cue_index` turns the loop in another direction.
pub(super) fn wander(board: &mut Board<'_>, id: Id, cue_index: usize, window: Window, span: [f64; 2]) {
    let Some(object) = board.evaluated().get(id) else { return };
    let [min, max] = window.corners();
    let radius = WANDER_RADIUS * (max - min).min_element();
    let offset_at = |fraction: f64| {
        let angle = TAU * smoothstep(fraction);
        let figure_of_eight = DVec2::new(angle.sin(), 0.6 * (2.0 * angle).sin());
        let in_plane = DVec2::from_angle(1.0 + 2.4 * cue_index as f64).rotate(figure_of_eight);
        in_plane.extend(0.5 * (1.0 - angle.cos())) * radius
    };
    let [from, to] = span.map(offset_at);
    let offset = if object.kind().is_spatial() { grid_offset([from, to]) } else { to - from };
    drag_by(board, id, offset);
}

/// Moves the camera of each view towards its target. A new view, or one of another kind, cuts straight there.
pub(super) fn move_camera(board: &mut Board<'_>, targets: &[CameraShot], span: [f64; 2]) {
    let views = board.objects().views();
    let fraction = fraction_of_remainder(span.map(smoothstep));
    let shot = |(index, target): (usize, &CameraShot)| match views.all.get(index).map(CameraShot::of) {
        Some(current) if current.kind == target.kind && fraction < 1.0 => {
            interpolate_shot(current, *target, fraction)
        }
        _ => *target,
    };
    let views = views.with_shots(&Vec::from_iter(targets.iter().enumerate().map(shot)));
    board.navigate_views(views);
}

/// Returns the area, in world coordinates, that a view shows. For a curved model it is the central part.
pub fn visible_area(objects: Objects<'_>, view: &View) -> Window {
    let chart = Chart::new(objects, view, Window::default(), Canvas::default());
    let radius =
        chart.projection.filter(|projection| projection.model != PlaneModel::Flat).map(|projection| {
            let inverse = projection.matrix.inverse();
            inverse.x_axis.length() / inverse.z_axis.length()
        });
    radius
        .and_then(|radius| Window::new(DVec2::splat(-0.6 * radius), DVec2::splat(0.6 * radius)))
        .or(view.window)
        .unwrap_or_default()
}

fn interpolate_shot(from: CameraShot, to: CameraShot, fraction: f64) -> CameraShot {
    let lerp = |from: f64, to: f64| from + (to - from) * fraction;
    CameraShot {
        kind: to.kind,
        window: interpolate_window(from, to, fraction).filter(|_| from.window != to.window).or(to.window),
        posture: interpolate_posture(to.kind, from.posture, to.posture, fraction),
        tilt: lerp(from.tilt, to.tilt),
        morph: lerp(from.morph, to.morph),
    }
}

/// The size changes by equal factors in equal times, so that a deep zoom keeps its pace.
fn interpolate_window(from: CameraShot, to: CameraShot, fraction: f64) -> Option<Window> {
    let corners = |shot: CameraShot| {
        shot.window.unwrap_or_else(|| navigate::default_window(shot.kind, Canvas::default(), 0.0)).corners()
    };
    let [from_min, from_max] = corners(from);
    let [to_min, to_max] = corners(to);
    let from_size = (from_max - from_min).element_sum();
    let to_size = (to_max - to_min).element_sum();
    let size = from_size * (to_size / from_size).powf(fraction);
    let is_zooming = (to_size - from_size).abs() > 1e-6 * from_size;
    let weight = if is_zooming { (size - from_size) / (to_size - from_size) } else { fraction };
    Window::new(from_min.lerp(to_min, weight), from_max.lerp(to_max, weight))
}

fn interpolate_posture(kind: ViewKind, from: DMat3, to: DMat3, fraction: f64) -> DMat3 {
    match kind {
        _ if from == to => to,
        ViewKind::Solid => {
            let turn = Orbit::from_view_transform(to).angles() - Orbit::from_view_transform(from).angles();
            let shortest_turn = turn.with_x(turn.x - (turn.x / TAU).round() * TAU);
            Orbit::from_view_transform(from).rotated_by(shortest_turn * fraction).view_transform()
        }
        ViewKind::Sphere => DMat3::from_quat(DQuat::from_mat3(&from).slerp(DQuat::from_mat3(&to), fraction)),
        ViewKind::Poincare | ViewKind::HalfPlane => {
            let blend = PlaneModel::Disc { morph: 1.0 }.orthonormalized(from + (to - from) * fraction);
            if kind.is_valid_posture(blend) { blend } else { to }
        }
        _ => DMat3::from_translation(from.z_axis.lerp(to.z_axis, fraction).truncate()),
    }
}
