//! The figures that come with the program: a script for each piece.

use std::sync::LazyLock;

use poncelet_assets::{GALLERY, GALLERY_CONTENTS};

/// A script that is built into the binary.
#[derive(Debug)]
pub struct Piece {
    pub name: &'static str,
    pub group: &'static str,
    pub script: &'static str,
}

pub static PIECES: LazyLock<Vec<Piece>> = LazyLock::new(|| {
    let groups = GALLERY_CONTENTS.lines().filter_map(|line| line.split_once(':'));
    let names = groups.flat_map(|(group, names)| names.split_whitespace().map(move |name| (group, name)));
    let piece = |(group, name)| {
        Some(Piece { name, group, script: GALLERY.get_file(format!("{name}.pon"))?.contents_utf8()? })
    };
    names.filter_map(piece).collect()
});

impl Piece {
    /// Read from its text, so that a list of pieces need not run them.
    fn quotation(&self, command: &str) -> &'static str {
        let quoted =
            |line: &'static str| line.strip_prefix(command)?.strip_prefix("(\"")?.strip_suffix("\")");
        self.script.lines().find_map(quoted).unwrap_or_default()
    }

    pub fn title(&self) -> &'static str {
        self.quotation("Title")
    }

    pub fn description(&self) -> &'static str {
        self.quotation("Description")
    }
}

pub fn find(name: &str) -> Option<&'static Piece> {
    PIECES.iter().find(|piece| piece.name.eq_ignore_ascii_case(name))
}
