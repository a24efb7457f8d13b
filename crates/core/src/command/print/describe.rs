//! Definitions and values, written in the language.

use glam::DVec2;
use poncelet_math::{Complex, Extent, LinearObject, ONE, Point, Triple, Undefined};
use poncelet_ops::table::{GEOMETRY, NEGATION, POWER};
use poncelet_ops::{Given, Mesh, Notation, Number, ObjectState, Operation, SpacePoint, Value};

use super::near::whereabouts;
use crate::board::{Id, Object, Objects};
use crate::i18n::tr;

/// How many digits a number is written with.
#[derive(Clone, Copy, Debug)]
pub enum Digits {
    /// As many as it takes to read the same number back.
    Exact,
    /// At most this many after the point, or three significant ones if that is more.
    Decimals(usize),
}

impl Digits {
    /// For values that people read: enough to use, and none of the rounding noise.
    pub const PRINTED: Self = Self::Decimals(10);
}

pub fn real(value: f64, digits: Digits) -> String {
    let rounded = match digits {
        Digits::Exact => value,
        Digits::Decimals(_) if value.abs() < 1e-13 => 0.0,
        Digits::Decimals(decimals) => {
            let before_point = value.abs().log10().floor() as i64 + 1;
            let significant = (before_point + decimals as i64).clamp(3, 15) as usize;
            format!("{value:.*e}", significant - 1).parse().unwrap_or(value)
        }
    };
    match rounded.abs() {
        0.0 => "0".into(),
        1e-5..1e15 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

fn complex(value: Complex, digits: Digits) -> String {
    let sign = if value.im < 0.0 { "-" } else { "+" };
    match (real(value.re, digits).as_str(), real(value.im.abs(), digits).as_str()) {
        (re, "0") => re.into(),
        ("0", im) => format!("{}{im}i", sign.trim_matches('+')),
        (re, im) => format!("{re} {sign} {im}i"),
    }
}

pub fn number(number: Number, digits: Digits) -> String {
    if !number.is_angle {
        return complex(number.value, digits);
    }
    // 30° should not come back as 29.999999999999996°.
    let digits = if matches!(digits, Digits::Exact) { Digits::Decimals(13) } else { digits };
    let degrees = complex(number.value * 1_f64.to_degrees(), digits);
    if degrees.contains('i') { format!("({degrees})°") } else { format!("{degrees}°") }
}

pub(crate) fn place(place: DVec2, digits: Digits) -> String {
    format!("({}, {})", real(place.x, digits), real(place.y, digits))
}

fn homogeneous(coordinates: Triple, digits: Digits) -> String {
    coordinates.to_array().map(|entry| complex(entry, digits)).join(" : ")
}

fn point_coordinates(coordinates: Triple, digits: Digits) -> String {
    // A point that has been dragged across the horizon has z = -1.
    if coordinates.z == ONE || coordinates.z == -ONE {
        let [x, y, _] = (coordinates * coordinates.z).to_array().map(|entry| complex(entry, digits));
        return format!("({x}, {y})");
    }
    format!("({})", homogeneous(coordinates, digits))
}

/// Real coordinates where there are any.
fn plainest(coordinates: Triple) -> Triple {
    coordinates.to_real().map_or(coordinates, Triple::from)
}

fn point(point: Point, digits: Digits) -> String {
    point_coordinates(point.affine().unwrap_or_else(|| plainest(point.triple())), digits)
}

fn straight(straight: &LinearObject, digits: Digits) -> String {
    match (straight.extent(), straight.ends().map(|ends| ends.map(|end| point(end, digits)))) {
        (Extent::Segment, Some([from, to])) => format!("Segment({from}, {to})"),
        (Extent::Ray, Some([from, to])) => format!("Ray({from}, {to})"),
        (Extent::Vector, Some([from, to])) => format!("Vector({from}, {to})"),
        (Extent::Outside, Some([from, to])) => tr!("from {from} through infinity to {to}", from, to),
        _ => match straight.line().triple().to_real() {
            Some(own) => format!("[{}]", homogeneous(own.into(), digits)),
            // A complex line has no direction to keep, and tracing leaves it with any phase.
            None => format!("[{}]", scaled(straight.line().triple().to_array(), digits).join(" : ")),
        },
    }
}

pub fn quoted(words: &str) -> String {
    let mut text = String::from('"');
    for letter in words.chars() {
        match letter {
            '\\' | '"' => text.extend(['\\', letter]),
            _ if letter.is_control() => text += &format!("\\u{:04X}", u32::from(letter)),
            _ => text.push(letter),
        }
    }
    text + "\""
}

/// Divided through by the largest of them.
fn scaled<const N: usize>(entries: [Complex; N], digits: Digits) -> [String; N] {
    let largest =
        entries.into_iter().fold(entries[0], |x, y| if y.norm() > x.norm() * 1.000_001 { y } else { x });
    entries.map(|entry| complex(entry.fdiv(largest), digits))
}

/// With the fraction that it is known to be, unless that says no more.
pub fn exact(own: &Value, fraction: Option<&str>, digits: Digits) -> String {
    match fraction.map(|fraction| fraction.strip_suffix("/1").ok_or(fraction)) {
        Some(Ok(whole)) => whole.into(),
        Some(Err(fraction)) => format!("{fraction} ({})", value(own, digits)),
        None => value(own, digits),
    }
}

fn space_point(point: SpacePoint) -> String {
    format!("({})", point.place().to_array().map(|entry| real(entry, Digits::Exact)).join(", "))
}

pub fn value(value: &Value, digits: Digits) -> String {
    match value {
        Value::SpacePoint(point) => space_point(*point),
        Value::Plane(plane) => {
            tr!(
                "the plane [{list}]",
                list = plane.coefficients().map(|entry| real(entry, digits)).join(" : ")
            )
        }
        Value::Solid(solid) => match solid.skin() {
            Ok(skin) if skin.places.is_empty() => tr!("an empty solid"),
            Ok(skin) => {
                tr!(
                    "a solid with {count} corners and {edges} edges",
                    count = skin.places.len(),
                    edges = skin.creases.len()
                )
            }
            Err(Undefined::Pending) => tr!("a large solid"),
            Err(reason) => tr!("undefined: {reason}", reason = tr(reason)),
        },
        Value::Boolean(holds) => holds.to_string(),
        Value::Text(text) => quoted(text.as_str()),
        Value::Locus(_) => tr!("a locus"),
        Value::Picture(_) => tr!("a picture"),
        Value::Warp(_) => tr!("a curved map"),
        Value::Geometry(_) => tr!("a geometry"),
        Value::Tiling(tiling) => {
            tr!("the tiling {symbol}", symbol = format!("{{{}, {}}}", tiling.symbol()[0], tiling.symbol()[1]))
        }
        Value::Cloud(cloud) => tr!("{count} points", count = cloud.places().len()),
        Value::Cubic(cubic) => format!("Cubic({})", scaled(cubic.coefficients(), digits).join(", ")),
        Value::Arc(arc) => {
            let [start, middle, end] =
                [0.0, 0.5, 1.0].map(|t| arc.point(t).map_or("?".into(), |p| point(p, digits)));
            let noun = if arc.apex().is_some() { "a sector" } else { "an arc" };
            tr!("{noun} from {start} through {middle} to {end}", noun = tr(noun), start, middle, end)
        }
        Value::Map(map) => {
            let entries = scaled::<9>(std::array::from_fn(|k| map.matrix()[k / 3][k % 3]), digits);
            let rows = Vec::from_iter(entries.chunks(3).map(|row| format!("[{}]", row.join(", "))));
            format!(
                "{} [{}]",
                if map.is_correlation() { tr!("correlation") } else { tr!("collineation") },
                rows.join(", ")
            )
        }
        Value::Point(p) => point(*p, digits),
        Value::Straight(s) => straight(s, digits),
        Value::Number(n) => number(*n, digits),
        Value::Undefined(reason) => tr!("undefined: {reason}", reason = tr(reason)),
        Value::Polygon(polygon) => {
            let corners: Vec<_> = polygon.corners().iter().map(|&corner| place(corner, digits)).collect();
            format!("{}({})", if polygon.is_open() { "Polyline" } else { "Polygon" }, corners.join(", "))
        }
        Value::Conic(conic) => {
            let circle = conic.principal().and_then(|shape| shape.circle());
            if let Some((centre, radius)) = circle {
                return format!("Circle({}, {})", place(centre, digits), real(radius, digits));
            }
            let [[a, d, e], [_, b, f], [_, _, c]] = conic.matrix();
            let coefficients = [a, b, c, d * 2.0, e * 2.0, f * 2.0];
            let larger = |x: Complex, y: Complex| if y.norm() > x.norm() { y } else { x };
            let leading = Some(larger(larger(a, b), d * 2.0)).filter(|entry| entry.norm() > 0.0);
            let scale = leading.unwrap_or_else(|| coefficients.into_iter().fold(c, larger));
            format!("Conic({})", coefficients.map(|entry| complex(entry.fdiv(scale), digits)).join(", "))
        }
        // `Value` is not exhaustive outside its crate.
        _ => format!("{value:?}"),
    }
}

pub(crate) fn given(given: &Given, digits: Digits) -> String {
    match given {
        Given::Point(coordinates) => point_coordinates(*coordinates, digits),
        Given::Line(line) => format!("[{}]", homogeneous(*line, digits)),
        Given::Number(own) => number(*own, digits),
        Given::Words(words) => quoted(words),
        Given::SpacePoint(point) => space_point(*point),
        Given::Mesh(mesh) if matches!(digits, Digits::Exact) => {
            format!("\"{}{}\"", Mesh::DATA, mesh.to_base64())
        }
        Given::Mesh(mesh) => tr!("{count} triangles", count = mesh.triangles.triangle_count()),
        Given::Bitmap(bitmap) if matches!(digits, Digits::Exact) => {
            format!("Bitmap(\"{}\")", bitmap.to_base64())
        }
        Given::Bitmap(bitmap) => tr!("{x} by {y} pixels", x = bitmap.size().x, y = bitmap.size().y),
    }
}

/// Its name, or else its definition.
pub fn mention(objects: Objects<'_>, object: Object<'_>, digits: Digits) -> String {
    Writer { objects, digits, near: Near::Place }.operand(object, 0)
}

/// What stands after `name =` in a statement that makes the object.
pub fn definition(objects: Objects<'_>, object: Object<'_>, digits: Digits) -> String {
    Writer { objects, digits, near: Near::Place }.definition(object).0
}

/// With one's own words after each `near`.
pub(crate) fn definition_with(
    objects: Objects<'_>,
    object: Object<'_>,
    near: &dyn Fn(Object<'_>) -> Option<String>,
) -> String {
    Writer { objects, digits: Digits::Exact, near: Near::Custom(near) }.definition(object).0
}

/// The definition without the places that `near` picks, which is easier to read.
pub fn summary(objects: Objects<'_>, object: Object<'_>) -> String {
    Writer { objects, digits: Digits::Decimals(2), near: Near::Nothing }.definition(object).0
}

/// What `UseGeometry` is given for this geometry.
pub fn absolute(objects: Objects<'_>, geometry: Option<Id>, digits: Digits) -> String {
    let Some(absolute) = geometry.and_then(|id| objects.parents(objects.get(id)?).next()) else {
        return "Euclidean".into();
    };
    match (Writer { objects, digits, near: Near::Place }).operand(absolute, 0).as_str() {
        "-1" => "Hyperbolic".into(),
        "1" => "Elliptic".into(),
        other => other.into(),
    }
}

/// An operation on operands that are already written out.
pub fn call(operation: &Operation, operands: &[&str]) -> String {
    match operation.notation {
        Notation::Call if operation.name() == GEOMETRY => format!("UseGeometry({})", operands.concat()),
        Notation::Call => format!("{}({})", operation.name(), operands.join(", ")),
        Notation::Infix(_) => format!("({})", operands.join(&format!(") {} (", operation.name()))),
        Notation::Prefix(_) => format!("{}({})", operation.name(), operands.concat()),
        Notation::Bracketed(open, between, close) => format!("{open}{}{close}", operands.join(between)),
    }
}

struct Writer<'w> {
    objects: Objects<'w>,
    digits: Digits,
    near: Near<'w>,
}

/// What follows a definition that leaves a choice.
#[derive(Clone, Copy)]
enum Near<'w> {
    Nothing,
    Place,
    Custom(&'w dyn Fn(Object<'_>) -> Option<String>),
}

/// The binding of what needs no brackets anywhere.
const WHOLE: u8 = u8::MAX;

impl Writer<'_> {
    /// The text, and how tightly it binds. Nesting is bounded by the parser and the file reader.
    fn definition(&self, object: Object<'_>) -> (String, u8) {
        if let ObjectState::Given(own) = object.memory() {
            let text = given(own, self.digits);
            let is_compound =
                matches!(own, Given::Number(_)) && (text.starts_with('-') || text.contains(' '));
            return (text, if is_compound { 0 } else { WHOLE });
        }
        let operation = object.dependency().operation;
        let parents: Vec<_> =
            self.objects.parents(object).take(object.dependency().operands().len()).collect();
        let list =
            |between| Vec::from_iter(parents.iter().map(|&parent| self.operand(parent, 0))).join(between);
        match (operation.notation, &parents[..]) {
            (Notation::Infix(binding), &[left, right]) => {
                let (before, after) =
                    if binding == POWER { (binding + 1, binding) } else { (binding, binding + 1) };
                (
                    format!(
                        "{} {} {}",
                        self.operand(left, before),
                        operation.name(),
                        self.operand(right, after)
                    ),
                    binding,
                )
            }
            (Notation::Prefix(binding), &[only]) => {
                (format!("{}{}", operation.name(), self.operand(only, binding + 1)), binding)
            }
            (Notation::Bracketed(open, between, close), _) => {
                (format!("{open}{}{close}", list(between)), WHOLE)
            }
            _ => {
                let call = format!("{}({})", operation.name(), list(", "));
                if let Near::Custom(place) = self.near
                    && let Some(near) = operation.has_choice().then(|| place(object)).flatten()
                {
                    return (format!("{call} near {near}"), NEGATION);
                }
                // A place cannot tell complex roots apart, nor point at infinity, nor direct a line.
                if let (Near::Place, ObjectState::Trace(trace)) = (self.near, object.memory())
                    && let root = trace.roots()[trace.own()].value()
                    && (!root.is_real()
                        || whereabouts(self.objects, object).is_none()
                        || self
                            .objects
                            .roots(object.dependency())
                            .is_some_and(|roots| roots.runs_against(&root)))
                {
                    let near = value(&root, self.digits);
                    let near = if matches!(root, Value::Number(_)) { format!("({near})") } else { near };
                    return (format!("{call} near {near}"), NEGATION);
                }
                let near = (matches!(self.near, Near::Place) && operation.has_choice())
                    .then(|| whereabouts(self.objects, object));
                match (near.flatten(), object.value()) {
                    (None, _) => (call, WHOLE),
                    (Some(near), Value::Number(own)) if near.y == 0.0 => {
                        (format!("{call} near {}", number(*own, self.digits)), NEGATION)
                    }
                    (Some(near), _) => (format!("{call} near {}", place(near, self.digits)), NEGATION),
                }
            }
        }
    }

    fn operand(&self, object: Object<'_>, least_binding: u8) -> String {
        match object.name().map_or_else(|| self.definition(object), |name| (name.into(), WHOLE)) {
            (text, binding) if binding < least_binding => format!("({text})"),
            (text, _) => text,
        }
    }
}
