//! Puts each label where it covers the least, and keeps it there from frame to frame.

use std::f64::consts::TAU;

use glam::DVec2;

use super::clip::Bounds;
use super::display_list::{DisplayList, LabelRequest};
use super::label_text::Label;
use crate::text::typeface;

/// Font sizes, in logical pixels.
pub(super) const LABEL_SIZE: f64 = 20.0;
pub(super) const NOTE_SIZE: f64 = 13.0;

/// More labels than this cannot be read, so the rest are left out.
pub(super) const MAX_LABELS: usize = 400;

/// The candidate positions, or slots, lie in this many directions from the anchor, on each of two rings.
const DIRECTIONS: usize = 16;

/// The side of a cell of the occupancy grid, in logical pixels.
const CELL_SIZE: f64 = 4.0;

/// A label leaves its slot only for one that costs this much less.
const HYSTERESIS: f64 = 5.0;

/// A part of a label that has one size.
#[derive(Clone, Copy)]
struct TextRun<'a> {
    text: &'a str,
    size: f64,
    /// How far it is below the baseline.
    drop: f64,
}

/// A label with its note, measured in pixels.
struct MeasuredLabel<'a> {
    /// The text before the subscript, the subscript, and the text after it.
    runs: [TextRun<'a>; 3],
    width: f64,
    /// Empty if there is no note.
    note: &'a str,
    note_size: f64,
    note_width: f64,
    /// The distance from the label's baseline down to the note's.
    note_drop: f64,
    half_size: DVec2,
}

impl<'a> MeasuredLabel<'a> {
    fn new(request: &'a LabelRequest, density: f64) -> Self {
        let Label { text, subscript } = &request.label;
        let size = LABEL_SIZE * density;
        let runs = [
            TextRun { text: &text[..subscript.start], size, drop: 0.0 },
            TextRun { text: &text[subscript.clone()], size: 0.7 * size, drop: 0.2 * size },
            TextRun { text: &text[subscript.end..], size, drop: 0.0 },
        ];
        let width: f64 = runs.iter().map(|run| typeface::width(run.text, run.size)).sum();
        let note = request.note.as_deref().unwrap_or_default();
        let note_size = NOTE_SIZE * density;
        let note_width = typeface::width(note, note_size);
        let note_drop = if note.is_empty() { 0.0 } else { 1.25 * note_size };
        let half_size = DVec2::new(width.max(note_width), size * typeface::CAP_HEIGHT + note_drop) / 2.0;
        Self { runs, width, note, note_size, note_width, note_drop, half_size }
    }

    /// Adds the label and its note to a list, each centred in the box.
    fn draw(&self, list: &mut DisplayList, bounds: Bounds, request: &LabelRequest) {
        let line_start = |width: f64, height: f64| {
            DVec2::new(bounds.min.x + self.half_size.x - width / 2.0, bounds.max.y - height)
        };
        let owner = Some(request.owner);
        let mut cursor = line_start(self.width, self.note_drop);
        for run in self.runs.iter().filter(|run| !run.text.is_empty()) {
            list.add_text(cursor + DVec2::Y * run.drop, run.text, run.size, request.ink, owner);
            cursor.x += typeface::width(run.text, run.size);
        }
        if !self.note.is_empty() {
            list.add_text(line_start(self.note_width, 0.0), self.note, self.note_size, request.ink, owner);
        }
    }
}

/// One position that a label could take.
struct LabelCandidate {
    slot: usize,
    bounds: Bounds,
    cost: f64,
}

/// Adds labels to a list, greedily and one after the other. A label with no room is left out.
pub(super) fn lay_out_labels(list: &mut DisplayList, requests: &[LabelRequest], density: f64) {
    let previous_slots = std::mem::take(&mut list.label_slots);
    list.label_anchors = requests.iter().map(|request| (request.owner, request.anchor)).collect();
    if requests.is_empty() {
        return;
    }
    let mut occupancy = list.occupancy(CELL_SIZE * density);
    let size = LABEL_SIZE * density;
    let directions: [_; DIRECTIONS] =
        std::array::from_fn(|index| DVec2::from_angle(TAU * index as f64 / DIRECTIONS as f64));
    let centroid = requests.iter().map(|request| request.anchor).sum::<DVec2>() / requests.len() as f64;
    // The labels that the user has placed come first, so that the others keep clear of them.
    let placed = requests.iter().filter(|request| request.offset.is_some());
    let automatic = requests.iter().filter(|request| request.offset.is_none());
    for request in placed.chain(automatic) {
        let label = MeasuredLabel::new(request, density);
        let previous_slot = previous_slots.get(&request.owner).copied();
        let preferred = request
            .preferred_direction
            .unwrap_or_else(|| (request.anchor - centroid).normalize_or(DVec2::NEG_Y));
        let candidates = (0..2 * DIRECTIONS).map(|slot| {
            let direction = directions[slot % DIRECTIONS];
            let ring = (slot / DIRECTIONS) as f64;
            // The nearest part of the box, rather than its middle, keeps the clearance.
            let to_edge = (direction * 2.0).clamp(DVec2::NEG_ONE, DVec2::ONE) * label.half_size;
            let centre = request.anchor
                + request.offset.unwrap_or(direction * (request.clearance + ring * size * 0.6) + to_edge);
            let bounds = Bounds { min: centre - label.half_size, max: centre + label.half_size };
            let bonus = if previous_slot == Some(slot) { HYSTERESIS } else { 0.0 };
            let cost = occupancy.cost(bounds) + 2.5 * ring - direction.dot(preferred) - bonus;
            LabelCandidate { slot, bounds, cost }
        });
        let Some(best) = candidates.min_by(|a, b| a.cost.total_cmp(&b.cost)) else { continue };
        // A label that is half hidden by points and other labels would only do harm.
        if request.offset.is_some() || best.cost < occupancy.max_cost(best.bounds) / 2.0 {
            occupancy.block(best.bounds);
            list.label_slots.insert(request.owner, best.slot);
            label.draw(list, best.bounds, request);
        }
    }
}
