//! The grid and the axes, with readable numbers at any zoom.

use glam::DVec2;

use super::marks::{DisplayList, Ink, Stroke};
use super::{Theme, Viewport};
use crate::board::Sheet;
use crate::text::typeface;

pub(super) const MIN_SPACING: f64 = 38.0;
pub(super) const TEXT_SIZE: f64 = 13.0;
const TICK: f64 = 4.0;

/// A spacing of 1, 2 or 5 times a power of ten.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    digit: i64,
    power: i32,
}

impl Spacing {
    pub fn at_least(least: f64) -> Self {
        let power = least.log10().floor() as i32;
        let candidates = [1, 2, 5].map(|digit| Self { digit, power });
        candidates
            .into_iter()
            .find(|spacing| spacing.times(1) >= least)
            .unwrap_or(Self { digit: 1, power: power + 1 })
    }

    /// Read from decimal digits, so that three tenths is written 0.3.
    pub fn times(self, count: i64) -> f64 {
        format!("{}e{}", count * self.digit, self.power).parse().unwrap_or(0.0)
    }

    /// Its multiples within a range, with their counts.
    fn within(self, from: f64, to: f64) -> impl Iterator<Item = (i64, f64)> {
        let step = self.times(1);
        ((from.min(to) / step).ceil() as i64..=(from.max(to) / step).floor() as i64)
            .map(move |count| (count, self.times(count)))
    }
}

pub fn nearest_crossing(viewport: &Viewport, density: f64, place: DVec2) -> DVec2 {
    let spacing = Spacing::at_least(MIN_SPACING * density / viewport.scale);
    place.map(|coordinate| spacing.times((coordinate / spacing.times(1)).round().clamp(-1e15, 1e15) as i64))
}

pub(super) fn numeral(value: f64) -> String {
    let is_plain = value == 0.0 || (1e-4..1e7).contains(&value.abs());
    if is_plain { value.to_string() } else { format!("{value:e}") }.replace('-', "−")
}

pub(super) fn draw(list: &mut DisplayList, viewport: &Viewport, sheet: &Sheet, theme: &Theme, density: f64) {
    let spacing = Spacing::at_least(MIN_SPACING * density / viewport.scale);
    let (first, last) = (viewport.place(DVec2::ZERO), viewport.place(viewport.size));
    let width = density.round().max(1.0);
    // On whole pixels, for a crisp line.
    let crisp = |pixel: DVec2| (pixel - width / 2.0).round() + width / 2.0;
    let rule = |list: &mut DisplayList, ends, ink: Ink| list.strokes.push(Stroke::plain(ends, width, ink));
    let across = |k: usize, at: f64| [0.0, 1.0].map(|end| with(viewport.size * end, k, at));
    for k in (0..2).filter(|_| sheet.shows_grid) {
        for (_, value) in spacing.within(first[k], last[k]) {
            rule(list, across(k, crisp(viewport.pixel(DVec2::splat(value)))[k]), theme.grid.into());
        }
    }
    if !sheet.shows_axes {
        return;
    }
    let (size, gap) = (TEXT_SIZE * density, 2.0 * TICK * density);
    let height = size * typeface::CAP_HEIGHT;
    // An axis that is off the screen leaves its ticks and numbers along the edge.
    let origin = crisp(viewport.pixel(DVec2::ZERO));
    let anchor = origin.clamp(DVec2::ZERO, viewport.size);
    for k in 0..2 {
        if anchor[1 - k] == origin[1 - k] {
            rule(list, across(1 - k, origin[1 - k]), theme.quiet.into());
        }
        let marks: Vec<_> =
            spacing.within(first[k], last[k]).map(|(count, value)| (count, value, numeral(value))).collect();
        let widest = marks.iter().map(|(.., text)| typeface::width(text, size)).fold(0.0, f64::max);
        let stride = if k == 0 {
            ((widest + 2.0 * gap) / (spacing.times(1) * viewport.scale)).ceil() as i64
        } else {
            1
        };
        for (count, value, text) in marks {
            let at = with(anchor, k, crisp(viewport.pixel(DVec2::splat(value)))[k]);
            let tick = with(DVec2::splat(TICK * density), k, 0.0);
            rule(list, [at - tick, at + tick], theme.quiet.into());
            if count % stride.max(1) != 0 || (count == 0 && anchor == origin) {
                continue;
            }
            let width = typeface::width(&text, size);
            let start = match k {
                0 if at.y + 2.0 * gap + height < viewport.size.y => {
                    at + DVec2::new(-width / 2.0, gap + height)
                }
                0 => at + DVec2::new(-width / 2.0, -gap),
                _ if at.x > widest + 2.0 * gap => at + DVec2::new(-gap - width, height / 2.0),
                _ => at + DVec2::new(gap, height / 2.0),
            };
            list.write(start, &text, size, theme.quiet.into(), None);
        }
    }
}

fn with(mut vector: DVec2, k: usize, value: f64) -> DVec2 {
    vector[k] = value;
    vector
}
