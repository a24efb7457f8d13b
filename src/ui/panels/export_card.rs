//! Taking the figure out: to a file in another format, or to the clipboard.

use std::path::{Path, PathBuf};

use bevy_egui::egui;
use image::RgbaImage;
use poncelet_core::command::Error;
use poncelet_core::i18n::tr;
use poncelet_core::view::{Canvas, Scene};
use poncelet_io::export;
use poncelet_io::export::{Backdrop, Film, Format, LONGEST_SIDE};

use super::toolbar::Dock;
use crate::render::Offscreen;
use crate::ui::shell::requests::Request;
use crate::ui::story::filming::Filming;
use crate::ui::widgets::{Icon, Tile, glyph, icons};
use crate::ui::{UiContext, widgets};

/// How many times as large as the screen a picture can be asked for.
const FACTORS: [f64; 9] = [0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ExportCard {
    factor: usize,
    backdrop: Backdrop,
}

enum Choice {
    Ask(Request),
    Set(ExportCard),
}

impl Default for ExportCard {
    fn default() -> Self {
        Self { factor: 2, backdrop: Backdrop::Paper }
    }
}

impl ExportCard {
    pub fn show(&mut self, surface: &mut UiContext<'_>, dock: Dock) {
        let (egui, theme, now) = (surface.egui, surface.theme, *self);
        let file = |icon: Icon, word, format, tip| {
            Tile::new(icon, word, Choice::Ask(Request::Export(format))).tip(tip)
        };
        let formats = vec![
            Tile::new(glyph::COPY, "Copy", Choice::Ask(Request::CopyPicture))
                .tip("A picture, to paste into a worksheet or a slide"),
            file(glyph::IMAGE.into(), "PNG", Format::Png, "A picture made of pixels").starting_group(),
            file(glyph::SHAPES.into(), "SVG", Format::Svg, "For the web and for drawing programs"),
            file(glyph::FILE.into(), "PDF", Format::Pdf, "For print"),
            file(glyph::PENCIL.into(), "TikZ", Format::Tikz, "For LaTeX, to be edited"),
            file(
                glyph::SQUARE_TERMINAL.into(),
                "Script",
                Format::Script,
                "The statements that make the figure again",
            ),
        ];
        let mut films = vec![
            file(icons::PLAY.into(), "GIF", Format::Gif, "A film of the story, or else of the construction"),
            file(
                icons::PLAY.into(),
                "MP4",
                Format::Mp4,
                "The same as a video; this needs the program ffmpeg",
            ),
        ];
        if surface.objects().off_paper().any(|object| object.solid().is_some()) {
            films.extend([
                file(icons::SOLID.into(), "STL", Format::Stl, "The solid, for a 3D printer").starting_group(),
                file(icons::SOLID.into(), "OBJ", Format::Obj, "The solid, with more digits than STL keeps"),
            ]);
        }
        let resized = |factor: usize| Self { factor: factor.min(FACTORS.len() - 1), ..now };
        let resize = |icon: Icon, word, new: Self| {
            Tile::new(icon, word, Choice::Set(new)).enabled(new.canvas(surface) != now.canvas(surface))
        };
        let is_clear = now.backdrop == Backdrop::Transparent;
        let backdrop = if is_clear { Backdrop::Paper } else { Backdrop::Transparent };
        let options = vec![
            resize(icons::MINUS.into(), "Fewer pixels", resized(now.factor.saturating_sub(1))),
            resize(glyph::PLUS.into(), "More pixels", resized(now.factor + 1)),
            Tile::new(glyph::SQUARE_DASHED, "Transparent", Choice::Set(Self { backdrop, ..now }))
                .on(is_clear)
                .starting_group(),
        ];
        let size = now.canvas(surface).size;
        let (_, choice) = dock.float("export").card(egui, &theme, |ui| {
            widgets::caption(
                ui,
                tr!("The figure as you see it, {x} × {y} pixels", x = size.x, y = size.y),
                theme.quiet,
            );
            let option = widgets::tiles(ui, &theme, widgets::widest(egui), options);
            widgets::tiles(ui, &theme, widgets::widest(egui), formats)
                .or(widgets::tiles(ui, &theme, widgets::widest(egui), films))
                .or(option)
        });
        match choice {
            Some(Choice::Ask(request)) => surface.requests.push(request),
            Some(Choice::Set(new)) => *self = new,
            None => return,
        }
        egui.request_repaint();
    }

    fn canvas(self, surface: &UiContext<'_>) -> Canvas {
        let Canvas { size, density } = surface.canvas();
        let factor = FACTORS[self.factor].min(f64::from(LONGEST_SIDE) / f64::from(size.max_element()));
        Canvas { size: (size.as_dvec2() * factor).round().as_uvec2(), density: density * factor }
    }

    fn scenes<'a>(self, surface: &'a UiContext<'_>) -> Vec<Scene<'a>> {
        Scene::new(surface.objects(), self.canvas(surface), surface.theme).side_by_side()
    }

    fn paint(self, surface: &UiContext<'_>) -> Result<RgbaImage, Error> {
        Ok(Offscreen::new(surface.gpu()?).draw(&self.scenes(surface), self.backdrop)?.pixels)
    }

    pub fn film(self, surface: &mut UiContext<'_>, format: Format, path: PathBuf) -> Result<Filming, Error> {
        let (film, gpu) =
            (Film { format, canvas: self.canvas(surface), theme: surface.theme }, surface.gpu()?);
        Ok(Filming::start(surface, film, gpu, path))
    }

    /// Returns what the format could not hold.
    pub fn write(self, surface: &UiContext<'_>, format: Format, path: &Path) -> Result<Vec<String>, Error> {
        export::write(path, format, &self.scenes(surface), self.backdrop, || self.paint(surface))
    }

    pub fn copy(self, surface: &mut UiContext<'_>) {
        let copied = self.paint(surface).map(|pixels| {
            let size = [pixels.width() as usize, pixels.height() as usize];
            surface.egui.copy_image(egui::ColorImage::from_rgba_unmultiplied(size, &pixels));
        });
        surface.bench_mut().notice =
            Some(copied.map_or_else(|error| error.advice(), |()| tr!("The picture is on the clipboard")));
    }
}
