//! The point that a tool takes or makes at a pixel; in a dual view, the line.

use glam::{DVec2, DVec3};
use poncelet_core::board::{Board, Id, Objects, Record, Refusal};
use poncelet_core::i18n::tr;
use poncelet_core::view::{Chart, Emphasis, Preview, written_name};
use poncelet_math::{Line, Model};
use poncelet_ops::{Given, Kind, ObjectState, PathParameter, PathPosition, Value, table};

use super::dragging::place_towards;
use super::pick::Probe;

#[derive(Clone)]
pub(super) enum SnapTarget {
    Existing(Id),
    New(Box<Record>),
}

/// Whether an object of one kind will do for a point or for a line.
pub(super) fn serves_as(kind: Kind, wanted: Kind) -> bool {
    kind == wanted || (wanted == Kind::Line && matches!(kind, Kind::Ray | Kind::Segment | Kind::Vector))
}

impl SnapTarget {
    /// A point or a line that is there. Or else, if the view shows that kind as dots, a new one: at
    /// a crossing, on a curve, or free.
    pub fn under(objects: Objects<'_>, probe: Probe<'_>, wanted: Kind) -> Option<Self> {
        let fits = |id: &Id| objects.get(*id).is_some_and(|object| serves_as(object.kind(), wanted));
        if let Some(id) = probe.point().filter(fits) {
            return Some(Self::Existing(id));
        }
        if wanted != probe.dot_kind() || !probe.chart.covers(probe.pixel) {
            return probe.objects().find(fits).map(Self::Existing);
        }
        let curves = probe.curves();
        let mut pairs = curves
            .iter()
            .enumerate()
            .flat_map(|(k, &second)| curves[..k].iter().map(move |&first| [first, second]));
        let nearest = |records: Vec<Record>| {
            let gaps = records.into_iter().map(|record| Self::New(record.into())).filter_map(|spot| {
                let value = spot.value(objects).filter(|value| !value.is_complex())?;
                Some((probe.chart.pixel_of_dot(&value)?.distance(probe.pixel), spot))
            });
            gaps.filter(|(gap, _)| *gap <= probe.reach)
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map(|(_, spot)| spot)
        };
        pairs
            .find_map(|pair| nearest(crossings(objects, probe, pair)))
            .or_else(|| {
                curves.iter().find_map(|&curve| nearest(Vec::from_iter(rider(objects, probe, curve))))
            })
            .or_else(|| Some(Self::New(Record::free(free(probe, objects.sheet().snaps)?).into())))
    }

    /// A new free point in a solid view, as far from the eye as the middle of the figure.
    pub fn in_space(objects: Objects<'_>, probe: Probe<'_>) -> Option<Self> {
        let eye = probe.chart.eye()?;
        let place = eye.place(probe.pixel, probe.list.pivot);
        let given =
            Given::in_space(eye.rounded(place, objects.sheet().snaps, probe.list.pane.canvas.density))
                .ok()?;
        Some(Self::New(Record::free(given).into()))
    }

    pub fn value(&self, objects: Objects<'_>) -> Option<Value> {
        match self {
            Self::Existing(id) => Some(objects.get(*id)?.value().clone()),
            Self::New(record) => Some(objects.evaluate(&record.dependency, &mut record.memory.clone())),
        }
    }

    /// Lights up the point; or shows how a new one would look, and what it would lie on.
    pub fn emphasise(&self, objects: Objects<'_>, emphasis: &mut Emphasis) {
        match self {
            Self::Existing(id) => emphasis.touched.push(*id),
            Self::New(record) => {
                emphasis.touched.extend(record.dependency.operands());
                emphasis
                    .previews
                    .extend(self.value(objects).map(|value| Preview::of(objects, &record.dependency, value)));
            }
        }
    }

    pub fn words(&self, objects: Objects<'_>) -> String {
        let name = |id: &Id| written_name(&objects.title(*id));
        match self {
            Self::Existing(id) => name(id),
            Self::New(record) => match (record.dependency.operands(), record.dependency.kind.noun()) {
                ([], noun) => tr!("a free {noun}", noun = tr(noun)),
                ([path], noun) => tr!("a {noun} on {name}", noun = tr(noun), name = name(path)),
                (curves, _) => {
                    tr!(
                        "the crossing of {list}",
                        list = poncelet_core::command::print::findings::listing(
                            curves.iter().map(name).collect()
                        )
                    )
                }
            },
        }
    }

    pub fn make(self, board: &mut Board<'_>) -> Result<Id, Refusal> {
        match self {
            Self::Existing(id) => Ok(id),
            Self::New(record) => board.add(*record),
        }
    }
}

/// All that two curves have in common, as the view shows them.
fn crossings(objects: Objects<'_>, probe: Probe<'_>, [first, second]: [Id; 2]) -> Vec<Record> {
    let commands: &[&str] =
        if probe.dot_kind() == Kind::Point { &["Intersect"] } else { &["Line", "Tangent"] };
    let orders = commands.iter().flat_map(|command| [(command, [first, second]), (command, [second, first])]);
    let found = orders.filter_map(|(command, parents)| {
        // Line(P, l) is a parallel, and has nothing to do with a crossing.
        let kinds =
            Some(objects.kinds(&parents)).filter(|kinds| *command != "Line" || kinds[1] == Kind::Point)?;
        Some(objects.dependency(table::find(command, &kinds)?, &parents))
    });
    let with_each_root = found.take(1).flat_map(|made| {
        let count = objects.roots(&made).map_or(1, |roots| roots.count());
        (0..count)
            .map(move |rank| Record::new(made.clone(), made.operation.first_memory(probe.place(), rank)))
    });
    with_each_root.collect()
}

/// What slides along a curve, as the view shows it.
fn rider(objects: Objects<'_>, probe: Probe<'_>, curve: Id) -> Option<Record> {
    let (path, foot) = (objects.get(curve)?, if probe.chart.is_plain() { probe } else { probe.onto(curve) });
    let command = match (probe.dot_kind(), path.kind()) {
        (Kind::Point, _) => "Point",
        (_, Kind::Point) => "Line",
        _ => "Tangent",
    };
    let made = objects.dependency(table::find(command, &[path.kind()])?, &[curve]);
    let near = match probe.dot_kind() {
        Kind::Point => foot.chart.place(foot.pixel)?,
        _ => place_towards(path.value(), None, dual_line(&foot.chart, foot.pixel)?)?,
    };
    let memory = match on_horizon(probe) {
        Some(_) if matches!(path.kind(), Kind::Line | Kind::Ray) => {
            ObjectState::Ride(PathPosition::new(near, PathParameter::AtInfinity))
        }
        _ => made.operation.first_memory(Some(near), 0),
    };
    Some(Record::new(made, memory))
}

/// The figure's line that a pixel of a dual view stands for.
pub(super) fn dual_line(chart: &Chart, pixel: DVec2) -> Option<Line> {
    Line::new((chart.unseen() * chart.point(pixel)).into()).ok()
}

fn on_horizon(probe: Probe<'_>) -> Option<DVec3> {
    let is_flat =
        probe.chart.lens.is_some_and(|lens| lens.model == Model::Flat) && probe.dot_kind() == Kind::Point;
    probe.chart.point_on_horizon(probe.pixel, probe.reach / 2.0).filter(|_| is_flat)
}

fn free(probe: Probe<'_>, snaps: bool) -> Option<Given> {
    if probe.dot_kind() == Kind::Line {
        return Some(Given::Line(dual_line(&probe.chart, probe.pixel)?.triple()));
    }
    match on_horizon(probe) {
        Some(point) => Some(Given::Point(point.into())),
        None => probe.place().map(|place| {
            Given::place(
                probe
                    .snapped(place)
                    .filter(|_| snaps)
                    .unwrap_or_else(|| tidy(place, probe.chart.scale_at(place))),
            )
        }),
    }
}

/// Without the decimals that are finer than half a pixel.
fn tidy(place: DVec2, pixels_per_unit: f64) -> DVec2 {
    let steps = 10_f64.powf(pixels_per_unit.log10().ceil());
    (place * steps).round() / steps
}
