//! What a tool makes of the objects under a finger, where that is more than a point (Winroth 5.3.2, 5.3.3).

use std::f64::consts::TAU;

use glam::DVec2;
use poncelet_core::board::{Id, Object, Objects};
use poncelet_core::i18n::tr;
use poncelet_core::view::written_name;
use poncelet_math::LinearObject;
use poncelet_ops::{Kind, Value};

use super::pick::Probe;
use super::snap_target::serves_as;
use super::tools::Sweep;
use super::{Bench, Tool};

/// A tap within so many reaches of a corner means its angle.
const CORNER: f64 = 3.5;
const MAX_LINES: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct ToolProposal {
    pub words: String,
    pub statement: String,
}

/// One way out of a vertex: as an oriented line, and as a point if it leads to one.
#[derive(Clone)]
struct Arm {
    way: DVec2,
    line: String,
    end: Option<String>,
}

fn straight<'w>(object: Object<'w>) -> Option<&'w LinearObject> {
    if let Value::Straight(straight) = object.value() { Some(straight) } else { None }
}

impl Bench {
    pub(super) fn reading(&self, objects: Objects<'_>, sweep: Sweep<'_>) -> Option<ToolProposal> {
        let (to, place) = (sweep.to, sweep.to.place()?);
        let is_measurable = |id: &Id| objects.get(*id).is_some_and(|own| own.kind().has_shape());
        let first = match self.chosen[..] {
            [] if sweep.is_drawn() => Some((sweep.from.objects().find(is_measurable)?, sweep.from.place()?)),
            [] => None,
            [only] => Some((only, self.last_place.unwrap_or(place))),
            _ => return None,
        };
        let under = to
            .objects()
            .filter(|&id| Some(id) != first.map(|(first, _)| first))
            .find(is_measurable)
            .and_then(|id| objects.get(id));
        let (first, start) = match first {
            Some((first, start)) => (objects.get(first)?, start),
            None if self.tool() == Tool::Measure => return measure_of(objects, to, under),
            None => return None,
        };
        let (under, [a, b]) = (under?, [first.id, under?.id].map(|id| objects.title(id)));
        let (name, reading) = (written_name(&b), |words, statement| Some(ToolProposal { words, statement }));
        let is_near = |spot: DVec2| {
            to.chart.pixel_of_place(spot).is_some_and(|pixel| pixel.distance(to.pixel) <= 1.5 * to.reach)
        };
        let is_line = |own: Object<'_>| serves_as(own.kind(), Kind::Line);
        match (self.tool(), first.value(), under.value()) {
            (Tool::Measure, Value::Point(_), _) if under.kind() == Kind::Point || is_line(under) => {
                reading(tr!("Distance to {name}", name), format!("Distance({a}, {b})"))
            }
            (Tool::Measure, Value::Straight(_), Value::Point(_)) => {
                reading(tr!("Distance to {name}", name), format!("Distance({b}, {a})"))
            }
            (Tool::Measure, Value::Straight(l), Value::Straight(m)) => {
                let (vertex, crossing) =
                    (l.line().meet(m.line()).ok()?.position()?, format!("Intersect({a}, {b})"));
                let arm = |own, towards: DVec2| {
                    arms(objects, own, vertex, &crossing)
                        .into_iter()
                        .find(|arm| arm.way.dot(towards - vertex) > 0.0)
                };
                let [from, to] = [arm(first, start)?, arm(under, place)?];
                let ordered = if from.way.perp_dot(to.way) > 0.0 { [from, to] } else { [to, from] };
                reading(
                    tr!("Angle to {name}", name),
                    format!("Angle({}, {})", ordered[0].line, ordered[1].line),
                )
            }
            (Tool::Line, Value::Point(point), Value::Conic(conic)) if to.curves().len() == 1 => {
                let touches = conic
                    .meet_line(conic.polar(*point).ok()?)
                    .ok()?
                    .into_iter()
                    .filter_map(|touch| touch.position());
                let DVec2 { x, y } =
                    touches.into_iter().find(|&touch| is_near(touch) && Some(touch) != point.position())?;
                reading(tr!("Tangent to {name}", name), format!("Tangent({a}, {b}) near ({x:e}, {y:e})"))
            }
            (Tool::Circle, Value::Point(point), Value::Straight(_))
                if to.curves().len() == 1 && objects.geometry().is_none() =>
            {
                let foot = under
                    .value()
                    .nearest(point.position()?)
                    .filter(|&foot| is_near(foot) && !is_near(point.position().unwrap_or(foot)))?;
                let is_inner = straight(under)?.line().miss(point.position()?)
                    >= foot.distance(point.position()?) * (1.0 - 1e-9);
                reading(tr!("Circle that touches {name}", name), format!("Circle({a}, Distance({a}, {b}))"))
                    .filter(|_| is_inner)
            }
            _ => None,
        }
    }
}

/// For a tap: the angle that it lies in, or the size of what it is on.
fn measure_of(objects: Objects<'_>, at: Probe<'_>, under: Option<Object<'_>>) -> Option<ToolProposal> {
    let (place, is_on_a_mark) = (at.place()?, at.point().is_some() || !at.curves().is_empty());
    if let Some(statement) = (!is_on_a_mark).then(|| corner(objects, at)).flatten() {
        return Some(ToolProposal { words: tr!("This angle"), statement });
    }
    let (object, name) = (under?, objects.title(under?.id));
    let (shown, reading) = (written_name(&name), |words, statement| Some(ToolProposal { words, statement }));
    match object.value() {
        Value::Polygon(polygon)
            if is_on_a_mark
                && object.dependency().operation.name() == "Polygon"
                && object.dependency().operation.repeats =>
        {
            let (corners, count) = (object.dependency().operands(), polygon.corners().len());
            let side = (polygon.nearest(place) * count as f64) as usize;
            let [from, to] = [side, side + 1].map(|k| objects.get(corners[k % count]).and_then(Object::name));
            reading(tr!("This side of {name}", name = shown), format!("Distance({}, {})", from?, to?))
        }
        Value::Polygon(_) => reading(tr!("Area of {name}", name = shown), format!("Area({name})")),
        Value::Conic(conic) if conic.principal()?.circle().is_some() || objects.geometry().is_some() => {
            reading(tr!("Radius of {name}", name = shown), format!("Radius({name})"))
        }
        Value::Conic(_) => reading(tr!("Area of {name}", name = shown), format!("Area({name})")),
        _ if object.kind() == Kind::Segment => {
            reading(tr!("Length of {name}", name = shown), format!("Distance({name})"))
        }
        _ => None,
    }
}

/// The ways along a line from a place on it. `vertex` is that place, written out.
fn arms(objects: Objects<'_>, line: Object<'_>, place: DVec2, vertex: &str) -> Vec<Arm> {
    let Some((own, (_, way))) = straight(line).and_then(|own| Some((own, own.directed().course()?))) else {
        return Vec::new();
    };
    let (name, ends) = (
        objects.title(line.id),
        Vec::from_iter(
            objects.parents(line).filter(|end| end.kind() == Kind::Point).filter_map(Object::name),
        ),
    );
    let backwards = match (&ends[..], line.dependency().operation.name()) {
        ([from, to], "Line" | "Segment" | "Ray" | "Vector") => format!("Line({to}, {from})"),
        _ => format!("Rotate({name}, 180°, {vertex})"),
    };
    let reaches = |way: &DVec2| {
        poncelet_math::Point::at(place + *way * 1e-5 * (1.0 + place.length()))
            .is_ok_and(|point| own.reaches(point))
    };
    [(way, name), (-way, backwards)]
        .into_iter()
        .filter(|(way, _)| reaches(way))
        .map(|(way, line)| Arm { way, line, end: None })
        .collect()
}

fn corner(objects: Objects<'_>, at: Probe<'_>) -> Option<String> {
    let place = at.place()?;
    let drawn =
        Probe { reach: CORNER * at.reach / 0.7, ..at }.curves().into_iter().filter_map(|id| objects.get(id));
    let (lines, polygons): (Vec<_>, Vec<_>) = drawn.take(MAX_LINES).partition(|own| straight(*own).is_some());
    let points = Probe { reach: CORNER * at.reach, ..at }
        .point()
        .and_then(|id| objects.get(id))
        .and_then(|own| Some((own.value().position()?, objects.title(own.id))));
    let crossing = || {
        let (first, second) = (*lines.first()?, *lines.get(1)?);
        let vertex = straight(first)?.line().meet(straight(second)?.line()).ok()?.position()?;
        let is_near = at.chart.pixel_of_place(vertex)?.distance(at.pixel) <= CORNER * at.reach;
        is_near.then(|| {
            (vertex, format!("Intersect({}, {})", objects.title(first.id), objects.title(second.id)))
        })
    };
    let (vertex, name) = points.or_else(crossing)?;
    let through = lines.iter().filter(|own| {
        straight(**own).is_some_and(|own| own.line().miss(vertex) <= 1e-7 * (1.0 + vertex.length()))
    });
    let mut all = Vec::from_iter(through.flat_map(|&line| arms(objects, line, vertex, &name)));
    for corners in polygons
        .iter()
        .filter(|own| own.dependency().operation.name() == "Polygon")
        .map(|own| Vec::from_iter(objects.parents(*own)))
    {
        let own = corners.iter().position(|corner| corner.name() == Some(&name));
        let neighbours =
            own.into_iter().flat_map(|k| [k + 1, k + corners.len() - 1]).map(|k| corners[k % corners.len()]);
        all.extend(neighbours.filter_map(|end| {
            Some(Arm {
                way: end.value().position()? - vertex,
                line: format!("Line({name}, {})", end.name()?),
                end: Some(end.name()?.into()),
            })
        }));
    }
    all.sort_by(|a, b| {
        (place - vertex)
            .angle_to(a.way)
            .rem_euclid(TAU)
            .total_cmp(&(place - vertex).angle_to(b.way).rem_euclid(TAU))
    });
    let [to, .., from] = &all[..] else { return None };
    Some(match (&from.end, &to.end) {
        (Some(from), Some(to)) => format!("Angle({from}, {name}, {to})"),
        _ => format!("Angle({}, {})", from.line, to.line),
    })
    .filter(|_| from.way.normalize().perp_dot(to.way.normalize()).abs() > 1e-6)
}
