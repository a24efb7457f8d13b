//! Making Poncelet's objects for GeoGebra's values. All are made without names, and are named later.
//!
//! `arithmetic`, `commands`, `elements`, `equations` and `tools` add further methods to [`Builder`].

use std::rc::Rc;

use bevy_platform::collections::HashMap;
use glam::DVec2;
use poncelet_core::board::{Board, Dependency, Id, Record};
use poncelet_core::i18n::tr;
use poncelet_ops::{Formula, Given, Kind, Notation, Number, ObjectState, OpId, Operation, Value, table};

use super::error::{StepError, StepResult, unsupported};
use super::steps::{StepOutput, XmlConstruction};
use super::stored::StoredValue;
use super::tools::CustomTool;

/// The limit on the work for one file, over all attempts. The unit is roughly one operand.
const MAX_WORK: usize = 20_000_000;

/// What a GeoGebra expression evaluates to. GeoGebra's types do not match Poncelet's kinds one to one, so
/// this records how the objects are to be used.
#[derive(Clone)]
pub(super) enum GgbValue {
    Object(Id),
    /// A segment, a ray or an arc whose intersections may lie beyond its ends.
    Unbounded(Id),
    /// A vector. `arrow` is the drawn object, once there is one. `components` is that arrow, or else a point
    /// with the vector's coordinates, which unlike an arrow can be zero.
    Vector {
        arrow: Option<Id>,
        components: Id,
    },
    /// A number that is shown as a point.
    Complex(Id),
    /// A point that counts as a number.
    ComplexPoint(Id),
    /// A text that has not yet been made into an object.
    Text(Rc<[TextPart]>),
    List(Rc<[GgbValue]>),
}

impl GgbValue {
    pub fn is_complex(&self) -> bool {
        matches!(self, Self::Complex(_) | Self::ComplexPoint(_))
    }
}

/// A piece of a text: fixed characters, or the live value of an object.
#[derive(Clone)]
pub(super) enum TextPart {
    Literal(String),
    Value(Id),
}

/// The labels that an expression can use.
#[derive(Default)]
pub(super) struct LabelScope<'a> {
    /// The value of each label so far, or `None` for an object that could not be imported.
    pub values: HashMap<String, Option<GgbValue>>,
    /// The construction that the labels belong to, or `None` within a row of the table of overloads.
    pub construction: Option<&'a XmlConstruction<'a>>,
}

/// What the file says about a result, before that is made.
#[derive(Clone)]
pub(super) struct ExpectedResult<'a> {
    pub output: &'a StepOutput<'a>,
    pub stored: StoredValue,
    /// The index of the root to take if there is no stored value to go by.
    pub root: Option<usize>,
}

impl ExpectedResult<'_> {
    /// Returns the stored position, if the result is a finite point.
    pub fn position(&self) -> Option<DVec2> {
        self.stored.value()?.position()
    }
}

/// The answer to one question that the file leaves open.
#[derive(Clone, Copy)]
pub(super) struct Guess {
    /// The index of the question, in the order in which questions come up.
    pub question: usize,
    pub answer: usize,
}

/// The choices in one attempt at a step, where the file does not say which root or overload is meant.
#[derive(Default)]
pub(super) struct Guesses {
    /// The answers to try. A later one overrides an earlier one, and any other question gets the answer 0.
    pub answers: Vec<Guess>,
    /// The number of possible answers to each question so far.
    pub answer_counts: Vec<usize>,
}

/// Evaluates GeoGebra's expressions by adding objects to a board.
pub(super) struct Builder<'a, 'w> {
    pub board: &'a mut Board<'w>,
    pub tools: &'a HashMap<String, CustomTool<'a>>,
    pub guesses: Guesses,
    /// The objects made so far for the current step.
    pub made: Vec<Id>,
    /// The ways in which the current step's results differ from GeoGebra's.
    pub remarks: Vec<String>,
    /// The work done so far for the whole file, which counts towards [`MAX_WORK`].
    pub work: &'a mut usize,
    /// The depth of nested calls of custom tools.
    pub depth: usize,
}

impl<'a, 'w> Builder<'a, 'w> {
    pub fn new(
        board: &'a mut Board<'w>,
        tools: &'a HashMap<String, CustomTool<'a>>,
        work: &'a mut usize,
    ) -> Self {
        Self {
            board,
            tools,
            guesses: Guesses::default(),
            made: Vec::new(),
            remarks: Vec::new(),
            work,
            depth: 0,
        }
    }

    /// Asks a question with `count` possible answers, and returns the answer for the current attempt.
    pub fn guess(&mut self, count: usize) -> usize {
        if count < 2 {
            return 0;
        }
        let question = self.guesses.answer_counts.len();
        self.guesses.answer_counts.push(count);
        self.guesses
            .answers
            .iter()
            .rfind(|guess| guess.question == question)
            .map_or(0, |guess| guess.answer % count)
    }

    /// Counts work, and fails if the file has now taken too much.
    pub fn add_work(&mut self, work: usize) -> StepResult<()> {
        *self.work += work;
        self.check_work_limit()
    }

    /// Fails if the work limit has been passed. Call this after ignoring an error, which may be that one.
    pub fn check_work_limit(&self) -> StepResult<()> {
        if *self.work > MAX_WORK {
            return Err(StepError::limit(tr!(
                "the construction takes more than {limit} steps",
                limit = MAX_WORK
            )));
        }
        Ok(())
    }

    /// Adds an object without a name.
    pub fn define(&mut self, record: Record) -> StepResult<Id> {
        self.add_work(4 + record.dependency.parents.len())?;
        let id = self.board.define(record)?;
        self.made.push(id);
        Ok(id)
    }

    /// Adds a free object, whose value must be finite.
    pub fn given(&mut self, given: Given) -> StepResult<Id> {
        if given.value().is_ok_and(|value| !matches!(value, Value::Undefined(_))) {
            return self.define(Record::free(given));
        }
        unsupported("it holds a number that is not finite")
    }

    pub fn constant(&mut self, value: f64) -> StepResult<Id> {
        self.given(Given::Number(Number::scalar(value.into())))
    }

    pub fn free_point(&mut self, position: DVec2) -> StepResult<Id> {
        self.given(Given::point_at(position))
    }

    pub fn kind(&self, id: Id) -> Kind {
        self.board.objects().get(id).map_or(Kind::Geometry, |object| object.kind())
    }

    /// Evaluates the board, and returns the value of an object.
    pub fn value(&mut self, id: Id) -> Value {
        self.board
            .evaluated()
            .get(id)
            .map_or(Value::Undefined(poncelet_math::Undefined::AllZero), |object| object.value().clone())
    }

    fn overload(&self, op: OpId, operands: &[Id]) -> StepResult<&'static Operation> {
        let kinds = self.board.objects().kinds(operands);
        match table::overload(op, &kinds) {
            Some(operation) => Ok(operation),
            None => unsupported(tr!(
                "{name} is not supported for {nouns}",
                name = op.name(),
                nouns = nouns(kinds.iter().map(|kind| kind.noun()))
            )),
        }
    }

    /// Applies an operation with the given state. Unlike [`Self::call`], this never folds constants.
    pub fn make(&mut self, op: OpId, operands: &[Id], state: ObjectState) -> StepResult<Id> {
        let dependency = self.board.objects().dependency_in(None, self.overload(op, operands)?, operands);
        self.define(Record::new(dependency, state))
    }

    /// Applies an operation, and returns its first result. Arithmetic on constants is folded.
    pub fn call(&mut self, op: OpId, operands: &[Id]) -> StepResult<Id> {
        Ok(self.call_for(op, operands, &[])?[0])
    }

    /// Applies an operation. If it has several roots, returns an object for each expected result, and at
    /// least one.
    pub fn call_for(
        &mut self,
        op: OpId,
        operands: &[Id],
        expected: &[ExpectedResult<'_>],
    ) -> StepResult<Vec<Id>> {
        let operation = self.overload(op, operands)?;
        if let Some(constant) = self.fold_constants(operation, operands) {
            return Ok(vec![self.given(constant)?]);
        }
        let dependency = self.board.objects().dependency_in(None, operation, operands);
        let states = match operation.formula {
            Formula::Several(_) => self.choose_roots(&dependency, expected),
            _ => {
                vec![operation.initial_state(expected.first().and_then(ExpectedResult::position), 0)]
            }
        };
        states.into_iter().map(|state| self.define(Record::new(dependency.clone(), state))).collect()
    }

    /// Returns the constant that arithmetic on constants gives, so that `(1, 2 / 3)` is a free point.
    fn fold_constants(&self, operation: &Operation, operands: &[Id]) -> Option<Given> {
        let constant =
            |&id: &Id| Some(self.board.objects().get(id).filter(|_| self.is_constant(id))?.value().clone());
        let is_arithmetic = operation.notation != Notation::Call || operation.result == Some(Kind::Number);
        let values: Vec<_> = operands
            .iter()
            .map(constant)
            .collect::<Option<_>>()
            .filter(|_| is_arithmetic && !operation.has_choice())?;
        match operation.apply(&values, &mut ObjectState::None) {
            Value::Number(number) => Some(Given::Number(number)),
            Value::Point(point) => Some(Given::Point(point.triple())),
            Value::Straight(linear) => Some(Given::Line(linear.line().triple())),
            _ => None,
        }
    }

    /// Returns a state for each expected result. Results with a stored value take the roots nearest to it,
    /// and the others take what is left.
    fn choose_roots(&mut self, dependency: &Dependency, expected: &[ExpectedResult<'_>]) -> Vec<ObjectState> {
        let initial_guess = |k: usize| {
            let result = expected.get(k);
            dependency.operation.initial_state(
                result.and_then(ExpectedResult::position),
                result.and_then(|result| result.root).unwrap_or(k),
            )
        };
        let Some(roots) = self.board.evaluated().roots(dependency) else {
            return (0..expected.len().max(1)).map(initial_guess).collect();
        };
        let count = roots.count();
        let mut taken = vec![None; expected.len().max(1)];
        for k in (0..expected.len().min(count)).filter(|&k| expected[k].stored.value().is_some()) {
            let first = expected[k].root.unwrap_or(0);
            // Start at the root with the stated number, so that two equal roots go to different results.
            let unused =
                (0..count).map(|step| (first + step) % count).filter(|index| !taken.contains(&Some(*index)));
            let distance = |index| {
                expected[k]
                    .stored
                    .value()
                    .map_or(0.0, |value| (roots.dissimilarity(index, value) * 1e7).round())
            };
            taken[k] = unused.min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        }
        for k in 0..taken.len().min(count) {
            if taken[k].is_none() {
                let first = expected.get(k).and_then(|result| result.root).unwrap_or(0);
                let mut unused = Vec::from_iter(
                    (0..count)
                        .map(|step| (first + step) % count)
                        .filter(|index| !taken.contains(&Some(*index))),
                );
                let was_undefined =
                    expected.get(k).is_some_and(|result| matches!(result.stored, StoredValue::Undefined));
                unused.sort_by_key(|&index| roots.is_real_and_within_ends(index) == was_undefined);
                taken[k] = unused.get(if was_undefined { 0 } else { self.guess(unused.len()) }).copied();
            }
        }
        taken
            .into_iter()
            .enumerate()
            .map(|(k, index)| {
                index.and_then(|index| roots.state_for(index)).unwrap_or_else(|| initial_guess(k))
            })
            .collect()
    }

    /// Returns the object that a value is drawn as, and makes it if necessary.
    pub fn object(&mut self, value: &GgbValue) -> StepResult<Id> {
        match *value {
            GgbValue::Object(id)
            | GgbValue::Unbounded(id)
            | GgbValue::ComplexPoint(id)
            | GgbValue::Vector { arrow: Some(id), .. } => Ok(id),
            GgbValue::Vector { components, .. } => self.call(OpId::Vector, &[components]),
            GgbValue::Complex(id) => {
                let parts = [self.call(OpId::Re, &[id])?, self.call(OpId::Im, &[id])?];
                self.call(OpId::Coordinates, &parts)
            }
            GgbValue::Text(ref parts) => {
                let parts = self.text_operands(parts)?;
                self.call(OpId::Text, &parts)
            }
            GgbValue::List(_) => unsupported("lists are not supported"),
        }
    }

    /// Returns the operands of a text. There is always at least one.
    pub fn text_operands(&mut self, parts: &[TextPart]) -> StepResult<Vec<Id>> {
        let mut operands = Vec::new();
        for part in parts {
            match part {
                TextPart::Literal(text) if text.is_empty() => {}
                TextPart::Literal(text) => operands.push(self.given(Given::Text(text.as_str().into()))?),
                TextPart::Value(id) => operands.push(*id),
            }
        }
        if operands.is_empty() {
            operands.push(self.given(Given::Text("".into()))?);
        }
        Ok(operands)
    }

    /// Converts a value to a point. A vector gives the point with its coordinates.
    pub fn point(&mut self, value: &GgbValue) -> StepResult<Id> {
        match *value {
            GgbValue::Vector { components, .. } if self.kind(components) == Kind::Point => Ok(components),
            GgbValue::Vector { components, .. } => {
                let origin = self.free_point(DVec2::ZERO)?;
                self.call(OpId::Add, &[origin, components])
            }
            _ => self.object(value),
        }
    }

    /// Converts a value to a number: a segment to its length, a polygon to its area, and a condition to 1 or
    /// 0.
    pub fn number(&mut self, value: &GgbValue) -> StepResult<Id> {
        let id = match *value {
            GgbValue::Complex(id) => id,
            GgbValue::ComplexPoint(_) => self.as_complex(value)?,
            _ => self.object(value)?,
        };
        match (self.kind(id), self.value(id)) {
            (Kind::Segment, _) => self.call(OpId::Distance, &[id]),
            (_, Value::Polygon(line)) if line.is_open() => self.call(OpId::Perimeter, &[id]),
            (_, Value::Arc(arc)) if arc.apex().is_none() => self.call(OpId::Perimeter, &[id]),
            (Kind::Polygon | Kind::Arc, _) => self.call(OpId::Area, &[id]),
            (Kind::Boolean, _) => {
                let operands = [id, self.constant(1.0)?, self.constant(0.0)?];
                self.call(OpId::If, &operands)
            }
            _ => Ok(id),
        }
    }

    /// Converts a value to a condition. A number is true if positive, because a check box is imported as a
    /// slider from 0 to 1.
    pub fn condition(&mut self, value: &GgbValue) -> StepResult<Id> {
        let id = self.object(value)?;
        if self.kind(id) != Kind::Number {
            return Ok(id);
        }
        let zero = self.constant(0.0)?;
        self.call(OpId::Greater, &[id, zero])
    }

    /// Returns the whole line or conic of a segment, a ray or an arc. Any other object is returned as it is.
    pub fn carrier(&mut self, id: Id) -> StepResult<Id> {
        match self.kind(id) {
            Kind::Segment | Kind::Ray | Kind::Vector => self.call(OpId::Line, &[id]),
            Kind::Arc => self.call(OpId::Conic, &[id]),
            _ => Ok(id),
        }
    }

    /// Wraps an object as a value.
    pub fn wrap(&mut self, id: Id) -> GgbValue {
        if self.kind(id) == Kind::Vector {
            GgbValue::Vector { arrow: Some(id), components: id }
        } else {
            GgbValue::Object(id)
        }
    }

    /// Returns the kind of object that a value stands for. A complex number and a list have none.
    pub fn kind_of(&self, value: &GgbValue) -> Option<Kind> {
        match *value {
            GgbValue::Object(id) | GgbValue::Unbounded(id) => Some(self.kind(id)),
            GgbValue::Vector { .. } => Some(Kind::Vector),
            GgbValue::Text(_) => Some(Kind::Text),
            GgbValue::Complex(_) | GgbValue::ComplexPoint(_) | GgbValue::List(_) => None,
        }
    }

    /// Returns the English word for the type of a value, for messages.
    pub fn noun(&self, value: &GgbValue) -> &'static str {
        match *value {
            GgbValue::Object(id) | GgbValue::Unbounded(id) => self.kind(id).noun(),
            GgbValue::Vector { .. } => "vector",
            GgbValue::Complex(_) | GgbValue::ComplexPoint(_) => "complex number",
            GgbValue::Text(_) => "text",
            GgbValue::List(_) => "list",
        }
    }
}

/// Translates the first few nouns, and lists them in parentheses.
pub(super) fn nouns<'n>(nouns: impl Iterator<Item = &'n str>) -> String {
    format!("({})", Vec::from_iter(nouns.take(8).map(tr)).join(", "))
}
