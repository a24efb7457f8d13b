//! All the places that an object with one freedom can take.

use std::f64::consts::{PI, TAU};

use glam::DVec2;
use poncelet_math::{Branch, Conic, Point, Undefined, as_real};

use super::{Given, ObjectState, PathParameter, PathPosition, Program};
use crate::{Formula, Number, SampleRegion, Value};

/// On an endless scale, a quarter of a lap goes this far.
const QUARTER_LAP: f64 = 2.0;

/// A driver's way, counted in laps from where it is.
#[derive(Clone, Debug)]
pub struct DriverDomain {
    way: Way,
    /// None if it closes after one lap.
    pub ends: Option<[f64; 2]>,
}

#[derive(Clone, Debug)]
enum Way {
    /// A memory, and how the number in it changes: evenly by so much in a lap, or else by a tangent.
    Scale {
        memory: ObjectState,
        start: f64,
        lap: Option<f64>,
    },
    /// The ends of the chords from one point of a conic, starting along the tangent.
    Chords {
        conic: Box<Conic>,
        pivot: DVec2,
        heading: f64,
    },
    Branch(Branch),
    /// A polyline, and the index of the start.
    Chain(Vec<DVec2>, f64),
}

impl DriverDomain {
    pub fn through(program: &Program, driver: usize) -> Result<Self, Undefined> {
        let (operands, memory) =
            (program.operands(driver), program.memory(driver).ok_or(Undefined::NoDriver)?);
        let scale =
            |start, lap, ends| Ok(Self { way: Way::Scale { memory: memory.clone(), start, lap }, ends });
        match (program.operation(driver).formula, memory) {
            (_, ObjectState::Given(Given::Number(number))) => {
                scale(as_real(number.value).ok_or(Undefined::NotReal)?, number.is_angle.then_some(TAU), None)
            }
            (Formula::Sliding(slide), ObjectState::Ride(ride)) => match ride.reading {
                Some(PathParameter::Turn(turn)) => scale(turn, Some(TAU), None),
                Some(PathParameter::Chord(turn)) => scale(turn, Some(PI), None),
                Some(PathParameter::Ratio(_) | PathParameter::AtInfinity) => {
                    let (low, high) = (slide.range)(operands).ok_or(Undefined::UnrealPath)?.into_inner();
                    let start = ride.number().unwrap_or(0.0).clamp(low, high);
                    let laps =
                        |end: f64| (((end - start) / QUARTER_LAP).atan() / PI).clamp(-0.499999, 0.499999);
                    let lap = 2.0 * (high - low);
                    match (low.is_finite(), high.is_finite()) {
                        (false, false) => scale(start, None, None),
                        (true, true) if lap > 0.0 => {
                            scale(start, Some(lap), Some([low, high].map(|end| (end - start) / lap)))
                        }
                        _ => scale(start, None, Some([low, high].map(laps))),
                    }
                }
                Some(PathParameter::Home(..)) | None => Self::on_curve(operands.value(0)?, ride),
            },
            (_, ObjectState::Follower(follower)) => {
                let Value::Locus(locus) = operands.value(0)? else { return Err(Undefined::NoDriver) };
                Self::on_chains(
                    &locus.paths(SampleRegion::round(follower.put, locus.extent(), 1e-5)),
                    follower.put,
                )
            }
            (_, ObjectState::Wish { .. }) => Err(Undefined::UnrealPath),
            _ => Err(Undefined::NoDriver),
        }
    }

    fn on_curve(curve: &Value, ride: &PathPosition) -> Result<Self, Undefined> {
        let here = || ride.point(curve);
        match curve {
            Value::Conic(conic) => {
                let (pivot, tangent) =
                    here()?.position().zip(conic.polar(here()?)?.course()).ok_or(Undefined::UnrealPath)?;
                Ok(Self {
                    way: Way::Chords { conic: (*conic).into(), pivot, heading: tangent.1.to_angle() },
                    ends: None,
                })
            }
            Value::Cubic(cubic) => {
                let branch = cubic.branch_through(here()?).ok_or(Undefined::UnrealPath)?;
                let start = branch.start as f64 / branch.links() as f64;
                Ok(Self {
                    ends: (!branch.is_closed).then_some([-start, 1.0 - start]),
                    way: Way::Branch(branch),
                })
            }
            _ => Err(Undefined::NoDriver),
        }
    }

    fn on_chains(chains: &[Vec<DVec2>], place: DVec2) -> Result<Self, Undefined> {
        let vertices = chains.iter().flat_map(|chain| (0..chain.len()).map(move |k| (chain, k)));
        let miss = |&(chain, k): &(&Vec<DVec2>, usize)| chain[k].distance(place);
        let (chain, k) = vertices.min_by(|a, b| miss(a).total_cmp(&miss(b))).ok_or(Undefined::UnrealPath)?;
        let start = k as f64 / (chain.len() - 1) as f64;
        let is_closed =
            chain[0].distance(chain[chain.len() - 1]) <= 1e-6 * chain[0].distance(chain[chain.len() / 3]);
        Ok(Self {
            way: Way::Chain(chain.clone(), start),
            ends: (!is_closed).then_some([-start, 1.0 - start]),
        })
    }

    /// The driver's memory after so many laps.
    pub fn memory(&self, laps: f64) -> ObjectState {
        let within =
            |part: f64| if self.ends.is_some() { part.clamp(0.0, 1.0) } else { part.rem_euclid(1.0) };
        let place = match &self.way {
            Way::Scale { memory, start, lap } => {
                let value = start + lap.map_or_else(|| QUARTER_LAP * (PI * laps).tan(), |lap| lap * laps);
                return match memory {
                    ObjectState::Ride(ride) => ObjectState::Ride(PathPosition {
                        reading: ride.reading.map(|own| own.with(value)),
                        ..*ride
                    }),
                    ObjectState::Given(Given::Number(number)) => {
                        ObjectState::Given(Given::Number(Number { value: value.into(), ..*number }))
                    }
                    other => other.clone(),
                };
            }
            Way::Chords { conic, pivot, heading } => {
                let end = Point::at(*pivot)
                    .and_then(|start| conic.chord_end(start, DVec2::from_angle(heading + PI * laps)));
                end.ok().and_then(Point::position).unwrap_or(*pivot)
            }
            Way::Branch(branch) => {
                let links = branch.links() as f64;
                branch.place(within(branch.start as f64 / links + laps) * links)
            }
            Way::Chain(chain, start) => {
                let along = within(start + laps) * (chain.len() - 1) as f64;
                let link = (along as usize).min(chain.len() - 2);
                chain[link].lerp(chain[link + 1], along - link as f64)
            }
        };
        ObjectState::Ride(PathPosition::at(place))
    }
}
