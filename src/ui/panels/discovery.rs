//! The panel that finds what holds, and explains how a declared figure could be constructed.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Rect, RichText, ScrollArea, Ui, vec2};
use poncelet_core::board::{Freedom, Id, Objects};
use poncelet_core::command::Error;
use poncelet_core::command::print::construction::Step;
use poncelet_core::command::print::{construction, findings};
use poncelet_core::i18n::tr;
use poncelet_core::solve::degrees_of_freedom;
use poncelet_core::solve::discover::{Claim, Finding, Findings, discover};
use poncelet_core::view::Preview;
use poncelet_io::jobs::{Job, JobStatus};
use poncelet_math::{Conic, Extent, LinearObject, Point};
use poncelet_ops::Value;

use crate::ui::widgets::style::{GAP, PADDING, TOUCH, color};
use crate::ui::widgets::{Float, Tile, glyph, icons};
use crate::ui::{UiContext, widgets};

const WIDTH: f32 = 340.0;

/// What the results depend on: the structure, the geometry in use, and what is hidden or pinned.
type Occasion = (u64, Option<Id>, Vec<Id>);

struct Results {
    findings: Findings,
    steps: Result<Vec<Step>, Error>,
}

#[derive(Default)]
pub(crate) struct Discovery {
    pub is_open: bool,
    shows_steps: bool,
    job: Option<(Occasion, Job<Results>)>,
    results: Option<(Occasion, Option<Results>)>,
    /// The row that was tapped.
    lit: Option<usize>,
    freedoms: Option<(Occasion, usize)>,
}

enum Choice {
    Steps(bool),
    Row(usize),
    Adopt,
    Close,
}

impl Discovery {
    /// How many freedoms are left, once something has taken one away.
    pub fn freedoms(&mut self, objects: Objects<'_>) -> String {
        if objects.tied().all(|object| object.kind().is_spatial()) {
            return String::new();
        }
        let pinned =
            objects.tied().filter(|object| object.style().is_pinned).map(|object| object.id).collect();
        let occasion = (objects.structure(), None, pinned);
        self.freedoms.take_if(|(known, _)| *known != occasion);
        match self.freedoms.get_or_insert_with(|| (occasion, degrees_of_freedom(objects))).1 {
            0 => tr!("No freedom left"),
            1 => tr!("1 freedom left"),
            count => tr!("{count} freedoms left", count),
        }
    }

    /// One search runs at a time, on a copy of the figure.
    fn keep_up(&mut self, surface: &mut UiContext<'_>) {
        let objects = surface.objects();
        let apart = objects
            .all()
            .filter(|object| object.style().is_hidden || object.style().is_pinned)
            .map(|object| object.id);
        let occasion = (objects.structure(), objects.geometry(), apart.collect());
        if let Some((started_for, mut job)) = self.job.take() {
            match job.progress() {
                JobStatus::Running => self.job = Some((started_for, job)),
                JobStatus::Done(results) => self.results = Some((started_for, Some(results))),
                JobStatus::Lost => self.results = Some((started_for, None)),
            }
        }
        if self.results.take_if(|(known, _)| *known != occasion).is_some() {
            self.lit = None;
        }
        if self.results.is_none() && self.job.is_none() {
            let copy = surface.board().copy();
            let work = move || {
                let objects = Objects::new(&copy);
                Results { findings: discover(objects), steps: construction::construction(objects) }
            };
            self.job = Some((occasion, Job::start(work)));
        }
        if self.job.is_some() {
            surface.egui.request_repaint();
        }
    }

    /// Takes the right side of `space`. Returns the rest, and what the tapped row lights up.
    pub fn show(&mut self, surface: &mut UiContext<'_>, space: Rect) -> (Rect, Vec<Id>, Vec<Preview>) {
        if !self.is_open {
            self.lit = None;
            return (space, Vec::new(), Vec::new());
        }
        self.keep_up(surface);
        let (egui, theme, objects) = (surface.egui, surface.theme, surface.objects());
        let results = self.results.as_ref().map(|(_, results)| results.as_ref());
        let (rows, note) = match results {
            None => (Vec::new(), tr!("Looking…")),
            Some(None) => (Vec::new(), tr!("The search could not be run.")),
            Some(Some(results)) => self.rows(objects, results),
        };
        let steps =
            results.flatten().and_then(|results| results.steps.as_deref().ok()).filter(|_| self.shows_steps);
        let mut tiles = vec![
            Tile::new(icons::DISCOVER, "What holds", Choice::Steps(false)).on(!self.shows_steps),
            Tile::new(icons::STEPS, "Explain", Choice::Steps(true))
                .on(self.shows_steps)
                .tip("The figure as a construction, step by step"),
        ];
        if steps.is_some_and(|steps| steps.iter().any(|step| step.is_new)) {
            tiles.push(
                Tile::new(icons::DONE, "Use it", Choice::Adopt)
                    .tip("Replace the requirements by this construction"),
            );
        }
        tiles.push(Tile::new(glyph::X, "Close", Choice::Close).starting_group());
        let float =
            Float { name: "discovery", pivot: Align2::RIGHT_TOP, at: space.right_top() + vec2(-GAP, GAP) };
        let (rect, choice) = float.card(egui, &theme, |ui| {
            ui.set_width(WIDTH.min(widgets::widest(egui)));
            let mut choice = widgets::tiles(ui, &theme, ui.available_width(), tiles);
            let height = (space.height() - 2.0 * (GAP + PADDING) - 70.0).max(TOUCH);

            ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for (k, (words, is_loud)) in rows.into_iter().enumerate() {
                    let text =
                        RichText::new(words).color(color(if is_loud { theme.ink } else { theme.quiet }));
                    if row(ui, surface, text, Some((k, self.lit == Some(k)))) {
                        choice = Some(Choice::Row(k));
                    }
                }
                row(ui, surface, RichText::new(note).size(14.0).color(color(theme.quiet)), None);
            });
            choice
        });
        let (lit, previews) = match (self.lit, steps, results.flatten()) {
            (Some(k), Some(steps), _) => {
                (Vec::from_iter(own_steps(objects, steps).nth(k).map(|step| step.id)), Vec::new())
            }
            (Some(k), None, Some(results)) if let Some(finding) = results.findings.all.get(k) => {
                let preview = |value| Preview { value, freedom: Freedom::Determined, annotation: None };
                (
                    finding.members.concat(),
                    shapes(objects, finding).into_iter().flatten().map(preview).collect(),
                )
            }
            _ => Default::default(),
        };
        if let Some(choice) = choice {
            self.carry_out(surface, choice);
        }
        (space.with_max_x(rect.left()), lit, previews)
    }

    /// Each with whether it stands out; and a last word.
    fn rows(&self, objects: Objects<'_>, results: &Results) -> (Vec<(String, bool)>, String) {
        match &results.steps {
            _ if !self.shows_steps => {
                let rows =
                    results.findings.all.iter().map(|finding| (findings::sentence(objects, finding), true));
                (rows.collect(), findings::caveat(&results.findings))
            }
            Ok(steps) => {
                let words = |(k, step): (usize, &Step)| match objects.get(step.id) {
                    Some(own) if !step.is_new && own.dependency().freedom() == Freedom::Free => {
                        tr!(
                            "{number}.  {name} is a free {noun}",
                            number = k + 1,
                            name = objects.title(step.id),
                            noun = tr(own.kind().noun())
                        )
                    }
                    _ => format!("{}.  {} = {}", k + 1, objects.title(step.id), step.summary),
                };
                let rows = own_steps(objects, steps).enumerate().map(|row| (words(row), row.1.is_new));
                let is_declared = steps.iter().any(|step| step.is_new);
                let note = if is_declared {
                    "These steps give the same figure with no requirement."
                } else {
                    "It is a construction already."
                };
                (rows.collect(), tr(note))
            }
            Err(error) => (Vec::new(), findings::capitalised(&error.advice())),
        }
    }

    fn carry_out(&mut self, surface: &mut UiContext<'_>, choice: Choice) {
        surface.egui.request_repaint();
        match choice {
            Choice::Steps(shows_steps) => (self.shows_steps, self.lit) = (shows_steps, None),
            Choice::Row(k) => self.lit = Some(k).filter(|&k| self.lit != Some(k)),
            Choice::Close => self.is_open = false,
            Choice::Adopt => {
                // The figure may have been dragged since the steps were found.
                let mut board = surface.board();
                let outcome = construction::construction(board.settled())
                    .and_then(|steps| construction::adopt(&mut board, &steps));
                surface.report(outcome.map_err(|error| error.advice()));
            }
        }
    }
}

/// The first so many, without the former requirements.
fn own_steps<'s>(objects: Objects<'s>, steps: &'s [Step]) -> impl Iterator<Item = &'s Step> {
    steps
        .iter()
        .filter(move |step| objects.get(step.id).is_some_and(|own| !own.dependency().is_requirement()))
        .take(300)
}

/// Wrapped text; one to press, if it has a number. Returns whether it was pressed.
fn row(ui: &mut Ui, surface: &UiContext<'_>, text: RichText, button: Option<(usize, bool)>) -> bool {
    let galley = egui::WidgetText::from(text).into_galley(
        ui,
        Some(egui::TextWrapMode::Wrap),
        ui.available_width() - 24.0,
        egui::TextStyle::Body,
    );
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), (galley.size().y + 16.0).max(TOUCH)));
    let response = button.map(|(k, is_lit)| {
        widgets::button(ui, &surface.theme, rect, ui.layer_id().id.with(("row", k)), galley.text(), is_lit)
    });
    ui.painter().galley(
        rect.left_center() + vec2(12.0, -galley.size().y / 2.0),
        galley,
        color(surface.theme.ink),
    );
    response.is_some_and(|response| response.clicked())
}

/// The lines and curves that a finding speaks of, as the figure is now.
fn shapes(objects: Objects<'_>, Finding { claim, members }: &Finding) -> Option<Vec<Value>> {
    let point =
        |id: &Id| if let Value::Point(point) = objects.get(*id)?.value() { Some(*point) } else { None };
    let points = || members.iter().flatten().map(point).collect::<Option<Vec<Point>>>();
    let join = |from, to, extent| LinearObject::through(from, to, extent).ok().map(Value::from);
    let geometry = objects.geometry_value(objects.geometry());
    Some(match claim {
        Claim::Collinear => vec![join(points()?[0], points()?[1], Extent::Line)?],
        Claim::Concyclic => vec![geometry.circumcircle(*points()?.first_chunk()?, 0).ok()?.into()],
        Claim::OnAConic => vec![Conic::through(*points()?.first_chunk()?).ok()?.into()],
        _ => {
            let extent = if *claim == Claim::EqualLengths { Extent::Segment } else { Extent::Line };
            members
                .iter()
                .filter_map(|ends| join(point(ends.first()?)?, point(ends.get(1)?)?, extent))
                .collect()
        }
    })
}
