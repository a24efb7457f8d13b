use glam::DVec2;

use crate::{Complex, Line, ONE, Triple, Undefined, ZERO, modulus, tolerance};

/// A point of the complex projective plane.
// Scaled by a positive factor so that |z| is 1, or else z is 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point(Triple);

impl Point {
    #[doc(hidden)]
    pub const ORIGIN: Self = Self(Triple::real(0.0, 0.0, 1.0));

    /// The homogeneous coordinates (x : y : z), at any scale.
    pub fn coordinates(self) -> [Complex; 3] {
        self.0.to_array()
    }

    /// Where the point is on the paper, unless it is complex or at infinity.
    pub fn position(self) -> Option<DVec2> {
        if let place @ Some(_) = self.plain() {
            return place;
        }
        let affine = self.affine()?;
        let (re, im) = (affine.re().truncate(), affine.im().truncate());
        let noise = tolerance::SAME * re.abs().max_element().max(1.0);
        (im.abs().max_element() <= noise).then_some(re)
    }

    #[doc(hidden)]
    pub fn new(coordinates: Triple) -> Result<Self, Undefined> {
        let v = coordinates.checked()?;
        let weight = modulus(v.z);
        if weight * tolerance::FARTHEST >= v.planar_size() {
            Ok(Self(v.shrunk(weight)))
        } else {
            Ok(Self(v.with_z_zero().shrunk(modulus(v.x).max(modulus(v.y)))))
        }
    }

    #[doc(hidden)]
    pub fn at(place: DVec2) -> Result<Self, Undefined> {
        Self::new(place.extend(1.0).into())
    }

    /// None where [`Self::at`] would have more to say.
    #[inline]
    #[doc(hidden)]
    pub fn plainly_at(place: DVec2) -> Option<Self> {
        (place.abs().element_sum() <= tolerance::FARTHEST).then(|| Self::placed(place))
    }

    /// For a place that is known to be within reach.
    #[inline]
    #[doc(hidden)]
    pub fn placed(place: DVec2) -> Self {
        Self(Triple::real(place.x, place.y, 1.0))
    }

    /// Its place, if its coordinates are just (x : y : 1). There are short cuts for these.
    #[inline]
    #[doc(hidden)]
    pub fn plain(self) -> Option<DVec2> {
        let Triple { x, y, z } = self.0;
        (z == ONE && x.im == 0.0 && y.im == 0.0).then(|| DVec2::new(x.re, y.re))
    }

    #[doc(hidden)]
    pub fn triple(self) -> Triple {
        self.0
    }

    /// The same point with the opposite orientation.
    #[doc(hidden)]
    pub fn antipode(self) -> Self {
        Self(-self.0)
    }

    /// The coordinates with z = 1, unless the point is at infinity.
    #[doc(hidden)]
    pub fn affine(self) -> Option<Triple> {
        (self.0.z != ZERO).then(|| Triple { z: ONE, ..self.0 * self.0.z.conj() })
    }

    /// With z = 1 if it is finite, so that lines through it point the way they look.
    #[doc(hidden)]
    pub fn upright(self) -> Self {
        self.affine().map_or(self, Self)
    }

    /// The way to a real point at infinity, as a unit vector.
    #[doc(hidden)]
    pub fn heading(self) -> Option<DVec2> {
        let real = self.0.to_real().filter(|v| v.z == 0.0)?;
        Some(real.truncate().normalize())
    }

    /// The oriented line from this point to the other.
    #[doc(hidden)]
    pub fn join(self, other: Self) -> Result<Line, Undefined> {
        let (line, size) = match (self.affine(), other.affine()) {
            // From differences, since products of coordinates lose digits far from the origin.
            (Some(p), Some(q)) => {
                let (a, b) = (p.y - q.y, q.x - p.x);
                let near = if p.planar_size() <= q.planar_size() { p } else { q };
                let line = Triple::new(a, b, -(a * near.x + b * near.y));
                let apart = line.planar_size() / near.planar_size().max(1.0);
                (line * (self.0.z * other.0.z), apart)
            }
            _ => {
                let line = self.0.cross(other.0);
                (line, line.size())
            }
        };
        if size <= tolerance::SAME {
            return Err(Undefined::SamePoint);
        }
        Line::new(line)
    }
}
