//! The words that go with the figure, the tool in hand and each finger.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Rect, RichText, vec2};
use poncelet_core::i18n::tr;

use super::{geometry, view_tabs};
use crate::input::{Pointers, Tool};
use crate::ui::shell::egui_bridge;
use crate::ui::widgets::style::{GAP, ROUNDING, color};
use crate::ui::widgets::{Float, Icon, glyph, style};
use crate::ui::{UiContext, widgets};

/// How far above a finger, or a mouse, its words are.
const CLEAR_OF_A_HAND: f32 = 64.0;
const CLEAR_OF_A_MOUSE: f32 = 26.0;
pub(crate) const HEADING: &str = "heading";
pub(crate) const PROMPT_HEIGHT: f32 = 32.0;

const FIRST_STEPS: [(char, &str); 3] = [
    (glyph::SHAPES, "1. Tap Sketch, and draw a rough triangle."),
    (glyph::HAND, "2. Tap Move, and drag any part of it."),
    (glyph::MOUSE_POINTER, "3. Tap a point or two to see what they make."),
];

/// A line on what to do, at the bottom of `space`.
pub(crate) fn prompt(surface: &UiContext<'_>, space: Rect, is_idle: bool) {
    let (egui, theme, bench, objects) = (surface.egui, &surface.theme, surface.bench(), surface.objects());
    let first_words = match objects.all().next() {
        _ if !is_idle || bench.tool() != Tool::Move || !surface.settings().knows_first_steps => None,
        None => objects.ink().all().next().is_none().then_some("Choose a tool to start a figure"),
        Some(_) if !objects.history().can_undo() && bench.chosen.is_empty() => {
            Some("Drag anything, or tap objects to build on them")
        }
        Some(_) => None,
    };
    let is_at_step_two = !surface.settings().knows_first_steps && bench.can_unsketch(objects);
    let prompt = || if is_at_step_two { Some(FIRST_STEPS[1].1.into()) } else { bench.prompt() };
    if let Some(words) = bench.notice.clone().or_else(prompt).or(first_words.map(String::from)) {
        let ink = if bench.notice.is_some() { theme.ink } else { theme.quiet };
        let float = Float {
            name: "prompt",
            pivot: Align2::CENTER_BOTTOM,
            at: space.center_bottom() - vec2(0.0, 5.0),
        };
        let text = RichText::new(String::from_iter(tr(words).chars().take(600))).color(color(ink));
        float.note(egui, theme, (space.width() - 4.0 * GAP).clamp(120.0, 720.0), [text]);
    }
}

/// What each finger would do, where its hand does not hide that.
pub(crate) fn hints(surface: &UiContext<'_>) {
    let (egui, theme) = (surface.egui, &surface.theme);
    let painter = egui.layer_painter(egui::LayerId::new(egui::Order::Tooltip, "hints".into()));
    let clearance =
        if surface.world.resource::<Pointers>().is_touched { CLEAR_OF_A_HAND } else { CLEAR_OF_A_MOUSE };
    let screen = egui.content_rect().shrink(4.0);
    for (pixel, words) in &surface.bench().hints {
        let galley = painter.layout(
            words.chars().take(200).collect(),
            style::regular(17.0),
            color(theme.paper),
            420.0,
        );
        let (finger, size) = (egui_bridge::position(egui, *pixel), galley.size() + vec2(24.0, 14.0));
        // At the top edge it goes beside the finger, towards the middle.
        let aside = (size.x / 2.0 + clearance).copysign(screen.center().x - finger.x);
        let step = if finger.y - clearance - size.y < screen.top() {
            vec2(aside, 0.0)
        } else {
            vec2(0.0, -clearance - size.y / 2.0)
        };
        let rect =
            Rect::from_min_size((finger + step - size / 2.0).min(screen.max - size).max(screen.min), size);
        painter.rect_filled(rect, ROUNDING, color(theme.ink).gamma_multiply(0.92));
        painter.galley(rect.center() - galley.size() / 2.0, galley, color(theme.paper));
    }
}

/// Returns their top, or `floor` once they are known.
pub(crate) fn first_steps(surface: &mut UiContext<'_>, floor: f32) -> f32 {
    let (egui, theme) = (surface.egui, surface.theme);
    if surface.settings().knows_first_steps || surface.bench().tool() != Tool::Move {
        return floor;
    }
    let step = ((widgets::widest(egui) - 120.0) / 3.0).min(230.0);
    let (rect, is_known) = Float::above(egui, "first steps", floor).card(egui, &theme, |ui| {
        let row = |ui: &mut egui::Ui| {
            for (icon, words) in FIRST_STEPS {
                let (_, corner) = ui.allocate_space(vec2(36.0, style::TOUCH));
                Icon::Glyph(icon).paint(
                    ui.painter(),
                    corner.center() + vec2(4.0, 0.0),
                    color(theme.accent),
                    color(theme.accent),
                );
                ui.allocate_ui(vec2(step - 52.0, style::TOUCH), |ui| {
                    ui.add(egui::Label::new(RichText::new(tr(words)).size(15.0)).wrap())
                });
            }
            widgets::answer(ui, &theme, "Got it", true)
        };
        ui.horizontal(row).inner
    });
    if is_known {
        surface.change_settings(|settings| settings.knows_first_steps = true);
    }
    rect.top()
}

/// The figure's title, its sentence, its geometry and its freedoms. Returns the height where they end.
pub(crate) fn heading(surface: &UiContext<'_>, freedoms: String) -> f32 {
    let (sheet, theme) = (surface.objects().sheet(), &surface.theme);
    let geometry = surface.objects().geometry().filter(|_| !view_tabs::are_shown(surface.objects().views()));
    let curved = geometry.map(|_| geometry::present(surface.objects()).1).unwrap_or_default();
    let lines = [
        (&sheet.title, style::strong(26.0), theme.ink),
        (&sheet.description, style::regular(17.0), theme.quiet),
        (&curved, style::strong(17.0), theme.accent),
        (&freedoms, style::strong(17.0), theme.rule),
    ];
    let lines: Vec<_> = lines
        .into_iter()
        .filter(|(text, ..)| !text.is_empty())
        .map(|(text, font, ink)| {
            RichText::new(String::from_iter(tr(text).chars().take(600))).font(font).color(color(ink))
        })
        .collect();
    let corner = widgets::stage(surface.egui).min;
    if lines.is_empty() {
        return corner.y;
    }
    let float = Float { name: HEADING, pivot: Align2::LEFT_TOP, at: corner + vec2(GAP, GAP) };
    // Several views lie below it; a disc or a sphere leaves room beside itself.
    let screen = widgets::stage(surface.egui);
    let width = match &surface.objects().views().all[..] {
        [only] if only.kind.curvature().is_some() => {
            ((screen.width() - screen.height()) / 2.0 + 60.0).clamp(280.0, 520.0)
        }
        [_] => 520.0,
        _ => screen.width(),
    };
    float.note(surface.egui, theme, width, lines).bottom()
}
