//! The arguments of the command line. The doc comments on them are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use glam::UVec2;
use poncelet_core::board::Views;
use poncelet_io::export::{Format, MAX_SIDE};

/// The longest side of a window, in pixels.
const MAX_WINDOW_SIDE: u32 = 8192;

/// A dynamic geometry explorer: build a figure, drag any part of it, see what stays true.
///
/// FILE is a document (.ron), a script (.pon), a program (.rhai), a GeoGebra file (.ggb), a picture
/// (.png, .jpg), a mesh (.stl, .obj) or the name of a gallery piece.
#[derive(Parser)]
#[command(name = "poncelet", version, args_conflicts_with_subcommands = true)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// What to open; without it, the gallery and a blank sheet
    pub file: Option<PathBuf>,
    /// The size of the window in pixels
    #[arg(long, value_name = "WxH", value_parser = |text: &str| parse_size(text, MAX_WINDOW_SIDE))]
    pub size: Option<UVec2>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Run files, then statements, on one board; needs no window or GPU
    Run(RunArguments),
    /// Print each object's name, definition and value
    List {
        /// One JSON object on each line
        #[arg(long)]
        json: bool,
        file: PathBuf,
    },
    /// Print a script that constructs the same figure with no Require
    Explain { file: PathBuf },
    /// Write a figure as a picture, as TikZ or as a script; needs no display
    Export(ExportArguments),
    /// Run an exhibit that fills the screen and looks after itself
    Kiosk(KioskArguments),
    /// Time a drag of the point A, drawn at 1920x1080; needs no display
    Bench {
        /// One JSON object
        #[arg(long)]
        json: bool,
        file: PathBuf,
    },
    /// List the gallery pieces
    Gallery,
    /// List the commands of the language
    Commands,
}

#[derive(Args)]
pub(super) struct KioskArguments {
    /// A playlist (.ron) or a folder of figures; without it, the gallery
    pub playlist: Option<PathBuf>,
    /// Only open each piece and play its story; needs no display
    #[arg(long)]
    pub check: bool,
    /// The digits by which staff leave, in place of the playlist's
    #[arg(long)]
    pub pin: Option<String>,
    /// Try it out in a window of this size
    #[arg(long, value_name = "WxH", value_parser = |text: &str| parse_size(text, MAX_WINDOW_SIDE))]
    pub size: Option<UVec2>,
    /// Marks the child process that the supervisor starts, and gives the index of its first piece.
    #[arg(long, hide = true)]
    pub shown_from: Option<usize>,
}

#[derive(Args)]
pub(super) struct ExportArguments {
    pub file: PathBuf,
    /// The file to write: .png, .svg, .pdf, .tex, .pon, .stl, .obj, or for a film of its story .gif or .mp4
    #[arg(value_parser = parse_target)]
    pub out: (PathBuf, Format),
    /// The size of the picture in pixels; in PDF and TikZ, each is a point
    #[arg(long, value_name = "WxH", value_parser = |text: &str| parse_size(text, MAX_SIDE), default_value = "1920x1080")]
    pub size: UVec2,
    /// The view to draw, counted from 1; or all of them, side by side
    #[arg(long, value_name = "N|all", value_parser = parse_view, default_value = "1")]
    pub view: ViewSelection,
    /// Leave out the paper behind the figure
    #[arg(long)]
    pub transparent: bool,
    /// Bring the whole figure into view, whatever area the file shows
    #[arg(long)]
    pub fit: bool,
}

#[derive(Args)]
pub(super) struct RunArguments {
    /// Print values as JSON, one array for each Print
    #[arg(long)]
    pub json: bool,
    #[arg(value_name = "FILE", required_unless_present = "statements")]
    pub files: Vec<PathBuf>,
    /// A statement to run after the files
    #[arg(short = 'e', value_name = "STATEMENT")]
    pub statements: Vec<String>,
    /// Save the figure as a document
    #[arg(long, value_name = "OUT.ron", value_parser = |path: &str| with_extension(path, "ron"))]
    pub save: Option<PathBuf>,
}

/// Which of a figure's views to export.
#[derive(Clone, Copy)]
pub(super) enum ViewSelection {
    /// The view with this index, counted from 0.
    One(usize),
    All,
}

fn parse_view(text: &str) -> Result<ViewSelection, String> {
    match text.parse::<usize>() {
        Ok(number @ 1..=Views::MAX_COUNT) => Ok(ViewSelection::One(number - 1)),
        _ if text.eq_ignore_ascii_case("all") => Ok(ViewSelection::All),
        _ => Err(format!("write a number from 1 to {}, or all", Views::MAX_COUNT)),
    }
}

fn parse_target(path: &str) -> Result<(PathBuf, Format), String> {
    let extensions = Format::ALL.map(|format| format!(".{}", format.extension())).join(", ");
    Ok((
        path.into(),
        Format::from_path(path.as_ref())
            .ok_or_else(|| format!("the name must end in one of {extensions}"))?,
    ))
}

fn parse_size(text: &str, max_side: u32) -> Result<UVec2, String> {
    let side = |digits: &str| digits.trim().parse().ok().filter(|side| (1..=max_side).contains(side));
    let sides = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    sides.ok_or_else(|| format!("write it like 1280x720, with each side from 1 to {max_side}"))
}

fn with_extension(path: &str, wanted: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(path);
    let fits = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted));
    if fits { Ok(path) } else { Err(format!("the name must end in .{wanted}")) }
}
