//! Real ellipses, parametrised by the eccentric angle.

use glam::DVec2;

use crate::{Conic, Undefined};

/// A real ellipse as the affine image of a circle, which gives each of its points an eccentric angle.
#[derive(Clone, Copy, Debug)]
pub struct Ellipse {
    pub centre: DVec2,
    /// The unit direction of the major axis. For a circle it is that of the x axis.
    pub major_axis: DVec2,
    /// The semi-major and the semi-minor axis.
    pub radii: DVec2,
}

impl Ellipse {
    /// Returns the conic as an ellipse. Fails if it is complex, or is not a proper ellipse with real points.
    pub fn from_conic(conic: &Conic) -> Result<Self, Undefined> {
        let shape = conic.principal_form().ok_or(Undefined::UnrealPath)?;
        let radii = (-shape.with_origin(shape.centre()).constant / shape.quadratic).map(f64::sqrt);
        let is_circle = (radii.x - radii.y).abs() <= crate::tolerance::TANGENCY * radii.x;
        let heading = if is_circle { DVec2::X } else { shape.axes.x_axis * shape.axes.x_axis.x.signum() };
        (radii.x.is_normal() && radii.y.is_normal())
            .then(|| Self { centre: shape.to_world(shape.centre()), major_axis: heading, radii })
            .ok_or(Undefined::NotClosed)
    }

    /// Returns the position at an eccentric angle, in radians.
    #[inline]
    pub fn position_at(&self, angle: f64) -> DVec2 {
        self.centre + self.major_axis.rotate(DVec2::from_angle(angle) * self.radii)
    }

    /// Returns the eccentric angle at which the ray from the centre through a position meets the ellipse.
    pub fn angle_towards(&self, position: DVec2) -> f64 {
        let offset = position - self.centre;
        (DVec2::new(self.major_axis.dot(offset), self.major_axis.perp_dot(offset)) / self.radii).to_angle()
    }
}
