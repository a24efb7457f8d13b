//! The display list itself, and the ways to change it.

use std::ops::Range;

use bevy_platform::collections::HashMap;
use glam::{DVec2, DVec3, UVec2};

use super::counts::MarkCounts;
use super::static_layer::StaticLayer;
use crate::board::{Id, Objects, Rgb, View, Window};
use crate::text::typeface;
use crate::view::chart::Chart;
use crate::view::clip::Bounds;
use crate::view::graph_layout::GraphLayout;
use crate::view::marks::{DotMark, FillMark, Globe, ImageMark, Ink, StrokeMark, TextMark};
use crate::view::panes::Pane;
use crate::view::ribbon::{ConicMark, RibbonQuad};
use crate::view::theme::Theme;
use crate::view::tiles::{CubicMark, CubicTile};

/// Everything that one view draws. From the bottom up, its layers are the images, a globe, the fills,
/// strokes, conics, cubics, dots and texts.
pub struct DisplayList {
    /// The rectangle of the view. The pixels of all marks count from its corner.
    pub pane: Pane,
    /// The window that the view shows if it has none of its own.
    pub default_window: Window,
    pub background: Rgb,
    /// The point that a solid view orbits.
    pub pivot: DVec3,
    pub images: Vec<ImageMark>,
    pub globe: Option<Globe>,
    pub fills: Vec<FillMark>,
    pub strokes: Vec<StrokeMark>,
    pub conics: Vec<ConicMark>,
    pub cubics: Vec<CubicMark>,
    pub dots: Vec<DotMark>,
    pub texts: Vec<TextMark>,
    /// The box of each node in a graph view.
    pub graph_nodes: Vec<(Bounds, Id)>,
    /// The pixels at which the signs of requirements can be tapped.
    pub signs: Vec<(DVec2, Id)>,
    // Marks refer to ranges of the next four buffers, so that a frame allocates nothing for each mark.
    /// The corners of all fills.
    pub corners: Vec<DVec2>,
    /// The quads of all conics.
    pub ribbon_quads: Vec<RibbonQuad>,
    /// The tiles of all cubics.
    pub tiles: Vec<CubicTile>,
    /// The characters of all texts.
    text_buffer: String,
    /// In a large figure, the marks that are cached from frame to frame.
    pub static_layer: Option<Box<StaticLayer>>,
    /// The candidate position that each label took. It outlives a frame, so that labels do not flicker.
    pub(in crate::view) label_slots: HashMap<Id, usize>,
    /// The pixel that each label belongs beside.
    pub label_anchors: HashMap<Id, DVec2>,
    /// The layout of a graph view, which is cached until the structure of the figure changes.
    pub(in crate::view) graph_layout: Option<GraphLayout>,
}

impl DisplayList {
    /// Returns the size of the smallest image that holds the panes of all the lists.
    pub fn extent(lists: &[Self]) -> UVec2 {
        lists.iter().map(|list| list.pane.corner + list.pane.canvas.size).fold(UVec2::ONE, UVec2::max)
    }

    /// Returns the chart of the list's view in its present state, which may be newer than the marks.
    pub fn chart(&self, objects: Objects<'_>, view: &View) -> Chart {
        Chart::new(objects, view, view.window.unwrap_or(self.default_window), self.pane.canvas)
    }

    /// Returns the characters of one of the list's texts.
    pub fn text(&self, text: &TextMark) -> &str {
        &self.text_buffer[text.bytes.clone()]
    }

    /// Returns the box of a text, from its baseline to the height of a capital.
    pub fn text_bounds(&self, text: &TextMark) -> Bounds {
        let width = typeface::width(self.text(text), text.size);
        Bounds {
            min: text.start - DVec2::Y * text.size * typeface::CAP_HEIGHT,
            max: text.start + DVec2::X * width,
        }
    }

    /// Returns how many marks of each sort the list has.
    pub fn counts(&self) -> MarkCounts {
        MarkCounts {
            fills: self.fills.len(),
            strokes: self.strokes.len(),
            conics: self.conics.len(),
            ribbon_quads: self.ribbon_quads.len(),
            cubics: self.cubics.len(),
            tiles: self.tiles.len(),
            dots: self.dots.len(),
            texts: self.texts.len(),
            corners: self.corners.len(),
            text_bytes: self.text_buffer.len(),
        }
    }

    /// Returns how many marks of each sort are in the static layer: none, if there is no such layer.
    pub fn static_counts(&self) -> MarkCounts {
        self.static_layer.as_ref().map(|layer| layer.end).unwrap_or_default()
    }

    /// Adds a text with a halo. `start` is the left end of its baseline.
    pub(in crate::view) fn add_text(
        &mut self,
        start: DVec2,
        text: &str,
        size: f64,
        ink: Ink,
        owner: Option<Id>,
    ) {
        let bytes = self.store_text(text);
        self.texts.push(TextMark { start, bytes, size, ink, owner, has_halo: true });
    }

    /// Adds a text that stands on a fill of its own, and so needs no halo.
    pub(in crate::view) fn add_text_without_halo(&mut self, start: DVec2, text: &str, size: f64, ink: Ink) {
        let bytes = self.store_text(text);
        self.texts.push(TextMark { start, bytes, size, ink, owner: None, has_halo: false });
    }

    fn store_text(&mut self, text: &str) -> Range<usize> {
        let first = self.text_buffer.len();
        self.text_buffer.push_str(text);
        first..self.text_buffer.len()
    }

    /// Removes all marks. The buffers keep their capacity, and the layouts of labels and graph are kept.
    pub(in crate::view) fn clear(&mut self, pane: Pane, background: Rgb) {
        self.pane = pane;
        self.background = background;
        self.globe = None;
        self.static_layer = None;
        self.truncate(MarkCounts::default());
    }

    /// Removes the marks after `counts`, and all images, graph nodes and signs, which are never static.
    pub(in crate::view) fn truncate(&mut self, counts: MarkCounts) {
        self.images.clear();
        self.graph_nodes.clear();
        self.signs.clear();
        self.fills.truncate(counts.fills);
        self.strokes.truncate(counts.strokes);
        self.conics.truncate(counts.conics);
        self.ribbon_quads.truncate(counts.ribbon_quads);
        self.cubics.truncate(counts.cubics);
        self.tiles.truncate(counts.tiles);
        self.dots.truncate(counts.dots);
        self.texts.truncate(counts.texts);
        self.corners.truncate(counts.corners);
        self.text_buffer.truncate(counts.text_bytes);
    }

    /// Takes an object out of the static layer. Its marks keep their indices, but become invisible and
    /// lose their owner.
    pub(in crate::view) fn make_dynamic(&mut self, layer: &mut StaticLayer, id: Id) {
        if !layer.dynamic.insert(id) {
            return;
        }
        layer.label_requests.retain(|request| request.owner != id);
        let Some(marks @ Range { start, end }) = layer.marks_of(id) else { return };
        let erase = |ink: &mut Ink, owner: &mut Option<Id>| {
            ink.opacity = 0.0;
            *owner = None;
        };
        for fill in &mut self.fills[start.fills..end.fills] {
            erase(&mut fill.ink, &mut fill.owner);
        }
        for stroke in &mut self.strokes[start.strokes..end.strokes] {
            erase(&mut stroke.ink, &mut stroke.owner);
        }
        for conic in &mut self.conics[start.conics..end.conics] {
            erase(&mut conic.ink, &mut conic.owner);
        }
        for cubic in &mut self.cubics[start.cubics..end.cubics] {
            erase(&mut cubic.ink, &mut cubic.owner);
        }
        for dot in &mut self.dots[start.dots..end.dots] {
            erase(&mut dot.ink, &mut dot.owner);
        }
        for text in &mut self.texts[start.texts..end.texts] {
            erase(&mut text.ink, &mut text.owner);
            text.bytes = 0..0;
        }
        layer.erased.push(marks);
    }
}

impl Default for DisplayList {
    fn default() -> Self {
        Self {
            pane: Pane::default(),
            default_window: Window::default(),
            background: Theme::default().background,
            pivot: DVec3::ZERO,
            images: Vec::new(),
            globe: None,
            fills: Vec::new(),
            strokes: Vec::new(),
            conics: Vec::new(),
            cubics: Vec::new(),
            dots: Vec::new(),
            texts: Vec::new(),
            graph_nodes: Vec::new(),
            signs: Vec::new(),
            corners: Vec::new(),
            ribbon_quads: Vec::new(),
            tiles: Vec::new(),
            text_buffer: String::new(),
            static_layer: None,
            label_slots: HashMap::new(),
            label_anchors: HashMap::new(),
            graph_layout: None,
        }
    }
}
