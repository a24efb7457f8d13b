//! The type of a table entry: its signature, its formula, and what other modules need to know about it.

mod hints;

use glam::DVec2;
pub use hints::{ConditionMark, Meaning, Predicate};
use poncelet_math::{Point, Undefined};

use crate::motion::{FastPath, StepReport};
use crate::residual::ResidualFn;
use crate::{
    IconStroke, Kind, LocusPosition, Mechanism, ObjectState, OpId, Operands, Roots, SlidingFormula, Trace,
    TraceStep, Value,
};

/// One overload of a command: a construction with one signature.
///
/// The parser, the tools, the file format, the solver and the command reference all work from these
/// entries, so a new construction or condition needs only its entry in [`table`](crate::table).
#[derive(Debug)]
pub struct Operation {
    /// The command that it belongs to. Entries that share one differ in their parameters.
    pub id: OpId,
    pub notation: Notation,
    pub parameters: &'static [Parameter],
    /// Whether the last parameter may be repeated any number of times.
    pub repeats: bool,
    /// The kind of the result, or `None` if it is that of operand [`Self::result_kind_operand`].
    pub result: Option<Kind>,
    pub formula: Formula,
    pub needs: Needs,
    /// The entry that replaces this one outside Euclidean geometry, where it has more results.
    pub non_euclidean: Option<&'static Operation>,
    /// The entry that replaces this one inside the solver. It is for formulas that have a value only if
    /// the operands meet a condition exactly, which they do not between the solver's iterations.
    pub lenient: Option<&'static Operation>,
    /// A cheaper way to compute the value from real, finite operands.
    pub fast_path: Option<FastPath>,
    /// What always holds between the result and the operands. The command reference lists these.
    pub relations: &'static [Relation],
    /// Which construction or measurement it is, if the solver can make use of that.
    pub meaning: Option<Meaning>,
    /// For a condition that can be required: how far it is from holding. If the last parameter repeats,
    /// the function is given only the minimum number of operands.
    pub residual: Option<ResidualFn>,
    /// For a condition: what it states. Without this, the solver meets it numerically.
    pub predicate: Option<Predicate>,
    /// For a condition: how it is marked on the figure when it is required. Without this, it gets a "=".
    pub mark: Option<ConditionMark>,
    /// Computes where a measurement or a condition is shown on the figure.
    pub annotation: Option<fn(Operands<'_>) -> Option<Annotation>>,
    /// Its description in the command reference. An entry without one is internal.
    pub help: &'static str,
    /// An example call, valid in the figure [`SAMPLE_FIGURE`](crate::table::SAMPLE_FIGURE).
    pub example: &'static str,
    /// The text on its button. An entry without one is not offered beside a selection.
    pub button_label: &'static str,
    pub icon: &'static [IconStroke],
}

/// Entries are compared by address.
impl PartialEq for Operation {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// The structure that an operation needs from the geometry that it is made in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Needs {
    /// It is projective, and means the same in every geometry.
    Nothing,
    /// It needs to know what is at infinity. An affine geometry is enough.
    Affine,
    /// It needs distances or angles, which an affine geometry does not have.
    Metric,
}

/// How an operation is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// As a name with its operands in brackets.
    Call,
    /// Between its two operands, with this precedence. A higher number binds more tightly.
    Infix(u8),
    /// Before its one operand, with this precedence.
    Prefix(u8),
    /// As a list of operands with this opening, separator and closing, such as `(x, y)`.
    Bracketed(&'static str, &'static str, &'static str),
}

/// One parameter of a signature: its label for users, and the kinds of operand that it accepts.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub label: &'static str,
    pub accepts: &'static [Kind],
}

/// How the value follows from the operands and the object's [`ObjectState`].
#[derive(Clone, Copy, Debug)]
pub enum Formula {
    /// A free object, whose state holds its value.
    Given,
    /// An object with one degree of freedom, whose state holds its parameter.
    Sliding(SlidingFormula),
    /// A point that slides on a locus.
    Following,
    /// A function of the operands with a single result.
    One(fn(Operands<'_>) -> Result<Value, Undefined>),
    /// A function with several results (roots). The state says which of them is this object.
    Several(fn(Operands<'_>) -> Result<Roots, Undefined>),
    /// A locus or a map, made from the whole construction between its two operands.
    Swept {
        /// The index of the operand that moves the other.
        driver: usize,
        make: fn(Mechanism) -> Result<Value, Undefined>,
    },
}

impl Formula {
    /// Returns whether the value must be followed in small steps to keep it from jumping.
    pub fn is_traced(self) -> bool {
        matches!(self, Self::Several(_) | Self::Following)
    }

    /// Returns the index of the driving operand of a [`Self::Swept`] formula.
    pub fn driver(self) -> Option<usize> {
        if let Self::Swept { driver, .. } = self { Some(driver) } else { None }
    }
}

/// What always holds between the result and the operand with this index.
#[derive(Clone, Copy, Debug)]
pub enum Relation {
    LiesOn(usize),
    PassesThrough(usize),
    Touches(usize),
    /// The result passes through the operand if that is a point, and else touches it.
    Fits(usize),
    ParallelTo(usize),
    PerpendicularTo(usize),
    CentredAt(usize),
}

/// Where a measurement is shown, in world coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Annotation {
    /// Along the segment between two positions.
    Length(DVec2, DVec2),
    /// As an angle: the vertex, and the directions of the first and the last arm.
    Angle(DVec2, [DVec2; 2]),
    /// As text beside a position.
    Beside(DVec2),
}

impl Operation {
    /// The defaults, which are those of a free point. Table entries list how they differ from it.
    pub(super) const BASE: Self = Self {
        id: OpId::Free,
        notation: Notation::Call,
        parameters: &[],
        repeats: false,
        result: Some(Kind::Point),
        formula: Formula::Given,
        needs: Needs::Nothing,
        non_euclidean: None,
        lenient: None,
        fast_path: None,
        relations: &[],
        meaning: None,
        residual: None,
        predicate: None,
        mark: None,
        annotation: None,
        help: "",
        example: "",
        button_label: "",
        icon: &[],
    };

    /// Returns its name in scripts and documents.
    pub fn name(&self) -> &'static str {
        self.id.name()
    }

    /// Returns the parameter for operand `k`, allowing for one that repeats.
    pub fn parameter(&self, k: usize) -> Option<&Parameter> {
        self.parameters.get(k).or(self.parameters.last().filter(|_| self.repeats))
    }

    /// Returns whether operands of these kinds fit the signature.
    pub fn accepts(&self, kinds: &[Kind]) -> bool {
        let fits = |(k, kind)| self.parameter(k).is_some_and(|p| p.accepts.contains(kind));
        kinds.len() >= self.parameters.len()
            && kinds.iter().enumerate().all(fits)
            && (self.result_kind_operand() == 0 || kinds[1..].iter().all(|kind| *kind == kinds[1]))
    }

    /// Returns the index of the operand whose kind the result has if [`Self::result`] is `None`. It is the
    /// first, unless that is the condition of an `If`.
    pub fn result_kind_operand(&self) -> usize {
        usize::from(
            self.result.is_none()
                && matches!(self.formula, Formula::One(_))
                && self.parameters[0].accepts == [Kind::Boolean],
        )
    }

    /// Returns the signature as it is typed, such as `Midpoint(point, point)`.
    pub fn signature(&self) -> String {
        let parameters: Vec<_> = self.parameters.iter().map(|p| p.label).collect();
        let more = if self.repeats { ", …" } else { "" };
        match self.notation {
            Notation::Call => format!("{}({}{more})", self.name(), parameters.join(", ")),
            Notation::Infix(_) => parameters.join(&format!(" {} ", self.name())),
            Notation::Prefix(_) => format!("{}{}", self.name(), parameters.concat()),
            Notation::Bracketed(open, between, close) => {
                format!("{open}{}{close}", parameters.join(between))
            }
        }
    }

    /// Returns the kind of the result, given that of operand [`Self::result_kind_operand`].
    pub fn result_kind(&self, operand_kind: Option<Kind>) -> Kind {
        self.result.or(operand_kind).unwrap_or(Kind::Point)
    }

    /// Returns whether the operands leave a choice, of a root or of a position, that `near` can make.
    pub fn has_choice(&self) -> bool {
        matches!(self.formula, Formula::Sliding(_) | Formula::Following | Formula::Several(_))
    }

    /// Returns whether a tool must ask for a position as well as the operands. That is so for an object
    /// that slides, but not along its first operand, so that the tap on that operand does not place it.
    pub fn needs_position(&self) -> bool {
        matches!(self.formula, Formula::Sliding(_)) && self.parameters[0].accepts.contains(&Kind::Point)
    }

    /// Returns whether the object has exactly one degree of freedom, so that it can drive a locus.
    pub fn can_drive(&self) -> bool {
        match self.formula {
            Formula::Given => self.result == Some(Kind::Number),
            Formula::Sliding(_) | Formula::Following => self.result != Some(Kind::Text),
            _ => false,
        }
    }

    /// Returns the state that a new object starts with. `near` and `rank` choose among its results.
    pub fn initial_state(&self, near: Option<DVec2>, rank: usize) -> ObjectState {
        if self.has_choice() { ObjectState::InitialGuess { near, rank } } else { ObjectState::None }
    }

    /// Computes the value and updates the state. While the value is undefined the state is left alone, so
    /// that the object comes back where it was.
    pub(super) fn evaluate(
        &self,
        operands: Operands<'_>,
        state: &mut ObjectState,
        step: TraceStep,
    ) -> (Value, StepReport) {
        let mut report = StepReport::default();
        let value = match self.formula {
            Formula::One(formula) => self.check_geometry(operands).and_then(|()| formula(operands)),
            Formula::Given => match state {
                ObjectState::Given(given) => given.value(),
                _ => Err(Undefined::WrongKind),
            },
            Formula::Sliding(slide) => {
                self.check_geometry(operands).and_then(|()| evaluate_sliding(slide, operands, state, step))
            }
            Formula::Following => follow_locus(operands, state, step, &mut report).map(Value::Point),
            Formula::Several(_) => trace_root(&self.roots(operands), operands, state, step, &mut report),
            // Only a `Program` knows the construction between the two operands.
            Formula::Swept { .. } => Err(Undefined::NotDriven),
        };
        (value.unwrap_or_else(Value::Undefined), report)
    }

    /// Fails if the geometry, which is the last operand, is undefined or lacks what the operation needs.
    fn check_geometry(&self, operands: Operands<'_>) -> Result<(), Undefined> {
        match (self.needs, operands.last()) {
            (Needs::Nothing, _) => Ok(()),
            (_, Some(Value::Undefined(reason))) => Err(*reason),
            (Needs::Metric, Some(Value::Geometry(geometry))) if geometry.is_affine() => {
                Err(Undefined::Affine)
            }
            _ => Ok(()),
        }
    }

    /// Returns all the results of a [`Formula::Several`].
    pub fn roots(&self, operands: Operands<'_>) -> Result<Roots, Undefined> {
        let Formula::Several(formula) = self.formula else { return Err(Undefined::NoSuchRoot) };
        self.check_geometry(operands).and_then(|()| formula(operands))
    }

    /// Returns the state that brings a sliding object nearest to a position.
    pub fn slide_to(
        &self,
        operands: Operands<'_>,
        before: &ObjectState,
        position: DVec2,
    ) -> Result<ObjectState, Undefined> {
        match (self.formula, before) {
            (Formula::Sliding(slide), ObjectState::PathPosition(before)) => Ok(ObjectState::PathPosition(
                (slide.project)(operands, Some(position), Some(before))?.continuing(before),
            )),
            (Formula::Sliding(slide), _) => {
                (slide.project)(operands, Some(position), None).map(ObjectState::PathPosition)
            }
            _ => {
                Ok(ObjectState::LocusPosition(LocusPosition::new(operands.locus(0)?, Some(position))?.into()))
            }
        }
    }

    /// Computes the value for operands that are not on a board.
    pub fn apply(&self, operands: &[Value], state: &mut ObjectState) -> Value {
        Operands::with(operands, |operands| self.evaluate(operands, state, TraceStep::JUMP).0)
    }
}

/// Evaluates a [`Formula::Sliding`].
fn evaluate_sliding(
    slide: SlidingFormula,
    operands: Operands<'_>,
    state: &mut ObjectState,
    step: TraceStep,
) -> Result<Value, Undefined> {
    let mut on_path = match *state {
        ObjectState::PathPosition(on_path) if on_path.parameter.is_none() && step.is_jump => {
            (slide.project)(operands, Some(on_path.position), None)?
        }
        ObjectState::PathPosition(on_path) => on_path,
        ObjectState::InitialGuess { near, .. } => (slide.project)(operands, near, None)?,
        _ => (slide.project)(operands, None, None)?,
    };
    let value = (slide.value)(operands, &on_path);
    if let Some(position) =
        value.as_ref().ok().and_then(Value::position).filter(|_| on_path.parameter.is_some())
    {
        on_path.position = position;
    }
    *state = ObjectState::PathPosition(on_path);
    value
}

/// Evaluates a [`Formula::Several`]: picks a root if none is chosen yet, and follows it.
#[inline]
fn trace_root(
    roots: &Result<Roots, Undefined>,
    operands: Operands<'_>,
    state: &mut ObjectState,
    step: TraceStep,
    report: &mut StepReport,
) -> Result<Value, Undefined> {
    let roots = roots.as_ref().map_err(|reason| *reason);
    match *state {
        ObjectState::Trace(_) => {}
        ObjectState::InitialGuess { near, rank } => {
            *state = ObjectState::Trace(Trace::start(roots?, near, rank)?.into())
        }
        _ => *state = ObjectState::Trace(Trace::start(roots?, None, 0)?.into()),
    }
    let ObjectState::Trace(trace) = state else { return Err(Undefined::WrongKind) };
    let value;
    (value, *report) = trace.follow(roots, operands, step);
    value
}

/// Evaluates a [`Formula::Following`].
fn follow_locus(
    operands: Operands<'_>,
    state: &mut ObjectState,
    step: TraceStep,
    report: &mut StepReport,
) -> Result<Point, Undefined> {
    let locus = operands.locus(0)?;
    let near = match state {
        // Part of the way through a move, an approximate position is enough.
        ObjectState::PathPosition(on_path) if !step.is_jump => return Point::from_position(on_path.position),
        ObjectState::PathPosition(on_path) => Some(on_path.position),
        ObjectState::InitialGuess { near, .. } => *near,
        ObjectState::LocusPosition(follower) => match follower.follow(locus, step) {
            Some((point, follower_report)) => {
                *report = follower_report;
                return point;
            }
            None => Some(follower.position),
        },
        _ => None,
    };
    let follower = LocusPosition::new(locus, near)?;
    let point = Point::from_position(follower.position);
    *state = ObjectState::LocusPosition(follower.into());
    point
}
