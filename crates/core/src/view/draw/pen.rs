//! The style that marks are drawn in.

use poncelet_ops::Reality;

use crate::board::{Freedom, Id};
use crate::view::marks::{Ink, Pattern};

/// How many times as wide as a solid stroke a double line is, and a dotted one.
const DOUBLE_WIDTH_FACTOR: f64 = 2.6;
const DOTTED_WIDTH_FACTOR: f64 = 1.9;

/// The colour, width and other options that one object is drawn with.
#[derive(Clone, Copy)]
pub(in crate::view) struct Pen {
    pub ink: Ink,
    /// The ink for when the object is not real. Without one, such an object is not drawn.
    pub complex_ink: Option<Ink>,
    /// The width of strokes, in pixels.
    pub width: f64,
    pub pattern: Pattern,
    /// Chooses the symbol of a point.
    pub freedom: Freedom,
    /// The object that a tap on the marks picks.
    pub owner: Option<Id>,
    /// Whether this draws the highlight behind an object, rather than the object itself.
    pub is_glow: bool,
    /// Whether a story is still drawing the object in, for which a curve must be a chain of strokes.
    pub is_partial: bool,
    /// The opacity of the interior, if it is not the default.
    pub fill: Option<f32>,
    /// The font size of a text in logical pixels, if it is not the default.
    pub text_size: Option<f32>,
}

impl Pen {
    /// Returns a solid pen without an owner.
    pub fn new(ink: Ink, width: f64) -> Self {
        Self {
            ink,
            complex_ink: Some(ink),
            width,
            pattern: Pattern::Solid,
            freedom: Freedom::Determined,
            owner: None,
            is_glow: false,
            is_partial: false,
            fill: None,
            text_size: None,
        }
    }

    /// Returns a pen whose opacity is multiplied by `factor`, and whose marks cannot be picked.
    pub fn faded(self, factor: f32) -> Self {
        let complex_ink = self.complex_ink.map(|ink| ink.faded(factor));
        Self { ink: self.ink.faded(factor), complex_ink, owner: None, ..self }
    }

    /// Returns the pen for the real image of a value that is not real, or `None` if such images are hidden.
    pub(super) fn for_real_image(self, reality: Reality, density: f64) -> Option<Self> {
        let (pattern, factor) = match reality {
            _ if self.is_glow => (Pattern::Solid, 1.0),
            Reality::NoRealPoints => (Pattern::Dotted, DOTTED_WIDTH_FACTOR),
            _ => (Pattern::Double, DOUBLE_WIDTH_FACTOR),
        };
        // Only the default width of 2 is scaled, since a thick stroke has room for its pattern already.
        let width = self.width + (factor - 1.0) * 2.0 * density;
        Some(Self { ink: self.complex_ink?, pattern, width, ..self })
    }
}
