//! Puts the results of the solver into translated sentences.

use std::collections::BTreeSet;

use poncelet_ops::{Kind, OpId};

use super::describe;
use crate::board::{Id, Object, Objects};
use crate::i18n::tr;
use crate::solve;
use crate::solve::discover::{Finding, FindingKind, Findings};
use crate::solve::{RequireOutcome, Verdict, discover};

/// Joins items as in "A, B and C".
pub fn join_with_and(mut items: Vec<String>) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => tr!("{list} and {last}", list = items.join(", "), last),
        last => last.unwrap_or_default(),
    }
}

/// Turns a phrase into a sentence, with a capital letter and a full stop.
pub fn as_sentence(phrase: &str) -> String {
    let mut letters = phrase.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

/// Returns a phrase that gives the outcome of `Verify`.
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

/// Returns a remark on a new requirement that held already, or `None` if the figure had to move.
pub(crate) fn fit_remark(objects: Objects<'_>, requirement: Id, fit: &RequireOutcome) -> Option<String> {
    let name = objects.display_name(requirement);
    match fit {
        RequireOutcome::Implied => {
            Some(tr!("{name} is already true: it follows from the rest of the figure", name))
        }
        RequireOutcome::Unmoved => Some(tr!("{name} happened to hold, and now always will", name)),
        RequireOutcome::Moved(_) => None,
    }
}

/// Returns a remark for each of the new points that always coincides with an older one.
pub fn coincidence_remarks(objects: Objects<'_>, created: &[Id]) -> Vec<String> {
    let remark = |&id: &Id| {
        let other = objects.display_name(solve::always_coincident_point(objects, id)?);
        Some(tr!("{name} always coincides with {other}", name = objects.display_name(id), other))
    };
    created.iter().filter_map(remark).collect()
}

/// Lists constraints for a message. Each id is that of a requirement or of a pinned object.
pub fn list_constraints(objects: Objects<'_>, ids: &[Id]) -> String {
    const MAX_LISTED: usize = 6;
    let phrase = |object: Object<'_>| {
        let name = objects.display_name(object.id);
        match required_condition(objects, object) {
            Some(condition) => format!("{name} ({})", describe::summary(objects, condition)),
            None => tr!("the pin on {name}", name),
        }
    };
    let ids = BTreeSet::from_iter(ids.iter().copied());
    let mut phrases =
        Vec::from_iter(ids.iter().filter_map(|&id| objects.get(id)).take(MAX_LISTED).map(phrase));
    if ids.len() > MAX_LISTED {
        phrases.push(tr!("{count} more", count = ids.len() - MAX_LISTED));
    }
    join_with_and(phrases)
}

/// Returns the condition of a requirement, or `None` for any other object.
pub(crate) fn required_condition<'w>(objects: Objects<'w>, object: Object<'w>) -> Option<Object<'w>> {
    objects.parents(object).next().filter(|_| object.dependency().is_requirement())
}

/// Names one member of a finding, which is one object or a pair of points, as in "AB".
fn member_name(objects: Objects<'_>, ids: &[Id]) -> String {
    let ids = defining_points(objects, ids[0]).unwrap_or(ids);
    let names = Vec::from_iter(ids.iter().map(|&id| objects.display_name(id)));
    let is_short = |name: &String| name.chars().filter(|letter| letter.is_alphabetic()).count() == 1;
    names.join(if names.iter().all(is_short) { "" } else { "–" })
}

/// Returns the two named points that a line, a segment or a ray is drawn through, if its own name
/// is not shown. The reader knows it better by those.
fn defining_points(objects: Objects<'_>, id: Id) -> Option<&[Id]> {
    let line = objects.get(id).filter(|line| line.style().shows_label != Some(true))?;
    let dependency = line.dependency();
    let is_named_point =
        |id: &Id| objects.get(*id).is_some_and(|point| point.kind() == Kind::Point && point.name().is_some());
    let is_join = matches!(dependency.operation.id, OpId::Line | OpId::Segment | OpId::Ray);
    Some(dependency.operands()).filter(|ends| is_join && ends.len() == 2 && ends.iter().all(is_named_point))
}

/// States one finding of `Discover` as a sentence.
pub fn sentence(objects: Objects<'_>, Finding { kind: claim, members }: &Finding) -> String {
    let list = join_with_and(members.iter().map(|ids| member_name(objects, ids)).collect());
    match claim {
        FindingKind::EqualLengths => tr!("The lengths {list} are equal.", list),
        FindingKind::Coincide => tr!("{list} coincide.", list),
        FindingKind::Collinear => tr!("{list} lie on one line.", list),
        FindingKind::Concurrent => tr!("{list} pass through one point.", list),
        FindingKind::Concyclic => tr!("{list} lie on one circle.", list),
        FindingKind::Perpendicular => tr!("{list} are perpendicular.", list),
        FindingKind::Parallel => tr!("{list} are parallel.", list),
        FindingKind::OnAConic => tr!("{list} lie on one conic.", list),
    }
}

/// Says how far the findings can be trusted.
pub fn caveat(findings: &Findings) -> String {
    let basis = match findings.all.len() {
        0 => tr!("Nothing was found beyond what was constructed."),
        1 => tr!("It held in {count} random figures.", count = discover::DISCOVER_FIGURES),
        _ => tr!("Each held in {count} random figures.", count = discover::DISCOVER_FIGURES),
    };
    if findings.is_partial {
        basis + " " + &tr!("The search did not cover everything; hide what does not matter.")
    } else {
        basis
    }
}

/// Returns one line for each finding, and a last one with the caveat.
pub(crate) fn report(objects: Objects<'_>, findings: &Findings) -> String {
    Vec::from_iter(findings.all.iter().map(|finding| sentence(objects, finding)).chain([caveat(findings)]))
        .join("\n")
}
