//! Collineations and correlations, and what they make of each element.

use glam::DVec2;

use crate::matrix::Matrix;
use crate::symmetric::Symmetric;
use crate::{Complex, Conic, Frame, Line, Outline, Point, Triple, Undefined, ZERO, tolerance};

/// A projective map: a collineation takes points to points, and a correlation takes them to lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Map {
    /// In coordinates from `home`, which keeps the digits of a small figure far from the origin.
    matrix: Matrix,
    home: DVec2,
    sort: Sort,
}

/// What a map is by its construction, wherever the figure moves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sort {
    /// It keeps Euclidean circles.
    Similarity,
    Collineation,
    Correlation,
}

impl Map {
    /// The matrix that multiplies the coordinates of a point, at any scale.
    pub fn matrix(&self) -> [[Complex; 3]; 3] {
        self.about(DVec2::ZERO).0.map(Triple::to_array)
    }

    /// Real entries for it, if it has any and can be undone.
    #[doc(hidden)]
    pub fn real_matrix(&self) -> Option<glam::DMat3> {
        let matrix = self.about(DVec2::ZERO);
        let turned = matrix * crate::triple::common_phase(&matrix.largest_row().to_array()).conj();
        let is_real = turned.0.iter().all(|row| row.im().length() <= tolerance::REAL * row.re().length());
        Some(turned.re()).filter(|real| is_real && real.determinant().is_normal())
    }

    /// The matrix in coordinates from another place.
    pub(super) fn about(&self, place: DVec2) -> Matrix {
        let shift = Frame::new(self.home - place, 1.0);
        carrier(shift, self.is_correlation()) * self.matrix * shift.inwards()
    }

    fn relative(&self, frame: Frame) -> Frame {
        Frame { origin: frame.origin - self.home, ..frame }
    }

    /// Whether it takes points to lines.
    pub fn is_correlation(&self) -> bool {
        self.sort == Sort::Correlation
    }

    pub(super) fn new(matrix: Matrix, sort: Sort) -> Result<Self, Undefined> {
        Self::at(DVec2::ZERO, matrix, sort)
    }

    fn at(home: DVec2, matrix: Matrix, sort: Sort) -> Result<Self, Undefined> {
        match matrix.size() {
            0.0 => Err(Undefined::AllZero),
            // By a power of two, which rounds nothing.
            size if size.is_normal() => {
                Ok(Self { matrix: matrix * Complex::from((-size.log2().round()).exp2()), home, sort })
            }
            _ => Err(Undefined::NotFinite),
        }
    }

    /// Takes four points to four points.
    #[doc(hidden)]
    pub fn between(from: [Point; 4], to: [Point; 4]) -> Result<Self, Undefined> {
        let frame = Frame::around(to);
        let local = onto(frame.origin, from, to.map(|point| frame.point_in(point)))?;
        Self::at(frame.origin, scale(frame).outwards() * local, Sort::Collineation)
    }

    /// Takes four points to four lines.
    #[doc(hidden)]
    pub fn correlation(from: [Point; 4], to: [Line; 4]) -> Result<Self, Undefined> {
        let frame = Frame::amid(&[], &to);
        let local = onto(frame.origin, from, to.map(|line| frame.line_in(line)))?;
        Self::at(frame.origin, scale(frame).inwards().transposed() * local, Sort::Correlation)
    }

    /// Takes three points to three points, and the horizon to itself.
    pub(super) fn affinity(from: [Triple; 3], to: [Triple; 3]) -> Result<Self, Undefined> {
        let (source, target) = (Matrix(from), Matrix(to));
        let sides = (from[1] - from[0]).size() * (from[2] - from[0]).size();
        if source.determinant().l1_norm() <= tolerance::SAME * sides {
            return Err(Undefined::NoSingleMap);
        }
        Self::new(target.transposed() * source.cofactors() * source.determinant().conj(), Sort::Collineation)
    }

    /// Fixes the lines through a centre and the points of an axis, and takes one point to another.
    #[doc(hidden)]
    pub fn central(centre: Point, axis: Line, from: Point, to: Point) -> Result<Self, Undefined> {
        let frame = Frame::around([centre, from, to]);
        let ([c, p, q], l) = ([centre, from, to].map(|point| frame.point_in(point)), frame.line_in(axis));
        if c.cross(p).dot(q).l1_norm() > tolerance::CLOSE {
            return Err(Undefined::NotCollinear);
        }
        // q is p + λc, but for scale.
        let across = c.cross(q);
        let (kept, added) = (across.dot(across.conj()) * l.dot(p), q.cross(p).dot(across.conj()));
        if kept.l1_norm() <= tolerance::SAME.powi(2) || c.cross(p).size() <= tolerance::SAME {
            return Err(Undefined::NoSingleMap);
        }
        let local = Matrix::IDENTITY * kept + Matrix::outer(c, l) * added;
        Self::at(frame.origin, scale(frame).outwards() * local * scale(frame).inwards(), Sort::Collineation)
    }

    #[doc(hidden)]
    pub fn polarity(conic: &Conic) -> Result<Self, Undefined> {
        if conic.is_degenerate() {
            return Err(Undefined::DegenerateConic);
        }
        let home = conic.frame.origin;
        Self::at(home, conic.points_in(Frame::new(home, 1.0)).into(), Sort::Correlation)
    }

    #[doc(hidden)]
    pub fn inverse(&self) -> Result<Self, Undefined> {
        if self.matrix.determinant() == ZERO {
            return Err(Undefined::NoInverse);
        }
        let matrix = if self.is_correlation() { self.matrix } else { self.matrix.cofactors() };
        Self::at(self.home, matrix.transposed(), self.sort)
    }

    /// This map, applied after `first`.
    #[doc(hidden)]
    pub fn after(&self, first: &Self) -> Result<Self, Undefined> {
        let sort = match (self.sort, first.sort) {
            (Sort::Similarity, Sort::Similarity) => Sort::Similarity,
            _ if self.is_correlation() != first.is_correlation() => Sort::Correlation,
            _ => Sort::Collineation,
        };
        let home = if self.home == DVec2::ZERO { first.home } else { self.home };
        let second = if first.is_correlation() { self.about(home).cofactors() } else { self.about(home) };
        Self::at(home, second * first.about(home), sort)
    }

    /// The image of a point; under a correlation these are the coordinates of a line.
    #[doc(hidden)]
    pub fn of_point(&self, point: Triple) -> Triple {
        let shift = Frame::new(self.home, 1.0);
        carrier(shift, self.is_correlation()).apply(without_noise(&self.matrix, shift.inwards().apply(point)))
    }

    #[doc(hidden)]
    pub fn of_line(&self, line: Line) -> Triple {
        let shift = Frame::new(self.home, 1.0);
        let local = shift.outwards().transposed().apply(line.triple());
        carrier(shift, !self.is_correlation()).apply(without_noise(&self.matrix.cofactors(), local))
    }

    /// Where a real place goes, and where a step from it goes, if both are real and finite.
    fn of_step(&self, place: DVec2, step: DVec2) -> Option<(DVec2, DVec2)> {
        let [p, v] = [place.extend(1.0), step.extend(0.0)].map(|x| self.of_point(x.into()));
        let moved = (v * p.z - p * v.z) * (p.z * p.z).inv();
        let image = Point::new(p).ok()?.position()?;
        moved.re().is_finite().then(|| (image, moved.re().truncate()))
    }

    /// A frame where the map takes one, and the map between the two.
    pub(super) fn between_frames(&self, frame: Frame) -> (Frame, Matrix) {
        let outwards = self.relative(frame).outwards();
        if self.is_correlation() {
            return (frame, (outwards.transposed() * self.matrix * outwards).unit());
        }
        let corners = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
        let images = corners.iter().filter_map(|&corner| {
            Point::new(self.of_point((frame.origin + corner * frame.unit).extend(1.0).into())).ok()
        });
        let image = Frame::amid(&arrayvec::ArrayVec::<_, 5>::from_iter(images), &[]);
        (image, (self.relative(image).inwards() * self.matrix * outwards).unit())
    }

    #[doc(hidden)]
    pub fn of_conic(&self, conic: &Conic) -> Result<Conic, Undefined> {
        let (frame, local) = self.between_frames(conic.frame);
        let (points, tangents) =
            (conic.points.in_basis(local.cofactors().0), conic.tangents.in_basis(local.0));
        if self.is_correlation() {
            return Conic::with_dual(frame, tangents, points, Outline::Unknown);
        }
        let carried = |place, heading, outline: fn(DVec2, f64) -> Outline| {
            let image = self.of_step(place, DVec2::from_angle(heading));
            image.map_or(Outline::Unknown, |(place, step)| outline(place, step.to_angle()))
        };
        let outline = match conic.outline() {
            Outline::About { centre, heading } => {
                carried(centre, heading, |centre, heading| Outline::About { centre, heading })
            }
            Outline::Through { pivot, heading } => {
                carried(pivot, heading, |pivot, heading| Outline::Through { pivot, heading })
            }
            Outline::Unknown => Outline::Unknown,
        };
        if conic.is_circle && self.sort == Sort::Similarity {
            let [xx, yy, zz, _, xz, yz] = points.0;
            let bend = (xx + yy) / 2.0;
            return Ok(Conic::new(frame, Symmetric([bend, bend, zz, ZERO, xz, yz]), outline)?.circular(true));
        }
        Conic::with_dual(frame, points, tangents, outline)
    }
}

/// The product, with entries that have cancelled set to zero, so that infinity is exactly that.
fn without_noise(matrix: &Matrix, v: Triple) -> Triple {
    let entry = |row: Triple| {
        let terms = (row.x * v.x).l1_norm() + (row.y * v.y).l1_norm() + (row.z * v.z).l1_norm();
        Some(row.dot(v)).filter(|sum| sum.l1_norm() > tolerance::ROUNDING * terms).unwrap_or(ZERO)
    };
    matrix.0.map(entry).into()
}

/// Takes points, or else lines, from a frame to the world.
fn carrier(frame: Frame, of_lines: bool) -> Matrix {
    if of_lines { frame.inwards().transposed() } else { frame.outwards() }
}

fn scale(frame: Frame) -> Frame {
    Frame { origin: DVec2::ZERO, ..frame }
}

/// The matrix that takes four points, in coordinates from `home`, to four vectors.
fn onto(home: DVec2, from: [Point; 4], to: [Triple; 4]) -> Result<Matrix, Undefined> {
    let frame = Frame::around(from);
    // Its columns add up to the fourth.
    let basis = |[a, b, c, d]: [Triple; 4]| {
        let sides = Matrix([a, b, c]).cofactors();
        let weights = sides.apply(d).to_array();
        let is_general = weights.iter().chain(&[sides.0[0].dot(a)]).all(|x| x.l1_norm() > frame.rounding());
        is_general
            .then(|| Matrix([a * weights[0], b * weights[1], c * weights[2]]))
            .ok_or(Undefined::NoSingleMap)
    };
    let source = basis(from.map(|point| frame.point_in(point)))?;
    Ok((basis(to)?.transposed() * source.cofactors()).unit()
        * Frame { origin: frame.origin - home, ..frame }.inwards())
}
