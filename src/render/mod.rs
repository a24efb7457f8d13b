//! GPU pipelines for the display list. One painter serves the window, thumbnails and export.

mod atlas;
mod gpu;
mod instances;
mod offscreen;
mod painter;

#[cfg(test)]
mod tests;

use bevy::camera::{CompositingSpace, Hdr};
use bevy::core_pipeline::core_2d::main_opaque_pass_2d;
use bevy::core_pipeline::{Core2d, Core2dSystems};
use bevy::prelude::*;
use bevy::render::extract_component::{ExtractComponent, ExtractComponentPlugin};
use bevy::render::renderer::{RenderAdapter, RenderContext, RenderDevice, RenderQueue, ViewQuery};
use bevy::render::view::ViewTarget;
use bevy::render::{Extract, ExtractSchedule, RenderApp};

pub(crate) use gpu::Gpu;
pub(crate) use offscreen::Offscreen;
use painter::Painter;

use crate::view::{Theme, View};

/// Draws the [`View`] in the primary window, through a camera of its own.
pub(crate) struct RenderPlugin;

impl Plugin for RenderPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins(ExtractComponentPlugin::<BoardCamera>::default())
            .add_systems(PreStartup, spawn_camera)
            .add_systems(PostUpdate, clear_to_paper.run_if(resource_changed::<Theme>));
        if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
            render_app
                .init_resource::<WindowPainter>()
                .add_systems(ExtractSchedule, prepare)
                .add_systems(Core2d, draw.in_set(Core2dSystems::MainPass).before(main_opaque_pass_2d));
        }
    }
}

/// Marks the camera that shows the board.
#[derive(Component, Clone, ExtractComponent)]
pub(crate) struct BoardCamera {
    /// Of the texture that it draws to.
    pub format: wgpu::TextureFormat,
}

#[derive(Resource, Default)]
struct WindowPainter {
    painter: Option<Painter>,
    edition: u64,
}

fn spawn_camera(mut commands: Commands, adapter: Option<Res<RenderAdapter>>) {
    // Bevy asks for a second view of an 8-bit target, which OpenGL cannot give.
    let needs_floats = adapter.is_some_and(|adapter| {
        !adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::VIEW_FORMATS)
    });
    let format =
        if needs_floats { wgpu::TextureFormat::Rgba16Float } else { wgpu::TextureFormat::Rgba8Unorm };
    // Below the cameras of a host app. The shaders smooth their own edges.
    let camera = (Camera2d, Camera { order: -1, ..default() }, Msaa::Off, CompositingSpace::Srgb);
    commands.spawn((BoardCamera { format }, camera)).insert_if(Hdr, || needs_floats);
}

fn clear_to_paper(theme: Res<Theme>, mut camera: Single<&mut Camera, With<BoardCamera>>) {
    let [red, green, blue] = theme.paper.0;
    camera.clear_color = Color::srgb_u8(red, green, blue).into();
}

/// Uploads straight from the main world's list, which saves copying it.
fn prepare(
    view: Extract<Res<View>>,
    camera: Extract<Query<&BoardCamera>>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
    mut window: ResMut<WindowPainter>,
) {
    if let Ok(camera) = camera.single()
        && std::mem::replace(&mut window.edition, view.edition) != view.edition
    {
        let new = || Painter::new(Gpu::of_bevy(&device, &queue), camera.format);
        window.painter.get_or_insert_with(new).prepare(&view.list);
    }
}

fn draw(
    target: ViewQuery<&ViewTarget, With<BoardCamera>>,
    window: Res<WindowPainter>,
    mut context: RenderContext,
) {
    if let Some(painter) = &window.painter {
        painter.draw(context.command_encoder(), target.into_inner().get_unsampled_color_attachment());
    }
}
