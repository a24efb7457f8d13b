//! The numbers that are not drawn on the figure, with a slider for each that can be changed.

use std::ops::RangeInclusive;

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Rect, ScrollArea, Ui, vec2};
use glam::DVec2;
use poncelet_core::animation::Animator;
use poncelet_core::board::{CachedFilter, Freedom, Id, Object, Objects, ViewKind};
use poncelet_core::i18n::tr;
use poncelet_core::solve::Grab;
use poncelet_core::view::{display_name, is_all_euclidean, measure_geometry_names};
use poncelet_math::as_real;
use poncelet_ops::{Formula, Kind, Number, OpId, Value};

use crate::ui::context::{Request, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::{GAP, PADDING, color};
use crate::ui::widgets::{FloatingPanel, Tile, icons, style};

/// The name of the panel's egui area.
pub(crate) const NAME: &str = "sliders";
const WIDTH: f32 = 288.0;
const ROW_HEIGHT: f32 = 60.0;
const MAX_ROWS: f32 = 5.5;

/// The panel of numbers.
#[derive(Default)]
pub(crate) struct Sliders {
    numbers: CachedFilter,
    /// The drag of a slider's handle. The range of a free number stays as it is until that ends.
    held: Option<(Grab, RangeInclusive<f64>)>,
}

enum SliderAction {
    Select(Id),
    Play(Id),
    Slide(Id, f64, RangeInclusive<f64>),
}

impl Sliders {
    /// Shows the panel in the top left corner of `space`, if the figure has such numbers.
    pub fn show(&mut self, context: &mut UiContext<'_>, space: Rect) {
        let egui = context.egui;
        let objects = context.objects();
        let is_listed = |object: &Object<'_>| {
            object.kind() == Kind::Number
                && object.name().is_some()
                && object.dependency().operation.annotation.is_none()
        };
        let numbers = self.numbers.matching(objects, is_listed);
        // A volume is left out if it is written under its solid in a view.
        let has_solid_view = objects.views().all.iter().any(|view| view.kind == ViewKind::Solid);
        let is_written = |object: Object<'_>| {
            has_solid_view
                && objects
                    .parents(object)
                    .next()
                    .is_some_and(|parent| parent.solid().is_some() && objects.is_shown(parent))
        };
        let shown = Vec::from_iter(
            numbers
                .iter()
                .filter_map(|&id| objects.get(id))
                .filter(|&object| objects.is_shown(object) && !is_written(object)),
        );
        if shown.is_empty() || space.height() < ROW_HEIGHT + GAP + 2.0 * PADDING {
            return;
        }
        let height = (space.height() - 2.0 * (GAP + PADDING))
            .min(ROW_HEIGHT * MAX_ROWS.min(shown.len() as f32))
            .max(ROW_HEIGHT);
        let panel = FloatingPanel { name: NAME, pivot: Align2::LEFT_TOP, at: space.min + vec2(GAP, GAP) };
        let (_, action) = panel.card(egui, &context.theme, |ui| {
            ui.set_width(WIDTH.min(widgets::max_card_width(egui)));
            ui.spacing_mut().item_spacing.y = 0.0;
            let rows = |ui: &mut Ui, visible: std::ops::Range<usize>| {
                shown[visible].iter().filter_map(|&object| self.row(ui, context, object)).last()
            };
            ScrollArea::vertical()
                .max_height(height)
                .min_scrolled_height(height)
                .show_rows(ui, ROW_HEIGHT, shown.len(), rows)
                .inner
        });
        match action {
            Some(SliderAction::Select(id)) => context.select(id),
            Some(SliderAction::Play(id)) => context.requests.push(Request::Play(id)),
            Some(SliderAction::Slide(id, value, range)) => {
                let board = &mut context.board;
                let (grab, _) = self.held.get_or_insert_with(|| (Grab::new(board, id, None), range));
                grab.move_to(board, DVec2::X * value);
            }
            None => {}
        }
    }

    /// Returns whether a slider is being dragged.
    pub fn is_held(&self) -> bool {
        self.held.is_some()
    }

    /// Ends the drag of a slider once the pointer has lifted. Call this even while the panel is hidden.
    pub fn release_if_lifted(&mut self, context: &mut UiContext<'_>) {
        if let Some((grab, _)) = self.held.take_if(|_| !context.egui.input(|input| input.pointer.any_down()))
        {
            grab.release(&mut context.board);
        }
    }

    fn row(&self, ui: &mut Ui, context: &UiContext<'_>, object: Object<'_>) -> Option<SliderAction> {
        let theme = &context.theme;
        let objects = context.objects();
        let id = object.id;
        let (_, whole) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
        // A slider with two positions is a switch, and leaves the room to its caption.
        let operands = Vec::from_iter(objects.parents(object).map(|parent| parent.value().clone()));
        let is_switch = object.dependency().operation.id == OpId::Slider
            && operands == [0.0, 1.0, 1.0].map(|x| Value::from(Number::scalar(x.into())));
        let (label, rest) =
            whole.split_left_right_at_x(if is_switch { whole.right() - 64.0 } else { whole.left() + 84.0 });
        let plays = !is_switch && Animator::can_animate(objects, id);
        let (track, button) =
            rest.split_left_right_at_x(rest.right() - if plays { style::TOUCH } else { 8.0 });
        let held = self.held.as_ref().filter(|(grab, _)| grab.id() == id).map(|(_, range)| range.clone());
        let scale = value_and_range(objects, object).map(|(value, range)| (value, held.unwrap_or(range)));
        let label = if scale.is_some() { label } else { whole };
        let response = widgets::button(
            ui,
            theme,
            label,
            ui.layer_id().id.with(id),
            &objects.display_name(id),
            context.selected().contains(&id),
        );
        let value_text =
            if let Value::Number(number) = object.value() { number.display_text() } else { tr!("no value") };
        // A slider with whole steps shows whole numbers.
        let has_steps =
            object.dependency().operation.id == OpId::Slider && object.dependency().operands().len() == 3;
        let value_text =
            value_text.strip_suffix(".00").filter(|_| has_steps).unwrap_or(&value_text).to_string();
        let value_text =
            if is_switch { if value_text == "0" { tr!("off") } else { tr!("on") } } else { value_text };
        let ink = color(theme.legible(object.style().color.unwrap_or(theme.foreground)));
        let lines = [
            (
                object
                    .style()
                    .caption
                    .as_deref()
                    .map_or_else(|| display_name(&objects.display_name(id)), String::from),
                ink,
            ),
            (value_text + &geometry_suffix(objects, object), color(theme.muted)),
        ];
        widgets::two_lines(ui, label.shrink2(vec2(12.0, 0.0)), lines);
        let mut action = response.clicked().then_some(SliderAction::Select(id));
        if let Some((value, range)) = scale {
            let new_value = widgets::slider(
                ui,
                theme,
                track,
                egui::Id::new(("knob", id)),
                &objects.display_name(id),
                value,
                range.clone(),
            );
            action = action.or(new_value.map(|value| SliderAction::Slide(id, value, range)));
        }
        if plays {
            let mut corner = ui.new_child(egui::UiBuilder::new().max_rect(button));
            let tile = play_tile(context, id, SliderAction::Play(id)).with_key(id);
            action = action.or(widgets::tiles(&mut corner, theme, style::TOUCH + 4.0, vec![tile]));
        }
        action
    }
}

/// Returns the name of a measure's geometry in brackets, or nothing if the whole figure is Euclidean.
pub(super) fn geometry_suffix(objects: Objects<'_>, object: Object<'_>) -> String {
    let geometry = measure_geometry_names(objects, object).filter(|_| !is_all_euclidean(objects));
    geometry.map(|name| format!(" ({name})")).unwrap_or_default()
}

/// Returns the button that starts or stops the animation of an object.
pub(super) fn play_tile<T>(context: &UiContext<'_>, id: Id, action: T) -> Tile<T> {
    if context.player.is_animating(id) {
        Tile::new(icons::PAUSE, "Stop", action)
    } else {
        Tile::new(icons::PLAY, "Play", action).tip("Let it run along its path")
    }
}

/// Returns the value and the range of a number's slider, or `None` unless it is real and can be changed.
fn value_and_range(objects: Objects<'_>, object: Object<'_>) -> Option<(f64, RangeInclusive<f64>)> {
    let (Value::Number(number), dependency) = (object.value(), object.dependency()) else { return None };
    let value = as_real(number.value).filter(|_| dependency.freedom() != Freedom::Determined)?;
    let bound = 10_f64.powf(value.abs().log10().ceil().clamp(1.0, 300.0));
    let range = match dependency.operation.formula {
        Formula::Sliding(slide) => objects.with_operands(dependency, slide.range)?,
        _ if number.is_angle => 0.0..=std::f64::consts::TAU,
        _ => -bound..=bound,
    };
    // An angle that has been played has gone round many times.
    let has_wrapped = number.is_angle && dependency.freedom() == Freedom::Free && !range.contains(&value);
    Some((if has_wrapped { value.rem_euclid(*range.end()) } else { value }, range))
}
