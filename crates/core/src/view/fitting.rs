//! Zoom to fit: brings a whole figure into a view.

use glam::{DMat3, DVec2, DVec3};
use poncelet_math::PlaneModel;
use poncelet_ops::Value;

use super::chart::{Chart, view_map};
use super::grid_spacing::GridSpacing;
use super::navigate::panned_isometry;
use super::space;
use super::space_camera::Orbit;
use super::viewport::Canvas;
use crate::board::{Board, Edit, Object, Objects, Refusal, View, ViewKind, Views, Window};

/// Half the side of the window round a figure that is a single point, in world units.
const SINGLE_POINT_MARGIN: f64 = 9.0;

/// Returns the values of the objects that a view shows.
fn shown_values<'w>(objects: Objects<'w>, view: &View) -> impl Iterator<Item = &'w Value> {
    let is_shown = move |object: &Object<'_>| objects.is_shown(*object) && !view.hidden.contains(&object.id);
    objects.all().filter(is_shown).map(|object| object.value())
}

/// Returns positions whose bounding box holds what there is to see of a value. An unbounded value gives
/// few or none.
fn extreme_positions(value: &Value) -> Vec<DVec2> {
    if let Some((image, _)) = value.real_representative() {
        return extreme_positions(&image);
    }
    match value {
        Value::Conic(conic)
            if let Some(ellipse) =
                conic.principal_form().filter(|shape| shape.quadratic.element_product() > 0.0) =>
        {
            let radii = (-ellipse.value(ellipse.centre()) / ellipse.quadratic).map(f64::sqrt);
            let [first, second] = [ellipse.axes.x_axis * radii.x, ellipse.axes.y_axis * radii.y];
            let half_size = (first * first + second * second).map(f64::sqrt);
            let centre = ellipse.to_world(ellipse.centre());
            [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y]
                .map(|direction| centre + direction * half_size)
                .into()
        }
        Value::Conic(conic) => Vec::from_iter(value.nearest_position(conic.frame().origin)),
        Value::Arc(arc) => {
            (0..=8).filter_map(|step| arc.point_at(f64::from(step) / 8.0).ok()?.position()).collect()
        }
        Value::Polygon(polygon) => polygon.corners().into(),
        Value::Picture(picture) => picture.corners.into_iter().flatten().collect(),
        Value::Cloud(points) => points.positions().into(),
        Value::Locus(locus) => {
            let centre = locus.current_position().unwrap_or_default();
            let radius = 200.0 * locus.construction_size();
            let positions = locus.polylines(centre, radius, radius * 1e-4).concat();
            let is_bounded = positions.iter().all(|position| position.distance(centre) < 0.9 * radius);
            if is_bounded { positions } else { Vec::new() }
        }
        value => Vec::from_iter(value.position()),
    }
}

/// Returns the minimum and maximum corners of the finite positions, or `None` if there are none.
fn bounding_box(positions: impl Iterator<Item = DVec2>) -> Option<[DVec2; 2]> {
    positions
        .filter(|position| position.is_finite())
        .map(|position| [position; 2])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// Returns a round radius, at least 1, of a circle about the origin that holds most of the figure's points.
pub fn enclosing_radius(objects: Objects<'_>) -> f64 {
    let mut distances = Vec::from_iter(
        objects
            .all()
            .filter(|object| object.name().is_some())
            .filter_map(|object| Some(object.value().position()?.length())),
    );
    distances.sort_by(f64::total_cmp);
    // The farthest tenth is ignored, so that a stray point does not shrink all the others to a speck.
    let radius = distances.get(distances.len() * 9 / 10).copied().unwrap_or(0.0);
    if radius < 1.0 { 1.0 } else { GridSpacing::at_least(1.05 * radius.min(1e9)).step() }
}

/// Pans and zooms a view so that it shows the whole figure, with room for the panels.
pub fn fit(objects: Objects<'_>, view: &mut View) {
    match view.kind {
        ViewKind::Cartesian => fit_cartesian(objects, view),
        ViewKind::Dual => fit_dual(objects, view),
        ViewKind::Solid => fit_solid(objects, view),
        _ => fit_curved(objects, view),
    }
}

/// Fits every view of a board. This is navigation, not an edit, so it cannot be undone.
pub fn fit_all(board: &mut Board<'_>) {
    let mut views = board.evaluated().views().clone();
    for view in &mut views.all {
        fit(board.objects(), view);
    }
    board.navigate_views(views);
}

fn fit_cartesian(objects: Objects<'_>, view: &mut View) {
    let map = view_map(objects, view);
    let mapped_extremes = |value: &Value| match &map {
        Some((map, _)) => {
            poncelet_ops::image_under(value, map).as_ref().map_or_else(|_| Vec::new(), extreme_positions)
        }
        None => extreme_positions(value),
    };
    view.window =
        bounding_box(shown_values(objects, view).flat_map(mapped_extremes)).and_then(|[min, max]| {
            let margin = if min == max { SINGLE_POINT_MARGIN } else { (max - min).max_element() * 0.25 };
            Window::new(min - margin, max + margin)
        });
}

/// Fits a ball round the figure, so that it stays in view however the camera orbits.
fn fit_solid(objects: Objects<'_>, view: &mut View) {
    let plane_box = bounding_box(shown_values(objects, view).flat_map(extreme_positions))
        .map(|corners| corners.map(|corner| corner.extend(0.0)));
    let whole_box = plane_box
        .into_iter()
        .chain(space::bounding_box(objects, view))
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    view.window = whole_box.and_then(|[min, max]| {
        let centre = Orbit::from_view_transform(view.posture).to_camera(min.midpoint(max)).truncate();
        let radius = if min == max { SINGLE_POINT_MARGIN } else { 0.68 * min.distance(max) };
        // The toolbar takes some of the bottom.
        Window::new(centre - DVec2::new(1.0, 1.15) * radius, centre + DVec2::new(1.0, 0.9) * radius)
    });
}

/// Fits every solid view, as an edit. If there is none, one is opened: beside the plane figure, or in its
/// place if that is blank.
pub fn show_solid_view(board: &mut Board<'_>) -> Result<(), Refusal> {
    let objects = board.evaluated();
    let mut views = objects.views().clone();
    let is_blank = objects.ink().all().next().is_none()
        && objects.all().all(|object| {
            !objects.is_shown(object) || object.kind().is_spatial() || !object.kind().has_shape()
        });
    if views.all.iter().all(|view| view.kind != ViewKind::Solid) {
        views.all.truncate(if is_blank && views.all.len() == 1 { 0 } else { Views::MAX_COUNT - 1 });
        views.all.push(View::new(ViewKind::Solid));
    }
    for view in views.all.iter_mut().filter(|view| view.kind == ViewKind::Solid) {
        fit_solid(objects, view);
    }
    board.apply(Edit::Views(views)).map(drop)
}

/// Resets the view, and then pans a figure that lies far to one side of a curved model to its middle. The
/// half-plane is unbounded, so it may have to zoom out as well.
fn fit_curved(objects: Objects<'_>, view: &mut View) {
    view.window = None;
    view.posture = DMat3::IDENTITY;
    let positions = Vec::from_iter(shown_values(objects, view).filter_map(Value::position));
    let in_model = |view: &View| {
        let projection = Chart::new(objects, view, Window::default(), Canvas::default()).projection?;
        let projected = positions
            .iter()
            .filter_map(|position| projection.project(position.extend(1.0)))
            .filter(|&position| projection.model.distance_to_boundary(position) > 0.0);
        Some((projection.model, Vec::from_iter(projected)))
    };
    let Some((model, before)) = in_model(view) else { return };
    let centroid: DVec3 = before.iter().map(|&position| model.unproject(position).normalize()).sum();
    if centroid.truncate().length() > 0.85 * centroid.z
        && let Some(isometry) =
            panned_isometry(view, model, [model.project(centroid), model.project(DVec3::Z)])
    {
        view.posture = isometry;
    }
    if model == PlaneModel::HalfPlane
        && let Some((_, after)) = in_model(view)
        && let Some([min, max]) = bounding_box(after.into_iter())
        && (min.x < -2.0 || max.x > 2.0 || max.y > 2.6)
    {
        let margin = 0.25 * (max.x - min.x).max(max.y);
        view.window = Window::new(min.with_y(0.0) - margin, max + margin);
    }
}

/// Chooses the centre of a dual view's duality.
///
/// Lines near the centre become points far out, so the centre goes where the figure leaves the most room.
/// It prefers the inside of an ellipse, which then stays an ellipse.
pub fn centre_duality(objects: Objects<'_>, view: &mut View) {
    /// The candidates form a square grid with this many steps to each side of the centroid.
    const STEPS: i32 = 12;
    const MAX_VALUES: usize = 300;
    let values = Vec::from_iter(shown_values(objects, view).take(MAX_VALUES));
    let positions = Vec::from_iter(values.iter().filter_map(|value| value.position()));
    let centroid = positions.iter().sum::<DVec2>() / positions.len().max(1) as f64;
    let mut distances = Vec::from_iter(positions.iter().map(|position| position.distance(centroid)));
    distances.sort_by(f64::total_cmp);
    let radius = distances.get(distances.len() / 2).copied().filter(|&median| median > 0.0).unwrap_or(4.0);
    let score = |candidate: DVec2| {
        let clearance = |value: &&Value| match value {
            Value::Straight(line) => Some(line.line().distance_to(candidate)),
            Value::Conic(conic) => {
                let shape = conic.principal_form()?;
                let is_outside_ellipse = shape.quadratic.element_product() > 0.0
                    && shape.value(shape.to_local(candidate)) * shape.quadratic.y > 0.0;
                Some(
                    shape.nearest_point(candidate)?.distance(candidate)
                        * if is_outside_ellipse { 0.05 } else { 1.0 },
                )
            }
            value => Some(value.position()?.distance(candidate)),
        };
        values.iter().filter_map(clearance).fold(radius, f64::min)
            / (1.0 + candidate.distance_squared(centroid) / (radius * radius))
    };
    let grid = (-STEPS..=STEPS).flat_map(|x| (-STEPS..=STEPS).map(move |y| DVec2::new(x.into(), y.into())));
    let candidates = grid.map(|steps| centroid + steps * radius / f64::from(STEPS));
    let scored = candidates.map(|candidate| (score(candidate), candidate));
    let (_, centre) = scored.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    let rounding = 10_f64.powf(2.0 - radius.log10().floor());
    view.posture = DMat3::from_translation((centre * rounding).round() / rounding);
}

/// Fits a dual view, in which a line or a point at the distance d from the centre is shown at the
/// distance 1/d.
fn fit_dual(objects: Objects<'_>, view: &mut View) {
    let centre = view.posture.z_axis.truncate();
    let distance = |value: &Value| match value {
        Value::Straight(line) => Some(line.line().distance_to(centre)),
        value => Some(value.nearest_position(centre).or(value.position())?.distance(centre)),
    };
    let mut distances = Vec::from_iter(
        shown_values(objects, view).filter_map(distance).filter(|distance| distance.is_normal()),
    );
    distances.sort_by(f64::total_cmp);
    let radius = distances.get(distances.len() / 8).map_or(1.0, |distance| 1.4 / distance);
    view.window = Window::new(centre - radius, centre + radius);
}
