//! What a story does to the looks of a figure, without changing the figure.

use std::collections::BTreeMap;

use bevy_ecs::prelude::Resource;
use glam::DVec2;

use super::marks::Fill;
use super::{DisplayList, Ink, Scene};
use crate::board::Id;
use crate::text::typeface;

const CAPTION_SIZE: f64 = 0.042;

#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct Staging {
    /// How much of some objects has been drawn, from 0 to 1. For these, it does not matter whether they are hidden.
    pub shares: BTreeMap<Id, f32>,
    pub lit: Vec<Id>,
    /// A scene with this shows nothing else: it is the strip below the views of a film.
    pub subtitle: Option<String>,
}

pub(super) static NO_STAGING: Staging = Staging { shares: BTreeMap::new(), lit: Vec::new(), subtitle: None };

/// Leaves a share of the length of the strokes from one on.
pub(super) fn draw_in(list: &mut DisplayList, first: usize, share: f32) {
    let length = |ends: [DVec2; 2]| ends[0].distance(ends[1]);
    let mut left =
        f64::from(share) * list.strokes[first..].iter().map(|stroke| length(stroke.ends)).sum::<f64>();
    for k in first..list.strokes.len() {
        let stroke = &mut list.strokes[k];
        let part = left / length(stroke.ends);
        left -= length(stroke.ends);
        if left < 0.0 {
            (stroke.ends[1], stroke.sag, stroke.joints[1]) =
                (stroke.ends[0].lerp(stroke.ends[1], part), stroke.sag * part * part, DVec2::ZERO);
            stroke.beads.y = stroke.beads.x + (stroke.beads.y - stroke.beads.x) * part;
            return list.strokes.truncate(k + 1);
        }
    }
}

pub(super) fn subtitle(scene: &Scene<'_>, text: &str, list: &mut DisplayList) {
    let screen = scene.pane.canvas.size.as_dvec2();
    let lines = |size: f64| {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace().take(100) {
            match lines
                .last_mut()
                .filter(|line| typeface::width(&format!("{line} {word}"), size) < 0.92 * screen.x)
            {
                Some(line) => *line += &format!(" {word}"),
                None => lines.push(word.into()),
            }
        }
        lines
    };
    let sizes =
        (0..12).map(|k| (CAPTION_SIZE * screen.y / Staging::STRIP * 0.9_f64.powi(k)).round().max(6.0));
    let size = sizes
        .clone()
        .find(|&size| lines(size).len() as f64 * 1.3 * size <= 0.9 * screen.y)
        .or(sizes.clone().next_back())
        .unwrap_or(6.0);
    list.corners.extend([DVec2::ZERO, screen.with_y(0.0), screen, screen.with_x(0.0)]);
    list.fills.push(Fill { corners: 0..4, ink: scene.theme.panel.into(), owner: None });
    let lines = lines(size);
    for (k, line) in lines.iter().enumerate() {
        let below = (k as f64 - (lines.len() as f64 - 1.0) / 2.0) * 1.3 + typeface::CAP_HEIGHT / 2.0;
        list.write_bare(
            screen / 2.0 + DVec2::new(-typeface::width(line, size) / 2.0, below * size),
            line,
            size,
            Ink::from(scene.theme.ink),
        );
    }
}

impl Staging {
    /// The share of a film's height that its subtitles take.
    pub const STRIP: f64 = 0.14;
}
