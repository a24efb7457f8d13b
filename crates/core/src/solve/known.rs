//! The facts that a figure's definitions and requirements state outright. These are not discoveries.

use std::collections::{BTreeMap, BTreeSet};

use poncelet_ops::{Kind, Meaning, ObjectState, Predicate, Relation};

use super::problem::condition_of;
use crate::board::{Dependency, Id, Object, Objects};

/// Two lines that share this many points are the same line, and likewise for circles and conics.
const POINTS_FIXING_A_LINE: usize = 2;
const POINTS_FIXING_A_CIRCLE: usize = 3;
const POINTS_FIXING_A_CONIC: usize = 5;

/// Something that has a direction or a length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Measurable {
    /// The segment between two points, whether or not it is drawn. The earlier point comes first.
    Between(Id, Id),
    /// A line, a number, or a circle, which stands for its radius.
    Object(Id),
}

impl Measurable {
    pub fn between(a: Id, b: Id) -> Self {
        Self::Between(a.min(b), a.max(b))
    }
}

/// A union-find structure with parity. It maps a member to its parent, and to whether the two are
/// perpendicular rather than parallel or equal.
#[derive(Default)]
struct UnionFind(BTreeMap<Measurable, (Measurable, bool)>);

impl UnionFind {
    /// Returns the root of a member's class, and whether the member is perpendicular to it.
    fn find(&self, mut member: Measurable) -> (Measurable, bool) {
        let mut is_perpendicular = false;
        while let Some(&(parent, flips)) = self.0.get(&member) {
            member = parent;
            is_perpendicular ^= flips;
        }
        (member, is_perpendicular)
    }

    fn union_with_parity(&mut self, a: Measurable, b: Measurable, are_perpendicular: bool) {
        let (a, a_flips) = self.find(a);
        let (b, b_flips) = self.find(b);
        if a != b {
            self.0.insert(a.max(b), (a.min(b), are_perpendicular ^ a_flips ^ b_flips));
        }
    }

    fn union(&mut self, a: Measurable, b: Measurable) {
        self.union_with_parity(a, b, false);
    }

    fn union_perpendicular(&mut self, a: Measurable, b: Measurable) {
        self.union_with_parity(a, b, true);
    }

    fn are_in_one_class(&self, a: Measurable, b: Measurable) -> bool {
        self.find(a).0 == self.find(b).0
    }
}

/// One line or conic: the points that are known to be on it, and the objects that draw it.
#[derive(Default)]
struct KnownCurve {
    points: BTreeSet<Id>,
    objects: BTreeSet<Id>,
}

/// The incidences, directions and lengths that follow at once from how a figure was built.
#[derive(Default)]
pub(super) struct KnownFacts {
    lines: Vec<KnownCurve>,
    conics: Vec<KnownCurve>,
    directions: UnionFind,
    lengths: UnionFind,
}

pub(super) fn is_linear(kind: Kind) -> bool {
    matches!(kind, Kind::Line | Kind::Ray | Kind::Segment | Kind::Vector)
}

/// Returns each `(j, k)` with `j < k < count`.
pub(super) fn index_pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|k| (0..k).map(move |j| (j, k)))
}

/// Returns an object's definition, or a requirement's condition. A condition that is not required
/// states nothing.
fn statement<'w>(objects: Objects<'w>, object: Object<'w>) -> Option<&'w Dependency> {
    let stated = if object.dependency().is_requirement() {
        condition_of(objects, object)
    } else {
        Some(object).filter(|_| object.kind() != Kind::Boolean)
    };
    stated.map(Object::dependency)
}

/// Adds a curve, and merges it with all those that share an object or `shared_points` points with it.
fn merge(curves: &mut Vec<KnownCurve>, mut new: KnownCurve, shared_points: usize) {
    while let Some(k) = curves.iter().position(|old| {
        !old.objects.is_disjoint(&new.objects)
            || old.points.intersection(&new.points).count() >= shared_points
    }) {
        let old = curves.swap_remove(k);
        new.points.extend(old.points);
        new.objects.extend(old.objects);
    }
    curves.push(new);
}

impl KnownFacts {
    /// Collects the facts that these objects state.
    pub fn new(objects: Objects<'_>, ids: impl Iterator<Item = Id>) -> Self {
        let mut known = Self::default();
        let all = Vec::from_iter(ids.filter_map(|id| objects.get(id)));
        for &object in &all {
            known.read_incidences(objects, object);
        }
        known.merge_duplicate_conics(&all);
        for &object in &all {
            known.read_measures(objects, object);
            known.read_isometry(objects, object, &all);
        }
        known.unite_directions_along_lines();
        // Lines through one point in one direction are one line, however often it was drawn.
        while let Some((later, earlier)) = known.duplicate_lines() {
            let mut line = known.lines.swap_remove(later);
            let duplicate = known.lines.swap_remove(earlier);
            line.points.extend(duplicate.points);
            line.objects.extend(duplicate.objects);
            merge(&mut known.lines, line, POINTS_FIXING_A_LINE);
            known.unite_directions_along_lines();
        }
        known
    }

    /// Merges conics that have the same definition.
    fn merge_duplicate_conics(&mut self, all: &[Object<'_>]) {
        let mut seen = BTreeMap::new();
        // A conic with a state may be another of several roots, or have a radius of its own.
        let is_stateless_conic =
            |object: &&Object<'_>| object.kind() == Kind::Conic && *object.state() == ObjectState::None;
        for conic in all.iter().filter(is_stateless_conic) {
            let definition = conic.dependency();
            if let Some(duplicate) = seen.insert((definition.operation.id, &definition.parents[..]), conic.id)
            {
                let curve = KnownCurve { objects: [duplicate, conic.id].into(), ..KnownCurve::default() };
                merge(&mut self.conics, curve, POINTS_FIXING_A_CONIC);
            }
        }
    }

    /// Records that all the segments along one line have its direction.
    fn unite_directions_along_lines(&mut self) {
        for line in &self.lines {
            let points = Vec::from_iter(line.points.iter().copied());
            let segments = index_pairs(points.len()).map(|(j, k)| Measurable::between(points[j], points[k]));
            let members =
                Vec::from_iter(segments.chain(line.objects.iter().map(|&id| Measurable::Object(id))));
            for &[a, b] in members.array_windows() {
                self.directions.union(a, b);
            }
        }
    }

    /// Returns the indices of two lines with a common point and the same direction, the later one first.
    fn duplicate_lines(&self) -> Option<(usize, usize)> {
        let mut seen = BTreeMap::new();
        self.lines.iter().enumerate().find_map(|(k, line)| {
            let direction = self.directions.find(Measurable::Object(*line.objects.first()?));
            line.points
                .iter()
                .find_map(|&point| seen.insert((point, direction), k))
                .map(|earlier| (k, earlier))
        })
    }

    fn add_incidence(&mut self, point: Id, curve: Object<'_>) {
        let known = KnownCurve { points: [point].into(), objects: [curve.id].into() };
        match curve.kind() {
            kind if is_linear(kind) => merge(&mut self.lines, known, POINTS_FIXING_A_LINE),
            Kind::Conic | Kind::Arc => merge(&mut self.conics, known, POINTS_FIXING_A_CONIC),
            _ => {}
        }
    }

    fn read_incidences(&mut self, objects: Objects<'_>, object: Object<'_>) {
        let Some(stated) = statement(objects, object) else { return };
        let operands = Vec::from_iter(stated.operands().iter().filter_map(|&id| objects.get(id)));
        for relation in stated.operation.relations {
            match *relation {
                Relation::LiesOn(k) => self.add_incidence(object.id, operands[k]),
                Relation::PassesThrough(k) | Relation::Fits(k) if operands[k].kind() == Kind::Point => {
                    self.add_incidence(operands[k].id, object)
                }
                _ => {}
            }
        }
        let points = operands.iter().chain([&object]).filter(|object| object.kind() == Kind::Point);
        let curve = KnownCurve { points: points.map(|point| point.id).collect(), objects: BTreeSet::new() };
        match (stated.operation.predicate, stated.operation.meaning) {
            (Some(Predicate::Collinear), _) => merge(&mut self.lines, curve, POINTS_FIXING_A_LINE),
            (Some(Predicate::Concyclic), _) => merge(&mut self.conics, curve, POINTS_FIXING_A_CIRCLE),
            (Some(Predicate::OnPath), _) => self.add_incidence(operands[0].id, operands[1]),
            (_, Some(Meaning::PointOnPath)) => self.add_incidence(object.id, operands[0]),
            (_, Some(meaning))
                if meaning.is_collinear_with_operands()
                    && object.kind() == Kind::Point
                    && curve.points.len() > 2 =>
            {
                merge(&mut self.lines, curve, POINTS_FIXING_A_LINE)
            }
            _ => {}
        }
    }

    fn points_on(&self, curve: Id) -> Vec<Id> {
        let curves = self.lines.iter().chain(&self.conics).filter(|known| known.objects.contains(&curve));
        curves.flat_map(|known| known.points.iter().copied()).collect()
    }

    /// Records the directions and lengths that one object states. All incidences must have been read.
    fn read_measures(&mut self, objects: Objects<'_>, object: Object<'_>) {
        let Some(stated) = statement(objects, object) else { return };
        let operands = stated.operands();
        let result = Measurable::Object(object.id);
        let operand = |k: usize| Measurable::Object(operands[k]);
        for relation in stated.operation.relations {
            match *relation {
                Relation::ParallelTo(k) => self.directions.union(result, operand(k)),
                Relation::PerpendicularTo(k) => self.directions.union_perpendicular(result, operand(k)),
                Relation::CentredAt(k) => self.add_radii(operands[k], object.id),
                _ => {}
            }
        }
        match stated.operation.predicate {
            Some(Predicate::Parallel) => self.directions.union(operand(0), operand(1)),
            Some(Predicate::Perpendicular) => self.directions.union_perpendicular(operand(0), operand(1)),
            Some(Predicate::Equal) => self.lengths.union(operand(0), operand(1)),
            _ => {}
        }
        let Some(meaning) = stated.operation.meaning else { return };
        // A lone segment stands for the two points that it is drawn through.
        let pair: Option<[Id; 2]> = match operands {
            &[segment] => {
                objects.get(segment).and_then(|segment| segment.dependency().operands().try_into().ok())
            }
            _ => operands.try_into().ok(),
        };
        match (meaning, pair) {
            (Meaning::CircleWithRadius, _) => self.lengths.union(result, operand(1)),
            (Meaning::Compass, _) => {
                self.lengths.union(result, Measurable::between(operands[0], operands[1]))
            }
            (Meaning::Distance | Meaning::Length, Some([a, b])) => {
                self.lengths.union(result, Measurable::between(a, b))
            }
            (Meaning::Join, Some([a, b])) if object.kind() == Kind::Segment => {
                self.lengths.union(result, Measurable::between(a, b))
            }
            (Meaning::Midpoint, Some([a, b])) => {
                self.lengths.union(Measurable::between(object.id, a), Measurable::between(object.id, b))
            }
            (Meaning::PerpendicularBisector, Some(points)) => self.add_mirror(object.id, points),
            (Meaning::LineReflection, Some([point, mirror])) if object.kind() == Kind::Point => {
                self.add_mirror(mirror, [point, object.id])
            }
            (Meaning::Centre, _) => {
                let curve = objects.get(operands[0]).and_then(|curve| curve.dependency().operation.meaning);
                if curve.is_some_and(|curve| {
                    curve.is_circle_about_centre()
                        || matches!(curve, Meaning::Circumcircle | Meaning::TangentCircle)
                }) {
                    self.add_radii(object.id, operands[0]);
                }
            }
            _ => {}
        }
    }

    /// Records that an isometry keeps a point's distances from its centre and from the other points that
    /// it maps.
    fn read_isometry(&mut self, objects: Objects<'_>, image: Object<'_>, all: &[Object<'_>]) {
        let definition = image.dependency();
        if image.kind() != Kind::Point || !definition.operation.meaning.is_some_and(Meaning::is_isometry) {
            return;
        }
        let Some((&source, map)) = definition.operands().split_first() else { return };
        let has_same_map = |other: &&Object<'_>| {
            other.dependency().operation == definition.operation && other.dependency().operands()[1..] == *map
        };
        let centre =
            map.iter().find(|&&id| objects.get(id).is_some_and(|operand| operand.kind() == Kind::Point));
        let others =
            all.iter().filter(has_same_map).map(|other| (other.dependency().operands()[0], other.id));
        for (other_source, other_image) in others.chain(centre.map(|&centre| (centre, centre))) {
            self.lengths
                .union(Measurable::between(source, other_source), Measurable::between(image.id, other_image));
        }
    }

    /// Records that all the points of a circle are equally far from its centre.
    fn add_radii(&mut self, centre: Id, circle: Id) {
        for point in self.points_on(circle) {
            self.lengths.union(Measurable::Object(circle), Measurable::between(centre, point));
        }
    }

    /// Records that a line is the perpendicular bisector of two points.
    fn add_mirror(&mut self, line: Id, [a, b]: [Id; 2]) {
        self.directions.union_perpendicular(Measurable::Object(line), Measurable::between(a, b));
        for point in self.points_on(line) {
            self.lengths.union(Measurable::between(point, a), Measurable::between(point, b));
        }
    }

    /// Returns the points of each known line.
    pub fn collinear_sets(&self) -> impl Iterator<Item = Vec<Id>> {
        self.lines.iter().map(|line| line.points.iter().copied().collect())
    }

    pub fn are_collinear(&self, points: &[Id]) -> bool {
        self.lines.iter().any(|line| points.iter().all(|point| line.points.contains(point)))
    }

    pub fn are_on_a_conic(&self, points: &[Id]) -> bool {
        self.conics.iter().any(|conic| points.iter().all(|point| conic.points.contains(point)))
    }

    pub fn is_on(&self, point: Id, line: Measurable) -> bool {
        match line {
            Measurable::Between(a, b) => point == a || point == b || self.are_collinear(&[a, b, point]),
            Measurable::Object(line) => self.points_on(line).contains(&point),
        }
    }

    pub fn have_equal_lengths(&self, a: Measurable, b: Measurable) -> bool {
        self.lengths.are_in_one_class(a, b)
    }

    pub fn are_parallel_or_perpendicular(&self, a: Measurable, b: Measurable) -> bool {
        self.directions.are_in_one_class(a, b)
    }
}
