//! From tokens to a statement. Operators and coordinates become calls like any other.

use poncelet_ops::table::{HOMOGENEOUS_LINE, HOMOGENEOUS_POINT, NEGATION, PLACE, PLACE_IN_SPACE, POWER};
use poncelet_ops::{Notation, Number, table};

use super::token;
use super::token::{EQUALS, Token};
use crate::command::{Error, ErrorKind};
use crate::i18n::tr;

/// How deep an expression may nest; each term of a sum counts as a level.
pub const DEEPEST: usize = 200;

#[derive(Debug)]
pub(crate) struct Statement {
    /// The names before `=`, with their columns.
    pub names: Vec<(usize, String)>,
    pub expression: Expression,
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub column: usize,
    pub form: Form,
    depth: usize,
}

#[derive(Debug)]
pub(crate) enum Form {
    Number(Number),
    Name(String),
    Text(String),
    Call(Call),
}

#[derive(Debug)]
pub(crate) struct Call {
    pub column: usize,
    pub name: String,
    pub arguments: Vec<Expression>,
    pub near: Option<Box<Expression>>,
}

/// None for a blank line or a comment.
pub(crate) fn parse(line: &str) -> Result<Option<Statement>, Error> {
    let mut parser = Parser { tokens: token::split(line)?, next: 0, nesting: 0 };
    if *parser.peek() == Token::End {
        return Ok(None);
    }
    let statement = Statement { names: parser.names()?, expression: parser.expression(0)? };
    let is_after_digits = matches!(parser.tokens[parser.next - 1].1, Token::Number(_));
    let suggestion = match parser.peek() {
        Token::End => return Ok(Some(statement)),
        Token::Sign(',') if is_after_digits => "write decimals with a point, as in 2.5",
        Token::Sign('=') => "only names can stand before =, as in A = (1, 2); to compare, write ==",
        Token::Sign(')' | ']') => "remove it, or open the bracket earlier",
        Token::Sign('[') => "put the operands of a command in round brackets",
        _ => "write one statement on each line",
    };
    Err(parser.unexpected("the end of the line", suggestion))
}

/// The first line of a macro.
#[derive(Debug)]
pub(crate) struct Heading {
    pub name: String,
    /// Each may have an example, which tells its kind.
    pub parameters: Vec<(String, Option<Expression>)>,
    /// The columns that each takes up.
    pub spans: Vec<std::ops::Range<usize>>,
    /// Of a macro on one line.
    pub value: Option<Expression>,
}

/// A parser that is past a first word, if the line starts with that and is no definition of an object so called.
fn after_keyword(line: &str, keyword: &str) -> Result<Option<Parser>, Error> {
    if !line.trim_start().get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword)) {
        return Ok(None);
    }
    let mut parser = Parser { tokens: token::split(line)?, next: 0, nesting: 0 };
    Ok((parser.take_word(keyword) && !matches!(parser.peek(), Token::Sign('=' | ','))).then_some(parser))
}

pub(crate) fn heading(line: &str) -> Result<Option<Heading>, Error> {
    const FORM: &str = "write Macro Name(A, B) = …";
    let Some(mut parser) = after_keyword(line, "Macro")? else { return Ok(None) };
    let name = |parser: &mut Parser| match parser.peek().clone() {
        Token::Name(name) => {
            parser.next += 1;
            Ok(name)
        }
        _ => Err(parser.unexpected("a name", FORM)),
    };
    let mut heading =
        Heading { name: name(&mut parser)?, parameters: Vec::new(), spans: Vec::new(), value: None };
    if !parser.take_sign('(') {
        return Err(parser.unexpected("\"(\"", FORM));
    }
    while !parser.take_sign(')') {
        if !heading.parameters.is_empty() && !parser.take_sign(',') {
            return Err(parser.unexpected("\",\" or \")\"", FORM));
        }
        let (column, own) = (parser.column(), name(&mut parser)?);
        if heading.parameters.iter().take(100).any(|(earlier, _)| *earlier == own) {
            return Err(Error::new(
                ErrorKind::Syntax,
                tr!("{own} is named twice", own),
                "give each parameter its own name",
            )
            .at(column));
        }
        heading.parameters.push((own, parser.take_sign('=').then(|| parser.expression(0)).transpose()?));
        heading.spans.push(column..parser.column());
    }
    heading.value = parser.take_sign('=').then(|| parser.expression(0)).transpose()?;
    parser.end().map(|()| Some(heading))
}

/// The values after `Return`.
pub(crate) fn returned(line: &str) -> Result<Option<Vec<Expression>>, Error> {
    let Some(mut parser) = after_keyword(line, "Return")? else { return Ok(None) };
    let mut values = vec![parser.expression(0)?];
    while parser.take_sign(',') {
        values.push(parser.expression(0)?);
    }
    parser.end().map(|()| Some(values))
}

struct Parser {
    tokens: Vec<(usize, Token)>,
    next: usize,
    nesting: usize,
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.next].1
    }

    fn column(&self) -> usize {
        self.tokens[self.next].0
    }

    fn end(&self) -> Result<(), Error> {
        (*self.peek() == Token::End)
            .then_some(())
            .ok_or_else(|| self.unexpected("the end of the line", "write one statement on each line"))
    }

    fn take_sign(&mut self, sign: char) -> bool {
        let is_there = *self.peek() == Token::Sign(sign);
        self.next += usize::from(is_there);
        is_there
    }

    fn take_word(&mut self, word: &str) -> bool {
        let is_there = matches!(self.peek(), Token::Name(name) if name.eq_ignore_ascii_case(word));
        self.next += usize::from(is_there);
        is_there
    }

    fn unexpected(&self, wanted: &str, suggestion: &str) -> Error {
        let found = match self.peek() {
            Token::Name(name) => name.clone(),
            Token::Number(_) => tr!("a number"),
            Token::Text(_) => "text".into(),
            Token::Sign(EQUALS) => "\"==\"".into(),
            Token::Sign(sign) => format!("\"{sign}\""),
            Token::End => tr!("the end of the line"),
        };
        Error::new(
            ErrorKind::Syntax,
            tr!("expected {wanted}, found {found}", wanted = tr(wanted), found = tr(found)),
            suggestion,
        )
        .at(self.column())
    }

    /// `A =` or `P, Q =`, if the line starts so.
    fn names(&mut self) -> Result<Vec<(usize, String)>, Error> {
        let mut names: Vec<(usize, String)> = Vec::new();
        while let Token::Name(name) = self.peek() {
            // No operation has more results than a few, which also keeps this search short.
            if names.iter().rev().take(8).any(|(_, earlier)| earlier == name) {
                return Err(Error::new(
                    ErrorKind::Syntax,
                    tr!("{name} is named twice", name),
                    "give each result its own name",
                )
                .at(self.column()));
            }
            names.push((self.column(), name.clone()));
            self.next += 1;
            if self.take_sign('=') {
                return Ok(names);
            }
            if !self.take_sign(',') {
                break;
            }
        }
        self.next = 0;
        Ok(Vec::new())
    }

    /// An expression whose operators all bind more tightly than `weakest`.
    fn expression(&mut self, weakest: u8) -> Result<Expression, Error> {
        self.nesting += 1;
        if self.nesting > DEEPEST {
            return Err(too_deep(self.column()));
        }
        let column = self.column();
        let mut left = if self.take_sign('-') {
            call(column, "-", vec![self.expression(NEGATION)?], None)?
        } else if self.take_sign('+') {
            self.expression(NEGATION)?
        } else {
            self.operand()?
        };
        while let Some((name, binding)) = self.operator().filter(|&(_, binding)| binding > weakest) {
            let column = self.column();
            self.next += 1;
            let right = self.expression(if binding == POWER { POWER - 1 } else { binding })?;
            left = call(column, name, vec![left, right], None)?;
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn operator(&self) -> Option<(&'static str, u8)> {
        let mut bytes = [0; 4];
        let name = match *self.peek() {
            Token::Sign(EQUALS) => "==",
            Token::Sign('≤') => "<=",
            Token::Sign('≥') => ">=",
            Token::Sign(sign @ ('+' | '-' | '*' | '/' | '^' | '<' | '>')) => sign.encode_utf8(&mut bytes),
            _ => return None,
        };
        table::named(name).find_map(|operation| match operation.notation {
            Notation::Infix(binding) => Some((operation.name(), binding)),
            _ => None,
        })
    }

    fn operand(&mut self) -> Result<Expression, Error> {
        let column = self.column();
        let leaf = |form| Expression { column, form, depth: 1 };
        let token = self.peek().clone();
        if matches!(token, Token::End) || matches!(token, Token::Sign(sign) if sign != '(' && sign != '[') {
            return Err(
                self.unexpected("a value", "write a number, a name, a point such as (1, 2), or a command")
            );
        }
        self.next += 1;
        let operand = match token {
            Token::Number(value) => leaf(Form::Number(Number::plain(value))),
            Token::Text(text) => leaf(Form::Text(text)),
            Token::Name(name) if self.take_sign('(') => {
                let arguments = if self.take_sign(')') { Vec::new() } else { self.list(None, ',', ')')? };
                let near =
                    if self.take_word("near") { Some(self.expression(NEGATION)?.into()) } else { None };
                return call(column, &name, arguments, near);
            }
            Token::Name(name) => leaf(Form::Name(name)),
            Token::Sign('[') => call(column, HOMOGENEOUS_LINE, self.list(None, ':', ']')?, None)?,
            _ => self.bracketed(column)?,
        };
        if self.take_sign('°') || self.take_word("deg") {
            let degree = leaf(Form::Number(Number::angle(1_f64.to_radians().into())));
            return call(column, "*", vec![operand, degree], None);
        }
        Ok(operand)
    }

    /// What follows an opening round bracket: a point, or just an expression.
    fn bracketed(&mut self, column: usize) -> Result<Expression, Error> {
        let first = self.expression(0)?;
        match self.peek() {
            Token::Sign(':') => call(column, HOMOGENEOUS_POINT, self.list(Some(first), ':', ')')?, None),
            Token::Sign(')') => {
                self.next += 1;
                Ok(first)
            }
            _ => {
                let first_comma = self.next;
                let items = self.list(Some(first), ',', ')')?;
                if items.len() == 3 && self.has_stray_comma(first_comma) {
                    let advice = "write decimals with a point, or a point in space as (1, 5, 2)";
                    return Err(Error::new(
                        ErrorKind::Syntax,
                        "that could be two coordinates or three",
                        advice,
                    )
                    .at(column));
                }
                call(column, if items.len() == 3 { PLACE_IN_SPACE } else { PLACE }, items, None)
            }
        }
    }

    /// Whether, from a token on, one comma stands between digits and another before a space: `1,5, 2`.
    fn has_stray_comma(&self, start: usize) -> bool {
        let (mut is_tight, mut is_loose, mut depth) = (false, false, 0);
        for [(_, before), (at, token), (next, after)] in self.tokens[start - 1..self.next].array_windows() {
            depth +=
                i32::from(matches!(token, Token::Sign('('))) - i32::from(matches!(token, Token::Sign(')')));
            if depth == 0 && matches!(token, Token::Sign(',')) {
                is_loose |= *next > at + 1;
                is_tight |=
                    *next == at + 1 && matches!((before, after), (Token::Number(_), Token::Number(_)));
            }
        }
        is_tight && is_loose
    }

    fn list(
        &mut self,
        first: Option<Expression>,
        between: char,
        close: char,
    ) -> Result<Vec<Expression>, Error> {
        let mut items = vec![first.map_or_else(|| self.expression(0), Ok)?];
        while self.take_sign(between) {
            items.push(self.expression(0)?);
        }
        if self.take_sign(close) {
            return Ok(items);
        }
        let suggestion = match self.peek() {
            Token::End => tr!("close the bracket with {close}", close),
            _ => tr!("put \"{between}\" between the values", between),
        };
        Err(self.unexpected(&tr!("\"{between}\" or \"{close}\"", between, close), &suggestion))
    }
}

fn call(
    column: usize,
    name: &str,
    arguments: Vec<Expression>,
    near: Option<Box<Expression>>,
) -> Result<Expression, Error> {
    let depth = 1 + arguments.iter().chain(near.as_deref()).map(|inner| inner.depth).max().unwrap_or(0);
    if depth > DEEPEST {
        return Err(too_deep(column));
    }
    Ok(Expression { column, form: Form::Call(Call { column, name: name.into(), arguments, near }), depth })
}

fn too_deep(column: usize) -> Error {
    Error::new(
        ErrorKind::Syntax,
        tr!("the expression is nested more than {limit} deep", limit = DEEPEST),
        "give its parts names on lines of their own",
    )
    .at(column)
}
