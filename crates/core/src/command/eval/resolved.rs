//! What an expression stands for, before it becomes an object.

use glam::DVec2;
use poncelet_math::{Complex, ONE, Triple};
use poncelet_ops::{Formula, Given, Kind, Number, ObjectState, OpId, Operation, Value, table};

use super::diagnostics;
use crate::board::{Board, Dependency, Id, Record, Refusal};
use crate::command::error::Error;
use crate::command::syntax::ast::AssignedName;
use crate::i18n::tr;

/// A resolved expression. Its operands are on the board, but it need not be there itself.
pub(super) enum Resolved {
    /// A literal, or arithmetic on literals. It becomes a free object.
    Constant(Given),
    /// The name of an object.
    Existing(Id),
    /// An operation on objects.
    Derived {
        dependency: Dependency,
        /// Of several results, the one nearest to this position is meant.
        near: Option<DVec2>,
        /// Of several results, the one most like this value is meant. It takes precedence over `near`.
        like: Option<Box<Value>>,
    },
    /// The results of a macro. They are on the board, and unnamed unless they are its arguments.
    MacroResults(Vec<Id>),
}

impl Resolved {
    /// Returns a constant number that is not an angle.
    pub fn number(value: Complex) -> Self {
        Self::Constant(Given::Number(Number::scalar(value)))
    }

    /// Applies the overload of an operation that fits the operands. Unless the result folds to a
    /// constant, this puts the operands on the board.
    pub fn apply(
        board: &mut Board<'_>,
        geometry: Option<Id>,
        id: OpId,
        operands: &[Self],
    ) -> Result<Self, Error> {
        let kinds: Vec<_> = operands.iter().map(|operand| operand.kind(board)).collect::<Result<_, _>>()?;
        let operation = overload(id, &kinds)?;
        if let Some(constant) = fold_constants(operation, operands) {
            return Ok(Self::Constant(constant));
        }
        let parents: Vec<_> =
            operands.iter().map(|operand| operand.to_object(board)).collect::<Result<_, _>>()?;
        let dependency = board.objects().dependency_in(geometry, operation, &parents);
        Ok(Self::Derived { dependency, near: None, like: None })
    }

    fn kind(&self, board: &Board<'_>) -> Result<Kind, Error> {
        Ok(match self {
            Self::Constant(given) => table::free(given).result_kind(None),
            Self::Existing(id) => board.objects().get(*id).ok_or(Refusal::Gone)?.kind(),
            Self::Derived { dependency, .. } => dependency.kind,
            Self::MacroResults(ids) => Self::Existing(ids[0]).kind(board)?,
        })
    }

    /// Fails if a statement gives more names than there are results.
    pub fn check_target_count(&self, board: &mut Board<'_>, targets: &[AssignedName]) -> Result<(), Error> {
        let max = self.result_count(board);
        let Some(surplus) = targets.get(max) else { return Ok(()) };
        let results =
            if max == 1 { tr!("only one result") } else { tr!("at most {most} results", most = max) };
        let cause = tr!("there are {count} names, but {results}", count = targets.len(), results);
        let suggestion = match self {
            Self::MacroResults(_) => {
                "remove the other names, or have the macro name each result and Return them all"
            }
            _ => "remove the other names",
        };
        Err(Error::invalid_argument(cause, suggestion).at_column(surplus.column))
    }

    fn result_count(&self, board: &mut Board<'_>) -> usize {
        match self {
            Self::Derived { dependency, .. }
                if matches!(dependency.operation.formula, Formula::Several(_)) =>
            {
                board.evaluated().roots(dependency).map_or(poncelet_ops::MAX_ROOTS, |roots| roots.count())
            }
            Self::MacroResults(ids) => ids.len(),
            _ => 1,
        }
    }

    /// Returns the object for the first result. If there is none yet, an unnamed one is made.
    pub fn to_object(&self, board: &mut Board<'_>) -> Result<Id, Error> {
        match self {
            Self::Existing(id) => Ok(*id),
            Self::MacroResults(ids) => Ok(ids[0]),
            nested => Ok(board.define(nested.to_record(board, 0)?)?),
        }
    }

    /// Returns the record of a new object for the result with index `rank`. For an object that
    /// exists already, that is an alias of it.
    pub fn to_record(&self, board: &Board<'_>, rank: usize) -> Result<Record, Error> {
        let objects = board.objects();
        Ok(match self {
            Self::Constant(given) => Record::free(given.clone()),
            Self::MacroResults(ids) => {
                let copyable = objects.get(ids[rank]).filter(|result| {
                    result.name().is_none() && result.dependency().operation.formula.driver().is_none()
                });
                match copyable {
                    Some(result) => result.record(),
                    None => Self::Existing(ids[rank]).to_record(board, 0)?,
                }
            }
            Self::Existing(id) => {
                let alias = overload(OpId::Alias, &[self.kind(board)?])?;
                Record::new(objects.dependency(alias, &[*id]), ObjectState::None)
            }
            Self::Derived { dependency, near, like } => {
                let state = like
                    .as_ref()
                    .and_then(|value| objects.roots(dependency)?.state_most_like(value, rank))
                    .unwrap_or_else(|| dependency.operation.initial_state(*near, rank));
                Record::new(dependency.clone(), state)
            }
        })
    }
}

fn overload(id: OpId, kinds: &[Kind]) -> Result<&'static Operation, Error> {
    table::overload(id, kinds).ok_or_else(|| diagnostics::no_overload(id, kinds))
}

/// Computes arithmetic and coordinates on constant numbers at once, so that `(1, 2/3)` is a free
/// point. Returns `None` if the result must stay a derived object.
fn fold_constants(operation: &Operation, operands: &[Resolved]) -> Option<Given> {
    let as_number = |operand: &Resolved| match operand {
        Resolved::Constant(Given::Number(number)) => Some(*number),
        _ => None,
    };
    let numbers: Vec<Number> = operands.iter().map(as_number).collect::<Option<_>>()?;
    match (operation.id, &numbers[..]) {
        (OpId::Coordinates, [x, y]) => Some(Given::Point(Triple::new(x.value, y.value, ONE))),
        (OpId::HomogeneousPoint, [x, y, z]) => Some(Given::Point(Triple::new(x.value, y.value, z.value))),
        (OpId::HomogeneousLine, [a, b, c]) => Some(Given::Line(Triple::new(a.value, b.value, c.value))),
        _ if operation.has_choice() => None,
        _ => {
            let values = Vec::from_iter(numbers.into_iter().map(Value::from));
            match operation.apply(&values, &mut ObjectState::None) {
                Value::Number(number) => Some(Given::Number(number)),
                Value::SpacePoint(point) => Some(Given::SpacePoint(point)),
                _ => None,
            }
        }
    }
}
