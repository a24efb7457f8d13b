//! What the solver has found, in plain sentences.

use poncelet_ops::Kind;

use crate::board::{Dependency, Id, Objects};
use crate::i18n::tr;
use crate::solve;
use crate::solve::discover::{Claim, Finding, Findings};
use crate::solve::{Fit, Verdict, discover};

/// "A, B and C".
pub fn listing(mut items: Vec<String>) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => tr!("{list} and {last}", list = items.join(", "), last),
        last => last.unwrap_or_default(),
    }
}

/// A phrase as a sentence.
pub fn capitalised(phrase: &str) -> String {
    let mut letters = phrase.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

pub fn verdict(verdict: &Verdict) -> String {
    match verdict {
        Verdict::Held(1) => tr!("it held in 1 random figure"),
        Verdict::Held(count) => tr!("it held in {count} random figures", count),
        Verdict::FailsHere => tr!("it does not hold in this figure"),
        Verdict::Fails(_) => {
            tr!("it is not always so: it failed in a random figure of the same construction")
        }
        Verdict::Untested => tr!("it could not be tested: it has no value, or no other figure was found"),
    }
}

pub fn fit(objects: Objects<'_>, requirement: Id, fit: &Fit) -> Option<String> {
    let name = objects.title(requirement);
    match fit {
        Fit::Implied => Some(tr!("{name} is already true: it follows from the rest of the figure", name)),
        Fit::Unmoved => Some(tr!("{name} happened to hold, and now always will", name)),
        Fit::Moved(_) => None,
    }
}

/// For new points that always lie on older ones.
pub fn twins(objects: Objects<'_>, made: &[Id]) -> Vec<String> {
    let remark = |&id: &Id| {
        Some(tr!(
            "{name} always coincides with {other}",
            name = objects.title(id),
            other = objects.title(solve::twin_of(objects, id)?)
        ))
    };
    made.iter().filter_map(remark).collect()
}

pub fn sentence(objects: Objects<'_>, Finding { claim, members }: &Finding) -> String {
    let member = |ids: &Vec<Id>| {
        // A line whose name is not on show is better known by its two points.
        let line = objects
            .get(ids[0])
            .filter(|own| own.kind() != Kind::Point && own.style().shows_label != Some(true));
        let ends = line
            .map(|own| own.dependency())
            .filter(|made| ["Line", "Segment", "Ray"].contains(&made.operation.name()))
            .map(Dependency::operands);
        let is_named_point =
            |id: &Id| objects.get(*id).is_some_and(|own| own.kind() == Kind::Point && own.name().is_some());
        let ids = ends.filter(|ends| ends.len() == 2 && ends.iter().all(is_named_point)).unwrap_or(ids);
        let names = Vec::from_iter(ids.iter().map(|&id| objects.title(id)));
        let is_short = |name: &String| name.chars().filter(|letter| letter.is_alphabetic()).count() == 1;
        names.join(if names.iter().all(is_short) { "" } else { "–" })
    };
    let list = listing(members.iter().map(member).collect());
    match claim {
        Claim::EqualLengths => tr!("The lengths {list} are equal.", list),
        Claim::Coincide => tr!("{list} coincide.", list),
        Claim::Collinear => tr!("{list} lie on one line.", list),
        Claim::Concurrent => tr!("{list} pass through one point.", list),
        Claim::Concyclic => tr!("{list} lie on one circle.", list),
        Claim::Perpendicular => tr!("{list} are perpendicular.", list),
        Claim::Parallel => tr!("{list} are parallel.", list),
        Claim::OnAConic => tr!("{list} lie on one conic.", list),
    }
}

/// How far the findings can be trusted.
pub fn caveat(findings: &Findings) -> String {
    let basis = match findings.all.len() {
        0 => tr!("Nothing was found beyond what was constructed."),
        1 => tr!("It held in {count} random figures.", count = discover::FIGURES),
        _ => tr!("Each held in {count} random figures.", count = discover::FIGURES),
    };
    if findings.is_partial {
        basis + " " + &tr!("The search did not cover everything; hide what does not matter.")
    } else {
        basis
    }
}

/// One line for each finding, and the caveat.
pub(crate) fn report(objects: Objects<'_>, findings: &Findings) -> String {
    Vec::from_iter(findings.all.iter().map(|finding| sentence(objects, finding)).chain([caveat(findings)]))
        .join("\n")
}
