//! The card beside a selection: what can be made from it, and what can be done to it.

use bevy::platform::collections::HashMap;
use bevy_egui::egui;
use bevy_egui::egui::{Align2, Pos2, Rect, RichText, Ui, Vec2, vec2};
use glam::DVec2;
use poncelet_core::animation::Player;
use poncelet_core::board::{Edit, Freedom, Id, Object, Refusal, Style};
use poncelet_core::command::Error;
use poncelet_core::command::actions::reasoning;
use poncelet_core::command::print::describe;
use poncelet_core::i18n::tr;
use poncelet_core::solve::Grab;
use poncelet_core::view::{Chart, Display, Preview, Theme, geometry_name, is_all_euclidean, written_name};
use poncelet_core::{command, solve};
use poncelet_ops::{Kind, Needs, ObjectState, Operation, Value};

use super::constraint_buttons::Demand;
use super::sliders::play_tile;
use super::{complex_note, constraint_buttons, context_menu, guidance, macro_tools, sliders};
use crate::input::offers::Offer;
use crate::input::{Tool, offers};
use crate::ui::shell::egui_bridge;
use crate::ui::widgets::style::{GAP, PADDING, TOUCH, color};
use crate::ui::widgets::{Float, Tile, glyph, icons};
use crate::ui::{Request, UiContext, widgets};

const NAME: &str = "selection";
const MAX_IN_A_MACRO: usize = 100;

#[derive(Default)]
pub(crate) struct SelectionCard {
    /// One of its buttons has been pressed, and may be again.
    is_in_use: bool,
    /// Where each object was before it was sent to infinity.
    homes: HashMap<Id, DVec2>,
    placed: Option<Placement>,
    offers: Option<(Occasion, Vec<Offer>)>,
    /// What a lone point lies on.
    incidences: Option<String>,
}

/// A selection, the state of the history, and the geometry in use.
type Occasion = (Vec<Id>, Option<u64>, Option<Id>);

/// Where the card is, and what that was chosen for.
struct Placement {
    corner: Pos2,
    chosen: Vec<Id>,
    size: Vec2,
    space: Rect,
}

enum Choice {
    Make(Offer),
    Demand(Demand),
    NextRoot(Id, Edit),
    SendAway(Id, ObjectState),
    BringBack(Id),
    Trail(bool),
    Ask(Request),
    Tear(Id),
    /// In place of what was tapped last.
    Rival(Id),
    Hide(bool),
    HideHere(bool),
}

impl SelectionCard {
    /// Returns what the button under the pointer would make.
    pub fn show(&mut self, surface: &mut UiContext<'_>, space: Rect) -> Vec<Preview> {
        let key = (
            surface.bench().chosen.clone(),
            surface.objects().history().state(),
            surface.objects().geometry(),
        );
        if self.offers.as_ref().is_none_or(|(known, _)| *known != key) {
            let point = if let [only] = key.0[..] {
                Some(only).filter(|_| surface.bench().tool() == Tool::Move)
            } else {
                None
            };
            self.incidences = point.and_then(|id| constraint_buttons::incidences(&mut surface.board(), id));
        }
        let kinds = surface.objects().kinds(&key.0);
        let macros = if kinds.is_empty() { Vec::new() } else { macro_tools::fitting_tools(surface, &kinds) };
        let (egui, theme, objects, bench) = (surface.egui, surface.theme, surface.objects(), surface.bench());
        let chosen: Vec<_> = bench.chosen.iter().filter_map(|&id| objects.get(id)).collect();
        if chosen.is_empty() || bench.tool() != Tool::Move {
            *self = Self { homes: std::mem::take(&mut self.homes), ..Self::default() };
            return Vec::new();
        }
        let float = Float { name: NAME, pivot: Align2::LEFT_TOP, at: self.position(surface, space) };

        let (key, offers) = self.offers.take().filter(|(known, _)| *known == key).unwrap_or_else(|| {
            let tap = bench.last_tap.and_then(|tap| tap.place);
            let scale = surface
                .chart()
                .zip(tap)
                .map(|(chart, place)| chart.scale_at(place) / surface.canvas().density);
            let usual = || 1280.0 / (objects.window().corners()[1] - objects.window().corners()[0]).x;
            (key, offers::for_selection(objects, &bench.chosen, tap, scale.unwrap_or_else(usual)))
        });
        let (_, (choice, aim)) = float.card(egui, &theme, |ui| {
            let width = (space.width() - 2.0 * (GAP + PADDING)).clamp(210.0, 560.0);
            ui.set_max_width(width);
            let (_, top) = ui.allocate_space(vec2(width.min(340.0), 22.0));
            if let [only] = chosen[..] {
                explain(ui, &theme, width, complex_note::lines(objects, only));
                explain(ui, &theme, width, Vec::from_iter(self.incidences.clone()));
            }
            // These come first, so that they stay put as the offers change.
            let mut tiles = motions(surface, &chosen);
            let first_offer = tiles.len();
            tiles.extend(self::tiles(surface, &chosen, &offers, &macros));
            let (pressed, aim) = widgets::tiles_with_aim(ui, &theme, width, tiles);
            let aim = aim.and_then(|k| offers.get(k.checked_sub(first_offer)?));
            let words = aim.map_or_else(|| caption(surface, &chosen), |offer| promise(surface, offer));
            let mut heading = ui.new_child(egui::UiBuilder::new().max_rect(
                top.with_max_x(ui.min_rect().right()).shrink2(vec2(12.0, 0.0)).translate(vec2(0.0, 4.0)),
            ));
            heading
                .add(egui::Label::new(RichText::new(words).size(14.0).color(color(theme.quiet))).truncate());
            (rivals(ui, surface).or(pressed), aim)
        });
        let previews =
            aim.filter(|_| choice.is_none()).map(|offer| offer.previews.clone()).unwrap_or_default();
        self.offers = Some((key, offers));
        if let Some(choice) = choice {
            surface.bench_mut().notice = None;
            if let Err(refusal) = self.carry_out(surface, choice) {
                surface.bench_mut().notice = Some(refusal.advice());
            }
            (self.offers, self.is_in_use) = (None, true);
            egui.request_repaint();
        }
        previews
    }

    /// Near the last tap, where it hides the least of the figure; a point may be wanted next.
    fn position(&mut self, surface: &UiContext<'_>, space: Rect) -> Pos2 {
        let (egui, bench) = (surface.egui, surface.bench());
        let size = egui.memory(|memory| memory.area_rect(NAME)).map_or(Vec2::ZERO, |rect| rect.size());
        // Under a finger that is using it, it stays put as it grows.
        let is_kept = |old: &&Placement| {
            old.chosen == bench.chosen && old.space == space && (old.size == size.round() || self.is_in_use)
        };
        if let Some(old) = self.placed.as_ref().filter(is_kept) {
            return old.corner;
        }
        self.is_in_use = false;
        let tap = bench.last_tap.map_or(space.right_center(), |tap| egui_bridge::position(egui, tap.pixel));
        let inner = space.shrink(GAP);
        let lists = surface.world.resource::<Display>().lists.iter();
        let dots = lists
            .flat_map(|list| list.dots.iter().take(1000).map(|dot| dot.centre + list.pane.corner.as_dvec2()));
        // What a selection lights up in a graph is there to be read.
        let graph = surface.world.resource::<Display>().lists.get(surface.workplace());
        let nodes = graph.iter().flat_map(|list| {
            list.nodes
                .iter()
                .flat_map(|(node, _)| [node.min, node.max].map(|end| end + list.pane.corner.as_dvec2()))
        });
        let dots: Vec<_> =
            dots.chain(nodes).map(|pixel| egui_bridge::position(egui, pixel)).chain([tap; 4]).collect();
        let figure = Rect::from_points(&dots).expand(TOUCH);
        let others = [(egui::Order::Middle, sliders::NAME), (egui::Order::Background, guidance::HEADING)]
            .map(|(order, name)| {
                let layer = egui::LayerId::new(order, name.into());
                egui.memory(|memory| memory.area_rect(name).filter(|_| memory.areas().is_visible(&layer)))
            });
        let cost = |rect: &Rect| {
            let covered = rect.intersect(figure).size().max(Vec2::ZERO);
            let hidden = dots.iter().filter(|&&dot| rect.expand(TOUCH / 2.0).contains(dot)).count();
            hidden as f32 * 400.0
                + if others.iter().flatten().any(|other| other.intersects(*rect)) { 1e4 } else { 0.0 }
                + covered.x * covered.y / 80.0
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

    fn carry_out(&mut self, surface: &mut UiContext<'_>, choice: Choice) -> Result<(), Error> {
        match choice {
            Choice::Make(offer) => surface.with_bench(|bench, board| {
                let made = board.add_results(&offer.made, offer.near)?;
                bench.chosen.clear();
                bench.announce(board.objects(), &made);
                Ok::<_, Refusal>(())
            })?,
            Choice::Demand(demand) => constraint_buttons::carry_out(surface, demand),
            Choice::NextRoot(id, edit) => leap(surface, id, edit)?,
            Choice::SendAway(id, memory) => {
                self.homes.extend(
                    surface.objects().get(id).and_then(|object| Some((id, object.value().position()?))),
                );
                leap(surface, id, Edit::Move(id, memory))?;
            }
            Choice::BringBack(id) => {
                let heading = surface.objects().get(id).ok_or(Refusal::Gone)?.value();
                let way = if let Value::Point(point) = heading { point.heading() } else { None };
                let in_sight = |chart: Chart| {
                    let (size, way) = (chart.viewport.size, way.unwrap_or_default());
                    let middle = chart
                        .place(size / 2.0)
                        .filter(|_| chart.duality.is_none() && chart.covers(size / 2.0))?;
                    Some(middle + way * size.min_element() / (3.0 * chart.scale_at(middle)))
                };
                let place = surface.chart().and_then(in_sight).unwrap_or(way.unwrap_or_default());
                let mut board = surface.board();
                let mut grab = Grab::new(&mut board, id, None);
                grab.move_to(&mut board, self.homes.remove(&id).unwrap_or(place));
                grab.release(&mut board);
            }
            Choice::Ask(request) => surface.requests.push(request),
            Choice::Tear(id) => {
                let place =
                    surface.objects().get(id).and_then(|own| own.value().position()).ok_or(Refusal::Gone)?;
                let statement = format!("{} = ({:e}, {:e})", surface.objects().title(id), place.x, place.y);
                command::run_statement(&mut surface.board(), &statement)?;
            }
            Choice::Rival(id) => {
                let mut bench = surface.bench_mut();
                let first = bench.chosen.pop();
                bench.rivals = bench
                    .rivals
                    .iter()
                    .filter_map(|&own| if own == id { first } else { Some(own) })
                    .collect();
                bench.chosen.retain(|&own| own != id);
                bench.chosen.push(id);
            }
            Choice::Trail(has_trail) => restyle(surface, |style| Style { has_trail, ..style })?,
            Choice::Hide(is_hidden) => {
                restyle(surface, |style| Style { is_hidden, ..style })?;
                surface.bench_mut().chosen.clear();
            }
            Choice::HideHere(is_hidden) => {
                let (view, chosen) = (surface.workplace(), std::mem::take(&mut surface.bench_mut().chosen));
                surface.board().change_view(view, |view| {
                    view.hidden.retain(|id| !chosen.contains(id));
                    view.hidden.extend(chosen.iter().filter(|_| is_hidden));
                })?;
            }
        }
        Ok(())
    }
}

/// The offers come first.
fn tiles(
    surface: &UiContext<'_>,
    chosen: &[Object<'_>],
    offers: &[Offer],
    macros: &[&'static Operation],
) -> Vec<Tile<Choice>> {
    let make = |offer: &Offer| {
        let operation = offer.made.operation;
        Tile::new(operation.icon, operation.word, Choice::Make(offer.clone())).tip(operation.help)
    };
    let is_hidden = chosen.iter().all(|object| object.style().is_hidden);
    let (eye, word) = if is_hidden { (glyph::EYE, "Show") } else { (glyph::EYE_OFF, "Hide") };
    let mut tiles: Vec<_> = offers.iter().map(make).collect();
    tiles.extend(macros.iter().map(|&own| {
        Tile::new(own.icon, own.name(), Choice::Ask(Request::Ask(own)))
            .told_apart_by(own.name())
            .tip("Your macro")
    }));
    let demands = constraint_buttons::tiles(surface.objects(), chosen, offers)
        .into_iter()
        .map(|tile| tile.map(Choice::Demand));
    tiles.extend(demands.enumerate().map(|(k, tile)| if k == 0 { tile.starting_group() } else { tile }));
    if chosen.iter().all(|object| object.dependency().is_requirement()) {
        return vec![
            Tile::new(glyph::TRASH, "Remove", Choice::Ask(Request::Delete))
                .tip("The figure stays as it is, and is free again (Delete)"),
        ];
    }

    tiles.extend([
        context_menu::edit_tile().map(Choice::Ask).starting_group(),
        context_menu::copy_tile().map(Choice::Ask),
        Tile::new(eye, word, Choice::Hide(!is_hidden)),
    ]);
    let is_hidden_here = chosen.iter().all(|object| surface.view().hidden.contains(&object.id));
    if is_hidden_here {
        tiles.push(Tile::new(glyph::EYE, "Show here", Choice::HideHere(false)));
    } else if surface.objects().views().all.len() > 1 {
        tiles.push(Tile::new(glyph::EYE_OFF, "Hide here", Choice::HideHere(true)).tip("In this view alone"));
    }
    if chosen.len() <= MAX_IN_A_MACRO && chosen.iter().any(|own| !own.dependency().parents.is_empty()) {
        tiles.push(
            Tile::new(glyph::WRENCH, "Macro", Choice::Ask(Request::NameMacro))
                .tip("Make a tool that repeats this construction"),
        );
    }
    tiles.push(context_menu::delete_tile().map(Choice::Ask));
    tiles
}

/// What else lay under the finger.
fn rivals(ui: &mut Ui, surface: &UiContext<'_>) -> Option<Choice> {
    let rivals = Vec::from_iter(
        surface
            .bench()
            .rivals
            .iter()
            .filter_map(|&id| surface.objects().get(id))
            .filter(|own| own.name().is_some()),
    );
    let row = |ui: &mut Ui| {
        ui.add_space(12.0);
        ui.label(RichText::new(tr!("Or did you mean")).size(14.0).color(color(surface.theme.quiet)));
        let word = |own: &Object<'_>| {
            format!("{} {}", tr(own.kind().noun()), written_name(&surface.objects().title(own.id)))
        };
        rivals
            .iter()
            .filter(|own| widgets::answer(ui, &surface.theme, &word(own), false))
            .last()
            .map(|own| Choice::Rival(own.id))
    };
    (!rivals.is_empty()).then(|| ui.horizontal_wrapped(row).inner).flatten()
}

/// The buttons that have to do with how the selection moves.
fn motions(surface: &UiContext<'_>, chosen: &[Object<'_>]) -> Vec<Tile<Choice>> {
    let (objects, mut tiles) = (surface.objects(), Vec::new());
    if let &[only @ Object { id, .. }] = chosen {
        let next = |edit| {
            Tile::new(icons::NEXT_ROOT, "Next result", Choice::NextRoot(id, edit))
                .tip("Become another of its several results")
        };
        tiles.extend(solve::next_root(objects, id).map(next));
        tiles.extend(
            Player::suits(objects, id).then(|| play_tile(surface, id, Choice::Ask(Request::Play(id)))),
        );
        if only.kind() == Kind::Point
            && only.dependency().freedom() != Freedom::Free
            && only.value().position().is_some()
        {
            tiles.push(
                Tile::new(glyph::UNLINK, "Tear off", Choice::Tear(id))
                    .tip("Make it a free point, where it is"),
            );
        }
        tiles.extend(solve::at_infinity(objects, id).map(|memory| match only.value().landmark() {
            None if only.value().is_real() => Tile::new(icons::INFINITY, "Bring back", Choice::BringBack(id)),
            _ => Tile::new(icons::INFINITY, "To infinity", Choice::SendAway(id, memory)),
        }));
    }
    if chosen.iter().all(|object| object.kind().has_shape()) {
        let has_trail = chosen.iter().all(|object| object.style().has_trail);
        let tip = "Leave a fading trail while moving";
        tiles.push(Tile::new(icons::TRAIL, "Trail", Choice::Trail(!has_trail)).on(has_trail).tip(tip));
    }
    tiles
}

/// The statement that a button stands for; with its value, if that is to be read.
fn promise(surface: &UiContext<'_>, offer: &Offer) -> String {
    let names = Vec::from_iter(offer.made.operands().iter().take(40).map(|&id| surface.objects().title(id)));
    let statement = describe::call(offer.made.operation, &Vec::from_iter(names.iter().map(String::as_str)));
    let promise = match &offer.previews[0].value {
        Value::Number(number) => format!("{statement} = {}", number.reading()),
        Value::Boolean(holds) => format!("{statement}: {}", if *holds { tr!("yes") } else { tr!("no") }),
        _ => statement,
    };
    let goes_without_saying =
        offer.made.operation.needs == Needs::Nothing || is_all_euclidean(surface.objects());
    if goes_without_saying {
        promise
    } else {
        format!("{promise} ({})", geometry_name(surface.objects(), offer.made.geometry()))
    }
}

pub(crate) fn delete(surface: &mut UiContext<'_>) {
    if surface.bench().tool() == Tool::Move {
        let chosen = std::mem::take(&mut surface.bench_mut().chosen);
        let outcome = surface.board().delete_all(&chosen);
        surface.report(outcome);
    }
}

fn leap(surface: &mut UiContext<'_>, id: Id, edit: Edit) -> Result<(), Error> {
    surface.board().transaction(|board| {
        board.apply(edit)?;
        reasoning::uphold(board, &[id])
    })
}

fn restyle(surface: &mut UiContext<'_>, change: impl Fn(Style) -> Style) -> Result<(), Refusal> {
    let chosen = surface.bench().chosen.clone();
    surface.board().restyle_all(&chosen, change)
}

fn caption(surface: &UiContext<'_>, chosen: &[Object<'_>]) -> String {
    match chosen {
        [only] if let Value::Undefined(reason) = only.value() => {
            tr!("No value: {reason}", reason = tr(reason))
        }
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

/// A sentence, and lines of figures below it.
fn explain(ui: &mut Ui, theme: &Theme, width: f32, lines: Vec<String>) {
    for (k, line) in lines.into_iter().enumerate() {
        let text =
            RichText::new(line).size(15.0).color(color(if k == 0 { theme.ink } else { theme.complex }));
        egui::Frame::new().inner_margin(vec2(12.0, 0.0)).show(ui, |ui| {
            ui.set_max_width(width - 24.0);
            ui.add(egui::Label::new(text).wrap());
        });
    }
}
