//! A story on its way. Nothing that it does is an edit: when it is closed, the figure is as it was.

use std::sync::Arc;

use super::driver::LAP_SECONDS;
use super::motions::eased;
use super::{Animation, Snapshot, motions};
use crate::board::{Board, Cue, Id, StoryStep};
use crate::view::Staging;

/// In seconds: how long a step takes to reveal what it does, and the longest stride of a motion.
const DRAWING: f64 = 1.4;
const STRIDE: f64 = 0.1;

pub struct Playback {
    steps: Vec<Arc<StoryStep>>,
    /// The figure as each step found it, up to the present one.
    beginnings: Vec<Snapshot>,
    /// How long the present step has run.
    elapsed: f64,
    runs: Vec<Animation>,
    pub pace: Pace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    Paused,
    /// To the end of the present step, as after Next.
    OneStep,
    Playing,
}

impl Playback {
    /// None for a story with no steps.
    pub fn new(board: &mut Board<'_>, steps: Vec<Arc<StoryStep>>, pace: Pace) -> Option<Self> {
        let beginnings = vec![Snapshot::of(board.settled())];
        (!steps.is_empty()).then_some(Self { steps, beginnings, elapsed: 0.0, runs: Vec::new(), pace })
    }

    pub fn close(self, board: &mut Board<'_>) {
        self.beginnings[0].restore(board);
    }

    /// Counted from 0.
    pub fn number(&self) -> usize {
        self.beginnings.len() - 1
    }

    pub fn steps(&self) -> &[Arc<StoryStep>] {
        &self.steps
    }

    /// The same steps in other words.
    pub fn reword(&mut self, steps: Vec<Arc<StoryStep>>) {
        if steps.len() == self.steps.len() {
            self.steps = steps;
        }
    }

    pub fn step(&self) -> &StoryStep {
        &self.steps[self.number()]
    }

    /// When a step begins; or for the number of steps, when the story ends.
    pub fn start_of(&self, number: usize) -> f64 {
        self.steps[..number].iter().map(|step| step.duration()).sum()
    }

    pub fn length(&self) -> f64 {
        self.start_of(self.steps.len())
    }

    pub fn time(&self) -> f64 {
        self.start_of(self.number()) + self.elapsed
    }

    pub fn is_over(&self) -> bool {
        self.number() + 1 == self.steps.len() && self.elapsed >= self.step().duration()
    }

    /// Lets so many seconds pass at its pace.
    pub fn advance(&mut self, board: &mut Board<'_>, seconds: f64) {
        let left = self.step().duration() - self.elapsed;
        match self.pace {
            Pace::Paused => return,
            Pace::OneStep => self.run(board, seconds.min(left)),
            Pace::Playing => self.run(board, seconds),
        }
        if self.is_over() || (self.pace == Pace::OneStep && seconds >= left) {
            self.pace = Pace::Paused;
        }
    }

    pub fn seek(&mut self, board: &mut Board<'_>, time: f64) {
        if time < self.time() {
            self.rewind(board, (0..=self.number()).rfind(|&k| self.start_of(k) <= time).unwrap_or(0));
        }
        self.run(board, time - self.time());
    }

    /// Goes to the beginning of a step, and plays it.
    pub fn go_to(&mut self, board: &mut Board<'_>, number: usize) {
        while self.number() < number && !self.is_over() {
            self.run(board, self.step().duration() - self.elapsed);
            self.enter_next(board);
        }
        if number <= self.number() {
            self.rewind(board, number);
        }
        if self.pace == Pace::Paused {
            self.pace = Pace::OneStep;
        }
    }

    fn rewind(&mut self, board: &mut Board<'_>, number: usize) {
        self.beginnings.truncate(number + 1);
        self.beginnings[number].restore(board);
        self.elapsed = 0.0;
        self.runs.clear();
    }

    fn enter_next(&mut self, board: &mut Board<'_>) -> bool {
        let has_next = self.number() + 1 < self.steps.len();
        if has_next {
            self.beginnings.push(Snapshot::of(board.settled()));
            self.elapsed = 0.0;
            self.runs.clear();
        }
        has_next
    }

    fn run(&mut self, board: &mut Board<'_>, mut seconds: f64) {
        while seconds > 1e-9 && (self.elapsed < self.step().duration() || self.enter_next(board)) {
            let (duration, is_curved) = (
                self.step().duration(),
                self.step().cues.iter().any(|(_, cue)| matches!(cue, Cue::Run | Cue::Wander)),
            );
            let end = self.elapsed + if is_curved { seconds.min(STRIDE) } else { seconds };
            let end = if end > duration - 1e-9 { duration } else { end };
            let start = std::mem::replace(&mut self.elapsed, end);
            board.off_the_record(|board| self.perform(board, [start, end].map(|time| time / duration)));
            seconds -= end - start;
        }
    }

    /// What happens between two shares of the present step.
    fn perform(&mut self, board: &mut Board<'_>, span: [f64; 2]) {
        let step = self.steps[self.number()].clone();
        for (number, &(id, cue)) in step.cues.iter().enumerate() {
            match cue {
                Cue::Run => {
                    _ = self
                        .animation(board, id)
                        .map(|run| run.advance(board, (span[1] - span[0]) * LAP_SECONDS))
                }
                Cue::Wander => {
                    let window =
                        motions::area_in(board.objects(), &self.beginnings[self.number()].views.all[0]);
                    motions::wander(board, id, number, window, span);
                }
                Cue::Glide(target) => _ = motions::glide(board, id, target, span),
                Cue::Reveal | Cue::Conceal | Cue::Spotlight => {}
            }
        }
        if !step.shots.is_empty() {
            motions::move_camera(board, &step.shots, span);
        }
    }

    fn animation(&mut self, board: &mut Board<'_>, id: Id) -> Option<&mut Animation> {
        if self.runs.iter().all(|run| run.id() != id) {
            self.runs.extend(Animation::of(board.settled(), id));
        }
        self.runs.iter_mut().find(|run| run.id() == id)
    }

    pub fn staging(&self) -> Staging {
        let mut staging = Staging::default();
        let drawn = self.elapsed / DRAWING.min(self.step().duration() / 2.0);
        for (k, step) in self.steps.iter().enumerate() {
            let count = step.cues.iter().filter(|(_, cue)| *cue == Cue::Reveal).count() as f64;
            // They set out one after the other, and overlap.
            let mut delays = (0..).map(|place| 0.5 * f64::from(place) / count);
            for &(id, cue) in step.cues.iter().filter(|(_, cue)| matches!(cue, Cue::Reveal | Cue::Conceal)) {
                let delay = if cue == Cue::Reveal { delays.next().unwrap_or_default() } else { 0.0 };
                let done = match k.cmp(&self.number()) {
                    std::cmp::Ordering::Less => 1.0,
                    std::cmp::Ordering::Equal => eased((drawn - delay) / (1.0 - delay)) as f32,
                    std::cmp::Ordering::Greater if staging.shares.contains_key(&id) => continue,
                    std::cmp::Ordering::Greater => 0.0,
                };
                staging.shares.insert(id, if cue == Cue::Reveal { done } else { 1.0 - done });
            }
        }
        staging.lit =
            self.step().cues.iter().filter(|(_, cue)| *cue == Cue::Spotlight).map(|(id, _)| *id).collect();
        staging
    }
}
