//! What the solver has found, in plain sentences.

use crate::board::{Dependency, Id, Objects};
use crate::ops::Kind;
use crate::solve::discover::{self, Claim, Finding, Findings};
use crate::solve::{self, Fit, Verdict};

/// "A, B and C".
pub(crate) fn listing(mut items: Vec<String>) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A phrase as a sentence.
pub(crate) fn capitalised(phrase: &str) -> String {
    let mut letters = phrase.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

pub(crate) fn verdict(verdict: &Verdict) -> String {
    match verdict {
        Verdict::Held(1) => "it held in 1 random figure".into(),
        Verdict::Held(count) => format!("it held in {count} random figures"),
        Verdict::FailsHere => "it does not hold in this figure".into(),
        Verdict::Fails(_) => {
            "it is not always so: it failed in a random figure of the same construction".into()
        }
        Verdict::Untested => "it could not be tested: it has no value, or no other figure was found".into(),
    }
}

pub(crate) fn fit(objects: Objects<'_>, requirement: Id, fit: &Fit) -> Option<String> {
    let name = objects.title(requirement);
    match fit {
        Fit::Implied => Some(format!("{name} is already true: it follows from the rest of the figure")),
        Fit::Unmoved => Some(format!("{name} happened to hold, and now always will")),
        Fit::Moved(_) => None,
    }
}

/// For new points that always lie on older ones.
pub(crate) fn twins(objects: Objects<'_>, made: &[Id]) -> Vec<String> {
    let remark = |&id: &Id| {
        Some(format!(
            "{} always coincides with {}",
            objects.title(id),
            objects.title(solve::twin_of(objects, id)?)
        ))
    };
    made.iter().filter_map(remark).collect()
}

pub(crate) fn sentence(objects: Objects<'_>, Finding { claim, members }: &Finding) -> String {
    let member = |ids: &Vec<Id>| {
        // A line whose name is not on show is better known by its two points.
        let line = objects
            .get(ids[0])
            .filter(|own| own.kind() != Kind::Point && own.style().shows_label != Some(true));
        let ends = line
            .map(|own| own.dependency())
            .filter(|made| ["Line", "Segment", "Ray"].contains(&made.operation.name))
            .map(Dependency::operands);
        let is_named_point =
            |id: &Id| objects.get(*id).is_some_and(|own| own.kind() == Kind::Point && own.name().is_some());
        let ids = ends.filter(|ends| ends.len() == 2 && ends.iter().all(is_named_point)).unwrap_or(ids);
        let names = Vec::from_iter(ids.iter().map(|&id| objects.title(id)));
        let is_short = |name: &String| name.chars().filter(|letter| letter.is_alphabetic()).count() == 1;
        names.join(if names.iter().all(is_short) { "" } else { "–" })
    };
    let names = Vec::from_iter(members.iter().map(member));
    let predicate = match claim {
        Claim::EqualLengths => return format!("The lengths {} are equal.", listing(names)),
        Claim::Coincide => "coincide",
        Claim::Collinear => "lie on one line",
        Claim::Concurrent => "pass through one point",
        Claim::Concyclic => "lie on one circle",
        Claim::Perpendicular => "are perpendicular",
        Claim::Parallel => "are parallel",
        Claim::OnAConic => "lie on one conic",
    };
    format!("{} {predicate}.", listing(names))
}

/// How far the findings can be trusted.
pub(crate) fn caveat(findings: &Findings) -> String {
    let basis = match findings.all.len() {
        0 => "Nothing was found beyond what was constructed.".into(),
        1 => format!("It held in {} random figures.", discover::FIGURES),
        _ => format!("Each held in {} random figures.", discover::FIGURES),
    };
    if findings.is_partial {
        basis + " The search did not cover everything; hide what does not matter."
    } else {
        basis
    }
}

/// One line for each finding, and the caveat.
pub(super) fn report(objects: Objects<'_>, findings: &Findings) -> String {
    Vec::from_iter(findings.all.iter().map(|finding| sentence(objects, finding)).chain([caveat(findings)]))
        .join("\n")
}
