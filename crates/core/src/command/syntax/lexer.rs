//! Splits a line into names, numbers, texts and symbols.

use poncelet_math::Complex;

use crate::board::{NAME_QUOTE, is_name_part, is_name_start, name_for, name_length};
use crate::command::error::Error;
use crate::i18n::tr;

const MAX_TOKENS: usize = 1_000_000;
/// The single character that stands for `==` in a [`TokenKind::Symbol`].
pub(super) const EQUALS: char = '≟';

/// A token, and the column at which it starts.
pub(super) struct Lexeme {
    pub column: usize,
    pub kind: TokenKind,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum TokenKind {
    Name(String),
    Number(Complex),
    /// A quoted text, with its escapes resolved.
    Text(String),
    /// An operator, a bracket or a separator. `==`, `<=` and `>=` are one character each.
    Symbol(char),
    /// The end of the line, or the start of a comment.
    End,
}

/// Returns the tokens of a line. The last one is always [`TokenKind::End`].
pub(super) fn tokenize(line: &str) -> Result<Vec<Lexeme>, Error> {
    let mut lexer = Lexer { chars: line.chars().collect(), column: 0 };
    let mut tokens = Vec::new();
    loop {
        lexer.take_while(is_blank);
        let column = lexer.column;
        if tokens.len() > MAX_TOKENS {
            let cause = tr!("the line has more than {limit} words and signs", limit = MAX_TOKENS);
            return Err(Error::limit_exceeded(cause, "split it").at_column(column));
        }
        let Some(first) = lexer.peek(0).filter(|&first| first != '#') else { break };
        let kind = lexer.token(first).map_err(|error| error.at_column(column))?;
        // 2pi is a product, but 30deg is not.
        let starts_product = matches!(kind, TokenKind::Number(_))
            && lexer.peek(0).is_some_and(is_name_start)
            && lexer.word_ahead() != "deg";
        tokens.push(Lexeme { column, kind });
        if starts_product {
            tokens.push(Lexeme { column: lexer.column, kind: TokenKind::Symbol('*') });
        }
    }
    let last = lexer.chars[..lexer.column].iter().rposition(|character| !character.is_whitespace());
    tokens.push(Lexeme { column: last.map_or(0, |last| last + 1), kind: TokenKind::End });
    Ok(tokens)
}

/// Tells whether a character is white space, a byte order mark or a zero-width space.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}

/// Maps a typographic character, as a word processor or a textbook has it, to the one that the
/// language uses: `−` to `-`, `×` to `*`, curly quotes to straight ones, and so on.
pub fn normalize_char(character: char) -> char {
    match character {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '×' | '·' | '⋅' => '*',
        '÷' => '/',
        '“' | '”' | '„' | '«' | '»' => '"',
        '’' | '′' => '\'',
        'º' => '°',
        _ => character,
    }
}

struct Lexer {
    chars: Vec<char>,
    /// The index of the next character to read.
    column: usize,
}

impl Lexer {
    /// Returns the normalized character that is `ahead` characters after the next one.
    fn peek(&self, ahead: usize) -> Option<char> {
        self.chars.get(self.column + ahead).copied().map(normalize_char)
    }

    fn is_digit(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|character| character.is_ascii_digit())
    }

    fn is_at_number(&self) -> bool {
        self.is_digit(0) || (self.peek(0) == Some('.') && self.is_digit(1))
    }

    fn peek_while(&self, belongs: impl Fn(char) -> bool) -> String {
        (0..).map_while(|ahead| self.peek(ahead).filter(|&character| belongs(character))).collect()
    }

    fn word_ahead(&self) -> String {
        self.peek_while(is_name_part)
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> String {
        let taken = self.peek_while(belongs);
        self.column += taken.chars().count();
        taken
    }

    /// Reads the token that starts with the character `first`.
    fn token(&mut self, first: char) -> Result<TokenKind, Error> {
        let is_before_equals = self.peek(1) == Some('=');
        match first {
            _ if self.is_at_number() => self.number(),
            '"' => self.text(),
            '=' if is_before_equals => Ok(self.symbol(EQUALS, 2)),
            '<' if is_before_equals => Ok(self.symbol('≤', 2)),
            '>' if is_before_equals => Ok(self.symbol('≥', 2)),
            _ if is_name_start(first) => Ok(self.name()),
            NAME_QUOTE => self.quoted_name(),
            EQUALS | '=' | '+' | '-' | '*' | '/' | '^' | '(' | ')' | '[' | ']' | ',' | ':' | '°' | '<'
            | '>' | '≤' | '≥' => Ok(self.symbol(first, 1)),
            ';' => Err(Error::syntax(
                "unexpected semicolon",
                "write one statement on each line, and commas between values; a Rhai program must be named .rhai",
            )),
            '\'' => Err(Error::syntax("unexpected '", "put text in double quotes")),
            other => Err(Error::syntax(
                tr!("unexpected character {other}", other = format!("{other:?}")),
                "remove it, or start a comment with #",
            )),
        }
    }

    fn symbol(&mut self, symbol: char, length: usize) -> TokenKind {
        self.column += length;
        TokenKind::Symbol(symbol)
    }

    fn name(&mut self) -> TokenKind {
        // Characters inside the braces of a subscript are not normalized.
        let chars = self.chars[self.column..].iter().scan(false, |is_in_braces, &character| {
            *is_in_braces = character == '{' || (*is_in_braces && character != '}');
            Some(if *is_in_braces { character } else { normalize_char(character) })
        });
        let length = name_length(chars.clone());
        let name = String::from_iter(chars.take(length));
        self.column += length;
        TokenKind::Name(name_for(&name))
    }

    fn quoted_name(&mut self) -> Result<TokenKind, Error> {
        let rest = &self.chars[self.column + 1..];
        let length = rest.iter().position(|&character| character == NAME_QUOTE).ok_or_else(|| {
            Error::syntax("the name is not closed", tr!("end it with {sign}", sign = NAME_QUOTE))
        })?;
        self.column += length + 2;
        Ok(TokenKind::Name(name_for(&String::from_iter(&rest[..length]))))
    }

    /// Decodes the four hexadecimal digits after the `\u` that comes next, if they are valid.
    fn unicode_escape(&self) -> Option<char> {
        let digits = self.chars.get(self.column + 2..self.column + 6)?;
        char::from_u32(digits.iter().try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))?)
    }

    /// Reads a decimal number with an optional exponent. A final `i` makes it imaginary.
    fn number(&mut self) -> Result<TokenKind, Error> {
        let mut digits = self.take_while(|character| character.is_ascii_digit() || character == '.');
        let sign_length = usize::from(matches!(self.peek(1), Some('+' | '-')));
        if matches!(self.peek(0), Some('e' | 'E')) && self.is_digit(1 + sign_length) {
            digits.extend((0..=sign_length).filter_map(|ahead| self.peek(ahead)));
            self.column += 1 + sign_length;
            digits += &self.take_while(|character| character.is_ascii_digit());
        }
        let value: f64 = digits.parse().map_err(|_| {
            Error::syntax(tr!("{digits} is not a number", digits), "use one decimal point, as in 1234.5")
        })?;
        if !value.is_finite() {
            return Err(Error::limit_exceeded("the number is out of range", "numbers go up to about 1e308"));
        }
        let is_imaginary = self.word_ahead() == "i";
        self.column += usize::from(is_imaginary);
        Ok(TokenKind::Number(if is_imaginary { Complex::new(0.0, value) } else { value.into() }))
    }

    fn text(&mut self) -> Result<TokenKind, Error> {
        // Between straight quotes, curly ones are part of the text.
        let has_curly_quotes = self.chars[self.column] != '"';
        let is_closing_quote =
            |character| character == '"' || (has_curly_quotes && normalize_char(character) == '"');
        let mut text = String::new();
        loop {
            self.column += 1;
            match (self.chars.get(self.column).copied(), self.chars.get(self.column + 1)) {
                (None, _) => return Err(Error::syntax("the text is not closed", "end it with \"")),
                (Some('\\'), Some(&escaped @ ('"' | '\\'))) => {
                    text.push(escaped);
                    self.column += 1;
                }
                (Some('\\'), Some('u')) if let Some(character) = self.unicode_escape() => {
                    text.push(character);
                    self.column += 5;
                }
                (Some(character), _) if is_closing_quote(character) => break,
                (Some(character), _) => text.push(character),
            }
        }
        self.column += 1;
        Ok(TokenKind::Text(text))
    }
}
