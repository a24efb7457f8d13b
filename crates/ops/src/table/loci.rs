//! Loci, envelopes, attractors and tilings.

use poncelet_math::{Point, Tiling, Undefined};

use super::{CENTRE, LINE, POINT, icons, number, parameter, point};
use crate::Formula::{One, Swept};
use crate::IconStroke::{Bar, Bezier, Dot, ResultFollows};
use crate::{Kind, Locus, Needs, OpId, Operands, Operation, Parameter, Value, image};

const DRIVER: Parameter = parameter("driver", &[Kind::Point, Kind::Number, Kind::Line, Kind::Conic]);

const LOCUS: Operation = Operation {
    id: OpId::Locus,
    parameters: &[POINT, DRIVER],
    result: Some(Kind::Locus),
    formula: Swept { driver: 1, make: |mechanism| Locus::new(mechanism).map(Value::Locus) },
    help: "The curve that a point traces as a number or a sliding object moves through its whole range",
    example: "Locus(M, P)",
    button_label: "Locus",
    icon: icons::LOCUS,
    ..Operation::BASE
};

const SIDES: Parameter = number("number of sides");
const TILES_AT_CORNER: Parameter = number("number at a corner");

const TILING: Operation = Operation {
    id: OpId::Tiling,
    parameters: &[SIDES, TILES_AT_CORNER],
    result: Some(Kind::Tiling),
    formula: One(|x| tiling(x, None)),
    needs: Needs::Metric,
    help: "The regular tiling {p, q} centred at the origin; p and q decide whether it is hyperbolic, flat or spherical",
    example: "Tiling(7, 3)",
    icon: &[
        ResultFollows,
        Bar(12, 12, 12, 2),
        Bar(12, 12, 3, 17),
        Bar(12, 12, 21, 17),
        Bar(3, 17, 3, 23),
        Bar(21, 17, 21, 23),
        Bar(12, 2, 6, 0),
        Bar(12, 2, 18, 0),
    ],
    ..Operation::BASE
};

pub(super) const ENTRIES: &[Operation] = &[
    LOCUS,
    Operation {
        id: OpId::Envelope,
        parameters: &[LINE, DRIVER],
        help: "The curve that a line stays tangent to as a number or a sliding object moves through its whole range",
        example: "Envelope(PerpendicularBisector(C, P), P)",
        button_label: "Envelope",
        icon: &[
            Bar(2, 2, 8, 22),
            Bar(2, 9, 15, 22),
            Bar(2, 16, 22, 22),
            ResultFollows,
            Bezier(2, 2, 5, 14, 10, 19, 22, 22),
        ],
        ..LOCUS
    },
    Operation {
        id: OpId::Ifs,
        parameters: &[parameter("map", &[Kind::Collineation, Kind::NonlinearMap]); 2],
        repeats: true,
        result: Some(Kind::PointSet),
        formula: One(|x| {
            let maps: Vec<_> = (0..x.count()).map(|k| x.nonlinear_map(k)).collect::<Result<_, _>>()?;
            Ok(Value::Cloud(image::attractor(&maps)))
        }),
        help: "The attractor of an iterated function system",
        example: "IFS(Dilation(0.5, A), Dilation(0.5, B), Dilation(0.5, C))",
        button_label: "Attractor",
        icon: &[ResultFollows, Dot(12, 4), Dot(7, 12), Dot(17, 12), Dot(2, 20), Dot(12, 20), Dot(22, 20)],
        ..Operation::BASE
    },
    TILING,
    Operation {
        parameters: &[SIDES, TILES_AT_CORNER, CENTRE, point("point towards a corner")],
        formula: One(|x| tiling(x, Some([x.point(2)?, x.point(3)?]))),
        help: "A regular tiling with one tile centred at the first point. A corner of that tile lies towards the second point, or on it in a flat plane",
        example: "Tiling(6, 3, A, C)",
        ..TILING
    },
];

/// Makes a tiling. `pose` gives the centre of one tile and a point towards one of its corners.
fn tiling(x: Operands<'_>, pose: Option<[Point; 2]>) -> Result<Value, Undefined> {
    Tiling::new(x.each(Operands::real)?, x.geometry(), pose).map(Value::Tiling)
}
