//! The reasons why a construction can have no result.

/// The reason why a construction has no result. An object of a figure gets a value again when its
/// operands leave the special position.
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
    #[error("the curves have a whole part in common")]
    SharedLine,
    #[error("every line through the point is a tangent")]
    EveryTangent,
    #[error("the points and lines are in a special position, and fix no single conic")]
    ManyConics,
    #[error("the conic is degenerate there")]
    DegenerateConic,
    #[error("all the coordinates are zero")]
    AllZero,
    #[error("there is no measure at infinity")]
    AtInfinity,
    #[error("the line has no direction to measure from")]
    NoDirection,
    #[error("the point lies beyond the end of the segment, ray or arc")]
    BeyondEnd,
    #[error("a corner is complex or at infinity")]
    UnrealCorner,
    #[error("the path has no real points")]
    UnrealPath,
    #[error("there are not that many results")]
    NoSuchRoot,
    #[error("more than one cubic passes through the nine points")]
    ManyCubics,
    #[error("the points are not on one line")]
    NotCollinear,
    #[error("the lines do not pass through one point")]
    NotConcurrent,
    #[error("a point that should be on the curve is not")]
    NotOnCurve,
    #[error("a line that should touch the conic does not")]
    NotTangent,
    #[error("the conic is no such pair")]
    NoPair,
    #[error("the conic is not a circle")]
    NoCircle,
    #[error("the conic has no centre")]
    NoCentre,
    #[error("every line through the centre of a circle is an axis")]
    EveryAxis,
    #[error("the conic encloses no finite area")]
    NotClosed,
    #[error("the points are in a special position, and fix no single map")]
    NoSingleMap,
    #[error("the map has no inverse")]
    NoInverse,
    #[error("the centre of an inversion has no single image")]
    AtCentre,
    #[error("the image is no conic; Map with an Inversion gives it as a locus")]
    NoConicImage,
    #[error("this map does not act on this object")]
    NoImage,
    #[error("the image passes through infinity")]
    ThroughInfinity,
    #[error("affine geometry has no lengths or angles")]
    Affine,
    #[error("a curved plane has no similar figures of different sizes")]
    Curved,
    #[error("a degenerate conic cannot be the absolute")]
    DegenerateAbsolute,
    #[error("a corner lies outside the absolute")]
    OutsideAbsolute,
    #[error("a tiling takes two whole numbers from 3 to 24")]
    NoTiling,
    #[error("the number must be real")]
    NotReal,
    #[error("the driver must be a number, or slide with one freedom")]
    NoDriver,
    #[error("the first point must be a free one")]
    NotFree,
    #[error("the object does not depend on the one that is to move it")]
    NotDriven,
    #[error("loci and constructed maps are nested too deeply")]
    NestedTooDeep,
    #[error("its condition does not hold")]
    ConditionFails,
    #[error("there is no such corner or side")]
    NoSuchCorner,
    #[error("a regular polygon has from 3 to 1000 corners")]
    NoRegularPolygon,
    #[error("it is out of range: space reaches from -1e9 to 1e9")]
    OutOfRange,
    #[error("the solid has more than 2,000,000 pieces of face")]
    TooManyFaces,
    #[error("the points are in line, or the normal is zero")]
    NoPlane,
    #[error("the solid is still being worked out")]
    Pending,
    #[error("division by zero")]
    DivisionByZero,
    #[error("the result is not a finite number")]
    NotFinite,
    #[error("an operand is of the wrong kind")]
    WrongKind,
}
