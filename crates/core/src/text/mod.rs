//! Text measurement: the built-in font, its glyphs and their widths.

pub mod typeface;
