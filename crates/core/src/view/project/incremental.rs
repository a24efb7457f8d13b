//! Redraws only what has changed in a large figure. `display_list::static_layer` describes the cache.

use std::collections::BTreeSet;

use poncelet_ops::Kind;

use crate::board::{Id, ViewKind};
use crate::view::display_list::{DisplayList, StaticLayer};
use crate::view::draw::MarkBuilder;
use crate::view::scene::Scene;

/// A figure with fewer objects is drawn in full in every frame.
const MIN_CACHED_OBJECTS: usize = 500;
/// When more objects than this have changed since the static layer was drawn, it is drawn again.
const MAX_DYNAMIC_OBJECTS: usize = 400;

impl Scene<'_> {
    /// Brings a list up to date with this scene, reusing its static layer where that is possible.
    ///
    /// `changes` holds the objects that have changed since the list was made, or is `None` if anything may
    /// have. `version` is the number of the updated list.
    pub(in crate::view) fn update(
        &self,
        list: &mut DisplayList,
        changes: Option<&BTreeSet<Id>>,
        version: u64,
    ) {
        let chart = list.chart(self.objects, self.view);
        let is_cacheable = self.objects.count() >= MIN_CACHED_OBJECTS
            && chart.camera().is_none()
            && chart.far_side().is_none()
            && self.view.kind != ViewKind::Graph
            && self.view.map.is_none()
            && self.view.absolute.is_none();
        let Some(changes) = changes.filter(|_| is_cacheable) else {
            return self.project(list);
        };
        let is_geometry =
            |&id: &Id| self.objects.get(id).is_some_and(|object| object.kind() == Kind::Geometry);
        // Selected objects are dynamic too, since selecting gives them a label.
        let selected = self.emphasis.selected.iter().take(MAX_DYNAMIC_OBJECTS / 4);
        let dynamic = changes.iter().chain(selected).copied();
        let layer = match list.static_layer.take() {
            Some(mut layer)
                if layer.dynamic.len() <= layer.always_dynamic_count + MAX_DYNAMIC_OBJECTS
                    && !changes.iter().any(is_geometry) =>
            {
                list.truncate(layer.end);
                for id in dynamic {
                    list.make_dynamic(&mut layer, id);
                }
                layer
            }
            _ => {
                list.clear(self.pane, self.theme.background);
                self.draw_static_layer(list, dynamic.collect(), version).into()
            }
        };
        self.draw_after(list, Some(layer));
    }

    /// Draws the background and all objects but the dynamic ones into an empty list.
    fn draw_static_layer(&self, list: &mut DisplayList, dynamic: BTreeSet<Id>, version: u64) -> StaticLayer {
        let mut builder = MarkBuilder::new(list, list.chart(self.objects, self.view));
        self.draw_background(&mut builder);
        let mut layer = StaticLayer::new(builder.list.counts(), version, dynamic);
        for object in self.objects.all() {
            // A condition can hide an object that has not changed, and an image cannot be erased.
            if object.style().condition.is_some() || object.kind() == Kind::Picture {
                layer.always_dynamic_count += usize::from(layer.dynamic.insert(object.id));
            } else if !layer.dynamic.contains(&object.id) {
                self.draw_object(&mut builder, object, &mut layer.label_requests, &layer.is_all_euclidean);
                layer.push_object(object.id, builder.list.counts());
            }
        }
        layer
    }
}
