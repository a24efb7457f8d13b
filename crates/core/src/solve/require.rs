//! Moving a figure until its requirements hold.

use glam::DVec2;
use poncelet_ops::{ObjectState, Value};

use super::non_degeneracy::NonDegeneracy;
use super::plan::{MAX_IN_LOOPS, Plan, Purpose};
use super::problem::{ConstraintProblem, Pose, Scope};
use super::system::{Movers, System};
use crate::board::{Board, Id, Objects};

/// So many knobs near a requirement are tried first.
const NEAR_KNOBS: usize = 40;
/// Points within this share of the figure's extent have run together.
const TOGETHER: f64 = 1.5e-3;
/// The shaken sketches to start again from, for a small figure; and how many solutions are compared.
const SHAKES: usize = 48;
const ENOUGH: usize = 3;
/// So many other ties are tried one by one for a share of the blame.
const MAX_SUSPECTS: usize = 24;

/// How a requirement came to hold.
#[derive(Debug)]
pub enum Fit {
    /// It follows from the rest of the figure.
    Implied,
    /// It happened to hold.
    Unmoved,
    /// With where the objects that moved were before.
    Moved(Vec<(Id, ObjectState)>),
}

/// The requirements and the pinned objects that stand in the way. With none, the construction does.
#[derive(Debug)]
pub struct Conflict(pub Vec<Id>);

/// Meets a requirement that is on the board, by moving one object alone if it is given and can.
/// After a conflict, the caller's transaction must be taken back.
pub fn require(board: &mut Board<'_>, requirement: Id, alone: Option<Id>) -> Result<Fit, Conflict> {
    let (objects, seeds) = (board.settled(), [requirement]);
    let scope = Scope { most_knobs: NEAR_KNOBS, ..Scope::of(&seeds) };
    if holds(objects, requirement) {
        let mut rig = rig_of(objects, Scope { honours_pins: false, turns_numbers: true, ..scope });
        let (own, others): (Vec<usize>, Vec<usize>) =
            (0..rig.ties.len()).partition(|&tie| rig.ties[tie].owner == requirement);
        let is_exact = own.iter().all(|&tie| rig.holds(tie));
        let movers = Movers::new(&rig, (0..rig.knobs.len()).collect());
        let says_more = System { rig: &mut rig, movers: &movers, ties: &others }.room_for(&own) > 0;
        if is_exact || !says_more {
            return Ok(if says_more { Fit::Unmoved } else { Fit::Implied });
        }
    }
    let mut rig = rig_of(objects, scope);
    // A number that the user has set is changed only if nothing else has any bearing.
    if rig.pinned.is_empty() && rig.knobs.is_empty() {
        rig = rig_of(objects, Scope { turns_numbers: true, ..scope });
    }
    let by_itself = rig
        .knobs
        .iter()
        .position(|knob| Some(knob.id) == alone)
        .and_then(|knob| search(objects, rig.clone(), vec![knob], 0));
    let widely = || {
        rig.is_partial.then(|| {
            search_all(objects, rig_of(objects, Scope { most_knobs: MAX_IN_LOOPS, ..scope }), SHAKES)
        })?
    };
    let Some(pose) = by_itself.or_else(|| search_all(objects, rig.clone(), SHAKES)).or_else(widely) else {
        return Err(blame(objects, &rig, scope));
    };
    let before =
        pose.moves.iter().filter_map(|(id, _)| Some((*id, objects.get(*id)?.memory().clone()))).collect();
    strike(board, pose, &rig).map(|()| Fit::Moved(before))
}

/// After some objects have been moved or redefined by other means than a drag: moves the rest until
/// the requirements hold again. `may_leap` allows a solution that is not next to the present figure.
pub fn uphold(board: &mut Board<'_>, changed: &[Id], may_leap: bool) -> Result<(), Conflict> {
    if board.objects().tied().next().is_none() {
        return Ok(());
    }
    let objects = board.settled();
    let below = objects.downstream(changed.iter().copied()).into_iter();
    let broken = Vec::from_iter(
        below
            .filter(|object| object.dependency().is_requirement() && !holds(objects, object.id))
            .map(|object| object.id),
    );
    if broken.is_empty() {
        return Ok(());
    }
    let rig = rig_of(objects, Scope { frozen: changed, most_knobs: MAX_IN_LOOPS, ..Scope::of(&broken) });
    match search_all(objects, rig.clone(), if may_leap { SHAKES } else { 0 }) {
        Some(pose) => strike(board, pose, &rig),
        None => Err(Conflict(broken)),
    }
}

/// Where the pinned objects below one are.
pub struct Pins(Vec<(Id, Value)>);

impl Pins {
    pub fn below(objects: Objects<'_>, id: Id) -> Self {
        let pinned = objects
            .downstream([id])
            .into_iter()
            .filter(|object| object.style().is_pinned && object.value().is_real());
        Self(pinned.map(|object| (object.id, object.value().clone())).collect())
    }

    pub fn are_kept(&self, objects: Objects<'_>) -> bool {
        self.0.iter().all(|(id, value)| objects.get(*id).is_none_or(|object| object.value().is_same(value)))
    }
}

fn holds(objects: Objects<'_>, requirement: Id) -> bool {
    objects.get(requirement).is_some_and(|object| *object.value() == Value::Boolean(true))
}

/// Without the ties that are asleep: their objects are complex or have no value just now.
fn rig_of(objects: Objects<'_>, scope: Scope<'_>) -> ConstraintProblem {
    let mut rig = ConstraintProblem::new(objects, scope);
    rig.retain_ties(|rig, tie| scope.seeds.contains(&rig.ties[tie].owner) || rig.misses(tie).is_some());
    rig
}

/// The conditions have the last word, since a miss does not tell everything: a circle may touch
/// an arc's circle beyond its ends.
fn strike(board: &mut Board<'_>, pose: Pose, rig: &ConstraintProblem) -> Result<(), Conflict> {
    pose.strike(board);
    let objects = board.settled();
    let is_requirement =
        |id: &Id| objects.get(*id).is_some_and(|object| object.dependency().is_requirement());
    let all_hold = rig.ties.iter().map(|tie| tie.owner).filter(is_requirement).all(|id| holds(objects, id));
    all_hold.then_some(()).ok_or(Conflict(Vec::new()))
}

fn search_all(objects: Objects<'_>, rig: ConstraintProblem, shakes: usize) -> Option<Pose> {
    let knobs = (0..rig.knobs.len()).collect();
    search(objects, rig, knobs, shakes)
}

/// The nearest figure that meets all the ties and has not collapsed. It starts from the sketch;
/// failing that, from the closed forms, and then from shaken copies of the sketch.
fn search(
    objects: Objects<'_>,
    mut rig: ConstraintProblem,
    knobs: Vec<usize>,
    shakes: usize,
) -> Option<Pose> {
    let (apart, movers, ties) =
        (NonDegeneracy::new(objects, &rig), Movers::new(&rig, knobs), Vec::from_iter(0..rig.ties.len()));
    let (sketch, home) = (movers.snapshot(&rig), Vec::from_iter(rig.knobs.iter().map(|knob| knob.at)));
    let (mut dice, mut found) = (fastrand::Rng::with_seed(1), Vec::new());
    // The work of one attempt grows steeply with the figure.
    let shakes = shakes.min(4 + 6000 / (1 + movers.knobs.len() * movers.knobs.len()))
        * usize::from(!movers.knobs.is_empty());
    for attempt in 0..=shakes {
        movers.restore(&mut rig, &sketch);
        if attempt == 1 {
            Plan::new(&mut rig, Purpose::Moving, &|_| (0, 0)).run(&mut rig, &home, &home, 0.0);
        } else if attempt > 1 {
            let reach = 0.05 + attempt as f64 / shakes as f64;
            let mut shake =
                |at: DVec2, scale: DVec2| at + (DVec2::new(dice.f64(), dice.f64()) - 0.5) * reach * scale;
            let shaken =
                Vec::from_iter(movers.knobs.iter().map(|&knob| shake(home[knob], rig.knobs[knob].scale)));
            movers.set(&mut rig, shaken);
        }
        let mut system = System { rig: &mut rig, movers: &movers, ties: &ties };
        if !(system.meet(120) && apart.is_kept(system.rig, TOGETHER)) {
            continue;
        }
        let met = movers.snapshot(system.rig);
        system.relax(&home, 2.0);
        system.polish(&|system| Some(system.movers.offset(system.rig, |knob| home[knob])));
        // The nearest may be a collapsed one, or so near that as makes no odds.
        if !apart.is_kept(&rig, 10.0 * TOGETHER) {
            movers.restore(&mut rig, &met);
        }
        found.push((movers.offset(&rig, |knob| home[knob]).norm(), rig.pose()));
        if attempt == 0 || found.len() == ENOUGH {
            break;
        }
    }
    found.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, pose)| pose)
}

/// Those without any one of which the requirement could be met. If there is no such one, all that
/// have a bearing on it, unless it fails even without them.
fn blame(objects: Objects<'_>, rig: &ConstraintProblem, scope: Scope<'_>) -> Conflict {
    let mut suspects = Vec::from_iter(
        rig.ties
            .iter()
            .map(|tie| tie.owner)
            .chain(rig.pinned.iter().copied())
            .filter(|id| !scope.seeds.contains(id)),
    );
    suspects.sort_unstable();
    suspects.dedup();
    let unpinned = rig_of(objects, Scope { honours_pins: false, ..scope });
    let is_met_without = |excused: &[Id]| {
        let frozen = Vec::from_iter(rig.pinned.iter().copied().filter(|id| !excused.contains(id)));
        let mut trial = if frozen.len() == rig.pinned.len() { rig.clone() } else { unpinned.clone() };
        trial.retain_ties(|trial, tie| !excused.contains(&trial.ties[tie].owner));
        let knobs = (0..trial.knobs.len()).filter(|&knob| !frozen.contains(&trial.knobs[knob].id)).collect();
        search(objects, trial, knobs, 3).is_some()
    };
    let culprits = Vec::from_iter(
        suspects.iter().copied().take(MAX_SUSPECTS).filter(|&suspect| is_met_without(&[suspect])),
    );
    Conflict(if !culprits.is_empty() || !is_met_without(&suspects) { culprits } else { suspects })
}
