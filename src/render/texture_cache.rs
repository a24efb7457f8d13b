//! The textures of the pictures in a figure.

use std::sync::Arc;

use glam::UVec2;
use image::imageops;
use poncelet_core::view::DisplayList;
use poncelet_ops::Bitmap;

use super::Gpu;

/// A larger bitmap is reduced to this many texels a side.
const MAX_SIDE: u32 = 4096;

/// One texture with mipmaps for each bitmap that has been drawn.
pub(super) struct TextureCache {
    pub layout: wgpu::BindGroupLayout,
    sampler: wgpu::Sampler,
    textures: Vec<(Arc<Bitmap>, wgpu::BindGroup)>,
}

impl TextureCache {
    pub fn new(gpu: &Gpu) -> Self {
        let entry = |binding, ty| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::FRAGMENT,
            ty,
            count: None,
        };
        let texture = wgpu::BindingType::Texture {
            sample_type: Default::default(),
            view_dimension: Default::default(),
            multisampled: false,
        };
        let entries =
            &[entry(0, texture), entry(1, wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering))];
        let trilinear = wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            mipmap_filter: wgpu::MipmapFilterMode::Linear,
            ..Default::default()
        };
        Self {
            layout: gpu
                .device
                .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries }),
            sampler: gpu.device.create_sampler(&trilinear),
            textures: Vec::new(),
        }
    }

    /// Uploads the bitmaps that are new in these lists. A texture is kept for as long as a figure or its
    /// undo history holds the bitmap.
    pub fn update(&mut self, gpu: &Gpu, lists: &[DisplayList]) {
        self.textures.retain(|(bitmap, _)| Arc::strong_count(bitmap) > 1);
        for mark in lists.iter().flat_map(|list| &list.images) {
            if self.bind_group(&mark.bitmap).is_none() {
                self.textures.push((mark.bitmap.clone(), self.upload(gpu, &mark.bitmap)));
            }
        }
    }

    /// Returns the bind group of a bitmap's texture, or `None` if it has not been uploaded.
    pub fn bind_group(&self, bitmap: &Arc<Bitmap>) -> Option<&wgpu::BindGroup> {
        self.textures.iter().find(|(cached, _)| Arc::ptr_eq(cached, bitmap)).map(|(_, bind_group)| bind_group)
    }

    fn upload(&self, gpu: &Gpu, bitmap: &Bitmap) -> wgpu::BindGroup {
        let mut pixels = bitmap.pixels().into_rgba8();
        // Premultiplied texels can be filtered without dark fringes.
        for image::Rgba([red, green, blue, alpha]) in pixels.pixels_mut() {
            for channel in [red, green, blue] {
                *channel = (u16::from(*channel) * u16::from(*alpha) / 255) as u8;
            }
        }
        let max_side = MAX_SIDE.min(gpu.device.limits().max_texture_dimension_2d);
        let size = UVec2::from(pixels.dimensions()).min(UVec2::splat(max_side));
        let levels = size.max_element().ilog2() + 1;
        let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
        let texture = gpu.texture(size, levels, wgpu::TextureFormat::Rgba8Unorm, usage);
        for mip_level in 0..levels {
            let UVec2 { x: width, y: height } = (size >> mip_level).max(UVec2::ONE);
            if pixels.dimensions() != (width, height) {
                pixels = imageops::thumbnail(&pixels, width, height);
            }
            gpu.queue.write_texture(
                wgpu::TexelCopyTextureInfo { mip_level, ..texture.as_image_copy() },
                &pixels,
                wgpu::TexelCopyBufferLayout { bytes_per_row: Some(width * 4), ..Default::default() },
                wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            );
        }
        let view = texture.create_view(&Default::default());
        let entries = &[
            wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(&view) },
            wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(&self.sampler) },
        ];
        gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.layout,
            entries,
        })
    }
}
