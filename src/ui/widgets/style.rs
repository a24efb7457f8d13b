//! The look of the panels: sizes, colours, fonts and frames. Lengths are in egui's points.

use bevy_egui::egui;
use bevy_egui::egui::{
    Color32, CornerRadius, FontData, FontFamily, FontId, Frame, Margin, Shadow, Stroke, TextStyle, vec2,
};
use poncelet_core::board::Rgb;
use poncelet_core::text::typeface;
use poncelet_core::view::Theme;

use super::glyph;

/// The smallest width and height of anything that is to be touched.
pub(crate) const TOUCH: f32 = 48.0;

/// The space between panels, and round the edge of the window.
pub(crate) const GAP: f32 = 12.0;

pub(super) const TILE_HEIGHT: f32 = 60.0;

/// The space between the edge of a card and its content.
pub(crate) const PADDING: f32 = 6.0;
/// The radius of a button's corners.
pub(crate) const ROUNDING: u8 = 12;

/// Converts a colour of the figure to one of egui.
pub(crate) fn color(Rgb([red, green, blue]): Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// Returns the colour of panels, mixed with a fraction of the accent colour.
pub(crate) fn tint(theme: &Theme, amount: f32) -> Color32 {
    color(theme.panel).lerp_to_gamma(color(theme.accent), amount)
}

/// Returns the regular font in a size.
pub(crate) fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

/// Returns the bold font in a size.
pub(crate) fn strong(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("strong".into()))
}

fn shadow() -> Shadow {
    Shadow { offset: [0, 3], blur: 16, spread: 0, color: Color32::from_black_alpha(38) }
}

/// Returns the frame of a floating panel.
pub(crate) fn card(theme: &Theme) -> Frame {
    Frame::new()
        .fill(color(theme.panel))
        .stroke(Stroke::new(theme.stroke_scale as f32, color(theme.border)))
        .corner_radius(ROUNDING + PADDING as u8)
        .inner_margin(PADDING)
        .shadow(shadow())
}

/// Replaces egui's fonts by the app's own.
pub(crate) fn install_fonts(egui: &egui::Context) {
    let mut fonts = egui::FontDefinitions::empty();
    for (name, bytes) in
        [("regular", typeface::REGULAR), ("strong", typeface::STRONG), ("icons", glyph::FONT)]
    {
        fonts.font_data.insert(name.into(), FontData::from_static(bytes).into());
    }
    for (family, first) in [
        (FontFamily::Proportional, "regular"),
        (FontFamily::Monospace, "regular"),
        (strong(0.0).family, "strong"),
    ] {
        fonts.families.insert(family, vec![first.into(), "icons".into()]);
    }
    egui.set_fonts(fonts);
}

/// Styles egui's own widgets after a theme, and adapts its input to fingers.
pub(crate) fn apply(egui: &egui::Context, theme: &Theme) {
    let is_dark = color(theme.background).intensity() < 0.5;
    let mut visuals = if is_dark { egui::Visuals::dark() } else { egui::Visuals::light() };
    let outline = Stroke::new(theme.stroke_scale as f32, color(theme.border));
    let widgets = &mut visuals.widgets;
    let states = [
        &mut widgets.noninteractive,
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.active,
        &mut widgets.open,
    ];
    for (state, amount) in states.into_iter().zip([0.0, 0.08, 0.16, 0.26, 0.16]) {
        state.bg_fill = tint(theme, amount * 2.0);
        state.weak_bg_fill = tint(theme, amount);
        state.bg_stroke = outline;
        state.fg_stroke = Stroke::new(1.5, color(theme.foreground));
        state.corner_radius = CornerRadius::same(ROUNDING - 2);
        state.expansion = 0.0;
    }
    visuals.window_fill = color(theme.panel);
    visuals.panel_fill = color(theme.panel);
    visuals.extreme_bg_color = color(theme.background);
    visuals.faint_bg_color = color(theme.background);
    visuals.window_stroke = outline;
    visuals.window_shadow = shadow();
    visuals.popup_shadow = shadow();
    visuals.window_corner_radius = card(theme).corner_radius;
    visuals.menu_corner_radius = ROUNDING.into();
    visuals.selection.bg_fill = tint(theme, 0.25);
    visuals.selection.stroke = Stroke::new(1.5, color(theme.accent));
    visuals.weak_text_color = Some(color(theme.foreground).lerp_to_gamma(color(theme.panel), 0.42));
    visuals.error_fg_color = color(theme.warning);
    visuals.text_cursor.stroke.color = color(theme.accent);
    // Blinking would keep the app from sleeping.
    visuals.text_cursor.blink = false;
    visuals.slider_trailing_fill = true;
    egui.all_styles_mut(|style| {
        style.visuals = visuals.clone();
        style.text_styles = [
            (TextStyle::Small, regular(13.0)),
            (TextStyle::Body, regular(16.0)),
            (TextStyle::Button, regular(16.0)),
            (TextStyle::Monospace, regular(16.0)),
            (TextStyle::Heading, strong(22.0)),
        ]
        .into();
        style.spacing.interact_size = vec2(TOUCH, TOUCH);
        style.spacing.button_padding = vec2(22.0, 14.5);
        style.spacing.item_spacing = vec2(8.0, 4.0);
        style.spacing.window_margin = Margin::same(16);
        style.spacing.scroll.fade.strength = 0.0;
        style.interaction.selectable_labels = false;
        // The name field of the file dialog cannot be made as high as a finger needs, but it can reach that far.
        style.interaction.interact_radius = 12.0;
    });
    egui.options_mut(|options| {
        options.zoom_with_keyboard = false;
        // A finger slips further, and a child presses longer, than egui expects of a click.
        options.input_options.max_click_dist = 16.0;
        options.input_options.max_click_duration = f64::INFINITY;
    });
}
