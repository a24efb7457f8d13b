use std::fmt;

use poncelet_ops::BitmapError;

use crate::i18n::tr;

/// A fault in a script or a file: where it is, its cause, and what to try.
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
    /// Its number from 1, and its text.
    line: Option<(usize, String)>,
    /// In characters, from 0.
    column: Option<usize>,
    cause: String,
    suggestion: String,
}

/// So many characters of the line are quoted on each side of the fault.
const CONTEXT: usize = 60;

impl Error {
    #[doc(hidden)]
    pub fn new(kind: ErrorKind, cause: impl Into<String>, suggestion: impl Into<String>) -> Self {
        Self(Box::new(Details {
            cause: tamed(&tr(cause.into())),
            suggestion: tamed(&tr(suggestion.into())),
            kind,
            file: None,
            line: None,
            column: None,
        }))
    }

    /// Returns what kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Gives it a column, unless it has a more exact one.
    #[doc(hidden)]
    pub fn at(mut self, column: usize) -> Self {
        self.0.column.get_or_insert(column);
        self
    }

    #[doc(hidden)]
    pub fn on_line(mut self, number: usize, text: &str) -> Self {
        self.0.line = Some((number, text.into()));
        self
    }

    /// For a fault in a macro or a mesh, whose columns mean nothing where it is called.
    #[doc(hidden)]
    pub fn within(mut self, what: &str) -> Self {
        (self.0.cause, self.0.column, self.0.line) =
            (tamed(&tr!("in {what}: {cause}", what = tr(what), cause = self.0.cause)), None, None);
        self
    }

    #[doc(hidden)]
    pub fn suggesting(mut self, suggestion: impl Into<String>) -> Self {
        self.0.suggestion = tamed(&tr(suggestion.into()));
        self
    }

    /// The same cause and suggestion, for another place.
    #[doc(hidden)]
    pub fn unplaced(&self) -> Self {
        Self::new(self.0.kind, &self.0.cause, &self.0.suggestion)
    }

    #[doc(hidden)]
    pub fn in_file(mut self, name: impl fmt::Display) -> Self {
        self.0.file = Some(name.to_string());
        self
    }

    /// The number of the line with the fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line.as_ref().map(|(number, _)| *number)
    }

    #[doc(hidden)]
    pub fn column(&self) -> Option<usize> {
        self.0.column
    }

    #[doc(hidden)]
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The cause and the suggestion, without the place.
    #[doc(hidden)]
    pub fn advice(&self) -> String {
        format!("{}; {}", self.0.cause, self.0.suggestion)
    }

    /// The place, the cause and the suggestion, without the quoted line.
    #[doc(hidden)]
    pub fn headline(&self) -> String {
        let place = match (&self.0.file, self.line()) {
            (Some(file), Some(line)) => format!("{file}:{line}: "),
            (Some(file), None) => format!("{file}: "),
            (None, Some(line)) => tr!("line {line}", line) + ": ",
            (None, None) => String::new(),
        };
        place + &self.advice()
    }
}

/// A message quotes its input, which may be endless, or hold codes that a terminal would obey.
pub fn tamed(text: &str) -> String {
    const ENDS: usize = 1000;
    let letters = || text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    match text.chars().count().checked_sub(2 * ENDS) {
        Some(left_out) => letters().take(ENDS).chain(['…']).chain(letters().skip(ENDS + left_out)).collect(),
        None => letters().collect(),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.headline())?;
        let (Some((_, line)), Some(column)) = (&self.0.line, self.0.column) else { return Ok(()) };
        let skipped = column.saturating_sub(CONTEXT);
        let printable = |letter: char| if letter.is_control() { ' ' } else { letter };
        let quote: String = line.chars().skip(skipped).take(2 * CONTEXT).map(printable).collect();
        write!(out, "\n    {quote}\n    {}^", " ".repeat(column - skipped))
    }
}

impl std::error::Error for Error {}

impl From<crate::board::Refusal> for Error {
    fn from(refusal: crate::board::Refusal) -> Self {
        Self::new(ErrorKind::Refused, refusal.to_string(), refusal.remedy())
    }
}

impl From<BitmapError> for Error {
    fn from(error: BitmapError) -> Self {
        let cause = match error {
            BitmapError::OtherFormat => tr!("the picture is neither PNG nor JPEG"),
            BitmapError::TooLarge { size, max_megapixels, max_side } => tr!(
                "the picture has {x} by {y} pixels, and the limit is {limit} megapixels and {side} a side",
                x = size.x,
                y = size.y,
                limit = max_megapixels,
                side = max_side
            ),
            BitmapError::Damaged(cause) => tr!("the picture is damaged: {cause}", cause = tr(cause)),
        };
        Self::new(
            ErrorKind::InvalidFile,
            cause,
            "use a whole PNG or JPEG picture, of a smaller size if need be",
        )
    }
}

/// The known word that was most likely meant, if any is close.
pub fn closest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(64).collect();
    let length = typed.chars().count();
    let slips = |word: &str| {
        let word = word.to_lowercase();
        let is_cut_short = length >= 4 && word.starts_with(&typed);
        if is_cut_short { 1 } else { strsim::osa_distance(&typed, &word) }
    };
    let best = known.into_iter().map(|word| (slips(word), word)).min_by_key(|&(slips, _)| slips)?;
    (best.0 <= (length + 1) / 3).then_some(best.1)
}
