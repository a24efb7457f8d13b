//! What a figure was built to have: the facts that its definitions and requirements state outright.

use std::collections::{BTreeMap, BTreeSet};

use poncelet_ops::{Kind, ObjectState, Relation};

use super::problem::condition_of;
use crate::board::{Dependency, Id, Object, Objects};

/// Something with a direction or a length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    /// Between two points, the earlier first.
    Join(Id, Id),
    /// A line; a number; or a circle, for its radius.
    Object(Id),
}

impl Side {
    pub fn between(a: Id, b: Id) -> Self {
        Self::Join(a.min(b), a.max(b))
    }
}

/// Classes of sides. Within one, each is like the first or else at right angles to it.
#[derive(Default)]
struct Classes(BTreeMap<Side, (Side, bool)>);

impl Classes {
    fn find(&self, mut side: Side) -> (Side, bool) {
        let mut is_across = false;
        while let Some(&(parent, across)) = self.0.get(&side) {
            (side, is_across) = (parent, is_across != across);
        }
        (side, is_across)
    }

    fn join(&mut self, a: Side, b: Side, is_across: bool) {
        let ((a, first), (b, second)) = (self.find(a), self.find(b));
        if a != b {
            self.0.insert(a.max(b), (a.min(b), is_across != (first != second)));
        }
    }
}

/// Points on one line or one conic, and the objects that are that line or conic.
#[derive(Default)]
struct Carrier {
    points: BTreeSet<Id>,
    objects: BTreeSet<Id>,
}

#[derive(Default)]
pub(super) struct Known {
    lines: Vec<Carrier>,
    conics: Vec<Carrier>,
    directions: Classes,
    lengths: Classes,
}

pub(super) fn is_straight(kind: Kind) -> bool {
    matches!(kind, Kind::Line | Kind::Ray | Kind::Segment | Kind::Vector)
}

/// An object's definition, or a requirement's condition. A mere question states nothing.
fn statement<'w>(objects: Objects<'w>, object: Object<'w>) -> Option<&'w Dependency> {
    let stated = if object.dependency().is_requirement() {
        condition_of(objects, object)
    } else {
        Some(object).filter(|_| object.kind() != Kind::Boolean)
    };
    stated.map(Object::dependency)
}

/// Adds a carrier, and merges it with all that share an object or so many points with it.
fn merge(all: &mut Vec<Carrier>, mut new: Carrier, enough: usize) {
    while let Some(k) = all.iter().position(|old| {
        !old.objects.is_disjoint(&new.objects) || old.points.intersection(&new.points).count() >= enough
    }) {
        let old = all.swap_remove(k);
        new.points.extend(old.points);
        new.objects.extend(old.objects);
    }
    all.push(new);
}

impl Known {
    pub fn new(objects: Objects<'_>, ids: impl Iterator<Item = Id>) -> Self {
        let mut known = Self::default();
        let all = Vec::from_iter(ids.filter_map(|id| objects.get(id)));
        all.iter().for_each(|&object| known.read_incidences(objects, object));
        known.unite_twin_conics(&all);
        all.iter().for_each(|&object| known.read_measures(objects, object, &all));
        known.align_ranges();
        // Lines through one point in one direction are one line, however often it was drawn.
        while let Some((k, twin)) = known.twin_lines() {
            let (mut line, twin) = (known.lines.swap_remove(k), known.lines.swap_remove(twin));
            line.points.extend(twin.points);
            line.objects.extend(twin.objects);
            merge(&mut known.lines, line, 2);
            known.align_ranges();
        }
        known
    }

    /// A conic that is made twice in the same way is one conic.
    fn unite_twin_conics(&mut self, all: &[Object<'_>]) {
        let mut seen = BTreeMap::new();
        // One with a memory may be another of several, or have a size of its own.
        for conic in all.iter().filter(|own| own.kind() == Kind::Conic && *own.memory() == ObjectState::None)
        {
            let made = conic.dependency();
            if let Some(twin) = seen.insert((made.operation.name(), &made.parents[..]), conic.id) {
                merge(
                    &mut self.conics,
                    Carrier { objects: [twin, conic.id].into(), ..Carrier::default() },
                    5,
                );
            }
        }
    }

    fn align_ranges(&mut self) {
        for line in &self.lines {
            let points = Vec::from_iter(line.points.iter().copied());
            let joins = (0..points.len())
                .flat_map(|k| (0..k).map(move |j| (j, k)))
                .map(|(j, k)| Side::between(points[j], points[k]));
            let sides = Vec::from_iter(joins.chain(line.objects.iter().map(|&id| Side::Object(id))));
            sides.array_windows().for_each(|&[a, b]| self.directions.join(a, b, false));
        }
    }

    /// The later one first.
    fn twin_lines(&self) -> Option<(usize, usize)> {
        let mut seen = BTreeMap::new();
        self.lines.iter().enumerate().find_map(|(k, line)| {
            let direction = self.directions.find(Side::Object(*line.objects.first()?));
            line.points.iter().find_map(|&point| seen.insert((point, direction), k)).map(|twin| (k, twin))
        })
    }

    fn put_on(&mut self, point: Id, curve: Object<'_>) {
        let carrier = Carrier { points: [point].into(), objects: [curve.id].into() };
        match curve.kind() {
            kind if is_straight(kind) => merge(&mut self.lines, carrier, 2),
            Kind::Conic | Kind::Arc => merge(&mut self.conics, carrier, 5),
            _ => {}
        }
    }

    fn read_incidences(&mut self, objects: Objects<'_>, object: Object<'_>) {
        let Some(made) = statement(objects, object) else { return };
        let operands = Vec::from_iter(made.operands().iter().filter_map(|&id| objects.get(id)));
        for relation in made.operation.relations {
            match *relation {
                Relation::LiesOn(k) => self.put_on(object.id, operands[k]),
                Relation::PassesThrough(k) | Relation::Fits(k) if operands[k].kind() == Kind::Point => {
                    self.put_on(operands[k].id, object)
                }
                _ => {}
            }
        }
        let points = BTreeSet::from_iter(
            operands.iter().chain([&object]).filter(|part| part.kind() == Kind::Point).map(|part| part.id),
        );
        let (is_point, carrier) =
            (object.kind() == Kind::Point, |points| Carrier { points, objects: BTreeSet::new() });
        match made.operation.name() {
            "AreCollinear" => merge(&mut self.lines, carrier(points), 2),
            "Midpoint" | "HarmonicConjugate" | "PointWithCrossRatio" | "Reflect" | "Dilate"
                if is_point && points.len() > 2 =>
            {
                merge(&mut self.lines, carrier(points), 2)
            }
            "AreConcyclic" => merge(&mut self.conics, carrier(points), 3),
            "IsOn" => self.put_on(operands[0].id, operands[1]),
            "Point" | "ClosestPoint" if !operands.is_empty() => self.put_on(object.id, operands[0]),
            _ => {}
        }
    }

    fn points_on(&self, curve: Id) -> Vec<Id> {
        let carriers =
            self.lines.iter().chain(&self.conics).filter(|carrier| carrier.objects.contains(&curve));
        carriers.flat_map(|carrier| carrier.points.iter().copied()).collect()
    }

    fn read_measures(&mut self, objects: Objects<'_>, object: Object<'_>, all: &[Object<'_>]) {
        let Some(made) = statement(objects, object) else { return };
        let (own, operands, kinds) = (object.id, made.operands(), objects.kinds(made.operands()));
        let ends = |id: Id| {
            objects.get(id).and_then(|segment| <[Id; 2]>::try_from(segment.dependency().operands()).ok())
        };
        let pair = if let &[segment] = operands { ends(segment) } else { <[Id; 2]>::try_from(operands).ok() };
        for relation in made.operation.relations {
            match *relation {
                Relation::ParallelTo(k) => {
                    self.directions.join(Side::Object(own), Side::Object(operands[k]), false)
                }
                Relation::PerpendicularTo(k) => {
                    self.directions.join(Side::Object(own), Side::Object(operands[k]), true)
                }
                Relation::CentredAt(k) => self.radii(operands[k], own),
                _ => {}
            }
        }
        match (made.operation.name(), pair) {
            ("AreParallel" | "ArePerpendicular", Some([l, m])) => {
                self.directions.join(Side::Object(l), Side::Object(m), made.operation.name() != "AreParallel")
            }
            ("==", Some([a, b])) => self.lengths.join(Side::Object(a), Side::Object(b), false),
            ("Circle", Some([_, size])) if kinds.len() == 2 && kinds[1] != Kind::Point => {
                self.lengths.join(Side::Object(own), Side::Object(size), false)
            }
            ("Distance" | "Segment", Some([a, b])) => {
                self.lengths.join(Side::Object(own), Side::between(a, b), false)
            }
            ("Midpoint", Some([a, b])) => {
                self.lengths.join(Side::between(own, a), Side::between(own, b), false)
            }
            ("PerpendicularBisector", Some([a, b])) => self.mirror(own, [a, b]),
            ("Reflect", Some([point, line])) if kinds[0] == Kind::Point && is_straight(kinds[1]) => {
                self.mirror(line, [point, own])
            }
            ("Compass", _) => {
                self.lengths.join(Side::Object(own), Side::between(operands[0], operands[1]), false)
            }
            ("Center", _)
                if objects
                    .get(operands[0])
                    .is_some_and(|curve| curve.dependency().operation.name().contains("Circle")) =>
            {
                self.radii(own, operands[0])
            }
            _ => {}
        }
        // An isometry keeps the distances between its images, and those from its centre.
        if matches!(made.operation.name(), "Reflect" | "Rotate" | "Translate")
            && object.kind() == Kind::Point
            && !kinds.contains(&Kind::Conic)
        {
            let is_alike = |other: &&Object<'_>| {
                other.dependency().operation == made.operation
                    && other.dependency().operands()[1..] == operands[1..]
            };
            let centre = operands[1..]
                .iter()
                .zip(&kinds[1..])
                .find(|(_, kind)| **kind == Kind::Point)
                .map(|(&centre, _)| (centre, centre));
            for (source, image) in all
                .iter()
                .filter(is_alike)
                .map(|other| (other.dependency().operands()[0], other.id))
                .chain(centre)
            {
                self.lengths.join(Side::between(operands[0], source), Side::between(own, image), false);
            }
        }
    }

    fn radii(&mut self, centre: Id, circle: Id) {
        for point in self.points_on(circle) {
            self.lengths.join(Side::Object(circle), Side::between(centre, point), false);
        }
    }

    fn mirror(&mut self, line: Id, [a, b]: [Id; 2]) {
        self.directions.join(Side::Object(line), Side::between(a, b), true);
        for point in self.points_on(line) {
            self.lengths.join(Side::between(point, a), Side::between(point, b), false);
        }
    }

    /// The points of each line.
    pub fn ranges(&self) -> impl Iterator<Item = Vec<Id>> {
        self.lines.iter().map(|line| line.points.iter().copied().collect())
    }

    pub fn are_collinear(&self, points: &[Id]) -> bool {
        self.lines.iter().any(|line| points.iter().all(|point| line.points.contains(point)))
    }

    pub fn are_on_a_conic(&self, points: &[Id]) -> bool {
        self.conics.iter().any(|conic| points.iter().all(|point| conic.points.contains(point)))
    }

    pub fn is_on(&self, point: Id, line: Side) -> bool {
        match line {
            Side::Join(a, b) => point == a || point == b || self.are_collinear(&[a, b, point]),
            Side::Object(line) => self.points_on(line).contains(&point),
        }
    }

    pub fn are_equal(&self, a: Side, b: Side) -> bool {
        self.lengths.find(a).0 == self.lengths.find(b).0
    }

    /// Whether it is known that two lines are parallel, or else that they are perpendicular.
    pub fn are_aligned(&self, a: Side, b: Side) -> bool {
        self.directions.find(a).0 == self.directions.find(b).0
    }
}
