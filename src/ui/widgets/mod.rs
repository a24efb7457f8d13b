//! The parts that the panels are built from. Tiles, captions, answers and fields translate their own words.

pub(crate) mod float;
pub(crate) mod glyph;
pub(crate) mod icons;
pub(crate) mod keypad;
pub(crate) mod question;
pub(crate) mod style;

use std::ops::RangeInclusive;

use bevy_egui::egui;
use bevy_egui::egui::epaint::CubicBezierShape;
use bevy_egui::egui::{
    Align2, Color32, Frame, Painter, Pos2, Rect, Response, RichText, Sense, Ui, Vec2, WidgetInfo, WidgetType,
    pos2, vec2,
};
pub(crate) use float::Float;
use poncelet_core::board::Rgb;
use poncelet_core::i18n::tr;
use poncelet_core::view::Theme;
use poncelet_ops::IconStroke;
use style::{GAP, PADDING, ROUNDING, TOUCH, color, tint};

const TILE_HEIGHT: f32 = 60.0;
const ICON_SIZE: f32 = 26.0;
const WORD_SIZE: f32 = 13.0;
const DIVIDER: f32 = 13.0;

#[derive(Clone, Copy)]
pub(crate) enum Icon {
    Glyph(char),
    Sketch(&'static [IconStroke]),
}

/// A button with an icon over a word, and what pressing it means.
pub(crate) struct Tile<T> {
    icon: Icon,
    word: String,
    tip: String,
    is_on: bool,
    is_enabled: bool,
    starts_group: bool,
    /// What tells it from the other tiles of its panel.
    key: egui::Id,
    meaning: T,
}

impl<T> Tile<T> {
    pub fn new(icon: impl Into<Icon>, word: impl AsRef<str>, meaning: T) -> Self {
        let word = word.as_ref();
        Self {
            icon: icon.into(),
            key: egui::Id::new(word),
            word: tr(word),
            tip: "".into(),
            is_on: false,
            is_enabled: true,
            starts_group: false,
            meaning,
        }
    }

    pub fn map<U>(self, wrap: impl FnOnce(T) -> U) -> Tile<U> {
        let Self { icon, word, tip, is_on, is_enabled, starts_group, key, meaning } = self;
        Tile { icon, word, tip, is_on, is_enabled, starts_group, key, meaning: wrap(meaning) }
    }

    pub fn tip(self, tip: impl AsRef<str>) -> Self {
        Self { tip: tr(tip.as_ref()), ..self }
    }

    pub fn on(self, is_on: bool) -> Self {
        Self { is_on, ..self }
    }

    pub fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    pub fn starting_group(self) -> Self {
        Self { starts_group: true, ..self }
    }

    pub fn told_apart_by(self, key: impl std::hash::Hash + std::fmt::Debug) -> Self {
        Self { key: egui::Id::new(key).with("tile"), ..self }
    }

    fn width(&self, ui: &Ui, least: f32) -> f32 {
        let word =
            ui.painter().layout_no_wrap(self.word.clone(), style::regular(WORD_SIZE), Color32::PLACEHOLDER);
        (word.size().x + 14.0).max(least).round()
    }

    fn show(&self, ui: &Ui, theme: &Theme, rect: Rect) -> Response {
        let sense = if self.is_enabled { Sense::click() } else { Sense::hover() };
        let response = ui.interact(rect, ui.layer_id().id.with(self.key), sense);
        response.widget_info(|| {
            WidgetInfo::selected(WidgetType::Button, self.is_enabled, self.is_on, &self.word)
        });
        let (quiet, loud) = if self.is_on {
            ui.painter().rect_filled(rect.shrink(1.0), ROUNDING, color(theme.accent));
            (color(theme.panel), color(theme.panel))
        } else if self.is_enabled {
            highlight(ui, theme, &response, false);
            (color(theme.ink), color(theme.accent))
        } else {
            let faded = color(theme.panel).lerp_to_gamma(color(theme.ink), 0.35);
            (faded, faded)
        };
        self.icon.paint(ui.painter(), rect.center_top() + vec2(0.0, 22.0), quiet, loud);
        ui.painter().text(
            rect.center_bottom() - vec2(0.0, 6.0),
            Align2::CENTER_BOTTOM,
            &self.word,
            style::regular(WORD_SIZE),
            quiet,
        );
        if self.tip.is_empty() { response } else { response.on_hover_text(&*self.tip) }
    }
}

impl From<char> for Icon {
    fn from(glyph: char) -> Self {
        Self::Glyph(glyph)
    }
}

impl From<&'static [IconStroke]> for Icon {
    fn from(strokes: &'static [IconStroke]) -> Self {
        Self::Sketch(strokes)
    }
}

impl Icon {
    pub fn paint(self, painter: &Painter, centre: Pos2, quiet: Color32, loud: Color32) {
        let strokes = match self {
            Self::Glyph(glyph) => {
                let galley = painter.layout_no_wrap(glyph.into(), style::regular(ICON_SIZE - 2.0), quiet);
                painter.galley(centre - galley.mesh_bounds.center().to_vec2(), galley, quiet);
                return;
            }
            Self::Sketch(strokes) => strokes,
        };
        let step = |x: i8, y: i8| vec2(x.into(), y.into()) * ICON_SIZE / 24.0;
        let at = |x, y| centre + step(x, y) - step(12, 12);
        // Twice through, so that dots lie on top.
        for draws_dots in [false, true] {
            let mut pen = egui::Stroke::new(1.6, quiet);
            for stroke in strokes {
                match *stroke {
                    IconStroke::Makes => pen = egui::Stroke::new(2.2, loud),
                    IconStroke::Dot(x, y) if draws_dots => {
                        _ = painter.circle_filled(at(x, y), pen.width * 1.8, pen.color)
                    }
                    IconStroke::Bar(x, y, to_x, to_y) if !draws_dots => {
                        _ = painter.line_segment([at(x, y), at(to_x, to_y)], pen)
                    }
                    IconStroke::Oval(x, y, a, b) if !draws_dots => {
                        _ = painter.add(egui::Shape::ellipse_stroke(at(x, y), step(a, b), pen))
                    }
                    IconStroke::Wave(a, b, c, d, e, f, g, h) if !draws_dots => {
                        let points = [at(a, b), at(c, d), at(e, f), at(g, h)];
                        painter.add(CubicBezierShape::from_points_stroke(
                            points,
                            false,
                            Color32::TRANSPARENT,
                            pen,
                        ));
                    }
                    _ => {}
                }
            }
        }
    }
}

/// Tints something to press, by whether it is chosen, pressed or pointed at.
pub(crate) fn highlight(ui: &Ui, theme: &Theme, response: &Response, is_chosen: bool) {
    let amount = match () {
        () if response.is_pointer_button_down_on() => 0.24,
        () if is_chosen => 0.16,
        () if response.hovered() || response.has_focus() => 0.08,
        () => return,
    };
    ui.painter().rect_filled(response.rect.shrink(1.0), ROUNDING, tint(theme, amount));
}

/// The part of the window that a bar at the side leaves to the other panels.
pub(crate) fn stage(egui: &egui::Context) -> Rect {
    egui.data(|data| data.get_temp("stage".into())).unwrap_or(egui.content_rect())
}

pub(crate) fn set_stage(egui: &egui::Context, stage: Rect) {
    egui.data_mut(|data| data.insert_temp("stage".into(), stage));
}

/// Something to press that is painted by its caller. `name` is what a screen reader says.
pub(crate) fn button(
    ui: &Ui,
    theme: &Theme,
    rect: Rect,
    id: egui::Id,
    name: &str,
    is_chosen: bool,
) -> Response {
    let response = ui.interact(rect, id, Sense::click());
    response.widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_chosen, name));
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    highlight(ui, theme, &response, is_chosen);
    response
}

/// Lesser words within a card.
pub(crate) fn caption(ui: &mut Ui, words: impl Into<String>, ink: Rgb) {
    let text = RichText::new(tr(words.into())).size(14.0).color(color(ink));
    Frame::new().inner_margin(vec2(12.0, 3.0)).show(ui, |ui| ui.add(egui::Label::new(text).wrap()));
}

/// The palette, and then the usual colour. Gives the one that is pressed.
pub(crate) fn swatches(ui: &mut Ui, theme: &Theme, present: Option<Rgb>, usual: Rgb) -> Option<Option<Rgb>> {
    let colors =
        Rgb::PALETTE.map(|(name, color)| (name, Some(color))).into_iter().chain([("usual colour", None)]);
    let row = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let pressed = colors.filter(|&(name, swatch)| {
            let (_, rect) = ui.allocate_space(Vec2::splat(TOUCH));
            let response = button(ui, theme, rect, ui.layer_id().id.with(name), &tr(name), present == swatch);
            ui.painter().circle_filled(rect.center(), 15.0, color(swatch.unwrap_or(usual)));
            response.on_hover_text(tr(name)).clicked()
        });
        pressed.last().map(|(_, swatch)| swatch)
    };
    ui.horizontal(row).inner
}

/// The widest that the inside of a card can be.
pub(crate) fn widest(egui: &egui::Context) -> f32 {
    (stage(egui).width() - 2.0 * (GAP + PADDING)).max(TOUCH)
}

/// Lays tiles out in rows no wider than `most`, and gives the meaning of the one pressed.
pub(crate) fn tiles<T>(ui: &mut Ui, theme: &Theme, most: f32, tiles: Vec<Tile<T>>) -> Option<T> {
    tiles_with_aim(ui, theme, most, tiles).0
}

/// Lays tiles out in columns of one width.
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
    pressed.last().map(|(_, tile)| tile.meaning)
}

/// Also gives the index of the tile that a mouse is over, or that a finger rests on.
pub(crate) fn tiles_with_aim<T>(
    ui: &mut Ui,
    theme: &Theme,
    most: f32,
    tiles: Vec<Tile<T>>,
) -> (Option<T>, Option<usize>) {
    let mut aim = None;
    let divider = |tile: &Tile<T>| if tile.starts_group { DIVIDER } else { 0.0 };
    let row_width = |tiles: &[Tile<T>], least| {
        tiles.iter().map(|tile| tile.width(ui, least) + divider(tile)).sum::<f32>()
    };
    let least = if row_width(&tiles, 68.0) > most && row_width(&tiles, TOUCH) <= most { TOUCH } else { 68.0 };
    let (origin, mut pen, mut extent, mut pressed) = (ui.cursor().min, Vec2::ZERO, Vec2::ZERO, None);
    for (k, tile) in tiles.iter().enumerate() {
        let size = vec2(tile.width(ui, least), TILE_HEIGHT);
        // A group that would be broken starts on a new row.
        let group = if tile.starts_group {
            tiles[k + 1..].iter().take_while(|next| !next.starts_group).count()
        } else {
            0
        };
        if pen.x > 0.0 && pen.x + row_width(&tiles[k..=k + group], least) > most {
            pen = vec2(0.0, pen.y + TILE_HEIGHT);
        }
        if tile.starts_group && pen.x > 0.0 {
            let top = origin + pen + vec2(DIVIDER / 2.0, 12.0);
            ui.painter()
                .line_segment([top, pos2(top.x, top.y + TILE_HEIGHT - 24.0)], (1.0, color(theme.rim)));
            pen.x += DIVIDER;
        }
        let response = tile.show(ui, theme, Rect::from_min_size(origin + pen, size));
        pressed = pressed.or(response.clicked().then_some(k));
        aim = aim.or(response.contains_pointer().then_some(k));
        extent = extent.max(pen + size);
        pen.x += size.x;
    }
    ui.allocate_space(extent);
    (pressed.and_then(|k| tiles.into_iter().nth(k)).map(|tile| tile.meaning), aim)
}

/// Two lines of text in a row of a list, each cut short if it is too long.
pub(crate) fn two_lines(ui: &Ui, rect: Rect, lines: [(String, Color32); 2]) {
    let rows = [(style::regular(16.0), -19.0), (style::regular(13.0), 3.0)];
    for ((text, ink), (font, top)) in lines.into_iter().zip(rows) {
        let mut job = egui::text::LayoutJob::simple_singleline(text.chars().take(300).collect(), font, ink);
        job.wrap = egui::text::TextWrapping::truncate_at_width(rect.width());
        ui.painter().galley(rect.left_center() + vec2(0.0, top), ui.painter().layout_job(job), ink);
    }
}

/// A button of a dialog; the one that is most likely wanted stands out.
pub(crate) fn answer(ui: &mut Ui, theme: &Theme, word: &str, is_main: bool) -> bool {
    let (ink, fill) = if is_main {
        (color(theme.panel), color(theme.accent))
    } else {
        (color(theme.ink), tint(theme, 0.08))
    };
    let text = ui.painter().layout_no_wrap(tr(word), style::strong(16.0), ink);
    let (_, rect) = ui.allocate_space(vec2((text.size().x + 40.0).max(TOUCH), TOUCH));
    let response = ui.interact(rect, ui.layer_id().id.with(word), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, tr(word)));
    let stress = if response.hovered() || response.has_focus() { 0.12 } else { 0.0 };
    ui.painter().rect_filled(rect, ROUNDING, fill.lerp_to_gamma(color(theme.ink), stress));
    ui.painter().galley(rect.center() - text.size() / 2.0, text, ink);
    response.clicked()
}

/// A line of text to edit, with room for one tile after it.
pub(crate) fn field(ui: &mut Ui, id: egui::Id, text: &mut String, hint: &str) {
    sized_field(ui, id, text, hint, vec2((ui.available_width() - 76.0).max(TOUCH), TILE_HEIGHT));
}

pub(crate) fn sized_field(ui: &mut Ui, id: egui::Id, text: &mut String, hint: &str, size: Vec2) -> Response {
    let field = egui::TextEdit::singleline(text)
        .id(id)
        .font(style::regular(19.0))
        .hint_text(tr(hint))
        .char_limit(2000);
    let response = ui.add_sized(size, field.margin(vec2(12.0, 4.0)).vertical_align(egui::Align::Center));
    name_field(ui, id, hint);
    if response.changed() {
        ui.ctx().request_repaint();
    }
    response
}

pub(crate) fn name_field(ui: &Ui, id: egui::Id, name: &str) {
    ui.ctx().accesskit_node_builder(id, |node| node.set_label(tr(name)));
}

/// A knob on a track. Gives the value that a finger asks for, in round steps.
pub(crate) fn slider(
    ui: &Ui,
    theme: &Theme,
    rect: Rect,
    (id, name): (egui::Id, &str),
    value: f64,
    range: RangeInclusive<f64>,
) -> Option<f64> {
    const KNOB: f32 = 12.0;
    const STEPS: f64 = 120.0;
    let (response, (least, most)) = (ui.interact(rect, id, Sense::drag()), range.into_inner());
    response.widget_info(|| WidgetInfo::slider(true, value, name));
    let (start, end) = (rect.left_center() + vec2(KNOB, 0.0), rect.right_center() - vec2(KNOB, 0.0));
    let part = if most > least { ((value - least) / (most - least)).clamp(0.0, 1.0) } else { 0.0 };
    let knob = start.lerp(end, part as f32);
    ui.painter().line_segment([start, end], (5.0, tint(theme, 0.22)));
    ui.painter().line_segment([start, knob], (5.0, color(theme.accent)));
    ui.painter().circle(knob, KNOB - 1.0, color(theme.accent), (2.0, color(theme.panel)));
    let asked = match response.interact_pointer_pos() {
        Some(finger) => f64::from((finger.x - start.x) / (end.x - start.x)),
        None => part + keyed_steps(ui, &response)? * 4.0 / STEPS,
    }
    .clamp(0.0, 1.0);
    Some(least + (most - least) * (asked * STEPS).round() / STEPS)
}

/// By the arrow keys, or by a screen reader.
fn keyed_steps(ui: &Ui, response: &Response) -> Option<f64> {
    use egui::accesskit::Action;
    let has_focus = response.has_focus();
    if has_focus {
        ui.memory_mut(|memory| {
            memory.set_focus_lock_filter(
                response.id,
                egui::EventFilter { horizontal_arrows: true, ..Default::default() },
            )
        });
    }
    let count = |key, action| {
        ui.input(|input| {
            usize::from(has_focus) * input.num_presses(key)
                + input.num_accesskit_action_requests(response.id, action)
        }) as f64
    };
    Some(count(egui::Key::ArrowRight, Action::Increment) - count(egui::Key::ArrowLeft, Action::Decrement))
        .filter(|steps| *steps != 0.0)
}
