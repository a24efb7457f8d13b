use glam::DVec2;
use smallvec::SmallVec;

use crate::math::{Complex, Conic, Line, Point, Straight, Undefined};

/// What an object is at present.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A point, which may be complex or at infinity.
    Point(Point),
    /// A line, a ray or a segment.
    Straight(Straight),
    /// A conic; circles are conics.
    Conic(Conic),
    /// A polygon.
    Polygon(Polygon),
    /// A number or an angle.
    Number(Number),
    /// No value, and why.
    Undefined(Undefined),
}

/// A complex number. An angle is in radians, and is shown in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    pub(crate) value: Complex,
    pub(crate) is_angle: bool,
}

/// A polygon with real, finite corners.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon(pub(crate) SmallVec<[DVec2; 12]>);

/// What an object is wherever the figure moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Point,
    Line,
    Ray,
    Segment,
    Conic,
    Polygon,
    Number,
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
    pub(crate) fn nearest(&self, place: DVec2) -> Option<DVec2> {
        match self {
            Self::Straight(straight) => Some(straight.ruler()?.nearest(place)),
            Self::Conic(conic) => conic.principal()?.nearest(place),
            _ => None,
        }
    }
}

impl Number {
    /// The number itself.
    pub fn value(self) -> Complex {
        self.value
    }

    pub(crate) fn plain(value: Complex) -> Self {
        Self { value, is_angle: false }
    }

    pub(crate) fn angle(value: Complex) -> Self {
        Self { value, is_angle: true }
    }
}

impl Polygon {
    /// The corners, in order.
    pub fn corners(&self) -> &[DVec2] {
        &self.0
    }
}

impl Kind {
    /// Whether an object of this kind shows its name until it is told not to.
    pub fn is_labelled(self) -> bool {
        matches!(self, Self::Point | Self::Number)
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Line => "line",
            Self::Ray => "ray",
            Self::Segment => "segment",
            Self::Conic => "conic",
            Self::Polygon => "polygon",
            Self::Number => "number",
        }
    }
}

impl From<Point> for Value {
    fn from(point: Point) -> Self {
        Self::Point(point)
    }
}

impl From<Line> for Value {
    fn from(line: Line) -> Self {
        Self::Straight(line.into())
    }
}

impl From<Straight> for Value {
    fn from(straight: Straight) -> Self {
        Self::Straight(straight)
    }
}

impl From<Conic> for Value {
    fn from(conic: Conic) -> Self {
        Self::Conic(conic)
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        if number.value.is_finite() { Self::Number(number) } else { Self::Undefined(Undefined::NotFinite) }
    }
}
