//! Drawing only what has changed in a large figure. `patching` says how the list is kept.

use std::collections::BTreeSet;

use poncelet_ops::Kind;

use super::Scene;
use crate::board::{Id, ViewKind};
use crate::view::DisplayList;
use crate::view::draw::MarkBuilder;
use crate::view::patching::Still;

/// From so many objects on, what keeps still is not drawn anew, unless so many others have changed.
const LARGE: usize = 500;
const MAX_LIVELY: usize = 400;

impl Scene<'_> {
    /// The same for a list of this very view, in which only some objects have changed. None stands for all.
    pub(in crate::view) fn keep_up(
        &self,
        list: &mut DisplayList,
        changes: Option<&BTreeSet<Id>>,
        edition: u64,
    ) {
        let chart = list.chart(self.objects, self.view);
        let is_flat = self.objects.count() >= LARGE
            && chart.eye().is_none()
            && chart.far_side().is_none()
            && self.view.kind != ViewKind::Graph
            && self.view.map.is_none()
            && self.view.absolute.is_none();
        let Some(changes) = changes.filter(|_| is_flat) else {
            return self.project(list);
        };
        let is_geometry = |&id: &Id| self.objects.get(id).is_some_and(|own| own.kind() == Kind::Geometry);
        // What is selected has a label.
        let lively = changes.iter().chain(self.emphasis.selected.iter().take(MAX_LIVELY / 4)).copied();
        let still = match list.still.take() {
            Some(mut still)
                if still.lively.len() <= still.always_lively + MAX_LIVELY
                    && !changes.iter().any(is_geometry) =>
            {
                list.cut_back(still.end);
                lively.for_each(|id| list.enliven(&mut still, id));
                still
            }
            _ => {
                list.clear(self.pane, self.theme.paper);
                self.draw_still(list, lively.collect(), edition).into()
            }
        };
        self.fill(list, Some(still));
    }

    fn draw_still(&self, list: &mut DisplayList, changes: BTreeSet<Id>, edition: u64) -> Still {
        let mut hand = MarkBuilder::new(list, list.chart(self.objects, self.view));
        self.draw_ground(&mut hand);
        let mut still = Still::new(hand.list.tally(), edition, changes);
        for object in self.objects.all() {
            // These can change when they themselves do not, or have marks that cannot be blotted out.
            if object.style().condition.is_some() || object.kind() == Kind::Picture {
                still.always_lively += usize::from(still.lively.insert(object.id));
            } else if !still.lively.contains(&object.id) {
                self.draw_object(&mut hand, object, &mut still.requests, &still.is_all_euclidean);
                if std::mem::replace(&mut still.end, hand.list.tally()) != still.end {
                    still.ends.push((object.id, still.end.packed()));
                }
            }
        }
        still
    }
}
