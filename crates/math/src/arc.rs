//! Arcs of conics, and the sectors that they bound.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use crate::{Conic, Ellipse, Map, Point, Undefined, polynomial, tolerance};

/// A real arc of a conic between two ends, or the sector that such an arc bounds.
#[derive(Clone, Debug, PartialEq)]
pub struct Arc {
    conic: Conic,
    /// The homogeneous coordinates of its start, middle and end. They are weighted so that the quadratic
    /// which takes these values at 0, 1/2 and 1 traces the arc. Unlike a centre and angles, this form
    /// survives flattening to a segment, and any projective map.
    pub(crate) knots: [DVec3; 3],
    /// The centre of a sector, to which its ends are joined.
    apex: Option<Point>,
}

impl Arc {
    /// Returns the whole conic that the arc is part of.
    #[inline]
    pub fn conic(&self) -> &Conic {
        &self.conic
    }

    pub(crate) fn new(conic: Conic, knots: [DVec3; 3]) -> Result<Self, Undefined> {
        let size: f64 = knots.iter().map(|knot| knot.length()).sum();
        size.is_normal()
            .then(|| Self { conic, knots: knots.map(|knot| knot / size), apex: None })
            .ok_or(Undefined::NotFinite)
    }

    /// Returns its image under a collineation. Fails if that is not real.
    #[doc(hidden)]
    pub fn mapped(&self, map: &Map) -> Result<Self, Undefined> {
        let [start, middle, end] = self.knots.map(|knot| map.apply_to_point(knot.into()));
        let phase = crate::triple::common_phase(&middle.to_array()).conj();
        let knots = [start, middle, end].map(|knot| knot * phase);
        if knots.iter().any(|knot| knot.im().length() > tolerance::REAL * knot.re().length()) {
            return Err(Undefined::UnrealCorner);
        }
        let apex = self.apex.map(|apex| Point::from_triple(map.apply_to_point(apex.triple()))).transpose()?;
        Ok(Self { apex, ..Self::new(map.transform_conic(&self.conic)?, knots.map(|knot| knot.re()))? })
    }

    /// Creates the arc that runs counter-clockwise round an ellipse, from one of its points to another.
    #[doc(hidden)]
    pub fn on_ellipse(conic: &Conic, ends: [DVec2; 2]) -> Result<Self, Undefined> {
        let ellipse = Ellipse::from_conic(conic)?;
        let [start, end] = ends.map(|position| ellipse.angle_towards(position));
        let sweep = (end - start).rem_euclid(TAU);
        // Rounding must not turn an empty arc into the whole ellipse.
        let half = if TAU - sweep < tolerance::COINCIDENCE { 0.0 } else { sweep / 2.0 };
        let knots = [0.0, 1.0, 2.0].map(|k| ellipse.position_at(start + k * half).extend(1.0));
        Self::new(*conic, [knots[0], knots[1] * (half / 2.0).cos().powi(2), knots[2]])
    }

    /// Turns the arc into the sector with this centre.
    #[doc(hidden)]
    pub fn with_apex(self, apex: Point) -> Self {
        Self { apex: Some(apex), ..self }
    }

    /// Returns the centre of a sector. Returns `None` for a bare arc, or if the centre is not real and
    /// finite.
    #[doc(hidden)]
    pub fn apex(&self) -> Option<DVec2> {
        self.apex?.position()
    }

    /// Returns the ellipse that the arc is part of, the eccentric angle at its start, and the signed sweep
    /// to its end, in radians. Fails if the conic is not an ellipse.
    #[doc(hidden)]
    pub fn ellipse_and_angles(&self) -> Result<(Ellipse, f64, f64), Undefined> {
        let ellipse = Ellipse::from_conic(&self.conic)?;
        let angle_at = |t| {
            self.point_at(t)?
                .position()
                .map(|position| ellipse.angle_towards(position))
                .ok_or(Undefined::UnrealCorner)
        };
        let start: f64 = angle_at(0.0)?;
        let [middle, end] =
            [angle_at(0.5)?, angle_at(1.0)?].map(|angle: f64| (angle - start).rem_euclid(TAU));
        Ok((ellipse, start, if middle <= end + tolerance::COINCIDENCE { end } else { end - TAU }))
    }

    /// Returns the coefficients of 1, t and t² in the homogeneous coordinates of its points.
    fn coefficients(&self) -> [DVec3; 3] {
        let [a, b, c] = self.knots;
        [a, 4.0 * b - 3.0 * a - c, 2.0 * (a + c) - 4.0 * b]
    }

    /// Returns the point at a parameter, which runs from 0 at the start to 1 at the end.
    #[doc(hidden)]
    pub fn point_at(&self, t: f64) -> Result<Point, Undefined> {
        let [a, b, c] = self.knots;
        Point::from_triple(
            ((1.0 - t) * (1.0 - 2.0 * t) * a + 4.0 * t * (1.0 - t) * b + t * (2.0 * t - 1.0) * c).into(),
        )
    }

    /// Returns the parameter of a position on the whole conic, or `None` if it is not on the conic.
    fn parameter_at(&self, position: DVec2) -> Option<f64> {
        // It is where the conic meets the horizontal or the vertical line through the position.
        let candidates = [0, 1].into_iter().flat_map(|k| {
            let [c, b, a] =
                self.coefficients().map(|coefficient| coefficient[k] - position[k] * coefficient.z);
            polynomial::quadratic(a.into(), (b / 2.0).into(), c.into()).map(|[t, scale]| (t / scale).re)
        });
        let distances =
            candidates.filter_map(|t| Some((self.point_at(t).ok()?.position()?.distance(position), t)));
        let (distance, t) = distances.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let frame = self.conic.frame();
        (distance <= tolerance::TANGENCY.sqrt() * (frame.unit + position.distance(frame.origin))).then_some(t)
    }

    /// Returns whether a point, which must be on the conic, is between the ends.
    #[doc(hidden)]
    pub fn covers(&self, point: Point) -> bool {
        let parameter = point.position().and_then(|position| self.parameter_at(position));
        parameter.is_some_and(|t| (t - t.clamp(0.0, 1.0)).abs() <= tolerance::REAL)
    }

    /// Returns the parameter of the arc's point that is nearest a position.
    #[doc(hidden)]
    pub fn nearest_parameter(&self, position: DVec2) -> f64 {
        let foot =
            self.conic.principal_form().and_then(|shape| self.parameter_at(shape.nearest_point(position)?));
        let distance = |t: &f64| {
            let on_arc = self.point_at(*t).ok().and_then(Point::position);
            on_arc.map_or(f64::INFINITY, |on_arc| on_arc.distance(position))
        };
        let candidates = foot.map(|t| t.clamp(0.0, 1.0)).into_iter().chain([0.0, 1.0]);
        candidates.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0.0)
    }
}
