use glam::DVec2;

use super::symmetric::Symmetric;
use super::triple::common_phase;
use super::{Complex, Frame, Line, Point, Principal, Triple, Undefined, tolerance};

/// A conic of the complex projective plane, proper or degenerate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conic {
    /// Both matrices are in this frame, and of unit size.
    pub(super) frame: Frame,
    pub(super) points: Symmetric,
    /// The dual conic: the equation of the tangents.
    pub(super) tangents: Symmetric,
    outline: Outline,
}

/// What its construction tells about a conic beyond the equation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outline {
    /// A Euclidean circle, wherever the figure moves.
    Circle,
    /// It passes through `pivot`, and turns with `heading`.
    Through {
        pivot: DVec2,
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
        match points.size() {
            0.0 => Err(Undefined::AllZero),
            size if size.is_finite() => {
                let points = points.unit();
                Ok(Self { frame, points, tangents: points.adjugate().unit(), outline })
            }
            _ => Err(Undefined::NotFinite),
        }
    }

    /// The conic ax² + by² + c + dxy + ex + fy = 0.
    pub(crate) fn from_coefficients([a, b, c, d, e, f]: [Complex; 6]) -> Result<Self, Undefined> {
        let matrix = Symmetric([a, b, c, d * 0.5, e * 0.5, f * 0.5]);
        let in_world = Self::new(Frame::WORLD, matrix, Outline::Unknown)?;
        let frame = in_world.principal().map_or(Frame::WORLD, |shape| shape.natural_frame());
        let mut moved = matrix.on_points_from(frame.origin, frame.unit);
        // What cancels must be zero, or a line pair would open into a hyperbola.
        let terms = matrix.sizes().on_points_from(frame.origin.abs(), frame.unit);
        for (entry, terms) in moved.0.iter_mut().zip(terms.0) {
            if entry.l1_norm() <= tolerance::ROUNDING / 4.0 * terms.re {
                *entry = super::ZERO;
            }
        }
        Self::new(frame, moved, Outline::Unknown)
    }

    /// The conic through five points: a line pair if three are collinear. The matrix is a
    /// polynomial in the points, so its orientation is continuous.
    pub(crate) fn through(points: [Point; 5]) -> Result<Self, Undefined> {
        let frame = Frame::around(points);
        let local = points.map(|point| frame.point_in(point));
        // A line pair has at most two collinear triples; a repeated point gives three.
        let collinear = (0..5)
            .flat_map(|i| (0..i).flat_map(move |j| (0..j).map(move |k| (i, j, k))))
            .filter(|&(i, j, k)| local[i].cross(local[j]).dot(local[k]).l1_norm() <= frame.rounding())
            .count();
        if collinear > 2 {
            return Err(Undefined::ManyConics);
        }
        let [a, b, c, d, e] = local;
        let (ab, cd, ac, bd) = (a.cross(b), c.cross(d), a.cross(c), b.cross(d));
        let matrix = Symmetric::pair(ab, cd) * (ac.dot(e) * bd.dot(e))
            - Symmetric::pair(ac, bd) * (ab.dot(e) * cd.dot(e));
        let outline = match (points[0].position(), points[1].position()) {
            (Some(pivot), Some(next)) => Outline::Through { pivot, heading: (next - pivot).to_angle() },
            _ => Outline::Unknown,
        };
        Self::new(frame, matrix, outline)
    }

    pub(crate) fn frame(&self) -> Frame {
        self.frame
    }

    pub(crate) fn outline(&self) -> Outline {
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

    pub(crate) fn polar(&self, point: Point) -> Result<Line, Undefined> {
        self.frame.line_out(polarity(&self.points, self.frame.point_in(point))?)
    }

    pub(crate) fn pole(&self, line: Line) -> Result<Point, Undefined> {
        self.frame.point_out(polarity(&self.tangents, self.frame.line_in(line))?)
    }

    /// The other end of the chord that leaves the conic's point `start` in a direction.
    pub(crate) fn chord_end(&self, start: Point, direction: DVec2) -> Result<Point, Undefined> {
        let (p, d) = (self.frame.point_in(start), Triple::from(direction.extend(0.0)));
        let end = p * self.points.form(d, d) - d * (self.points.form(p, d) * 2.0);
        self.frame.point_out(end).map_err(|_| Undefined::DegenerateConic)
    }

    /// The equation along its axes, if it is a real one.
    pub(crate) fn principal(&self) -> Option<Principal> {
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
