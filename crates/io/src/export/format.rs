//! The formats and options of an export.

use std::path::Path;

/// The limit on the width and the height of an exported picture, in pixels. TeX can measure no more.
pub const MAX_SIDE: u32 = 16_000;

/// What an exported picture has behind the figure.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Background {
    /// The background colour of the theme.
    #[default]
    Opaque,
    Transparent,
}

/// A file format that a figure can be exported to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Png,
    Svg,
    Pdf,
    Tikz,
    /// A script in the command language that rebuilds the figure.
    Script,
    Stl,
    Obj,
    Gif,
    Mp4,
}

impl Format {
    /// Every format, in the order in which they are offered.
    pub const ALL: [Self; 9] = [
        Self::Png,
        Self::Svg,
        Self::Pdf,
        Self::Tikz,
        Self::Script,
        Self::Stl,
        Self::Obj,
        Self::Gif,
        Self::Mp4,
    ];

    /// Returns the file extension, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Tikz => "tex",
            Self::Script => "pon",
            Self::Stl => "stl",
            Self::Obj => "obj",
            Self::Gif => "gif",
            Self::Mp4 => "mp4",
        }
    }

    /// Returns whether the format is a video, which a [`Film`](super::Film) writes.
    pub fn is_film(self) -> bool {
        matches!(self, Self::Gif | Self::Mp4)
    }

    /// Returns the format that the extension of a path stands for, in any letter case.
    pub fn from_path(path: &Path) -> Option<Self> {
        Self::ALL.into_iter().find(|format| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(format.extension()))
        })
    }
}
