//! The layout of a document. What is stored under a released version must stay readable, so these
//! types change only together with [`VERSION`] and a migration. `docs/files.md` describes them.

use poncelet_math::{Complex, ONE, Triple};
use poncelet_ops::{Given, Number, PathParameter};
use serde::{Deserialize, Serialize};

pub(crate) const VERSION: u64 = 1;

/// The part that every version has.
#[derive(Deserialize)]
pub(crate) struct Header {
    pub version: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Document {
    pub version: u64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub title: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    /// That of the first view.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub window: Option<[f64; 4]>,
    #[serde(default)]
    pub grid: bool,
    #[serde(default)]
    pub axes: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub snap: bool,
    /// What new objects are made in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub geometry: Option<String>,
    /// Empty for one Cartesian view with nothing of its own but the window.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub views: Vec<ViewEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub split: Option<[f64; 2]>,
    pub objects: Vec<Entry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ink: Vec<InkEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub macros: Vec<String>,
    /// The statement of each step.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub story: Vec<String>,
    /// The index of the page that is open.
    #[serde(default, skip_serializing_if = "is_default")]
    pub page: usize,
    /// Those after the first. They have no macros or pages of their own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pages: Vec<Document>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct InkEntry {
    #[serde(default, skip_serializing_if = "is_default")]
    pub view: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub color: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub highlight: bool,
    pub places: Vec<[f64; 2]>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ViewEntry {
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
    /// What is made in it by hand, if that is not the document's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub geometry: Option<OwnGeometry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub complex: Option<bool>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub hidden: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub nodes: Vec<(String, f64, f64)>,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum OwnGeometry {
    Euclidean,
    Object(String),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Entry {
    /// `#` and a number, for an object that has no name.
    pub name: String,
    pub is: Definition,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub geometry: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub choice: Option<Choice>,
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
    pub dash: poncelet_core::board::Dash,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text_size: Option<f32>,
    /// The name of a condition, which may come later.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shown_if: Option<String>,
}

/// A complex number as its real and imaginary parts.
type Pair = (f64, f64);

#[derive(Serialize, Deserialize)]
pub(crate) enum Definition {
    /// A command and the names of its operands.
    Made(String, Vec<String>),
    Point(f64, f64),
    Line(f64, f64, f64),
    Number(f64),
    Angle(f64),
    HomogeneousPoint(Pair, Pair, Pair),
    ComplexLine(Pair, Pair, Pair),
    ComplexNumber(f64, f64),
    ComplexAngle(f64, f64),
    Words(String),
    /// A PNG or JPEG file in base64.
    Bitmap(String),
    SpacePoint(f64, f64, f64),
    /// Closed triangles in base64, as `docs/files.md` describes.
    Mesh(String),
    /// Only among roots: the coefficients that the command `Conic` takes.
    Conic([Pair; 6]),
}

/// Which of its possible places an object is at.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Choice {
    /// Its index among all the results, and those results.
    Root(usize, Vec<Definition>),
    OnPath {
        put: [f64; 2],
        reading: Option<PathParameter>,
    },
    /// The states of the locus's driver and of its roots, for this point.
    OnLocus {
        put: [f64; 2],
        driver: Box<Choice>,
        choices: Vec<Choice>,
    },
    /// Of a driver that is a free number.
    Value(Definition),
    /// It has had no value yet.
    Wish {
        near: Option<[f64; 2]>,
        rank: usize,
    },
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl From<Given> for Definition {
    fn from(given: Given) -> Self {
        let pair = |z: Complex| (z.re, z.im);
        let is_real = |v: Triple| v.im() == glam::DVec3::ZERO;
        match given {
            Given::Words(words) => Self::Words(words.as_ref().into()),
            Given::Bitmap(bitmap) => Self::Bitmap(bitmap.to_base64()),
            Given::SpacePoint(point) => Self::SpacePoint(point.place().x, point.place().y, point.place().z),
            Given::Mesh(mesh) => Self::Mesh(mesh.to_base64()),
            Given::Point(v) if is_real(v) && v.z == ONE => Self::Point(v.x.re, v.y.re),
            Given::Point(v) => Self::HomogeneousPoint(pair(v.x), pair(v.y), pair(v.z)),
            Given::Line(v) if is_real(v) => Self::Line(v.x.re, v.y.re, v.z.re),
            Given::Line(v) => Self::ComplexLine(pair(v.x), pair(v.y), pair(v.z)),
            Given::Number(Number { value: Complex { re, im }, is_angle }) => match (im == 0.0, is_angle) {
                (true, false) => Self::Number(re),
                (true, true) => Self::Angle(re),
                (false, false) => Self::ComplexNumber(re, im),
                (false, true) => Self::ComplexAngle(re, im),
            },
        }
    }
}

impl Definition {
    /// The free object that it is, unless it is made, is in base64, or holds a number that is out of range.
    pub fn given(&self) -> Option<Given> {
        let triple = |pairs: [Pair; 3]| Triple::from(pairs.map(|(re, im)| Complex::new(re, im)));
        let given = match *self {
            Self::Made(..) | Self::Conic(_) | Self::Bitmap(_) | Self::Mesh(_) => return None,
            Self::SpacePoint(x, y, z) => Given::in_space([x, y, z].into()).ok()?,
            Self::Words(ref words) => Given::Words(words.as_str().into()),
            Self::Point(x, y) => Given::Point(Triple::real(x, y, 1.0)),
            Self::Line(a, b, c) => Given::Line(Triple::real(a, b, c)),
            Self::Number(value) => Given::Number(Number::plain(value.into())),
            Self::Angle(value) => Given::Number(Number::angle(value.into())),
            Self::HomogeneousPoint(x, y, z) => Given::Point(triple([x, y, z])),
            Self::ComplexLine(a, b, c) => Given::Line(triple([a, b, c])),
            Self::ComplexNumber(re, im) => Given::Number(Number::plain(Complex::new(re, im))),
            Self::ComplexAngle(re, im) => Given::Number(Number::angle(Complex::new(re, im))),
        };
        let is_finite = match given {
            Given::Point(v) | Given::Line(v) => v.to_array().iter().all(|entry| entry.is_finite()),
            Given::Number(number) => number.value.is_finite(),
            Given::Words(_) | Given::Bitmap(_) | Given::SpacePoint(_) | Given::Mesh(_) => true,
        };
        is_finite.then_some(given)
    }
}
