use super::{CONIC, LINE, POINT, SEGMENT, parameter};
use crate::math::{Conic, Line, Straight, Undefined};
use crate::ops::Formula::{OnPath, One, Several};
use crate::ops::Relation::LiesOn;
use crate::ops::Stroke::{Bar, Dot, Makes, Oval};
use crate::ops::{Kind, Operation, Roots};

const LINE_WITH_CONIC: Operation = Operation {
    name: "Intersect",
    parameters: &[LINE, CONIC],
    formula: Several(|x| line_with_conic(x.straight(0)?, x.conic(1)?)),
    relations: &[LiesOn(0), LiesOn(1)],
    help: "The two points where a line meets a conic",
    word: "Intersect",
    icon: &[Oval(12, 12, 8, 8), Bar(1, 12, 23, 12), Makes, Dot(4, 12), Dot(20, 12)],
    ..Operation::BASE
};

const MIDPOINT: Operation = Operation {
    name: "Midpoint",
    parameters: &[POINT, POINT],
    formula: One(|x| Ok(x.geometry().midpoint(x.point(0)?, x.point(1)?)?.into())),
    help: "The point half-way between two points",
    word: "Midpoint",
    icon: &[Bar(3, 19, 21, 5), Dot(3, 19), Dot(21, 5), Makes, Dot(12, 12)],
    ..Operation::BASE
};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        name: "Point",
        parameters: &[parameter("path", &[Kind::Line, Kind::Ray, Kind::Segment, Kind::Conic])],
        formula: OnPath,
        relations: &[LiesOn(0)],
        help: "A point that slides on a line, ray, segment or conic",
        word: "Point on it",
        icon: &[Bar(2, 19, 22, 5), Makes, Dot(12, 12)],
        ..Operation::BASE
    },
    Operation {
        name: "Intersect",
        parameters: &[LINE, LINE],
        formula: One(|x| {
            let (l, m) = (x.straight(0)?, x.straight(1)?);
            let point = l.line().meet(m.line())?;
            let is_reached = l.reaches(point) && m.reaches(point);
            is_reached.then_some(point.into()).ok_or(Undefined::BeyondEnd)
        }),
        relations: &[LiesOn(0), LiesOn(1)],
        help: "The point where two lines meet",
        word: "Intersect",
        icon: &[Bar(2, 19, 22, 5), Bar(5, 3, 19, 21), Makes, Dot(12, 12)],
        ..Operation::BASE
    },
    LINE_WITH_CONIC,
    Operation {
        parameters: &[CONIC, LINE],
        formula: Several(|x| line_with_conic(x.straight(1)?, x.conic(0)?)),
        word: "",
        ..LINE_WITH_CONIC
    },
    Operation {
        name: "Intersect",
        parameters: &[CONIC, CONIC],
        formula: Several(|x| {
            let (first, second) = (x.conic(0)?, x.conic(1)?);
            Ok(Roots::points(first.frame_with(second), first.meet_conic(second)?))
        }),
        relations: &[LiesOn(0), LiesOn(1)],
        help: "The four points where two conics meet; two, for circles",
        word: "Intersect",
        icon: &[Oval(8, 12, 7, 7), Oval(16, 12, 7, 7), Makes, Dot(12, 6), Dot(12, 18)],
        ..Operation::BASE
    },
    MIDPOINT,
    Operation {
        parameters: &[SEGMENT],
        formula: One(|x| {
            let [from, to] = x.straight(0)?.ends().ok_or(Undefined::WrongKind)?;
            Ok(x.geometry().midpoint(from, to)?.into())
        }),
        relations: &[LiesOn(0)],
        help: "The middle of a segment",
        ..MIDPOINT
    },
    Operation {
        name: "Center",
        parameters: &[CONIC],
        formula: One(|x| Ok(x.conic(0)?.pole(Line::AT_INFINITY)?.into())),
        help: "The centre of a conic",
        word: "Centre",
        icon: &[Oval(12, 12, 10, 7), Makes, Dot(12, 12)],
        ..Operation::BASE
    },
];

fn line_with_conic(straight: &Straight, conic: &Conic) -> Result<Roots, Undefined> {
    Ok(Roots::points(conic.frame(), conic.meet_line(straight.line())?).within(straight))
}
