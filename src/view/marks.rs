//! The display list. All lengths are in pixels, and all marks are on or near the screen.

use std::ops::Range;

use bevy::platform::collections::HashMap;
use glam::{DVec2, UVec2};

use super::clip::Bounds;
use super::ribbon::Piece;
use super::tiles::Tile;
use super::{Theme, typeface};
use crate::board::{Id, Rgb};
use crate::math::Principal;

/// Everything to draw, in layers: fills, then strokes, conics, cubics, dots and texts.
pub(crate) struct DisplayList {
    pub size: UVec2,
    pub paper: Rgb,
    pub fills: Vec<Fill>,
    pub strokes: Vec<Stroke>,
    pub curves: Vec<Curve>,
    pub patchworks: Vec<Patchwork>,
    pub dots: Vec<Dot>,
    pub texts: Vec<Text>,
    // The marks' own lists lie end to end in these, so that a frame allocates nothing for each.
    pub corners: Vec<DVec2>,
    pub pieces: Vec<Piece>,
    pub tiles: Vec<Tile>,
    pub letters: String,
    /// Which spot each label had. It outlives a frame, so that labels do not flicker.
    pub(super) label_spots: HashMap<Id, usize>,
}

/// A colour and how much of it covers what is below.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ink {
    pub color: Rgb,
    pub opacity: f32,
}

pub(crate) struct Fill {
    pub corners: Range<usize>,
    pub ink: Ink,
    pub owner: Option<Id>,
}

/// A straight stroke with round ends.
pub(crate) struct Stroke {
    pub ends: [DVec2; 2],
    /// At an end where another stroke goes on, the way through the joint; else zero.
    pub joints: [DVec2; 2],
    pub width: f64,
    pub ink: Ink,
    pub owner: Option<Id>,
}

/// A conic's equation, and the pieces that cover what is seen of it.
pub(crate) struct Curve {
    pub shape: Principal,
    pub pieces: Range<usize>,
    pub width: f64,
    pub ink: Ink,
    pub owner: Option<Id>,
}

/// The tiles that cover what is seen of a cubic.
pub(crate) struct Patchwork {
    pub tiles: Range<usize>,
    pub width: f64,
    pub ink: Ink,
    pub owner: Option<Id>,
}

pub(crate) struct Dot {
    pub centre: DVec2,
    pub radius: f64,
    pub shape: DotShape,
    pub ink: Ink,
    pub owner: Option<Id>,
}

/// `dots.wgsl` knows these by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DotShape {
    /// A free point.
    Disc = 0,
    /// A point that slides.
    Diamond = 1,
    /// A determined point.
    Ring = 2,
    /// A plain patch: behind another dot, or one of a cloud.
    Glow = 3,
}

pub(crate) struct Text {
    /// The left end of the baseline.
    pub start: DVec2,
    pub letters: Range<usize>,
    pub size: f64,
    pub ink: Ink,
    pub owner: Option<Id>,
}

impl Ink {
    pub fn faded(self, factor: f32) -> Self {
        Self { opacity: self.opacity * factor, ..self }
    }
}

impl From<Rgb> for Ink {
    fn from(color: Rgb) -> Self {
        Self { color, opacity: 1.0 }
    }
}

impl DisplayList {
    pub(super) fn clear(&mut self, size: UVec2, paper: Rgb) {
        (self.size, self.paper) = (size, paper);
        self.fills.clear();
        self.strokes.clear();
        self.curves.clear();
        self.patchworks.clear();
        self.tiles.clear();
        self.dots.clear();
        self.texts.clear();
        self.corners.clear();
        self.pieces.clear();
        self.letters.clear();
    }

    pub(super) fn write(&mut self, start: DVec2, text: &str, size: f64, ink: Ink, owner: Option<Id>) {
        let first = self.letters.len();
        self.letters.push_str(text);
        self.texts.push(Text { start, letters: first..self.letters.len(), size, ink, owner });
    }

    pub fn text(&self, text: &Text) -> &str {
        &self.letters[text.letters.clone()]
    }

    pub fn text_bounds(&self, text: &Text) -> Bounds {
        let width = typeface::width(self.text(text), text.size);
        Bounds {
            min: text.start - DVec2::Y * text.size * typeface::CAP_HEIGHT,
            max: text.start + DVec2::X * width,
        }
    }

    /// Every stroke, and every curve as chords that are true to about a pixel.
    pub fn chords(&self) -> impl Iterator<Item = ([DVec2; 2], Option<Id>)> {
        let strokes = self.strokes.iter().map(|stroke| (stroke.ends, stroke.owner));
        let cubics = self.patchworks.iter().flat_map(|cubic| {
            self.tiles[cubic.tiles.clone()].iter().filter_map(|tile| Some((tile.chord?, cubic.owner)))
        });
        strokes.chain(cubics).chain(self.curves.iter().flat_map(|curve| {
            self.pieces[curve.pieces.clone()].iter().map(|piece| (piece.chord, curve.owner))
        }))
    }
}

impl Default for DisplayList {
    fn default() -> Self {
        Self {
            size: UVec2::ONE,
            paper: Theme::default().paper,
            fills: Vec::new(),
            strokes: Vec::new(),
            curves: Vec::new(),
            patchworks: Vec::new(),
            tiles: Vec::new(),
            dots: Vec::new(),
            texts: Vec::new(),
            corners: Vec::new(),
            pieces: Vec::new(),
            letters: String::new(),
            label_spots: HashMap::new(),
        }
    }
}
