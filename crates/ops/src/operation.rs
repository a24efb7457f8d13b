use glam::DVec2;
use poncelet_math::{Point, Undefined};

use crate::motion::Report;
use crate::residual::ResidualFn;
use crate::{
    Follower, IconStroke, Kind, Mechanism, ObjectState, OpId, Operands, Roots, Slide, Trace, TraceStep, Value,
};

/// One construction with one signature. The parser, the tools, the selection's buttons, the file
/// format and the command reference all read these entries and know no construction themselves.
#[derive(Debug)]
pub struct Operation {
    /// The command that it belongs to. Entries that share one differ in their parameters.
    pub id: OpId,
    pub notation: Notation,
    pub parameters: &'static [Parameter],
    /// Whether the last parameter may be given any number of times more.
    pub repeats: bool,
    /// None for the kind of the first operand, or of those after a condition.
    pub result: Option<Kind>,
    pub formula: Formula,
    pub needs: Needs,
    /// The entry that takes its place outside Euclidean geometry, where it has more results.
    pub general: Option<&'static Operation>,
    /// The one that takes its place while a solver is at work, if it has a value only where its
    /// operands meet some condition exactly.
    pub lenient: Option<&'static Operation>,
    pub relations: &'static [Relation],
    /// For a condition that can be required. One that repeats is given its least number of operands.
    pub misfit: Option<ResidualFn>,
    /// How a number is shown on the figure.
    pub annotation: Option<fn(Operands<'_>) -> Option<Annotation>>,
    pub help: &'static str,
    /// A use of it on the figure [`SAMPLE`](crate::table::SAMPLE).
    pub example: &'static str,
    /// The word on its button. An entry without one is not offered beside a selection.
    pub word: &'static str,
    pub icon: &'static [IconStroke],
}

/// Each entry is only itself.
impl PartialEq for Operation {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// What an operation asks of the geometry that it is made in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Needs {
    Nothing,
    /// An affine geometry will do.
    Infinity,
    Measure,
}

/// How an operation is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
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
pub struct Parameter {
    pub label: &'static str,
    pub accepts: &'static [Kind],
}

/// How the value follows from the operands and the object's [`ObjectState`].
#[derive(Clone, Copy, Debug)]
pub enum Formula {
    /// A free object: the memory is the value.
    Given,
    /// It has a freedom of its own: the memory says where it is.
    Sliding(Slide),
    /// A point on a locus.
    Following,
    One(fn(Operands<'_>) -> Result<Value, Undefined>),
    /// The memory says which of the results is this object.
    Several(fn(Operands<'_>) -> Result<Roots, Undefined>),
    /// Made from all the steps between its two operands, of which this one drives the other.
    Swept {
        driver: usize,
        make: fn(Mechanism) -> Result<Value, Undefined>,
    },
}

impl Formula {
    pub fn is_traced(self) -> bool {
        matches!(self, Self::Several(_) | Self::Following)
    }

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
    /// Passes through a point, or touches a line.
    Fits(usize),
    ParallelTo(usize),
    PerpendicularTo(usize),
    CentredAt(usize),
}

/// What a measure spans on the paper.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Annotation {
    Length(DVec2, DVec2),
    /// The vertex, and the directions that the turn starts from and ends at.
    Turn(DVec2, [DVec2; 2]),
    /// Just a place to write it.
    Beside(DVec2),
}

impl Operation {
    /// The plainest entry; the table's entries say how they differ from it.
    pub(super) const BASE: Self = Self {
        id: OpId::Free,
        notation: Notation::Call,
        parameters: &[],
        repeats: false,
        result: Some(Kind::Point),
        formula: Formula::Given,
        needs: Needs::Nothing,
        general: None,
        lenient: None,

        relations: &[],
        misfit: None,
        annotation: None,
        help: "",
        example: "",
        word: "",
        icon: &[],
    };

    /// Stands for a macro where operands are asked for. It is never on a board.
    pub fn stand_in(
        name: &'static str,
        parameters: &'static [Parameter],
        icon: &'static [IconStroke],
    ) -> Self {
        Self { parameters, icon, word: name, result: None, ..Self::BASE }
    }

    /// Returns its name in scripts and documents.
    pub fn name(&self) -> &'static str {
        if self.id == OpId::Free { self.word } else { self.id.name() }
    }

    pub fn parameter(&self, k: usize) -> Option<&Parameter> {
        self.parameters.get(k).or(self.parameters.last().filter(|_| self.repeats))
    }

    pub fn accepts(&self, kinds: &[Kind]) -> bool {
        let fits = |(k, kind)| self.parameter(k).is_some_and(|p| p.accepts.contains(kind));
        kinds.len() >= self.parameters.len()
            && kinds.iter().enumerate().all(fits)
            && (self.model() == 0 || kinds[1..].iter().all(|kind| *kind == kinds[1]))
    }

    /// The index of the operand whose kind the result has, if it has none of its own.
    pub fn model(&self) -> usize {
        usize::from(
            self.result.is_none()
                && matches!(self.formula, Formula::One(_))
                && self.parameters[0].accepts == [Kind::Boolean],
        )
    }

    /// As it is typed, such as `Midpoint(point, point)`.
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

    pub fn kind_for(&self, model: Option<Kind>) -> Kind {
        self.result.or(model).unwrap_or(Kind::Point)
    }

    /// Whether there is a choice that `near` can make.
    pub fn has_choice(&self) -> bool {
        matches!(self.formula, Formula::Sliding(_) | Formula::Following | Formula::Several(_))
    }

    /// Whether it slides, and not along its first operand, so that a tap on that does not place it.
    pub fn needs_a_place(&self) -> bool {
        matches!(self.formula, Formula::Sliding(_)) && self.parameters[0].accepts.contains(&Kind::Point)
    }

    /// Whether such an object has exactly one freedom.
    pub fn can_drive(&self) -> bool {
        match self.formula {
            Formula::Given => self.result == Some(Kind::Number),
            Formula::Sliding(_) | Formula::Following => self.result != Some(Kind::Text),
            _ => false,
        }
    }

    /// The memory that a new object starts with.
    pub fn first_memory(&self, near: Option<DVec2>, rank: usize) -> ObjectState {
        if self.has_choice() { ObjectState::Wish { near, rank } } else { ObjectState::None }
    }

    /// Computes the value, and brings the memory up to date. While the value is undefined the
    /// memory is left alone, so the object heals where it was.
    pub(super) fn evaluate(
        &self,
        operands: Operands<'_>,
        memory: &mut ObjectState,
        stride: TraceStep,
    ) -> (Value, Report) {
        let mut report = Report::default();
        let value = match self.formula {
            Formula::One(formula) => self.has_meaning(operands).and_then(|()| formula(operands)),
            Formula::Given => match memory {
                ObjectState::Given(given) => given.value(),
                _ => Err(Undefined::WrongKind),
            },
            Formula::Sliding(slide) => {
                self.has_meaning(operands).and_then(|()| ride(slide, operands, memory, stride))
            }
            Formula::Following => follow(operands, memory, stride, &mut report).map(Value::Point),
            Formula::Several(_) => {
                let roots = self.roots(operands);
                let roots = roots.as_ref().map_err(|reason| *reason);
                let (near, rank) =
                    if let ObjectState::Wish { near, rank } = *memory { (near, rank) } else { (None, 0) };
                let started = match memory {
                    ObjectState::Trace(_) => Ok(()),
                    _ => roots
                        .and_then(|roots| Trace::start(roots, near, rank))
                        .map(|trace| *memory = ObjectState::Trace(trace.into())),
                };
                started.and_then(|()| {
                    let ObjectState::Trace(trace) = memory else { return Err(Undefined::WrongKind) };
                    let value;
                    (value, report) = trace.follow(roots, operands, stride);
                    value
                })
            }
            // Only a program knows the steps in between.
            Formula::Swept { .. } => Err(Undefined::NotDriven),
        };
        (value.unwrap_or_else(Value::Undefined), report)
    }

    fn has_meaning(&self, operands: Operands<'_>) -> Result<(), Undefined> {
        match (self.needs, operands.last()) {
            (Needs::Nothing, _) => Ok(()),
            (_, Some(Value::Undefined(reason))) => Err(*reason),
            (Needs::Measure, Some(Value::Geometry(geometry))) if geometry.is_affine() => {
                Err(Undefined::Affine)
            }
            _ => Ok(()),
        }
    }

    /// What there is to choose from, for an operation with several results.
    pub fn roots(&self, operands: Operands<'_>) -> Result<Roots, Undefined> {
        let Formula::Several(formula) = self.formula else { return Err(Undefined::NoSuchRoot) };
        self.has_meaning(operands).and_then(|()| formula(operands))
    }

    /// The memory that brings a sliding object nearest a place.
    pub fn slide_to(
        &self,
        operands: Operands<'_>,
        before: &ObjectState,
        place: DVec2,
    ) -> Result<ObjectState, Undefined> {
        match (self.formula, before) {
            (Formula::Sliding(slide), ObjectState::Ride(before)) => {
                Ok(ObjectState::Ride((slide.put)(operands, Some(place), Some(before))?.after(before)))
            }
            (Formula::Sliding(slide), _) => (slide.put)(operands, Some(place), None).map(ObjectState::Ride),
            _ => Ok(ObjectState::Follower(Follower::new(operands.locus(0)?, Some(place))?.into())),
        }
    }

    /// The value for operands that are not on a board.
    pub fn apply(&self, operands: &[Value], memory: &mut ObjectState) -> Value {
        Operands::with(operands, |operands| self.evaluate(operands, memory, TraceStep::JUMP).0)
    }
}

fn ride(
    slide: Slide,
    operands: Operands<'_>,
    memory: &mut ObjectState,
    stride: TraceStep,
) -> Result<Value, Undefined> {
    let mut ride = match *memory {
        ObjectState::Ride(ride) if ride.reading.is_none() && stride.is_jump => {
            (slide.put)(operands, Some(ride.put), None)?
        }
        ObjectState::Ride(ride) => ride,
        ObjectState::Wish { near, .. } => (slide.put)(operands, near, None)?,
        _ => (slide.put)(operands, None, None)?,
    };
    let value = (slide.value)(operands, &ride);
    if let Some(place) = value.as_ref().ok().and_then(Value::position).filter(|_| ride.reading.is_some()) {
        ride.put = place;
    }
    *memory = ObjectState::Ride(ride);
    value
}

fn follow(
    operands: Operands<'_>,
    memory: &mut ObjectState,
    stride: TraceStep,
    report: &mut Report,
) -> Result<Point, Undefined> {
    let locus = operands.locus(0)?;
    let near = match memory {
        // On its way to another place, it need only be about right.
        ObjectState::Ride(ride) if !stride.is_jump => return Point::at(ride.put),
        ObjectState::Ride(ride) => Some(ride.put),
        ObjectState::Wish { near, .. } => *near,
        ObjectState::Follower(follower) => match follower.follow(locus, stride) {
            Some((point, own_report)) => {
                *report = own_report;
                return point;
            }
            None => Some(follower.put),
        },
        _ => None,
    };
    let follower = Follower::new(locus, near)?;
    let point = Point::at(follower.put);
    *memory = ObjectState::Follower(follower.into());
    point
}
