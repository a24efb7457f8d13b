//! The words that the language knows, besides the operations of the table.

use std::f64::consts::{E, PI};
use std::fmt;

use poncelet_math::Complex;
use poncelet_ops::{OpId, table};

macro_rules! action_ids {
    ($($id:ident,)*) => {
        /// The identity of an action. Each variant is spelt as scripts spell the action.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum ActionId {
            $($id,)*
        }

        impl ActionId {
            /// Every action, in the order of the command reference.
            pub const ALL: &[Self] = &[$(Self::$id,)*];

            /// Returns the name in scripts. Documents store it, so it must never change.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$id => stringify!($id),)*
                }
            }
        }
    };
}

action_ids! {
    Print,
    Drag,
    NextRoot,
    SendToInfinity,
    Animate,
    UseGeometry,
    Delete,
    Undo,
    Redo,
    SetColor,
    SetLineThickness,
    Hide,
    Show,
    ShowLabel,
    SetTrace,
    ShowGrid,
    ShowAxes,
    Title,
    Description,
    Require,
    Pin,
    Unpin,
    Verify,
    Discover,
    DegreesOfFreedom,
    View,
    Window,
    Fit,
    LookAt,
    Posture,
    Tilt,
    Morph,
    ViewMap,
    ShowComplex,
    HideIn,
    ShowIn,
    PlaceNode,
    Split,
    Orbit,
    SetCaption,
    ShowValue,
    SetLineStyle,
    SetTextSize,
    SetConditionToShowObject,
    Step,
    Rename,
    SetFilling,
    SetLabelOffset,
    SnapToGrid,
    Ink,
    Highlight,
    EraseInk,
    DeleteMacro,
    NewPage,
    Page,
    DeletePage,
}

impl ActionId {
    /// Looks up a name that a user has typed, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|id| id.name().eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for ActionId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// The name in `Bitmap("…")`, which is a literal for the pixels of a picture and not an operation.
pub(crate) const BITMAP: &str = "Bitmap";

/// The built-in constants. An object of the same name hides one.
pub(crate) const CONSTANTS: [(&str, Complex); 4] = [
    ("pi", Complex::new(PI, 0.0)),
    ("π", Complex::new(PI, 0.0)),
    ("i", Complex::I),
    ("e", Complex::new(E, 0.0)),
];

/// Words that people try when they do not know the name of a command, each with the real name.
pub const SYNONYMS: &[(&str, &str)] = &[
    ("Mirror", OpId::Reflect.name()),
    ("Invert", OpId::Reflect.name()),
    ("Centre", OpId::Center.name()),
    ("Foci", OpId::Focus.name()),
    ("Arc", OpId::CircumcircularArc.name()),
    ("Bisector", OpId::AngleBisector.name()),
    ("Homothety", OpId::Dilate.name()),
    ("Enlarge", OpId::Dilate.name()),
    ("Homography", OpId::Projectivity.name()),
    ("Homology", OpId::CentralCollineation.name()),
    ("Fractal", OpId::Ifs.name()),
    ("Trail", ActionId::SetTrace.name()),
    ("Trace", ActionId::SetTrace.name()),
    ("Parallel", OpId::Line.name()),
    ("ParallelLine", OpId::Line.name()),
    ("Join", OpId::Line.name()),
    ("Meet", OpId::Intersect.name()),
    ("Subtract", OpId::Difference.name()),
    ("Slice", OpId::Cut.name()),
    ("Pyramid", OpId::ConvexHull.name()),
    ("Cuboid", OpId::Box.name()),
    ("Pole", OpId::Polar.name()),
    ("Triangle", OpId::Polygon.name()),
    ("Length", OpId::Distance.name()),
    ("Perpendicular", OpId::PerpendicularLine.name()),
    ("Circumcircle", OpId::Circle.name()),
    ("Move", ActionId::Drag.name()),
    ("Remove", ActionId::Delete.name()),
];

/// Returns the names of all operations and actions that are written as a call. The name of an
/// operation comes once for each overload.
pub fn command_names() -> impl Iterator<Item = &'static str> {
    let operations = table::commands().map(|operation| operation.name());
    operations.chain(ActionId::ALL.iter().map(|id| id.name()))
}
