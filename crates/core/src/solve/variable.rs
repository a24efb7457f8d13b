//! The degrees of freedom of a figure, as real numbers that the solver can vary.

use std::f64::consts::PI;

use glam::DVec2;
use poncelet_math::{Complex, Frame, Line, Triple, as_real};
use poncelet_ops::{Formula, Given, Kind, Number, ObjectState, PathParameter, PathPosition, Program, Value};

use crate::board::{Freedom, Id, Object};

/// One free or sliding object, described by one or two coordinates.
#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub id: Id,
    /// Its step in the problem's program.
    pub step: usize,
    pub kind: VariableKind,
    /// Their meaning depends on the kind. If there is only one, it is `x`.
    pub coordinates: DVec2,
    /// The change in each coordinate that moves the object by about the size of the figure. Differences
    /// that have been divided by it are called *scaled*.
    pub scale: DVec2,
    /// Its own step and all that depend on it, in increasing order.
    pub downstream: Vec<u32>,
    /// The constraints that read those steps, in increasing order.
    pub constraints: Vec<usize>,
}

/// What the coordinates of a [`Variable`] mean.
#[derive(Clone, Debug)]
pub(super) enum VariableKind {
    /// The position of a free point, whose homogeneous coordinates are written with this `z`.
    Point { z: Complex },
    /// The angle of a free line's normal, and the line's signed distance from `origin`.
    Line { origin: DVec2 },
    /// The parameter of a sliding object, between two bounds.
    Parameter { on_path: PathPosition, min: f64, max: f64 },
    /// A position that is projected onto a curve without a parameter. That is one degree of freedom.
    Projected,
    /// The value of a free number.
    Number(Number),
}

/// Returns whether an object has a degree of freedom that the solver can vary.
pub(super) fn is_variable(object: Object<'_>) -> bool {
    let dependency = object.dependency();
    let value = object.value();
    let varies_smoothly = match (object.state(), dependency.operation.formula) {
        (ObjectState::Given(Given::Point(_)), _) => value.position().is_some(),
        (ObjectState::Given(Given::Line(_)), _) => {
            matches!(value, Value::Straight(line) if line.line().foot_and_direction().is_some())
        }
        (ObjectState::Given(Given::Number(_)), _) => value.is_real(),
        (ObjectState::PathPosition(on_path), Formula::Sliding(_)) => {
            // The third operand of a slider is its step.
            let has_steps = dependency.operands().len() >= 3;
            value.is_real()
                && on_path.parameter != Some(PathParameter::AtInfinity)
                && dependency.kind != Kind::Text
                && !has_steps
        }
        _ => false,
    };
    // A literal inside a definition is a constant, but a nested point on a path still slides.
    varies_smoothly && (object.name().is_some() || dependency.freedom() == Freedom::Sliding)
}

impl Variable {
    /// Reads the variable at a step of a program. A line turns about the origin of the frame.
    pub fn new(id: Id, step: usize, program: &Program, frame: Frame) -> Option<Self> {
        let figure_size = DVec2::splat(frame.unit);
        let variable = |kind, coordinates, scale| Self {
            id,
            step,
            kind,
            coordinates,
            scale,
            downstream: Vec::new(),
            constraints: Vec::new(),
        };
        Some(match (program.state(step)?, program.value(step)) {
            (ObjectState::Given(Given::Point(point)), value) => {
                variable(VariableKind::Point { z: point.z / point.z.norm() }, value.position()?, figure_size)
            }
            (ObjectState::Given(Given::Line(_)), Value::Straight(line)) => {
                let coordinates = line_coordinates(line.line(), frame.origin)?;
                variable(VariableKind::Line { origin: frame.origin }, coordinates, figure_size.with_x(2.0))
            }
            (ObjectState::Given(Given::Number(number)), _) => {
                let value = as_real(number.value)?;
                let scale = if number.is_angle || value == 0.0 { 1.0 } else { value.abs() };
                variable(VariableKind::Number(*number), DVec2::X * value, DVec2::splat(scale))
            }
            (ObjectState::PathPosition(on_path), value) => {
                let operation = program.operation(step);
                let (Ok(parameter), Formula::Sliding(slide)) = (on_path.number(), operation.formula) else {
                    let position = value.position().unwrap_or(on_path.position);
                    return Some(variable(VariableKind::Projected, position, figure_size));
                };
                let (min, max) = (slide.range)(program.operands(step))
                    .filter(|_| matches!(on_path.parameter, Some(PathParameter::Ratio(_))))
                    .map_or((f64::NEG_INFINITY, f64::INFINITY), |range| range.into_inner());
                let parameter = parameter.clamp(min, max);
                let position_at = |parameter: f64| {
                    (slide.value)(program.operands(step), &with_parameter(on_path, parameter))
                        .ok()?
                        .position()
                };
                let scale = match operation.result {
                    Some(Kind::Conic) => parameter.max(1e-3 * frame.unit) * 2.0,
                    Some(Kind::Number) => (max - min).max(f64::MIN_POSITIVE),
                    _ => parameter_change(frame.unit, parameter, position_at).unwrap_or(1.0),
                };
                let kind = VariableKind::Parameter { on_path: *on_path, min, max };
                variable(kind, DVec2::X * parameter, DVec2::new(scale, 1.0))
            }
            _ => return None,
        })
    }

    /// Returns how many coordinates it has.
    pub fn dimension(&self) -> usize {
        if matches!(self.kind, VariableKind::Parameter { .. } | VariableKind::Number(_)) { 1 } else { 2 }
    }

    pub fn degrees_of_freedom(&self) -> usize {
        if self.is_projected() { 1 } else { self.dimension() }
    }

    pub fn is_free_point(&self) -> bool {
        matches!(self.kind, VariableKind::Point { .. })
    }

    pub fn is_projected(&self) -> bool {
        matches!(self.kind, VariableKind::Projected)
    }

    /// Returns whether moving it changes the value of a step.
    pub fn affects(&self, step: u32) -> bool {
        self.downstream.binary_search(&step).is_ok()
    }

    /// Returns the nearest coordinates that are within its bounds.
    pub fn clamp(&self, coordinates: DVec2) -> DVec2 {
        match self.kind {
            VariableKind::Parameter { min, max, .. } => coordinates.with_x(coordinates.x.clamp(min, max)),
            _ => coordinates,
        }
    }

    /// Returns the state that gives the object its present coordinates.
    pub fn state(&self) -> ObjectState {
        let DVec2 { x, y } = self.coordinates;
        match &self.kind {
            VariableKind::Point { z } => {
                ObjectState::Given(Given::Point(Triple::from(self.coordinates.extend(1.0)) * *z))
            }
            VariableKind::Line { origin } => {
                let normal = DVec2::from_angle(x);
                ObjectState::Given(Given::Line(normal.extend(-normal.dot(*origin) - y).into()))
            }
            VariableKind::Parameter { on_path, .. } => ObjectState::PathPosition(with_parameter(on_path, x)),
            VariableKind::Projected => ObjectState::PathPosition(PathPosition::at(self.coordinates)),
            VariableKind::Number(number) => {
                ObjectState::Given(Given::Number(Number { value: x.into(), ..*number }))
            }
        }
    }

    /// Returns the coordinates that give a free point or line this value. A line turns as little as it can.
    pub fn coordinates_of(&self, value: &Value) -> Option<DVec2> {
        match (&self.kind, value) {
            (VariableKind::Point { .. }, _) => value.position(),
            (VariableKind::Line { origin }, Value::Straight(line)) => {
                let DVec2 { x: angle, y: offset } = line_coordinates(line.line(), *origin)?;
                let half_turns = ((self.coordinates.x - angle) / PI).round();
                let offset = if half_turns % 2.0 == 0.0 { offset } else { -offset };
                Some(DVec2::new(angle + half_turns * PI, offset))
            }
            _ => None,
        }
    }

    /// Returns its scaled distance from other coordinates.
    pub fn distance(&self, other: DVec2) -> f64 {
        ((self.coordinates - other) / self.scale).length()
    }
}

/// Returns the change of parameter that would move a point by `length`, at the speed that it has here.
fn parameter_change(length: f64, parameter: f64, position_at: impl Fn(f64) -> Option<DVec2>) -> Option<f64> {
    let chord = position_at(parameter + 1e-4)?.distance(position_at(parameter - 1e-4)?);
    Some(2e-4 * length / chord).filter(|change| change.is_normal())
}

fn with_parameter(on_path: &PathPosition, value: f64) -> PathPosition {
    PathPosition { parameter: on_path.parameter.map(|parameter| parameter.with_value(value)), ..*on_path }
}

/// Returns the angle of a line's normal and its signed distance from `origin`.
fn line_coordinates(line: Line, origin: DVec2) -> Option<DVec2> {
    let (foot, direction) = line.foot_and_direction()?;
    Some(DVec2::new(direction.perp().to_angle(), direction.perp().dot(foot - origin)))
}
