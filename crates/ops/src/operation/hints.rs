//! What a table entry tells the solver and the view about itself.
//!
//! These hints belong to one overload, and each fixes the order and the kinds of the operands. An entry
//! without hints is still correct: it is solved numerically and gets a generic mark.

/// The geometric construction or measurement that an entry performs.
///
/// The solver uses it to find closed forms, and to tell facts that were built in from discoveries.
/// Each variant's comment begins with its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// `(point, point)`: the line, ray, segment or vector through two points.
    Join,
    /// `(line, line)`: the common point of two lines.
    Meet,
    /// `(point, point)` or `(segment)`: the midpoint.
    Midpoint,
    /// `(point, point)` or `(segment)`: the perpendicular bisector.
    PerpendicularBisector,
    /// `(point, point, point, ..)`: a fourth point on the line of three.
    FourthCollinearPoint,
    /// `(path, _)`: a point on a path that the second operand determines.
    PointOnPath,
    /// `(path)`: a point that slides on a path.
    SlidingPoint,
    /// `(pivot)`: a line that turns about a point.
    TurningLine,
    /// `(conic)`: a tangent that rolls round a conic.
    RollingTangent,
    /// `(centre)`: a circle whose radius is free.
    CircleWithFreeRadius,
    /// `(centre, point)`: the circle about a centre through a point.
    CircleThroughPoint,
    /// `(centre, number or segment)`: the circle with a given radius.
    CircleWithRadius,
    /// `(point, point, point)`: the circle through three points.
    Circumcircle,
    /// Three points, lines or circles: a circle that touches them all.
    TangentCircle,
    /// `(point, point, centre)`: the circle whose radius is the distance between two points.
    Compass,
    /// `(conic)`: the centre of a conic.
    Centre,
    /// `(point, point, point, ..)`: the polygon with these corners.
    Polygon,
    /// `(point, point, number)`: the regular polygon on a side.
    RegularPolygon,
    /// `(object, centre)`: the image under a half-turn.
    PointReflection,
    /// `(object, line)`: the mirror image in a line.
    LineReflection,
    /// `(object, angle)` or `(object, angle, centre)`: the image under a rotation.
    Rotation,
    /// `(object, vector or point)`: the image under a translation.
    Translation,
    /// `(object, factor)` or `(object, factor, centre)`: the image under a dilation.
    Dilation,
    /// `(solid, step)`: a translated copy of a solid.
    SolidTranslation,
    /// `(point in space, normal)`: the plane through a point.
    PlaneWithNormal,
    /// `(point, other)`: the distance from a point to another point, a line or a conic.
    Distance,
    /// `(segment)`: the length of a segment.
    Length,
    /// `(point, vertex, point)`: the directed angle at a vertex.
    AngleAtVertex,
    /// `(line, line)`: the directed angle from one line to another.
    AngleBetweenLines,
    /// `(point)`: a Cartesian coordinate, which depends on where the axes are.
    Coordinate,
}

impl Meaning {
    /// Returns whether the result is the image of the first operand under a map that keeps distances.
    pub fn is_isometry(self) -> bool {
        matches!(self, Self::PointReflection | Self::LineReflection | Self::Rotation | Self::Translation)
    }

    /// Returns whether a resulting point lies on one line with all the points among the operands.
    pub fn is_collinear_with_operands(self) -> bool {
        matches!(self, Self::Midpoint | Self::FourthCollinearPoint | Self::PointReflection | Self::Dilation)
    }

    /// Returns whether it is a circle whose first operand is the centre.
    pub fn is_circle_about_centre(self) -> bool {
        matches!(self, Self::CircleWithFreeRadius | Self::CircleThroughPoint | Self::CircleWithRadius)
    }
}

/// The geometric statement that a condition makes, for those that the solver has closed forms for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predicate {
    /// Three or more points lie on one line.
    Collinear,
    /// Three or more lines pass through one point.
    Concurrent,
    /// Four or more points lie on one circle.
    Concyclic,
    /// Two lines are parallel.
    Parallel,
    /// Two lines are perpendicular.
    Perpendicular,
    /// The first operand, a point, lies on the second.
    OnPath,
    /// A line and a curve, in either order, or two conics touch.
    Tangent,
    /// Two values are the same.
    Equal,
}

impl Predicate {
    /// Returns whether it only says that points lie on lines or curves.
    pub fn is_incidence(self) -> bool {
        matches!(self, Self::Collinear | Self::Concurrent | Self::OnPath)
    }
}

/// How a required condition is marked on the figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConditionMark {
    /// A faint segment through all the points, with beads beside the inner ones.
    CommonLine,
    /// A faint circle through the first three points, with beads beside the last point.
    CommonCircle,
    /// A ring where the first two lines meet.
    CommonPoint,
    /// A small square where two lines meet.
    RightAngle,
    /// The same number of arrowheads on each of two lines.
    ParallelArrows,
    /// Beads on both sides of a point, along the path that is the second operand.
    PointOnPath,
    /// A ring where two lines or curves touch.
    PointOfContact,
    /// Ticks on equal lengths, arcs on equal angles, or the value if it is fixed.
    Equality,
}
