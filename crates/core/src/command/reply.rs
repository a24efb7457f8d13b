//! What a statement returns to whoever ran it.

use poncelet_ops::Value;

use super::print::describe::Digits;
use super::print::{describe, findings};
use crate::board::{Id, Objects, Window};
use crate::solve::{RequireOutcome, Verdict};

/// The result of a statement that has run without an error.
#[derive(Debug)]
pub enum Reply {
    /// There is nothing to report.
    Nothing,
    /// The objects that a definition has made or redefined.
    Made(Vec<Id>),
    /// The output of `Print`.
    Printed(Printed),
    /// The requirement that `Require` has added, and how the figure came to meet it.
    Required(Id, RequireOutcome),
    /// The outcome of `Verify`.
    Verdict(Verdict),
    /// The answer to a question that stands on a line of its own, such as `Discover()`.
    Answer(String),
    /// A warning from an importer about something that the file holds and the figure does not.
    Note(String),
}

impl Reply {
    /// Returns remarks for the user, such as that a new point always coincides with an older one.
    pub fn remarks(&self, objects: Objects<'_>) -> Vec<String> {
        match self {
            Self::Made(ids) => findings::coincidence_remarks(objects, ids),
            Self::Printed(printed) => printed.remarks.clone(),
            Self::Note(note) => vec![note.clone()],
            Self::Required(id, fit) => Vec::from_iter(findings::fit_remark(objects, *id, fit)),
            _ => Vec::new(),
        }
    }
}

/// The output of one `Print` statement.
#[derive(Debug)]
pub struct Printed {
    /// The value of each argument.
    pub values: Vec<Value>,
    /// For each value, the exact fraction that it equals, if that is known.
    pub fractions: Vec<Option<String>>,
    /// The area in view, which decides how finely a locus among the values is sampled.
    pub window: Window,
    pub(super) remarks: Vec<String>,
}

impl Printed {
    /// Returns each value with its exact fraction, if it has one.
    pub fn entries(&self) -> impl Iterator<Item = (&Value, Option<&str>)> {
        self.values.iter().zip(self.fractions.iter().map(Option::as_deref))
    }

    /// Formats the values on one line, separated by semicolons.
    pub fn to_text(&self, digits: Digits) -> String {
        let texts =
            self.entries().map(|(value, fraction)| describe::value_with_fraction(value, fraction, digits));
        Vec::from_iter(texts).join("; ")
    }
}
