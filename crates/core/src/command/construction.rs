//! What a tool makes, as data. It becomes objects in the same way as a typed definition does.

use glam::DVec2;
use poncelet_ops::{Given, Number, OpId};

use super::error::Error;
use super::eval::build;
use super::syntax::ast::{AssignedName, Call, Expr, ExprKind, Statement};
use super::syntax::parser;
use crate::board::{Board, Id};

/// The definition of an object that is not on the board yet. Nested calls become objects without names.
#[derive(Clone, Debug, PartialEq)]
pub enum Construction {
    /// An object that is on the board already.
    Object(Id),
    /// A free object with this value.
    Constant(Given),
    /// An expression that the user typed.
    Typed(String),
    /// A call of an operation or a macro.
    Call {
        callee: Callee,
        operands: Vec<Construction>,
        /// The position that places a sliding object, or chooses among several results.
        near: Option<DVec2>,
    },
}

/// What a [`Construction`] calls.
#[derive(Clone, Debug, PartialEq)]
pub enum Callee {
    /// The overload that fits the kinds of the operands. No macro of the same name hides it.
    Operation(OpId),
    /// The macro with this name.
    Macro(String),
}

impl From<Id> for Construction {
    fn from(id: Id) -> Self {
        Self::Object(id)
    }
}

impl Construction {
    /// Creates a call of an operation, on objects or on other constructions.
    pub fn call(operation: OpId, operands: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let operands = operands.into_iter().map(Into::into).collect();
        Self::Call { callee: Callee::Operation(operation), operands, near: None }
    }

    /// Creates a real constant.
    pub fn number(value: f64) -> Self {
        Self::Constant(Given::Number(Number::scalar(value.into())))
    }

    /// Creates a free point.
    pub fn free_point(position: DVec2) -> Self {
        Self::Constant(Given::point_at(position))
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
        self.define(board, Vec::new())
    }

    /// Adds the first result without a name. The caller must use it, or roll its transaction back.
    pub fn add_unnamed(&self, board: &mut Board<'_>) -> Result<Id, Error> {
        build::object(board, &self.to_expression()?)
    }

    /// Defines or redefines the object with a name, as one undo step, and meets the requirements again.
    /// Unless the call says otherwise, a redefined object stays as near as it can to where it was.
    pub fn define_as(&self, board: &mut Board<'_>, name: &str) -> Result<Id, Error> {
        Ok(self.define(board, vec![AssignedName { column: 0, name: name.into() }])?[0])
    }

    fn define(&self, board: &mut Board<'_>, targets: Vec<AssignedName>) -> Result<Vec<Id>, Error> {
        let statement = Statement { targets, expression: self.to_expression()? };
        board.transaction(|board| build::define_objects(board, &statement))
    }

    fn to_expression(&self) -> Result<Expr, Error> {
        match self {
            Self::Object(id) => Ok(Expr::leaf(0, ExprKind::Object(*id))),
            Self::Constant(given) => Ok(Expr::leaf(0, ExprKind::Constant(given.clone()))),
            Self::Typed(text) => parser::parse_expression(text),
            Self::Call { callee, operands, near } => {
                let (name, operation) = match callee {
                    Callee::Operation(id) => (id.name().into(), Some(*id)),
                    Callee::Macro(name) => (name.clone(), None),
                };
                let arguments = operands.iter().map(Self::to_expression).collect::<Result<_, _>>()?;
                let near = near.map(|position| Self::free_point(position).to_expression()).transpose()?;
                parser::call_expression(Call {
                    column: 0,
                    name,
                    operation,
                    arguments,
                    near: near.map(Box::new),
                })
            }
        }
    }
}
