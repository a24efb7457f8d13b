//! The texts that guide the user: the figure's heading, the tool's prompt, the first steps, and a hint for
//! each pointer.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Rect, RichText, vec2};
use poncelet_core::i18n::tr;

use super::{geometry, view_tabs};
use crate::input::Tool;
use crate::ui::context::UiContext;
use crate::ui::widgets;
use crate::ui::widgets::style::{GAP, ROUNDING, color};
use crate::ui::widgets::{FloatingPanel, Icon, glyph, style};

/// How far above a finger its hint is.
const FINGER_CLEARANCE: f32 = 64.0;
/// How far above the mouse its hint is.
const MOUSE_CLEARANCE: f32 = 26.0;
/// The name of the heading's egui area.
pub(crate) const HEADING: &str = "heading";
/// The height that other panels leave free for the prompt.
pub(crate) const PROMPT_HEIGHT: f32 = 32.0;

const FIRST_STEPS: [(char, &str); 3] = [
    (glyph::SHAPES, "1. Tap Sketch, and draw a rough triangle."),
    (glyph::HAND, "2. Tap Move, and drag any part of it."),
    (glyph::MOUSE_POINTER, "3. Tap a point or two to see what they make."),
];

/// Shows the notice, or else what to do next, at the bottom of `space`. `is_idle` tells that no card is
/// open.
pub(crate) fn show_prompt(context: &UiContext<'_>, space: Rect, is_idle: bool) {
    let egui = context.egui;
    let theme = &context.theme;
    let objects = context.objects();
    let idle_prompt = match objects.all().next() {
        _ if !is_idle || context.tool() != Tool::Move || !context.settings().knows_first_steps => None,
        None => objects.ink().all().next().is_none().then_some("Choose a tool to start a figure"),
        Some(_) if !objects.history().can_undo() && context.selected().is_empty() => {
            Some("Drag anything, or tap objects to build on them")
        }
        Some(_) => None,
    };
    let is_at_step_two =
        !context.settings().knows_first_steps && context.editor.tools.can_revert_sketch(objects);
    let prompt = || {
        if is_at_step_two {
            Some(FIRST_STEPS[1].1.into())
        } else {
            context.editor.tools.prompt(context.selected())
        }
    };
    if let Some(text) =
        context.editor.notice.text().map(String::from).or_else(prompt).or(idle_prompt.map(String::from))
    {
        let ink = if context.editor.notice.text().is_some() { theme.foreground } else { theme.muted };
        let panel = FloatingPanel {
            name: "prompt",
            pivot: Align2::CENTER_BOTTOM,
            at: space.center_bottom() - vec2(0.0, 5.0),
        };
        let text = RichText::new(String::from_iter(tr(text).chars().take(600))).color(color(ink));
        panel.note(egui, theme, (space.width() - 4.0 * GAP).clamp(120.0, 720.0), [text]);
    }
}

/// Shows what lifting each pointer would do, where the hand does not hide the text.
pub(crate) fn show_hints(context: &UiContext<'_>) {
    let egui = context.egui;
    let theme = &context.theme;
    let painter = egui.layer_painter(egui::LayerId::new(egui::Order::Tooltip, "hints".into()));
    let clearance = if context.prefers_touch { FINGER_CLEARANCE } else { MOUSE_CLEARANCE };
    let screen = egui.content_rect().shrink(4.0);
    for hint in &context.editor.overlay.hints {
        let galley = painter.layout(
            hint.text.chars().take(200).collect(),
            style::regular(17.0),
            color(theme.background),
            420.0,
        );
        let finger = widgets::to_points(egui, hint.pixel);
        let size = galley.size() + vec2(24.0, 14.0);
        // At the top edge the hint goes beside the finger, towards the middle of the screen.
        let aside = (size.x / 2.0 + clearance).copysign(screen.center().x - finger.x);
        let step = if finger.y - clearance - size.y < screen.top() {
            vec2(aside, 0.0)
        } else {
            vec2(0.0, -clearance - size.y / 2.0)
        };
        let rect =
            Rect::from_min_size((finger + step - size / 2.0).min(screen.max - size).max(screen.min), size);
        painter.rect_filled(rect, ROUNDING, color(theme.foreground).gamma_multiply(0.92));
        painter.galley(rect.center() - galley.size() / 2.0, galley, color(theme.background));
    }
}

/// Shows three steps for a beginner, until they are dismissed. Returns the new floor.
pub(crate) fn show_first_steps(context: &mut UiContext<'_>, floor: f32) -> f32 {
    let egui = context.egui;
    let theme = context.theme;
    if context.settings().knows_first_steps || context.tool() != Tool::Move {
        return floor;
    }
    let step = ((widgets::max_card_width(egui) - 120.0) / 3.0).min(230.0);
    let (rect, is_dismissed) = FloatingPanel::above(egui, "first steps", floor).card(egui, &theme, |ui| {
        let row = |ui: &mut egui::Ui| {
            for (icon, text) in FIRST_STEPS {
                let (_, corner) = ui.allocate_space(vec2(36.0, style::TOUCH));
                Icon::Glyph(icon).paint(
                    ui.painter(),
                    corner.center() + vec2(4.0, 0.0),
                    color(theme.accent),
                    color(theme.accent),
                );
                ui.allocate_ui(vec2(step - 52.0, style::TOUCH), |ui| {
                    ui.add(egui::Label::new(RichText::new(tr(text)).size(15.0)).wrap())
                });
            }
            widgets::text_button(ui, &theme, "Got it", true)
        };
        ui.horizontal(row).inner
    });
    if is_dismissed {
        context.change_settings(|settings| settings.knows_first_steps = true);
    }
    rect.top()
}

/// Shows the figure's title, description, geometry and degrees of freedom. Returns the y coordinate where
/// they end.
pub(crate) fn show_heading(context: &UiContext<'_>, freedoms: String) -> f32 {
    let sheet = context.objects().sheet();
    let theme = &context.theme;
    let geometry = context.objects().geometry().filter(|_| !view_tabs::are_shown(context.objects().views()));
    let curved = geometry.map(|_| geometry::current(context.objects()).1).unwrap_or_default();
    let lines = [
        (&sheet.title, style::strong(26.0), theme.foreground),
        (&sheet.description, style::regular(17.0), theme.muted),
        (&curved, style::strong(17.0), theme.accent),
        (&freedoms, style::strong(17.0), theme.requirement),
    ];
    let lines: Vec<_> = lines
        .into_iter()
        .filter(|(text, ..)| !text.is_empty())
        .map(|(text, font, ink)| {
            RichText::new(String::from_iter(tr(text).chars().take(600))).font(font).color(color(ink))
        })
        .collect();
    let corner = widgets::panel_area(context.egui).min;
    if lines.is_empty() {
        return corner.y;
    }
    let panel = FloatingPanel { name: HEADING, pivot: Align2::LEFT_TOP, at: corner + vec2(GAP, GAP) };
    // Several views are placed below the heading, but a single disc or sphere leaves room beside itself.
    let screen = widgets::panel_area(context.egui);
    let width = match &context.objects().views().all[..] {
        [only] if only.kind.curvature().is_some() => {
            ((screen.width() - screen.height()) / 2.0 + 60.0).clamp(280.0, 520.0)
        }
        [_] => 520.0,
        _ => screen.width(),
    };
    panel.note(context.egui, theme, width, lines).bottom()
}
