//! Where the selection card goes: near the last tap, where it hides the least of the figure.

use bevy_egui::egui;
use bevy_egui::egui::{Pos2, Rect, Vec2, vec2};
use poncelet_core::board::Id;

use super::{guidance, sliders};
use crate::ui::context::UiContext;
use crate::ui::widgets;
use crate::ui::widgets::style::{GAP, TOUCH};

/// The position of the card, and what it was chosen for.
pub(super) struct CardPlacement {
    pub corner: Pos2,
    selected: Vec<Id>,
    size: Vec2,
    space: Rect,
    /// Whether one of the card's buttons has been pressed. It then stays under the finger as it grows.
    pub is_in_use: bool,
}

impl CardPlacement {
    /// Returns whether this placement still suits the selection, for a card of this size within `space`.
    pub fn is_valid(&self, context: &UiContext<'_>, size: Vec2, space: Rect) -> bool {
        self.selected == context.selected()
            && self.space == space
            && (self.size == size.round() || self.is_in_use)
    }

    /// Chooses the position on a grid round the last tap that costs least. Hiding a point costs much, since it
    /// may be wanted next.
    pub fn choose(context: &UiContext<'_>, size: Vec2, space: Rect) -> Self {
        let egui = context.egui;
        let last_tap = context.editor.selection.last_tap;
        let tap = last_tap.map_or(space.right_center(), |tap| widgets::to_points(egui, tap.pixel));
        let mut spots = spots_to_keep_clear(context);
        spots.extend([tap; 4]);
        let figure = Rect::from_points(&spots).expand(TOUCH);
        let other_panels =
            [(egui::Order::Middle, sliders::NAME), (egui::Order::Background, guidance::HEADING)].map(
                |(order, name)| {
                    let layer = egui::LayerId::new(order, name.into());
                    egui.memory(|memory| memory.area_rect(name).filter(|_| memory.areas().is_visible(&layer)))
                },
            );
        let cost = |rect: &Rect| {
            let covered = rect.intersect(figure).size().max(Vec2::ZERO);
            let hidden = spots.iter().filter(|&&spot| rect.expand(TOUCH / 2.0).contains(spot)).count();
            hidden as f32 * 400.0
                + if other_panels.iter().flatten().any(|other| other.intersects(*rect)) { 1e4 } else { 0.0 }
                + covered.x * covered.y / 80.0
                + rect.distance_to_pos(tap)
                + 0.2 * rect.center().distance(tap + vec2(0.0, TOUCH))
        };
        let inner = space.shrink(GAP);
        let offsets = (-8..=8).flat_map(|x| (-8..=8).map(move |y| vec2(x as f32 * 70.0, y as f32 * 45.0)));
        let corners = offsets.map(|offset| (tap + offset - size / 2.0).min(inner.max - size).max(inner.min));
        let best = corners
            .map(|corner| Rect::from_min_size(corner, size))
            .min_by(|a, b| cost(a).total_cmp(&cost(b)));
        Self {
            corner: best.map_or(tap, |rect| rect.min),
            selected: context.selected().to_vec(),
            size: size.round(),
            space,
            is_in_use: false,
        }
    }
}

/// Returns the dots of all views, and the corners of the nodes if the active view is a graph.
fn spots_to_keep_clear(context: &UiContext<'_>) -> Vec<Pos2> {
    let lists = &context.display.lists;
    let dots = lists
        .iter()
        .flat_map(|list| list.dots.iter().take(1000).map(|dot| dot.centre + list.pane.corner.as_dvec2()));
    // What a selection highlights in a graph is there to be read.
    let nodes = lists.get(context.active_view_index()).into_iter().flat_map(|list| {
        list.graph_nodes
            .iter()
            .flat_map(|(node, _)| [node.min, node.max].map(|corner| corner + list.pane.corner.as_dvec2()))
    });
    dots.chain(nodes).map(|pixel| widgets::to_points(context.egui, pixel)).collect()
}
