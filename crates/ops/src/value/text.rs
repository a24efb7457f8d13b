//! Texts on the figure.

use std::sync::Arc;

use glam::DVec2;

/// A text, with the current values of any objects in it filled in.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub(crate) content: Arc<str>,
    /// The left end of the baseline, or `None` for a string literal, which is not drawn.
    #[doc(hidden)]
    pub position: Option<DVec2>,
}

impl Text {
    /// Returns the characters of the text.
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.content
    }
}
