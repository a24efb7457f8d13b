//! Copy and paste.

use std::collections::BTreeMap;

use glam::DVec2;
use poncelet_math::Triple;
use poncelet_ops::{Given, Kind, ObjectState};

use super::{Board, Edit, Id, Objects, Record, Refusal};

/// Some objects with all that they are made from, and the requirements among those.
#[derive(Clone, Default)]
pub struct ClipboardContent {
    /// Parents first.
    records: Vec<(Id, Record)>,
    chosen: Vec<Id>,
    pub middle: DVec2,
    /// The middle of the last copy.
    pub latest: DVec2,
}

impl ClipboardContent {
    pub fn of(objects: Objects<'_>, chosen: &[Id]) -> Self {
        let above = Vec::from_iter(objects.upstream(chosen.iter().copied()).iter().map(|object| object.id));
        let known = std::collections::BTreeSet::from_iter(&above);
        let is_within = |rule: &Id| {
            objects
                .upstream([*rule])
                .iter()
                .all(|own| own.id == *rule || own.name().is_none() || known.contains(&own.id))
        };
        let rules = objects
            .tied()
            .filter(|object| object.dependency().is_requirement())
            .map(|rule| rule.id)
            .filter(is_within);
        let all = objects.upstream(above.iter().copied().chain(rules));
        let places = Vec::from_iter(
            all.iter().filter(|own| own.name().is_some()).filter_map(|own| own.value().landmark()),
        );
        let middle = places.iter().sum::<DVec2>() / places.len().max(1) as f64;
        Self {
            records: all.iter().map(|object| (object.id, object.record())).collect(),
            chosen: chosen.into(),
            middle,
            latest: middle,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// Makes copies a step away, as one step of undo; under new names, where the old are taken.
    /// Returns those of the chosen.
    pub fn paste(&self, board: &mut Board<'_>, step: DVec2) -> Result<Vec<Id>, Refusal> {
        // A step on the paper is no motion of a curved plane.
        let step = if self.records.iter().any(|(_, record)| record.dependency.kind == Kind::Geometry) {
            DVec2::ZERO
        } else {
            step
        };
        board.transaction(|board| {
            let (mut copies, mut moves) = (BTreeMap::new(), Vec::new());
            for (id, original) in &self.records {
                let mut record = Record { name: None, ..original.clone() };
                // On another page, the condition's identity would be another object's.
                record.style.condition = None;
                record.dependency.parents.iter_mut().for_each(|parent| *parent = copies[parent]);
                let copy = match &original.name {
                    Some(name) if board.objects().named(name).is_none() => board.define(record.named(name)),
                    Some(_) => board.add(record),
                    None => board.define(record),
                }?;
                moves.extend(shifted(original, step).map(|memory| (copy, memory)));
                copies.insert(*id, copy);
            }
            board.apply(Edit::MoveAll(moves))?;
            Ok(self.chosen.iter().filter_map(|id| copies.get(id).copied()).collect())
        })
    }
}

fn shifted(record: &Record, step: DVec2) -> Option<ObjectState> {
    Some(match &record.memory {
        ObjectState::Given(Given::Point(point)) => {
            ObjectState::Given(Given::Point(*point + Triple::from(step.extend(0.0)) * point.z))
        }
        ObjectState::Given(Given::Line(line)) => {
            ObjectState::Given(Given::Line(Triple { z: line.z - line.x * step.x - line.y * step.y, ..*line }))
        }
        ObjectState::Given(Given::SpacePoint(point)) if record.name.is_some() => {
            ObjectState::Given(Given::in_space(point.place() + step.extend(0.0)).ok()?)
        }
        ObjectState::Ride(ride) if record.dependency.kind == Kind::Text => {
            ObjectState::Ride(poncelet_ops::PathPosition { put: ride.put + step, ..*ride })
        }
        _ => return None,
    })
}
