use poncelet_math::{Complex, Conic, Cubic, Geometry, Line, LinearObject, Map, Point, Undefined, as_real};

use crate::{Locus, NonlinearMap, Number, Plane, Polygon, Solid, SpacePoint, Value};

/// The values of an object's parents, as a formula reads them. Reading an undefined one gives its
/// reason, which `?` hands on.
#[derive(Clone, Copy)]
pub struct Operands<'a> {
    buffer: &'a [Value],
    slots: &'a [u32],
}

macro_rules! reader {
    ($name:ident, $variant:ident, $type:ty) => {
        pub fn $name(self, k: usize) -> Result<&'a $type, Undefined> {
            match self.value(k)? {
                Value::$variant(inner) => Ok(inner),
                _ => Err(Undefined::WrongKind),
            }
        }
    };
}

impl<'a> Operands<'a> {
    pub fn new(buffer: &'a [Value], slots: &'a [u32]) -> Self {
        Self { buffer, slots }
    }

    /// Calls `read` with these values as the operands.
    pub fn with<T>(values: &[Value], read: impl FnOnce(Operands<'_>) -> T) -> T {
        let slots: smallvec::SmallVec<[u32; 8]> = (0..values.len() as u32).collect();
        read(Operands::new(values, &slots))
    }

    /// Without the geometry.
    pub fn count(self) -> usize {
        self.slots.len() - usize::from(matches!(self.last(), Some(Value::Geometry(_))))
    }

    pub(super) fn last(self) -> Option<&'a Value> {
        self.slots.last().map(|&slot| &self.buffer[slot as usize])
    }

    /// Those that are undefined too.
    pub fn all(self) -> impl Iterator<Item = &'a Value> {
        self.slots[..self.count()].iter().map(move |&slot| &self.buffer[slot as usize])
    }

    /// The geometry that the object was made in. Unless it is Euclidean, it is the last parent.
    pub fn geometry(self) -> &'a Geometry {
        if let Some(Value::Geometry(geometry)) = self.last() { geometry } else { &Geometry::EUCLIDEAN }
    }

    pub fn value(self, k: usize) -> Result<&'a Value, Undefined> {
        match self.slots.get(k).map(|&slot| &self.buffer[slot as usize]) {
            Some(Value::Undefined(reason)) => Err(*reason),
            Some(value) => Ok(value),
            None => Err(Undefined::WrongKind),
        }
    }

    reader!(straight, Straight, LinearObject);
    reader!(cubic, Cubic, Cubic);
    reader!(polygon, Polygon, Polygon);
    reader!(locus, Locus, Locus);
    reader!(map, Map, Map);
    reader!(number, Number, Number);
    reader!(space_point, SpacePoint, SpacePoint);
    reader!(plane, Plane, Plane);
    reader!(solid, Solid, Solid);

    /// A conic, or the one that carries an arc.
    pub fn conic(self, k: usize) -> Result<&'a Conic, Undefined> {
        match self.value(k)? {
            Value::Conic(conic) => Ok(conic),
            Value::Arc(arc) => Ok(arc.conic()),
            _ => Err(Undefined::WrongKind),
        }
    }

    /// Any map of points to points.
    pub fn warp(self, k: usize) -> Result<NonlinearMap, Undefined> {
        match self.value(k)? {
            Value::Warp(warp) => Ok(warp.clone()),
            _ => Ok((*self.map(k)?).into()),
        }
    }

    pub fn complex(self, k: usize) -> Result<Complex, Undefined> {
        Ok(self.number(k)?.value)
    }

    pub fn real(self, k: usize) -> Result<f64, Undefined> {
        as_real(self.complex(k)?).ok_or(Undefined::NotReal)
    }

    /// The ends of a segment or a vector.
    pub fn ends(self, k: usize) -> Result<[Point; 2], Undefined> {
        self.straight(k)?.ends().ok_or(Undefined::WrongKind)
    }

    pub fn point(self, k: usize) -> Result<Point, Undefined> {
        match self.value(k)? {
            Value::Point(point) => Ok(*point),
            _ => Err(Undefined::WrongKind),
        }
    }

    pub fn line(self, k: usize) -> Result<Line, Undefined> {
        Ok(self.straight(k)?.line())
    }

    /// The first `N` operands, each read in the same way.
    pub fn each<T, const N: usize>(
        self,
        read: impl Fn(Self, usize) -> Result<T, Undefined>,
    ) -> Result<[T; N], Undefined> {
        let all: Result<arrayvec::ArrayVec<T, N>, _> = (0..N).map(|k| read(self, k)).collect();
        all?.into_inner().map_err(|_| Undefined::WrongKind)
    }
}
