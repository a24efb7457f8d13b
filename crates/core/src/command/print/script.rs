//! Writes a whole document as a script that makes it again.

use poncelet_ops::{ObjectState, PathParameter, PathPosition};

use super::values::{Digits, exact_list, quoted};
use super::{describe, story, values};
use crate::board::{Dash, Id, InkStroke, Objects, View, ViewGeometry, ViewKind, Views};
use crate::command::syntax::vocabulary::ActionId;

/// How many objects one `Hide` or `Pin` names, to keep the lines readable.
const NAMES_PER_LINE: usize = 20;

/// Returns the script of a document, with all its pages and macros.
pub fn generate(objects: Objects<'_>) -> String {
    let mut lines = Vec::new();
    // A new page inherits these switches from the one before it, so only changes are written.
    let mut inherited = [false; 3];
    for (index, (_, page)) in objects.each_page().enumerate() {
        if index > 0 {
            lines.push(format!("\n{}()", ActionId::NewPage));
        }
        lines.extend(heading(page));
        lines.extend(definitions(page));
        lines.extend(styles(page));
        lines.extend(views(page));
        lines.extend(ink(page));
        lines.extend(story::statements(page));
        let sheet = page.sheet();
        let switches = [
            (ActionId::ShowGrid, sheet.shows_grid),
            (ActionId::ShowAxes, sheet.shows_axes),
            (ActionId::SnapToGrid, sheet.snaps_to_grid),
        ];
        for ((action, is_on), was_on) in switches.into_iter().zip(&mut inherited) {
            if is_on != *was_on {
                lines.push(format!("{action}({is_on})"));
                *was_on = is_on;
            }
        }
    }
    let page_number = objects.pages().current() + 1;
    if page_number < objects.pages().count() {
        lines.push(format!("{}({page_number})", ActionId::Page));
    }
    // Macros come last, since one may hide a command that is used above.
    lines.extend(objects.macros().in_document().map(|stored| stored.text.clone()));
    lines.join("\n") + "\n"
}

/// Returns the statements that set the title and the description of a page.
pub(crate) fn heading(objects: Objects<'_>) -> Vec<String> {
    let sheet = objects.sheet();
    [(ActionId::Title, &sheet.title), (ActionId::Description, &sheet.description)]
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(action, text)| format!("{action}({})", quoted(text)))
        .collect()
}

/// Returns the statement that selects a geometry, for the page or for the view with the given index.
pub(crate) fn use_geometry(objects: Objects<'_>, geometry: Option<Id>, view: Option<usize>) -> String {
    let view = view.map(|index| format!(", {}", index + 1)).unwrap_or_default();
    format!(
        "{}({}{view})",
        ActionId::UseGeometry,
        describe::geometry_argument(objects, geometry, Digits::Exact)
    )
}

fn definitions(objects: Objects<'_>) -> Vec<String> {
    let mut lines = Vec::new();
    let mut current_geometry = None;
    for (name, object) in objects.listed() {
        if let Some(geometry) = objects.geometry_of(object)
            && geometry != current_geometry
        {
            lines.push(use_geometry(objects, geometry, None));
            current_geometry = geometry;
        }
        lines.push(format!("{name} = {}", describe::definition(objects, object, Digits::Exact)));
        if matches!(
            object.state(),
            ObjectState::PathPosition(PathPosition { parameter: Some(PathParameter::AtInfinity), .. })
        ) {
            lines.push(format!("{}({name})", ActionId::SendToInfinity));
        }
    }
    if current_geometry != objects.sheet_geometry() {
        lines.push(use_geometry(objects, objects.sheet_geometry(), None));
    }
    lines
}

/// Returns the statements that give each named object its style.
pub(crate) fn styles(objects: Objects<'_>) -> Vec<String> {
    let listed = Vec::from_iter(objects.listed());
    let mut lines = Vec::new();
    for (name, object) in &listed {
        let style = object.style();
        let condition = objects.condition_of(*object).and_then(|condition| condition.name());
        let settings = [
            (ActionId::SetColor, style.color.map(|color| format!("\"{color}\""))),
            (ActionId::SetLineThickness, style.thickness.map(|pixels| pixels.to_string())),
            (ActionId::SetLineStyle, (style.dash != Dash::Solid).then(|| format!("{:?}", style.dash))),
            (ActionId::SetFilling, style.fill.map(|opacity| opacity.to_string())),
            (ActionId::SetTextSize, style.text_size.map(|pixels| pixels.to_string())),
            (ActionId::SetCaption, style.caption.as_deref().map(quoted)),
            (ActionId::ShowLabel, style.shows_label.map(|shows| shows.to_string())),
            (ActionId::ShowValue, style.shows_value.map(|shows| shows.to_string())),
            (
                ActionId::SetLabelOffset,
                style.label_offset.map(|offset| format!("({}, {})", offset.x, offset.y)),
            ),
            (ActionId::SetTrace, style.has_trail.then(|| "true".into())),
            (ActionId::SetConditionToShowObject, condition.map(String::from)),
        ];
        for (action, setting) in settings {
            lines.extend(setting.map(|setting| format!("{action}({name}, {setting})")));
        }
    }
    let hidden = listed.iter().filter(|(_, object)| object.style().is_hidden);
    lines.extend(apply_to_all(ActionId::Hide, hidden.map(|(name, _)| *name)));
    let pinned = listed.iter().filter(|(_, object)| object.style().is_pinned);
    lines.extend(apply_to_all(ActionId::Pin, pinned.map(|(name, _)| *name)));
    lines
}

/// Returns statements that apply an action to the named objects, in lines of a readable length.
pub(crate) fn apply_to_all<'a>(action: ActionId, names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let names = Vec::from_iter(names);
    names.chunks(NAMES_PER_LINE).map(|names| format!("{action}({})", names.join(", "))).collect()
}

fn views(objects: Objects<'_>) -> Vec<String> {
    let views = objects.views();
    let default = Views::default();
    let mut lines = Vec::new();
    let kinds = Vec::from_iter(views.all.iter().map(|view| view.kind.name()));
    if kinds != [default.all[0].kind.name()] {
        lines.push(format!("{}({})", ActionId::View, kinds.join(", ")));
    }
    if views.split != default.split {
        lines.push(format!("{}({}, {})", ActionId::Split, views.split.x, views.split.y));
    }
    let use_absolute = |index: usize| {
        views.all[index].absolute.map(|absolute| use_geometry(objects, Some(absolute), Some(index)))
    };
    if views.all.iter().any(|view| view.kind.curvature().is_some()) {
        // The geometry of the sheet replaces those that new views come with.
        let follows_sheet = |index: &usize| views.all[*index].geometry == ViewGeometry::AsSheet;
        lines.extend((0..kinds.len()).filter(follows_sheet).filter_map(use_absolute));
        lines.push(use_geometry(objects, objects.sheet_geometry(), None));
    }
    for (index, view) in views.all.iter().enumerate() {
        if let ViewGeometry::Own(geometry) = view.geometry {
            if view.absolute != geometry {
                lines.extend(use_absolute(index));
            }
            lines.push(use_geometry(objects, geometry, Some(index)));
        }
        lines.extend(view_settings(objects, view, index + 1));
    }
    lines
}

/// Returns the statements that set up one view. Its `number` counts from 1.
fn view_settings(objects: Objects<'_>, view: &View, number: usize) -> Vec<String> {
    let default = View::new(view.kind);
    let name_of = |id: &Id| objects.get(*id)?.name();
    let map = view.map.and_then(|id| objects.get(id));
    let mut settings = vec![
        (ActionId::Window, view.window.map(story::window_arguments)),
        (ActionId::Tilt, (view.tilt != default.tilt).then(|| exact_list(&[view.tilt]))),
        (ActionId::Morph, (view.morph != default.morph).then(|| exact_list(&[view.morph]))),
        (ActionId::ViewMap, map.map(|map| describe::mention(objects, map, Digits::Exact))),
        (ActionId::ShowComplex, (!view.shows_complex).then(|| "false".into())),
    ];
    for (id, &position) in view.node_positions.iter() {
        let arguments =
            name_of(id).map(|name| format!("{name}, {}", values::position(position, Digits::Exact)));
        settings.push((ActionId::PlaceNode, arguments));
    }
    let suffix = if objects.views().all.len() > 1 { format!(", {number}") } else { String::new() };
    let mut lines = Vec::new();
    for (action, setting) in settings {
        lines.extend(setting.map(|setting| format!("{action}({setting}{suffix})")));
    }
    // A new dual view chooses its own centre, so even the default must be written.
    if view.posture != default.posture || view.kind == ViewKind::Dual {
        lines.push(format!("{}({number}, {})", ActionId::Posture, exact_list(&view.posture.to_cols_array())));
    }
    for name in view.hidden.iter().filter_map(name_of) {
        lines.push(format!("{}({number}, {name})", ActionId::HideIn));
    }
    lines
}

fn ink(objects: Objects<'_>) -> Vec<String> {
    let view_count = objects.views().all.len();
    let strokes = objects.ink().all().filter(|(_, stroke)| stroke.view < view_count);
    strokes.map(|(_, stroke)| ink_statement(stroke)).collect()
}

fn ink_statement(stroke: &InkStroke) -> String {
    let mut arguments = Vec::new();
    if stroke.view > 0 {
        arguments.push((stroke.view + 1).to_string());
    }
    arguments.extend(stroke.color.map(|color| format!("\"{color}\"")));
    arguments.extend(stroke.points.iter().map(|&position| values::position(position, Digits::Exact)));
    let action = if stroke.is_highlight { ActionId::Highlight } else { ActionId::Ink };
    format!("{action}({})", arguments.join(", "))
}
