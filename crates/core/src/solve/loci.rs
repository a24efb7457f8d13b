//! Gao's cases: the line or the curve that one condition leaves to one object, the rest being known.

use poncelet_math::{Line, Triple};
use poncelet_ops::{Given, Kind};

use super::constraint::{Constraint, Demand};
use super::problem::ConstraintProblem;
use super::term::Term;
use crate::board::Id;

/// What one condition asks of a point, or of a line.
#[derive(Clone)]
pub(super) enum Locus {
    On(Term),
    Guide(Guide),
}

#[derive(Clone)]
pub(super) enum Guide {
    Through(Term),
    Touching(Term),
    /// The command that makes such a line through a point, with its geometry and its other operands.
    Heading(&'static str, Option<Id>, Vec<Term>),
}

/// An arm of an angle: known, or turning with the object about a pivot. Without one, it is the object.
#[derive(Clone, PartialEq)]
enum Arm {
    Fixed(Term),
    Turning(Option<Term>),
}

/// Reads one tie for one knob.
pub(super) struct Reader<'r> {
    pub rig: &'r ConstraintProblem,
    pub knob: usize,
    pub geometry: Option<Id>,
}

pub(super) fn horizon() -> Term {
    Term::Constant(Given::Line(Line::AT_INFINITY.triple()))
}

impl Guide {
    /// The lines that obey it and pass through a point.
    pub fn through(&self, point: Term) -> Option<Term> {
        match self {
            Self::Through(other) => Term::call("Line", None, vec![point, other.clone()]),
            Self::Touching(conic) => Term::call("Tangent", None, vec![point, conic.clone()]),
            Self::Heading(name, geometry, others) => {
                Term::call(name, *geometry, [point].into_iter().chain(others.clone()).collect())
            }
        }
    }

    /// The point that all its lines pass through, if there is one.
    pub fn vertex(&self) -> Option<Term> {
        match self {
            Self::Through(point) => Some(point.clone()),
            Self::Heading(_, None, _) => {
                Term::call("Intersect", None, vec![self.through(origin())?, horizon()])
            }
            _ => None,
        }
    }
}

fn origin() -> Term {
    Term::Constant(Given::Point(Triple::real(0.0, 0.0, 1.0)))
}

impl ConstraintProblem {
    pub(super) fn term(&self, step: u32) -> Term {
        Term::Object(self.parts[step as usize].id, self.parts[step as usize].kind)
    }

    /// The name of a step's operation, and its operands.
    pub(super) fn call(&self, step: u32) -> (&'static str, &[u32]) {
        let parents = self.program.parents(step as usize);
        let count = parents.len() - usize::from(self.parts[step as usize].geometry.is_some());
        (self.program.operation(step as usize).name(), &parents[..count])
    }

    pub(super) fn kind(&self, step: u32) -> Kind {
        self.parts[step as usize].kind
    }

    /// The name of a tie's condition, and its operands.
    pub(super) fn condition<'t>(&self, tie: &'t Constraint) -> Option<(&'static str, &'t [u32])> {
        let Demand::Condition(operation, geometry) = tie.demand else { return None };
        Some((operation.name(), &tie.slots[..tie.slots.len() - usize::from(geometry.is_some())]))
    }

    /// The two points that a line, a ray or a segment joins.
    pub(super) fn ends(&self, step: u32) -> Option<[u32; 2]> {
        match self.call(step) {
            ("Line" | "Segment" | "Ray" | "Vector", &[from, to]) if self.kind(to) == Kind::Point => {
                Some([from, to])
            }
            _ => None,
        }
    }

    /// What a length is measured between.
    pub(super) fn span(&self, step: u32) -> Option<[u32; 2]> {
        match self.call(step) {
            ("Distance", &[from, to]) => Some([from, to]),
            ("Distance", &[segment]) => self.ends(segment),
            _ => None,
        }
    }
}

impl Reader<'_> {
    fn is_it(&self, step: u32) -> bool {
        step as usize == self.rig.knobs[self.knob].step
    }

    fn fixed(&self, step: u32) -> Option<Term> {
        self.rig.knobs[self.knob].below.binary_search(&step).is_err().then(|| self.rig.term(step))
    }

    fn call(&self, name: &str, operands: Vec<Term>) -> Option<Term> {
        Term::call(name, self.geometry, operands)
    }

    /// The rest of some operands, if just one is the object and they do not move with it.
    fn others(&self, operands: &[u32]) -> Option<Vec<Term>> {
        let others: Vec<_> = operands
            .iter()
            .filter(|&&step| !self.is_it(step))
            .map(|&step| self.fixed(step))
            .collect::<Option<_>>()?;
        (others.len() + 1 == operands.len()).then_some(others)
    }

    fn join(&self, ends: [u32; 2]) -> Option<Arm> {
        match ends.map(|end| self.fixed(end)) {
            [Some(from), Some(to)] => self.call("Line", vec![from, to]).map(Arm::Fixed),
            _ => Some(Arm::Turning(self.others(&ends)?.pop())),
        }
    }

    fn arm(&self, step: u32) -> Option<Arm> {
        match self.fixed(step) {
            Some(line) => Some(Arm::Fixed(line)),
            None if self.is_it(step) => Some(Arm::Turning(None)),
            None => self.join(self.rig.ends(step)?),
        }
    }

    fn arms(&self, angle: u32) -> Option<[Arm; 2]> {
        match self.rig.call(angle) {
            ("Angle", &[from, vertex, to]) => Some([self.join([vertex, from])?, self.join([vertex, to])?]),
            ("Angle", &[first, last]) => Some([self.arm(first)?, self.arm(last)?]),
            _ => None,
        }
    }

    fn guided(&self, pivot: Option<Term>, guide: Guide) -> Option<Vec<Locus>> {
        Some(vec![match pivot {
            Some(pivot) => Locus::On(guide.through(pivot)?),
            None => Locus::Guide(guide),
        }])
    }

    /// The alternatives that a tie leaves, if it is one of the known cases.
    pub fn loci(&self, tie: &Constraint) -> Option<Vec<Locus>> {
        let on = |term: Option<Term>| Some(vec![Locus::On(term?)]);
        match self.rig.condition(tie)? {
            ("AreCollinear", points) => on(self.call("Line", self.others(points)?)),
            ("AreConcyclic", points) => on(self.call("Circle", self.others(points)?)),
            ("AreConcurrent", lines) => {
                let (known, moving): (Vec<u32>, Vec<u32>) =
                    lines.iter().partition(|&&line| self.fixed(line).is_some());
                let (&[line], Some(vertex)) = (
                    &moving[..],
                    self.call("Intersect", known.iter().map(|&line| self.carrier(line)).collect()),
                ) else {
                    return None;
                };
                let Arm::Turning(pivot) = self.arm(line)? else { return None };
                self.guided(pivot, Guide::Through(vertex))
            }
            (name @ ("AreParallel" | "ArePerpendicular"), &[first, second]) => {
                match [self.arm(first)?, self.arm(second)?] {
                    [Arm::Turning(pivot), Arm::Fixed(base)] | [Arm::Fixed(base), Arm::Turning(pivot)] => {
                        let command = if name == "AreParallel" { "Line" } else { "PerpendicularLine" };
                        self.guided(pivot, Guide::Heading(command, self.geometry, vec![base]))
                    }
                    [Arm::Turning(Some(p)), Arm::Turning(Some(q))] if name == "AreParallel" => {
                        on(self.call("Line", vec![p, q]))
                    }
                    // Thales.
                    [Arm::Turning(Some(p)), Arm::Turning(Some(q))] if self.geometry.is_none() => {
                        on(self.call("Circle", vec![self.call("Midpoint", vec![p.clone(), q])?, p]))
                    }
                    _ => None,
                }
            }
            ("IsOn", &[point, path]) if self.is_it(point) => {
                on(self.fixed(path).filter(|path| !matches!(path.kind(), Kind::Polygon | Kind::Locus)))
            }
            ("IsOn", &[known, curve]) => self.contact(curve, known),
            ("IsTangent", &[first, second]) if self.fixed(first).is_some() => self.contact(second, first),
            ("IsTangent", &[first, second]) => self.contact(first, second),
            ("==", &[first, second]) if self.fixed(first).is_some() => self.equality(second, first),
            ("==", &[first, second]) => self.equality(first, second),
            _ => None,
        }
    }

    /// The whole line, for a segment or a ray.
    fn carrier(&self, step: u32) -> Term {
        let ends = self.rig.ends(step).filter(|_| self.rig.kind(step) != Kind::Line);
        ends.and_then(|ends| self.call("Line", ends.map(|end| self.rig.term(end)).into()))
            .unwrap_or(self.rig.term(step))
    }

    /// The two parallels at a distance from a known line.
    fn beside(&self, line: u32, distance: Term) -> Option<Vec<Locus>> {
        let (base, start) = (self.carrier(line), self.rig.ends(line).map(|[from, _]| self.rig.term(from)));
        let normal =
            self.call("PerpendicularLine", vec![start.clone().unwrap_or_else(origin), base.clone()])?;
        let foot = start.or_else(|| self.call("Intersect", vec![normal.clone(), base.clone()]))?;
        let through = self.call("Intersect", vec![normal, self.call("Circle", vec![foot, distance])?])?;
        Some(vec![Locus::On(self.call("Line", vec![through, base])?)]).filter(|_| self.geometry.is_none())
    }

    /// A line or a circle that moves with the object is to pass through a known point, or touch a known line or curve.
    fn contact(&self, moving: u32, known: u32) -> Option<Vec<Locus>> {
        let (other, kind) = (self.fixed(known)?, self.rig.kind(known));
        if self.rig.kind(moving) != Kind::Conic {
            let Arm::Turning(pivot) = self.arm(moving)? else { return None };
            return self.guided(
                pivot,
                if kind == Kind::Point { Guide::Through(other) } else { Guide::Touching(other) },
            );
        }
        let reader = Self { geometry: self.rig.parts[moving as usize].geometry, ..*self };
        let call = |name, operands| reader.call(name, operands);
        // With a circle, the two sizes add up or take from each other.
        let with_radius = |centre: Term, length: Term| {
            let circle = |sign| {
                call(
                    "Circle",
                    vec![
                        centre.clone(),
                        call(sign, vec![length.clone(), call("Radius", vec![other.clone()])?])?,
                    ],
                )
            };
            ["+", "-"].into_iter().map(|sign| circle(sign).map(Locus::On)).collect()
        };
        let about = |centre: Term| match kind {
            Kind::Point => Some(vec![Locus::On(call("Circle", vec![centre, other.clone()])?)]),
            Kind::Conic => with_radius(
                centre.clone(),
                call("Distance", vec![centre, call("Center", vec![other.clone()])?])?,
            ),
            _ => Some(vec![Locus::On(call(
                "Circle",
                vec![centre.clone(), call("Distance", vec![centre, self.carrier(known)])?],
            )?)]),
        };
        let on = |term: Option<Term>| Some(vec![Locus::On(term?)]);
        match (self.rig.call(moving), kind) {
            (("Circle", &[centre]), _) if self.is_it(moving) => about(self.fixed(centre)?),
            (("Circle", &[centre, rim]), _) if self.is_it(rim) => about(self.fixed(centre)?),
            (("Circle", &[centre, size]), _) if self.is_it(centre) => match (self.fixed(size)?, kind) {
                (rim, Kind::Point) if rim.kind() == Kind::Point => {
                    on(call("PerpendicularBisector", vec![rim, other]))
                }
                (rim, Kind::Line) if rim.kind() == Kind::Point => on(call("Parabola", vec![rim, other])),
                (radius, _) if radius.kind() != Kind::Number => None,
                (radius, Kind::Point) => on(call("Circle", vec![other, radius])),
                (radius, Kind::Conic) => with_radius(call("Center", vec![other.clone()])?, radius),
                (radius, _) => reader.beside(known, radius),
            },
            (("Circle", points @ &[_, _, _]), _) if kind == Kind::Point || reader.geometry.is_none() => {
                on(call(
                    if kind == Kind::Point { "Circle" } else { "TangentCircle" },
                    self.others(points)?.into_iter().chain([other]).collect(),
                ))
            }
            _ => None,
        }
    }

    /// The first side moves with the object.
    fn equality(&self, first: u32, second: u32) -> Option<Vec<Locus>> {
        let reader = Self { geometry: self.rig.parts[first as usize].geometry, ..*self };
        if self.fixed(second).is_none() && self.rig.parts[second as usize].geometry != reader.geometry {
            return None;
        }
        if self.rig.span(first).is_some() {
            reader.equal_lengths(first, second)
        } else {
            reader.equal_angles(first, second)
        }
    }

    /// What a length is measured to from the object.
    fn far_end(&self, length: u32) -> Option<u32> {
        let [from, to] = self.rig.span(length)?;
        [(from, to), (to, from)]
            .into_iter()
            .find_map(|(near, far)| (self.is_it(near) && self.fixed(far).is_some()).then_some(far))
    }

    fn equal_lengths(&self, first: u32, second: u32) -> Option<Vec<Locus>> {
        let on = |name, operands| Some(vec![Locus::On(self.call(name, operands)?)]);
        let [point, line] = self.rig.span(first)?;
        if let (Some(centre), Some(radius), Kind::Line) =
            (self.fixed(point), self.fixed(second), self.rig.kind(line))
        {
            let Arm::Turning(pivot) = self.arm(line)? else { return None };
            return self.guided(pivot, Guide::Touching(self.call("Circle", vec![centre, radius])?));
        }
        let far = self.far_end(first)?;
        let (here, kind) = (self.rig.term(far), self.rig.kind(far));
        if let Some(length) = self.fixed(second) {
            let is_alike = self.rig.parts[second as usize].geometry == self.geometry;
            let rim = self
                .rig
                .span(second)
                .filter(|ends| is_alike && ends.contains(&far))
                .map(|[a, b]| if a == far { b } else { a });
            return match kind {
                Kind::Point => on(
                    "Circle",
                    vec![
                        here,
                        rim.filter(|&rim| self.rig.kind(rim) == Kind::Point)
                            .map_or(length, |rim| self.rig.term(rim)),
                    ],
                ),
                Kind::Line => self.beside(far, length),
                _ => None,
            };
        }
        let there = self.rig.term(self.far_end(second)?);
        match (kind, there.kind()) {
            (Kind::Point, Kind::Point) => on("PerpendicularBisector", vec![here, there]),
            (Kind::Line, Kind::Line) => on("AngleBisector", vec![here, there]),
            (Kind::Point, Kind::Line) => on("Parabola", vec![here, there]),
            (Kind::Line, Kind::Point) => on("Parabola", vec![there, here]),
            _ => None,
        }
    }

    fn equal_angles(&self, first: u32, second: u32) -> Option<Vec<Locus>> {
        use Arm::{Fixed, Turning};
        let on = |term: Option<Term>| Some(vec![Locus::On(term?)]);
        if let Some(angle) = self.fixed(second) {
            return match self.arms(first)? {
                [Fixed(base), Turning(pivot)] => {
                    self.guided(pivot, Guide::Heading("LineAtAngle", self.geometry, vec![base, angle]))
                }
                [Turning(pivot), Fixed(base)] => self.guided(
                    pivot,
                    Guide::Heading("LineAtAngle", self.geometry, vec![base, self.call("-", vec![angle])?]),
                ),
                [Turning(Some(p)), Turning(Some(q))] => on(self.seeing([p, q], angle)),
                _ => None,
            };
        }
        match (self.arms(first)?, self.arms(second)?) {
            ([Fixed(a), Turning(Some(p))], [Turning(Some(q)), Fixed(b)])
            | ([Turning(Some(q)), Fixed(b)], [Fixed(a), Turning(Some(p))]) => {
                if p == q {
                    on(self.call("AngleBisector", vec![self.through(&p, a)?, self.through(&p, b)?]))
                } else {
                    // Equal base angles.
                    let is_base = |line: &Term| self.joins(line, &p) && self.joins(line, &q);
                    on((is_base(&a) && is_base(&b))
                        .then(|| self.call("PerpendicularBisector", vec![p, q]))?)
                }
            }
            ([Fixed(a), Turning(Some(p))], [Fixed(b), Turning(Some(q))])
            | ([Turning(Some(p)), Fixed(a)], [Turning(Some(q)), Fixed(b)])
                if p != q =>
            {
                on(self.seeing([p, q], self.call("Angle", vec![a, b])?))
            }
            _ => None,
        }
    }

    /// Whether a line was drawn through a point.
    fn joins(&self, line: &Term, point: &Term) -> bool {
        match line {
            Term::Call(_, _, ends) => ends.contains(point),
            Term::Object(id, _) => self
                .rig
                .ends(self.rig.steps[id] as u32)
                .is_some_and(|ends| ends.iter().any(|&end| self.rig.term(end) == *point)),
            Term::Constant(_) => false,
        }
    }

    /// The line itself, or its parallel through a point.
    fn through(&self, point: &Term, line: Term) -> Option<Term> {
        if self.joins(&line, point) {
            Some(line)
        } else {
            self.call("Line", vec![point.clone(), line]).filter(|_| self.geometry.is_none())
        }
    }

    /// The circle from which the turn from one point to another is a given angle, or that and a half turn.
    fn seeing(&self, [p, q]: [Term; 2], angle: Term) -> Option<Term> {
        let chord = self.call("Line", vec![p.clone(), q.clone()]).filter(|_| self.geometry.is_none())?;
        let tangent = self.call("LineAtAngle", vec![p.clone(), chord, self.call("-", vec![angle])?])?;
        let radii = vec![
            self.call("PerpendicularLine", vec![p.clone(), tangent])?,
            self.call("PerpendicularBisector", vec![p.clone(), q])?,
        ];
        self.call("Circle", vec![self.call("Intersect", radii)?, p])
    }
}
