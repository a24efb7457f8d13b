//! The display list in single precision, laid out as the shaders read it.

use bytemuck::{Pod, Zeroable};
use glam::DVec2;
use lyon_tessellation::geometry_builder::simple_builder;
use lyon_tessellation::math::Point;
use lyon_tessellation::path::Polygon;
use lyon_tessellation::{FillOptions, FillTessellator, VertexBuffers};
use wgpu::{VertexAttribute, vertex_attr_array};

use super::atlas::Atlas;
use crate::view::{DisplayList, HALF_TILE, Ink, Pattern, typeface};

/// One pipeline and one draw call.
pub(super) struct Layer {
    pub name: &'static str,
    pub shader: &'static str,
    pub attributes: &'static [VertexAttribute],
    pub stride: usize,
    pub vertices: u32,
}

macro_rules! layer {
    ($name:literal, $instance:ty, $vertices:literal, $($format:tt)*) => {
        Layer {
            name: $name,
            shader: concat!(
                include_str!("../../shaders/common.wgsl"),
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
pub(super) const LAYERS: [Layer; 9] = [
    layer!("pictures", Instance<10>, 4, 0 => Float32x4, 1 => Float32x4, 2 => Float32x2, 3 => Unorm8x4),
    layer!("globes", Instance<3>, 4, 0 => Float32x3, 1 => Unorm8x4),
    layer!("fills", Instance<6>, 3, 0 => Float32x4, 1 => Float32x2, 2 => Unorm8x4),
    layer!("strokes", Instance<9>, 4, 0 => Float32x4, 1 => Float32x4, 2 => Float32, 3 => Unorm8x4),
    layer!("arcs", Instance<13>, 4, 0 => Float32x4, 1 => Float32x4, 2 => Float32x2, 3 => Float32x3, 4 => Unorm8x4),
    layer!("conics", Instance<24>, 4,
        0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Float32x4, 6 => Unorm8x4),
    layer!("cubics", Instance<15>, 4, 0 => Float32x4, 1 => Float32x4, 2 => Float32x3, 3 => Float32x4, 4 => Unorm8x4),
    layer!("dots", Instance<4>, 4, 0 => Float32x4, 1 => Unorm8x4),
    layer!("glyphs", Instance<6>, 4, 0 => Float32x4, 1 => Float32x2, 2 => Unorm8x4),
];

/// `N` numbers, whose meaning each shader gives, and a colour.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct Instance<const N: usize> {
    numbers: [f32; N],
    color: [u8; 4],
}

impl<const N: usize> Instance<N> {
    fn new(pairs: &[DVec2], singles: &[f64], ink: Ink) -> Self {
        let mut values = pairs.iter().flat_map(|pair| pair.to_array()).chain(singles.iter().copied());
        let [red, green, blue] = ink.color.0;
        Self {
            numbers: std::array::from_fn(|_| values.next().unwrap_or_default() as f32),
            color: [red, green, blue, (ink.opacity * 255.0).round() as u8],
        }
    }
}

#[derive(Default)]
pub(super) struct Instances {
    pictures: Vec<Instance<10>>,
    globes: Vec<Instance<3>>,
    fills: Vec<Instance<6>>,
    strokes: Vec<Instance<9>>,
    arcs: Vec<Instance<13>>,
    conics: Vec<Instance<24>>,
    cubics: Vec<Instance<15>>,
    dots: Vec<Instance<4>>,
    glyphs: Vec<Instance<6>>,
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
            cast_slice(&self.conics),
            cast_slice(&self.cubics),
            cast_slice(&self.dots),
            cast_slice(&self.glyphs),
        ]
    }

    /// Returns whether the atlas had room for all the letters.
    pub fn gather(&mut self, list: &DisplayList, atlas: &mut Atlas) -> bool {
        self.pictures.clear();
        self.pictures.extend(list.placards.iter().map(|placard| {
            let ([min, max], inwards) = (placard.bounds(), placard.frame.inverse());
            let pairs = [min, max, inwards.x_axis, inwards.y_axis, inwards.transform_point2(min)];
            Instance::new(&pairs, &[], Ink::from(list.paper).faded(placard.opacity))
        }));
        self.globes.clear();
        self.globes.extend(
            list.globe.iter().map(|globe| Instance::new(&[globe.centre], &[globe.radius], globe.ink)),
        );
        self.gather_fills(list);
        self.gather_strokes(list);
        self.conics.clear();
        for curve in &list.curves {
            let shape = &curve.shape;
            self.conics.extend(list.pieces[curve.pieces.clone()].iter().map(|piece| {
                let [a, b, c, d] = piece.corners;
                let pairs = [
                    a,
                    b,
                    c,
                    d,
                    shape.axes.x_axis,
                    shape.axes.y_axis,
                    shape.origin,
                    piece.side,
                    shape.square,
                    shape.linear,
                ];
                Instance::new(
                    &pairs,
                    &[
                        shape.constant,
                        curve.width / 2.0,
                        f64::from(piece.is_cramped),
                        f64::from(curve.pattern as u8),
                    ],
                    curve.ink,
                )
            }));
        }
        self.cubics.clear();
        for cubic in &list.patchworks {
            self.cubics.extend(list.tiles[cubic.tiles.clone()].iter().map(|tile| {
                let mut rest = [f64::from(cubic.pattern as u8); 11];
                rest[..10].copy_from_slice(&tile.equation.0);
                Instance::new(&[tile.centre, DVec2::new(HALF_TILE, cubic.width / 2.0)], &rest, cubic.ink)
            }));
        }
        self.dots.clear();
        self.dots.extend(
            list.dots
                .iter()
                .map(|dot| Instance::new(&[dot.centre], &[dot.radius, f64::from(dot.shape as u8)], dot.ink)),
        );
        self.gather_glyphs(list, atlas)
    }

    /// All go to one layer, so that they keep their order: to the quicker one, if it can draw them.
    fn gather_strokes(&mut self, list: &DisplayList) {
        self.strokes.clear();
        self.arcs.clear();
        if list.strokes.iter().all(|stroke| stroke.sag == 0.0 && stroke.pattern == Pattern::Solid) {
            return self.strokes.extend(list.strokes.iter().map(|stroke| {
                Instance::new([stroke.ends, stroke.joints].as_flattened(), &[stroke.width / 2.0], stroke.ink)
            }));
        }
        self.arcs.extend(list.strokes.iter().map(|stroke| {
            let ([start, end], [before, after]) = (stroke.ends, stroke.joints);
            let pairs = [start, end, before, after, stroke.beads - stroke.beads.x.floor()];
            Instance::new(
                &pairs,
                &[stroke.width / 2.0, stroke.sag, f64::from(stroke.pattern as u8)],
                stroke.ink,
            )
        }));
    }

    fn gather_fills(&mut self, list: &DisplayList) {
        self.fills.clear();
        let (mut tessellator, mut points, mut mesh) =
            (FillTessellator::new(), Vec::new(), VertexBuffers::<Point, u16>::new());
        for fill in list.fills.iter().filter(|fill| fill.ink.opacity > 0.0) {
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
    }

    fn gather_glyphs(&mut self, list: &DisplayList, atlas: &mut Atlas) -> bool {
        self.glyphs.clear();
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
