//! Display lists as the fills, strokes and text that every vector format has. Whatever a shader computes for
//! each pixel is approximated here by layers of paint.

use std::f64::consts::{FRAC_PI_4, TAU};

use glam::{DVec2, DVec3, UVec2};
use kurbo::Shape as _;
use poncelet_core::board::{Id, Rgb, bare_name};
use poncelet_core::text::typeface;
use poncelet_core::view::{
    DisplayList, DotMark, DotShape, Globe, ImageMark, Ink, Pane, Pattern, Scene, StrokeMark, Viewport,
};

use super::format::Background;
use super::paths;
use super::paths::{VectorShape, point};

/// A figure as vector graphics, from which SVG, PDF and TikZ are written. Lengths are in pixels, and y points
/// down.
pub(super) struct VectorDrawing {
    pub title: String,
    pub size: UVec2,
    pub background_color: Rgb,
    pub backdrop: Background,
    /// Each view's pane with its items, back to front. Their coordinates start at the pane's corner.
    pub panes: Vec<(Pane, Vec<DrawingItem>)>,
    /// The map from world coordinates to pixels, if there is only one view and it only pans and zooms.
    pub viewport: Option<Viewport>,
}

/// A mark, with the object that it draws.
pub(super) struct DrawingItem {
    /// The name of the object, if it has one.
    pub owner: Option<String>,
    pub mark: Mark,
}

/// One element of a [`VectorDrawing`].
pub(super) enum Mark {
    Paint(Paint),
    /// A point: its centre, its shape, and its layers, which are drawn about the origin.
    Dot(DVec2, DotShape, Vec<Paint>),
    Text(DrawnText),
    Picture(ImageMark),
}

/// A shape that is filled or stroked in one colour.
pub(super) struct Paint {
    pub shape: VectorShape,
    pub ink: Ink,
    /// How the shape is stroked, or `None` if it is filled.
    pub stroke_style: Option<StrokeStyle>,
}

/// The width and the dashes of a stroke. Caps and joins are always round.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct StrokeStyle {
    pub width: f64,
    /// The dashes, or `None` for a solid stroke.
    pub dashes: Option<DashPattern>,
}

/// The dashes of a stroke, in pixels.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct DashPattern {
    pub dash: f64,
    pub gap: f64,
    /// How far into the pattern the path starts.
    pub offset: f64,
}

/// One line of text.
pub(super) struct DrawnText {
    /// The left end of the baseline.
    pub start: DVec2,
    pub text: String,
    pub size: f64,
    pub ink: Ink,
    /// The width of an outline in the background colour, which keeps the text readable over lines.
    pub halo: Option<f64>,
}

impl DrawnText {
    pub const HALO_OPACITY: f32 = 0.8;

    pub fn width(&self) -> f64 {
        typeface::width(&self.text, self.size)
    }

    /// Returns whether the text is anchored at its middle. In another typeface a short label should keep its
    /// middle, and a sentence its start.
    pub fn is_centred(&self) -> bool {
        self.text.chars().count() <= 3
    }
}

impl Paint {
    fn fill(shape: VectorShape, ink: Ink) -> Self {
        Self { shape, ink, stroke_style: None }
    }

    fn stroke(shape: VectorShape, ink: Ink, width: f64) -> Self {
        Self { shape, ink, stroke_style: Some(StrokeStyle { width, dashes: None }) }
    }
}

impl VectorDrawing {
    pub fn new(scenes: &[Scene<'_>], backdrop: Background) -> Self {
        let lists = Scene::project_all(scenes);
        let objects = scenes[0].objects;
        let item = |(owner, mark): (Option<Id>, Mark)| DrawingItem {
            owner: owner.and_then(|id| objects.get(id)?.name()).map(|name| bare_name(name).into()),
            mark,
        };
        let chart = lists[0].chart(objects, scenes[0].view);
        Self {
            title: poncelet_core::command::sanitize(&objects.sheet().title),
            size: DisplayList::extent(&lists),
            background_color: lists[0].background,
            backdrop,
            panes: lists
                .iter()
                .map(|list| (list.pane, marks(list).into_iter().map(item).collect()))
                .collect(),
            viewport: (lists.len() == 1 && chart.is_pan_and_zoom()).then_some(chart.viewport),
        }
    }
}

/// Converts a display list to marks with their owners, in the order of the GPU's layers.
fn marks(list: &DisplayList) -> Vec<(Option<Id>, Mark)> {
    let mut marks =
        Vec::from_iter(list.images.iter().map(|image| (image.owner, Mark::Picture(image.clone()))));
    let mut layers = Vec::from_iter(
        list.globe.iter().flat_map(|globe| globe_layers(globe, list)).map(|layer| (None, layer)),
    );
    for fill in list.fills.iter().filter(|fill| fill.ink.opacity > 0.0) {
        let shape = VectorShape::polygon(list.corners[fill.corners.clone()].iter().copied());
        // Other programs smooth each fill by itself, which leaves seams between the pieces of a face.
        let seam = (fill.ink.opacity >= 1.0).then(|| Paint::stroke(shape.clone(), fill.ink, 0.8));
        layers
            .extend(seam.into_iter().chain([Paint::fill(shape, fill.ink)]).map(|layer| (fill.owner, layer)));
    }
    let mut add_stroke = |owner, shape: VectorShape, ink: Ink, stroke_style: StrokeStyle, pattern| {
        if stroke_style.width == 0.0
            || matches!(&shape, VectorShape::Path(path) if path.elements().is_empty())
        {
            return;
        }
        let core = (pattern == Pattern::Double).then(|| {
            Paint::stroke(
                shape.clone(),
                Ink::from(list.background).faded(0.86 * ink.opacity),
                0.42 * stroke_style.width,
            )
        });
        layers.extend(
            [Paint { shape, ink, stroke_style: Some(stroke_style) }]
                .into_iter()
                .chain(core)
                .map(|layer| (owner, layer)),
        );
    };
    for run in list.strokes.chunk_by(continues_path) {
        let first = &run[0];
        add_stroke(
            first.owner,
            paths::from_strokes(run),
            first.ink,
            StrokeStyle { width: first.width, dashes: dash_pattern(run) },
            first.pattern,
        );
    }
    for curve in &list.conics {
        add_stroke(
            curve.owner,
            paths::from_conic(list, curve),
            curve.ink,
            StrokeStyle { width: curve.width, dashes: None },
            curve.pattern,
        );
    }
    for cubic in &list.cubics {
        add_stroke(
            cubic.owner,
            paths::from_cubic(cubic),
            cubic.ink,
            StrokeStyle { width: cubic.width, dashes: None },
            cubic.pattern,
        );
    }
    marks.extend(layers.into_iter().map(|(owner, layer)| (owner, Mark::Paint(layer))));
    let are_same_cloud = |a: &DotMark, b: &DotMark| {
        (a.shape, b.shape, a.radius, a.ink, a.owner)
            == (DotShape::Glow, DotShape::Glow, b.radius, b.ink, b.owner)
    };
    for run in list.dots.chunk_by(are_same_cloud).flat_map(|run| run.chunks(500)) {
        let DotMark { centre, radius, shape, ink, owner } = run[0];
        marks.push((
            owner,
            match shape {
                DotShape::Glow => {
                    let points = run.iter().flat_map(|dot| {
                        [kurbo::PathEl::MoveTo(point(dot.centre)), kurbo::PathEl::LineTo(point(dot.centre))]
                    });
                    Mark::Paint(Paint::stroke(VectorShape::Path(points.collect()), ink, 2.0 * radius))
                }
                _ => Mark::Dot(centre, shape, dot_layers(&run[0], list.background)),
            },
        ));
    }
    marks.extend(list.texts.iter().map(|text_mark| {
        // XML cannot hold these characters.
        let text = list
            .text(text_mark)
            .replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ");
        let halo = text_mark.has_halo.then(|| 2.0 * (text_mark.size / 10.0).round().max(1.0));
        (
            text_mark.owner,
            Mark::Text(DrawnText {
                start: text_mark.start.round(),
                text,
                size: text_mark.size,
                ink: text_mark.ink,
                halo,
            }),
        )
    }));
    marks
}

/// Returns whether `b` belongs in the same path as `a`. A dashed stroke does only if it touches `a`, because
/// each new subpath starts its dashes afresh.
fn continues_path(a: &StrokeMark, b: &StrokeMark) -> bool {
    (a.owner, a.width, a.ink, a.pattern) == (b.owner, b.width, b.ink, b.pattern)
        && (!a.pattern.has_gaps() || a.ends[1].distance(b.ends[0]) < 1e-6)
}

/// Returns the dashes of a run of strokes, or `None` if it is solid.
fn dash_pattern(run: &[StrokeMark]) -> Option<DashPattern> {
    let first = run.first().filter(|first| first.pattern.has_gaps())?;
    let last = run.last()?;
    let length: f64 = run.iter().map(|stroke| stroke.ends[0].distance(stroke.ends[1])).sum();
    let spacing = Some(length / (last.pattern_phases.y - first.pattern_phases.x))
        .filter(|spacing| spacing.is_normal() && *spacing > 0.0)?;
    let dash_fraction = if first.pattern == Pattern::Dashed { Pattern::DASH_FRACTION } else { 0.001 };
    Some(DashPattern {
        dash: dash_fraction * spacing,
        gap: (1.0 - dash_fraction) * spacing,
        offset: (first.pattern_phases.x + dash_fraction / 2.0).rem_euclid(1.0) * spacing,
    })
}

/// Returns the layers that imitate how `dots.wgsl` draws a point.
fn dot_layers(&DotMark { radius, shape, ink, .. }: &DotMark, background: Rgb) -> Vec<Paint> {
    let is_star = matches!(shape, DotShape::Star | DotShape::HollowStar);
    let hole_inset = match shape {
        DotShape::Ring => Some(0.52),
        DotShape::HollowStar => Some(0.23),
        _ => None,
    };
    let background_ink = Ink::from(background).faded(ink.opacity);
    let insets = [(0.0, background_ink), (if is_star { 0.09 } else { 0.14 }, ink)]
        .into_iter()
        .chain(hole_inset.map(|hole_inset| (hole_inset, background_ink.faded(0.72))));
    let layers = insets.flat_map(|(inset, ink): (f64, Ink)| match shape {
        DotShape::Diamond => {
            let half = (0.78 - inset) * radius;
            let square = kurbo::RoundedRect::new(-half, -half, half, half, (0.28 - inset) * radius);
            vec![Paint::fill(VectorShape::Path(kurbo::Affine::rotate(FRAC_PI_4) * square.to_path(0.1)), ink)]
        }
        _ if is_star => {
            let margin = 0.17 - inset;
            let corner_radius = |k: u8| if k.is_multiple_of(2) { 0.82 } else { 0.368 };
            let size = radius * (1.0 + 3.0 * margin.min(0.0));
            let star = VectorShape::polygon(
                (0..8).map(|k| DVec2::from_angle(FRAC_PI_4 * f64::from(k)) * corner_radius(k) * size),
            );
            let rim = (margin > 0.0).then(|| Paint::stroke(star.clone(), ink, 2.0 * margin * radius));
            rim.into_iter().chain([Paint::fill(star, ink)]).collect()
        }
        _ => vec![Paint::fill(VectorShape::circle(DVec2::ZERO, (1.0 - inset) * radius), ink)],
    });
    layers.collect()
}

/// Imitates a shaded sphere by discs that close in on the brightest spot. Each has the mean shade that
/// `globes.wgsl` gives its rim.
fn globe_layers(&Globe { centre, radius, ink }: &Globe, list: &DisplayList) -> Vec<Paint> {
    const DISCS: u8 = 32;
    let light = DVec3::new(-0.42, -0.5, 0.76).normalize();
    let screen = list.pane.canvas.size.as_dvec2();
    let is_dark =
        list.background.0.map(u32::from).iter().sum::<u32>() < ink.color.0.map(u32::from).iter().sum();
    let shade_at = |across: DVec2| {
        let normal = across.extend((1.0 - across.length_squared()).max(0.0).sqrt());
        let shadow = 0.06
            + 0.8 * (1.0 - (normal.dot(light) * 0.6 + 0.4).clamp(0.0, 1.0).powi(2))
            + 0.14 * (1.0 - normal.z).powi(3);
        (if is_dark { 1.25 - shadow } else { shadow }).clamp(0.0, 1.0)
    };
    let disc = |k: u8| {
        let inwards = f64::from(k) / f64::from(DISCS);
        let middle = light.truncate() * inwards;
        let size = 1.0 - inwards;
        // Towards the light the rims crowd together, and count for less.
        let rim = (0..16).map(|step| DVec2::from_angle(TAU * f64::from(step) / 16.0));
        let mean = rim
            .map(|direction| {
                shade_at(middle + direction * (size - 0.015)) * (1.0 - direction.dot(light.truncate())) / 16.0
            })
            .sum::<f64>();
        let middle = centre + middle * radius;
        let size = size * radius;
        let shape = if size + middle.abs().max_element() < 16_000.0 {
            VectorShape::circle(middle, size)
        } else {
            let mut rim = Vec::from_iter(
                (0..3600).map(|step| middle + DVec2::from_angle(TAU * f64::from(step) / 3600.0) * size),
            );
            poncelet_core::view::Bounds::screen(screen, 1.0).clip_polygon(&mut rim);
            VectorShape::polygon(Some(rim).filter(|rim| !rim.is_empty())?)
        };
        Some(Paint::fill(shape, list.background.lerp(ink.color, mean as f32).into()))
    };
    (0..DISCS).filter_map(disc).collect()
}
