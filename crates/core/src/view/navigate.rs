//! Navigation in a view: its default window, panning, zooming and orbiting.

use glam::{DMat3, DVec2, DVec3};
use poncelet_math::PlaneModel;

use super::chart::Chart;
use super::space_camera::SpaceCamera;
use super::viewport::Canvas;
use crate::board::{View, ViewKind, Window};

/// Panning stops where an entry of the isometry reaches this, about 7.5 units out. Beyond that,
/// projective coordinates have too few digits left to tell points apart.
const MAX_ISOMETRY_ENTRY: f64 = 900.0;
/// A panning pointer counts as being at least this many pixels inside the boundary of a model, which is
/// infinitely far away.
const BOUNDARY_INSET: f64 = 12.0;
/// How far a solid view turns for a drag across its shorter side, in radians.
const ORBIT_SPEED: f64 = 4.0;

/// The error for a position that a view does not show, or that is too far out to pan to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfView;

/// Returns the window of a view that has none of its own. A panel covers `bottom_inset` pixels of the canvas.
pub fn default_window(kind: ViewKind, canvas: Canvas, bottom_inset: f64) -> Window {
    let size = canvas.size.as_dvec2();
    // The hint line stands above the panel.
    let covered = if bottom_inset > 0.0 { bottom_inset + 20.0 * canvas.density } else { 0.0 };
    let free = size.with_y((size.y - covered).max(size.y / 2.0));
    let (scale, origin) = match kind {
        ViewKind::Poincare | ViewKind::Sphere => (free.min_element() / 2.16, free / 2.0),
        ViewKind::HalfPlane => ((free / DVec2::new(4.5, 3.4)).min_element(), free * DVec2::new(0.5, 0.92)),
        ViewKind::Dual => (free.min_element() / 2.0, free / 2.0),
        ViewKind::Cartesian | ViewKind::Graph | ViewKind::Solid => return Window::default(),
    };
    window_with_origin(size, scale, origin)
}

/// Returns the window that fills a canvas of `size` with `scale` pixels per unit and the origin at a pixel.
pub(super) fn window_with_origin(size: DVec2, scale: f64, origin: DVec2) -> Window {
    let min = DVec2::new(-origin.x, origin.y - size.y);
    let max = DVec2::new(size.x - origin.x, origin.y);
    Window::new(min / scale, max / scale).unwrap_or_default()
}

impl Chart {
    /// Changes the view so that what is at pixel `from` comes to pixel `to`, magnified by `zoom`.
    ///
    /// A curved model moves by an isometry. If the gesture began outside a hyperbolic model, at
    /// `press_pixel`, the whole picture moves instead.
    pub fn pan(&self, view: &mut View, press_pixel: DVec2, [from, to]: [DVec2; 2], zoom: f64) {
        let Some(model) =
            self.projection.map(|projection| projection.model).filter(|&model| model != PlaneModel::Flat)
        else {
            view.window = Some(self.panned_flat_window(view.tilt, [from, to], zoom));
            return;
        };
        if model.is_hyperbolic() && !self.shows_plane_at(press_pixel) {
            view.window = Some(self.viewport.panned_and_zoomed(from, to, zoom));
            return;
        }
        let inset = (BOUNDARY_INSET / self.viewport.scale).min(0.1);
        let [start, end] = [from, to].map(|pixel| self.pixel_to_model(pixel)).map(|position| match model {
            PlaneModel::Disc { .. } => position.clamp_length_max(1.0 - inset),
            PlaneModel::HalfPlane => position.with_y(position.y.max(inset)),
            PlaneModel::Flat | PlaneModel::Sphere => position,
        });
        if start != end
            && let Some(isometry) = panned_isometry(view, model, [start, end])
        {
            view.posture = isometry;
        }
        if zoom != 1.0 {
            let pivot = if model == PlaneModel::Sphere { self.model_to_pixel(DVec2::ZERO) } else { to };
            view.window = Some(self.viewport.panned_and_zoomed(pivot, pivot, zoom));
        }
    }

    /// Turns a solid view for a drag of `delta` pixels, so that `pivot` keeps its pixel. Any other view is
    /// left as it is.
    pub fn orbit(&self, view: &mut View, pivot: DVec3, delta: DVec2) {
        let Some(before) = self.camera() else { return };
        let angles = delta * DVec2::new(-1.0, 1.0) * ORBIT_SPEED / self.viewport.size.min_element();
        let after = SpaceCamera { orbit: before.orbit.rotated_by(angles), ..before };
        let [to, from] = [before, after].map(|camera| camera.project(pivot).truncate());
        view.posture = after.orbit.view_transform();
        view.window = Some(self.viewport.panned_and_zoomed(from, to, 1.0));
    }

    fn panned_flat_window(&self, tilt: f64, [from, to]: [DVec2; 2], zoom: f64) -> Window {
        if tilt == 0.0 || self.kind != ViewKind::Cartesian {
            return self.viewport.panned_and_zoomed(from, to, zoom);
        }
        // A pointer near the horizon, or above it, grabs the ground further down.
        let middle = self.viewport.size / 2.0;
        let horizon = self.horizon_y(tilt);
        let highest = middle.y + 0.6 * (horizon - middle.y);
        let lowering = DVec2::Y * (highest - from.y.min(to.y)).max(0.0);
        let without_tilt = |pixel: DVec2| {
            let offset = pixel + lowering - middle;
            middle + offset / DVec2::new(1.0, tilt.cos()) / (1.0 - offset.y / (horizon - middle.y))
        };
        self.viewport.panned_and_zoomed(without_tilt(from), without_tilt(to), zoom)
    }

    /// Changes the view so that a position is in the middle. In a dual view, the position becomes the
    /// centre of the duality.
    ///
    /// # Errors
    ///
    /// Leaves the view as it is if it cannot show the position.
    pub fn centre_on(&self, view: &mut View, position: DVec2) -> Result<(), OutOfView> {
        match self.projection {
            _ if self.kind == ViewKind::Graph => return Err(OutOfView),
            _ if self.kind == ViewKind::Dual => {
                let shift = position - view.posture.z_axis.truncate();
                let [min, max] = self.viewport.window.corners();
                view.posture = DMat3::from_translation(position);
                view.window = Window::new(min + shift, max + shift);
            }
            Some(projection) if projection.model != PlaneModel::Flat => {
                let model = projection.model;
                let in_model = projection
                    .project(position.extend(1.0))
                    .filter(|&in_model| model.distance_to_boundary(in_model) > 0.0)
                    .ok_or(OutOfView)?;
                view.posture =
                    panned_isometry(view, model, [in_model, model.project(DVec3::Z)]).ok_or(OutOfView)?;
            }
            _ => {
                let pixel = self.to_pixel(position).ok_or(OutOfView)?;
                view.window = Some(self.viewport.panned_and_zoomed(pixel, self.viewport.size / 2.0, 1.0));
            }
        }
        Ok(())
    }
}

/// Returns the isometry of a curved view after a pan between two positions in model coordinates.
/// Returns `None` if that would lead too far out.
pub(super) fn panned_isometry(view: &View, model: PlaneModel, [from, to]: [DVec2; 2]) -> Option<DMat3> {
    let isometry = model.orthonormalized(model.isometry_between(from, to) * view.posture);
    isometry.to_cols_array().iter().all(|entry| entry.abs() < MAX_ISOMETRY_ENTRY).then_some(isometry)
}
