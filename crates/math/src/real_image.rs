//! Real stand-ins for complex elements (Winroth 5.3.4): the coordinates a + ib are shown as a + b.
//!
//! That sum depends on the complex scale of the coordinates, so each kind first fixes the scale by
//! a rule that Euclidean motions keep. The sum is linear, so any real incidence survives it.

use crate::symmetric::Symmetric;
use crate::triple::common_phase;
use crate::{Complex, Conic, Line, LinearObject, Outline, Point, Triple, Undefined, sqrt, tolerance};

/// The entries, turned so that the quadratic form `square` of them is positive, as a + b. Where
/// the form vanishes against `size`, the largest entry is made real instead.
pub(super) fn flattened<const N: usize>(entries: [Complex; N], square: Complex, size: f64) -> [Complex; N] {
    let is_isotropic = square.norm() <= tolerance::SAME * size * size;
    let phase = if is_isotropic { common_phase(&entries) } else { sqrt(square / square.norm()) };
    entries.map(|entry| entry * phase.conj()).map(|entry| (entry.re + entry.im).into())
}

/// By the direction of a point at infinity, or the normal of a line.
fn flattened_by_direction(v: Triple) -> Triple {
    flattened(v.to_array(), v.x * v.x + v.y * v.y, v.planar_size()).into()
}

impl Point {
    #[doc(hidden)]
    pub fn is_complex(self) -> bool {
        match self.affine() {
            Some(p) => p.im().length() > tolerance::REAL * p.re().length(),
            None => self.heading().is_none(),
        }
    }

    /// The point (x + ix′, y + iy′) is shown at (x + x′, y + y′).
    #[doc(hidden)]
    pub fn real_image(self) -> Result<Self, Undefined> {
        Self::new(
            self.affine()
                .map_or_else(|| flattened_by_direction(self.triple().conj()), |p| (p.re() + p.im()).into()),
        )
    }

    #[doc(hidden)]
    pub fn conjugate(self) -> Result<Self, Undefined> {
        Self::new(self.triple().conj())
    }
}

impl Line {
    /// It passes through the line's one real point. Of the two signs that would, this one takes the
    /// tangent of a circle through the image of the point that it touches.
    pub(crate) fn real_image(self) -> Result<Self, Undefined> {
        Self::new(flattened_by_direction(self.triple().conj()))
    }
}

impl LinearObject {
    /// The ends that bound it; a whole line has none.
    fn bounds(&self) -> Option<[Point; 2]> {
        self.ends().filter(|_| self.extent() != crate::Extent::Line)
    }

    #[doc(hidden)]
    pub fn is_complex(&self) -> bool {
        match self.bounds() {
            Some(ends) => ends.iter().any(|end| end.is_complex()),
            None => self.line().triple().to_real().is_none(),
        }
    }

    /// A segment or a ray runs between the images of its ends.
    #[doc(hidden)]
    pub fn real_image(&self) -> Result<Self, Undefined> {
        match self.bounds() {
            Some([from, to]) => Self::through(from.real_image()?, to.real_image()?, self.extent()),
            None => self.line().real_image().map(Self::from),
        }
    }

    #[doc(hidden)]
    pub fn conjugate(&self) -> Result<Self, Undefined> {
        match self.bounds() {
            Some([from, to]) => Self::through(from.conjugate()?, to.conjugate()?, self.extent()),
            None => Line::new(self.line().triple().conj()).map(Self::from),
        }
    }
}

impl Conic {
    /// It passes through the conic's real points, of which there are at most four.
    #[doc(hidden)]
    pub fn real_image(&self) -> Result<Self, Undefined> {
        let [xx, yy, _, xy, ..] = self.points.0;
        let size = xx.l1_norm() + yy.l1_norm() + xy.l1_norm();
        let entries = flattened(self.points.0, xx * xx + yy * yy + xy * xy * 2.0, size);
        Self::new(self.frame, Symmetric(entries), Outline::Unknown)
    }

    #[doc(hidden)]
    pub fn conjugate(&self) -> Result<Self, Undefined> {
        Self::with_dual(self.frame, self.points.conj(), self.tangents.conj(), Outline::Unknown)
    }

    /// For a real equation that no real place satisfies: the conic with the same centre and axes,
    /// whose radii are the real ones that i times its own would be.
    #[doc(hidden)]
    pub fn real_counterpart(&self) -> Option<Self> {
        let shape = self.principal()?;
        let is_strip = shape.square.x == 0.0 && shape.linear.x == 0.0;
        if shape.square.x * shape.square.y <= 0.0 && !is_strip {
            return None;
        }
        let centre = if is_strip { shape.centre().with_x(0.0) } else { shape.centre() };
        let least = Some(shape.about(centre).constant).filter(|least| least * shape.square.y > 0.0)?;
        let mut entries = (self.points * common_phase(&self.points.0).conj()).0.map(|entry| entry.re);
        entries[2] -= 2.0 * least;
        Self::new(self.frame, Symmetric(entries.map(Complex::from)), Outline::Unknown).ok()
    }
}
