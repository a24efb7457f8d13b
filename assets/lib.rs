//! The files of this folder, built into the program so that an installed copy needs none of them.
//!
//! They form a crate because a published package can only hold files from its own folder.

use include_dir::{Dir, include_dir};

/// The Fluent files, in one folder for each language.
pub static LANGUAGES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/languages");

/// The script of each gallery piece.
pub static GALLERY: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/gallery");

/// The groups of the gallery, one on each line: a heading, a colon, and the names of its pieces in order.
pub const GALLERY_CONTENTS: &str = include_str!("gallery/contents.txt");

/// The font of labels and panels.
pub static REGULAR_FONT: &[u8] = include_bytes!("fonts/Inter-Regular.otf");

/// The font of headings.
pub static SEMIBOLD_FONT: &[u8] = include_bytes!("fonts/Inter-SemiBold.otf");

/// The font whose glyphs are the icons of buttons.
pub static ICON_FONT: &[u8] = include_bytes!("fonts/Lucide.ttf");
