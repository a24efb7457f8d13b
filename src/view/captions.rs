//! What an object's label says.

use super::Chart;
use super::labels::written_name;
use crate::board::{Id, Object, Objects};
use crate::ops::{Kind, Notation, Value};

/// Its name; with its value, if that is all there is to see.
pub(super) fn label(objects: Objects<'_>, object: Object<'_>) -> Option<String> {
    let name = written_name(object.name()?);
    Some(match object.value() {
        Value::Number(number) => format!("{name} = {}", number.reading()),
        Value::Boolean(holds) => {
            let made = object.dependency();
            let operands = made.operands().iter().map(|&id| Some(written_name(objects.get(id)?.name()?)));
            let question = match (operands.collect::<Option<Vec<_>>>(), made.operation.notation) {
                (Some(names), Notation::Call) => format!("{}({})", made.operation.name, names.join(", ")),
                (Some(names), Notation::Infix(_)) => names.join(" = "),
                _ => name,
            };
            format!("{question}? {}", if *holds { "Yes" } else { "No" })
        }
        _ => name,
    })
}

/// A geometry in a word or a few. None is Euclidean.
pub(crate) fn geometry_name(objects: Objects<'_>, geometry: Option<Id>) -> String {
    let Some(object) = geometry.and_then(|id| objects.get(id)) else { return "Euclidean".into() };
    let (Value::Geometry(geometry), Some(absolute)) = (object.value(), objects.parents(object).next()) else {
        return "no geometry".into();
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
            format!("{family}, curvature {}", super::grid::numeral(digits))
        }
        (Some(name), Value::Number(_)) => format!("{family}, curvature {}", written_name(name)),
        (Some(name), _) => format!("{family}, by {}", written_name(name)),
        (None, _) => family.into(),
    }
}

/// Whether "Euclidean" goes without saying: no other geometry is about, and no view distorts.
pub(crate) fn is_all_euclidean(objects: Objects<'_>) -> bool {
    let is_plain = |view: &crate::board::View| {
        use crate::board::ViewKind::{Cartesian, Graph};
        matches!(view.kind, Cartesian | Graph) && view.tilt == 0.0 && view.map.is_none()
    };
    objects.views().all.iter().all(is_plain) && objects.all().all(|object| object.kind() != Kind::Geometry)
}

/// The geometry that a number or a condition is measured in, if it is a measure or is worked out
/// from measures of one geometry.
pub(crate) fn measured_in(objects: Objects<'_>, object: Object<'_>) -> Option<String> {
    const MOST_TERMS: usize = 200;
    let (mut waiting, mut found) = (vec![object], Vec::new());
    for _ in 0..MOST_TERMS {
        let Some(term) = waiting.pop() else { break };
        match (term.kind(), term.dependency()) {
            (Kind::Number | Kind::Boolean, made) if made.operation.needs != crate::ops::Needs::Nothing => {
                found.push(made.geometry())
            }
            (Kind::Number | Kind::Boolean | Kind::Text, _) => waiting.extend(objects.parents(term)),
            _ => {}
        }
    }
    let mut names = Vec::from_iter(found.into_iter().map(|geometry| geometry_name(objects, geometry)));
    names.sort();
    names.dedup();
    (!names.is_empty()).then(|| names.join(" and "))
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
    Some(format!("not on {}", written_name(path.name()?)))
}
