//! Offers while sketching (Gao 3.3): a hand that rests near a relation is shown it, and lifting
//! there makes it a requirement.

use glam::DVec2;
use poncelet_core::board::{Board, Freedom, Id, Object, Objects};
use poncelet_core::command;
use poncelet_core::i18n::tr;
use poncelet_core::view::{Proposal, written_name};
use poncelet_math::{Frame, Geometry, Line};
use poncelet_ops::{Kind, Operands, Value, table};

use super::Bench;
use super::pick::Probe;

/// A hand that passes by is offered nothing: it must stay within so many pixels for so many seconds.
const STILL: f64 = 4.0;
const DWELL: f64 = 0.35;
/// How near is near: in pixels, and as the sine of an angle.
const GAP: f64 = 8.0;
const SLANT: f64 = 0.04;
/// So many pixels from its path, a point can be torn off.
const TEARING: f64 = 110.0;
/// Only the newest so many objects are looked at.
const MAX_OTHERS: usize = 300;

/// A relation of what is held or being drawn to another object.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Relation {
    /// None for tearing it off the other.
    pub proposal: Option<Proposal>,
    /// As the condition takes them. None is what is being drawn.
    operands: [Option<Id>; 2],
    pub other: Id,
    /// A new definition that makes it so, and needs no requirement.
    statement: Option<String>,
}

/// What one contact is near to.
#[derive(Default)]
pub(super) struct Sketching {
    relation: Option<Relation>,
    /// Where and when it came to rest.
    rest: Option<(DVec2, f64)>,
    is_offered: bool,
}

impl Sketching {
    pub fn update(&mut self, relation: Option<Relation>, pixel: DVec2, now: f64) {
        let key = |relation: &Option<Relation>| {
            relation
                .as_ref()
                .map(|own| (own.proposal.as_ref().map(|proposal| proposal.operation), own.operands))
        };
        let is_same = relation.is_some() && key(&relation) == key(&self.relation);
        self.rest.take_if(|(place, _)| !is_same || place.distance(pixel) > STILL);
        let (_, since) = *self.rest.get_or_insert((pixel, now));
        self.is_offered = is_same && (self.is_offered || now - since >= DWELL);
        self.relation = relation;
    }

    pub fn is_waiting(&self) -> bool {
        self.relation.is_some() && !self.is_offered
    }

    /// If the hand is still where it was when this was last brought up to date.
    pub fn offer_at(&self, pixel: DVec2) -> Option<&Relation> {
        self.offer().filter(|_| self.rest.is_some_and(|(place, _)| place.distance(pixel) <= STILL + GAP))
    }

    pub fn offer(&self) -> Option<&Relation> {
        self.relation.as_ref().filter(|_| self.is_offered)
    }
}

impl Relation {
    pub fn question(&self, objects: Objects<'_>) -> String {
        let other = written_name(&objects.title(self.other));
        let Some(proposal) = &self.proposal else { return tr!("Let go to tear it off {other}", other) };
        if self.statement.is_some() {
            return tr!("Let go to attach it to {other}", other);
        }
        match (proposal.operation.name(), self.operands[0] == Some(self.other)) {
            ("IsOn", true) => tr!("Let go to keep it through {other}", other),
            ("IsOn", false) => tr!("Let go to keep it on {other}", other),
            ("AreParallel", _) => tr!("Let go to keep it parallel to {other}", other),
            ("ArePerpendicular", _) => tr!("Let go to keep it perpendicular to {other}", other),
            _ => tr!("Let go to keep it touching {other}", other),
        }
    }

    /// `drawn` stands for what was being drawn. Only `mover` moves, if that is enough.
    pub fn accept(&self, bench: &mut Bench, board: &mut Board<'_>, drawn: Option<Id>, mover: Option<Id>) {
        if let Some(statement) = &self.statement {
            bench.notice = command::run_statement(board, statement).err().map(|error| error.advice());
            return;
        }
        let operands = self.operands.iter().map(|id| id.or(drawn)).collect::<Option<Vec<_>>>();
        let Some((operands, proposal)) = operands.zip(self.proposal.as_ref()) else { return };
        let condition = board.objects().dependency(proposal.operation, &operands);
        let outcome = command::actions::reasoning::require(board, &condition, mover);
        bench.tell(board, outcome);
    }
}

/// For an object in the hand: its own relations, and those of the lines and circles drawn through it.
pub(super) fn near_held(objects: Objects<'_>, held: Id, company: &[Id], at: Probe<'_>) -> Option<Relation> {
    let object = objects.get(held)?;
    let is_loose = object.dependency().freedom() != Freedom::Determined || object.kind() != Kind::Point;
    let below =
        object.dependants().filter_map(|id| objects.get(id)).filter(|other| other.kind() != Kind::Point);
    let subjects = [object].into_iter().chain(below).filter(|own| is_loose && is_shown(own)).take(12);
    let subjects = Vec::from_iter(subjects.map(|own| (Some(own.id), own.value())));
    let moving = Vec::from_iter(
        objects.downstream(company.iter().copied()).iter().take(10 * MAX_OTHERS).map(|object| object.id),
    );
    let near =
        (objects.count() <= 10 * MAX_OTHERS).then(|| nearest(objects, &subjects, &moving, at)).flatten();
    let near = near.map(|near| Relation { statement: attachment(objects, object, &near), ..near });
    // Two points are only ever made one by a definition.
    tearing(objects, object, at).or(near
        .filter(|near| near.statement.is_some() || objects.kinds(&[held, near.other]) != [Kind::Point; 2]))
}

/// The other is not made from the held object, so there can be no cycle.
fn attachment(objects: Objects<'_>, held: Object<'_>, near: &Relation) -> Option<String> {
    let (other, condition) = (
        objects.get(near.other)?,
        near.proposal.as_ref().filter(|_| near.operands.contains(&Some(held.id)))?.operation.name(),
    );
    let (name, onto) = (held.name()?, other.name()?);
    let place = |place: DVec2| format!("near ({:e}, {:e})", place.x, place.y);
    let definition = match (held.dependency().freedom(), held.value(), other.value(), condition) {
        (Freedom::Free, Value::Point(_), _, "IsOn") => format!("Point({onto})"),
        (Freedom::Free, Value::Point(_), _, _) => onto.into(),
        (Freedom::Sliding, Value::Point(_), _, "IsOn") => {
            let path = objects
                .parents(held)
                .next()
                .filter(|path| table::find("Intersect", &[path.kind(), other.kind()]).is_some())?;
            format!("Intersect({}, {onto})", path.name()?)
        }
        (Freedom::Free, Value::Straight(own), Value::Point(pivot), _) => {
            format!("Line({onto}) {}", place(pivot.position()? + own.line().course()?.1))
        }
        (Freedom::Free, Value::Straight(own), Value::Conic(conic), _) => {
            format!("Tangent({onto}) {}", place(conic.pole(own.line()).ok()?.position()?))
        }
        _ => return None,
    };
    Some(format!("{name} = {definition}"))
}

/// For a point that has been pulled far off its path.
fn tearing(objects: Objects<'_>, held: Object<'_>, at: Probe<'_>) -> Option<Relation> {
    let path = objects
        .parents(held)
        .next()
        .filter(|_| held.kind() == Kind::Point && held.dependency().freedom() == Freedom::Sliding)?;
    let DVec2 { x, y } = at.place().filter(|_| {
        at.chart
            .pixel_of_dot(held.value())
            .is_some_and(|own| own.distance(at.pixel) > TEARING * at.list.pane.canvas.density)
    })?;
    Some(Relation {
        proposal: None,
        operands: [Some(held.id), None],
        other: path.id,
        statement: Some(format!("{} = ({x:e}, {y:e})", held.name()?)),
    })
}

/// For the line or the circle that a tool would make.
pub(super) fn near_drawn(objects: Objects<'_>, drawn: &Value, at: Probe<'_>) -> Option<Relation> {
    (objects.count() <= 10 * MAX_OTHERS).then(|| nearest(objects, &[(None, drawn)], &[], at))?
}

fn is_shown(object: &Object<'_>) -> bool {
    object.name().is_some() && !object.style().is_hidden && object.value().is_real()
}

fn kind_of(value: &Value) -> Option<Kind> {
    match value {
        Value::Point(_) => Some(Kind::Point),
        Value::Straight(_) => Some(Kind::Line),
        Value::Conic(_) | Value::Arc(_) => Some(Kind::Conic),
        _ => None,
    }
}

fn nearest(
    objects: Objects<'_>,
    subjects: &[(Option<Id>, &Value)],
    moving: &[Id],
    at: Probe<'_>,
) -> Option<Relation> {
    let hidden = &objects.views().all.get(at.view)?.hidden;
    let still = objects
        .all()
        .filter(|other| is_shown(other) && !moving.contains(&other.id) && !hidden.contains(&other.id));
    let others = Vec::from_iter(still.filter(|other| kind_of(other.value()).is_some()));
    let geometry = objects.geometry_value(objects.geometry());
    let (place, mut found) = (at.place()?, Vec::new());
    let gap = GAP * at.list.pane.canvas.density / at.chart.scale_at(place);
    for (&(id, own), other) in
        subjects.iter().flat_map(|own| others.iter().rev().take(MAX_OTHERS).map(move |other| (own, other)))
    {
        let (forward, backward) =
            (([own, other.value()], [id, Some(other.id)]), ([other.value(), own], [Some(other.id), id]));
        let readings = match (kind_of(own), kind_of(other.value())) {
            (None, _) => vec![],
            (Some(Kind::Point), Some(Kind::Point)) => vec![("==", forward)],
            (Some(Kind::Point), _) => vec![("IsOn", forward)],
            (_, Some(Kind::Point)) => vec![("IsOn", backward)],
            (Some(Kind::Line), Some(Kind::Line)) => {
                vec![("AreParallel", forward), ("ArePerpendicular", forward)]
            }
            (Some(Kind::Line), _) => vec![("IsTangent", forward)],
            _ => vec![("IsTangent", backward)],
        };
        for (name, (values, operands)) in readings {
            // What holds exactly was built so, unless a free point has just been put there.
            let is_dropped = kind_of(own) == Some(Kind::Point)
                && id.and_then(|id| objects.get(id)).is_some_and(|own| own.dependency().parents.is_empty())
                && objects.tied().next().is_none();
            let Some(miss) = miss(name, values, &geometry, Frame::new(place, 30.0 * gap), gap)
                .filter(|miss| *miss <= 1.0 && (*miss > 1e-6 || is_dropped))
            else {
                continue;
            };
            let kinds = [0, 1]
                .map(|k| operands[k].and_then(|id| objects.get(id)).map(Object::kind).or(kind_of(values[k])));
            let operation =
                kinds[0].zip(kinds[1]).and_then(|kinds| table::find(name, &<[Kind; 2]>::from(kinds)));
            // What the finger itself is on comes first.
            let rank = miss - f64::from(kind_of(own) == Some(Kind::Point)) - f64::from(name == "==");
            found.extend(operation.map(|operation| {
                (
                    rank,
                    Relation {
                        proposal: Some(Proposal { operation, operands: values.map(Value::clone) }),
                        statement: None,
                        operands,
                        other: other.id,
                    },
                )
            }));
        }
    }
    found.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, relation)| relation)
}

/// As a share of what still counts as near. `gap` is a length on the paper.
fn miss(
    name: &str,
    [first, second]: [&Value; 2],
    geometry: &Geometry,
    frame: Frame,
    gap: f64,
) -> Option<f64> {
    let line =
        |value: &Value| if let Value::Straight(straight) = value { Some(straight.line()) } else { None };
    let way = |value: &Value| line(value).and_then(Line::course).map(|(_, way)| way);
    match name {
        "==" => Some(first.position()?.distance(second.position()?) / gap),
        "IsOn" => Some(second.nearest(first.position()?)?.distance(first.position()?) / gap),
        "AreParallel" => Some(way(first)?.perp_dot(way(second)?).abs() / SLANT)
            .filter(|_| *geometry == Geometry::EUCLIDEAN),
        "ArePerpendicular" => Some(geometry.cosine_between(line(first)?, line(second)?)?.abs() / SLANT),
        _ => Some(clearance(first, second, frame)? / gap),
    }
}

/// How far a line or a circle is from touching a conic.
fn clearance(first: &Value, second: &Value, frame: Frame) -> Option<f64> {
    let circle =
        |value: &Value| if let Value::Conic(conic) = value { conic.principal()?.circle() } else { None };
    match (first, circle(first), circle(second)) {
        (_, Some((p, r)), Some((q, s))) => Some(
            [r + s, (r - s).abs()]
                .map(|apart| (p.distance(q) - apart).abs())
                .into_iter()
                .fold(f64::INFINITY, f64::min),
        ),
        (Value::Straight(_), _, Some((centre, radius))) => {
            Some((first.nearest(centre)?.distance(centre) - radius).abs()).filter(|_| {
                let Value::Straight(straight) = first else { return false };
                straight
                    .ruler()
                    .is_some_and(|ruler| ruler.clamp(ruler.reading(centre)) == ruler.reading(centre))
            })
        }
        _ => {
            let misfit = table::find("IsTangent", &[kind_of(first)?, kind_of(second)?])?.misfit?;
            Some(
                Operands::with(&[first.clone(), second.clone()], |operands| misfit(operands, frame))?
                    .first()?
                    .abs()
                    * frame.unit,
            )
        }
    }
}
