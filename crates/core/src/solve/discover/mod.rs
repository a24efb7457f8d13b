//! Finding what holds in every figure of a construction, though the construction does not state it.

mod finding;
mod search;

use std::collections::BTreeSet;

pub use finding::{Finding, FindingKind, Findings};
use poncelet_ops::{Kind, Meaning};
use search::{FactSearch, MAX_POINTS, RandomFigure};

use super::known::{KnownFacts, Measurable, is_linear};
use super::sample::FigureSampler;
use crate::board::{Id, Object, Objects};

/// A fact must hold in this many random figures.
pub const DISCOVER_FIGURES: usize = 5;
/// Only the first this many lines are examined, and as many polygons.
const MAX_LINES: usize = 40;
/// Only this many findings are reported, the most interesting first.
const MAX_FINDINGS: usize = 60;

/// Searches the visible points and lines for facts. It measures in the geometry that is in use.
pub fn discover(objects: Objects<'_>) -> Findings {
    let visible = || objects.all().filter(is_visible);
    let mut points = Vec::from_iter(
        visible().filter(|object| object.value().position().is_some()).map(|object| object.id),
    );
    let mut lines =
        Vec::from_iter(visible().filter(|object| is_linear(object.kind())).map(|object| object.id));
    let has_too_many_objects = points.len() > MAX_POINTS || lines.len() > MAX_LINES;
    points.truncate(MAX_POINTS);
    lines.truncate(MAX_LINES);

    let watched = Vec::from_iter(points.iter().chain(&lines).copied().chain(objects.geometry()));
    let problems = Vec::from_iter(FigureSampler::new(objects, &watched).take(DISCOVER_FIGURES));
    if problems.len() < DISCOVER_FIGURES {
        return Findings { all: Vec::new(), is_partial: true };
    }
    let curves = objects.all().filter(|object| matches!(object.kind(), Kind::Conic | Kind::Arc));
    let mut relevant =
        BTreeSet::from_iter(problems[0].steps.iter().map(|step| step.id).take(100 * MAX_POINTS));
    relevant.extend(curves.take(10 * MAX_POINTS).map(|curve| curve.id));
    let known = KnownFacts::new(objects, relevant.into_iter());

    let mut drawn_lines = Vec::from_iter(lines.iter().map(|&id| Measurable::Object(id)));
    drawn_lines.extend(polygon_sides(objects, &points));
    let figures =
        problems.into_iter().map(|problem| RandomFigure::new(problem, objects.geometry())).collect();
    let mut all = FactSearch::run(figures, known, points, &drawn_lines);
    let is_partial = has_too_many_objects || all.len() > MAX_FINDINGS;
    all.truncate(MAX_FINDINGS);
    Findings { all, is_partial }
}

fn is_visible(object: &Object<'_>) -> bool {
    object.name().is_some() && !object.style().is_hidden && object.value().is_real()
}

/// Returns the sides of the visible polygons whose corners are all among `points`.
fn polygon_sides(objects: Objects<'_>, points: &[Id]) -> Vec<Measurable> {
    let polygons = objects
        .all()
        .filter(is_visible)
        .filter(|object| object.dependency().operation.meaning == Some(Meaning::Polygon));
    let mut sides = Vec::new();
    for polygon in polygons.take(MAX_LINES) {
        let corners = polygon.dependency().operands();
        if corners.iter().all(|id| points.contains(id)) {
            let next_corners = corners.iter().cycle().skip(1);
            sides.extend(corners.iter().zip(next_corners).map(|(&a, &b)| Measurable::between(a, b)));
        }
    }
    sides
}
