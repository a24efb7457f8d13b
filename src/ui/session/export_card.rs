//! The card that exports the figure: to a file in another format, or to the clipboard.

use std::path::{Path, PathBuf};

use bevy_egui::egui;
use image::RgbaImage;
use poncelet_core::command::Error;
use poncelet_core::i18n::tr;
use poncelet_core::view::{Canvas, Scene};
use poncelet_io::export;
use poncelet_io::export::{Background, Film, Format, MAX_SIDE};

use super::film_job::FilmJob;
use crate::render::Offscreen;
use crate::ui::context::{Request, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::{Dock, Icon, Tile, glyph, icons};

/// The sizes that a picture can be exported in, as multiples of the window's size.
const SCALE_FACTORS: [f64; 9] = [0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0];

/// The options for exporting pictures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ExportCard {
    /// An index into [`SCALE_FACTORS`].
    factor: usize,
    backdrop: Background,
}

enum ExportAction {
    Request(Request),
    Set(ExportCard),
}

impl Default for ExportCard {
    fn default() -> Self {
        Self { factor: 2, backdrop: Background::Opaque }
    }
}

impl ExportCard {
    /// Shows the options and a button for each format.
    pub fn show(&mut self, context: &mut UiContext<'_>, dock: Dock) {
        let egui = context.egui;
        let theme = context.theme;
        let current = *self;
        let file = |icon: Icon, label, format, tip| {
            Tile::new(icon, label, ExportAction::Request(Request::Export(format))).tip(tip)
        };
        let formats = vec![
            Tile::new(glyph::COPY, "Copy", ExportAction::Request(Request::CopyPicture))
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
        if context.objects().non_planar().any(|object| object.solid().is_some()) {
            films.extend([
                file(icons::SOLID.into(), "STL", Format::Stl, "The solid, for a 3D printer").starting_group(),
                file(icons::SOLID.into(), "OBJ", Format::Obj, "The solid, with more digits than STL keeps"),
            ]);
        }
        let resized = |factor: usize| Self { factor: factor.min(SCALE_FACTORS.len() - 1), ..current };
        let resize = |icon: Icon, label, new: Self| {
            Tile::new(icon, label, ExportAction::Set(new))
                .enabled(new.canvas(context) != current.canvas(context))
        };
        let is_transparent = current.backdrop == Background::Transparent;
        let backdrop = if is_transparent { Background::Opaque } else { Background::Transparent };
        let options = vec![
            resize(icons::MINUS.into(), "Fewer pixels", resized(current.factor.saturating_sub(1))),
            resize(glyph::PLUS.into(), "More pixels", resized(current.factor + 1)),
            Tile::new(glyph::SQUARE_DASHED, "Transparent", ExportAction::Set(Self { backdrop, ..current }))
                .on(is_transparent)
                .starting_group(),
        ];
        let size = current.canvas(context).size;
        let (_, action) = dock.panel("export").card(egui, &theme, |ui| {
            widgets::caption(
                ui,
                tr!("The figure as you see it, {x} × {y} pixels", x = size.x, y = size.y),
                theme.muted,
            );
            let option = widgets::tiles(ui, &theme, widgets::max_card_width(egui), options);
            widgets::tiles(ui, &theme, widgets::max_card_width(egui), formats)
                .or(widgets::tiles(ui, &theme, widgets::max_card_width(egui), films))
                .or(option)
        });
        match action {
            Some(ExportAction::Request(request)) => context.requests.push(request),
            Some(ExportAction::Set(new)) => *self = new,
            None => return,
        }
        egui.request_repaint();
    }

    fn canvas(self, context: &UiContext<'_>) -> Canvas {
        let Canvas { size, density } = context.canvas;
        let factor = SCALE_FACTORS[self.factor].min(f64::from(MAX_SIDE) / f64::from(size.max_element()));
        Canvas { size: (size.as_dvec2() * factor).round().as_uvec2(), density: density * factor }
    }

    fn scenes<'a>(self, context: &'a UiContext<'_>) -> Vec<Scene<'a>> {
        Scene::new(context.objects(), self.canvas(context), context.theme).side_by_side()
    }

    fn paint(self, context: &UiContext<'_>) -> Result<RgbaImage, Error> {
        Ok(Offscreen::new(context.gpu()?).draw(&self.scenes(context), self.backdrop)?.pixels)
    }

    /// Starts to write the story, or else the construction, as a film.
    pub(super) fn start_film(
        self,
        context: &mut UiContext<'_>,
        format: Format,
        path: PathBuf,
    ) -> Result<FilmJob, Error> {
        let film = Film { format, canvas: self.canvas(context), theme: context.theme };
        let gpu = context.gpu()?;
        Ok(FilmJob::start(&mut context.board, film, gpu, path))
    }

    /// Writes the figure to a file. Returns remarks on what the format could not hold.
    pub fn write(self, context: &UiContext<'_>, format: Format, path: &Path) -> Result<Vec<String>, Error> {
        export::write(path, format, &self.scenes(context), self.backdrop, || self.paint(context))
    }

    /// Puts a picture of the figure on the clipboard.
    pub fn copy(self, context: &mut UiContext<'_>) {
        let copied = self.paint(context).map(|pixels| {
            let size = [pixels.width() as usize, pixels.height() as usize];
            context.egui.copy_image(egui::ColorImage::from_rgba_unmultiplied(size, &pixels));
        });
        context
            .editor
            .notice
            .show(copied.map_or_else(|error| error.message(), |()| tr!("The picture is on the clipboard")));
    }
}
