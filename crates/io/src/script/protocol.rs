//! The messages between a running program and the thread that owns the board.

use std::sync::mpsc::Sender;

use poncelet_core::board::Id;
use poncelet_core::command::Error;
use poncelet_ops::Value;

/// What a program asks of the board. Objects and expressions are written in the command language.
pub(super) enum BoardRequest {
    /// Runs statements.
    Run(String),
    /// Runs one call. Its results have temporary names until the program ends.
    Construct(String),
    /// Returns the current value of an expression.
    Evaluate(String),
    /// Returns the current value of an expression, as text.
    Describe(String),
    /// Looks up an object by its name.
    Find(String),
    /// Shows a line of output.
    Print(String),
}

/// The board's answer to a [`BoardRequest`].
pub(super) enum BoardResponse {
    /// The objects that were made or found, each with the text that refers to it.
    Objects(Vec<(Id, String)>),
    Value(Box<Value>),
    Text(String),
}

/// A request, and the channel on which the program waits for the response.
pub(super) struct PendingRequest {
    pub request: BoardRequest,
    pub reply_to: Sender<Result<BoardResponse, Error>>,
}
