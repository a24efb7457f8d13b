//! The card beside a selection: what can be made from it, and what can be done to it.

use std::sync::Arc;

use bevy::platform::collections::HashMap;
use bevy_egui::egui;
use bevy_egui::egui::{Align2, Pos2, Rect, RichText, Ui, Vec2, vec2};
use glam::DVec2;
use poncelet_core::animation::Animator;
use poncelet_core::board::{Edit, Freedom, Id, Object, Refusal, Style};
use poncelet_core::command::actions::reasoning;
use poncelet_core::command::print::describe;
use poncelet_core::command::{Construction, Error};
use poncelet_core::i18n::tr;
use poncelet_core::solve::{self, Grab};
use poncelet_core::view::{Chart, Preview, Theme, display_name, geometry_name, is_all_euclidean};
use poncelet_ops::{Kind, Needs, ObjectState, Value};

use super::constraint_buttons::ConstraintAction;
use super::macro_tools::MacroTools;
use super::selection_placement::CardPlacement;
use super::sliders::play_tile;
use super::{complex_note, constraint_buttons, context_menu};
use crate::input::offers::{self, SelectionOffer};
use crate::input::{Callable, MacroSignature, Tool};
use crate::ui::context::{Request, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::{GAP, PADDING, color};
use crate::ui::widgets::{FloatingPanel, Tile, glyph, icons};

const NAME: &str = "selection";
/// The largest selection that a macro can be made of.
const MAX_IN_A_MACRO: usize = 100;

/// The card that is shown while objects are selected.
#[derive(Default)]
pub(crate) struct SelectionCard {
    /// The world position of each object before it was sent to infinity.
    finite_positions: HashMap<Id, DVec2>,
    placement: Option<CardPlacement>,
    analysis: Option<SelectionAnalysis>,
}

/// What is worked out once for a selection, and not in every frame.
struct SelectionAnalysis {
    key: AnalysisKey,
    offers: Vec<SelectionOffer>,
    /// For a single point, the sentences on what it lies on.
    incidences: Option<String>,
}

/// All that an analysis depends on.
#[derive(PartialEq)]
struct AnalysisKey {
    selected: Vec<Id>,
    history_state: Option<u64>,
    geometry: Option<Id>,
}

enum SelectionAction {
    Make(SelectionOffer),
    Constrain(ConstraintAction),
    /// Makes an object another of its operation's results, by this edit.
    NextRoot(Id, Edit),
    SendToInfinity(Id, ObjectState),
    BringBack(Id),
    SetTrail(bool),
    Request(Request),
    /// Makes a point free, where it is.
    Detach(Id),
    /// Selects this object in place of the one that was tapped last.
    SelectAlternative(Id),
    SetHidden(bool),
    SetHiddenInView(bool),
}

impl SelectionAnalysis {
    fn new(context: &mut UiContext<'_>, key: AnalysisKey) -> Self {
        let incidences = match key.selected[..] {
            [only] => constraint_buttons::describe_incidences(&mut context.board, only),
            _ => None,
        };
        let objects = context.objects();
        let tap = context.editor.selection.last_tap.and_then(|tap| tap.position);
        let scale = match context.active_chart().zip(tap) {
            Some((chart, position)) => chart.scale_at(position) / context.canvas.density,
            None => 1280.0 / (objects.window().corners()[1] - objects.window().corners()[0]).x,
        };
        Self { offers: offers::for_selection(objects, &key.selected, tap, scale), key, incidences }
    }
}

impl SelectionCard {
    /// Shows the card within `space`. Returns previews of what the button under the pointer would make.
    pub fn show(
        &mut self,
        context: &mut UiContext<'_>,
        macro_tools: &mut MacroTools,
        space: Rect,
    ) -> Vec<Preview> {
        let kinds = context.objects().kinds(context.selected());
        if kinds.is_empty() || context.tool() != Tool::Move {
            self.placement = None;
            self.analysis = None;
            return Vec::new();
        }
        let key = AnalysisKey {
            selected: context.selected().to_vec(),
            history_state: context.objects().history().state_id(),
            geometry: context.objects().geometry(),
        };
        let cached = self.analysis.take().filter(|analysis| analysis.key == key);
        let analysis = cached.unwrap_or_else(|| SelectionAnalysis::new(context, key));
        let macros = macro_tools.accepting(context.objects().macros(), &kinds);
        let panel = FloatingPanel { name: NAME, pivot: Align2::LEFT_TOP, at: self.position(context, space) };
        let width = (space.width() - 2.0 * (GAP + PADDING)).clamp(210.0, 560.0);
        let (_, (action, hovered)) =
            panel.card(context.egui, &context.theme, |ui| contents(ui, context, &analysis, &macros, width));
        let Some(action) = action else {
            let previews = hovered.map(|offer| offer.previews.clone()).unwrap_or_default();
            self.analysis = Some(analysis);
            return previews;
        };
        context.editor.notice.clear();
        if let Err(error) = self.apply(context, action) {
            context.editor.notice.show(error.message());
        }
        if let Some(placement) = &mut self.placement {
            placement.is_in_use = true;
        }
        context.egui.request_repaint();
        Vec::new()
    }

    fn position(&mut self, context: &UiContext<'_>, space: Rect) -> Pos2 {
        let size =
            context.egui.memory(|memory| memory.area_rect(NAME)).map_or(Vec2::ZERO, |rect| rect.size());
        self.placement.take_if(|placement| !placement.is_valid(context, size, space));
        self.placement.get_or_insert_with(|| CardPlacement::choose(context, size, space)).corner
    }

    fn apply(&mut self, context: &mut UiContext<'_>, action: SelectionAction) -> Result<(), Error> {
        match action {
            SelectionAction::Make(offer) => {
                let ids = context.board.add_results(&offer.dependency, offer.near)?;
                context.editor.selection.ids.clear();
                context.editor.notice.announce(context.board.objects(), &ids);
            }
            SelectionAction::Constrain(action) => constraint_buttons::apply(context, action),
            SelectionAction::NextRoot(id, edit) => apply_within_requirements(context, id, edit)?,
            SelectionAction::SendToInfinity(id, state) => {
                if let Some(position) = context.objects().get(id).and_then(|object| object.value().position())
                {
                    self.finite_positions.insert(id, position);
                }
                apply_within_requirements(context, id, Edit::Move(id, state))?;
            }
            SelectionAction::BringBack(id) => {
                let value = context.objects().get(id).ok_or(Refusal::Gone)?.value();
                let position =
                    self.finite_positions.remove(&id).unwrap_or_else(|| position_in_sight(context, value));
                let mut grab = Grab::new(&mut context.board, id, None);
                grab.move_to(&mut context.board, position);
                grab.release(&mut context.board);
            }
            SelectionAction::Request(request) => context.requests.push(request),
            SelectionAction::Detach(id) => {
                let point = context.objects().get(id).ok_or(Refusal::Gone)?;
                let (name, position) = point.name().zip(point.value().position()).ok_or(Refusal::Gone)?;
                let name = name.to_owned();
                Construction::free_point(position).define_as(&mut context.board, &name)?;
            }
            SelectionAction::SelectAlternative(id) => {
                let selection = &mut *context.editor.selection;
                let replaced = selection.ids.pop();
                let swapped = |&other: &Id| if other == id { replaced } else { Some(other) };
                selection.alternatives = selection.alternatives.iter().filter_map(swapped).collect();
                selection.ids.retain(|&other| other != id);
                selection.ids.push(id);
            }
            SelectionAction::SetTrail(has_trail) => restyle(context, |style| Style { has_trail, ..style })?,
            SelectionAction::SetHidden(is_hidden) => {
                restyle(context, |style| Style { is_hidden, ..style })?;
                context.editor.selection.ids.clear();
            }
            SelectionAction::SetHiddenInView(is_hidden) => {
                let view = context.active_view_index();
                let selected = std::mem::take(&mut context.editor.selection.ids);
                context.board.change_view(view, |view| {
                    view.hidden.retain(|id| !selected.contains(id));
                    view.hidden.extend(selected.iter().filter(|_| is_hidden));
                })?;
            }
        }
        Ok(())
    }
}

/// Fills the card. Returns the action that was pressed, and the offer that is under the pointer.
fn contents<'a>(
    ui: &mut Ui,
    context: &UiContext<'_>,
    analysis: &'a SelectionAnalysis,
    macros: &[Arc<MacroSignature>],
    width: f32,
) -> (Option<SelectionAction>, Option<&'a SelectionOffer>) {
    let theme = &context.theme;
    let objects = context.objects();
    let selected = Vec::from_iter(context.selected().iter().filter_map(|&id| objects.get(id)));
    ui.set_max_width(width);
    let (_, top) = ui.allocate_space(vec2(width.min(340.0), 22.0));
    if let [only] = selected[..] {
        explain(ui, theme, width, complex_note::lines(objects, only));
        explain(ui, theme, width, Vec::from_iter(analysis.incidences.clone()));
    }
    // These come first, so that they stay put as the offers change.
    let mut tiles = motion_tiles(context, &selected);
    let first_offer = tiles.len();
    tiles.extend(main_tiles(context, &selected, &analysis.offers, macros));
    let (pressed, hovered) = widgets::tiles_with_hover(ui, theme, width, tiles);
    let hovered = hovered.and_then(|k| analysis.offers.get(k.checked_sub(first_offer)?));
    let heading = hovered.map_or_else(|| caption(context, &selected), |offer| describe_offer(context, offer));
    let rect = top.with_max_x(ui.min_rect().right()).shrink2(vec2(12.0, 0.0)).translate(vec2(0.0, 4.0));
    ui.new_child(egui::UiBuilder::new().max_rect(rect))
        .add(egui::Label::new(RichText::new(heading).size(14.0).color(color(theme.muted))).truncate());
    (alternatives_row(ui, context).or(pressed), hovered)
}

/// Returns a world position in the active view that lies towards an object at infinity.
fn position_in_sight(context: &UiContext<'_>, value: &Value) -> DVec2 {
    let direction = if let Value::Point(point) = value {
        point.direction_at_infinity().unwrap_or_default()
    } else {
        DVec2::ZERO
    };
    let in_view = |chart: Chart| {
        let size = chart.viewport.size;
        let centre = chart
            .to_world(size / 2.0)
            .filter(|_| chart.duality.is_none() && chart.shows_plane_at(size / 2.0))?;
        Some(centre + direction * size.min_element() / (3.0 * chart.scale_at(centre)))
    };
    context.active_chart().and_then(in_view).unwrap_or(direction)
}

/// Returns the buttons that construct, constrain and edit. The first ones are those of `offers`, in order.
fn main_tiles(
    context: &UiContext<'_>,
    selected: &[Object<'_>],
    offers: &[SelectionOffer],
    macros: &[Arc<MacroSignature>],
) -> Vec<Tile<SelectionAction>> {
    if selected.iter().all(|object| object.dependency().is_requirement()) {
        return vec![
            Tile::new(glyph::TRASH, "Remove", SelectionAction::Request(Request::Delete))
                .tip("The figure stays as it is, and is free again (Delete)"),
        ];
    }

    let offer_tile = |offer: &SelectionOffer| {
        let operation = offer.dependency.operation;
        Tile::new(operation.icon, operation.button_label, SelectionAction::Make(offer.clone()))
            .tip(operation.help)
    };
    let macro_tile = |signature: &Arc<MacroSignature>| {
        let action = SelectionAction::Request(Request::Ask(Callable::Macro(signature.clone())));
        Tile::new(signature.icon.clone(), &signature.name, action).with_key(&signature.name).tip("Your macro")
    };
    let mut tiles = Vec::from_iter(offers.iter().map(offer_tile).chain(macros.iter().map(macro_tile)));
    for (k, tile) in constraint_buttons::tiles(context.objects(), selected, offers).into_iter().enumerate() {
        let tile = tile.map(SelectionAction::Constrain);
        tiles.push(if k == 0 { tile.starting_group() } else { tile });
    }
    let is_hidden = selected.iter().all(|object| object.style().is_hidden);
    let (eye, label) = if is_hidden { (glyph::EYE, "Show") } else { (glyph::EYE_OFF, "Hide") };
    tiles.extend([
        context_menu::edit_tile().map(SelectionAction::Request).starting_group(),
        context_menu::copy_tile().map(SelectionAction::Request),
        Tile::new(eye, label, SelectionAction::SetHidden(!is_hidden)),
    ]);
    let is_hidden_here = selected.iter().all(|object| context.active_view().hidden.contains(&object.id));
    if is_hidden_here {
        tiles.push(Tile::new(glyph::EYE, "Show here", SelectionAction::SetHiddenInView(false)));
    } else if context.objects().views().all.len() > 1 {
        tiles.push(
            Tile::new(glyph::EYE_OFF, "Hide here", SelectionAction::SetHiddenInView(true))
                .tip("In this view alone"),
        );
    }
    if selected.len() <= MAX_IN_A_MACRO
        && selected.iter().any(|object| !object.dependency().parents.is_empty())
    {
        tiles.push(
            Tile::new(glyph::WRENCH, "Macro", SelectionAction::Request(Request::NameMacro))
                .tip("Make a tool that repeats this construction"),
        );
    }
    tiles.push(context_menu::delete_tile().map(SelectionAction::Request));
    tiles
}

/// Shows a button for each other object that the last tap may have meant.
fn alternatives_row(ui: &mut Ui, context: &UiContext<'_>) -> Option<SelectionAction> {
    let alternatives = Vec::from_iter(
        context
            .editor
            .selection
            .alternatives
            .iter()
            .filter_map(|&id| context.objects().get(id))
            .filter(|object| object.name().is_some()),
    );
    let row = |ui: &mut Ui| {
        ui.add_space(12.0);
        ui.label(RichText::new(tr!("Or did you mean")).size(14.0).color(color(context.theme.muted)));
        let label = |object: &Object<'_>| {
            let noun = tr(object.kind().noun());
            let name = display_name(&context.objects().display_name(object.id)).to_string();
            // Automatic names such as `plane` and `solid2` already say what the object is.
            if name.starts_with(&noun) { name } else { format!("{noun} {name}") }
        };
        alternatives
            .iter()
            .filter(|object| widgets::text_button(ui, &context.theme, &label(object), false))
            .last()
            .map(|object| SelectionAction::SelectAlternative(object.id))
    };
    (!alternatives.is_empty()).then(|| ui.horizontal_wrapped(row).inner).flatten()
}

/// Returns the buttons that have to do with how the selection moves.
fn motion_tiles(context: &UiContext<'_>, selected: &[Object<'_>]) -> Vec<Tile<SelectionAction>> {
    let objects = context.objects();
    let mut tiles = Vec::new();
    if let &[only @ Object { id, .. }] = selected {
        let next = |edit| {
            Tile::new(icons::NEXT_ROOT, "Next result", SelectionAction::NextRoot(id, edit))
                .tip("Become another of its several results")
        };
        tiles.extend(solve::next_root(objects, id).map(next));
        tiles.extend(
            Animator::can_animate(objects, id)
                .then(|| play_tile(context, id, SelectionAction::Request(Request::Play(id)))),
        );
        if only.kind() == Kind::Point
            && only.dependency().freedom() != Freedom::Free
            && only.value().position().is_some()
        {
            tiles.push(
                Tile::new(glyph::UNLINK, "Tear off", SelectionAction::Detach(id))
                    .tip("Make it a free point, where it is"),
            );
        }
        tiles.extend(solve::state_at_infinity(objects, id).map(
            |state| match only.value().central_position() {
                None if only.value().is_real() => {
                    Tile::new(icons::INFINITY, "Bring back", SelectionAction::BringBack(id))
                }
                _ => Tile::new(icons::INFINITY, "To infinity", SelectionAction::SendToInfinity(id, state)),
            },
        ));
    }
    if selected.iter().all(|object| object.kind().has_shape()) {
        let has_trail = selected.iter().all(|object| object.style().has_trail);
        let tip = "Leave a fading trail while moving";
        tiles.push(
            Tile::new(icons::TRAIL, "Trail", SelectionAction::SetTrail(!has_trail)).on(has_trail).tip(tip),
        );
    }
    tiles
}

/// Returns the statement that an offer stands for, with its value if that is a number or a truth value.
fn describe_offer(context: &UiContext<'_>, offer: &SelectionOffer) -> String {
    let names = Vec::from_iter(
        offer.dependency.operands().iter().take(40).map(|&id| context.objects().display_name(id)),
    );
    let statement =
        describe::call(offer.dependency.operation, &Vec::from_iter(names.iter().map(String::as_str)));
    let text = match &offer.previews[0].value {
        Value::Number(number) => format!("{statement} = {}", number.display_text()),
        Value::Boolean(holds) => format!("{statement}: {}", if *holds { tr!("yes") } else { tr!("no") }),
        _ => statement,
    };
    let is_geometry_obvious =
        offer.dependency.operation.needs == Needs::Nothing || is_all_euclidean(context.objects());
    if is_geometry_obvious {
        text
    } else {
        format!("{text} ({})", geometry_name(context.objects(), offer.dependency.geometry()))
    }
}

/// Applies an edit to an object and meets the requirements again, or else changes nothing.
fn apply_within_requirements(context: &mut UiContext<'_>, id: Id, edit: Edit) -> Result<(), Error> {
    context.board.transaction(|board| {
        board.apply(edit)?;
        reasoning::restore_constraints(board, &[id])
    })
}

fn restyle(context: &mut UiContext<'_>, change: impl Fn(Style) -> Style) -> Result<(), Refusal> {
    context.board.restyle_all(&context.editor.selection.ids, change)
}

/// Returns the definition of a single object, or the names of several.
fn caption(context: &UiContext<'_>, selected: &[Object<'_>]) -> String {
    match selected {
        [only] if let Value::Undefined(reason) = only.value() => {
            tr!("No value: {reason}", reason = tr(reason))
        }
        [only] => format!(
            "{} = {}",
            context.objects().display_name(only.id),
            describe::summary(context.objects(), *only)
        )
        .chars()
        .take(200)
        .collect(),
        _ => Vec::from_iter(selected.iter().take(40).filter_map(|object| object.name()).map(display_name))
            .join(", "),
    }
}

/// Shows a sentence, and lines of values below it.
fn explain(ui: &mut Ui, theme: &Theme, width: f32, lines: Vec<String>) {
    for (k, line) in lines.into_iter().enumerate() {
        let text = RichText::new(line).size(15.0).color(color(if k == 0 {
            theme.foreground
        } else {
            theme.complex
        }));
        egui::Frame::new().inner_margin(vec2(12.0, 0.0)).show(ui, |ui| {
            ui.set_max_width(width - 24.0);
            ui.add(egui::Label::new(text).wrap());
        });
    }
}
