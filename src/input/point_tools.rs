//! The tools that make objects from tapped points: their prompts, their previews and their edits.

use glam::DVec2;
use poncelet_core::board::{Board, Freedom, Id, Objects, Record, ViewKind};
use poncelet_core::command::Error;
use poncelet_core::command::print::findings;
use poncelet_core::i18n::tr;
use poncelet_core::view::{Emphasis, Preview};
use poncelet_math::{Point, Triple};
use poncelet_ops::{Given, Kind, Value};

use super::dual_view::Duality;
use super::editor::Editor;
use super::pick::{Probe, Swipe};
use super::snap_target::SnapTarget;
use super::state::ToolState;
use super::tool::Tool;

/// Returns the free object that is shown as a line along a swipe, or as a horizontal line through a tap.
fn line_along(swipe: Swipe<'_>) -> Option<Given> {
    let Probe { chart, pixel, .. } = swipe.to;
    let has_direction = swipe.is_drag() && swipe.from.view == swipe.to.view;
    let start = if has_direction { swipe.from.pixel } else { pixel - DVec2::X };
    let shown = chart.unproject(start).cross(chart.unproject(pixel));
    if chart.duality.is_some() {
        let point =
            Point::from_triple((chart.inverse_duality().inverse().transpose() * shown).into()).ok()?;
        return Some(Given::Point(point.dehomogenized().triple()));
    }
    chart.shows_plane_at(pixel).then(|| Given::Line(Triple::from(shown / shown.truncate().length())))
}

// In these methods, `selected` holds the operands that the tool has so far.
impl ToolState {
    /// Returns a sentence that says what to do next, or `None` if the tool needs no explanation.
    pub fn prompt(&self, selected: &[Id]) -> Option<String> {
        Some(match (self.tool, selected.len()) {
            (Tool::Move, _) => return None,
            (Tool::Ask, _) => return self.operand_prompt(),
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
            (tool, count) => match tool.operation()?.parameters.len().saturating_sub(count) {
                1 => tr!("Tap one more point"),
                left if count == 0 => tr!("Tap {left} points", left),
                left => tr!("Tap {left} more points", left),
            },
        })
    }

    /// Returns the point at the end of a swipe, or the points at both ends for a tool that needs just two.
    /// They are lines if the first operand is in a dual view. Returns `None` if one cannot be made there.
    fn targets(&self, objects: Objects<'_>, selected: &[Id], swipe: Swipe<'_>) -> Option<Vec<SnapTarget>> {
        let takes_two = self.tool.operation().is_some_and(|operation| operation.parameters.len() == 2);
        let start = (takes_two && selected.is_empty() && swipe.is_drag()).then_some(swipe.from);
        let is_dual = self.duality_at(objects, selected, start.unwrap_or(swipe.to)).is_some();
        let kind = if is_dual { Kind::Line } else { Kind::Point };
        start.into_iter().chain([swipe.to]).map(|probe| SnapTarget::under(objects, probe, kind)).collect()
    }

    /// Returns the correlation that the tool works through. The view of its first operand decides that.
    fn duality_at(&self, objects: Objects<'_>, selected: &[Id], probe: Probe<'_>) -> Option<Duality> {
        if selected.is_empty() { Duality::of(objects, probe) } else { self.duality.clone() }
    }

    /// Says why a tap gave the tool no operand.
    fn explain_miss(&self, selected: &[Id], probe: Probe<'_>) -> &'static str {
        match (probe.chart.kind, self.duality.is_some() && !selected.is_empty(), probe.dot_kind()) {
            (ViewKind::Graph, ..) => "Nothing can be drawn in the graph, but its points can be tapped",
            (_, true, Kind::Point) => "The dots of the dual view are lines here, so tap a line",
            (_, false, Kind::Line) if !selected.is_empty() => "Points are shown as lines here, so tap a line",
            _ => "That is outside the plane that this view shows",
        }
    }

    /// Says what lifting the pointer now would make, unless that is a [`Self::proposal`].
    pub(super) fn hint(&self, objects: Objects<'_>, selected: &[Id], swipe: Swipe<'_>) -> Option<String> {
        let target = || Some(self.targets(objects, selected, swipe)?.pop()?.description(objects));
        let text = match (self.tool, self.tool.operation()) {
            (Tool::Point, _) => target()?,
            (Tool::Circle, _) if selected.is_empty() && !swipe.is_drag() => {
                tr!("centre at {spot}", spot = target()?)
            }
            (_, Some(operation)) => {
                tr!("{name} through {spot}", name = tr(operation.name()), spot = target()?)
            }
            _ => return None,
        };
        Some(findings::as_sentence(&text).trim_end_matches('.').into())
    }

    /// Shows what lifting the pointer now would make, unless that is a [`Self::proposal`].
    pub(super) fn preview(
        &self,
        objects: Objects<'_>,
        selected: &[Id],
        swipe: Swipe<'_>,
        emphasis: &mut Emphasis,
    ) {
        let preview = |value, freedom| Preview { value, freedom, annotation: None };
        match self.tool {
            Tool::FreeLine => {
                let line = line_along(swipe).and_then(|line| line.value().ok());
                return emphasis.previews.extend(line.map(|line| preview(line, Freedom::Free)));
            }
            Tool::Ask => return self.preview_operand(objects, swipe.to, emphasis),
            tool if tool == Tool::Measure || tool.follows_strokes() => return,
            _ => {}
        }
        let targets = self.targets(objects, selected, swipe).unwrap_or_default();
        let operands = selected.iter().map(|&id| SnapTarget::Existing(id)).chain(targets.iter().cloned());
        let values: Vec<_> = operands.filter_map(|operand| operand.value(objects)).collect();
        if let Some(operation) = self.tool.operation()
            && (operation.repeats || values.len() == operation.parameters.len())
        {
            let dependency = objects.dependency(operation, &[]);
            let apply = |mut values: Vec<Value>| {
                values.extend(objects.parent_values(&dependency));
                dependency.operation.apply(&values, &mut dependency.operation.initial_state(None, 0))
            };
            let first = if targets.len() == 2 { swipe.from } else { swipe.to };
            let value = match self.duality_at(objects, selected, first) {
                Some(duality) => duality.preview(&values, apply),
                None => Some(apply(values)),
            };
            emphasis.previews.extend(value.map(|value| preview(value, Freedom::Determined)));
        }
        for target in &targets {
            target.emphasise(objects, emphasis);
        }
    }
}

impl Editor<'_> {
    /// Does the tool's work for a pointer that has lifted, as one undo step.
    pub(super) fn apply_tool(&mut self, board: &mut Board<'_>, swipe: Swipe<'_>) {
        if let Err(message) = board.transaction(|board| self.try_apply_tool(board, swipe)) {
            self.notice.show(message);
        }
    }

    /// The error is the message for the user.
    fn try_apply_tool(&mut self, board: &mut Board<'_>, swipe: Swipe<'_>) -> Result<(), String> {
        if self.tool() == Tool::Ask {
            self.enter_tap(board, swipe.to);
            return Ok(());
        }
        let objects = board.evaluated();
        let selected = &self.selection.ids;
        if let Some(proposal) = self.tools.proposal(objects, selected, swipe) {
            self.selection.ids.clear();
            let ids = proposal.construction.add(board).map_err(|error| error.message())?;
            self.notice.announce(board.evaluated(), &ids);
            return Ok(());
        }
        if self.tool() == Tool::Measure {
            self.start_measuring(objects, swipe.to);
            return Ok(());
        }
        let targets = match self.tool() {
            Tool::FreeLine => line_along(swipe).map(|line| vec![SnapTarget::New(Record::free(line).into())]),
            _ => self.tools.targets(objects, selected, swipe),
        };
        let targets = targets.ok_or_else(|| self.tools.explain_miss(selected, swipe.to))?;
        let first = if targets.len() == 2 { swipe.from } else { swipe.to };
        self.tools.duality = self.tools.duality_at(objects, selected, first);
        for target in targets {
            let is_new = matches!(target, SnapTarget::New(_));
            let id = target.into_object(board).map_err(|refusal| refusal.to_string())?;
            if is_new && let Some(coincidence) = findings::coincidence_remarks(board.objects(), &[id]).pop() {
                self.notice.show(coincidence);
            }
            self.add_point(board, id).map_err(|error| error.message())?;
        }
        Ok(())
    }

    /// Selects the point or line to measure from. If one is selected already, the measurement is cancelled.
    fn start_measuring(&mut self, objects: Objects<'_>, probe: Probe<'_>) {
        let is_point_or_line = |id: &Id| {
            objects
                .get(*id)
                .is_some_and(|object| matches!(object.value(), Value::Point(_) | Value::Straight(_)))
        };
        let start = probe.objects().find(is_point_or_line).filter(|_| self.selection.ids.is_empty());
        self.selection.ids = Vec::from_iter(start);
        self.tools.last_position = probe.position();
    }

    /// Gives the tool one more point, or takes a point back. With the last point, the result is made.
    fn add_point(&mut self, board: &mut Board<'_>, point: Id) -> Result<(), Error> {
        let Some(operation) = self.tool().operation() else { return Ok(()) };
        let needed = operation.parameters.len();
        let points = &mut self.selection.ids;
        let is_complete = match points.iter().position(|&id| id == point) {
            // Tapping the first or the last corner again closes a polygon.
            Some(k) if operation.repeats && points.len() >= needed && (k == 0 || k + 1 == points.len()) => {
                true
            }
            Some(k) => {
                points.remove(k);
                false
            }
            None => {
                points.push(point);
                !operation.repeats && points.len() == needed
            }
        };
        if is_complete {
            let points = std::mem::take(points);
            let ids = match &self.tools.duality {
                Some(duality) => duality.construction(operation.id, points).add(board)?,
                None => board.add_results(&board.objects().dependency(operation, &points), None)?,
            };
            self.notice.announce(board.objects(), &ids);
        }
        Ok(())
    }
}
