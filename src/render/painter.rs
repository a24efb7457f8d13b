//! The pipelines and buffers that draw display lists, in one call for each layer of each view.

use std::sync::Arc;

use glam::UVec2;
use poncelet_core::board::Rgb;
use poncelet_core::view::{DisplayList, Pane, Tally};
use poncelet_ops::Bitmap;

use super::atlas::Atlas;
use super::instances::{Instances, LAYERS, Layer, Places};
use super::texture_cache::TextureCache;
use super::{Gpu, atlas};

pub(super) struct Painter {
    pub gpu: Gpu,
    instances: Instances,
    album: TextureCache,
    atlas: Atlas,
    atlas_texture: wgpu::Texture,
    bindings_layout: wgpu::BindGroupLayout,
    pipelines: [wgpu::RenderPipeline; LAYERS.len()],
    easels: Vec<Easel>,
}

/// What the GPU holds of one view.
struct Easel {
    edition: Option<u64>,
    pane: Pane,
    paper: Rgb,
    bitmaps: Vec<Arc<Bitmap>>,
    screen: wgpu::Buffer,
    bindings: wgpu::BindGroup,
    /// Each layer's instances, and how many are in use.
    buffers: [(wgpu::Buffer, u32); LAYERS.len()],
    kept: Option<Kept>,
}

/// What it holds of the marks that keep still.
struct Kept {
    edition: u64,
    /// How many it has had.
    blots: usize,
    counts: [u32; LAYERS.len()],
    places: Places,
}

pub(super) fn channels(Rgb([red, green, blue]): Rgb) -> [f32; 4] {
    [red, green, blue, u8::MAX].map(|channel| f32::from(channel) / 255.0)
}

impl Painter {
    /// The target must hold sRGB values as they are, so that blending is in sRGB.
    pub fn new(gpu: Gpu, format: wgpu::TextureFormat) -> Self {
        let device = &gpu.device;

        let atlas_usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
        let atlas_texture =
            gpu.texture(UVec2::splat(atlas::SIDE), 1, wgpu::TextureFormat::Rg8Unorm, atlas_usage);
        let entry = |binding, ty| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
            ty,
            count: None,
        };
        let bindings_layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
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
        let album = TextureCache::new(&gpu);
        let groups = [Some(&bindings_layout), Some(&album.layout)];
        let pipelines = std::array::from_fn(|k| {
            let bind_group_layouts = &groups[..if k == 0 { 2 } else { 1 }];
            let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                bind_group_layouts,
                ..Default::default()
            });
            pipeline(device, &layout, &LAYERS[k], format)
        });
        Self {
            gpu,
            instances: Instances::default(),
            album,
            atlas: Atlas::default(),
            atlas_texture,
            bindings_layout,
            pipelines,
            easels: Vec::new(),
        }
    }

    fn easel(&self) -> Easel {
        let screen = self.gpu.buffer(size_of::<[f32; 8]>() as u64, wgpu::BufferUsages::UNIFORM);
        let bindings = self.gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.bindings_layout,
            entries: &[
                wgpu::BindGroupEntry { binding: 0, resource: screen.as_entire_binding() },
                wgpu::BindGroupEntry {
                    binding: 1,
                    resource: wgpu::BindingResource::TextureView(
                        &self.atlas_texture.create_view(&Default::default()),
                    ),
                },
            ],
        });

        let buffers = std::array::from_fn(|_| (self.gpu.buffer(1 << 12, wgpu::BufferUsages::VERTEX), 0));
        Easel {
            edition: None,
            pane: Pane::default(),
            paper: Rgb::hex(0),
            bitmaps: Vec::new(),
            screen,
            bindings,
            buffers,
            kept: None,
        }
    }

    /// Sends each view's list to the GPU, unless it has that edition already.
    pub fn prepare(&mut self, lists: &[DisplayList], editions: Option<&[u64]>) {
        self.easels.truncate(lists.len());
        while self.easels.len() < lists.len() {
            self.easels.push(self.easel());
        }
        self.album.keep_up(&self.gpu, lists);
        let mut all_fit = true;
        for (k, list) in lists.iter().enumerate() {
            let edition = editions.map(|editions| editions[k]);
            if std::mem::replace(&mut self.easels[k].edition, edition) != edition || edition.is_none() {
                all_fit &= self.upload(k, list);
            }
        }
        // The views share the atlas, so all start again when it is full.
        if !all_fit {
            self.atlas.clear();
            lists.iter().enumerate().for_each(|(k, list)| _ = self.upload(k, list));
        }
    }

    /// Returns whether the atlas had room for its letters.
    fn upload(&mut self, k: usize, list: &DisplayList) -> bool {
        let easel = &mut self.easels[k];
        (easel.pane, easel.paper) = (list.pane, list.paper);
        easel.bitmaps = list.placards.iter().map(|placard| placard.bitmap.clone()).collect();
        let kept = easel.keep_still(&self.gpu, list, &mut self.instances);
        self.instances.gather(list, list.still_end()..list.tally());
        let all_fit = self.instances.gather_the_rest(list, &mut self.atlas);
        if !easel.write(&self.gpu, kept, &self.instances) {
            // A buffer has been replaced, with room enough this time.
            easel.kept = None;
            return self.upload(k, list);
        }
        let queue = &self.gpu.queue;
        for (tile, texels) in self.atlas.fresh.drain(..) {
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

    /// Draws the prepared lists over a target of this size, whose corner is at `origin` among their panes, and returns the number of draw calls.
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
        for easel in &self.easels {
            // While a window is being resized, a list can be older than its target.
            let [corner, end] = [easel.pane.corner, easel.pane.corner + easel.pane.canvas.size]
                .map(|pixel| pixel.saturating_sub(origin).min(size));
            let offset = easel.pane.corner.as_vec2() - origin.as_vec2();
            let screen = [channels(easel.paper), [size.x as f32, size.y as f32, offset.x, offset.y]];
            self.gpu.queue.write_buffer(&easel.screen, 0, bytemuck::cast_slice(&screen));
            pass.set_scissor_rect(corner.x, corner.y, end.x - corner.x, end.y - corner.y);
            pass.set_bind_group(0, &easel.bindings, &[]);
            for (k, (buffer, count)) in easel.buffers.iter().enumerate().filter(|(_, (_, count))| *count > 0)
            {
                pass.set_pipeline(&self.pipelines[k]);
                pass.set_vertex_buffer(0, buffer.slice(..));
                if k > 0 {
                    pass.draw(0..LAYERS[k].vertices, 0..*count);
                    calls += 1;
                    continue;
                }
                for (index, bitmap) in easel.bitmaps.iter().enumerate() {
                    // WebGL2 cannot start at a later instance.
                    pass.set_vertex_buffer(0, buffer.slice((index * LAYERS[0].stride) as u64..));
                    pass.set_bind_group(1, self.album.find(bitmap), &[]);
                    pass.draw(0..LAYERS[0].vertices, 0..1);
                    calls += 1;
                }
            }
        }
        calls
    }
}

impl Easel {
    /// Brings the marks that keep still up to date, and returns their number in each layer.
    fn keep_still(
        &mut self,
        gpu: &Gpu,
        list: &DisplayList,
        instances: &mut Instances,
    ) -> [u32; LAYERS.len()] {
        let (Some(still), former) = (&list.still, self.kept.take()) else { return Default::default() };
        let mut kept = former.filter(|kept| kept.edition == still.edition).unwrap_or_else(|| {
            instances.gather(list, Tally::default()..still.end);
            self.write(gpu, Default::default(), instances);
            let (counts, places) =
                (self.buffers.each_ref().map(|(_, count)| *count), std::mem::take(&mut instances.places));
            Kept { edition: still.edition, blots: still.blots.len(), counts, places }
        });
        for (k, own) in
            still.blots[kept.blots..].iter().flat_map(|marks| kept.places.of(marks).into_iter().enumerate())
        {
            if !own.is_empty() && own.end <= kept.counts[k] as usize {
                let stride = LAYERS[k].stride;
                gpu.queue.write_buffer(
                    &self.buffers[k].0,
                    (own.start * stride) as u64,
                    &vec![0; own.len() * stride],
                );
            }
        }
        kept.blots = still.blots.len();
        self.kept.insert(kept).counts
    }

    /// After so many instances of each layer. Returns whether those are still there.
    fn write(&mut self, gpu: &Gpu, kept: [u32; LAYERS.len()], instances: &Instances) -> bool {
        let (largest, mut is_whole) = (gpu.device.limits().max_buffer_size, true);
        for (k, (bytes, (buffer, count))) in instances.bytes().into_iter().zip(&mut self.buffers).enumerate()
        {
            let (stride, start) = (LAYERS[k].stride as u64, u64::from(kept[k]) * LAYERS[k].stride as u64);
            // What the GPU cannot hold is left out; by then the screen is solid ink.
            *count = ((start + bytes.len() as u64).min(largest) / stride) as u32;
            let end = u64::from(*count) * stride;
            if end > buffer.size() {
                *buffer = gpu.buffer(end.next_power_of_two().min(largest), wgpu::BufferUsages::VERTEX);
                is_whole &= start == 0;
            }
            gpu.queue.write_buffer(buffer, start, &bytes[..(end - start) as usize]);
        }
        is_whole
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
