//! Drawing to a picture in memory, with no window.

use glam::UVec2;
use image::RgbaImage;
use poncelet_core::view::{Display, DisplayList, Scene};
use poncelet_io::export::Background;

use super::painter::{Painter, normalised_rgba};
use super::{Gpu, GpuError};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// A picture is drawn in tiles of this side, which every GPU can hold.
const TILE_SIZE: u32 = 2048;

/// A picture that has been drawn and read back.
pub(crate) struct Raster {
    /// The colours are in sRGB, and are not premultiplied.
    pub pixels: RgbaImage,
    #[cfg_attr(not(test), expect(dead_code, reason = "a test holds this to a bound"))]
    pub draw_calls: usize,
}

/// Draws scenes through the window's own pipelines, and reads the pixels back.
pub(crate) struct Offscreen(Painter);

impl Offscreen {
    pub fn new(gpu: Gpu) -> Self {
        Self(Painter::new(gpu, FORMAT))
    }

    /// Draws some scenes into a picture that is just large enough for their panes.
    pub fn draw(&mut self, scenes: &[Scene<'_>], backdrop: Background) -> Result<Raster, GpuError> {
        let lists = Scene::project_all(scenes);
        self.0.prepare(&lists, None);
        self.read_pixels(&lists, backdrop)
    }

    /// Uploads only what has changed since the last call, as is done for a window.
    pub fn prepare(&mut self, display: &Display) {
        self.0.prepare(&display.lists, Some(&display.versions));
    }

    /// Creates a target for [`Self::draw_and_wait`]. It cannot be read back.
    pub fn create_target(&self, size: UVec2) -> wgpu::TextureView {
        self.0
            .gpu
            .texture(size, 1, FORMAT, wgpu::TextureUsages::RENDER_ATTACHMENT)
            .create_view(&Default::default())
    }

    /// Draws what has been prepared, waits until that is done, and returns the number of draw calls.
    pub fn draw_and_wait(&self, view: &wgpu::TextureView) -> Result<usize, GpuError> {
        let gpu = &self.0.gpu;
        let size = UVec2::new(view.texture().width(), view.texture().height());
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let calls =
            self.0.draw(&mut encoder, clearing_attachment(view, wgpu::Color::WHITE), UVec2::ZERO, size);
        gpu.queue.submit([encoder.finish()]);
        gpu.device.poll(wgpu::PollType::wait_indefinitely()).map_err(|_| GpuError::DrawFailed)?;
        Ok(calls)
    }

    /// Draws the lists, which must have been prepared, and reads the pixels back.
    pub(super) fn read_pixels(
        &self,
        lists: &[DisplayList],
        backdrop: Background,
    ) -> Result<Raster, GpuError> {
        let size = DisplayList::extent(lists);
        let [r, g, b, a] = if backdrop == Background::Opaque {
            normalised_rgba(lists[0].background).map(f64::from)
        } else {
            [0.0; 4]
        };
        let mut pixels = RgbaImage::new(size.x, size.y);
        let mut draw_calls = 0;
        let steps = |side: u32| (0..side).step_by(TILE_SIZE as usize);
        for origin in steps(size.y).flat_map(|y| steps(size.x).map(move |x| UVec2::new(x, y))) {
            draw_calls = self.draw_tile(&mut pixels, origin, wgpu::Color { r, g, b, a })?;
        }
        // The GPU's colours are premultiplied.
        for image::Rgba([red, green, blue, alpha]) in pixels.pixels_mut().filter(|pixel| pixel[3] < u8::MAX) {
            for channel in [red, green, blue] {
                *channel = (f32::from(*channel) * 255.0 / f32::from(*alpha)).round() as u8;
            }
        }
        Ok(Raster { pixels, draw_calls })
    }

    /// Draws the tile whose top left corner is `origin` into a picture, and returns the number of draw calls.
    fn draw_tile(
        &self,
        picture: &mut RgbaImage,
        origin: UVec2,
        background: wgpu::Color,
    ) -> Result<usize, GpuError> {
        let gpu = &self.0.gpu;
        let size = (UVec2::from(picture.dimensions()) - origin).min(UVec2::splat(TILE_SIZE));
        let texture = gpu.texture(
            size,
            1,
            FORMAT,
            wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
        );
        let view = &texture.create_view(&Default::default());
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let draw_calls = self.0.draw(&mut encoder, clearing_attachment(view, background), origin, size);

        let row_bytes = (size.x * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = gpu.buffer(u64::from(row_bytes) * u64::from(size.y), wgpu::BufferUsages::MAP_READ);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes), ..Default::default() };
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        gpu.queue.submit([encoder.finish()]);

        let (sender, mapped) = std::sync::mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |outcome| drop(sender.send(outcome)));
        if !(gpu.device.poll(wgpu::PollType::wait_indefinitely()).is_ok() && mapped.recv() == Ok(Ok(()))) {
            return Err(GpuError::DrawFailed);
        }
        let stride = picture.width() as usize * 4;
        let left = origin.x as usize * 4;
        let width = size.x as usize * 4;
        let rows = picture.chunks_mut(stride).skip(origin.y as usize);
        for (to, from) in rows.zip(buffer.get_mapped_range(..).chunks(row_bytes as usize)) {
            to[left..left + width].copy_from_slice(&from[..width]);
        }
        Ok(draw_calls)
    }
}

fn clearing_attachment(
    view: &wgpu::TextureView,
    background: wgpu::Color,
) -> wgpu::RenderPassColorAttachment<'_> {
    let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(background), store: wgpu::StoreOp::Store };
    wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops }
}
