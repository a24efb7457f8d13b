//! Putting labels where they cover the least, and leaving them there.

use std::f64::consts::TAU;
use std::ops::Range;

use glam::{DVec2, UVec2};

use super::Tally;
use super::captions::Label;
use super::clip::Bounds;
use super::marks::{DisplayList, Ink};
use crate::board::Id;
use crate::text::typeface;

const TEXT_SIZE: f64 = 20.0;
pub(super) const NOTE_SIZE: f64 = 13.0;

/// More labels than this cannot be read, so the rest are left out.
pub(super) const MOST: usize = 400;

/// With more chords than this there is no clear paper to look for.
const MAX_CHORDS: usize = 20_000;

/// The spots round an anchor: so many directions, at each of two distances.
const DIRECTIONS: usize = 16;

/// The side of a cell of the map of ink, in pixels.
const CELL: f64 = 4.0;

/// What it costs to cover a cell with a line in it, and one with a point or a label in it.
const LINE: u8 = 2;
const SOLID: u8 = 16;

/// A label leaves its spot only for one that costs this much less.
const LOYALTY: f64 = 5.0;

/// A label that wants a place.
#[derive(Clone)]
pub(super) struct Request {
    pub owner: Id,
    pub label: Label,
    /// A few words in smaller type, below the text.
    pub note: Option<String>,
    pub anchor: DVec2,
    /// How far it keeps from the anchor.
    pub clearance: f64,
    /// The direction it would like best, if not away from the middle of the figure.
    pub leaning: Option<DVec2>,
    /// From the anchor to its middle, if it was put there by hand.
    pub offset: Option<DVec2>,
    pub ink: Ink,
}

/// A name as it is printed: `A1'` becomes A₁′.
pub fn written_name(name: &str) -> String {
    let name = crate::board::bare_name(name);
    let braced_digits = name.split_once("_{").and_then(|(stem, rest)| Some((stem, rest.split_once('}')?)));
    let name = &match braced_digits {
        Some((stem, (digits, rest))) if digits.bytes().all(|digit| digit.is_ascii_digit()) => {
            format!("{stem}_{digits}{rest}")
        }
        _ => name.into(),
    };
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '\'');
    let stem = if stem.is_empty() { name } else { stem };
    let ending = name[stem.len()..].chars().map(|letter| match letter.to_digit(10) {
        Some(digit) => char::from_u32(u32::from('₀') + digit).unwrap_or(letter),
        None => '′',
    });
    let stem = stem.strip_suffix('_').filter(|rest| !rest.is_empty() && stem != name).unwrap_or(stem);
    stem.chars().chain(ending).collect()
}

pub(super) fn place(list: &mut DisplayList, requests: &[Request], density: f64) {
    let former_spots = std::mem::take(&mut list.label_spots);
    list.label_anchors = requests.iter().map(|request| (request.owner, request.anchor)).collect();
    if requests.is_empty() {
        return;
    }
    let mut map = InkMap::of(list, CELL * density);
    let size = TEXT_SIZE * density;
    let directions: [_; DIRECTIONS] =
        std::array::from_fn(|k| DVec2::from_angle(TAU * k as f64 / DIRECTIONS as f64));
    let middle = requests.iter().map(|request| request.anchor).sum::<DVec2>() / requests.len() as f64;
    // Those that were placed by hand come first, so that the others keep clear of them.
    for request in requests
        .iter()
        .filter(|own| own.offset.is_some())
        .chain(requests.iter().filter(|own| own.offset.is_none()))
    {
        let (note, note_size) = (request.note.as_deref().unwrap_or_default(), NOTE_SIZE * density);
        let runs = runs(&request.label, size);
        let (widths, below) = (
            [
                runs.iter().map(|&(text, size, _)| typeface::width(text, size)).sum(),
                typeface::width(note, note_size),
            ],
            if note.is_empty() { 0.0 } else { 1.25 * note_size },
        );
        let half = DVec2::new(widths[0].max(widths[1]), size * typeface::CAP_HEIGHT + below) / 2.0;
        let former = former_spots.get(&request.owner).copied();
        let leaning = request.leaning.unwrap_or_else(|| (request.anchor - middle).normalize_or(DVec2::NEG_Y));
        let candidates = (0..2 * DIRECTIONS).map(|spot| {
            let direction = directions[spot % DIRECTIONS];
            let ring = (spot / DIRECTIONS) as f64;
            // The nearest part of the box, rather than its middle, keeps the clearance.
            let to_edge = (direction * 2.0).clamp(DVec2::NEG_ONE, DVec2::ONE) * half;
            let centre = request.anchor
                + request.offset.unwrap_or(direction * (request.clearance + ring * size * 0.6) + to_edge);
            let bounds = Bounds { min: centre - half, max: centre + half };
            let loyalty = if former == Some(spot) { LOYALTY } else { 0.0 };
            (map.cost(bounds) + 2.5 * ring - direction.dot(leaning) - loyalty, spot, bounds)
        });
        let Some((cost, spot, bounds)) = candidates.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        // Half hidden by points and other labels, it would only do harm.
        if request.offset.is_some() || cost < f64::from(SOLID) / 2.0 * map.cells_in(bounds).count() as f64 {
            map.fill(bounds);
            list.label_spots.insert(request.owner, spot);
            let start =
                |width: f64, up: f64| DVec2::new(bounds.min.x + half.x - width / 2.0, bounds.max.y - up);
            let mut pen = start(widths[0], below);
            for (text, size, drop) in runs.into_iter().filter(|(text, ..)| !text.is_empty()) {
                list.write(pen + DVec2::Y * drop, text, size, request.ink, Some(request.owner));
                pen.x += typeface::width(text, size);
            }
            if !note.is_empty() {
                list.write(start(widths[1], 0.0), note, note_size, request.ink, Some(request.owner));
            }
        }
    }
}

/// The parts of a label, each with its size and how far it is below the line.
fn runs(Label { text, lowered }: &Label, size: f64) -> [(&str, f64, f64); 3] {
    [
        (&text[..lowered.start], size, 0.0),
        (&text[lowered.clone()], 0.7 * size, 0.2 * size),
        (&text[lowered.end..], size, 0.0),
    ]
}

/// A coarse picture of what has been drawn.
#[derive(Clone)]
pub(super) struct InkMap {
    cell: f64,
    counts: UVec2,
    costs: Vec<u8>,
}

impl InkMap {
    fn of(list: &DisplayList, cell: f64) -> Self {
        let counts = (list.pane.canvas.size.as_dvec2() / cell).ceil().as_uvec2();
        let (blank, middle) =
            (|| Self { cell, counts, costs: vec![0; counts.element_product() as usize] }, list.still_end());
        let known = list
            .still
            .as_ref()
            .map(|still| still.ink_map.get_or_init(|| blank().with(list, Tally::default()..middle)));
        let mut map = known.map_or_else(blank, Self::clone).with(list, middle..list.tally());
        for text in &list.texts {
            map.fill(list.text_bounds(text));
        }
        map
    }

    fn with(self, list: &DisplayList, marks: Range<Tally>) -> Self {
        let (cell, mut map) = (self.cell, self);
        for ([from, to], _) in
            list.chords_between(marks.clone()).filter(|(_, owner)| owner.is_some()).take(MAX_CHORDS)
        {
            let steps = (from.distance(to) / cell).ceil().max(1.0);
            for step in 0..=steps as usize {
                if let Some(index) = map.index((from.lerp(to, step as f64 / steps) / cell).floor()) {
                    map.costs[index] = map.costs[index].max(LINE);
                }
            }
        }
        for dot in list.dots[marks.start.dots..marks.end.dots].iter().filter(|dot| dot.owner.is_some()) {
            map.fill(Bounds { min: dot.centre - dot.radius / 2.0, max: dot.centre + dot.radius / 2.0 });
        }
        map
    }

    fn index(&self, cell: DVec2) -> Option<usize> {
        let is_inside = cell.cmpge(DVec2::ZERO).all() && cell.cmplt(self.counts.as_dvec2()).all();
        is_inside.then(|| cell.y as usize * self.counts.x as usize + cell.x as usize)
    }

    fn cells_in(&self, bounds: Bounds) -> impl Iterator<Item = DVec2> + use<> {
        let first = (bounds.min / self.cell).floor();
        let counts = ((bounds.max / self.cell).ceil() - first).as_uvec2().min(self.counts);
        (0..counts.y).flat_map(move |y| (0..counts.x).map(move |x| first + UVec2::new(x, y).as_dvec2()))
    }

    fn cost(&self, bounds: Bounds) -> f64 {
        // Nearly all boxes are wholly on the screen, and can be summed by rows.
        let (first, end) = ((bounds.min / self.cell).floor(), (bounds.max / self.cell).ceil());
        if let Some(start) = self.index(first).filter(|_| self.index(end - 1.0).is_some()) {
            let (counts, rows) =
                ((end - first).as_usizevec2(), self.costs[start..].chunks(self.counts.x as usize));
            return rows
                .take(counts.y)
                .flat_map(|row| &row[..counts.x])
                .map(|&cost| u32::from(cost))
                .sum::<u32>()
                .into();
        }
        let cost = |cell| self.index(cell).map_or(SOLID, |index| self.costs[index]);
        self.cells_in(bounds).map(|cell| f64::from(cost(cell))).sum()
    }

    fn fill(&mut self, bounds: Bounds) {
        for cell in self.cells_in(bounds) {
            if let Some(index) = self.index(cell) {
                self.costs[index] = SOLID;
            }
        }
    }
}
