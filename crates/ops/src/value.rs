use std::f64::consts::TAU;

use glam::DVec2;
use poncelet_math::{
    Arc, Complex, Conic, Cubic, Extent, Frame, Geometry, Line, LinearObject, Map, Point, Tiling, Undefined,
    as_real, tolerance,
};

use crate::{Locus, NonlinearMap, Number, Plane, PointSet, Polygon, Solid, SpacePoint, Text};

/// What an object is at present.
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
    /// A locus, an envelope, or the image of a curve under a curved map.
    Locus(Locus),
    /// Many points.
    Cloud(PointSet),
    /// A regular tiling of a whole plane.
    Tiling(Tiling),
    /// A collineation or a correlation.
    Map(Map),
    /// A map that bends lines.
    Warp(NonlinearMap),
    /// A number or an angle.
    Number(Number),
    /// Whether a condition holds.
    Boolean(bool),
    /// Words.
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
    /// No value, and why.
    Undefined(Undefined),
}

/// What an object is wherever the figure moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Point,
    Line,
    Ray,
    Segment,
    Vector,
    Conic,
    Arc,
    Cubic,
    Polygon,
    Locus,
    Cloud,
    Tiling,
    Collineation,
    Correlation,
    Warp,
    Number,
    Boolean,
    /// A quotation in a statement.
    Words,
    Text,
    /// The pixels of a picture, in a statement.
    Bitmap,
    Picture,
    SpacePoint,
    Plane,
    Solid,
    /// The triangles of a file, in a statement.
    Mesh,
    Geometry,
}

impl Value {
    /// Where it is on the paper, if it is a real, finite point.
    pub fn position(&self) -> Option<DVec2> {
        match self {
            Self::Point(point) => point.position(),
            _ => None,
        }
    }

    /// The place on a curve that is nearest another, if the curve has real points.
    #[doc(hidden)]
    pub fn nearest(&self, place: DVec2) -> Option<DVec2> {
        match self {
            Self::Straight(straight) => Some(straight.ruler()?.nearest(place)),
            Self::Conic(conic) => conic.principal()?.nearest(place),
            Self::Arc(arc) => arc.point(arc.nearest(place)).ok()?.position(),
            Self::Cubic(cubic) => cubic.nearest(place),
            Self::Polygon(polygon) => Some(polygon.place(polygon.nearest(place))),
            _ => None,
        }
    }

    /// As it is read out within a text.
    #[doc(hidden)]
    pub fn reading(&self) -> Option<String> {
        Some(match self {
            Self::Text(text) => text.as_str().into(),
            Self::Number(number) => number.reading(),
            Self::Boolean(holds) => holds.to_string(),
            Self::SpacePoint(point) => {
                format!("({})", point.place().to_array().map(|x| x.to_string()).join(", ")).replace('-', "−")
            }
            _ => format!(
                "({})",
                self.position()?.to_array().map(|entry| Number::plain(entry.into()).reading()).join(", ")
            ),
        })
    }

    /// A place in the midst of it.
    #[doc(hidden)]
    pub fn landmark(&self) -> Option<DVec2> {
        match self {
            Self::Straight(straight) => Some(straight.ruler()?.place(0.5)),
            Self::Arc(arc) => arc.point(0.5).ok()?.position(),
            Self::Polygon(polygon) => {
                Some(polygon.corners().iter().sum::<DVec2>() / polygon.corners().len() as f64)
            }
            Self::Text(text) => text.place,
            Self::Picture(picture) => picture.corners.map(|[a, _, c, _]| a.midpoint(c)),
            _ => self.position().or(self.frame().map(|frame| frame.origin)),
        }
    }

    #[doc(hidden)]
    pub fn frame(&self) -> Option<Frame> {
        match self {
            Self::Conic(conic) => Some(conic.frame()),
            Self::Arc(arc) => Some(arc.conic().frame()),
            Self::Cubic(cubic) => Some(cubic.frame()),
            _ => None,
        }
    }

    /// Whether a point of the whole line or curve is within its ends.
    pub(crate) fn reaches(&self, point: Point) -> bool {
        match self {
            Self::Straight(straight) => straight.reaches(point),
            Self::Arc(arc) => arc.reaches(point),
            _ => true,
        }
    }

    /// Defined, and not complex. It may be at infinity.
    #[doc(hidden)]
    pub fn is_real(&self) -> bool {
        match self {
            Self::Point(point) => point.position().is_some() || point.heading().is_some(),
            Self::Straight(straight) => straight.line().triple().to_real().is_some(),
            Self::Conic(conic) => conic.principal().is_some(),
            Self::Number(number) => as_real(number.value).is_some(),
            Self::Undefined(_) => false,
            _ => true,
        }
    }

    /// Equal but for rounding, scale and orientation; angles, but for whole turns.
    #[doc(hidden)]
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Point(p), Self::Point(q)) => match p.affine().zip(q.affine()) {
                Some((p, q)) => (p - q).size() <= tolerance::CLOSE + tolerance::HIT * p.size(),
                None => are_proportional(&p.coordinates(), &q.coordinates()),
            },
            (Self::Straight(l), Self::Straight(m))
                if l.extent() == Extent::Line && m.extent() == Extent::Line =>
            {
                let frame = Frame::new(self.landmark().unwrap_or_default(), 1.0);
                are_proportional(&frame.line_in(l.line()).to_array(), &frame.line_in(m.line()).to_array())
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
                (gap - (gap.re / TAU).round() * TAU).norm() <= tolerance::CLOSE
            }
            (Self::Number(a), Self::Number(b)) => {
                (a.value - b.value).norm()
                    <= tolerance::SAME + tolerance::CLOSE * a.value.norm().max(b.value.norm())
            }
            (Self::Undefined(_), Self::Undefined(_)) => true,
            _ => self == other,
        }
    }

    /// About the work of getting one point from it, if it has a construction inside.
    pub(super) fn weight(&self) -> usize {
        match self {
            Self::Locus(locus) => locus.weight(),
            Self::Warp(warp) => warp.weight(),
            _ => 0,
        }
    }
}

fn are_proportional(a: &[Complex], b: &[Complex]) -> bool {
    let dot = |a: &[Complex], b: &[Complex]| a.iter().zip(b).map(|(x, y)| x.conj() * y).sum::<Complex>();
    let factor = dot(a, b) / dot(a, a);
    a.iter().zip(b).map(|(x, y)| (y - x * factor).norm_sqr()).sum::<f64>()
        <= tolerance::CLOSE.powi(2) * dot(b, b).re
}

impl Kind {
    /// Whether an object of this kind shows its name until it is told not to.
    pub fn is_labelled(self) -> bool {
        matches!(self, Self::Point | Self::SpacePoint | Self::Number | Self::Boolean)
    }

    /// Whether such an object always has a shape, on the paper or in space.
    pub fn has_shape(self) -> bool {
        use Kind::*;
        !matches!(
            self,
            Collineation | Correlation | Warp | Number | Boolean | Words | Bitmap | Mesh | Geometry
        )
    }

    /// Whether only a solid view shows it.
    pub fn is_spatial(self) -> bool {
        matches!(self, Self::SpacePoint | Self::Plane | Self::Solid)
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Line => "line",
            Self::Ray => "ray",
            Self::Segment => "segment",
            Self::Vector => "vector",
            Self::Conic => "conic",
            Self::Arc => "arc",
            Self::Cubic => "cubic",
            Self::Polygon => "polygon",
            Self::Locus => "locus",
            Self::Cloud => "attractor",
            Self::Tiling => "tiling",
            Self::Collineation => "collineation",
            Self::Correlation => "correlation",
            Self::Warp => "curved map",
            Self::Number => "number",
            Self::Boolean => "condition",
            Self::Words => "quotation",
            Self::Text => "text",
            Self::Bitmap => "bitmap",
            Self::Picture => "picture",
            Self::SpacePoint => "point in space",
            Self::Plane => "plane",
            Self::Solid => "solid",
            Self::Mesh => "mesh",
            Self::Geometry => "geometry",
        }
    }
}

macro_rules! wrap {
    ($($type:ident),*) => {$(
        impl From<$type> for Value {
            fn from(inner: $type) -> Self {
                Self::$type(inner)
            }
        }
    )*};
}

wrap!(Point, Conic, Polygon, Map, SpacePoint, Solid);

impl From<LinearObject> for Value {
    fn from(object: LinearObject) -> Self {
        Self::Straight(object)
    }
}

impl From<Line> for Value {
    fn from(line: Line) -> Self {
        Self::Straight(line.into())
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        if number.value.is_finite() { Self::Number(number) } else { Self::Undefined(Undefined::NotFinite) }
    }
}
