//! The display list in single precision, laid out as the shaders read it.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::DVec2;
use lyon_tessellation::geometry_builder::simple_builder;
use lyon_tessellation::math::Point;
use lyon_tessellation::path::Polygon;
use lyon_tessellation::{FillOptions, FillTessellator, VertexBuffers};
use poncelet_core::text::typeface;
use poncelet_core::view::{Curve, DisplayList, Fill, HALF_TILE, Ink, Pattern, Stroke, Tally};
use wgpu::{VertexAttribute, vertex_attr_array};

use super::atlas::Atlas;

/// One pipeline and one draw call.
pub(super) struct Layer {
    pub name: &'static str,
    pub shader: &'static str,
    pub attributes: &'static [VertexAttribute],
    pub stride: usize,
    pub vertices: u32,
}

macro_rules! layer {
    ($name:literal $(after $shared:literal)?, $instance:ty, $vertices:literal, $($format:tt)*) => {
        Layer {
            name: $name,
            shader: concat!(
                include_str!("../../shaders/common.wgsl"),
                $(include_str!(concat!("../../shaders/", $shared, ".wgsl")),)?
                include_str!(concat!("../../shaders/", $name, ".wgsl"))
            ),
            attributes: &vertex_attr_array![$($format)*],
            stride: size_of::<$instance>(),
            vertices: $vertices,
        }
    };
}

/// In the order they are drawn in, which is also that of [`Instances::bytes`]. The first takes a call for
/// each picture.
pub(super) const LAYERS: [Layer; 11] = [
    layer!("pictures", Instance<10>, 4, 0 => Float32x4, 1 => Float32x4, 2 => Float32x2, 3 => Unorm8x4),
    layer!("globes", Instance<3>, 4, 0 => Float32x3, 1 => Unorm8x4),
    layer!("fills", Instance<6>, 3, 0 => Float32x4, 1 => Float32x2, 2 => Unorm8x4),
    layer!("strokes", Instance<9>, 4, 0 => Float32x4, 1 => Float32x4, 2 => Float32, 3 => Unorm8x4),
    layer!("arcs", Instance<13>, 4, 0 => Float32x4, 1 => Float32x4, 2 => Float32x2, 3 => Float32x3, 4 => Unorm8x4),
    layer!("cramped" after "ribbon", Instance<23>, 4,
        0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Float32x3, 6 => Unorm8x4),
    layer!("conics" after "ribbon", Instance<23>, 4,
        0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Float32x3, 6 => Unorm8x4),
    layer!("rings", Instance<5>, 22, 0 => Float32x4, 1 => Float32, 2 => Unorm8x4),
    layer!("cubics", Instance<15>, 4, 0 => Float32x4, 1 => Float32x4, 2 => Float32x3, 3 => Float32x4, 4 => Unorm8x4),
    layer!("dots", Instance<4>, 4, 0 => Float32x4, 1 => Unorm8x4),
    layer!("glyphs", Instance<6>, 4, 0 => Float32x4, 1 => Float32x2, 2 => Unorm8x4),
];

/// A circle up to this radius in pixels takes fewer triangles as a ring than as a ribbon, and hardly more pixels.
const LARGEST_RING: f64 = 64.0;

/// Where the instances of each fill and each curve begin, and where the last end. Other marks have one each.
#[derive(Default)]
pub(super) struct Places {
    fills: Vec<u32>,
    curves: Vec<[u32; 3]>,
}

impl Places {
    /// The instances of some marks, in each layer. Strokes are in one layer or the other.
    pub fn of(&self, Range { start, end }: &Range<Tally>) -> [Range<usize>; LAYERS.len()] {
        let fills = self.fills[start.fills] as usize..self.fills[end.fills] as usize;
        let [cramped, conics, rings] =
            [0, 1, 2].map(|k| self.curves[start.curves][k] as usize..self.curves[end.curves][k] as usize);
        let strokes = start.strokes..end.strokes;
        [
            0..0,
            0..0,
            fills,
            strokes.clone(),
            strokes,
            cramped,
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
    #[inline]
    fn new(pairs: &[DVec2], singles: &[f64], ink: Ink) -> Self {
        let (mut numbers, [red, green, blue]) = ([0.0; N], ink.color.0);
        let (first, rest) = numbers.split_at_mut(2 * pairs.len());
        first
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(pairs)
            .for_each(|(own, pair)| *own = pair.as_vec2().to_array());
        rest.iter_mut().zip(singles).for_each(|(own, single)| *own = *single as f32);
        Self { numbers, color: [red, green, blue, (ink.opacity * 255.0 + 0.5) as u8] }
    }
}

#[derive(Default)]
pub(super) struct Instances {
    pictures: Vec<Instance<10>>,
    globes: Vec<Instance<3>>,
    fills: Vec<Instance<6>>,
    strokes: Vec<Instance<9>>,
    arcs: Vec<Instance<13>>,
    cramped: Vec<Instance<23>>,
    conics: Vec<Instance<23>>,
    rings: Vec<Instance<5>>,
    cubics: Vec<Instance<15>>,
    dots: Vec<Instance<4>>,
    glyphs: Vec<Instance<6>>,
    pub places: Places,
}

impl Instances {
    pub fn bytes(&self) -> [&[u8]; LAYERS.len()] {
        use bytemuck::cast_slice;
        [
            cast_slice(&self.pictures),
            cast_slice(&self.globes),
            cast_slice(&self.fills),
            cast_slice(&self.strokes),
            cast_slice(&self.arcs),
            cast_slice(&self.cramped),
            cast_slice(&self.conics),
            cast_slice(&self.rings),
            cast_slice(&self.cubics),
            cast_slice(&self.dots),
            cast_slice(&self.glyphs),
        ]
    }

    /// Of some of the marks, and no pictures or letters.
    pub fn gather(&mut self, list: &DisplayList, marks: Range<Tally>) {
        self.pictures.clear();
        self.globes.clear();
        self.glyphs.clear();
        self.gather_marks(list, marks);
    }

    /// Adds those. Returns whether the atlas had room for all the letters.
    pub fn gather_the_rest(&mut self, list: &DisplayList, atlas: &mut Atlas) -> bool {
        self.pictures.extend(list.placards.iter().map(|placard| {
            let ([min, max], inwards) = (placard.bounds(), placard.frame.inverse());
            let pairs = [min, max, inwards.x_axis, inwards.y_axis, inwards.transform_point2(min)];
            Instance::new(&pairs, &[], Ink::from(list.paper).faded(placard.opacity))
        }));
        self.globes.extend(
            list.globe.iter().map(|globe| Instance::new(&[globe.centre], &[globe.radius], globe.ink)),
        );
        self.gather_glyphs(list, atlas)
    }

    fn gather_marks(&mut self, list: &DisplayList, Range { start, end }: Range<Tally>) {
        self.gather_fills(list, &list.fills[start.fills..end.fills]);
        self.gather_strokes(&list.strokes[start.strokes..end.strokes]);
        self.gather_curves(list, &list.curves[start.curves..end.curves]);
        self.cubics.clear();
        for cubic in &list.patchworks[start.patchworks..end.patchworks] {
            self.cubics.extend(list.tiles[cubic.tiles.clone()].iter().map(|tile| {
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

    fn gather_curves(&mut self, list: &DisplayList, curves: &[Curve]) {
        self.cramped.clear();
        self.conics.clear();
        self.rings.clear();
        self.places.curves = vec![[0; 3]];
        for &Curve { ref shape, ref pieces, pattern, width, ink, .. } in curves {
            let (pattern, pieces) = (f64::from(pattern as u8), &list.pieces[pieces.clone()]);
            match shape.circle().filter(|&(_, radius)| radius <= LARGEST_RING && !pieces.is_empty()) {
                Some((centre, radius)) => {
                    self.rings.push(Instance::new(&[centre], &[radius, width / 2.0, pattern], ink))
                }
                None => {
                    for piece in pieces {
                        let ([a, b, c, d], axes) = (piece.corners, shape.axes);
                        let pairs = [
                            a,
                            b,
                            c,
                            d,
                            axes.x_axis,
                            axes.y_axis,
                            shape.origin,
                            piece.side,
                            shape.square,
                            shape.linear,
                        ];
                        let layer = if piece.is_cramped { &mut self.cramped } else { &mut self.conics };
                        layer.push(Instance::new(&pairs, &[shape.constant, width / 2.0, pattern], ink));
                    }
                }
            }
            self.places
                .curves
                .push([self.cramped.len(), self.conics.len(), self.rings.len()].map(|count| count as u32));
        }
    }

    /// All go to one layer, so that they keep their order: to the quicker one, if it can draw them.
    fn gather_strokes(&mut self, strokes: &[Stroke]) {
        self.strokes.clear();
        self.arcs.clear();
        if strokes.iter().all(|stroke| stroke.sag == 0.0 && stroke.pattern == Pattern::Solid) {
            return self.strokes.extend(strokes.iter().map(|stroke| {
                Instance::new([stroke.ends, stroke.joints].as_flattened(), &[stroke.width / 2.0], stroke.ink)
            }));
        }
        self.arcs.extend(strokes.iter().map(|stroke| {
            let ([start, end], [before, after]) = (stroke.ends, stroke.joints);
            let pairs = [start, end, before, after, stroke.beads - stroke.beads.x.floor()];
            Instance::new(
                &pairs,
                &[stroke.width / 2.0, stroke.sag, f64::from(stroke.pattern as u8)],
                stroke.ink,
            )
        }));
    }

    fn gather_fills(&mut self, list: &DisplayList, fills: &[Fill]) {
        self.fills.clear();
        let (mut tessellator, mut points, mut mesh) =
            (FillTessellator::new(), Vec::new(), VertexBuffers::<Point, u16>::new());
        self.places.fills.clear();
        for fill in fills {
            self.places.fills.push(self.fills.len() as u32);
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
        self.places.fills.push(self.fills.len() as u32);
    }

    fn gather_glyphs(&mut self, list: &DisplayList, atlas: &mut Atlas) -> bool {
        let mut all_fit = true;
        // All halos first, or each would eat into the letter before it.
        for opacity in [0.0, 1.0] {
            for text in list.texts.iter().filter(|text| text.has_halo || opacity > 0.0) {
                let mut pen = text.start.round();
                for (glyph, advance) in typeface::glyphs(list.text(text), text.size) {
                    match atlas.tile(glyph, text.size) {
                        Some(tile) => {
                            let pairs = [
                                pen.round() + tile.offset.as_dvec2(),
                                tile.corner.as_dvec2(),
                                tile.size.as_dvec2(),
                            ];
                            self.glyphs.push(Instance::new(&pairs, &[], text.ink.faded(opacity)));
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
