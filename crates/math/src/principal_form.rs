//! Real conics referred to their principal axes, and the nearest point of one.

use glam::{DMat2, DVec2};

use crate::tolerance::zero_if_cancelled;
use crate::{Frame, tolerance};

/// The equation of a real conic along its principal axes, where it has no mixed term:
/// `quadratic·(x², y²) + 2 linear·(x, y) + constant = 0`. Drawing and nearest points use this form.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PrincipalForm {
    /// The origin of the local coordinates, in the world.
    pub origin: DVec2,
    /// The rotation from local to world coordinates. Its columns are the unit axes.
    pub axes: DMat2,
    /// The coefficients of x² and y².
    pub quadratic: DVec2,
    /// Half the coefficients of x and y.
    pub linear: DVec2,
    pub constant: f64,
}

impl PrincipalForm {
    /// Diagonalises the matrix with the entries xx, yy, zz, xy, xz and yz in a frame. The y axis gets the
    /// eigenvalue of larger magnitude.
    pub(crate) fn new(frame: Frame, [xx, yy, zz, xy, xz, yz]: [f64; 6]) -> Self {
        let mean = (xx + yy) / 2.0;
        let half_gap = (xx - yy) / 2.0;
        let radius = (half_gap * half_gap + xy * xy).sqrt().copysign(mean);
        let major = mean + radius;
        let determinant = zero_if_cancelled(xx * yy - xy * xy, (xx * yy).abs() / 8.0);
        let minor = if radius == 0.0 { major } else { determinant / major };
        let (first, second) = (DVec2::new(half_gap + radius, xy), DVec2::new(xy, radius - half_gap));
        let longer = if first.length_squared() >= second.length_squared() { first } else { second };
        let y_axis = longer.try_normalize().unwrap_or(DVec2::Y);
        let x_axis = -y_axis.perp();
        let along = |axis: DVec2| {
            let terms = axis * DVec2::new(xz, yz);
            zero_if_cancelled(terms.element_sum(), terms.abs().element_sum()) / frame.unit
        };
        Self {
            origin: frame.origin,
            axes: DMat2::from_cols(x_axis, y_axis),
            quadratic: DVec2::new(minor, major) / (frame.unit * frame.unit),
            linear: DVec2::new(along(x_axis), along(y_axis)),
            constant: zz,
        }
    }

    /// Converts a world position to local coordinates.
    #[inline]
    pub fn to_local(&self, position: DVec2) -> DVec2 {
        self.axes.transpose() * (position - self.origin)
    }

    /// Converts local coordinates to a world position.
    #[inline]
    pub fn to_world(&self, local: DVec2) -> DVec2 {
        self.origin + self.axes * local
    }

    /// Evaluates the left side of the equation at local coordinates.
    #[inline]
    pub fn value(&self, local: DVec2) -> f64 {
        (self.quadratic * local + 2.0 * self.linear).dot(local) + self.constant
    }

    /// Returns half the gradient at local coordinates.
    #[inline]
    pub fn half_gradient(&self, local: DVec2) -> DVec2 {
        self.quadratic * local + self.linear
    }

    /// Returns the centre in local coordinates. It is not finite along an axis with no quadratic term.
    #[inline]
    pub fn centre(&self) -> DVec2 {
        -self.linear / self.quadratic
    }

    /// Moves the origin to these local coordinates. Terms that cancel there become exactly zero, so that
    /// line pairs still cross and double lines stay double.
    pub fn with_origin(&self, local: DVec2) -> Self {
        let quadratic_part = self.quadratic * local;
        let terms = (quadratic_part.abs() + 2.0 * self.linear.abs()).dot(local.abs()) + self.constant.abs();
        let linear =
            |k: usize| zero_if_cancelled(quadratic_part[k] + self.linear[k], quadratic_part[k].abs());
        Self {
            origin: self.to_world(local),
            linear: DVec2::new(linear(0), linear(1)),
            constant: zero_if_cancelled(self.value(local), terms / 4.0),
            ..*self
        }
    }

    /// Moves the origin close to a world position. Along each axis it goes to the centre if that is within
    /// `radius` of the position, and otherwise to the position itself.
    pub fn with_origin_near(&self, position: DVec2, radius: DVec2) -> Self {
        let local = self.to_local(position);
        let centre = self.centre();
        self.with_origin(DVec2::select((centre - local).abs().cmple(radius), centre, local))
    }

    /// Multiplies the equation by a factor.
    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            quadratic: self.quadratic * factor,
            linear: self.linear * factor,
            constant: self.constant * factor,
            ..*self
        }
    }

    /// Returns the centre and radius, or `None` unless this is a circle that has not flattened to a line.
    pub fn as_circle(&self) -> Option<(DVec2, f64)> {
        let centre = self.centre();
        let radius = (-self.with_origin(centre).constant / self.quadratic.x).sqrt();
        (self.quadratic.x == self.quadratic.y && radius.is_finite()).then(|| (self.to_world(centre), radius))
    }

    /// Returns a frame of about the conic's size at its centre, or for a parabola, a frame on the curve.
    pub(crate) fn natural_frame(&self) -> Frame {
        let centre = self.centre();
        let is_central = self.quadratic.x.abs() > tolerance::TANGENCY.sqrt() * self.quadratic.y.abs();
        if is_central {
            let size = (self.with_origin(centre).constant / self.quadratic.x).abs().sqrt();
            return Frame::new(self.to_world(centre), size);
        }
        self.nearest_point(self.origin).map_or(Frame::WORLD, |position| Frame::new(position, 1.0))
    }

    /// Returns the real point of the conic that is nearest a world position, or `None` if it has no real
    /// point.
    ///
    /// That point lies on the path of implicit steepest-descent steps from the position. The equation is
    /// monotonic along that path, so bisection finds it. `conic_near_singular.wgsl` does the same.
    pub fn nearest_point(&self, position: DVec2) -> Option<DVec2> {
        let local = self.to_local(position);
        let radius = DVec2::splat(1e6 * (1.0 + local.length()));
        let near = self.with_origin_near(position, radius);
        let size = near.quadratic.abs().max(near.linear.abs()).max_element();
        let start = near.to_local(position);
        let shape = near.scaled(size.recip().copysign(near.value(start)));
        // Exactly on an axis the descent could not choose a side.
        let on_axis = shape.half_gradient(start).cmpeq(DVec2::ZERO) & shape.quadratic.cmplt(DVec2::ZERO);
        let start = DVec2::select(on_axis, DVec2::splat(1e-30), start);
        let shift = (-shape.quadratic.min_element()).max(0.0);
        let descend = |power: f64| {
            let step = power.exp2();
            (start + step * (shift * start - shape.linear)) / (1.0 + step * (shift + shape.quadratic))
        };
        let (mut outside, mut inside) = (-200.0, 300.0);
        let last = descend(inside);
        if !(last.is_finite() && shape.value(last) <= 1e-60) {
            return None;
        }
        for _ in 0..64 {
            let middle = (outside + inside) / 2.0;
            if shape.value(descend(middle)) > 0.0 {
                outside = middle;
            } else {
                inside = middle;
            }
        }
        Some(shape.to_world(descend(inside)))
    }
}
