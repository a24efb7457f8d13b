//! The values that objects can have.

mod kind;
mod number;
mod point_set;
mod polygon;
mod reality;
mod text;

use std::f64::consts::TAU;

use glam::DVec2;
use poncelet_math::{
    Arc, Complex, Conic, Cubic, Extent, Frame, Geometry, Line, LinearObject, Map, Point, Tiling, Undefined,
    as_real, tolerance,
};

pub use self::kind::Kind;
pub use self::number::Number;
pub use self::point_set::PointSet;
pub use self::polygon::Polygon;
pub use self::reality::Reality;
pub use self::text::Text;
use crate::{Locus, NonlinearMap, Plane, Solid, SpacePoint};

/// The current value of an object.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A point, which may be complex or at infinity.
    Point(Point),
    /// A line, a ray, a segment or a vector.
    Straight(LinearObject),
    /// A conic; circles are conics.
    Conic(Conic),
    /// A piece of a conic.
    Arc(Box<Arc>),
    /// A curve of degree three.
    Cubic(Cubic),
    /// A polygon.
    Polygon(Polygon),
    /// A locus, an envelope, or the image of a curve under a nonlinear map.
    Locus(Locus),
    /// A set of points, such as an attractor.
    Cloud(PointSet),
    /// A regular tiling of a whole plane.
    Tiling(Tiling),
    /// A collineation or a correlation.
    Map(Map),
    /// A map that does not keep lines straight, such as an inversion.
    Warp(NonlinearMap),
    /// A number or an angle.
    Number(Number),
    /// Whether a condition holds.
    Boolean(bool),
    /// A text.
    Text(Text),
    /// A photograph or a scan.
    Picture(crate::Picture),
    /// A point in space.
    SpacePoint(SpacePoint),
    /// A plane in space.
    Plane(Box<Plane>),
    /// A polyhedron.
    Solid(Solid),
    /// The geometry that other objects were made in. Such an object has no name.
    Geometry(Geometry),
    /// The object has no value at present, for this reason.
    Undefined(Undefined),
}

impl Value {
    /// Returns the Cartesian coordinates of a real, finite point, and `None` for any other value.
    #[inline]
    pub fn position(&self) -> Option<DVec2> {
        match self {
            Self::Point(point) => point.position(),
            _ => None,
        }
    }

    /// Returns the point of a curve that is nearest a position, or `None` if this is no curve with real points.
    #[doc(hidden)]
    pub fn nearest_position(&self, position: DVec2) -> Option<DVec2> {
        match self {
            Self::Straight(linear) => Some(linear.parametrisation()?.nearest_point(position)),
            Self::Conic(conic) => conic.principal_form()?.nearest_point(position),
            Self::Arc(arc) => arc.point_at(arc.nearest_parameter(position)).ok()?.position(),
            Self::Cubic(cubic) => cubic.nearest_point(position),
            Self::Polygon(polygon) => Some(polygon.position_at(polygon.nearest_parameter(position))),
            _ => None,
        }
    }

    /// Formats the value for use inside a text. Returns `None` for values, such as curves, that have no short form.
    #[doc(hidden)]
    pub fn display_text(&self) -> Option<String> {
        Some(match self {
            Self::Text(text) => text.as_str().into(),
            Self::Number(number) => number.display_text(),
            Self::Boolean(holds) => holds.to_string(),
            Self::SpacePoint(point) => {
                format!("({})", point.position().to_array().map(|x| x.to_string()).join(", "))
                    .replace('-', "−")
            }
            _ => format!(
                "({})",
                self.position()?
                    .to_array()
                    .map(|entry| Number::scalar(entry.into()).display_text())
                    .join(", ")
            ),
        })
    }

    /// Returns a position at about the middle of the object, or `None` if it has none in the plane.
    #[doc(hidden)]
    pub fn central_position(&self) -> Option<DVec2> {
        match self {
            Self::Straight(linear) => Some(linear.parametrisation()?.position_at(0.5)),
            Self::Arc(arc) => arc.point_at(0.5).ok()?.position(),
            Self::Polygon(polygon) => {
                Some(polygon.corners().iter().sum::<DVec2>() / polygon.corners().len() as f64)
            }
            Self::Text(text) => text.position,
            Self::Picture(picture) => picture.corners.map(|[a, _, c, _]| a.midpoint(c)),
            _ => self.position().or(self.frame().map(|frame| frame.origin)),
        }
    }

    /// Returns the local frame in which a conic, an arc or a cubic stores its equation.
    #[doc(hidden)]
    #[inline]
    pub fn frame(&self) -> Option<Frame> {
        match self {
            Self::Conic(conic) => Some(conic.frame()),
            Self::Arc(arc) => Some(arc.conic().frame()),
            Self::Cubic(cubic) => Some(cubic.frame()),
            _ => None,
        }
    }

    /// Returns whether a point of the carrying line or conic lies between the ends of this ray, segment or
    /// arc. It is always true of an object without ends.
    pub(crate) fn is_within_ends(&self, point: Point) -> bool {
        match self {
            Self::Straight(linear) => linear.covers(point),
            Self::Arc(arc) => arc.covers(point),
            _ => true,
        }
    }

    /// Returns whether the value is defined and not complex. It may be at infinity.
    #[doc(hidden)]
    #[inline]
    pub fn is_real(&self) -> bool {
        match self {
            Self::Point(point) => point.position().is_some() || point.direction_at_infinity().is_some(),
            Self::Straight(linear) => linear.line().triple().to_real().is_some(),
            Self::Conic(conic) => conic.principal_form().is_some(),
            Self::Number(number) => as_real(number.value).is_some(),
            Self::Undefined(_) => false,
            _ => true,
        }
    }

    /// Returns whether two values are equal up to rounding, the scale of homogeneous coordinates and
    /// orientation. Angles are compared modulo whole turns.
    #[doc(hidden)]
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Point(p), Self::Point(q)) => match p.affine().zip(q.affine()) {
                Some((p, q)) => (p - q).l1_norm() <= tolerance::RELATION + tolerance::TANGENCY * p.l1_norm(),
                None => are_proportional(&p.coordinates(), &q.coordinates()),
            },
            (Self::Straight(l), Self::Straight(m))
                if l.extent() == Extent::Line && m.extent() == Extent::Line =>
            {
                let frame = Frame::new(self.central_position().unwrap_or_default(), 1.0);
                are_proportional(
                    &frame.line_to_local(l.line()).to_array(),
                    &frame.line_to_local(m.line()).to_array(),
                )
            }
            (Self::Straight(l), Self::Straight(m)) => {
                l.ends().zip(m.ends()).is_some_and(|([a, b], [c, d])| {
                    let is_same = |p: Point, q: Point| Self::Point(p).is_same(&q.into());
                    let is_reversed = l.extent() == Extent::Segment && is_same(a, d) && is_same(b, c);
                    l.extent() == m.extent() && (is_reversed || (is_same(a, c) && is_same(b, d)))
                })
            }
            (Self::Conic(a), Self::Conic(b)) => {
                are_proportional(&a.entries_in(a.frame()), &b.entries_in(a.frame()))
            }
            (Self::Cubic(a), Self::Cubic(b)) => {
                are_proportional(&a.entries_in(a.frame()), &b.entries_in(a.frame()))
            }
            (Self::Map(a), Self::Map(b)) => {
                a.is_correlation() == b.is_correlation()
                    && are_proportional(a.matrix().as_flattened(), b.matrix().as_flattened())
            }
            (Self::Number(a), Self::Number(b)) if a.is_angle || b.is_angle => {
                let gap = a.value - b.value;
                (gap - (gap.re / TAU).round() * TAU).norm() <= tolerance::RELATION
            }
            (Self::Number(a), Self::Number(b)) => {
                (a.value - b.value).norm()
                    <= tolerance::COINCIDENCE + tolerance::RELATION * a.value.norm().max(b.value.norm())
            }
            (Self::Undefined(_), Self::Undefined(_)) => true,
            _ => self == other,
        }
    }

    /// Estimates the cost of computing one point of a locus or a nonlinear map, in evaluations of a
    /// simple formula. It is 0 for all other values.
    pub(crate) fn cost(&self) -> usize {
        match self {
            Self::Locus(locus) => locus.cost(),
            Self::Warp(map) => map.cost(),
            _ => 0,
        }
    }
}

fn are_proportional(a: &[Complex], b: &[Complex]) -> bool {
    let dot = |a: &[Complex], b: &[Complex]| a.iter().zip(b).map(|(x, y)| x.conj() * y).sum::<Complex>();
    let factor = dot(a, b) / dot(a, a);
    a.iter().zip(b).map(|(x, y)| (y - x * factor).norm_sqr()).sum::<f64>()
        <= tolerance::RELATION.powi(2) * dot(b, b).re
}

/// Implements `From` for types that have a variant of the same name.
macro_rules! impl_from {
    ($($type:ident),*) => {$(
        impl From<$type> for Value {
            #[inline]
            fn from(inner: $type) -> Self {
                Self::$type(inner)
            }
        }
    )*};
}

impl_from!(Point, Conic, Polygon, Map, SpacePoint, Solid);

impl From<LinearObject> for Value {
    #[inline]
    fn from(object: LinearObject) -> Self {
        Self::Straight(object)
    }
}

impl From<Line> for Value {
    #[inline]
    fn from(line: Line) -> Self {
        Self::Straight(line.into())
    }
}

impl From<Number> for Value {
    #[inline]
    fn from(number: Number) -> Self {
        if number.value.is_finite() { Self::Number(number) } else { Self::Undefined(Undefined::NotFinite) }
    }
}
