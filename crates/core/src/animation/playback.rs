//! Playing a story. It leaves nothing to undo, and when it is closed the figure is as it was before.

use std::cmp::Ordering;
use std::sync::Arc;

use super::driver::LAP_SECONDS;
use super::motions::smoothstep;
use super::{Animation, FigureSnapshot, motions};
use crate::board::{Board, Cue, Id, StoryStep};
use crate::view::StoryOverlay;

/// How long a step takes to reveal or conceal its objects.
const REVEAL_SECONDS: f64 = 1.4;
/// The longest time step for a motion along a curve.
const MAX_TIME_STEP_SECONDS: f64 = 0.1;

/// A story that is being played.
pub struct Playback {
    steps: Vec<Arc<StoryStep>>,
    /// The figure at the start of each step, up to the current one.
    step_starts: Vec<FigureSnapshot>,
    /// The seconds since the current step started.
    elapsed: f64,
    /// The animations for the current step's `Run` cues.
    animations: Vec<Animation>,
    pub mode: PlaybackMode,
}

/// Whether a story advances as time passes, and how far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlaybackMode {
    Paused,
    /// It plays to the end of the current step and then pauses, as after the Next button.
    OneStep,
    Playing,
}

impl Playback {
    /// Starts a story from the present state of the figure. Returns `None` if it has no steps.
    pub fn new(board: &mut Board<'_>, steps: Vec<Arc<StoryStep>>, mode: PlaybackMode) -> Option<Self> {
        let step_starts = vec![FigureSnapshot::of(board.evaluated())];
        (!steps.is_empty()).then_some(Self { steps, step_starts, elapsed: 0.0, animations: Vec::new(), mode })
    }

    /// Ends the story, and puts the figure back as it was.
    pub fn close(self, board: &mut Board<'_>) {
        self.step_starts[0].restore(board);
    }

    /// Returns the index of the current step.
    pub fn step_index(&self) -> usize {
        self.step_starts.len() - 1
    }

    pub fn steps(&self) -> &[Arc<StoryStep>] {
        &self.steps
    }

    /// Replaces the steps by the same ones with other captions, as after a change of language. Does
    /// nothing if their number differs.
    pub fn replace_steps(&mut self, steps: Vec<Arc<StoryStep>>) {
        if steps.len() == self.steps.len() {
            self.steps = steps;
        }
    }

    /// Returns the current step.
    pub fn step(&self) -> &StoryStep {
        &self.steps[self.step_index()]
    }

    /// Returns the time in seconds at which a step starts. An index just past the last step gives the end.
    pub fn start_of(&self, index: usize) -> f64 {
        self.steps[..index].iter().map(|step| step.duration()).sum()
    }

    /// Returns the duration of the whole story in seconds.
    pub fn duration(&self) -> f64 {
        self.start_of(self.steps.len())
    }

    /// Returns the seconds from the start of the story to the present point.
    pub fn time(&self) -> f64 {
        self.start_of(self.step_index()) + self.elapsed
    }

    pub fn is_over(&self) -> bool {
        self.step_index() + 1 == self.steps.len() && self.elapsed >= self.step().duration()
    }

    /// Lets some seconds pass, as far as the mode allows.
    pub fn advance(&mut self, board: &mut Board<'_>, seconds: f64) {
        let remaining = self.step().duration() - self.elapsed;
        match self.mode {
            PlaybackMode::Paused => return,
            PlaybackMode::OneStep => self.play_for(board, seconds.min(remaining)),
            PlaybackMode::Playing => self.play_for(board, seconds),
        }
        if self.is_over() || (self.mode == PlaybackMode::OneStep && seconds >= remaining) {
            self.mode = PlaybackMode::Paused;
        }
    }

    /// Goes to a time, in seconds from the start of the story.
    pub fn seek(&mut self, board: &mut Board<'_>, time: f64) {
        if time < self.time() {
            let index = (0..=self.step_index()).rfind(|&index| self.start_of(index) <= time).unwrap_or(0);
            self.rewind_to(board, index);
        }
        self.play_for(board, time - self.time());
    }

    /// Goes to the start of a step, and plays that step even if the story was paused.
    pub fn go_to_step(&mut self, board: &mut Board<'_>, index: usize) {
        while self.step_index() < index && !self.is_over() {
            self.play_for(board, self.step().duration() - self.elapsed);
            self.start_next_step(board);
        }
        if index <= self.step_index() {
            self.rewind_to(board, index);
        }
        if self.mode == PlaybackMode::Paused {
            self.mode = PlaybackMode::OneStep;
        }
    }

    fn rewind_to(&mut self, board: &mut Board<'_>, index: usize) {
        self.step_starts.truncate(index + 1);
        self.step_starts[index].restore(board);
        self.elapsed = 0.0;
        self.animations.clear();
    }

    /// Returns false if there is no next step.
    fn start_next_step(&mut self, board: &mut Board<'_>) -> bool {
        let has_next = self.step_index() + 1 < self.steps.len();
        if has_next {
            self.step_starts.push(FigureSnapshot::of(board.evaluated()));
            self.elapsed = 0.0;
            self.animations.clear();
        }
        has_next
    }

    fn play_for(&mut self, board: &mut Board<'_>, mut seconds: f64) {
        while seconds > 1e-9 && (self.elapsed < self.step().duration() || self.start_next_step(board)) {
            let duration = self.step().duration();
            let is_curved = self.step().cues.iter().any(|(_, cue)| matches!(cue, Cue::Run | Cue::Wander));
            let end = self.elapsed + if is_curved { seconds.min(MAX_TIME_STEP_SECONDS) } else { seconds };
            let end = if end > duration - 1e-9 { duration } else { end };
            let start = std::mem::replace(&mut self.elapsed, end);
            board.without_undo(|board| self.play_span(board, [start / duration, end / duration]));
            seconds -= end - start;
        }
    }

    /// Plays the motions between two fractions of the current step.
    fn play_span(&mut self, board: &mut Board<'_>, span: [f64; 2]) {
        let step = self.steps[self.step_index()].clone();
        for (cue_index, &(id, cue)) in step.cues.iter().enumerate() {
            match cue {
                Cue::Run => {
                    if let Some(animation) = self.animation_of(board, id) {
                        animation.advance(board, (span[1] - span[0]) * LAP_SECONDS);
                    }
                }
                Cue::Wander => {
                    let first_view = &self.step_starts[self.step_index()].views.all[0];
                    let window = motions::visible_area(board.objects(), first_view);
                    motions::wander(board, id, cue_index, window, span);
                }
                Cue::Glide(target) => motions::glide(board, id, target, span),
                Cue::Reveal | Cue::Conceal | Cue::Spotlight => {}
            }
        }
        if !step.shots.is_empty() {
            motions::move_camera(board, &step.shots, span);
        }
    }

    /// Finds or starts the animation of an object. Returns `None` if the object cannot run.
    fn animation_of(&mut self, board: &mut Board<'_>, id: Id) -> Option<&mut Animation> {
        if self.animations.iter().all(|animation| animation.id() != id) {
            self.animations.extend(Animation::without_undo_step(board.evaluated(), id));
        }
        self.animations.iter_mut().find(|animation| animation.id() == id)
    }

    /// Returns how much of each object is to be drawn at present, and which objects are spotlit.
    pub fn staging(&self) -> StoryOverlay {
        let mut staging = StoryOverlay::default();
        let progress = self.elapsed / REVEAL_SECONDS.min(self.step().duration() / 2.0);
        for (index, step) in self.steps.iter().enumerate() {
            let reveal_count = step.cues.iter().filter(|(_, cue)| *cue == Cue::Reveal).count() as f64;
            // The objects of a step start to appear one after another, and overlap in time.
            let mut delays = (0..).map(|rank| 0.5 * f64::from(rank) / reveal_count);
            for &(id, cue) in step.cues.iter().filter(|(_, cue)| matches!(cue, Cue::Reveal | Cue::Conceal)) {
                let delay = if cue == Cue::Reveal { delays.next().unwrap_or_default() } else { 0.0 };
                let done = match index.cmp(&self.step_index()) {
                    Ordering::Less => 1.0,
                    Ordering::Equal => smoothstep((progress - delay) / (1.0 - delay)) as f32,
                    Ordering::Greater if staging.reveal_fractions.contains_key(&id) => continue,
                    Ordering::Greater => 0.0,
                };
                staging.reveal_fractions.insert(id, if cue == Cue::Reveal { done } else { 1.0 - done });
            }
        }
        staging.highlighted =
            self.step().cues.iter().filter(|(_, cue)| *cue == Cue::Spotlight).map(|(id, _)| *id).collect();
        staging
    }
}
