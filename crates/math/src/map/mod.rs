//! Projective maps: collineations and correlations, their composition and their inverses.

mod construct;
mod transform;

use glam::{DMat3, DVec2};

use crate::matrix::Matrix;
use crate::triple::common_phase;
use crate::{Complex, Frame, Triple, Undefined, ZERO, tolerance};

/// A projective map. A *collineation* takes points to points and lines to lines. A *correlation* takes
/// points to lines and lines to points.
///
/// Rotations, reflections and translations come from a [`Geometry`](crate::Geometry). `==` compares the
/// stored representation exactly, so it can be false for two constructions of one map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Map {
    /// The matrix in coordinates relative to `origin`, which keeps the digits of a small figure far out.
    matrix: Matrix,
    origin: DVec2,
    kind: MapKind,
}

/// What a map is by construction, and so remains however the figure moves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MapKind {
    /// A collineation that takes Euclidean circles to circles.
    Similarity,
    Collineation,
    Correlation,
}

impl Map {
    /// Returns the rows of the matrix that multiplies the coordinates of a point, at an unspecified scale.
    pub fn matrix(&self) -> [[Complex; 3]; 3] {
        self.matrix_about(DVec2::ZERO).0.map(Triple::to_array)
    }

    /// Returns a real matrix for the map, or `None` if it is complex or singular.
    #[doc(hidden)]
    pub fn real_matrix(&self) -> Option<DMat3> {
        let matrix = self.matrix_about(DVec2::ZERO);
        let rotated = matrix * common_phase(&matrix.largest_row().to_array()).conj();
        let is_real = rotated.0.iter().all(|row| row.im().length() <= tolerance::REAL * row.re().length());
        Some(rotated.re()).filter(|real| is_real && real.determinant().is_normal())
    }

    /// Returns the matrix in coordinates relative to another origin.
    pub(crate) fn matrix_about(&self, origin: DVec2) -> Matrix {
        let shift = Frame::new(self.origin - origin, 1.0);
        to_world_matrix(shift, self.is_correlation()) * self.matrix * shift.world_to_local()
    }

    /// Returns a frame in the coordinates that the stored matrix uses.
    fn relative_frame(&self, frame: Frame) -> Frame {
        Frame { origin: frame.origin - self.origin, ..frame }
    }

    /// Returns whether the map takes points to lines.
    #[inline]
    pub fn is_correlation(&self) -> bool {
        self.kind == MapKind::Correlation
    }

    /// Creates a map from its matrix in world coordinates.
    pub(crate) fn new(matrix: Matrix, kind: MapKind) -> Result<Self, Undefined> {
        Self::with_origin(DVec2::ZERO, matrix, kind)
    }

    /// Creates a map from its matrix in coordinates relative to `origin`.
    fn with_origin(origin: DVec2, matrix: Matrix, kind: MapKind) -> Result<Self, Undefined> {
        match matrix.l1_norm() {
            0.0 => Err(Undefined::AllZero),
            // Normalise by a power of two, which adds no rounding error.
            norm if norm.is_normal() => {
                Ok(Self { matrix: matrix * Complex::from((-norm.log2().round()).exp2()), origin, kind })
            }
            _ => Err(Undefined::NotFinite),
        }
    }

    /// Returns the map that undoes this one.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NoInverse`] if the determinant of the matrix is zero.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{DVec2, Geometry, Point};
    ///
    /// let shift = Geometry::EUCLIDEAN.translation([Point::ORIGIN, Point::from_xy(3.0, 1.0)?])?;
    /// let image = shift.inverse()?.transform_point(Point::ORIGIN)?;
    /// assert!(image.position().unwrap().distance(DVec2::new(-3.0, -1.0)) < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn inverse(&self) -> Result<Self, Undefined> {
        if self.matrix.determinant() == ZERO {
            return Err(Undefined::NoInverse);
        }
        let matrix = if self.is_correlation() { self.matrix } else { self.matrix.cofactors() };
        Self::with_origin(self.origin, matrix.transposed(), self.kind)
    }

    /// Returns the composition that applies `first` and then this map.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::AllZero`] if the product of two singular matrices is zero, and
    /// [`Undefined::NotFinite`] if the product overflows.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{DVec2, Geometry, Point};
    ///
    /// let shift = Geometry::EUCLIDEAN.translation([Point::ORIGIN, Point::from_xy(1.0, 0.0)?])?;
    /// let turn = Geometry::EUCLIDEAN.rotation(Point::ORIGIN, 90_f64.to_radians().into())?;
    /// let image = turn.after(&shift)?.transform_point(Point::ORIGIN)?;
    /// assert!(image.position().unwrap().distance(DVec2::new(0.0, 1.0)) < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn after(&self, first: &Self) -> Result<Self, Undefined> {
        let kind = match (self.kind, first.kind) {
            (MapKind::Similarity, MapKind::Similarity) => MapKind::Similarity,
            _ if self.is_correlation() != first.is_correlation() => MapKind::Correlation,
            _ => MapKind::Collineation,
        };
        let origin = if self.origin == DVec2::ZERO { first.origin } else { self.origin };
        let second = if first.is_correlation() {
            self.matrix_about(origin).cofactors()
        } else {
            self.matrix_about(origin)
        };
        Self::with_origin(origin, second * first.matrix_about(origin), kind)
    }
}

/// Returns the matrix that takes the coordinates of points, or of lines, from a frame to the world.
fn to_world_matrix(frame: Frame, for_lines: bool) -> Matrix {
    if for_lines { frame.world_to_local().transposed() } else { frame.local_to_world() }
}
