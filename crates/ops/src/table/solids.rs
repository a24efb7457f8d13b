//! Points, planes and solids in space.

use glam::DVec3;
use poncelet_math::Undefined;
use poncelet_solid::{BooleanOp, GridPoint, Platonic, Polyhedron};

use super::{icons, number, parameter};
use crate::Formula::One;
use crate::IconStroke::{Bar, Dot, ResultFollows};
use crate::Notation::Bracketed;
use crate::space::{SolidRecipe, undefined_reason};
use crate::{Kind, Meaning, Number, OpId, Operands, Operation, Parameter, Plane, Solid, SpacePoint, Value};

const fn in_space(label: &'static str) -> Parameter {
    parameter(label, &[Kind::SpacePoint])
}

const POINT: Parameter = in_space("point in space");
const CORNER: Parameter = in_space("corner");
const SOLID: Parameter = parameter("solid", &[Kind::Solid]);

const SOLID_RESULT: Operation = Operation { result: Some(Kind::Solid), icon: icons::CUBE, ..Operation::BASE };
const COMBINATION: Operation = Operation { parameters: &[SOLID, SOLID], repeats: true, ..SOLID_RESULT };
const PLATONIC: Operation = Operation { parameters: &[in_space("centre"), number("edge")], ..SOLID_RESULT };
const PLANE: Operation = Operation {
    id: OpId::Plane,
    result: Some(Kind::Plane),
    icon: &[ResultFollows, Bar(7, 7, 23, 7), Bar(23, 7, 17, 17), Bar(17, 17, 1, 17), Bar(1, 17, 7, 7)],
    ..Operation::BASE
};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        id: OpId::Box,
        parameters: &[CORNER, CORNER],
        formula: One(|x| {
            Ok(Solid::from_polyhedron(Ok(
                Polyhedron::cuboid(grid_point(x, 0)?, grid_point(x, 1)?).map_err(undefined_reason)?
            ))
            .into())
        }),
        help: "The box between two opposite corners, with its edges along the axes",
        example: "Box((0, 0, 0), (3, 2, r))",
        button_label: "Box",
        ..SOLID_RESULT
    },
    Operation {
        id: OpId::ConvexHull,
        parameters: &[POINT, POINT, POINT, POINT],
        repeats: true,
        formula: One(|x| {
            solid_from(SolidRecipe::Hull((0..x.count()).map(|k| grid_point(x, k)).collect::<Result<_, _>>()?))
        }),
        help: "The smallest convex solid that contains the given points, for example a pyramid",
        example: "ConvexHull((0, 0, 0), (2, 0, 0), (0, 2, 0), (0, 0, 2))",
        button_label: "Hull",
        icon: icons::TETRAHEDRON,
        ..SOLID_RESULT
    },
    Operation {
        id: OpId::Prism,
        parameters: &[parameter("polygon", &[Kind::Polygon]), number("height")],
        formula: One(|x| {
            let base = x.polygon(0)?.corners();
            let height = x.real(1)?;
            // Every corner must be within the range of the grid.
            for corner in base {
                GridPoint::nearest(corner.extend(height)).map_err(undefined_reason)?;
            }
            solid_from(SolidRecipe::Prism(base.into(), height))
        }),
        help: "The right prism whose base is a polygon in the plane z = 0",
        example: "Prism(t, r)",
        button_label: "Prism",
        icon: &[
            Bar(3, 18, 11, 23),
            Bar(11, 23, 21, 18),
            ResultFollows,
            Bar(3, 18, 3, 4),
            Bar(11, 23, 11, 9),
            Bar(21, 18, 21, 4),
            Bar(3, 4, 11, 9),
            Bar(11, 9, 21, 4),
            Bar(21, 4, 3, 4),
        ],
        ..SOLID_RESULT
    },
    Operation {
        id: OpId::Tetrahedron,
        formula: One(|x| platonic(x, Platonic::Tetrahedron)),
        help: "A regular tetrahedron, with the coordinates of its corners rounded to 0.001",
        example: "Tetrahedron((0, 0, 0), r)",
        icon: icons::TETRAHEDRON,
        ..PLATONIC
    },
    Operation {
        id: OpId::Cube,
        formula: One(|x| platonic(x, Platonic::Cube)),
        help: "A cube, with the coordinates of its corners rounded to 0.001",
        example: "Cube((0, 0, 0), r)",
        ..PLATONIC
    },
    Operation {
        id: OpId::Octahedron,
        formula: One(|x| platonic(x, Platonic::Octahedron)),
        help: "A regular octahedron, with the coordinates of its corners rounded to 0.001",
        example: "Octahedron((0, 0, 0), r)",
        icon: &[
            ResultFollows,
            Bar(12, 1, 2, 11),
            Bar(2, 11, 12, 23),
            Bar(12, 23, 22, 11),
            Bar(22, 11, 12, 1),
            Bar(2, 11, 14, 14),
            Bar(14, 14, 22, 11),
            Bar(12, 1, 14, 14),
            Bar(14, 14, 12, 23),
        ],
        ..PLATONIC
    },
    Operation {
        id: OpId::Dodecahedron,
        formula: One(|x| platonic(x, Platonic::Dodecahedron)),
        help: "A regular dodecahedron; each face passes through three corners whose coordinates are rounded to 0.001",
        example: "Dodecahedron((0, 0, 0), r)",
        icon: &[
            ResultFollows,
            Bar(12, 1, 22, 9),
            Bar(22, 9, 19, 21),
            Bar(19, 21, 5, 21),
            Bar(5, 21, 2, 9),
            Bar(2, 9, 12, 1),
            Bar(12, 7, 17, 11),
            Bar(17, 11, 15, 16),
            Bar(15, 16, 9, 16),
            Bar(9, 16, 7, 11),
            Bar(7, 11, 12, 7),
            Bar(12, 1, 12, 7),
            Bar(22, 9, 17, 11),
            Bar(19, 21, 15, 16),
            Bar(5, 21, 9, 16),
            Bar(2, 9, 7, 11),
        ],
        ..PLATONIC
    },
    Operation {
        id: OpId::Icosahedron,
        formula: One(|x| platonic(x, Platonic::Icosahedron)),
        help: "A regular icosahedron, with the coordinates of its corners rounded to 0.001",
        example: "Icosahedron((0, 0, 0), r)",
        icon: &[
            ResultFollows,
            Bar(12, 1, 22, 7),
            Bar(22, 7, 22, 17),
            Bar(22, 17, 12, 23),
            Bar(12, 23, 2, 17),
            Bar(2, 17, 2, 7),
            Bar(2, 7, 12, 1),
            Bar(2, 7, 22, 7),
            Bar(22, 7, 12, 23),
            Bar(12, 23, 2, 7),
            Bar(12, 7, 17, 15),
            Bar(17, 15, 7, 15),
            Bar(7, 15, 12, 7),
        ],
        ..PLATONIC
    },
    Operation {
        id: OpId::Mesh,
        parameters: &[parameter("\"file\"", &[Kind::Mesh]), in_space("origin")],
        formula: One(translation),
        ..SOLID_RESULT
    },
    Operation {
        id: OpId::Union,
        formula: One(|x| combination(x, BooleanOp::Union)),
        help: "The union of two or more solids",
        example: "Union(S, Cube((2, 2, 2), r))",
        button_label: "Union",
        icon: &[
            ResultFollows,
            Bar(2, 2, 15, 2),
            Bar(15, 2, 15, 9),
            Bar(15, 9, 22, 9),
            Bar(22, 9, 22, 22),
            Bar(22, 22, 9, 22),
            Bar(9, 22, 9, 15),
            Bar(9, 15, 2, 15),
            Bar(2, 15, 2, 2),
        ],
        ..COMBINATION
    },
    Operation {
        id: OpId::Intersection,
        formula: One(|x| combination(x, BooleanOp::Intersection)),
        help: "The part that two or more solids have in common",
        example: "Intersection(S, Cube((2, 2, 2), r))",
        button_label: "Intersection",
        icon: &[
            Bar(2, 2, 16, 2),
            Bar(16, 2, 16, 8),
            Bar(16, 8, 22, 8),
            Bar(22, 8, 22, 22),
            Bar(22, 22, 8, 22),
            Bar(8, 22, 8, 16),
            Bar(8, 16, 2, 16),
            Bar(2, 16, 2, 2),
            ResultFollows,
            Bar(8, 8, 16, 8),
            Bar(16, 8, 16, 16),
            Bar(16, 16, 8, 16),
            Bar(8, 16, 8, 8),
        ],
        ..COMBINATION
    },
    Operation {
        id: OpId::Difference,
        formula: One(|x| combination(x, BooleanOp::Difference)),
        help: "The first solid with the others cut out of it",
        example: "Difference(S, Cube((2, 2, 2), r))",
        button_label: "Difference",
        icon: &[
            Bar(15, 9, 22, 9),
            Bar(22, 9, 22, 22),
            Bar(22, 22, 9, 22),
            Bar(9, 22, 9, 15),
            ResultFollows,
            Bar(2, 2, 15, 2),
            Bar(15, 2, 15, 9),
            Bar(15, 9, 9, 9),
            Bar(9, 9, 9, 15),
            Bar(9, 15, 2, 15),
            Bar(2, 15, 2, 2),
        ],
        ..COMBINATION
    },
    Operation {
        id: OpId::Cut,
        parameters: &[SOLID, parameter("plane", &[Kind::Plane])],
        formula: One(|x| solid_from(SolidRecipe::Cut(x.solid(0)?.clone(), x.plane(1)?.exact.into()))),
        help: "The part of a solid that is behind a plane",
        example: "Cut(S, Plane((1, 1, 1), (1, 1, 1)))",
        button_label: "Cut",
        icon: &[
            Bar(7, 1, 23, 17),
            ResultFollows,
            Bar(4, 5, 11, 5),
            Bar(11, 5, 20, 14),
            Bar(20, 14, 20, 21),
            Bar(20, 21, 4, 21),
            Bar(4, 21, 4, 5),
        ],
        ..SOLID_RESULT
    },
    Operation {
        id: OpId::Translate,
        parameters: &[SOLID, in_space("step")],
        formula: One(translation),
        meaning: Some(Meaning::SolidTranslation),
        help: "Moves a solid along the vector from the origin to a point",
        example: "Translate(S, (r, 0, 0))",
        button_label: "Translate",
        ..SOLID_RESULT
    },
    Operation {
        id: OpId::Volume,
        parameters: &[SOLID],
        result: Some(Kind::Number),
        formula: One(|x| Ok(Number::scalar(x.solid(0)?.try_mesh()?.volume.into()).into())),
        help: "The volume of a solid, computed as an exact fraction",
        example: "Volume(S)",
        button_label: "Volume",
        ..SOLID_RESULT
    },
    Operation {
        parameters: &[POINT, POINT, POINT],
        formula: One(|x| {
            let points = x.each(grid_point)?;
            plane(
                poncelet_solid::ExactPlane::through(points),
                points.map(GridPoint::position).iter().sum::<DVec3>() / 3.0,
            )
        }),
        help: "The plane through three points; they run counter-clockwise as seen from its front",
        example: "Plane((r, 0, 0), (0, 2, 0), (0, 0, 2))",
        button_label: "Plane",
        ..PLANE
    },
    Operation {
        parameters: &[POINT, in_space("normal")],
        formula: One(|x| {
            plane(
                poncelet_solid::ExactPlane::from_point_and_normal(grid_point(x, 0)?, grid_point(x, 1)?),
                x.space_point(0)?.position(),
            )
        }),
        meaning: Some(Meaning::PlaneWithNormal),
        help: "The plane through a point with a given normal vector, which points to its front",
        example: "Plane((0, 0, r), (0, 0, 1))",
        ..PLANE
    },
    Operation {
        id: OpId::SpaceCoordinates,
        notation: Bracketed("(", ", ", ")"),
        parameters: &[number("x"), number("y"), number("z")],
        result: Some(Kind::SpacePoint),
        formula: One(|x| {
            Ok(SpacePoint(GridPoint::nearest(x.each(Operands::real)?.into()).map_err(undefined_reason)?)
                .into())
        }),
        help: "A point in space, rounded to 0.001; it is free unless a coordinate depends on another object",
        example: "(1, 2, r)",
        icon: &[Bar(9, 15, 9, 1), Bar(9, 15, 23, 15), Bar(9, 15, 1, 23), ResultFollows, Dot(17, 7)],
        ..Operation::BASE
    },
];

fn grid_point(operands: Operands<'_>, k: usize) -> Result<GridPoint, Undefined> {
    Ok(operands.space_point(k)?.0)
}

fn solid_from(recipe: SolidRecipe) -> Result<Value, Undefined> {
    Solid::new(recipe).map(Value::from)
}

fn plane(exact: Option<poncelet_solid::ExactPlane>, anchor: DVec3) -> Result<Value, Undefined> {
    Ok(Value::Plane(Plane { exact: exact.ok_or(Undefined::NoPlane)?, anchor }.into()))
}

fn platonic(operands: Operands<'_>, shape: Platonic) -> Result<Value, Undefined> {
    Ok(Solid::from_polyhedron(Ok(
        Polyhedron::platonic(shape, grid_point(operands, 0)?, operands.real(1)?).map_err(undefined_reason)?
    ))
    .into())
}

fn translation(operands: Operands<'_>) -> Result<Value, Undefined> {
    match (operands.solid(0)?.clone(), grid_point(operands, 1)?) {
        (solid, GridPoint::ORIGIN) => Ok(solid.into()),
        (solid, step) => solid_from(SolidRecipe::Translation(solid, step)),
    }
}

fn combination(operands: Operands<'_>, operator: BooleanOp) -> Result<Value, Undefined> {
    let combine = |sum, k| Solid::new(SolidRecipe::Combination(operator, [sum, operands.solid(k)?.clone()]));
    (1..operands.count()).try_fold(operands.solid(0)?.clone(), combine).map(Value::from)
}
