//! Pictures of pieces. They are drawn as they come into sight, one in each frame.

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
use crate::ui::context::UiContext;
use crate::ui::widgets::style::{ROUNDING, color};

/// A cache of the pictures and titles of pieces.
#[derive(Default)]
pub(crate) struct PiecePreviews {
    by_name: HashMap<String, PiecePreview>,
    painter: Thumbnails,
    /// The frame in which a picture was last drawn.
    last_frame: Option<u64>,
}

struct PiecePreview {
    size: UVec2,
    theme: Theme,
    picture: Option<TextureHandle>,
    /// The title, or `None` if the piece does not open.
    title: Option<String>,
}

impl PiecePreviews {
    /// Returns whether a piece could not be opened for its picture.
    pub fn has_failed(&self, name: &str) -> bool {
        self.by_name.get(name).is_some_and(|preview| preview.title.is_none())
    }

    /// Has a piece that failed tried again.
    pub fn forget_failure(&mut self, name: &str) {
        if self.has_failed(name) {
            self.by_name.remove(name);
        }
    }

    /// Paints the picture of a piece, and returns its title once that is known.
    pub fn paint(
        &mut self,
        ui: &Ui,
        context: &UiContext<'_>,
        rect: Rect,
        name: &str,
        source: impl FnOnce() -> Result<Source, Error>,
    ) -> Option<&str> {
        if !ui.is_rect_visible(rect) {
            return None;
        }
        let size = thumbnails::pixels(context, rect.size());
        let frame = Some(ui.ctx().cumulative_frame_nr());
        if self.by_name.get(name).is_none_or(|preview| preview.size != size || preview.theme != context.theme)
        {
            ui.ctx().request_repaint();
            if std::mem::replace(&mut self.last_frame, frame) != frame {
                // A piece that fails is known by its missing title. The error is told when it is opened.
                let world = source().and_then(|source| source.load()).ok();
                let figure = world.as_ref().map(Objects::new);
                let picture = figure.and_then(|figure| self.painter.draw(context, figure, size, 0.6));
                self.by_name.insert(
                    name.into(),
                    PiecePreview {
                        size,
                        theme: context.theme,
                        picture,
                        title: figure.map(|figure| figure.sheet().title.clone()),
                    },
                );
            }
        }
        ui.painter().rect_filled(rect, ROUNDING, color(context.theme.background));
        let preview = self.by_name.get(name)?;
        if let Some(picture) = &preview.picture {
            egui::Image::new(picture).corner_radius(ROUNDING).paint_at(ui, rect);
        }
        preview.title.as_deref()
    }
}
