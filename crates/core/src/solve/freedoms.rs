//! Counting the freedoms of a figure, and putting a declared one in order.

use bevy_platform::collections::HashSet;
use poncelet_ops::{Kind, Value};

use super::plan::{Plan, Purpose};
use super::problem::{ConstraintProblem, Scope};
use super::term::Placement;
use super::variable::is_knob;
use crate::board::{Freedom, Id, Object, Objects};

/// Each part of the figure that ties hold together.
fn rigs(
    objects: Objects<'_>,
    honours_pins: bool,
    turns_numbers: bool,
) -> impl Iterator<Item = ConstraintProblem> {
    let mut seen = HashSet::new();
    objects.tied().filter(move |object| honours_pins || object.dependency().is_requirement()).filter_map(
        move |object| {
            let seeds = seen.insert(object.id).then_some([object.id])?;
            let rig =
                ConstraintProblem::new(objects, Scope { honours_pins, turns_numbers, ..Scope::of(&seeds) });
            seen.extend(rig.ties.iter().map(|tie| tie.owner));
            Some(rig)
        },
    )
}

/// Those of the free and sliding objects, less what requirements and pins take away.
pub fn degrees_of_freedom(objects: Objects<'_>) -> usize {
    let own = |object: Object<'_>| match (object.dependency().freedom(), object.kind()) {
        (Freedom::Free, _) if object.name().is_none() || object.style().is_pinned => 0,
        (Freedom::Free, Kind::Point | Kind::Line) => 2,
        (Freedom::Free, Kind::Number) | (Freedom::Sliding, Kind::Point) => 1,
        (Freedom::Sliding, _) => usize::from(is_knob(object)),
        _ => 0,
    };
    let taken =
        rigs(objects, true, true).map(|mut rig| Plan::new(&mut rig, Purpose::Counting, &|_| (0, 0)).rank);
    objects.all().map(own).sum::<usize>().saturating_sub(taken.sum())
}

/// New definitions for the objects that the requirements fix, or else the requirements that are left in loops.
pub fn placements(objects: Objects<'_>) -> Result<Vec<Placement>, Vec<Id>> {
    let mut placements = Vec::new();
    for mut rig in rigs(objects, false, false) {
        let is_broken =
            |id: &Id| objects.get(*id).is_some_and(|object| *object.value() != Value::Boolean(true));
        if let Some(broken) = rig.ties.iter().map(|tie| tie.owner).find(is_broken) {
            return Err(vec![broken]);
        }
        // What is pinned stays free if it can, and what has no name cannot be defined anew.
        let reluctance = |object: Object<'_>| {
            usize::from(object.style().is_pinned) + 2 * usize::from(object.name().is_none())
        };
        let reluctances =
            Vec::from_iter(rig.knobs.iter().map(|knob| objects.get(knob.id).map_or(0, reluctance)));
        let plan = Plan::new(&mut rig, Purpose::Explaining, &|knob| (reluctances[knob], 0));
        if plan.has_loops {
            let mut left = Vec::from_iter(plan.blocks[0].ties.iter().map(|&tie| rig.ties[tie].owner));
            left.dedup();
            return Err(left);
        }
        placements.extend(plan.blocks.into_iter().flat_map(|block| block.placements));
    }
    Ok(placements)
}
