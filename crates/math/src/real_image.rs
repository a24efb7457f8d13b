//! Real images of complex elements, for display (Winroth 5.3.4): the coordinates a + ib are shown as a + b.
//!
//! That sum depends on the complex scale of the coordinates, so each kind of element first fixes the scale
//! by a rule that Euclidean motions preserve. The sum is linear, so any real incidence survives it.

use crate::symmetric::Symmetric;
use crate::triple::common_phase;
use crate::{Complex, Conic, ConicAnchor, Line, LinearObject, Point, Triple, Undefined, sqrt, tolerance};

/// Returns a + b for each entry a + ib, after rotating their phase so that `quadratic`, a quadratic form
/// of them, is positive. Where that vanishes relative to `norm`, the largest entry is made real instead.
pub(crate) fn real_entries<const N: usize>(
    entries: [Complex; N],
    quadratic: Complex,
    norm: f64,
) -> [Complex; N] {
    let is_isotropic = quadratic.norm() <= tolerance::COINCIDENCE * norm * norm;
    let phase = if is_isotropic { common_phase(&entries) } else { sqrt(quadratic / quadratic.norm()) };
    entries.map(|entry| entry * phase.conj()).map(|entry| (entry.re + entry.im).into())
}

/// Returns the real image of a point at infinity or of a line, with the phase fixed by its direction or
/// normal.
fn real_entries_by_direction(v: Triple) -> Triple {
    real_entries(v.to_array(), v.x * v.x + v.y * v.y, v.xy_l1_norm()).into()
}

impl Point {
    /// Returns whether the point has no real coordinates.
    #[doc(hidden)]
    pub fn is_complex(self) -> bool {
        match self.affine() {
            Some(p) => p.im().length() > tolerance::REAL * p.re().length(),
            None => self.direction_at_infinity().is_none(),
        }
    }

    /// Returns the real point that stands for this one: (x + ix′, y + iy′) is shown at (x + x′, y + y′).
    #[doc(hidden)]
    pub fn real_image(self) -> Result<Self, Undefined> {
        Self::from_triple(
            self.affine().map_or_else(
                || real_entries_by_direction(self.triple().conj()),
                |p| (p.re() + p.im()).into(),
            ),
        )
    }

    /// Returns the complex conjugate point.
    #[doc(hidden)]
    pub fn conjugate(self) -> Result<Self, Undefined> {
        Self::from_triple(self.triple().conj())
    }
}

impl Line {
    /// Returns the real line that stands for this one, and passes through its one real point. Of the two
    /// signs that would do so, this one takes a circle's tangent through the image of its point of contact.
    pub(crate) fn real_image(self) -> Result<Self, Undefined> {
        Self::from_triple(real_entries_by_direction(self.triple().conj()))
    }
}

impl LinearObject {
    /// Returns the ends that bound it, or `None` for a whole line.
    fn bounding_ends(&self) -> Option<[Point; 2]> {
        self.ends().filter(|_| self.extent() != crate::Extent::Line)
    }

    /// Returns whether an end is complex or, for a whole line, whether the line is.
    #[doc(hidden)]
    pub fn is_complex(&self) -> bool {
        match self.bounding_ends() {
            Some(ends) => ends.iter().any(|end| end.is_complex()),
            None => self.line().triple().to_real().is_none(),
        }
    }

    /// Returns the real object that stands for this one. A segment or ray runs between the images of its
    /// ends.
    #[doc(hidden)]
    pub fn real_image(&self) -> Result<Self, Undefined> {
        match self.bounding_ends() {
            Some([from, to]) => Self::through(from.real_image()?, to.real_image()?, self.extent()),
            None => self.line().real_image().map(Self::from),
        }
    }

    /// Returns the complex conjugate object.
    #[doc(hidden)]
    pub fn conjugate(&self) -> Result<Self, Undefined> {
        match self.bounding_ends() {
            Some([from, to]) => Self::through(from.conjugate()?, to.conjugate()?, self.extent()),
            None => Line::from_triple(self.line().triple().conj()).map(Self::from),
        }
    }
}

impl Conic {
    /// Returns the real conic that stands for this one, and passes through its at most four real points.
    #[doc(hidden)]
    pub fn real_image(&self) -> Result<Self, Undefined> {
        let [xx, yy, _, xy, ..] = self.point_form.0;
        let norm = xx.l1_norm() + yy.l1_norm() + xy.l1_norm();
        let entries = real_entries(self.point_form.0, xx * xx + yy * yy + xy * xy * 2.0, norm);
        Self::new(self.frame, Symmetric(entries), ConicAnchor::Unknown)
    }

    /// Returns the complex conjugate conic.
    #[doc(hidden)]
    pub fn conjugate(&self) -> Result<Self, Undefined> {
        Self::with_dual(self.frame, self.point_form.conj(), self.line_form.conj(), ConicAnchor::Unknown)
    }

    /// For a real equation with no real points, returns the conic with the same centre and axes whose radii
    /// are i times its own, and so are real. Returns `None` for any other conic.
    #[doc(hidden)]
    pub fn real_counterpart(&self) -> Option<Self> {
        let shape = self.principal_form()?;
        let is_strip = shape.quadratic.x == 0.0 && shape.linear.x == 0.0;
        if shape.quadratic.x * shape.quadratic.y <= 0.0 && !is_strip {
            return None;
        }
        let centre = if is_strip { shape.centre().with_x(0.0) } else { shape.centre() };
        let extremum =
            Some(shape.with_origin(centre).constant).filter(|extremum| extremum * shape.quadratic.y > 0.0)?;
        let mut entries = (self.point_form * common_phase(&self.point_form.0).conj()).0.map(|entry| entry.re);
        entries[2] -= 2.0 * extremum;
        Self::new(self.frame, Symmetric(entries.map(Complex::from)), ConicAnchor::Unknown).ok()
    }
}
