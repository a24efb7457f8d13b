//! Input in a dual view, where dots are lines of the figure, and lines are points.
//!
//! There a tool makes what it seems to make, which is the dual of its usual result.

use glam::DVec2;
use poncelet_core::board::{Id, Objects};
use poncelet_core::command::Construction;
use poncelet_core::view::Chart;
use poncelet_math::{Line, Map};
use poncelet_ops::{OpId, Value, image_under};

use super::pick::Probe;

/// The correlation through which a dual view shows the figure.
#[derive(Clone)]
pub(super) struct Duality {
    map: Map,
    /// How a tool refers to `map` as an operand.
    construction: Construction,
}

impl Duality {
    /// Returns the correlation of the probe's view, or `None` if that is not a dual view.
    pub fn of(objects: Objects<'_>, probe: Probe<'_>) -> Option<Self> {
        let map = probe.chart.duality?;
        let view = objects.views().all.get(probe.view)?;
        let construction = match view.map.and_then(|id| objects.get(id)) {
            Some(object) => object.id.into(),
            None => default_polarity(view.posture.z_axis.truncate()),
        };
        Some(Self { map, construction })
    }

    /// Returns the value that is shown as the result of `operation` on the dots of these lines.
    pub fn preview(&self, lines: &[Value], operation: impl FnOnce(Vec<Value>) -> Value) -> Option<Value> {
        let dots = lines.iter().map(|line| image_under(line, &self.map).ok()).collect::<Option<_>>()?;
        image_under(&operation(dots), &self.map.inverse().ok()?).ok()
    }

    /// Returns the construction that is shown as the result of `operation` on the dots of these lines.
    pub fn construction(&self, operation: OpId, lines: Vec<Id>) -> Construction {
        match operation {
            OpId::Line | OpId::Segment | OpId::Ray => Construction::call(OpId::Intersect, lines),
            OpId::Conic => Construction::call(OpId::Conic, lines),
            _ => {
                let dot = |line: Id| Construction::call(OpId::Map, [line.into(), self.construction.clone()]);
                let shown = Construction::call(operation, lines.into_iter().map(dot));
                let inverse = Construction::call(OpId::Inverse, [self.construction.clone()]);
                Construction::call(OpId::Map, [shown, inverse])
            }
        }
    }
}

/// Returns the polarity in the circle of radius i about a centre, which a view without a map uses.
fn default_polarity(centre: DVec2) -> Construction {
    // Subtracting from zero avoids a coefficient of -0.
    let linear = DVec2::ZERO - 2.0 * centre;
    let coefficients = [1.0, 1.0, centre.length_squared() + 1.0, 0.0, linear.x, linear.y];
    Construction::call(
        OpId::Polarity,
        [Construction::call(OpId::Conic, coefficients.map(Construction::number))],
    )
}

/// Returns the line of the figure that a pixel of a dual view stands for.
pub(super) fn dual_line(chart: &Chart, pixel: DVec2) -> Option<Line> {
    Line::from_triple((chart.inverse_duality() * chart.unproject(pixel)).into()).ok()
}

/// Returns the world position to pull an object that slides on `path` to, so that in a dual view it comes to
/// the dot of `line`. `current` is the object's value, or `None` for a new line.
pub(super) fn pull_target(path: &Value, current: Option<&Value>, line: Line) -> Option<DVec2> {
    let (foot, direction) = line.foot_and_direction()?;
    let here = current.and_then(Value::central_position).or(path.central_position()).unwrap_or(foot);
    let conic = match path {
        Value::Conic(conic) => Some(conic),
        Value::Arc(arc) => Some(arc.conic()),
        _ => None,
    };
    let exact = match (current, path, conic) {
        (None | Some(Value::Straight(_)), Value::Point(pivot), _) => {
            pivot.position().map(|pivot| pivot + direction)
        }
        (None | Some(Value::Straight(_)), _, Some(conic)) => {
            conic.pole(line).ok().and_then(|pole| path.nearest_position(pole.position()?))
        }
        (Some(Value::Point(_)), Value::Straight(straight), _) => {
            straight.line().meet(line).ok().and_then(|point| point.position())
        }
        (Some(Value::Point(_)), _, Some(conic)) => {
            let crossings =
                conic.intersect_line(line).into_iter().flatten().filter_map(|point| point.position());
            crossings.min_by(|a, b| a.distance(here).total_cmp(&b.distance(here)))
        }
        _ => None,
    };
    Some(exact.unwrap_or(foot + direction * direction.dot(here - foot)))
}
