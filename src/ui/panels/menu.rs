//! The main menu: files, the geometry, the settings of the page, and the user's settings.

use bevy_egui::egui::vec2;
use poncelet_core::board::Sheet;
use poncelet_io::settings::home::{ColorScheme, Settings, ToolbarSide};

use super::geometry;
use crate::ui::context::{DocumentAction, Popup, Request, StoryRequest, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::color;
use crate::ui::widgets::{Dock, Tile, glyph, icons};

enum MenuAction {
    Request(Request),
    Settings(Settings),
}

/// Shows the menu.
pub(crate) fn show(context: &mut UiContext<'_>, dock: Dock, shows_frame_time: bool) {
    let egui = context.egui;
    let theme = context.theme;

    let as_actions =
        |tiles: Vec<Tile<Request>>| tiles.into_iter().map(|tile| tile.map(MenuAction::Request)).collect();
    let rows = [
        as_actions(file_tiles(context)),
        as_actions(geometry::tiles(context.objects())),
        as_actions(page_tiles(context)),
        appearance_tiles(context),
        input_tiles(context, shows_frame_time),
    ];
    let (_, actions) = dock.panel("menu").card(egui, &theme, |ui| {
        rows.map(|row| widgets::tiles(ui, &theme, widgets::max_card_width(egui), row))
    });
    for action in actions.into_iter().flatten() {
        match action {
            MenuAction::Request(request) => context.requests.push(request),
            MenuAction::Settings(new) => context.change_settings(|settings| *settings = new),
        }
    }
}

fn file_tiles(context: &UiContext<'_>) -> Vec<Tile<Request>> {
    vec![
        Tile::new(glyph::LAYOUT_GRID, "Gallery", Request::ShowGallery),
        Tile::new(glyph::FILE_PLUS, "New", Request::Leave(DocumentAction::New)).tip("Ctrl+N"),
        Tile::new(glyph::FOLDER_OPEN, "Open", Request::Leave(DocumentAction::Browse)).tip("Ctrl+O"),
        Tile::new(glyph::HISTORY, "Recent", Request::Toggle(Popup::Recent))
            .enabled(!context.settings().recent.is_empty()),
        Tile::new(glyph::SAVE, "Save", Request::Save).tip("Ctrl+S").starting_group(),
        Tile::new(glyph::SAVE_ALL, "Save as", Request::SaveAs).tip("Ctrl+Shift+S"),
        Tile::new(glyph::SHARE, "Export", Request::Toggle(Popup::Export))
            .tip("PNG, SVG, PDF, TikZ, a script, or the clipboard"),
    ]
}

/// Returns the buttons that switch the grid, and snapping to it.
pub(super) fn grid_tiles(sheet: &Sheet) -> [Tile<Request>; 2] {
    // Switching snapping on also shows the grid.
    let snapping = Sheet {
        snaps_to_grid: !sheet.snaps_to_grid,
        shows_grid: sheet.shows_grid || !sheet.snaps_to_grid,
        ..sheet.clone()
    };
    [
        Tile::new(
            glyph::GRID_3X3,
            "Grid",
            Request::Sheet(Sheet { shows_grid: !sheet.shows_grid, ..sheet.clone() }),
        )
        .on(sheet.shows_grid),
        Tile::new(glyph::MAGNET, "Snap", Request::Sheet(snapping))
            .on(sheet.snaps_to_grid)
            .tip("Points keep to the grid"),
    ]
}

fn page_tiles(context: &UiContext<'_>) -> Vec<Tile<Request>> {
    let sheet = context.objects().sheet();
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
        Tile::new(icons::PLAY, "Replay", Request::Story(StoryRequest::Replay))
            .tip("The construction, step by step")
            .enabled(context.objects().count() > 0),
        Tile::new(glyph::PENCIL, "Story", Request::Story(StoryRequest::Edit))
            .tip("Record a lesson or an exhibit"),
        Tile::new(glyph::CIRCLE_QUESTION_MARK, "First steps", Request::ShowFirstSteps).tip("F1"),
    ]);
    tiles
}

fn appearance_tiles(context: &UiContext<'_>) -> Vec<Tile<MenuAction>> {
    let size_count = context.window.magnifications().len();
    let is_full_screen = context.window.is_full_screen;
    let settings = context.settings();
    let size = settings.size_step.min(size_count - 1);
    let colors_tile = |icon, label, colors| {
        Tile::new(icon, label, MenuAction::Settings(Settings { colors, ..settings.clone() }))
            .on(settings.colors == colors)
    };
    let resize = |icon, label, size| {
        Tile::new(icon, label, MenuAction::Settings(Settings { size_step: size, ..settings.clone() }))
    };
    vec![
        colors_tile(glyph::SUN, "Light", ColorScheme::Light),
        colors_tile(glyph::MOON, "Dark", ColorScheme::Dark),
        colors_tile(glyph::CONTRAST, "Contrast", ColorScheme::Contrast),
        resize(glyph::A_ARROW_DOWN, "Smaller", size.saturating_sub(1)).enabled(size > 0).starting_group(),
        resize(glyph::A_ARROW_UP, "Larger", size + 1)
            .enabled(size + 1 < size_count)
            .tip("Strokes, words and buttons, for the back of the room"),
        Tile::new(glyph::MAXIMIZE, "Full screen", MenuAction::Request(Request::ToggleFullScreen))
            .on(is_full_screen)
            .tip("F11"),
    ]
}

fn input_tiles(context: &UiContext<'_>, shows_frame_time: bool) -> Vec<Tile<MenuAction>> {
    let settings = context.settings();
    let side_tile = |icon, label, bar| {
        Tile::new(icon, label, MenuAction::Settings(Settings { toolbar_side: bar, ..settings.clone() }))
            .on(settings.toolbar_side == bar)
    };
    let (name, code) =
        context.preferences.next_language().map(|next| (next.native_name(), next.code.clone())).unzip();
    vec![
        side_tile(glyph::PANEL_LEFT, "Bar left", ToolbarSide::Left),
        side_tile(glyph::PANEL_BOTTOM, "Below", ToolbarSide::Bottom),
        side_tile(glyph::PANEL_RIGHT, "Bar right", ToolbarSide::Right),
        Tile::new(
            icons::PARALLEL,
            "Offers",
            MenuAction::Settings(Settings { declines_offers: !settings.declines_offers, ..settings.clone() }),
        )
        .on(!settings.declines_offers)
        .tip("Offer a relation when a hand rests near one")
        .starting_group(),
        Tile::new(
            glyph::KEYBOARD,
            "Keypad",
            MenuAction::Settings(Settings { always_keypad: !settings.always_keypad, ..settings.clone() }),
        )
        .on(settings.always_keypad)
        .tip("Keys on the screen and long presses for a mouse too; a finger always has them"),
        Tile::new(
            icons::SPHERE,
            name.unwrap_or_default(),
            MenuAction::Settings(Settings { language: code, ..settings.clone() }),
        )
        .with_key("language"),
        Tile::new(glyph::HISTORY, "Frame time", MenuAction::Request(Request::ToggleFrameTime))
            .on(shows_frame_time)
            .tip("How long frames take (F3)"),
    ]
}

/// Shows the list of recently used files.
pub(crate) fn show_recent(context: &mut UiContext<'_>, dock: Dock) {
    let egui = context.egui;
    let theme = context.theme;
    let (_, path) = dock.panel("recent").card(egui, &theme, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let pressed = context.settings().recent.iter().take(8).enumerate().filter(|(k, path)| {
            let (_, rect) = ui.allocate_space(vec2(widgets::max_card_width(egui).min(480.0), 52.0));
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let folder = path.parent().unwrap_or(path);
            let response = widgets::button(ui, &theme, rect, ui.layer_id().id.with(k), &name, false);
            let lines =
                [(name.into(), color(theme.foreground)), (folder.display().to_string(), color(theme.muted))];
            widgets::two_lines(ui, rect.shrink2(vec2(12.0, 0.0)), lines);
            response.clicked()
        });
        pressed.last().map(|(_, path)| path.clone())
    });
    context.requests.extend(path.map(Request::Open));
}
