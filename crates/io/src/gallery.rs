//! The figures that come with the program: a script for each piece.

use std::sync::LazyLock;

use poncelet_assets::{GALLERY, GALLERY_CONTENTS};
use poncelet_core::command::closest_match;

/// A figure of the gallery, whose script is built into the binary.
#[derive(Debug)]
pub struct GalleryPiece {
    pub name: &'static str,
    /// The heading under which the gallery lists the piece.
    pub group: &'static str,
    pub script: &'static str,
}

/// All pieces, in the order of the gallery's table of contents.
pub static PIECES: LazyLock<Vec<GalleryPiece>> = LazyLock::new(|| {
    let groups = GALLERY_CONTENTS.lines().filter_map(|line| line.split_once(':'));
    let names = groups.flat_map(|(group, names)| names.split_whitespace().map(move |name| (group, name)));
    let piece = |(group, name)| {
        Some(GalleryPiece { name, group, script: GALLERY.get_file(format!("{name}.pon"))?.contents_utf8()? })
    };
    names.filter_map(piece).collect()
});

impl GalleryPiece {
    /// Returns the text in the script's line `command("…")`, or an empty one. Listing the pieces therefore
    /// needs none of them to be run.
    fn quoted_argument(&self, command: &str) -> &'static str {
        let quoted =
            |line: &'static str| line.strip_prefix(command)?.strip_prefix("(\"")?.strip_suffix("\")");
        self.script.lines().find_map(quoted).unwrap_or_default()
    }

    /// Returns the title, in English.
    pub fn title(&self) -> &'static str {
        self.quoted_argument("Title")
    }

    /// Returns the description, in English.
    pub fn description(&self) -> &'static str {
        self.quoted_argument("Description")
    }
}

/// Returns the name of the piece that was most likely meant, if any is close.
pub(crate) fn closest_name(typed: &str) -> Option<&'static str> {
    closest_match(typed, PIECES.iter().map(|piece| piece.name))
}

/// Returns the piece with this name, in any letter case.
pub fn find(name: &str) -> Option<&'static GalleryPiece> {
    PIECES.iter().find(|piece| piece.name.eq_ignore_ascii_case(name))
}
