//! The syntax tree of a statement. Columns count characters from 0, and serve for error messages.

use poncelet_ops::{Given, Number, OpId};

use crate::board::Id;
use crate::command::error::Error;

/// One line: an expression, with any names that its results are given.
#[derive(Debug)]
pub(crate) struct Statement {
    pub targets: Vec<AssignedName>,
    pub expression: Expr,
}

/// A name before the `=` of a statement.
#[derive(Debug)]
pub(crate) struct AssignedName {
    pub column: usize,
    pub name: String,
}

/// An expression, and where it stands in its line.
#[derive(Debug)]
pub(crate) struct Expr {
    pub column: usize,
    pub kind: ExprKind,
    /// The height of its tree; a leaf has 1.
    pub(super) depth: usize,
}

impl Expr {
    /// Creates an expression that is not a call.
    pub fn leaf(column: usize, kind: ExprKind) -> Self {
        Self { column, kind, depth: 1 }
    }

    /// Returns the content of a quoted text, and fails for any other expression.
    pub fn as_text(&self) -> Result<&str, Error> {
        match &self.kind {
            ExprKind::Text(text) => Ok(text),
            _ => {
                Err(Error::invalid_argument("expected text", "put it in double quotes")
                    .at_column(self.column))
            }
        }
    }

    /// Returns a name or a quoted text as a word, for arguments such as `Dashed` or `"Dashed"`.
    pub fn as_word(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Name(word) | ExprKind::Text(word) => Some(word),
            _ => None,
        }
    }
}

/// The forms of an expression. Operators and coordinates are calls like any other.
#[derive(Debug)]
pub(crate) enum ExprKind {
    Number(Number),
    Name(String),
    Text(String),
    Call(Call),
    /// An object that a tool picked. It need have no name, so this cannot be typed.
    Object(Id),
    /// A value that a tool supplies.
    Constant(Given),
}

/// A use of an operation, an action or a macro.
#[derive(Debug)]
pub(crate) struct Call {
    pub column: usize,
    /// The name as it was typed. For an operator or coordinates it is the name of the operation.
    pub name: String,
    /// The operation, if it is known without looking the name up: for an operator, or a call by a tool.
    pub operation: Option<OpId>,
    pub arguments: Vec<Expr>,
    /// The expression after `near`, which picks one of several results.
    pub near: Option<Box<Expr>>,
}

impl Call {
    /// Tells whether this calls the command with the given name, ignoring letter case.
    pub fn is_named(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}
