//! Display lists as the fills, strokes and words that every vector format has. What a shader
//! computes for each pixel is laid down here in coats.

use std::f64::consts::{FRAC_PI_4, TAU};

use glam::{DVec2, DVec3, UVec2};
use kurbo::Shape as _;
use poncelet_core::board::{Id, Rgb, bare_name};
use poncelet_core::text::typeface;
use poncelet_core::view::{
    DisplayList, Dot, DotShape, Globe, ImageMark, Ink, Pane, Pattern, Scene, Stroke, Viewport,
};

use super::paths::{Shape, point};
use super::{Backdrop, paths};

pub(super) struct Drawing {
    pub title: String,
    pub size: UVec2,
    pub paper: Rgb,
    pub backdrop: Backdrop,
    /// The marks of each are in pixels from its corner.
    pub panes: Vec<(Pane, Vec<Item>)>,
    /// If there is one view, and it only pans and zooms.
    pub viewport: Option<Viewport>,
}

pub(super) struct Item {
    /// The name of the object.
    pub owner: Option<String>,
    pub mark: Mark,
}

pub(super) enum Mark {
    Coat(Paint),
    /// A point, and its coats about the origin.
    Dot(DVec2, DotShape, Vec<Paint>),
    Words(Words),
    Picture(ImageMark),
}

pub(super) struct Paint {
    pub shape: Shape,
    pub ink: Ink,
    /// Without one, the shape is filled.
    pub nib: Option<StrokeStyle>,
}

/// It is round.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct StrokeStyle {
    pub width: f64,
    /// The lengths of a dash and of a gap, and how far into them the path starts.
    pub dashes: Option<[f64; 3]>,
}

pub(super) struct Words {
    pub start: DVec2,
    pub text: String,
    pub size: f64,
    pub ink: Ink,
    /// The width of a stroke of paper below its outline.
    pub halo: Option<f64>,
}

impl Words {
    pub const HALO_OPACITY: f32 = 0.8;

    pub fn width(&self) -> f64 {
        typeface::width(&self.text, self.size)
    }

    /// In another typeface a label should keep its middle, and a sentence its start.
    pub fn is_centred(&self) -> bool {
        self.text.chars().count() <= 3
    }
}

impl Paint {
    fn fill(shape: Shape, ink: Ink) -> Self {
        Self { shape, ink, nib: None }
    }

    fn stroke(shape: Shape, ink: Ink, width: f64) -> Self {
        Self { shape, ink, nib: Some(StrokeStyle { width, dashes: None }) }
    }
}

impl Drawing {
    pub fn new(scenes: &[Scene<'_>], backdrop: Backdrop) -> Self {
        let (lists, objects) = (Scene::lists(scenes), scenes[0].objects);
        let item = |(owner, mark): (Option<Id>, Mark)| Item {
            owner: owner.and_then(|id| objects.get(id)?.name()).map(|name| bare_name(name).into()),
            mark,
        };
        let chart = lists[0].chart(objects, scenes[0].view);
        Self {
            title: poncelet_core::command::tamed(&objects.sheet().title),
            size: DisplayList::extent(&lists),
            paper: lists[0].paper,
            backdrop,
            panes: lists
                .iter()
                .map(|list| (list.pane, marks(list).into_iter().map(item).collect()))
                .collect(),
            viewport: (lists.len() == 1 && chart.is_plain()).then_some(chart.viewport),
        }
    }
}

/// In the order of the GPU's layers.
fn marks(list: &DisplayList) -> Vec<(Option<Id>, Mark)> {
    let mut marks = Vec::from_iter(list.placards.iter().map(|own| (own.owner, Mark::Picture(own.clone()))));
    let mut coats =
        Vec::from_iter(list.globe.iter().flat_map(|own| globe(own, list)).map(|coat| (None, coat)));
    for fill in list.fills.iter().filter(|fill| fill.ink.opacity > 0.0) {
        let shape = Shape::polygon(list.corners[fill.corners.clone()].iter().copied());
        // Other programs smooth each fill by itself, which leaves seams between the pieces of a face.
        let seam = (fill.ink.opacity >= 1.0).then(|| Paint::stroke(shape.clone(), fill.ink, 0.8));
        coats.extend(seam.into_iter().chain([Paint::fill(shape, fill.ink)]).map(|coat| (fill.owner, coat)));
    }
    let mut stroke = |owner, shape: Shape, ink: Ink, nib: StrokeStyle, pattern| {
        if nib.width == 0.0 || matches!(&shape, Shape::Path(path) if path.elements().is_empty()) {
            return;
        }
        let core = (pattern == Pattern::Rails).then(|| {
            Paint::stroke(shape.clone(), Ink::from(list.paper).faded(0.86 * ink.opacity), 0.42 * nib.width)
        });
        coats
            .extend([Paint { shape, ink, nib: Some(nib) }].into_iter().chain(core).map(|coat| (owner, coat)));
    };
    for run in list.strokes.chunk_by(goes_on) {
        let first = &run[0];
        stroke(
            first.owner,
            paths::of_strokes(run),
            first.ink,
            StrokeStyle { width: first.width, dashes: dashes(run) },
            first.pattern,
        );
    }
    for curve in &list.curves {
        stroke(
            curve.owner,
            paths::of_conic(list, curve),
            curve.ink,
            StrokeStyle { width: curve.width, dashes: None },
            curve.pattern,
        );
    }
    for cubic in &list.patchworks {
        stroke(
            cubic.owner,
            paths::of_cubic(cubic),
            cubic.ink,
            StrokeStyle { width: cubic.width, dashes: None },
            cubic.pattern,
        );
    }
    marks.extend(coats.into_iter().map(|(owner, coat)| (owner, Mark::Coat(coat))));
    let are_specks = |a: &Dot, b: &Dot| {
        (a.shape, b.shape, a.radius, a.ink, a.owner)
            == (DotShape::Glow, DotShape::Glow, b.radius, b.ink, b.owner)
    };
    for run in list.dots.chunk_by(are_specks).flat_map(|run| run.chunks(500)) {
        let Dot { centre, radius, shape, ink, owner } = run[0];
        marks.push((
            owner,
            match shape {
                DotShape::Glow => {
                    let specks = run.iter().flat_map(|dot| {
                        [kurbo::PathEl::MoveTo(point(dot.centre)), kurbo::PathEl::LineTo(point(dot.centre))]
                    });
                    Mark::Coat(Paint::stroke(Shape::Path(specks.collect()), ink, 2.0 * radius))
                }
                _ => Mark::Dot(centre, shape, dot(&run[0], list.paper)),
            },
        ));
    }
    marks.extend(list.texts.iter().map(|own| {
        // XML has no way to write these.
        let text = list
            .text(own)
            .replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ");
        let halo = own.has_halo.then(|| 2.0 * (own.size / 10.0).round().max(1.0));
        (own.owner, Mark::Words(Words { start: own.start.round(), text, size: own.size, ink: own.ink, halo }))
    }));
    marks
}

/// Whether two strokes belong in one path. One that ends starts its dashes afresh.
fn goes_on(a: &Stroke, b: &Stroke) -> bool {
    (a.owner, a.width, a.ink, a.pattern) == (b.owner, b.width, b.ink, b.pattern)
        && (!a.pattern.is_broken() || a.ends[1].distance(b.ends[0]) < 1e-6)
}

fn dashes(run: &[Stroke]) -> Option<[f64; 3]> {
    let (first, last) = (run.first().filter(|first| first.pattern.is_broken())?, run.last()?);
    let length: f64 = run.iter().map(|stroke| stroke.ends[0].distance(stroke.ends[1])).sum();
    let spacing = Some(length / (last.beads.y - first.beads.x))
        .filter(|spacing| spacing.is_normal() && *spacing > 0.0)?;
    let share = if first.pattern == Pattern::Dashes { Pattern::DASH } else { 0.001 };
    Some([share, 1.0 - share, (first.beads.x + share / 2.0).rem_euclid(1.0)].map(|part| part * spacing))
}

/// As `dots.wgsl` draws it.
fn dot(&Dot { radius, shape, ink, .. }: &Dot, paper: Rgb) -> Vec<Paint> {
    let is_star = matches!(shape, DotShape::Star | DotShape::HollowStar);
    let wall = match shape {
        DotShape::Ring => Some(0.52),
        DotShape::HollowStar => Some(0.23),
        _ => None,
    };
    let blank = Ink::from(paper).faded(ink.opacity);
    let insets = [(0.0, blank), (if is_star { 0.09 } else { 0.14 }, ink)]
        .into_iter()
        .chain(wall.map(|wall| (wall, blank.faded(0.72))));
    let coats = insets.flat_map(|(inset, ink): (f64, Ink)| match shape {
        DotShape::Diamond => {
            let half = (0.78 - inset) * radius;
            let square = kurbo::RoundedRect::new(-half, -half, half, half, (0.28 - inset) * radius);
            vec![Paint::fill(Shape::Path(kurbo::Affine::rotate(FRAC_PI_4) * square.to_path(0.1)), ink)]
        }
        _ if is_star => {
            let (margin, reach) = (0.17 - inset, |k: u8| if k.is_multiple_of(2) { 0.82 } else { 0.368 });
            let size = radius * (1.0 + 3.0 * margin.min(0.0));
            let star =
                Shape::polygon((0..8).map(|k| DVec2::from_angle(FRAC_PI_4 * f64::from(k)) * reach(k) * size));
            let rim = (margin > 0.0).then(|| Paint::stroke(star.clone(), ink, 2.0 * margin * radius));
            rim.into_iter().chain([Paint::fill(star, ink)]).collect()
        }
        _ => vec![Paint::fill(Shape::circle(DVec2::ZERO, (1.0 - inset) * radius), ink)],
    });
    coats.collect()
}

/// Discs that close in on the brightest spot, each in the mean shade that `globes.wgsl` gives its rim.
fn globe(&Globe { centre, radius, ink }: &Globe, list: &DisplayList) -> Vec<Paint> {
    const DISCS: u8 = 32;
    let (light, screen) = (DVec3::new(-0.42, -0.5, 0.76).normalize(), list.pane.canvas.size.as_dvec2());
    let is_dark = list.paper.0.map(u32::from).iter().sum::<u32>() < ink.color.0.map(u32::from).iter().sum();
    let amount = |across: DVec2| {
        let normal = across.extend((1.0 - across.length_squared()).max(0.0).sqrt());
        let shadow = 0.06
            + 0.8 * (1.0 - (normal.dot(light) * 0.6 + 0.4).clamp(0.0, 1.0).powi(2))
            + 0.14 * (1.0 - normal.z).powi(3);
        (if is_dark { 1.25 - shadow } else { shadow }).clamp(0.0, 1.0)
    };
    let disc = |k: u8| {
        let inwards = f64::from(k) / f64::from(DISCS);
        let (middle, size) = (light.truncate() * inwards, 1.0 - inwards);
        // Towards the light the rims crowd together, and count for less.
        let rim = (0..16).map(|step| DVec2::from_angle(TAU * f64::from(step) / 16.0));
        let mean = rim
            .map(|way| amount(middle + way * (size - 0.015)) * (1.0 - way.dot(light.truncate())) / 16.0)
            .sum::<f64>();
        let (middle, size) = (centre + middle * radius, size * radius);
        let shape = if size + middle.abs().max_element() < 16_000.0 {
            Shape::circle(middle, size)
        } else {
            let mut rim = Vec::from_iter(
                (0..3600).map(|step| middle + DVec2::from_angle(TAU * f64::from(step) / 3600.0) * size),
            );
            poncelet_core::view::Bounds::screen(screen, 1.0).cut_polygon(&mut rim);
            Shape::polygon(Some(rim).filter(|rim| !rim.is_empty())?)
        };
        Some(Paint::fill(shape, list.paper.towards(ink.color, mean as f32).into()))
    };
    (0..DISCS).filter_map(disc).collect()
}
