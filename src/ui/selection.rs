//! The card beside a selection: what can be made from it, and what can be done to it.

use std::ops::RangeInclusive;

use bevy_egui::egui::{self, Align2, Pos2, Rect, RichText, Sense, Ui, Vec2, vec2};

use super::command_bar::CommandBar;
use super::style::{GAP, TOUCH, color};
use super::widgets::{self, Float, Tile};
use super::{Surface, bridge, glyph};
use crate::board::{Dependency, Edit, Id, Object, Refusal, Rgb, Style};
use crate::input::{Tool, offers};
use crate::lang::describe::{self, Digits};
use crate::math::as_real;
use crate::ops::{Given, Memory, Number};
use crate::view::{Theme, View, written_name};

const NAME: &str = "selection";

#[derive(Default)]
pub(super) struct SelectionCard {
    shows_colors: bool,
    placed: Option<Placement>,
    /// The range of the slider while it is held, which is one step of undo.
    slide: Option<RangeInclusive<f64>>,
}

/// Where the card is, and what that was chosen for.
struct Placement {
    corner: Pos2,
    chosen: Vec<Id>,
    size: Vec2,
    space: Rect,
}

enum Choice {
    Make(Dependency),
    ToggleColors,
    Color(Option<Rgb>),
    Label(bool),
    Hide(bool),
    Redefine(Id),
    Delete,
    Slide(Id, Number, RangeInclusive<f64>),
}

impl SelectionCard {
    pub fn show(&mut self, surface: &mut Surface<'_>, space: Rect, commands: &mut CommandBar) {
        let (egui, theme, objects) = (surface.egui, surface.theme, surface.objects());
        let chosen: Vec<_> = surface.bench().chosen.iter().filter_map(|&id| objects.get(id)).collect();
        if chosen.is_empty() || surface.bench().tool() != Tool::Move {
            (self.shows_colors, self.placed) = (false, None);
            return;
        }
        let float = Float { name: NAME, pivot: Align2::LEFT_TOP, at: self.position(surface, space) };
        let (_, choice) = float.card(egui, &theme, |ui| {
            let width = widgets::widest(egui).min(560.0);
            ui.set_max_width(width.min(340.0));
            let heading = egui::Label::new(
                RichText::new(caption(surface, &chosen)).size(14.0).color(color(theme.quiet)),
            )
            .truncate();
            egui::Frame::new()
                .inner_margin(egui::Margin { left: 12, right: 12, top: 4, bottom: 0 })
                .show(ui, |ui| ui.add(heading));
            let slid = self.slider(ui, &chosen);
            let pressed = widgets::tiles(ui, &theme, width, self.tiles(surface, &chosen));
            let picked = self.shows_colors.then(|| swatches(ui, &theme)).flatten();
            slid.or(pressed).or(picked)
        });
        if let Some(choice) = choice {
            let outcome = self.carry_out(surface, choice, commands);
            surface.report(outcome);
            egui.request_repaint();
        }
    }

    pub fn end_slide_if_lifted(&mut self, surface: &mut Surface<'_>) {
        if self.slide.take_if(|_| !surface.egui.input(|input| input.pointer.any_down())).is_some() {
            surface.board().release();
        }
    }

    /// Near the last tap, where it hides the fewest points, since one of them may be wanted next.
    fn position(&mut self, surface: &Surface<'_>, space: Rect) -> Pos2 {
        let (egui, bench) = (surface.egui, surface.bench());
        let size = egui.memory(|memory| memory.area_rect(NAME)).map_or(Vec2::ZERO, |rect| rect.size());
        // Under a finger that is using it, it stays put as it grows.
        let is_kept = |old: &&Placement| {
            old.chosen == bench.chosen
                && old.space == space
                && (old.size == size.round() || self.shows_colors)
        };
        if let Some(old) = self.placed.as_ref().filter(is_kept) {
            return old.corner;
        }
        let tap = bench.last_tap.map_or(space.right_center(), |pixel| bridge::position(egui, pixel));
        let inner = space.shrink(GAP);
        let dots = surface.world.resource::<View>().list.dots.iter().take(2000);
        let dots: Vec<_> = dots.map(|dot| bridge::position(egui, dot.centre)).chain([tap; 4]).collect();
        let cost = |rect: &Rect| {
            let hidden = dots.iter().filter(|&&dot| rect.expand(TOUCH / 2.0).contains(dot)).count();
            hidden as f32 * 400.0
                + rect.distance_to_pos(tap)
                + 0.2 * rect.center().distance(tap + vec2(0.0, TOUCH))
        };
        let steps = (-8..=8).flat_map(|x| (-8..=8).map(move |y| vec2(x as f32 * 70.0, y as f32 * 45.0)));
        let corners = steps.map(|step| (tap + step - size / 2.0).min(inner.max - size).max(inner.min));
        let position = corners
            .map(|corner| Rect::from_min_size(corner, size))
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))
            .map_or(tap, |rect| rect.min);
        self.placed =
            Some(Placement { corner: position, chosen: bench.chosen.clone(), size: size.round(), space });
        position
    }

    fn tiles(&self, surface: &Surface<'_>, chosen: &[Object<'_>]) -> Vec<Tile<Choice>> {
        let offers = offers::for_selection(surface.objects(), &surface.bench().chosen).into_iter();
        let make = |offer: Dependency| {
            let operation = offer.operation;
            Tile::new(operation.icon, operation.word, Choice::Make(offer)).tip(operation.help)
        };
        let is_labelled =
            chosen.iter().all(|object| object.style().shows_label.unwrap_or(object.kind().is_labelled()));
        let is_hidden = chosen.iter().all(|object| object.style().is_hidden);
        let (eye, word) = if is_hidden { (glyph::EYE, "Show") } else { (glyph::EYE_OFF, "Hide") };
        let mut tiles: Vec<_> = offers.map(make).collect();
        tiles.extend([
            Tile::new(glyph::PALETTE, "Colour", Choice::ToggleColors).on(self.shows_colors).starting_group(),
            Tile::new(
                glyph::TAG,
                if is_labelled { "No label" } else { "Label" },
                Choice::Label(!is_labelled),
            ),
            Tile::new(eye, word, Choice::Hide(!is_hidden)),
        ]);
        if let [only] = chosen {
            tiles.push(
                Tile::new(glyph::PENCIL, "Redefine", Choice::Redefine(only.id)).tip("Change its definition"),
            );
        }
        tiles.push(
            Tile::new(glyph::TRASH, "Delete", Choice::Delete).tip("With all that is made from it (Delete)"),
        );
        tiles
    }

    /// For a lone free real number.
    fn slider(&self, ui: &mut Ui, chosen: &[Object<'_>]) -> Option<Choice> {
        let [object] = chosen else { return None };
        let Memory::Given(Given::Number(number)) = *object.memory() else { return None };
        let unit = if number.is_angle { 1_f64.to_radians() } else { 1.0 };
        let mut value = as_real(number.value)? / unit;
        let reach = 10_f64.powf(value.abs().log10().ceil().clamp(1.0, 300.0));
        let range = self.slide.clone().unwrap_or(if number.is_angle { 0.0..=360.0 } else { -reach..=reach });
        ui.spacing_mut().slider_width = 316.0;
        let slider = egui::Slider::new(&mut value, range.clone())
            .show_value(false)
            .clamping(egui::SliderClamping::Edits);
        let response = egui::Frame::new().inner_margin(vec2(12.0, 0.0)).show(ui, |ui| ui.add(slider)).inner;
        response
            .changed()
            .then(|| Choice::Slide(object.id, Number { value: (value * unit).into(), ..number }, range))
    }

    fn carry_out(
        &mut self,
        surface: &mut Surface<'_>,
        choice: Choice,
        commands: &mut CommandBar,
    ) -> Result<(), Refusal> {
        match choice {
            Choice::Make(offer) => {
                let near = surface.bench().last_tap.map(|pixel| surface.chart().place(pixel));
                offers::accept(&mut surface.board(), offer, near)?;
                surface.bench_mut().chosen.clear();
            }
            Choice::ToggleColors => self.shows_colors ^= true,
            Choice::Color(color) => restyle(surface, |style| Style { color, ..style })?,
            Choice::Label(shows) => restyle(surface, |style| Style { shows_label: Some(shows), ..style })?,
            Choice::Hide(is_hidden) => {
                restyle(surface, |style| Style { is_hidden, ..style })?;
                surface.bench_mut().chosen.clear();
            }
            Choice::Redefine(id) => {
                let objects = surface.objects();
                let definition =
                    describe::definition(objects, objects.get(id).ok_or(Refusal::Gone)?, Digits::PRINTED);
                commands.open_with(format!("{} = {definition}", objects.title(id)));
                surface.bench_mut().chosen.clear();
            }
            Choice::Delete => surface.requests.push(super::Request::Delete),
            Choice::Slide(id, number, range) => {
                if self.slide.replace(range).is_none() {
                    surface.board().hold();
                }
                surface.board().apply(Edit::Move(id, Memory::Given(Given::Number(number))))?;
            }
        }
        Ok(())
    }
}

pub(super) fn delete(surface: &mut Surface<'_>) {
    if surface.bench().tool() == Tool::Move {
        let chosen = std::mem::take(&mut surface.bench_mut().chosen);
        let outcome = surface.board().delete_all(&chosen);
        surface.report(outcome);
    }
}

fn restyle(surface: &mut Surface<'_>, change: impl Fn(Style) -> Style) -> Result<(), Refusal> {
    let chosen = surface.bench().chosen.clone();
    surface.board().restyle_all(&chosen, change)
}

fn caption(surface: &Surface<'_>, chosen: &[Object<'_>]) -> String {
    match chosen {
        [only] => {
            format!("{} = {}", surface.objects().title(only.id), describe::summary(surface.objects(), *only))
                .chars()
                .take(200)
                .collect()
        }
        _ => Vec::from_iter(chosen.iter().take(40).filter_map(|object| object.name()).map(written_name))
            .join(", "),
    }
}

fn swatches(ui: &mut Ui, theme: &Theme) -> Option<Choice> {
    let colors = Rgb::PALETTE.map(|(name, color)| (name, Some(color))).into_iter().chain([("usual", None)]);
    let row = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let pressed = colors.filter(|&(name, swatch)| {
            let (_, rect) = ui.allocate_space(Vec2::splat(TOUCH));
            let response = ui.interact(rect, ui.layer_id().id.with(name), Sense::click());
            widgets::highlight(ui, theme, &response, false);
            match swatch {
                Some(swatch) => ui.painter().circle_filled(rect.center(), 15.0, color(swatch)),
                None => ui.painter().circle_stroke(rect.center(), 14.0, (2.0, color(theme.quiet))),
            };
            response.on_hover_text(name).clicked()
        });
        pressed.last().map(|(_, swatch)| Choice::Color(swatch))
    };
    ui.horizontal(row).inner
}
