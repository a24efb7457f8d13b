//! Keeping the display list of a large figure up to date without drawing all of it again. The marks of
//! what keeps still come first, and stay. When an object changes, its marks there are blotted out, and from then on it is drawn after them.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::OnceLock;

use glam::DVec2;

use super::labels::{InkMap, Request};
use super::nearby::Cells;
use super::{DisplayList, Dot};
use crate::board::Id;

/// How many marks of each sort there are up to some place in a list.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub fills: usize,
    pub strokes: usize,
    pub curves: usize,
    pub pieces: usize,
    pub patchworks: usize,
    pub tiles: usize,
    pub dots: usize,
    texts: usize,
    corners: usize,
    letters: usize,
}

pub struct Still {
    /// Which drawing of the whole this is.
    pub edition: u64,
    pub end: Tally,
    /// What has been blotted out since.
    pub blots: Vec<Range<Tally>>,
    /// Each object with marks here, in the order of making, and where they end.
    pub(super) ends: Vec<(Id, [u32; 10])>,
    pub(super) start: Tally,
    /// The objects that are drawn after these marks.
    pub(super) lively: BTreeSet<Id>,
    /// How many of those never keep still.
    pub(super) always_lively: usize,
    pub(super) requests: Vec<Request>,
    pub(super) is_all_euclidean: OnceLock<bool>,
    pub(super) ink_map: OnceLock<InkMap>,
    pub(super) cells: OnceLock<[Cells; 2]>,
}

impl Tally {
    /// Half the size, since there is one for each object.
    pub(super) fn packed(self) -> [u32; 10] {
        let Self { fills, strokes, curves, pieces, patchworks, tiles, dots, texts, corners, letters } = self;
        [fills, strokes, curves, pieces, patchworks, tiles, dots, texts, corners, letters]
            .map(|own| own as u32)
    }

    fn unpacked(packed: [u32; 10]) -> Self {
        let [fills, strokes, curves, pieces, patchworks, tiles, dots, texts, corners, letters] =
            packed.map(|own| own as usize);
        Self { fills, strokes, curves, pieces, patchworks, tiles, dots, texts, corners, letters }
    }
}

impl Still {
    pub(super) fn new(start: Tally, edition: u64, lively: BTreeSet<Id>) -> Self {
        let (blots, ends, requests, is_all_euclidean, ink_map, cells) = Default::default();
        Self {
            edition,
            end: start,
            blots,
            ends,
            start,
            lively,
            always_lively: 0,
            requests,
            is_all_euclidean,
            ink_map,
            cells,
        }
    }

    fn marks_of(&self, id: Id) -> Option<Range<Tally>> {
        let k = self.ends.binary_search_by_key(&id, |(own, _)| *own).ok()?;
        let start = k.checked_sub(1).map_or(self.start, |before| Tally::unpacked(self.ends[before].1));
        Some(start..Tally::unpacked(self.ends[k].1))
    }
}

impl DisplayList {
    pub fn tally(&self) -> Tally {
        Tally {
            fills: self.fills.len(),
            strokes: self.strokes.len(),
            curves: self.curves.len(),
            pieces: self.pieces.len(),
            patchworks: self.patchworks.len(),
            tiles: self.tiles.len(),
            dots: self.dots.len(),
            texts: self.texts.len(),
            corners: self.corners.len(),
            letters: self.letters.len(),
        }
    }

    /// Leaves the marks before a place, but no pictures.
    pub(super) fn cut_back(&mut self, to: Tally) {
        self.placards.clear();
        self.nodes.clear();
        self.signs.clear();
        self.fills.truncate(to.fills);
        self.strokes.truncate(to.strokes);
        self.curves.truncate(to.curves);
        self.pieces.truncate(to.pieces);
        self.patchworks.truncate(to.patchworks);
        self.tiles.truncate(to.tiles);
        self.dots.truncate(to.dots);
        self.texts.truncate(to.texts);
        self.corners.truncate(to.corners);
        self.letters.truncate(to.letters);
    }

    /// Takes an object's marks out of what keeps still. They stay in their places, with no ink and no owner.
    pub(super) fn enliven(&mut self, still: &mut Still, id: Id) {
        if !still.lively.insert(id) {
            return;
        }
        still.requests.retain(|request| request.owner != id);
        let Some(marks @ Range { start, end }) = still.marks_of(id) else { return };
        macro_rules! blot {
            ($($sort:ident),*) => {
                $(self.$sort[start.$sort..end.$sort].iter_mut().for_each(|mark| (mark.ink.opacity, mark.owner) = (0.0, None));)*
            };
        }
        blot!(fills, strokes, curves, patchworks, dots, texts);
        self.texts[start.texts..end.texts].iter_mut().for_each(|text| text.letters = 0..0);
        still.blots.push(marks);
    }

    /// Every stroke, and every curve as chords that are true to about a pixel.
    pub fn chords(&self) -> impl Iterator<Item = ([DVec2; 2], Option<Id>)> {
        self.chords_between(Tally::default()..self.tally())
    }

    pub(super) fn chords_between(
        &self,
        Range { start, end }: Range<Tally>,
    ) -> impl Iterator<Item = ([DVec2; 2], Option<Id>)> {
        let strokes =
            self.strokes[start.strokes..end.strokes].iter().map(|stroke| (stroke.ends, stroke.owner));
        let cubics = self.patchworks[start.patchworks..end.patchworks].iter().flat_map(|cubic| {
            self.tiles[cubic.tiles.clone()].iter().filter_map(|tile| Some((tile.chord?, cubic.owner)))
        });
        strokes.chain(cubics).chain(self.curves[start.curves..end.curves].iter().flat_map(|curve| {
            self.pieces[curve.pieces.clone()].iter().map(|piece| (piece.chord, curve.owner))
        }))
    }

    /// Those within a reach of a pixel, and perhaps more.
    pub fn chords_near(&self, pixel: DVec2, reach: f64) -> impl Iterator<Item = ([DVec2; 2], Option<Id>)> {
        let known = self.cells().map(|[_, chords]| chords.near(pixel, reach)).unwrap_or_default();
        let end = self.still_end();
        // One of the list's strokes, curves or cubics.
        let marks = move |k: usize| {
            let (mut start, counts) = (Tally::default(), [end.strokes, end.strokes + end.curves]);
            let mut end = start;
            match counts.map(|count| k.checked_sub(count)) {
                [None, _] => (start.strokes, end.strokes) = (k, k + 1),
                [Some(k), None] => (start.curves, end.curves) = (k, k + 1),
                [_, Some(k)] => (start.patchworks, end.patchworks) = (k, k + 1),
            }
            start..end
        };
        known.into_iter().map(marks).chain([end..self.tally()]).flat_map(|marks| self.chords_between(marks))
    }

    /// The same for dots, in their order.
    pub fn dots_near(&self, pixel: DVec2, reach: f64) -> impl Iterator<Item = &Dot> {
        let known = self.cells().map(|[dots, _]| dots.near(pixel, reach)).unwrap_or_default();
        known.into_iter().map(|k| &self.dots[k]).chain(&self.dots[self.still_end().dots..])
    }

    pub fn still_end(&self) -> Tally {
        self.still.as_ref().map(|still| still.end).unwrap_or_default()
    }

    fn cells(&self) -> Option<&[Cells; 2]> {
        let (Still { end, cells, .. }, size) = (self.still.as_deref()?, self.pane.canvas.size.as_dvec2());
        Some(cells.get_or_init(|| {
            let [mut dots, mut chords] = [Cells::new(size), Cells::new(size)];
            self.dots[..end.dots].iter().enumerate().for_each(|(k, dot)| dots.add(k, [dot.centre; 2]));
            self.strokes[..end.strokes].iter().enumerate().for_each(|(k, stroke)| chords.add(k, stroke.ends));
            for (k, curve) in (end.strokes..).zip(&self.curves[..end.curves]) {
                self.pieces[curve.pieces.clone()].iter().for_each(|piece| chords.add(k, piece.chord));
            }
            for (k, cubic) in (end.strokes + end.curves..).zip(&self.patchworks[..end.patchworks]) {
                self.tiles[cubic.tiles.clone()]
                    .iter()
                    .filter_map(|tile| tile.chord)
                    .for_each(|chord| chords.add(k, chord));
            }
            [dots, chords]
        }))
    }
}
