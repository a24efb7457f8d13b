//! The message that tells the user the outcome of an action.

use bevy::prelude::{Resource, World};
use poncelet_core::board::{Board, Id, Object, Objects, ViewKind};
use poncelet_core::command::Error;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::command::print::{describe, findings};
use poncelet_core::i18n::tr;
use poncelet_core::solve::{RequireOutcome, Verdict};
use poncelet_core::view::PreviewFigure;
use poncelet_math::Undefined;
use poncelet_ops::Value;

/// The message that is shown above the tools until the next press.
#[derive(Resource, Default)]
pub(crate) struct Notice(Option<String>);

impl Notice {
    /// Returns the message, if there is one.
    pub fn text(&self) -> Option<&str> {
        self.0.as_deref()
    }

    /// Shows a message in place of any earlier one.
    pub fn show(&mut self, text: impl Into<String>) {
        self.0 = Some(text.into());
    }

    /// Shows a message, or with `None` removes the present one.
    pub fn set(&mut self, text: Option<String>) {
        self.0 = text;
    }

    /// Removes the message.
    pub fn clear(&mut self) {
        self.0 = None;
    }

    /// Shows the error of an outcome. A success removes the message.
    pub fn report<T>(&mut self, outcome: Result<T, impl ToString>) {
        self.0 = outcome.err().map(|error| error.to_string());
    }

    /// Describes new objects if the figure does not show them, or if they coincide with older ones.
    pub fn announce(&mut self, objects: Objects<'_>, new: &[Id]) {
        let description = || describe_unseen(objects, objects.get(*new.first()?)?);
        self.0 = findings::coincidence_remarks(objects, new).pop().or_else(description);
    }

    /// Shows how a new requirement was met, with an animation if the figure moved; or why it was not met.
    pub fn report_requirement(
        &mut self,
        board: &mut Board<'_>,
        outcome: Result<(Id, RequireOutcome), Error>,
    ) {
        if let Ok((_, RequireOutcome::Moved(before))) = &outcome {
            PreviewFigure::animate_from(board, before);
        }
        self.0 = match outcome {
            Ok((_, RequireOutcome::Implied)) => {
                Some(tr!("That is already true: it follows from the rest of the figure."))
            }
            Ok((_, RequireOutcome::Unmoved)) => Some(tr!("That happened to hold, and now always will.")),
            Ok(_) => None,
            Err(error) => Some(findings::as_sentence(&error.message())),
        };
    }

    /// Says whether a condition always holds, and shows the counterexample if there is one.
    pub fn report_verdict(&mut self, board: &mut Board<'_>, verdict: Verdict) {
        if let Verdict::Fails(pose) = verdict {
            self.show(tr!("Not always: here is a figure where it fails. Tap the paper to go back."));
            PreviewFigure::show_counterexample(board, pose);
        } else {
            self.show(findings::as_sentence(&findings::verdict(&verdict)));
        }
    }
}

/// Turns a refusal that was passed to [`Board::report`] into the notice. Returns whether that is news.
pub(crate) fn take_refusal_as_notice(world: &mut World) -> bool {
    let Some(refusal) = Board::new(world).take_refusal() else { return false };
    let text = Some(refusal.to_string());
    let mut notice = world.resource_mut::<Notice>();
    let is_new = notice.0 != text;
    notice.0 = text;
    is_new
}

/// Describes an object that cannot be seen for what it is. Returns `None` for one that can.
fn describe_unseen(objects: Objects<'_>, object: Object<'_>) -> Option<String> {
    let name = objects.display_name(object.id);
    let value = object.value();
    let views = &objects.views().all;
    match value {
        Value::Undefined(Undefined::Pending) => None,
        Value::Undefined(reason) => Some(tr!("{name} has no value: {reason}", name, reason = tr(reason))),
        _ if value.is_complex() && views.iter().any(|view| view.shows_complex) => {
            Some(tr!("{name} is complex. What you see is its real image.", name))
        }
        _ if value.is_complex() => Some(tr!("{name} is complex. It is among the Objects.", name)),
        Value::Point(point)
            if point.direction_at_infinity().is_some()
                && views.iter().all(|view| view.kind == ViewKind::Cartesian && view.tilt == 0.0) =>
        {
            Some(tr!("{name} is at infinity. Tilt, under Views, brings it into sight.", name))
        }
        Value::Map(_) | Value::Warp(_) => {
            Some(tr!("{name} is a map. Select it among the Objects, with what it should act on.", name))
        }
        _ if object.kind().has_shape() || object.dependency().operation.annotation.is_some() => None,
        _ => {
            let fraction = objects.exact_volume(object).filter(|fraction| fraction.len() < 60);
            Some(format!("{name} = {}", describe::value_with_fraction(value, fraction, Digits::Decimals(2))))
        }
    }
}
