//! The panel that finds what always holds, and explains how a figure with requirements could be constructed.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Rect, RichText, ScrollArea, Ui, vec2};
use poncelet_core::board::{Freedom, Id, Objects};
use poncelet_core::command::Error;
use poncelet_core::command::explain::{self, ConstructionStep};
use poncelet_core::command::print::findings;
use poncelet_core::i18n::tr;
use poncelet_core::solve::degrees_of_freedom;
use poncelet_core::solve::discover::{Finding, FindingKind, Findings, discover};
use poncelet_core::view::Preview;
use poncelet_io::jobs::{Job, JobStatus};
use poncelet_math::{Conic, Extent, LinearObject, Point};
use poncelet_ops::Value;

use crate::ui::context::UiContext;
use crate::ui::widgets;
use crate::ui::widgets::style::{GAP, PADDING, TOUCH, color};
use crate::ui::widgets::{FloatingPanel, Tile, glyph, icons};

const WIDTH: f32 = 340.0;

/// All that a cached result depends on.
#[derive(PartialEq)]
struct FigureKey {
    structure: u64,
    geometry: Option<Id>,
    /// The objects whose style matters, because they are hidden or pinned.
    styled: Vec<Id>,
}

/// What the row that was tapped shows on the figure.
#[derive(Default)]
pub(crate) struct RowHighlight {
    pub objects: Vec<Id>,
    pub previews: Vec<Preview>,
}

struct DiscoveryResults {
    findings: Findings,
    steps: Result<Vec<ConstructionStep>, Error>,
}

/// The panel, with the results of its search.
#[derive(Default)]
pub(crate) struct Discovery {
    pub is_open: bool,
    shows_steps: bool,
    job: Option<(FigureKey, Job<DiscoveryResults>)>,
    /// The results of the last search, or `None` inside if its job was lost.
    results: Option<(FigureKey, Option<DiscoveryResults>)>,
    /// The index of the row that was tapped.
    selected_row: Option<usize>,
    /// The cached number of degrees of freedom.
    freedoms: Option<(FigureKey, usize)>,
}

enum DiscoveryAction {
    /// Shows the construction, or else the findings.
    Steps(bool),
    Row(usize),
    /// Replaces the requirements by the construction.
    Adopt,
    Close,
}

impl Discovery {
    /// Says how many degrees of freedom are left. The text is empty until a pin or a requirement has taken
    /// one.
    pub fn freedoms_text(&mut self, objects: Objects<'_>) -> String {
        if objects.constraints().all(|object| object.kind().is_spatial()) {
            return String::new();
        }
        let pinned =
            objects.constraints().filter(|object| object.style().is_pinned).map(|object| object.id).collect();
        let key = FigureKey { structure: objects.structure_revision(), geometry: None, styled: pinned };
        self.freedoms.take_if(|(cached, _)| *cached != key);
        match self.freedoms.get_or_insert_with(|| (key, degrees_of_freedom(objects))).1 {
            0 => tr!("No freedom left"),
            1 => tr!("1 freedom left"),
            count => tr!("{count} freedoms left", count),
        }
    }

    /// Collects the results of the search, and starts another if the figure has changed. One search runs at
    /// a time, on a copy of the figure.
    fn update_search(&mut self, context: &mut UiContext<'_>) {
        let objects = context.objects();
        let styled = objects
            .all()
            .filter(|object| object.style().is_hidden || object.style().is_pinned)
            .map(|object| object.id);
        let key = FigureKey {
            structure: objects.structure_revision(),
            geometry: objects.geometry(),
            styled: styled.collect(),
        };
        if let Some((started_for, mut job)) = self.job.take() {
            match job.progress() {
                JobStatus::Running => self.job = Some((started_for, job)),
                JobStatus::Done(results) => self.results = Some((started_for, Some(results))),
                JobStatus::Lost => self.results = Some((started_for, None)),
            }
        }
        if self.results.take_if(|(cached, _)| *cached != key).is_some() {
            self.selected_row = None;
        }
        if self.results.is_none() && self.job.is_none() {
            let copy = context.board.copy();
            let work = move || {
                let objects = Objects::new(&copy);
                DiscoveryResults { findings: discover(objects), steps: explain::find_steps(objects) }
            };
            self.job = Some((key, Job::start(work)));
        }
        if self.job.is_some() {
            context.egui.request_repaint();
        }
    }

    /// Shows the panel at the right side of `space` if it is open. Returns the space that is left.
    pub fn show(&mut self, context: &mut UiContext<'_>, space: Rect) -> (Rect, RowHighlight) {
        if !self.is_open {
            self.selected_row = None;
            return (space, RowHighlight::default());
        }
        self.update_search(context);
        let egui = context.egui;
        let theme = context.theme;
        let objects = context.objects();
        let results = self.results.as_ref().map(|(_, results)| results.as_ref());
        let (rows, note) = match results {
            None => (Vec::new(), tr!("Looking…")),
            Some(None) => (Vec::new(), tr!("The search could not be run.")),
            Some(Some(results)) => self.rows(objects, results),
        };
        let steps =
            results.flatten().and_then(|results| results.steps.as_deref().ok()).filter(|_| self.shows_steps);
        let mut tiles = vec![
            Tile::new(icons::DISCOVER, "What holds", DiscoveryAction::Steps(false)).on(!self.shows_steps),
            Tile::new(icons::STEPS, "Explain", DiscoveryAction::Steps(true))
                .on(self.shows_steps)
                .tip("The figure as a construction, step by step"),
        ];
        if steps.is_some_and(|steps| steps.iter().any(|step| step.replaces_requirement)) {
            tiles.push(
                Tile::new(icons::DONE, "Use it", DiscoveryAction::Adopt)
                    .tip("Replace the requirements by this construction"),
            );
        }
        tiles.push(Tile::new(glyph::X, "Close", DiscoveryAction::Close).starting_group());
        let panel = FloatingPanel {
            name: "discovery",
            pivot: Align2::RIGHT_TOP,
            at: space.right_top() + vec2(-GAP, GAP),
        };
        let (rect, action) = panel.card(egui, &theme, |ui| {
            ui.set_width(WIDTH.min(widgets::max_card_width(egui)));
            let mut action = widgets::tiles(ui, &theme, ui.available_width(), tiles);
            let height = (space.height() - 2.0 * (GAP + PADDING) - 70.0).max(TOUCH);

            ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for (k, (text, stands_out)) in rows.into_iter().enumerate() {
                    let text = RichText::new(text).color(color(if stands_out {
                        theme.foreground
                    } else {
                        theme.muted
                    }));
                    if row(ui, context, text, Some((k, self.selected_row == Some(k)))) {
                        action = Some(DiscoveryAction::Row(k));
                    }
                }
                row(ui, context, RichText::new(note).size(14.0).color(color(theme.muted)), None);
            });
            action
        });
        let highlight = match (self.selected_row, steps, results.flatten()) {
            (Some(k), Some(steps), _) => RowHighlight {
                objects: Vec::from_iter(listed_steps(objects, steps).nth(k).map(|step| step.id)),
                previews: Vec::new(),
            },
            (Some(k), None, Some(results)) if let Some(finding) = results.findings.all.get(k) => {
                let preview = |value| Preview { value, freedom: Freedom::Determined, annotation: None };
                let previews = shapes(objects, finding).into_iter().flatten().map(preview).collect();
                RowHighlight { objects: finding.members.concat(), previews }
            }
            _ => RowHighlight::default(),
        };
        if let Some(action) = action {
            self.apply(context, action);
        }
        (space.with_max_x(rect.left()), highlight)
    }

    /// Returns the text of each row with whether it stands out, and a closing remark.
    fn rows(&self, objects: Objects<'_>, results: &DiscoveryResults) -> (Vec<(String, bool)>, String) {
        match &results.steps {
            _ if !self.shows_steps => {
                let rows =
                    results.findings.all.iter().map(|finding| (findings::sentence(objects, finding), true));
                (rows.collect(), findings::caveat(&results.findings))
            }
            Ok(steps) => {
                let text = |(k, step): (usize, &ConstructionStep)| match objects.get(step.id) {
                    Some(object)
                        if !step.replaces_requirement && object.dependency().freedom() == Freedom::Free =>
                    {
                        tr!(
                            "{number}.  {name} is a free {noun}",
                            number = k + 1,
                            name = objects.display_name(step.id),
                            noun = tr(object.kind().noun())
                        )
                    }
                    _ => format!("{}.  {} = {}", k + 1, objects.display_name(step.id), step.summary),
                };
                let rows = listed_steps(objects, steps)
                    .enumerate()
                    .map(|row| (text(row), row.1.replaces_requirement));
                let is_declared = steps.iter().any(|step| step.replaces_requirement);
                let note = if is_declared {
                    "These steps give the same figure with no requirement."
                } else {
                    "It is a construction already."
                };
                (rows.collect(), tr(note))
            }
            Err(error) => (Vec::new(), findings::as_sentence(&error.message())),
        }
    }

    fn apply(&mut self, context: &mut UiContext<'_>, action: DiscoveryAction) {
        context.egui.request_repaint();
        match action {
            DiscoveryAction::Steps(shows_steps) => {
                self.shows_steps = shows_steps;
                self.selected_row = None;
            }
            DiscoveryAction::Row(k) => self.selected_row = Some(k).filter(|&k| self.selected_row != Some(k)),
            DiscoveryAction::Close => self.is_open = false,
            DiscoveryAction::Adopt => {
                // The figure may have been dragged since the steps were found.
                let board = &mut context.board;
                let outcome =
                    explain::find_steps(board.evaluated()).and_then(|steps| explain::adopt(board, &steps));
                context.report(outcome.map_err(|error| error.message()));
            }
        }
    }
}

/// Returns the first few hundred steps, without the former requirements.
fn listed_steps<'s>(
    objects: Objects<'s>,
    steps: &'s [ConstructionStep],
) -> impl Iterator<Item = &'s ConstructionStep> {
    steps
        .iter()
        .filter(move |step| objects.get(step.id).is_some_and(|object| !object.dependency().is_requirement()))
        .take(300)
}

/// Shows wrapped text. With `button`, an index and whether it is selected, the row can be pressed. Returns
/// whether it was.
fn row(ui: &mut Ui, context: &UiContext<'_>, text: RichText, button: Option<(usize, bool)>) -> bool {
    let galley = egui::WidgetText::from(text).into_galley(
        ui,
        Some(egui::TextWrapMode::Wrap),
        ui.available_width() - 24.0,
        egui::TextStyle::Body,
    );
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), (galley.size().y + 16.0).max(TOUCH)));
    let response = button.map(|(k, is_selected)| {
        widgets::button(
            ui,
            &context.theme,
            rect,
            ui.layer_id().id.with(("row", k)),
            galley.text(),
            is_selected,
        )
    });
    ui.painter().galley(
        rect.left_center() + vec2(12.0, -galley.size().y / 2.0),
        galley,
        color(context.theme.foreground),
    );
    response.is_some_and(|response| response.clicked())
}

/// Returns the lines and curves that a finding speaks of, as the figure is now.
fn shapes(objects: Objects<'_>, Finding { kind, members }: &Finding) -> Option<Vec<Value>> {
    let point =
        |id: &Id| if let Value::Point(point) = objects.get(*id)?.value() { Some(*point) } else { None };
    let points = || members.iter().flatten().map(point).collect::<Option<Vec<Point>>>();
    let join = |from, to, extent| LinearObject::through(from, to, extent).ok().map(Value::from);
    let geometry = objects.geometry_value(objects.geometry());
    Some(match kind {
        FindingKind::Collinear => vec![join(points()?[0], points()?[1], Extent::Line)?],
        FindingKind::Concyclic => vec![geometry.circumcircle(*points()?.first_chunk()?, 0).ok()?.into()],
        FindingKind::OnAConic => vec![Conic::through(*points()?.first_chunk()?).ok()?.into()],
        _ => {
            let extent = if *kind == FindingKind::EqualLengths { Extent::Segment } else { Extent::Line };
            members
                .iter()
                .filter_map(|ends| join(point(ends.first()?)?, point(ends.get(1)?)?, extent))
                .collect()
        }
    })
}
