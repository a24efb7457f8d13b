//! What the figure must satisfy: requirements, pins, and the targets of drags.

use glam::{DVec2, DVec3};
use poncelet_math::{Frame, Line, Point};
use poncelet_ops::residual::Residuals;
use poncelet_ops::{ObjectState, Operands, Operation, Predicate, Program, Value, residual};
use smallvec::SmallVec;

use crate::board::Id;

/// A few residuals that must vanish. A requirement with repeated operands, such as five collinear
/// points, becomes several constraints.
#[derive(Clone, Debug)]
pub(super) struct Constraint {
    /// The requirement, or the object that is pinned or dragged.
    pub owner: Id,
    pub kind: ConstraintKind,
    /// The steps that it reads.
    pub slots: SmallVec<[u32; 4]>,
    /// The variables that affect those steps.
    pub variables: Vec<usize>,
}

/// Where a [`Constraint`] comes from.
#[derive(Clone, Debug)]
pub(super) enum ConstraintKind {
    /// A required condition, with the geometry that it was made in unless that is Euclidean.
    Condition(&'static Operation, Option<Id>),
    /// A pinned object that is not free must keep this value.
    Pin(Box<Value>),
    Target(Target),
}

/// Where a drag wants an object to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Target {
    /// A point is to be at this position.
    At(DVec2),
    /// A line or a curve is to pass through this position.
    Through(DVec2),
    /// A line, or a point that may be at infinity, is to have these homogeneous coordinates.
    Homogeneous(DVec3),
    /// A sliding object is to have this parameter, or a number this value.
    Parameter(f64),
}

impl Constraint {
    pub fn target(&self) -> Option<Target> {
        if let ConstraintKind::Target(target) = self.kind { Some(target) } else { None }
    }

    pub fn is_target(&self) -> bool {
        self.target().is_some()
    }

    /// Returns the geometry of a condition, or `None` if it is Euclidean.
    pub fn geometry(&self) -> Option<Id> {
        if let ConstraintKind::Condition(_, geometry) = self.kind { geometry } else { None }
    }

    /// Returns what a condition states, if its table entry says so.
    pub fn predicate(&self) -> Option<Predicate> {
        if let ConstraintKind::Condition(operation, _) = self.kind { operation.predicate } else { None }
    }

    /// Returns the steps that it reads, without the geometry.
    pub fn operands(&self) -> &[u32] {
        &self.slots[..self.slots.len() - usize::from(self.geometry().is_some())]
    }

    /// Returns `None` while something that it reads is complex or undefined.
    pub fn residuals(&self, program: &Program, frame: Frame) -> Option<Residuals> {
        let residuals = match &self.kind {
            ConstraintKind::Condition(operation, _) => {
                operation.residual?(Operands::new(program.values(), &self.slots), frame)
            }
            ConstraintKind::Pin(value) => {
                residual::difference(program.value(self.slots[0] as usize), value, frame)
            }
            ConstraintKind::Target(target) => target.residuals(program, self.slots[0] as usize, frame),
        };
        residuals.filter(|residuals| residuals.iter().all(|residual| residual.is_finite()))
    }
}

/// Returns the homogeneous coordinates of a real point or line in a frame, scaled to unit length.
fn unit_coordinates(value: &Value, frame: Frame) -> Option<DVec3> {
    match value {
        Value::Point(point) => frame.real_point(*point),
        Value::Straight(line) => frame.real_line(line.line()),
        _ => None,
    }
}

/// Returns the point with these homogeneous coordinates if `like` is a point, and else the line.
fn point_or_line(coordinates: DVec3, like: &Value) -> Option<Value> {
    match like {
        Value::Point(_) => Point::from_triple(coordinates.into()).ok().map(Value::from),
        _ => Line::from_triple(coordinates.into()).ok().map(Value::from),
    }
}

/// Returns the value of a number, or the parameter of a sliding object.
fn parameter(program: &Program, step: usize) -> Option<f64> {
    match (program.state(step)?, program.value(step)) {
        (_, Value::Number(number)) => Some(number.value.re),
        (ObjectState::PathPosition(on_path), _) => on_path.number().ok(),
        _ => None,
    }
}

impl Target {
    fn residuals(self, program: &Program, step: usize, frame: Frame) -> Option<Residuals> {
        let value = program.value(step);
        Some(match self {
            Self::At(position) => {
                Residuals::from_slice(&((value.position()? - position) / frame.unit).to_array())
            }
            Self::Through(position) => Residuals::from_slice(&[residual::distance_from_carrier(
                Point::from_position(position).ok()?,
                value,
                frame,
            )?]),
            Self::Homogeneous(coordinates) => {
                let target = unit_coordinates(&point_or_line(coordinates, value)?, frame)?;
                Residuals::from_slice(
                    &Frame::gnomonic_offset(target, unit_coordinates(value, frame)?).to_array(),
                )
            }
            Self::Parameter(wanted) => Residuals::from_slice(&[parameter(program, step)? - wanted]),
        })
    }

    /// Returns the target of the same variant that the object at `step` meets already. A path to `self`
    /// starts there. If there are many, as on a curve, it is the one nearest to `previous`.
    pub fn met_now(self, previous: Self, program: &Program, step: usize) -> Option<Self> {
        let value = program.value(step);
        Some(match (self, previous) {
            // The path between two parallels must not lead through infinity.
            (Self::Homogeneous(wanted), _)
                if let Value::Straight(line) = value
                    && let Some((foot, direction)) = line.line().foot_and_direction()
                    && direction.dot(wanted.truncate()).abs() < 1e-6 * wanted.truncate().length() =>
            {
                Self::Homogeneous(wanted.with_z(-wanted.truncate().dot(foot)))
            }
            (Self::At(_), _) => Self::At(value.position()?),
            (Self::Through(_), Self::Through(position)) | (Self::Through(position), _) => {
                Self::Through(match value {
                    Value::Straight(line) => {
                        line.parametrisation().map(|ruler| ruler.position_at(ruler.parameter_at(position)))?
                    }
                    Value::Arc(arc) => arc.conic().principal_form()?.nearest_point(position)?,
                    _ => value.nearest_position(position)?,
                })
            }
            (Self::Homogeneous(wanted), _) => {
                let current = unit_coordinates(value, Frame::WORLD)?;
                Self::Homogeneous(current * current.dot(wanted).signum() * wanted.length())
            }
            (Self::Parameter(_), _) => Self::Parameter(parameter(program, step)?),
        })
    }

    /// Interpolates towards another target. If that is of another variant, it is returned as it is.
    pub fn lerp(self, end: Self, fraction: f64) -> Self {
        match (self, end) {
            _ if fraction >= 1.0 => end,
            (Self::At(from), Self::At(to)) => Self::At(from.lerp(to, fraction)),
            (Self::Through(from), Self::Through(to)) => Self::Through(from.lerp(to, fraction)),
            (Self::Homogeneous(from), Self::Homogeneous(to)) => Self::Homogeneous(from.lerp(to, fraction)),
            (Self::Parameter(from), Self::Parameter(to)) => Self::Parameter(from + (to - from) * fraction),
            _ => end,
        }
    }

    /// Returns the distance to another target for the object `value`, in units of the figure's size. For a
    /// parameter, that unit is `parameter_scale`.
    pub fn distance(self, end: Self, value: &Value, frame: Frame, parameter_scale: f64) -> f64 {
        match (self, end) {
            (Self::At(from), Self::At(to)) | (Self::Through(from), Self::Through(to)) => {
                from.distance(to) / frame.unit
            }
            (Self::Homogeneous(from), Self::Homogeneous(to)) => {
                let [from, to] = [from, to]
                    .map(|coordinates| unit_coordinates(&point_or_line(coordinates, value)?, frame));
                from.zip(to).map_or(1.0, |(from, to)| from.cross(to).length())
            }
            (Self::Parameter(from), Self::Parameter(to)) => (to - from).abs() / parameter_scale,
            _ => 0.0,
        }
    }
}
