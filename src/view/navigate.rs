//! Looking around in a view: where it starts, panning, zooming, tilting and fitting.

use glam::{DMat3, DVec2};

use super::chart::map_in_front;
use super::{Canvas, Chart};
use crate::board::{Objects, View, ViewKind, Window};
use crate::math::Model;
use crate::ops::Value;

/// Panning stops where the largest entry of the isometry reaches this, about 9 units out. Beyond
/// that, projective coordinates have too few digits left to tell points apart.
const FARTHEST: f64 = 4000.0;
/// A panning hand counts as being at least so many pixels inside a rim, which is infinitely far.
const BRIM: f64 = 12.0;

/// The window of a view that has none of its own. `covered` pixels at the bottom lie under a panel.
pub(crate) fn natural_window(kind: ViewKind, canvas: Canvas, covered: f64) -> Window {
    let size = canvas.size.as_dvec2();
    // The line of advice stands above the panel.
    let covered = if covered > 0.0 { covered + 20.0 * canvas.density } else { 0.0 };
    let free = size.with_y((size.y - covered).max(size.y / 2.0));
    let (scale, origin) = match kind {
        ViewKind::Poincare | ViewKind::Sphere => (free.min_element() / 2.16, free / 2.0),
        ViewKind::HalfPlane => ((free / DVec2::new(4.5, 3.4)).min_element(), free * DVec2::new(0.5, 0.92)),
        ViewKind::Dual => (free.min_element() / 2.0, free / 2.0),
        ViewKind::Cartesian | ViewKind::Graph => return Window::default(),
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
                carry(view, model, [spot, model.spot(glam::DVec3::Z)])?;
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
fn carry(view: &mut View, model: Model, [from, to]: [DVec2; 2]) -> Option<()> {
    let posture = model.tidied(model.carrying(from, to) * view.posture);
    posture.to_cols_array().iter().all(|entry| entry.abs() < FARTHEST).then(|| view.posture = posture)
}

/// The named values that a view shows.
fn shown<'w>(objects: Objects<'w>, view: &View) -> impl Iterator<Item = &'w Value> {
    let is_shown = |object: &crate::board::Object<'_>| {
        object.name().is_some() && !object.style().is_hidden && !view.hidden.contains(&object.id)
    };
    objects.all().filter(is_shown).map(|object| object.value())
}

/// The middle of a point or a circle, and its radius.
fn extent(value: &Value) -> Option<(DVec2, f64)> {
    match value {
        Value::Conic(conic) => conic.principal()?.circle(),
        value => Some((value.position()?, 0.0)),
    }
}

/// A round radius about the origin that holds the figure's points: 1 if that does.
pub(crate) fn enclosing_radius(objects: Objects<'_>) -> f64 {
    let mut reaches = Vec::from_iter(
        objects
            .all()
            .filter(|object| object.name().is_some())
            .filter_map(|object| Some(object.value().position()?.length())),
    );
    reaches.sort_by(f64::total_cmp);
    // A stray far point should not shrink all the others to a speck.
    let reach = reaches.get(reaches.len() * 9 / 10).copied().unwrap_or(0.0);
    if reach < 1.0 { 1.0 } else { super::grid::Spacing::at_least(1.05 * reach.min(1e9)).times(1) }
}

/// Brings the figure into a view, with room for the panels.
pub(crate) fn fit(objects: Objects<'_>, view: &mut View) {
    match view.kind {
        ViewKind::Cartesian => {
            let map = map_in_front(objects, view);
            let image = |value: &Value| match &map {
                Some((map, _)) => extent(&crate::ops::image_under(value, map).ok()?),
                None => extent(value),
            };
            let boxes = shown(objects, view)
                .filter_map(image)
                .map(|(centre, radius)| (centre - radius, centre + radius));
            view.window = boxes.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).and_then(|(min, max)| {
                let margin = if min == max { 9.0 } else { (max - min).max_element() * 0.25 };
                Window::new(min - margin, max + margin)
            });
        }
        ViewKind::Dual => fit_dual(objects, view),
        _ => (view.window, view.posture) = (None, DMat3::IDENTITY),
    }
}

/// Lines near the centre of the duality become points far out, so it goes where the figure has the
/// most room; inside an ellipse if there is one, which then stays an ellipse.
pub(crate) fn centre_duality(objects: Objects<'_>, view: &mut View) {
    const STEPS: i32 = 12;
    let values = Vec::from_iter(shown(objects, view).take(300));
    let places = Vec::from_iter(values.iter().filter_map(|value| value.position()));
    let middle = places.iter().sum::<DVec2>() / places.len().max(1) as f64;
    let mut reaches = Vec::from_iter(places.iter().map(|place| place.distance(middle)));
    reaches.sort_by(f64::total_cmp);
    let reach = reaches.get(reaches.len() / 2).copied().filter(|&reach| reach > 0.0).unwrap_or(4.0);
    let room = |place: DVec2| {
        let gap = |value: &&Value| match value {
            Value::Straight(straight) => Some(straight.line().miss(place)),
            Value::Conic(conic) => {
                let shape = conic.principal()?;
                let is_outside = shape.square.element_product() > 0.0
                    && shape.value(shape.local(place)) * shape.square.y > 0.0;
                Some(shape.nearest(place)?.distance(place) * if is_outside { 0.05 } else { 1.0 })
            }
            value => Some(value.position()?.distance(place)),
        };
        values.iter().filter_map(gap).fold(reach, f64::min)
            / (1.0 + place.distance_squared(middle) / (reach * reach))
    };
    let grid = (-STEPS..=STEPS).flat_map(|x| (-STEPS..=STEPS).map(move |y| DVec2::new(x.into(), y.into())));
    let rooms = grid.map(|step| middle + step * reach / f64::from(STEPS)).map(|place| (room(place), place));
    let (_, centre) = rooms.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    let digits = 10_f64.powf(2.0 - reach.log10().floor());
    view.posture = DMat3::from_translation((centre * digits).round() / digits);
}

/// A line or a point at the distance d from the centre is shown at the distance 1/d.
fn fit_dual(objects: Objects<'_>, view: &mut View) {
    let centre = view.posture.z_axis.truncate();
    let gap = |value: &Value| match value {
        Value::Straight(straight) => Some(straight.line().miss(centre)),
        value => Some(value.nearest(centre).or(value.position())?.distance(centre)),
    };
    let mut gaps = Vec::from_iter(shown(objects, view).filter_map(gap).filter(|gap| gap.is_normal()));
    gaps.sort_by(f64::total_cmp);
    let reach = gaps.get(gaps.len() / 8).map_or(1.0, |gap| 1.4 / gap);
    view.window = Window::new(centre - reach, centre + reach);
}
