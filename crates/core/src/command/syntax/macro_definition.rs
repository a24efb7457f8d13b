//! Parses the text of a macro, which is either one line or a block that ends with `End`.

use super::ast::{Expr, Statement};
use super::lines::{lines, without_comment};
use super::parser;
use super::parser::{MacroHeading, MacroParameter};
use crate::board::Macro;
use crate::command::error::Error;
use crate::i18n::tr;

/// A parsed macro.
pub(crate) struct MacroDefinition {
    pub name: String,
    pub parameters: Vec<MacroParameter>,
    /// The definitions of its local objects.
    pub body: Vec<Statement>,
    /// The expressions that it returns. There is at least one.
    pub results: Vec<Expr>,
}

/// Tells whether a line starts a macro that continues up to a line `End`.
pub(crate) fn opens_block(line: &str) -> bool {
    matches!(parser::parse_macro_heading(line), Ok(Some(MacroHeading { value: None, .. })))
}

/// Tells whether a line is the `End` of a macro.
pub(crate) fn closes_block(line: &str) -> bool {
    without_comment(line).trim().eq_ignore_ascii_case("End")
}

impl MacroDefinition {
    /// Parses the lines of a macro, or returns `None` if the first line does not start one. Errors
    /// count lines from `first_line_number`.
    pub fn parse(lines: &[&str], first_line_number: usize) -> Result<Option<Self>, Error> {
        let locate = |index: usize, error: Error| error.on_line(first_line_number + index, lines[index]);
        let Some(first_line) = lines.first() else { return Ok(None) };
        let heading = parser::parse_macro_heading(first_line).map_err(|error| locate(0, error))?;
        let Some(MacroHeading { name, parameters, value }) = heading else { return Ok(None) };

        let is_block = value.is_none();
        let mut definition = Self { name, parameters, body: Vec::new(), results: Vec::from_iter(value) };
        for (index, line) in lines.iter().enumerate().skip(1).filter(|(_, line)| !closes_block(line)) {
            definition.parse_body_line(line).map_err(|error| locate(index, error))?;
        }
        let is_closed = lines.last().is_some_and(|line| closes_block(line));
        if is_block && (definition.results.is_empty() || !is_closed) {
            let error = Error::syntax(
                tr!("the macro {name} is not finished", name = definition.name),
                "write Macro Name(A, B) = …, or end its lines with Return and its results, and then End",
            );
            return Err(locate(0, error));
        }
        Ok(Some(definition))
    }

    /// Parses lines that must be a macro. Errors count lines from `first_line_number`.
    pub fn parse_required(lines: &[&str], first_line_number: usize) -> Result<Self, Error> {
        Self::parse(lines, first_line_number)?
            .ok_or_else(|| Error::syntax("expected a macro", "start it with the word Macro"))
    }

    /// Parses a macro of the document or the library, which is stored as text.
    pub fn from_stored(stored: &Macro) -> Result<Self, Error> {
        Self::parse_required(&Vec::from_iter(lines(&stored.text)), 1)
    }

    fn parse_body_line(&mut self, line: &str) -> Result<(), Error> {
        if matches!(parser::parse_macro_heading(line), Ok(Some(_))) {
            return Err(Error::syntax(
                "a second macro starts here",
                "close the first with End; in the library, give each a file of its own",
            ));
        }
        if let Some(values) = parser::parse_return(line)? {
            self.results.extend(values);
        } else if let Some(statement) = parser::parse(line)? {
            if statement.targets.is_empty() || !self.results.is_empty() {
                return Err(Error::syntax(
                    "a macro holds only definitions, and then Return",
                    "write name = …, or close the macro with End before this line",
                ));
            }
            self.body.push(statement);
        }
        Ok(())
    }
}
