//! Text as glyphs and their widths.

pub mod typeface;
