//! The requests that act on the selection: delete, copy, paste, and moving with the keyboard.

use glam::DVec2;
use poncelet_core::board::{ClipboardContent, Object};
use poncelet_core::solve::Grab;
use poncelet_core::view::Chart;

use crate::input::Tool;
use crate::ui::context::UiContext;

/// How far an arrow key moves the selection, in logical pixels.
const NUDGE_DISTANCE: f64 = 10.0;
/// How far an arrow key pans the view.
const PAN_DISTANCE: f64 = 60.0;
/// How far to the right and below its original a pasted copy lies.
const PASTE_OFFSET: f64 = 40.0;

/// Deletes the selection, with all that depends on it.
pub(super) fn delete(context: &mut UiContext<'_>) {
    if context.tool() == Tool::Move {
        let selected = std::mem::take(&mut context.editor.selection.ids);
        context.editor.notice.report(context.board.delete_all(&selected));
    }
}

/// Copies the selection, with all that it depends on.
pub(super) fn copy(context: &mut UiContext<'_>) {
    let content = ClipboardContent::of(context.objects(), context.selected());
    if !content.is_empty() {
        context.editor.settings.clipboard = content;
        context.editor.set_tool(Tool::Move);
        context.editor.notice.show("Copied. To paste, press and hold, or right-click, where it should go.");
    }
}

/// Pastes at a world position, or else beside the last copy, and selects what was pasted.
pub(super) fn paste(context: &mut UiContext<'_>, position: Option<DVec2>) {
    let chart = context.active_chart();
    let offset = DVec2::new(PASTE_OFFSET, -PASTE_OFFSET) * context.canvas.density;
    let clipboard = &mut context.editor.settings.clipboard;
    let beside = || Some(clipboard.last_paste_centre + offset / chart?.scale_at(clipboard.last_paste_centre));
    clipboard.last_paste_centre = position
        .or_else(beside)
        .filter(|position| position.is_finite())
        .unwrap_or(clipboard.last_paste_centre);
    let outcome = clipboard.paste(&mut context.board, clipboard.last_paste_centre - clipboard.centre);
    context.editor.set_tool(Tool::Move);
    match outcome {
        Ok(copies) => context.editor.selection.ids = copies,
        Err(refusal) => context.editor.notice.show(refusal.to_string()),
    }
}

/// Selects every object that has a name and is not hidden.
pub(super) fn select_all(context: &mut UiContext<'_>) {
    let listed = context.objects().listed().map(|(_, object)| object);
    let ids = listed.filter(|object| !object.style().is_hidden).map(|object| object.id).collect();
    context.editor.set_tool(Tool::Move);
    context.editor.selection.ids = ids;
}

/// Drags the object that was selected last one step across the screen. With no selection, pans the view.
pub(super) fn nudge(context: &mut UiContext<'_>, direction: DVec2) {
    let Some(chart) = context.active_chart() else { return };
    let density = context.canvas.density;
    let Some(object) = context.selected().last().and_then(|&id| context.objects().get(id)) else {
        return pan_and_zoom(context, direction * -PAN_DISTANCE * density, 1.0);
    };
    let id = object.id;
    if let Some(from) = grab_position(object, &chart)
        && let Some(to) = chart
            .to_pixel(from)
            .and_then(|pixel| chart.to_world(pixel + direction * NUDGE_DISTANCE * density))
    {
        let mut grab = Grab::new(&mut context.board, id, Some(from));
        grab.move_to(&mut context.board, to);
        grab.release(&mut context.board);
    }
}

/// Returns the world position at which to hold an object, or `None` if it cannot be dragged.
fn grab_position(object: Object<'_>, chart: &Chart) -> Option<DVec2> {
    let landmark = object.value().central_position().filter(|_| Grab::can_grab(object))?;
    // The landmark of a circle is its centre, but it is held at its rim.
    Some(object.value().nearest_position(landmark + DVec2::X / chart.scale_at(landmark)).unwrap_or(landmark))
}

/// Shifts the active view by some pixels, and zooms it about its centre.
pub(super) fn pan_and_zoom(context: &mut UiContext<'_>, shift: DVec2, zoom: f64) {
    let Some(chart) = context.active_chart() else { return };
    let centre = chart.viewport.size / 2.0;
    let view = context.active_view_index();
    context.board.navigate_view(view, |view| chart.pan(view, centre, [centre, centre + shift], zoom));
}
