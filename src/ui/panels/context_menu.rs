//! What a long press or a right click opens.

use bevy_egui::egui::{Align2, Rect, Vec2, vec2};

use super::menu;
use crate::input::{Tap, Tool};
use crate::ui::shell::egui_bridge;
use crate::ui::widgets::style::{GAP, TOUCH};
use crate::ui::widgets::{Float, Tile, glyph};
use crate::ui::{Request, UiContext, widgets};

const NAME: &str = "context menu";

pub(crate) fn show(surface: &mut UiContext<'_>, tap: Tap, space: Rect) {
    let (egui, theme, bench) = (surface.egui, surface.theme, surface.bench());
    let paste = Tile::new(glyph::CLIPBOARD_PASTE, "Paste", Request::Paste(tap.place)).tip("Ctrl+V");
    let mut tiles = vec![paste.enabled(!bench.habits.clipping.is_empty())];
    if bench.chosen.is_empty() {
        tiles.extend([
            Tile::new(glyph::SQUARE_DASHED, "Select all", Request::SelectAll).tip("Ctrl+A"),
            Tile::new(glyph::LASSO, "Lasso", Request::Take(Tool::Lasso)).tip("Select with a loop (O)"),
            Tile::new(glyph::SCAN, "Fit", Request::Fit)
                .tip("Bring the whole figure into view (0)")
                .starting_group(),
        ]);
        tiles.extend(menu::grid_tiles(surface.objects().sheet()));
    } else {
        tiles.splice(0..0, [edit_tile(), copy_tile()]);
        tiles.push(delete_tile());
    }
    // Above the finger, which may still be down; at the top edge, below it.
    let size = egui.memory(|memory| memory.area_rect(NAME)).map_or(Vec2::ZERO, |rect| rect.size());
    let (finger, inner) = (egui_bridge::position(egui, tap.pixel), space.shrink(GAP));
    let rise = if finger.y - size.y - TOUCH < inner.top() { TOUCH } else { -TOUCH / 2.0 - size.y };
    let at = (finger + vec2(-size.x / 2.0, rise)).min(inner.max - size).max(inner.min);
    let float = Float { name: NAME, pivot: Align2::LEFT_TOP, at };
    surface
        .requests
        .extend(float.card(egui, &theme, |ui| widgets::tiles(ui, &theme, widgets::widest(egui), tiles)).1);
}

pub(crate) fn edit_tile() -> Tile<Request> {
    Tile::new(glyph::PALETTE, "Edit", Request::Inspect)
        .tip("Name, colour, stroke, fill, label and definition (F2)")
}

pub(crate) fn copy_tile() -> Tile<Request> {
    Tile::new(glyph::COPY, "Copy", Request::Copy).tip("With all that it is made from (Ctrl+C)")
}

pub(crate) fn delete_tile() -> Tile<Request> {
    Tile::new(glyph::TRASH, "Delete", Request::Delete).tip("With all that is made from it (Delete)")
}
