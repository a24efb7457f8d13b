//! The numbers that have no place on the paper: a slider for each that can be changed.

use std::ops::RangeInclusive;

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Rect, ScrollArea, Ui, vec2};
use glam::DVec2;
use poncelet_core::animation::Player;
use poncelet_core::board::{CachedFilter, Freedom, Id, Object, Objects, ViewKind};
use poncelet_core::i18n::tr;
use poncelet_core::solve::Grab;
use poncelet_core::view::{is_all_euclidean, measured_in, written_name};
use poncelet_math::as_real;
use poncelet_ops::{Formula, Kind, Number, Value};

use crate::ui::widgets::style::{GAP, PADDING, color};
use crate::ui::widgets::{Float, Tile, icons, style};
use crate::ui::{Request, UiContext, widgets};

pub(crate) const NAME: &str = "sliders";
const WIDTH: f32 = 288.0;
const ROW: f32 = 60.0;
const MAX_ROWS: f32 = 5.5;

#[derive(Default)]
pub(crate) struct Sliders {
    numbers: CachedFilter,
    /// The range of a free number stays as it is while its knob is held.
    held: Option<(Grab, RangeInclusive<f64>)>,
}

enum Choice {
    Select(Id),
    Play(Id),
    Slide(Id, f64, RangeInclusive<f64>),
}

impl Sliders {
    pub fn show(&mut self, surface: &mut UiContext<'_>, space: Rect) {
        let (egui, objects) = (surface.egui, surface.objects());
        let is_placeless = |object: &Object<'_>| {
            object.kind() == Kind::Number
                && object.name().is_some()
                && object.dependency().operation.annotation.is_none()
        };
        let numbers = self.numbers.of(objects, is_placeless);
        // A volume is written under its solid.
        let has_space = objects.views().all.iter().any(|view| view.kind == ViewKind::Solid);
        let is_written = |object: Object<'_>| {
            has_space
                && objects
                    .parents(object)
                    .next()
                    .is_some_and(|own| own.solid().is_some() && objects.is_shown(own))
        };
        let shown = Vec::from_iter(
            numbers
                .iter()
                .filter_map(|&id| objects.get(id))
                .filter(|&object| objects.is_shown(object) && !is_written(object)),
        );
        if shown.is_empty() || space.height() < ROW + GAP + 2.0 * PADDING {
            return;
        }
        let height =
            (space.height() - 2.0 * (GAP + PADDING)).min(ROW * MAX_ROWS.min(shown.len() as f32)).max(ROW);
        let float = Float { name: NAME, pivot: Align2::LEFT_TOP, at: space.min + vec2(GAP, GAP) };
        let (_, choice) = float.card(egui, &surface.theme, |ui| {
            ui.set_width(WIDTH.min(widgets::widest(egui)));
            ui.spacing_mut().item_spacing.y = 0.0;
            let rows = |ui: &mut Ui, seen: std::ops::Range<usize>| {
                shown[seen].iter().filter_map(|&object| self.row(ui, surface, object)).last()
            };
            ScrollArea::vertical()
                .max_height(height)
                .min_scrolled_height(height)
                .show_rows(ui, ROW, shown.len(), rows)
                .inner
        });
        match choice {
            Some(Choice::Select(id)) => surface.select(id),
            Some(Choice::Play(id)) => surface.requests.push(Request::Play(id)),
            Some(Choice::Slide(id, value, range)) => {
                let mut board = surface.board();
                let (grab, _) = self.held.get_or_insert_with(|| (Grab::new(&mut board, id, None), range));
                grab.move_to(&mut board, DVec2::X * value);
            }
            None => {}
        }
    }

    pub fn are_held(&self) -> bool {
        self.held.is_some()
    }

    pub fn let_go_if_lifted(&mut self, surface: &mut UiContext<'_>) {
        if let Some((grab, _)) = self.held.take_if(|_| !surface.egui.input(|input| input.pointer.any_down()))
        {
            grab.release(&mut surface.board());
        }
    }

    fn row(&self, ui: &mut Ui, surface: &UiContext<'_>, object: Object<'_>) -> Option<Choice> {
        let (theme, objects, id) = (&surface.theme, surface.objects(), object.id);
        let (_, whole) = ui.allocate_space(vec2(ui.available_width(), ROW));
        // A slider with two positions is a switch, and leaves the room to its caption.
        let steps = Vec::from_iter(objects.parents(object).map(|parent| parent.value().clone()));
        let is_switch = object.dependency().operation.name() == "Slider"
            && steps == [0.0, 1.0, 1.0].map(|own| Value::from(Number::plain(own.into())));
        let (label, rest) =
            whole.split_left_right_at_x(if is_switch { whole.right() - 64.0 } else { whole.left() + 84.0 });
        let plays = !is_switch && Player::suits(objects, id);
        let (track, button) =
            rest.split_left_right_at_x(rest.right() - if plays { style::TOUCH } else { 8.0 });
        let held = self.held.as_ref().filter(|(grab, _)| grab.id() == id).map(|(_, range)| range.clone());
        let scale = scale(objects, object).map(|(value, range)| (value, held.unwrap_or(range)));
        let label = if scale.is_some() { label } else { whole };
        let response = widgets::button(
            ui,
            theme,
            label,
            ui.layer_id().id.with(id),
            &objects.title(id),
            surface.bench().chosen.contains(&id),
        );
        let reading =
            if let Value::Number(number) = object.value() { number.reading() } else { tr!("no value") };
        // A slider with whole steps shows whole numbers.
        let has_steps =
            object.dependency().operation.name() == "Slider" && object.dependency().operands().len() == 3;
        let reading = reading.strip_suffix(".00").filter(|_| has_steps).unwrap_or(&reading).to_string();
        let reading = if is_switch { if reading == "0" { tr!("off") } else { tr!("on") } } else { reading };
        let ink = color(theme.legible(object.style().color.unwrap_or(theme.ink)));
        let lines = [
            (
                object
                    .style()
                    .caption
                    .as_deref()
                    .map_or_else(|| written_name(&objects.title(id)), String::from),
                ink,
            ),
            (reading + &geometry_suffix(objects, object), color(theme.quiet)),
        ];
        widgets::two_lines(ui, label.shrink2(vec2(12.0, 0.0)), lines);
        let mut choice = response.clicked().then_some(Choice::Select(id));
        if let Some((value, range)) = scale {
            let slid = widgets::slider(
                ui,
                theme,
                track,
                (egui::Id::new(("knob", id)), &objects.title(id)),
                value,
                range.clone(),
            );
            choice = choice.or(slid.map(|value| Choice::Slide(id, value, range)));
        }
        if plays {
            let mut corner = ui.new_child(egui::UiBuilder::new().max_rect(button));
            let tile = play_tile(surface, id, Choice::Play(id)).told_apart_by(id);
            choice = choice.or(widgets::tiles(&mut corner, theme, style::TOUCH + 4.0, vec![tile]));
        }
        choice
    }
}

/// What follows a measure's value, unless its geometry goes without saying.
pub(crate) fn geometry_suffix(objects: Objects<'_>, object: Object<'_>) -> String {
    let geometry = measured_in(objects, object).filter(|_| !is_all_euclidean(objects));
    geometry.map(|name| format!(" ({name})")).unwrap_or_default()
}

pub(crate) fn play_tile<T>(surface: &UiContext<'_>, id: Id, meaning: T) -> Tile<T> {
    if surface.world.resource::<Player>().plays(id) {
        Tile::new(icons::PAUSE, "Stop", meaning)
    } else {
        Tile::new(icons::PLAY, "Play", meaning).tip("Let it run along its path")
    }
}

/// The value and the range of a real number that can be changed.
fn scale(objects: Objects<'_>, object: Object<'_>) -> Option<(f64, RangeInclusive<f64>)> {
    let (Value::Number(number), made) = (object.value(), object.dependency()) else { return None };
    let value = as_real(number.value).filter(|_| made.freedom() != Freedom::Determined)?;
    let reach = 10_f64.powf(value.abs().log10().ceil().clamp(1.0, 300.0));
    let range = match made.operation.formula {
        Formula::Sliding(slide) => objects.with_operands(made, slide.range)?,
        _ if number.is_angle => 0.0..=std::f64::consts::TAU,
        _ => -reach..=reach,
    };
    // An angle that has been played has gone round many times.
    let is_round = number.is_angle && made.freedom() == Freedom::Free && !range.contains(&value);
    Some((if is_round { value.rem_euclid(*range.end()) } else { value }, range))
}
