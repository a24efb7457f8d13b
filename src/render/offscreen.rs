//! Drawing to a picture in memory, with no window.

use glam::UVec2;
use image::RgbaImage;
use poncelet_core::command::Error;
use poncelet_core::view::{Display, DisplayList, Scene};
use poncelet_io::export::Backdrop;

use super::Gpu;
use super::painter::{Painter, channels};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// A picture is drawn in tiles of this side, which every GPU can hold.
const TILE: u32 = 2048;

pub(crate) struct Raster {
    /// In sRGB, and not premultiplied.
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

    /// The picture is just large enough for their panes.
    pub fn draw(&mut self, scenes: &[Scene<'_>], backdrop: Backdrop) -> Result<Raster, Error> {
        let lists = Scene::lists(scenes);
        self.0.prepare(&lists, None);
        self.read(&lists, backdrop)
    }

    /// As for a window: only what has changed is sent.
    pub fn prepare(&mut self, display: &Display) {
        self.0.prepare(&display.lists, Some(&display.editions));
    }

    /// Something to draw on that is never read.
    pub fn screen(&self, size: UVec2) -> wgpu::TextureView {
        self.0
            .gpu
            .texture(size, 1, FORMAT, wgpu::TextureUsages::RENDER_ATTACHMENT)
            .create_view(&Default::default())
    }

    /// Draws what has been prepared, waits until that is done, and returns the number of draw calls.
    pub fn show(&self, view: &wgpu::TextureView) -> Result<usize, Error> {
        let (gpu, size) = (&self.0.gpu, UVec2::new(view.texture().width(), view.texture().height()));
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let calls = self.0.draw(&mut encoder, cleared(view, wgpu::Color::WHITE), UVec2::ZERO, size);
        gpu.queue.submit([encoder.finish()]);
        gpu.device.poll(wgpu::PollType::wait_indefinitely()).map(|_| calls).map_err(|_| unfinished())
    }

    /// The pixels of the lists that have been prepared.
    pub(super) fn read(&self, lists: &[DisplayList], backdrop: Backdrop) -> Result<Raster, Error> {
        let size = DisplayList::extent(lists);
        let [r, g, b, a] =
            if backdrop == Backdrop::Paper { channels(lists[0].paper).map(f64::from) } else { [0.0; 4] };
        let (mut pixels, mut draw_calls) = (RgbaImage::new(size.x, size.y), 0);
        let steps = |side: u32| (0..side).step_by(TILE as usize);
        for origin in steps(size.y).flat_map(|y| steps(size.x).map(move |x| UVec2::new(x, y))) {
            draw_calls = self.draw_tile(&mut pixels, origin, wgpu::Color { r, g, b, a })?;
        }
        for image::Rgba([red, green, blue, alpha]) in pixels.pixels_mut().filter(|pixel| pixel[3] < u8::MAX) {
            for channel in [red, green, blue] {
                *channel = (f32::from(*channel) * 255.0 / f32::from(*alpha)).round() as u8;
            }
        }
        Ok(Raster { pixels, draw_calls })
    }

    fn draw_tile(&self, whole: &mut RgbaImage, origin: UVec2, ground: wgpu::Color) -> Result<usize, Error> {
        let (gpu, size) = (&self.0.gpu, (UVec2::from(whole.dimensions()) - origin).min(UVec2::splat(TILE)));
        let texture = gpu.texture(
            size,
            1,
            FORMAT,
            wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
        );
        let view = &texture.create_view(&Default::default());
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let draw_calls = self.0.draw(&mut encoder, cleared(view, ground), origin, size);

        let row = (size.x * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = gpu.buffer(u64::from(row) * u64::from(size.y), wgpu::BufferUsages::MAP_READ);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row), ..Default::default() };
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        gpu.queue.submit([encoder.finish()]);

        let (sender, mapped) = std::sync::mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |outcome| drop(sender.send(outcome)));
        if !(gpu.device.poll(wgpu::PollType::wait_indefinitely()).is_ok() && mapped.recv() == Ok(Ok(()))) {
            return Err(unfinished());
        }
        let (stride, left, width) = (whole.width() as usize * 4, origin.x as usize * 4, size.x as usize * 4);
        let rows = whole.chunks_mut(stride).skip(origin.y as usize);
        for (to, from) in rows.zip(buffer.get_mapped_range(..).chunks(row as usize)) {
            to[left..left + width].copy_from_slice(&from[..width]);
        }
        Ok(draw_calls)
    }
}

fn cleared(view: &wgpu::TextureView, ground: wgpu::Color) -> wgpu::RenderPassColorAttachment<'_> {
    let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(ground), store: wgpu::StoreOp::Store };
    wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops }
}

fn unfinished() -> Error {
    Gpu::missing("this one did not finish drawing")
}
