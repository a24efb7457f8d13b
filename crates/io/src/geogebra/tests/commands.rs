//! Each overload of each command, checked against what is known of a 3-4-5 triangle and a few conics.

use poncelet_ops::Value;

use super::{expression, open, point, xml};
use crate::geogebra::{overloads, syntax};

const SCENE: &str = "c : Circle[A, 5]; e : Ellipse[(-4, 0), B, 5]; h : Hyperbola[(-5, 0), (5, 0), 4]; q : Parabola[(0, 1), y = -1]
s : Segment[B, C]; l : Line[B, C]; t : Polygon[A, B, C]; u : Vector[B, C]; v : Vector[A, B]; k : CircleArc[A, B, C]";

/// On each line, an expression of GeoGebra's, and a condition in Poncelet's language on its result `R`.
const CASES: &str = "
AffineRatio[A, B, (1, 0)] : R == 0.25
Angle[B, A, C] : R == 90°
Angle[C, A, B] : R == 270°
Angle[xAxis, yAxis] : R == 90°
Angle[v, u] : R == pi - atan(3 / 4)
Angle[(-1, -1)] : R == 225°
Angle[450°] : R < 91°
Angle[Rotate[e, 30°]] : sin(2 * R) == sin(60°)
AngularBisector[B, A, C] : R == [1 : -1 : 0]
AngularBisector[xAxis, yAxis] : Distance((1, 0), R) == sqrt(0.5)
Length[Arc[c, (5, 0), (0, 5)]] : R == 2.5 * pi
Length[Arc[c, (0, 5), (5, 0)]] : R == 7.5 * pi
Point[Arc[c, 0, π], 0.5] : R == (0, 5)
Area[A, B, C] : R == 6
Area[e] : R == 15 * pi
AreCollinear[A, B, (7, 0)] : R
AreCollinear[A, B, C] : Not(R)
AreConcurrent[l, xAxis, x = 4] : R
AreConcyclic[A, B, C, (4, 3)] : R
AreCongruent[c, Circle[B, C]] : R
AreCongruent[s, Segment[A, (5, 0)]] : R
AreCongruent[u, v] : Not(R)
AreCongruent[t, Mirror[t, l]] : R
AreCongruent[Angle[B, A, C], 90°] : R
AreEqual[u, (-4, 3)] : R
AreEqual[s, 5] : R
AreEqual[l, 3x + 4y = 12] : R
l ∥ Line[A, l] : R
xAxis ⊥ l : Not(R)
Asymptote[h] : Distance((5, 0), R) == 3
Axes[e] : IsOn(A, R)
Center[Circle[A, B, C]] : R == (2, 1.5)
Centroid[t] : R == (4 / 3, 1)
Circle[A, B] : Radius(R) == 4
Circle[B, s] : R == Circle((4, 0), 5)
Circle[A, l] : Radius(R) == 2.4
Length[CircleArc[A, B, C]] : R == 2 * pi
Area[CircleSector[A, C, B]] : R == 27 / 4 * pi
Length[CircumcircleArc[B, A, C]] : R == 2.5 * pi
Area[CircumcircleSector[B, A, C]] : R == 25 / 8 * pi
ClosestPoint[s, (9, 0)] : R == B
Conic[(5, 0), (-5, 0), (0, 3), (0, -3), (4, 1.8)] : R == e
Conic[9, 25, -225, 0, 0, 0] : R == e
CopyFreeObject[B] : R == (4, 0)
Corner[t, 3] : R == C
Cross[B, C] : R == 12
CrossRatio[A, (1, 0), (2, 0), (3, 0)] : R == 4 / 3
IsDefined[Intersect[c, x = 9]] : Not(R)
Diameter[v, e] : R == [1 : 0 : 0]
Diameter[l, c] : R == [4 : -3 : 0]
Dilate[C, 2, B] : R == (-4, 6)
Dilate[c, 2] : Radius(R) == 10
A + Direction[u] : R == (-4, 3)
A + Direction[s] : R == (-4, 3)
Directrix[q] : R == [0 : 1 : 1]
Distance[B, C] : R == 5
Distance[(-2, 1), t] : R == 2
Distance[A, l] : R == 2.4
Distance[c, B] : R == 1
Distance[l, Line[A, l]] : R == 2.4
Div[7, 2] + Mod[-7, 3] : R == 5
Dot[u, v] : R == -16
DynamicCoordinates[A, x(B), 2] : R == (4, 2)
Eccentricity[e] : R == 0.8
Ellipse[(-4, 0), B, C] : R == e
LinearEccentricity[h] : R == 5
Eccentricity[h] : R == 1.25
MajorAxis[e] : R == [0 : 1 : 0]
MinorAxis[e] : R == [1 : 0 : 0]
SemiMajorAxisLength[h] : R == 4
SemiMinorAxisLength[e] : R == 3
FitLine[{A, (1, 2), (2, 1)}] : R == [1 : -2 : 1]
FitLineX[{A, (2, 1), (1, 2)}] : R == [-2 : 1 : 1]
Focus[q] : R == (0, 1)
Hyperbola[(-5, 0), (5, 0), B] : R == h
Incircle[A, B, C] : R == Circle((1, 1), 1)
IsInteger[Distance[B, C]] : R
IsTangent[x = 5, c] : R
Length[s] + Length[u] + Length[C] : R == 13
Length[PolyLine[A, B, C]] : R == 9
Line[C, v] : R == [0 : 1 : -3]
PerpendicularBisector[A, B] : R == [1 : 0 : -2]
LineBisector[s] : IsOn((5, 5.5), R)
Max[s, 7] - Min[t, 7] : R == 1
Midpoint[B, C] : R == (2, 1.5)
Midpoint[s] : R == (2, 1.5)
Midpoint[e] : R == A
Mirror[B, k] : R == B
Mirror[B, c] : R == (6.25, 0)
Reflect[A, s] : R == (2.88, 3.84)
Mirror[C, B] : R == (8, -3)
OrthogonalLine[B, v] : R == [1 : 0 : -4]
OrthogonalLine[A, s] : IsOn((3, 4), R)
A + OrthogonalVector[u] : R == (-3, -4)
Parameter[q] : R == 2
Perimeter[t] : R == 12
Circumference[c] : R == 10 * pi
Perimeter[CircleSector[A, B, C]] : R == 8 + 2 * pi
Point[C, v] : R == (4, 3)
Point[{1, 2}] : R == (1, 2)
Point[s, 0.25] : R == (3, 0.75)
Point[c, 0.75] : R == (0, 5)
Point[k] : Distance(A, R) == 4
Point[e] : IsOn(R, e)
Polar[B, c] : R == [4 : 0 : -25]
Polar[x = 6.25, c] : R == B
Prove[AreCollinear[B, C, Midpoint[s]]] : R
Radius[k] : R == 4
Ray[B, C] : IsOn((-4, 6), R)
Ray[C, v] : IsOn((9, 3), R)
Rotate[A, 90°, B] : R == (4, -4)
Rotate[B, -90°] : R == (0, -4)
Area[Sector[e, (5, 0), C]] : R == 15 / 4 * pi
Point[Semicircle[A, B], 0.5] : R == (2, 2)
Slope[l] : R == -0.75
Tangent[(3, 4), c] : R == [3 : 4 : -25]
Tangent[c, (3, 4)] : R == [3 : 4 : -25]
Tangent[xAxis, e] : Distance(A, R) == 3
Tangent[c, Circle[(20, 0), 5]] : Distance((20, 0), R) == 5
Translate[C, v] : R == (4, 3)
Translate[v, C] : Vertex(R, 2) == (4, 3)
TriangleCenter[A, B, C, 1] : R == (1, 1)
Trilinear[A, B, C, 1, 1, 1] : R == (1, 1)
Barycenter[{A, B, C}, {2, 1, 1}] : R == (1, 0.75)
A + UnitVector[u] : R == (-0.8, 0.6)
A + UnitOrthogonalVector[v] : R == (0, 1)
Vertex[q] : R == A
Vertex[Polygon[A, B, 4], 3] : R == (4, 4)
If[s > 6, A, t ≟ 6, B, C] : R == B
Sum[{s, t, 1}] + Mean[{1, 2}] + Element[{7, 8}, 2] : R == 21.5
2B - C / 3 + u : R == (4, 2)
B C + v² : R == 16
(2; 60°) : R == (1, sqrt(3))
-2² + 2^-1 : R == -3.5
x(B) y(C) + abs(-2) + abs(u) + arg(C) : R == 19 + pi / 2
(1 + 2ί) conjugate(1 + 2ί) : R == (5, 0)
sqrt(9) + cbrt(-8) + nroot(16, 4) + exp(0) + ln(ℯ) + lg(100) + ld(8) + log(3, 9) : R == 12
sin(30°) + cos(π) + tan(45°) + cot(45°) + sec(60°) + csc(30°) : R == 5.5
asin(1) + acos(1) + atan(1) + atan2(1, -1) : R == 1.5 * pi
asinh(sinh(1)) + acosh(cosh(2)) + atanh(tanh(0.5)) : R == 3.5
floor(-1.5) + ceil(1.2) + round(2.5) + round(1.26, 1) + sgn(-3) + fractionalPart(1.25) : R == 3.55
(s < 6 ∧ ¬(s ≥ 6)) ∨ A ≠ A : R
B ∈ l → s ≤ 4 : Not(R)
x² / 25 + y² / 9 = 1 : R == e
y = x² / 4 : R == q
(x - 4)² + y² = s² : R == Circle(B, 5)
";

fn cases() -> impl Iterator<Item = (&'static str, &'static str)> {
    CASES.lines().filter_map(|row| row.split_once(" : "))
}

/// Returns the XML of a file for each case.
pub fn each_command() -> impl Iterator<Item = String> {
    let mut steps = vec![point("A", 0.0, 0.0), point("B", 4.0, 0.0), point("C", 0.0, 3.0)];
    let rows = SCENE.split([';', '\n']).filter_map(|row| row.split_once(" : "));
    steps.extend(rows.map(|(label, text)| expression(label.trim(), text)));
    cases().map(move |(text, _)| xml(&[steps.concat(), expression("R", text)]))
}

#[test]
fn each_command_gives_what_is_known_of_the_figure() {
    let wrong = cases().zip(each_command()).filter_map(|((text, fact), file)| {
        let (mut figure, report) = open(file.as_bytes()).unwrap();
        let found = figure.value("R").cloned();
        let holds =
            figure.run(&format!("Print({fact})")).is_ok_and(|printed| printed == [Value::Boolean(true)]);
        (!holds).then(|| format!("{text}: {found:?} {report}"))
    });
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_operation_in_the_table_exists() {
    for overload in overloads::all() {
        for name in syntax::names(overload.definition).filter(|name| !name.contains('[')) {
            let Some(name) = name.strip_prefix('@') else { continue };
            assert!(overloads::operation(name).is_some(), "{name} in {}", overload.definition);
        }
    }
}

#[test]
fn every_overload_can_be_parsed() {
    assert!(overloads::all().count() > 150);
    for overload in overloads::all() {
        assert!(syntax::parse(overload.definition).is_ok(), "{}", overload.definition);
    }
}
