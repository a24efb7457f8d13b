//! The view that shows what is made from what.

mod layout;

use glam::DVec2;
pub(super) use layout::Layout;
use layout::{DETAIL_SIZE, NAME_SIZE, PADDING};

use super::clip::Bounds;
use super::draw::{MarkBuilder, Pen};
use super::marks::{DisplayList, DotShape, Ink};
use super::{Chart, Scene, Viewport, navigate};
use crate::board::{Freedom, Rgb, Window};
use crate::i18n::tr;
use crate::text::typeface;

/// Left to itself, the graph is shown at between these sizes. Smaller, it could not be read.
const SIZES: [f64; 2] = [0.72, 1.25];
/// Room at the top for the legend and the view's own button, and at the other edges.
const HEAD_ROOM: f64 = 62.0;
const SIDE_ROOM: f64 = 16.0;

/// At the natural size a unit of the view is so many pixels, and the top is at this height.
const UNIT: f64 = 40.0;
const TOP: f64 = 6.0;

/// What a node is to the selection.
#[derive(Clone, Copy, PartialEq)]
enum Kin {
    Selected,
    Ancestor,
    Descendant,
    Stranger,
}

struct Drawing<'a> {
    scene: &'a Scene<'a>,
    layout: &'a Layout,
    hand: MarkBuilder<'a>,
    viewport: Viewport,
    /// Its size on the screen, as a factor on the natural one.
    scale: f64,
    /// Empty if nothing is selected.
    kin: Vec<Kin>,
}

pub(super) fn draw(scene: &Scene<'_>, list: &mut DisplayList) {
    let known = list.graph.take().filter(|layout| layout.serves(scene.objects, scene.view));
    let layout = known.unwrap_or_else(|| Layout::new(scene.objects, scene.view));
    list.natural_window = fitting_window(&layout, scene);
    let viewport = list.chart(scene.objects, scene.view).viewport;
    let (kin, hand) = (kinship(&layout, scene), MarkBuilder::new(list, Chart::flat(viewport)));
    let mut drawing = Drawing { scene, layout: &layout, hand, viewport, scale: viewport.scale / UNIT, kin };
    drawing.edges();
    (0..layout.nodes.len()).for_each(|node| drawing.node(node));
    if scene.shows_labels {
        drawing.legend();
    }
    list.graph = Some(layout);
}

/// All of it, if that can be read; else its top.
fn fitting_window(layout: &Layout, scene: &Scene<'_>) -> Window {
    let (size, density) = (scene.pane.canvas.size.as_dvec2(), scene.density());
    let (corner, below) = (
        DVec2::new(SIDE_ROOM, HEAD_ROOM) * density,
        2.0 * SIDE_ROOM * density + f64::from(scene.pane.covered),
    );
    let free = (size - corner - DVec2::new(corner.x, below)).max(DVec2::ONE);
    let smallest = if scene.shows_labels { SIZES[0] } else { 0.1 };
    let scale =
        (free / layout.size.max(DVec2::ONE)).min_element().clamp(smallest * density, SIZES[1] * density);
    let spare = (free - layout.size * scale) / 2.0;
    let origin = DVec2::new(layout.size.x / 2.0, TOP * UNIT) * scale;
    navigate::window_of(size, scale * UNIT, corner + spare.with_y(spare.y.max(0.0)) + origin)
}

fn kinship(layout: &Layout, scene: &Scene<'_>) -> Vec<Kin> {
    let chosen = Vec::from_iter(layout.nodes.iter().map(|node| scene.emphasis.selected.contains(&node.id)));
    if !chosen.contains(&true) {
        return Vec::new();
    }
    let (mut below, mut above) = (chosen.clone(), chosen.clone());
    for (k, node) in layout.nodes.iter().enumerate() {
        below[k] |= node.parents.iter().any(|&parent| below[parent]);
    }
    for (k, node) in layout.nodes.iter().enumerate().rev() {
        node.parents.iter().for_each(|&parent| above[parent] |= above[k]);
    }
    let kin = |k: usize| match (chosen[k], above[k], below[k]) {
        (true, ..) => Kin::Selected,
        (_, true, _) => Kin::Ancestor,
        (.., true) => Kin::Descendant,
        _ => Kin::Stranger,
    };
    (0..chosen.len()).map(kin).collect()
}

fn mixed(Rgb(from): Rgb, Rgb(to): Rgb, part: f64) -> Ink {
    Rgb(std::array::from_fn(|k| (f64::from(from[k]) * (1.0 - part) + f64::from(to[k]) * part).round() as u8))
        .into()
}

fn badge(freedom: Freedom) -> (DotShape, f64) {
    match freedom {
        Freedom::Free => (DotShape::Disc, 7.0),
        Freedom::Sliding => (DotShape::Diamond, 8.5),
        Freedom::Determined => (DotShape::Ring, 6.0),
    }
}

impl Drawing<'_> {
    /// The place that a hand has given a node.
    fn moved(&self, slot: usize) -> Option<DVec2> {
        self.scene.view.nodes.get(&self.layout.nodes.get(slot)?.id).copied()
    }

    fn pixel(&self, slot: usize) -> DVec2 {
        let (DVec2 { x, y }, width) = (self.layout.slots[slot].centre, self.layout.size.x);
        self.viewport.pixel(self.moved(slot).unwrap_or(DVec2::new((x - width / 2.0) / UNIT, TOP - y / UNIT)))
    }

    fn color(&self, kin: Kin) -> Rgb {
        if kin == Kin::Descendant { self.scene.theme.warning } else { self.scene.theme.accent }
    }

    fn edges(&mut self) {
        let (layout, theme) = (self.layout, self.scene.theme);
        let width = self.scale.clamp(0.8 * self.scene.density(), 2.0 * self.scene.density()) * theme.weight;
        let usual = Pen::plain(
            mixed(theme.paper, theme.quiet, if self.kin.is_empty() { 0.6 } else { 0.2 }),
            1.2 * width,
        );
        let mut hops = Vec::new();
        for (child, node) in layout.nodes.iter().enumerate() {
            for &parent in &node.parents {
                let lit = match (self.kin.get(parent), self.kin.get(child)) {
                    (Some(Kin::Selected | Kin::Descendant), Some(Kin::Descendant)) => {
                        Some(self.color(Kin::Descendant))
                    }
                    (_, Some(Kin::Selected | Kin::Ancestor)) => Some(self.color(Kin::Ancestor)),
                    _ => None,
                };
                let is_direct = self.moved(parent).or(self.moved(child)).is_some();
                let route = Vec::from_iter(
                    layout.route(parent, child).filter(|&slot| !is_direct || slot < layout.nodes.len()),
                );
                hops.extend(route.array_windows().map(|&hop: &[usize; 2]| (lit.map(|color| color.0), hop)));
            }
        }
        // Trunks are shared, and the lit edges go on top.
        hops.sort_unstable();
        hops.dedup();
        for (lit, hop) in hops {
            self.hop(hop, lit.map_or(usual, |color| Pen::plain(Rgb(color).into(), 2.2 * width)));
        }
    }

    /// From the bottom of one slot to the top of another, and on through it if it is a trunk's.
    fn hop(&mut self, [above, below]: [usize; 2], pen: Pen) {
        const STEPS: u32 = 10;
        let half = DVec2::Y * self.layout.node_height / 2.0 * self.scale;
        let (from, to) = (self.pixel(above) + half, self.pixel(below) - half);
        let screen = Bounds::screen(self.viewport.size, 4.0 * half.y);
        if from.max(to).cmplt(screen.min).any() || from.min(to).cmpgt(screen.max).any() {
            return;
        }
        let lead = DVec2::Y * (0.45 * (to.y - from.y)).max(0.5 * half.y);
        let curve = (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS)).map(|t| {
            let [a, b, c] =
                [from.lerp(from + lead, t), (from + lead).lerp(to - lead, t), (to - lead).lerp(to, t)];
            a.lerp(b, t).lerp(b.lerp(c, t), t)
        });
        let through = (below >= self.layout.nodes.len()).then(|| to + 2.0 * half);
        self.hand.polyline(curve.chain(through), pen);
    }

    fn node(&mut self, k: usize) {
        let (node, theme, scale) = (&self.layout.nodes[k], self.scene.theme, self.scale);
        let (centre, half) =
            (self.pixel(k), DVec2::new(self.layout.slots[k].width, self.layout.node_height) / 2.0 * scale);
        let is_near = Bounds::screen(self.viewport.size, half.x).contains(centre);
        let Some(object) = self.scene.objects.get(node.id).filter(|_| is_near) else { return };
        let (freedom, kin) = (object.dependency().freedom(), self.kin.get(k).copied());
        let is_touched = self.scene.emphasis.touched.contains(&node.id);
        let strength = if kin == Some(Kin::Stranger) { 0.35 } else { 1.0 };
        let own = self.scene.pen(object).ink.color;
        let (rim, face, thickness) = match kin.filter(|&kin| kin != Kin::Stranger) {
            Some(kin) => (
                self.color(kin).into(),
                mixed(theme.panel, self.color(kin), if kin == Kin::Selected { 0.3 } else { 0.1 }),
                if kin == Kin::Selected { 3.0 } else { 2.0 },
            ),
            None => (
                mixed(theme.paper, own, 0.75 * strength),
                mixed(theme.panel, theme.accent, if is_touched { 0.14 } else { 0.0 }),
                1.25,
            ),
        };
        let ends = [-1.0, 1.0].map(|side| centre + DVec2::X * side * (half.x - half.y).max(0.0));
        self.hand.polyline(ends, Pen::plain(rim, 2.0 * half.y));
        self.hand.polyline(ends, Pen::plain(face, 2.0 * (half.y - thickness * scale * theme.weight)));
        let (left, (shape, radius)) = (centre - DVec2::X * half.x, badge(freedom));
        self.hand.mark(
            left + DVec2::X * 15.0 * scale,
            radius * scale,
            shape,
            Pen::plain(mixed(theme.paper, own, strength), 0.0),
        );
        self.hand.list.nodes.push((Bounds { min: centre - half, max: centre + half }, node.id));
        let name_color = if object.style().is_hidden { theme.quiet } else { theme.ink };
        let name_drop = if node.detail.is_empty() { 6.0 } else { -0.5 };
        for (words, size, drop, color) in
            [(&node.name, NAME_SIZE, name_drop, name_color), (&node.detail, DETAIL_SIZE, 12.5, theme.quiet)]
        {
            // In halves of a pixel, so that zooming does not fill the atlas.
            let size = (2.0 * size * scale).floor() / 2.0;
            if (5.0..200.0).contains(&size) && !words.is_empty() {
                let start = left + DVec2::new(PADDING[0], drop) * scale;
                self.hand.list.write_bare(start, words, size, mixed(theme.paper, color, strength));
            }
        }
    }

    fn legend(&mut self) {
        let (theme, density) = (self.scene.theme, self.scene.density());
        let size = 13.0 * density;
        let floor = f64::from(self.scene.pane.canvas.size.y) - f64::from(self.scene.pane.covered);
        // A lone view has the title in its corner.
        let is_alone = self.scene.objects.views().all.len() == 1;
        let mut pen =
            DVec2::new(SIDE_ROOM * density, if is_alone { floor - 12.0 * density } else { 24.0 * density });
        let kinds =
            [(Freedom::Free, "free"), (Freedom::Sliding, "sliding"), (Freedom::Determined, "determined")];
        let mut entries = Vec::from(kinds.map(|(freedom, word)| {
            (
                Some(badge(freedom)),
                tr(word),
                if freedom == Freedom::Determined { theme.ink } else { theme.accent },
            )
        }));
        if !self.kin.is_empty() {
            entries.extend([(None, tr!("made from"), theme.accent), (None, tr!("follows"), theme.warning)]);
        }
        if self.layout.left_out > 0 {
            entries.push((
                None,
                tr!("{count} more objects are left out", count = self.layout.left_out),
                theme.paper,
            ));
        }
        for (k, (badge, word, color)) in entries.into_iter().enumerate() {
            if k == kinds.len() {
                pen = DVec2::new(SIDE_ROOM, 46.0) * density;
            }
            let middle = pen + DVec2::new(7.0, -4.5) * density;
            match badge {
                Some((shape, radius)) => {
                    _ = self.hand.mark(middle, radius * density, shape, Pen::plain(color.into(), 0.0))
                }
                None => self.hand.polyline(
                    [-6.0, 6.0].map(|x| middle + DVec2::X * x * density),
                    Pen::plain(color.into(), 3.0 * density),
                ),
            }
            self.hand.list.write(pen + DVec2::X * 19.0 * density, &word, size, theme.quiet.into(), None);
            pen.x += typeface::width(&word, size) + 34.0 * density;
        }
    }
}
