//! The colour schemes.

use bevy_ecs::prelude::Resource;

use crate::board::Rgb;

/// The colour of the highlighter pen, and of the objects that a story points out, in every theme.
pub const HIGHLIGHT_COLOR: Rgb = Rgb::hex(0xf0c800);

/// The colours of the background, of the panels, and of objects that have no colour of their own.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct Theme {
    /// The background of the views.
    pub background: Rgb,
    /// Text, lines and determined points.
    pub foreground: Rgb,
    /// Axes and secondary text.
    pub muted: Rgb,
    pub grid: Rgb,
    /// Whatever can be dragged or is switched on.
    pub accent: Rgb,
    /// Conics, cubics and polygons.
    pub curve: Rgb,
    /// Warnings, and also measures, loci and pins.
    pub warning: Rgb,
    /// The real images of complex objects.
    pub complex: Rgb,
    /// The signs of requirements.
    pub requirement: Rgb,
    /// The lines that a requirement refers to but that are not drawn as objects.
    pub guide: Rgb,
    /// The unlit side of a sphere.
    pub shadow: Rgb,
    /// The background of panels.
    pub panel: Rgb,
    /// The outline of panels.
    pub border: Rgb,
    /// A factor on the width of strokes.
    pub stroke_scale: f64,
}

impl Theme {
    /// Dark ink on off-white paper. This is the default.
    pub const LIGHT: Self = Self {
        background: Rgb::hex(0xfcfaf5),
        foreground: Rgb::hex(0x252b38),
        muted: Rgb::hex(0x666d7a),
        grid: Rgb::hex(0xe4e1d8),
        accent: Rgb::hex(0x0a63c2),
        curve: Rgb::hex(0x00795a),
        warning: Rgb::hex(0xb63c00),
        complex: Rgb::hex(0x8e3bb0),
        requirement: Rgb::hex(0xb8175f),
        guide: Rgb::hex(0xb3b7bf),
        shadow: Rgb::hex(0xb4c3d8),
        panel: Rgb::hex(0xffffff),
        border: Rgb::hex(0xe4e0d5),
        stroke_scale: 1.0,
    };

    /// Light ink on a dark background.
    pub const DARK: Self = Self {
        background: Rgb::hex(0x161a22),
        foreground: Rgb::hex(0xe8eaf0),
        muted: Rgb::hex(0x9ba3b2),
        grid: Rgb::hex(0x2a303c),
        accent: Rgb::hex(0x6db8ff),
        curve: Rgb::hex(0x3fd0a4),
        warning: Rgb::hex(0xff9a62),
        complex: Rgb::hex(0xd9a0f5),
        requirement: Rgb::hex(0xff8fbb),
        guide: Rgb::hex(0x596172),
        shadow: Rgb::hex(0x3b4863),
        panel: Rgb::hex(0x232936),
        border: Rgb::hex(0x373f50),
        stroke_scale: 1.0,
    };

    /// Black on white, with thicker strokes.
    pub const HIGH_CONTRAST: Self = Self {
        background: Rgb::hex(0xffffff),
        foreground: Rgb::hex(0x000000),
        muted: Rgb::hex(0x222222),
        grid: Rgb::hex(0xbbbbbb),
        accent: Rgb::hex(0x0033b8),
        curve: Rgb::hex(0x00513b),
        warning: Rgb::hex(0x9c2500),
        complex: Rgb::hex(0x66008f),
        requirement: Rgb::hex(0x96004b),
        guide: Rgb::hex(0x777777),
        shadow: Rgb::hex(0xb8b8b8),
        panel: Rgb::hex(0xffffff),
        border: Rgb::hex(0x000000),
        stroke_scale: 1.6,
    };

    /// Lightens a colour that was chosen for a white background until it can be seen on this theme's.
    pub fn legible(&self, color: Rgb) -> Rgb {
        let lightness = |Rgb([red, green, blue]): Rgb| {
            (0.25 * f32::from(red) + 0.65 * f32::from(green) + 0.1 * f32::from(blue)) / 255.0
        };
        if lightness(self.background) > 0.5 {
            color
        } else {
            color.lerp(self.foreground, 1.0 - lightness(color) / 0.35)
        }
    }
}

impl Default for Theme {
    fn default() -> Self {
        Self::LIGHT
    }
}
