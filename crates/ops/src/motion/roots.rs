//! The results of an operation that has several.

use arrayvec::ArrayVec;
use glam::DVec2;
use poncelet_math::polynomial::HIGHEST_DEGREE;
use poncelet_math::{
    Complex, Conic, Frame, Line, LinearObject, ONE, Point, Triple, Undefined, ZERO, tolerance,
};

use super::bearing::blend;
use crate::{Number, Value};

/// The most results that any operation has.
pub const MOST: usize = HIGHEST_DEGREE;

/// One result.
#[derive(Clone, Debug, PartialEq)]
pub enum Root {
    Point(Point),
    Line(Line),
    Conic(Box<Conic>),
    Number(Complex),
}

/// All the results, in the order of the formula.
pub struct Roots {
    /// Distances between roots are taken here.
    pub(super) frame: Frame,
    pub(super) all: ArrayVec<Root, MOST>,
    /// A root beyond the end of a segment has no value, but is followed all the same.
    is_beyond: [bool; MOST],
    /// For lines: a point of each, which carries whatever rides on it.
    anchors: [Option<Point>; 4],
    /// How many are made when none is asked for by name.
    usual: usize,
    /// Whether the formula keeps each root at its index, except where it visibly leaps.
    pub(super) keeps_order: bool,
}

impl Root {
    /// Oriented coordinates that tell it from the other roots.
    pub(super) fn key(&self, frame: Frame) -> Triple {
        match self {
            Self::Point(point) => frame.point_in(*point),
            Self::Line(line) => frame.line_in(*line),
            Self::Conic(conic) => Triple::from(blend(0, &conic.entries_in(frame))).unit(),
            Self::Number(number) => Triple::new(*number, ZERO, ONE).unit(),
        }
    }

    /// The same element, with its coordinates multiplied by a factor of modulus 1.
    pub(super) fn turn(&mut self, factor: Complex) {
        match self {
            Self::Point(point) if factor.re < 0.0 => *point = point.antipode(),
            Self::Line(line) => *line = Line::new(line.triple() * factor).unwrap_or(*line),
            Self::Conic(conic) => **conic = conic.times(factor),
            Self::Point(_) | Self::Number(_) => {}
        }
    }

    pub fn value(&self) -> Value {
        match self {
            Self::Point(point) => (*point).into(),
            Self::Line(line) => (*line).into(),
            Self::Conic(conic) => (**conic).into(),
            Self::Number(number) => Number::plain(*number).into(),
        }
    }

    /// How far it is from a place, unless it is at infinity.
    pub fn miss(&self, place: DVec2) -> Option<f64> {
        match self {
            Self::Point(point) => Some((point.affine()? - place.extend(1.0).into()).norm()),
            Self::Line(line) => Some(line.miss(place)).filter(|miss| miss.is_finite()),
            Self::Conic(conic) => Some(conic.principal()?.nearest(place)?.distance(place)),
            Self::Number(number) => Some((number - Complex::new(place.x, place.y)).norm()),
        }
    }

    /// Real roots first, then complex ones, then those at infinity; each by distance from `near`.
    fn preference(&self, near: Option<DVec2>) -> (u8, f64) {
        match self.miss(near.unwrap_or_default()) {
            None => (2, 0.0),
            Some(miss) => (u8::from(!self.value().is_real()), near.map_or(0.0, |_| miss)),
        }
    }
}

impl Roots {
    fn new(frame: Frame, all: impl IntoIterator<Item = Root>) -> Self {
        let all = all.into_iter().collect();
        Self { frame, all, is_beyond: [false; MOST], anchors: [None; 4], usual: MOST, keeps_order: false }
    }

    pub fn points(frame: Frame, points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(frame, points.into_iter().map(|point| Root::Point(point.upright())))
    }

    /// At most four, each with a point on it if one is known.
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

    /// For a formula whose first result is the ordinary one, and whose roots differ only by signs.
    pub fn in_order(self) -> Self {
        // Its frame must not shrink to nothing as two operands pass through each other.
        let frame = Frame::new(self.frame.origin, self.frame.unit.max(1.0));
        Self { frame, usual: 1, keeps_order: true, ..self }
    }

    pub fn usually(self, usual: usize) -> Self {
        Self { usual, ..self }
    }

    /// Marks the points that lie beyond the ends of a curve.
    pub fn within(mut self, curve: &Value) -> Self {
        for (root, is_beyond) in self.all.iter().zip(&mut self.is_beyond) {
            *is_beyond |= matches!(root, Root::Point(point) if !curve.reaches(*point));
        }
        self
    }

    pub fn all(&self) -> &[Root] {
        &self.all
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// How many to make when none is named. A lone double root, such as the tangent at a point of
    /// a conic, counts once.
    pub fn wanted(&self) -> usize {
        match &self.all[..] {
            [a, b] if a.key(self.frame).gap_squared(b.key(self.frame)) <= tolerance::HIT.powi(2) => 1,
            _ => self.count().min(self.usual),
        }
    }

    /// The indices of the roots, from the one most like a value on.
    pub fn by_likeness(&self, value: &Value) -> ArrayVec<usize, MOST> {
        let mut order: ArrayVec<usize, MOST> = (0..self.count()).collect();
        order.sort_by(|&a, &b| self.unlikeness(a, value).total_cmp(&self.unlikeness(b, value)));
        order
    }

    /// The memory of the one that is so far down among the likest. A line is directed as the value is.
    pub fn chosen_like(&self, value: &Value, rank: usize) -> Option<super::ObjectState> {
        let (index, mut all) = (*self.by_likeness(value).get(rank)?, self.all.clone());
        if rank == 0 && self.runs_against(value) {
            all[index].turn(-ONE);
        }
        Some(super::ObjectState::Trace(super::Trace::new(&all, index)?.into()))
    }

    /// Whether a value is a real line that the formula gives the other way round, as it may after tracing.
    pub fn runs_against(&self, value: &Value) -> bool {
        let likest = self.by_likeness(value).first().map(|&index| &self.all[index]);
        let (Some(Root::Line(own)), Value::Straight(other)) = (likest, value) else { return false };
        own.course().zip(other.line().course()).is_some_and(|((_, own), (_, other))| own.dot(other) < 0.0)
    }

    /// From 0 for the same element to 1.
    pub fn unlikeness(&self, index: usize, value: &Value) -> f64 {
        let other = match (&self.all[index], value) {
            (Root::Conic(own), Value::Conic(other)) => return own.unlikeness(other, self.frame),
            (Root::Point(_), Value::Point(point)) => Root::Point(*point),
            (Root::Line(_), Value::Straight(straight)) => Root::Line(straight.line()),
            (Root::Number(_), Value::Number(number)) => Root::Number(number.value),
            _ => return 1.0,
        };
        self.all[index].key(self.frame).gap_squared(other.key(self.frame)).sqrt()
    }

    /// Whether the root with this index is real, and within the ends of its curves.
    pub fn is_on_paper(&self, index: usize) -> bool {
        !self.is_beyond[index] && self.all[index].value().is_real()
    }

    /// The memory of an object that is the root with this index.
    pub fn chosen(&self, index: usize) -> Option<super::ObjectState> {
        Some(super::ObjectState::Trace(super::Trace::new(&self.all, index)?.into()))
    }

    /// The index of the root with this rank, counted from a place or else from the real ones.
    pub(super) fn ranked(&self, near: Option<DVec2>, rank: usize) -> Option<usize> {
        let merits = self.all.iter().zip(self.is_beyond);
        let merits: ArrayVec<_, MOST> =
            merits.map(|(root, beyond)| (near.is_none() && beyond, root.preference(near))).collect();
        let mut order: ArrayVec<usize, MOST> = (0..self.count()).collect();
        order.sort_by(|&a, &b| merits[a].partial_cmp(&merits[b]).unwrap_or(std::cmp::Ordering::Equal));
        order.get(rank).copied()
    }

    /// The value of the root with this index, in the orientation that it was traced with.
    pub(super) fn value(&self, index: usize, oriented: &Root) -> Result<Value, Undefined> {
        match (oriented, self.anchors.get(index)) {
            _ if self.is_beyond[index] => Err(Undefined::BeyondEnd),
            (&Root::Line(line), Some(&Some(anchor))) => {
                Ok(LinearObject::from_point(anchor, line, line).into())
            }
            _ => Ok(oriented.value()),
        }
    }
}
