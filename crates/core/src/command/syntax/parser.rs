//! Parses one line, by precedence climbing.

use std::ops::Range;

use poncelet_ops::table::{NEGATION_PRECEDENCE, POWER_PRECEDENCE};
use poncelet_ops::{Notation, Number, OpId, table};

use super::ast::{AssignedName, Call, Expr, ExprKind, Statement};
use super::lexer::{EQUALS, Lexeme, TokenKind, tokenize};
use crate::command::error::Error;
use crate::i18n::tr;

/// How deeply an expression may nest. Each term of a sum counts as a level.
pub const MAX_NESTING: usize = 200;

/// Parses a statement. Returns `None` for a blank line or a comment.
pub(crate) fn parse(line: &str) -> Result<Option<Statement>, Error> {
    let mut parser = LineParser::new(line)?;
    if *parser.peek() == TokenKind::End {
        return Ok(None);
    }
    let statement = Statement { targets: parser.targets()?, expression: parser.expression(0)? };
    let is_after_digits = matches!(parser.tokens[parser.next - 1].kind, TokenKind::Number(_));
    let suggestion = match parser.peek() {
        TokenKind::End => return Ok(Some(statement)),
        TokenKind::Symbol(',') if is_after_digits => "write decimals with a point, as in 2.5",
        TokenKind::Symbol('=') => "only names can stand before =, as in A = (1, 2); to compare, write ==",
        TokenKind::Symbol(')' | ']') => "remove it, or open the bracket earlier",
        TokenKind::Symbol('[') => "put the operands of a command in round brackets",
        _ => "write one statement on each line",
    };
    Err(parser.unexpected("the end of the line", suggestion))
}

/// Parses a text that must be one expression, with no names before it.
pub(crate) fn parse_expression(text: &str) -> Result<Expr, Error> {
    let statement = parse(text)?.filter(|statement| statement.targets.is_empty());
    Ok(statement.ok_or_else(|| Error::syntax("expected a value", "write a number or a name"))?.expression)
}

/// The first line of a macro: `Macro Name(A, B)`, perhaps followed by `= value`.
#[derive(Debug)]
pub(super) struct MacroHeading {
    pub name: String,
    pub parameters: Vec<MacroParameter>,
    /// The result of a macro that is written on one line.
    pub value: Option<Expr>,
}

/// A parameter of a macro, such as `P` or `P = (0, 0)`.
#[derive(Debug)]
pub(crate) struct MacroParameter {
    pub name: String,
    /// An example value, which fixes the kind of the argument.
    pub example: Option<Expr>,
    /// The columns that the name and the example take up.
    pub columns: Range<usize>,
}

/// Parses the first line of a macro. Returns `None` if the line is something else.
pub(super) fn parse_macro_heading(line: &str) -> Result<Option<MacroHeading>, Error> {
    const USAGE: &str = "write Macro Name(A, B) = …";
    /// Limits the search for a duplicate name, which would otherwise be quadratic.
    const MAX_COMPARED: usize = 100;

    let Some(mut parser) = LineParser::after_keyword(line, "Macro")? else { return Ok(None) };
    let name = parser.expect_name(USAGE)?;
    if !parser.take_symbol('(') {
        return Err(parser.unexpected("\"(\"", USAGE));
    }
    let mut parameters: Vec<MacroParameter> = Vec::new();
    while !parser.take_symbol(')') {
        if !parameters.is_empty() && !parser.take_symbol(',') {
            return Err(parser.unexpected("\",\" or \")\"", USAGE));
        }
        let column = parser.column();
        let name = parser.expect_name(USAGE)?;
        if parameters.iter().take(MAX_COMPARED).any(|earlier| earlier.name == name) {
            let cause = tr!("{own} is named twice", own = name);
            return Err(Error::syntax(cause, "give each parameter its own name").at_column(column));
        }
        let example = parser.optional_value()?;
        parameters.push(MacroParameter { name, example, columns: column..parser.column() });
    }
    let value = parser.optional_value()?;
    parser.expect_end()?;
    Ok(Some(MacroHeading { name, parameters, value }))
}

/// Parses the values after `Return`. Returns `None` if the line is something else.
pub(super) fn parse_return(line: &str) -> Result<Option<Vec<Expr>>, Error> {
    let Some(mut parser) = LineParser::after_keyword(line, "Return")? else { return Ok(None) };
    let mut values = vec![parser.expression(0)?];
    while parser.take_symbol(',') {
        values.push(parser.expression(0)?);
    }
    parser.expect_end()?;
    Ok(Some(values))
}

struct LineParser {
    tokens: Vec<Lexeme>,
    /// The index of the next token.
    next: usize,
    /// How many calls of [`Self::expression`] are in progress.
    nesting: usize,
}

impl LineParser {
    fn new(line: &str) -> Result<Self, Error> {
        Ok(Self { tokens: tokenize(line)?, next: 0, nesting: 0 })
    }

    /// Returns a parser that has consumed a leading keyword. Returns `None` if the line does not
    /// start with the keyword, or defines an object of that name.
    fn after_keyword(line: &str, keyword: &str) -> Result<Option<Self>, Error> {
        if !line.trim_start().get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword)) {
            return Ok(None);
        }
        let mut parser = Self::new(line)?;
        let is_keyword = parser.take_word(keyword) && !matches!(parser.peek(), TokenKind::Symbol('=' | ','));
        Ok(is_keyword.then_some(parser))
    }

    fn peek(&self) -> &TokenKind {
        &self.tokens[self.next].kind
    }

    fn column(&self) -> usize {
        self.tokens[self.next].column
    }

    fn expect_end(&self) -> Result<(), Error> {
        match self.peek() {
            TokenKind::End => Ok(()),
            _ => Err(self.unexpected("the end of the line", "write one statement on each line")),
        }
    }

    fn expect_name(&mut self, suggestion: &str) -> Result<String, Error> {
        let TokenKind::Name(name) = self.peek().clone() else {
            return Err(self.unexpected("a name", suggestion));
        };
        self.next += 1;
        Ok(name)
    }

    /// Consumes the next token if it is this symbol, and tells whether it was.
    fn take_symbol(&mut self, symbol: char) -> bool {
        let is_next = *self.peek() == TokenKind::Symbol(symbol);
        self.next += usize::from(is_next);
        is_next
    }

    /// Consumes the next token if it is this word in any letter case, and tells whether it was.
    fn take_word(&mut self, word: &str) -> bool {
        let is_next = matches!(self.peek(), TokenKind::Name(name) if name.eq_ignore_ascii_case(word));
        self.next += usize::from(is_next);
        is_next
    }

    /// Returns the error that the next token is not what was `wanted`.
    fn unexpected(&self, wanted: &str, suggestion: &str) -> Error {
        let found = match self.peek() {
            TokenKind::Name(name) => name.clone(),
            TokenKind::Number(_) => tr!("a number"),
            TokenKind::Text(_) => "text".into(),
            TokenKind::Symbol(EQUALS) => "\"==\"".into(),
            TokenKind::Symbol(symbol) => format!("\"{symbol}\""),
            TokenKind::End => tr!("the end of the line"),
        };
        let cause = tr!("expected {wanted}, found {found}", wanted = tr(wanted), found = tr(found));
        Error::syntax(cause, suggestion).at_column(self.column())
    }

    /// Parses a leading `A =` or `P, Q =`. If there is none, it consumes nothing.
    fn targets(&mut self) -> Result<Vec<AssignedName>, Error> {
        /// No operation has more than a few results, so a short search for duplicates is enough.
        const MAX_COMPARED: usize = 8;

        let mut targets: Vec<AssignedName> = Vec::new();
        while let TokenKind::Name(name) = self.peek() {
            if targets.iter().rev().take(MAX_COMPARED).any(|earlier| earlier.name == *name) {
                let cause = tr!("{name} is named twice", name);
                return Err(Error::syntax(cause, "give each result its own name").at_column(self.column()));
            }
            targets.push(AssignedName { column: self.column(), name: name.clone() });
            self.next += 1;
            if self.take_symbol('=') {
                return Ok(targets);
            }
            if !self.take_symbol(',') {
                break;
            }
        }
        self.next = 0;
        Ok(Vec::new())
    }

    /// Parses `= expression`, if that comes next.
    fn optional_value(&mut self) -> Result<Option<Expr>, Error> {
        self.take_symbol('=').then(|| self.expression(0)).transpose()
    }

    /// Parses an expression whose operators all have a higher precedence than `outer_precedence`.
    fn expression(&mut self, outer_precedence: u8) -> Result<Expr, Error> {
        self.nesting += 1;
        let column = self.column();
        if self.nesting > MAX_NESTING {
            return Err(too_deep(column));
        }
        let mut left = if self.take_symbol('-') {
            operation(column, OpId::Minus, vec![self.expression(NEGATION_PRECEDENCE)?])?
        } else if self.take_symbol('+') {
            self.expression(NEGATION_PRECEDENCE)?
        } else {
            self.primary()?
        };
        while let Some((id, precedence)) = self.peek_infix()
            && precedence > outer_precedence
        {
            let column = self.column();
            self.next += 1;
            // Only the power associates to the right.
            let right = self.expression(if precedence == POWER_PRECEDENCE {
                POWER_PRECEDENCE - 1
            } else {
                precedence
            })?;
            left = operation(column, id, vec![left, right])?;
        }
        self.nesting -= 1;
        Ok(left)
    }

    /// Returns the infix operator that comes next, with its precedence.
    fn peek_infix(&self) -> Option<(OpId, u8)> {
        let TokenKind::Symbol(symbol) = *self.peek() else { return None };
        let id = match symbol {
            '+' => OpId::Add,
            '-' => OpId::Minus,
            '*' => OpId::Multiply,
            '/' => OpId::Divide,
            '^' => OpId::Power,
            '<' => OpId::Less,
            '>' => OpId::Greater,
            '≤' => OpId::LessOrEqual,
            '≥' => OpId::GreaterOrEqual,
            EQUALS => OpId::Equal,
            _ => return None,
        };
        table::overloads(id).find_map(|overload| match overload.notation {
            Notation::Infix(precedence) => Some((id, precedence)),
            _ => None,
        })
    }

    /// Parses a literal, a name, a call or something in brackets, with any degree sign after it.
    fn primary(&mut self) -> Result<Expr, Error> {
        let column = self.column();
        let leaf = |kind| Expr::leaf(column, kind);
        let token = self.peek().clone();
        let starts_value = match token {
            TokenKind::Symbol(symbol) => matches!(symbol, '(' | '['),
            TokenKind::End => false,
            _ => true,
        };
        if !starts_value {
            let suggestion = "write a number, a name, a point such as (1, 2), or a command";
            return Err(self.unexpected("a value", suggestion));
        }
        self.next += 1;
        let primary = match token {
            TokenKind::Number(value) => leaf(ExprKind::Number(Number::scalar(value))),
            TokenKind::Text(text) => leaf(ExprKind::Text(text)),
            TokenKind::Name(name) if self.take_symbol('(') => {
                let arguments = if self.take_symbol(')') { Vec::new() } else { self.list(None, ',', ')')? };
                let near = if self.take_word("near") {
                    Some(self.expression(NEGATION_PRECEDENCE)?.into())
                } else {
                    None
                };
                return call_expression(Call { column, name, operation: None, arguments, near });
            }
            TokenKind::Name(name) => leaf(ExprKind::Name(name)),
            TokenKind::Symbol('[') => operation(column, OpId::HomogeneousLine, self.list(None, ':', ']')?)?,
            _ => self.parenthesized(column)?,
        };
        if self.take_symbol('°') || self.take_word("deg") {
            let degree = leaf(ExprKind::Number(Number::angle(1_f64.to_radians().into())));
            return operation(column, OpId::Multiply, vec![primary, degree]);
        }
        Ok(primary)
    }

    /// Parses what follows an opening round bracket: the coordinates of a point, or one expression.
    fn parenthesized(&mut self, column: usize) -> Result<Expr, Error> {
        let first = self.expression(0)?;
        if self.take_symbol(')') {
            return Ok(first);
        }
        if *self.peek() == TokenKind::Symbol(':') {
            return operation(column, OpId::HomogeneousPoint, self.list(Some(first), ':', ')')?);
        }
        let first_comma = self.next;
        let coordinates = self.list(Some(first), ',', ')')?;
        if coordinates.len() != 3 {
            return operation(column, OpId::Coordinates, coordinates);
        }
        if self.may_have_decimal_comma(first_comma) {
            let suggestion = "write decimals with a point, or a point in space as (1, 5, 2)";
            return Err(Error::syntax("that could be two coordinates or three", suggestion).at_column(column));
        }
        operation(column, OpId::SpaceCoordinates, coordinates)
    }

    /// Tells whether, from the token `start` on, one comma stands between digits and another is
    /// followed by a space, as in `1,5, 2`.
    fn may_have_decimal_comma(&self, start: usize) -> bool {
        let is_number = |token: &Lexeme| matches!(token.kind, TokenKind::Number(_));
        let mut has_comma_between_digits = false;
        let mut has_comma_before_space = false;
        let mut depth = 0;
        for [before, token, after] in self.tokens[start - 1..self.next].array_windows() {
            match token.kind {
                TokenKind::Symbol('(') => depth += 1,
                TokenKind::Symbol(')') => depth -= 1,
                TokenKind::Symbol(',') if depth == 0 => {
                    let is_before_space = after.column > token.column + 1;
                    has_comma_before_space |= is_before_space;
                    has_comma_between_digits |= !is_before_space && is_number(before) && is_number(after);
                }
                _ => {}
            }
        }
        has_comma_between_digits && has_comma_before_space
    }

    /// Parses one or more expressions and the closing bracket. `first` may have been parsed already.
    fn list(&mut self, first: Option<Expr>, separator: char, close: char) -> Result<Vec<Expr>, Error> {
        let mut items = vec![first.map_or_else(|| self.expression(0), Ok)?];
        while self.take_symbol(separator) {
            items.push(self.expression(0)?);
        }
        if self.take_symbol(close) {
            return Ok(items);
        }
        let suggestion = match self.peek() {
            TokenKind::End => tr!("close the bracket with {close}", close),
            _ => tr!("put \"{between}\" between the values", between = separator),
        };
        Err(self.unexpected(&tr!("\"{between}\" or \"{close}\"", between = separator, close), &suggestion))
    }
}

/// Builds the call that an operator or a list of coordinates stands for.
fn operation(column: usize, id: OpId, arguments: Vec<Expr>) -> Result<Expr, Error> {
    call_expression(Call { column, name: id.name().into(), operation: Some(id), arguments, near: None })
}

/// Wraps a call in an expression, unless its tree is too deep.
pub(crate) fn call_expression(call: Call) -> Result<Expr, Error> {
    let children = call.arguments.iter().chain(call.near.as_deref());
    let depth = 1 + children.map(|child| child.depth).max().unwrap_or(0);
    if depth > MAX_NESTING {
        return Err(too_deep(call.column));
    }
    Ok(Expr { column: call.column, kind: ExprKind::Call(call), depth })
}

fn too_deep(column: usize) -> Error {
    let cause = tr!("the expression is nested more than {limit} deep", limit = MAX_NESTING);
    Error::limit_exceeded(cause, "give its parts names on lines of their own").at_column(column)
}
