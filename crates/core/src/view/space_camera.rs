//! The orthographic camera of the solid view. Parallel lines stay parallel, as in a school book.
//!
//! In camera coordinates, x runs to the right, y upwards and z towards the viewer.

use std::f64::consts::FRAC_PI_2;

use glam::{DMat3, DVec2, DVec3};
use poncelet_math::{ModelProjection, PlaneModel};

use super::grid_spacing::{GridSpacing, MIN_GRID_PIXELS};
use super::viewport::Viewport;

/// The direction that a view starts with, in degrees: x runs to the right, y into the distance and z upwards.
const HOME_AZIMUTH: f64 = -62.0;
const HOME_ELEVATION: f64 = 22.0;
/// The ground plane is never seen exactly edge on, so that every pixel has a position on it. In radians.
const MIN_ELEVATION: f64 = 1e-3;

/// The direction that space is seen from: the rotation from world to camera coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Orbit(DMat3);

impl Orbit {
    /// Returns the orbit with these angles, in radians. The elevation is clamped to a right angle.
    pub fn from_angles(azimuth: f64, elevation: f64) -> Self {
        let elevation = elevation.abs().clamp(MIN_ELEVATION, FRAC_PI_2).copysign(elevation);
        let horizontal = DVec2::from_angle(azimuth);
        let right = horizontal.perp().extend(0.0);
        let to_viewer = (horizontal * elevation.cos()).extend(elevation.sin());
        Self(DMat3::from_cols(right, to_viewer.cross(right), to_viewer).transpose())
    }

    fn home() -> DMat3 {
        Self::from_angles(HOME_AZIMUTH.to_radians(), HOME_ELEVATION.to_radians()).0
    }

    /// Returns the orbit for the transform that a view stores. Any roll is removed, so that z points up.
    pub fn from_view_transform(transform: DMat3) -> Self {
        Self(transform * Self::home()).rotated_by(DVec2::ZERO)
    }

    /// Returns the transform that a view stores: the rotation away from the starting direction.
    pub fn view_transform(self) -> DMat3 {
        self.0 * Self::home().transpose()
    }

    /// Adds `delta.x` to the azimuth and `delta.y` to the elevation, in radians.
    pub fn rotated_by(self, delta: DVec2) -> Self {
        let angles = self.angles() + delta;
        Self::from_angles(angles.x, angles.y)
    }

    /// Returns the azimuth as x and the elevation as y, in radians.
    pub fn angles(self) -> DVec2 {
        DVec2::new((-self.0.row(0).truncate().perp()).to_angle(), self.0.z_axis.z.atan2(self.0.z_axis.y))
    }

    /// Converts from world to camera coordinates.
    pub fn to_camera(self, position: DVec3) -> DVec3 {
        self.0 * position
    }

    /// Converts from camera to world coordinates.
    pub fn to_world(self, position: DVec3) -> DVec3 {
        self.0.transpose() * position
    }

    /// Returns the projection of the ground plane z = 0, on which the plane figure lies.
    pub(super) fn ground_projection(self) -> ModelProjection {
        let matrix = DMat3::from_cols(self.0.x_axis.with_z(0.0), self.0.y_axis.with_z(0.0), DVec3::Z);
        ModelProjection { matrix, model: PlaneModel::Flat }
    }
}

/// The map between positions in space and pixels.
#[derive(Clone, Copy)]
pub struct SpaceCamera {
    pub orbit: Orbit,
    pub viewport: Viewport,
}

impl SpaceCamera {
    /// Returns the pixel of a position as x and y, and as z how many pixels it lies towards the viewer.
    pub fn project(&self, position: DVec3) -> DVec3 {
        let in_camera = self.orbit.to_camera(position);
        self.viewport.to_pixel(in_camera.truncate()).extend(in_camera.z * self.viewport.scale)
    }

    /// Returns the position at a pixel that has the same depth as `reference`.
    pub fn unproject(&self, pixel: DVec2, reference: DVec3) -> DVec3 {
        self.orbit.to_world(self.viewport.to_world(pixel).extend(self.orbit.to_camera(reference).z))
    }

    /// Rounds a position to the grid, or else to a pixel or two, so that volumes stay short fractions.
    pub fn rounded(&self, position: DVec3, snaps_to_grid: bool, density: f64) -> DVec3 {
        let min_pixels = if snaps_to_grid { MIN_GRID_PIXELS } else { 1.5 };
        let step = GridSpacing::at_least(min_pixels * density / self.viewport.scale).step();
        (position / step).round() * step
    }
}
