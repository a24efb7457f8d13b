//! What a tool makes of the objects under a pointer, where that is more than a point: measures, tangents and
//! touching circles (Winroth 5.3.2, 5.3.3).

use std::f64::consts::{PI, TAU};

use glam::DVec2;
use poncelet_core::board::{Id, Object, Objects};
use poncelet_core::command::Construction;
use poncelet_core::i18n::tr;
use poncelet_core::view::display_name;
use poncelet_math::{LinearObject, Point};
use poncelet_ops::{Given, Kind, Number, OpId, Value};

use super::pick::{CURVE_RADIUS_FRACTION, Probe, Swipe};
use super::snap_target::serves_as;
use super::state::ToolState;
use super::tool::Tool;

/// A tap within this many pick radii of a corner measures its angle.
const CORNER_RADII: f64 = 3.5;
/// The most curves near a tap that are searched for a corner.
const MAX_LINES: usize = 200;

/// What a tool would construct, with the text that describes it beside the pointer.
pub(super) struct ToolProposal {
    pub label: String,
    pub construction: Construction,
}

fn propose(label: String, construction: Construction) -> Option<ToolProposal> {
    Some(ToolProposal { label, construction })
}

/// A half-line from a vertex, which can be one side of an angle.
#[derive(Clone)]
struct AngleSide {
    direction: DVec2,
    /// The line along it, oriented away from the vertex.
    line: Construction,
    /// The corner of a polygon that it leads to, if it is a side of one.
    end: Option<Id>,
}

fn as_linear<'w>(object: Object<'w>) -> Option<&'w LinearObject> {
    if let Value::Straight(linear) = object.value() { Some(linear) } else { None }
}

impl ToolState {
    /// Returns what the tool would make of a swipe, or `None` if it would only take or make a point.
    pub(super) fn proposal(
        &self,
        objects: Objects<'_>,
        selected: &[Id],
        swipe: Swipe<'_>,
    ) -> Option<ToolProposal> {
        let probe = swipe.to;
        let position = probe.position()?;
        let with_shape = |id: Id| objects.get(id).filter(|object| object.kind().has_shape());
        let (first, start) = match *selected {
            [] if swipe.is_drag() => (swipe.from.objects().find_map(with_shape)?, swipe.from.position()?),
            [] if self.tool == Tool::Measure => {
                return measure_at_tap(objects, probe, probe.objects().find_map(with_shape));
            }
            [only] => (objects.get(only)?, self.last_position.unwrap_or(position)),
            _ => return None,
        };
        let second = probe.objects().filter(|&id| id != first.id).find_map(with_shape)?;
        let name = display_name(&objects.display_name(second.id));
        let distance = |ends: [Id; 2]| Construction::call(OpId::Distance, ends);
        let is_near = |position: DVec2| {
            let pixel = probe.chart.to_pixel(position);
            pixel.is_some_and(|pixel| pixel.distance(probe.pixel) <= 1.5 * probe.radius)
        };
        match (self.tool, first.value(), second.value()) {
            (Tool::Measure, Value::Point(_), _)
                if second.kind() == Kind::Point || serves_as(second.kind(), Kind::Line) =>
            {
                propose(tr!("Distance to {name}", name), distance([first.id, second.id]))
            }
            (Tool::Measure, Value::Straight(_), Value::Point(_)) => {
                propose(tr!("Distance to {name}", name), distance([second.id, first.id]))
            }
            (Tool::Measure, Value::Straight(_), Value::Straight(_)) => propose(
                tr!("Angle to {name}", name),
                angle_between(objects, [first, second], [start, position])?,
            ),
            (Tool::Line, Value::Point(point), Value::Conic(conic)) if probe.curves().len() == 1 => {
                let contacts = conic.intersect_line(conic.polar(*point).ok()?).ok()?;
                let contact = contacts
                    .into_iter()
                    .filter_map(|contact| contact.position())
                    .find(|&contact| is_near(contact) && Some(contact) != point.position())?;
                let tangent = Construction::call(OpId::Tangent, [first.id, second.id]).near(contact);
                propose(tr!("Tangent to {name}", name), tangent)
            }
            (Tool::Circle, Value::Point(point), Value::Straight(linear))
                if probe.curves().len() == 1 && objects.geometry().is_none() =>
            {
                let centre = point.position()?;
                let foot = second
                    .value()
                    .nearest_position(centre)
                    .filter(|&foot| is_near(foot) && !is_near(centre))?;
                // The nearest point of a segment may be an end, where the circle would not touch it.
                let touches = linear.line().distance_to(centre) >= foot.distance(centre) * (1.0 - 1e-9);
                let circle =
                    Construction::call(OpId::Circle, [first.id.into(), distance([first.id, second.id])]);
                propose(tr!("Circle that touches {name}", name), circle).filter(|_| touches)
            }
            _ => None,
        }
    }
}

/// Proposes the angle that a tap lies in, or else the size of the object that it is on.
fn measure_at_tap(
    objects: Objects<'_>,
    probe: Probe<'_>,
    tapped: Option<Object<'_>>,
) -> Option<ToolProposal> {
    let position = probe.position()?;
    let is_on_a_mark = probe.point().is_some() || !probe.curves().is_empty();
    if !is_on_a_mark && let Some(angle) = angle_at_tap(objects, probe) {
        return propose(tr!("This angle"), angle);
    }
    let object = tapped?;
    let name = display_name(&objects.display_name(object.id));
    let measure = |operation| Construction::call(operation, [object.id]);
    let dependency = object.dependency();
    match object.value() {
        Value::Polygon(polygon)
            if is_on_a_mark && dependency.operation.id == OpId::Polygon && dependency.operation.repeats =>
        {
            let count = polygon.corners().len();
            let side = (polygon.nearest_parameter(position) * count as f64) as usize;
            let [from, to] = [side, side + 1].map(|k| {
                objects.get(dependency.operands()[k % count]).filter(|corner| corner.name().is_some())
            });
            propose(tr!("This side of {name}", name), Construction::call(OpId::Distance, [from?.id, to?.id]))
        }
        Value::Conic(conic)
            if conic.principal_form()?.as_circle().is_some() || objects.geometry().is_some() =>
        {
            propose(tr!("Radius of {name}", name), measure(OpId::Radius))
        }
        Value::Polygon(_) | Value::Conic(_) => propose(tr!("Area of {name}", name), measure(OpId::Area)),
        _ if object.kind() == Kind::Segment => {
            propose(tr!("Length of {name}", name), measure(OpId::Distance))
        }
        _ => None,
    }
}

/// The vertex of an angle.
struct AngleVertex {
    position: DVec2,
    construction: Construction,
}

impl AngleVertex {
    /// Returns the crossing of two linear objects, or `None` if it is not real and finite.
    fn crossing([first, second]: [Object<'_>; 2]) -> Option<Self> {
        Some(Self {
            position: as_linear(first)?.line().meet(as_linear(second)?.line()).ok()?.position()?,
            construction: Construction::call(OpId::Intersect, [first.id, second.id]),
        })
    }

    /// Returns the sides that run from the vertex along a linear object: two, or one at an end of it.
    fn sides_along(&self, objects: Objects<'_>, line: Object<'_>) -> Vec<AngleSide> {
        let Some(linear) = as_linear(line) else { return Vec::new() };
        let Some((_, direction)) = linear.directed_line().foot_and_direction() else { return Vec::new() };
        let ends = Vec::from_iter(
            objects.parents(line).filter(|end| end.kind() == Kind::Point && end.name().is_some()),
        );
        let reversed = match (&ends[..], line.dependency().operation.id) {
            ([from, to], OpId::Line | OpId::Segment | OpId::Ray | OpId::Vector) => {
                Construction::call(OpId::Line, [to.id, from.id])
            }
            _ => {
                let half_turn = Construction::Constant(Given::Number(Number::angle(PI.into())));
                Construction::call(OpId::Rotate, [line.id.into(), half_turn, self.construction.clone()])
            }
        };
        let extends = |direction: &DVec2| {
            Point::from_position(self.position + *direction * 1e-5 * (1.0 + self.position.length()))
                .is_ok_and(|point| linear.covers(point))
        };
        [(direction, line.id.into()), (-direction, reversed)]
            .into_iter()
            .filter(|(direction, _)| extends(direction))
            .map(|(direction, line)| AngleSide { direction, line, end: None })
            .collect()
    }

    /// Returns the two sides of a polygon that meet at the vertex, or none if that is not one of its corners.
    fn sides_of_polygon(&self, objects: Objects<'_>, polygon: Object<'_>) -> Vec<AngleSide> {
        let corners = Vec::from_iter(objects.parents(polygon));
        let Some(k) = corners.iter().position(|corner| self.construction == corner.id.into()) else {
            return Vec::new();
        };
        let side_to = |end: Object<'_>| {
            Some(AngleSide {
                direction: end.value().position()? - self.position,
                line: Construction::call(OpId::Line, [corners[k].id, end.id]),
                end: Some(end.id),
            })
        };
        let neighbours = [k + 1, k + corners.len() - 1].map(|k| corners[k % corners.len()]);
        neighbours.into_iter().filter(|end| end.name().is_some()).filter_map(side_to).collect()
    }
}

/// Returns the angle, of less than a half turn, between the halves of two lines that were touched.
fn angle_between(objects: Objects<'_>, lines: [Object<'_>; 2], touches: [DVec2; 2]) -> Option<Construction> {
    let vertex = AngleVertex::crossing(lines)?;
    let touched_side = |k: usize| {
        let sides = vertex.sides_along(objects, lines[k]);
        sides.into_iter().find(|side| side.direction.dot(touches[k] - vertex.position) > 0.0)
    };
    let mut sides = [touched_side(0)?, touched_side(1)?];
    if sides[0].direction.perp_dot(sides[1].direction) <= 0.0 {
        sides.reverse();
    }
    Some(Construction::call(OpId::Angle, sides.map(|side| side.line)))
}

/// Returns the angle that a tap lies in, at a nearby point or crossing.
fn angle_at_tap(objects: Objects<'_>, probe: Probe<'_>) -> Option<Construction> {
    let position = probe.position()?;
    let radius = CORNER_RADII * probe.radius;
    let curves = Probe { radius: radius / CURVE_RADIUS_FRACTION, ..probe }.curves();
    let curves = curves.into_iter().filter_map(|id| objects.get(id)).take(MAX_LINES);
    let (lines, others): (Vec<_>, Vec<_>) = curves.partition(|curve| as_linear(*curve).is_some());
    let at_point = || {
        let point = objects.get(Probe { radius, ..probe }.point()?)?;
        Some(AngleVertex { position: point.value().position()?, construction: point.id.into() })
    };
    let at_crossing = || {
        let vertex = AngleVertex::crossing(*lines.first_chunk()?)?;
        (probe.chart.to_pixel(vertex.position)?.distance(probe.pixel) <= radius).then_some(vertex)
    };
    let vertex = at_point().or_else(at_crossing)?;

    let tolerance = 1e-7 * (1.0 + vertex.position.length());
    let mut sides = Vec::new();
    for &line in &lines {
        if as_linear(line).is_some_and(|linear| linear.line().distance_to(vertex.position) <= tolerance) {
            sides.extend(vertex.sides_along(objects, line));
        }
    }
    for &polygon in others.iter().filter(|other| other.dependency().operation.id == OpId::Polygon) {
        sides.extend(vertex.sides_of_polygon(objects, polygon));
    }
    let turn_from_tap =
        |side: &AngleSide| (position - vertex.position).angle_to(side.direction).rem_euclid(TAU);
    sides.sort_by(|a, b| turn_from_tap(a).total_cmp(&turn_from_tap(b)));
    let [to, .., from] = &sides[..] else { return None };
    let angle = match (from.end, to.end) {
        (Some(from), Some(to)) => {
            Construction::call(OpId::Angle, [from.into(), vertex.construction, to.into()])
        }
        _ => Construction::call(OpId::Angle, [from.line.clone(), to.line.clone()]),
    };
    (from.direction.normalize().perp_dot(to.direction.normalize()).abs() > 1e-6).then_some(angle)
}
