//! Models of the real projective plane: where each shows a point, and the way back.

use glam::{DMat3, DQuat, DVec2, DVec3};

/// A point whose depth in the unit circle is no less than minus this is on the rim, not beyond.
pub(super) const ON_RIM: f64 = 1e-11;
/// A pointer beyond the rim counts as being this far inside it.
const BRIM: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Model {
    Flat,
    /// The inside of the unit circle: Klein's model at 0, and Poincaré's at 1.
    Disc {
        morph: f64,
    },
    /// The same, with the origin at (0, 1) and the top of the circle at infinity.
    HalfPlane,
    /// The near half of the unit sphere, seen from far above.
    Sphere,
}

/// A real collineation, and the model that shows its images.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelProjection {
    pub matrix: DMat3,
    pub model: Model,
}

/// Positive within the unit circle.
fn depth(v: DVec3) -> f64 {
    v.z * v.z - v.truncate().length_squared()
}

impl Model {
    pub fn is_hyperbolic(self) -> bool {
        matches!(self, Self::Disc { .. } | Self::HalfPlane)
    }

    /// Where coordinates with z ≥ 0 are shown. It goes on continuously beyond the rim.
    pub fn spot(self, v: DVec3) -> DVec2 {
        match self {
            Self::Flat => v.truncate() / v.z,
            Self::Disc { morph } => v.truncate() / (v.z + morph * depth(v).max(0.0).sqrt()),
            Self::HalfPlane => DVec2::new(v.x, depth(v).abs().sqrt().copysign(depth(v))) / (v.z - v.y).abs(),
            Self::Sphere => v.truncate() / v.length(),
        }
    }

    /// How far a spot is within the model's rim; negative beyond it.
    pub fn margin(self, spot: DVec2) -> f64 {
        match self {
            Self::Flat => f64::INFINITY,
            Self::Disc { .. } | Self::Sphere => 1.0 - spot.length(),
            Self::HalfPlane => spot.y,
        }
    }

    /// The coordinates, with z ≥ 0, that are shown at a spot, or else as near it as may be.
    pub fn lift(self, spot: DVec2) -> DVec3 {
        match self {
            Self::Flat => spot.extend(1.0),
            Self::Disc { morph } => {
                let spot = if spot.length() < 1.0 { spot } else { spot.normalize() * (1.0 - BRIM) };
                let (square, bend) = (spot.length_squared(), morph * morph);
                (spot * (1.0 + morph * (1.0 - square * (1.0 - bend)).sqrt()) / (1.0 + bend * square))
                    .extend(1.0)
            }
            Self::HalfPlane => {
                let spot = if spot.y > 0.0 { spot } else { spot.with_y(BRIM) };
                DVec3::new(2.0 * spot.x, spot.length_squared() - 1.0, spot.length_squared() + 1.0)
            }
            Self::Sphere => spot.extend((1.0 - spot.length_squared()).max(0.0).sqrt()).normalize(),
        }
    }

    /// An isometry without the rounding that many products have left in it.
    pub fn tidied(self, isometry: DMat3) -> DMat3 {
        let sign = if self.is_hyperbolic() { -1.0 } else { 1.0 };
        let product = |u: DVec3, v: DVec3| sign * u.truncate().dot(v.truncate()) + u.z * v.z;
        let unit = |v: DVec3| v / product(v, v).abs().sqrt();
        let centre = unit(isometry.z_axis);
        let level = unit(isometry.x_axis - centre * product(isometry.x_axis, centre));
        DMat3::from_cols(level, centre.cross(level) * DVec3::new(1.0, 1.0, sign), centre)
    }

    /// The isometry that takes what is at one spot to another, turning it as little as may be.
    pub fn carrying(self, from: DVec2, to: DVec2) -> DMat3 {
        let [p, q] = [from, to].map(|spot| self.lift(spot));
        match self {
            Self::Flat => DMat3::from_translation(to - from),
            Self::Disc { .. } => {
                let [p, q] = [p, q].map(|v| v / depth(v).sqrt());
                translation(p, q, -1.0)
            }
            Self::HalfPlane => {
                let [from, to] = [p, q].map(|v| self.spot(v));
                // The map w ↦ aw + b, in the coordinates x, z − y and z + y.
                let (a, b) = (to.y / from.y, to.x - from.x * to.y / from.y);
                let null = DMat3::from_cols_array(&[1.0, 0.0, 0.0, 0.0, -1.0, 1.0, 0.0, 1.0, 1.0]);
                let motion = [1.0, 0.0, 2.0 * b, b / a, 1.0 / a, b * b / a, 0.0, 0.0, a];
                null.inverse() * DMat3::from_cols_array(&motion) * null
            }
            // Beside the sphere, a drag rolls it like a ball under the palm.
            Self::Sphere if from.length().max(to.length()) >= 1.0 => {
                DMat3::from_quat(DQuat::from_scaled_axis((to - from).perp().extend(0.0)))
            }
            Self::Sphere => translation(p, q, 1.0),
        }
    }
}

/// Takes x to `column` times the product of x and `with`, in the plane whose absolute is
/// K(x² + y²) + z² = 0.
fn outer(column: DVec3, with: DVec3, curvature: f64) -> DMat3 {
    DMat3::from_cols(column * with.x * curvature, column * with.y * curvature, column * with.z)
}

pub(super) fn half_turn(centre: DVec3, curvature: f64) -> DMat3 {
    let weight = curvature * centre.truncate().length_squared() + centre.z * centre.z;
    outer(centre * 2.0 / weight, centre, curvature) - DMat3::IDENTITY
}

/// Along the line through two points of unit weight. As two half-turns it would lose digits far out.
fn translation(from: DVec3, to: DVec3, curvature: f64) -> DMat3 {
    let cosine = curvature * from.truncate().dot(to.truncate()) + from.z * to.z;
    DMat3::IDENTITY + outer(2.0 * to, from, curvature)
        - outer((from + to) / (1.0 + cosine), from + to, curvature)
}

impl ModelProjection {
    fn upright(&self, point: DVec3) -> DVec3 {
        let image = self.matrix * point;
        if image.z < 0.0 { -image } else { image }
    }

    /// Where a point is shown, if it is.
    pub fn spot(&self, point: DVec3) -> Option<DVec2> {
        let v = self.upright(point);
        let is_shown = !self.model.is_hyperbolic() || depth(v) >= -ON_RIM * v.z * v.z;
        Some(self.model.spot(v)).filter(|spot| is_shown && spot.is_finite())
    }

    /// For following a curve, which may leave the model and come back. It crosses the rim without a corner.
    pub fn spot_or_beyond(&self, point: DVec3) -> Option<DVec2> {
        let v = self.upright(point);
        let onward = match self.model {
            Model::Disc { morph } => morph * (-depth(v)).max(0.0).sqrt() / v.truncate().length().max(v.z),
            _ => 0.0,
        };
        Some(self.model.spot(v) * (1.0 + onward)).filter(|spot| spot.is_finite())
    }

    /// The point at a spot, or as near it as may be. Its sign changes continuously with the spot.
    pub fn point(&self, spot: DVec2) -> DVec3 {
        self.matrix.inverse() * self.model.lift(spot)
    }
}
