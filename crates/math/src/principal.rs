use glam::{DMat2, DVec2};

use crate::tolerance::unless_rounding;
use crate::{Frame, tolerance};

/// A real conic along its own axes, where the equation has no mixed term:
/// `square·(x², y²) + 2 linear·(x, y) + constant = 0`. Drawing and nearest points use this form.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Principal {
    pub origin: DVec2,
    /// Its columns are the unit axes.
    pub axes: DMat2,
    pub square: DVec2,
    pub linear: DVec2,
    pub constant: f64,
}

impl Principal {
    /// From the entries xx, yy, zz, xy, xz and yz in a frame. The y axis bends the more.
    pub(super) fn new(frame: Frame, [xx, yy, zz, xy, xz, yz]: [f64; 6]) -> Self {
        let (mean, half_gap) = ((xx + yy) / 2.0, (xx - yy) / 2.0);
        let spread = (half_gap * half_gap + xy * xy).sqrt().copysign(mean);
        let major = mean + spread;
        let determinant = unless_rounding(xx * yy - xy * xy, (xx * yy).abs() / 8.0);
        let minor = if spread == 0.0 { major } else { determinant / major };
        let (one, other) = (DVec2::new(half_gap + spread, xy), DVec2::new(xy, spread - half_gap));
        let longer = if one.length_squared() >= other.length_squared() { one } else { other };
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

    pub fn local(&self, place: DVec2) -> DVec2 {
        self.axes.transpose() * (place - self.origin)
    }

    pub fn place(&self, local: DVec2) -> DVec2 {
        self.origin + self.axes * local
    }

    pub fn value(&self, local: DVec2) -> f64 {
        (self.square * local + 2.0 * self.linear).dot(local) + self.constant
    }

    /// Half the gradient.
    pub fn slope(&self, local: DVec2) -> DVec2 {
        self.square * local + self.linear
    }

    /// Where each component of the slope is zero; not finite along an axis that does not bend.
    pub fn centre(&self) -> DVec2 {
        -self.linear / self.square
    }

    /// The same conic about another origin. What cancels there becomes exactly zero, so that
    /// line pairs cross and double lines stay.
    pub fn about(&self, local: DVec2) -> Self {
        let bend = self.square * local;
        let terms = (bend.abs() + 2.0 * self.linear.abs()).dot(local.abs()) + self.constant.abs();
        let linear = |k: usize| unless_rounding(bend[k] + self.linear[k], bend[k].abs());
        Self {
            origin: self.place(local),
            linear: DVec2::new(linear(0), linear(1)),
            constant: unless_rounding(self.value(local), terms / 4.0),
            ..*self
        }
    }

    /// About the centre along each axis where that is within `reach` of a place, and about the
    /// place along the others.
    pub fn near(&self, place: DVec2, reach: DVec2) -> Self {
        let (local, centre) = (self.local(place), self.centre());
        self.about(DVec2::select((centre - local).abs().cmple(reach), centre, local))
    }

    /// The equation multiplied through by a factor.
    pub fn times(&self, factor: f64) -> Self {
        let (square, linear) = (self.square * factor, self.linear * factor);
        Self { square, linear, constant: self.constant * factor, ..*self }
    }

    /// Centre and radius, if this is a circle that has not flattened to a line.
    pub fn circle(&self) -> Option<(DVec2, f64)> {
        let centre = self.centre();
        let radius = (-self.about(centre).constant / self.square.x).sqrt();
        (self.square.x == self.square.y && radius.is_finite()).then(|| (self.place(centre), radius))
    }

    /// A frame at the centre, or at the vertex of a parabola, of about the conic's size.
    pub(super) fn natural_frame(&self) -> Frame {
        let centre = self.centre();
        let is_central = self.square.x.abs() > tolerance::HIT.sqrt() * self.square.y.abs();
        if is_central {
            let size = (self.about(centre).constant / self.square.x).abs().sqrt();
            return Frame::new(self.place(centre), size);
        }
        self.nearest(self.origin).map_or(Frame::WORLD, |place| Frame::new(place, 1.0))
    }

    /// The real point of the conic that is nearest a place, if it has any.
    ///
    /// That point lies on the path of steepest descent by implicit steps from the place, along
    /// which the equation is monotonic; so bisection finds it. `cramped.wgsl` does the same.
    pub fn nearest(&self, place: DVec2) -> Option<DVec2> {
        let local = self.local(place);
        let reach = DVec2::splat(1e6 * (1.0 + local.length()));
        let near = self.near(place, reach);
        let size = near.square.abs().max(near.linear.abs()).max_element();
        let start = near.local(place);
        let shape = near.times(size.recip().copysign(near.value(start)));
        // Exactly on an axis the descent could not choose a side.
        let on_axis = shape.slope(start).cmpeq(DVec2::ZERO) & shape.square.cmplt(DVec2::ZERO);
        let start = DVec2::select(on_axis, DVec2::splat(1e-30), start);
        let dip = (-shape.square.min_element()).max(0.0);
        let descend = |power: f64| {
            let step = power.exp2();
            (start + step * (dip * start - shape.linear)) / (1.0 + step * (dip + shape.square))
        };
        let (mut outside, mut inside) = (-200.0, 300.0);
        let last = descend(inside);
        if !(last.is_finite() && shape.value(last) <= 1e-60) {
            return None;
        }
        for _ in 0..64 {
            let middle = (outside + inside) / 2.0;
            *(if shape.value(descend(middle)) > 0.0 { &mut outside } else { &mut inside }) = middle;
        }
        Some(shape.place(descend(inside)))
    }
}
