//! Small pictures of figures, drawn by the app's own renderer at exactly the size that they are shown in.

use bevy_egui::egui;
use bevy_egui::egui::{TextureHandle, Vec2};
use glam::UVec2;
use poncelet_core::board::Objects;
use poncelet_core::view::{Canvas, Scene};

use crate::render::Offscreen;
use crate::ui::context::UiContext;

/// Draws thumbnails. Its offscreen renderer is made when it is first needed.
#[derive(Default)]
pub(super) struct Thumbnails(Option<Offscreen>);

/// Converts a size in egui's points to physical pixels.
pub(super) fn pixels(context: &UiContext<'_>, size: Vec2) -> UVec2 {
    (glam::Vec2::new(size.x, size.y).as_dvec2() * context.canvas.density).round().as_uvec2()
}

impl Thumbnails {
    /// Draws a figure, with strokes and dots at `mark_scale` times their usual size. Returns `None` if there
    /// is no GPU, or drawing fails.
    pub fn draw(
        &mut self,
        context: &UiContext<'_>,
        figure: Objects<'_>,
        size: UVec2,
        mark_scale: f64,
    ) -> Option<TextureHandle> {
        let gpu = context.gpu().ok()?;
        let canvas = Canvas { size, density: context.canvas.density * mark_scale };
        let scene = Scene { shows_labels: false, ..Scene::new(figure, canvas, context.theme) };
        let picture = self
            .0
            .get_or_insert_with(|| Offscreen::new(gpu))
            .draw(&scene.side_by_side(), Default::default())
            .ok()?;
        let image =
            egui::ColorImage::from_rgba_unmultiplied([size.x as usize, size.y as usize], &picture.pixels);
        Some(context.egui.load_texture("thumbnail", image, egui::TextureOptions::LINEAR))
    }
}
