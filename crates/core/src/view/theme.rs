use bevy_ecs::prelude::Resource;

use crate::board::Rgb;

/// The colours of the paper, of what has no colour of its own, and of the panels.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct Theme {
    pub paper: Rgb,
    /// Text, lines and determined points.
    pub ink: Rgb,
    /// Axes, measures and lesser text.
    pub quiet: Rgb,
    pub grid: Rgb,
    /// Whatever can be dragged or is switched on.
    pub accent: Rgb,
    pub curve: Rgb,
    pub warning: Rgb,
    /// The real images of complex elements.
    pub complex: Rgb,
    /// The marks of requirements, and the lines that they speak of though nobody drew them.
    pub rule: Rgb,
    pub guide: Rgb,
    /// The unlit side of a sphere.
    pub shade: Rgb,
    pub panel: Rgb,
    pub rim: Rgb,
    /// A factor on the width of strokes that have none of their own.
    pub weight: f64,
}

impl Theme {
    pub const LIGHT: Self = Self {
        paper: Rgb::hex(0xfcfaf5),
        ink: Rgb::hex(0x252b38),
        quiet: Rgb::hex(0x666d7a),
        grid: Rgb::hex(0xe4e1d8),
        accent: Rgb::hex(0x0a63c2),
        curve: Rgb::hex(0x00795a),
        warning: Rgb::hex(0xb63c00),
        complex: Rgb::hex(0x8e3bb0),
        rule: Rgb::hex(0xb8175f),
        guide: Rgb::hex(0xb3b7bf),
        shade: Rgb::hex(0xb4c3d8),
        panel: Rgb::hex(0xffffff),
        rim: Rgb::hex(0xe4e0d5),
        weight: 1.0,
    };

    pub const DARK: Self = Self {
        paper: Rgb::hex(0x161a22),
        ink: Rgb::hex(0xe8eaf0),
        quiet: Rgb::hex(0x9ba3b2),
        grid: Rgb::hex(0x2a303c),
        accent: Rgb::hex(0x6db8ff),
        curve: Rgb::hex(0x3fd0a4),
        warning: Rgb::hex(0xff9a62),
        complex: Rgb::hex(0xd9a0f5),
        rule: Rgb::hex(0xff8fbb),
        guide: Rgb::hex(0x596172),
        shade: Rgb::hex(0x3b4863),
        panel: Rgb::hex(0x232936),
        rim: Rgb::hex(0x373f50),
        weight: 1.0,
    };

    pub const HIGH_CONTRAST: Self = Self {
        paper: Rgb::hex(0xffffff),
        ink: Rgb::hex(0x000000),
        quiet: Rgb::hex(0x222222),
        grid: Rgb::hex(0xbbbbbb),
        accent: Rgb::hex(0x0033b8),
        curve: Rgb::hex(0x00513b),
        warning: Rgb::hex(0x9c2500),
        complex: Rgb::hex(0x66008f),
        rule: Rgb::hex(0x96004b),
        guide: Rgb::hex(0x777777),
        shade: Rgb::hex(0xb8b8b8),
        panel: Rgb::hex(0xffffff),
        rim: Rgb::hex(0x000000),
        weight: 1.6,
    };
}

impl Theme {
    /// A colour that was chosen for white paper, made light enough to be seen on this one.
    pub fn legible(&self, color: Rgb) -> Rgb {
        let lightness = |Rgb([red, green, blue]): Rgb| {
            (0.25 * f32::from(red) + 0.65 * f32::from(green) + 0.1 * f32::from(blue)) / 255.0
        };
        if lightness(self.paper) > 0.5 {
            color
        } else {
            color.towards(self.ink, 1.0 - lightness(color) / 0.35)
        }
    }
}

impl Default for Theme {
    fn default() -> Self {
        Self::LIGHT
    }
}
