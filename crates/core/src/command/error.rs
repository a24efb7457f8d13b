//! The error type of scripts and files.

use std::fmt;

use poncelet_ops::BitmapError;

use crate::board::Refusal;
use crate::i18n::tr;

/// An error in a script or a file. It says where it is, what caused it, and what to try.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Details>);

/// What kind of thing went wrong, for a caller to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A statement is not written as the command language requires.
    Syntax,
    /// A name stands for no object, command or macro.
    UnknownName,
    /// A command was given arguments that it does not take.
    InvalidArgument,
    /// The figure cannot be changed in that way, for example because an object would depend on itself.
    Refused,
    /// No figure was found that meets the requirements.
    Unsatisfiable,
    /// The input is past a documented limit.
    LimitExceeded,
    /// A file could not be read or written.
    Io(std::io::ErrorKind),
    /// A file is damaged, or is in no format that Poncelet reads.
    InvalidFile,
    /// A file was written by a later release of Poncelet.
    NewerVersion,
    /// A Rhai program is invalid, or failed while it ran.
    Script,
    /// There is no display or GPU, or drawing failed.
    Graphics,
    /// This build, or this figure, does not offer what was asked for.
    Unsupported,
    /// The work was cancelled, or ended without a result.
    Interrupted,
}

#[derive(Clone, Debug, PartialEq)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<SourceLine>,
    /// The column in characters, counted from 0.
    column: Option<usize>,
    cause: String,
    suggestion: String,
}

#[derive(Clone, Debug, PartialEq)]
struct SourceLine {
    /// The line number, counted from 1.
    number: usize,
    text: String,
}

/// How many characters of the line are quoted on each side of the error.
const QUOTED_CHARS: usize = 60;

impl Error {
    /// Makes an error with no location. Both texts are translated, if a translation exists.
    #[doc(hidden)]
    pub fn new(kind: ErrorKind, cause: impl Into<String>, suggestion: impl Into<String>) -> Self {
        Self(Box::new(Details {
            cause: sanitize(&tr(cause.into())),
            suggestion: sanitize(&tr(suggestion.into())),
            kind,
            file: None,
            line: None,
            column: None,
        }))
    }

    pub(super) fn syntax(cause: impl Into<String>, suggestion: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, cause, suggestion)
    }

    pub(super) fn unknown_name(cause: impl Into<String>, suggestion: impl Into<String>) -> Self {
        Self::new(ErrorKind::UnknownName, cause, suggestion)
    }

    pub(super) fn invalid_argument(cause: impl Into<String>, suggestion: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, cause, suggestion)
    }

    pub(super) fn limit_exceeded(cause: impl Into<String>, suggestion: impl Into<String>) -> Self {
        Self::new(ErrorKind::LimitExceeded, cause, suggestion)
    }

    /// Returns what kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Sets the column, unless an inner expression has already set a more exact one.
    #[doc(hidden)]
    pub fn at_column(mut self, column: usize) -> Self {
        self.0.column.get_or_insert(column);
        self
    }

    /// Sets the number of the line, counted from 1, and its text for quoting.
    #[doc(hidden)]
    pub fn on_line(mut self, number: usize, text: &str) -> Self {
        self.0.line = Some(SourceLine { number, text: text.into() });
        self
    }

    /// Says that the error lies inside a macro or a mesh. Its line and column are dropped, because
    /// they mean nothing in the calling script.
    #[doc(hidden)]
    pub fn within(mut self, what: &str) -> Self {
        self.0.cause = sanitize(&tr!("in {what}: {cause}", what = tr(what), cause = self.0.cause));
        self.0.column = None;
        self.0.line = None;
        self
    }

    /// Replaces the suggestion.
    #[doc(hidden)]
    pub fn with_suggestion(mut self, suggestion: impl Into<String>) -> Self {
        self.0.suggestion = sanitize(&tr(suggestion.into()));
        self
    }

    /// Returns a copy with no file, line or column.
    #[doc(hidden)]
    pub fn without_location(&self) -> Self {
        Self::new(self.0.kind, &self.0.cause, &self.0.suggestion)
    }

    /// Sets the name of the file.
    #[doc(hidden)]
    pub fn in_file(mut self, name: impl fmt::Display) -> Self {
        self.0.file = Some(name.to_string());
        self
    }

    /// Returns the number of the line with the error, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line.as_ref().map(|line| line.number)
    }

    /// Returns the column of the error in characters, counted from 0.
    #[doc(hidden)]
    pub fn column(&self) -> Option<usize> {
        self.0.column
    }

    /// Returns what went wrong, without the location or the suggestion.
    #[doc(hidden)]
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// Returns the cause and the suggestion, without the location.
    #[doc(hidden)]
    pub fn message(&self) -> String {
        format!("{}; {}", self.0.cause, self.0.suggestion)
    }

    /// Returns the location, the cause and the suggestion, without the quoted line.
    #[doc(hidden)]
    pub fn headline(&self) -> String {
        let location = match (&self.0.file, self.line()) {
            (Some(file), Some(line)) => format!("{file}:{line}: "),
            (Some(file), None) => format!("{file}: "),
            (None, Some(line)) => tr!("line {line}", line) + ": ",
            (None, None) => String::new(),
        };
        location + &self.message()
    }
}

/// Makes untrusted text safe to show. Control characters, which a terminal would obey, become
/// spaces, and the middle of a very long text is left out.
pub fn sanitize(text: &str) -> String {
    const CHARS_AT_EACH_END: usize = 1000;
    let chars = || text.chars().map(printable);
    match text.chars().count().checked_sub(2 * CHARS_AT_EACH_END) {
        Some(omitted) => {
            let tail = chars().skip(CHARS_AT_EACH_END + omitted);
            chars().take(CHARS_AT_EACH_END).chain(['…']).chain(tail).collect()
        }
        None => chars().collect(),
    }
}

fn printable(character: char) -> char {
    if character.is_control() { ' ' } else { character }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.headline())?;
        let (Some(line), Some(column)) = (&self.0.line, self.0.column) else { return Ok(()) };
        let skipped = column.saturating_sub(QUOTED_CHARS);
        let quote: String = line.text.chars().skip(skipped).take(2 * QUOTED_CHARS).map(printable).collect();
        write!(out, "\n    {quote}\n    {}^", " ".repeat(column - skipped))
    }
}

impl std::error::Error for Error {}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        let kind = match refusal {
            Refusal::TooManyObjects | Refusal::TooManyPictures | Refusal::TooManyPages => {
                ErrorKind::LimitExceeded
            }
            Refusal::InvalidName(_)
            | Refusal::NoAbsolute
            | Refusal::NoSuchView(_)
            | Refusal::NoSuchPage(_) => ErrorKind::InvalidArgument,
            _ => ErrorKind::Refused,
        };
        Self::new(kind, refusal.to_string(), refusal.remedy())
    }
}

impl From<BitmapError> for Error {
    fn from(error: BitmapError) -> Self {
        let kind = match error {
            BitmapError::TooLarge { .. } => ErrorKind::LimitExceeded,
            BitmapError::UnsupportedFormat | BitmapError::Damaged(_) => ErrorKind::InvalidFile,
        };
        let cause = match error {
            BitmapError::UnsupportedFormat => tr!("the picture is neither PNG nor JPEG"),
            BitmapError::TooLarge { size, max_megapixels, max_side } => tr!(
                "the picture has {x} by {y} pixels, and the limit is {limit} megapixels and {side} a side",
                x = size.x,
                y = size.y,
                limit = max_megapixels,
                side = max_side
            ),
            BitmapError::Damaged(cause) => tr!("the picture is damaged: {cause}", cause = tr(cause)),
        };
        Self::new(kind, cause, "use a whole PNG or JPEG picture, of a smaller size if need be")
    }
}
