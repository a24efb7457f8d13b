//! Curves that are defined by a construction and not by an equation: loci, envelopes, and the images of
//! curves under any map. Such a value holds only its definition. It is sampled into polylines when a view says
//! where and how finely.

mod definition;
mod locus_position;
mod sampler;
mod sweep;

use std::sync::{Arc, Mutex};

use definition::LocusDefinition;
use glam::DVec2;
pub use locus_position::LocusPosition;
use poncelet_math::{Frame, Map, Undefined};
use sampler::PolylineSampler;
pub use sampler::SampleRegion;

use crate::table::POINT_ON_PATH;
use crate::{Mechanism, NonlinearMap, ObjectState, PathPosition, Program, ProgramLayout, Value};

/// The polylines of this many regions are cached: one for each view.
const CACHE_SIZE: usize = 4;

/// The whole curve that a point traces, or that a line envelops, as a driver runs through all its positions.
#[derive(Clone)]
pub struct Locus {
    definition: Arc<LocusDefinition>,
    /// The polylines that were last asked for, oldest first.
    cache: Arc<Mutex<Vec<(SampleRegion, Polylines)>>>,
}

type Polylines = Arc<[Vec<DVec2>]>;

impl PartialEq for Locus {
    fn eq(&self, other: &Self) -> bool {
        self.definition == other.definition
    }
}

impl std::fmt::Debug for Locus {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Locus").finish_non_exhaustive()
    }
}

impl From<LocusDefinition> for Locus {
    fn from(definition: LocusDefinition) -> Self {
        Self { definition: definition.into(), cache: Arc::default() }
    }
}

impl Locus {
    /// Returns the real part of the curve within `radius` of `centre`, as polylines whose vertices are on the
    /// curve and whose edges are within `tolerance` of it.
    pub fn polylines(&self, centre: DVec2, radius: f64, tolerance: f64) -> Vec<Vec<DVec2>> {
        self.sample(SampleRegion { centre, radius, tolerance, projection: None }).to_vec()
    }

    /// Makes the locus of a mechanism's output. Fails unless the driver has exactly one degree of freedom.
    pub(crate) fn new(mechanism: Mechanism) -> Result<Self, Undefined> {
        if !mechanism.program.operation(mechanism.driver).can_drive() {
            return Err(Undefined::NoDriver);
        }
        Ok(LocusDefinition { mechanism, other_starts: Vec::new(), map: None, nonlinear_map: None }.into())
    }

    /// Represents any curve as the locus of a point on it.
    #[doc(hidden)]
    pub fn from_curve(curve: &Value) -> Result<Self, Undefined> {
        let mut starts = match curve {
            Value::Locus(locus) => return Ok(locus.clone()),
            Value::Cubic(cubic) => cubic.branch_positions().into_iter().map(PathPosition::at).collect(),
            _ => vec![PathPosition::nearest_on(curve, None)?],
        };
        let first = starts.pop().ok_or(Undefined::UnrealPath)?;
        // Slot 0 is the point, which is both driver and output. Slot 1 is the curve.
        let mut layout = ProgramLayout::default();
        layout.push(&POINT_ON_PATH, [1]);
        let mut program = Program::new(layout.into(), vec![first.point(curve)?.into(), curve.clone()]);
        program.set_state(0, ObjectState::PathPosition(first));
        let mechanism = Mechanism::new(program, 0, 0)?;
        let other_starts = starts.into_iter().map(ObjectState::PathPosition).collect();
        Ok(LocusDefinition { mechanism, other_starts, map: None, nonlinear_map: None }.into())
    }

    /// Returns the image under a projective map. A correlation cannot follow a nonlinear map.
    pub(crate) fn mapped(&self, map: &Map) -> Result<Self, Undefined> {
        match &self.definition.nonlinear_map {
            Some(_) if map.is_correlation() => Err(Undefined::NoImage),
            Some(_) => self.mapped_nonlinearly(&NonlinearMap::from(*map)),
            None => {
                let map = self.definition.map.map_or(Ok(*map), |first| map.after(&first))?;
                Ok(LocusDefinition { map: Some(map), ..LocusDefinition::clone(&self.definition) }.into())
            }
        }
    }

    /// Returns the image under a nonlinear map.
    pub(crate) fn mapped_nonlinearly(&self, map: &NonlinearMap) -> Result<Self, Undefined> {
        let composed = match &self.definition.nonlinear_map {
            Some(first) => map.after(first)?,
            None => map.clone(),
        };
        Ok(LocusDefinition { nonlinear_map: Some(composed), ..LocusDefinition::clone(&self.definition) }
            .into())
    }

    /// Estimates the cost of computing one point, in evaluations of a simple formula.
    pub(crate) fn cost(&self) -> usize {
        self.definition.mechanism.cost + self.definition.nonlinear_map.as_ref().map_or(0, NonlinearMap::cost)
    }

    /// Returns the part of the curve in a region as polylines. The last few results are cached.
    #[doc(hidden)]
    pub fn sample(&self, region: SampleRegion) -> Polylines {
        if let Ok(cache) = self.cache.lock()
            && let Some((_, polylines)) = cache.iter().find(|(cached, _)| *cached == region)
        {
            return polylines.clone();
        }
        let mut sampler = PolylineSampler::new(region);
        self.definition.sweep(&mut sampler, &mut |_, _, _| {});
        let polylines = Polylines::from(sampler.finish());
        if let Ok(mut cache) = self.cache.lock() {
            cache.push((region, polylines.clone()));
            let excess = cache.len().saturating_sub(CACHE_SIZE);
            cache.drain(..excess);
        }
        polylines
    }

    /// Returns the point of the curve for the driver's current state, if it is real and finite.
    #[doc(hidden)]
    pub fn current_position(&self) -> Option<DVec2> {
        self.definition.current_point(&self.definition.mechanism.program).ok()?.position()
    }

    /// Samples the curve out to many times the size of its construction, and at least as finely as `visible` asks.
    #[doc(hidden)]
    pub fn sample_whole(&self, visible: SampleRegion) -> Polylines {
        let frame = self.frame();
        let is_visible = frame.origin.distance(visible.centre) <= visible.radius;
        self.sample(SampleRegion {
            centre: if is_visible { visible.centre } else { frame.origin },
            radius: (2.0 * visible.radius).max(10.0 * frame.unit),
            tolerance: visible.tolerance.min(1e-3 * frame.unit),
            projection: None,
        })
    }

    /// Returns the approximate size of the construction.
    #[doc(hidden)]
    pub fn construction_size(&self) -> f64 {
        self.frame().unit
    }

    /// Returns the centre and size of the construction. It uses quantiles, so that a few far objects do not count.
    fn frame(&self) -> Frame {
        let quantile = |mut values: Vec<f64>, fraction: f64| {
            values.sort_by(f64::total_cmp);
            values.get((values.len() as f64 * fraction) as usize).copied().unwrap_or(0.0)
        };
        let values = self.definition.mechanism.program.values().iter();
        let positions: Vec<_> =
            values.clone().filter_map(Value::central_position).chain(self.current_position()).collect();
        let median = |axis: usize| quantile(positions.iter().map(|position| position[axis]).collect(), 0.5);
        let origin = DVec2::new(median(0), median(1));
        let sizes = values.filter_map(|value| value.frame().map(|frame| frame.unit));
        let sizes = positions.iter().map(|position| position.distance(origin)).chain(sizes);
        Frame::new(origin, quantile(sizes.filter(|size| *size > 0.0).collect(), 0.66))
    }
}
