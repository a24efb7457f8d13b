use super::{Number, Value};
use crate::math::{Conic, Geometry, Line, Point, Straight, Undefined};

/// The values of an object's parents, as a formula reads them. Reading an undefined one gives its
/// reason, which `?` hands on.
#[derive(Clone, Copy)]
pub(crate) struct Operands<'a> {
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

    pub fn count(self) -> usize {
        self.slots.len()
    }

    /// The geometry that the object was made in.
    pub fn geometry(self) -> &'a Geometry {
        &Geometry::EUCLIDEAN
    }

    pub fn value(self, k: usize) -> Result<&'a Value, Undefined> {
        match self.slots.get(k).map(|&slot| &self.buffer[slot as usize]) {
            Some(Value::Undefined(reason)) => Err(*reason),
            Some(value) => Ok(value),
            None => Err(Undefined::WrongKind),
        }
    }

    reader!(straight, Straight, Straight);
    reader!(conic, Conic, Conic);
    reader!(number, Number, Number);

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
