//! A whole document as a script that makes it again.

use poncelet_ops::{ObjectState, PathParameter, PathPosition};

use super::describe;
use super::describe::{Digits, quoted};
use crate::board::{Dash, Id, Objects, View, ViewGeometry, Views};

pub fn of(objects: Objects<'_>) -> String {
    let mut lines = Vec::new();
    // A new page is on the same paper as the one before it.
    let mut paper = [false; 3];
    for (k, (_, page)) in objects.each_page().enumerate() {
        lines.extend((k > 0).then(|| "\nNewPage()".into()));
        lines.extend(
            [
                heading(page),
                definitions(page),
                looks(page),
                views(page),
                ink(page),
                crate::command::actions::story::lines(page),
            ]
            .concat(),
        );
        let sheet = page.sheet();
        let switches =
            [("ShowGrid", sheet.shows_grid), ("ShowAxes", sheet.shows_axes), ("SnapToGrid", sheet.snaps)];
        for ((command, is_on), was_on) in switches.into_iter().zip(&mut paper) {
            lines.extend((std::mem::replace(was_on, is_on) != is_on).then(|| format!("{command}({is_on})")));
        }
    }
    let pages = objects.pages();
    lines.extend((pages.current() + 1 < pages.count()).then(|| format!("Page({})", pages.current() + 1)));
    // Last, since one may hide a command that is used above.
    lines.extend(objects.macros().own().map(|known| known.text.clone()));
    lines.join("\n") + "\n"
}

pub(crate) fn heading(objects: Objects<'_>) -> Vec<String> {
    let texts = [("Title", &objects.sheet().title), ("Description", &objects.sheet().description)];
    texts
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(command, text)| format!("{command}({})", quoted(text)))
        .collect()
}

fn use_geometry(objects: Objects<'_>, geometry: Option<Id>, view: Option<usize>) -> String {
    let view = view.map(|k| format!(", {}", k + 1)).unwrap_or_default();
    format!("UseGeometry({}{view})", describe::absolute(objects, geometry, Digits::Exact))
}

fn definitions(objects: Objects<'_>) -> Vec<String> {
    let (mut lines, mut in_use) = (Vec::new(), None);
    for (name, object) in objects.listed() {
        if let Some(geometry) =
            objects.geometry_of(object).filter(|&own| std::mem::replace(&mut in_use, own) != own)
        {
            lines.push(use_geometry(objects, geometry, None));
        }
        lines.push(format!("{name} = {}", describe::definition(objects, object, Digits::Exact)));
        if matches!(
            object.memory(),
            ObjectState::Ride(PathPosition { reading: Some(PathParameter::AtInfinity), .. })
        ) {
            lines.push(format!("SendToInfinity({name})"));
        }
    }
    lines.extend(
        (in_use != objects.sheet_geometry()).then(|| use_geometry(objects, objects.sheet_geometry(), None)),
    );
    lines
}

pub(crate) fn looks(objects: Objects<'_>) -> Vec<String> {
    let (mut lines, listed) = (Vec::new(), Vec::from_iter(objects.listed()));
    for (name, object) in &listed {
        let style = object.style();
        let settings = [
            ("SetColor", style.color.map(|color| format!("\"{color}\""))),
            ("SetLineThickness", style.thickness.map(|pixels| pixels.to_string())),
            ("SetLineStyle", (style.dash != Dash::Solid).then(|| format!("{:?}", style.dash))),
            ("SetFilling", style.fill.map(|opacity| opacity.to_string())),
            ("SetTextSize", style.text_size.map(|pixels| pixels.to_string())),
            ("SetCaption", style.caption.as_deref().map(quoted)),
            ("ShowLabel", style.shows_label.map(|shows| shows.to_string())),
            ("ShowValue", style.shows_value.map(|shows| shows.to_string())),
            ("SetLabelOffset", style.label_offset.map(|offset| format!("({}, {})", offset.x, offset.y))),
            ("SetTrace", style.has_trail.then(|| "true".into())),
            (
                "SetConditionToShowObject",
                objects.condition_of(*object).and_then(|own| own.name()).map(String::from),
            ),
        ];
        lines.extend(
            settings
                .into_iter()
                .filter_map(|(command, setting)| Some(format!("{command}({name}, {})", setting?))),
        );
    }
    lines.extend(listing(
        "Hide",
        listed.iter().filter(|(_, own)| own.style().is_hidden).map(|(name, _)| *name),
    ));
    lines.extend(listing(
        "Pin",
        listed.iter().filter(|(_, own)| own.style().is_pinned).map(|(name, _)| *name),
    ));
    lines
}

/// An action on some objects, in lines of a readable length.
pub(crate) fn listing<'a>(command: &str, names: impl Iterator<Item = &'a str>) -> Vec<String> {
    Vec::from_iter(names).chunks(20).map(|names| format!("{command}({})", names.join(", "))).collect()
}

fn views(objects: Objects<'_>) -> Vec<String> {
    let (views, usual, mut lines) = (objects.views(), Views::default(), Vec::new());
    let kinds = Vec::from_iter(views.all.iter().map(|view| view.kind.word()));
    lines.extend((kinds != [usual.all[0].kind.word()]).then(|| format!("View({})", kinds.join(", "))));
    lines
        .extend((views.split != usual.split).then(|| format!("Split({}, {})", views.split.x, views.split.y)));
    let absolute = |k: usize| views.all[k].absolute.map(|own| use_geometry(objects, Some(own), Some(k)));
    if views.all.iter().any(|view| view.kind.curvature().is_some()) {
        // The sheet's geometry takes the place of those that new views come with.
        lines.extend(
            (0..kinds.len()).filter(|&k| views.all[k].geometry == ViewGeometry::AsSheet).filter_map(absolute),
        );
        lines.push(use_geometry(objects, objects.sheet_geometry(), None));
    }
    for (k, view) in views.all.iter().enumerate() {
        if let ViewGeometry::Own(geometry) = view.geometry {
            lines.extend(absolute(k).filter(|_| view.absolute != geometry));
            lines.push(use_geometry(objects, geometry, Some(k)));
        }
        lines.extend(settings(objects, view, k + 1));
    }
    lines
}

fn settings(objects: Objects<'_>, view: &View, number: usize) -> Vec<String> {
    let (usual, name) = (View::new(view.kind), |id: &Id| objects.get(*id)?.name());
    let numbers = |entries: &[f64]| {
        Vec::from_iter(entries.iter().map(|&entry| describe::real(entry, Digits::Exact))).join(", ")
    };
    let map = view.map.and_then(|id| objects.get(id));
    let settings = [
        (
            "Window",
            view.window
                .map(|window| numbers(window.corners().map(|corner| corner.to_array()).as_flattened())),
        ),
        ("Tilt", (view.tilt != usual.tilt).then(|| numbers(&[view.tilt]))),
        ("Morph", (view.morph != usual.morph).then(|| numbers(&[view.morph]))),
        ("ViewMap", map.map(|map| describe::mention(objects, map, Digits::Exact))),
        ("ShowComplex", (!view.shows_complex).then(|| "false".into())),
    ];
    let nodes = view
        .nodes
        .iter()
        .filter_map(|(id, &place)| Some(format!("{}, {}", name(id)?, describe::place(place, Digits::Exact))));
    let settings = settings.into_iter().chain(nodes.map(|node| ("PlaceNode", Some(node))));
    let suffix = if objects.views().all.len() > 1 { format!(", {number}") } else { String::new() };
    let mut lines = Vec::from_iter(
        settings.filter_map(|(command, setting)| Some(format!("{command}({}{suffix})", setting?))),
    );
    lines.extend(
        // A new dual view chooses its own centre.
        (view.posture != usual.posture || view.kind == crate::board::ViewKind::Dual)
            .then(|| format!("Posture({number}, {})", numbers(&view.posture.to_cols_array()))),
    );
    lines.extend(view.hidden.iter().filter_map(name).map(|name| format!("HideIn({number}, {name})")));
    lines
}

fn ink(objects: Objects<'_>) -> Vec<String> {
    let strokes = objects.ink().all().filter(|(_, scribble)| scribble.view < objects.views().all.len()).map(
        |(_, scribble)| {
            let view = (scribble.view > 0).then(|| (scribble.view + 1).to_string());
            let places = scribble.places.iter().map(|&place| describe::place(place, Digits::Exact));
            let arguments = Vec::from_iter(
                view.into_iter().chain(scribble.color.map(|color| format!("\"{color}\""))).chain(places),
            );
            format!("{}({})", if scribble.is_highlight { "Highlight" } else { "Ink" }, arguments.join(", "))
        },
    );
    strokes.collect()
}
