//! Finds the point that a tool takes or makes at a pixel. In a dual view that is a line.

use glam::{DVec2, DVec3};
use poncelet_core::board::{Board, Id, Objects, Record, Refusal};
use poncelet_core::command::print::findings;
use poncelet_core::i18n::tr;
use poncelet_core::view::{Emphasis, Preview, display_name};
use poncelet_math::PlaneModel;
use poncelet_ops::{Given, Kind, ObjectState, OpId, PathParameter, PathPosition, Value, table};

use super::dual_view::{dual_line, pull_target};
use super::pick::Probe;

/// The object that a tap gives to a tool: one that is there, or one that would be made.
#[derive(Clone)]
pub(super) enum SnapTarget {
    Existing(Id),
    New(Box<Record>),
}

/// Returns whether an object of one kind will do where a point or a line is wanted.
pub(super) fn serves_as(kind: Kind, wanted: Kind) -> bool {
    kind == wanted || (wanted == Kind::Line && matches!(kind, Kind::Ray | Kind::Segment | Kind::Vector))
}

impl SnapTarget {
    /// Returns the point or line under a probe. If there is none, and the view shows that kind as dots,
    /// returns a new one: at a crossing, or else on a curve, or else free.
    pub fn under(objects: Objects<'_>, probe: Probe<'_>, wanted: Kind) -> Option<Self> {
        let fits = |id: &Id| objects.get(*id).is_some_and(|object| serves_as(object.kind(), wanted));
        if let Some(id) = probe.point().filter(fits) {
            return Some(Self::Existing(id));
        }
        if wanted != probe.dot_kind() || !probe.chart.shows_plane_at(probe.pixel) {
            return probe.objects().find(fits).map(Self::Existing);
        }
        let curves = probe.curves();
        let mut pairs = curves
            .iter()
            .enumerate()
            .flat_map(|(k, &second)| curves[..k].iter().map(move |&first| [first, second]));
        let nearest = |records: Vec<Record>| {
            let candidates =
                records.into_iter().map(|record| Self::New(record.into())).filter_map(|target| {
                    let value = target.value(objects).filter(|value| !value.is_complex())?;
                    Some((probe.chart.dot_pixel(&value)?.distance(probe.pixel), target))
                });
            candidates
                .filter(|(distance, _)| *distance <= probe.radius)
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map(|(_, target)| target)
        };
        pairs
            .find_map(|pair| nearest(crossings(objects, probe, pair)))
            .or_else(|| {
                curves
                    .iter()
                    .find_map(|&curve| nearest(Vec::from_iter(sliding_object(objects, probe, curve))))
            })
            .or_else(|| {
                Some(Self::New(Record::free(free_object(probe, objects.sheet().snaps_to_grid)?).into()))
            })
    }

    /// Returns a new free point in a solid view, as far from the camera as the centre of the figure.
    pub fn in_space(objects: Objects<'_>, probe: Probe<'_>) -> Option<Self> {
        let camera = probe.chart.camera()?;
        let position = camera.unproject(probe.pixel, probe.list.pivot);
        let given =
            Given::space_point_at(camera.rounded(position, objects.sheet().snaps_to_grid, probe.density()))
                .ok()?;
        Some(Self::New(Record::free(given).into()))
    }

    /// Returns the value that the object has, or would have.
    pub fn value(&self, objects: Objects<'_>) -> Option<Value> {
        match self {
            Self::Existing(id) => Some(objects.get(*id)?.value().clone()),
            Self::New(record) => Some(objects.evaluate(&record.dependency, &mut record.state.clone())),
        }
    }

    /// Highlights an existing object, or previews a new one and highlights what it would lie on.
    pub fn emphasise(&self, objects: Objects<'_>, emphasis: &mut Emphasis) {
        match self {
            Self::Existing(id) => emphasis.hovered.push(*id),
            Self::New(record) => {
                emphasis.hovered.extend(record.dependency.operands());
                emphasis.previews.extend(
                    self.value(objects).map(|value| Preview::new(objects, &record.dependency, value)),
                );
            }
        }
    }

    /// Returns a phrase for the object, such as "the crossing of l and m".
    pub fn description(&self, objects: Objects<'_>) -> String {
        let name = |id: &Id| display_name(&objects.display_name(*id));
        match self {
            Self::Existing(id) => name(id),
            Self::New(record) => match (record.dependency.operands(), record.dependency.kind.noun()) {
                ([], noun) => tr!("a free {noun}", noun = tr(noun)),
                ([path], noun) => tr!("a {noun} on {name}", noun = tr(noun), name = name(path)),
                (curves, _) => {
                    tr!(
                        "the crossing of {list}",
                        list = findings::join_with_and(curves.iter().map(name).collect())
                    )
                }
            },
        }
    }

    /// Returns the object, after adding it to the board if it is new.
    pub fn into_object(self, board: &mut Board<'_>) -> Result<Id, Refusal> {
        match self {
            Self::Existing(id) => Ok(id),
            Self::New(record) => board.add(*record),
        }
    }
}

/// Returns a record for each object that the view shows as a crossing of two curves.
fn crossings(objects: Objects<'_>, probe: Probe<'_>, [first, second]: [Id; 2]) -> Vec<Record> {
    let operations: &[OpId] =
        if probe.dot_kind() == Kind::Point { &[OpId::Intersect] } else { &[OpId::Line, OpId::Tangent] };
    let orders =
        operations.iter().flat_map(|&operation| [(operation, [first, second]), (operation, [second, first])]);
    let found = orders.filter_map(|(operation, parents)| {
        // Line(P, l) is a parallel, and has nothing to do with a crossing.
        let kinds = Some(objects.kinds(&parents))
            .filter(|kinds| operation != OpId::Line || kinds[1] == Kind::Point)?;
        Some(objects.dependency(table::overload(operation, &kinds)?, &parents))
    });
    let with_each_root = found.take(1).flat_map(|dependency| {
        let count = objects.roots(&dependency).map_or(1, |roots| roots.count());
        (0..count).map(move |rank| {
            Record::new(dependency.clone(), dependency.operation.initial_state(probe.position(), rank))
        })
    });
    with_each_root.collect()
}

/// Returns the record of an object that the view shows as a dot sliding along a curve.
fn sliding_object(objects: Objects<'_>, probe: Probe<'_>, curve: Id) -> Option<Record> {
    let path = objects.get(curve)?;
    let foot = if probe.chart.is_pan_and_zoom() { probe } else { probe.onto(curve) };
    let operation = match (probe.dot_kind(), path.kind()) {
        (Kind::Point, _) => OpId::Point,
        (_, Kind::Point) => OpId::Line,
        _ => OpId::Tangent,
    };
    let dependency = objects.dependency(table::overload(operation, &[path.kind()])?, &[curve]);
    let near = match probe.dot_kind() {
        Kind::Point => foot.chart.to_world(foot.pixel)?,
        _ => pull_target(path.value(), None, dual_line(&foot.chart, foot.pixel)?)?,
    };
    let state = match on_horizon(probe) {
        Some(_) if matches!(path.kind(), Kind::Line | Kind::Ray) => {
            ObjectState::PathPosition(PathPosition::new(near, PathParameter::AtInfinity))
        }
        _ => dependency.operation.initial_state(Some(near), 0),
    };
    Some(Record::new(dependency, state))
}

/// Returns the point at infinity under a probe, if the view shows the horizon there.
fn on_horizon(probe: Probe<'_>) -> Option<DVec3> {
    let is_flat = probe.chart.projection.is_some_and(|projection| projection.model == PlaneModel::Flat)
        && probe.dot_kind() == Kind::Point;
    probe.chart.point_on_horizon(probe.pixel, probe.radius / 2.0).filter(|_| is_flat)
}

/// Returns the free object that the view shows as a dot at a probe.
fn free_object(probe: Probe<'_>, snaps: bool) -> Option<Given> {
    if probe.dot_kind() == Kind::Line {
        return Some(Given::Line(dual_line(&probe.chart, probe.pixel)?.triple()));
    }
    match on_horizon(probe) {
        Some(point) => Some(Given::Point(point.into())),
        None => {
            let position = probe.position()?;
            let snapped = probe.nearest_grid_point(position).filter(|_| snaps);
            Some(Given::point_at(
                snapped.unwrap_or_else(|| rounded(position, probe.chart.scale_at(position))),
            ))
        }
    }
}

/// Rounds a world position to the fewest decimals that keep it within half a pixel.
fn rounded(position: DVec2, pixels_per_unit: f64) -> DVec2 {
    let steps = 10_f64.powf(pixels_per_unit.log10().ceil());
    (position * steps).round() / steps
}
