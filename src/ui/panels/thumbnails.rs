//! Small pictures of figures, drawn through the board's own pipelines at the very size they are shown in.

use bevy_egui::egui;
use bevy_egui::egui::{TextureHandle, Vec2};
use glam::UVec2;
use poncelet_core::board::Objects;
use poncelet_core::view::{Canvas, Scene};

use crate::render::Offscreen;
use crate::ui::UiContext;

#[derive(Default)]
pub(crate) struct Thumbnails(Option<Offscreen>);

pub(crate) fn pixels(surface: &UiContext<'_>, size: Vec2) -> UVec2 {
    (glam::Vec2::new(size.x, size.y).as_dvec2() * surface.canvas().density).round().as_uvec2()
}

impl Thumbnails {
    /// Strokes and dots are at a share of their usual size. None without a GPU.
    pub fn draw(
        &mut self,
        surface: &UiContext<'_>,
        figure: Objects<'_>,
        size: UVec2,
        share: f64,
    ) -> Option<TextureHandle> {
        let gpu = surface.gpu().ok()?;
        let canvas = Canvas { size, density: surface.canvas().density * share };
        let scene = Scene { shows_labels: false, ..Scene::new(figure, canvas, surface.theme) };
        let picture = self
            .0
            .get_or_insert_with(|| Offscreen::new(gpu))
            .draw(&scene.side_by_side(), Default::default())
            .ok()?;
        let image =
            egui::ColorImage::from_rgba_unmultiplied([size.x as usize, size.y as usize], &picture.pixels);
        Some(surface.egui.load_texture("thumbnail", image, egui::TextureOptions::LINEAR))
    }
}
