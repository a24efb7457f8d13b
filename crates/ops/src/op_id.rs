//! The typed identity of a command, and its name in scripts and documents.

use std::sync::LazyLock;

macro_rules! op_ids {
    ($($id:ident = $name:literal,)*) => {
        /// Which command an entry of the table belongs to. The overloads of a command share one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum OpId {
            $(#[doc = concat!("The operation that is stored as \"", $name, "\".")] $id,)*
        }

        impl OpId {
            /// Every identity, in the order of its discriminant.
            pub const ALL: &[Self] = &[$(Self::$id,)*];

            /// Returns the name in scripts and documents. It is stored, so it must never change.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$id => $name,)*
                }
            }
        }
    };
}

op_ids! {
    Abs = "abs",
    Acos = "acos",
    Add = "+",
    Affinity = "Affinity",
    Alias = "=",
    And = "And",
    Angle = "Angle",
    AngleBisector = "AngleBisector",
    Arc = "Arc",
    AreCollinear = "AreCollinear",
    AreConcurrent = "AreConcurrent",
    AreConcyclic = "AreConcyclic",
    AreParallel = "AreParallel",
    ArePerpendicular = "ArePerpendicular",
    Area = "Area",
    Asin = "asin",
    Asymptote = "Asymptote",
    Atan = "atan",
    Atan2 = "atan2",
    Axes = "Axes",
    Box = "Box",
    Ceil = "ceil",
    Center = "Center",
    CentralCollineation = "CentralCollineation",
    Centroid = "Centroid",
    Circle = "Circle",
    CircularArc = "CircularArc",
    CircularSector = "CircularSector",
    CircumcircularArc = "CircumcircularArc",
    ClosestPoint = "ClosestPoint",
    Compass = "Compass",
    Compose = "Compose",
    Conic = "Conic",
    ConvexHull = "ConvexHull",
    Coordinates = "(x, y)",
    Correlation = "Correlation",
    Cos = "cos",
    Cosh = "cosh",
    CrossRatio = "CrossRatio",
    Cube = "Cube",
    Cubic = "Cubic",
    CubicRoot = "CubicRoot",
    Cut = "Cut",
    Difference = "Difference",
    Dilate = "Dilate",
    Dilation = "Dilation",
    Direction = "Direction",
    Distance = "Distance",
    Divide = "/",
    Dodecahedron = "Dodecahedron",
    Dot = "Dot",
    Ellipse = "Ellipse",
    Envelope = "Envelope",
    Equal = "==",
    Exp = "exp",
    FitLine = "FitLine",
    FitLineX = "FitLineX",
    Floor = "floor",
    Focus = "Focus",
    Free = "",
    Geometry = "(geometry)",
    Greater = ">",
    GreaterOrEqual = ">=",
    HarmonicConjugate = "HarmonicConjugate",
    HomogeneousLine = "[a : b : c]",
    HomogeneousPoint = "(x : y : z)",
    Hyperbola = "Hyperbola",
    Icosahedron = "Icosahedron",
    If = "If",
    Ifs = "IFS",
    Im = "im",
    Incircle = "Incircle",
    InnerAngle = "InnerAngle",
    Intersect = "Intersect",
    Intersection = "Intersection",
    Inverse = "Inverse",
    Inversion = "Inversion",
    IsDefined = "IsDefined",
    IsOn = "IsOn",
    IsTangent = "IsTangent",
    Less = "<",
    LessOrEqual = "<=",
    Line = "Line",
    LineAtAngle = "LineAtAngle",
    LinePair = "LinePair",
    LineWithCrossRatio = "LineWithCrossRatio",
    Ln = "ln",
    Locus = "Locus",
    Map = "Map",
    Max = "max",
    Mesh = "Mesh",
    Midpoint = "Midpoint",
    Min = "min",
    Minus = "-",
    Multiply = "*",
    Not = "Not",
    Octahedron = "Octahedron",
    Or = "Or",
    OtherPoint = "OtherPoint",
    OtherTangent = "OtherTangent",
    Parabola = "Parabola",
    Perimeter = "Perimeter",
    PerpendicularBisector = "PerpendicularBisector",
    PerpendicularLine = "PerpendicularLine",
    Picture = "Picture",
    Plane = "Plane",
    Point = "Point",
    PointPair = "PointPair",
    PointWithCrossRatio = "PointWithCrossRatio",
    Polar = "Polar",
    Polarity = "Polarity",
    Polygon = "Polygon",
    Polyline = "Polyline",
    Power = "^",
    Prism = "Prism",
    Projectivity = "Projectivity",
    Radius = "Radius",
    Ray = "Ray",
    Re = "re",
    Reflect = "Reflect",
    Reflection = "Reflection",
    Require = "Require",
    Rotate = "Rotate",
    Rotation = "Rotation",
    Round = "round",
    Sector = "Sector",
    Segment = "Segment",
    Semicircle = "Semicircle",
    Sgn = "sgn",
    Side = "Side",
    Similarity = "Similarity",
    Sin = "sin",
    Sinh = "sinh",
    Slider = "Slider",
    Slope = "Slope",
    SpaceCoordinates = "(x, y, z)",
    SplitLines = "SplitLines",
    SplitPoints = "SplitPoints",
    Sqrt = "sqrt",
    Tan = "tan",
    Tangent = "Tangent",
    TangentCircle = "TangentCircle",
    Tanh = "tanh",
    Tetrahedron = "Tetrahedron",
    Text = "Text",
    TextAt = "TextAt",
    Tiling = "Tiling",
    TouchingConic = "TouchingConic",
    Transformation = "Transformation",
    Translate = "Translate",
    Translation = "Translation",
    Union = "Union",
    Vector = "Vector",
    Vertex = "Vertex",
    Volume = "Volume",
    X = "x",
    Y = "y",
}

impl OpId {
    /// Looks up a name that a user typed or a file stored, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        fn lowercase(name: &str) -> impl Iterator<Item = u8> {
            name.bytes().map(|byte| byte.to_ascii_lowercase())
        }
        static BY_NAME: LazyLock<Vec<OpId>> = LazyLock::new(|| {
            let mut ids = Vec::from_iter(OpId::ALL.iter().copied().filter(|&id| id != OpId::Free));
            ids.sort_by(|a, b| lowercase(a.name()).cmp(lowercase(b.name())));
            ids
        });
        let index = BY_NAME.binary_search_by(|id| lowercase(id.name()).cmp(lowercase(name))).ok()?;
        Some(BY_NAME[index])
    }
}
