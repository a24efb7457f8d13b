use super::{CONIC, LINE, POINT};
use crate::ops::Formula::{One, Several};
use crate::ops::Relation::{PassesThrough, Touches};
use crate::ops::Stroke::{Bar, Dot, Makes, Oval};
use crate::ops::{Kind, Operation, Roots};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        name: "Polar",
        parameters: &[POINT, CONIC],
        result: Kind::Line,
        formula: One(|x| Ok(x.conic(1)?.polar(x.point(0)?)?.into())),
        help: "The polar line of a point",
        word: "Polar",
        icon: &[Oval(9, 12, 8, 8), Dot(22, 12), Makes, Bar(14, 1, 14, 23)],
        ..Operation::BASE
    },
    Operation {
        name: "Polar",
        parameters: &[LINE, CONIC],
        formula: One(|x| Ok(x.conic(1)?.pole(x.line(0)?)?.into())),
        help: "The pole of a line",
        word: "Pole",
        icon: &[Oval(9, 12, 8, 8), Bar(14, 1, 14, 23), Makes, Dot(22, 12)],
        ..Operation::BASE
    },
    Operation {
        name: "Tangent",
        parameters: &[POINT, CONIC],
        result: Kind::Line,
        formula: Several(|x| {
            let conic = x.conic(1)?;
            Ok(Roots::lines(conic.frame(), conic.tangents_from(x.point(0)?)?))
        }),
        relations: &[PassesThrough(0), Touches(1)],
        help: "The two tangents from a point to a conic",
        word: "Tangents",
        icon: &[Oval(8, 12, 6, 6), Dot(22, 12), Makes, Bar(22, 12, 3, 3), Bar(22, 12, 3, 21)],
        ..Operation::BASE
    },
    Operation {
        name: "Tangent",
        parameters: &[CONIC, CONIC],
        result: Kind::Line,
        formula: Several(|x| {
            let (first, second) = (x.conic(0)?, x.conic(1)?);
            Ok(Roots::lines(first.frame_with(second), first.common_tangents(second)?))
        }),
        relations: &[Touches(0), Touches(1)],
        help: "The four lines that touch two conics",
        word: "Tangents",
        icon: &[Oval(6, 12, 5, 5), Oval(18, 12, 5, 5), Makes, Bar(1, 7, 23, 7), Bar(1, 17, 23, 17)],
        ..Operation::BASE
    },
];
