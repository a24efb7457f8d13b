//! Looking around in a view: where it starts, panning, zooming and tilting.

use glam::{DMat3, DVec2, DVec3};
use poncelet_math::Model;

use super::{Canvas, Chart, SpaceCamera};
use crate::board::{View, ViewKind, Window};

/// Panning stops where the largest entry of the isometry reaches this, about 7.5 units out. Beyond
/// that, projective coordinates have too few digits left to tell points apart.
const FARTHEST: f64 = 900.0;
/// A panning hand counts as being at least so many pixels inside a rim, which is infinitely far.
const BRIM: f64 = 12.0;
/// In radians.
const TURN_OVER_HEIGHT: f64 = 4.0;

/// The window of a view that has none of its own. `covered` pixels at the bottom lie under a panel.
pub fn natural_window(kind: ViewKind, canvas: Canvas, covered: f64) -> Window {
    let size = canvas.size.as_dvec2();
    // The line of advice stands above the panel.
    let covered = if covered > 0.0 { covered + 20.0 * canvas.density } else { 0.0 };
    let free = size.with_y((size.y - covered).max(size.y / 2.0));
    let (scale, origin) = match kind {
        ViewKind::Poincare | ViewKind::Sphere => (free.min_element() / 2.16, free / 2.0),
        ViewKind::HalfPlane => ((free / DVec2::new(4.5, 3.4)).min_element(), free * DVec2::new(0.5, 0.92)),
        ViewKind::Dual => (free.min_element() / 2.0, free / 2.0),
        ViewKind::Cartesian | ViewKind::Graph | ViewKind::Solid => return Window::default(),
    };
    window_of(size, scale, origin)
}

/// The window of a canvas with so many pixels to the unit, and the origin at this pixel.
pub(super) fn window_of(size: DVec2, scale: f64, origin: DVec2) -> Window {
    let (min, max) = (DVec2::new(-origin.x, origin.y - size.y), DVec2::new(size.x - origin.x, origin.y));
    Window::new(min / scale, max / scale).unwrap_or_default()
}

impl Chart {
    /// Changes its view so that what is at pixel `from` comes to pixel `to`, magnified by `zoom`.
    /// A curved model moves by an isometry, unless the hand had landed beside it.
    pub fn pan(&self, view: &mut View, landing: DVec2, [from, to]: [DVec2; 2], zoom: f64) {
        let Some(model) = self.lens.map(|lens| lens.model).filter(|&model| model != Model::Flat) else {
            view.window = Some(self.slid(view.tilt, [from, to], zoom));
            return;
        };
        if model.is_hyperbolic() && !self.covers(landing) {
            view.window = Some(self.viewport.moved(from, to, zoom));
            return;
        }
        let brim = (BRIM / self.viewport.scale).min(0.1);
        let [start, end] = [from, to].map(|pixel| self.spot_at(pixel)).map(|spot| match model {
            Model::Disc { .. } => spot.clamp_length_max(1.0 - brim),
            Model::HalfPlane => spot.with_y(spot.y.max(brim)),
            Model::Flat | Model::Sphere => spot,
        });
        if start != end {
            carry(view, model, [start, end]);
        }
        if zoom != 1.0 {
            let pivot = if model == Model::Sphere { self.pixel_of_spot(DVec2::ZERO) } else { to };
            view.window = Some(self.viewport.moved(pivot, pivot, zoom));
        }
    }

    /// Turns a solid view as if a hand went so many pixels across a globe. The pivot keeps its pixel.
    pub fn orbit(&self, view: &mut View, pivot: DVec3, by: DVec2) -> Option<()> {
        let before = self.eye()?;
        let turn = by * DVec2::new(-1.0, 1.0) * TURN_OVER_HEIGHT / self.viewport.size.min_element();
        let after = SpaceCamera { orbit: before.orbit.turned(turn), ..before };
        let [to, from] = [before, after].map(|eye| eye.pixel(pivot).truncate());
        (view.posture, view.window) = (after.orbit.posture(), Some(self.viewport.moved(from, to, 1.0)));
        Some(())
    }

    fn slid(&self, tilt: f64, [from, to]: [DVec2; 2], zoom: f64) -> Window {
        if tilt == 0.0 || self.kind != ViewKind::Cartesian {
            return self.viewport.moved(from, to, zoom);
        }
        // A hand near the horizon, or above it, holds the ground further down.
        let (middle, horizon) = (self.viewport.size / 2.0, self.horizon_row(tilt));
        let highest = middle.y + 0.6 * (horizon - middle.y);
        let lower = DVec2::Y * (highest - from.y.min(to.y)).max(0.0);
        let upright = |pixel: DVec2| {
            let offset = pixel + lower - middle;
            middle + offset / DVec2::new(1.0, tilt.cos()) / (1.0 - offset.y / (horizon - middle.y))
        };
        self.viewport.moved(upright(from), upright(to), zoom)
    }

    /// Changes its view so that a place is in the middle; in a dual view, so that the duality is about it.
    pub fn centre_on(&self, view: &mut View, place: DVec2) -> Option<()> {
        match self.lens.map(|lens| (lens, lens.model)) {
            _ if self.kind == ViewKind::Graph => return None,
            _ if self.kind == ViewKind::Dual => {
                let (shift, [min, max]) =
                    (place - view.posture.z_axis.truncate(), self.viewport.window.corners());
                (view.posture, view.window) =
                    (DMat3::from_translation(place), Window::new(min + shift, max + shift));
            }
            Some((lens, model)) if model != Model::Flat => {
                let spot = lens.spot(place.extend(1.0)).filter(|&spot| model.margin(spot) > 0.0)?;
                carry(view, model, [spot, model.spot(DVec3::Z)])?;
            }
            _ => {
                let pixel = self.pixel_of_place(place)?;
                view.window = Some(self.viewport.moved(pixel, self.viewport.size / 2.0, 1.0));
            }
        }
        Some(())
    }
}

/// None if that would lead too far out.
pub(super) fn carry(view: &mut View, model: Model, [from, to]: [DVec2; 2]) -> Option<()> {
    let posture = model.tidied(model.carrying(from, to) * view.posture);
    posture.to_cols_array().iter().all(|entry| entry.abs() < FARTHEST).then(|| view.posture = posture)
}
