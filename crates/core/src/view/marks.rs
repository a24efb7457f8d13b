//! The drawing primitives of a display list. All lengths are in pixels, and all marks are on or near
//! the screen.
//!
//! The `owner` of a mark is the object that a tap on it picks; a mark without one cannot be picked.
//! The marks of conics and cubics are in `ribbon` and `tiles`, beside the code that covers them.

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine2, DVec2};
use poncelet_ops::Bitmap;

use crate::board::{Id, Rgb};

/// A colour with an opacity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ink {
    pub color: Rgb,
    /// From 0 for invisible to 1 for opaque.
    pub opacity: f32,
}

impl Ink {
    /// Returns the same colour with its opacity multiplied by `factor`.
    pub fn faded(self, factor: f32) -> Self {
        Self { opacity: self.opacity * factor, ..self }
    }
}

impl From<Rgb> for Ink {
    fn from(color: Rgb) -> Self {
        Self { color, opacity: 1.0 }
    }
}

/// The line style of a stroke or a curve. `common.wgsl` relies on the discriminants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Solid = 0,
    /// Two thin lines with a pale core, which mark the real image of a complex object.
    Double = 1,
    /// A row of dots, which also marks a conic with no real point. Only strokes can be dotted.
    Dotted = 2,
    /// A row of dashes. Only strokes can be dashed.
    Dashed = 3,
}

impl Pattern {
    /// The fraction of its period that a dash takes, without its round caps. `arcs.wgsl` has the same number.
    pub const DASH_FRACTION: f64 = 0.45;

    /// Whether the pattern is dotted or dashed.
    pub fn has_gaps(self) -> bool {
        matches!(self, Self::Dotted | Self::Dashed)
    }
}

/// A bitmap under an affine transformation.
#[derive(Clone)]
pub struct ImageMark {
    pub bitmap: Arc<Bitmap>,
    /// Maps the unit square to pixels; (0, 0) is the top left corner of the bitmap.
    pub transform: DAffine2,
    /// The size of the pane that the image is drawn in.
    pub screen_size: DVec2,
    pub opacity: f32,
    pub owner: Option<Id>,
}

impl ImageMark {
    /// Returns the pixels of the bitmap's corners, clockwise from its top left one.
    pub fn corners(&self) -> [DVec2; 4] {
        [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|corner| self.transform.transform_point2(corner))
    }

    /// Returns the minimum and maximum corners of the box of whole pixels that holds its visible part.
    pub fn bounds(&self) -> [DVec2; 2] {
        let [a, b, c, d] = self.corners();
        [a.min(b).min(c.min(d)).floor(), a.max(b).max(c.max(d)).ceil()]
            .map(|corner| corner.clamp(DVec2::ZERO, self.screen_size))
    }
}

/// The shaded ball behind the figure in a sphere view.
pub struct Globe {
    pub centre: DVec2,
    pub radius: f64,
    /// The colour of its unlit side.
    pub ink: Ink,
}

/// A filled polygon.
pub struct FillMark {
    /// A range of the display list's `corners`.
    pub corners: Range<usize>,
    pub ink: Ink,
    pub owner: Option<Id>,
}

/// A segment or a shallow circular arc, with round caps.
pub struct StrokeMark {
    pub ends: [DVec2; 2],
    /// The sagitta: how far the middle is from the chord, towards the chord's `perp`. It is less than a
    /// pixel.
    pub sag: f64,
    pub pattern: Pattern,
    /// For each end, how many periods of a dotted or dashed pattern lie before it.
    pub pattern_phases: DVec2,
    /// For each end, the unit tangent of the joint with the next stroke, or zero if there is no joint.
    pub joints: [DVec2; 2],
    pub width: f64,
    pub ink: Ink,
    pub owner: Option<Id>,
}

impl StrokeMark {
    /// Returns a straight, solid stroke without an owner.
    pub(super) fn segment(ends: [DVec2; 2], width: f64, ink: Ink) -> Self {
        Self {
            ends,
            sag: 0.0,
            pattern: Pattern::Solid,
            pattern_phases: DVec2::ZERO,
            joints: [DVec2::ZERO; 2],
            width,
            ink,
            owner: None,
        }
    }

    pub(super) fn chord_length(&self) -> f64 {
        self.ends[0].distance(self.ends[1])
    }
}

/// The symbol of a point, or another small round mark.
pub struct DotMark {
    pub centre: DVec2,
    pub radius: f64,
    pub shape: DotShape,
    pub ink: Ink,
    pub owner: Option<Id>,
}

/// The symbol that a dot is drawn as. `dots.wgsl` relies on the discriminants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DotShape {
    /// A free point.
    Disc = 0,
    /// A point that slides on a path.
    Diamond = 1,
    /// A determined point.
    Ring = 2,
    /// A disc without an outline: the highlight behind another dot, or one point of a point set.
    Glow = 3,
    /// The real image of a free complex point.
    Star = 4,
    /// The real image of any other complex point.
    HollowStar = 5,
}

/// One line of text in one size.
pub struct TextMark {
    /// The left end of the baseline.
    pub start: DVec2,
    /// A range of the display list's `text_buffer`.
    pub(super) bytes: Range<usize>,
    pub size: f64,
    pub ink: Ink,
    pub owner: Option<Id>,
    /// Whether it has an outline in the background colour, which keeps it readable over lines.
    pub has_halo: bool,
}
