//! Finding what holds in every figure of a construction, though nobody put it there.

use std::collections::BTreeSet;

use poncelet_math::{Conic, Geometry, Line, Point, as_real, tolerance};
use poncelet_ops::{Kind, Value};

use super::known::{Known, Side, is_straight};
use super::problem::ConstraintProblem;
use super::sample::Sampler;
use crate::board::{Id, Object, Objects};

/// A fact must hold in so many random figures.
pub const FIGURES: usize = 5;
/// The first so many points and lines are looked at; fewer for conics, which take five points each.
const MAX_POINTS: usize = 40;
const MAX_LINES: usize = 40;
const MAX_POINTS_FOR_CONICS: usize = 24;
/// Only the most telling so many are reported.
const MAX_FINDINGS: usize = 60;

/// The most telling kinds come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    Coincide,
    Collinear,
    Concurrent,
    Concyclic,
    Perpendicular,
    Parallel,
    EqualLengths,
    OnAConic,
}

/// Each member is one object, or the line or the length between two points.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub claim: Claim,
    pub members: Vec<Vec<Id>>,
}

#[derive(Debug, Default)]
pub struct Findings {
    pub all: Vec<Finding>,
    /// Whether points, lines or findings were left out.
    pub is_partial: bool,
}

fn member(side: Side) -> Vec<Id> {
    match side {
        Side::Join(a, b) => vec![a, b],
        Side::Object(id) => vec![id],
    }
}

/// One random figure.
struct Sample {
    rig: ConstraintProblem,
    geometry: Geometry,
}

impl Sample {
    fn point(&self, id: Id) -> Option<Point> {
        if let Value::Point(point) = self.rig.program.value(self.rig.steps[&id]) {
            Some(*point)
        } else {
            None
        }
    }

    fn line(&self, side: Side) -> Option<Line> {
        match side {
            Side::Join(a, b) => self.point(a)?.join(self.point(b)?).ok(),
            Side::Object(id)
                if let Value::Straight(straight) = self.rig.program.value(self.rig.steps[&id]) =>
            {
                Some(straight.line())
            }
            Side::Object(_) => None,
        }
    }

    fn is_nothing(miss: Option<f64>) -> bool {
        miss.is_some_and(|miss| miss.abs() <= tolerance::CLOSE)
    }

    fn is_on(&self, point: Id, line: Side) -> bool {
        Self::is_nothing(
            self.point(point)
                .zip(self.line(line))
                .and_then(|(point, line)| self.rig.frame.beside_line(point, line)),
        )
    }

    /// The circle through three points, or the conic through five.
    fn curve(&self, points: &[Id]) -> Option<Conic> {
        match points.iter().map(|&id| self.point(id)).collect::<Option<Vec<_>>>()?[..] {
            [a, b, c] => self.geometry.circumcircle([a, b, c], 0).ok(),
            [a, b, c, d, e] => Conic::through([a, b, c, d, e]).ok(),
            _ => None,
        }
    }

    fn length(&self, side: Side) -> Option<f64> {
        let Side::Join(a, b) = side else { return None };
        as_real(self.geometry.distance(self.point(a)?, self.point(b)?).ok()?)
    }
}

/// A line of the figure: the points on it, and the best way to name it.
struct Range {
    side: Side,
    points: Vec<Id>,
    is_drawn: bool,
}

struct Search {
    samples: Vec<Sample>,
    known: Known,
    points: Vec<Id>,
    ranges: Vec<Range>,
    /// With how many of their members are not drawn.
    found: Vec<(usize, Finding)>,
}

/// It looks at the points and lines that are shown, and measures in the geometry that is in use.
pub fn discover(objects: Objects<'_>) -> Findings {
    let is_shown = |object: &Object<'_>| {
        object.name().is_some() && !object.style().is_hidden && object.value().is_real()
    };
    let mut points = Vec::from_iter(
        objects
            .all()
            .filter(is_shown)
            .filter(|object| object.value().position().is_some())
            .map(|object| object.id),
    );
    let mut lines = Vec::from_iter(
        objects.all().filter(is_shown).filter(|object| is_straight(object.kind())).map(|object| object.id),
    );
    let is_partial = points.len() > MAX_POINTS || lines.len() > MAX_LINES;
    points.truncate(MAX_POINTS);
    lines.truncate(MAX_LINES);
    let watched = Vec::from_iter(points.iter().chain(&lines).copied().chain(objects.geometry()));
    let mut sampler = Sampler::new(objects, &watched);
    let sample = |rig: ConstraintProblem| {
        let geometry = objects.geometry().map(|id| rig.program.value(rig.steps[&id]));
        Sample {
            geometry: if let Some(Value::Geometry(own)) = geometry { *own } else { Geometry::EUCLIDEAN },
            rig,
        }
    };
    let samples = Vec::from_iter(std::iter::from_fn(|| sampler.next()).take(FIGURES).map(sample));
    let Some(first) = samples.first().filter(|_| samples.len() == FIGURES) else {
        return Findings { all: Vec::new(), is_partial: true };
    };
    let polygons = objects
        .all()
        .filter(is_shown)
        .filter(|object| {
            object.dependency().operation.name() == "Polygon" && object.dependency().operation.repeats
        })
        .take(MAX_LINES);
    let mut sides = Vec::from_iter(lines.iter().map(|&id| Side::Object(id)));
    for corners in polygons
        .map(|polygon| polygon.dependency().operands())
        .filter(|corners| corners.iter().all(|id| points.contains(id)))
    {
        sides.extend(corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&a, &b)| Side::between(a, b)));
    }
    let curves = objects
        .all()
        .filter(|object| matches!(object.kind(), Kind::Conic | Kind::Arc))
        .take(10 * MAX_POINTS)
        .map(|object| object.id);
    let known = Known::new(
        objects,
        BTreeSet::from_iter(first.rig.parts.iter().map(|part| part.id).take(100 * MAX_POINTS).chain(curves))
            .into_iter(),
    );
    let mut search = Search { samples, known, points, ranges: Vec::new(), found: Vec::new() };
    search.twins();
    search.ranges(&sides);
    search.pencils();
    search.curves();
    search.directions();
    search.lengths();
    search.found.sort_by_key(|(undrawn, finding)| {
        // A fact is the more surprising, the more of its members could have missed.
        let surplus = match finding.claim {
            Claim::Collinear | Claim::Concurrent => finding.members.len() - 2,
            Claim::Concyclic => finding.members.len() - 3,
            _ => 1,
        };
        (*undrawn > 0, std::cmp::Reverse(surplus), finding.claim)
    });
    let is_partial = is_partial || search.found.len() > MAX_FINDINGS;
    Findings {
        all: search.found.into_iter().map(|(_, finding)| finding).take(MAX_FINDINGS).collect(),
        is_partial,
    }
}

/// Calls `visit` with each choice of so many indices below a count, rising.
fn choices(count: usize, size: usize, chosen: &mut Vec<usize>, visit: &mut dyn FnMut(&[usize])) {
    if chosen.len() == size {
        return visit(chosen);
    }
    for next in chosen.last().map_or(0, |last| last + 1)..count {
        chosen.push(next);
        choices(count, size, chosen, visit);
        chosen.pop();
    }
}

/// Sorts things into classes by a test against the first of each.
fn classes<T: Copy>(things: impl IntoIterator<Item = T>, are_alike: impl Fn(T, T) -> bool) -> Vec<Vec<T>> {
    let mut classes: Vec<Vec<T>> = Vec::new();
    for thing in things {
        match classes.iter_mut().find(|class| are_alike(class[0], thing)) {
            Some(class) => class.push(thing),
            None => classes.push(vec![thing]),
        }
    }
    classes
}

impl Search {
    fn always(&self, holds: impl Fn(&Sample) -> bool) -> bool {
        self.samples.iter().all(holds)
    }

    fn report_points(&mut self, claim: Claim, points: &[Id]) {
        self.found.push((0, Finding { claim, members: points.iter().map(|&id| vec![id]).collect() }));
    }

    fn report_ranges(&mut self, claim: Claim, ranges: &[usize]) {
        let undrawn = ranges.iter().filter(|&&k| !self.ranges[k].is_drawn).count();
        self.found.push((
            undrawn,
            Finding { claim, members: ranges.iter().map(|&k| member(self.ranges[k].side)).collect() },
        ));
    }

    /// From here on, the first of some points that coincide stands for all.
    fn twins(&mut self) {
        let is_one = |a, b| {
            self.always(|sample| {
                sample.point(a).zip(sample.point(b)).is_some_and(|(p, q)| Value::from(p).is_same(&q.into()))
            })
        };
        let twins = classes(self.points.clone(), is_one);
        self.points = twins.iter().map(|class| class[0]).collect();
        twins
            .iter()
            .filter(|class| class.len() > 1)
            .for_each(|class| self.report_points(Claim::Coincide, class));
    }

    fn ranges(&mut self, drawn: &[Side]) {
        let mut joins = Vec::new();
        choices(self.points.len(), 2, &mut Vec::new(), &mut |pair| {
            joins.push(Side::between(self.points[pair[0]], self.points[pair[1]]))
        });
        for (k, &side) in drawn.iter().chain(&joins).enumerate() {
            let is_known = |range: &Range| match side {
                Side::Join(a, b) => range.points.contains(&a) && range.points.contains(&b),
                Side::Object(_) => self.always(|sample| {
                    sample
                        .line(side)
                        .zip(sample.line(range.side))
                        .is_some_and(|(l, m)| Value::from(l).is_same(&m.into()))
                }),
            };
            if self.ranges.iter().any(is_known) {
                continue;
            }
            let points = Vec::from_iter(
                self.points.iter().copied().filter(|&point| self.always(|sample| sample.is_on(point, side))),
            );
            if points.len() > 2 && !self.known.are_collinear(&points) {
                self.report_points(Claim::Collinear, &points);
            }
            self.ranges.push(Range { side, is_drawn: k < drawn.len() || points.len() > 2, points });
        }
    }

    /// Three lines or more through a point. If that is a point of the figure, the same fact may
    /// have been told of collinear points already.
    fn pencils(&mut self) {
        let drawn = Vec::from_iter((0..self.ranges.len()).filter(|&k| self.ranges[k].is_drawn));
        let mut pencils: Vec<Vec<usize>> = Vec::new();
        choices(drawn.len(), 2, &mut Vec::new(), &mut |pair| {
            let [a, b] = [drawn[pair[0]], drawn[pair[1]]];
            let concurs = |&c: &usize| {
                self.always(|sample| {
                    let [Some(l), Some(m), Some(n)] = [a, b, c].map(|k| sample.line(self.ranges[k].side))
                    else {
                        return false;
                    };
                    sample.geometry.are_parallel(l, m) != Ok(true)
                        && Sample::is_nothing(sample.rig.frame.off_point([l, m, n]))
                })
            };
            if !pencils.iter().any(|pencil| pencil.contains(&a) && pencil.contains(&b)) {
                pencils.extend(
                    Some(Vec::from_iter(drawn.iter().copied().filter(concurs)))
                        .filter(|pencil| pencil.len() > 2),
                );
            }
        });
        for pencil in pencils {
            let vertex = self.ranges[pencil[0]]
                .points
                .iter()
                .find(|point| self.ranges[pencil[1]].points.contains(point));
            let is_told = |vertex: &Id| {
                pencil.iter().all(|&k| {
                    self.ranges[k].points.len() > 2 || self.known.is_on(*vertex, self.ranges[k].side)
                })
            };
            if !vertex.is_some_and(is_told) {
                self.report_ranges(Claim::Concurrent, &pencil);
            }
        }
    }

    fn curves(&mut self) {
        let long_ranges = Vec::from_iter(
            self.ranges.iter().map(|range| range.points.clone()).filter(|points| points.len() > 2),
        );
        let mut known_sets: Vec<Vec<Id>> = Vec::new();
        for (claim, size, most) in
            [(Claim::Concyclic, 3, MAX_POINTS), (Claim::OnAConic, 5, MAX_POINTS_FOR_CONICS)]
        {
            let (points, first_new) = (&self.points[..self.points.len().min(most)], known_sets.len());
            choices(points.len(), size, &mut Vec::new(), &mut |chosen| {
                let base = Vec::from_iter(chosen.iter().map(|&k| points[k]));
                let shares = |set: &Vec<Id>| base.iter().filter(|id| set.contains(id)).count();
                if long_ranges.iter().any(|range| shares(range) > 2)
                    || known_sets.iter().any(|set| shares(set) == size)
                {
                    return;
                }
                let mut others = Vec::from(&points[chosen[size - 1] + 1..]);
                for sample in &self.samples {
                    let curve = (!others.is_empty()).then(|| sample.curve(&base)).flatten();
                    others.retain(|&id| {
                        Sample::is_nothing(
                            sample
                                .point(id)
                                .zip(curve.as_ref())
                                .and_then(|(point, curve)| sample.rig.frame.beside_conic(point, curve)),
                        )
                    });
                }
                known_sets.extend((!others.is_empty()).then(|| [base, others].concat()));
            });
            for set in known_sets[first_new..].iter() {
                let are_radii = |&centre: &Id| {
                    set.iter().all(|&point| {
                        self.known.are_equal(Side::between(centre, set[0]), Side::between(centre, point))
                    })
                };
                if !self.known.are_on_a_conic(set) && !self.points.iter().any(are_radii) {
                    self.report_points(claim, set);
                }
            }
        }
    }

    /// One finding for each direction, and one for each pair of directions at right angles.
    fn directions(&mut self) {
        let relate = |a: usize, b: usize, holds: fn(&Sample, Line, Line) -> bool| {
            self.always(|sample| {
                sample
                    .line(self.ranges[a].side)
                    .zip(sample.line(self.ranges[b].side))
                    .is_some_and(|(l, m)| holds(sample, l, m))
            })
        };
        let are_parallel = |sample: &Sample, l, m| {
            sample.geometry.curvature() == 0.0 && sample.geometry.are_parallel(l, m) == Ok(true)
        };
        let directions = classes(0..self.ranges.len(), |a, b| relate(a, b, are_parallel));
        let is_known = |a: usize, b: usize| self.known.are_aligned(self.ranges[a].side, self.ranges[b].side);
        let mut new = Vec::from_iter(
            directions
                .iter()
                .filter(|class| class.iter().any(|&k| !is_known(class[0], k)))
                .map(|class| (Claim::Parallel, class.clone())),
        );
        choices(directions.len(), 2, &mut Vec::new(), &mut |pair| {
            let (first, second) = (&directions[pair[0]], &directions[pair[1]]);
            if relate(first[0], second[0], |sample, l, m| sample.geometry.are_perpendicular(l, m) == Ok(true))
                && !first.iter().any(|&a| second.iter().any(|&b| is_known(a, b)))
            {
                new.push((Claim::Perpendicular, vec![first[0], second[0]]));
            }
        });
        new.into_iter().for_each(|(claim, ranges)| self.report_ranges(claim, &ranges));
    }

    fn lengths(&mut self) {
        let mut spans = Vec::new();
        choices(self.points.len(), 2, &mut Vec::new(), &mut |pair| {
            spans.push(Side::between(self.points[pair[0]], self.points[pair[1]]))
        });
        let lengths = Vec::from_iter(
            spans.iter().map(|&span| Vec::from_iter(self.samples.iter().map(|sample| sample.length(span)))),
        );
        let are_equal = |a: usize, b: usize| {
            lengths[a]
                .iter()
                .zip(&lengths[b])
                .all(|(x, y)| Sample::is_nothing(x.zip(*y).map(|(x, y)| x / y - 1.0)))
        };
        for class in classes(0..spans.len(), are_equal) {
            if class.iter().any(|&k| !self.known.are_equal(spans[class[0]], spans[k])) {
                self.found.push((
                    1,
                    Finding {
                        claim: Claim::EqualLengths,
                        members: class.iter().map(|&k| member(spans[k])).collect(),
                    },
                ));
            }
        }
    }
}
