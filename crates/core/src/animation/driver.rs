//! One driver on its way.

use poncelet_ops::{DriverDomain, DriverSweep, Event, Kind};

use crate::board::{Board, Edit, Id, Objects};
use crate::solve;

/// How long one lap takes; along a segment or a slider, that is there and back.
pub(super) const LAP_SECONDS: f64 = 8.0;

/// The most work for each second that passes, and for the shortest moment, counted in evaluations of
/// a plain formula. A figure that needs more runs slower.
const WORK_PER_SECOND: f64 = 2e6;
const MIN_WORK: usize = 50_000;

/// The seconds of one step, in a figure with requirements or pins.
const TIED_STEP: f64 = 0.05;

/// A driver that runs along its course. Where a point of the figure would turn complex, it turns
/// round and the figure goes on through its other position. It is one step of undo.
#[must_use = "an animation keeps the step of undo open until it is stopped"]
pub struct Animation {
    id: Id,
    runner: DriverSweep,
    /// The object of each step, and the steps of the points that are on show.
    objects: Vec<Id>,
    shown: Vec<usize>,
    /// Of the figure, as the animation left it.
    revision: u64,
}

impl Animation {
    pub fn can_run(objects: Objects<'_>, id: Id) -> bool {
        objects
            .get(id)
            .is_some_and(|object| object.dependency().operation.can_drive() && object.value().is_real())
    }

    pub fn start(board: &mut Board<'_>, id: Id) -> Option<Self> {
        Self::of(board.settled(), id).inspect(|_| board.hold())
    }

    /// One that keeps no step of undo open, and need not be stopped.
    pub(super) fn of(objects: Objects<'_>, id: Id) -> Option<Self> {
        let (program, order) = Self::can_run(objects, id).then(|| objects.program_below(id))?;
        let driver = order.iter().position(|object| object.id == id)?;
        let course = DriverDomain::through(&program, driver).ok()?;
        let is_shown = |&step: &usize| {
            order[step].kind() == Kind::Point
                && order[step].name().is_some()
                && !order[step].style().is_hidden
        };
        Some(Self {
            id,
            runner: DriverSweep::new(program, driver, course),
            objects: order.iter().map(|object| object.id).collect(),
            shown: (0..order.len()).filter(is_shown).collect(),
            revision: objects.revision(),
        })
    }

    pub fn id(&self) -> Id {
        self.id
    }

    /// It goes on from wherever others have put the figure meanwhile, and waits while it has no path.
    pub fn advance(&mut self, board: &mut Board<'_>, seconds: f64) {
        if board.objects().tied().next().is_none() {
            return self.run(board, seconds);
        }
        // The rest of the figure follows in small steps. Where it cannot, the driver turns round.
        let steps = (seconds / TIED_STEP).ceil();
        for _ in 0..steps as usize {
            let outcome = board.transaction(|board| {
                let pins = solve::Pins::below(board.settled(), self.id);
                self.run(board, seconds / steps);
                solve::uphold(board, &[self.id], false)
                    .ok()
                    .filter(|()| pins.are_kept(board.settled()))
                    .ok_or(())
            });
            if outcome.is_err() {
                self.runner.reverse();
            }
        }
    }

    fn run(&mut self, board: &mut Board<'_>, seconds: f64) {
        if board.settled().revision() != self.revision {
            let Some(mut fresh) = Self::of(board.objects(), self.id) else { return };
            if self.runner.direction() < 0.0 {
                fresh.runner.reverse();
            }
            *self = fresh;
        }
        let runner = &mut self.runner;
        let (end, mut kept) = (runner.clock() + seconds / LAP_SECONDS, Vec::new());
        runner.allow(MIN_WORK.max((seconds * WORK_PER_SECOND) as usize));
        let (mut event, mut reversals) = (Event::Moved, 0);
        // Two ends in a row mean that there is no room to move.
        while runner.clock() < end && !runner.is_spent() && reversals < 2 {
            if event == Event::Moved {
                kept.clear();
                kept.extend(self.shown.iter().filter(|&&step| runner.program.value(step).is_real()));
            }
            event = runner.stride(end - runner.clock(), &kept, |_, _, _, _| 0.0);
            reversals = if event == Event::AtEnd { reversals + 1 } else { 0 };
            if event == Event::AtEnd {
                runner.reverse();
            }
        }
        let memories = runner
            .program
            .active()
            .filter_map(|step| Some((self.objects[step], runner.program.memory(step)?.clone())));
        // The only refusal is for a driver that has been deleted meanwhile.
        board.apply(Edit::Jump(self.id, memories.collect())).ok();
        self.revision = board.settled().revision();
    }

    pub fn stop(self, board: &mut Board<'_>) {
        board.settle();
        board.release();
    }
}
