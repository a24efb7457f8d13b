//! Drawing display lists on the GPU.
//!
//! `instances` converts the marks of a list into instance data for the shaders in `shaders/`, and `painter`
//! uploads that and draws it, with one instanced call for each kind of mark. The window, the thumbnails and
//! exported pictures all go through the same painter, the last two by way of [`Offscreen`].

mod atlas;
mod error;
mod gpu;
mod instances;
mod offscreen;
mod painter;
mod texture_cache;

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
pub(crate) use error::GpuError;
pub(crate) use gpu::Gpu;
pub(crate) use offscreen::Offscreen;
use painter::Painter;
use poncelet_core::view::{Display, Theme};

/// Draws the [`Display`] in the primary window, through a camera of its own.
pub(crate) struct RenderPlugin;

impl Plugin for RenderPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins(ExtractComponentPlugin::<BoardCamera>::default())
            .add_systems(PreStartup, spawn_camera)
            .add_systems(PostUpdate, update_clear_color.run_if(resource_changed::<Theme>));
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
    /// The format of the texture that the camera draws to.
    pub format: wgpu::TextureFormat,
}

/// The painter for the window, which is made once the camera's format is known.
#[derive(Resource, Default)]
struct WindowPainter(Option<Painter>);

fn spawn_camera(mut commands: Commands, adapter: Option<Res<RenderAdapter>>) {
    // Bevy asks for a second view of an 8-bit target, which OpenGL cannot give.
    let needs_floats = adapter.is_some_and(|adapter| {
        !adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::VIEW_FORMATS)
    });
    let format =
        if needs_floats { wgpu::TextureFormat::Rgba16Float } else { wgpu::TextureFormat::Rgba8Unorm };
    // It draws before the cameras of a host app. The shaders do their own anti-aliasing.
    let camera = (Camera2d, Camera { order: -1, ..default() }, Msaa::Off, CompositingSpace::Srgb);
    commands.spawn((BoardCamera { format }, camera)).insert_if(Hdr, || needs_floats);
}

fn update_clear_color(theme: Res<Theme>, mut camera: Single<&mut Camera, With<BoardCamera>>) {
    let [red, green, blue] = theme.background.0;
    camera.clear_color = Color::srgb_u8(red, green, blue).into();
}

/// Uploads the display lists straight from the main world, which saves copying them to the render world.
fn prepare(
    display: Extract<Res<Display>>,
    camera: Extract<Query<&BoardCamera>>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
    mut window: ResMut<WindowPainter>,
) {
    if let Ok(camera) = camera.single() {
        let new = || Painter::new(Gpu::from_bevy(&device, &queue), camera.format);
        window.0.get_or_insert_with(new).prepare(&display.lists, Some(&display.versions));
    }
}

fn draw(
    target: ViewQuery<&ViewTarget, With<BoardCamera>>,
    window: Res<WindowPainter>,
    mut context: RenderContext,
) {
    if let Some(painter) = &window.0 {
        let target = target.into_inner();
        let size = UVec2::new(target.main_texture().width(), target.main_texture().height());
        painter.draw(context.command_encoder(), target.get_unsampled_color_attachment(), UVec2::ZERO, size);
    }
}
