//! The static type of an object.

/// The type of an object. Unlike the variant of its [`Value`](super::Value), it stays the same however
/// the figure moves, even while the object is undefined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Point,
    Line,
    Ray,
    Segment,
    Vector,
    Conic,
    Arc,
    Cubic,
    Polygon,
    Locus,
    PointSet,
    Tiling,
    Collineation,
    Correlation,
    NonlinearMap,
    Number,
    Boolean,
    /// A string literal in a statement.
    Quotation,
    Text,
    /// The pixels of a picture, as an operand in a statement.
    Bitmap,
    Picture,
    SpacePoint,
    Plane,
    Solid,
    /// The triangles of a mesh file, as an operand in a statement.
    Mesh,
    Geometry,
}

impl Kind {
    /// Returns whether an object of this kind shows its name by default.
    #[inline]
    pub fn is_labelled(self) -> bool {
        matches!(self, Self::Point | Self::SpacePoint | Self::Number | Self::Boolean)
    }

    /// Returns whether an object of this kind has a shape to draw, in the plane or in space.
    #[inline]
    pub fn has_shape(self) -> bool {
        !matches!(
            self,
            Self::Collineation
                | Self::Correlation
                | Self::NonlinearMap
                | Self::Number
                | Self::Boolean
                | Self::Quotation
                | Self::Bitmap
                | Self::Mesh
                | Self::Geometry
        )
    }

    /// Returns whether an object of this kind lives in space, so that only a 3D view shows it.
    #[inline]
    pub fn is_spatial(self) -> bool {
        matches!(self, Self::SpacePoint | Self::Plane | Self::Solid)
    }

    /// Returns the English word that users read for this kind.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Line => "line",
            Self::Ray => "ray",
            Self::Segment => "segment",
            Self::Vector => "vector",
            Self::Conic => "conic",
            Self::Arc => "arc",
            Self::Cubic => "cubic",
            Self::Polygon => "polygon",
            Self::Locus => "locus",
            Self::PointSet => "attractor",
            Self::Tiling => "tiling",
            Self::Collineation => "collineation",
            Self::Correlation => "correlation",
            Self::NonlinearMap => "curved map",
            Self::Number => "number",
            Self::Boolean => "condition",
            Self::Quotation => "quotation",
            Self::Text => "text",
            Self::Bitmap => "bitmap",
            Self::Picture => "picture",
            Self::SpacePoint => "point in space",
            Self::Plane => "plane",
            Self::Solid => "solid",
            Self::Mesh => "mesh",
            Self::Geometry => "geometry",
        }
    }
}
