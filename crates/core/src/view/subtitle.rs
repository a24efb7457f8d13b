//! Draws the strip of subtitles below the views of a film.

use glam::DVec2;

use super::display_list::DisplayList;
use super::marks::FillMark;
use super::scene::{Scene, StoryOverlay};
use crate::text::typeface;

/// The largest font size, as a fraction of the film's height.
const MAX_SIZE_FRACTION: f64 = 0.042;
/// The smallest font size, in pixels.
const MIN_SIZE: f64 = 6.0;
/// A text that does not fit is made a tenth smaller, at most this many times.
const MAX_SHRINKS: i32 = 11;
/// The distance from one baseline to the next, in font sizes.
const LINE_HEIGHT: f64 = 1.3;
const MAX_WORDS: usize = 100;

/// Fills the scene's pane, and centres a text in it at the largest size that fits. The list must be empty.
pub(super) fn draw(scene: &Scene<'_>, text: &str, list: &mut DisplayList) {
    let screen = scene.pane.canvas.size.as_dvec2();
    let lines_at = |size: f64| wrap(text, size, 0.92 * screen.x);
    let size_after = |shrinks: i32| {
        (MAX_SIZE_FRACTION * screen.y / StoryOverlay::SUBTITLE_HEIGHT_FRACTION * 0.9_f64.powi(shrinks))
            .round()
            .max(MIN_SIZE)
    };
    let size = (0..=MAX_SHRINKS)
        .map(size_after)
        .find(|&size| lines_at(size).len() as f64 * LINE_HEIGHT * size <= 0.9 * screen.y)
        .unwrap_or_else(|| size_after(MAX_SHRINKS));
    list.corners.extend([DVec2::ZERO, screen.with_y(0.0), screen, screen.with_x(0.0)]);
    list.fills.push(FillMark { corners: 0..4, ink: scene.theme.panel.into(), owner: None });
    let lines = lines_at(size);
    for (row, line) in lines.iter().enumerate() {
        let drop = (row as f64 - (lines.len() as f64 - 1.0) / 2.0) * LINE_HEIGHT + typeface::CAP_HEIGHT / 2.0;
        let start = screen / 2.0 + DVec2::new(-typeface::width(line, size) / 2.0, drop * size);
        list.add_text_without_halo(start, line, size, scene.theme.foreground.into());
    }
}

/// Breaks a text between words into lines that are narrower than `max_width` pixels.
fn wrap(text: &str, size: f64, max_width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace().take(MAX_WORDS) {
        match lines.last_mut().filter(|line| typeface::width(&format!("{line} {word}"), size) < max_width) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.into()),
        }
    }
    lines
}
