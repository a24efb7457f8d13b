/// One part of an icon, on a square of 24 units with y pointing down. What the construction is
/// given is drawn quietly, and what it makes is drawn in the accent colour.
#[derive(Clone, Copy, Debug)]
pub enum IconStroke {
    /// Centre.
    Dot(i8, i8),
    /// Start and end.
    Bar(i8, i8, i8, i8),
    /// Centre, half-width and half-height.
    Oval(i8, i8, i8, i8),
    /// A Bézier curve: its start, two control points and its end.
    Wave(i8, i8, i8, i8, i8, i8, i8, i8),
    /// The parts that follow are the result.
    Makes,
}
