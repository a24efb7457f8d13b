//! Converting a display list to instance data: single precision, laid out as the shaders read it.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::DVec2;
use lyon_tessellation::geometry_builder::simple_builder;
use lyon_tessellation::math::Point;
use lyon_tessellation::path::Polygon;
use lyon_tessellation::{FillOptions, FillTessellator, VertexBuffers};
use poncelet_core::text::typeface;
use poncelet_core::view::{
    ConicMark, DisplayList, FillMark, HALF_TILE, Ink, MarkCounts, Pattern, StrokeMark,
};
use wgpu::{VertexAttribute, vertex_attr_array};

use super::atlas::Atlas;

/// One kind of instance, which has its own shader, pipeline and draw call.
pub(super) struct Layer {
    pub name: &'static str,
    pub shader: &'static str,
    pub attributes: &'static [VertexAttribute],
    /// The size of one instance in bytes.
    pub stride: usize,
    /// The number of vertices in the triangle strip of one instance.
    pub vertex_count: u32,
}

/// Defines a layer from the name of its shader, optionally a shared shader file to put before that, the type
/// of its instances, its vertex count and its vertex attributes.
macro_rules! layer {
    ($name:literal $(after $shared:literal)?, $instance:ty, $vertex_count:literal, $($format:tt)*) => {
        Layer {
            name: $name,
            shader: concat!(
                include_str!("../../shaders/common.wgsl"),
                $(include_str!(concat!("../../shaders/", $shared, ".wgsl")),)?
                include_str!(concat!("../../shaders/", $name, ".wgsl"))
            ),
            attributes: &vertex_attr_array![$($format)*],
            stride: size_of::<$instance>(),
            vertex_count: $vertex_count,
        }
    };
}

/// The layers in drawing order, which is also the order of [`Instances::bytes`] and [`InstanceOffsets::ranges`].
pub(super) const LAYERS: [Layer; 11] = [
    layer!("pictures", Instance<10>, 4, 0 => Float32x4, 1 => Float32x4, 2 => Float32x2, 3 => Unorm8x4),
    layer!("globes", Instance<3>, 4, 0 => Float32x3, 1 => Unorm8x4),
    layer!("fills", Instance<6>, 3, 0 => Float32x4, 1 => Float32x2, 2 => Unorm8x4),
    layer!("strokes", Instance<9>, 4, 0 => Float32x4, 1 => Float32x4, 2 => Float32, 3 => Unorm8x4),
    layer!("arcs", Instance<13>, 4, 0 => Float32x4, 1 => Float32x4, 2 => Float32x2, 3 => Float32x3, 4 => Unorm8x4),
    layer!("conic_near_singular" after "ribbon", Instance<23>, 4,
        0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Float32x3, 6 => Unorm8x4),
    layer!("conics" after "ribbon", Instance<23>, 4,
        0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Float32x3, 6 => Unorm8x4),
    layer!("rings", Instance<5>, 22, 0 => Float32x4, 1 => Float32, 2 => Unorm8x4),
    layer!("cubics", Instance<15>, 4, 0 => Float32x4, 1 => Float32x4, 2 => Float32x3, 3 => Float32x4, 4 => Unorm8x4),
    layer!("dots", Instance<4>, 4, 0 => Float32x4, 1 => Unorm8x4),
    layer!("glyphs", Instance<6>, 4, 0 => Float32x4, 1 => Float32x2, 2 => Unorm8x4),
];

/// The index of the layer of pictures, which takes one draw call for each picture, as each has its own texture.
pub(super) const PICTURE_LAYER: usize = 0;

/// A circle up to this radius in pixels takes fewer triangles as a ring than as a ribbon, and hardly more pixels.
const MAX_RING_RADIUS: f64 = 64.0;

/// The index of the first instance of each fill and each curve, followed by the total. Other marks need no
/// such table, as each has exactly one instance.
#[derive(Default)]
pub(super) struct InstanceOffsets {
    fills: Vec<u32>,
    curves: Vec<CurveOffsets>,
}

/// An index into each of the layers that a conic can be drawn in.
#[derive(Clone, Copy, Default)]
struct CurveOffsets {
    near_singular_conics: u32,
    conics: u32,
    rings: u32,
}

impl InstanceOffsets {
    /// Returns, for each layer, the instances that draw a range of marks. Strokes are listed for both of their
    /// layers, of which only one is in use.
    pub fn ranges(&self, Range { start, end }: &Range<MarkCounts>) -> [Range<usize>; LAYERS.len()] {
        let fills = self.fills[start.fills] as usize..self.fills[end.fills] as usize;
        let (from, to) = (self.curves[start.conics], self.curves[end.conics]);
        let near_singular_conics = from.near_singular_conics as usize..to.near_singular_conics as usize;
        let conics = from.conics as usize..to.conics as usize;
        let rings = from.rings as usize..to.rings as usize;
        let strokes = start.strokes..end.strokes;
        [
            0..0,
            0..0,
            fills,
            strokes.clone(),
            strokes,
            near_singular_conics,
            conics,
            rings,
            start.tiles..end.tiles,
            start.dots..end.dots,
            0..0,
        ]
    }
}

/// `N` numbers, whose meaning each shader gives, and a colour.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct Instance<const N: usize> {
    numbers: [f32; N],
    color: [u8; 4],
}

impl<const N: usize> Instance<N> {
    /// Packs the coordinates of the vectors, and then the scalars.
    #[inline]
    fn new(vectors: &[DVec2], scalars: &[f64], ink: Ink) -> Self {
        let mut numbers = [0.0; N];
        let (first, rest) = numbers.split_at_mut(2 * vectors.len());
        for (target, vector) in first.as_chunks_mut().0.iter_mut().zip(vectors) {
            *target = vector.as_vec2().to_array();
        }
        for (target, scalar) in rest.iter_mut().zip(scalars) {
            *target = *scalar as f32;
        }
        let [red, green, blue] = ink.color.0;
        Self { numbers, color: [red, green, blue, (ink.opacity * 255.0 + 0.5) as u8] }
    }
}

/// The instances of each layer. The vectors are reused from one list to the next.
#[derive(Default)]
pub(super) struct Instances {
    pictures: Vec<Instance<10>>,
    globes: Vec<Instance<3>>,
    fills: Vec<Instance<6>>,
    strokes: Vec<Instance<9>>,
    arcs: Vec<Instance<13>>,
    near_singular_conics: Vec<Instance<23>>,
    conics: Vec<Instance<23>>,
    rings: Vec<Instance<5>>,
    cubics: Vec<Instance<15>>,
    dots: Vec<Instance<4>>,
    glyphs: Vec<Instance<6>>,
    pub offsets: InstanceOffsets,
}

impl Instances {
    /// Returns the data of each layer, in the order of [`LAYERS`].
    pub fn bytes(&self) -> [&[u8]; LAYERS.len()] {
        use bytemuck::cast_slice;
        [
            cast_slice(&self.pictures),
            cast_slice(&self.globes),
            cast_slice(&self.fills),
            cast_slice(&self.strokes),
            cast_slice(&self.arcs),
            cast_slice(&self.near_singular_conics),
            cast_slice(&self.conics),
            cast_slice(&self.rings),
            cast_slice(&self.cubics),
            cast_slice(&self.dots),
            cast_slice(&self.glyphs),
        ]
    }

    /// Replaces all instances by those of a range of marks, without the pictures, the globe and the text.
    pub fn gather(&mut self, list: &DisplayList, marks: Range<MarkCounts>) {
        self.pictures.clear();
        self.globes.clear();
        self.glyphs.clear();
        self.gather_marks(list, marks);
    }

    /// Adds the pictures, the globe and the text. Returns whether the atlas had room for all the glyphs.
    pub fn gather_pictures_and_text(&mut self, list: &DisplayList, atlas: &mut Atlas) -> bool {
        self.pictures.extend(list.images.iter().map(|mark| {
            let [min, max] = mark.bounds();
            let to_bitmap = mark.transform.inverse();
            let vectors = [min, max, to_bitmap.x_axis, to_bitmap.y_axis, to_bitmap.transform_point2(min)];
            Instance::new(&vectors, &[], Ink::from(list.background).faded(mark.opacity))
        }));
        self.globes.extend(
            list.globe.iter().map(|globe| Instance::new(&[globe.centre], &[globe.radius], globe.ink)),
        );
        self.gather_glyphs(list, atlas)
    }

    fn gather_marks(&mut self, list: &DisplayList, Range { start, end }: Range<MarkCounts>) {
        self.gather_fills(list, &list.fills[start.fills..end.fills]);
        self.gather_strokes(&list.strokes[start.strokes..end.strokes]);
        self.gather_curves(list, &list.conics[start.conics..end.conics]);
        self.cubics.clear();
        for cubic in &list.cubics[start.cubics..end.cubics] {
            self.cubics.extend(list.tiles[cubic.tiles.clone()].iter().map(|tile| {
                // The ten coefficients, and then the pattern.
                let mut rest = [f64::from(cubic.pattern as u8); 11];
                rest[..10].copy_from_slice(&tile.equation.0);
                Instance::new(&[tile.centre, DVec2::new(HALF_TILE, cubic.width / 2.0)], &rest, cubic.ink)
            }));
        }
        self.dots.clear();
        self.dots.extend(
            list.dots[start.dots..end.dots]
                .iter()
                .map(|dot| Instance::new(&[dot.centre], &[dot.radius, f64::from(dot.shape as u8)], dot.ink)),
        );
    }

    fn gather_curves(&mut self, list: &DisplayList, curves: &[ConicMark]) {
        self.near_singular_conics.clear();
        self.conics.clear();
        self.rings.clear();
        self.offsets.curves = vec![CurveOffsets::default()];
        for &ConicMark { ref shape, quads: ref pieces, pattern, width, ink, .. } in curves {
            let pattern = f64::from(pattern as u8);
            let pieces = &list.ribbon_quads[pieces.clone()];
            match shape.as_circle().filter(|&(_, radius)| radius <= MAX_RING_RADIUS && !pieces.is_empty()) {
                Some((centre, radius)) => {
                    self.rings.push(Instance::new(&[centre], &[radius, width / 2.0, pattern], ink))
                }
                None => {
                    for piece in pieces {
                        let [a, b, c, d] = piece.corners;
                        let axes = shape.axes;
                        let vectors = [
                            a,
                            b,
                            c,
                            d,
                            axes.x_axis,
                            axes.y_axis,
                            shape.origin,
                            piece.side,
                            shape.quadratic,
                            shape.linear,
                        ];
                        let layer = if piece.is_near_singular {
                            &mut self.near_singular_conics
                        } else {
                            &mut self.conics
                        };
                        layer.push(Instance::new(&vectors, &[shape.constant, width / 2.0, pattern], ink));
                    }
                }
            }
            self.offsets.curves.push(CurveOffsets {
                near_singular_conics: self.near_singular_conics.len() as u32,
                conics: self.conics.len() as u32,
                rings: self.rings.len() as u32,
            });
        }
    }

    /// Puts all the strokes in one layer, so that they keep their order. That is the quicker layer if all are
    /// straight and solid, and otherwise the layer of arcs.
    fn gather_strokes(&mut self, strokes: &[StrokeMark]) {
        self.strokes.clear();
        self.arcs.clear();
        if strokes.iter().all(|stroke| stroke.sag == 0.0 && stroke.pattern == Pattern::Solid) {
            return self.strokes.extend(strokes.iter().map(|stroke| {
                Instance::new([stroke.ends, stroke.joints].as_flattened(), &[stroke.width / 2.0], stroke.ink)
            }));
        }
        self.arcs.extend(strokes.iter().map(|stroke| {
            let [start, end] = stroke.ends;
            let [before, after] = stroke.joints;
            let vectors =
                [start, end, before, after, stroke.pattern_phases - stroke.pattern_phases.x.floor()];
            Instance::new(
                &vectors,
                &[stroke.width / 2.0, stroke.sag, f64::from(stroke.pattern as u8)],
                stroke.ink,
            )
        }));
    }

    fn gather_fills(&mut self, list: &DisplayList, fills: &[FillMark]) {
        self.fills.clear();
        let mut tessellator = FillTessellator::new();
        let mut points = Vec::new();
        let mut mesh = VertexBuffers::<Point, u16>::new();
        self.offsets.fills.clear();
        for fill in fills {
            self.offsets.fills.push(self.fills.len() as u32);
            if fill.ink.opacity <= 0.0 {
                continue;
            }
            if let triangle @ [_, _, _] = &list.corners[fill.corners.clone()] {
                self.fills.push(Instance::new(triangle, &[], fill.ink));
                continue;
            }
            points.clear();
            points.extend(
                list.corners[fill.corners.clone()]
                    .iter()
                    .map(|corner| Point::new(corner.x as f32, corner.y as f32)),
            );
            mesh.clear();
            let polygon = Polygon { points: &points, closed: true };
            // A polygon that crosses itself too often to index keeps just its outline.
            if tessellator
                .tessellate_polygon(polygon, &FillOptions::non_zero(), &mut simple_builder(&mut mesh))
                .is_ok()
            {
                let corner =
                    |index: u16| glam::Vec2::from(mesh.vertices[usize::from(index)].to_array()).as_dvec2();
                let triangles = mesh.indices.as_chunks::<3>().0.iter();
                self.fills
                    .extend(triangles.map(|triangle| Instance::new(&triangle.map(corner), &[], fill.ink)));
            }
        }
        self.offsets.fills.push(self.fills.len() as u32);
    }

    fn gather_glyphs(&mut self, list: &DisplayList, atlas: &mut Atlas) -> bool {
        let mut all_fit = true;
        // The shader draws a halo for a glyph with opacity 0. All halos come first, or each would cover a part of
        // the glyph before it.
        for opacity in [0.0, 1.0] {
            for text in list.texts.iter().filter(|text| text.has_halo || opacity > 0.0) {
                let mut pen = text.start.round();
                for (glyph, advance) in typeface::glyphs(list.text(text), text.size) {
                    match atlas.tile(glyph, text.size) {
                        Some(tile) => {
                            let vectors = [
                                pen.round() + tile.offset.as_dvec2(),
                                tile.corner.as_dvec2(),
                                tile.size.as_dvec2(),
                            ];
                            self.glyphs.push(Instance::new(&vectors, &[], text.ink.faded(opacity)));
                        }
                        None => all_fit = false,
                    }
                    pen.x += advance;
                }
            }
        }
        all_fit
    }
}
