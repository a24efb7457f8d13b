//! Making our objects for GeoGebra's terms. All are made without names, and get those later.

use std::rc::Rc;

use bevy_platform::collections::HashMap;
use glam::DVec2;
use poncelet_core::board::{Board, Id, Record, Refusal};
use poncelet_core::i18n::tr;
use poncelet_ops::{Formula, Given, Kind, Notation, Number, ObjectState, Operation, Value, table};

use super::steps::{Construction, Output};
use super::stored::Stored;
use super::tools::Tool;

/// The most operands that may be handled for one file, with all its tries.
const MAX_WORK: usize = 20_000_000;

pub(super) enum Trouble {
    /// The object is kept as it was stored. This says why.
    Unsupported(String),
    /// The whole file is refused.
    Refused(String),
}

pub(super) type Outcome<T> = Result<T, Trouble>;

pub(super) fn unsupported<T>(reason: impl Into<String>) -> Outcome<T> {
    Err(Trouble::Unsupported(tr(reason.into())))
}

impl From<Refusal> for Trouble {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal.to_string())
    }
}

#[derive(Clone)]
pub(super) enum Term {
    Object(Id),
    /// A segment, a ray or an arc whose crossings may lie beyond its ends.
    Unbounded(Id),
    /// `pair` gives its coordinates: it is the arrow, or else a point, which can also be zero.
    Vector {
        arrow: Option<Id>,
        pair: Id,
    },
    /// A number that is shown as a point.
    Complex(Id),
    /// A point that counts as a number.
    ComplexPoint(Id),
    Words(Rc<[Part]>),
    List(Rc<[Term]>),
}

impl Term {
    pub fn is_complex(&self) -> bool {
        matches!(self, Self::Complex(_) | Self::ComplexPoint(_))
    }
}

#[derive(Clone)]
pub(super) enum Part {
    Literal(String),
    Value(Id),
}

/// The labels that an expression can use.
#[derive(Default)]
pub(super) struct Scope<'a> {
    /// None for an object that could not be kept.
    pub terms: HashMap<String, Option<Term>>,
    pub construction: Option<&'a Construction<'a>>,
}

/// What is known of a result before it is made.
#[derive(Clone)]
pub(super) struct Wanted<'a> {
    pub output: &'a Output<'a>,
    pub stored: Stored,
    /// The root to take, if there is no stored value to go by.
    pub root: Option<usize>,
}

/// Where the file does not say which root or reading is meant, the first is tried, and then others.
#[derive(Default)]
pub(super) struct Guesses {
    /// By the order in which the questions come up.
    pub answers: Vec<(usize, usize)>,
    /// For each question so far, how many answers it has.
    pub questions: Vec<usize>,
}

pub(super) struct Builder<'a, 'w> {
    pub board: &'a mut Board<'w>,
    pub tools: &'a HashMap<String, Tool<'a>>,
    pub guesses: Guesses,
    /// The objects of the step in hand, and how those differ from GeoGebra's.
    pub made: Vec<Id>,
    pub remarks: Vec<String>,
    pub work: &'a mut usize,
    /// How many tools are calling each other.
    pub depth: usize,
}

impl Builder<'_, '_> {
    pub fn guess(&mut self, count: usize) -> usize {
        if count < 2 {
            return 0;
        }
        let question = self.guesses.questions.len();
        self.guesses.questions.push(count);
        self.guesses.answers.iter().rfind(|(own, _)| *own == question).map_or(0, |(_, answer)| answer % count)
    }

    pub fn spend(&mut self, work: usize) -> Outcome<()> {
        *self.work += work;
        (*self.work <= MAX_WORK).then_some(()).ok_or_else(|| {
            Trouble::Refused(tr!("the construction takes more than {limit} steps", limit = MAX_WORK))
        })
    }

    pub fn define(&mut self, record: Record) -> Outcome<Id> {
        self.spend(4 + record.dependency.parents.len())?;
        let id = self.board.define(record)?;
        self.made.push(id);
        Ok(id)
    }

    pub fn given(&mut self, given: Given) -> Outcome<Id> {
        if given.value().is_ok_and(|value| !matches!(value, Value::Undefined(_))) {
            return self.define(Record::free(given));
        }
        unsupported("it holds a number that is not finite")
    }

    pub fn constant(&mut self, value: f64) -> Outcome<Id> {
        self.given(Given::Number(Number::plain(value.into())))
    }

    pub fn place(&mut self, place: DVec2) -> Outcome<Id> {
        self.given(Given::place(place))
    }

    pub fn kind(&self, id: Id) -> Kind {
        self.board.objects().get(id).map_or(Kind::Geometry, |object| object.kind())
    }

    pub fn value(&mut self, id: Id) -> Value {
        self.board
            .settled()
            .get(id)
            .map_or(Value::Undefined(poncelet_math::Undefined::AllZero), |own| own.value().clone())
    }

    fn operation(&self, name: &str, operands: &[Id]) -> Outcome<&'static Operation> {
        let kinds = self.board.objects().kinds(operands);
        table::find(name, &kinds).map_or_else(
            || {
                unsupported(tr!(
                    "{name} is not supported for {nouns}",
                    name,
                    nouns = nouns(kinds.iter().map(|kind| kind.noun()))
                ))
            },
            Ok,
        )
    }

    /// One of our operations, with this memory.
    pub fn make(&mut self, name: &str, operands: &[Id], memory: ObjectState) -> Outcome<Id> {
        let made = self.board.objects().dependency_in(None, self.operation(name, operands)?, operands);
        self.define(Record::new(made, memory))
    }

    pub fn call(&mut self, name: &str, operands: &[Id]) -> Outcome<Id> {
        Ok(self.call_for(name, operands, &[])?[0])
    }

    /// One of our operations, with a result for each that is wanted, if it has several.
    pub fn call_for(&mut self, name: &str, operands: &[Id], wanted: &[Wanted<'_>]) -> Outcome<Vec<Id>> {
        let operation = self.operation(name, operands)?;
        if let Some(constant) = self.folded(operation, operands) {
            return Ok(vec![self.given(constant)?]);
        }
        let made = self.board.objects().dependency_in(None, operation, operands);
        let memories = match operation.formula {
            Formula::Several(_) => self.roots(&made, wanted),
            _ => {
                vec![operation.first_memory(wanted.first().and_then(|own| own.stored.value()?.position()), 0)]
            }
        };
        memories.into_iter().map(|memory| self.define(Record::new(made.clone(), memory))).collect()
    }

    /// Arithmetic on constants gives a constant, so that `(1, 2 / 3)` is a free point.
    fn folded(&self, operation: &Operation, operands: &[Id]) -> Option<Given> {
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
            Value::Straight(straight) => Some(Given::Line(straight.line().triple())),
            _ => None,
        }
    }

    /// Those with a stored value take the roots most like it, and the others take what is left.
    fn roots(&mut self, made: &poncelet_core::board::Dependency, wanted: &[Wanted<'_>]) -> Vec<ObjectState> {
        let wish = |k: usize| {
            let own = wanted.get(k);
            made.operation.first_memory(
                own.and_then(|own| own.stored.value()?.position()),
                own.and_then(|own| own.root).unwrap_or(k),
            )
        };
        let Some(roots) = self.board.settled().roots(made) else {
            return (0..wanted.len().max(1)).map(wish).collect();
        };
        let (count, mut taken) = (roots.count(), vec![None; wanted.len().max(1)]);
        for k in (0..wanted.len().min(count)).filter(|&k| wanted[k].stored.value().is_some()) {
            let first = wanted[k].root.unwrap_or(0);
            // Of two equal roots, each number has its own.
            let open =
                (0..count).map(|step| (first + step) % count).filter(|index| !taken.contains(&Some(*index)));
            let gap = |index| {
                wanted[k].stored.value().map_or(0.0, |value| (roots.unlikeness(index, value) * 1e7).round())
            };
            taken[k] = open.min_by(|&a, &b| gap(a).total_cmp(&gap(b)));
        }
        for k in 0..taken.len().min(count) {
            if taken[k].is_none() {
                let first = wanted.get(k).and_then(|own| own.root).unwrap_or(0);
                let mut open = Vec::from_iter(
                    (0..count)
                        .map(|step| (first + step) % count)
                        .filter(|index| !taken.contains(&Some(*index))),
                );
                let is_lost = wanted.get(k).is_some_and(|own| matches!(own.stored, Stored::Undefined));
                open.sort_by_key(|&index| roots.is_on_paper(index) == is_lost);
                taken[k] = open.get(if is_lost { 0 } else { self.guess(open.len()) }).copied();
            }
        }
        taken
            .into_iter()
            .enumerate()
            .map(|(k, index)| index.and_then(|index| roots.chosen(index)).unwrap_or_else(|| wish(k)))
            .collect()
    }

    /// The object that a term is drawn as.
    pub fn object(&mut self, term: &Term) -> Outcome<Id> {
        match *term {
            Term::Object(id)
            | Term::Unbounded(id)
            | Term::ComplexPoint(id)
            | Term::Vector { arrow: Some(id), .. } => Ok(id),
            Term::Vector { pair, .. } => self.call("Vector", &[pair]),
            Term::Complex(id) => {
                let parts = [self.call("re", &[id])?, self.call("im", &[id])?];
                self.call(table::PLACE, &parts)
            }
            Term::Words(ref parts) => {
                let parts = self.parts(parts)?;
                self.call("Text", &parts)
            }
            Term::List(_) => unsupported("lists are not supported"),
        }
    }

    pub fn parts(&mut self, parts: &[Part]) -> Outcome<Vec<Id>> {
        let (empty, is_something) = (
            [Part::Literal(String::new())],
            |part: &&Part| !matches!(part, Part::Literal(words) if words.is_empty()),
        );
        let parts = Vec::from_iter(parts.iter().filter(is_something));
        let each = |part: &Part| match part {
            Part::Literal(words) => self.given(Given::Words(words.as_str().into())),
            Part::Value(id) => Ok(*id),
        };
        if parts.is_empty() {
            empty.iter().map(each).collect()
        } else {
            parts.into_iter().map(each).collect()
        }
    }

    /// A point, or the coordinates of a vector as one.
    pub fn point(&mut self, term: &Term) -> Outcome<Id> {
        match *term {
            Term::Vector { pair, .. } if self.kind(pair) == Kind::Point => Ok(pair),
            Term::Vector { pair, .. } => {
                let origin = self.place(DVec2::ZERO)?;
                self.call("+", &[origin, pair])
            }
            _ => self.object(term),
        }
    }

    /// In arithmetic a segment is its length, a polygon its area, and a condition 1 or 0.
    pub fn number(&mut self, term: &Term) -> Outcome<Id> {
        let id = match *term {
            Term::Complex(id) => id,
            Term::ComplexPoint(_) => self.as_complex(term)?,
            _ => self.object(term)?,
        };
        match (self.kind(id), self.value(id)) {
            (Kind::Segment, _) => self.call("Distance", &[id]),
            (_, Value::Polygon(line)) if line.is_open() => self.call("Perimeter", &[id]),
            (_, Value::Arc(arc)) if arc.apex().is_none() => self.call("Perimeter", &[id]),
            (Kind::Polygon | Kind::Arc, _) => self.call("Area", &[id]),
            (Kind::Boolean, _) => {
                let operands = [id, self.constant(1.0)?, self.constant(0.0)?];
                self.call("If", &operands)
            }
            _ => Ok(id),
        }
    }

    /// A check box is a slider from 0 to 1.
    pub fn condition(&mut self, term: &Term) -> Outcome<Id> {
        let id = self.object(term)?;
        if self.kind(id) != Kind::Number {
            return Ok(id);
        }
        let zero = self.constant(0.0)?;
        self.call(">", &[id, zero])
    }

    /// The whole line or conic of a segment, a ray or an arc.
    pub fn carrier(&mut self, id: Id) -> Outcome<Id> {
        match self.kind(id) {
            Kind::Segment | Kind::Ray | Kind::Vector => self.call("Line", &[id]),
            Kind::Arc => self.call("Conic", &[id]),
            _ => Ok(id),
        }
    }

    pub fn term(&mut self, id: Id) -> Term {
        if self.kind(id) == Kind::Vector {
            Term::Vector { arrow: Some(id), pair: id }
        } else {
            Term::Object(id)
        }
    }

    pub fn noun(&self, term: &Term) -> &'static str {
        match *term {
            Term::Object(id) | Term::Unbounded(id) => self.kind(id).noun(),
            Term::Vector { .. } => "vector",
            Term::Complex(_) | Term::ComplexPoint(_) => "complex number",
            Term::Words(_) => "text",
            Term::List(_) => "list",
        }
    }
}

pub(super) fn nouns<'n>(nouns: impl Iterator<Item = &'n str>) -> String {
    format!("({})", Vec::from_iter(nouns.take(8).map(tr)).join(", "))
}
