//! A dynamic geometry explorer: build a figure from points, lines and conics, drag any part of it,
//! and see what stays true.
//!
//! # Computing with points, lines and conics
//!
//! [`Point`], [`Line`], [`Conic`] and [`Map`] are plain values of the complex projective plane, so
//! parallel lines meet, and a line that misses a circle meets it in two complex points. A [`Geometry`]
//! measures distances and angles: Euclidean, hyperbolic or elliptic. A construction that has no result,
//! such as the line through two equal points, returns the reason as an [`Undefined`].
//!
//! This example checks Pascal's theorem: the opposite sides of a hexagon in a conic meet on one line.
//!
//! ```
//! use poncelet::{Conic, Geometry, Point, Undefined};
//!
//! let corners = [(5.0, 0.0), (3.0, 4.0), (0.0, 5.0), (-4.0, 3.0), (-3.0, -4.0), (4.0, -3.0)];
//! let [a, b, c, d, e, f] = corners.map(|(x, y)| Point::from_xy(x, y).unwrap());
//! assert!(Conic::through([a, b, c, d, e])?.contains(f));
//!
//! let p = a.join(b)?.meet(d.join(e)?)?;
//! let q = b.join(c)?.meet(e.join(f)?)?;
//! let r = c.join(d)?.meet(f.join(a)?)?;
//! assert!(p.join(q)?.contains(r));
//!
//! assert_eq!(Geometry::EUCLIDEAN.distance(b, e)?.re, 10.0);
//! assert_eq!(a.join(a), Err(Undefined::SamePoint));
//! # Ok::<(), Undefined>(())
//! ```
//!
//! Coordinates and measures are [`Complex`] numbers from the crate `num-complex`, and real positions are
//! `glam`'s [`DVec2`] and [`DVec3`]. They are exported here, so you need not depend on those crates.
//!
//! # Figures that move
//!
//! A [`Figure`] runs the command language, keeps its objects up to date as they are dragged, and gives
//! back [`Value`]s, which hold the types above. Like them, it works with `default-features = false`.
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

#[cfg(test)]
mod tests;

#[doc(hidden)]
pub use cli::command_line;
pub use figure::Figure;
#[cfg(feature = "window")]
pub use plugin::{PonceletPlugin, Script};
pub use poncelet_core::board::{Coordinates, ObjectName, Stage};
pub use poncelet_core::command::{Error, ErrorKind};
pub use poncelet_math::{
    Arc, Complex, Conic, Cubic, DVec2, DVec3, Geometry, Line, LinearObject, Map, Point, Tiling, Undefined,
};
pub use poncelet_ops::{
    Locus, NonlinearMap, Number, Picture, Plane, PointSet, Polygon, Solid, SpacePoint, Text, Value,
};

/// The former name of [`LinearObject`].
#[deprecated(note = "renamed to `LinearObject`")]
pub type Straight = LinearObject;

/// The former name of [`PointSet`].
#[deprecated(note = "renamed to `PointSet`")]
pub type Cloud = PointSet;
