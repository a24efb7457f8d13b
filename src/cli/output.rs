//! Writing results to standard output, and remarks to standard error.

use std::fmt::Display;
use std::io::Write;

use poncelet_core::command::{Error, ErrorKind};

/// Standard output. After the first failure it writes nothing more, and [`Self::finish`] reports that failure.
#[derive(Default)]
pub(super) struct StandardOutput {
    failure: Option<std::io::Error>,
}

impl StandardOutput {
    pub fn line(&mut self, text: impl Display) {
        if self.failure.is_none() {
            self.failure = writeln!(std::io::stdout().lock(), "{text}").err();
        }
    }

    /// Returns any failure to write. It is no error if the reader has gone away, as `head` does.
    pub fn finish(self) -> Result<(), Error> {
        match self.failure.filter(|error| error.kind() != std::io::ErrorKind::BrokenPipe) {
            Some(error) => Err(Error::new(
                ErrorKind::Io(error.kind()),
                format!("the results cannot be written: {error}"),
                "send them elsewhere",
            )),
            None => Ok(()),
        }
    }
}

/// Writes a remark to standard error. Unlike `eprintln!`, it does not panic if nobody is reading.
pub(super) fn remark(text: impl Display) {
    writeln!(std::io::stderr(), "{text}").ok();
}
