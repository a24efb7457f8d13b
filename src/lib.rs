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

#![cfg_attr(not(feature = "window"), expect(unused, reason = "much is there for the window to call"))]

#[macro_use]
mod words;

mod board;
mod cli;
mod figure;
#[cfg(feature = "window")]
mod input;
mod io;
mod lang;
mod math;
mod ops;
#[cfg(feature = "window")]
mod plugin;
#[cfg(feature = "window")]
mod render;
mod show;
mod solid;
mod solve;
#[cfg(feature = "window")]
mod ui;
mod view;

#[cfg(test)]
mod testing;

pub use board::{Coordinates, ObjectName, Stage};
#[doc(hidden)]
pub use cli::command_line;
pub use figure::Figure;
pub use lang::Error;
pub use math::{Arc, Conic, Cubic, Line, Map, Point, Straight, Tiling, Undefined};
pub use ops::{Cloud, Locus, Number, Picture, Plane, Polygon, Solid, SpacePoint, Text, Value};
#[cfg(feature = "window")]
pub use plugin::{PonceletPlugin, Script};
