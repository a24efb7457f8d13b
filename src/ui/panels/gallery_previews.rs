//! Pictures of pieces, made as they come into sight, one in each frame.

use bevy::platform::collections::HashMap;
use bevy_egui::egui;
use bevy_egui::egui::{Rect, TextureHandle, Ui};
use glam::UVec2;
use poncelet_core::board::Objects;
use poncelet_core::command::Error;
use poncelet_core::view::Theme;
use poncelet_io::Source;

use super::thumbnails;
use super::thumbnails::Thumbnails;
use crate::ui::UiContext;
use crate::ui::widgets::style::{ROUNDING, color};

#[derive(Default)]
pub(crate) struct Showcase {
    known: HashMap<String, Sample>,
    painter: Thumbnails,
    last_frame: Option<u64>,
}

struct Sample {
    drawn_for: (UVec2, Theme),
    picture: Option<TextureHandle>,
    /// None if it does not open.
    title: Option<String>,
}

impl Showcase {
    pub fn has_failed(&self, name: &str) -> bool {
        self.known.get(name).is_some_and(|sample| sample.title.is_none())
    }

    pub fn try_again(&mut self, name: &str) {
        if self.has_failed(name) {
            self.known.remove(name);
        }
    }

    /// Returns the title of the piece, once that is known.
    pub fn paint(
        &mut self,
        ui: &Ui,
        surface: &UiContext<'_>,
        rect: Rect,
        name: &str,
        source: impl FnOnce() -> Result<Source, Error>,
    ) -> Option<&str> {
        if !ui.is_rect_visible(rect) {
            return None;
        }
        let (key, frame) =
            ((thumbnails::pixels(surface, rect.size()), surface.theme), Some(ui.ctx().cumulative_frame_nr()));
        if self.known.get(name).is_none_or(|sample| sample.drawn_for != key) {
            ui.ctx().request_repaint();
            if std::mem::replace(&mut self.last_frame, frame) != frame {
                let world = source().and_then(|source| source.load()).ok();
                let figure = world.as_ref().map(Objects::new);
                let picture = figure.and_then(|figure| self.painter.draw(surface, figure, key.0, 0.6));
                self.known.insert(
                    name.into(),
                    Sample {
                        drawn_for: key,
                        picture,
                        title: figure.map(|figure| figure.sheet().title.clone()),
                    },
                );
            }
        }
        ui.painter().rect_filled(rect, ROUNDING, color(surface.theme.paper));
        let sample = self.known.get(name)?;
        sample
            .picture
            .iter()
            .for_each(|picture| egui::Image::new(picture).corner_radius(ROUNDING).paint_at(ui, rect));
        sample.title.as_deref()
    }
}
