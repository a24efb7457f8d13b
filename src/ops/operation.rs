use glam::DVec2;

use super::{Kind, Memory, Operands, Ride, Roots, Stroke, Trace, Value};
use crate::math::Undefined;

/// One construction with one signature. The parser, the tools, the selection's buttons, the file
/// format and the command reference all read these entries and know no construction themselves.
#[derive(Debug)]
pub(crate) struct Operation {
    /// Its name in scripts and documents. Entries that share one differ in their parameters.
    pub name: &'static str,
    pub notation: Notation,
    pub parameters: &'static [Parameter],
    /// Whether the last parameter may be given any number of times more.
    pub repeats: bool,
    pub result: Kind,
    pub formula: Formula,
    pub relations: &'static [Relation],
    /// How a number is shown on the figure.
    pub annotation: Option<fn(Operands<'_>) -> Option<Annotation>>,
    pub help: &'static str,
    /// The word on its button. An entry without one is not offered beside a selection.
    pub word: &'static str,
    pub icon: &'static [Stroke],
}

/// How an operation is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Call,
    /// Between its two operands, binding this tightly.
    Infix(u8),
    /// Before its one operand, binding this tightly.
    Prefix(u8),
    /// An opening, a separator and a closing.
    Bracketed(&'static str, &'static str, &'static str),
}

/// A place in a signature.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub label: &'static str,
    pub accepts: &'static [Kind],
}

/// How the value follows from the operands and the object's [`Memory`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Formula {
    /// A free object: the memory is the value.
    Given,
    /// A point that slides on its operand: the memory says where.
    OnPath,
    One(fn(Operands<'_>) -> Result<Value, Undefined>),
    /// The memory says which of the results is this object.
    Several(fn(Operands<'_>) -> Result<Roots, Undefined>),
}

/// What always holds between the result and the operand with this index.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Relation {
    LiesOn(usize),
    PassesThrough(usize),
    Touches(usize),
    ParallelTo(usize),
    PerpendicularTo(usize),
    CentredAt(usize),
}

/// What a measure spans on the paper.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Annotation {
    Length(DVec2, DVec2),
    /// The vertex and the direction that the turn starts from.
    Turn(DVec2, DVec2),
}

/// The result of evaluating one object.
pub(crate) struct Outcome {
    pub value: Value,
    /// A root moved so far that it may have been taken for another; a shorter step would tell.
    pub is_doubtful: bool,
}

impl Operation {
    /// The plainest entry; the table's entries say how they differ from it.
    pub(super) const BASE: Self = Self {
        name: "",
        notation: Notation::Call,
        parameters: &[],
        repeats: false,
        result: Kind::Point,
        formula: Formula::Given,
        relations: &[],
        annotation: None,
        help: "",
        word: "",
        icon: &[],
    };

    pub fn parameter(&self, k: usize) -> Option<&Parameter> {
        self.parameters.get(k).or(self.parameters.last().filter(|_| self.repeats))
    }

    pub fn accepts(&self, kinds: &[Kind]) -> bool {
        let fits = |(k, kind)| self.parameter(k).is_some_and(|p| p.accepts.contains(kind));
        kinds.len() >= self.parameters.len() && kinds.iter().enumerate().all(fits)
    }

    /// As it is typed, such as `Midpoint(point, point)`.
    pub fn signature(&self) -> String {
        let parameters: Vec<_> = self.parameters.iter().map(|p| p.label).collect();
        let more = if self.repeats { ", …" } else { "" };
        match self.notation {
            Notation::Call => format!("{}({}{more})", self.name, parameters.join(", ")),
            Notation::Infix(_) => parameters.join(&format!(" {} ", self.name)),
            Notation::Prefix(_) => format!("{}{}", self.name, parameters.concat()),
            Notation::Bracketed(open, between, close) => {
                format!("{open}{}{close}", parameters.join(between))
            }
        }
    }

    /// Whether there is a choice that `near` can make.
    pub fn has_choice(&self) -> bool {
        matches!(self.formula, Formula::OnPath | Formula::Several(_))
    }

    /// The memory that a new object starts with.
    pub fn first_memory(&self, near: Option<DVec2>, rank: usize) -> Memory {
        if self.has_choice() { Memory::Wish { near, rank } } else { Memory::None }
    }

    /// Computes the value, and brings the memory up to date. While the value is undefined the
    /// memory is left alone, so the object heals where it was.
    pub fn evaluate(&self, operands: Operands<'_>, memory: &mut Memory) -> Outcome {
        let mut is_doubtful = false;
        let value = match self.formula {
            Formula::One(formula) => formula(operands),
            Formula::Given => match memory {
                Memory::Given(given) => given.value(),
                _ => Err(Undefined::WrongKind),
            },
            Formula::OnPath => operands.value(0).and_then(|path| {
                let ride = match *memory {
                    Memory::Ride(ride) => ride,
                    Memory::Wish { near, .. } => Ride::board(path, near, None)?,
                    _ => Ride::board(path, None, None)?,
                };
                *memory = Memory::Ride(ride);
                ride.point(path).map(Value::Point)
            }),
            Formula::Several(formula) => formula(operands).and_then(|roots| {
                let (near, rank) = match memory {
                    Memory::Trace(trace) => {
                        is_doubtful = trace.follow(&roots);
                        return trace.value(&roots);
                    }
                    Memory::Wish { near, rank } => (*near, *rank),
                    _ => (None, 0),
                };
                let trace = Trace::start(&roots, near, rank)?;
                let value = trace.value(&roots);
                *memory = Memory::Trace(trace);
                value
            }),
        };
        Outcome { value: value.unwrap_or_else(Value::Undefined), is_doubtful }
    }

    /// The value for operands that are not on a board.
    pub fn apply(&self, operands: &[Value], mut memory: Memory) -> Value {
        Operands::with(operands, |operands| self.evaluate(operands, &mut memory).value)
    }
}
