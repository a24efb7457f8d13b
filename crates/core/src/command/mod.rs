//! The command language, which scripts and the command bar share.
//!
//! A line is parsed into a statement. A statement either defines objects (`M = Midpoint(A, B)`) or is
//! an *action*, which does something else (`Drag(A, (1, 2))`). Each part uses only those before it:
//!
//! 1. `error` and `spelling`: the error type, and suggestions for misspelt words.
//! 2. [`syntax`]: from text to statements, and the words that the language knows.
//! 3. [`mod@print`]: from a figure back to statements, or to sentences.
//! 4. [`eval`]: from expressions to objects on the board.
//! 5. `reply` and [`actions`]: the actions, and what a statement returns.
//! 6. `run` runs lines and scripts, and [`Construction`] does the same for tools, without text.
//! 7. [`complete`], [`mod@reference`] and [`explain`]: features that are built on the rest.

pub mod actions;
pub mod complete;
mod construction;
mod error;
pub mod eval;
pub mod explain;
pub mod print;
pub mod reference;
mod reply;
mod run;
mod spelling;
pub mod syntax;

#[cfg(test)]
mod tests;

pub use construction::{Callee, Construction};
pub use error::{Error, ErrorKind, sanitize};
pub use eval::meshes::MeshReader;
pub use reply::{Printed, Reply};
pub use run::{Listener, can_roll_back, define_macro, evaluate_expression, run_script, run_statement};
pub use spelling::closest_match;
pub use syntax::lexer::normalize_char;
pub use syntax::lines::lines;
pub use syntax::parser::MAX_NESTING;
pub use syntax::vocabulary::{SYNONYMS, command_names};
