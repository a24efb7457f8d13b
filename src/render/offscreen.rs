//! Drawing to a picture in memory, with no window.

use std::path::Path;

use glam::UVec2;

use super::Gpu;
use super::painter::{Painter, channels};
use crate::io::files;
use crate::lang::Error;
use crate::view::{DisplayList, Scene};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// Rows of opaque sRGB pixels, from the top.
pub(crate) struct Picture {
    pub size: UVec2,
    pub rgb: Vec<u8>,
    #[cfg_attr(not(test), expect(dead_code, reason = "a test holds this to a bound"))]
    pub draw_calls: usize,
}

impl Picture {
    pub fn save_png(&self, path: &Path) -> Result<(), Error> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size.x, self.size.y);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let encoded = encoder.write_header().and_then(|mut writer| writer.write_image_data(&self.rgb));
        encoded.map_err(|error| {
            Error::new(format!("the picture cannot be encoded: {error}"), "try a smaller size")
        })?;
        files::write(path, &bytes)
    }
}

/// Draws scenes through the window's own pipelines, and reads the pixels back.
pub(crate) struct Offscreen(Painter);

impl Offscreen {
    pub fn new(gpu: Gpu) -> Self {
        Self(Painter::new(gpu, FORMAT))
    }

    /// The picture is just large enough for their panes.
    pub fn draw(&mut self, scenes: &[Scene<'_>]) -> Result<Picture, Error> {
        let ends = scenes.iter().map(|scene| scene.pane.corner + scene.pane.canvas.size);
        let (gpu, size) = (self.0.gpu.clone(), ends.fold(UVec2::ONE, UVec2::max));
        let longest = gpu.device.limits().max_texture_dimension_2d;
        if size.max_element() > longest {
            return Err(Error::new(
                format!("this GPU draws at most {longest} pixels a side"),
                "ask for a smaller size",
            ));
        }
        let mut lists = Vec::from_iter(scenes.iter().map(|_| DisplayList::default()));
        scenes.iter().zip(&mut lists).for_each(|(scene, list)| scene.project(list));
        self.0.prepare(&lists, None);

        let texture =
            gpu.texture(size, FORMAT, wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC);
        let [r, g, b, a] = channels(lists[0].paper).map(f64::from);
        let ops = wgpu::Operations {
            load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
            store: wgpu::StoreOp::Store,
        };
        let view = &texture.create_view(&Default::default());
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let target = wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
        let draw_calls = self.0.draw(&mut encoder, target, size);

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
        let is_done =
            gpu.device.poll(wgpu::PollType::wait_indefinitely()).is_ok() && mapped.recv() == Ok(Ok(()));
        if !is_done {
            return Err(Gpu::missing("this one did not finish drawing"));
        }
        let bytes = buffer.get_mapped_range(..);
        let pixels =
            bytes.chunks(row as usize).flat_map(|row| row.as_chunks::<4>().0.iter().take(size.x as usize));
        Ok(Picture {
            size,
            rgb: pixels.flat_map(|&[red, green, blue, _]| [red, green, blue]).collect(),
            draw_calls,
        })
    }
}
