//! The roots of an operation: its results, where it has several.

use arrayvec::ArrayVec;
use glam::DVec2;
use poncelet_math::polynomial::MAX_DEGREE;
use poncelet_math::{
    Complex, Conic, Frame, Line, LinearObject, ONE, Point, Triple, Undefined, ZERO, tolerance,
};

use super::random_projection::random_projection;
use crate::{Number, Value};

/// The largest number of roots that any operation has.
pub const MAX_ROOTS: usize = MAX_DEGREE;

/// One of the results of an operation that has several.
#[derive(Clone, Debug, PartialEq)]
pub enum Root {
    Point(Point),
    Line(Line),
    Conic(Box<Conic>),
    Number(Complex),
}

/// All the results of an operation, in the order in which its formula gives them.
pub struct Roots {
    /// The frame in which distances between roots are measured.
    pub(super) frame: Frame,
    pub(super) all: ArrayVec<Root, MAX_ROOTS>,
    /// A root beyond the end of a segment has no value, but is still traced.
    is_beyond_end: [bool; MAX_ROOTS],
    /// For each root that is a line, the point from which positions along it are measured.
    anchors: [Option<Point>; 4],
    /// The limit on how many objects are made when a statement names none.
    max_default_count: usize,
    /// Whether the formula keeps each root at its index, except where it visibly jumps.
    pub(super) has_stable_order: bool,
}

impl Root {
    /// Returns oriented homogeneous coordinates of unit length, by which roots are compared.
    pub(super) fn unit_coordinates(&self, frame: Frame) -> Triple {
        match self {
            Self::Point(point) => frame.point_to_local(*point),
            Self::Line(line) => frame.line_to_local(*line),
            Self::Conic(conic) => Triple::from(random_projection(0, &conic.entries_in(frame))).normalized(),
            Self::Number(number) => Triple::new(*number, ZERO, ONE).normalized(),
        }
    }

    /// Multiplies the coordinates by a factor of modulus 1, which changes only the orientation.
    pub(super) fn multiply_by(&mut self, factor: Complex) {
        match self {
            Self::Point(point) if factor.re < 0.0 => *point = point.antipode(),
            Self::Line(line) => *line = Line::from_triple(line.triple() * factor).unwrap_or(*line),
            Self::Conic(conic) => **conic = conic.scaled(factor),
            Self::Point(_) | Self::Number(_) => {}
        }
    }

    #[inline]
    pub fn value(&self) -> Value {
        match self {
            Self::Point(point) => (*point).into(),
            Self::Line(line) => (*line).into(),
            Self::Conic(conic) => (**conic).into(),
            Self::Number(number) => Number::scalar(*number).into(),
        }
    }

    /// Returns the distance from a position, or `None` if the root is at infinity or is a conic with no real
    /// point. A number is taken as a point of the complex plane.
    pub fn distance_to(&self, position: DVec2) -> Option<f64> {
        match self {
            Self::Point(point) => Some((point.affine()? - position.extend(1.0).into()).norm()),
            Self::Line(line) => Some(line.distance_to(position)).filter(|distance| distance.is_finite()),
            Self::Conic(conic) => Some(conic.principal_form()?.nearest_point(position)?.distance(position)),
            Self::Number(number) => Some((number - Complex::new(position.x, position.y)).norm()),
        }
    }

    /// Sorts real roots first, then complex ones, then those at infinity; each by distance from `near`.
    fn sort_key(&self, near: Option<DVec2>) -> (u8, f64) {
        match self.distance_to(near.unwrap_or_default()) {
            None => (2, 0.0),
            Some(distance) => (u8::from(!self.value().is_real()), near.map_or(0.0, |_| distance)),
        }
    }
}

impl Roots {
    fn new(frame: Frame, all: impl IntoIterator<Item = Root>) -> Self {
        let all = all.into_iter().collect();
        Self {
            frame,
            all,
            is_beyond_end: [false; MAX_ROOTS],
            anchors: [None; 4],
            max_default_count: MAX_ROOTS,
            has_stable_order: false,
        }
    }

    pub fn points(frame: Frame, points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(frame, points.into_iter().map(|point| Root::Point(point.dehomogenized())))
    }

    /// Collects at most four lines. `anchor` gives a point on each, if one is known.
    pub fn lines(
        frame: Frame,
        lines: impl IntoIterator<Item = Line>,
        anchor: impl Fn(Line) -> Option<Point>,
    ) -> Self {
        let lines: ArrayVec<_, 4> = lines.into_iter().collect();
        let anchors = std::array::from_fn(|k| anchor(*lines.get(k)?));
        Self { anchors, ..Self::new(frame, lines.into_iter().map(Root::Line)) }
    }

    pub fn conics(frame: Frame, conics: impl IntoIterator<Item = Conic>) -> Self {
        Self::new(frame, conics.into_iter().map(|conic| Root::Conic(conic.into())))
    }

    pub fn numbers(numbers: impl IntoIterator<Item = Complex>) -> Self {
        Self::new(Frame::WORLD, numbers.into_iter().map(Root::Number))
    }

    /// Declares that the formula keeps each root at its index, and that the first is the ordinary one. This
    /// suits roots that differ only by signs, such as the two midpoints in a curved plane.
    pub fn with_stable_order(self) -> Self {
        // The frame must not shrink to nothing as two operands pass through each other.
        let frame = Frame::new(self.frame.origin, self.frame.unit.max(1.0));
        Self { frame, max_default_count: 1, has_stable_order: true, ..self }
    }

    /// Limits how many objects are made when a statement names none.
    pub fn with_default_count(self, count: usize) -> Self {
        Self { max_default_count: count, ..self }
    }

    /// Marks the points that lie beyond the ends of a ray, segment or arc, so that they have no value.
    pub fn restricted_to(mut self, curve: &Value) -> Self {
        for (root, is_beyond_end) in self.all.iter().zip(&mut self.is_beyond_end) {
            *is_beyond_end |= matches!(root, Root::Point(point) if !curve.is_within_ends(*point));
        }
        self
    }

    #[inline]
    pub fn all(&self) -> &[Root] {
        &self.all
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Returns how many objects to make when a statement names none. A lone double root, such as the tangent
    /// at a point of a conic, counts once.
    pub fn default_count(&self) -> usize {
        let coordinates = |root: &Root| root.unit_coordinates(self.frame);
        match &self.all[..] {
            [a, b] if coordinates(a).sine_squared_to(coordinates(b)) <= tolerance::TANGENCY.powi(2) => 1,
            _ => self.count().min(self.max_default_count),
        }
    }

    /// Returns the indices of the roots, beginning with the one that is most like a value.
    pub(super) fn indices_by_similarity(&self, value: &Value) -> ArrayVec<usize, MAX_ROOTS> {
        let mut order: ArrayVec<usize, MAX_ROOTS> = (0..self.count()).collect();
        order.sort_by(|&a, &b| self.dissimilarity(a, value).total_cmp(&self.dissimilarity(b, value)));
        order
    }

    /// Returns whether a value is a real line that the formula gives in the opposite direction, as it may
    /// after tracing.
    pub fn is_opposite_to(&self, value: &Value) -> bool {
        let most_similar = self.indices_by_similarity(value).first().map(|&index| &self.all[index]);
        let (Some(Root::Line(line)), Value::Straight(other)) = (most_similar, value) else { return false };
        line.foot_and_direction()
            .zip(other.line().foot_and_direction())
            .is_some_and(|((_, a), (_, b))| a.dot(b) < 0.0)
    }

    /// Returns how much a root differs from a value, from 0 for the same element up to 1.
    pub fn dissimilarity(&self, index: usize, value: &Value) -> f64 {
        let other = match (&self.all[index], value) {
            (Root::Conic(conic), Value::Conic(other)) => return conic.sine_to(other, self.frame),
            (Root::Point(_), Value::Point(point)) => Root::Point(*point),
            (Root::Line(_), Value::Straight(linear)) => Root::Line(linear.line()),
            (Root::Number(_), Value::Number(number)) => Root::Number(number.value),
            _ => return 1.0,
        };
        self.all[index]
            .unit_coordinates(self.frame)
            .sine_squared_to(other.unit_coordinates(self.frame))
            .sqrt()
    }

    /// Returns whether the root with this index is real, and within the ends of its curves.
    pub fn is_real_and_within_ends(&self, index: usize) -> bool {
        !self.is_beyond_end[index] && self.all[index].value().is_real()
    }

    /// Returns the index of the root with this rank. Real roots rank first, by their distance from `near`.
    /// Without `near`, roots beyond the end of a curve rank last.
    pub(super) fn index_of_rank(&self, near: Option<DVec2>, rank: usize) -> Option<usize> {
        let keys = self.all.iter().zip(self.is_beyond_end);
        let keys: ArrayVec<_, MAX_ROOTS> =
            keys.map(|(root, beyond)| (near.is_none() && beyond, root.sort_key(near))).collect();
        let mut order: ArrayVec<usize, MAX_ROOTS> = (0..self.count()).collect();
        order.sort_by(|&a, &b| keys[a].partial_cmp(&keys[b]).unwrap_or(std::cmp::Ordering::Equal));
        order.get(rank).copied()
    }

    /// Returns the value of the root with this index, in the orientation that it was traced with.
    pub(super) fn value(&self, index: usize, oriented: &Root) -> Result<Value, Undefined> {
        match (oriented, self.anchors.get(index)) {
            _ if self.is_beyond_end[index] => Err(Undefined::BeyondEnd),
            (&Root::Line(line), Some(&Some(anchor))) => {
                Ok(LinearObject::from_point(anchor, line, line).into())
            }
            _ => Ok(oriented.value()),
        }
    }
}
