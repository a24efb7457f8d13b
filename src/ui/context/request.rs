//! What buttons and shortcuts ask for. The shell carries these requests out.

use std::path::PathBuf;

use glam::DVec2;
use poncelet_core::board::{Id, Sheet};
use poncelet_io::Source;
use poncelet_io::export::Format;

use crate::input::{Callable, Tool};

/// An action that a button or a shortcut asks for.
#[derive(Clone, Debug)]
pub(crate) enum Request {
    UseTool(Tool),
    /// Asks for the operands of an operation or a macro, starting with the selection.
    Ask(Callable),
    /// Starts or stops the animation of an object along its path.
    Play(Id),
    Geometry(GeometryChoice),
    /// Replaces the settings of the page, such as its grid.
    Sheet(Sheet),
    Undo,
    Redo,
    Delete,
    Copy,
    /// Pastes at a world position, or else beside the original.
    Paste(Option<DVec2>),
    SelectAll,
    /// Moves the selection, or else the view, one step in a direction of the screen.
    Nudge(DVec2),
    Zoom(f64),
    /// Brings the whole figure into every view.
    Fit,
    /// Opens the inspector for the selection.
    Inspect,
    /// Opens the card that makes a macro of the selection.
    NameMacro,
    Page(PageRequest),
    Story(StoryRequest),
    /// Goes on by this many steps of the story that is playing, or else by this many pages.
    Advance(isize),
    /// Closes whatever was opened last.
    Back,
    Toggle(Popup),
    ToggleViews,
    /// Opens the card of the view with this index, or closes it if it is open.
    OpenView(usize),
    ToggleObjects,
    ToggleDiscovery,
    ToggleSearch,
    ToggleCommands,
    ToggleFullScreen,
    ToggleFrameTime,
    ShowFirstSteps,
    ShowGallery,
    Save,
    SaveAs,
    Export(Format),
    CopyPicture,
    AddPicture,
    AddMesh,
    /// Chooses a script or a program, and adds what it makes to the figure.
    RunFile,
    Open(PathBuf),
    /// Leaves the document, after asking about unsaved work.
    Leave(DocumentAction),
}

/// A card that opens from the toolbar, and closes at a press anywhere else.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Popup {
    Menu,
    Recent,
    Export,
    Pages,
    Macro,
}

/// An action that leaves the open document.
#[derive(Clone, Debug)]
pub(crate) enum DocumentAction {
    New,
    /// Lets the user choose a file, and opens it.
    Browse,
    Open(Source),
    Quit,
}

/// The geometry that new objects are to be made in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum GeometryChoice {
    Euclidean,
    Hyperbolic,
    Elliptic,
    /// The curvature is the value of a slider.
    Slider,
    /// The absolute is a conic or a line of the figure.
    Absolute,
}

/// An action on the pages of the document.
#[derive(Clone, Copy, Debug)]
pub(crate) enum PageRequest {
    /// Shows the page with this index.
    Open(usize),
    /// Goes on by this many pages.
    Turn(isize),
    Add {
        is_copy: bool,
    },
    /// Moves the current page by this many positions.
    Shift(isize),
    Remove,
    /// Brings back the page that was removed last.
    Restore,
}

/// An action of the story player.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StoryRequest {
    /// Plays or pauses the story, or the construction if the figure has no story.
    Play,
    /// Plays the construction, step by step.
    Replay,
    /// Goes on by this many steps.
    Skip(isize),
    Close,
    /// Opens the storyboard.
    Edit,
}
