//! Arcs and sectors of circles and ellipses.

use poncelet_math::{Arc, Conic, Point, Undefined};

use super::{CENTRE, CONIC, POINT, parameter, point};
use crate::Formula::One;
use crate::IconStroke::{Bar, Bezier, Dot, Oval, ResultFollows};
use crate::Relation::PassesThrough;
use crate::{Kind, Needs, OpId, Operands, Operation, Value};

const ARC: Operation = Operation {
    result: Some(Kind::Arc),
    needs: Needs::Metric,
    icon: &[Dot(4, 20), Dot(21, 20), Dot(8, 4), ResultFollows, Bezier(21, 20, 21, 12, 16, 6, 8, 4)],
    ..Operation::BASE
};
const SECTOR: Operation = Operation {
    icon: &[ResultFollows, Bar(4, 20, 21, 20), Bezier(21, 20, 21, 12, 16, 6, 8, 4), Bar(8, 4, 4, 20)],
    ..ARC
};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        id: OpId::CircumcircularArc,
        parameters: &[POINT; 3],
        formula: One(|x| Ok(arc_value(x.geometry().arc_through(x.each(Operands::point)?)?))),
        relations: &[PassesThrough(0), PassesThrough(1), PassesThrough(2)],
        help: "The arc from one point through a second to a third",
        example: "CircumcircularArc(A, C, D)",
        button_label: "Arc",
        icon: &[Dot(3, 18), Dot(12, 7), Dot(21, 18), ResultFollows, Bezier(3, 18, 3, 3, 21, 3, 21, 18)],
        ..ARC
    },
    Operation {
        id: OpId::CircularArc,
        parameters: &[CENTRE, point("start"), point("end")],
        formula: One(|x| about_centre(x).map(arc_value)),
        help: "The arc about a centre, counter-clockwise from a point to the ray through another",
        example: "CircularArc(A, B, C)",
        ..ARC
    },
    Operation {
        id: OpId::Semicircle,
        parameters: &[POINT, POINT],
        formula: One(|x| {
            let [from, to] = x.each(Operands::point)?;
            let centre = x.geometry().midpoint(from, to)?;
            between_rays(&x.geometry().circle_through(centre, from)?, centre, [to, from]).map(arc_value)
        }),
        help: "The semicircle that runs clockwise from the first point to the second",
        example: "Semicircle(A, B)",
        icon: &[Dot(3, 18), Dot(21, 18), ResultFollows, Bezier(3, 18, 3, 6, 21, 6, 21, 18)],
        ..ARC
    },
    Operation {
        id: OpId::Arc,
        parameters: &[parameter("ellipse", CONIC.accepts), point("start"), point("end")],
        formula: One(|x| of_ellipse(x).map(arc_value)),
        help: "The part of a circle or an ellipse, counter-clockwise between the rays through two points",
        example: "Arc(c, B, C)",
        ..ARC
    },
    Operation {
        id: OpId::CircularSector,
        parameters: &[CENTRE, point("start"), point("end")],
        formula: One(|x| sector(x, about_centre(x)?)),
        help: "The sector about a centre, counter-clockwise from a point to the ray through another",
        example: "CircularSector(A, B, C)",
        ..SECTOR
    },
    Operation {
        id: OpId::Sector,
        parameters: &[parameter("arc", &[Kind::Arc])],
        formula: One(|x| match x.value(0)? {
            Value::Arc(arc) => sector(x, Arc::clone(arc)),
            _ => Err(Undefined::WrongKind),
        }),
        help: "The sector bounded by an arc and the radii to its ends",
        example: "Sector(Arc(c, B, C))",
        button_label: "Sector",
        ..SECTOR
    },
    Operation {
        id: OpId::Conic,
        parameters: &[parameter("arc", &[Kind::Arc])],
        result: Some(Kind::Conic),
        formula: One(|x| Ok((*x.conic(0)?).into())),
        needs: Needs::Nothing,
        help: "The whole circle or conic that an arc is part of",
        example: "Conic(Semicircle(A, B))",
        icon: &[Dot(2, 12), Dot(22, 12), ResultFollows, Oval(12, 12, 10, 10)],
        ..ARC
    },
];

fn arc_value(arc: Arc) -> Value {
    Value::Arc(arc.into())
}

fn sector(x: Operands<'_>, arc: Arc) -> Result<Value, Undefined> {
    let centre = x.geometry().centres(arc.conic())?[0];
    Ok(arc_value(arc.with_apex(centre)))
}

fn about_centre(x: Operands<'_>) -> Result<Arc, Undefined> {
    let [centre, start, end] = x.each(Operands::point)?;
    between_rays(&x.geometry().circle_through(centre, start)?, centre, [start, end])
}

fn of_ellipse(x: Operands<'_>) -> Result<Arc, Undefined> {
    between_rays(x.conic(0)?, x.geometry().centres(x.conic(0)?)?[0], [x.point(1)?, x.point(2)?])
}

/// Returns the arc of an ellipse between the rays from its centre through two points.
fn between_rays(conic: &Conic, centre: Point, [start, end]: [Point; 2]) -> Result<Arc, Undefined> {
    let position = |point: Point| point.position().ok_or(Undefined::UnrealCorner);
    let on_rim = |point: Point| {
        let direction = (position(point)? - position(centre)?).try_normalize().ok_or(Undefined::SamePoint)?;
        position(conic.ray_end(position(centre)?, direction)?)
    };
    Arc::on_ellipse(conic, [on_rim(start)?, on_rim(end)?])
}
