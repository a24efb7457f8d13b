//! Finding a GPU, with or without a window.

use std::sync::Arc;

use bevy::render::renderer::{
    RenderAdapter, RenderAdapterInfo, RenderDevice, RenderInstance, RenderQueue, WgpuWrapper,
};
use bevy::render::settings::RenderCreation;
use bevy::tasks::block_on;
use bevy::winit::DisplayHandleWrapper;
use glam::UVec2;

use super::GpuError;

/// A device and its queue.
#[derive(Clone)]
pub(crate) struct Gpu {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
}

impl Gpu {
    /// Shares the device that Bevy's renderer uses.
    pub fn from_bevy(device: &RenderDevice, queue: &RenderQueue) -> Self {
        Self { device: device.wgpu_device().clone(), queue: wgpu::Queue::clone(queue) }
    }

    /// Opens the machine's GPU with no window. It asks for no more than WebGL2 offers, except in texture size.
    pub fn open() -> Result<Self, GpuError> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = Self::adapter(&instance)?;
        Self::request_device(
            &adapter,
            wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits()),
        )
    }

    /// Opens a GPU for Bevy's renderer. Bevy could open one itself, but it does not tell wgpu of the display,
    /// and so cannot draw a window with OpenGL.
    pub fn for_window(display: &DisplayHandleWrapper) -> Result<RenderCreation, GpuError> {
        let descriptor =
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(display.0.clone()));
        let instance = wgpu::Instance::new(descriptor);
        let adapter = Self::adapter(&instance)?;
        let Self { device, queue } = Self::request_device(&adapter, adapter.limits())?;
        Ok(RenderCreation::manual(
            device.into(),
            RenderQueue(Arc::new(WgpuWrapper::new(queue))),
            RenderAdapterInfo(WgpuWrapper::new(adapter.get_info())),
            RenderAdapter(Arc::new(WgpuWrapper::new(adapter))),
            RenderInstance(Arc::new(WgpuWrapper::new(instance))),
        ))
    }

    fn adapter(instance: &wgpu::Instance) -> Result<wgpu::Adapter, GpuError> {
        let power_preference =
            wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
        let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
        block_on(instance.request_adapter(&options)).map_err(|_| GpuError::NoAdapter)
    }

    fn request_device(adapter: &wgpu::Adapter, required_limits: wgpu::Limits) -> Result<Self, GpuError> {
        let request =
            adapter.request_device(&wgpu::DeviceDescriptor { required_limits, ..Default::default() });
        let (device, queue) = block_on(request)?;
        Ok(Self { device, queue })
    }

    /// Returns the names of the adapter and of its backend.
    pub fn name(&self) -> String {
        let info = self.device.adapter_info();
        format!("{} ({})", info.name, info.backend)
    }

    /// Creates a buffer of `size` bytes, which can also be written through the queue.
    pub(super) fn buffer(&self, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// Creates a two-dimensional texture.
    pub(super) fn texture(
        &self,
        size: UVec2,
        mip_level_count: u32,
        format: wgpu::TextureFormat,
        usage: wgpu::TextureUsages,
    ) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
            mip_level_count,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
        })
    }
}
