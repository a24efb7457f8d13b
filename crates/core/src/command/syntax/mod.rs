//! From text to statements. Nothing here looks at a figure.

pub(super) mod ast;
pub mod commas;
pub(super) mod lexer;
pub(super) mod lines;
pub(super) mod macro_definition;
pub(super) mod parser;
pub(super) mod vocabulary;
