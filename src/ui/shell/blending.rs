//! Makes egui blend in sRGB on the board's camera, which its text and edges are designed for. bevy_egui only
//! has a pipeline for linear light.

use bevy::asset::{load_internal_asset, uuid_handle};
use bevy::prelude::*;
use bevy::render::render_resource::{CachedRenderPipelineId, PipelineCache, SpecializedRenderPipeline};
use bevy::render::sync_world::MainEntity;
use bevy::render::{Render, RenderApp, RenderSystems};
use bevy::shader::Shader;
use bevy_egui::render::systems::{EguiPipelines, queue_pipelines_system};
use bevy_egui::render::{EguiPipeline, EguiPipelineKey};

use crate::render::BoardCamera;

const SHADER: Handle<Shader> = uuid_handle!("6f0c1c1e-52b7-4c0e-9d55-3f1d0a7be412");

/// Makes egui draw with the sRGB pipeline on the board's camera.
pub(super) fn plugin(app: &mut App) {
    load_internal_asset!(app, SHADER, "../../../shaders/panels.wgsl", Shader::from_wgsl);
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        render_app.add_systems(
            Render,
            replace_pipeline.in_set(RenderSystems::Prepare).after(queue_pipelines_system),
        );
    }
}

fn replace_pipeline(
    camera: Single<(&MainEntity, &BoardCamera)>,
    default_pipeline: Res<EguiPipeline>,
    cache: Res<PipelineCache>,
    mut pipelines: ResMut<EguiPipelines>,
    mut srgb_pipeline: Local<Option<CachedRenderPipelineId>>,
) {
    let (entity, camera) = *camera;
    let pipeline = srgb_pipeline.get_or_insert_with(|| {
        let mut descriptor = default_pipeline.specialize(EguiPipelineKey { target_format: camera.format });
        if let Some(fragment) = &mut descriptor.fragment {
            fragment.shader = SHADER;
            fragment.entry_point = None;
        }
        cache.queue_render_pipeline(descriptor)
    });
    pipelines.0.insert(*entity, *pipeline);
}
