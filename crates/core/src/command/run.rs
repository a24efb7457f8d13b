//! Running lines and scripts on a board.

use std::sync::Arc;

use poncelet_ops::{Kind, Value};

use super::actions::registry;
use super::error::Error;
use super::eval::{build, macros};
use super::reply::Reply;
use super::syntax::ast::ExprKind;
use super::syntax::lines::{lines, without_comment};
use super::syntax::macro_definition::MacroDefinition;
use super::syntax::{commas, macro_definition, parser};
use crate::board::{Board, MAX_OBJECTS, Macro, Refusal};

/// A callback that receives the reply to each statement of a script.
pub type Listener<'a> = &'a mut dyn FnMut(&mut Board<'_>, Reply);

/// Returns the kind and the current value of an expression, and leaves the figure unchanged.
pub fn evaluate_expression(board: &mut Board<'_>, text: &str) -> Result<(Kind, Value), Error> {
    build::kind_and_value(board, &parser::parse_expression(text)?)
}

/// Runs one line as one undo step. A line that fails changes nothing.
pub fn run_statement(board: &mut Board<'_>, line: &str) -> Result<Reply, Error> {
    run_line(board, line).map_err(|error| {
        let would_run =
            |variant: &str| can_roll_back(variant) && board.trial(|board| run_line(board, variant).is_ok());
        commas::suggest_decimal_points(error, line, would_run)
    })
}

fn run_line(board: &mut Board<'_>, line: &str) -> Result<Reply, Error> {
    if let Some(definition) = MacroDefinition::parse(&[line], 1)? {
        macros::define(board, &definition, &[line])?;
        return Ok(Reply::Nothing);
    }
    let Some(statement) = parser::parse(line)? else { return Ok(Reply::Nothing) };
    // A macro hides an action of the same name.
    let calls_macro = match &statement.expression.kind {
        ExprKind::Call(call) => board.objects().macros().find(&call.name).is_some(),
        _ => false,
    };
    board.transaction(|board| {
        if !calls_macro && let Some(invocation) = registry::find(&statement)? {
            return invocation.run(board);
        }
        build::define_objects(board, &statement).map(Reply::Made)
    })
}

/// Runs a script up to its first error, and passes each reply to the listener as it comes.
pub fn run_script(board: &mut Board<'_>, text: &str, listener: Listener<'_>) -> Result<(), Error> {
    if has_too_many_definitions(text) {
        return Err(Refusal::TooManyObjects.into());
    }
    board.without_active_view(|board| {
        let mut numbered_lines = (1..).zip(lines(text));
        while let Some((number, line)) = numbered_lines.next() {
            if !macro_definition::opens_block(line) {
                let reply = run_statement(board, line).map_err(|error| error.on_line(number, line))?;
                listener(board, reply);
                continue;
            }
            let mut block = vec![line];
            for (_, line) in numbered_lines.by_ref() {
                block.push(line);
                if macro_definition::closes_block(line) {
                    break;
                }
            }
            if let Some(definition) = MacroDefinition::parse(&block, number)? {
                macros::define(board, &definition, &block)?;
            }
        }
        Ok(())
    })
}

/// Tells cheaply, before any line is run, that a script defines more objects than a page can hold.
fn has_too_many_definitions(script: &str) -> bool {
    script.len() > MAX_OBJECTS
        && lines(script).filter(|line| without_comment(line).contains('=')).count() > MAX_OBJECTS
}

/// Adds a macro to the document. The text must hold one macro, and nothing else but comments.
pub fn define_macro(board: &mut Board<'_>, text: &str) -> Result<Arc<Macro>, Error> {
    let all_lines = Vec::from_iter(lines(text));
    let has_code = |line: &&str| !matches!(parser::parse(line), Ok(None));
    let start = all_lines.iter().position(has_code).unwrap_or(0);
    let end = all_lines.iter().rposition(has_code).map_or(start, |last| last + 1);
    let block = &all_lines[start..end];
    let definition = MacroDefinition::parse_required(block, start + 1)?;
    macros::define(board, &definition, block)
}

/// Tells whether the effect of a line can be rolled back as part of a larger transaction. That of
/// `Undo`, `Redo` and the page actions cannot.
pub fn can_roll_back(line: &str) -> bool {
    let Ok(Some(statement)) = parser::parse(line) else { return true };
    let Ok(Some(invocation)) = registry::find(&statement) else { return true };
    invocation.is_transactional()
}
