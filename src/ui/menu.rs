//! Files, the geometry, and how the paper looks.

use bevy_egui::egui::{Align2, Rect, vec2};

use super::style::GAP;
use super::widgets::{self, Float, Tile};
use super::{Intent, Request, Surface, geometry, glyph, sketch, view_card};
use crate::board::{Edit, Sheet};
use crate::view::Theme;

enum Choice {
    Ask(Request),
    Sheet(Sheet),
    Fit,
    Offers,
    Theme(Theme),
    Geometry(geometry::Choice),
}

pub(super) fn show(surface: &mut Surface<'_>, bar: Rect) {
    let (egui, theme, sheet) = (surface.egui, surface.theme, surface.objects().sheet());
    let look = |icon, word, choice: Theme| Tile::new(icon, word, Choice::Theme(choice)).on(theme == choice);
    let files = vec![
        Tile::new(glyph::LAYOUT_GRID, "Gallery", Choice::Ask(Request::ShowGallery)),
        Tile::new(glyph::FILE_PLUS, "New", Choice::Ask(Request::Leave(Intent::New))).tip("Ctrl+N"),
        Tile::new(glyph::FOLDER_OPEN, "Open", Choice::Ask(Request::Leave(Intent::Browse))).tip("Ctrl+O"),
        Tile::new(glyph::SAVE, "Save", Choice::Ask(Request::Save)).tip("Ctrl+S").starting_group(),
        Tile::new(glyph::SAVE_ALL, "Save as", Choice::Ask(Request::SaveAs)).tip("Ctrl+Shift+S"),
        Tile::new(glyph::IMAGE, "Picture", Choice::Ask(Request::SavePicture))
            .tip("Save the view as a PNG file"),
    ];
    let looks = vec![
        Tile::new(
            glyph::GRID_3X3,
            "Grid",
            Choice::Sheet(Sheet { shows_grid: !sheet.shows_grid, ..sheet.clone() }),
        )
        .on(sheet.shows_grid),
        Tile::new(
            glyph::MOVE_3D,
            "Axes",
            Choice::Sheet(Sheet { shows_axes: !sheet.shows_axes, ..sheet.clone() }),
        )
        .on(sheet.shows_axes),
        Tile::new(glyph::SCAN, "Fit", Choice::Fit).tip("Bring the whole figure into view"),
        Tile::new(sketch::PARALLEL, "Offers", Choice::Offers)
            .on(!surface.bench().declines_offers)
            .tip("Offer a relation when a hand rests near one"),
        look(glyph::SUN, "Light", Theme::LIGHT).starting_group(),
        look(glyph::MOON, "Dark", Theme::DARK),
        look(glyph::CONTRAST, "Contrast", Theme::HIGH_CONTRAST),
    ];
    let float =
        Float { name: "menu", pivot: Align2::RIGHT_BOTTOM, at: bar.right_top() - vec2(0.0, GAP * 0.75) };
    let (_, choices) = float.card(egui, &theme, |ui| {
        [files, geometry::tiles(surface.objects(), Choice::Geometry), looks]
            .map(|row| widgets::tiles(ui, &theme, widgets::widest(egui), row))
    });
    for choice in choices.into_iter().flatten() {
        match choice {
            Choice::Ask(request) => surface.requests.push(request),
            Choice::Sheet(sheet) => {
                let outcome = surface.board().apply(Edit::Sheet(sheet));
                surface.report(outcome);
            }
            Choice::Fit => {
                (0..surface.objects().views().all.len()).for_each(|view| view_card::fit(surface, view))
            }
            Choice::Geometry(choice) => surface.requests.push(Request::Geometry(choice)),
            Choice::Offers => surface.bench_mut().declines_offers ^= true,
            Choice::Theme(theme) => *surface.world.resource_mut() = theme,
        }
    }
}
