//! Tiles: buttons with an icon above a label, laid out in rows or in a grid.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Color32, Rect, Response, Sense, Ui, Vec2, WidgetInfo, WidgetType, pos2, vec2};
use poncelet_core::i18n::tr;
use poncelet_core::view::Theme;

use super::controls::highlight;
use super::icon::Icon;
use super::style::{self, ROUNDING, TILE_HEIGHT, TOUCH, color};

const LABEL_SIZE: f32 = 13.0;
const DIVIDER_WIDTH: f32 = 13.0;

/// A button with an icon above a label, and the action that pressing it stands for.
pub(crate) struct Tile<T> {
    icon: Icon,
    label: String,
    tip: String,
    is_on: bool,
    is_enabled: bool,
    starts_group: bool,
    /// What tells it from the other tiles of its panel. By default that is the label.
    key: egui::Id,
    action: T,
}

impl<T> Tile<T> {
    /// Creates a tile. The label is translated.
    pub fn new(icon: impl Into<Icon>, label: impl AsRef<str>, action: T) -> Self {
        let label = label.as_ref();
        Self {
            icon: icon.into(),
            key: egui::Id::new(label),
            label: tr(label),
            tip: "".into(),
            is_on: false,
            is_enabled: true,
            starts_group: false,
            action,
        }
    }

    /// Converts the tile's action.
    pub fn map<U>(self, wrap: impl FnOnce(T) -> U) -> Tile<U> {
        let Self { icon, label, tip, is_on, is_enabled, starts_group, key, action } = self;
        Tile { icon, label, tip, is_on, is_enabled, starts_group, key, action: wrap(action) }
    }

    /// Sets the tooltip, which is translated.
    pub fn tip(self, tip: impl AsRef<str>) -> Self {
        Self { tip: tr(tip.as_ref()), ..self }
    }

    /// Sets whether the tile is shown as switched on.
    pub fn on(self, is_on: bool) -> Self {
        Self { is_on, ..self }
    }

    /// Sets whether the tile can be pressed.
    pub fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    /// Puts a divider before the tile.
    pub fn starting_group(self) -> Self {
        Self { starts_group: true, ..self }
    }

    /// Identifies the tile by a key, for a label that changes or is used twice in one panel.
    pub fn with_key(self, key: impl std::hash::Hash + std::fmt::Debug) -> Self {
        Self { key: egui::Id::new(key).with("tile"), ..self }
    }

    fn width(&self, ui: &Ui, min_width: f32) -> f32 {
        let label =
            ui.painter().layout_no_wrap(self.label.clone(), style::regular(LABEL_SIZE), Color32::PLACEHOLDER);
        (label.size().x + 14.0).max(min_width).round()
    }

    fn show(&self, ui: &Ui, theme: &Theme, rect: Rect) -> Response {
        let sense = if self.is_enabled { Sense::click() } else { Sense::hover() };
        let response = ui.interact(rect, ui.layer_id().id.with(self.key), sense);
        response.widget_info(|| {
            WidgetInfo::selected(WidgetType::Button, self.is_enabled, self.is_on, &self.label)
        });
        let (base, accent) = if self.is_on {
            ui.painter().rect_filled(rect.shrink(1.0), ROUNDING, color(theme.accent));
            (color(theme.panel), color(theme.panel))
        } else if self.is_enabled {
            highlight(ui, theme, &response, false);
            (color(theme.foreground), color(theme.accent))
        } else {
            let faded = color(theme.panel).lerp_to_gamma(color(theme.foreground), 0.35);
            (faded, faded)
        };
        self.icon.paint(ui.painter(), rect.center_top() + vec2(0.0, 22.0), base, accent);
        ui.painter().text(
            rect.center_bottom() - vec2(0.0, 6.0),
            Align2::CENTER_BOTTOM,
            &self.label,
            style::regular(LABEL_SIZE),
            base,
        );
        if self.tip.is_empty() { response } else { response.on_hover_text(&*self.tip) }
    }
}

/// Shows tiles in rows no wider than `max_width`. Returns the action of the one that was pressed.
pub(crate) fn tiles<T>(ui: &mut Ui, theme: &Theme, max_width: f32, tiles: Vec<Tile<T>>) -> Option<T> {
    tiles_with_hover(ui, theme, max_width, tiles).0
}

/// Shows tiles in columns of one width. Returns the action of the one that was pressed.
pub(crate) fn grid<T>(
    ui: &mut Ui,
    theme: &Theme,
    columns: usize,
    width: f32,
    tiles: Vec<Tile<T>>,
) -> Option<T> {
    let size = vec2(width, TILE_HEIGHT);
    let (_, whole) = ui.allocate_space(size * vec2(columns as f32, tiles.len().div_ceil(columns) as f32));
    let cell = |k: usize| {
        Rect::from_min_size(whole.min + size * vec2((k % columns) as f32, (k / columns) as f32), size)
    };
    let pressed = tiles.into_iter().enumerate().filter(|(k, tile)| tile.show(ui, theme, cell(*k)).clicked());
    pressed.last().map(|(_, tile)| tile.action)
}

/// Shows tiles as [`tiles`] does, and also returns the index of the one under the pointer.
pub(crate) fn tiles_with_hover<T>(
    ui: &mut Ui,
    theme: &Theme,
    max_width: f32,
    tiles: Vec<Tile<T>>,
) -> (Option<T>, Option<usize>) {
    let mut hovered = None;
    let divider = |tile: &Tile<T>| if tile.starts_group { DIVIDER_WIDTH } else { 0.0 };
    let row_width = |tiles: &[Tile<T>], min_width| {
        tiles.iter().map(|tile| tile.width(ui, min_width) + divider(tile)).sum::<f32>()
    };
    let min_width = if row_width(&tiles, 68.0) > max_width && row_width(&tiles, TOUCH) <= max_width {
        TOUCH
    } else {
        68.0
    };
    let origin = ui.cursor().min;
    let mut cursor = Vec2::ZERO;
    let mut extent = Vec2::ZERO;
    let mut pressed = None;
    for (k, tile) in tiles.iter().enumerate() {
        let size = vec2(tile.width(ui, min_width), TILE_HEIGHT);
        // A group that would be broken starts on a new row.
        let group = if tile.starts_group {
            tiles[k + 1..].iter().take_while(|next| !next.starts_group).count()
        } else {
            0
        };
        if cursor.x > 0.0 && cursor.x + row_width(&tiles[k..=k + group], min_width) > max_width {
            cursor = vec2(0.0, cursor.y + TILE_HEIGHT);
        }
        if tile.starts_group && cursor.x > 0.0 {
            let top = origin + cursor + vec2(DIVIDER_WIDTH / 2.0, 12.0);
            ui.painter()
                .line_segment([top, pos2(top.x, top.y + TILE_HEIGHT - 24.0)], (1.0, color(theme.border)));
            cursor.x += DIVIDER_WIDTH;
        }
        let response = tile.show(ui, theme, Rect::from_min_size(origin + cursor, size));
        pressed = pressed.or(response.clicked().then_some(k));
        hovered = hovered.or(response.contains_pointer().then_some(k));
        extent = extent.max(cursor + size);
        cursor.x += size.x;
    }
    ui.allocate_space(extent);
    (pressed.and_then(|k| tiles.into_iter().nth(k)).map(|tile| tile.action), hovered)
}
