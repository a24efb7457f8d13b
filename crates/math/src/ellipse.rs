//! Real ellipses, parametrised by the eccentric angle.

use glam::DVec2;

use crate::{Conic, Undefined};

/// A real ellipse as the affine image of a circle, which gives each of its points an eccentric angle.
#[derive(Clone, Copy, Debug)]
pub struct Ellipse {
    pub centre: DVec2,
    /// The unit direction of the major axis. For a circle it is that of the x axis.
    // rename: major_axis
    pub heading: DVec2,
    /// The semi-major and the semi-minor axis.
    pub radii: DVec2,
}

impl Ellipse {
    /// Returns the conic as an ellipse. Fails if it is complex, or is not a proper ellipse with real points.
    // rename: from_conic
    pub fn of(conic: &Conic) -> Result<Self, Undefined> {
        let shape = conic.principal().ok_or(Undefined::UnrealPath)?;
        let radii = (-shape.about(shape.centre()).constant / shape.square).map(f64::sqrt);
        let is_circle = (radii.x - radii.y).abs() <= crate::tolerance::HIT * radii.x;
        let heading = if is_circle { DVec2::X } else { shape.axes.x_axis * shape.axes.x_axis.x.signum() };
        (radii.x.is_normal() && radii.y.is_normal())
            .then(|| Self { centre: shape.place(shape.centre()), heading, radii })
            .ok_or(Undefined::NotClosed)
    }

    /// Returns the position at an eccentric angle, in radians.
    #[inline]
    // rename: position_at
    pub fn place(&self, angle: f64) -> DVec2 {
        self.centre + self.heading.rotate(DVec2::from_angle(angle) * self.radii)
    }

    /// Returns the eccentric angle at which the ray from the centre through a position meets the ellipse.
    // rename: angle_towards
    pub fn turn_to(&self, position: DVec2) -> f64 {
        let offset = position - self.centre;
        (DVec2::new(self.heading.dot(offset), self.heading.perp_dot(offset)) / self.radii).to_angle()
    }
}
