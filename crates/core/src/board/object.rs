//! The components of an object.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use bevy_ecs::prelude::Component;
use poncelet_ops::{Formula, Kind, ObjectState, Operation, Value};
use smallvec::SmallVec;

use crate::i18n::tr;

/// An object's identity. Unlike its entity it survives deletion and undo, and it counts upwards
/// in the order of making.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(super) u64);

/// The present value of an object, up to date after [`Stage::Evaluate`](super::Stage::Evaluate).
#[derive(Component, Clone, Debug)]
pub struct Coordinates(pub(super) Value);

impl Coordinates {
    /// The value.
    pub fn value(&self) -> &Value {
        &self.0
    }
}

/// The name of an object. Nested calls and constants make objects that have none.
#[derive(Component, Clone, Debug)]
pub struct ObjectName(pub(super) String);

impl ObjectName {
    /// The name as it is written in a script.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// How an object is made.
#[derive(Component, Clone, Debug)]
pub struct Dependency {
    pub operation: &'static Operation,
    /// The operands; then the geometry that it was made in, unless that is Euclidean or does not matter.
    pub parents: SmallVec<[Id; 3]>,
    pub(super) has_geometry: bool,
    pub kind: Kind,
}

/// The objects that have this one as a parent.
#[derive(Component, Default)]
pub(super) struct Dependants(pub BTreeSet<Id>);

#[derive(Component)]
pub(super) struct StoredState(pub ObjectState);

/// How much of an object's place is its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freedom {
    Free,
    Sliding,
    Determined,
}

impl Dependency {
    pub fn operands(&self) -> &[Id] {
        &self.parents[..self.parents.len() - usize::from(self.has_geometry)]
    }

    pub fn geometry(&self) -> Option<Id> {
        self.parents.last().copied().filter(|_| self.has_geometry)
    }

    /// Whether it is a condition that the figure is kept to.
    pub fn is_requirement(&self) -> bool {
        self.kind == Kind::Boolean && self.operation.name() == poncelet_ops::table::REQUIRE
    }

    pub fn freedom(&self) -> Freedom {
        match self.operation.formula {
            Formula::Given => Freedom::Free,
            Formula::Sliding(_) | Formula::Following => Freedom::Sliding,
            Formula::One(_) | Formula::Several(_) | Formula::Swept { .. } => Freedom::Determined,
        }
    }
}

/// How an object looks. What is `None` is left to the theme.
#[derive(Component, Clone, Debug, Default, PartialEq)]
pub struct Style {
    pub is_hidden: bool,
    /// It is shown only while this condition holds. One that has been deleted does not count.
    pub condition: Option<Id>,
    /// What its label says in place of its name.
    pub caption: Option<std::sync::Arc<str>>,
    pub shows_value: Option<bool>,
    pub dash: Dash,
    /// Of a text, in pixels.
    pub text_size: Option<f32>,
    pub color: Option<Rgb>,
    /// The stroke width in pixels.
    pub thickness: Option<f32>,
    /// The opacity of its inside.
    pub fill: Option<f32>,
    pub shows_label: Option<bool>,
    /// From the object to the middle of its label, in pixels to the right and upwards.
    pub label_offset: Option<glam::Vec2>,
    pub has_trail: bool,
    /// Nothing moves it.
    pub is_pinned: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Dash {
    #[default]
    Solid,
    Dashed,
    Dotted,
}

impl Dash {
    pub const ALL: [(&str, Self); 3] =
        [("Solid", Self::Solid), ("Dashed", Self::Dashed), ("Dotted", Self::Dotted)];
}

impl Style {
    pub const TEXT_SIZES: std::ops::RangeInclusive<f32> = 6.0..=200.0;
    pub const THICKNESS: std::ops::RangeInclusive<f32> = 0.0..=20.0;
    pub const FILL: std::ops::RangeInclusive<f32> = 0.0..=1.0;
    pub const FARTHEST_LABEL: f32 = 1000.0;
}

/// Everything about an object but its value, which follows from this.
#[derive(Clone, Debug)]
pub struct Record {
    pub name: Option<String>,
    pub dependency: Dependency,
    pub memory: ObjectState,
    pub style: Style,
}

/// A colour in sRGB, written `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    /// Colours that stay apart for colour-blind viewers, after Okabe and Ito.
    pub const PALETTE: [(&str, Self); 7] = [
        ("blue", Self::hex(0x0072b2)),
        ("red", Self::hex(0xd55e00)),
        ("green", Self::hex(0x009e73)),
        ("orange", Self::hex(0xe69f00)),
        ("purple", Self::hex(0xcc79a7)),
        ("sky", Self::hex(0x56b4e9)),
        ("grey", Self::hex(0x8a919c)),
    ];

    /// The ways to write one, in words.
    pub fn forms() -> String {
        tr!(
            "write \"#rrggbb\", or one of {list}, black and white",
            list = Self::PALETTE.map(|(name, _)| name).join(", ")
        )
    }

    /// A share of the way to another colour, from 0 to 1.
    pub fn towards(self, other: Self, share: f32) -> Self {
        let mix =
            |from: u8, to: u8| f32::from(from) + (f32::from(to) - f32::from(from)) * share.clamp(0.0, 1.0);
        Self(std::array::from_fn(|k| mix(self.0[k], other.0[k]).round() as u8))
    }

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

    /// Reads `#rrggbb`, `#rgb`, or a name from the palette, black or white.
    fn from_str(text: &str) -> Result<Self, ()> {
        let text = text.trim().to_ascii_lowercase().replace("gray", "grey");
        let Some(digits) = text.strip_prefix('#') else {
            let plain = [("black", Self::hex(0)), ("white", Self::hex(0xffffff))];
            let named = Self::PALETTE.into_iter().chain(plain).find(|(name, _)| *name == text);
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
