use glam::DVec2;

use crate::symmetric::Symmetric;
use crate::triple::common_phase;
use crate::{Complex, Frame, Line, Point, Principal, Triple, Undefined, tolerance};

/// A conic of the complex projective plane, proper or degenerate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conic {
    /// Both matrices are in this frame, and of unit size.
    pub(super) frame: Frame,
    pub(super) points: Symmetric,
    /// The dual conic: the equation of the tangents.
    pub(super) tangents: Symmetric,
    outline: Outline,
    /// A Euclidean circle, wherever the figure moves.
    pub(super) is_circle: bool,
}

/// What its construction tells about a conic, for points to ride by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outline {
    /// It passes through `pivot`, and turns with `heading`.
    Through {
        pivot: DVec2,
        heading: f64,
    },
    /// It lies round `centre`, and turns with `heading`.
    About {
        centre: DVec2,
        heading: f64,
    },
    Unknown,
}

impl Conic {
    /// The symmetric matrix M of the equation pᵀMp = 0, at any scale.
    pub fn matrix(&self) -> [[Complex; 3]; 3] {
        self.points_in(Frame::WORLD).rows().map(Triple::to_array)
    }

    pub(super) fn new(frame: Frame, points: Symmetric, outline: Outline) -> Result<Self, Undefined> {
        Self::with_dual(frame, points, points.unit().adjugate(), outline)
    }

    /// For a conic that may be a point pair, whose tangents do not follow from its points.
    pub(super) fn with_dual(
        frame: Frame,
        points: Symmetric,
        tangents: Symmetric,
        outline: Outline,
    ) -> Result<Self, Undefined> {
        match points.size() {
            0.0 => Err(Undefined::AllZero),
            size if (size + tangents.size()).is_finite() => Ok(Self {
                frame,
                points: points.unit(),
                tangents: tangents.unit(),
                outline,
                is_circle: false,
            }),
            _ => Err(Undefined::NotFinite),
        }
    }

    /// Becomes a Euclidean circle, unless that is too small or too large to be simple.
    #[inline]
    #[doc(hidden)]
    pub fn encircle_plainly(&mut self, centre: DVec2, radius: f64) -> Option<()> {
        const THIRD: f64 = 1.0 / 3.0;
        (1e-50..1e50).contains(&radius).then(|| {
            self.frame = Frame { origin: centre, unit: radius };
            self.points = Symmetric::diagonal(THIRD, THIRD, -THIRD);
            self.tangents = Symmetric::diagonal(-THIRD, -THIRD, THIRD);
            (self.outline, self.is_circle) = (Outline::About { centre, heading: 0.0 }, true);
        })
    }

    /// The conic ax² + by² + c + dxy + ex + fy = 0.
    #[doc(hidden)]
    pub fn from_coefficients([a, b, c, d, e, f]: [Complex; 6]) -> Result<Self, Undefined> {
        let matrix = Symmetric([a, b, c, d * 0.5, e * 0.5, f * 0.5]);
        let in_world = Self::new(Frame::WORLD, matrix, Outline::Unknown)?;
        let frame = in_world.principal().map_or(Frame::WORLD, |shape| shape.natural_frame());
        let mut moved = matrix.on_points_from(frame.origin, frame.unit);
        // What cancels must be zero, or a line pair would open into a hyperbola.
        let terms = matrix.sizes().on_points_from(frame.origin.abs(), frame.unit);
        for (entry, terms) in moved.0.iter_mut().zip(terms.0) {
            if entry.l1_norm() <= tolerance::ROUNDING / 4.0 * terms.re {
                *entry = crate::ZERO;
            }
        }
        Self::new(frame, moved, Outline::Unknown)
    }

    pub(super) fn outlined(self, outline: Outline) -> Self {
        Self { outline, ..self }
    }

    pub(super) fn circular(self, is_circle: bool) -> Self {
        Self { is_circle, ..self }
    }

    /// The same conic with its equation multiplied through.
    #[doc(hidden)]
    pub fn times(&self, factor: Complex) -> Self {
        Self { points: self.points * factor, ..*self }
    }

    /// Its oriented coordinates in a frame.
    #[doc(hidden)]
    pub fn entries_in(&self, frame: Frame) -> [Complex; 6] {
        self.points_in(frame).0
    }

    /// The sine of the angle between their equations in a frame: 0 for the same conic.
    #[doc(hidden)]
    pub fn unlikeness(&self, other: &Self, frame: Frame) -> f64 {
        let [a, b] = [self, other].map(|conic| conic.entries_in(frame));
        let dot =
            |a: &[Complex], b: &[Complex]| a.iter().zip(b).map(|(x, y)| x.conj() * y).sum::<Complex>().norm();
        (1.0 - dot(&a, &b).powi(2) / (dot(&a, &a) * dot(&b, &b))).max(0.0).sqrt()
    }

    #[doc(hidden)]
    pub fn is_degenerate(&self) -> bool {
        let adjugate = self.points.adjugate().size();
        adjugate <= tolerance::ROUNDING || self.points.determinant().l1_norm() <= tolerance::SAME * adjugate
    }

    #[doc(hidden)]
    pub fn holds(&self, point: Point) -> bool {
        let p = self.frame.point_in(point);
        let slope = self.points.apply(p);
        slope.dot(p).l1_norm() <= tolerance::CLOSE * slope.size() + self.frame.rounding()
    }

    #[doc(hidden)]
    pub fn touches(&self, line: Line) -> bool {
        let l = self.frame.line_in(line);
        let pole = self.tangents.apply(l);
        pole.dot(l).l1_norm() <= tolerance::CLOSE * pole.size() + self.frame.rounding()
    }

    #[doc(hidden)]
    pub fn frame(&self) -> Frame {
        self.frame
    }

    #[doc(hidden)]
    pub fn outline(&self) -> Outline {
        self.outline
    }

    pub(super) fn points_in(&self, frame: Frame) -> Symmetric {
        let origin = (frame.origin - self.frame.origin) / self.frame.unit;
        self.points.on_points_from(origin, frame.unit / self.frame.unit).unit()
    }

    pub(super) fn tangents_in(&self, frame: Frame) -> Symmetric {
        let origin = (frame.origin - self.frame.origin) / self.frame.unit;
        self.tangents.on_lines_from(origin, frame.unit / self.frame.unit).unit()
    }

    #[doc(hidden)]
    pub fn polar(&self, point: Point) -> Result<Line, Undefined> {
        self.frame.line_out(polarity(&self.points, self.frame.point_in(point))?)
    }

    #[doc(hidden)]
    pub fn pole(&self, line: Line) -> Result<Point, Undefined> {
        self.frame.point_out(polarity(&self.tangents, self.frame.line_in(line))?)
    }

    /// The other end of the chord that leaves the conic's point `start` in a direction.
    #[doc(hidden)]
    pub fn chord_end(&self, start: Point, direction: DVec2) -> Result<Point, Undefined> {
        let (p, d) = (self.frame.point_in(start), Triple::from(direction.extend(0.0)));
        let end = p * self.points.form(d, d) - d * (self.points.form(p, d) * 2.0);
        self.frame.point_out(end).map_err(|_| Undefined::DegenerateConic)
    }

    /// Where a ray from a place inside it meets the conic, going on through infinity if need be.
    #[doc(hidden)]
    pub fn ray_end(&self, inside: DVec2, direction: DVec2) -> Result<Point, Undefined> {
        let (p, d) = (self.frame.point_in(Point::at(inside)?), Triple::from(direction.extend(0.0)));
        let at_start = self.points.form(p, p);
        if at_start.l1_norm() <= tolerance::ROUNDING {
            return Point::at(inside);
        }
        let (slope, bend) = (self.points.form(p, d) / at_start, self.points.form(d, d) / at_start);
        self.frame.point_out(p * (crate::sqrt(slope * slope - bend) - slope) + d)
    }

    #[doc(hidden)]
    pub fn has_real_entries(&self) -> bool {
        self.points.is_real()
    }

    /// The equation along its axes, if it is a real one.
    #[doc(hidden)]
    pub fn principal(&self) -> Option<Principal> {
        if self.points.is_real() {
            return Some(Principal::new(self.frame, self.points.0.map(|entry| entry.re)));
        }
        let turned = self.points * common_phase(&self.points.0).conj();
        let is_real = turned.0.iter().all(|entry| entry.im.abs() <= tolerance::REAL);
        is_real.then(|| Principal::new(self.frame, turned.0.map(|entry| entry.re)))
    }
}

/// The image of an element, unless it is the singular one of a degenerate conic.
fn polarity(matrix: &Symmetric, element: Triple) -> Result<Triple, Undefined> {
    let image = matrix.apply(element);
    let sizes = Triple::from(element.to_array().map(|entry| Complex::from(entry.l1_norm())));
    let terms = matrix.sizes().apply(sizes);
    if image.size() <= tolerance::SAME * terms.size() {
        return Err(Undefined::DegenerateConic);
    }
    Ok(image)
}
