//! Placing objects in closed form: from loci to constructions, and from those to numbers.

use glam::DVec2;
use poncelet_ops::{Kind, Value};

use super::constraint::Demand;
use super::loci::{Guide, Locus, Reader};
use super::problem::ConstraintProblem;
use super::term::{Placement, Term};
use super::variable::Sort;

impl ConstraintProblem {
    /// How a knob follows from the rest if these ties are its own.
    pub(super) fn placement(&self, knob: usize, ties: &[usize]) -> Option<Placement> {
        let (id, step) = (self.knobs[knob].id, self.knobs[knob].step as u32);
        let loci = |&tie: &usize| {
            let geometry =
                if let Demand::Condition(_, geometry) = self.ties[tie].demand { geometry } else { None };
            Reader { rig: self, knob, geometry }.loci(&self.ties[tie])
        };
        // What slides has one locus from the start.
        let own = match (self.kind(step), self.call(step)) {
            (Kind::Point, ("Point", &[path])) => Some(Locus::On(self.term(path))),
            (Kind::Line, ("Line", &[pivot])) => Some(Locus::Guide(Guide::Through(self.term(pivot)))),
            (Kind::Line, ("Tangent", &[conic])) => Some(Locus::Guide(Guide::Touching(self.term(conic)))),
            (Kind::Point | Kind::Line, (_, [])) | (Kind::Conic, _) => None,
            _ => return None,
        };
        let all: Vec<Vec<Locus>> =
            own.map(|own| Some(vec![own])).into_iter().chain(ties.iter().map(loci)).collect::<Option<_>>()?;
        let (slides_by, terms): (_, Option<Vec<Term>>) = match (&all[..], self.kind(step)) {
            ([only], Kind::Line) if let [Locus::Guide(Guide::Touching(conic))] = &only[..] => {
                (Some("Tangent"), Some(vec![conic.clone()]))
            }
            ([only], kind) => {
                let term = |locus: &Locus| match locus {
                    Locus::On(curve) => Some(curve.clone()),
                    Locus::Guide(guide) => guide.vertex(),
                };
                let command =
                    [(Kind::Point, "Point"), (Kind::Line, "Line")].into_iter().find(|(own, _)| *own == kind);
                (command.map(|(_, command)| command), only.iter().map(term).collect())
            }
            ([first, second], _) => {
                (None, first.iter().flat_map(|a| second.iter().map(move |b| both(a, b))).collect())
            }
            _ => return None,
        };
        Some(Placement { id, terms: terms?, slides_by })
    }

    /// Apollonius: a sketched circle takes up the ties that it must touch or pass through, and the
    /// knobs that it was drawn from follow it. Gives those knobs with their placements.
    pub(super) fn circle_placements(
        &self,
        circle: u32,
        ties: &[usize],
        is_free_to_follow: impl Fn(usize) -> bool,
    ) -> Option<Vec<(usize, Placement)>> {
        let other = |&tie: &usize| match self.condition(&self.ties[tie])? {
            ("IsOn" | "IsTangent", &[first, second]) => [(first, second), (second, first)]
                .into_iter()
                .find(|(own, _)| *own == circle)
                .map(|(_, other)| other),
            _ => None,
        };
        let (("Circle", points), None) = (self.call(circle), self.parts[circle as usize].geometry) else {
            return None;
        };
        let mut touched: Vec<u32> = ties.iter().map(other).collect::<Option<_>>()?;
        let knob = |step: u32| {
            self.knobs.iter().position(|knob| knob.step == step as usize).filter(|&k| is_free_to_follow(k))
        };
        let free_point = |step: u32| knob(step).filter(|&k| matches!(self.knobs[k].sort, Sort::Point(_)));
        let (centre, rim) = match points {
            [centre] | [centre, _] => (Some(free_point(*centre)?), &points[1..]),
            _ => (None, points),
        };
        // The earliest points of the rim stay as they are, for as many as there is room for.
        let mut rim = Vec::from(rim);
        rim.sort_by_key(|&step| (free_point(step).is_some(), step));
        let followers = rim.split_off(3_usize.checked_sub(touched.len()).filter(|&room| room <= rim.len())?);
        touched.extend(rim.iter().filter(|&&step| self.kind(step) == Kind::Point));
        let term = Term::call("TangentCircle", None, touched.iter().map(|&step| self.term(step)).collect())?;
        let placed = |k: usize, term: Term, slides_by| {
            (k, Placement { id: self.knobs[k].id, terms: vec![term], slides_by })
        };
        let mut placements = Vec::from_iter(
            centre
                .zip(Term::call("Center", None, vec![term.clone()]))
                .map(|(k, centre)| placed(k, centre, None)),
        );
        for step in followers {
            placements.push(placed(free_point(step)?, term.clone(), Some("Point")));
        }
        if points.len() == 1 {
            placements.push(placed(knob(circle)?, term, None));
        }
        let moves_its_own_bounds = placements
            .iter()
            .any(|(k, _)| touched.iter().any(|step| self.knobs[*k].below.binary_search(step).is_ok()));
        (!moves_its_own_bounds).then_some(placements)
    }

    /// The numbers for a knob that are nearest those expected. With a freedom left, it is as near
    /// its home as it can be.
    pub(super) fn closed_form(
        &self,
        knob: usize,
        placement: &Placement,
        expected: DVec2,
        home: DVec2,
    ) -> Option<DVec2> {
        let (knob, value_of) = (&self.knobs[knob], |id| Some(self.program.value(*self.steps.get(&id)?)));
        let results = placement.terms.iter().flat_map(|term| term.results(&value_of, &|_, _, _| ()));
        let numbers = results.filter_map(|(value, ())| match (placement.slides_by, &knob.sort, &value) {
            (None, Sort::Reading(..), Value::Conic(circle)) if self.parts[knob.step].geometry.is_none() => {
                Some(DVec2::X * circle.principal()?.circle()?.1)
            }
            (None, ..) => knob.numbers_of(&value),
            (Some("Point"), Sort::Point(_), _) => value.nearest(home),
            _ => None,
        });
        numbers.min_by(|a, b| {
            ((*a - expected) / knob.scale).length().total_cmp(&((*b - expected) / knob.scale).length())
        })
    }
}

/// What obeys two loci.
fn both(first: &Locus, second: &Locus) -> Option<Term> {
    match (first, second) {
        (Locus::On(a), Locus::On(b)) => midpoint(a, b)
            .or_else(|| midpoint(b, a))
            .or_else(|| Term::call("Intersect", None, vec![a.clone(), b.clone()])),
        (Locus::Guide(Guide::Through(point)), Locus::Guide(guide))
        | (Locus::Guide(guide), Locus::Guide(Guide::Through(point))) => guide.through(point.clone()),
        (Locus::Guide(Guide::Touching(a)), Locus::Guide(Guide::Touching(b))) => {
            Term::call("Tangent", None, vec![a.clone(), b.clone()])
        }
        (Locus::Guide(touching @ Guide::Touching(_)), Locus::Guide(heading))
        | (Locus::Guide(heading), Locus::Guide(touching @ Guide::Touching(_))) => {
            touching.through(heading.vertex()?)
        }
        _ => None,
    }
}

/// Where the line through two points meets their bisector.
fn midpoint(line: &Term, bisector: &Term) -> Option<Term> {
    let (Term::Call(join, _, ends), Term::Call(halving, geometry, others)) = (line, bisector) else {
        return None;
    };
    let is_it = (join.name(), halving.name()) == ("Line", "PerpendicularBisector")
        && others.iter().all(|end| ends.contains(end));
    is_it.then(|| Term::call("Midpoint", *geometry, others.clone()))?
}
