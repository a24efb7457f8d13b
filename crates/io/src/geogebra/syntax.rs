//! GeoGebra's expressions.

use poncelet_core::i18n::tr;

use super::builder::{Outcome, Trouble, unsupported};
use crate::tex_symbols::{LEVEL, RAISED, translated};

/// Each term of a sum counts as a level.
const DEEPEST: usize = 300;
const MAX_TOKENS: usize = 1_000_000;

#[derive(Clone, Debug)]
pub(super) enum Expression {
    Number(f64),
    Words(String),
    Name(String),
    /// A command or a function. An operator is the command that has its sign for a name.
    Call(String, Vec<Self>),
    List(Vec<Self>),
}

/// The operators that have no sign of their own.
pub(super) const PRODUCT: &str = " ";
pub(super) const CARTESIAN: &str = "(,)";
pub(super) const POLAR: &str = "(;)";

/// From the one that binds least to the one that binds most.
const OPERATORS: [&str; 7] = ["=", "∨⊕→", "∧", "≟≠<>≤≥∥⊥∈", "+-", "*/⊗", "^"];
const FACTOR: usize = 5;
const POWER: usize = 6;

#[derive(Clone, Debug, PartialEq)]
enum Token {
    Number(f64),
    Words(String),
    /// With whether a bracket follows at once.
    Name(String, bool),
    Sign(char),
}

impl Expression {
    pub fn mentions(&self, is_it: &dyn Fn(&str) -> bool) -> bool {
        match self {
            Self::Name(name) => is_it(name),
            Self::Call(_, parts) | Self::List(parts) => parts.iter().any(|part| part.mentions(is_it)),
            Self::Number(_) | Self::Words(_) => false,
        }
    }
}

pub(super) fn parse(text: &str) -> Outcome<Expression> {
    let mut parser = Parser { tokens: tokens(text)?, nesting: 0 };
    parser.tokens.reverse();
    let (expression, _) = parser.expression(0)?;
    if parser.tokens.is_empty() { Ok(expression) } else { unreadable() }
}

/// The words of an expression that could be labels.
pub(super) fn names(text: &str) -> impl Iterator<Item = String> {
    let names = tokens(text).unwrap_or_default().into_iter();
    names
        .filter_map(|token| if let Token::Name(name, _) = token { Some(name) } else { None })
        .chain([text.into()])
}

fn unreadable<T>() -> Outcome<T> {
    unsupported("its expression is of a form that is not supported")
}

fn too_large() -> Trouble {
    Trouble::Refused(tr!(
        "its expression is nested more than {limit} deep, or has more than {most_tokens} parts",
        limit = DEEPEST,
        most_tokens = MAX_TOKENS
    ))
}

fn is_in_name(letter: char) -> bool {
    let is_sign =
        RAISED.contains(letter) || "°ºℯί∞≟≠≤≥∥⊥∈∧∨¬⊕→⊗−×·⋅÷".contains(letter) || letter.is_whitespace();
    letter.is_ascii_alphanumeric() || "'_$@".contains(letter) || !(letter.is_ascii() || is_sign)
}

fn tokens(text: &str) -> Outcome<Vec<Token>> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let run = |belongs: &dyn Fn(char) -> bool| rest.len() - rest.trim_start_matches(belongs).len();
        let pair = [("==", '≟'), ("!=", '≠'), ("<=", '≤'), (">=", '≥'), ("&&", '∧'), ("||", '∨')]
            .into_iter()
            .find(|(pair, _)| rest.starts_with(pair));
        let (token, length) = match first {
            _ if let Some((_, sign)) = pair => (Token::Sign(sign), 2),
            '"' => {
                let Some((words, _)) = rest[1..].split_once('"') else { return unreadable() };
                (Token::Words(words.into()), words.len() + 2)
            }
            '0'..='9' | '.' => {
                let mut length = run(&|letter| letter.is_ascii_digit() || letter == '.');
                if let Some(power) = rest[length..]
                    .strip_prefix('E')
                    .map(|power| power.strip_prefix(['+', '-']).unwrap_or(power))
                    && power.starts_with(|letter: char| letter.is_ascii_digit())
                {
                    length =
                        rest.len() - power.trim_start_matches(|letter: char| letter.is_ascii_digit()).len();
                }
                (Token::Number(rest[..length].parse().or_else(|_| unreadable())?), length)
            }
            _ if RAISED.contains(first) => {
                let length = run(&|letter| RAISED.contains(letter));
                let power = String::from_iter(
                    rest[..length].chars().filter_map(|letter| translated(letter, RAISED, LEVEL)),
                );
                tokens.push(Token::Sign('^'));
                (Token::Number(power.parse().or_else(|_| unreadable())?), length)
            }
            'ℯ' | 'ί' | '∞' | '?' => (Token::Name(first.into(), false), first.len_utf8()),
            _ if is_in_name(first) => {
                let length = name_length(rest);
                (Token::Name(rest[..length].into(), rest[length..].starts_with(['(', '['])), length)
            }
            _ => (Token::Sign(poncelet_core::command::plain(first)), first.len_utf8()),
        };
        tokens.push(token);
        rest = rest[length..].trim_start();
        if tokens.len() > MAX_TOKENS {
            return Err(too_large());
        }
    }
    Ok(tokens)
}

/// An index in braces may hold anything.
fn name_length(text: &str) -> usize {
    let mut rest = text.trim_start_matches(is_in_name);
    while text[..text.len() - rest.len()].ends_with('_') && rest.starts_with('{') {
        rest = rest.split_once('}').map_or("", |(_, after)| after).trim_start_matches(is_in_name);
    }
    text.len() - rest.len()
}

struct Parser {
    /// The next is last.
    tokens: Vec<Token>,
    nesting: usize,
}

/// With its depth.
type Parsed = (Expression, usize);

fn call(name: impl Into<String>, parts: impl IntoIterator<Item = Parsed>) -> Outcome<Parsed> {
    let (parts, depths): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    let depth = 1 + depths.into_iter().max().unwrap_or(0);
    if depth > DEEPEST { Err(too_large()) } else { Ok((Expression::Call(name.into(), parts), depth)) }
}

impl Parser {
    fn take(&mut self, sign: char) -> bool {
        self.tokens.pop_if(|token| *token == Token::Sign(sign)).is_some()
    }

    /// One whose operators are all of this rank or a higher one.
    fn expression(&mut self, least: usize) -> Outcome<Parsed> {
        self.nesting += 1;
        if self.nesting > DEEPEST {
            return Err(too_large());
        }
        let mut left = match () {
            () if self.take('-') => call("-", [self.expression(POWER)?])?,
            () if self.take('+') => self.expression(POWER)?,
            () if self.take('¬') || self.take('!') => call("¬", [self.expression(FACTOR)?])?,
            () => self.operand()?,
        };
        loop {
            let (name, rank) = match self.tokens.last() {
                Some(Token::Sign('°')) => {
                    self.tokens.pop();
                    left = call("*", [left, (Expression::Name("°".into()), 0)])?;
                    continue;
                }
                Some(&Token::Sign(sign))
                    if let Some(rank) = OPERATORS.iter().position(|signs| signs.contains(sign)) =>
                {
                    (sign.into(), rank)
                }
                Some(Token::Number(_) | Token::Name(..) | Token::Words(_) | Token::Sign('(')) => {
                    (String::from(PRODUCT), FACTOR)
                }
                _ => break,
            };
            if rank < least {
                break;
            }
            self.tokens.pop_if(|_| name != PRODUCT);
            left = call(name, [left, self.expression((rank + 1).min(POWER))?])?;
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> Outcome<Parsed> {
        Ok(match self.tokens.pop() {
            Some(Token::Number(number)) => (Expression::Number(number), 0),
            Some(Token::Words(words)) => (Expression::Words(words), 0),
            Some(Token::Sign('°')) => (Expression::Name("°".into()), 0),
            Some(Token::Name(name, false)) => (Expression::Name(name), 0),
            Some(Token::Name(name, true)) => {
                let close = if self.tokens.pop() == Some(Token::Sign('[')) { ']' } else { ')' };
                call(name, self.items(None, close)?)?
            }
            Some(Token::Sign('{')) => match call("", self.items(None, '}')?)? {
                (Expression::Call(_, items), depth) => (Expression::List(items), depth),
                other => other,
            },
            Some(Token::Sign('(')) => match self.expression(0)? {
                first if self.take(')') => first,
                first if self.take(';') => call(POLAR, self.items(Some(first), ')')?)?,
                first if self.take(',') => call(CARTESIAN, self.items(Some(first), ')')?)?,
                _ => return unreadable(),
            },
            _ => return unreadable(),
        })
    }

    fn items(&mut self, first: Option<Parsed>, close: char) -> Outcome<Vec<Parsed>> {
        let mut items = Vec::from_iter(first);
        while !self.take(close) {
            items.push(self.expression(0)?);
            if !self.take(',') && self.tokens.last() != Some(&Token::Sign(close)) {
                return unreadable();
            }
        }
        Ok(items)
    }
}
