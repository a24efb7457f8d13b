//! The pipelines and buffers that draw display lists, in one call for each layer of each view.

use std::sync::Arc;

use glam::UVec2;
use poncelet_core::board::Rgb;
use poncelet_core::view::{DisplayList, MarkCounts, Pane};
use poncelet_ops::Bitmap;

use super::atlas::Atlas;
use super::instances::{InstanceOffsets, Instances, LAYERS, Layer, PICTURE_LAYER};
use super::texture_cache::TextureCache;
use super::{Gpu, atlas};

/// Holds the pipelines, and on the GPU the instances of each view. Call [`Self::prepare`] and then [`Self::draw`].
pub(super) struct Painter {
    pub gpu: Gpu,
    instances: Instances,
    textures: TextureCache,
    atlas: Atlas,
    atlas_texture: wgpu::Texture,
    bind_group_layout: wgpu::BindGroupLayout,
    pipelines: [wgpu::RenderPipeline; LAYERS.len()],
    views: Vec<ViewBuffers>,
}

/// A number of instances for each layer.
type LayerCounts = [u32; LAYERS.len()];

/// What the GPU holds of one view.
struct ViewBuffers {
    /// The version of the display list that was last uploaded, if it had one.
    version: Option<u64>,
    pane: Pane,
    background: Rgb,
    /// The bitmap of each instance in the layer of pictures.
    bitmaps: Vec<Arc<Bitmap>>,
    /// The `Screen` of `common.wgsl`.
    uniforms: wgpu::Buffer,
    bind_group: wgpu::BindGroup,
    layers: [InstanceBuffer; LAYERS.len()],
    static_instances: Option<StaticInstances>,
}

/// The vertex buffer of one layer, and how many instances in it are in use.
struct InstanceBuffer {
    buffer: wgpu::Buffer,
    count: u32,
}

/// The instances of the marks that do not move. They come first in each buffer, and are uploaded only once.
struct StaticInstances {
    version: u64,
    /// How many of the list's erased ranges of marks have been erased on the GPU.
    erased_count: usize,
    counts: LayerCounts,
    offsets: InstanceOffsets,
}

/// Returns an opaque colour with channels from 0 to 1, still in sRGB.
pub(super) fn normalised_rgba(Rgb([red, green, blue]): Rgb) -> [f32; 4] {
    [red, green, blue, u8::MAX].map(|channel| f32::from(channel) / 255.0)
}

impl Painter {
    /// Builds the pipelines for targets of a format. The format must store sRGB values without converting
    /// them, so that blending is done in sRGB.
    pub fn new(gpu: Gpu, format: wgpu::TextureFormat) -> Self {
        let device = &gpu.device;

        let atlas_usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
        let atlas_texture =
            gpu.texture(UVec2::splat(atlas::SIZE), 1, wgpu::TextureFormat::Rg8Unorm, atlas_usage);
        let entry = |binding, ty| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
            ty,
            count: None,
        };
        let bind_group_layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: None,
            entries: &[
                entry(
                    0,
                    wgpu::BindingType::Buffer {
                        ty: wgpu::BufferBindingType::Uniform,
                        has_dynamic_offset: false,
                        min_binding_size: None,
                    },
                ),
                entry(
                    1,
                    wgpu::BindingType::Texture {
                        sample_type: Default::default(),
                        view_dimension: Default::default(),
                        multisampled: false,
                    },
                ),
            ],
        });
        let textures = TextureCache::new(&gpu);
        let groups = [Some(&bind_group_layout), Some(&textures.layout)];
        let pipelines = std::array::from_fn(|k| {
            let bind_group_layouts = &groups[..if k == PICTURE_LAYER { 2 } else { 1 }];
            let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                bind_group_layouts,
                ..Default::default()
            });
            pipeline(device, &layout, &LAYERS[k], format)
        });
        Self {
            gpu,
            instances: Instances::default(),
            textures,
            atlas: Atlas::default(),
            atlas_texture,
            bind_group_layout,
            pipelines,
            views: Vec::new(),
        }
    }

    fn create_view_buffers(&self) -> ViewBuffers {
        let uniforms = self.gpu.buffer(size_of::<[f32; 8]>() as u64, wgpu::BufferUsages::UNIFORM);
        let bind_group = self.gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.bind_group_layout,
            entries: &[
                wgpu::BindGroupEntry { binding: 0, resource: uniforms.as_entire_binding() },
                wgpu::BindGroupEntry {
                    binding: 1,
                    resource: wgpu::BindingResource::TextureView(
                        &self.atlas_texture.create_view(&Default::default()),
                    ),
                },
            ],
        });

        let layers = std::array::from_fn(|_| InstanceBuffer {
            buffer: self.gpu.buffer(1 << 12, wgpu::BufferUsages::VERTEX),
            count: 0,
        });
        ViewBuffers {
            version: None,
            pane: Pane::default(),
            background: Rgb::hex(0),
            bitmaps: Vec::new(),
            uniforms,
            bind_group,
            layers,
            static_instances: None,
        }
    }

    /// Uploads the list of each view. If `versions` are given, a list whose version the GPU has is skipped.
    pub fn prepare(&mut self, lists: &[DisplayList], versions: Option<&[u64]>) {
        self.views.truncate(lists.len());
        while self.views.len() < lists.len() {
            self.views.push(self.create_view_buffers());
        }
        self.textures.update(&self.gpu, lists);
        let mut all_fit = true;
        for (k, list) in lists.iter().enumerate() {
            let version = versions.map(|versions| versions[k]);
            if version.is_none() || self.views[k].version != version {
                self.views[k].version = version;
                all_fit &= self.upload(k, list);
            }
        }
        // The views share the atlas, so all start again when it is full.
        if !all_fit {
            self.atlas.clear();
            for (k, list) in lists.iter().enumerate() {
                self.upload(k, list);
            }
        }
    }

    /// Uploads the list of view `k`, and returns whether the atlas had room for all its glyphs.
    fn upload(&mut self, k: usize, list: &DisplayList) -> bool {
        let view = &mut self.views[k];
        view.pane = list.pane;
        view.background = list.background;
        view.bitmaps = list.images.iter().map(|mark| mark.bitmap.clone()).collect();
        let static_counts = view.update_static(&self.gpu, list, &mut self.instances);
        self.instances.gather(list, list.static_counts()..list.counts());
        let all_fit = self.instances.gather_pictures_and_text(list, &mut self.atlas);
        if !view.write(&self.gpu, static_counts, &self.instances) {
            // A buffer was replaced by a larger one, so its static instances must be uploaded again.
            view.static_instances = None;
            return self.upload(k, list);
        }
        let queue = &self.gpu.queue;
        for (tile, texels) in self.atlas.pending_uploads.drain(..) {
            queue.write_texture(
                wgpu::TexelCopyTextureInfo {
                    origin: wgpu::Origin3d { x: tile.corner.x, y: tile.corner.y, z: 0 },
                    ..self.atlas_texture.as_image_copy()
                },
                texels.as_flattened(),
                wgpu::TexelCopyBufferLayout { bytes_per_row: Some(tile.size.x * 2), ..Default::default() },
                wgpu::Extent3d { width: tile.size.x, height: tile.size.y, depth_or_array_layers: 1 },
            );
        }
        all_fit
    }

    /// Draws the prepared lists, and returns the number of draw calls. The target is `size` pixels large, and
    /// its top left corner is at `origin` in the coordinates of the panes.
    pub fn draw(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        target: wgpu::RenderPassColorAttachment<'_>,
        origin: UVec2,
        size: UVec2,
    ) -> usize {
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("figure"),
            color_attachments: &[Some(target)],
            ..Default::default()
        });
        let mut calls = 0;
        for view in &self.views {
            // While a window is being resized, a list can be older than its target.
            let [corner, end] = [view.pane.corner, view.pane.corner + view.pane.canvas.size]
                .map(|pixel| pixel.saturating_sub(origin).min(size));
            let offset = view.pane.corner.as_vec2() - origin.as_vec2();
            let uniforms =
                [normalised_rgba(view.background), [size.x as f32, size.y as f32, offset.x, offset.y]];
            self.gpu.queue.write_buffer(&view.uniforms, 0, bytemuck::cast_slice(&uniforms));
            pass.set_scissor_rect(corner.x, corner.y, end.x - corner.x, end.y - corner.y);
            pass.set_bind_group(0, &view.bind_group, &[]);
            for (k, InstanceBuffer { buffer, count }) in view.layers.iter().enumerate() {
                if *count == 0 {
                    continue;
                }
                let layer = &LAYERS[k];
                pass.set_pipeline(&self.pipelines[k]);
                if k == PICTURE_LAYER {
                    for (index, bitmap) in view.bitmaps.iter().enumerate() {
                        // WebGL2 cannot start at a later instance, so the buffer is offset instead.
                        pass.set_vertex_buffer(0, buffer.slice((index * layer.stride) as u64..));
                        pass.set_bind_group(1, self.textures.bind_group(bitmap), &[]);
                        pass.draw(0..layer.vertex_count, 0..1);
                        calls += 1;
                    }
                } else {
                    pass.set_vertex_buffer(0, buffer.slice(..));
                    pass.draw(0..layer.vertex_count, 0..*count);
                    calls += 1;
                }
            }
        }
        calls
    }
}

impl ViewBuffers {
    /// Brings the static instances up to date, and returns their number in each layer. `scratch` is overwritten.
    fn update_static(&mut self, gpu: &Gpu, list: &DisplayList, scratch: &mut Instances) -> LayerCounts {
        let previous = self.static_instances.take();
        let Some(marks) = &list.static_layer else { return LayerCounts::default() };
        let mut uploaded =
            previous.filter(|uploaded| uploaded.version == marks.version).unwrap_or_else(|| {
                scratch.gather(list, MarkCounts::default()..marks.end);
                self.write(gpu, LayerCounts::default(), scratch);
                StaticInstances {
                    version: marks.version,
                    erased_count: marks.erased.len(),
                    counts: self.layers.each_ref().map(|layer| layer.count),
                    offsets: std::mem::take(&mut scratch.offsets),
                }
            });
        // An instance is erased by filling it with zeros, which makes it transparent.
        for erased in &marks.erased[uploaded.erased_count..] {
            for (k, range) in uploaded.offsets.ranges(erased).into_iter().enumerate() {
                if !range.is_empty() && range.end <= uploaded.counts[k] as usize {
                    let stride = LAYERS[k].stride;
                    let zeros = vec![0; range.len() * stride];
                    gpu.queue.write_buffer(&self.layers[k].buffer, (range.start * stride) as u64, &zeros);
                }
            }
        }
        uploaded.erased_count = marks.erased.len();
        self.static_instances.insert(uploaded).counts
    }

    /// Writes instances after the first `skipped` ones of each layer. Returns whether those are still there,
    /// which they are not if their buffer had to be replaced by a larger one.
    fn write(&mut self, gpu: &Gpu, skipped: LayerCounts, instances: &Instances) -> bool {
        let max_size = gpu.device.limits().max_buffer_size;
        let mut is_intact = true;
        for (k, (bytes, layer)) in instances.bytes().into_iter().zip(&mut self.layers).enumerate() {
            let stride = LAYERS[k].stride as u64;
            let start = u64::from(skipped[k]) * stride;
            // What the GPU cannot hold is left out. By then the screen is completely covered anyway.
            layer.count = ((start + bytes.len() as u64).min(max_size) / stride) as u32;
            let end = u64::from(layer.count) * stride;
            if end > layer.buffer.size() {
                layer.buffer = gpu.buffer(end.next_power_of_two().min(max_size), wgpu::BufferUsages::VERTEX);
                is_intact &= start == 0;
            }
            gpu.queue.write_buffer(&layer.buffer, start, &bytes[..(end - start) as usize]);
        }
        is_intact
    }
}

fn pipeline(
    device: &wgpu::Device,
    layout: &wgpu::PipelineLayout,
    layer: &Layer,
    format: wgpu::TextureFormat,
) -> wgpu::RenderPipeline {
    let label = Some(layer.name);
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label,
        source: wgpu::ShaderSource::Wgsl(layer.shader.into()),
    });
    let instances = wgpu::VertexBufferLayout {
        array_stride: layer.stride as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: layer.attributes,
    };
    let target = wgpu::ColorTargetState {
        blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        ..format.into()
    };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: Some(layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[instances],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(target)],
        }),
        primitive: wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::TriangleStrip,
            ..Default::default()
        },
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}
