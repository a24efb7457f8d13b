use glam::DVec2;

use crate::{Conic, Undefined};

/// A real ellipse as the image of a circle, which gives each of its points a turn.
#[derive(Clone, Copy, Debug)]
pub struct Ellipse {
    pub centre: DVec2,
    /// The unit direction of the longer axis; for a circle, that of the x axis.
    pub heading: DVec2,
    pub radii: DVec2,
}

impl Ellipse {
    pub fn of(conic: &Conic) -> Result<Self, Undefined> {
        let shape = conic.principal().ok_or(Undefined::UnrealPath)?;
        let radii = (-shape.about(shape.centre()).constant / shape.square).map(f64::sqrt);
        let is_round = (radii.x - radii.y).abs() <= crate::tolerance::HIT * radii.x;
        let heading = if is_round { DVec2::X } else { shape.axes.x_axis * shape.axes.x_axis.x.signum() };
        (radii.x.is_normal() && radii.y.is_normal())
            .then(|| Self { centre: shape.place(shape.centre()), heading, radii })
            .ok_or(Undefined::NotClosed)
    }

    pub fn place(&self, turn: f64) -> DVec2 {
        self.centre + self.heading.rotate(DVec2::from_angle(turn) * self.radii)
    }

    /// That of the point where the ray from the centre through a place meets it.
    pub fn turn_to(&self, place: DVec2) -> f64 {
        let offset = place - self.centre;
        (DVec2::new(self.heading.dot(offset), self.heading.perp_dot(offset)) / self.radii).to_angle()
    }
}
