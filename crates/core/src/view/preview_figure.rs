//! A copy of the figure that is shown in its place for a while, either gliding to where a new requirement
//! has moved it, or as a counterexample. The figure itself is not touched.

use bevy_ecs::prelude::*;
use bevy_time::{Real, Time};
use poncelet_ops::ObjectState;

use crate::board::{Board, Edit, Id, Objects};
use crate::solve::Pose;

const TRANSITION_SECONDS: f64 = 0.45;
/// A larger figure is not animated, since copying it would make the window stutter.
const MAX_ANIMATED_OBJECTS: usize = 3000;

/// The copy of the figure that the views show instead of it, if there is one.
#[derive(Resource, Default)]
pub struct PreviewFigure {
    transition: Option<Transition>,
    /// Changes whenever the copy moves or is dropped.
    pub(super) revision: u64,
}

/// A copy of the figure on its way from one state to another.
struct Transition {
    copy: World,
    /// The revision of the figure that was copied. The preview ends when the figure changes.
    figure_revision: u64,
    tweens: Vec<Tween>,
    /// The time of its first frame, in seconds.
    start_time: Option<f64>,
    /// The end state of a counterexample, which stays on the screen once it has been reached.
    counterexample: Option<Pose>,
    has_arrived: bool,
}

/// The first and the last state of one moving object.
struct Tween {
    id: Id,
    start: ObjectState,
    end: ObjectState,
}

impl PreviewFigure {
    /// Shows some objects gliding from their earlier states to their present ones.
    pub fn animate_from(board: &mut Board<'_>, before: &[(Id, ObjectState)]) {
        let objects = board.evaluated();
        if objects.count() <= MAX_ANIMATED_OBJECTS {
            let tween = |(id, start): &(Id, ObjectState)| {
                Some(Tween { id: *id, start: start.clone(), end: objects.get(*id)?.state().clone() })
            };
            let tweens = before.iter().filter_map(tween).collect();
            Self::begin(board, tweens, None);
        }
    }

    /// Shows the figure gliding to a counterexample, which stays until [`Self::end`] or the next edit.
    pub fn show_counterexample(board: &mut Board<'_>, pose: Pose) {
        let objects = board.evaluated();
        let tween = |(id, end): &(Id, ObjectState)| {
            Some(Tween { id: *id, start: objects.get(*id)?.state().clone(), end: end.clone() })
        };
        let tweens = pose.moves.iter().filter_map(tween).collect();
        Self::begin(board, tweens, Some(pose));
    }

    fn begin(board: &mut Board<'_>, tweens: Vec<Tween>, counterexample: Option<Pose>) {
        let copy = board.copy();
        let figure_revision = board.objects().revision();
        board.resource_or_default::<Self>().transition = Some(Transition {
            copy,
            figure_revision,
            tweens,
            start_time: None,
            counterexample,
            has_arrived: false,
        });
    }

    /// Goes back to showing the figure itself. Returns whether a counterexample was being shown.
    pub fn end(&mut self) -> bool {
        let ended = self.transition.take();
        self.revision += u64::from(ended.is_some());
        ended.is_some_and(|transition| transition.counterexample.is_some())
    }

    pub fn is_counterexample(&self) -> bool {
        self.transition.as_ref().is_some_and(|transition| transition.counterexample.is_some())
    }

    /// Whether the copy is still gliding, so that more frames are needed.
    pub fn is_moving(&self) -> bool {
        self.transition.as_ref().is_some_and(|transition| !transition.has_arrived)
    }

    /// Returns the objects of the copy, or `None` while the figure itself is shown.
    pub(super) fn objects(&self) -> Option<Objects<'_>> {
        self.transition.as_ref().map(|transition| Objects::new(&transition.copy))
    }

    /// Moves the copy to where it should be at `now`, in seconds, or ends the preview.
    fn advance(&mut self, figure_revision: u64, now: f64) {
        let Some(transition) = &mut self.transition else { return };
        let progress = ((now - *transition.start_time.get_or_insert(now)) / TRANSITION_SECONDS).min(1.0);
        let is_over = progress == 1.0 && transition.counterexample.is_none();
        if is_over || transition.figure_revision != figure_revision {
            self.end();
            return;
        }
        if transition.has_arrived {
            return;
        }
        transition.has_arrived = progress == 1.0;
        let mut copy = Board::new(&mut transition.copy);
        match &transition.counterexample {
            Some(pose) if transition.has_arrived => pose.clone().apply_to(&mut copy),
            _ => {
                let eased = progress * progress * (3.0 - 2.0 * progress);
                let moves = transition
                    .tweens
                    .iter()
                    .map(|tween| (tween.id, tween.start.interpolate(&tween.end, eased)));
                // The move is refused only if the copy lacks an object, and then it is not worth showing.
                if copy.apply(Edit::MoveAll(moves.collect())).is_err() {
                    self.end();
                    return;
                }
            }
        }
        copy.evaluate();
        self.revision += 1;
    }
}

/// Animates the [`PreviewFigure`]. In a world without a clock, a transition is over at once.
pub(super) fn advance_preview(
    mut access: ParamSet<(&World, ResMut<PreviewFigure>)>,
    time: Option<Res<Time<Real>>>,
) {
    let now = time.map_or(f64::INFINITY, |time| time.elapsed_secs_f64());
    let figure_revision = Objects::new(access.p0()).revision();
    access.p1().advance(figure_revision, now);
}
