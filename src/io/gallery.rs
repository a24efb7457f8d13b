//! The figures that come with the program: a script for each piece.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

static SCRIPTS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/gallery");

/// Each group on a line: its heading, a colon, and its pieces in the order that they are shown in.
const CONTENTS: &str = include_str!("../../assets/gallery/contents.txt");

/// A script that is built into the binary.
#[derive(Debug)]
pub(crate) struct Piece {
    pub name: &'static str,
    pub group: &'static str,
    pub script: &'static str,
}

pub(crate) static PIECES: LazyLock<Vec<Piece>> = LazyLock::new(|| {
    let groups = CONTENTS.lines().filter_map(|line| line.split_once(':'));
    let names = groups.flat_map(|(group, names)| names.split_whitespace().map(move |name| (group, name)));
    let piece = |(group, name)| {
        Some(Piece { name, group, script: SCRIPTS.get_file(format!("{name}.pon"))?.contents_utf8()? })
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

pub(crate) fn find(name: &str) -> Option<&'static Piece> {
    PIECES.iter().find(|piece| piece.name.eq_ignore_ascii_case(name))
}
