//! Parsing GeoGebra's expressions.

use poncelet_core::i18n::tr;

use super::error::{StepError, StepResult, unsupported};
use crate::tex_symbols::{BASELINE, SUPERSCRIPTS, translated};

/// The limit on the depth of an expression. Each term of a sum counts as a level.
const MAX_DEPTH: usize = 300;
const MAX_TOKENS: usize = 1_000_000;

/// A parsed expression in GeoGebra's language.
#[derive(Clone, Debug)]
pub(super) enum GgbExpression {
    Number(f64),
    Text(String),
    Name(String),
    /// A call of a command or a function. An operator is a call whose name is its symbol.
    Call(String, Vec<Self>),
    List(Vec<Self>),
}

/// The name of the implicit product, as in `2 a`.
pub(super) const PRODUCT: &str = " ";
/// The name of the operator `(x, y)`.
pub(super) const CARTESIAN: &str = "(,)";
/// The name of the operator `(r; φ)`.
pub(super) const POLAR: &str = "(;)";

/// The binary operators, grouped by precedence from lowest to highest.
const OPERATORS: [&str; 7] = ["=", "∨⊕→", "∧", "≟≠<>≤≥∥⊥∈", "+-", "*/⊗", "^"];
/// The precedence of a product, as an index into [`OPERATORS`].
const FACTOR: usize = 5;
/// The precedence of a power, as an index into [`OPERATORS`].
const POWER: usize = 6;

#[derive(Clone, Debug, PartialEq)]
enum GgbToken {
    Number(f64),
    Text(String),
    /// A name, and whether a bracket follows it directly.
    Name(String, bool),
    Symbol(char),
}

impl GgbExpression {
    /// Returns whether any name in the expression satisfies `predicate`. The names of calls do not count.
    pub fn mentions(&self, predicate: &dyn Fn(&str) -> bool) -> bool {
        match self {
            Self::Name(name) => predicate(name),
            Self::Call(_, parts) | Self::List(parts) => parts.iter().any(|part| part.mentions(predicate)),
            Self::Number(_) | Self::Text(_) => false,
        }
    }
}

pub(super) fn parse(text: &str) -> StepResult<GgbExpression> {
    let mut parser = ExpressionParser { tokens: tokens(text)?, nesting: 0 };
    parser.tokens.reverse();
    let (expression, _) = parser.expression(0)?;
    if parser.tokens.is_empty() { Ok(expression) } else { unreadable() }
}

/// Returns everything in an expression that could be a label: each name, and the whole text.
pub(super) fn names(text: &str) -> impl Iterator<Item = String> {
    let names = tokens(text).unwrap_or_default().into_iter();
    names
        .filter_map(|token| if let GgbToken::Name(name, _) = token { Some(name) } else { None })
        .chain([text.into()])
}

fn unreadable<T>() -> StepResult<T> {
    unsupported("its expression is of a form that is not supported")
}

fn too_large() -> StepError {
    StepError::limit(tr!(
        "its expression is nested more than {limit} deep, or has more than {most_tokens} parts",
        limit = MAX_DEPTH,
        most_tokens = MAX_TOKENS
    ))
}

fn is_name_char(letter: char) -> bool {
    let is_sign =
        SUPERSCRIPTS.contains(letter) || "°ºℯί∞≟≠≤≥∥⊥∈∧∨¬⊕→⊗−×·⋅÷".contains(letter) || letter.is_whitespace();
    letter.is_ascii_alphanumeric() || "'_$@".contains(letter) || !(letter.is_ascii() || is_sign)
}

fn tokens(text: &str) -> StepResult<Vec<GgbToken>> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let prefix_length =
            |belongs: &dyn Fn(char) -> bool| rest.len() - rest.trim_start_matches(belongs).len();
        let pair = [("==", '≟'), ("!=", '≠'), ("<=", '≤'), (">=", '≥'), ("&&", '∧'), ("||", '∨')]
            .into_iter()
            .find(|(pair, _)| rest.starts_with(pair));
        let (token, length) = match first {
            _ if let Some((_, sign)) = pair => (GgbToken::Symbol(sign), 2),
            '"' => {
                let Some((string, _)) = rest[1..].split_once('"') else { return unreadable() };
                (GgbToken::Text(string.into()), string.len() + 2)
            }
            '0'..='9' | '.' => {
                let mut length = prefix_length(&|letter| letter.is_ascii_digit() || letter == '.');
                if let Some(power) = rest[length..]
                    .strip_prefix('E')
                    .map(|power| power.strip_prefix(['+', '-']).unwrap_or(power))
                    && power.starts_with(|letter: char| letter.is_ascii_digit())
                {
                    length =
                        rest.len() - power.trim_start_matches(|letter: char| letter.is_ascii_digit()).len();
                }
                (GgbToken::Number(rest[..length].parse().or_else(|_| unreadable())?), length)
            }
            _ if SUPERSCRIPTS.contains(first) => {
                let length = prefix_length(&|letter| SUPERSCRIPTS.contains(letter));
                let power = String::from_iter(
                    rest[..length].chars().filter_map(|letter| translated(letter, SUPERSCRIPTS, BASELINE)),
                );
                tokens.push(GgbToken::Symbol('^'));
                (GgbToken::Number(power.parse().or_else(|_| unreadable())?), length)
            }
            'ℯ' | 'ί' | '∞' | '?' => (GgbToken::Name(first.into(), false), first.len_utf8()),
            _ if is_name_char(first) => {
                let length = name_length(rest);
                (GgbToken::Name(rest[..length].into(), rest[length..].starts_with(['(', '['])), length)
            }
            _ => (GgbToken::Symbol(poncelet_core::command::normalize_char(first)), first.len_utf8()),
        };
        tokens.push(token);
        rest = rest[length..].trim_start();
        if tokens.len() > MAX_TOKENS {
            return Err(too_large());
        }
    }
    Ok(tokens)
}

/// Returns the length in bytes of the name that starts `text`. An index in braces, as in `A_{1 2}`, may hold
/// anything.
fn name_length(text: &str) -> usize {
    let mut rest = text.trim_start_matches(is_name_char);
    while text[..text.len() - rest.len()].ends_with('_') && rest.starts_with('{') {
        rest = rest.split_once('}').map_or("", |(_, after)| after).trim_start_matches(is_name_char);
    }
    text.len() - rest.len()
}

struct ExpressionParser {
    /// The remaining tokens in reverse order, so that the next one is last.
    tokens: Vec<GgbToken>,
    nesting: usize,
}

/// An expression, and the depth of its tree.
type Parsed = (GgbExpression, usize);

fn call(name: impl Into<String>, parts: impl IntoIterator<Item = Parsed>) -> StepResult<Parsed> {
    let (parts, depths): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    let depth = 1 + depths.into_iter().max().unwrap_or(0);
    if depth > MAX_DEPTH { Err(too_large()) } else { Ok((GgbExpression::Call(name.into(), parts), depth)) }
}

impl ExpressionParser {
    /// Consumes the next token if it is this symbol, and returns whether it was.
    fn eat(&mut self, sign: char) -> bool {
        self.tokens.pop_if(|token| *token == GgbToken::Symbol(sign)).is_some()
    }

    /// Parses an expression whose operators all have at least this precedence.
    fn expression(&mut self, min_precedence: usize) -> StepResult<Parsed> {
        self.nesting += 1;
        if self.nesting > MAX_DEPTH {
            return Err(too_large());
        }
        let mut left = match () {
            () if self.eat('-') => call("-", [self.expression(POWER)?])?,
            () if self.eat('+') => self.expression(POWER)?,
            () if self.eat('¬') || self.eat('!') => call("¬", [self.expression(FACTOR)?])?,
            () => self.operand()?,
        };
        loop {
            let (name, precedence) = match self.tokens.last() {
                Some(GgbToken::Symbol('°')) => {
                    self.tokens.pop();
                    left = call("*", [left, (GgbExpression::Name("°".into()), 0)])?;
                    continue;
                }
                Some(&GgbToken::Symbol(sign))
                    if let Some(precedence) = OPERATORS.iter().position(|signs| signs.contains(sign)) =>
                {
                    (sign.into(), precedence)
                }
                Some(
                    GgbToken::Number(_) | GgbToken::Name(..) | GgbToken::Text(_) | GgbToken::Symbol('('),
                ) => (String::from(PRODUCT), FACTOR),
                _ => break,
            };
            if precedence < min_precedence {
                break;
            }
            self.tokens.pop_if(|_| name != PRODUCT);
            left = call(name, [left, self.expression((precedence + 1).min(POWER))?])?;
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> StepResult<Parsed> {
        Ok(match self.tokens.pop() {
            Some(GgbToken::Number(number)) => (GgbExpression::Number(number), 0),
            Some(GgbToken::Text(string)) => (GgbExpression::Text(string), 0),
            Some(GgbToken::Symbol('°')) => (GgbExpression::Name("°".into()), 0),
            Some(GgbToken::Name(name, false)) => (GgbExpression::Name(name), 0),
            Some(GgbToken::Name(name, true)) => {
                let close = if self.tokens.pop() == Some(GgbToken::Symbol('[')) { ']' } else { ')' };
                call(name, self.items(None, close)?)?
            }
            Some(GgbToken::Symbol('{')) => match call("", self.items(None, '}')?)? {
                (GgbExpression::Call(_, items), depth) => (GgbExpression::List(items), depth),
                other => other,
            },
            Some(GgbToken::Symbol('(')) => match self.expression(0)? {
                first if self.eat(')') => first,
                first if self.eat(';') => call(POLAR, self.items(Some(first), ')')?)?,
                first if self.eat(',') => call(CARTESIAN, self.items(Some(first), ')')?)?,
                _ => return unreadable(),
            },
            _ => return unreadable(),
        })
    }

    /// Parses a list separated by commas, up to `close`. `first` is an item that was already parsed.
    fn items(&mut self, first: Option<Parsed>, close: char) -> StepResult<Vec<Parsed>> {
        let mut items = Vec::from_iter(first);
        while !self.eat(close) {
            items.push(self.expression(0)?);
            if !self.eat(',') && self.tokens.last() != Some(&GgbToken::Symbol(close)) {
                return unreadable();
            }
        }
        Ok(items)
    }
}
