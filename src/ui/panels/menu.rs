//! Files, the geometry, and how the paper and the panels look.

use bevy_egui::egui::vec2;
use poncelet_core::board::Sheet;
use poncelet_io::settings::home::{Colors, Settings, Side};

use super::geometry;
use super::toolbar::Dock;
use crate::ui::session::preferences;
use crate::ui::story::player;
use crate::ui::widgets::style::color;
use crate::ui::widgets::{Tile, glyph, icons};
use crate::ui::{Intent, Popup, Request, UiContext, widgets};

enum Choice {
    Ask(Request),
    Settings(Settings),
}

pub(crate) fn show(surface: &mut UiContext<'_>, dock: Dock) {
    let (egui, theme) = (surface.egui, surface.theme);
    let geometries = geometry::tiles(surface.objects(), |choice| Choice::Ask(Request::Geometry(choice)));
    let asking = |tiles: Vec<Tile<Request>>| tiles.into_iter().map(|tile| tile.map(Choice::Ask)).collect();
    let rows = [asking(files(surface)), geometries, asking(paper(surface)), looks(surface), habits(surface)];
    let (_, choices) = dock
        .float("menu")
        .card(egui, &theme, |ui| rows.map(|row| widgets::tiles(ui, &theme, widgets::widest(egui), row)));
    for choice in choices.into_iter().flatten() {
        match choice {
            Choice::Ask(request) => surface.requests.push(request),
            Choice::Settings(new) => surface.change_settings(|settings| *settings = new),
        }
    }
}

fn files(surface: &UiContext<'_>) -> Vec<Tile<Request>> {
    vec![
        Tile::new(glyph::LAYOUT_GRID, "Gallery", Request::ShowGallery),
        Tile::new(glyph::FILE_PLUS, "New", Request::Leave(Intent::New)).tip("Ctrl+N"),
        Tile::new(glyph::FOLDER_OPEN, "Open", Request::Leave(Intent::Browse)).tip("Ctrl+O"),
        Tile::new(glyph::HISTORY, "Recent", Request::Toggle(Popup::Recent))
            .enabled(!surface.settings().recent.is_empty()),
        Tile::new(glyph::SAVE, "Save", Request::Save).tip("Ctrl+S").starting_group(),
        Tile::new(glyph::SAVE_ALL, "Save as", Request::SaveAs).tip("Ctrl+Shift+S"),
        Tile::new(glyph::SHARE, "Export", Request::Toggle(Popup::Export))
            .tip("PNG, SVG, PDF, TikZ, a script, or the clipboard"),
    ]
}

pub(crate) fn grid_tiles(sheet: &Sheet) -> [Tile<Request>; 2] {
    // There is no keeping to a grid that cannot be seen.
    let snapping =
        Sheet { snaps: !sheet.snaps, shows_grid: sheet.shows_grid || !sheet.snaps, ..sheet.clone() };
    [
        Tile::new(
            glyph::GRID_3X3,
            "Grid",
            Request::Sheet(Sheet { shows_grid: !sheet.shows_grid, ..sheet.clone() }),
        )
        .on(sheet.shows_grid),
        Tile::new(glyph::MAGNET, "Snap", Request::Sheet(snapping))
            .on(sheet.snaps)
            .tip("Points keep to the grid"),
    ]
}

fn paper(surface: &UiContext<'_>) -> Vec<Tile<Request>> {
    let sheet = surface.objects().sheet();
    let mut tiles = Vec::from(grid_tiles(sheet));
    tiles.extend([
        Tile::new(
            glyph::MOVE_3D,
            "Axes",
            Request::Sheet(Sheet { shows_axes: !sheet.shows_axes, ..sheet.clone() }),
        )
        .on(sheet.shows_axes),
        Tile::new(glyph::SCAN, "Fit", Request::Fit).tip("Bring the whole figure into view (0)"),
        Tile::new(glyph::FILE_PLAY, "Run a file", Request::RunFile)
            .tip("Add what a script or a program makes to this figure")
            .starting_group(),
        Tile::new(glyph::IMAGE, "Picture", Request::AddPicture)
            .tip("Put a PNG or JPEG picture under the figure"),
        Tile::new(icons::PLAY, "Replay", Request::Story(player::Wish::Replay))
            .tip("The construction, step by step")
            .enabled(surface.objects().count() > 0),
        Tile::new(glyph::PENCIL, "Story", Request::Story(player::Wish::Edit))
            .tip("Record a lesson or an exhibit"),
        Tile::new(glyph::CIRCLE_QUESTION_MARK, "First steps", Request::ShowFirstSteps).tip("F1"),
    ]);
    tiles
}

fn looks(surface: &mut UiContext<'_>) -> Vec<Tile<Choice>> {
    let (sizes, is_full) =
        (preferences::sizes(surface.world).len(), preferences::is_full_screen(surface.world));
    let now = surface.settings();
    let size = now.size.min(sizes - 1);
    let look = |icon, word, colors| {
        Tile::new(icon, word, Choice::Settings(Settings { colors, ..now.clone() })).on(now.colors == colors)
    };
    let resize = |icon, word, size| Tile::new(icon, word, Choice::Settings(Settings { size, ..now.clone() }));
    vec![
        look(glyph::SUN, "Light", Colors::Light),
        look(glyph::MOON, "Dark", Colors::Dark),
        look(glyph::CONTRAST, "Contrast", Colors::Contrast),
        resize(glyph::A_ARROW_DOWN, "Smaller", size.saturating_sub(1)).enabled(size > 0).starting_group(),
        resize(glyph::A_ARROW_UP, "Larger", size + 1)
            .enabled(size + 1 < sizes)
            .tip("Strokes, words and buttons, for the back of the room"),
        Tile::new(glyph::MAXIMIZE, "Full screen", Choice::Ask(Request::ToggleFullScreen))
            .on(is_full)
            .tip("F11"),
    ]
}

fn habits(surface: &UiContext<'_>) -> Vec<Tile<Choice>> {
    let now = surface.settings();
    let place = |icon, word, bar| {
        Tile::new(icon, word, Choice::Settings(Settings { bar, ..now.clone() })).on(now.bar == bar)
    };
    let (name, code) = preferences::next_language(surface.world).unzip();
    vec![
        place(glyph::PANEL_LEFT, "Bar left", Side::Left),
        place(glyph::PANEL_BOTTOM, "Below", Side::Bottom),
        place(glyph::PANEL_RIGHT, "Bar right", Side::Right),
        Tile::new(
            icons::PARALLEL,
            "Offers",
            Choice::Settings(Settings { declines_offers: !now.declines_offers, ..now.clone() }),
        )
        .on(!now.declines_offers)
        .tip("Offer a relation when a hand rests near one")
        .starting_group(),
        Tile::new(
            glyph::KEYBOARD,
            "Keypad",
            Choice::Settings(Settings { always_keypad: !now.always_keypad, ..now.clone() }),
        )
        .on(now.always_keypad)
        .tip("Keys on the screen and long presses for a mouse too; a finger always has them"),
        Tile::new(
            icons::SPHERE,
            name.unwrap_or_default(),
            Choice::Settings(Settings { language: code, ..now.clone() }),
        )
        .told_apart_by("language"),
        Tile::new(glyph::HISTORY, "Frame time", Choice::Ask(Request::ToggleStopwatch))
            .on(surface.world.resource::<super::frame_time::Stopwatch>().is_shown)
            .tip("How long frames take (F3)"),
    ]
}

pub(crate) fn show_recent(surface: &mut UiContext<'_>, dock: Dock) {
    let (egui, theme) = (surface.egui, surface.theme);
    let (_, path) = dock.float("recent").card(egui, &theme, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let pressed = surface.settings().recent.iter().take(8).enumerate().filter(|(k, path)| {
            let (_, rect) = ui.allocate_space(vec2(widgets::widest(egui).min(480.0), 52.0));
            let (name, folder) =
                (path.file_name().unwrap_or_default().to_string_lossy(), path.parent().unwrap_or(path));
            let response = widgets::button(ui, &theme, rect, ui.layer_id().id.with(k), &name, false);
            let lines = [(name.into(), color(theme.ink)), (folder.display().to_string(), color(theme.quiet))];
            widgets::two_lines(ui, rect.shrink2(vec2(12.0, 0.0)), lines);
            response.clicked()
        });
        pressed.last().map(|(_, path)| path.clone())
    });
    surface.requests.extend(path.map(Request::Open));
}
