//! The stored form of a free object's coordinates, and of an object's definition in a document.

use glam::DVec3;
use poncelet_math::{Complex, ONE, Triple};
use poncelet_ops::{Bitmap, BitmapError, Given, Mesh, Number};
use serde::{Deserialize, Serialize};

/// A complex number as its real and imaginary parts.
type ComplexPair = (f64, f64);

/// What an object is: a construction, or a free value in the simplest variant that holds it exactly.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename = "Definition")]
pub enum StoredDefinition {
    /// The name of a command and the names of its operands. Only documents use this variant.
    #[serde(rename = "Made")]
    Constructed(String, Vec<String>),
    Point(f64, f64),
    Line(f64, f64, f64),
    Number(f64),
    Angle(f64),
    HomogeneousPoint(ComplexPair, ComplexPair, ComplexPair),
    ComplexLine(ComplexPair, ComplexPair, ComplexPair),
    ComplexNumber(f64, f64),
    ComplexAngle(f64, f64),
    #[serde(rename = "Words")]
    Text(String),
    /// A PNG or JPEG file in base64.
    Bitmap(String),
    SpacePoint(f64, f64, f64),
    /// A closed triangle mesh in base64, as `docs/reference/files.md` describes.
    Mesh(String),
    /// The coefficients that the command `Conic` takes. This variant occurs only in lists of roots.
    Conic([ComplexPair; 6]),
}

/// Why a [`StoredDefinition`] gives no free value.
#[derive(Debug)]
pub enum DefinitionError {
    Bitmap(BitmapError),
    DamagedMesh,
    /// A coordinate is not finite or is out of range, or the variant is not that of a free object.
    InvalidCoordinates,
}

impl From<&Given> for StoredDefinition {
    fn from(given: &Given) -> Self {
        let pair = |z: Complex| (z.re, z.im);
        let is_real = |v: Triple| v.im() == DVec3::ZERO;
        match *given {
            Given::Text(ref text) => Self::Text(text.as_ref().into()),
            Given::Bitmap(ref bitmap) => Self::Bitmap(bitmap.to_base64()),
            Given::Mesh(ref mesh) => Self::Mesh(mesh.to_base64()),
            Given::SpacePoint(point) => {
                Self::SpacePoint(point.position().x, point.position().y, point.position().z)
            }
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

impl StoredDefinition {
    /// Returns the value of the free object that this defines.
    pub fn to_given(&self) -> Result<Given, DefinitionError> {
        let triple = |pairs: [ComplexPair; 3]| Triple::from(pairs.map(|(re, im)| Complex::new(re, im)));
        let given = match *self {
            Self::Constructed(..) | Self::Conic(_) => return Err(DefinitionError::InvalidCoordinates),
            Self::Bitmap(ref data) => {
                Given::Bitmap(Bitmap::from_base64(data).map_err(DefinitionError::Bitmap)?.into())
            }
            Self::Mesh(ref data) => {
                Given::Mesh(Mesh::from_base64(data).ok_or(DefinitionError::DamagedMesh)?.into())
            }
            Self::SpacePoint(x, y, z) => {
                Given::space_point_at([x, y, z].into()).map_err(|_| DefinitionError::InvalidCoordinates)?
            }
            Self::Text(ref text) => Given::Text(text.as_str().into()),
            Self::Point(x, y) => Given::Point(Triple::real(x, y, 1.0)),
            Self::Line(a, b, c) => Given::Line(Triple::real(a, b, c)),
            Self::Number(value) => Given::Number(Number::scalar(value.into())),
            Self::Angle(value) => Given::Number(Number::angle(value.into())),
            Self::HomogeneousPoint(x, y, z) => Given::Point(triple([x, y, z])),
            Self::ComplexLine(a, b, c) => Given::Line(triple([a, b, c])),
            Self::ComplexNumber(re, im) => Given::Number(Number::scalar(Complex::new(re, im))),
            Self::ComplexAngle(re, im) => Given::Number(Number::angle(Complex::new(re, im))),
        };
        let is_finite = match given {
            Given::Point(v) | Given::Line(v) => v.to_array().iter().all(|entry| entry.is_finite()),
            Given::Number(number) => number.value.is_finite(),
            Given::Text(_) | Given::Bitmap(_) | Given::SpacePoint(_) | Given::Mesh(_) => true,
        };
        if is_finite { Ok(given) } else { Err(DefinitionError::InvalidCoordinates) }
    }
}
