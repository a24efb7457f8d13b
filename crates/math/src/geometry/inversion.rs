//! Reflection in a circle.

use super::{Family, Geometry};
use crate::symmetric::Symmetric;
use crate::{
    Complex, Conic, Frame, Line, ONE, Outline, Point, Triple, Undefined, ZERO, modulus, sqrt, tolerance,
};

/// The map that fixes a circle, keeps angles, and exchanges inside and outside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inversion {
    geometry: Geometry,
    centre: Triple,
    /// Of the radius.
    spread: Complex,
}

impl Geometry {
    #[doc(hidden)]
    pub fn inversion(&self, mirror: &Conic) -> Result<Inversion, Undefined> {
        let (centre, spread) = self.as_circle(mirror)?;
        (spread != ZERO)
            .then_some(Inversion { geometry: *self, centre, spread })
            .ok_or(Undefined::DegenerateConic)
    }

    fn cosine(&self, spread: Complex) -> Complex {
        sqrt(ONE - spread * self.curvature)
    }
}

impl Inversion {
    /// The tangents of half the distances from the centre multiply to a constant.
    pub fn of_point(&self, point: Point) -> Result<Point, Undefined> {
        let Self { geometry, centre, spread } = self;
        let p = match geometry.weighted(point, Some(*centre)) {
            Err(_) if geometry.curvature == 0.0 => return Point::new(*centre),
            weighted => weighted?,
        };
        let cosine = geometry.points.form(p, *centre);
        let outwards = (p - *centre * cosine) * (cosine + 1.0).inv();
        let square = geometry.spread(*centre, p) / (cosine + 1.0).powi(2);
        let mirror = spread / (geometry.cosine(*spread) + 1.0).powi(2);
        let image = *centre * (square - mirror * mirror * geometry.curvature) + outwards * (mirror * 2.0);
        Point::new(image).map_err(|_| Undefined::AtCentre)
    }

    pub fn of_line(&self, line: Line) -> Result<Conic, Undefined> {
        if self.geometry.curvature != 0.0 {
            return self.of_plane(line.triple(), ZERO);
        }
        self.of_flat(Symmetric::pair(self.frame().line_in(line), Line::AT_INFINITY.triple()))
    }

    pub fn of_circle(&self, circle: &Conic) -> Result<Conic, Undefined> {
        if self.geometry.curvature != 0.0 {
            let (centre, spread) = self.geometry.as_circle(circle).map_err(|_| Undefined::NoConicImage)?;
            let is_opposite =
                self.geometry.curvature < 0.0 && self.geometry.points.form(centre, self.centre).re < 0.0;
            let centre = if is_opposite { -centre } else { centre };
            return self.of_plane(self.geometry.points.apply(centre), self.geometry.cosine(spread));
        }
        self.of_flat(circle.points_in(self.frame()))
    }

    fn frame(&self) -> Frame {
        Frame::new(self.centre.re().truncate(), modulus(self.spread).sqrt())
    }

    /// About the centre, the equation's first and last coefficients change places.
    fn of_flat(&self, Symmetric([xx, yy, zz, xy, xz, yz]): Symmetric) -> Result<Conic, Undefined> {
        if (xx - yy).l1_norm() + xy.l1_norm() > tolerance::CLOSE * xx.l1_norm() {
            return Err(Undefined::NoConicImage);
        }
        if self.centre.im().length() > tolerance::REAL * self.frame().unit {
            return Err(Undefined::NoCircle);
        }
        let square = self.spread / self.frame().unit.powi(2);
        let bend = if zz.l1_norm() <= self.frame().rounding() { ZERO } else { zz };
        let form = Symmetric([bend, bend, xx * square * square, ZERO, xz * square, yz * square]);
        let image = Conic::new(self.frame(), form, Outline::Unknown)?;
        let circle = image.principal().and_then(|shape| shape.circle());
        let outline = circle.map_or(Outline::Unknown, |(centre, _)| Outline::About { centre, heading: 0.0 });
        Ok(image.outlined(outline).circular(self.geometry.family == Family::Euclidean))
    }

    /// A circle is where a plane `normal`·p = `offset` cuts the sphere pΩp = 1, and an inversion
    /// reflects such planes.
    fn of_plane(&self, normal: Triple, offset: Complex) -> Result<Conic, Undefined> {
        let Self { geometry, centre, spread } = self;
        let cosine = geometry.cosine(*spread);
        let part = (normal.dot(*centre) - offset * cosine) * 2.0 / (spread * geometry.curvature);
        let (normal, offset) = (normal - geometry.points.apply(*centre) * part, offset - cosine * part);
        let form = Symmetric::pair(normal, normal) - geometry.points * (offset * offset);
        let frame = Point::new(*centre)?.position().map_or(Frame::WORLD, |origin| Frame::new(origin, 1.0));
        Conic::new(frame, form.on_points_from(frame.origin, frame.unit).plainest(), Outline::Unknown)
    }
}
