//! Draws the graph view, which shows what each object is made from.

use glam::DVec2;

use super::chart::Chart;
use super::clip::Bounds;
use super::display_list::DisplayList;
use super::draw::{MarkBuilder, Pen};
use super::graph_layout::{DETAIL_SIZE, GraphLayout, LEFT_PADDING, NAME_SIZE};
use super::marks::{DotShape, Ink};
use super::navigate::window_with_origin;
use super::scene::Scene;
use super::viewport::Viewport;
use crate::board::{Freedom, Rgb, Window};
use crate::i18n::tr;
use crate::text::typeface;

/// The scales between which the default window shows the layout. At a smaller one it could not be read.
const MIN_SCALE: f64 = 0.72;
const MAX_SCALE: f64 = 1.25;
/// The room at the top for the legend and the view's own button, in logical pixels.
const TOP_MARGIN: f64 = 62.0;
/// The room at the other edges, in logical pixels.
const SIDE_MARGIN: f64 = 16.0;

/// The pixels of the layout that make one world unit.
const PIXELS_PER_UNIT: f64 = 40.0;
/// The world y of the top of the layout.
const TOP_Y: f64 = 6.0;

/// How a node is related to the selection.
#[derive(Clone, Copy, PartialEq)]
enum Kinship {
    Selected,
    Ancestor,
    Descendant,
    Unrelated,
}

/// The part of an edge between two slots. Links sort so that the highlighted ones are drawn last.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    /// The red, green and blue of its highlight, if it has one.
    highlight: Option<[u8; 3]>,
    above: usize,
    below: usize,
}

/// One item of the legend.
struct LegendEntry {
    /// The freedom whose symbol is shown. Without one, a short line is shown.
    freedom: Option<Freedom>,
    text: String,
    color: Rgb,
}

struct GraphPainter<'a> {
    scene: &'a Scene<'a>,
    layout: &'a GraphLayout,
    builder: MarkBuilder<'a>,
    viewport: Viewport,
    /// Pixels of the screen per pixel of the layout.
    scale: f64,
    /// The kinship of each node. This is empty if nothing is selected.
    kinships: Vec<Kinship>,
}

/// Draws the graph of the scene's figure, and caches its layout in the list.
pub(super) fn draw(scene: &Scene<'_>, list: &mut DisplayList) {
    let cached = list.graph_layout.take().filter(|layout| layout.is_up_to_date(scene.objects, scene.view));
    let layout = cached.unwrap_or_else(|| GraphLayout::new(scene.objects, scene.view));
    list.default_window = fitted_window(&layout, scene);
    let viewport = list.chart(scene.objects, scene.view).viewport;
    let mut painter = GraphPainter {
        scene,
        layout: &layout,
        builder: MarkBuilder::new(list, Chart::flat(viewport)),
        viewport,
        scale: viewport.scale / PIXELS_PER_UNIT,
        kinships: kinships(&layout, scene),
    };
    painter.draw_edges();
    for index in 0..layout.nodes.len() {
        painter.draw_node(index);
    }
    if scene.shows_labels {
        painter.draw_legend();
    }
    list.graph_layout = Some(layout);
}

/// Returns the window that shows the whole graph, or only its top if the whole would be too small to read.
fn fitted_window(layout: &GraphLayout, scene: &Scene<'_>) -> Window {
    let size = scene.pane.canvas.size.as_dvec2();
    let density = scene.density();
    let corner = DVec2::new(SIDE_MARGIN, TOP_MARGIN) * density;
    let bottom_margin = 2.0 * SIDE_MARGIN * density + f64::from(scene.pane.bottom_inset);
    let available = (size - corner - DVec2::new(corner.x, bottom_margin)).max(DVec2::ONE);
    let min_scale = if scene.shows_labels { MIN_SCALE } else { 0.1 };
    let scale = (available / layout.size.max(DVec2::ONE))
        .min_element()
        .clamp(min_scale * density, MAX_SCALE * density);
    let spare = (available - layout.size * scale) / 2.0;
    let origin = DVec2::new(layout.size.x / 2.0, TOP_Y * PIXELS_PER_UNIT) * scale;
    window_with_origin(size, scale * PIXELS_PER_UNIT, corner + spare.with_y(spare.y.max(0.0)) + origin)
}

/// Returns the kinship of each node, or nothing if no node is selected.
fn kinships(layout: &GraphLayout, scene: &Scene<'_>) -> Vec<Kinship> {
    let is_selected =
        Vec::from_iter(layout.nodes.iter().map(|node| scene.emphasis.selected.contains(&node.id)));
    if !is_selected.contains(&true) {
        return Vec::new();
    }
    let mut is_descendant = is_selected.clone();
    for (index, node) in layout.nodes.iter().enumerate() {
        is_descendant[index] |= node.parents.iter().any(|&parent| is_descendant[parent]);
    }
    let mut is_ancestor = is_selected.clone();
    for (index, node) in layout.nodes.iter().enumerate().rev() {
        for &parent in &node.parents {
            is_ancestor[parent] |= is_ancestor[index];
        }
    }
    let kinship = |index: usize| {
        if is_selected[index] {
            Kinship::Selected
        } else if is_ancestor[index] {
            Kinship::Ancestor
        } else if is_descendant[index] {
            Kinship::Descendant
        } else {
            Kinship::Unrelated
        }
    };
    (0..layout.nodes.len()).map(kinship).collect()
}

/// Interpolates between two colours, and returns an opaque ink.
fn mix(Rgb(from): Rgb, Rgb(to): Rgb, fraction: f64) -> Ink {
    let channel = |index: usize| f64::from(from[index]) * (1.0 - fraction) + f64::from(to[index]) * fraction;
    Rgb(std::array::from_fn(|index| channel(index).round() as u8)).into()
}

/// Returns the shape and the radius of the dot that stands for a freedom.
fn freedom_symbol(freedom: Freedom) -> (DotShape, f64) {
    match freedom {
        Freedom::Free => (DotShape::Disc, 7.0),
        Freedom::Sliding => (DotShape::Diamond, 8.5),
        Freedom::Determined => (DotShape::Ring, 6.0),
    }
}

impl GraphPainter<'_> {
    /// Returns the world position that the user has dragged a slot's node to, if any.
    fn manual_position(&self, slot: usize) -> Option<DVec2> {
        self.scene.view.node_positions.get(&self.layout.nodes.get(slot)?.id).copied()
    }

    fn slot_pixel(&self, slot: usize) -> DVec2 {
        let DVec2 { x, y } = self.layout.slots[slot].centre;
        let automatic =
            DVec2::new((x - self.layout.size.x / 2.0) / PIXELS_PER_UNIT, TOP_Y - y / PIXELS_PER_UNIT);
        self.viewport.to_pixel(self.manual_position(slot).unwrap_or(automatic))
    }

    fn highlight_color(&self, kinship: Kinship) -> Rgb {
        if kinship == Kinship::Descendant { self.scene.theme.warning } else { self.scene.theme.accent }
    }

    fn draw_edges(&mut self) {
        let layout = self.layout;
        let theme = self.scene.theme;
        let width =
            self.scale.clamp(0.8 * self.scene.density(), 2.0 * self.scene.density()) * theme.stroke_scale;
        let strength = if self.kinships.is_empty() { 0.6 } else { 0.2 };
        let default_pen = Pen::new(mix(theme.background, theme.muted, strength), 1.2 * width);
        let mut links = Vec::new();
        for (child, node) in layout.nodes.iter().enumerate() {
            for &parent in &node.parents {
                let kinship = match (self.kinships.get(parent), self.kinships.get(child)) {
                    (Some(Kinship::Selected | Kinship::Descendant), Some(Kinship::Descendant)) => {
                        Some(Kinship::Descendant)
                    }
                    (_, Some(Kinship::Selected | Kinship::Ancestor)) => Some(Kinship::Ancestor),
                    _ => None,
                };
                let highlight = kinship.map(|kinship| self.highlight_color(kinship).0);
                // An edge of a node that the user has moved does not follow the trunk.
                let is_direct = self.manual_position(parent).or(self.manual_position(child)).is_some();
                let route = Vec::from_iter(
                    layout.route(parent, child).filter(|&slot| !is_direct || slot < layout.nodes.len()),
                );
                links.extend(route.array_windows().map(|&[above, below]| Link { highlight, above, below }));
            }
        }
        // Edges share the links of a trunk.
        links.sort_unstable();
        links.dedup();
        for link in links {
            let pen = link.highlight.map_or(default_pen, |color| Pen::new(Rgb(color).into(), 2.2 * width));
            self.draw_link(&link, pen);
        }
    }

    /// Draws a cubic Bézier curve from the bottom of one slot to the top of another, and on through that
    /// if it belongs to a trunk.
    fn draw_link(&mut self, link: &Link, pen: Pen) {
        const STEPS: u32 = 10;
        let half_height = DVec2::Y * self.layout.node_height / 2.0 * self.scale;
        let from = self.slot_pixel(link.above) + half_height;
        let to = self.slot_pixel(link.below) - half_height;
        let screen = Bounds::screen(self.viewport.size, 4.0 * half_height.y);
        if from.max(to).cmplt(screen.min).any() || from.min(to).cmpgt(screen.max).any() {
            return;
        }
        let handle = DVec2::Y * (0.45 * (to.y - from.y)).max(0.5 * half_height.y);
        let curve = (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS)).map(|t| {
            let [a, b, c] = [
                from.lerp(from + handle, t),
                (from + handle).lerp(to - handle, t),
                (to - handle).lerp(to, t),
            ];
            a.lerp(b, t).lerp(b.lerp(c, t), t)
        });
        let trunk_end = (link.below >= self.layout.nodes.len()).then(|| to + 2.0 * half_height);
        self.builder.polyline(curve.chain(trunk_end), pen);
    }

    fn draw_node(&mut self, index: usize) {
        let node = &self.layout.nodes[index];
        let theme = self.scene.theme;
        let scale = self.scale;
        let centre = self.slot_pixel(index);
        let half_size = DVec2::new(self.layout.slots[index].width, self.layout.node_height) / 2.0 * scale;
        let is_near = Bounds::screen(self.viewport.size, half_size.x).contains(centre);
        let Some(object) = self.scene.objects.get(node.id).filter(|_| is_near) else { return };
        let kinship = self.kinships.get(index).copied();
        let is_hovered = self.scene.emphasis.hovered.contains(&node.id);
        let strength = if kinship == Some(Kinship::Unrelated) { 0.35 } else { 1.0 };
        let object_color = self.scene.pen(object).ink.color;
        let (border, face, border_width) = match kinship {
            Some(Kinship::Selected) => (theme.accent.into(), mix(theme.panel, theme.accent, 0.3), 3.0),
            Some(relative @ (Kinship::Ancestor | Kinship::Descendant)) => {
                let color = self.highlight_color(relative);
                (color.into(), mix(theme.panel, color, 0.1), 2.0)
            }
            Some(Kinship::Unrelated) | None => (
                mix(theme.background, object_color, 0.75 * strength),
                mix(theme.panel, theme.accent, if is_hovered { 0.14 } else { 0.0 }),
                1.25,
            ),
        };
        // The pill is a thick stroke with round caps, over a slightly thicker one for its border.
        let ends = [-1.0, 1.0].map(|side| centre + DVec2::X * side * (half_size.x - half_size.y).max(0.0));
        self.builder.polyline(ends, Pen::new(border, 2.0 * half_size.y));
        self.builder
            .polyline(ends, Pen::new(face, 2.0 * (half_size.y - border_width * scale * theme.stroke_scale)));
        let left = centre - DVec2::X * half_size.x;
        let (shape, radius) = freedom_symbol(object.dependency().freedom());
        let symbol_pen = Pen::new(mix(theme.background, object_color, strength), 0.0);
        self.builder.dot(left + DVec2::X * 15.0 * scale, radius * scale, shape, symbol_pen);
        self.builder
            .list
            .graph_nodes
            .push((Bounds { min: centre - half_size, max: centre + half_size }, node.id));
        let name_color = if object.style().is_hidden { theme.muted } else { theme.foreground };
        let name_drop = if node.detail.is_empty() { 6.0 } else { -0.5 };
        for (text, size, drop, color) in
            [(&node.name, NAME_SIZE, name_drop, name_color), (&node.detail, DETAIL_SIZE, 12.5, theme.muted)]
        {
            // Sizes are rounded to half a pixel, so that zooming does not fill the glyph atlas.
            let size = (2.0 * size * scale).floor() / 2.0;
            if (5.0..200.0).contains(&size) && !text.is_empty() {
                let start = left + DVec2::new(LEFT_PADDING, drop) * scale;
                self.builder.list.add_text_without_halo(
                    start,
                    text,
                    size,
                    mix(theme.background, color, strength),
                );
            }
        }
    }

    fn draw_legend(&mut self) {
        let theme = self.scene.theme;
        let density = self.scene.density();
        let bottom = f64::from(self.scene.pane.canvas.size.y) - f64::from(self.scene.pane.bottom_inset);
        // A single view has the title of the figure in its top corner.
        let is_only_view = self.scene.objects.views().all.len() == 1;
        let baseline = if is_only_view { bottom - 12.0 * density } else { 24.0 * density };
        let freedoms = [
            LegendEntry { freedom: Some(Freedom::Free), text: tr("free"), color: theme.accent },
            LegendEntry { freedom: Some(Freedom::Sliding), text: tr("sliding"), color: theme.accent },
            LegendEntry {
                freedom: Some(Freedom::Determined),
                text: tr("determined"),
                color: theme.foreground,
            },
        ];
        self.draw_legend_row(DVec2::new(SIDE_MARGIN * density, baseline), &freedoms);
        let mut notes = Vec::new();
        if !self.kinships.is_empty() {
            notes.push(LegendEntry { freedom: None, text: tr!("made from"), color: theme.accent });
            notes.push(LegendEntry { freedom: None, text: tr!("follows"), color: theme.warning });
        }
        if self.layout.omitted_count > 0 {
            let text = tr!("{count} more objects are left out", count = self.layout.omitted_count);
            notes.push(LegendEntry { freedom: None, text, color: theme.background });
        }
        self.draw_legend_row(DVec2::new(SIDE_MARGIN, 46.0) * density, &notes);
    }

    /// Draws entries from left to right. `cursor` is the left end of their baseline.
    fn draw_legend_row(&mut self, mut cursor: DVec2, entries: &[LegendEntry]) {
        let density = self.scene.density();
        let size = 13.0 * density;
        for LegendEntry { freedom, text, color } in entries {
            let symbol_centre = cursor + DVec2::new(7.0, -4.5) * density;
            if let Some((shape, radius)) = freedom.map(freedom_symbol) {
                self.builder.dot(symbol_centre, radius * density, shape, Pen::new((*color).into(), 0.0));
            } else {
                let ends = [-6.0, 6.0].map(|x| symbol_centre + DVec2::X * x * density);
                self.builder.polyline(ends, Pen::new((*color).into(), 3.0 * density));
            }
            let start = cursor + DVec2::X * 19.0 * density;
            self.builder.list.add_text(start, text, size, self.scene.theme.muted.into(), None);
            cursor.x += typeface::width(text, size) + 34.0 * density;
        }
    }
}
