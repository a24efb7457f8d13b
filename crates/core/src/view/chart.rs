//! How one view takes points to pixels, and back.

use glam::{DMat3, DVec2, DVec3};
use poncelet_math::{Complex, Geometry, Map, Model, ModelProjection, Point};
use poncelet_ops::{SampleRegion, Value};

use super::{Canvas, Orbit, SpaceCamera, Viewport};
use crate::board::{Objects, View, ViewKind, Window};

/// A tilted sheet is seen from so many half heights of the view away.
const EYE: f64 = 1.5;

/// In turn: perhaps a duality, perhaps a lens, and then the viewport. The plane between the first
/// two is called the seen plane; without a duality it is the figure's own.
#[derive(Clone, Copy, Debug)]
pub struct Chart {
    pub kind: ViewKind,
    pub duality: Option<Map>,
    pub lens: Option<ModelProjection>,
    pub viewport: Viewport,
    /// Of a solid view, whose lens shows its floor.
    orbit: Option<Orbit>,
    /// -1 for the far side of a sphere, whose picture is the near side's turned half round.
    side: f64,
}

impl Chart {
    pub fn new(objects: Objects<'_>, view: &View, window: Window, canvas: Canvas) -> Self {
        let mut chart = Self { kind: view.kind, ..Self::flat(Viewport::new(window, canvas)) };
        let curved = |model| {
            let shown = [objects.geometry_in(view), view.absolute]
                .into_iter()
                .find_map(|id| objects.modelled(id, view.kind));
            let basis = shown.and_then(Geometry::standard_basis);
            Some(ModelProjection { matrix: view.posture * basis.unwrap_or_default().inverse(), model })
        };
        match view.kind {
            ViewKind::Cartesian => chart.lean(view.tilt, map_in_front(objects, view)),
            ViewKind::Poincare => chart.lens = curved(Model::Disc { morph: view.morph }),
            ViewKind::HalfPlane => chart.lens = curved(Model::HalfPlane),
            ViewKind::Sphere => chart.lens = curved(Model::Sphere),
            ViewKind::Dual => chart.duality = duality_about(view.posture.z_axis.truncate()),
            ViewKind::Solid => {
                chart.orbit = Some(Orbit::of(view.posture));
                chart.lens = chart.orbit.map(Orbit::lens);
            }
            ViewKind::Graph => {}
        }
        chart
    }

    pub(super) fn flat(viewport: Viewport) -> Self {
        Self { kind: ViewKind::Cartesian, duality: None, lens: None, viewport, orbit: None, side: 1.0 }
    }

    fn lean(&mut self, tilt: f64, map: Option<(Map, DMat3)>) {
        let (duality, collineation) = match map {
            Some((map, _)) if map.is_correlation() => (Some(map), None),
            map => (None, map.map(|(_, matrix)| matrix)),
        };
        self.duality = duality;
        if tilt > 0.0 || collineation.is_some() {
            let Viewport { centre, size, scale, .. } = self.viewport;
            let outwards =
                DMat3::from_scale_angle_translation(DVec2::splat(size.y / 2.0 / scale), 0.0, centre);
            let leaning = DMat3::from_cols(DVec3::X, DVec3::new(0.0, tilt.cos(), tilt.sin() / EYE), DVec3::Z);
            let matrix = outwards * leaning * outwards.inverse() * collineation.unwrap_or_default();
            // The middle of the view is on this side of the horizon.
            let sign = (matrix.inverse() * centre.extend(1.0)).z.signum();
            self.lens = Some(ModelProjection { matrix: matrix * sign, model: Model::Flat });
        }
    }

    /// The row of pixels that is the horizon of a sheet with this tilt.
    pub(super) fn horizon_row(&self, tilt: f64) -> f64 {
        self.viewport.size.y / 2.0 * (1.0 - EYE / tilt.tan())
    }

    /// Whether pixels and places on the paper differ by a pan and a zoom alone.
    pub fn is_plain(&self) -> bool {
        self.duality.is_none() && self.lens.is_none() && self.kind != ViewKind::Graph
    }

    pub fn eye(&self) -> Option<SpaceCamera> {
        Some(SpaceCamera { orbit: self.orbit?, viewport: self.viewport })
    }

    pub(super) fn far_side(&self) -> Option<Self> {
        (self.kind == ViewKind::Sphere).then_some(Self { side: -1.0, ..*self })
    }

    pub(super) fn is_far_side(&self) -> bool {
        self.side < 0.0
    }

    pub(super) fn pixel_of_spot(&self, spot: DVec2) -> DVec2 {
        self.viewport.pixel(spot * self.side)
    }

    pub(super) fn spot_at(&self, pixel: DVec2) -> DVec2 {
        self.viewport.place(pixel) * self.side
    }

    /// Where a point of the seen plane is shown, if it is.
    pub fn pixel(&self, point: DVec3) -> Option<DVec2> {
        let spot = match &self.lens {
            Some(lens) => lens.spot(point),
            None => Some(point.truncate() / point.z).filter(|place| place.is_finite()),
        };
        Some(self.pixel_of_spot(spot?))
    }

    pub fn pixel_of_place(&self, place: DVec2) -> Option<DVec2> {
        self.pixel(place.extend(1.0))
    }

    /// Where an object is shown as a dot, if it is: a point, or in a dual view a line.
    pub fn pixel_of_dot(&self, value: &Value) -> Option<DVec2> {
        let seen = self.seen(value)?;
        let Value::Point(point) = seen.stand_in().map_or(seen, |(image, _)| image) else { return None };
        self.pixel(point.real_coordinates()?)
    }

    /// What a value is in the seen plane.
    pub fn seen(&self, value: &Value) -> Option<Value> {
        match &self.duality {
            Some(duality) => poncelet_ops::image_under(value, duality).ok(),
            None => Some(value.clone()),
        }
    }

    /// Whether a pixel shows a point of the plane.
    pub fn covers(&self, pixel: DVec2) -> bool {
        let is_within = self.lens.is_none_or(|lens| lens.model.margin(self.spot_at(pixel)) > 0.0);
        is_within && self.kind != ViewKind::Graph
    }

    /// The point of the seen plane at a pixel, or as near it as may be. Its sign changes
    /// continuously with the pixel.
    pub fn point(&self, pixel: DVec2) -> DVec3 {
        let spot = self.spot_at(pixel);
        self.lens.map_or(spot.extend(1.0), |lens| lens.point(spot))
    }

    /// The same as a place, unless it is at infinity.
    pub fn place(&self, pixel: DVec2) -> Option<DVec2> {
        let point = self.point(pixel);
        Some(point.truncate() / point.z).filter(|place| place.is_finite())
    }

    /// Takes points of the seen plane back to the figure's points, or in a dual view to its lines.
    pub fn unseen(&self) -> DMat3 {
        self.duality
            .and_then(|duality| duality.real_matrix())
            .map_or(DMat3::IDENTITY, |matrix| matrix.transpose())
    }

    /// The pixels that a step from a place spans, if it is short.
    pub fn shift(&self, place: DVec2, step: DVec2) -> Option<DVec2> {
        if self.lens.is_none() {
            return Some(self.viewport.shift(step));
        }
        let (here, fraction) = (self.pixel_of_place(place)?, 1e-7 * (1.0 + place.length()) / step.length());
        let towards = |fraction: f64| Some((self.pixel_of_place(place + step * fraction)? - here) / fraction);
        // At a rim, one way leads out of the model or across to the other side.
        [fraction, -fraction].into_iter().filter_map(towards).min_by(|a, b| a.length().total_cmp(&b.length()))
    }

    /// The most pixels that one unit spans at a place.
    pub fn scale_at(&self, place: DVec2) -> f64 {
        let spans = DVec2::AXES.into_iter().filter_map(|axis| Some(self.shift(place, axis)?.length()));
        spans.reduce(f64::max).unwrap_or(self.viewport.scale)
    }

    /// The point at infinity that a pixel is within `reach` of, where the horizon is in sight.
    pub fn point_on_horizon(&self, pixel: DVec2, reach: f64) -> Option<DVec3> {
        let lens = self.lens.filter(|lens| !lens.model.is_hyperbolic() && self.orbit.is_none())?;
        let (near, horizon) = (lens.model.lift(self.spot_at(pixel)), lens.matrix.inverse().row(2));

        let way = if lens.model == Model::Flat { horizon.with_z(0.0) } else { horizon };
        let foot = (lens.matrix.inverse() * (near - way * horizon.dot(near) / horizon.dot(way))).with_z(0.0);
        (self.pixel(foot)?.distance(pixel) <= reach).then(|| foot.normalize())
    }

    /// What is seen, for a curve that must be true to a tenth of a pixel there.
    pub(super) fn sight(&self) -> SampleRegion {
        let flat = self.viewport.sight();
        SampleRegion { centre: flat.centre * self.side, lens: self.lens, ..flat }
    }

    /// The positive sides of these planes hold all of the model that is on the screen, and none of
    /// its infinity. They are in the coordinates that its lens gives.
    pub(super) fn walls(&self, model: Model, margin: f64) -> arrayvec::ArrayVec<DVec3, 4> {
        let [first, last] =
            [DVec2::splat(-margin), self.viewport.size + margin].map(|pixel| self.spot_at(pixel));
        let (min, max) = (first.min(last), first.max(last));
        let reach = 4.0 * min.abs().max(max.abs()).length_squared();
        let walls: &[[f64; 3]] = match model {
            Model::Flat => &[[1.0, 0.0, -min.x], [-1.0, 0.0, max.x], [0.0, 1.0, -min.y], [0.0, -1.0, max.y]],
            Model::HalfPlane => &[[0.0, 0.0, 1.0], [0.0, -reach - 1.0, reach - 1.0]],
            Model::Disc { .. } | Model::Sphere => &[[0.0, 0.0, 1.0]],
        };
        walls.iter().map(|&wall| wall.into()).collect()
    }
}

/// One that is complex or has no inverse at present is left out.
pub(super) fn map_in_front(objects: Objects<'_>, view: &View) -> Option<(Map, DMat3)> {
    let Value::Map(map) = objects.get(view.map?)?.value() else { return None };
    Some((*map, map.real_matrix()?))
}

/// The polarity in the circle of radius i. About the origin, it takes (a : b : c) to [a : b : c].
fn duality_about(centre: DVec2) -> Option<Map> {
    Map::polarity(&Geometry::EUCLIDEAN.circle_with_radius(Point::at(centre).ok()?, Complex::I).ok()?).ok()
}
