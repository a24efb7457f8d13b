//! What defines a locus, and how one point of it is computed.

use std::borrow::Borrow;

use glam::DVec2;
use poncelet_math::{Line, Map, ModelProjection, Point, Undefined};

use crate::{DriverDomain, Mechanism, NonlinearMap, ObjectState, Program, TraceStep, Value};

/// A point of an envelope is where the lines cross that are this many laps before and after it.
const ENVELOPE_OFFSET: f64 = 1e-6;

/// A mechanism whose output is a point or a line, and the maps that are applied to that output.
#[derive(Clone, PartialEq)]
pub(super) struct LocusDefinition {
    pub mechanism: Mechanism,
    /// A state of the driver on each other branch of its path.
    pub other_starts: Vec<ObjectState>,
    /// Applied first, to the point or line that the mechanism gives.
    pub map: Option<Map>,
    /// Applied last, to the points of the curve.
    pub nonlinear_map: Option<NonlinearMap>,
}

impl LocusDefinition {
    /// Returns the point or the line that an evaluated program gives, after the projective map.
    fn output(&self, program: &Program) -> Result<Value, Undefined> {
        let output = match program.value(self.mechanism.output) {
            Value::Straight(linear) => linear.line().into(),
            Value::Undefined(reason) => return Err(*reason),
            point => point.clone(),
        };
        match &self.map {
            Some(map) => crate::image::under_projective_map(&output, map),
            None => Ok(output),
        }
    }

    /// Returns the point of the curve for an evaluated program. `domain_and_laps` says where the driver is,
    /// and is called only for an envelope.
    fn point<D: Borrow<DriverDomain>>(
        &self,
        program: &Program,
        domain_and_laps: impl FnOnce() -> Result<(D, f64), Undefined>,
    ) -> Result<Point, Undefined> {
        let point = match self.output(program)? {
            Value::Point(point) => point,
            _ => {
                let (domain, laps) = domain_and_laps()?;
                self.envelope_point(program, domain.borrow(), laps)?
            }
        };
        self.nonlinear_map.as_ref().map_or(Ok(point), |map| map.map_point(point))
    }

    /// Returns the point of the curve for an evaluated program whose driver is not being swept.
    pub fn current_point(&self, program: &Program) -> Result<Point, Undefined> {
        self.point(program, || Ok((DriverDomain::of_driver(program, self.mechanism.driver)?, 0.0)))
    }

    /// Returns the point where the output line touches its envelope, by intersecting two neighbouring lines.
    fn envelope_point(
        &self,
        program: &Program,
        domain: &DriverDomain,
        laps: f64,
    ) -> Result<Point, Undefined> {
        let line_at = |laps: f64| -> Result<Line, Undefined> {
            let laps = domain.ends.map_or(laps, |[first, last]| laps.clamp(first, last));
            match self.output(&self.perturbed(program, domain, laps))? {
                Value::Straight(linear) if linear.line().foot_and_direction().is_some() => Ok(linear.line()),
                _ => Err(Undefined::UnrealPath),
            }
        };
        let crossing = |offset: f64| line_at(laps - offset)?.meet(line_at(laps + offset)?);
        crossing(ENVELOPE_OFFSET).or_else(|_| crossing(ENVELOPE_OFFSET / 1e3))
    }

    /// Returns a copy of a program with the driver moved to `laps`, which must be near enough to need no tracing.
    pub fn perturbed(&self, program: &Program, domain: &DriverDomain, laps: f64) -> Program {
        let mut moved = program.clone();
        moved.set_state(self.mechanism.driver, domain.state_at(laps));
        moved.evaluate(TraceStep::PERTURBATION);
        moved
    }

    /// Returns the position of the curve's point for a program that is evaluated at `laps`, in the model of
    /// `projection` if there is one. Returns `None` if the point has no real position there.
    pub fn position(
        &self,
        program: &Program,
        domain: &DriverDomain,
        laps: f64,
        projection: Option<&ModelProjection>,
    ) -> Option<DVec2> {
        let point = self.point(program, || Ok((domain, laps))).ok()?;
        match projection {
            Some(projection) => projection.project_extended(point.real_coordinates()?),
            None => point.position(),
        }
    }
}
