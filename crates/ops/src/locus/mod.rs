//! Curves that are known by a way to run along them: loci, envelopes, and images under any map.
//! Such a value is only a recipe. It becomes polylines when a view says how fine they must be.

mod follower;
mod sampler;
mod tour;

use std::sync::{Arc, Mutex};

pub use follower::Follower;
use glam::DVec2;
use poncelet_math::{Frame, Line, Map, ModelProjection, Point, Undefined};
use sampler::PolylineSampler;
pub use sampler::SampleRegion;

use crate::table::POINT_ON_PATH;
use crate::{
    DriverDomain, Layout, Mechanism, NonlinearMap, ObjectState, PathPosition, Program, TraceStep, Value,
};

/// An envelope's point is where the lines so many laps before and after cross.
const HAIR: f64 = 1e-6;
/// The polylines for so many sights are kept: one for each view.
const KEPT: usize = 4;

/// The whole curve that a point traces, or that a line touches, as a driver runs its course.
#[derive(Clone)]
pub struct Locus {
    recipe: Arc<Recipe>,
    /// The polylines last asked for, oldest first.
    drawn: Arc<Mutex<Vec<(SampleRegion, Paths)>>>,
}

type Paths = Arc<[Vec<DVec2>]>;

#[derive(Clone, PartialEq)]
struct Recipe {
    mechanism: Mechanism,
    /// Places for the driver on other branches of its path.
    other_starts: Vec<ObjectState>,
    /// For the point or line that the mechanism gives; then for the points of the curve.
    map: Option<Map>,
    warp: Option<NonlinearMap>,
}

impl PartialEq for Locus {
    fn eq(&self, other: &Self) -> bool {
        self.recipe == other.recipe
    }
}

impl std::fmt::Debug for Locus {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Locus").finish_non_exhaustive()
    }
}

impl From<Recipe> for Locus {
    fn from(recipe: Recipe) -> Self {
        Self { recipe: recipe.into(), drawn: Arc::default() }
    }
}

impl Locus {
    /// Its real part within `radius` of a place, as polylines whose vertices are on the curve and
    /// whose edges are within `tolerance` of it.
    pub fn polylines(&self, centre: DVec2, radius: f64, tolerance: f64) -> Vec<Vec<DVec2>> {
        self.paths(SampleRegion { centre, radius, tolerance, lens: None }).to_vec()
    }

    pub(super) fn new(mechanism: Mechanism) -> Result<Self, Undefined> {
        if !mechanism.program.operation(mechanism.driver).can_drive() {
            return Err(Undefined::NoDriver);
        }
        Ok(Recipe { mechanism, other_starts: Vec::new(), map: None, warp: None }.into())
    }

    /// Any curve, as the locus of a point on it.
    #[doc(hidden)]
    pub fn along(curve: &Value) -> Result<Self, Undefined> {
        let mut starts = match curve {
            Value::Locus(locus) => return Ok(locus.clone()),
            Value::Cubic(cubic) => cubic.branch_places().into_iter().map(PathPosition::at).collect(),
            _ => vec![PathPosition::on(curve, None)?],
        };
        let first = starts.pop().ok_or(Undefined::UnrealPath)?;
        let mut layout = Layout::default();
        layout.push(&POINT_ON_PATH, [1]);
        let mut program = Program::new(layout.into(), vec![first.point(curve)?.into(), curve.clone()]);
        program.remember(0, ObjectState::Ride(first));
        let other_starts = starts.into_iter().map(ObjectState::Ride).collect();
        Ok(Recipe { mechanism: Mechanism::new(program, 0, 0)?, other_starts, map: None, warp: None }.into())
    }

    pub(super) fn mapped(&self, map: &Map) -> Result<Self, Undefined> {
        match &self.recipe.warp {
            Some(_) if map.is_correlation() => Err(Undefined::NoImage),
            Some(_) => self.warped(&NonlinearMap::from(*map)),
            None => {
                let map = self.recipe.map.map_or(Ok(*map), |first| map.after(&first))?;
                Ok(Recipe { map: Some(map), ..Recipe::clone(&self.recipe) }.into())
            }
        }
    }

    pub(super) fn warped(&self, warp: &NonlinearMap) -> Result<Self, Undefined> {
        let warp = self.recipe.warp.as_ref().map_or_else(|| Ok(warp.clone()), |first| warp.after(first))?;
        Ok(Recipe { warp: Some(warp), ..Recipe::clone(&self.recipe) }.into())
    }

    pub(super) fn weight(&self) -> usize {
        self.recipe.mechanism.weight + self.recipe.warp.as_ref().map_or(0, NonlinearMap::weight)
    }

    #[doc(hidden)]
    pub fn paths(&self, sight: SampleRegion) -> Paths {
        let known =
            |drawn: &[(SampleRegion, Paths)]| Some(drawn.iter().find(|(old, _)| *old == sight)?.1.clone());
        if let Some(paths) = self.drawn.lock().ok().and_then(|drawn| known(&drawn)) {
            return paths;
        }
        let mut pen = PolylineSampler::new(sight);
        self.recipe.tour(&mut pen, &mut |_, _, _| {});
        let paths = Paths::from(pen.finish());
        if let Ok(mut drawn) = self.drawn.lock() {
            drawn.push((sight, paths.clone()));
            let too_many = drawn.len().saturating_sub(KEPT);
            drawn.drain(..too_many);
        }
        paths
    }

    /// Its point for the driver's present place.
    #[doc(hidden)]
    pub fn present_place(&self) -> Option<DVec2> {
        let mechanism = &self.recipe.mechanism;
        self.recipe.point(&mechanism.program, || Ok((mechanism.course()?, 0.0))).ok()?.position()
    }

    /// All of it that lies within many times the size of its construction, and at least what is seen.
    #[doc(hidden)]
    pub fn whole(&self, seen: SampleRegion) -> Paths {
        let Frame { origin, unit } = self.frame();
        let is_in_sight = origin.distance(seen.centre) <= seen.radius;
        self.paths(SampleRegion {
            centre: if is_in_sight { seen.centre } else { origin },
            radius: (2.0 * seen.radius).max(10.0 * unit),
            tolerance: seen.tolerance.min(1e-3 * unit),
            lens: None,
        })
    }

    /// About how large the construction is.
    #[doc(hidden)]
    pub fn extent(&self) -> f64 {
        self.frame().unit
    }

    fn frame(&self) -> Frame {
        let middle = |mut values: Vec<f64>, share: f64| {
            values.sort_by(f64::total_cmp);
            values.get((values.len() as f64 * share) as usize).copied().unwrap_or(0.0)
        };
        let values = self.recipe.mechanism.program.values().iter();
        let places: Vec<_> = values.clone().filter_map(Value::landmark).chain(self.present_place()).collect();
        let origin = DVec2::from([0, 1].map(|k| middle(places.iter().map(|place| place[k]).collect(), 0.5)));
        let sizes = values.filter_map(|value| value.frame().map(|frame| frame.unit));
        let sizes = places.iter().map(|place| place.distance(origin)).chain(sizes);
        Frame::new(origin, middle(sizes.filter(|size| *size > 0.0).collect(), 0.66))
    }
}

impl Recipe {
    /// The point or the line that an evaluated program gives, after the first map.
    fn element(&self, program: &Program) -> Result<Value, Undefined> {
        let element = match program.value(self.mechanism.output) {
            Value::Straight(straight) => straight.line().into(),
            Value::Undefined(reason) => return Err(*reason),
            point => point.clone(),
        };
        self.map.as_ref().map_or(Ok(element.clone()), |map| crate::image::linear(&element, map))
    }

    /// The point of the curve that an evaluated program stands for. Only an envelope asks where
    /// the driver is.
    fn point<C: std::borrow::Borrow<DriverDomain>>(
        &self,
        program: &Program,
        whereabouts: impl FnOnce() -> Result<(C, f64), Undefined>,
    ) -> Result<Point, Undefined> {
        let point = match self.element(program)? {
            Value::Point(point) => point,
            _ => {
                let (course, laps) = whereabouts()?;
                let line = |laps: f64| -> Result<Line, Undefined> {
                    match self.element(&self.glance(program, course.borrow(), laps))? {
                        Value::Straight(straight) if straight.line().course().is_some() => {
                            Ok(straight.line())
                        }
                        _ => Err(Undefined::UnrealPath),
                    }
                };
                let within =
                    |laps: f64| course.borrow().ends.map_or(laps, |[first, last]| laps.clamp(first, last));
                let crossing = |hair: f64| line(within(laps - hair))?.meet(line(within(laps + hair))?);
                crossing(HAIR).or_else(|_| crossing(HAIR / 1e3))?
            }
        };
        self.warp.as_ref().map_or(Ok(point), |warp| warp.of_point(point))
    }

    /// The program with its driver moved a little.
    fn glance(&self, program: &Program, course: &DriverDomain, laps: f64) -> Program {
        let mut moved = program.clone();
        moved.remember(self.mechanism.driver, course.memory(laps));
        moved.evaluate(TraceStep::GLANCE);
        moved
    }

    fn place(
        &self,
        program: &Program,
        course: &DriverDomain,
        laps: f64,
        lens: Option<&ModelProjection>,
    ) -> Option<DVec2> {
        let point = self.point(program, || Ok((course, laps))).ok()?;
        lens.map_or_else(|| point.position(), |lens| lens.spot_or_beyond(point.real_coordinates()?))
    }
}
