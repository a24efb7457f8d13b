//! Icons for the buttons that are no operations, drawn as those of the operations are.

use crate::ops::Stroke::{self, Bar, Dot, Makes, Oval, Wave};

type Sketch = &'static [Stroke];

pub(super) const PLAY: Sketch = &[Makes, Bar(7, 4, 7, 20), Bar(7, 4, 20, 12), Bar(7, 20, 20, 12)];
pub(super) const PAUSE: Sketch = &[Makes, Bar(8, 4, 8, 20), Bar(16, 4, 16, 20)];
pub(super) const NEXT_ROOT: Sketch = &[
    Dot(4, 17),
    Wave(4, 12, 6, 1, 18, 1, 20, 12),
    Bar(20, 12, 15, 8),
    Bar(20, 12, 22, 6),
    Makes,
    Dot(20, 17),
];
pub(super) const TRAIL: Sketch = &[Dot(2, 20), Dot(7, 18), Dot(12, 15), Makes, Dot(19, 7)];
pub(super) const INFINITY: Sketch =
    &[Makes, Wave(12, 12, -2, -4, -2, 28, 12, 12), Wave(12, 12, 26, -4, 26, 28, 12, 12)];
pub(super) const DONE: Sketch = &[Makes, Bar(4, 13, 10, 19), Bar(10, 19, 21, 6)];
pub(super) const EUCLIDEAN: Sketch = &[Makes, Bar(3, 20, 21, 20), Bar(21, 20, 12, 4), Bar(12, 4, 3, 20)];
pub(super) const HYPERBOLIC: Sketch = &[
    Makes,
    Wave(2, 21, 9, 16, 15, 16, 22, 21),
    Wave(22, 21, 15, 15, 13, 10, 12, 2),
    Wave(12, 2, 11, 10, 9, 15, 2, 21),
];
pub(super) const ELLIPTIC: Sketch = &[
    Makes,
    Wave(3, 19, 9, 23, 15, 23, 21, 19),
    Wave(21, 19, 21, 11, 18, 6, 12, 3),
    Wave(12, 3, 6, 6, 3, 11, 3, 19),
];
pub(super) const CURVATURE: Sketch =
    &[Wave(3, 12, 9, 1, 15, 1, 21, 12), Bar(3, 19, 21, 19), Makes, Dot(14, 19)];
pub(super) const ABSOLUTE: Sketch = &[Bar(4, 15, 19, 8), Bar(8, 6, 15, 18), Makes, Oval(12, 12, 11, 7)];
