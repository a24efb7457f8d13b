//! The locus that one constraint leaves to one variable when everything else is known (Gao's cases).
//!
//! For example, `Distance(P, A) == Distance(P, B)` puts P on the perpendicular bisector of A and B.

use poncelet_math::{Line, Triple};
use poncelet_ops::{Given, Kind, Meaning, OpId, Predicate};

use super::constraint::Constraint;
use super::problem::ConstraintProblem;
use super::term::Term;
use super::variable::Variable;
use crate::board::Id;

/// Where one constraint allows a variable to be.
#[derive(Clone)]
pub(super) enum VariableLocus {
    /// A point must lie on this line or curve. A circle must be this circle.
    On(Term),
    /// A line must belong to this family.
    Lines(LineFamily),
}

/// A family of lines with one degree of freedom.
#[derive(Clone)]
pub(super) enum LineFamily {
    /// The lines through a point.
    Through(Term),
    /// The tangents of a conic.
    TangentTo(Term),
    /// The lines with a given direction. The one through a point is `command(point, operands..)`.
    Direction { command: OpId, geometry: Option<Id>, operands: Vec<Term> },
}

/// How a line, such as an arm of an angle, depends on the variable.
#[derive(Clone, PartialEq)]
enum AngleArm {
    /// It does not depend on it.
    Fixed(Term),
    /// It joins the variable to this fixed pivot. Without a pivot, it is the variable itself.
    Turning(Option<Term>),
}

/// The alternative loci that a constraint allows, or `None` if it is not one of the known cases.
type Loci = Option<Vec<VariableLocus>>;

/// Returns the loci that a constraint allows a variable, or `None` if no closed form is known.
pub(super) fn loci(problem: &ConstraintProblem, variable: &Variable, constraint: &Constraint) -> Loci {
    LocusFinder { problem, variable, geometry: constraint.geometry() }
        .loci(constraint.predicate()?, constraint.operands())
}

/// Returns the term that refers to the object at a step.
pub(super) fn object_term(problem: &ConstraintProblem, step: u32) -> Term {
    Term::Object(problem.steps[step as usize].id, problem.kind(step))
}

fn line_at_infinity() -> Term {
    Term::Constant(Given::Line(Line::AT_INFINITY.triple()))
}

fn origin() -> Term {
    Term::Constant(Given::Point(Triple::real(0.0, 0.0, 1.0)))
}

fn on(curve: Option<Term>) -> Loci {
    Some(vec![VariableLocus::On(curve?)])
}

/// Returns the locus of the variable when a turning arm with this pivot must belong to a family.
fn in_family(pivot: Option<Term>, family: LineFamily) -> Loci {
    match pivot {
        Some(pivot) => on(family.through(pivot)),
        None => Some(vec![VariableLocus::Lines(family)]),
    }
}

impl LineFamily {
    /// Returns the lines of the family that pass through a point.
    pub fn through(&self, point: Term) -> Option<Term> {
        match self {
            Self::Through(other) => Term::call(OpId::Line, None, vec![point, other.clone()]),
            Self::TangentTo(conic) => Term::call(OpId::Tangent, None, vec![point, conic.clone()]),
            Self::Direction { command, geometry, operands } => {
                Term::call(*command, *geometry, [point].into_iter().chain(operands.clone()).collect())
            }
        }
    }

    /// Returns the point that all its lines pass through, if there is one. It may be at infinity.
    pub fn vertex(&self) -> Option<Term> {
        match self {
            Self::Through(point) => Some(point.clone()),
            Self::Direction { geometry: None, .. } => {
                Term::call(OpId::Intersect, None, vec![self.through(origin())?, line_at_infinity()])
            }
            _ => None,
        }
    }
}

/// Matches a constraint against the known cases, for one variable.
#[derive(Clone, Copy)]
struct LocusFinder<'p> {
    problem: &'p ConstraintProblem,
    variable: &'p Variable,
    /// The geometry that the loci are made in, or `None` for Euclidean geometry.
    geometry: Option<Id>,
}

impl LocusFinder<'_> {
    fn loci(self, predicate: Predicate, operands: &[u32]) -> Loci {
        match (predicate, operands) {
            (Predicate::Collinear, points) => on(self.call(OpId::Line, self.fixed_others(points)?)),
            (Predicate::Concyclic, points) => on(self.call(OpId::Circle, self.fixed_others(points)?)),
            (Predicate::Concurrent, lines) => {
                let (fixed, moving): (Vec<u32>, Vec<u32>) =
                    lines.iter().partition(|&&line| self.is_fixed(line));
                let &[line] = &moving[..] else { return None };
                let vertex =
                    self.call(OpId::Intersect, fixed.iter().map(|&line| self.whole_line(line)).collect())?;
                let AngleArm::Turning(pivot) = self.arm(line)? else { return None };
                in_family(pivot, LineFamily::Through(vertex))
            }
            (Predicate::Parallel | Predicate::Perpendicular, &[first, second]) => {
                self.parallel_or_perpendicular([self.arm(first)?, self.arm(second)?], predicate)
            }
            (Predicate::OnPath, &[point, path]) if self.is_variable(point) => {
                on(self.fixed(path).filter(|path| !matches!(path.kind(), Kind::Polygon | Kind::Locus)))
            }
            (Predicate::OnPath, &[point, curve]) => self.contact(curve, point),
            (Predicate::Tangent, &[first, second]) if self.is_fixed(first) => self.contact(second, first),
            (Predicate::Tangent, &[first, second]) => self.contact(first, second),
            (Predicate::Equal, &[first, second]) if self.is_fixed(first) => self.equality(second, first),
            (Predicate::Equal, &[first, second]) => self.equality(first, second),
            _ => None,
        }
    }

    fn is_variable(self, step: u32) -> bool {
        step as usize == self.variable.step
    }

    fn is_fixed(self, step: u32) -> bool {
        !self.variable.affects(step)
    }

    fn term(self, step: u32) -> Term {
        object_term(self.problem, step)
    }

    /// Returns the term for a step, unless it moves with the variable.
    fn fixed(self, step: u32) -> Option<Term> {
        self.is_fixed(step).then(|| self.term(step))
    }

    fn call(self, id: OpId, operands: Vec<Term>) -> Option<Term> {
        Term::call(id, self.geometry, operands)
    }

    /// Returns the other operands, if exactly one is the variable and the others are fixed.
    fn fixed_others(self, operands: &[u32]) -> Option<Vec<Term>> {
        let others: Vec<_> = operands
            .iter()
            .filter(|&&step| !self.is_variable(step))
            .map(|&step| self.fixed(step))
            .collect::<Option<_>>()?;
        (others.len() + 1 == operands.len()).then_some(others)
    }

    /// Classifies the line through two points.
    fn arm_through(self, points: [u32; 2]) -> Option<AngleArm> {
        match points.map(|point| self.fixed(point)) {
            [Some(from), Some(to)] => self.call(OpId::Line, vec![from, to]).map(AngleArm::Fixed),
            _ => Some(AngleArm::Turning(self.fixed_others(&points)?.pop())),
        }
    }

    /// Classifies a line. Returns `None` if it depends on the variable in some other way.
    fn arm(self, line: u32) -> Option<AngleArm> {
        match self.fixed(line) {
            Some(line) => Some(AngleArm::Fixed(line)),
            None if self.is_variable(line) => Some(AngleArm::Turning(None)),
            None => self.arm_through(self.problem.joined_points(line)?),
        }
    }

    /// Classifies the two arms of a directed angle.
    fn arms(self, angle: u32) -> Option<[AngleArm; 2]> {
        match (self.problem.meaning(angle)?, self.problem.operands(angle)) {
            (Meaning::AngleAtVertex, &[from, vertex, to]) => {
                Some([self.arm_through([vertex, from])?, self.arm_through([vertex, to])?])
            }
            (Meaning::AngleBetweenLines, &[first, last]) => Some([self.arm(first)?, self.arm(last)?]),
            _ => None,
        }
    }

    fn direction(self, command: OpId, operands: Vec<Term>) -> LineFamily {
        LineFamily::Direction { command, geometry: self.geometry, operands }
    }

    fn parallel_or_perpendicular(self, arms: [AngleArm; 2], predicate: Predicate) -> Loci {
        use AngleArm::{Fixed, Turning};
        let is_parallel = predicate == Predicate::Parallel;
        match arms {
            [Turning(pivot), Fixed(base)] | [Fixed(base), Turning(pivot)] => {
                let command = if is_parallel { OpId::Line } else { OpId::PerpendicularLine };
                in_family(pivot, self.direction(command, vec![base]))
            }
            [Turning(Some(p)), Turning(Some(q))] if is_parallel => on(self.call(OpId::Line, vec![p, q])),
            // By Thales's theorem, it is the circle with the two pivots as a diameter.
            [Turning(Some(p)), Turning(Some(q))] if self.geometry.is_none() => {
                let centre = self.call(OpId::Midpoint, vec![p.clone(), q])?;
                on(self.call(OpId::Circle, vec![centre, p]))
            }
            _ => None,
        }
    }

    /// Returns the whole line that a segment or a ray is part of.
    fn whole_line(self, step: u32) -> Term {
        let points = self.problem.joined_points(step).filter(|_| self.problem.kind(step) != Kind::Line);
        points
            .and_then(|points| self.call(OpId::Line, points.map(|point| self.term(point)).into()))
            .unwrap_or(self.term(step))
    }

    /// Returns the two parallels at a distance from a fixed line, in Euclidean geometry only.
    fn parallels_at(self, line: u32, distance: Term) -> Loci {
        if self.geometry.is_some() {
            return None;
        }
        let base = self.whole_line(line);
        let start = self.problem.joined_points(line).map(|[from, _]| self.term(from));
        let normal =
            self.call(OpId::PerpendicularLine, vec![start.clone().unwrap_or_else(origin), base.clone()])?;
        let foot = start.or_else(|| self.call(OpId::Intersect, vec![normal.clone(), base.clone()]))?;
        let circle = self.call(OpId::Circle, vec![foot, distance])?;
        let offset_point = self.call(OpId::Intersect, vec![normal, circle])?;
        on(self.call(OpId::Line, vec![offset_point, base]))
    }

    /// Handles a moving line or circle that must pass through a fixed point, or touch a fixed line or curve.
    fn contact(self, moving: u32, fixed: u32) -> Loci {
        let other = self.fixed(fixed)?;
        if self.problem.kind(moving) == Kind::Conic {
            return Self { geometry: self.problem.geometry(moving), ..self }.circle_contact(moving, fixed);
        }
        let AngleArm::Turning(pivot) = self.arm(moving)? else { return None };
        let is_point = other.kind() == Kind::Point;
        in_family(pivot, if is_point { LineFamily::Through(other) } else { LineFamily::TangentTo(other) })
    }

    fn circle_contact(self, circle: u32, fixed: u32) -> Loci {
        let other = self.term(fixed);
        match (self.problem.meaning(circle)?, self.problem.operands(circle)) {
            (Meaning::CircleWithFreeRadius, &[centre]) if self.is_variable(circle) => {
                self.circles_touching(self.fixed(centre)?, fixed)
            }
            (Meaning::CircleThroughPoint, &[centre, point]) if self.is_variable(point) => {
                self.circles_touching(self.fixed(centre)?, fixed)
            }
            (Meaning::CircleThroughPoint, &[centre, point]) if self.is_variable(centre) => {
                let command = match other.kind() {
                    Kind::Point => OpId::PerpendicularBisector,
                    Kind::Line => OpId::Parabola,
                    _ => return None,
                };
                on(self.call(command, vec![self.fixed(point)?, other]))
            }
            (Meaning::CircleWithRadius, &[centre, radius]) if self.is_variable(centre) => {
                let radius = self.fixed(radius).filter(|radius| radius.kind() == Kind::Number)?;
                match other.kind() {
                    Kind::Point => on(self.call(OpId::Circle, vec![other, radius])),
                    Kind::Conic => {
                        self.offset_circles(self.call(OpId::Center, vec![other.clone()])?, radius, other)
                    }
                    _ => self.parallels_at(fixed, radius),
                }
            }
            (Meaning::Circumcircle, points) => {
                let command = match other.kind() {
                    Kind::Point => OpId::Circle,
                    _ if self.geometry.is_none() => OpId::TangentCircle,
                    _ => return None,
                };
                on(self.call(command, self.fixed_others(points)?.into_iter().chain([other]).collect()))
            }
            _ => None,
        }
    }

    /// Returns the circles about a centre that pass through a fixed point, or touch a fixed line or circle.
    fn circles_touching(self, centre: Term, fixed: u32) -> Loci {
        let other = self.term(fixed);
        match other.kind() {
            Kind::Point => on(self.call(OpId::Circle, vec![centre, other])),
            Kind::Conic => {
                let other_centre = self.call(OpId::Center, vec![other.clone()])?;
                let distance = self.call(OpId::Distance, vec![centre.clone(), other_centre])?;
                self.offset_circles(centre, distance, other)
            }
            _ => {
                let radius = self.call(OpId::Distance, vec![centre.clone(), self.whole_line(fixed)])?;
                on(self.call(OpId::Circle, vec![centre, radius]))
            }
        }
    }

    /// Returns the two circles about a centre whose radius is a length plus or minus that of a circle.
    fn offset_circles(self, centre: Term, length: Term, circle: Term) -> Loci {
        let offset = self.call(OpId::Radius, vec![circle])?;
        let locus = |sign| {
            let radius = self.call(sign, vec![length.clone(), offset.clone()])?;
            self.call(OpId::Circle, vec![centre.clone(), radius]).map(VariableLocus::On)
        };
        [OpId::Add, OpId::Minus].into_iter().map(locus).collect()
    }

    /// Handles an equation whose first side moves with the variable. The second may move too.
    fn equality(self, first: u32, second: u32) -> Loci {
        let finder = Self { geometry: self.problem.geometry(first), ..self };
        if !self.is_fixed(second) && self.problem.geometry(second) != finder.geometry {
            return None;
        }
        if self.problem.measured_between(first).is_some() {
            finder.equal_lengths(first, second)
        } else {
            finder.equal_angles(first, second)
        }
    }

    /// Returns the fixed object that a length is measured to from the variable.
    fn far_end(self, length: u32) -> Option<u32> {
        let [from, to] = self.problem.measured_between(length)?;
        [(from, to), (to, from)]
            .into_iter()
            .find_map(|(near, far)| (self.is_variable(near) && self.is_fixed(far)).then_some(far))
    }

    fn equal_lengths(self, first: u32, second: u32) -> Loci {
        let [point, line] = self.problem.measured_between(first)?;
        // A moving line at a fixed distance from a fixed point touches a circle.
        if let (Some(centre), Some(radius), Kind::Line) =
            (self.fixed(point), self.fixed(second), self.problem.kind(line))
        {
            let AngleArm::Turning(pivot) = self.arm(line)? else { return None };
            return in_family(pivot, LineFamily::TangentTo(self.call(OpId::Circle, vec![centre, radius])?));
        }
        let far_end = self.far_end(first)?;
        if self.is_fixed(second) {
            return self.at_distance(far_end, second);
        }
        let [a, b] = [far_end, self.far_end(second)?].map(|end| self.term(end));
        on(match (a.kind(), b.kind()) {
            (Kind::Point, Kind::Point) => self.call(OpId::PerpendicularBisector, vec![a, b]),
            (Kind::Line, Kind::Line) => self.call(OpId::AngleBisector, vec![a, b]),
            (Kind::Point, Kind::Line) => self.call(OpId::Parabola, vec![a, b]),
            (Kind::Line, Kind::Point) => self.call(OpId::Parabola, vec![b, a]),
            _ => None,
        })
    }

    /// Returns the points at a fixed distance from a fixed point or line.
    fn at_distance(self, from: u32, distance: u32) -> Loci {
        match self.problem.kind(from) {
            Kind::Point => {
                // `Circle(A, B)` reads better than `Circle(A, Distance(A, B))`.
                let point_on_circle = self
                    .problem
                    .measured_between(distance)
                    .filter(|ends| self.problem.geometry(distance) == self.geometry && ends.contains(&from))
                    .map(|[a, b]| if a == from { b } else { a })
                    .filter(|&end| self.problem.kind(end) == Kind::Point);
                on(self.call(
                    OpId::Circle,
                    vec![self.term(from), self.term(point_on_circle.unwrap_or(distance))],
                ))
            }
            Kind::Line => self.parallels_at(from, self.term(distance)),
            _ => None,
        }
    }

    fn equal_angles(self, first: u32, second: u32) -> Loci {
        use AngleArm::{Fixed, Turning};
        if let Some(angle) = self.fixed(second) {
            return match self.arms(first)? {
                [Fixed(base), Turning(pivot)] => {
                    in_family(pivot, self.direction(OpId::LineAtAngle, vec![base, angle]))
                }
                [Turning(pivot), Fixed(base)] => {
                    let angle = self.call(OpId::Minus, vec![angle])?;
                    in_family(pivot, self.direction(OpId::LineAtAngle, vec![base, angle]))
                }
                [Turning(Some(p)), Turning(Some(q))] => on(self.inscribed_angle_circle([p, q], angle)),
                _ => None,
            };
        }
        match (self.arms(first)?, self.arms(second)?) {
            ([Fixed(a), Turning(Some(p))], [Turning(Some(q)), Fixed(b)])
            | ([Turning(Some(q)), Fixed(b)], [Fixed(a), Turning(Some(p))]) => {
                let is_base =
                    |line: &Term| self.is_drawn_through(line, &p) && self.is_drawn_through(line, &q);
                if p == q {
                    let arms = vec![self.parallel_through(&p, a)?, self.parallel_through(&p, b)?];
                    on(self.call(OpId::AngleBisector, arms))
                } else if is_base(&a) && is_base(&b) {
                    // They are the base angles of an isosceles triangle.
                    on(self.call(OpId::PerpendicularBisector, vec![p, q]))
                } else {
                    None
                }
            }
            ([Fixed(a), Turning(Some(p))], [Fixed(b), Turning(Some(q))])
            | ([Turning(Some(p)), Fixed(a)], [Turning(Some(q)), Fixed(b)])
                if p != q =>
            {
                on(self.inscribed_angle_circle([p, q], self.call(OpId::Angle, vec![a, b])?))
            }
            _ => None,
        }
    }

    fn is_drawn_through(self, line: &Term, point: &Term) -> bool {
        match line {
            Term::Call(_, _, operands) => operands.contains(point),
            Term::Object(id, _) => self
                .problem
                .joined_points(self.problem.step_of[id] as u32)
                .is_some_and(|ends| ends.iter().any(|&end| self.term(end) == *point)),
            Term::Constant(_) => false,
        }
    }

    /// Returns the line itself if it is drawn through the point, and else its Euclidean parallel there.
    fn parallel_through(self, point: &Term, line: Term) -> Option<Term> {
        if self.is_drawn_through(&line, point) {
            Some(line)
        } else {
            self.call(OpId::Line, vec![point.clone(), line]).filter(|_| self.geometry.is_none())
        }
    }

    /// Returns the Euclidean circle from whose points the angle from `p` to `q` is `angle`, modulo 180°.
    fn inscribed_angle_circle(self, [p, q]: [Term; 2], angle: Term) -> Option<Term> {
        let chord = self.call(OpId::Line, vec![p.clone(), q.clone()]).filter(|_| self.geometry.is_none())?;
        let tangent =
            self.call(OpId::LineAtAngle, vec![p.clone(), chord, self.call(OpId::Minus, vec![angle])?])?;
        let diameters = vec![
            self.call(OpId::PerpendicularLine, vec![p.clone(), tangent])?,
            self.call(OpId::PerpendicularBisector, vec![p.clone(), q])?,
        ];
        self.call(OpId::Circle, vec![self.call(OpId::Intersect, diameters)?, p])
    }
}
