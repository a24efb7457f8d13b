//! Refusals of edits whose maker has no caller to return an error to, such as an animation.

use bevy_ecs::prelude::Resource;

use super::{Board, Edit, Refusal};

/// The latest refusal that the user has not been told of.
#[derive(Resource, Default)]
struct PendingRefusal(Option<Refusal>);

impl Board<'_> {
    /// Applies an edit. If it is refused, the refusal is kept for [`Self::take_refusal`].
    pub fn apply_or_report(&mut self, edit: Edit) {
        if let Err(refusal) = self.apply(edit) {
            self.report(refusal);
        }
    }

    /// Keeps a refusal for [`Self::take_refusal`], in place of any earlier one.
    pub fn report(&mut self, refusal: Refusal) {
        self.world.insert_resource(PendingRefusal(Some(refusal)));
    }

    /// Takes the latest reported refusal, so that it can be shown to the user.
    pub fn take_refusal(&mut self) -> Option<Refusal> {
        self.world.get_resource_mut::<PendingRefusal>()?.0.take()
    }
}
