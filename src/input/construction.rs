//! What a tool makes, as data: a tree of operations that is put on the board by edits.

use glam::DVec2;
use poncelet_core::board::{Board, Dependency, Id, Record, Refusal};
use poncelet_core::command::actions::reasoning;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_math::Undefined;
use poncelet_ops::{Given, Kind, Number, OpId, Value, table};

/// The definition of an object that is not on the board yet. Nested calls become objects without names.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Construction {
    /// An object that is on the board already.
    Object(Id),
    /// A free object with this value.
    Constant(Given),
    /// The overload of an operation that fits the kinds of the operands.
    Call {
        operation: OpId,
        operands: Vec<Construction>,
        /// The position that places a sliding object, or chooses among several results.
        near: Option<DVec2>,
    },
}

/// A construction whose operands are on the board, though it is not itself.
enum Prepared {
    Existing(Id),
    Constant(Given),
    Call(Dependency, Option<DVec2>),
}

impl From<Id> for Construction {
    fn from(id: Id) -> Self {
        Self::Object(id)
    }
}

impl Construction {
    /// Creates a call of an operation, on objects or on other constructions.
    pub fn call(operation: OpId, operands: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::Call { operation, operands: operands.into_iter().map(Into::into).collect(), near: None }
    }

    /// Creates a real constant.
    pub fn number(value: f64) -> Self {
        Self::Constant(Given::Number(Number::plain(value.into())))
    }

    /// Creates a free point.
    pub fn free_point(position: DVec2) -> Self {
        Self::Constant(Given::place(position))
    }

    /// Makes a call choose the result that is nearest to a position.
    pub fn near(mut self, position: DVec2) -> Self {
        if let Self::Call { near, .. } = &mut self {
            *near = Some(position);
        }
        self
    }

    /// Adds an object with a fresh name for each result, as one undo step. An error leaves nothing behind.
    pub fn add(&self, board: &mut Board<'_>) -> Result<Vec<Id>, Error> {
        board.transaction(|board| {
            let ids = match self.prepare(board, board.objects().geometry())? {
                Prepared::Call(dependency, near) => board.add_results(&dependency, near)?,
                other => vec![board.add(other.record(board)?)?],
            };
            check_range(board, &ids)?;
            Ok(ids)
        })
    }

    /// Adds the first result without a name. The caller must use it, or roll its transaction back.
    pub fn add_unnamed(&self, board: &mut Board<'_>) -> Result<Id, Error> {
        self.prepare(board, board.objects().geometry())?.into_object(board)
    }

    /// Defines or redefines the object with a name, as one undo step, and meets the requirements again.
    /// Unless the call says otherwise, a redefined point stays as near as it can to where it was.
    pub fn define_as(&self, board: &mut Board<'_>, name: &str) -> Result<Id, Error> {
        board.transaction(|board| {
            let mut prepared = self.prepare(board, board.objects().geometry_for([name]))?;
            if let Prepared::Call(dependency, near @ None) = &mut prepared {
                let old = board.settled().named(name).filter(|old| old.kind() == dependency.kind);
                *near = old.and_then(|old| old.value().position());
            }
            let id = board.define(prepared.record(board)?.named(name))?;
            reasoning::uphold(board, &[id])?;
            Ok(id)
        })
    }

    fn prepare(&self, board: &mut Board<'_>, geometry: Option<Id>) -> Result<Prepared, Error> {
        match self {
            Self::Object(id) => Ok(Prepared::Existing(*id)),
            Self::Constant(given) => Ok(Prepared::Constant(given.clone())),
            Self::Call { operation, operands, near } => {
                // This numbers the nested objects in the same order as a typed statement does.
                let operands: Vec<_> = operands
                    .iter()
                    .map(|operand| operand.prepare(board, geometry))
                    .collect::<Result<_, _>>()?;
                let parents: Vec<_> = operands
                    .into_iter()
                    .map(|operand| operand.into_object(board))
                    .collect::<Result<_, _>>()?;
                Ok(Prepared::Call(dependency(board, geometry, *operation, &parents)?, *near))
            }
        }
    }
}

impl Prepared {
    fn into_object(self, board: &mut Board<'_>) -> Result<Id, Error> {
        match self {
            Self::Existing(id) => Ok(id),
            other => Ok(board.define(other.record(board)?)?),
        }
    }

    /// Returns the record of the first result. For an existing object that is an alias of it.
    fn record(self, board: &Board<'_>) -> Result<Record, Error> {
        let (dependency, near) = match self {
            Self::Constant(given) => return Ok(Record::free(given)),
            Self::Existing(id) => (dependency(board, None, OpId::Alias, &[id])?, None),
            Self::Call(dependency, near) => (dependency, near),
        };
        let state = dependency.operation.first_memory(near, 0);
        Ok(Record::new(dependency, state))
    }
}

/// Chooses the overload of an operation that takes these parents.
fn dependency(
    board: &Board<'_>,
    geometry: Option<Id>,
    id: OpId,
    parents: &[Id],
) -> Result<Dependency, Error> {
    let objects = board.objects();
    let kinds = objects.kinds(parents);
    if kinds.len() < parents.len() {
        return Err(Refusal::Gone.into());
    }
    let operation = table::overload(id, &kinds).ok_or_else(|| no_overload(id, &kinds))?;
    Ok(objects.dependency_in(geometry, operation, parents))
}

fn no_overload(id: OpId, kinds: &[Kind]) -> Error {
    let given = Vec::from_iter(kinds.iter().map(|kind| tr(kind.noun()))).join(", ");
    let signatures = Vec::from_iter(table::overloads(id).map(|operation| operation.signature()));
    Error::new(
        ErrorKind::InvalidArgument,
        tr!("{name} cannot take ({given})", name = id.name(), given),
        tr!("write {signature}", signature = signatures.join(&format!(" {} ", tr!("or")))),
    )
}

/// Checks that new objects start within the bounds of space. They may be dragged out of it later.
fn check_range(board: &mut Board<'_>, ids: &[Id]) -> Result<(), Error> {
    let objects = board.settled();
    let mut values = ids.iter().filter_map(|&id| objects.get(id)).map(|object| object.value());
    if values.any(|value| matches!(value, Value::Undefined(Undefined::OutOfRange))) {
        return Err(Error::new(
            ErrorKind::LimitExceeded,
            Undefined::OutOfRange.to_string(),
            "use a larger unit, so that the coordinates are smaller",
        ));
    }
    Ok(())
}
