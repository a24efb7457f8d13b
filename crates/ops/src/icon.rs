//! The strokes that the icons of operations are made of.

/// One part of an icon, on a square of 24 units with y pointing down. The operands of a construction are
/// drawn in a muted colour, and its result in the accent colour.
#[derive(Clone, Copy, Debug)]
pub enum IconStroke {
    /// A dot, given by its centre.
    Dot(i8, i8),
    /// A straight stroke, given by its start and its end.
    Bar(i8, i8, i8, i8),
    /// An ellipse, given by its centre, half-width and half-height.
    Oval(i8, i8, i8, i8),
    /// A cubic Bézier curve, given by its start, two control points and its end.
    Bezier(i8, i8, i8, i8, i8, i8, i8, i8),
    /// Draws nothing, but marks the parts that follow as the result.
    ResultFollows,
}
