//! From the text of a document to its [`Document`], with errors that point at the line.

use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use ron::error::SpannedError;
use ron::extensions::Extensions;

use super::format::{Document, Header, VERSION};

/// Advice on commas parses the document again, so it is given only below this length in bytes.
const MAX_LENGTH_FOR_ADVICE: usize = 1 << 20;

/// Returns the error for a mistake in a document.
pub(super) fn invalid_document(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidFile, cause, "correct the line, or open an earlier copy")
}

/// Returns the RON options for documents and playlists, in which `Some(…)` may be left out.
pub(crate) fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// Returns whether a text starts as a document does, whatever its file is called.
pub(crate) fn is_document(text: &str) -> bool {
    let lines = command::lines(text).filter(|line| !line.trim_start().starts_with("//"));
    let start: String = lines
        .flat_map(str::chars)
        .filter(|&character| !character.is_whitespace() && character != '\u{feff}')
        .take(9)
        .collect();
    start == "(version:" || start == "(objects:"
}

/// Parses the lines of a document, and checks its version.
pub(super) fn parse(lines: &[&str]) -> Result<Document, Error> {
    let text = normalise_punctuation(&lines.join("\n"));
    if text.trim().is_empty() {
        return Err(Error::new(ErrorKind::InvalidFile, "the document is empty", "open an earlier copy"));
    }
    let parsed = ron_options().from_str::<Document>(&text);
    let version = parsed.as_ref().map(|document| document.version).ok().or_else(|| stated_version(&text));
    match version {
        Some(version) if version > VERSION => Err(Error::new(
            ErrorKind::NewerVersion,
            tr!(
                "the document has format version {version}, and this Poncelet reads up to version {other}",
                version,
                other = VERSION
            ),
            "open it with a newer Poncelet",
        )),
        Some(0) => Err(invalid_document("there is no format version 0")),
        _ => parsed.map_err(|error| syntax_error(error, lines, text.len() < MAX_LENGTH_FOR_ADVICE)),
    }
}

fn syntax_error(error: SpannedError, lines: &[&str], gives_advice: bool) -> Error {
    let line = error.span.start.line;
    let column = error.span.start.col;
    let line_text = lines.get(line.saturating_sub(1)).copied().unwrap_or_default();
    let cause = match error.code {
        ron::Error::ExceededRecursionLimit => {
            tr!("the document is damaged: its brackets are nested too deep")
        }
        code => tr!("the document is damaged: {code}", code),
    };
    let error = invalid_document(cause).at_column(column.saturating_sub(1)).on_line(line, line_text);
    if !gives_advice {
        return error;
    }
    let fixes_the_line = |candidate: &str| {
        let corrected = [&lines[..line - 1], &[candidate], &lines[line..]].concat().join("\n");
        let next_error = ron_options().from_str::<Document>(&normalise_punctuation(&corrected)).err();
        next_error.is_none_or(|next| next.span.start.line > line)
    };
    command::syntax::commas::suggest_decimal_points(error, line_text, fixes_the_line)
}

/// Replaces a word processor's spaces, quotes and minus signs by the ASCII ones that RON requires.
/// Comments and the insides of strings are left alone.
pub(crate) fn normalise_punctuation(text: &str) -> String {
    let mut opening_quote = None;
    let mut is_escaped = false;
    let mut is_comment = false;
    let mut previous = ' ';
    let normalise = |character: char| {
        let is_special_space = !character.is_ascii() && character.is_whitespace();
        let ascii = if is_special_space { ' ' } else { command::normalize_char(character) };
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        let starts_comment = opening_quote.is_none() && [previous, character] == ['/'; 2];
        is_comment = character != '\n' && (is_comment || starts_comment);
        previous = character;
        match opening_quote {
            _ if is_comment => return character,
            None => opening_quote = (ascii == '"').then_some(character),
            // Between straight quotes, curly ones are part of the string.
            Some(opening) if !was_escaped && (character == '"' || (opening != '"' && ascii == '"')) => {
                opening_quote = None;
            }
            Some(_) => {
                is_escaped = character == '\\' && !was_escaped;
                return if was_escaped { ascii } else { character };
            }
        }
        ascii
    };
    text.chars().map(normalise).collect()
}

/// Reads the version of a document whose other fields may be unknown to this release. It is the first field.
fn stated_version(text: &str) -> Option<u64> {
    let start = text.find("version")?;
    let first_field = &text[..start + text[start..].find(',')?];
    ron_options().from_str::<Header>(&format!("{first_field})")).ok().map(|header| header.version)
}
