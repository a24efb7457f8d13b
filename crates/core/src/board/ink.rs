//! Freehand strokes. They are not objects: nothing can be constructed from them.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy_ecs::prelude::Resource;
use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{Board, Edit, Replacement, Rgb, Views};

/// One stroke of a pen or a highlighter.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct InkStroke {
    /// The index of the view that the stroke is on. It pans and zooms with that view, but no map bends it.
    pub view: usize,
    /// The vertices of the polyline, in the coordinates of the view's window.
    pub points: Vec<DVec2>,
    pub color: Option<Rgb>,
    pub is_highlight: bool,
}

impl InkStroke {
    /// Checks that the stroke has points, all finite, and a possible view. The error is a message for the user.
    pub fn validate(&self) -> Result<(), &'static str> {
        let has_points = !self.points.is_empty() && self.points.iter().all(|point| point.is_finite());
        if has_points && self.view < Views::MAX_COUNT {
            Ok(())
        } else {
            Err("it needs finite places, and a view from 0 to 3")
        }
    }
}

/// All the strokes on a page, under keys that increase in the order of drawing.
#[derive(Resource, Clone, Default)]
pub struct InkLayer(pub(super) BTreeMap<u64, Arc<InkStroke>>);

impl InkLayer {
    /// Returns each stroke with its key, in the order of drawing.
    pub fn all(&self) -> impl Iterator<Item = (u64, &InkStroke)> {
        self.0.iter().map(|(key, stroke)| (*key, &**stroke))
    }
}

impl Board<'_> {
    /// Applies [`Edit::AddInk`].
    pub fn add_ink(&mut self, stroke: InkStroke) {
        self.apply_or_report(Edit::AddInk(stroke.into()));
    }

    /// Removes the strokes that pass a test, as one step of undo.
    pub fn erase_ink(&mut self, should_erase: impl Fn(&InkStroke) -> bool) {
        let erased = self.objects().ink().all().filter(|(_, stroke)| should_erase(stroke));
        let erased: Vec<_> = erased.map(|(key, _)| (key, None)).collect();
        if !erased.is_empty() {
            self.apply_or_report(Edit::SetInk(erased));
        }
    }

    /// Returns the edit that removes the ink of a view and renumbers the ink of the views after it.
    pub(super) fn ink_without_view(&self, view: usize) -> Edit {
        let affected = self.objects().ink().all().filter(|(_, stroke)| stroke.view >= view);
        let renumbered = |stroke: &InkStroke| Arc::new(InkStroke { view: stroke.view - 1, ..stroke.clone() });
        let strokes = affected.map(|(key, stroke)| (key, (stroke.view > view).then(|| renumbered(stroke))));
        Edit::SetInk(strokes.collect())
    }

    pub(super) fn set_ink(&mut self, strokes: Vec<(u64, Option<Arc<InkStroke>>)>) {
        for (key, stroke) in strokes {
            self.reserve_id(key);
            self.replace(Replacement::Ink(key, stroke));
        }
    }
}
