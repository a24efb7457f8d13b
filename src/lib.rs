//! A dynamic geometry explorer: build a figure from points, lines and conics, drag any part of it,
//! and see what stays true.
//!
//! # The geometry alone
//!
//! A [`Figure`] runs the command language and gives back [`Value`]s, in complex homogeneous
//! coordinates. This works with `default-features = false`.
//!
//! ```
//! let mut figure = poncelet::Figure::new();
//! figure.run("A = (0, 0)\nB = (4, 0)\nM = Midpoint(A, B)\nDrag(B, (6, 2))")?;
//! let middle = figure.value("M").and_then(|value| value.position());
//! assert_eq!(middle, Some([3.0, 1.0].into()));
//! # Ok::<(), poncelet::Error>(())
//! ```
//!
//! # The board in a Bevy app
//!
//! With the default feature `window`, `PonceletPlugin` puts the whole board into an app. Each object
//! is an entity with [`Coordinates`] and, unless it is nested in another, an [`ObjectName`]. Your
//! systems read those after [`Stage::Evaluate`], and change the figure by writing a `Script` message.
//!
//! `docs/architecture.md` follows a frame from finger to pixel.

#![warn(missing_docs)]

mod cli;
mod figure;
#[cfg(feature = "window")]
mod input;
#[cfg(feature = "window")]
mod plugin;
#[cfg(feature = "window")]
mod render;
#[cfg(feature = "window")]
mod ui;

#[doc(hidden)]
pub use cli::command_line;
pub use figure::Figure;
#[cfg(feature = "window")]
pub use plugin::{PonceletPlugin, Script};
pub use poncelet_core::board::{Coordinates, ObjectName, Stage};
pub use poncelet_core::command::{Error, ErrorKind};
pub use poncelet_math::{Arc, Conic, Cubic, Line, LinearObject, Map, Point, Tiling, Undefined};
pub use poncelet_ops::{Locus, Number, Picture, Plane, PointSet, Polygon, Solid, SpacePoint, Text, Value};

/// The former name of [`LinearObject`].
#[deprecated(note = "renamed to `LinearObject`")]
pub type Straight = LinearObject;

/// The former name of [`PointSet`].
#[deprecated(note = "renamed to `PointSet`")]
pub type Cloud = PointSet;
