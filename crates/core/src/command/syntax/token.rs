//! From a line of text to its words, numbers and signs.

use poncelet_math::Complex;

use crate::board::{NAME_QUOTE, is_name_part, is_name_start, name_for, name_length};
use crate::command::{Error, ErrorKind};
use crate::i18n::tr;

const MAX_TOKENS: usize = 1_000_000;
/// The one sign for `==`.
pub(crate) const EQUALS: char = '≟';

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token {
    Name(String),
    Number(Complex),
    Text(String),
    Sign(char),
    End,
}

/// The tokens with their columns; the last is [`Token::End`].
pub(crate) fn split(line: &str) -> Result<Vec<(usize, Token)>, Error> {
    let mut reader = Reader { letters: line.chars().collect(), column: 0 };
    let mut tokens = Vec::new();
    loop {
        reader.take_while(|letter| letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}'));
        let column = reader.column;
        if tokens.len() > MAX_TOKENS {
            return Err(Error::new(
                ErrorKind::Syntax,
                tr!("the line has more than {limit} words and signs", limit = MAX_TOKENS),
                "split it",
            )
            .at(column));
        }
        let token = match reader.peek(0) {
            None | Some('#') => break,
            Some(_) if reader.is_at_number() => {
                tokens.push((column, reader.number().map_err(|error| error.at(column))?));
                // 2pi is a product, but 30deg is not.
                let is_product = reader.peek(0).is_some_and(is_name_start) && reader.word_ahead() != "deg";
                tokens.extend(is_product.then_some((reader.column, Token::Sign('*'))));
                continue;
            }
            Some('"') => reader.text(),
            Some('=') if reader.peek(1) == Some('=') => {
                reader.column += 2;
                Ok(Token::Sign(EQUALS))
            }
            Some(letter) if is_name_start(letter) => Ok(reader.name()),
            Some(NAME_QUOTE) => reader.quoted_name(),
            Some(sign @ ('<' | '>')) if reader.peek(1) == Some('=') => {
                reader.column += 2;
                Ok(Token::Sign(if sign == '<' { '≤' } else { '≥' }))
            }
            Some(
                sign @ (EQUALS | '=' | '+' | '-' | '*' | '/' | '^' | '(' | ')' | '[' | ']' | ',' | ':' | '°'
                | '<' | '>' | '≤' | '≥'),
            ) => {
                reader.column += 1;
                Ok(Token::Sign(sign))
            }
            Some(';') => Err(Error::new(
                ErrorKind::Syntax,
                "unexpected semicolon",
                "write one statement on each line, and commas between values; a Rhai program must be named .rhai",
            )),
            Some('\'') => Err(Error::new(ErrorKind::Syntax, "unexpected '", "put text in double quotes")),
            Some(other) => Err(Error::new(
                ErrorKind::Syntax,
                tr!("unexpected character {other}", other = format!("{other:?}")),
                "remove it, or start a comment with #",
            )),
        };
        tokens.push((column, token.map_err(|error| error.at(column))?));
    }
    let length = reader.letters[..reader.column].iter().rposition(|letter| !letter.is_whitespace());
    tokens.push((length.map_or(0, |last| last + 1), Token::End));
    Ok(tokens)
}

/// The plain sign for one that a word processor or a textbook puts in its place.
pub fn plain(letter: char) -> char {
    match letter {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '×' | '·' | '⋅' => '*',
        '÷' => '/',
        '“' | '”' | '„' | '«' | '»' => '"',
        '’' | '′' => '\'',
        'º' => '°',
        _ => letter,
    }
}

struct Reader {
    letters: Vec<char>,
    column: usize,
}

impl Reader {
    fn peek(&self, ahead: usize) -> Option<char> {
        self.letters.get(self.column + ahead).copied().map(plain)
    }

    fn is_digit(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|letter| letter.is_ascii_digit())
    }

    fn is_at_number(&self) -> bool {
        self.is_digit(0) || (self.peek(0) == Some('.') && self.is_digit(1))
    }

    fn word_ahead(&self) -> String {
        (0..).map_while(|ahead| self.peek(ahead).filter(|&letter| is_name_part(letter))).collect()
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> String {
        let taken: String =
            (0..).map_while(|ahead| self.peek(ahead).filter(|&letter| belongs(letter))).collect();
        self.column += taken.chars().count();
        taken
    }

    fn name(&mut self) -> Token {
        // Within braces, letters stay as they are.
        let letters = self.letters[self.column..].iter().scan(false, |is_in_braces, &letter| {
            *is_in_braces = letter == '{' || (*is_in_braces && letter != '}');
            Some(if *is_in_braces { letter } else { plain(letter) })
        });
        let length = name_length(letters.clone());
        let name = String::from_iter(letters.take(length));
        self.column += length;
        Token::Name(name_for(&name))
    }

    fn quoted_name(&mut self) -> Result<Token, Error> {
        let rest = &self.letters[self.column + 1..];
        let length = rest.iter().position(|&letter| letter == NAME_QUOTE);
        let length = length.ok_or_else(|| {
            Error::new(
                ErrorKind::Syntax,
                "the name is not closed",
                tr!("end it with {sign}", sign = NAME_QUOTE),
            )
        })?;
        self.column += length + 2;
        Ok(Token::Name(name_for(&String::from_iter(&rest[..length]))))
    }

    /// The letter that `\u` and four hexadecimal digits stand for, if they come next.
    fn coded_letter(&self) -> Option<char> {
        let digits = self.letters.get(self.column + 2..self.column + 6)?;
        char::from_u32(digits.iter().try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))?)
    }

    fn number(&mut self) -> Result<Token, Error> {
        let mut digits = self.take_while(|letter| letter.is_ascii_digit() || letter == '.');
        let sign = usize::from(matches!(self.peek(1), Some('+' | '-')));
        if matches!(self.peek(0), Some('e' | 'E')) && self.is_digit(1 + sign) {
            digits.extend((0..=sign).filter_map(|ahead| self.peek(ahead)));
            self.column += 1 + sign;
            digits += &self.take_while(|letter| letter.is_ascii_digit());
        }
        let value: f64 = digits.parse().map_err(|_| {
            Error::new(
                ErrorKind::Syntax,
                tr!("{digits} is not a number", digits),
                "use one decimal point, as in 1234.5",
            )
        })?;
        if !value.is_finite() {
            return Err(Error::new(
                ErrorKind::Syntax,
                "the number is out of range",
                "numbers go up to about 1e308",
            ));
        }
        let is_imaginary = self.word_ahead() == "i";
        self.column += usize::from(is_imaginary);
        Ok(Token::Number(if is_imaginary { Complex::new(0.0, value) } else { value.into() }))
    }

    fn text(&mut self) -> Result<Token, Error> {
        // Between plain quotes, curly ones are part of the text.
        let is_plain = self.letters[self.column] == '"';
        let mut text = String::new();
        loop {
            self.column += 1;
            match (self.letters.get(self.column).copied(), self.letters.get(self.column + 1)) {
                (None, _) => {
                    return Err(Error::new(ErrorKind::Syntax, "the text is not closed", "end it with \""));
                }
                (Some('\\'), Some(&escaped @ ('"' | '\\'))) => {
                    text.push(escaped);
                    self.column += 1;
                }
                (Some('\\'), Some('u')) if let Some(letter) = self.coded_letter() => {
                    text.push(letter);
                    self.column += 5;
                }
                (Some(letter), _) if letter == '"' || (!is_plain && plain(letter) == '"') => break,
                (Some(letter), _) => text.push(letter),
            }
        }
        self.column += 1;
        Ok(Token::Text(text))
    }
}
