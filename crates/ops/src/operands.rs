//! Typed access to the operands of a formula.

use poncelet_math::{Complex, Conic, Cubic, Geometry, Line, LinearObject, Map, Point, Undefined, as_real};

use crate::{Locus, NonlinearMap, Number, Plane, Polygon, Solid, SpacePoint, Value};

/// The values of an object's parents, as a formula reads them.
///
/// Each accessor takes the index of an operand. If that operand is undefined, the accessor returns its
/// reason as the error, so `?` passes the reason on to the result.
#[derive(Clone, Copy)]
pub struct Operands<'a> {
    buffer: &'a [Value],
    slots: &'a [u32],
}

/// Defines an accessor that borrows the contents of one variant of [`Value`].
macro_rules! accessor {
    ($name:ident, $variant:ident, $type:ty) => {
        #[doc = concat!("Returns operand `k` as a [`", stringify!($type), "`].")]
        #[inline]
        pub fn $name(self, k: usize) -> Result<&'a $type, Undefined> {
            match self.value(k)? {
                Value::$variant(inner) => Ok(inner),
                _ => Err(Undefined::WrongKind),
            }
        }
    };
}

impl<'a> Operands<'a> {
    /// Selects operands from a buffer of values: operand `k` is `buffer[slots[k]]`.
    #[inline]
    pub fn new(buffer: &'a [Value], slots: &'a [u32]) -> Self {
        Self { buffer, slots }
    }

    /// Calls `read` with these values as the operands.
    pub fn with<T>(values: &[Value], read: impl FnOnce(Operands<'_>) -> T) -> T {
        let slots: smallvec::SmallVec<[u32; 8]> = (0..values.len() as u32).collect();
        read(Operands::new(values, &slots))
    }

    /// Returns the number of operands, not counting the geometry.
    #[inline]
    pub fn count(self) -> usize {
        self.slots.len() - usize::from(matches!(self.last(), Some(Value::Geometry(_))))
    }

    /// Returns the last parent, which may be the geometry.
    #[inline]
    pub(super) fn last(self) -> Option<&'a Value> {
        self.slots.last().map(|&slot| &self.buffer[slot as usize])
    }

    /// Returns all the operands, undefined ones included, but not the geometry.
    #[inline]
    pub fn all(self) -> impl Iterator<Item = &'a Value> {
        self.slots[..self.count()].iter().map(move |&slot| &self.buffer[slot as usize])
    }

    /// Returns the geometry that the object was made in. Unless it is Euclidean, it is the last parent.
    #[inline]
    pub fn geometry(self) -> &'a Geometry {
        if let Some(Value::Geometry(geometry)) = self.last() { geometry } else { &Geometry::EUCLIDEAN }
    }

    /// Returns operand `k`, of whatever kind.
    #[inline]
    pub fn value(self, k: usize) -> Result<&'a Value, Undefined> {
        match self.slots.get(k).map(|&slot| &self.buffer[slot as usize]) {
            Some(Value::Undefined(reason)) => Err(*reason),
            Some(value) => Ok(value),
            None => Err(Undefined::WrongKind),
        }
    }

    /// Returns operand `k` as a line, a ray, a segment or a vector.
    #[inline]
    pub fn linear_object(self, k: usize) -> Result<&'a LinearObject, Undefined> {
        match self.value(k)? {
            Value::Straight(linear) => Ok(linear),
            _ => Err(Undefined::WrongKind),
        }
    }

    accessor!(cubic, Cubic, Cubic);
    accessor!(polygon, Polygon, Polygon);
    accessor!(locus, Locus, Locus);
    accessor!(map, Map, Map);
    accessor!(number, Number, Number);
    accessor!(space_point, SpacePoint, SpacePoint);
    accessor!(plane, Plane, Plane);
    accessor!(solid, Solid, Solid);

    /// Returns operand `k` as a conic. For an arc, that is the conic that carries it.
    #[inline]
    pub fn conic(self, k: usize) -> Result<&'a Conic, Undefined> {
        match self.value(k)? {
            Value::Conic(conic) => Ok(conic),
            Value::Arc(arc) => Ok(arc.conic()),
            _ => Err(Undefined::WrongKind),
        }
    }

    /// Returns operand `k`, which may be any map of points to points, as a [`NonlinearMap`].
    pub fn nonlinear_map(self, k: usize) -> Result<NonlinearMap, Undefined> {
        match self.value(k)? {
            Value::Warp(map) => Ok(map.clone()),
            _ => Ok((*self.map(k)?).into()),
        }
    }

    /// Returns operand `k` as a complex number.
    #[inline]
    pub fn complex(self, k: usize) -> Result<Complex, Undefined> {
        Ok(self.number(k)?.value)
    }

    /// Returns operand `k` as a real number, or `Undefined::NotReal` if it is complex.
    #[inline]
    pub fn real(self, k: usize) -> Result<f64, Undefined> {
        as_real(self.complex(k)?).ok_or(Undefined::NotReal)
    }

    /// Returns the ends of operand `k`, a segment or a vector.
    #[inline]
    pub fn ends(self, k: usize) -> Result<[Point; 2], Undefined> {
        self.linear_object(k)?.ends().ok_or(Undefined::WrongKind)
    }

    /// Returns operand `k` as a point.
    #[inline]
    pub fn point(self, k: usize) -> Result<Point, Undefined> {
        match self.value(k)? {
            Value::Point(point) => Ok(*point),
            _ => Err(Undefined::WrongKind),
        }
    }

    /// Returns the whole line that carries operand `k`.
    #[inline]
    pub fn line(self, k: usize) -> Result<Line, Undefined> {
        Ok(self.linear_object(k)?.line())
    }

    /// Returns the first `N` operands, each read with the same accessor.
    pub fn each<T, const N: usize>(
        self,
        read: impl Fn(Self, usize) -> Result<T, Undefined>,
    ) -> Result<[T; N], Undefined> {
        let all: Result<arrayvec::ArrayVec<T, N>, _> = (0..N).map(|k| read(self, k)).collect();
        all?.into_inner().map_err(|_| Undefined::WrongKind)
    }
}
