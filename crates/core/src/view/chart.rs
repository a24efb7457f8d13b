//! The map between the points of the figure and the pixels of one view.

use arrayvec::ArrayVec;
use glam::{DMat3, DVec2, DVec3};
use poncelet_math::{Complex, Geometry, Map, ModelProjection, PlaneModel, Point};
use poncelet_ops::{SampleRegion, Value};

use super::space_camera::{Orbit, SpaceCamera};
use super::viewport::{Canvas, Viewport};
use crate::board::{Objects, View, ViewKind, Window};

/// The distance from which a tilted plane is seen, in half heights of the view.
const EYE_DISTANCE: f64 = 1.5;

/// The map from the figure to the pixels of a view. It has up to three steps:
///
/// 1. A duality takes the figure to the *display plane*. Without one, that is the figure's own plane.
/// 2. A projection takes the display plane to *model coordinates*, such as those of the Poincaré disc.
/// 3. The viewport pans and zooms those to pixels.
#[derive(Clone, Copy, Debug)]
pub struct Chart {
    pub kind: ViewKind,
    /// The correlation that exchanges points and lines, if the view has one.
    pub duality: Option<Map>,
    /// The collineation and the model, unless the view shows the display plane undistorted.
    pub projection: Option<ModelProjection>,
    pub viewport: Viewport,
    /// The direction of a solid view, whose projection shows the ground plane.
    orbit: Option<Orbit>,
    /// 1, or -1 for the far side of a sphere, whose picture is that of the near side after a half turn.
    side: f64,
}

impl Chart {
    /// Returns the chart of a view that shows `window` on `canvas`.
    pub fn new(objects: Objects<'_>, view: &View, window: Window, canvas: Canvas) -> Self {
        let mut chart = Self { kind: view.kind, ..Self::flat(Viewport::new(window, canvas)) };
        let curved_projection = |model| {
            let geometry = [objects.geometry_in(view), view.absolute]
                .into_iter()
                .find_map(|id| objects.modelled_geometry(id, view.kind));
            let basis = geometry.and_then(Geometry::standard_basis);
            Some(ModelProjection { matrix: view.posture * basis.unwrap_or_default().inverse(), model })
        };
        match view.kind {
            ViewKind::Cartesian => chart.set_tilt_and_map(view.tilt, view_map(objects, view)),
            ViewKind::Poincare => {
                chart.projection = curved_projection(PlaneModel::Disc { morph: view.morph })
            }
            ViewKind::HalfPlane => chart.projection = curved_projection(PlaneModel::HalfPlane),
            ViewKind::Sphere => chart.projection = curved_projection(PlaneModel::Sphere),
            ViewKind::Dual => chart.duality = duality_about(view.posture.z_axis.truncate()),
            ViewKind::Solid => {
                chart.orbit = Some(Orbit::from_view_transform(view.posture));
                chart.projection = chart.orbit.map(Orbit::ground_projection);
            }
            ViewKind::Graph => {}
        }
        chart
    }

    /// Returns the chart that only pans and zooms.
    pub(super) fn flat(viewport: Viewport) -> Self {
        Self { kind: ViewKind::Cartesian, duality: None, projection: None, viewport, orbit: None, side: 1.0 }
    }

    fn set_tilt_and_map(&mut self, tilt: f64, map: Option<(Map, DMat3)>) {
        let (duality, collineation) = match map {
            Some((map, _)) if map.is_correlation() => (Some(map), None),
            map => (None, map.map(|(_, matrix)| matrix)),
        };
        self.duality = duality;
        if tilt > 0.0 || collineation.is_some() {
            let Viewport { centre, size, scale, .. } = self.viewport;
            let view_to_world =
                DMat3::from_scale_angle_translation(DVec2::splat(size.y / 2.0 / scale), 0.0, centre);
            let perspective =
                DMat3::from_cols(DVec3::X, DVec3::new(0.0, tilt.cos(), tilt.sin() / EYE_DISTANCE), DVec3::Z);
            let matrix =
                view_to_world * perspective * view_to_world.inverse() * collineation.unwrap_or_default();
            // The sign is chosen so that the middle of the view is on the near side of the horizon.
            let sign = (matrix.inverse() * centre.extend(1.0)).z.signum();
            self.projection = Some(ModelProjection { matrix: matrix * sign, model: PlaneModel::Flat });
        }
    }

    /// Returns the pixel y of the horizon of a plane that is tilted by this many radians.
    pub(super) fn horizon_y(&self, tilt: f64) -> f64 {
        self.viewport.size.y / 2.0 * (1.0 - EYE_DISTANCE / tilt.tan())
    }

    /// Whether pixels and world coordinates differ only by a pan and a zoom.
    pub fn is_pan_and_zoom(&self) -> bool {
        self.duality.is_none() && self.projection.is_none() && self.kind != ViewKind::Graph
    }

    /// Returns the camera of a solid view, and `None` for any other view.
    pub fn camera(&self) -> Option<SpaceCamera> {
        Some(SpaceCamera { orbit: self.orbit?, viewport: self.viewport })
    }

    /// Returns the chart of the hidden hemisphere of a sphere view, and `None` for any other view.
    pub(super) fn far_side(&self) -> Option<Self> {
        (self.kind == ViewKind::Sphere).then_some(Self { side: -1.0, ..*self })
    }

    pub(super) fn is_far_side(&self) -> bool {
        self.side < 0.0
    }

    pub(super) fn model_to_pixel(&self, position: DVec2) -> DVec2 {
        self.viewport.to_pixel(position * self.side)
    }

    pub(super) fn pixel_to_model(&self, pixel: DVec2) -> DVec2 {
        self.viewport.to_world(pixel) * self.side
    }

    /// Returns the pixel of a homogeneous point of the display plane, or `None` if the model does not
    /// show it.
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        let in_model = match &self.projection {
            Some(projection) => projection.project(point),
            None => Some(point.truncate() / point.z).filter(|position| position.is_finite()),
        };
        Some(self.model_to_pixel(in_model?))
    }

    /// Returns the pixel of a position in the display plane, or `None` if the model does not show it.
    pub fn to_pixel(&self, position: DVec2) -> Option<DVec2> {
        self.project(position.extend(1.0))
    }

    /// Returns the pixel of a value that is drawn as a dot: a point, or in a dual view a line.
    pub fn dot_pixel(&self, value: &Value) -> Option<DVec2> {
        let shown = self.to_display_plane(value)?;
        let Value::Point(point) = shown.real_representative().map_or(shown, |(image, _)| image) else {
            return None;
        };
        self.project(point.real_coordinates()?)
    }

    /// Maps a value of the figure to the display plane. Returns `None` if it has no dual.
    pub fn to_display_plane(&self, value: &Value) -> Option<Value> {
        match &self.duality {
            Some(duality) => poncelet_ops::image_under(value, duality).ok(),
            None => Some(value.clone()),
        }
    }

    /// Returns the matrix that takes points of the display plane back to the figure's points, or in a dual
    /// view to its lines.
    pub fn inverse_duality(&self) -> DMat3 {
        self.duality
            .and_then(|duality| duality.real_matrix())
            .map_or(DMat3::IDENTITY, |matrix| matrix.transpose())
    }

    /// Whether a pixel shows a point of the plane, rather than lying outside the model.
    pub fn shows_plane_at(&self, pixel: DVec2) -> bool {
        let is_in_model = self
            .projection
            .is_none_or(|projection| projection.model.distance_to_boundary(self.pixel_to_model(pixel)) > 0.0);
        is_in_model && self.kind != ViewKind::Graph
    }

    /// Returns the homogeneous point of the display plane at a pixel, or the nearest one if the pixel is
    /// outside the model. Its sign changes continuously with the pixel.
    pub fn unproject(&self, pixel: DVec2) -> DVec3 {
        let in_model = self.pixel_to_model(pixel);
        self.projection.map_or(in_model.extend(1.0), |projection| projection.unproject(in_model))
    }

    /// Returns the position in the display plane at a pixel, or `None` if it is at infinity.
    pub fn to_world(&self, pixel: DVec2) -> Option<DVec2> {
        let point = self.unproject(pixel);
        Some(point.truncate() / point.z).filter(|position| position.is_finite())
    }

    /// Converts a tangent vector at a position to pixels, by a finite difference. Returns `None` if the
    /// model does not show the position.
    pub fn vector_to_pixels(&self, position: DVec2, vector: DVec2) -> Option<DVec2> {
        if self.projection.is_none() {
            return Some(self.viewport.vector_to_pixels(vector));
        }
        let pixel = self.to_pixel(position)?;
        let step = 1e-7 * (1.0 + position.length()) / vector.length();
        let quotient = |step: f64| Some((self.to_pixel(position + vector * step)? - pixel) / step);
        // At the boundary, one of the two directions leads out of the model or across to its other side.
        [step, -step].into_iter().filter_map(quotient).min_by(|a, b| a.length().total_cmp(&b.length()))
    }

    /// Returns the pixels per unit at a position, along the axis that is stretched more.
    pub fn scale_at(&self, position: DVec2) -> f64 {
        let scales =
            DVec2::AXES.into_iter().filter_map(|axis| Some(self.vector_to_pixels(position, axis)?.length()));
        scales.reduce(f64::max).unwrap_or(self.viewport.scale)
    }

    /// Returns the point at infinity that is shown within `radius` pixels of a pixel, if there is one.
    pub fn point_on_horizon(&self, pixel: DVec2, radius: f64) -> Option<DVec3> {
        let ModelProjection { matrix, model } =
            self.projection.filter(|projection| !projection.model.is_hyperbolic() && self.orbit.is_none())?;
        let point = model.unproject(self.pixel_to_model(pixel));
        let horizon = matrix.inverse().row(2);
        let normal = if model == PlaneModel::Flat { horizon.with_z(0.0) } else { horizon };
        let foot =
            (matrix.inverse() * (point - normal * horizon.dot(point) / horizon.dot(normal))).with_z(0.0);
        (self.project(foot)?.distance(pixel) <= radius).then(|| foot.normalize())
    }

    /// Returns the visible region, for sampling a curve to a tenth of a pixel.
    pub(super) fn sample_region(&self) -> SampleRegion {
        let flat = self.viewport.sample_region();
        SampleRegion { centre: flat.centre * self.side, projection: self.projection, ..flat }
    }

    /// Returns planes through the origin whose positive sides hold all of the model that is within `margin`
    /// pixels of the screen, and none of its infinity. They apply after the projection's matrix.
    pub(super) fn clip_planes(&self, model: PlaneModel, margin: f64) -> ArrayVec<DVec3, 4> {
        let [first, last] =
            [DVec2::splat(-margin), self.viewport.size + margin].map(|pixel| self.pixel_to_model(pixel));
        let (min, max) = (first.min(last), first.max(last));
        let radius_squared = 4.0 * min.abs().max(max.abs()).length_squared();
        let planes: &[[f64; 3]] = match model {
            PlaneModel::Flat => {
                &[[1.0, 0.0, -min.x], [-1.0, 0.0, max.x], [0.0, 1.0, -min.y], [0.0, -1.0, max.y]]
            }
            PlaneModel::HalfPlane => &[[0.0, 0.0, 1.0], [0.0, -radius_squared - 1.0, radius_squared - 1.0]],
            PlaneModel::Disc { .. } | PlaneModel::Sphere => &[[0.0, 0.0, 1.0]],
        };
        planes.iter().map(|&plane| plane.into()).collect()
    }
}

/// Returns the map that a view looks through, with its real matrix. Returns `None` if the view has none,
/// or if the map is complex or singular at present.
pub(super) fn view_map(objects: Objects<'_>, view: &View) -> Option<(Map, DMat3)> {
    let Value::Map(map) = objects.get(view.map?)?.value() else { return None };
    Some((*map, map.real_matrix()?))
}

/// Returns the polarity in the circle of radius i. About the origin, it takes (a : b : c) to [a : b : c].
fn duality_about(centre: DVec2) -> Option<Map> {
    Map::polarity(
        &Geometry::EUCLIDEAN.circle_with_radius(Point::from_position(centre).ok()?, Complex::I).ok()?,
    )
    .ok()
}
