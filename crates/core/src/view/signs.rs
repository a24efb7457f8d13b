//! The ticks, arrows and squares that stand for a condition, as places on the paper.

use glam::DVec2;
use poncelet_math::{Conic, Geometry, Line, tolerance};
use poncelet_ops::{Annotation, Operation, Value};

use crate::board::{Id, Object, Objects};
use crate::solve::condition_of;

/// Beyond so many requirements, marks would hide the figure.
const MOST: usize = 300;

/// A place, and a direction there.
pub(super) type Bearing = [DVec2; 2];

/// Those with a count are alike where the count is the same.
#[derive(Clone, Debug)]
pub(super) enum Sign {
    /// Faint: what the condition speaks of, though nobody drew it.
    Span([DVec2; 2]),
    Curve(Conic),
    Ticks(Bearing, usize),
    Arrows(Bearing, usize),
    /// On both sides of a point that keeps to a line or a curve.
    Beads(Bearing),
    Square(DVec2, [DVec2; 2]),
    Arcs(DVec2, [DVec2; 2], usize),
    Ring(DVec2),
    /// To the left of the bearing, and so many pixels clear of it.
    Words(Bearing, f64, String),
}

/// A condition between two things that need not be on the board yet.
#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    pub operation: &'static Operation,
    pub operands: [Value; 2],
}

struct Operand<'a> {
    value: &'a Value,
    annotation: Option<Annotation>,
    is_drawn: bool,
}

/// The lengths, angles and directions that have had a mark so far.
#[derive(Default)]
struct Tally([Vec<f64>; 3]);

impl Tally {
    fn count(&mut self, sort: usize, measure: f64) -> usize {
        let known = &mut self.0[sort];
        let same = known
            .iter()
            .position(|other| (other - measure).abs() <= 100.0 * tolerance::CLOSE * measure.abs().max(1.0));
        1 + same.unwrap_or_else(|| {
            known.push(measure);
            known.len() - 1
        })
    }
}

/// Those of each requirement that `is_seen` accepts, and then those of a proposal.
pub(super) fn all(
    objects: Objects<'_>,
    proposals: &[Proposal],
    is_seen: impl Fn(&Object<'_>) -> bool,
) -> Vec<(Option<Id>, Sign)> {
    let (mut tally, mut all) = (Tally::default(), Vec::new());
    for rule in
        objects.tied().filter(|object| object.dependency().is_requirement() && is_seen(object)).take(MOST)
    {
        let Some(condition) = condition_of(objects, rule) else { continue };
        let (made, parents) = (condition.dependency(), objects.parents(condition));
        let operands = Vec::from_iter(parents.take(made.operands().len()).map(|object| Operand {
            value: object.value(),
            annotation: super::project::annotation(objects, object.dependency()),
            is_drawn: is_seen(&object),
        }));
        let geometry = objects.geometry_value(made.geometry());
        let anywhere = || {
            let place = objects
                .upstream([rule.id])
                .iter()
                .rev()
                .filter(|object| is_seen(object))
                .find_map(|object| object.value().landmark())?;
            Some(vec![Sign::Words([place, DVec2::NEG_X], 16.0, "=".into())])
        };
        let signs = of(made.operation.name(), &operands, &geometry, &mut tally)
            .filter(|signs| !signs.is_empty())
            .or_else(anywhere);
        all.extend(signs.into_iter().flatten().map(|sign| (Some(rule.id), sign)));
    }
    for Proposal { operation, operands } in proposals {
        let operands = operands.each_ref().map(|value| Operand { value, annotation: None, is_drawn: true });
        all.extend(
            of(operation.name(), &operands, &Geometry::EUCLIDEAN, &mut tally)
                .into_iter()
                .flatten()
                .map(|sign| (None, sign)),
        );
    }
    all
}

fn line(value: &Value) -> Option<Line> {
    if let Value::Straight(straight) = value { Some(straight.line()) } else { None }
}

fn conic(value: &Value) -> Option<&Conic> {
    match value {
        Value::Conic(conic) => Some(conic),
        Value::Arc(arc) => Some(arc.conic()),
        _ => None,
    }
}

/// The two points that a line was drawn through.
fn span(value: &Value) -> Option<[DVec2; 2]> {
    let Value::Straight(straight) = value else { return None };
    let [from, to] = straight.ends()?;
    Some([from.position()?, to.position()?])
}

/// The shortest span that holds some places of one line.
fn hull(places: &[DVec2]) -> Option<[DVec2; 2]> {
    let farthest =
        |from: DVec2| places.iter().copied().max_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
    let end = farthest(*places.first()?)?;
    Some([end, farthest(end)?])
}

/// The direction of a line or a conic at a place on it.
fn way_at(path: &Value, place: DVec2) -> DVec2 {
    let tangent = conic(path).and_then(|conic| conic.polar(poncelet_math::Point::at(place).ok()?).ok());
    line(path).or(tangent).and_then(Line::course).map_or(DVec2::X, |(_, way)| way)
}

impl Operand<'_> {
    /// As far as a place, if it is not drawn.
    fn guide(&self, reaching: Option<DVec2>) -> Option<Sign> {
        match (self.value, self.annotation) {
            _ if self.is_drawn => None,
            (_, Some(Annotation::Length(from, to))) => Some(Sign::Span([from, to])),
            (Value::Conic(conic), _) => Some(Sign::Curve(*conic)),
            (value, _) => hull(&Vec::from_iter(span(value)?.into_iter().chain(reaching))).map(Sign::Span),
        }
    }

    /// From a vertex, along the longer part of the line.
    fn arm(&self, vertex: DVec2) -> DVec2 {
        let way = way_at(self.value, vertex);
        span(self.value).map_or(way, |[from, to]| way * way.dot(from.lerp(to, 0.501) - vertex).signum())
    }
}

fn of(name: &str, operands: &[Operand<'_>], geometry: &Geometry, tally: &mut Tally) -> Option<Vec<Sign>> {
    let places = || operands.iter().map(|operand| operand.value.position()).collect::<Option<Vec<_>>>();
    let with_guides = |signs: Vec<Sign>, reaching| {
        Some(operands.iter().filter_map(|own| own.guide(reaching)).chain(signs).collect())
    };
    let vertex = || line(operands[0].value)?.meet(line(operands[1].value)?).ok()?.position();
    match (name, operands) {
        ("AreCollinear", _) => {
            let (places, [from, to]) = (places()?, hull(&places()?)?);
            let inner = places.into_iter().filter(|place| ![from, to].contains(place));
            Some(inner.map(|place| Sign::Beads([place, to - from])).chain([Sign::Span([from, to])]).collect())
        }
        ("AreConcyclic", [.., last]) => {
            let point =
                |k: usize| if let Value::Point(point) = operands[k].value { Some(*point) } else { None };
            let (circle, place) =
                (geometry.circumcircle([point(0)?, point(1)?, point(2)?], 0).ok()?, last.value.position()?);
            Some(vec![Sign::Curve(circle), Sign::Beads([place, way_at(&circle.into(), place)])])
        }
        ("AreConcurrent", _) => with_guides(vec![Sign::Ring(vertex()?)], vertex()),
        ("ArePerpendicular", [first, second]) => {
            let vertex = vertex()?;
            with_guides(vec![Sign::Square(vertex, [first.arm(vertex), second.arm(vertex)])], Some(vertex))
        }
        ("AreParallel", [first, second]) => {
            let way = line(first.value)?.course()?.1;
            // The arrows turn round at a slant that nobody draws on purpose.
            let way = way * way.dot(DVec2::new(1.0, 0.123)).signum();
            let count = tally.count(0, way.to_angle());
            // Off the middle, which is for ticks.
            let on_span = |own: &Operand<'_>| span(own.value).map(|[from, to]| from.lerp(to, 0.36));
            let arrows = [(first, second), (second, first)].map(|(own, other)| {
                let place =
                    on_span(own).or_else(|| own.value.nearest(on_span(other).or(first.value.landmark())?))?;
                let own_way = way_at(own.value, place);
                Some(Sign::Arrows([place, own_way * own_way.dot(way).signum()], count))
            });
            with_guides(arrows.into_iter().flatten().collect(), None)
        }
        ("IsOn", [point, path]) => {
            let place = point.value.position()?;
            with_guides(vec![Sign::Beads([place, way_at(path.value, place)])], Some(place))
        }
        ("IsTangent", [first, second]) => {
            let place = touch(first.value, second.value).or_else(|| touch(second.value, first.value))?;
            with_guides(vec![Sign::Ring(place)], Some(place))
        }
        ("==", [first, second]) => {
            let signs = [(first, second), (second, first)]
                .into_iter()
                .filter_map(|(own, other)| equality(own, other, tally));
            with_guides(signs.flatten().collect(), None)
        }
        _ => None,
    }
}

/// Where a line or a conic touches a conic, or nearly does.
fn touch(first: &Value, second: &Value) -> Option<DVec2> {
    if let Some(line) = line(first) {
        return first.nearest(conic(second)?.pole(line).ok()?.position()?);
    }
    let crossings = conic(first)?.meet_conic(conic(second)?).ok()?;
    let places = Vec::from_iter(crossings.into_iter().filter_map(|point| point.affine()));
    let pairs = (0..places.len()).flat_map(|k| (0..k).map(move |j| (j, k)));
    let gap = |&(j, k): &(usize, usize)| {
        let step = places[j] - places[k];
        step.re().length() + step.im().length()
    };
    let (j, k) = pairs.min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    Some((places[j].re() + places[k].re()).truncate() / 2.0)
}

/// One side of an equation. If the other is a bare number, that is written out.
fn equality(own: &Operand<'_>, other: &Operand<'_>, tally: &mut Tally) -> Option<Vec<Sign>> {
    let Value::Number(number) = own.value else {
        return own.value.position().map(|place| vec![Sign::Ring(place)]);
    };
    let (is_fixed, size) = (other.annotation.is_none(), number.value.re);
    let words = |bearing, clearance| Sign::Words(bearing, clearance, number.reading());
    Some(match own.annotation? {
        Annotation::Length(from, to) if is_fixed => {
            vec![words([from.lerp(to, if own.is_drawn { 0.25 } else { 0.5 }), to - from], 8.0)]
        }
        Annotation::Length(from, to) => {
            vec![Sign::Ticks([from.midpoint(to), to - from], tally.count(1, size))]
        }
        Annotation::Turn(vertex, arms) if (size - std::f64::consts::FRAC_PI_2).abs() < 1e-7 => {
            vec![Sign::Square(vertex, arms)]
        }
        Annotation::Turn(vertex, arms) if is_fixed && !own.is_drawn => {
            vec![
                Sign::Arcs(vertex, arms, 1),
                words([vertex, -(arms[0].normalize() + arms[1].normalize()).perp()], 50.0),
            ]
        }
        Annotation::Turn(vertex, arms) => vec![Sign::Arcs(vertex, arms, tally.count(2, size))],
        Annotation::Beside(place) => vec![Sign::Words(
            [place, DVec2::NEG_X],
            16.0,
            if is_fixed { format!("= {}", number.reading()) } else { "=".into() },
        )],
    })
}
