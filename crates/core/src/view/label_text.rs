//! The text of an object's label, and of the note below it.

use std::ops::Range;

use poncelet_math::Undefined;
use poncelet_ops::{Kind, Needs, Notation, ObjectState, OpId, Value, table};

use super::chart::Chart;
use super::grid_spacing::format_number;
use super::names::display_name;
use crate::board::{Id, Object, Objects, View, ViewKind};
use crate::i18n::tr;

/// A line of text is cut off after this many characters.
const MAX_LINE_LENGTH: usize = 300;

/// The text that is written beside an object.
#[derive(Clone)]
pub(super) struct Label {
    pub text: String,
    /// The bytes of the text that are set as a subscript.
    pub subscript: Range<usize>,
}

impl Label {
    fn without_subscript(text: String) -> Self {
        Self { text, subscript: 0..0 }
    }

    /// Reads `h_c` or `h_{min}` as an h with a subscript.
    fn from_name(name: String) -> Self {
        let Some((stem, rest)) =
            name.split_once('_').filter(|(stem, rest)| !stem.is_empty() && !rest.is_empty())
        else {
            return Self::without_subscript(name);
        };
        let (subscript, rest) = match rest.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
            Some(parts) => parts,
            None => rest.split_at(rest.find('′').unwrap_or(rest.len())),
        };
        Self { text: format!("{stem}{subscript}{rest}"), subscript: stem.len()..stem.len() + subscript.len() }
    }
}

/// Returns a user's text as one line of limited length, with spaces in place of control characters.
pub(super) fn printable_line(text: &str) -> String {
    let characters = text.chars().take(MAX_LINE_LENGTH);
    characters.map(|character| if character.is_control() { ' ' } else { character }).collect()
}

/// Returns an object's caption or name, followed by its value if that is asked for or the object has no
/// shape. Returns `None` if the object has no name, or the text would be empty.
pub(super) fn label_of(objects: Objects<'_>, object: Object<'_>) -> Option<Label> {
    let style = object.style();
    let name = display_name(object.name()?);
    let Label { mut text, subscript } = match (&style.caption, object.value()) {
        (Some(caption), _) => Label::without_subscript(printable_line(caption)),
        (None, Value::Boolean(_)) if let Some(text) = condition_text(objects, object) => {
            Label::without_subscript(text)
        }
        (None, _) => Label::from_name(name),
    };
    let shows_value = style.shows_value.unwrap_or(!object.kind().has_shape());
    match object.value() {
        _ if !shows_value => {}
        Value::Boolean(holds) => text += &format!("? {}", if *holds { tr!("Yes") } else { tr!("No") }),
        _ => text.extend(
            value_text(objects, object)
                .map(|value| if text.is_empty() { value } else { format!(" = {value}") }),
        ),
    }
    (!text.is_empty()).then_some(Label { text, subscript })
}

/// Returns a condition as a call or an infix expression, or `None` if one of its operands has no name.
fn condition_text(objects: Objects<'_>, condition: Object<'_>) -> Option<String> {
    let dependency = condition.dependency();
    let operation = dependency.operation;
    let names = dependency.operands().iter().map(|&id| Some(display_name(objects.get(id)?.name()?)));
    let names = names.collect::<Option<Vec<_>>>()?;
    match operation.notation {
        Notation::Call => Some(format!("{}({})", operation.name(), names.join(", "))),
        Notation::Infix(_) => {
            // An equation is typeset as in a textbook, not as it is typed.
            let symbol = if operation.id == OpId::Equal { "=" } else { operation.name() };
            Some(names.join(&format!(" {symbol} ")))
        }
        _ => None,
    }
}

/// Returns the exact value of a volume, if it is short enough to be read at a glance.
fn short_fraction<'w>(objects: Objects<'w>, object: Object<'w>) -> Option<&'w str> {
    // The exact volume of a large solid takes long to find, and is hardly ever short.
    objects.measured_solid(object)?.solid()?.try_mesh().ok().filter(|mesh| mesh.vertices.len() <= 3000)?;
    objects.exact_volume(object).filter(|fraction| fraction.len() <= 15)
}

/// Returns the value that a label shows: a number itself, the coordinates of a point, or the length, area
/// or volume of a shape.
fn value_text(objects: Objects<'_>, object: Object<'_>) -> Option<String> {
    let measure = |id: OpId| {
        let operation = table::overload(id, &[object.kind()])?;
        let dependency = objects.dependency_in(objects.sheet_geometry(), operation, &[object.id]);
        objects.evaluate(&dependency, &mut ObjectState::None).display_text()
    };
    match object.value() {
        Value::Number(number) if let Some(fraction) = short_fraction(objects, object) => Some(
            fraction
                .strip_suffix("/1")
                .map_or_else(|| format!("{fraction} ≈ {}", number.display_text()), String::from),
        ),
        Value::Undefined(Undefined::Pending) => Some("…".into()),
        Value::Point(_) | Value::SpacePoint(_) | Value::Number(_) => object.value().display_text(),
        Value::Solid(_) => measure(OpId::Volume),
        Value::Straight(_) => measure(OpId::Distance),
        Value::Polygon(polygon) if !polygon.is_open() => measure(OpId::Area),
        Value::Arc(arc) if arc.apex().is_some() => measure(OpId::Area),
        Value::Polygon(_) | Value::Arc(_) => measure(OpId::Perimeter),
        _ => None,
    }
}

/// Describes a geometry in a few words. `None` stands for the Euclidean geometry.
pub fn geometry_name(objects: Objects<'_>, geometry: Option<Id>) -> String {
    let Some(object) = geometry.and_then(|id| objects.get(id)) else { return tr!("Euclidean") };
    let (Value::Geometry(geometry), Some(absolute)) = (object.value(), objects.parents(object).next()) else {
        return tr!("no geometry");
    };
    let family = match geometry.curvature() {
        _ if geometry.is_affine() => "affine",
        0.0 => "flat",
        ..0.0 => "hyperbolic",
        _ => "elliptic",
    };
    match (absolute.name(), absolute.value()) {
        (None, Value::Number(curvature)) if curvature.value.re.abs() != 1.0 => {
            let rounded = format!("{:.2e}", curvature.value.re).parse().unwrap_or(0.0);
            tr!("{family}, curvature {name}", family = tr(family), name = format_number(rounded))
        }
        (Some(name), Value::Number(_)) => {
            tr!("{family}, curvature {name}", family = tr(family), name = display_name(name))
        }
        (Some(name), _) => tr!("{family}, by {name}", family = tr(family), name = display_name(name)),
        (None, _) => family.into(),
    }
}

/// Whether "Euclidean" goes without saying: the figure has no other geometry, and no view distorts it.
pub fn is_all_euclidean(objects: Objects<'_>) -> bool {
    let is_undistorted = |view: &View| {
        matches!(view.kind, ViewKind::Cartesian | ViewKind::Graph) && view.tilt == 0.0 && view.map.is_none()
    };
    objects.views().all.iter().all(is_undistorted)
        && objects.non_planar().all(|object| object.kind() != Kind::Geometry)
}

/// Names the geometries that a number, a condition or a text is measured in. Returns `None` if it neither
/// is a measure nor is computed from measures.
pub fn measure_geometry_names(objects: Objects<'_>, object: Object<'_>) -> Option<String> {
    const MAX_TERMS: usize = 200;
    let mut stack = vec![object];
    let mut geometries = Vec::new();
    for _ in 0..MAX_TERMS {
        let Some(term) = stack.pop() else { break };
        match term.kind() {
            Kind::Number | Kind::Boolean if term.dependency().operation.needs != Needs::Nothing => {
                geometries.push(term.dependency().geometry())
            }
            Kind::Number | Kind::Boolean | Kind::Text => stack.extend(objects.parents(term)),
            _ => {}
        }
    }
    let mut names = Vec::from_iter(geometries.into_iter().map(|geometry| geometry_name(objects, geometry)));
    names.sort();
    names.dedup();
    (!names.is_empty()).then(|| names.join(&format!(" {} ", tr!("and"))))
}

/// Returns a note for a point that looks as if it were on a visible line or conic, but is not.
pub(super) fn near_miss_note(
    objects: Objects<'_>,
    point: Object<'_>,
    chart: &Chart,
    is_visible: impl Fn(&Object<'_>) -> bool,
) -> Option<String> {
    /// The distances, in pixels, that are too small to be seen and too large to be rounding errors.
    const NEAR_MISS: Range<f64> = 1e-4..3.0;
    /// In a larger figure, near misses are everywhere.
    const MAX_OBJECTS: usize = 150;
    let position =
        point.value().position().filter(|_| objects.count() <= MAX_OBJECTS && chart.duality.is_none())?;
    let scale = chart.scale_at(position);
    let is_nearly_hit = |path: &Object<'_>| {
        matches!(path.value(), Value::Straight(_) | Value::Conic(_) | Value::Arc(_))
            && path
                .value()
                .nearest_position(position)
                .is_some_and(|foot| NEAR_MISS.contains(&(foot.distance(position) * scale)))
    };
    let path = objects.all().filter(is_visible).find(is_nearly_hit)?;
    Some(tr!("not on {name}", name = display_name(path.name()?)))
}
