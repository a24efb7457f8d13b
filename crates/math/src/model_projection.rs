//! Models of the real projective plane: where each one shows a point, and which point it shows at a position.

use glam::{DMat3, DQuat, DVec2, DVec3};

/// A point whose relative depth in the unit circle is at least minus this counts as on the boundary.
pub(crate) const BOUNDARY_TOLERANCE: f64 = 1e-11;
/// A position beyond the boundary of a model counts as being this far inside it.
const BOUNDARY_INSET: f64 = 1e-3;

/// A way to show the projective plane, or the hyperbolic part of it, on a flat screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PlaneModel {
    /// The ordinary affine plane.
    Flat,
    /// The inside of the unit circle: Klein's model when `morph` is 0, and Poincaré's when it is 1.
    Disc { morph: f64 },
    /// Poincaré's upper half-plane. The origin is shown at (0, 1), and the top of the unit circle at
    /// infinity.
    HalfPlane,
    /// The near half of the unit sphere, in orthographic projection.
    Sphere,
}

/// A real collineation, and the model that shows its images.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelProjection {
    pub matrix: DMat3,
    pub model: PlaneModel,
}

/// Returns z² − x² − y², which is positive within the unit circle.
#[inline]
fn depth(v: DVec3) -> f64 {
    v.z * v.z - v.truncate().length_squared()
}

impl PlaneModel {
    #[inline]
    pub fn is_hyperbolic(self) -> bool {
        matches!(self, Self::Disc { .. } | Self::HalfPlane)
    }

    /// Returns where the model shows coordinates with z ≥ 0. The result stays continuous beyond the boundary.
    #[inline]
    pub fn project(self, v: DVec3) -> DVec2 {
        match self {
            Self::Flat => v.truncate() / v.z,
            Self::Disc { morph } => v.truncate() / (v.z + morph * depth(v).max(0.0).sqrt()),
            Self::HalfPlane => DVec2::new(v.x, depth(v).abs().sqrt().copysign(depth(v))) / (v.z - v.y).abs(),
            Self::Sphere => v.truncate() / v.length(),
        }
    }

    /// Returns how far a position is inside the model's boundary. It is negative outside.
    #[inline]
    pub fn distance_to_boundary(self, position: DVec2) -> f64 {
        match self {
            Self::Flat => f64::INFINITY,
            Self::Disc { .. } | Self::Sphere => 1.0 - position.length(),
            Self::HalfPlane => position.y,
        }
    }

    /// Returns the coordinates, with z ≥ 0, that are shown at a position or as near it as possible.
    pub fn unproject(self, position: DVec2) -> DVec3 {
        match self {
            Self::Flat => position.extend(1.0),
            Self::Disc { morph } => {
                let position = if position.length() < 1.0 {
                    position
                } else {
                    position.normalize() * (1.0 - BOUNDARY_INSET)
                };
                let radius_squared = position.length_squared();
                let morph_squared = morph * morph;
                (position * (1.0 + morph * (1.0 - radius_squared * (1.0 - morph_squared)).sqrt())
                    / (1.0 + morph_squared * radius_squared))
                    .extend(1.0)
            }
            Self::HalfPlane => {
                let position = if position.y > 0.0 { position } else { position.with_y(BOUNDARY_INSET) };
                DVec3::new(2.0 * position.x, position.length_squared() - 1.0, position.length_squared() + 1.0)
            }
            Self::Sphere => position.extend((1.0 - position.length_squared()).max(0.0).sqrt()).normalize(),
        }
    }

    /// Removes from an isometry the rounding error that many products have left in it.
    pub fn orthonormalized(self, isometry: DMat3) -> DMat3 {
        let sign = if self.is_hyperbolic() { -1.0 } else { 1.0 };
        let product = |u: DVec3, v: DVec3| sign * u.truncate().dot(v.truncate()) + u.z * v.z;
        let normalize = |v: DVec3| v / product(v, v).abs().sqrt();
        let centre = normalize(isometry.z_axis);
        let x_axis = normalize(isometry.x_axis - centre * product(isometry.x_axis, centre));
        DMat3::from_cols(x_axis, centre.cross(x_axis) * DVec3::new(1.0, 1.0, sign), centre)
    }

    /// Returns the isometry that takes what is shown at one position to another, with the least rotation.
    pub fn isometry_between(self, from: DVec2, to: DVec2) -> DMat3 {
        let [p, q] = [from, to].map(|position| self.unproject(position));
        match self {
            Self::Flat => DMat3::from_translation(to - from),
            Self::Disc { .. } => {
                let [p, q] = [p, q].map(|v| v / depth(v).sqrt());
                translation(p, q, -1.0)
            }
            Self::HalfPlane => {
                let [from, to] = [p, q].map(|v| self.project(v));
                // The map w ↦ aw + b, in the coordinates x, z − y and z + y.
                let a = to.y / from.y;
                let b = to.x - from.x * to.y / from.y;
                let null_basis = DMat3::from_cols_array(&[1.0, 0.0, 0.0, 0.0, -1.0, 1.0, 0.0, 1.0, 1.0]);
                let motion = [1.0, 0.0, 2.0 * b, b / a, 1.0 / a, b * b / a, 0.0, 0.0, a];
                null_basis.inverse() * DMat3::from_cols_array(&motion) * null_basis
            }
            // A drag outside the sphere rolls it like a trackball.
            Self::Sphere if from.length().max(to.length()) >= 1.0 => {
                DMat3::from_quat(DQuat::from_scaled_axis((to - from).perp().extend(0.0)))
            }
            Self::Sphere => translation(p, q, 1.0),
        }
    }
}

/// Returns the matrix that takes x to `column` times the inner product of x and `row`, in the plane whose
/// absolute is K(x² + y²) + z² = 0.
fn outer(column: DVec3, row: DVec3, curvature: f64) -> DMat3 {
    DMat3::from_cols(column * row.x * curvature, column * row.y * curvature, column * row.z)
}

/// Returns the rotation by 180° about a point, in the standard plane of this curvature.
pub(crate) fn half_turn(centre: DVec3, curvature: f64) -> DMat3 {
    let weight = curvature * centre.truncate().length_squared() + centre.z * centre.z;
    outer(centre * 2.0 / weight, centre, curvature) - DMat3::IDENTITY
}

/// Returns the translation from one point of unit weight to another. Composed of two half-turns, it would
/// lose digits far from the origin.
fn translation(from: DVec3, to: DVec3, curvature: f64) -> DMat3 {
    let cosine = curvature * from.truncate().dot(to.truncate()) + from.z * to.z;
    DMat3::IDENTITY + outer(2.0 * to, from, curvature)
        - outer((from + to) / (1.0 + cosine), from + to, curvature)
}

impl ModelProjection {
    #[inline]
    fn apply_with_positive_z(&self, point: DVec3) -> DVec3 {
        let image = self.matrix * point;
        if image.z < 0.0 { -image } else { image }
    }

    /// Returns where a point is shown, or `None` if it is outside the model or is shown at infinity.
    #[inline]
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        let v = self.apply_with_positive_z(point);
        let is_shown = !self.model.is_hyperbolic() || depth(v) >= -BOUNDARY_TOLERANCE * v.z * v.z;
        Some(self.model.project(v)).filter(|position| is_shown && position.is_finite())
    }

    /// Does what [`Self::project`] does, but also gives positions beyond the boundary, which a curve then
    /// crosses without a corner. This is for sampling a curve that leaves the model and comes back.
    #[inline]
    pub fn project_extended(&self, point: DVec3) -> Option<DVec2> {
        let v = self.apply_with_positive_z(point);
        let overshoot = match self.model {
            PlaneModel::Disc { morph } => {
                morph * (-depth(v)).max(0.0).sqrt() / v.truncate().length().max(v.z)
            }
            _ => 0.0,
        };
        Some(self.model.project(v) * (1.0 + overshoot)).filter(|position| position.is_finite())
    }

    /// Returns the point that is shown at a position, or as near it as possible. Its sign depends
    /// continuously on the position.
    pub fn unproject(&self, position: DVec2) -> DVec3 {
        self.matrix.inverse() * self.model.unproject(position)
    }
}
