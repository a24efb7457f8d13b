//! The typeface of labels and panels, which is built into the binary.
//!
//! Each character is one glyph: there is no kerning, shaping or fallback. Sizes are the height of
//! the em square, in pixels.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, GlyphId, PxScale};
pub use poncelet_assets::{REGULAR_FONT as REGULAR, SEMIBOLD_FONT as STRONG};

/// The height of a capital letter, as a fraction of the font size.
pub const CAP_HEIGHT: f64 = 0.73;

/// The regular weight of the typeface, parsed on first use.
pub static FONT: LazyLock<FontRef<'static>> =
    LazyLock::new(|| FontRef::try_from_slice(REGULAR).expect("the built-in font is valid"));

fn units_per_em() -> f32 {
    FONT.units_per_em().unwrap_or(1000.0)
}

/// Converts a font size to the scale of `ab_glyph`, which measures from descent to ascent.
pub fn scale(size: f64) -> PxScale {
    PxScale::from(size as f32 * FONT.height_unscaled() / units_per_em())
}

/// Returns the glyph of each character, with its horizontal advance in pixels.
pub fn glyphs(text: &str, size: f64) -> impl Iterator<Item = (GlyphId, f64)> {
    text.chars().map(move |character| {
        let glyph = FONT.glyph_id(character);
        (glyph, f64::from(FONT.h_advance_unscaled(glyph) / units_per_em()) * size)
    })
}

/// Returns the width of one line of text, in pixels.
pub fn width(text: &str, size: f64) -> f64 {
    glyphs(text, size).map(|(_, advance)| advance).sum()
}
