use super::{CENTRE, POINT, number};
use crate::math::Conic;
use crate::ops::Formula::One;
use crate::ops::Relation::{CentredAt, PassesThrough};
use crate::ops::Stroke::{Bar, Dot, Makes, Oval};
use crate::ops::{Kind, Operands, Operation};

const CIRCLE: Operation =
    Operation { name: "Circle", result: Kind::Conic, word: "Circle", ..Operation::BASE };
const ANY_CONIC: Operation = Operation { name: "Conic", word: "Conic", ..CIRCLE };

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        parameters: &[CENTRE, POINT],
        formula: One(|x| Ok(x.geometry().circle_through(x.point(0)?, x.point(1)?)?.into())),
        relations: &[CentredAt(0), PassesThrough(1)],
        help: "The circle about a centre through a point",
        icon: &[Dot(12, 12), Dot(19, 5), Makes, Oval(12, 12, 10, 10)],
        ..CIRCLE
    },
    Operation {
        parameters: &[CENTRE, number("radius")],
        formula: One(|x| Ok(x.geometry().circle_with_radius(x.point(0)?, x.number(1)?.value)?.into())),
        relations: &[CentredAt(0)],
        help: "The circle about a centre with a radius",
        icon: &[Dot(12, 12), Bar(12, 12, 22, 12), Makes, Oval(12, 12, 10, 10)],
        ..CIRCLE
    },
    Operation {
        parameters: &[POINT; 3],
        formula: One(|x| Ok(x.geometry().circumcircle(x.each(Operands::point)?)?.into())),
        relations: &[PassesThrough(0), PassesThrough(1), PassesThrough(2)],
        help: "The circle through three points; a line, if they are collinear",
        icon: &[Dot(19, 5), Dot(2, 11), Dot(16, 21), Makes, Oval(12, 12, 10, 10)],
        ..CIRCLE
    },
    Operation {
        parameters: &[POINT; 5],
        formula: One(|x| Ok(Conic::through(x.each(Operands::point)?)?.into())),
        relations: &[
            PassesThrough(0),
            PassesThrough(1),
            PassesThrough(2),
            PassesThrough(3),
            PassesThrough(4),
        ],
        help: "The conic through five points",
        icon: &[Dot(1, 12), Dot(8, 5), Dot(20, 7), Dot(20, 17), Dot(9, 19), Makes, Oval(12, 12, 11, 7)],
        ..ANY_CONIC
    },
    Operation {
        parameters: &[number("a"), number("b"), number("c"), number("d"), number("e"), number("f")],
        formula: One(|x| Ok(Conic::from_coefficients(x.each(|x, k| Ok(x.number(k)?.value))?)?.into())),
        help: "The conic ax² + by² + c + dxy + ex + fy = 0",
        icon: &[Makes, Oval(12, 12, 11, 7)],
        ..ANY_CONIC
    },
];
