//! Operations that make maps: collineations, correlations and nonlinear maps.

use poncelet_math::{Map, Point, Undefined};

use super::{ANGLE, CENTRE, CIRCLE, CONIC, POINT, icons, line, number, parameter, point};
use crate::Formula::{One, Swept};
use crate::IconStroke::{Bar, Bezier, Dot, ResultFollows};
use crate::{Kind, Needs, NonlinearMap, OpId, Operands, Operation, Parameter, Value};

const IMAGE: Parameter = point("image");
const IMAGE_LINE: Parameter = line("image");
const COLLINEATION: Parameter = parameter("collineation", &[Kind::Collineation]);
const CORRELATION: Parameter = parameter("correlation", &[Kind::Correlation]);
const POINT_MAP: Parameter = parameter("map of points", &[Kind::NonlinearMap, Kind::Collineation]);

const MAP: Operation = Operation { result: Some(Kind::Collineation), icon: icons::MAP, ..Operation::BASE };
const AFFINE: Operation = Operation { needs: Needs::Affine, ..MAP };
const METRIC: Operation = Operation { needs: Needs::Metric, ..MAP };
const DUALITY: Operation = Operation { result: Some(Kind::Correlation), icon: icons::DUALITY, ..MAP };

const TRANSLATION: Operation = Operation {
    id: OpId::Translation,
    parameters: &[parameter("vector", &[Kind::Vector, Kind::Segment])],
    formula: One(|x| Ok(translation(x, 0)?.into())),
    help: "The map that moves everything along a vector",
    example: "Translation(v)",
    button_label: "Translation",
    icon: icons::ARROW,
    ..AFFINE
};

const COMPOSE: Operation = Operation {
    id: OpId::Compose,
    parameters: &[COLLINEATION, COLLINEATION],
    formula: One(|x| Ok(x.map(0)?.after(x.map(1)?)?.into())),
    help: "The first map applied after the second",
    example: "Compose(T, Reflection(l))",
    button_label: "Compose",
    icon: &[
        Bar(2, 18, 12, 6),
        Bar(12, 6, 22, 18),
        Dot(2, 18),
        Dot(12, 6),
        ResultFollows,
        Bar(2, 18, 22, 18),
        Dot(22, 18),
    ],
    ..MAP
};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        id: OpId::Reflection,
        parameters: &[CENTRE],
        formula: One(|x| Ok(x.geometry().point_reflection(x.point(0)?)?.into())),
        help: "The half-turn about a point, as a map",
        example: "Reflection(D)",
        icon: icons::IN_A_POINT,
        ..AFFINE
    },
    Operation {
        id: OpId::Reflection,
        parameters: &[line("mirror")],
        formula: One(|x| Ok(x.geometry().line_reflection(x.line(0)?)?.into())),
        help: "The reflection in a line, as a map",
        example: "Reflection(n)",
        button_label: "Reflection",
        icon: icons::IN_A_LINE,
        ..METRIC
    },
    Operation {
        id: OpId::Inversion,
        parameters: &[CIRCLE],
        result: Some(Kind::NonlinearMap),
        formula: One(|x| Ok(Value::Warp(x.geometry().inversion(x.conic(0)?)?.into()))),
        help: "The reflection in a circle, as a map",
        example: "Inversion(c)",
        button_label: "Inversion",
        icon: icons::IN_A_CIRCLE,
        ..METRIC
    },
    Operation {
        id: OpId::Rotation,
        parameters: &[ANGLE, CENTRE],
        formula: One(|x| Ok(x.geometry().rotation(x.point(1)?, x.complex(0)?)?.into())),
        help: "The rotation about a centre, as a map",
        example: "Rotation(45°, D)",
        button_label: "Rotation",
        icon: icons::ROTATION,
        ..METRIC
    },
    TRANSLATION,
    Operation {
        parameters: &[POINT, IMAGE],
        formula: One(|x| Ok(x.geometry().translation(x.each(Operands::point)?)?.into())),
        help: "The map that moves one point to another along their line",
        example: "Translation(A, D)",
        button_label: "",
        ..TRANSLATION
    },
    Operation {
        id: OpId::Dilation,
        parameters: &[number("factor"), CENTRE],
        formula: One(|x| Ok(x.geometry().dilation(x.point(1)?, x.complex(0)?)?.into())),
        help: "The enlargement from a centre, as a map",
        example: "Dilation(0.5, C)",
        button_label: "Dilation",
        icon: icons::DILATION,
        ..AFFINE
    },
    Operation {
        id: OpId::Similarity,
        parameters: &[POINT, POINT, IMAGE, IMAGE],
        formula: One(|x| Ok(x.geometry().similarity(x.each(Operands::point)?)?.into())),
        help: "The orientation-preserving similarity that takes two points to two others",
        example: "Similarity(A, B, C, D)",
        button_label: "Similarity",
        ..METRIC
    },
    Operation {
        id: OpId::Affinity,
        parameters: &[POINT, POINT, POINT, IMAGE, IMAGE, IMAGE],
        formula: One(|x| Ok(x.geometry().affinity(x.each(Operands::point)?)?.into())),
        help: "The affine map that takes three points to three others",
        example: "Affinity(A, B, C, E, C, D)",
        button_label: "Affinity",
        ..AFFINE
    },
    Operation {
        id: OpId::Projectivity,
        parameters: &[POINT, POINT, POINT, POINT, IMAGE, IMAGE, IMAGE, IMAGE],
        formula: One(|x| {
            Ok(Map::collineation(x.each(Operands::point)?, x.each(|x, k| x.point(k + 4))?)?.into())
        }),
        help: "The collineation that takes four points to four others",
        example: "Projectivity(A, B, C, D, A, B, E, P)",
        button_label: "Projectivity",
        ..MAP
    },
    Operation {
        id: OpId::CentralCollineation,
        parameters: &[CENTRE, line("axis"), POINT, IMAGE],
        formula: One(|x| {
            Ok(Map::central_collineation(x.point(0)?, x.line(1)?, x.point(2)?, x.point(3)?)?.into())
        }),
        help: "The collineation with a given centre and axis that takes a point to its image; both must be in line with the centre",
        example: "CentralCollineation(A, n, C, (2, 6))",
        button_label: "Central map",
        ..MAP
    },
    Operation {
        id: OpId::Correlation,
        parameters: &[POINT, POINT, POINT, POINT, IMAGE_LINE, IMAGE_LINE, IMAGE_LINE, IMAGE_LINE],
        formula: One(|x| {
            Ok(Map::correlation(x.each(Operands::point)?, x.each(|x, k| x.line(k + 4))?)?.into())
        }),
        help: "The map that takes four points to four lines",
        example: "Correlation(A, B, C, D, l, m, n, Line(C, D))",
        button_label: "Correlation",
        ..DUALITY
    },
    Operation {
        id: OpId::Polarity,
        parameters: &[CONIC],
        formula: One(|x| Ok(Map::polarity(x.conic(0)?)?.into())),
        help: "The correlation that takes each point to its polar",
        example: "Polarity(k)",
        button_label: "Polarity",
        ..DUALITY
    },
    Operation {
        id: OpId::Transformation,
        parameters: &[point("free point"), IMAGE],
        result: Some(Kind::NonlinearMap),
        formula: Swept {
            driver: 0,
            make: |mechanism| NonlinearMap::from_mechanism(mechanism).map(Value::Warp),
        },
        help: "The map defined by a free point and its image: the same construction or formula is applied to every point",
        example: "Transformation(D, (x(D)^2 - y(D)^2, 2 * x(D) * y(D)))",
        button_label: "As a map",
        icon: &[Dot(4, 18), ResultFollows, Bezier(4, 18, 6, 2, 14, 22, 20, 6), Dot(20, 6)],
        ..MAP
    },
    COMPOSE,
    Operation { parameters: &[CORRELATION, CORRELATION], example: "Compose(U, Polarity(k))", ..COMPOSE },
    Operation {
        parameters: &[COLLINEATION, CORRELATION],
        result: DUALITY.result,
        example: "Compose(T, U)",
        ..COMPOSE
    },
    Operation {
        parameters: &[CORRELATION, COLLINEATION],
        result: DUALITY.result,
        example: "Compose(U, T)",
        ..COMPOSE
    },
    Operation {
        parameters: &[POINT_MAP, POINT_MAP],
        result: Some(Kind::NonlinearMap),
        formula: One(|x| x.nonlinear_map(0)?.after(&x.nonlinear_map(1)?).map(Value::Warp)),
        example: "Compose(W, T)",
        ..COMPOSE
    },
    Operation {
        id: OpId::Inverse,
        parameters: &[parameter("map", &[Kind::Collineation, Kind::Correlation, Kind::NonlinearMap])],
        result: None,
        formula: One(|x| match x.value(0)? {
            Value::Warp(warp) => warp.inverse().map(Value::Warp),
            _ => Ok(x.map(0)?.inverse()?.into()),
        }),
        help: "The map that undoes another",
        example: "Inverse(T)",
        button_label: "Inverse",
        icon: &[Bar(3, 8, 21, 8), Bar(21, 8, 17, 4), ResultFollows, Bar(3, 16, 21, 16), Bar(3, 16, 7, 20)],
        ..MAP
    },
];

/// Returns the translation along operand `k` if that is a vector, or else from the origin to that point.
pub(super) fn translation(x: Operands<'_>, k: usize) -> Result<Map, Undefined> {
    x.geometry().translation(x.point(k).map(|to| [Point::ORIGIN, to]).or_else(|_| x.ends(k))?)
}
