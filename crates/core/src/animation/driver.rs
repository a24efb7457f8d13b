//! The animation of one driver: a number, or an object that slides along a path.

use poncelet_ops::{DriverDomain, DriverSweep, Kind, SweepEvent};

use crate::board::{Board, Edit, Id, Objects};
use crate::solve;

/// How long one lap takes. Along a segment or a slider, a lap is there and back.
pub(super) const LAP_SECONDS: f64 = 8.0;

/// The work allowed for each second of animation, counted in evaluations of a simple formula. A figure
/// that needs more runs slower.
const WORK_PER_SECOND: f64 = 2e6;
/// The work allowed however short the time is.
const MIN_WORK: usize = 50_000;

/// The longest time between two calls of the solver, in a figure with constraints.
const CONSTRAINED_STEP_SECONDS: f64 = 0.05;

/// A driver that sweeps its domain, as one step of undo.
///
/// Where a point of the figure would turn complex, the driver turns round and the figure continues on
/// its other branch.
#[must_use = "an animation keeps the step of undo open until it is stopped"]
pub struct Animation {
    id: Id,
    sweep: DriverSweep,
    /// The object that each step of the sweep's program computes.
    objects: Vec<Id>,
    /// The steps that compute visible points.
    visible_points: Vec<usize>,
    /// The revision of the figure as the animation last left it.
    revision: u64,
}

/// The constraints cannot be met with the driver in its new position.
struct Blocked;

impl Animation {
    /// Returns whether an object has exactly one degree of freedom and a real value.
    pub fn can_run(objects: Objects<'_>, id: Id) -> bool {
        objects
            .get(id)
            .is_some_and(|object| object.dependency().operation.can_drive() && object.value().is_real())
    }

    /// Starts to animate an object, and opens a step of undo. Returns `None` if the object cannot run.
    pub fn start(board: &mut Board<'_>, id: Id) -> Option<Self> {
        Self::without_undo_step(board.evaluated(), id).inspect(|_| board.begin_undo_step())
    }

    /// Returns an animation that keeps no step of undo open, and so need not be stopped.
    pub(super) fn without_undo_step(objects: Objects<'_>, id: Id) -> Option<Self> {
        let (program, order) = Self::can_run(objects, id).then(|| objects.downstream_program(id))?;
        let driver = order.iter().position(|object| object.id == id)?;
        let domain = DriverDomain::of_driver(&program, driver).ok()?;
        let is_visible_point = |&step: &usize| {
            let object = order[step];
            object.kind() == Kind::Point && object.name().is_some() && !object.style().is_hidden
        };
        Some(Self {
            id,
            sweep: DriverSweep::new(program, driver, domain),
            objects: order.iter().map(|object| object.id).collect(),
            visible_points: (0..order.len()).filter(is_visible_point).collect(),
            revision: objects.revision(),
        })
    }

    /// Returns the driver.
    pub fn id(&self) -> Id {
        self.id
    }

    /// Advances from wherever the figure is now, even if something else has moved it. The driver
    /// waits while its path is undefined.
    pub fn advance(&mut self, board: &mut Board<'_>, seconds: f64) {
        if !board.objects().has_constraints() {
            return self.move_driver(board, seconds);
        }
        // The rest of the figure follows in small steps. Where it cannot, the driver turns round.
        let steps = (seconds / CONSTRAINED_STEP_SECONDS).ceil();
        for _ in 0..steps as usize {
            let outcome = board.transaction(|board| {
                let pins = solve::PinnedValues::downstream_of(board.evaluated(), self.id);
                self.move_driver(board, seconds / steps);
                match solve::restore_requirements(board, &[self.id], false) {
                    Ok(()) if pins.are_unchanged(board.evaluated()) => Ok(()),
                    _ => Err(Blocked),
                }
            });
            if let Err(Blocked) = outcome {
                self.sweep.reverse();
            }
        }
    }

    /// Moves the driver and all that depends on it, with no regard for constraints.
    fn move_driver(&mut self, board: &mut Board<'_>, seconds: f64) {
        if board.evaluated().revision() != self.revision {
            let Some(mut recompiled) = Self::without_undo_step(board.objects(), self.id) else { return };
            if self.sweep.direction() < 0.0 {
                recompiled.sweep.reverse();
            }
            *self = recompiled;
        }
        let sweep = &mut self.sweep;
        let end = sweep.laps_travelled() + seconds / LAP_SECONDS;
        sweep.set_budget(MIN_WORK.max((seconds * WORK_PER_SECOND) as usize));
        let mut real_points = Vec::new();
        let mut event = SweepEvent::Moved;
        let mut reversals = 0;
        // Two reversals in a row mean that there is no room to move.
        while sweep.laps_travelled() < end && !sweep.is_budget_spent() && reversals < 2 {
            if event == SweepEvent::Moved {
                real_points.clear();
                real_points
                    .extend(self.visible_points.iter().filter(|&&step| sweep.program.value(step).is_real()));
            }
            event = sweep.try_step(end - sweep.laps_travelled(), &real_points, |_, _, _, _| 0.0);
            if event == SweepEvent::AtEnd {
                sweep.reverse();
                reversals += 1;
            } else {
                reversals = 0;
            }
        }
        let program = &sweep.program;
        let states =
            program.active().filter_map(|step| Some((self.objects[step], program.state(step)?.clone())));
        board.apply_or_report(Edit::Jump(self.id, states.collect()));
        self.revision = board.evaluated().revision();
    }

    /// Ends the animation, and with it its step of undo.
    pub fn stop(self, board: &mut Board<'_>) {
        board.evaluate();
        board.end_undo_step();
    }
}
