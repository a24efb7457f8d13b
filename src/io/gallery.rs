//! The figures that come with the program.

/// A script that is built into the binary.
#[derive(Debug)]
pub(crate) struct Piece {
    pub name: &'static str,
    pub script: &'static str,
}

macro_rules! piece {
    ($name:literal) => {
        Piece { name: $name, script: include_str!(concat!("../../assets/gallery/", $name, ".pon")) }
    };
}

pub(crate) static PIECES: [Piece; 21] = [
    piece!("pascal"),
    piece!("pappus"),
    piece!("desargues"),
    piece!("polar"),
    piece!("radical-axis"),
    piece!("horizon"),
    piece!("brianchon"),
    piece!("tiling"),
    piece!("angle-sum"),
    piece!("four-views"),
    piece!("rhombus"),
    piece!("apollonius"),
    piece!("euler-line"),
    piece!("linkage"),
    piece!("confocal"),
    piece!("cubic-group"),
    piece!("fern"),
    piece!("cube-sections"),
    piece!("three-pyramids"),
    piece!("stella-octangula"),
    piece!("menger-sponge"),
];

pub(crate) fn find(name: &str) -> Option<&'static Piece> {
    PIECES.iter().find(|piece| piece.name.eq_ignore_ascii_case(name))
}
