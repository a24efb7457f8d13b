//! The tools of the bar, and what each makes of the points it is given.

use bevy::prelude::Resource;
use glam::DVec2;
use poncelet_core::board::{Board, ClipboardContent, Freedom, Id, Objects, Record, Rgb, ViewKind};
use poncelet_core::command;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::command::print::{describe, findings};
use poncelet_core::command::{Error, Reply};
use poncelet_core::i18n::tr;
use poncelet_core::solve::{Fit, Verdict};
use poncelet_core::view::{Emphasis, Preview, PreviewFigure};
use poncelet_math::{Point, Triple, Undefined};
use poncelet_ops::{Given, Kind, Operation, Value, table};

use super::asking::Answer;
use super::dual_tools::Duality;
use super::inking::Sketched;
use super::pick::Probe;
use super::snap_target::SnapTarget;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Tool {
    #[default]
    Move,
    Point,
    Line,
    Segment,
    Ray,
    Polygon,
    FreeLine,
    Circle,
    Circumcircle,
    Conic,
    Measure,
    Lasso,
    Pen,
    Highlighter,
    Sketch,
    Eraser,
    Laser,
    /// Any operation, whose operands it asks for.
    Ask(&'static Operation),
}

impl Tool {
    pub fn follows_strokes(self) -> bool {
        matches!(
            self,
            Self::Lasso | Self::Pen | Self::Highlighter | Self::Sketch | Self::Eraser | Self::Laser
        )
    }

    /// The construction that it feeds points to.
    pub fn operation(self) -> Option<&'static Operation> {
        let (name, points) = match self {
            Self::Line => ("Line", 2),
            Self::Segment => ("Segment", 2),
            Self::Ray => ("Ray", 2),
            Self::Polygon => ("Polygon", 3),
            Self::Circle => ("Circle", 2),
            Self::Circumcircle => ("Circle", 3),
            Self::Conic => ("Conic", 5),
            _ => return None,
        };
        table::find(name, &[Kind::Point; 5][..points])
    }
}

/// The tool in hand, and what has been chosen with it.
#[derive(Resource, Default)]
pub(crate) struct Bench {
    tool: Tool,
    /// In the order of choosing: the selection, or the points that a tool has so far.
    pub chosen: Vec<Id>,
    /// The tap that last changed the selection.
    pub last_tap: Option<Tap>,
    /// If the tool has been given lines in a dual view.
    duality: Option<Duality>,
    /// A word to the user, until the next press.
    pub notice: Option<String>,
    /// What the button under the pointer would make.
    pub previews: Vec<Preview>,
    /// For [`Tool::Ask`]: the operands so far, and where the last of them was tapped.
    pub answers: Vec<Answer>,
    pub(super) last_place: Option<DVec2>,
    /// The operand that is being typed.
    pub draft: String,
    /// Whether the condition that is being asked for is to be required.
    pub(super) demands: bool,
    /// What a panel lights up.
    pub lit: Vec<Id>,
    /// What the hands have to say while they are down, and at which pixels.
    pub hints: Vec<(DVec2, String)>,
    /// What else the last tap may have meant.
    pub rivals: Vec<Id>,
    /// Where a long press or a right click has asked for the menu.
    pub menu: Option<Tap>,
    pub(super) sketched: Option<Sketched>,
    pub habits: InputSettings,
}

/// What stays when the tool changes.
#[derive(Default)]
pub(crate) struct InputSettings {
    pub declines_offers: bool,
    /// For a board that reports touches as a mouse.
    pub mouse_is_finger: bool,
    /// A visitor can drag and turn, and do nothing that would lose or change the figure.
    pub is_exhibit: bool,
    pub ink: Option<Rgb>,
    pub clipping: ClipboardContent,
}

/// Where the screen was tapped, and the place on the paper that was shown there.
#[derive(Clone, Copy)]
pub(crate) struct Tap {
    pub pixel: DVec2,
    pub place: Option<DVec2>,
}

/// A press and where it is now; or a hovering mouse, for which both are the same.
#[derive(Clone, Copy)]
pub(super) struct Sweep<'a> {
    pub from: Probe<'a>,
    pub to: Probe<'a>,
}

impl Sweep<'_> {
    /// Whether it is too long to be a tap that slipped.
    pub fn is_drawn(&self) -> bool {
        self.from.view != self.to.view || self.from.pixel.distance(self.to.pixel) > 1.25 * self.to.reach
    }

    /// What is shown as a line along it; a level one for a tap.
    fn line(&self) -> Option<Given> {
        let Probe { chart, pixel, .. } = self.to;
        let is_along = self.is_drawn() && self.from.view == self.to.view;
        let start = if is_along { self.from.pixel } else { pixel - DVec2::X };
        let seen = chart.point(start).cross(chart.point(pixel));
        if chart.duality.is_some() {
            let point = Point::new((chart.unseen().inverse().transpose() * seen).into()).ok()?;
            return Some(Given::Point(point.upright().triple()));
        }
        chart.covers(pixel).then(|| Given::Line(Triple::from(seen / seen.truncate().length())))
    }
}

impl Bench {
    pub fn tool(&self) -> Tool {
        self.tool
    }

    pub fn take_up(&mut self, tool: Tool) {
        *self = Self { tool, habits: std::mem::take(&mut self.habits), ..Self::default() };
    }

    /// Adds an object to the selection, or takes it out.
    pub fn toggle(&mut self, id: Id, tap: Option<Tap>) {
        if self.tool != Tool::Move {
            self.take_up(Tool::Move);
        }
        if self.chosen.extract_if(.., |chosen| *chosen == id).count() == 0 {
            self.chosen.push(id);
        }
        self.last_tap = tap;
        self.rivals.clear();
    }

    /// Says what has been made, if the paper does not show it.
    pub fn announce(&mut self, objects: Objects<'_>, made: &[Id]) {
        let object = made.first().and_then(|&id| objects.get(id));
        self.notice = object.and_then(|object| {
            let (name, value) = (objects.title(object.id), object.value());
            let is_annotated = object.dependency().operation.annotation.is_some();
            match value {
                Value::Undefined(Undefined::Pending) => None,
                Value::Undefined(reason) => {
                    Some(tr!("{name} has no value: {reason}", name, reason = tr(reason)))
                }
                _ if value.is_complex() && objects.views().all.iter().any(|view| view.shows_complex) => {
                    Some(tr!("{name} is complex. What you see is its real image.", name))
                }
                _ if value.is_complex() => Some(tr!("{name} is complex. It is among the Objects.", name)),
                Value::Point(point)
                    if point.heading().is_some()
                        && objects
                            .views()
                            .all
                            .iter()
                            .all(|view| view.kind == ViewKind::Cartesian && view.tilt == 0.0) =>
                {
                    Some(tr!("{name} is at infinity. Tilt, under Views, brings it into sight.", name))
                }
                Value::Map(_) | Value::Warp(_) => Some(tr!(
                    "{name} is a map. Select it among the Objects, with what it should act on.",
                    name
                )),
                _ if object.kind().has_shape() || is_annotated => None,
                _ => Some(format!(
                    "{name} = {}",
                    describe::exact(
                        value,
                        objects.exact(object).filter(|own| own.len() < 60),
                        Digits::Decimals(2)
                    )
                )),
            }
        });
        self.notice = findings::twins(objects, made).pop().or(self.notice.take());
    }

    /// Shows how a requirement was met, or says why it was not.
    pub fn tell(&mut self, board: &mut Board<'_>, outcome: Result<(Id, Fit), Error>) {
        if let Ok((_, Fit::Moved(before))) = &outcome {
            PreviewFigure::ease(board, before);
        }
        self.notice = match outcome {
            Ok((_, Fit::Implied)) => {
                Some(tr!("That is already true: it follows from the rest of the figure."))
            }
            Ok((_, Fit::Unmoved)) => Some(tr!("That happened to hold, and now always will.")),
            Ok(_) => None,
            Err(error) => Some(findings::capitalised(&error.advice())),
        };
    }

    pub fn show_verdict(&mut self, board: &mut Board<'_>, verdict: Verdict) {
        self.notice = Some(findings::capitalised(&findings::verdict(&verdict)));
        if let Verdict::Fails(pose) = verdict {
            self.notice = Some(tr!("Not always: here is a figure where it fails. Tap the paper to go back."));
            PreviewFigure::visit(board, pose);
        }
    }

    /// What to do next, in a few words.
    pub fn prompt(&self) -> Option<String> {
        let have = self.chosen.len();
        Some(match (self.tool, have) {
            (Tool::Move, _) => return None,
            (Tool::Ask(_), _) => return self.question(),
            (Tool::Measure, 0) => {
                tr!("Tap inside a corner, or on a side or a shape; or drag from one object to another")
            }
            (Tool::Measure, _) => tr!("Now tap a point or a line"),
            (Tool::Lasso, _) => tr!("Draw a loop round what you want to select"),
            (Tool::Sketch, _) => tr!("Draw a rough dot, line, circle, ellipse or polygon"),
            (Tool::Point, _) => tr!("Tap the paper, a line, a curve or a crossing"),
            (Tool::FreeLine, _) => tr!("Drag along where the line should go"),
            (Tool::Circle, 0) => tr!("Tap the centre, or drag outwards from it"),
            (Tool::Circle, _) => tr!("Now tap a point of the circle"),
            (Tool::Line | Tool::Segment | Tool::Ray, 0) => {
                tr!("Tap two points, or drag from one to the other")
            }
            (Tool::Polygon, 0..3) => tr!("Tap the corners in turn"),
            (Tool::Polygon, _) => tr!("Tap more corners, or the first one to finish"),
            (tool, _) => match tool.operation()?.parameters.len().saturating_sub(have) {
                1 => tr!("Tap one more point"),
                left if have == 0 => tr!("Tap {left} points", left),
                left => tr!("Tap {left} more points", left),
            },
        })
    }

    /// One point; or both ends of a drag, for a tool that needs just two. They are lines if the
    /// first was tapped in a dual view. None if one cannot be had there.
    fn spots(&self, objects: Objects<'_>, sweep: Sweep<'_>) -> Option<Vec<SnapTarget>> {
        let takes_two = self.tool.operation().is_some_and(|operation| operation.parameters.len() == 2);
        let first = (takes_two && self.chosen.is_empty() && sweep.is_drawn()).then_some(sweep.from);
        let wanted = if self.duality_for(objects, first.unwrap_or(sweep.to)).is_some() {
            Kind::Line
        } else {
            Kind::Point
        };
        first.into_iter().chain([sweep.to]).map(|probe| SnapTarget::under(objects, probe, wanted)).collect()
    }

    /// The view of a tool's first operand decides.
    fn duality_for(&self, objects: Objects<'_>, probe: Probe<'_>) -> Option<Duality> {
        if self.chosen.is_empty() { Duality::of(objects, probe) } else { self.duality.clone() }
    }

    /// Why a tap gave the tool nothing.
    fn miss(&self, probe: Probe<'_>) -> String {
        match (probe.chart.kind, self.duality.is_some() && !self.chosen.is_empty(), probe.dot_kind()) {
            (ViewKind::Graph, ..) => "Nothing can be drawn in the graph, but its points can be tapped",
            (_, true, Kind::Point) => "The dots of the dual view are lines here, so tap a line",
            (_, false, Kind::Line) if !self.chosen.is_empty() => {
                "Points are shown as lines here, so tap a line"
            }
            _ => "That is outside the plane that this view shows",
        }
        .into()
    }

    /// Says what lifting the pointer now would make, unless that is a [`Self::reading`].
    pub(super) fn words(&self, objects: Objects<'_>, sweep: Sweep<'_>) -> Option<String> {
        let spot = || Some(self.spots(objects, sweep)?.pop()?.words(objects));
        let words = match (self.tool, self.tool.operation()) {
            (Tool::Point, _) => spot()?,
            (Tool::Circle, _) if self.chosen.is_empty() && !sweep.is_drawn() => {
                tr!("centre at {spot}", spot = spot()?)
            }
            (_, Some(operation)) => tr!("{name} through {spot}", name = tr(operation.name()), spot = spot()?),
            _ => return None,
        };
        Some(findings::capitalised(&words).trim_end_matches('.').into())
    }

    /// Shows what lifting the pointer now would make.
    pub(super) fn preview(&self, objects: Objects<'_>, sweep: Sweep<'_>, emphasis: &mut Emphasis) {
        let preview = |value, freedom| Preview { value, freedom, annotation: None };
        match self.tool {
            Tool::FreeLine => {
                return emphasis.previews.extend(
                    sweep.line().and_then(|line| line.value().ok()).map(|line| preview(line, Freedom::Free)),
                );
            }
            Tool::Ask(_) => return self.preview_answer(objects, sweep.to, emphasis),
            tool if tool == Tool::Measure || tool.follows_strokes() => return,
            _ => {}
        }
        let spots = self.spots(objects, sweep).unwrap_or_default();
        let chosen = self.chosen.iter().map(|&id| SnapTarget::Existing(id));
        let values: Vec<_> =
            chosen.chain(spots.iter().cloned()).filter_map(|spot| spot.value(objects)).collect();
        if let Some(operation) = self.tool.operation()
            && (operation.repeats || values.len() == operation.parameters.len())
        {
            let made = objects.dependency(operation, &[]);
            let make = |mut values: Vec<Value>| {
                values.extend(objects.parent_values(&made));
                made.operation.apply(&values, &mut made.operation.first_memory(None, 0))
            };
            let value = match self.duality_for(objects, if spots.len() == 2 { sweep.from } else { sweep.to })
            {
                Some(duality) => duality.preview(&values, make),
                None => Some(make(values)),
            };
            emphasis.previews.extend(value.map(|value| preview(value, Freedom::Determined)));
        }
        spots.iter().for_each(|spot| spot.emphasise(objects, emphasis));
    }

    /// Does the tool's work for a pointer that has lifted, as one step of undo.
    pub(super) fn complete(&mut self, board: &mut Board<'_>, sweep: Sweep<'_>) {
        let outcome = board.transaction(|board| {
            if matches!(self.tool, Tool::Ask(_)) {
                self.tap_answer(board, sweep.to);
                return Ok(());
            }
            if let Some(reading) = self.reading(board.settled(), sweep) {
                self.chosen.clear();
                let reply =
                    command::run_statement(board, &reading.statement).map_err(|error| error.advice())?;
                self.announce(board.settled(), &if let Reply::Made(ids) = reply { ids } else { Vec::new() });
                return Ok(());
            }
            if self.tool == Tool::Measure {
                let is_end = |id: &Id| {
                    board
                        .objects()
                        .get(*id)
                        .is_some_and(|own| matches!(own.value(), Value::Point(_) | Value::Straight(_)))
                };
                (self.chosen, self.last_place) = (
                    Vec::from_iter(sweep.to.objects().find(is_end).filter(|_| self.chosen.is_empty())),
                    sweep.to.place(),
                );
                return Ok(());
            }
            let free_line = || sweep.line().map(|line| vec![SnapTarget::New(Record::free(line).into())]);
            let spots =
                if self.tool == Tool::FreeLine { free_line() } else { self.spots(board.settled(), sweep) };
            let spots = spots.ok_or_else(|| self.miss(sweep.to))?;
            self.duality =
                self.duality_for(board.objects(), if spots.len() == 2 { sweep.from } else { sweep.to });
            spots.into_iter().try_for_each(|spot| {
                let is_new = matches!(spot, SnapTarget::New(_));
                let id = spot.make(board).map_err(|refusal| refusal.to_string())?;
                self.notice =
                    findings::twins(board.objects(), &[id]).pop().filter(|_| is_new).or(self.notice.take());
                self.feed(board, id).map_err(|error| error.advice())
            })
        });
        if let Err(words) = outcome {
            self.notice = Some(words);
        }
    }

    fn feed(&mut self, board: &mut Board<'_>, point: Id) -> Result<(), Error> {
        let Some(operation) = self.tool.operation() else { return Ok(()) };
        let needed = operation.parameters.len();
        let is_complete = match self.chosen.iter().position(|&chosen| chosen == point) {
            // Back at either end, a polygon is closed.
            Some(k)
                if operation.repeats
                    && self.chosen.len() >= needed
                    && (k == 0 || k + 1 == self.chosen.len()) =>
            {
                true
            }
            Some(k) => {
                self.chosen.remove(k);
                false
            }
            None => {
                self.chosen.push(point);
                !operation.repeats && self.chosen.len() == needed
            }
        };
        if is_complete {
            let (objects, chosen) = (board.objects(), std::mem::take(&mut self.chosen));
            let ids = match &self.duality {
                Some(duality) => {
                    let names = Vec::from_iter(chosen.iter().map(|&id| objects.title(id)));
                    let reply =
                        command::run_statement(board, &duality.statement(self.tool, operation, &names))?;
                    if let Reply::Made(ids) = reply { ids } else { Vec::new() }
                }
                None => board.add_results(&objects.dependency(operation, &chosen), None)?,
            };
            self.announce(board.objects(), &ids);
        }
        Ok(())
    }
}
