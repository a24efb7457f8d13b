//! A copy of the figure that is shown in its place for a while: on its way to meeting a
//! requirement, or as a counterexample. The figure itself is not touched.

use bevy_ecs::prelude::{Mut, Resource, World};
use bevy_time::{Real, Time};
use poncelet_ops::ObjectState;

use crate::board::{Board, Edit, Id, Objects};
use crate::solve::Pose;

const SECONDS: f64 = 0.45;
/// Copying a larger figure would be a hitch of its own.
const LARGEST: usize = 3000;

#[derive(Resource, Default)]
pub struct PreviewFigure {
    showing: Option<Showing>,
    /// Changes whenever what is shown does.
    pub(super) edition: u64,
}

struct Showing {
    copy: World,
    /// Of the figure itself. The interlude ends when that changes.
    revision: u64,
    ways: Vec<(Id, [ObjectState; 2])>,
    began: Option<f64>,
    /// For a counterexample, which stays once it has been reached.
    pose: Option<Pose>,
    has_arrived: bool,
}

impl PreviewFigure {
    /// Shows some objects gliding from where they were to where they are.
    pub fn ease(board: &mut Board<'_>, before: &[(Id, ObjectState)]) {
        let objects = board.settled();
        if objects.count() <= LARGEST {
            let way = |(id, start): &(Id, ObjectState)| {
                Some((*id, [start.clone(), objects.get(*id)?.memory().clone()]))
            };
            let ways = before.iter().filter_map(way).collect();
            Self::begin(board, ways, None);
        }
    }

    pub fn visit(board: &mut Board<'_>, pose: Pose) {
        let objects = board.settled();
        let way =
            |(id, end): &(Id, ObjectState)| Some((*id, [objects.get(*id)?.memory().clone(), end.clone()]));
        let ways = pose.moves.iter().filter_map(way).collect();
        Self::begin(board, ways, Some(pose));
    }

    fn begin(board: &mut Board<'_>, ways: Vec<(Id, [ObjectState; 2])>, pose: Option<Pose>) {
        let (copy, revision) = (board.copy(), board.objects().revision());
        board.kept::<Self>().showing =
            Some(Showing { copy, revision, ways, began: None, pose, has_arrived: false });
    }

    /// Returns whether a counterexample was on show.
    pub fn end(&mut self) -> bool {
        let ended = self.showing.take();
        self.edition += u64::from(ended.is_some());
        ended.is_some_and(|showing| showing.pose.is_some())
    }

    pub fn is_counterexample(&self) -> bool {
        self.showing.as_ref().is_some_and(|showing| showing.pose.is_some())
    }

    pub fn is_moving(&self) -> bool {
        self.showing.as_ref().is_some_and(|showing| !showing.has_arrived)
    }

    pub(super) fn objects(&self) -> Option<Objects<'_>> {
        self.showing.as_ref().map(|showing| Objects::new(&showing.copy))
    }
}

pub(super) fn advance(world: &mut World) {
    let now = world.get_resource::<Time<Real>>().map_or(f64::INFINITY, Time::elapsed_secs_f64);
    world.resource_scope(|world, mut interlude: Mut<PreviewFigure>| {
        let Some(showing) = &mut interlude.showing else { return };
        let part = ((now - *showing.began.get_or_insert(now)) / SECONDS).min(1.0);
        if showing.revision != Objects::new(world).revision() || (part == 1.0 && showing.pose.is_none()) {
            interlude.end();
        } else if !showing.has_arrived {
            let (eased, mut copy) = (part * part * (3.0 - 2.0 * part), Board::new(&mut showing.copy));
            showing.has_arrived = part == 1.0;
            match showing.pose.clone().filter(|_| showing.has_arrived) {
                Some(pose) => pose.strike(&mut copy),
                None => {
                    let moves =
                        showing.ways.iter().map(|(id, [start, end])| (*id, start.towards(end, eased)));
                    copy.apply(Edit::MoveAll(moves.collect())).ok();
                }
            }
            copy.settle();
            interlude.edition += 1;
        }
    });
}
