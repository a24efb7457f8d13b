//! Draws the grid and the axes of a view that only pans and zooms, with readable numbers at any zoom.

use glam::DVec2;

use super::display_list::DisplayList;
use super::grid_spacing::{GridSpacing, format_number};
use super::marks::StrokeMark;
use super::theme::Theme;
use super::viewport::Viewport;
use crate::board::{Rgb, Sheet};
use crate::text::typeface;

/// The font size of the numbers on an axis, in logical pixels.
pub(super) const AXIS_TEXT_SIZE: f64 = 13.0;
/// How far a tick extends to each side of its axis, in logical pixels.
const TICK_LENGTH: f64 = 4.0;

/// Returns the crossing of grid lines that is nearest to a world position.
pub fn nearest_grid_point(viewport: &Viewport, density: f64, position: DVec2) -> DVec2 {
    let spacing = GridSpacing::for_scale(viewport.scale, density);
    position.map(|coordinate| spacing.times((coordinate / spacing.step()).round().clamp(-1e15, 1e15) as i64))
}

/// Draws the grid and the axes, as far as the sheet shows them.
pub(super) fn draw(list: &mut DisplayList, viewport: &Viewport, sheet: &Sheet, theme: &Theme, density: f64) {
    let spacing = GridSpacing::for_scale(viewport.scale, density);
    let mut grid = GridPainter { list, viewport, spacing, density, line_width: density.round().max(1.0) };
    if sheet.shows_grid {
        grid.draw_lines(0, theme.grid);
        grid.draw_lines(1, theme.grid);
    }
    if sheet.shows_axes {
        grid.draw_axis(0, theme.muted);
        grid.draw_axis(1, theme.muted);
    }
}

/// Draws the parts of a grid. In its methods, `axis` is 0 for x and 1 for y.
struct GridPainter<'a> {
    list: &'a mut DisplayList,
    viewport: &'a Viewport,
    spacing: GridSpacing,
    density: f64,
    /// A whole number of pixels.
    line_width: f64,
}

/// A multiple of the grid spacing on an axis.
struct Tick {
    count: i64,
    value: f64,
    text: String,
}

impl GridPainter<'_> {
    /// Returns the pixel of a world position, moved so that a line through it covers whole pixels.
    fn snapped_pixel(&self, position: DVec2) -> DVec2 {
        (self.viewport.to_pixel(position) - self.line_width / 2.0).round() + self.line_width / 2.0
    }

    /// Returns the multiples of the spacing that are on the screen, each as its count and its value.
    fn visible_multiples(&self, axis: usize) -> impl Iterator<Item = (i64, f64)> + use<> {
        let [first, last] =
            [DVec2::ZERO, self.viewport.size].map(|pixel| self.viewport.to_world(pixel)[axis]);
        self.spacing.multiples_between(first, last)
    }

    fn draw_segment(&mut self, ends: [DVec2; 2], color: Rgb) {
        self.list.strokes.push(StrokeMark::segment(ends, self.line_width, color.into()));
    }

    /// Draws the line right across the screen on which one coordinate of the pixels is constant.
    fn draw_line_across(&mut self, axis: usize, coordinate: f64, color: Rgb) {
        let ends = [DVec2::ZERO, self.viewport.size].map(|corner| with_coordinate(corner, axis, coordinate));
        self.draw_segment(ends, color);
    }

    /// Draws the grid lines that cross an axis.
    fn draw_lines(&mut self, axis: usize, color: Rgb) {
        for (_, value) in self.visible_multiples(axis) {
            self.draw_line_across(axis, self.snapped_pixel(DVec2::splat(value))[axis], color);
        }
    }

    /// Draws an axis with its ticks and numbers. If it is off the screen, those stay along the edge.
    fn draw_axis(&mut self, axis: usize, color: Rgb) {
        let other_axis = 1 - axis;
        let size = AXIS_TEXT_SIZE * self.density;
        let gap = 2.0 * TICK_LENGTH * self.density;
        let height = size * typeface::CAP_HEIGHT;
        let origin = self.snapped_pixel(DVec2::ZERO);
        let clamped_origin = origin.clamp(DVec2::ZERO, self.viewport.size);
        if clamped_origin[other_axis] == origin[other_axis] {
            self.draw_line_across(other_axis, origin[other_axis], color);
        }
        let ticks = Vec::from_iter(self.visible_multiples(axis).map(|(count, value)| Tick {
            count,
            value,
            text: format_number(value),
        }));
        let max_width = ticks.iter().map(|tick| typeface::width(&tick.text, size)).fold(0.0, f64::max);
        // Along the x axis, numbers are skipped so that the widest have room.
        let ticks_per_number = match axis {
            0 => ((max_width + 2.0 * gap) / (self.spacing.step() * self.viewport.scale)).ceil() as i64,
            _ => 1,
        };
        for Tick { count, value, text } in ticks {
            let pixel = with_coordinate(clamped_origin, axis, self.snapped_pixel(DVec2::splat(value))[axis]);
            let half_tick = with_coordinate(DVec2::splat(TICK_LENGTH * self.density), axis, 0.0);
            self.draw_segment([pixel - half_tick, pixel + half_tick], color);
            if count % ticks_per_number.max(1) != 0 || (count == 0 && clamped_origin == origin) {
                continue;
            }
            // A number goes below or to the left of its tick, if there is room on that side.
            let width = typeface::width(&text, size);
            let offset = match axis {
                0 if pixel.y + 2.0 * gap + height < self.viewport.size.y => {
                    DVec2::new(-width / 2.0, gap + height)
                }
                0 => DVec2::new(-width / 2.0, -gap),
                _ if pixel.x > max_width + 2.0 * gap => DVec2::new(-gap - width, height / 2.0),
                _ => DVec2::new(gap, height / 2.0),
            };
            self.list.add_text(pixel + offset, &text, size, color.into(), None);
        }
    }
}

fn with_coordinate(mut vector: DVec2, axis: usize, value: f64) -> DVec2 {
    vector[axis] = value;
    vector
}
