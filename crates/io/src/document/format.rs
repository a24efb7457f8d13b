//! The layout of a document. What is stored under a released version must stay readable, so these
//! types, and those of `poncelet_core::board::stored`, change only together with [`VERSION`] and a
//! migration. `docs/reference/files.md` describes them.

use poncelet_core::board::Dash;
use poncelet_core::board::stored::{StoredDefinition, StoredState};
use serde::{Deserialize, Serialize};

/// The version of the format that is written, and the highest that can be read.
pub(super) const VERSION: u64 = 1;

/// The start of a document, which is the same in every version.
#[derive(Deserialize)]
pub(super) struct Header {
    pub version: u64,
}

/// One page. The first page also holds the macros and the other pages.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Document {
    pub version: u64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub title: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    /// The window of the first view: xmin, ymin, xmax, ymax.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub window: Option<[f64; 4]>,
    #[serde(default)]
    pub grid: bool,
    #[serde(default)]
    pub axes: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub snap: bool,
    /// The name of the geometry in which new objects are constructed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub geometry: Option<String>,
    /// It is empty if there is one Cartesian view, with default settings apart from its window.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub views: Vec<ViewEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub split: Option<[f64; 2]>,
    pub objects: Vec<ObjectEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ink: Vec<InkEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub macros: Vec<String>,
    /// The `Step(…)` statement of each step.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub story: Vec<String>,
    /// The index of the page that is open.
    #[serde(default, skip_serializing_if = "is_default")]
    pub page: usize,
    /// The pages after the first. They have no macros or pages of their own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pages: Vec<Document>,
}

/// One stroke of ink.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct InkEntry {
    #[serde(default, skip_serializing_if = "is_default")]
    pub view: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub color: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub highlight: bool,
    #[serde(rename = "places")]
    pub points: Vec<[f64; 2]>,
}

/// One view. A field that is absent has its default value, and objects are given by name.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ViewEntry {
    pub kind: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub window: Option<[f64; 4]>,
    /// A matrix, column by column.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub posture: Option<[f64; 9]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tilt: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub morph: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub map: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub absolute: Option<String>,
    /// The geometry in which the tools construct in this view, if that is not the page's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub geometry: Option<GeometryEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub complex: Option<bool>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub hidden: Vec<String>,
    /// The name, x and y of each node of a graph view that the user has dragged.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub nodes: Vec<(String, f64, f64)>,
}

/// The geometry of one view.
#[derive(Serialize, Deserialize)]
#[serde(rename = "OwnGeometry")]
pub(super) enum GeometryEntry {
    Euclidean,
    Object(String),
}

/// One object: its definition, its state and its style.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Entry", deny_unknown_fields)]
pub(super) struct ObjectEntry {
    /// An object that has no name is stored under `#` and a number.
    pub name: String,
    #[serde(rename = "is")]
    pub definition: StoredDefinition,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub geometry: Option<String>,
    #[serde(rename = "choice", default, skip_serializing_if = "Option::is_none")]
    pub state: Option<StoredState>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hidden: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub color: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub thickness: Option<f32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label_offset: Option<[f32; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fill: Option<f32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub trail: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub pinned: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub caption: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<bool>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub dash: Dash,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text_size: Option<f32>,
    /// The name of the condition under which the object is shown. It may come later in the list.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shown_if: Option<String>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
