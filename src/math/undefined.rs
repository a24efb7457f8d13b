/// Why an object has no value at present. It gets one again when the figure moves on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant is explained by its message")]
pub enum Undefined {
    #[error("the points coincide")]
    SamePoint,
    #[error("the lines coincide")]
    SameLine,
    #[error("the conics coincide")]
    SameConic,
    #[error("the curves have a whole line in common")]
    SharedLine,
    #[error("every line through the point is a tangent")]
    EveryTangent,
    #[error("two of the five points coincide, or four lie on one line")]
    ManyConics,
    #[error("the conic is degenerate there")]
    DegenerateConic,
    #[error("all the coordinates are zero")]
    AllZero,
    #[error("there is no measure at infinity")]
    AtInfinity,
    #[error("the line has no direction to measure from")]
    NoDirection,
    #[error("the point lies beyond the end of the segment or ray")]
    BeyondEnd,
    #[error("a corner is complex or at infinity")]
    UnrealCorner,
    #[error("the path has no real points")]
    UnrealPath,
    #[error("there are not that many results")]
    NoSuchRoot,
    #[error("division by zero")]
    DivisionByZero,
    #[error("the result is not a finite number")]
    NotFinite,
    #[error("an operand is of the wrong kind")]
    WrongKind,
}
