//! The resources and systems of the views.

use bevy_app::prelude::*;
use bevy_ecs::prelude::*;

use super::display::{Display, update_display};
use super::mesh_cache::LastFinishedMeshes;
use super::panes::Margins;
use super::preview_figure::{PreviewFigure, advance_preview};
use super::scene::{Emphasis, StoryOverlay};
use super::theme::Theme;
use super::trails::{Trails, record_trails};
use super::viewport::Canvas;
use crate::board::Stage;

/// Keeps the [`Display`] up to date with the figure.
pub struct ViewPlugin;

impl Plugin for ViewPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<Display>()
            .init_resource::<Canvas>()
            .init_resource::<Margins>()
            .init_resource::<Emphasis>()
            .init_resource::<Theme>()
            .init_resource::<Trails>()
            .init_resource::<PreviewFigure>()
            .init_resource::<LastFinishedMeshes>()
            .init_resource::<StoryOverlay>()
            .add_systems(
                Update,
                (record_trails, advance_preview, update_display).chain().in_set(Stage::Project),
            );
    }
}
