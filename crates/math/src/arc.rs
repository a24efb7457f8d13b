use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use crate::{Conic, Ellipse, Map, Point, Undefined, polynomial, tolerance};

/// A real piece of a conic, between two ends; or the sector that it bounds.
#[derive(Clone, Debug, PartialEq)]
pub struct Arc {
    conic: Conic,
    /// Its start, middle and end, so weighted that the parabola through these vectors, at 0, 1/2
    /// and 1, runs along it. Unlike a centre and angles, this survives flattening and any map.
    pub(super) knots: [DVec3; 3],
    /// The centre of a sector, to which its ends are joined.
    apex: Option<Point>,
}

impl Arc {
    /// The whole conic that carries it.
    pub fn conic(&self) -> &Conic {
        &self.conic
    }

    pub(super) fn new(conic: Conic, knots: [DVec3; 3]) -> Result<Self, Undefined> {
        let size: f64 = knots.iter().map(|knot| knot.length()).sum();
        size.is_normal()
            .then(|| Self { conic, knots: knots.map(|knot| knot / size), apex: None })
            .ok_or(Undefined::NotFinite)
    }

    #[doc(hidden)]
    pub fn mapped(&self, map: &Map) -> Result<Self, Undefined> {
        let [start, middle, end] = self.knots.map(|knot| map.of_point(knot.into()));
        let phase = crate::triple::common_phase(&middle.to_array()).conj();
        let knots = [start, middle, end].map(|knot| knot * phase);
        if knots.iter().any(|knot| knot.im().length() > tolerance::REAL * knot.re().length()) {
            return Err(Undefined::UnrealCorner);
        }
        let apex = self.apex.map(|apex| Point::new(map.of_point(apex.triple()))).transpose()?;
        Ok(Self { apex, ..Self::new(map.of_conic(&self.conic)?, knots.map(|knot| knot.re()))? })
    }

    /// Counter-clockwise round an ellipse, between two of its points.
    #[doc(hidden)]
    pub fn of_ellipse(conic: &Conic, ends: [DVec2; 2]) -> Result<Self, Undefined> {
        let ellipse = Ellipse::of(conic)?;
        let [start, end] = ends.map(|place| ellipse.turn_to(place));
        let turn = (end - start).rem_euclid(TAU);
        // Rounding must not make a whole lap of no turn.
        let half = if TAU - turn < tolerance::SAME { 0.0 } else { turn / 2.0 };
        let knots = [0.0, 1.0, 2.0].map(|k| ellipse.place(start + k * half).extend(1.0));
        Self::new(*conic, [knots[0], knots[1] * (half / 2.0).cos().powi(2), knots[2]])
    }

    #[doc(hidden)]
    pub fn with_apex(self, apex: Point) -> Self {
        Self { apex: Some(apex), ..self }
    }

    #[doc(hidden)]
    pub fn apex(&self) -> Option<DVec2> {
        self.apex?.position()
    }

    /// For an arc of an ellipse: that, the turn at its start, and the signed turn to its end.
    #[doc(hidden)]
    pub fn turns(&self) -> Result<(Ellipse, f64, f64), Undefined> {
        let ellipse = Ellipse::of(&self.conic)?;
        let turn =
            |t| self.point(t)?.position().map(|place| ellipse.turn_to(place)).ok_or(Undefined::UnrealCorner);
        let start: f64 = turn(0.0)?;
        let [middle, end] = [turn(0.5)?, turn(1.0)?].map(|own: f64| (own - start).rem_euclid(TAU));
        Ok((ellipse, start, if middle <= end + tolerance::SAME { end } else { end - TAU }))
    }

    /// The coefficients of 1, t and t².
    fn powers(&self) -> [DVec3; 3] {
        let [a, b, c] = self.knots;
        [a, 4.0 * b - 3.0 * a - c, 2.0 * (a + c) - 4.0 * b]
    }

    /// From 0 at its start to 1 at its end.
    #[doc(hidden)]
    pub fn point(&self, t: f64) -> Result<Point, Undefined> {
        let [a, b, c] = self.knots;
        Point::new(
            ((1.0 - t) * (1.0 - 2.0 * t) * a + 4.0 * t * (1.0 - t) * b + t * (2.0 * t - 1.0) * c).into(),
        )
    }

    /// The reading of a place on the whole conic.
    fn reading(&self, place: DVec2) -> Option<f64> {
        // It is where the conic meets the level or the upright line through the place.
        let candidates = [0, 1].into_iter().flat_map(|k| {
            let [c, b, a] = self.powers().map(|power| power[k] - place[k] * power.z);
            polynomial::quadratic(a.into(), (b / 2.0).into(), c.into()).map(|[t, scale]| (t / scale).re)
        });
        let misses = candidates.filter_map(|t| Some((self.point(t).ok()?.position()?.distance(place), t)));
        let (miss, t) = misses.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let frame = self.conic.frame();
        (miss <= tolerance::HIT.sqrt() * (frame.unit + place.distance(frame.origin))).then_some(t)
    }

    /// Whether a point of the conic is between the ends.
    #[doc(hidden)]
    pub fn reaches(&self, point: Point) -> bool {
        let reading = point.position().and_then(|place| self.reading(place));
        reading.is_some_and(|t| (t - t.clamp(0.0, 1.0)).abs() <= tolerance::REAL)
    }

    /// The reading of its point that is nearest a place.
    #[doc(hidden)]
    pub fn nearest(&self, place: DVec2) -> f64 {
        let foot = self.conic.principal().and_then(|shape| self.reading(shape.nearest(place)?));
        let miss = |t: &f64| {
            let there = self.point(*t).ok().and_then(Point::position);
            there.map_or(f64::INFINITY, |there| there.distance(place))
        };
        let candidates = foot.map(|t| t.clamp(0.0, 1.0)).into_iter().chain([0.0, 1.0]);
        candidates.min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or(0.0)
    }
}
