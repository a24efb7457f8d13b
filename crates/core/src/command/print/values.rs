//! Formats numbers and values. Where the language has a literal or a command for a value, that is used.

use glam::DVec2;
use poncelet_math::{Complex, Conic, Extent, LinearObject, ONE, Point, Triple, Undefined};
use poncelet_ops::{Given, Mesh, Number, OpId, Solid, SpacePoint, Value};

use crate::command::syntax::vocabulary::BITMAP;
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
    /// The precision for values that people read: enough to use, and none of the rounding noise.
    pub const PRINTED: Self = Self::Decimals(10);
}

/// Formats a real number, with an exponent only if it is very small or very large.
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

/// Formats real numbers exactly, separated by commas.
pub(super) fn exact_list(numbers: &[f64]) -> String {
    Vec::from_iter(numbers.iter().map(|&number| real(number, Digits::Exact))).join(", ")
}

fn complex(value: Complex, digits: Digits) -> String {
    let sign = if value.im < 0.0 { "-" } else { "+" };
    match (real(value.re, digits).as_str(), real(value.im.abs(), digits).as_str()) {
        (re, "0") => re.into(),
        ("0", im) => format!("{}{im}i", sign.trim_matches('+')),
        (re, im) => format!("{re} {sign} {im}i"),
    }
}

/// Formats a number, which may be complex. An angle is written in degrees.
pub fn number(number: Number, digits: Digits) -> String {
    if !number.is_angle {
        return complex(number.value, digits);
    }
    // 30° should not come back as 29.999999999999996°.
    let digits = if matches!(digits, Digits::Exact) { Digits::Decimals(13) } else { digits };
    let degrees = complex(number.value * 1_f64.to_degrees(), digits);
    if degrees.contains('i') { format!("({degrees})°") } else { format!("{degrees}°") }
}

/// Formats a position as `(x, y)`.
pub(crate) fn position(position: DVec2, digits: Digits) -> String {
    format!("({}, {})", real(position.x, digits), real(position.y, digits))
}

fn homogeneous(coordinates: Triple, digits: Digits) -> String {
    coordinates.to_array().map(|entry| complex(entry, digits)).join(" : ")
}

/// Formats a point as `(x, y)` if its last coordinate is ±1, and otherwise as `(x : y : z)`.
fn point_coordinates(coordinates: Triple, digits: Digits) -> String {
    // A point that has been dragged across the horizon has z = -1.
    if coordinates.z == ONE || coordinates.z == -ONE {
        let [x, y, _] = (coordinates * coordinates.z).to_array().map(|entry| complex(entry, digits));
        return format!("({x}, {y})");
    }
    format!("({})", homogeneous(coordinates, digits))
}

fn real_if_possible(coordinates: Triple) -> Triple {
    coordinates.to_real().map_or(coordinates, Triple::from)
}

fn point(point: Point, digits: Digits) -> String {
    point_coordinates(point.affine().unwrap_or_else(|| real_if_possible(point.triple())), digits)
}

fn space_point(point: SpacePoint) -> String {
    format!("({})", exact_list(&point.position().to_array()))
}

fn linear_object(linear: &LinearObject, digits: Digits) -> String {
    let ends = linear.ends().map(|ends| ends.map(|end| point(end, digits)));
    match (linear.extent(), ends) {
        (Extent::Segment, Some(ends)) => call(OpId::Segment, &ends),
        (Extent::Ray, Some(ends)) => call(OpId::Ray, &ends),
        (Extent::Vector, Some(ends)) => call(OpId::Vector, &ends),
        (Extent::Outside, Some([from, to])) => tr!("from {from} through infinity to {to}", from, to),
        _ => match linear.line().triple().to_real() {
            Some(coordinates) => format!("[{}]", homogeneous(coordinates.into(), digits)),
            // A complex line has no direction to keep, and tracing leaves it with any phase.
            None => format!("[{}]", normalized(linear.line().triple().to_array(), digits).join(" : ")),
        },
    }
}

/// Formats a circle by its centre and radius, and any other conic by its six coefficients.
fn conic(conic: &Conic, digits: Digits) -> String {
    if let Some((centre, radius)) = conic.principal_form().and_then(|shape| shape.as_circle()) {
        return call(OpId::Circle, &[position(centre, digits), real(radius, digits)]);
    }
    let [[a, d, e], [_, b, f], [_, _, c]] = conic.matrix();
    let coefficients = [a, b, c, d * 2.0, e * 2.0, f * 2.0];
    // The largest quadratic coefficient becomes 1; if they all vanish, the largest of the rest does.
    let larger = |x: Complex, y: Complex| if y.norm() > x.norm() { y } else { x };
    let leading = larger(larger(a, b), d * 2.0);
    let scale = if leading.norm() > 0.0 { leading } else { coefficients.into_iter().fold(c, larger) };
    call(OpId::Conic, &coefficients.map(|entry| complex(entry.fdiv(scale), digits)))
}

fn solid(solid: &Solid) -> String {
    match solid.try_mesh() {
        Ok(mesh) if mesh.vertices.is_empty() => tr!("an empty solid"),
        Ok(mesh) => {
            tr!(
                "a solid with {count} corners and {edges} edges",
                count = mesh.vertices.len(),
                edges = mesh.feature_edges.len()
            )
        }
        Err(Undefined::Pending) => tr!("a large solid"),
        Err(reason) => tr!("undefined: {reason}", reason = tr(reason)),
    }
}

fn call(id: OpId, arguments: &[String]) -> String {
    format!("{}({})", id.name(), arguments.join(", "))
}

/// Formats a text as a literal in double quotes, with escapes.
pub fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '\\' | '"' => literal.extend(['\\', character]),
            _ if character.is_control() => literal += &format!("\\u{:04X}", u32::from(character)),
            _ => literal.push(character),
        }
    }
    literal + "\""
}

/// Formats homogeneous coordinates, each divided by the largest. Of near equals, the first is taken.
fn normalized<const N: usize>(entries: [Complex; N], digits: Digits) -> [String; N] {
    let largest =
        entries.into_iter().fold(entries[0], |x, y| if y.norm() > x.norm() * 1.000_001 { y } else { x });
    entries.map(|entry| complex(entry.fdiv(largest), digits))
}

/// Formats a value with the fraction that it is known to equal, as in `1/3 (0.333)`. A whole number
/// is written only once.
pub fn value_with_fraction(approximation: &Value, fraction: Option<&str>, digits: Digits) -> String {
    let Some(fraction) = fraction else { return value(approximation, digits) };
    match fraction.strip_suffix("/1") {
        Some(whole) => whole.into(),
        None => format!("{fraction} ({})", value(approximation, digits)),
    }
}

/// Formats a value as an expression, or as a translated phrase if the language has none for it.
pub fn value(value: &Value, digits: Digits) -> String {
    match value {
        Value::Point(value) => point(*value, digits),
        Value::Straight(value) => linear_object(value, digits),
        Value::Conic(value) => conic(value, digits),
        Value::Number(value) => number(*value, digits),
        Value::SpacePoint(value) => space_point(*value),
        Value::Solid(value) => solid(value),
        Value::Boolean(holds) => holds.to_string(),
        Value::Text(text) => quoted(text.as_str()),
        Value::Cubic(cubic) => call(OpId::Cubic, &normalized(cubic.coefficients(), digits)),
        Value::Polygon(polygon) => {
            let corners = Vec::from_iter(polygon.corners().iter().map(|&corner| position(corner, digits)));
            call(if polygon.is_open() { OpId::Polyline } else { OpId::Polygon }, &corners)
        }
        Value::Plane(plane) => {
            let list = plane.coefficients().map(|entry| real(entry, digits)).join(" : ");
            tr!("the plane [{list}]", list)
        }
        Value::Arc(arc) => {
            let [start, middle, end] =
                [0.0, 0.5, 1.0].map(|t| arc.point_at(t).map_or("?".into(), |p| point(p, digits)));
            let noun = if arc.apex().is_some() { "a sector" } else { "an arc" };
            tr!("{noun} from {start} through {middle} to {end}", noun = tr(noun), start, middle, end)
        }
        Value::Map(map) => {
            let entries = normalized::<9>(std::array::from_fn(|k| map.matrix()[k / 3][k % 3]), digits);
            let rows = Vec::from_iter(entries.chunks(3).map(|row| format!("[{}]", row.join(", "))));
            let noun = if map.is_correlation() { tr!("correlation") } else { tr!("collineation") };
            format!("{noun} [{}]", rows.join(", "))
        }
        Value::Tiling(tiling) => {
            tr!("the tiling {symbol}", symbol = format!("{{{}, {}}}", tiling.symbol()[0], tiling.symbol()[1]))
        }
        Value::Cloud(points) => tr!("{count} points", count = points.positions().len()),
        Value::Locus(_) => tr!("a locus"),
        Value::Picture(_) => tr!("a picture"),
        Value::Warp(_) => tr!("a curved map"),
        Value::Geometry(_) => tr!("a geometry"),
        Value::Undefined(reason) => tr!("undefined: {reason}", reason = tr(reason)),
        // `Value` is not exhaustive outside its crate.
        _ => format!("{value:?}"),
    }
}

/// Formats the value of a free object as a literal. A mesh or a bitmap is written in full only with
/// [`Digits::Exact`]; otherwise its size is given.
pub(crate) fn literal(given: &Given, digits: Digits) -> String {
    let is_exact = matches!(digits, Digits::Exact);
    match given {
        Given::Point(coordinates) => point_coordinates(*coordinates, digits),
        Given::Line(line) => format!("[{}]", homogeneous(*line, digits)),
        Given::Number(value) => number(*value, digits),
        Given::Text(text) => quoted(text),
        Given::SpacePoint(point) => space_point(*point),
        Given::Mesh(mesh) if is_exact => format!("\"{}{}\"", Mesh::DATA_PREFIX, mesh.to_base64()),
        Given::Mesh(mesh) => tr!("{count} triangles", count = mesh.triangles.triangle_count()),
        Given::Bitmap(bitmap) if is_exact => format!("{BITMAP}(\"{}\")", bitmap.to_base64()),
        Given::Bitmap(bitmap) => tr!("{x} by {y} pixels", x = bitmap.size().x, y = bitmap.size().y),
    }
}
