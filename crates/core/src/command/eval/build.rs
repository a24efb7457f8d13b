//! From expressions to objects.

use std::cell::{Cell, RefCell};
use std::f64::consts::{E, PI};

use bevy_platform::collections::HashMap;
use glam::{DVec2, DVec3};
use poncelet_math::{Complex, ONE, Triple, Undefined};
use poncelet_ops::table::{HOMOGENEOUS_LINE, HOMOGENEOUS_POINT, PLACE, SAME};
use poncelet_ops::{Bitmap, Formula, Given, Kind, Number, ObjectState, Operation, Value, table};

use super::{explain, meshes};
use crate::board::{Board, Dependency, Edit, Id, Record};
use crate::command::actions::reasoning;
use crate::command::print::near::whereabouts;
use crate::command::syntax::parser::{Call, Expression, Form, Statement};
use crate::command::{Error, ErrorKind};
use crate::i18n::tr;
use crate::solve;

pub(crate) const CONSTANTS: [(&str, Complex); 4] = [
    ("pi", Complex::new(PI, 0.0)),
    ("π", Complex::new(PI, 0.0)),
    ("i", Complex::I),
    ("e", Complex::new(E, 0.0)),
];

/// What an expression stands for. Its operands are on the board; it is not yet.
enum Meaning {
    Constant(Given),
    Existing(Id),
    Made {
        dependency: Dependency,
        near: Option<DVec2>,
        /// Of several results, the one most like this is meant.
        like: Option<Box<Value>>,
    },
    /// Those of a macro. They are on the board, with no names unless they are its operands.
    Results(Vec<Id>),
}

/// Where an expression is read.
pub(crate) struct Scope<'a> {
    pub geometry: Option<Id>,
    /// Within a macro, these are the only names.
    pub locals: Option<HashMap<String, Id>>,
    pub depth: usize,
    /// For the whole statement: how many macros have been called, and what they may have made in vain.
    pub calls: &'a Cell<usize>,
    pub leftovers: &'a RefCell<Vec<Id>>,
}

/// `kept` tells what of the outcome must stay, though nothing is made from it yet.
fn in_scope<T>(
    board: &mut Board<'_>,
    geometry: Option<Id>,
    read: impl FnOnce(&mut Board<'_>, &Scope<'_>) -> Result<T, Error>,
    kept: fn(&T) -> Option<Id>,
) -> Result<T, Error> {
    let (calls, leftovers) = Default::default();
    let outcome =
        read(board, &Scope { geometry, locals: None, depth: 0, calls: &calls, leftovers: &leftovers })?;
    let mut leftovers: Vec<Id> = leftovers.take();
    leftovers.retain(|&id| Some(id) != kept(&outcome));
    board.remove_orphans(leftovers);
    Ok(outcome)
}

/// Makes or redefines the objects of a statement.
pub(crate) fn statement(board: &mut Board<'_>, statement: &Statement) -> Result<Vec<Id>, Error> {
    let geometry = board.objects().geometry_for(statement.names.iter().map(|(_, name)| name.as_str()));
    let ids = in_scope(board, geometry, |board, scope| named_objects(board, scope, statement), |_| None)?;
    // Only these are settled here: the move of a point may be one of several.
    if board.objects().kinds(&ids).iter().any(|kind| kind.is_spatial() || *kind == Kind::Number) {
        let objects = board.settled();
        let mut values = ids.iter().filter_map(|&id| objects.get(id)).map(|own| own.value());
        values.try_for_each(|value| check_range(value, &statement.expression))?;
    }
    Ok(ids)
}

/// What a statement makes must start within space, though it may be moved out of it.
pub(crate) fn check_range(value: &Value, expression: &Expression) -> Result<(), Error> {
    match (value, &expression.form) {
        (Value::Undefined(reason @ Undefined::OutOfRange), Form::Call(_)) => Err(Error::new(
            ErrorKind::InvalidArgument,
            reason.to_string(),
            "use a larger unit, so that the coordinates are smaller",
        )
        .at(expression.column)),
        _ => Ok(()),
    }
}

/// The present value of an expression; and its fraction, if it is a volume.
pub(crate) fn exact_value(
    board: &mut Board<'_>,
    expression: &Expression,
) -> Result<(Value, Option<String>), Error> {
    let read = |board: &mut Board<'_>, scope: &Scope<'_>| {
        board.trial(|board| {
            let Record { dependency, mut memory, .. } =
                meaning(board, scope, expression)?.record(board, 0)?;
            let objects = board.settled();
            let operand = dependency.parents.first().and_then(|&id| objects.get(id));
            let measured = match dependency.operation.name() {
                table::VOLUME => operand,
                SAME => operand.and_then(|own| objects.measured(own)),
                _ => None,
            };
            Ok(match measured.and_then(|own| own.solid()).map(|solid| solid.finished()) {
                Some(Ok(skin)) => {
                    (Number::plain(skin.volume.into()).into(), Some(skin.exact_volume().into()))
                }
                Some(Err(reason)) => (Value::Undefined(reason), None),
                None => (objects.evaluate(&dependency, &mut memory), None),
            })
        })
    };
    let (value, fraction) = in_scope(board, board.objects().geometry(), read, |_| None)?;
    check_range(&value, expression).map(|()| (value, fraction))
}

fn named_objects(
    board: &mut Board<'_>,
    scope: &Scope<'_>,
    Statement { names, expression }: &Statement,
) -> Result<Vec<Id>, Error> {
    let (geometry, mut meaning) = (scope.geometry, meaning(board, scope, expression)?);
    if matches!(meaning, Meaning::Constant(Given::Words(_))) {
        meaning = made(board, geometry, "Text", &[meaning])?;
    }
    if matches!(meaning, Meaning::Constant(Given::Bitmap(_))) {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            "a bitmap has no place of its own",
            "write Picture(Bitmap(\"…\"), A, B)",
        ));
    }
    let refused = |refusal| Error::from(refusal).at(expression.column);
    let Some((_, first)) = names.first() else {
        return match meaning {
            Meaning::Existing(id) => {
                let name = board.objects().title(id);
                Err(Error::new(
                    ErrorKind::InvalidArgument,
                    "the line only names an object",
                    tr!("write Print({name}) to see its value", name),
                ))
            }
            Meaning::Made { dependency, near, like: None } => {
                board.add_results(&dependency, near).map_err(refused)
            }
            Meaning::Results(ids) => ids
                .iter()
                .map(|&id| {
                    let own = board.objects().get(id).ok_or(crate::board::Refusal::Gone)?;
                    let name =
                        own.name().map_or_else(|| board.objects().fresh_name(own.dependency()), String::from);
                    board.apply(Edit::Rename(id, name)).map(|_| id).map_err(refused)
                })
                .collect(),
            meaning => Ok(vec![board.add(meaning.record(board, 0)?).map_err(refused)?]),
        };
    };
    meaning.check_count(board, names)?;
    // A redefined object stays as near as it can to where it was.
    if let Meaning::Made { dependency, near: near @ None, .. } = &mut meaning {
        let objects = board.settled();
        let old = objects.named(first).filter(|old| old.kind() == dependency.kind);
        *near = old.and_then(|old| whereabouts(objects, old));
    }
    let define = |(rank, (_, name)): (usize, &(usize, String))| {
        // The results of a macro may be made from each other, so each is named where it stands.
        if let Meaning::Results(ids) = &meaning
            && board.objects().named(name).is_none()
            && board.objects().get(ids[rank]).is_some_and(|own| own.name().is_none())
        {
            return board.apply(Edit::Rename(ids[rank], name.clone())).map(|_| ids[rank]).map_err(refused);
        }
        board.define(meaning.record(board, rank)?.named(name)).map_err(refused)
    };
    let ids: Vec<_> = names.iter().enumerate().map(define).collect::<Result<_, _>>()?;
    reasoning::uphold(board, &ids)?;
    Ok(ids)
}

/// The object that an expression stands for; one without a name, unless it is a name.
pub(crate) fn object(board: &mut Board<'_>, expression: &Expression) -> Result<Id, Error> {
    in_scope(
        board,
        board.objects().geometry(),
        |board, scope| object_in(board, scope, expression),
        |id| Some(*id),
    )
}

pub(crate) fn object_in(
    board: &mut Board<'_>,
    scope: &Scope<'_>,
    expression: &Expression,
) -> Result<Id, Error> {
    meaning(board, scope, expression)?.object(board)
}

/// One for each name of a statement in a macro. They get no names on the board.
pub(crate) fn objects_in(
    board: &mut Board<'_>,
    scope: &Scope<'_>,
    statement: &Statement,
) -> Result<Vec<Id>, Error> {
    let meaning = meaning(board, scope, &statement.expression)?;
    meaning.check_count(board, &statement.names)?;
    match meaning {
        Meaning::Existing(id) => Ok(vec![id]),
        Meaning::Results(ids) => Ok(ids),
        made => (0..statement.names.len()).map(|rank| Ok(board.define(made.record(board, rank)?)?)).collect(),
    }
}

pub(crate) fn kind_in(
    board: &mut Board<'_>,
    scope: &Scope<'_>,
    expression: &Expression,
) -> Result<Kind, Error> {
    Ok(probe(board, scope, expression)?.0)
}

/// The present value of an expression. Nothing is left behind.
pub(crate) fn value(board: &mut Board<'_>, expression: &Expression) -> Result<Value, Error> {
    Ok(kind_and_value(board, expression)?.1)
}

pub(crate) fn kind_and_value(board: &mut Board<'_>, expression: &Expression) -> Result<(Kind, Value), Error> {
    in_scope(board, board.objects().geometry(), |board, scope| probe(board, scope, expression), |_| None)
}

fn probe(board: &mut Board<'_>, scope: &Scope<'_>, expression: &Expression) -> Result<(Kind, Value), Error> {
    board.trial(|board| {
        let Record { dependency, mut memory, .. } = meaning(board, scope, expression)?.record(board, 0)?;
        Ok((dependency.kind, board.settled().evaluate(&dependency, &mut memory)))
    })
}

/// The value of an expression that must be a place on the paper. That of a number is (re, im).
pub(crate) fn place(board: &mut Board<'_>, expression: &Expression) -> Result<DVec2, Error> {
    as_place(value(board, expression)?, expression)
}

fn as_place(value: Value, expression: &Expression) -> Result<DVec2, Error> {
    let error = || {
        Error::new(
            ErrorKind::InvalidArgument,
            "a place must be a real, finite point",
            "write one such as (1, 2)",
        )
        .at(expression.column)
    };
    match value {
        Value::Number(number) => Ok(DVec2::new(number.value.re, number.value.im)),
        other => other.position().ok_or_else(error),
    }
}

fn meaning(board: &mut Board<'_>, scope: &Scope<'_>, expression: &Expression) -> Result<Meaning, Error> {
    let meaning = match &expression.form {
        Form::Number(number) => Ok(Meaning::Constant(Given::Number(*number))),
        Form::Text(words) => Ok(Meaning::Constant(Given::Words(words.as_str().into()))),
        Form::Name(name) => {
            let known = match &scope.locals {
                Some(locals) => locals.get(name).copied(),
                None => board.objects().named(name).map(|object| object.id),
            };
            match (known, CONSTANTS.iter().find(|(known, _)| known == name)) {
                (Some(id), _) => Ok(Meaning::Existing(id)),
                (None, Some(&(_, value))) => Ok(Meaning::Constant(Given::Number(Number::plain(value)))),
                (None, None) if scope.locals.is_some() => Err(Error::new(
                    ErrorKind::InvalidArgument,
                    tr!("no {name} is known there", name),
                    "make it a parameter, or define it on an earlier line",
                )),
                (None, None) => Err(explain::no_object(board.objects(), name)),
            }
        }
        Form::Call(call) => call_meaning(board, scope, call),
    };
    meaning.map_err(|error| error.at(expression.column))
}

fn call_meaning(board: &mut Board<'_>, scope: &Scope<'_>, call: &Call) -> Result<Meaning, Error> {
    // A macro hides a command, so that a new command breaks nobody's files.
    if let Some(results) = super::macros::call(board, scope, call)? {
        if let Some((value, expression)) = guide(board, scope, call)? {
            super::macros::choose(board, &results, as_place(value, expression)?)?;
        }
        return Ok(Meaning::Results(results));
    }
    if call.name.eq_ignore_ascii_case(reasoning::FREEDOMS) && call.arguments.is_empty() {
        let count = solve::degrees_of_freedom(board.settled()) as f64;
        return Ok(Meaning::Constant(Given::Number(Number::plain(count.into()))));
    }
    if call.name.eq_ignore_ascii_case("Bitmap")
        && let [data] = &call.arguments[..]
    {
        let bitmap = Bitmap::from_base64(crate::command::actions::arguments::text(data)?);
        return Ok(Meaning::Constant(Given::Bitmap(bitmap.map_err(Error::from)?.into())));
    }
    if table::named(&call.name).next().is_none_or(|operation| operation.name() == table::REQUIRE) {
        return Err(explain::no_command(&call.name));
    }
    let mesh = meshes::named_in(board, scope, call)?.map(Meaning::Constant);
    let rest =
        call.arguments[usize::from(mesh.is_some())..].iter().map(|argument| meaning(board, scope, argument));
    let mut operands: Vec<_> = rest.collect::<Result<_, _>>()?;
    if let Some(mesh) = mesh {
        let origin = Given::in_space(DVec3::ZERO).ok().filter(|_| operands.is_empty());
        operands.splice(..0, [mesh].into_iter().chain(origin.map(Meaning::Constant)));
    }
    let guide = guide(board, scope, call)?;
    let mut meaning = made(board, scope.geometry, &call.name, &operands)?;
    if let (Meaning::Made { dependency, near, like }, Some((value, expression))) = (&mut meaning, guide) {
        let is_a_root = match value {
            Value::Point(_) | Value::Straight(_) | Value::Conic(_) => value.position().is_none(),
            Value::Number(_) => dependency.kind == Kind::Number && !value.is_real(),
            _ => false,
        };
        if is_a_root && matches!(dependency.operation.formula, Formula::Several(_)) {
            board.settle();
            *like = Some(value.into());
        } else {
            *near = Some(as_place(value, expression)?);
        }
    }
    Ok(meaning)
}

/// What follows `near`.
fn guide<'c>(
    board: &mut Board<'_>,
    scope: &Scope<'_>,
    call: &'c Call,
) -> Result<Option<(Value, &'c Expression)>, Error> {
    let Some(near) = &call.near else { return Ok(None) };
    // A place is one on the paper, in whichever geometry a macro is called.
    let on_paper = Scope {
        geometry: scope.geometry.filter(|_| scope.depth == 0),
        locals: scope.locals.clone(),
        ..*scope
    };
    Ok(Some((probe(board, &on_paper, near)?.1, near)))
}

fn made(
    board: &mut Board<'_>,
    geometry: Option<Id>,
    name: &str,
    operands: &[Meaning],
) -> Result<Meaning, Error> {
    let kinds: Vec<_> = operands.iter().map(|operand| operand.kind(board)).collect::<Result<_, _>>()?;
    let operation = table::find(name, &kinds).ok_or_else(|| explain::no_signature(name, &kinds))?;
    if let Some(constant) = fold(operation, operands) {
        return Ok(Meaning::Constant(constant));
    }
    let parents: Vec<_> = operands.iter().map(|operand| operand.object(board)).collect::<Result<_, _>>()?;
    Ok(Meaning::Made {
        dependency: board.objects().dependency_in(geometry, operation, &parents),
        near: None,
        like: None,
    })
}

/// Arithmetic and coordinates on constant numbers give a constant, so `(1, 2/3)` is a free point.
fn fold(operation: &Operation, operands: &[Meaning]) -> Option<Given> {
    let number = |operand: &Meaning| match operand {
        Meaning::Constant(Given::Number(number)) => Some(*number),
        _ => None,
    };
    let numbers: Vec<Number> = operands.iter().map(number).collect::<Option<_>>()?;
    match (operation.name(), &numbers[..]) {
        (PLACE, [x, y]) => Some(Given::Point(Triple::new(x.value, y.value, ONE))),
        (HOMOGENEOUS_POINT, [x, y, z]) => Some(Given::Point(Triple::new(x.value, y.value, z.value))),
        (HOMOGENEOUS_LINE, [a, b, c]) => Some(Given::Line(Triple::new(a.value, b.value, c.value))),
        _ if operation.has_choice() => None,
        _ => {
            match operation
                .apply(&Vec::from_iter(numbers.into_iter().map(Value::from)), &mut ObjectState::None)
            {
                Value::Number(number) => Some(Given::Number(number)),
                Value::SpacePoint(point) => Some(Given::SpacePoint(point)),
                _ => None,
            }
        }
    }
}

impl Meaning {
    fn kind(&self, board: &Board<'_>) -> Result<Kind, Error> {
        Ok(match self {
            Self::Constant(given) => table::free(given).kind_for(None),
            Self::Existing(id) => board.objects().get(*id).ok_or(crate::board::Refusal::Gone)?.kind(),
            Self::Made { dependency, .. } => dependency.kind,
            Self::Results(ids) => Self::Existing(ids[0]).kind(board)?,
        })
    }

    fn check_count(&self, board: &mut Board<'_>, names: &[(usize, String)]) -> Result<(), Error> {
        let most = self.result_count(board);
        if let Some((column, _)) = names.get(most) {
            let results =
                if most == 1 { tr!("only one result") } else { tr!("at most {most} results", most) };
            return Err(Error::new(
                ErrorKind::InvalidArgument,
                tr!("there are {count} names, but {results}", count = names.len(), results),
                if matches!(self, Self::Results(_)) {
                    "remove the other names, or have the macro name each result and Return them all"
                } else {
                    "remove the other names"
                },
            )
            .at(*column));
        }
        Ok(())
    }

    fn result_count(&self, board: &mut Board<'_>) -> usize {
        match self {
            Self::Made { dependency, .. } if matches!(dependency.operation.formula, Formula::Several(_)) => {
                board.settled().roots(dependency).map_or(poncelet_ops::MAX_ROOTS, |roots| roots.count())
            }
            Self::Results(ids) => ids.len(),
            _ => 1,
        }
    }

    fn object(&self, board: &mut Board<'_>) -> Result<Id, Error> {
        match self {
            Self::Existing(id) => Ok(*id),
            Self::Results(ids) => Ok(ids[0]),
            nested => Ok(board.define(nested.record(board, 0)?)?),
        }
    }

    /// The object for one of its results.
    fn record(&self, board: &Board<'_>, rank: usize) -> Result<Record, Error> {
        Ok(match self {
            Self::Constant(given) => Record::free(given.clone()),
            Self::Results(ids) => {
                match board.objects().get(ids[rank]).filter(|own| {
                    own.name().is_none() && own.dependency().operation.formula.driver().is_none()
                }) {
                    Some(own) => own.record(),
                    None => Self::Existing(ids[rank]).record(board, 0)?,
                }
            }
            Self::Existing(id) => {
                let kinds = [self.kind(board)?];
                let operation =
                    table::find(SAME, &kinds).ok_or_else(|| explain::no_signature(SAME, &kinds))?;
                Record::new(board.objects().dependency(operation, &[*id]), ObjectState::None)
            }
            Self::Made { dependency, near, like } => {
                let likest = like
                    .as_ref()
                    .and_then(|value| board.objects().roots(dependency)?.chosen_like(value, rank));
                Record::new(
                    dependency.clone(),
                    likest.unwrap_or_else(|| dependency.operation.first_memory(*near, rank)),
                )
            }
        })
    }
}
