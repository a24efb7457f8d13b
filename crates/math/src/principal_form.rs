//! Real conics referred to their principal axes, and the nearest point of one.

use glam::{DMat2, DVec2};

use crate::tolerance::unless_rounding;
use crate::{Frame, tolerance};

/// The equation of a real conic along its principal axes, where it has no mixed term:
/// `quadratic·(x², y²) + 2 linear·(x, y) + constant = 0`. Drawing and nearest points use this form.
#[derive(Clone, Copy, Debug, PartialEq)]
// rename: PrincipalForm
pub struct Principal {
    /// The origin of the local coordinates, in the world.
    pub origin: DVec2,
    /// The rotation from local to world coordinates. Its columns are the unit axes.
    pub axes: DMat2,
    /// The coefficients of x² and y².
    // rename: quadratic
    pub square: DVec2,
    /// Half the coefficients of x and y.
    pub linear: DVec2,
    pub constant: f64,
}

impl Principal {
    /// Diagonalises the matrix with the entries xx, yy, zz, xy, xz and yz in a frame. The y axis gets the
    /// eigenvalue of larger magnitude.
    pub(crate) fn new(frame: Frame, [xx, yy, zz, xy, xz, yz]: [f64; 6]) -> Self {
        let mean = (xx + yy) / 2.0;
        let half_gap = (xx - yy) / 2.0;
        let radius = (half_gap * half_gap + xy * xy).sqrt().copysign(mean);
        let major = mean + radius;
        let determinant = unless_rounding(xx * yy - xy * xy, (xx * yy).abs() / 8.0);
        let minor = if radius == 0.0 { major } else { determinant / major };
        let (first, second) = (DVec2::new(half_gap + radius, xy), DVec2::new(xy, radius - half_gap));
        let longer = if first.length_squared() >= second.length_squared() { first } else { second };
        let y_axis = longer.try_normalize().unwrap_or(DVec2::Y);
        let x_axis = -y_axis.perp();
        let along = |axis: DVec2| {
            let terms = axis * DVec2::new(xz, yz);
            unless_rounding(terms.element_sum(), terms.abs().element_sum()) / frame.unit
        };
        Self {
            origin: frame.origin,
            axes: DMat2::from_cols(x_axis, y_axis),
            square: DVec2::new(minor, major) / (frame.unit * frame.unit),
            linear: DVec2::new(along(x_axis), along(y_axis)),
            constant: zz,
        }
    }

    /// Converts a world position to local coordinates.
    #[inline]
    // rename: to_local
    pub fn local(&self, position: DVec2) -> DVec2 {
        self.axes.transpose() * (position - self.origin)
    }

    /// Converts local coordinates to a world position.
    #[inline]
    // rename: to_world
    pub fn place(&self, local: DVec2) -> DVec2 {
        self.origin + self.axes * local
    }

    /// Evaluates the left side of the equation at local coordinates.
    #[inline]
    pub fn value(&self, local: DVec2) -> f64 {
        (self.square * local + 2.0 * self.linear).dot(local) + self.constant
    }

    /// Returns half the gradient at local coordinates.
    #[inline]
    // rename: half_gradient
    pub fn slope(&self, local: DVec2) -> DVec2 {
        self.square * local + self.linear
    }

    /// Returns the centre in local coordinates. It is not finite along an axis with no quadratic term.
    #[inline]
    pub fn centre(&self) -> DVec2 {
        -self.linear / self.square
    }

    /// Moves the origin to these local coordinates. Terms that cancel there become exactly zero, so that
    /// line pairs still cross and double lines stay double.
    // rename: with_origin
    pub fn about(&self, local: DVec2) -> Self {
        let quadratic_part = self.square * local;
        let terms = (quadratic_part.abs() + 2.0 * self.linear.abs()).dot(local.abs()) + self.constant.abs();
        let linear = |k: usize| unless_rounding(quadratic_part[k] + self.linear[k], quadratic_part[k].abs());
        Self {
            origin: self.place(local),
            linear: DVec2::new(linear(0), linear(1)),
            constant: unless_rounding(self.value(local), terms / 4.0),
            ..*self
        }
    }

    /// Moves the origin close to a world position. Along each axis it goes to the centre if that is within
    /// `radius` of the position, and otherwise to the position itself.
    // rename: with_origin_near
    pub fn near(&self, position: DVec2, radius: DVec2) -> Self {
        let local = self.local(position);
        let centre = self.centre();
        self.about(DVec2::select((centre - local).abs().cmple(radius), centre, local))
    }

    /// Multiplies the equation by a factor.
    // rename: scaled
    pub fn times(&self, factor: f64) -> Self {
        Self {
            square: self.square * factor,
            linear: self.linear * factor,
            constant: self.constant * factor,
            ..*self
        }
    }

    /// Returns the centre and radius, or `None` unless this is a circle that has not flattened to a line.
    // rename: as_circle
    pub fn circle(&self) -> Option<(DVec2, f64)> {
        let centre = self.centre();
        let radius = (-self.about(centre).constant / self.square.x).sqrt();
        (self.square.x == self.square.y && radius.is_finite()).then(|| (self.place(centre), radius))
    }

    /// Returns a frame of about the conic's size at its centre, or for a parabola, a frame on the curve.
    pub(crate) fn natural_frame(&self) -> Frame {
        let centre = self.centre();
        let is_central = self.square.x.abs() > tolerance::HIT.sqrt() * self.square.y.abs();
        if is_central {
            let size = (self.about(centre).constant / self.square.x).abs().sqrt();
            return Frame::new(self.place(centre), size);
        }
        self.nearest(self.origin).map_or(Frame::WORLD, |position| Frame::new(position, 1.0))
    }

    /// Returns the real point of the conic that is nearest a world position, or `None` if it has no real
    /// point.
    ///
    /// That point lies on the path of implicit steepest-descent steps from the position. The equation is
    /// monotonic along that path, so bisection finds it. `conic_near_singular.wgsl` does the same.
    // rename: nearest_point
    pub fn nearest(&self, position: DVec2) -> Option<DVec2> {
        let local = self.local(position);
        let radius = DVec2::splat(1e6 * (1.0 + local.length()));
        let near = self.near(position, radius);
        let size = near.square.abs().max(near.linear.abs()).max_element();
        let start = near.local(position);
        let shape = near.times(size.recip().copysign(near.value(start)));
        // Exactly on an axis the descent could not choose a side.
        let on_axis = shape.slope(start).cmpeq(DVec2::ZERO) & shape.square.cmplt(DVec2::ZERO);
        let start = DVec2::select(on_axis, DVec2::splat(1e-30), start);
        let shift = (-shape.square.min_element()).max(0.0);
        let descend = |power: f64| {
            let step = power.exp2();
            (start + step * (shift * start - shape.linear)) / (1.0 + step * (shift + shape.square))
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
        Some(shape.place(descend(inside)))
    }
}
