//! The textures of the pictures that are in sight.

use std::sync::Arc;

use glam::UVec2;
use image::imageops;
use poncelet_core::view::DisplayList;
use poncelet_ops::Bitmap;

use super::Gpu;

/// A larger bitmap is reduced to so many texels a side.
const LONGEST: u32 = 4096;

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
        let smooth = wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            mipmap_filter: wgpu::MipmapFilterMode::Linear,
            ..Default::default()
        };
        Self {
            layout: gpu
                .device
                .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries }),
            sampler: gpu.device.create_sampler(&smooth),
            textures: Vec::new(),
        }
    }

    /// A texture stays for as long as a figure or its history has the bitmap.
    pub fn keep_up(&mut self, gpu: &Gpu, lists: &[DisplayList]) {
        self.textures.retain(|(bitmap, _)| Arc::strong_count(bitmap) > 1);
        for placard in lists.iter().flat_map(|list| &list.placards) {
            if self.find(&placard.bitmap).is_none() {
                self.textures.push((placard.bitmap.clone(), self.upload(gpu, &placard.bitmap)));
            }
        }
    }

    pub fn find(&self, bitmap: &Arc<Bitmap>) -> Option<&wgpu::BindGroup> {
        self.textures.iter().find(|(known, _)| Arc::ptr_eq(known, bitmap)).map(|(_, bindings)| bindings)
    }

    fn upload(&self, gpu: &Gpu, bitmap: &Bitmap) -> wgpu::BindGroup {
        let mut pixels = bitmap.pixels().into_rgba8();
        for image::Rgba([red, green, blue, alpha]) in pixels.pixels_mut() {
            [red, green, blue]
                .into_iter()
                .for_each(|channel| *channel = (u16::from(*channel) * u16::from(*alpha) / 255) as u8);
        }
        let longest = LONGEST.min(gpu.device.limits().max_texture_dimension_2d);
        let size = UVec2::from(pixels.dimensions()).min(UVec2::splat(longest));
        let (levels, usage) = (
            size.max_element().ilog2() + 1,
            wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        );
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
