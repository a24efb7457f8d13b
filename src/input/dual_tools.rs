//! In a dual view the tools make what they seem to: dots there are lines of the figure, so each
//! tool makes the dual of its usual result.

use poncelet_core::board::Objects;
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_math::Map;
use poncelet_ops::{Operation, Value, image_under};

use super::Tool;
use super::pick::Probe;

/// The correlation of the view that a tool's lines were tapped in.
#[derive(Clone)]
pub(super) struct Duality {
    map: Map,
    /// As it is written in a statement.
    text: String,
}

impl Duality {
    pub fn of(objects: Objects<'_>, probe: Probe<'_>) -> Option<Self> {
        let (map, view) = (probe.chart.duality?, objects.views().all.get(probe.view)?);
        let text = match view.map.and_then(|id| objects.get(id)) {
            Some(own) => {
                own.name().map_or_else(|| describe::definition(objects, own, Digits::Exact), String::from)
            }
            None => {
                let centre = view.posture.z_axis.truncate();
                let [constant, x, y] = [centre.length_squared() + 1.0, -2.0 * centre.x, -2.0 * centre.y]
                    .map(|entry| describe::real(entry, Digits::Exact));
                format!("Polarity(Conic(1, 1, {constant}, 0, {x}, {y}))")
            }
        };
        Some(Self { map, text })
    }

    /// The value that is shown as the operation's result on the dots of these lines.
    pub fn preview(&self, lines: &[Value], make: impl FnOnce(Vec<Value>) -> Value) -> Option<Value> {
        let dots = lines.iter().map(|line| image_under(line, &self.map).ok()).collect::<Option<_>>()?;
        image_under(&make(dots), &self.map.inverse().ok()?).ok()
    }

    /// The statement that makes it from the lines with these names.
    pub fn statement(&self, tool: Tool, operation: &Operation, lines: &[String]) -> String {
        let map = &self.text;
        match tool {
            Tool::Line | Tool::Segment | Tool::Ray => format!("Intersect({})", lines.join(", ")),
            Tool::Conic => format!("Conic({})", lines.join(", ")),
            _ => {
                let dots = Vec::from_iter(lines.iter().map(|line| format!("Map({line}, {map})")));
                format!("Map({}({}), Inverse({map}))", operation.name(), dots.join(", "))
            }
        }
    }
}
