//! Icons for the buttons that are not operations, in the same style as those of the operations.

use poncelet_ops::IconStroke;
use poncelet_ops::IconStroke::{Bar, Bezier, Dot, Oval, ResultFollows};

type Sketch = &'static [IconStroke];

pub(crate) const PLAY: Sketch = &[ResultFollows, Bar(7, 4, 7, 20), Bar(7, 4, 20, 12), Bar(7, 20, 20, 12)];
pub(crate) const MINUS: Sketch = &[Bar(5, 12, 19, 12)];
pub(crate) const PAUSE: Sketch = &[ResultFollows, Bar(8, 4, 8, 20), Bar(16, 4, 16, 20)];
pub(crate) const NEXT_ROOT: Sketch = &[
    Dot(4, 17),
    Bezier(4, 12, 6, 1, 18, 1, 20, 12),
    Bar(20, 12, 15, 8),
    Bar(20, 12, 22, 6),
    ResultFollows,
    Dot(20, 17),
];
pub(crate) const TRAIL: Sketch = &[Dot(2, 20), Dot(7, 18), Dot(12, 15), ResultFollows, Dot(19, 7)];
pub(crate) const INFINITY: Sketch =
    &[ResultFollows, Bezier(12, 12, -2, -4, -2, 28, 12, 12), Bezier(12, 12, 26, -4, 26, 28, 12, 12)];
pub(crate) const DONE: Sketch = &[ResultFollows, Bar(4, 13, 10, 19), Bar(10, 19, 21, 6)];
pub(crate) const EUCLIDEAN: Sketch =
    &[ResultFollows, Bar(3, 20, 21, 20), Bar(21, 20, 12, 4), Bar(12, 4, 3, 20)];
pub(crate) const HYPERBOLIC: Sketch = &[
    ResultFollows,
    Bezier(2, 21, 9, 16, 15, 16, 22, 21),
    Bezier(22, 21, 15, 15, 13, 10, 12, 2),
    Bezier(12, 2, 11, 10, 9, 15, 2, 21),
];
pub(crate) const ELLIPTIC: Sketch = &[
    ResultFollows,
    Bezier(3, 19, 9, 23, 15, 23, 21, 19),
    Bezier(21, 19, 21, 11, 18, 6, 12, 3),
    Bezier(12, 3, 6, 6, 3, 11, 3, 19),
];
pub(crate) const CURVATURE: Sketch =
    &[Bezier(3, 12, 9, 1, 15, 1, 21, 12), Bar(3, 19, 21, 19), ResultFollows, Dot(14, 19)];
pub(crate) const ABSOLUTE: Sketch =
    &[Bar(4, 15, 19, 8), Bar(8, 6, 15, 18), ResultFollows, Oval(12, 12, 11, 7)];
pub(crate) const VIEWS: Sketch = &[
    Bar(1, 4, 23, 4),
    Bar(23, 4, 23, 20),
    Bar(23, 20, 1, 20),
    Bar(1, 20, 1, 4),
    Bar(10, 4, 10, 20),
    ResultFollows,
    Oval(17, 12, 4, 4),
    Bar(3, 16, 8, 8),
];
pub(crate) const CARTESIAN: Sketch =
    &[Bar(6, 2, 6, 22), Bar(2, 18, 22, 18), ResultFollows, Bar(3, 14, 21, 4)];
pub(crate) const POINCARE: Sketch = &[
    Oval(12, 12, 11, 11),
    ResultFollows,
    Bezier(4, 5, 11, 10, 11, 15, 6, 21),
    Bezier(14, 1, 13, 9, 16, 13, 23, 13),
];
pub(crate) const HALF_PLANE: Sketch =
    &[Bar(1, 20, 23, 20), ResultFollows, Bezier(2, 20, 2, 6, 16, 6, 16, 20), Bar(20, 20, 20, 3)];
pub(crate) const SPHERE: Sketch = &[
    Oval(12, 12, 11, 11),
    ResultFollows,
    Bezier(1, 12, 4, 19, 20, 19, 23, 12),
    Bezier(12, 1, 5, 5, 5, 19, 12, 23),
];
pub(crate) const DUAL: Sketch =
    &[Dot(4, 19), Bar(1, 10, 10, 2), ResultFollows, Bar(13, 22, 23, 13), Dot(20, 5)];
pub(crate) const SOLID: Sketch = &[
    Bar(12, 1, 22, 6),
    Bar(22, 6, 22, 18),
    Bar(22, 18, 12, 23),
    Bar(12, 23, 2, 18),
    Bar(2, 18, 2, 6),
    Bar(2, 6, 12, 1),
    ResultFollows,
    Bar(2, 6, 12, 11),
    Bar(12, 11, 22, 6),
    Bar(12, 11, 12, 23),
];
pub(crate) const GRAPH: Sketch = &[
    Bar(5, 4, 12, 12),
    Bar(19, 4, 12, 12),
    Bar(12, 12, 12, 21),
    Dot(12, 12),
    Dot(12, 21),
    ResultFollows,
    Dot(5, 4),
    Dot(19, 4),
];
pub(crate) const TILT: Sketch =
    &[Bar(2, 22, 12, 7), Bar(22, 22, 12, 7), ResultFollows, Bar(1, 7, 23, 7), Dot(12, 7)];
pub(crate) const COMPLEX: Sketch = &[
    ResultFollows,
    Bezier(12, 1, 13, 9, 15, 11, 23, 12),
    Bezier(23, 12, 15, 13, 13, 15, 12, 23),
    Bezier(12, 23, 11, 15, 9, 13, 1, 12),
    Bezier(1, 12, 9, 11, 11, 9, 12, 1),
];
pub(crate) const PARALLEL: Sketch = &[
    Bar(1, 7, 23, 7),
    Bar(1, 18, 23, 18),
    ResultFollows,
    Bar(10, 3, 14, 7),
    Bar(10, 11, 14, 7),
    Bar(10, 14, 14, 18),
    Bar(10, 22, 14, 18),
];
pub(crate) const SQUARE: Sketch =
    &[Bar(4, 2, 4, 21), Bar(4, 21, 23, 21), ResultFollows, Bar(4, 12, 13, 12), Bar(13, 12, 13, 21)];
pub(crate) const TICKS: Sketch =
    &[Bar(1, 7, 23, 7), Bar(1, 18, 23, 18), ResultFollows, Bar(12, 3, 12, 10), Bar(12, 15, 12, 22)];
pub(crate) const EQUAL: Sketch = &[ResultFollows, Bar(4, 8, 20, 8), Bar(4, 16, 20, 16)];
pub(crate) const ATTACHED: Sketch = &[Bar(1, 21, 23, 3), ResultFollows, Dot(12, 12), Oval(12, 12, 7, 7)];
pub(crate) const FIXED: Sketch = &[Bar(2, 12, 22, 12), ResultFollows, Bar(2, 6, 2, 18), Bar(22, 6, 22, 18)];
pub(crate) const DISCOVER: Sketch = &[
    Dot(3, 20),
    Dot(21, 20),
    Dot(12, 20),
    ResultFollows,
    Bezier(12, 1, 13, 6, 14, 7, 19, 8),
    Bezier(19, 8, 14, 9, 13, 10, 12, 15),
    Bezier(12, 15, 11, 10, 10, 9, 5, 8),
    Bezier(5, 8, 10, 7, 11, 6, 12, 1),
];
pub(crate) const STEPS: Sketch = &[
    ResultFollows,
    Bar(2, 21, 9, 21),
    Bar(9, 21, 9, 13),
    Bar(9, 13, 16, 13),
    Bar(16, 13, 16, 5),
    Bar(16, 5, 23, 5),
];
