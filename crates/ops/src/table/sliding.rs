//! Objects with a degree of freedom of their own: sliding points, lines and circles, sliders and text.
//!
//! Each has a [`SlidingFormula`]: one function finds its parameter for a position, and another its value.

use std::ops::RangeInclusive;

use glam::DVec2;
use poncelet_math::{Extent, LinearObject, Point, Undefined, as_real};

use super::{ANGLE, CENTRE, CONIC, LINE, PATH, POINT, icons, number, parameter};
use crate::Formula::{Following, One, Sliding};
use crate::IconStroke::{Bar, Dot, Oval, ResultFollows};
use crate::Relation::{CentredAt, LiesOn, PassesThrough, Touches};
use crate::{
    Kind, Meaning, Needs, Number, OpId, Operands, Operation, Parameter, PathParameter, PathPosition,
    SlidingFormula, Text, Value,
};

const TEXT_PART: Parameter =
    parameter("words or value", &[Kind::Number, Kind::Quotation, Kind::Boolean, Kind::Point, Kind::Text]);
/// The length in bytes at which a text is cut. Texts may quote each other, and could double at each step.
const MAX_TEXT_LENGTH: usize = 10_000;

const ALONG_PATH: SlidingFormula = SlidingFormula {
    project: |x, near, _| PathPosition::nearest_on(x.value(0)?, near),
    value: |x, on_path| Ok(on_path.point(x.value(0)?)?.into()),
    range: |x| match x.value(0).ok()? {
        Value::Straight(straight) if straight.extent() == Extent::Outside => {
            Some(f64::NEG_INFINITY..=f64::INFINITY)
        }
        Value::Straight(straight) => Some(straight.parametrisation()?.span),
        _ => Some(0.0..=1.0),
    },
};

const ON_PATH: Operation = Operation {
    id: OpId::Point,
    parameters: &[PATH],
    formula: Sliding(ALONG_PATH),
    relations: &[LiesOn(0)],
    meaning: Some(Meaning::SlidingPoint),
    help: "A point that slides on a line, ray, segment, conic, arc, cubic or polygon",
    example: "Point(k) near (2, 4)",
    button_label: "Point on it",
    icon: icons::ON_A_PATH,
    ..Operation::BASE
};

/// The entry for a point that slides on a path.
pub(crate) static POINT_ON_PATH: Operation = ON_PATH;

const SLIDER: Operation = Operation {
    id: OpId::Slider,
    parameters: &[number("lowest value"), number("highest value")],
    result: Some(Kind::Number),
    formula: Sliding(SlidingFormula {
        project: locate_slider,
        value: slider_value,
        range: |x| bounds(x).ok(),
    }),
    help: "A number with a slider",
    example: "Slider(0, 5) near 2",
    button_label: "Slider",
    icon: &[Bar(2, 12, 22, 12), ResultFollows, Dot(15, 12)],
    ..Operation::BASE
};

pub(super) const ENTRIES: &[Operation] = &[
    ON_PATH,
    Operation {
        parameters: &[parameter("locus", &[Kind::Locus])],
        formula: Following,
        relations: &[],
        meaning: None,
        help: "A point that slides on a locus or an envelope",
        example: "Point(g) near (4, 3)",
        ..ON_PATH
    },
    Operation {
        id: OpId::Line,
        parameters: &[POINT],
        result: Some(Kind::Line),
        formula: Sliding(SlidingFormula { project: locate_turning_line, value: turning_line, ..ALONG_PATH }),
        relations: &[PassesThrough(0)],
        meaning: Some(Meaning::TurningLine),
        help: "A line that turns about a point",
        example: "Line(C) near (3, 4)",
        button_label: "Line through it",
        icon: &[Dot(12, 12), ResultFollows, Bar(1, 21, 23, 3)],
        ..Operation::BASE
    },
    Operation {
        id: OpId::Tangent,
        parameters: &[CONIC],
        result: Some(Kind::Line),
        formula: Sliding(SlidingFormula { project: locate_tangent, value: tangent, ..ALONG_PATH }),
        relations: &[Touches(0)],
        meaning: Some(Meaning::RollingTangent),
        help: "A tangent that slides along a conic",
        example: "Tangent(c) near (0, 4)",
        button_label: "Tangent",
        icon: icons::TANGENT,
        ..Operation::BASE
    },
    Operation {
        id: OpId::LineAtAngle,
        parameters: &[LINE, ANGLE],
        result: Some(Kind::Line),
        formula: Sliding(SlidingFormula {
            project: locate_line_at_angle,
            value: line_at_angle,
            ..ALONG_PATH
        }),
        needs: Needs::Metric,
        help: "A line that slides along another at a fixed angle",
        example: "LineAtAngle(l, 60°) near (2, 0)",
        button_label: "At an angle",
        icon: icons::AT_ANGLE,
        ..Operation::BASE
    },
    Operation {
        id: OpId::Circle,
        parameters: &[CENTRE],
        result: Some(Kind::Conic),
        formula: Sliding(SlidingFormula {
            project: locate_circle,
            value: |x, on_path| {
                Ok(x.geometry().circle_with_radius(x.point(0)?, on_path.number()?.into())?.into())
            },
            range: |_| Some(0.0..=f64::INFINITY),
        }),
        needs: Needs::Metric,
        relations: &[CentredAt(0)],
        meaning: Some(Meaning::CircleWithFreeRadius),
        help: "A circle whose radius can be dragged",
        example: "Circle(C) near (3, 3)",
        button_label: "Circle",
        icon: &[Dot(12, 12), ResultFollows, Oval(12, 12, 10, 10)],
        ..Operation::BASE
    },
    SLIDER,
    Operation {
        parameters: &[number("lowest value"), number("highest value"), number("step")],
        help: "A number with a slider that moves in steps",
        example: "Slider(3, 12, 1) near 5",
        button_label: "",
        ..SLIDER
    },
    Operation {
        id: OpId::Text,
        parameters: &[TEXT_PART],
        repeats: true,
        result: Some(Kind::Text),
        formula: Sliding(SlidingFormula {
            project: |_, near, _| Ok(PathPosition::at(near.unwrap_or_default())),
            value: |x, on_path| Ok(text(x.all(), on_path.position)),
            ..ALONG_PATH
        }),
        help: "A text that can include the current values of numbers, conditions and points",
        example: "Text(\"The area is \", Area(t)) near (1, -1)",
        icon: &[ResultFollows, Bar(5, 4, 19, 4), Bar(12, 4, 12, 21)],
        ..Operation::BASE
    },
    Operation {
        id: OpId::TextAt,
        parameters: &[POINT, TEXT_PART],
        repeats: true,
        result: Some(Kind::Text),
        formula: One(|x| Ok(text(x.all().skip(1), x.point(0)?.position().ok_or(Undefined::UnrealCorner)?))),
        help: "A text that starts at a point and moves with it; it can include current values",
        example: "TextAt(D, \"r is \", r)",
        icon: &[Dot(3, 21), ResultFollows, Bar(8, 4, 22, 4), Bar(15, 4, 15, 21)],
        ..Operation::BASE
    },
];

/// Finds the parameter of the line through a pivot that passes through `near`: its direction angle.
fn locate_turning_line(
    x: Operands<'_>,
    near: Option<DVec2>,
    before: Option<&PathPosition>,
) -> Result<PathPosition, Undefined> {
    let pivot = x.point(0)?;
    let near = near.map(Point::from_position).transpose()?;
    let parameter = match (
        pivot.position(),
        near.and_then(|near| pivot.dehomogenized().join(near).ok()?.foot_and_direction()),
    ) {
        (Some(_), Some((_, direction))) => PathParameter::ChordAngle(direction.to_angle()),
        // About a point at infinity it does not turn, but moves sideways.
        (None, Some((foot, direction))) => PathParameter::ChordAngle(direction.perp_dot(foot).atan()),
        (_, None) => before.and_then(|on_path| on_path.parameter).unwrap_or(PathParameter::ChordAngle(0.5)),
    };
    Ok(PathPosition::new(near.and_then(Point::position).unwrap_or_default(), parameter))
}

fn turning_line(x: Operands<'_>, on_path: &PathPosition) -> Result<Value, Undefined> {
    let pivot = x.point(0)?.dehomogenized();
    let angle = on_path.number()?;
    let line = match pivot.direction_at_infinity() {
        Some(direction) => pivot.join(Point::from_position(-direction.perp() * angle.tan())?)?,
        None => pivot.join(Point::from_triple(DVec2::from_angle(angle).extend(0.0).into())?)?,
    };
    Ok(LinearObject::from_point(pivot, line, line).into())
}

/// Finds the parameter of a tangent, which is that of its point of contact. If `near` is outside the
/// conic, the tangent passes through it.
fn locate_tangent(
    x: Operands<'_>,
    near: Option<DVec2>,
    before: Option<&PathPosition>,
) -> Result<PathPosition, Undefined> {
    let path = x.value(0)?;
    let conic = x.conic(0)?;
    let previous = before.and_then(|on_path| on_path.point(path).ok()?.position());
    let contact = near.and_then(|near| {
        let contacts = conic.intersect_line(conic.polar(Point::from_position(near).ok()?).ok()?).ok()?;
        let positions =
            contacts.into_iter().filter(|&contact| path.is_within_ends(contact)).filter_map(Point::position);
        let gap = |position: &DVec2| position.distance(previous.unwrap_or(near));
        positions.min_by(|a, b| gap(a).total_cmp(&gap(b)))
    });
    PathPosition::nearest_on(path, contact.or(near))
}

fn tangent(x: Operands<'_>, on_path: &PathPosition) -> Result<Value, Undefined> {
    let contact = on_path.point(x.value(0)?)?;
    let line = x.conic(0)?.polar(contact)?;
    Ok(LinearObject::from_point(contact, line, line).into())
}

/// Finds the parameter of a line at a fixed angle, which is that of its intersection with the base line.
fn locate_line_at_angle(
    x: Operands<'_>,
    near: Option<DVec2>,
    _: Option<&PathPosition>,
) -> Result<PathPosition, Undefined> {
    let base = x.linear_object(0)?.directed_line();
    let intersection = near.and_then(|near| {
        let [line, _] =
            x.geometry().lines_at_angle(Point::from_position(near).ok()?, base, x.complex(1).ok()?).ok()?;
        line.meet(base).ok()?.position()
    });
    PathPosition::nearest_on(x.value(0)?, intersection.or(near))
}

fn line_at_angle(x: Operands<'_>, on_path: &PathPosition) -> Result<Value, Undefined> {
    let intersection = on_path.point(x.value(0)?)?;
    let base = x.linear_object(0)?.directed_line();
    let [line, _] = x.geometry().lines_at_angle(intersection, base, x.complex(1)?)?;
    Ok(LinearObject::from_point(intersection, line, line).into())
}

/// Finds the parameter of the circle through `near`: its radius.
fn locate_circle(
    x: Operands<'_>,
    near: Option<DVec2>,
    _: Option<&PathPosition>,
) -> Result<PathPosition, Undefined> {
    let radius = near.map(|near| {
        as_real(x.geometry().distance(x.point(0)?, Point::from_position(near)?)?)
            .ok_or(Undefined::OutsideAbsolute)
    });
    Ok(PathPosition::new(near.unwrap_or_default(), PathParameter::Ratio(radius.transpose()?.unwrap_or(1.0))))
}

fn bounds(x: Operands<'_>) -> Result<RangeInclusive<f64>, Undefined> {
    let [first, second] = x.each(Operands::real)?;
    Ok(first.min(second)..=first.max(second))
}

/// Finds a slider's value, within its bounds and on one of its steps. A number's position is (value, 0).
fn locate_slider(
    x: Operands<'_>,
    near: Option<DVec2>,
    _: Option<&PathPosition>,
) -> Result<PathPosition, Undefined> {
    let (min, max) = bounds(x)?.into_inner();
    let wanted = near.map_or(min.midpoint(max), |near| near.x).clamp(min, max);
    let step = if x.count() > 2 { x.real(2)?.abs() } else { 0.0 };
    let stepped = min + ((wanted - min) / step).round() * step;
    let value = if stepped.is_finite() { stepped.min(max) } else { wanted };
    Ok(PathPosition::new(DVec2::X * value, PathParameter::Ratio(value)))
}

fn slider_value(x: Operands<'_>, on_path: &PathPosition) -> Result<Value, Undefined> {
    let (min, max) = bounds(x)?.into_inner();
    let is_angle = x.number(0)?.is_angle || x.number(1)?.is_angle;
    Ok(Number { value: on_path.number()?.clamp(min, max).into(), is_angle }.into())
}

/// Joins the parts into one text at a position.
fn text<'a>(parts: impl Iterator<Item = &'a Value>, position: DVec2) -> Value {
    let mut joined = String::new();
    for value in parts {
        if joined.len() < MAX_TEXT_LENGTH {
            joined += value.display_text().as_deref().unwrap_or("?");
        }
    }
    joined.truncate(joined.floor_char_boundary(MAX_TEXT_LENGTH));
    Value::Text(Text { content: joined.into(), position: Some(position) })
}
