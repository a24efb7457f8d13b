//! Macros as tools: their signatures, their icons, and the user's library.

use std::sync::Arc;

use bevy::platform::collections::HashMap;
use glam::{DVec2, UVec2};
use poncelet_core::board::{Board, Edit, Id, Macro, Macros, Objects, View, Window};
use poncelet_core::command;
use poncelet_core::command::eval::macros;
use poncelet_core::command::{Error, Reply};
use poncelet_core::view::{Canvas, DisplayList, Scene, Theme, fitting};
use poncelet_ops::{IconStroke, Kind, Parameter, Value};

use crate::input::MacroSignature;
use crate::ui::context::{UiContext, preferences};

/// An icon is traced from a picture with this many pixels for each of its 24 units.
const PIXELS_PER_UNIT: f64 = 10.0;
const MAX_STROKES: usize = 200;
/// The most macros that are offered beside a selection.
const MAX_OFFERED: usize = 6;
/// The icon of a macro that has no example to draw.
const DEFAULT_ICON: &[IconStroke] = &[
    IconStroke::Dot(4, 12),
    IconStroke::Bar(8, 12, 15, 12),
    IconStroke::ResultFollows,
    IconStroke::Dot(20, 12),
];

/// The signatures of the available macros, cached by the macros' texts.
#[derive(Default)]
pub(crate) struct MacroTools(HashMap<String, Arc<MacroSignature>>);

/// A macro, and where it is stored.
pub(super) struct MacroTool {
    pub signature: Arc<MacroSignature>,
    pub is_in_document: bool,
    pub is_in_library: bool,
}

impl MacroTools {
    /// Returns the macros of the document and of the library, except those that cannot be parsed.
    pub(super) fn all(&mut self, available: &Macros) -> Vec<MacroTool> {
        let mut cached = std::mem::take(&mut self.0);
        let tool = |definition: &Arc<Macro>| {
            let (text, signature) = match cached.remove_entry(&definition.text) {
                Some(entry) => entry,
                None => (definition.text.clone(), Arc::new(signature(definition, available)?)),
            };
            self.0.insert(text, signature.clone());
            Some(MacroTool {
                signature,
                is_in_document: available.in_document().any(|other| other == definition),
                is_in_library: available.library().any(|other| other == definition),
            })
        };
        available.all().filter_map(tool).collect()
    }

    /// Returns the first few macros that take exactly these kinds of operand.
    pub(super) fn accepting(&mut self, available: &Macros, kinds: &[Kind]) -> Vec<Arc<MacroSignature>> {
        let signatures = self.all(available).into_iter().map(|tool| tool.signature);
        signatures.filter(|signature| signature.accepts(kinds)).take(MAX_OFFERED).collect()
    }
}

fn signature(definition: &Macro, available: &Macros) -> Option<MacroSignature> {
    let outline = macros::outline(definition)?;
    let parameters = Vec::from_iter(outline.parameters.iter().map(|&(_, accepts)| Parameter {
        label: accepts.first().map_or("object", |kind| kind.noun()),
        accepts: if accepts.is_empty() { macros::OPERAND_KINDS } else { accepts },
    }));
    let icon = outline.example.and_then(|example| icon(&example, available));
    Some(MacroSignature {
        name: definition.name.clone(),
        parameters,
        icon: icon.map_or_else(|| DEFAULT_ICON.into(), Arc::from),
    })
}

/// Draws the figure that a macro makes from its examples: first its inputs, then its results.
/// Returns `None` if the example fails, or shows nothing.
fn icon(example: &str, available: &Macros) -> Option<Vec<IconStroke>> {
    let mut world = Board::empty_world();
    world.insert_resource(available.clone());
    let board = &mut Board::new(&mut world);
    let mut results = Vec::new();
    let outcome = command::run_script(board, example, &mut |_, reply| {
        if let Reply::Made(ids) = reply {
            results = ids;
        }
    });
    if outcome.is_err() {
        return None;
    }
    let objects = board.evaluated();
    let mut view = objects.views().all[0].clone();
    fitting::fit(objects, &mut view);
    // Fitting leaves a margin for panels, which an icon does not need.
    let [min, max] = view.window?.corners();
    let margin = (max - min).max_element() * 0.12;
    view.window = Window::new(min + margin, max - margin);
    let canvas = Canvas { size: UVec2::splat((24.0 * PIXELS_PER_UNIT) as u32), density: 1.0 };
    let mut list = DisplayList::default();
    Scene { view: &view, shows_labels: false, ..Scene::new(objects, canvas, Theme::LIGHT) }
        .project(&mut list);
    let strokes = |of_results: bool| {
        let ids =
            objects.listed().map(|(_, object)| object.id).filter(|id| results.contains(id) == of_results);
        Vec::from_iter(ids.flat_map(|id| trace(objects, &view, &list, id)).take(MAX_STROKES))
    };
    Some([strokes(false), vec![IconStroke::ResultFollows], strokes(true)].concat())
        .filter(|strokes| strokes.len() > 1)
}

/// Returns the icon strokes for the marks of one object.
fn trace(objects: Objects<'_>, view: &View, list: &DisplayList, id: Id) -> Vec<IconStroke> {
    let to_units =
        |pixel: DVec2| (pixel / PIXELS_PER_UNIT).round().clamp(DVec2::ZERO, DVec2::splat(24.0)).as_i8vec2();
    let viewport = list.chart(objects, view).viewport;
    if let Some(Value::Conic(conic)) = objects.get(id).map(|object| object.value())
        && let Some((centre, radius)) = conic.principal_form().and_then(|shape| shape.as_circle())
    {
        let centre = to_units(viewport.to_pixel(centre));
        let radius = to_units(DVec2::splat(radius * viewport.scale)).x;
        return vec![IconStroke::Oval(centre.x, centre.y, radius, radius)];
    }
    let dots = list.dots.iter().filter(|dot| dot.owner == Some(id)).map(|dot| to_units(dot.centre));
    let is_visible =
        |[from, to]: [DVec2; 2]| from.midpoint(to).clamp(DVec2::ZERO, viewport.size) == from.midpoint(to);
    let chords = list.chords().filter(|&(ends, owner)| owner == Some(id) && is_visible(ends));
    let bars = chords.map(|(ends, _)| ends.map(to_units)).filter(|[from, to]| from != to);
    dots.map(|dot| IconStroke::Dot(dot.x, dot.y))
        .chain(bars.map(|[from, to]| IconStroke::Bar(from.x, from.y, to.x, to.y)))
        .collect()
}

/// Puts a macro into the user's library, with all that it calls; or takes it out.
pub(super) fn set_in_library(
    context: &mut UiContext<'_>,
    name: &str,
    is_in_library: bool,
) -> Result<(), Error> {
    let Some(home) = context.home().cloned() else { return Ok(()) };
    let with_callees = macros::with_callees(context.objects(), name);
    let outcome = match with_callees.first() {
        // A macro that leaves the library stays in the document, so that a slip loses nothing.
        Some(definition) if !is_in_library => context
            .board
            .apply(Edit::Macro(name.into(), Some(definition.clone())))
            .map_err(Error::from)
            .and_then(|_| home.delete_macro(name)),
        _ => with_callees.iter().try_for_each(|definition| home.save_macro(definition)),
    };
    // Any file of the library that cannot be read was reported when the app started.
    preferences::load_library(&mut context.board, &home);
    outcome
}

#[cfg(test)]
mod tests {
    use poncelet_core::testing::{figure, run};

    use super::*;

    #[test]
    fn a_signature_is_cached_while_its_macro_exists_and_is_then_freed() {
        let mut figure = figure("Macro Half(A = (0, 0), B = (2, 0)) = Midpoint(A, B)");
        let mut tools = MacroTools::default();
        let mut offered = |figure: &poncelet_core::Figure, count| {
            let signatures = tools.accepting(figure.objects().macros(), &vec![Kind::Point; count]);
            signatures.first().map(Arc::downgrade)
        };
        let first = offered(&figure, 2).unwrap();
        assert!(offered(&figure, 1).is_none() && offered(&figure, 3).is_none());
        assert!(first.ptr_eq(&offered(&figure, 2).unwrap()));
        run(&mut figure, "Macro Half(A = (0, 0), B = (4, 0)) = Midpoint(B, A)");
        assert!(offered(&figure, 2).is_some() && first.upgrade().is_none());
    }
}
