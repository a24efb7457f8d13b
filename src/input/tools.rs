//! The tools of the bar, and what each makes of the points it is given.

use bevy::prelude::Resource;
use glam::DVec2;

use super::asking::Answer;
use super::pick::Probe;
use super::spot::Spot;
use crate::board::{Board, Freedom, Id, Objects, Record, Refusal};
use crate::lang::describe::{self, Digits};
use crate::math::Triple;
use crate::ops::{Given, Kind, Operation, Value, table};
use crate::view::{Emphasis, Preview};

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
    /// Any operation, whose operands it asks for.
    Ask(&'static Operation),
}

impl Tool {
    /// The construction that it feeds points to.
    pub fn operation(self) -> Option<&'static Operation> {
        let (name, points) = match self {
            Self::Move | Self::Point | Self::FreeLine | Self::Ask(_) => return None,
            Self::Line => ("Line", 2),
            Self::Segment => ("Segment", 2),
            Self::Ray => ("Ray", 2),
            Self::Polygon => ("Polygon", 3),
            Self::Circle => ("Circle", 2),
            Self::Circumcircle => ("Circle", 3),
            Self::Conic => ("Conic", 5),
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
    /// The pixel of the tap that last changed the selection.
    pub last_tap: Option<DVec2>,
    /// A word to the user, until the next press.
    pub notice: Option<String>,
    /// What the button under the pointer would make.
    pub previews: Vec<Preview>,
    /// For [`Tool::Ask`]: the operands so far, and where the last of them was tapped.
    pub answers: Vec<Answer>,
    pub(super) last_place: Option<DVec2>,
    /// The operand that is being typed.
    pub draft: String,
}

/// A press and where it is now; or a hovering mouse, for which both are the same.
#[derive(Clone, Copy)]
pub(super) struct Sweep<'a> {
    pub from: Probe<'a>,
    pub to: Probe<'a>,
}

impl Sweep<'_> {
    /// Whether it is too long to be a tap that slipped.
    fn is_drawn(&self) -> bool {
        self.from.pixel.distance(self.to.pixel) > 1.25 * self.to.reach
    }

    /// The line along it; a level one for a tap.
    fn line(&self) -> Given {
        let direction =
            if self.is_drawn() { (self.to.place() - self.from.place()).normalize() } else { DVec2::X };
        let normal = direction.perp();
        Given::Line(Triple::from(normal.extend(-normal.dot(self.to.place()))))
    }
}

impl Bench {
    pub fn tool(&self) -> Tool {
        self.tool
    }

    pub fn take_up(&mut self, tool: Tool) {
        *self = Self { tool, ..Self::default() };
    }

    /// Adds an object to the selection, or takes it out.
    pub fn toggle(&mut self, id: Id, pixel: Option<DVec2>) {
        if self.tool != Tool::Move {
            self.take_up(Tool::Move);
        }
        if self.chosen.extract_if(.., |chosen| *chosen == id).count() == 0 {
            self.chosen.push(id);
        }
        self.last_tap = pixel;
    }

    /// Says what has been made, if the paper does not show it.
    pub fn announce(&mut self, objects: Objects<'_>, made: &[Id]) {
        let object = made.first().and_then(|&id| objects.get(id));
        self.notice = object.and_then(|object| {
            let (name, value) = (objects.title(object.id), object.value());
            let is_annotated = object.dependency().operation.annotation.is_some();
            match value {
                Value::Undefined(reason) => Some(format!("{name} has no value: {reason}")),
                _ if !value.is_real() => Some(format!("{name} is complex. It is among the Objects.")),
                Value::Point(point) if point.heading().is_some() => {
                    Some(format!("{name} is at infinity. It is among the Objects."))
                }
                Value::Map(_) | Value::Warp(_) => {
                    Some(format!("{name} is a map. Select it among the Objects, with what it should act on."))
                }
                _ if object.kind().has_shape() || is_annotated => None,
                _ => Some(format!("{name} = {}", describe::value(value, Digits::Decimals(2)))),
            }
        });
    }

    /// What to do next, in a few words.
    pub fn prompt(&self) -> Option<String> {
        let have = self.chosen.len();
        Some(match (self.tool, have) {
            (Tool::Move, _) => return None,
            (Tool::Ask(_), _) => return self.question(),
            (Tool::Point, _) => "Tap the paper, a line, a curve or a crossing".into(),
            (Tool::FreeLine, _) => "Drag along where the line should go".into(),
            (Tool::Circle, 0) => "Tap the centre, or drag outwards from it".into(),
            (Tool::Circle, _) => "Now tap a point of the circle".into(),
            (Tool::Line | Tool::Segment | Tool::Ray, 0) => {
                "Tap two points, or drag from one to the other".into()
            }
            (Tool::Polygon, 0..3) => "Tap the corners in turn".into(),
            (Tool::Polygon, _) => "Tap more corners, or the first one to finish".into(),
            (tool, _) => match tool.operation()?.parameters.len().saturating_sub(have) {
                1 => "Tap one more point".into(),
                left if have == 0 => format!("Tap {left} points"),
                left => format!("Tap {left} more points"),
            },
        })
    }

    /// One point; or both ends of a drag, for a tool that needs just two.
    fn spots(&self, objects: Objects<'_>, sweep: Sweep<'_>) -> Vec<Spot> {
        let takes_two = self.tool.operation().is_some_and(|operation| operation.parameters.len() == 2);
        let first = (takes_two && self.chosen.is_empty() && sweep.is_drawn()).then_some(sweep.from);
        first.into_iter().chain([sweep.to]).map(|probe| Spot::under(objects, probe)).collect()
    }

    /// Shows what lifting the pointer now would make.
    pub(super) fn preview(&self, objects: Objects<'_>, sweep: Sweep<'_>, emphasis: &mut Emphasis) {
        let preview = |value, freedom| Preview { value, freedom, annotation: None };
        match self.tool {
            Tool::FreeLine => {
                return emphasis
                    .previews
                    .extend(sweep.line().value().map(|line| preview(line, Freedom::Free)));
            }
            Tool::Ask(_) => return self.preview_answer(objects, sweep.to, emphasis),
            _ => {}
        }
        let spots = self.spots(objects, sweep);
        let chosen = self.chosen.iter().map(|&id| Spot::Existing(id));
        let mut values: Vec<_> =
            chosen.chain(spots.iter().cloned()).filter_map(|spot| spot.value(objects)).collect();
        if let Some(operation) = self.tool.operation()
            && (operation.repeats || values.len() == operation.parameters.len())
        {
            let made = objects.dependency(operation, &[]);
            values.extend(objects.parent_values(&made));
            let value = made.operation.apply(&values, &mut made.operation.first_memory(None, 0));
            emphasis.previews.push(preview(value, Freedom::Determined));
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
            if self.tool == Tool::FreeLine {
                return board.add(Record::free(sweep.line())).map(drop);
            }
            self.spots(board.settled(), sweep).into_iter().try_for_each(|spot| {
                let id = spot.make(board)?;
                self.feed(board, id)
            })
        });
        if let Err(refusal) = outcome {
            self.notice = Some(refusal.to_string());
        }
    }

    fn feed(&mut self, board: &mut Board<'_>, point: Id) -> Result<(), Refusal> {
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
            let made = board.objects().dependency(operation, &std::mem::take(&mut self.chosen));
            let ids = board.add_results(&made, None)?;
            self.announce(board.objects(), &ids);
        }
        Ok(())
    }
}
