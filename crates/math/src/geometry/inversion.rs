//! Inversion in a circle, in any geometry.

use super::{Family, Geometry};
use crate::symmetric::Symmetric;
use crate::{
    Complex, Conic, ConicAnchor, Frame, Line, ONE, Point, Triple, Undefined, ZERO, modulus, sqrt, tolerance,
};

/// The map that fixes the points of a circle, preserves angles, and exchanges inside and outside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inversion {
    geometry: Geometry,
    /// The normalised coordinates of the circle's centre.
    centre: Triple,
    /// The quadrance of the circle's radius.
    quadrance: Complex,
}

impl Geometry {
    /// Returns the inversion in a circle. Fails if the conic is not a circle, or has radius zero.
    #[doc(hidden)]
    pub fn inversion(&self, mirror: &Conic) -> Result<Inversion, Undefined> {
        let (centre, quadrance) = self.as_circle(mirror)?;
        (quadrance != ZERO)
            .then_some(Inversion { geometry: *self, centre, quadrance })
            .ok_or(Undefined::DegenerateConic)
    }

    /// Returns cos(d√K) for the distance d that has this quadrance.
    fn cosine_of_quadrance(&self, quadrance: Complex) -> Complex {
        sqrt(ONE - quadrance * self.curvature)
    }
}

impl Inversion {
    /// Returns the image of a point. The tangents of half its distance and half its image's distance from the
    /// centre have a constant product.
    pub fn invert_point(&self, point: Point) -> Result<Point, Undefined> {
        let Self { geometry, centre, quadrance } = self;
        let p = match geometry.normalize_point(point, Some(*centre)) {
            Err(_) if geometry.curvature == 0.0 => return Point::from_triple(*centre),
            normalized => normalized?,
        };
        let cosine = geometry.point_form.form(p, *centre);
        let radial = (p - *centre * cosine) * (cosine + 1.0).inv();
        // The squared tangents of half the point's distance from the centre, and of half the radius.
        let point_tan2 = geometry.quadrance(*centre, p) / (cosine + 1.0).powi(2);
        let mirror_tan2 = quadrance / (geometry.cosine_of_quadrance(*quadrance) + 1.0).powi(2);
        let image = *centre * (point_tan2 - mirror_tan2 * mirror_tan2 * geometry.curvature)
            + radial * (mirror_tan2 * 2.0);
        Point::from_triple(image).map_err(|_| Undefined::AtCentre)
    }

    /// Returns the image of a line, which is a circle or a line.
    pub fn invert_line(&self, line: Line) -> Result<Conic, Undefined> {
        if self.geometry.curvature != 0.0 {
            return self.invert_plane_section(line.triple(), ZERO);
        }
        self.invert_flat_circle(Symmetric::symmetric_product(
            self.frame().line_to_local(line),
            Line::AT_INFINITY.triple(),
        ))
    }

    /// Returns the image of a circle. Fails for any other conic, whose image is not a conic.
    pub fn invert_circle(&self, circle: &Conic) -> Result<Conic, Undefined> {
        if self.geometry.curvature != 0.0 {
            let (centre, quadrance) = self.geometry.as_circle(circle).map_err(|_| Undefined::NoConicImage)?;
            let is_opposite =
                self.geometry.curvature < 0.0 && self.geometry.point_form.form(centre, self.centre).re < 0.0;
            let centre = if is_opposite { -centre } else { centre };
            return self.invert_plane_section(
                self.geometry.point_form.apply(centre),
                self.geometry.cosine_of_quadrance(quadrance),
            );
        }
        self.invert_flat_circle(circle.point_form_in(self.frame()))
    }

    /// Returns the frame at the centre whose unit is the radius.
    fn frame(&self) -> Frame {
        Frame::new(self.centre.re().truncate(), modulus(self.quadrance).sqrt())
    }

    /// Inverts a circle of a flat plane, given in [`Self::frame`]. There the quadratic and the constant
    /// coefficient change places.
    fn invert_flat_circle(&self, Symmetric([xx, yy, zz, xy, xz, yz]): Symmetric) -> Result<Conic, Undefined> {
        if (xx - yy).l1_norm() + xy.l1_norm() > tolerance::RELATION * xx.l1_norm() {
            return Err(Undefined::NoConicImage);
        }
        if self.centre.im().length() > tolerance::REAL * self.frame().unit {
            return Err(Undefined::NoCircle);
        }
        let radius_squared = self.quadrance / self.frame().unit.powi(2);
        let quadratic = if zz.l1_norm() <= self.frame().rounding_error() { ZERO } else { zz };
        let form = Symmetric([
            quadratic,
            quadratic,
            xx * radius_squared * radius_squared,
            ZERO,
            xz * radius_squared,
            yz * radius_squared,
        ]);
        let image = Conic::new(self.frame(), form, ConicAnchor::Unknown)?;
        let circle = image.principal_form().and_then(|shape| shape.as_circle());
        let anchor =
            circle.map_or(ConicAnchor::Unknown, |(centre, _)| ConicAnchor::Around { centre, heading: 0.0 });
        Ok(image.with_anchor(anchor).with_is_circle(self.geometry.family == Family::Euclidean))
    }

    /// Inverts the circle of a curved plane in which `normal`·p = `offset` cuts the sphere pΩp = 1. An
    /// inversion acts on such planes as a reflection.
    fn invert_plane_section(&self, normal: Triple, offset: Complex) -> Result<Conic, Undefined> {
        let Self { geometry, centre, quadrance } = self;
        let cosine = geometry.cosine_of_quadrance(*quadrance);
        let component = (normal.dot(*centre) - offset * cosine) * 2.0 / (quadrance * geometry.curvature);
        let normal = normal - geometry.point_form.apply(*centre) * component;
        let offset = offset - cosine * component;
        let form = Symmetric::symmetric_product(normal, normal) - geometry.point_form * (offset * offset);
        let frame =
            Point::from_triple(*centre)?.position().map_or(Frame::WORLD, |origin| Frame::new(origin, 1.0));
        Conic::new(
            frame,
            form.rebased_for_points(frame.origin, frame.unit).real_if_possible(),
            ConicAnchor::Unknown,
        )
    }
}
