//! The icons that several entries share.

use crate::IconStroke;
use crate::IconStroke::{Bar, Bezier, Dot, Oval, ResultFollows};

type Icon = &'static [IconStroke];

pub const ON_A_PATH: Icon = &[Bar(2, 19, 22, 5), ResultFollows, Dot(12, 12)];
pub const OTHER_POINT: Icon =
    &[Oval(12, 12, 8, 8), Bar(1, 12, 23, 12), Dot(4, 12), ResultFollows, Dot(20, 12)];
pub const FOURTH_POINT: Icon =
    &[Bar(1, 12, 23, 12), Dot(2, 12), Dot(9, 12), Dot(14, 12), ResultFollows, Dot(22, 12)];
pub const FOURTH_LINE: Icon =
    &[Bar(12, 22, 1, 6), Bar(12, 22, 8, 2), Bar(12, 22, 15, 2), ResultFollows, Bar(12, 22, 23, 6)];
pub const AT_ANGLE: Icon = &[Bar(2, 19, 22, 19), Bar(14, 19, 12, 13), ResultFollows, Bar(4, 22, 18, 2)];
pub const TANGENT: Icon = &[Oval(12, 14, 8, 8), ResultFollows, Bar(1, 6, 23, 6)];
pub const COMMON_TANGENTS: Icon =
    &[Oval(6, 12, 5, 5), Oval(18, 12, 5, 5), ResultFollows, Bar(1, 7, 23, 7), Bar(1, 17, 23, 17)];
pub const CONIC: Icon = &[ResultFollows, Oval(12, 12, 11, 7)];
pub const CUBIC: Icon = &[ResultFollows, Bezier(1, 21, 10, -16, 14, 40, 23, 3)];
pub const CROSS: Icon = &[ResultFollows, Bar(2, 19, 22, 5), Bar(2, 5, 22, 19)];
pub const IN_A_POINT: Icon =
    &[Dot(12, 12), Bar(2, 15, 8, 22), Bar(2, 15, 2, 22), ResultFollows, Bar(22, 9, 16, 2), Bar(22, 9, 22, 2)];
pub const IN_A_LINE: Icon = &[
    Bar(12, 1, 12, 23),
    Bar(8, 6, 2, 18),
    Bar(2, 18, 8, 18),
    ResultFollows,
    Bar(16, 6, 22, 18),
    Bar(22, 18, 16, 18),
];
pub const IN_A_CIRCLE: Icon = &[Oval(9, 12, 8, 8), Dot(13, 12), ResultFollows, Dot(22, 12)];
pub const ROTATION: Icon = &[
    Dot(4, 20),
    Bar(4, 20, 22, 20),
    Bezier(19, 20, 19, 14, 17, 11, 13, 8),
    ResultFollows,
    Bar(4, 20, 15, 4),
];
pub const ARROW: Icon =
    &[Dot(4, 19), ResultFollows, Bar(4, 19, 20, 5), Bar(20, 5, 12, 6), Bar(20, 5, 18, 13)];
pub const DILATION: Icon = &[Dot(2, 21), Oval(8, 16, 3, 3), ResultFollows, Oval(17, 8, 6, 6)];
pub const MAP: Icon = &[
    Bar(2, 4, 9, 4),
    Bar(9, 4, 9, 11),
    Bar(9, 11, 2, 11),
    Bar(2, 11, 2, 4),
    ResultFollows,
    Bar(14, 12, 22, 9),
    Bar(22, 9, 20, 22),
    Bar(20, 22, 11, 19),
    Bar(11, 19, 14, 12),
];
pub const DUALITY: Icon = &[Dot(5, 12), ResultFollows, Bar(14, 2, 20, 22)];
pub const LOCUS: Icon = &[Dot(3, 18), ResultFollows, Bezier(3, 18, 34, -4, -10, -4, 21, 18)];
pub const QUESTION: Icon =
    &[ResultFollows, Bezier(7, 8, 7, 0, 24, 4, 12, 13), Bar(12, 13, 12, 15), Dot(12, 21)];
pub const SUM: Icon = &[ResultFollows, Bar(4, 12, 20, 12), Bar(12, 4, 12, 20)];
pub const FUNCTION: Icon = &[Bar(2, 12, 22, 12), ResultFollows, Bezier(2, 12, 9, -10, 15, 34, 22, 12)];
pub const AXES: Icon = &[Bar(3, 21, 22, 21), Bar(3, 21, 3, 2), ResultFollows, Dot(15, 9)];

pub const CUBE: Icon = &[
    ResultFollows,
    Bar(12, 1, 22, 6),
    Bar(22, 6, 22, 18),
    Bar(22, 18, 12, 23),
    Bar(12, 23, 2, 18),
    Bar(2, 18, 2, 6),
    Bar(2, 6, 12, 1),
    Bar(2, 6, 12, 11),
    Bar(12, 11, 22, 6),
    Bar(12, 11, 12, 23),
];
pub const TETRAHEDRON: Icon = &[
    ResultFollows,
    Bar(12, 1, 2, 18),
    Bar(2, 18, 15, 23),
    Bar(15, 23, 22, 15),
    Bar(22, 15, 12, 1),
    Bar(12, 1, 15, 23),
];
