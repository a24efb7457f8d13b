//! Bringing a whole figure into a view.

use glam::{DMat3, DVec2, DVec3};
use poncelet_math::Model;
use poncelet_ops::Value;

use super::chart::map_in_front;
use super::navigate::carry;
use super::{Canvas, Chart, Orbit, space};
use crate::board::{Board, Edit, Objects, Refusal, View, ViewKind, Views, Window};

/// The named values that a view shows.
fn shown<'w>(objects: Objects<'w>, view: &View) -> impl Iterator<Item = &'w Value> {
    let is_shown = move |object: &crate::board::Object<'_>| {
        objects.is_shown(*object) && !view.hidden.contains(&object.id)
    };
    objects.all().filter(is_shown).map(|object| object.value())
}

/// Places whose box holds what there is to see of a value. What is endless gives few or none.
fn outline(value: &Value) -> Vec<DVec2> {
    if let Some((image, _)) = value.stand_in() {
        return outline(&image);
    }
    let corners = |middle: DVec2, half: DVec2| {
        [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].map(|way| middle + way * half).into()
    };
    match value {
        Value::Conic(conic)
            if let Some(shape) = conic.principal().filter(|shape| shape.square.element_product() > 0.0) =>
        {
            let radii = (-shape.value(shape.centre()) / shape.square).map(f64::sqrt);
            let [first, second] = [shape.axes.x_axis * radii.x, shape.axes.y_axis * radii.y];
            corners(shape.place(shape.centre()), (first * first + second * second).map(f64::sqrt))
        }
        Value::Conic(conic) => Vec::from_iter(value.nearest(conic.frame().origin)),
        Value::Arc(arc) => (0..=8).filter_map(|k| arc.point(f64::from(k) / 8.0).ok()?.position()).collect(),
        Value::Polygon(polygon) => polygon.corners().into(),
        Value::Picture(picture) => picture.corners.into_iter().flatten().collect(),
        Value::Cloud(cloud) => cloud.places().into(),
        Value::Locus(locus) => {
            let (middle, reach) = (locus.present_place().unwrap_or_default(), 200.0 * locus.extent());
            let places = locus.polylines(middle, reach, reach * 1e-4).concat();
            if places.iter().all(|place| place.distance(middle) < 0.9 * reach) { places } else { Vec::new() }
        }
        value => Vec::from_iter(value.position()),
    }
}

fn bounds(places: impl Iterator<Item = DVec2>) -> Option<[DVec2; 2]> {
    places
        .filter(|place| place.is_finite())
        .map(|place| [place; 2])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// A round radius about the origin that holds the figure's points: 1 if that does.
pub fn enclosing_radius(objects: Objects<'_>) -> f64 {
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
pub fn fit(objects: Objects<'_>, view: &mut View) {
    match view.kind {
        ViewKind::Cartesian => {
            let map = map_in_front(objects, view);
            let image = |value: &Value| match &map {
                Some((map, _)) => {
                    poncelet_ops::image_under(value, map).as_ref().map_or_else(|_| Vec::new(), outline)
                }
                None => outline(value),
            };
            view.window = bounds(shown(objects, view).flat_map(image)).and_then(|[min, max]| {
                let margin = if min == max { 9.0 } else { (max - min).max_element() * 0.25 };
                Window::new(min - margin, max + margin)
            });
        }
        ViewKind::Dual => fit_dual(objects, view),
        ViewKind::Solid => fit_solid(objects, view),
        _ => {
            (view.window, view.posture) = (None, DMat3::IDENTITY);
            fit_curved(objects, view);
        }
    }
}

/// The same for every view of a board, as looking around.
pub fn fit_all(board: &mut Board<'_>) {
    let mut views = board.settled().views().clone();
    views.all.iter_mut().for_each(|view| fit(board.objects(), view));
    board.look_through(views);
}

/// So that it stays in view however that is turned.
fn fit_solid(objects: Objects<'_>, view: &mut View) {
    let floor = bounds(shown(objects, view).flat_map(outline)).map(|ends| ends.map(|end| end.extend(0.0)));
    let all =
        floor.into_iter().chain(space::extent(objects, view)).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    view.window = all.and_then(|[min, max]| {
        let middle = Orbit::of(view.posture).seen(min.midpoint(max)).truncate();
        let reach = if min == max { 9.0 } else { 0.68 * min.distance(max) };
        // The bar of tools takes some of the bottom.
        Window::new(middle - DVec2::new(1.0, 1.15) * reach, middle + DVec2::new(1.0, 0.9) * reach)
    });
}

/// Brings all that is in space into a solid view. If there is none, one is opened: beside the
/// plane figure, or in its place if that is blank.
pub fn show_space(board: &mut Board<'_>) -> Result<(), Refusal> {
    let objects = board.settled();
    let mut views = objects.views().clone();
    let is_blank = objects.ink().all().next().is_none()
        && objects
            .all()
            .all(|own| !objects.is_shown(own) || own.kind().is_spatial() || !own.kind().has_shape());
    if views.all.iter().all(|view| view.kind != ViewKind::Solid) {
        views.all.truncate(if is_blank && views.all.len() == 1 { 0 } else { Views::MOST - 1 });
        views.all.push(View::new(ViewKind::Solid));
    }
    views
        .all
        .iter_mut()
        .filter(|view| view.kind == ViewKind::Solid)
        .for_each(|view| fit_solid(objects, view));
    board.apply(Edit::Views(views)).map(drop)
}

/// A figure that lies far to one side is carried to the middle. The half-plane must also be zoomed.
fn fit_curved(objects: Objects<'_>, view: &mut View) -> Option<()> {
    let places = Vec::from_iter(shown(objects, view).filter_map(Value::position));
    let spots = |view: &View| {
        let lens = Chart::new(objects, view, Window::default(), Canvas::default()).lens?;
        let spots = places
            .iter()
            .filter_map(|place| lens.spot(place.extend(1.0)))
            .filter(|&spot| lens.model.margin(spot) > 0.0);
        Some((lens.model, Vec::from_iter(spots)))
    };
    let (model, before) = spots(view)?;
    let middle: DVec3 = before.iter().map(|&spot| model.lift(spot).normalize()).sum();
    if middle.truncate().length() > 0.85 * middle.z {
        carry(view, model, [model.spot(middle), model.spot(DVec3::Z)]);
    }
    let [min, max] = bounds(spots(view)?.1.into_iter()).filter(|_| model == Model::HalfPlane)?;
    if min.x < -2.0 || max.x > 2.0 || max.y > 2.6 {
        let margin = 0.25 * (max.x - min.x).max(max.y);
        view.window = Window::new(min.with_y(0.0) - margin, max + margin);
    }
    Some(())
}

/// Lines near the centre of the duality become points far out, so it goes where the figure has the
/// most room; inside an ellipse if there is one, which then stays an ellipse.
pub fn centre_duality(objects: Objects<'_>, view: &mut View) {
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
