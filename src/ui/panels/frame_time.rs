//! How long frames take, in a corner of the window.

use std::collections::VecDeque;
use std::time::Duration;

use bevy::platform::time::Instant;
use bevy::prelude::*;
use bevy_egui::egui::{Align2, RichText, vec2};
use poncelet_core::i18n::tr;

use crate::ui::widgets::Float;
use crate::ui::widgets::style::{GAP, color};
use crate::ui::{UiContext, widgets};

#[derive(Resource, Default)]
pub(crate) struct Stopwatch {
    pub is_shown: bool,
    /// For the frames of the last second: when each began, and how long it took before it was drawn.
    frames: VecDeque<(Instant, Duration)>,
}

pub(crate) fn plugin(app: &mut App) {
    let start = |mut watch: ResMut<Stopwatch>| {
        watch.frames.retain(|(start, _)| start.elapsed() < Duration::from_secs(1));
        watch.frames.push_back((Instant::now(), Duration::ZERO));
    };
    let stop = |mut watch: ResMut<Stopwatch>| {
        watch.frames.back_mut().into_iter().for_each(|(start, work)| *work = start.elapsed())
    };
    app.init_resource::<Stopwatch>().add_systems(First, start).add_systems(Last, stop);
}

/// The height that is left to the button in that corner.
const CORNER: f32 = 88.0;

pub(crate) fn show(surface: &UiContext<'_>, floor: f32) {
    let watch = surface.world.resource::<Stopwatch>();
    if watch.is_shown {
        let longest = watch.frames.iter().map(|(_, work)| work.as_secs_f64() * 1e3).fold(0.0, f64::max);
        let words = tr!(
            "Frames in the last second: {count}. Longest work: {time} ms",
            count = watch.frames.len(),
            time = format!("{longest:.1}")
        );
        let at = widgets::stage(surface.egui).with_max_y(floor).right_bottom() - vec2(GAP, CORNER);
        let line = RichText::new(words).size(14.0).color(color(surface.theme.quiet));
        Float { name: "stopwatch", pivot: Align2::RIGHT_BOTTOM, at }.note(
            surface.egui,
            &surface.theme,
            480.0,
            [line],
        );
    }
}
