//! Copy and paste.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec2;
use poncelet_math::Triple;
use poncelet_ops::{Given, Kind, ObjectState, PathPosition};

use super::{Board, Edit, Id, Object, Objects, Record, Refusal};

/// Copies of some selected objects, of all that they depend on, and of the requirements among those.
#[derive(Clone, Default)]
pub struct ClipboardContent {
    /// Each record comes after those of its parents.
    records: Vec<(Id, Record)>,
    selected: Vec<Id>,
    /// The centre of the originals, in world coordinates.
    pub centre: DVec2,
    /// The centre of the copy that was last pasted.
    pub last_paste_centre: DVec2,
}

impl ClipboardContent {
    /// Copies the selected objects.
    pub fn of(objects: Objects<'_>, selected: &[Id]) -> Self {
        let upstream =
            Vec::from_iter(objects.upstream(selected.iter().copied()).iter().map(|object| object.id));
        let copied = BTreeSet::from_iter(&upstream);
        let involves_only_copied = |requirement: &Id| {
            let is_allowed = |object: &Object<'_>| {
                object.id == *requirement || object.name().is_none() || copied.contains(&object.id)
            };
            objects.upstream([*requirement]).iter().all(is_allowed)
        };
        let requirements = objects
            .constraints()
            .filter(|object| object.dependency().is_requirement())
            .map(|requirement| requirement.id)
            .filter(involves_only_copied);
        let all = objects.upstream(upstream.iter().copied().chain(requirements));
        let named = all.iter().filter(|object| object.name().is_some());
        let positions = Vec::from_iter(named.filter_map(|object| object.value().central_position()));
        let centre = positions.iter().sum::<DVec2>() / positions.len().max(1) as f64;
        Self {
            records: all.iter().map(|object| (object.id, object.record())).collect(),
            selected: selected.into(),
            centre,
            last_paste_centre: centre,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// Adds the copies to a board, translated by `offset`, as one step of undo. A copy gets a new name
    /// if the old one is taken. Returns the copies of the selected objects.
    pub fn paste(&self, board: &mut Board<'_>, offset: DVec2) -> Result<Vec<Id>, Refusal> {
        // A translation of the world coordinates is not an isometry of a curved plane.
        let has_geometry = self.records.iter().any(|(_, record)| record.dependency.kind == Kind::Geometry);
        let offset = if has_geometry { DVec2::ZERO } else { offset };
        board.transaction(|board| {
            let mut copies = BTreeMap::new();
            let mut moves = Vec::new();
            for (id, original) in &self.records {
                let mut record = Record { name: None, ..original.clone() };
                // On another page, the condition's id would be that of a different object.
                record.style.condition = None;
                for parent in &mut record.dependency.parents {
                    *parent = copies[parent];
                }
                let copy = match &original.name {
                    Some(name) if board.objects().named(name).is_none() => board.define(record.named(name)),
                    Some(_) => board.add(record),
                    None => board.define(record),
                }?;
                moves.extend(translated_state(original, offset).map(|state| (copy, state)));
                copies.insert(*id, copy);
            }
            board.apply(Edit::MoveAll(moves))?;
            Ok(self.selected.iter().filter_map(|id| copies.get(id).copied()).collect())
        })
    }
}

/// Returns the state of an object after a translation, or `None` if it just follows its parents.
fn translated_state(record: &Record, offset: DVec2) -> Option<ObjectState> {
    Some(match &record.state {
        ObjectState::Given(Given::Point(point)) => {
            ObjectState::Given(Given::Point(*point + Triple::from(offset.extend(0.0)) * point.z))
        }
        ObjectState::Given(Given::Line(line)) => {
            let z = line.z - line.x * offset.x - line.y * offset.y;
            ObjectState::Given(Given::Line(Triple { z, ..*line }))
        }
        ObjectState::Given(Given::SpacePoint(point)) if record.name.is_some() => {
            ObjectState::Given(Given::space_point_at(point.position() + offset.extend(0.0)).ok()?)
        }
        ObjectState::PathPosition(position) if record.dependency.kind == Kind::Text => {
            ObjectState::PathPosition(PathPosition { position: position.position + offset, ..*position })
        }
        _ => return None,
    })
}
