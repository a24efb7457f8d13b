//! Looking at space from a direction. Parallel lines stay parallel, as in a school book.

use std::f64::consts::FRAC_PI_2;

use glam::{DMat3, DVec2, DVec3};
use poncelet_math::{Model, ModelProjection};

/// In degrees: x runs to the right, y into the distance and z upwards.
const HOME: [f64; 2] = [-62.0, 22.0];
/// The paper is never seen quite edge on, so that a pixel always has a place on it.
const MIN_ELEVATION: f64 = 1e-3;

/// Takes space to right, up, and towards the eye.
#[derive(Clone, Copy, Debug)]
pub struct Orbit(DMat3);

impl Orbit {
    pub fn from(azimuth: f64, elevation: f64) -> Self {
        let elevation = elevation.abs().clamp(MIN_ELEVATION, FRAC_PI_2).copysign(elevation);
        let around = DVec2::from_angle(azimuth);
        let (right, eye) = (around.perp().extend(0.0), (around * elevation.cos()).extend(elevation.sin()));
        Self(DMat3::from_cols(right, eye.cross(right), eye).transpose())
    }

    fn home() -> DMat3 {
        Self::from(HOME[0].to_radians(), HOME[1].to_radians()).0
    }

    /// Always upright, whatever the posture is.
    pub fn of(posture: DMat3) -> Self {
        Self(posture * Self::home()).turned(DVec2::ZERO)
    }

    pub fn posture(self) -> DMat3 {
        self.0 * Self::home().transpose()
    }

    /// By some azimuth and some elevation.
    pub fn turned(self, by: DVec2) -> Self {
        Self::from(self.angles().x + by.x, self.angles().y + by.y)
    }

    /// Its azimuth and its elevation.
    pub fn angles(self) -> DVec2 {
        DVec2::new((-self.0.row(0).truncate().perp()).to_angle(), self.0.z_axis.z.atan2(self.0.z_axis.y))
    }

    pub fn seen(self, place: DVec3) -> DVec3 {
        self.0 * place
    }

    /// The place in space that is seen so.
    pub fn unseen(self, seen: DVec3) -> DVec3 {
        self.0.transpose() * seen
    }

    /// How the paper, which is the plane z = 0, is seen.
    pub(in crate::view) fn lens(self) -> ModelProjection {
        let matrix = DMat3::from_cols(self.0.x_axis.with_z(0.0), self.0.y_axis.with_z(0.0), DVec3::Z);
        ModelProjection { matrix, model: Model::Flat }
    }
}
