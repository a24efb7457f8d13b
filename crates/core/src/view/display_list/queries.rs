//! Finds marks by their position, for picking and for laying out labels. The marks of the static layer
//! are indexed on first use; the others are few, and are scanned.

use std::ops::Range;

use glam::DVec2;

use super::counts::MarkCounts;
use super::list::DisplayList;
use super::occupancy::OccupancyGrid;
use super::spatial_grid::SpatialGrid;
use super::static_layer::PickingIndex;
use crate::board::Id;
use crate::view::clip::Bounds;
use crate::view::marks::DotMark;

/// With more chords than this there is no free space to look for, so the occupancy grid ignores the rest.
const MAX_OCCUPYING_CHORDS: usize = 20_000;

impl DisplayList {
    /// Returns every stroke, conic and cubic as chords that are true to about a pixel, with their owners.
    pub fn chords(&self) -> impl Iterator<Item = ([DVec2; 2], Option<Id>)> {
        self.chords_in(MarkCounts::default()..self.counts())
    }

    fn chords_in(
        &self,
        Range { start, end }: Range<MarkCounts>,
    ) -> impl Iterator<Item = ([DVec2; 2], Option<Id>)> {
        let strokes =
            self.strokes[start.strokes..end.strokes].iter().map(|stroke| (stroke.ends, stroke.owner));
        let cubics = self.cubics[start.cubics..end.cubics].iter().flat_map(|cubic| {
            self.tiles[cubic.tiles.clone()].iter().filter_map(|tile| Some((tile.chord?, cubic.owner)))
        });
        let conics = self.conics[start.conics..end.conics].iter().flat_map(|conic| {
            self.ribbon_quads[conic.quads.clone()].iter().map(|quad| (quad.chord, conic.owner))
        });
        strokes.chain(cubics).chain(conics)
    }

    /// Returns the chords within `radius` of a pixel, and perhaps others, with their owners.
    pub fn chords_near(&self, pixel: DVec2, radius: f64) -> impl Iterator<Item = ([DVec2; 2], Option<Id>)> {
        let indexed = self.picking_index().map(|index| index.chords.near(pixel, radius)).unwrap_or_default();
        let static_counts = self.static_counts();
        indexed
            .into_iter()
            .map(move |number| numbered_mark(number, static_counts))
            .chain([static_counts..self.counts()])
            .flat_map(|marks| self.chords_in(marks))
    }

    /// Returns the dots within `radius` of a pixel, and perhaps others, in the order they are drawn.
    pub fn dots_near(&self, pixel: DVec2, radius: f64) -> impl Iterator<Item = &DotMark> {
        let indexed = self.picking_index().map(|index| index.dots.near(pixel, radius)).unwrap_or_default();
        indexed.into_iter().map(|index| &self.dots[index]).chain(&self.dots[self.static_counts().dots..])
    }

    /// Returns the index of the static layer, or `None` if there is no such layer.
    fn picking_index(&self) -> Option<&PickingIndex> {
        let layer = self.static_layer.as_deref()?;
        Some(layer.picking_index.get_or_init(|| self.index_marks_before(layer.end)))
    }

    fn index_marks_before(&self, end: MarkCounts) -> PickingIndex {
        let screen_size = self.pane.canvas.size.as_dvec2();
        let mut dots = SpatialGrid::new(screen_size);
        for (index, dot) in self.dots[..end.dots].iter().enumerate() {
            dots.insert(index, [dot.centre; 2]);
        }
        let mut chords = SpatialGrid::new(screen_size);
        for (number, stroke) in self.strokes[..end.strokes].iter().enumerate() {
            chords.insert(number, stroke.ends);
        }
        for (number, conic) in (end.strokes..).zip(&self.conics[..end.conics]) {
            for quad in &self.ribbon_quads[conic.quads.clone()] {
                chords.insert(number, quad.chord);
            }
        }
        for (number, cubic) in (end.strokes + end.conics..).zip(&self.cubics[..end.cubics]) {
            for chord in self.tiles[cubic.tiles.clone()].iter().filter_map(|tile| tile.chord) {
                chords.insert(number, chord);
            }
        }
        PickingIndex { dots, chords }
    }

    /// Rasterises the lines and dots of objects, and all texts, into cells with sides of `cell_size` pixels.
    pub(in crate::view) fn occupancy(&self, cell_size: f64) -> OccupancyGrid {
        let empty = || OccupancyGrid::new(self.pane.canvas.size.as_dvec2(), cell_size);
        let static_counts = self.static_counts();
        let cached = self.static_layer.as_ref().map(|layer| {
            layer.occupancy.get_or_init(|| {
                let mut grid = empty();
                self.rasterise(MarkCounts::default()..static_counts, &mut grid);
                grid
            })
        });
        let mut grid = cached.map_or_else(empty, OccupancyGrid::clone);
        self.rasterise(static_counts..self.counts(), &mut grid);
        for text in &self.texts {
            grid.block(self.text_bounds(text));
        }
        grid
    }

    fn rasterise(&self, marks: Range<MarkCounts>, grid: &mut OccupancyGrid) {
        let owned_chords = self.chords_in(marks.clone()).filter(|(_, owner)| owner.is_some());
        for (chord, _) in owned_chords.take(MAX_OCCUPYING_CHORDS) {
            grid.add_line(chord);
        }
        for dot in self.dots[marks.start.dots..marks.end.dots].iter().filter(|dot| dot.owner.is_some()) {
            grid.block(Bounds { min: dot.centre - dot.radius / 2.0, max: dot.centre + dot.radius / 2.0 });
        }
    }
}

/// Returns the range that holds only the stroke, conic or cubic with this number in [`PickingIndex::chords`].
fn numbered_mark(number: usize, static_counts: MarkCounts) -> Range<MarkCounts> {
    let first_conic = static_counts.strokes;
    let first_cubic = first_conic + static_counts.conics;
    let mut marks = Range::<MarkCounts>::default();
    if number < first_conic {
        marks.start.strokes = number;
        marks.end.strokes = number + 1;
    } else if number < first_cubic {
        marks.start.conics = number - first_conic;
        marks.end.conics = number - first_conic + 1;
    } else {
        marks.start.cubics = number - first_cubic;
        marks.end.cubics = number - first_cubic + 1;
    }
    marks
}
