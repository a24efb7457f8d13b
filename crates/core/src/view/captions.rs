//! What an object's label says.

use poncelet_math::Undefined;
use poncelet_ops::{Kind, Notation, ObjectState, Value, table};

use super::Chart;
use super::labels::written_name;
use crate::board::{Id, Object, Objects};
use crate::i18n::tr;

/// What is written beside an object.
#[derive(Clone)]
pub(super) struct Label {
    pub text: String,
    /// The bytes of it that are a subscript.
    pub lowered: std::ops::Range<usize>,
}

/// Its caption or its name; with its value, if that is asked for or is all there is to see.
pub(super) fn label(objects: Objects<'_>, object: Object<'_>) -> Option<Label> {
    let (style, name) = (object.style(), written_name(object.name()?));
    let Label { mut text, lowered } = match (&style.caption, object.value()) {
        (Some(caption), _) => Label {
            text: caption
                .chars()
                .take(300)
                .map(|letter| if letter.is_control() { ' ' } else { letter })
                .collect(),
            lowered: 0..0,
        },
        (None, Value::Boolean(_)) if let Some(text) = question(objects, object) => {
            Label { text, lowered: 0..0 }
        }
        (None, _) => with_subscript(name),
    };
    let shows_value = style.shows_value.unwrap_or(!object.kind().has_shape());
    match object.value() {
        _ if !shows_value => {}
        Value::Boolean(holds) => text += &format!("? {}", if *holds { tr!("Yes") } else { tr!("No") }),
        _ => text.extend(
            reading(objects, object).map(|value| if text.is_empty() { value } else { format!(" = {value}") }),
        ),
    }
    (!text.is_empty()).then_some(Label { text, lowered })
}

fn question(objects: Objects<'_>, condition: Object<'_>) -> Option<String> {
    let made = condition.dependency();
    let names = made.operands().iter().map(|&id| Some(written_name(objects.get(id)?.name()?)));
    match (names.collect::<Option<Vec<_>>>()?, made.operation.notation) {
        (names, Notation::Call) => Some(format!("{}({})", made.operation.name(), names.join(", "))),
        (names, Notation::Infix(_)) => {
            Some(names.join(&format!(" {} ", made.operation.name().replace("==", "="))))
        }
        _ => None,
    }
}

/// `h_c` and `h_{min}` are an h with a subscript.
fn with_subscript(name: String) -> Label {
    let Some((stem, rest)) = name.split_once('_').filter(|(stem, rest)| !stem.is_empty() && !rest.is_empty())
    else {
        return Label { text: name, lowered: 0..0 };
    };
    let (subscript, rest) = match rest.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
        Some(parts) => parts,
        None => rest.split_at(rest.find('′').unwrap_or(rest.len())),
    };
    Label { text: format!("{stem}{subscript}{rest}"), lowered: stem.len()..stem.len() + subscript.len() }
}

/// That of a volume, if it can be read at a glance.
fn short_fraction<'w>(objects: Objects<'w>, object: Object<'w>) -> Option<&'w str> {
    // That of a large solid takes long to find, and is hardly ever short.
    objects.measured(object)?.solid()?.skin().ok().filter(|skin| skin.places.len() <= 3000)?;
    objects.exact(object).filter(|fraction| fraction.len() <= 15)
}

/// A number itself, the place of a point, the length of a segment or the area of a polygon.
fn reading(objects: Objects<'_>, object: Object<'_>) -> Option<String> {
    let measure = |name| {
        let made = objects.dependency_in(
            objects.sheet_geometry(),
            table::find(name, &[object.kind()])?,
            &[object.id],
        );
        Some(objects.evaluate(&made, &mut ObjectState::None))
    };
    match object.value() {
        Value::Number(number) if let Some(fraction) = short_fraction(objects, object) => Some(
            fraction
                .strip_suffix("/1")
                .map_or_else(|| format!("{fraction} ≈ {}", number.reading()), String::from),
        ),
        Value::Undefined(Undefined::Pending) => Some("…".into()),
        Value::Point(_) | Value::SpacePoint(_) | Value::Number(_) => object.value().reading(),
        Value::Solid(_) => measure(table::VOLUME)?.reading(),
        Value::Straight(_) => measure("Distance")?.reading(),
        Value::Polygon(polygon) if !polygon.is_open() => measure("Area")?.reading(),
        Value::Arc(arc) if arc.apex().is_some() => measure("Area")?.reading(),
        Value::Polygon(_) | Value::Arc(_) => measure("Perimeter")?.reading(),
        _ => None,
    }
}

/// A geometry in a word or a few. None is Euclidean.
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
            let digits = format!("{:.2e}", curvature.value.re).parse().unwrap_or(0.0);
            tr!("{family}, curvature {name}", family = tr(family), name = super::grid::numeral(digits))
        }
        (Some(name), Value::Number(_)) => {
            tr!("{family}, curvature {name}", family = tr(family), name = written_name(name))
        }
        (Some(name), _) => tr!("{family}, by {name}", family = tr(family), name = written_name(name)),
        (None, _) => family.into(),
    }
}

/// Whether "Euclidean" goes without saying: no other geometry is about, and no view distorts.
pub fn is_all_euclidean(objects: Objects<'_>) -> bool {
    let is_plain = |view: &crate::board::View| {
        use crate::board::ViewKind::{Cartesian, Graph};
        matches!(view.kind, Cartesian | Graph) && view.tilt == 0.0 && view.map.is_none()
    };
    objects.views().all.iter().all(is_plain)
        && objects.off_paper().all(|object| object.kind() != Kind::Geometry)
}

/// The geometry that a number or a condition is measured in, if it is a measure or is worked out
/// from measures of one geometry.
pub fn measured_in(objects: Objects<'_>, object: Object<'_>) -> Option<String> {
    const MAX_TERMS: usize = 200;
    let (mut waiting, mut found) = (vec![object], Vec::new());
    for _ in 0..MAX_TERMS {
        let Some(term) = waiting.pop() else { break };
        match (term.kind(), term.dependency()) {
            (Kind::Number | Kind::Boolean, made) if made.operation.needs != poncelet_ops::Needs::Nothing => {
                found.push(made.geometry())
            }
            (Kind::Number | Kind::Boolean | Kind::Text, _) => waiting.extend(objects.parents(term)),
            _ => {}
        }
    }
    let mut names = Vec::from_iter(found.into_iter().map(|geometry| geometry_name(objects, geometry)));
    names.sort();
    names.dedup();
    (!names.is_empty()).then(|| names.join(&format!(" {} ", tr!("and"))))
}

/// For a point that looks as if it were on a line or a conic, and is not.
pub(super) fn near_miss(
    objects: Objects<'_>,
    point: Object<'_>,
    chart: &Chart,
    is_seen: impl Fn(&Object<'_>) -> bool,
) -> Option<String> {
    /// In pixels. In a larger figure, near misses are everywhere.
    const NEAR: f64 = 3.0;
    const LARGEST: usize = 150;
    let place = point.value().position().filter(|_| objects.count() <= LARGEST && chart.duality.is_none())?;
    let scale = chart.scale_at(place);
    let is_missed = |path: &Object<'_>| {
        let foot = matches!(path.value(), Value::Straight(_) | Value::Conic(_) | Value::Arc(_))
            .then(|| path.value().nearest(place));
        foot.flatten().is_some_and(|foot| (1e-4..NEAR).contains(&(foot.distance(place) * scale)))
    };
    let path = objects.all().filter(is_seen).find(is_missed)?;
    Some(tr!("not on {name}", name = written_name(path.name()?)))
}
