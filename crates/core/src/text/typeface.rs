//! The typeface of labels and panels, built into the binary.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, GlyphId, PxScale};
pub use poncelet_assets::{REGULAR_FONT as REGULAR, SEMIBOLD_FONT as STRONG};

/// The height of a capital, as a fraction of the size.
pub const CAP_HEIGHT: f64 = 0.73;

pub static FONT: LazyLock<FontRef<'static>> =
    LazyLock::new(|| FontRef::try_from_slice(REGULAR).expect("the built-in font is valid"));

fn units_per_em() -> f32 {
    FONT.units_per_em().unwrap_or(1000.0)
}

/// The font's own scale for letters of this size in pixels.
pub fn scale(size: f64) -> PxScale {
    PxScale::from(size as f32 * FONT.height_unscaled() / units_per_em())
}

/// Each glyph of a text, and how far it moves the pen.
pub fn glyphs(text: &str, size: f64) -> impl Iterator<Item = (GlyphId, f64)> {
    text.chars().map(move |letter| {
        let glyph = FONT.glyph_id(letter);
        (glyph, f64::from(FONT.h_advance_unscaled(glyph) / units_per_em()) * size)
    })
}

pub fn width(text: &str, size: f64) -> f64 {
    glyphs(text, size).map(|(_, advance)| advance).sum()
}
