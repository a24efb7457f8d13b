//! What a story moves. Each motion goes on from wherever the figure is, so a hand may interfere at any time.

use std::f64::consts::TAU;

use glam::{DMat3, DVec2, DVec3};
use poncelet_math::Model;
use poncelet_ops::{Kind, Value};

use crate::board::{Board, Freedom, Id, Object, Objects, Shot, View, ViewKind, Window};
use crate::solve::{Grab, SpaceGrab};
use crate::view::{Canvas, Chart, Orbit, navigate};

/// How far something wanders, as a share of the first view's shorter side.
const WANDERING: f64 = 0.1;

pub fn can_move(objects: Objects<'_>, object: Object<'_>) -> bool {
    match object.kind() {
        kind if kind.is_spatial() => SpaceGrab::suits(objects, object),
        Kind::Point => !object.style().is_pinned,
        Kind::Number => object.dependency().freedom() != Freedom::Determined,
        _ => false,
    }
}

/// Where a point is, or a number on the x axis.
pub fn place_of(object: Object<'_>) -> Option<DVec3> {
    match object.value() {
        Value::SpacePoint(point) => Some(point.place()),
        Value::Number(number) => Some(DVec3::X * number.value.re),
        value => Some(value.position()?.extend(0.0)),
    }
}

/// From 0 to 1, setting out and arriving gently.
pub(super) fn eased(share: f64) -> f64 {
    let share = share.clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// How much of what is left of a way is gone, between two shares of it.
fn of_the_rest([from, to]: [f64; 2]) -> f64 {
    if to >= 1.0 { 1.0 } else { (to - from) / (1.0 - from) }
}

/// As a finger would.
fn shift(board: &mut Board<'_>, id: Id, step: DVec3) -> Option<()> {
    let (is_spatial, place) = board.settled().get(id).map(|own| (own.kind().is_spatial(), place_of(own)))?;
    if is_spatial {
        let grab = SpaceGrab::new(board, id)?;
        grab.shift(board, step);
        grab.release(board);
        return Some(());
    }
    let (place, mut grab) = (place?, Grab::new(board, id, None));
    grab.move_to(board, (place + step).truncate());
    grab.release(board);
    Some(())
}

/// The difference of two places that are each rounded to the grid, so that no error adds up.
fn on_the_grid([from, to]: [DVec3; 2]) -> DVec3 {
    ((to * 1e3).round() - (from * 1e3).round()) / 1e3
}

pub(super) fn glide(board: &mut Board<'_>, id: Id, target: DVec3, span: [f64; 2]) -> Option<()> {
    let (object, span) = (board.settled().get(id)?, span.map(eased));
    let step = match object.kind() {
        Kind::Solid | Kind::Plane => on_the_grid(span.map(|share| target * share)),
        _ => (target - place_of(object)?) * of_the_rest(span),
    };
    shift(board, id, step)
}

/// Along a loop that starts and ends where it is. Each `number` has a loop of another shape.
pub(super) fn wander(
    board: &mut Board<'_>,
    id: Id,
    number: usize,
    window: Window,
    span: [f64; 2],
) -> Option<()> {
    let ([min, max], is_spatial) = (window.corners(), board.settled().get(id)?.kind().is_spatial());
    let reach = WANDERING * (max - min).min_element();
    let offset = |share: f64| {
        let turn = TAU * eased(share);
        let flat = DVec2::from_angle(1.0 + 2.4 * number as f64)
            .rotate(DVec2::new(turn.sin(), 0.6 * (2.0 * turn).sin()));
        flat.extend(0.5 * (1.0 - turn.cos())) * reach
    };
    let [from, to] = span.map(offset);
    shift(board, id, if is_spatial { on_the_grid([from, to]) } else { to - from })
}

/// A view of another kind, or another number of views, is a cut.
pub(super) fn move_camera(board: &mut Board<'_>, targets: &[Shot], span: [f64; 2]) {
    let (objects, share) = (board.objects(), of_the_rest(span.map(eased)));
    let shot = |(k, target): (usize, &Shot)| match objects.views().all.get(k).map(Shot::of) {
        Some(now) if now.kind == target.kind && share < 1.0 => between(now, *target, share),
        _ => *target,
    };
    let views = objects.views().with_shots(&Vec::from_iter(targets.iter().enumerate().map(shot)));
    board.look_through(views);
}

/// The area of the paper that a view shows; for a curved one, the middle of its model.
pub fn area_in(objects: Objects<'_>, view: &View) -> Window {
    let chart = Chart::new(objects, view, Window::default(), Canvas::default());
    let radius = chart
        .lens
        .filter(|lens| lens.model != Model::Flat)
        .map(|lens| lens.matrix.inverse().x_axis.length() / lens.matrix.inverse().z_axis.length());
    radius
        .and_then(|radius| Window::new(DVec2::splat(-0.6 * radius), DVec2::splat(0.6 * radius)))
        .or(view.window)
        .unwrap_or_default()
}

fn between(from: Shot, to: Shot, share: f64) -> Shot {
    let corners = |shot: Shot| {
        shot.window.unwrap_or_else(|| navigate::natural_window(shot.kind, Canvas::default(), 0.0)).corners()
    };
    let ([a, b], [c, d]) = (corners(from), corners(to));
    // The size changes by equal factors, so that a deep zoom keeps its pace.
    let (before, after) = ((b - a).element_sum(), (d - c).element_sum());
    let size = before * (after / before).powf(share);
    let part =
        if (after - before).abs() > 1e-6 * before { (size - before) / (after - before) } else { share };
    let window =
        Window::new(a.lerp(c, part), b.lerp(d, part)).filter(|_| from.window != to.window).or(to.window);
    let mix = |from: f64, to: f64| from + (to - from) * share;
    Shot {
        kind: to.kind,
        window,
        posture: posture(to.kind, [from.posture, to.posture], share),
        tilt: mix(from.tilt, to.tilt),
        morph: mix(from.morph, to.morph),
    }
}

fn posture(kind: ViewKind, [from, to]: [DMat3; 2], share: f64) -> DMat3 {
    match kind {
        _ if from == to => to,
        ViewKind::Solid => {
            let turn = Orbit::of(to).angles() - Orbit::of(from).angles();
            Orbit::of(from).turned(turn.with_x(turn.x - (turn.x / TAU).round() * TAU) * share).posture()
        }
        ViewKind::Sphere => {
            DMat3::from_quat(glam::DQuat::from_mat3(&from).slerp(glam::DQuat::from_mat3(&to), share))
        }
        ViewKind::Poincare | ViewKind::HalfPlane => {
            let mixed = Model::Disc { morph: 1.0 }.tidied(from + (to - from) * share);
            if kind.admits(mixed) { mixed } else { to }
        }
        _ => DMat3::from_translation(from.z_axis.lerp(to.z_axis, share).truncate()),
    }
}
