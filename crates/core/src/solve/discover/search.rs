//! Testing every candidate fact about some points and lines in a few random figures.

use std::cmp::Reverse;

use poncelet_math::{Conic, Geometry, Line, Point, as_real, tolerance};
use poncelet_ops::Value;

use super::finding::{Finding, FindingKind};
use crate::board::Id;
use crate::solve::known::{KnownFacts, Measurable};
use crate::solve::problem::ConstraintProblem;

/// Only the first this many points are examined.
pub(super) const MAX_POINTS: usize = 40;
/// Fewer points are examined for conics, since every choice of five must be tried.
const MAX_POINTS_FOR_CONICS: usize = 24;

/// One random figure, with the geometry that it is measured in.
pub(super) struct RandomFigure {
    problem: ConstraintProblem,
    geometry: Geometry,
}

fn is_zero(residual: Option<f64>) -> bool {
    residual.is_some_and(|residual| residual.abs() <= tolerance::RELATION)
}

impl RandomFigure {
    pub fn new(problem: ConstraintProblem, geometry: Option<Id>) -> Self {
        let geometry = match geometry.map(|id| problem.value_of(id)) {
            Some(Value::Geometry(geometry)) => *geometry,
            _ => Geometry::EUCLIDEAN,
        };
        Self { problem, geometry }
    }

    fn point(&self, id: Id) -> Option<Point> {
        if let Value::Point(point) = self.problem.value_of(id) { Some(*point) } else { None }
    }

    fn line(&self, line: Measurable) -> Option<Line> {
        match line {
            Measurable::Between(a, b) => self.point(a)?.join(self.point(b)?).ok(),
            Measurable::Object(id) if let Value::Straight(line) = self.problem.value_of(id) => {
                Some(line.line())
            }
            Measurable::Object(_) => None,
        }
    }

    fn is_on_line(&self, point: Id, line: Measurable) -> bool {
        let pair = self.point(point).zip(self.line(line));
        is_zero(pair.and_then(|(point, line)| self.problem.frame.point_line_residual(point, line)))
    }

    fn is_on_conic(&self, point: Id, conic: &Conic) -> bool {
        is_zero(self.point(point).and_then(|point| self.problem.frame.point_conic_residual(point, conic)))
    }

    /// Returns the circle through three points, or the conic through five.
    fn curve_through(&self, points: &[Id]) -> Option<Conic> {
        match points.iter().map(|&id| self.point(id)).collect::<Option<Vec<_>>>()?[..] {
            [a, b, c] => self.geometry.circumcircle([a, b, c], 0).ok(),
            [a, b, c, d, e] => Conic::through([a, b, c, d, e]).ok(),
            _ => None,
        }
    }

    fn length(&self, segment: Measurable) -> Option<f64> {
        let Measurable::Between(a, b) = segment else { return None };
        as_real(self.geometry.distance(self.point(a)?, self.point(b)?).ok()?)
    }
}

/// One of the distinct lines of the figure.
struct FigureLine {
    /// The best way to name it.
    name: Measurable,
    points: Vec<Id>,
    /// Whether a user can see it: it is drawn, or it carries three or more points.
    is_evident: bool,
}

/// A finding, before the findings are ranked.
struct Candidate {
    finding: Finding,
    /// Whether a user can see all of its members.
    is_evident: bool,
}

/// The state of a search for facts.
pub(super) struct FactSearch {
    figures: Vec<RandomFigure>,
    known: KnownFacts,
    points: Vec<Id>,
    lines: Vec<FigureLine>,
    candidates: Vec<Candidate>,
}

fn member(measurable: Measurable) -> Vec<Id> {
    match measurable {
        Measurable::Between(a, b) => vec![a, b],
        Measurable::Object(id) => vec![id],
    }
}

/// Calls `visit` with each increasing sequence of `size` indices below `count`, in lexicographic order.
fn for_each_combination(count: usize, size: usize, mut visit: impl FnMut(&[usize])) {
    fn extend(count: usize, size: usize, chosen: &mut Vec<usize>, visit: &mut dyn FnMut(&[usize])) {
        if chosen.len() == size {
            return visit(chosen);
        }
        for next in chosen.last().map_or(0, |last| last + 1)..count {
            chosen.push(next);
            extend(count, size, chosen, visit);
            chosen.pop();
        }
    }
    extend(count, size, &mut Vec::new(), &mut visit);
}

/// Returns each pair of items, in lexicographic order.
fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items
        .iter()
        .enumerate()
        .flat_map(move |(k, first)| items[k + 1..].iter().map(move |second| (first, second)))
}

/// Sorts items into equivalence classes, by comparing each item with the first of each class.
fn equivalence_classes<T: Copy>(
    items: impl IntoIterator<Item = T>,
    are_equivalent: impl Fn(T, T) -> bool,
) -> Vec<Vec<T>> {
    let mut classes: Vec<Vec<T>> = Vec::new();
    for item in items {
        match classes.iter_mut().find(|class| are_equivalent(class[0], item)) {
            Some(class) => class.push(item),
            None => classes.push(vec![item]),
        }
    }
    classes
}

impl FactSearch {
    /// Returns the facts that hold in all the figures and are not known, the most interesting first.
    pub fn run(
        figures: Vec<RandomFigure>,
        known: KnownFacts,
        points: Vec<Id>,
        drawn_lines: &[Measurable],
    ) -> Vec<Finding> {
        let mut search = Self { figures, known, points, lines: Vec::new(), candidates: Vec::new() };
        search.find_coincident_points();
        search.find_lines(drawn_lines);
        search.find_concurrent_lines();
        search.find_circles_and_conics();
        search.find_directions();
        search.find_equal_lengths();
        search.candidates.sort_by_key(|Candidate { finding, is_evident }| {
            // A fact is the more surprising, the more of its members could have failed to fit.
            let surplus = match finding.kind {
                FindingKind::Collinear | FindingKind::Concurrent => finding.members.len() - 2,
                FindingKind::Concyclic => finding.members.len() - 3,
                _ => 1,
            };
            (!is_evident, Reverse(surplus), finding.kind)
        });
        search.candidates.into_iter().map(|candidate| candidate.finding).collect()
    }

    fn always(&self, holds: impl Fn(&RandomFigure) -> bool) -> bool {
        self.figures.iter().all(holds)
    }

    /// Returns whether two lines exist and pass a test in every figure.
    fn lines_always(
        &self,
        a: Measurable,
        b: Measurable,
        holds: impl Fn(&Geometry, Line, Line) -> bool,
    ) -> bool {
        self.always(|figure| {
            figure.line(a).zip(figure.line(b)).is_some_and(|(l, m)| holds(&figure.geometry, l, m))
        })
    }

    /// Returns the segment between each two points.
    fn segments(&self) -> Vec<Measurable> {
        pairs(&self.points).map(|(&a, &b)| Measurable::between(a, b)).collect()
    }

    fn report_points(&mut self, kind: FindingKind, points: &[Id]) {
        let members = points.iter().map(|&id| vec![id]).collect();
        self.candidates.push(Candidate { finding: Finding { kind, members }, is_evident: true });
    }

    fn report_lines(&mut self, kind: FindingKind, lines: &[usize]) {
        let members = lines.iter().map(|&k| member(self.lines[k].name)).collect();
        let is_evident = lines.iter().all(|&k| self.lines[k].is_evident);
        self.candidates.push(Candidate { finding: Finding { kind, members }, is_evident });
    }

    /// Reports points that coincide. From then on, the first of them stands for all.
    fn find_coincident_points(&mut self) {
        let coincide = |a, b| {
            self.always(|figure| {
                figure.point(a).zip(figure.point(b)).is_some_and(|(p, q)| Value::from(p).is_same(&q.into()))
            })
        };
        let classes = equivalence_classes(self.points.clone(), coincide);
        self.points = classes.iter().map(|class| class[0]).collect();
        for class in classes.iter().filter(|class| class.len() > 1) {
            self.report_points(FindingKind::Coincide, class);
        }
    }

    /// Collects the distinct lines, drawn or through two points, and reports collinear points.
    fn find_lines(&mut self, drawn: &[Measurable]) {
        for (k, &name) in drawn.iter().chain(&self.segments()).enumerate() {
            let is_duplicate = |line: &FigureLine| match name {
                Measurable::Between(a, b) => line.points.contains(&a) && line.points.contains(&b),
                Measurable::Object(_) => {
                    self.lines_always(name, line.name, |_, l, m| Value::from(l).is_same(&m.into()))
                }
            };
            if self.lines.iter().any(is_duplicate) {
                continue;
            }
            let points = Vec::from_iter(
                self.points
                    .iter()
                    .copied()
                    .filter(|&point| self.always(|figure| figure.is_on_line(point, name))),
            );
            if points.len() > 2 && !self.known.are_collinear(&points) {
                self.report_points(FindingKind::Collinear, &points);
            }
            self.lines.push(FigureLine { name, is_evident: k < drawn.len() || points.len() > 2, points });
        }
    }

    /// Reports three or more lines through one finite point.
    fn find_concurrent_lines(&mut self) {
        let evident = Vec::from_iter((0..self.lines.len()).filter(|&k| self.lines[k].is_evident));
        let mut pencils: Vec<Vec<usize>> = Vec::new();
        for (&a, &b) in pairs(&evident) {
            if pencils.iter().any(|pencil| pencil.contains(&a) && pencil.contains(&b)) {
                continue;
            }
            let concurs = |&c: &usize| {
                self.always(|figure| {
                    let [Some(l), Some(m), Some(n)] = [a, b, c].map(|k| figure.line(self.lines[k].name))
                    else {
                        return false;
                    };
                    figure.geometry.are_parallel(l, m) != Ok(true)
                        && is_zero(figure.problem.frame.concurrency_residual([l, m, n]))
                })
            };
            let pencil = Vec::from_iter(evident.iter().copied().filter(concurs));
            if pencil.len() > 2 {
                pencils.push(pencil);
            }
        }
        for pencil in pencils {
            let vertex = self.lines[pencil[0]]
                .points
                .iter()
                .find(|point| self.lines[pencil[1]].points.contains(point));
            // At a point of the figure, the fact may be known, or have been reported as collinear points.
            let is_old_news = |vertex: &Id| {
                pencil
                    .iter()
                    .all(|&k| self.lines[k].points.len() > 2 || self.known.is_on(*vertex, self.lines[k].name))
            };
            if !vertex.is_some_and(is_old_news) {
                self.report_lines(FindingKind::Concurrent, &pencil);
            }
        }
    }

    /// Reports four or more points on a circle, and six or more on another conic.
    fn find_circles_and_conics(&mut self) {
        let collinear_sets = Vec::from_iter(
            self.lines.iter().map(|line| line.points.clone()).filter(|points| points.len() > 2),
        );
        let mut found_sets: Vec<Vec<Id>> = Vec::new();
        for (kind, base_size, max_points) in
            [(FindingKind::Concyclic, 3, MAX_POINTS), (FindingKind::OnAConic, 5, MAX_POINTS_FOR_CONICS)]
        {
            let points = &self.points[..self.points.len().min(max_points)];
            let first_new = found_sets.len();
            for_each_combination(points.len(), base_size, |chosen| {
                let base = Vec::from_iter(chosen.iter().map(|&k| points[k]));
                let overlap = |set: &Vec<Id>| base.iter().filter(|id| set.contains(id)).count();
                if collinear_sets.iter().any(|set| overlap(set) > 2)
                    || found_sets.iter().any(|set| overlap(set) == base_size)
                {
                    return;
                }
                let mut others = Vec::from(&points[chosen[base_size - 1] + 1..]);
                for figure in &self.figures {
                    if others.is_empty() {
                        break;
                    }
                    let Some(curve) = figure.curve_through(&base) else { return };
                    others.retain(|&id| figure.is_on_conic(id, &curve));
                }
                if !others.is_empty() {
                    found_sets.push([base, others].concat());
                }
            });
            for set in &found_sets[first_new..] {
                let is_known_centre = |&centre: &Id| {
                    let radius = |point| Measurable::between(centre, point);
                    set.iter().all(|&point| self.known.have_equal_lengths(radius(set[0]), radius(point)))
                };
                if !self.known.are_on_a_conic(set) && !self.points.iter().any(is_known_centre) {
                    self.report_points(kind, set);
                }
            }
        }
    }

    /// Reports each class of parallel lines, and each two classes that are perpendicular.
    fn find_directions(&mut self) {
        let name = |k: usize| self.lines[k].name;
        let are_parallel = |a, b| {
            self.lines_always(name(a), name(b), |geometry, l, m| {
                geometry.curvature() == 0.0 && geometry.are_parallel(l, m) == Ok(true)
            })
        };
        let are_perpendicular = |a, b| {
            self.lines_always(name(a), name(b), |geometry, l, m| geometry.are_perpendicular(l, m) == Ok(true))
        };
        let is_known = |a, b| self.known.are_parallel_or_perpendicular(name(a), name(b));
        let directions = equivalence_classes(0..self.lines.len(), are_parallel);
        let mut found = Vec::new();
        for class in &directions {
            if class.iter().any(|&k| !is_known(class[0], k)) {
                found.push((FindingKind::Parallel, class.clone()));
            }
        }
        for (first, second) in pairs(&directions) {
            if are_perpendicular(first[0], second[0])
                && !first.iter().any(|&a| second.iter().any(|&b| is_known(a, b)))
            {
                found.push((FindingKind::Perpendicular, vec![first[0], second[0]]));
            }
        }
        for (kind, lines) in found {
            self.report_lines(kind, &lines);
        }
    }

    fn find_equal_lengths(&mut self) {
        let segments = self.segments();
        let lengths = Vec::from_iter(
            segments
                .iter()
                .map(|&segment| Vec::from_iter(self.figures.iter().map(|figure| figure.length(segment)))),
        );
        let are_equal = |a: usize, b: usize| {
            lengths[a].iter().zip(&lengths[b]).all(|(x, y)| is_zero(x.zip(*y).map(|(x, y)| x / y - 1.0)))
        };
        for class in equivalence_classes(0..segments.len(), are_equal) {
            if class.iter().any(|&k| !self.known.have_equal_lengths(segments[class[0]], segments[k])) {
                let members = class.iter().map(|&k| member(segments[k])).collect();
                self.candidates.push(Candidate {
                    finding: Finding { kind: FindingKind::EqualLengths, members },
                    is_evident: false,
                });
            }
        }
    }
}
