//! The images of objects under reflections, rotations and other maps.

use poncelet_math::{Map, Undefined};

use super::{ANGLE, CENTRE, CIRCLE, LINE, POINT, icons, line, maps, number, parameter, point};
use crate::Formula::One;
use crate::Kind::*;
use crate::{Kind, Meaning, Needs, OpId, Operands, Operation, Parameter, Value, image};

const OBJECT: Parameter = parameter(
    "object",
    &[Point, Line, Ray, Segment, Vector, Conic, Arc, Cubic, Polygon, Locus, PointSet, Picture],
);
const POINTS: Parameter = parameter("point or attractor", &[Point, PointSet]);
const CORRELATION: Parameter = parameter("correlation", &[Correlation]);
const NONLINEAR_MAP: Parameter = parameter("curved map", &[NonlinearMap]);

const IMAGE: Operation = Operation {
    id: OpId::Map,
    result: None,
    formula: One(|x| image_under(x, *x.map(1)?)),
    button_label: "Image",
    icon: icons::MAP,
    ..Operation::BASE
};
const DUAL_IMAGE: Operation = Operation { icon: icons::DUALITY, ..IMAGE };
const NONLINEAR_IMAGE: Operation =
    Operation { formula: One(|x| image::under_nonlinear_map(x.value(0)?, &x.nonlinear_map(1)?)), ..IMAGE };
const REFLECT: Operation =
    Operation { id: OpId::Reflect, needs: Needs::Metric, button_label: "Reflect", ..IMAGE };
const INVERT: Operation = Operation {
    formula: One(|x| image::under_nonlinear_map(x.value(0)?, &x.geometry().inversion(x.conic(1)?)?.into())),
    button_label: "Invert",
    icon: icons::IN_A_CIRCLE,
    ..REFLECT
};
const ROTATE: Operation = Operation {
    id: OpId::Rotate,
    parameters: &[OBJECT, ANGLE, CENTRE],
    formula: One(|x| image_under(x, x.geometry().rotation(centre(x)?, x.complex(1)?)?)),
    needs: Needs::Metric,
    meaning: Some(Meaning::Rotation),
    help: "Turns an object counter-clockwise about a centre",
    example: "Rotate(t, 90°, D)",
    button_label: "Rotate",
    icon: icons::ROTATION,
    ..IMAGE
};
const DILATE: Operation = Operation {
    id: OpId::Dilate,
    parameters: &[OBJECT, number("factor"), CENTRE],
    formula: One(|x| image_under(x, x.geometry().dilation(centre(x)?, x.complex(1)?)?)),
    needs: Needs::Affine,
    meaning: Some(Meaning::Dilation),
    help: "Enlarges an object from a centre, in a flat plane",
    example: "Dilate(t, r, E)",
    button_label: "Dilate",
    icon: icons::DILATION,
    ..IMAGE
};
const TRANSLATE: Operation = Operation {
    id: OpId::Translate,
    parameters: &[OBJECT, parameter("vector", &[Vector, Segment])],
    formula: One(|x| image_under(x, maps::translation(x, 1)?)),
    needs: Needs::Affine,
    meaning: Some(Meaning::Translation),
    help: "Moves an object along a vector",
    example: "Translate(t, v)",
    button_label: "Translate",
    icon: icons::ARROW,
    ..IMAGE
};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        parameters: &[OBJECT, CENTRE],
        formula: One(|x| image_under(x, x.geometry().point_reflection(x.point(1)?)?)),
        needs: Needs::Affine,
        meaning: Some(Meaning::PointReflection),
        help: "The reflection of an object in a point",
        example: "Reflect(t, D)",
        icon: icons::IN_A_POINT,
        ..REFLECT
    },
    Operation {
        parameters: &[OBJECT, line("mirror")],
        formula: One(|x| image_under(x, x.geometry().line_reflection(x.line(1)?)?)),
        meaning: Some(Meaning::LineReflection),
        help: "The mirror image of an object in a line",
        example: "Reflect(t, n)",
        icon: icons::IN_A_LINE,
        ..REFLECT
    },
    Operation {
        parameters: &[POINTS, CIRCLE],
        help: "The inverse of a point in a circle",
        example: "Reflect(D, c)",
        ..INVERT
    },
    Operation {
        parameters: &[parameter("line or circle", &[Line, Conic]), CIRCLE],
        result: Some(Kind::Conic),
        formula: One(|x| {
            let inversion = x.geometry().inversion(x.conic(1)?)?;
            Ok(x.line(0)
                .map_or_else(|_| inversion.invert_circle(x.conic(0)?), |line| inversion.invert_line(line))?
                .into())
        }),
        help: "The inverse of a line or a circle in a circle",
        example: "Reflect(n, c)",
        ..INVERT
    },
    Operation {
        parameters: &[parameter("segment or arc", &[Segment, Vector, Arc]), CIRCLE],
        result: Some(Kind::Arc),
        formula: One(inverse_arc),
        help: "The inverse of a segment or a circular arc in a circle",
        example: "Reflect(s, c)",
        ..INVERT
    },
    Operation {
        parameters: &[parameter("curve", &[Ray, Cubic, Polygon, Locus]), CIRCLE],
        result: Some(Kind::Locus),
        help: "The inverse of a ray, cubic, polygon or locus in a circle, as a locus",
        example: "Reflect(g, c)",
        ..INVERT
    },
    ROTATE,
    Operation {
        parameters: &[OBJECT, ANGLE],
        help: "Turns an object about the origin",
        example: "Rotate(t, 90°)",
        button_label: "",
        ..ROTATE
    },
    TRANSLATE,
    Operation {
        parameters: &[OBJECT, point("shift")],
        help: "Moves an object along the vector from the origin to a point",
        example: "Translate(t, (1, 2))",
        button_label: "",
        ..TRANSLATE
    },
    DILATE,
    Operation {
        parameters: &[OBJECT, number("factor")],
        help: "Enlarges an object from the origin",
        example: "Dilate(t, r)",
        button_label: "",
        ..DILATE
    },
    Operation {
        parameters: &[OBJECT, parameter("collineation", &[Collineation])],
        help: "The image of an object under a translation, a rotation or any other collineation",
        example: "Map(k, T)",
        ..IMAGE
    },
    Operation {
        parameters: &[POINT, CORRELATION],
        result: Some(Kind::Line),
        help: "The line that is the image of a point under a correlation",
        example: "Map(D, U)",
        ..DUAL_IMAGE
    },
    Operation {
        parameters: &[LINE, CORRELATION],
        result: Some(Kind::Point),
        help: "The point that is the image of a line under a correlation",
        example: "Map(n, U)",
        ..DUAL_IMAGE
    },
    Operation {
        parameters: &[parameter("conic or polygon", &[Conic, Polygon]), CORRELATION],
        help: "The dual conic or polygon",
        example: "Map(k, U)",
        ..DUAL_IMAGE
    },
    Operation {
        parameters: &[parameter("curve", &[Arc, Cubic, Locus]), CORRELATION],
        result: Some(Kind::Locus),
        help: "The dual of an arc, cubic or locus, as a locus",
        example: "Map(g, U)",
        ..DUAL_IMAGE
    },
    Operation {
        parameters: &[POINTS, NONLINEAR_MAP],
        help: "The image of a point under a curved map",
        example: "Map(D, W)",
        ..NONLINEAR_IMAGE
    },
    Operation {
        parameters: &[
            parameter("curve", &[Conic, Line, Ray, Segment, Vector, Arc, Cubic, Polygon, Locus]),
            NONLINEAR_MAP,
        ],
        result: Some(Kind::Locus),
        help: "The image of any line or curve under a curved map, as a locus",
        example: "Map(k, W)",
        ..NONLINEAR_IMAGE
    },
];

/// Returns the image of the first operand under a projective map.
fn image_under(x: Operands<'_>, map: Map) -> Result<Value, Undefined> {
    image::under_projective_map(x.value(0)?, &map)
}

/// Returns the third operand, or the origin if there is none.
fn centre(x: Operands<'_>) -> Result<poncelet_math::Point, Undefined> {
    if x.count() > 2 { x.point(2) } else { Ok(poncelet_math::Point::ORIGIN) }
}

/// Returns the inverse of a segment or an arc in a circle, as the arc through the images of three points.
fn inverse_arc(x: Operands<'_>) -> Result<Value, Undefined> {
    let geometry = x.geometry();
    let inversion = geometry.inversion(x.conic(1)?)?;
    let image = |t: f64| match x.value(0)? {
        Value::Arc(arc) => inversion.invert_circle(arc.conic()).and(inversion.invert_point(arc.point_at(t)?)),
        _ => inversion.invert_point(poncelet_math::Point::from_position(
            x.linear_object(0)?.parametrisation().ok_or(Undefined::UnrealCorner)?.position_at(t),
        )?),
    };
    let middle = image(0.5).or_else(|_| image(0.4))?;
    Ok(Value::Arc(geometry.arc_through([image(0.0)?, middle, image(1.0)?])?.into()))
}
