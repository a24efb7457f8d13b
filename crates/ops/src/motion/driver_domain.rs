//! The range of a driver: an object with one degree of freedom that moves a locus or an animation.

use std::f64::consts::{PI, TAU};

use glam::DVec2;
use poncelet_math::{Conic, CubicBranch, Point, Undefined, as_real};

use super::{Given, ObjectState, PathParameter, PathPosition, Program};
use crate::{Formula, Number, SampleRegion, Value};

/// How far an unbounded parameter changes in the first quarter of a lap.
const QUARTER_LAP: f64 = 2.0;

/// All the states that a driver can take, parametrised in *laps* from its current state. One lap is once
/// round a closed path, which for a line goes through infinity.
#[derive(Clone, Debug)]
pub struct DriverDomain {
    parametrisation: Parametrisation,
    /// The first and last parameters, in laps, or `None` if the domain closes after one lap.
    pub ends: Option<[f64; 2]>,
}

#[derive(Clone, Debug)]
enum Parametrisation {
    /// The one number in a state is varied: by `per_lap` in each lap, or without that by a tangent function,
    /// which covers all real numbers in one lap.
    Number { state: ObjectState, start: f64, per_lap: Option<f64> },
    /// The second ends of the chords through one point of a conic, starting along the tangent there.
    Chords { conic: Box<Conic>, pivot: DVec2, tangent_angle: f64 },
    /// One connected branch of a cubic.
    Branch(CubicBranch),
    /// A sampled locus. `start` is the fraction of its edges that lie before the driver.
    Polyline { vertices: Vec<DVec2>, start: f64 },
}

impl DriverDomain {
    /// Returns the domain of the object in the slot `driver`. Fails if that cannot drive, or its path is not real.
    pub fn of_driver(program: &Program, driver: usize) -> Result<Self, Undefined> {
        let operands = program.operands(driver);
        let state = program.state(driver).ok_or(Undefined::NoDriver)?;
        let numeric = |start, per_lap, ends| {
            Ok(Self {
                parametrisation: Parametrisation::Number { state: state.clone(), start, per_lap },
                ends,
            })
        };
        match (program.operation(driver).formula, state) {
            (_, ObjectState::Given(Given::Number(number))) => numeric(
                as_real(number.value).ok_or(Undefined::NotReal)?,
                number.is_angle.then_some(TAU),
                None,
            ),
            (Formula::Sliding(formula), ObjectState::PathPosition(on_path)) => match on_path.parameter {
                Some(PathParameter::PolarAngle(angle)) => numeric(angle, Some(TAU), None),
                Some(PathParameter::ChordAngle(angle)) => numeric(angle, Some(PI), None),
                Some(PathParameter::Ratio(_) | PathParameter::AtInfinity) => {
                    let (min, max) = (formula.range)(operands).ok_or(Undefined::UnrealPath)?.into_inner();
                    let start = on_path.number().unwrap_or(0.0).clamp(min, max);
                    let laps_to =
                        |end: f64| (((end - start) / QUARTER_LAP).atan() / PI).clamp(-0.499999, 0.499999);
                    // In a bounded range, a lap is there and back.
                    let per_lap = 2.0 * (max - min);
                    match (min.is_finite(), max.is_finite()) {
                        (false, false) => numeric(start, None, None),
                        (true, true) if per_lap > 0.0 => {
                            numeric(start, Some(per_lap), Some([min, max].map(|end| (end - start) / per_lap)))
                        }
                        _ => numeric(start, None, Some([min, max].map(laps_to))),
                    }
                }
                Some(PathParameter::ReferenceCurve(..)) | None => Self::on_curve(operands.value(0)?, on_path),
            },
            (_, ObjectState::LocusPosition(on_locus)) => {
                let Value::Locus(locus) = operands.value(0)? else { return Err(Undefined::NoDriver) };
                let region = SampleRegion::around(on_locus.position, locus.construction_size(), 1e-5);
                Self::on_polylines(&locus.sample(region), on_locus.position)
            }
            (_, ObjectState::InitialGuess { .. }) => Err(Undefined::UnrealPath),
            _ => Err(Undefined::NoDriver),
        }
    }

    fn on_curve(curve: &Value, on_path: &PathPosition) -> Result<Self, Undefined> {
        match curve {
            Value::Conic(conic) => {
                let point = on_path.point(curve)?;
                let tangent = conic.polar(point)?.foot_and_direction();
                let (pivot, (_, direction)) = point.position().zip(tangent).ok_or(Undefined::UnrealPath)?;
                let parametrisation = Parametrisation::Chords {
                    conic: (*conic).into(),
                    pivot,
                    tangent_angle: direction.to_angle(),
                };
                Ok(Self { parametrisation, ends: None })
            }
            Value::Cubic(cubic) => {
                let branch = cubic.branch_through(on_path.point(curve)?).ok_or(Undefined::UnrealPath)?;
                let start = branch.start as f64 / branch.segment_count() as f64;
                Ok(Self {
                    ends: (!branch.is_closed).then_some([-start, 1.0 - start]),
                    parametrisation: Parametrisation::Branch(branch),
                })
            }
            _ => Err(Undefined::NoDriver),
        }
    }

    /// Returns the polyline with the vertex nearest a position, starting at that vertex.
    fn on_polylines(polylines: &[Vec<DVec2>], position: DVec2) -> Result<Self, Undefined> {
        let candidates =
            polylines.iter().flat_map(|vertices| (0..vertices.len()).map(move |k| (vertices, k)));
        let distance = |&(vertices, k): &(&Vec<DVec2>, usize)| vertices[k].distance(position);
        let (vertices, k) =
            candidates.min_by(|a, b| distance(a).total_cmp(&distance(b))).ok_or(Undefined::UnrealPath)?;
        let last = vertices.len() - 1;
        let start = k as f64 / last as f64;
        let size = vertices[0].distance(vertices[vertices.len() / 3]);
        let is_closed = vertices[0].distance(vertices[last]) <= 1e-6 * size;
        Ok(Self {
            parametrisation: Parametrisation::Polyline { vertices: vertices.clone(), start },
            ends: (!is_closed).then_some([-start, 1.0 - start]),
        })
    }

    /// Returns the driver's state after this many laps.
    pub fn state_at(&self, laps: f64) -> ObjectState {
        let clamp_or_wrap = |fraction: f64| {
            if self.ends.is_some() { fraction.clamp(0.0, 1.0) } else { fraction.rem_euclid(1.0) }
        };
        let position = match &self.parametrisation {
            Parametrisation::Number { state, start, per_lap } => {
                let value =
                    start + per_lap.map_or_else(|| QUARTER_LAP * (PI * laps).tan(), |per_lap| per_lap * laps);
                return match state {
                    ObjectState::PathPosition(on_path) => ObjectState::PathPosition(PathPosition {
                        parameter: on_path.parameter.map(|parameter| parameter.with_value(value)),
                        ..*on_path
                    }),
                    ObjectState::Given(Given::Number(number)) => {
                        ObjectState::Given(Given::Number(Number { value: value.into(), ..*number }))
                    }
                    other => other.clone(),
                };
            }
            Parametrisation::Chords { conic, pivot, tangent_angle } => {
                let direction = DVec2::from_angle(tangent_angle + PI * laps);
                let end = Point::from_position(*pivot).and_then(|start| conic.chord_end(start, direction));
                end.ok().and_then(Point::position).unwrap_or(*pivot)
            }
            Parametrisation::Branch(branch) => {
                let edges = branch.segment_count() as f64;
                branch.position_at(clamp_or_wrap(branch.start as f64 / edges + laps) * edges)
            }
            Parametrisation::Polyline { vertices, start } => {
                let along = clamp_or_wrap(start + laps) * (vertices.len() - 1) as f64;
                let edge = (along as usize).min(vertices.len() - 2);
                vertices[edge].lerp(vertices[edge + 1], along - edge as f64)
            }
        };
        ObjectState::PathPosition(PathPosition::at(position))
    }
}
