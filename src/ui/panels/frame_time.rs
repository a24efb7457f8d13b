//! Measures how long frames take, and shows that in a corner of the window.

use std::collections::VecDeque;
use std::time::Duration;

use bevy::platform::time::Instant;
use bevy::prelude::{ResMut, Resource};
use bevy_egui::egui::{Align2, RichText, vec2};
use poncelet_core::i18n::tr;

use crate::ui::context::UiContext;
use crate::ui::widgets;
use crate::ui::widgets::FloatingPanel;
use crate::ui::widgets::style::{GAP, color};

/// The height that is left free for a button in the same corner.
const BUTTON_CLEARANCE: f32 = 88.0;

/// The frames of the last second.
#[derive(Resource, Default)]
pub(crate) struct Stopwatch(VecDeque<FrameTime>);

struct FrameTime {
    start: Instant,
    /// How long the frame took before it was drawn.
    work: Duration,
}

/// The system that starts to time a frame.
pub(crate) fn begin_frame(mut stopwatch: ResMut<Stopwatch>) {
    stopwatch.0.retain(|frame| frame.start.elapsed() < Duration::from_secs(1));
    stopwatch.0.push_back(FrameTime { start: Instant::now(), work: Duration::ZERO });
}

/// The system that records how long this frame has taken.
pub(crate) fn end_frame(mut stopwatch: ResMut<Stopwatch>) {
    if let Some(frame) = stopwatch.0.back_mut() {
        frame.work = frame.start.elapsed();
    }
}

/// Shows the number of frames in the last second, and the time of the slowest.
pub(crate) fn show(context: &UiContext<'_>, stopwatch: &Stopwatch, floor: f32) {
    let longest = stopwatch.0.iter().map(|frame| frame.work.as_secs_f64() * 1e3).fold(0.0, f64::max);
    let text = tr!(
        "Frames in the last second: {count}. Longest work: {time} ms",
        count = stopwatch.0.len(),
        time = format!("{longest:.1}")
    );
    let line = RichText::new(text).size(14.0).color(color(context.theme.muted));
    let at = widgets::panel_area(context.egui).with_max_y(floor).right_bottom() - vec2(GAP, BUTTON_CLEARANCE);
    FloatingPanel { name: "stopwatch", pivot: Align2::RIGHT_BOTTOM, at }.note(
        context.egui,
        &context.theme,
        480.0,
        [line],
    );
}
