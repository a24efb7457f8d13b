//! The menu that a long press or a right click opens.

use bevy_egui::egui::{Align2, Rect, Vec2, vec2};

use super::menu;
use crate::input::{Tap, Tool};
use crate::ui::context::{Request, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::{GAP, TOUCH};
use crate::ui::widgets::{FloatingPanel, Tile, glyph};

const NAME: &str = "context menu";

/// Shows the menu beside a tap, within `space`.
pub(crate) fn show(context: &mut UiContext<'_>, tap: Tap, space: Rect) {
    let egui = context.egui;
    let theme = context.theme;
    let paste = Tile::new(glyph::CLIPBOARD_PASTE, "Paste", Request::Paste(tap.position)).tip("Ctrl+V");
    let mut tiles = vec![paste.enabled(!context.editor.settings.clipboard.is_empty())];
    if context.selected().is_empty() {
        tiles.extend([
            Tile::new(glyph::SQUARE_DASHED, "Select all", Request::SelectAll).tip("Ctrl+A"),
            Tile::new(glyph::LASSO, "Lasso", Request::UseTool(Tool::Lasso)).tip("Select with a loop (O)"),
            Tile::new(glyph::SCAN, "Fit", Request::Fit)
                .tip("Bring the whole figure into view (0)")
                .starting_group(),
        ]);
        tiles.extend(menu::grid_tiles(context.objects().sheet()));
    } else {
        tiles.splice(0..0, [edit_tile(), copy_tile()]);
        tiles.push(delete_tile());
    }
    // The menu goes above the finger, which may still be down. At the top edge it goes below.
    let size = egui.memory(|memory| memory.area_rect(NAME)).map_or(Vec2::ZERO, |rect| rect.size());
    let finger = widgets::to_points(egui, tap.pixel);
    let inner = space.shrink(GAP);
    let rise = if finger.y - size.y - TOUCH < inner.top() { TOUCH } else { -TOUCH / 2.0 - size.y };
    let at = (finger + vec2(-size.x / 2.0, rise)).min(inner.max - size).max(inner.min);
    let panel = FloatingPanel { name: NAME, pivot: Align2::LEFT_TOP, at };
    let (_, request) =
        panel.card(egui, &theme, |ui| widgets::tiles(ui, &theme, widgets::max_card_width(egui), tiles));
    context.requests.extend(request);
}

/// Returns the button that opens the inspector.
pub(super) fn edit_tile() -> Tile<Request> {
    Tile::new(glyph::PALETTE, "Edit", Request::Inspect)
        .tip("Name, colour, stroke, fill, label and definition (F2)")
}

/// Returns the button that copies the selection.
pub(super) fn copy_tile() -> Tile<Request> {
    Tile::new(glyph::COPY, "Copy", Request::Copy).tip("With all that it is made from (Ctrl+C)")
}

/// Returns the button that deletes the selection.
pub(super) fn delete_tile() -> Tile<Request> {
    Tile::new(glyph::TRASH, "Delete", Request::Delete).tip("With all that is made from it (Delete)")
}
