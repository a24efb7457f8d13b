//! How an object is drawn: its style, dash pattern and colour.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::Arc;

use bevy_ecs::prelude::Component;
use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Id;
use crate::i18n::tr;

/// How an object is drawn. The theme decides whatever is `None`.
#[derive(Component, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Style {
    pub is_hidden: bool,
    /// The object is shown only while this condition holds. A deleted condition is ignored.
    pub condition: Option<Id>,
    /// The text that the label shows instead of the name.
    pub caption: Option<Arc<str>>,
    pub shows_value: Option<bool>,
    pub dash: Dash,
    /// The font size of a text object, in pixels.
    pub text_size: Option<f32>,
    pub color: Option<Rgb>,
    /// The stroke width in pixels.
    pub thickness: Option<f32>,
    /// The opacity of the interior, from 0 to 1.
    pub fill: Option<f32>,
    pub shows_label: Option<bool>,
    /// The offset from the object to the centre of its label, in pixels to the right and upwards.
    pub label_offset: Option<Vec2>,
    pub has_trail: bool,
    /// Neither a drag nor the solver may move a pinned object.
    pub is_pinned: bool,
}

impl Style {
    pub const TEXT_SIZE_RANGE: RangeInclusive<f32> = 6.0..=200.0;
    pub const THICKNESS_RANGE: RangeInclusive<f32> = 0.0..=20.0;
    pub const FILL_RANGE: RangeInclusive<f32> = 0.0..=1.0;
    /// The greatest distance of a label from its object, in pixels.
    pub const MAX_LABEL_OFFSET: f32 = 1000.0;

    /// Checks that every number is in its range. The error is a message for the user.
    pub fn validate(&self) -> Result<(), String> {
        let label_distance = self.label_offset.map(|offset| offset.x.hypot(offset.y));
        let ranges = [
            ("thickness", self.thickness, Self::THICKNESS_RANGE),
            ("fill", self.fill, Self::FILL_RANGE),
            ("text size", self.text_size, Self::TEXT_SIZE_RANGE),
            ("label's distance", label_distance, 0.0..=Self::MAX_LABEL_OFFSET + 1.0),
        ];
        for (noun, value, range) in ranges {
            if value.is_some_and(|value| !range.contains(&value)) {
                let range = format!("{range:?}");
                return Err(tr!("the {noun} is not within {range}", noun = tr(noun), range));
            }
        }
        Ok(())
    }
}

/// The dash pattern of a stroke.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Dash {
    #[default]
    Solid,
    Dashed,
    Dotted,
}

impl Dash {
    /// Every pattern, with its name in scripts.
    pub const ALL: [(&str, Self); 3] =
        [("Solid", Self::Solid), ("Dashed", Self::Dashed), ("Dotted", Self::Dotted)];
}

/// A colour in sRGB, written `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    /// Named colours that colour-blind viewers can tell apart, after Okabe and Ito.
    pub const PALETTE: [(&str, Self); 7] = [
        ("blue", Self::hex(0x0072b2)),
        ("red", Self::hex(0xd55e00)),
        ("green", Self::hex(0x009e73)),
        ("orange", Self::hex(0xe69f00)),
        ("purple", Self::hex(0xcc79a7)),
        ("sky", Self::hex(0x56b4e9)),
        ("grey", Self::hex(0x8a919c)),
    ];

    /// Returns a hint that tells the user how to write a colour.
    pub fn syntax_hint() -> String {
        tr!(
            "write \"#rrggbb\", or one of {list}, black and white",
            list = Self::PALETTE.map(|(name, _)| name).join(", ")
        )
    }

    /// Interpolates each channel linearly towards `other`. The fraction is clamped to `0..=1`.
    pub fn lerp(self, other: Self, fraction: f32) -> Self {
        let fraction = fraction.clamp(0.0, 1.0);
        let mix = |from: u8, to: u8| f32::from(from) + (f32::from(to) - f32::from(from)) * fraction;
        Self(std::array::from_fn(|channel| mix(self.0[channel], other.0[channel]).round() as u8))
    }

    /// Makes a colour from the number `0xrrggbb`.
    pub const fn hex(digits: u32) -> Self {
        let [_, red, green, blue] = digits.to_be_bytes();
        Self([red, green, blue])
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}

impl FromStr for Rgb {
    type Err = ();

    /// Parses `#rrggbb`, `#rgb`, a name from the palette, `black` or `white`.
    fn from_str(text: &str) -> Result<Self, ()> {
        let text = text.trim().to_ascii_lowercase().replace("gray", "grey");
        let Some(digits) = text.strip_prefix('#') else {
            let black_and_white = [("black", Self::hex(0)), ("white", Self::hex(0xffffff))];
            let named = Self::PALETTE.into_iter().chain(black_and_white).find(|(name, _)| *name == text);
            return named.map(|(_, color)| color).ok_or(());
        };
        let digits: String = match digits.len() {
            3 => digits.chars().flat_map(|digit| [digit; 2]).collect(),
            _ => digits.into(),
        };
        let is_valid = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        u32::from_str_radix(&digits, 16).ok().filter(|_| is_valid).map(Self::hex).ok_or(())
    }
}
