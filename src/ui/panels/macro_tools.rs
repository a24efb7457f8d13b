//! Macros as tools: what they ask for, their icons, and the user's library.

use std::sync::Arc;

use bevy::platform::collections::HashMap;
use bevy::prelude::Resource;
use glam::{DVec2, UVec2};
use poncelet_core::board::{Board, Edit, Macro, Macros, Objects, Window};
use poncelet_core::command;
use poncelet_core::command::eval::macros;
use poncelet_core::command::{Error, Reply};
use poncelet_core::view::{Canvas, DisplayList, Scene, Theme, fitting};
use poncelet_ops::{IconStroke, Kind, Operation, Parameter, Value};

use crate::ui::UiContext;
use crate::ui::session::preferences;

/// An icon is traced from a picture with so many pixels for each of its 24 units.
const FINENESS: f64 = 10.0;
const MAX_STROKES: usize = 200;
const PLAIN_ICON: &[IconStroke] =
    &[IconStroke::Dot(4, 12), IconStroke::Bar(8, 12, 15, 12), IconStroke::Makes, IconStroke::Dot(20, 12)];

/// By the texts of their macros. Tools are compared by address, so each lives as long as the program.
#[derive(Resource, Default)]
struct Tools(HashMap<String, &'static Operation>);

pub(crate) struct MacroTool {
    pub operation: &'static Operation,
    pub is_in_document: bool,
    pub is_in_library: bool,
}

pub(crate) fn all(surface: &mut UiContext<'_>) -> Vec<MacroTool> {
    let known = surface.objects().macros().clone();
    let mut tools = surface.world.get_resource_or_init::<Tools>();
    let tool = |own: &Arc<Macro>| {
        if !tools.0.contains_key(&own.text) {
            tools.0.insert(own.text.clone(), Box::leak(Box::new(stand_in(own, &known)?)));
        }
        Some(MacroTool {
            operation: tools.0[&own.text],
            is_in_document: known.own().any(|other| other == own),
            is_in_library: known.library().any(|other| other == own),
        })
    };
    known.all().filter_map(tool).collect()
}

fn stand_in(own: &Macro, known: &Macros) -> Option<Operation> {
    let outline = macros::outline(own)?;
    let parameters = Vec::from_iter(outline.parameters.iter().map(|&(_, accepts)| Parameter {
        label: accepts.first().map_or("object", |kind| kind.noun()),
        accepts: if accepts.is_empty() { macros::OPERAND_KINDS } else { accepts },
    }));
    let icon = outline
        .example
        .and_then(|example| icon(&example, known))
        .map_or(PLAIN_ICON, |strokes| strokes.leak());
    Some(Operation::stand_in(own.name.clone().leak(), parameters.leak(), icon))
}

/// The macro's own figure: its inputs drawn quietly, and then its results.
fn icon(example: &str, known: &Macros) -> Option<Vec<IconStroke>> {
    let (mut world, mut results) = (Board::empty_world(), Vec::new());
    world.insert_resource(known.clone());
    let mut board = Board::new(&mut world);
    command::run_script(&mut board, example, &mut |_, reply| {
        if let Reply::Made(ids) = reply {
            results = ids
        }
    })
    .ok()?;
    let objects = board.settled();
    let mut view = objects.views().all[0].clone();
    fitting::fit(objects, &mut view);
    // That leaves a margin for panels.
    let [min, max] = view.window?.corners();
    let margin = (max - min).max_element() * 0.12;
    view.window = Window::new(min + margin, max - margin);
    let (canvas, mut list) =
        (Canvas { size: UVec2::splat((24.0 * FINENESS) as u32), density: 1.0 }, DisplayList::default());
    Scene { view: &view, shows_labels: false, ..Scene::new(objects, canvas, Theme::LIGHT) }
        .project(&mut list);
    let part = |is_result: bool| {
        let own = objects.listed().map(|(_, own)| own).filter(|own| results.contains(&own.id) == is_result);
        Vec::from_iter(own.flat_map(|own| traced(objects, &view, &list, own.id)).take(MAX_STROKES))
    };
    Some([part(false), vec![IconStroke::Makes], part(true)].concat()).filter(|strokes| strokes.len() > 1)
}

fn traced(
    objects: Objects<'_>,
    view: &poncelet_core::board::View,
    list: &DisplayList,
    id: poncelet_core::board::Id,
) -> Vec<IconStroke> {
    let unit = |pixel: DVec2| (pixel / FINENESS).round().clamp(DVec2::ZERO, DVec2::splat(24.0)).as_i8vec2();
    let viewport = list.chart(objects, view).viewport;
    if let Some(Value::Conic(conic)) = objects.get(id).map(|own| own.value())
        && let Some((centre, radius)) = conic.principal().and_then(|shape| shape.circle())
    {
        let (centre, radius) = (unit(viewport.pixel(centre)), unit(DVec2::splat(radius * viewport.scale)).x);
        return vec![IconStroke::Oval(centre.x, centre.y, radius, radius)];
    }
    let dots = list
        .dots
        .iter()
        .filter(|dot| dot.owner == Some(id))
        .map(|dot| unit(dot.centre))
        .map(|at| IconStroke::Dot(at.x, at.y));
    let is_seen = |ends: &[DVec2; 2]| {
        ends[0].midpoint(ends[1]).clamp(DVec2::ZERO, viewport.size) == ends[0].midpoint(ends[1])
    };
    let chords = list
        .chords()
        .filter(|(ends, owner)| *owner == Some(id) && is_seen(ends))
        .map(|(ends, _)| ends.map(unit));
    dots.chain(
        chords.filter(|[from, to]| from != to).map(|[from, to]| IconStroke::Bar(from.x, from.y, to.x, to.y)),
    )
    .collect()
}

/// Those that take just such a selection.
pub(crate) fn fitting_tools(surface: &mut UiContext<'_>, kinds: &[Kind]) -> Vec<&'static Operation> {
    all(surface)
        .into_iter()
        .map(|tool| tool.operation)
        .filter(|operation| operation.accepts(kinds))
        .take(6)
        .collect()
}

/// Puts a macro into the library, with all that it calls; or takes it out.
pub(crate) fn shelve(surface: &mut UiContext<'_>, name: &str, is_kept: bool) -> Result<(), Error> {
    let Some(home) = surface.home().cloned() else { return Ok(()) };
    let known = macros::with_callees(surface.objects(), name);
    // One that leaves the library stays in the document, so that a slip loses nothing.
    let outcome = match known.first() {
        Some(own) if !is_kept => surface
            .board()
            .apply(Edit::Macro(name.into(), Some(own.clone())))
            .map_err(Error::from)
            .and_then(|_| home.forget_macro(name)),
        _ => known.iter().try_for_each(|own| home.keep_macro(own)),
    };
    preferences::read_library(surface.world, &home);
    outcome
}
