//! The table that defines GeoGebra's commands, functions and operators. Each row is one overload, written as
//! an expression in other GeoGebra commands and in Poncelet's operations, which have an `@` before their names.
//!
//! The operands are `a`, `b`, `c` and so on; `all` is all of them. Their signature has a letter for each:
//!
//! | Letter | Takes | Letter | Takes |
//! | --- | --- | --- | --- |
//! | `P` | a point | `N` | a number, or a shape as its measure |
//! | `V` | a vector | `B` | a condition |
//! | `X` | a point or a vector, as coordinates | `Z` | a number or a complex number |
//! | `L` | a line, ray or segment | `S` | a segment |
//! | `C` | a conic or an arc | `A` | an arc |
//! | `G` | a polygon | `O` | anything |
//!
//! A last `*` repeats the letter before it. The first signature that fits counts. Where that has several
//! rows, the stored value decides between them. A row may end in a remark for the report.

use std::sync::LazyLock;

use bevy_platform::collections::HashMap;
use poncelet_ops::OpId;

/// One row of the table: what a GeoGebra command means for one signature.
pub(super) struct Overload {
    pub name: &'static str,
    /// A letter for each operand, as the module's documentation lists them.
    pub signature: &'static str,
    /// An expression in GeoGebra's syntax, in terms of the operands.
    pub definition: &'static str,
    /// How the result differs from GeoGebra's, for the report.
    pub remark: Option<&'static str>,
}

/// Other names of commands, past or present, each with the name that the table uses.
const SYNONYMS: &str = "AngleBisector=AngularBisector PerpendicularBisector=LineBisector PerpendicularLine=OrthogonalLine \
    Reflect=Mirror Centre=Center Polyline=PolyLine CircularArc=CircleArc CircularSector=CircleSector \
    CircumcircularArc=CircumcircleArc CircumcircularSector=CircumcircleSector PerpendicularVector=OrthogonalVector \
    UnitPerpendicularVector=UnitOrthogonalVector MajorAxis=FirstAxis MinorAxis=SecondAxis FitLine=FitLineY \
    SemiMajorAxisLength=FirstAxisLength SemiMinorAxisLength=SecondAxisLength LinearEccentricity=Excentricity \
    ConjugateDiameter=Diameter IsDefined=Defined Circumference=Perimeter RigidPolygon=Polygon FormulaText=Text LaTeX=Text \
    arcsin=asin arccos=acos arctan=atan arcsind=asin arccosd=acos arctand=atan asind=asin acosd=acos atand=atan \
    arctan2=atan2 atan2d=atan2 sign=sgn log10=lg log2=ld imaginary=im real=re ≟=AreEqual ∥=AreParallel ⊥=ArePerpendicular";

/// The table. Each line is `name signature : definition`, with an optional ` : remark`.
const ROWS: &str = "
AffineRatio PPP : ((c - a) * (b - a)) / ((b - a) * (b - a))
Angle PPP : @Angle[a, b, c]
Angle LL : @Angle[a, b]
Angle LL : @Angle[a, @Dilate[b, -1, @Intersect[whole[a], whole[b]]]]
Angle VV : @Angle[@Vector[(0, 0) + a], @Vector[(0, 0) + b]]
Angle X : @Angle[(1, 0), (0, 0), a]
Angle N : @Angle[a]
Angle C : @Angle[xAxis, FirstAxis[a]]
Angle C : @Angle[xAxis, @Dilate[FirstAxis[a], -1, Center[a]]]
InnerAngle PPP : @InnerAngle[a, b, c]
InnerAngle LL : @InnerAngle[a, b]
InnerAngle LL : @InnerAngle[a, @Dilate[b, -1, @Intersect[whole[a], whole[b]]]]
InnerAngle VV : @InnerAngle[@Vector[(0, 0) + a], @Vector[(0, 0) + b]]
InnerAngle X : @InnerAngle[(1, 0), (0, 0), a]
InnerAngle N : @min[@Angle[a], @Angle[-a]]
AngularBisector PPP : @Line[b, @Rotate[a, @atan2[(a - b) ⊗ (c - b), @Dot[a - b, c - b]] / 2, b]]
AngularBisector LL : @AngleBisector[a, b]
Arc CPP : @Arc[a, b, c]
Arc CNN : @Arc[a, @Point[whole[a], Mod[b / (2 π) + 0.5, 1]], @Point[whole[a], Mod[c / (2 π) + 0.5, 1]]]
Area PPP* : @Area[@Polygon[all]]
Area O : @Area[a]
AreCollinear PPP : @AreCollinear[all]
AreConcurrent LLL : @AreConcurrent[all]
AreConcyclic PPPP : @AreConcyclic[all]
AreCongruent CC : Radius[a] ≟ Radius[b]
AreCongruent SS : @equal[Length[a], Length[b]]
AreCongruent VV : Length[a] ≟ Length[b]
AreCongruent GG : Area[a] ≟ Area[b] ∧ Perimeter[a] ≟ Perimeter[b] : only areas and perimeters are compared
AreCongruent NN : @equal[a, b]
AreEqual XX : @equal[a, b]
AreEqual NN : @equal[a, b]
AreEqual OO : @equal[a, b]
AreParallel OO : @AreParallel[a, b]
ArePerpendicular OO : @ArePerpendicular[a, b]
Asymptote C : @Asymptote[a]
Axes C : @Axes[a]
Center C : @Center[a]
Centroid G : @Centroid[a]
Circle PPP : @Circle[a, b, c]
Circle PP : @Circle[a, b]
Circle PS : @Circle[a, b]
Circle PL : @Circle[a, @Distance[a, whole[b]]]
Circle PN : @Circle[a, b]
CircleArc PPP : @CircularArc[a, b, c]
CircleSector PPP : @CircularSector[a, b, c]
CircumcircleArc PPP : @CircumcircularArc[a, b, c]
CircumcircleSector PPP : @Sector[@CircumcircularArc[a, b, c]]
ClosestPoint OP : @ClosestPoint[a, b]
Conic PPPPP : @Conic[all]
Conic NNNNNN : @Conic[all]
Conic NNNNNN : @Conic[a, c, f, b, d, e]
CopyFreeObject O : a : the copy follows its original
Corner ON : @Vertex[a, b]
Cross XX : a ⊗ b
CrossRatio PPPP : @CrossRatio[all]
Defined O : @IsDefined[a]
Diameter VC : @Polar[@Intersect[@Line[a], infinity], b]
Diameter LC : @Polar[@Intersect[whole[a], infinity], b]
Dilate ONP : @Dilate[a, b, c]
Dilate ON : @Dilate[a, b]
Direction V : a
Direction S : Vector[@Vertex[a, 1], @Vertex[a, 2]]
Direction L : Vector[@Direction[a]]
Direction L : Vector[-@Direction[a]]
Directrix C : @Polar[@Focus[a], a]
Distance PP : @Distance[a, b]
Distance PG : @Distance[a, @ClosestPoint[b, a]]
Distance PO : @Distance[a, b]
Distance PO : @Distance[a, whole[b]]
Distance OP : Distance[b, a]
Distance LL : @If[@AreParallel[a, b], @Distance[@Point[whole[a], 0.5], whole[b]], 0]
Div NN : floor(a / abs(b)) sgn(b)
Dot XX : @Dot[a, b]
DynamicCoordinates PNN : (b, c) : it is moved by the point that it is made from
Eccentricity C : Excentricity[a] / FirstAxisLength[a]
Ellipse PPP : @Ellipse[a, b, c]
Ellipse PPN : @Ellipse[a, b, c]
Envelope LO : @Envelope[a, b]
Excentricity C : @Distance[@Center[a], @Focus[a]]
FirstAxis C : @Axes[a]
FirstAxisLength C : @Distance[@Center[a], @Intersect[@Line[@Center[a], @Focus[a]], a]]
FirstAxisLength C : @Distance[@Center[a], a]
FitLineX PP* : @FitLineX[all]
FitLineY PP* : @FitLine[all]
Focus C : @Focus[a]
Hyperbola PPP : @Hyperbola[a, b, c]
Hyperbola PPN : @Ellipse[a, b, c]
Incircle PPP : @Incircle[a, b, c]
IsInteger N : a ≟ round(a)
IsTangent OO : @IsTangent[a, b]
Length S : @Distance[a]
Length X : sqrt(@Dot[a, a])
Length A : @Perimeter[a]
Length G : @Perimeter[a]
Line PP : @Line[a, b]
Line PV : @Line[a, b]
Line PL : @Line[a, b]
LineBisector PP : @PerpendicularBisector[a, b]
LineBisector S : @PerpendicularBisector[a]
Locus PO : @Locus[a, b]
Max NN : @max[a, b]
Midpoint PP : @Midpoint[a, b]
Midpoint S : @Midpoint[a]
Midpoint C : @Center[a]
Min NN : @min[a, b]
Mirror OA : @Reflect[a, whole[b]]
Mirror OO : @Reflect[a, b]
Mod NN : a - abs(b) floor(a / abs(b))
OrthogonalLine PV : @PerpendicularLine[a, b]
OrthogonalLine PL : @PerpendicularLine[a, b]
OrthogonalLine PLO : @PerpendicularLine[a, b]
OrthogonalVector X : Vector[@Rotate[a, 90°]]
OrthogonalVector L : OrthogonalVector[Direction[a]]
Parabola PL : @Parabola[a, b]
Parameter C : @Distance[@Focus[a], Directrix[a]]
Perimeter A : @Perimeter[a] + 2 @Radius[a]
Perimeter A : @Perimeter[a]
Perimeter O : @Perimeter[a]
Point PV : a + b
Point ON : @Point[a, b]
Point ON : @Point[a] : it slides along its path, and not by its parameter
Point A : @Point[a]
Point A : @Point[@Segment[@Center[a], @Point[a, 0]]] : it keeps to one radius of its sector
Point A : @Point[@Segment[@Center[a], @Point[a, 1]]] : it keeps to one radius of its sector
Point O : @Point[a]
Polar PC : @Polar[a, b]
Polar LC : @Polar[a, b]
PolyLine PP* : @Polyline[all]
Prove B : a : Prove is not run, so it only tests its claim on the present figure; Verify(…) tries random ones
Radius C : @Radius[a]
Ray PP : @Ray[a, b]
Ray PV : @Ray[a, a + b]
Rotate ONP : @Rotate[a, b, c]
Rotate ON : @Rotate[a, b]
SecondAxis C : @PerpendicularLine[@Center[a], @Axes[a]]
SecondAxisLength C : sqrt(abs(FirstAxisLength[a]² - Excentricity[a]²))
Sector COO : @Sector[Arc[a, b, c]]
Segment PP : @Segment[a, b]
Semicircle PP : @Semicircle[a, b]
Slope L : @Slope[a]
Tangent PC : @Tangent[a, b]
Tangent CP : @Tangent[b, a]
Tangent LC : @Tangent[@Intersect[whole[a], infinity], b]
Tangent CC : @Tangent[a, b]
Tangent PO : @Tangent[a, b]
ToPoint X : a
Translate VP : Vector[b, b + a]
Translate OX : @Translate[a, b]
TriangleCenter PPPN : @Center[@Incircle[a, b, c]]
TriangleCenter PPPN : (a + b + c) / 3
TriangleCenter PPPN : @Center[@Circle[a, b, c]]
TriangleCenter PPPN : a + b + c - 2 @Center[@Circle[a, b, c]]
TriangleCenter PPPN : (a + b + c - @Center[@Circle[a, b, c]]) / 2
TriangleCenter PPPN : Trilinear[a, b, c, Distance[b, c], Distance[c, a], Distance[a, b]]
Trilinear PPPNNN : (d Distance[b, c] a + e Distance[c, a] b + f Distance[a, b] c) / (d Distance[b, c] + e Distance[c, a] + f Distance[a, b])
UnitOrthogonalVector O : OrthogonalVector[UnitVector[a]]
UnitVector X : Vector[a / Length[a]]
UnitVector L : Vector[@Direction[a]]
UnitVector L : Vector[-@Direction[a]]
Vertex C : @Intersect[@Axes[a], a]
Vertex ON : @Vertex[a, b]
x X : @x[a]
x Z : @re[a]
y X : @y[a]
y Z : @im[a]
re X : @x[a]
re Z : @re[a]
im X : @y[a]
im Z : @im[a]
abs Z : @abs[a]
abs X : Length[a]
arg X : @atan2[y(a), x(a)]
conjugate Z : re(a) - ί im(a)
sqrt Z : @sqrt[a]
cbrt N : nroot(a, 3)
nroot NN : sgn(a) abs(a)^(1 / b)
exp Z : @exp[a]
ln Z : @ln[a]
log Z : @ln[a]
log NN : ln(b) / ln(a)
lg N : ln(a) / ln(10)
ld N : ln(a) / ln(2)
sin Z : @sin[a]
cos Z : @cos[a]
tan Z : @tan[a]
cot N : cos(a) / sin(a)
sec N : 1 / cos(a)
csc N : 1 / sin(a)
asin N : @asin[a]
acos N : @acos[a]
atan N : @atan[a]
atan2 NN : @atan2[a, b]
sinh N : @sinh[a]
cosh N : @cosh[a]
tanh N : @tanh[a]
asinh N : ln(a + sqrt(a² + 1))
acosh N : ln(a + sqrt(a² - 1))
atanh N : ln((1 + a) / (1 - a)) / 2
floor N : @floor[a]
ceil N : @ceil[a]
round N : @round[a]
round NN : round(a 10^b) / 10^b
sgn N : @sgn[a]
fractionalPart N : a - sgn(a) floor(abs(a))
(;) NN : (a cos(b), a sin(b))
⊗ XX : x(a) y(b) - y(a) x(b)
≠ OO : ¬(a ≟ b)
< NN : @less[a, b]
> NN : @greater[a, b]
≤ NN : @atMost[a, b]
≥ NN : @atLeast[a, b]
∈ PO : @IsOn[a, b]
¬ B : @Not[a]
∧ BB : @And[a, b]
∨ BB : @Or[a, b]
⊕ BB : a ≠ b
→ BB : ¬a ∨ b
";

/// Returns the operation that a row means by `@name`. Comparisons have words, as their symbols are no names.
pub(super) fn operation(name: &str) -> Option<OpId> {
    match name {
        "equal" => Some(OpId::Equal),
        "less" => Some(OpId::Less),
        "greater" => Some(OpId::Greater),
        "atMost" => Some(OpId::LessOrEqual),
        "atLeast" => Some(OpId::GreaterOrEqual),
        _ => OpId::from_name(name),
    }
}

/// Returns the name under which the table lists a command.
pub(super) fn canonical_name(name: &str) -> &str {
    static ALL: LazyLock<HashMap<&str, &str>> =
        LazyLock::new(|| SYNONYMS.split_whitespace().filter_map(|pair| pair.split_once('=')).collect());
    ALL.get(name).copied().unwrap_or(name)
}

/// Returns the overloads of a command, in the order of the table. An unknown command has none.
pub(super) fn named(name: &str) -> &'static [Overload] {
    static ALL: LazyLock<HashMap<&str, Vec<Overload>>> = LazyLock::new(|| {
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for overload in all() {
            by_name.entry(overload.name).or_default().push(overload);
        }
        by_name
    });
    ALL.get(name).map_or(&[], Vec::as_slice)
}

pub(super) fn all() -> impl Iterator<Item = Overload> {
    ROWS.lines().filter_map(|row| {
        let mut columns = row.split(" : ");
        let (name, signature) = columns.next()?.split_once(' ')?;
        Some(Overload { name, signature, definition: columns.next()?, remark: columns.next() })
    })
}
