//! The display list. All lengths are in pixels, and all marks are on or near the screen.

use std::ops::Range;

use bevy_platform::collections::HashMap;
use glam::DVec2;
use poncelet_math::Principal;

use super::clip::Bounds;
use super::ribbon::Piece;
use super::tiles::Tile;
use super::{Chart, Pane, Theme};
use crate::board::{Id, Objects, Rgb, View, Window};
use crate::text::typeface;

/// Everything that one view draws, in layers: pictures, a globe, fills, strokes, conics, cubics, dots and texts.
pub struct DisplayList {
    /// Pixels count from its corner.
    pub pane: Pane,
    /// The one that the view would show if it had none of its own.
    pub natural_window: Window,
    pub paper: Rgb,
    /// What a solid view turns about.
    pub pivot: glam::DVec3,
    pub placards: Vec<ImageMark>,
    pub globe: Option<Globe>,
    pub fills: Vec<Fill>,
    pub strokes: Vec<Stroke>,
    pub curves: Vec<Curve>,
    pub patchworks: Vec<Patchwork>,
    pub dots: Vec<Dot>,
    pub texts: Vec<Text>,
    /// Where the nodes of a graph are.
    pub nodes: Vec<(Bounds, Id)>,
    /// Where the marks of requirements can be tapped.
    pub signs: Vec<(DVec2, Id)>,
    // The marks' own lists lie end to end in these, so that a frame allocates nothing for each.
    pub corners: Vec<DVec2>,
    pub pieces: Vec<Piece>,
    pub tiles: Vec<Tile>,
    pub letters: String,
    /// In a large figure, the part that is kept from frame to frame.
    pub still: Option<Box<super::Still>>,
    /// Which spot each label had. It outlives a frame, so that labels do not flicker.
    pub(super) label_spots: HashMap<Id, usize>,
    /// What each label belongs beside.
    pub label_anchors: HashMap<Id, DVec2>,
    /// It is made again only when the structure changes.
    pub(super) graph: Option<super::graph::Layout>,
}

/// A picture on the paper.
#[derive(Clone)]
pub struct ImageMark {
    pub bitmap: std::sync::Arc<poncelet_ops::Bitmap>,
    /// Takes the unit square to its pixels; (0, 0) is the top left corner of the bitmap.
    pub frame: glam::DAffine2,
    pub screen: DVec2,
    pub opacity: f32,
    pub owner: Option<Id>,
}

/// A shaded ball.
pub struct Globe {
    pub centre: DVec2,
    pub radius: f64,
    /// Of its shadow.
    pub ink: Ink,
}

/// How a stroke or a curve is inked. `common.wgsl` knows these by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Solid = 0,
    /// Two thin rails with a pale core: the real image of something complex.
    Rails = 1,
    /// A string of beads: a conic with no real point. Only strokes can have it.
    Beads = 2,
    /// Beads that are drawn out into dashes. Only strokes can have it.
    Dashes = 3,
}

/// A colour and how much of it covers what is below.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ink {
    pub color: Rgb,
    pub opacity: f32,
}

pub struct Fill {
    pub corners: Range<usize>,
    pub ink: Ink,
    pub owner: Option<Id>,
}

/// A stroke with round ends: straight, or a flat circular arc.
pub struct Stroke {
    pub ends: [DVec2; 2],
    /// How far its middle is from its chord, towards the chord's `perp`. It is less than a pixel.
    pub sag: f64,
    pub pattern: Pattern,
    /// How many beads lie before each end.
    pub beads: DVec2,
    /// At an end where another stroke goes on, the way through the joint; else zero.
    pub joints: [DVec2; 2],
    pub width: f64,
    pub ink: Ink,
    pub owner: Option<Id>,
}

/// A conic's equation, and the pieces that cover what is seen of it.
pub struct Curve {
    pub shape: Principal,
    pub pieces: Range<usize>,
    pub pattern: Pattern,
    pub width: f64,
    pub ink: Ink,
    pub owner: Option<Id>,
}

/// The tiles that cover what is seen of a cubic.
pub struct Patchwork {
    pub cubic: poncelet_math::Cubic,
    pub viewport: super::Viewport,
    pub tiles: Range<usize>,
    pub pattern: Pattern,
    pub width: f64,
    pub ink: Ink,
    pub owner: Option<Id>,
}

pub struct Dot {
    pub centre: DVec2,
    pub radius: f64,
    pub shape: DotShape,
    pub ink: Ink,
    pub owner: Option<Id>,
}

/// `dots.wgsl` knows these by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DotShape {
    /// A free point.
    Disc = 0,
    /// A point that slides.
    Diamond = 1,
    /// A determined point.
    Ring = 2,
    /// A plain patch: behind another dot, or one of a cloud.
    Glow = 3,
    /// The real image of a free complex point, and of any other.
    Star = 4,
    HollowStar = 5,
}

pub struct Text {
    /// The left end of the baseline.
    pub start: DVec2,
    pub letters: Range<usize>,
    pub size: f64,
    pub ink: Ink,
    pub owner: Option<Id>,
    /// A rim of paper keeps it readable over lines.
    pub has_halo: bool,
}

impl ImageMark {
    pub fn corners(&self) -> [DVec2; 4] {
        [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|corner| self.frame.transform_point2(corner))
    }

    /// The upright box of whole pixels that holds what the screen shows of it.
    pub fn bounds(&self) -> [DVec2; 2] {
        let [a, b, c, d] = self.corners();
        [a.min(b).min(c.min(d)).floor(), a.max(b).max(c.max(d)).ceil()]
            .map(|end| end.clamp(DVec2::ZERO, self.screen))
    }
}

impl Pattern {
    /// The share of its spacing that a dash takes, without its round ends. `arcs.wgsl` has it too.
    pub const DASH: f64 = 0.45;

    pub fn is_broken(self) -> bool {
        matches!(self, Self::Beads | Self::Dashes)
    }
}

impl Stroke {
    /// Straight, solid, and no object's.
    pub(super) fn plain(ends: [DVec2; 2], width: f64, ink: Ink) -> Self {
        let (joints, beads) = ([DVec2::ZERO; 2], DVec2::ZERO);
        Self { ends, sag: 0.0, pattern: Pattern::Solid, beads, joints, width, ink, owner: None }
    }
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
    pub(super) fn clear(&mut self, pane: Pane, paper: Rgb) {
        (self.pane, self.paper, self.globe, self.still) = (pane, paper, None, None);
        self.cut_back(Default::default());
    }

    pub(super) fn write(&mut self, start: DVec2, text: &str, size: f64, ink: Ink, owner: Option<Id>) {
        let first = self.letters.len();
        self.letters.push_str(text);
        self.texts.push(Text { start, letters: first..self.letters.len(), size, ink, owner, has_halo: true });
    }

    /// For words on a ground of their own.
    pub(super) fn write_bare(&mut self, start: DVec2, text: &str, size: f64, ink: Ink) {
        self.write(start, text, size, ink, None);
        self.texts.last_mut().into_iter().for_each(|text| text.has_halo = false);
    }

    /// The size of a picture that just holds their panes.
    pub fn extent(lists: &[Self]) -> glam::UVec2 {
        lists
            .iter()
            .map(|list| list.pane.corner + list.pane.canvas.size)
            .fold(glam::UVec2::ONE, glam::UVec2::max)
    }

    /// The chart of its view as that is now, which may be newer than the marks.
    pub fn chart(&self, objects: Objects<'_>, view: &View) -> Chart {
        Chart::new(objects, view, view.window.unwrap_or(self.natural_window), self.pane.canvas)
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
}

impl Default for DisplayList {
    fn default() -> Self {
        Self {
            pane: Pane::default(),
            natural_window: Window::default(),
            placards: Vec::new(),
            pivot: glam::DVec3::ZERO,
            globe: None,
            nodes: Vec::new(),
            signs: Vec::new(),
            graph: None,
            still: None,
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
            label_anchors: HashMap::new(),
        }
    }
}
