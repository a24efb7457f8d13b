//! The action `Step(…)`, which adds a step to the story of a page.

use glam::DVec3;
use poncelet_ops::Value;

use super::action::Action;
use super::arguments::{named_object, named_objects, not_animatable, real_number};
use super::{space, views};
use crate::animation::{Animation, can_move};
use crate::board::{Board, CameraShot, Cue, Edit, Id, Objects, StoryStep};
use crate::command::error::Error;
use crate::command::eval::build;
pub use crate::command::print::story::{cue_applies, statements};
use crate::command::reply::Reply;
use crate::command::spelling::closest_match;
use crate::command::syntax::ast::{Call, Expr, ExprKind};
use crate::command::syntax::parser;
use crate::command::syntax::vocabulary::ActionId;
use crate::i18n::tr;

/// The cues that take any number of objects and nothing else.
const OBJECT_CUES: [Cue; 5] = [Cue::Reveal, Cue::Conceal, Cue::Spotlight, Cue::Run, Cue::Wander];
/// The actions that may stand inside a step, where they set its camera.
const CAMERA_ACTIONS: [ActionId; 8] = [
    ActionId::View,
    ActionId::Window,
    ActionId::Fit,
    ActionId::LookAt,
    ActionId::Posture,
    ActionId::Tilt,
    ActionId::Morph,
    ActionId::Orbit,
];
const STEP_USAGE: &str = "write Step(\"Look at A.\", Spotlight(A), 3)";

pub(super) const ACTIONS: &[Action] = &[Action {
    id: ActionId::Step,
    parameters: &["\"caption\", cue or seconds", "…"],
    help: "Adds a step to the story. Its cues are Reveal, Conceal, Spotlight, Run, Wander and Glide, and the actions that set a view",
    example: "Step(\"P goes round.\", Reveal(c, P), Run(P))",
    perform: add_step,
}];

/// Adds the step that a line of a document holds. Any other statement is an error.
pub fn add_step_from_line(board: &mut Board<'_>, line: &str) -> Result<(), Error> {
    match parser::parse(line)?.map(|statement| statement.expression.kind) {
        Some(ExprKind::Call(call)) if call.name == ActionId::Step.name() => {
            add_step(board, &call.arguments).map(drop)
        }
        _ => Err(Error::syntax("expected a step", STEP_USAGE)),
    }
}

fn add_step(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Reply, Error> {
    let mut step = StoryStep::default();
    let mut camera_calls = Vec::new();
    for argument in arguments {
        match &argument.kind {
            ExprKind::Text(caption) => step.caption += caption,
            ExprKind::Call(call) if let Some(action) = camera_action(call) => {
                camera_calls.push((action, call))
            }
            ExprKind::Call(call) => {
                step.cues.extend(cues(board, call).map_err(|error| error.at_column(call.column))?)
            }
            _ => step.seconds = Some(duration(board, argument)?),
        }
    }
    let mut sheet = board.objects().sheet().clone();
    if sheet.story.len() >= StoryStep::MAX_COUNT {
        let cause = tr!("a story has at most {count} steps", count = StoryStep::MAX_COUNT);
        return Err(Error::limit_exceeded(cause, "split it over pages"));
    }
    if !camera_calls.is_empty() {
        let previous = sheet.story.iter().rfind(|step| !step.shots.is_empty()).map(|step| &step.shots[..]);
        step.shots = board.trial(|board| shots(board, previous, &camera_calls))?;
    }
    sheet.story.push(step.into());
    board.apply(Edit::Sheet(sheet))?;
    Ok(Reply::Nothing)
}

fn camera_action(call: &Call) -> Option<&'static Action> {
    let mut actions = views::ACTIONS.iter().chain(space::ACTIONS);
    actions.find(|action| CAMERA_ACTIONS.contains(&action.id) && call.is_named(action.id.name()))
}

/// Reads how long a step lasts, in seconds.
fn duration(board: &mut Board<'_>, argument: &Expr) -> Result<f64, Error> {
    match real_number(board, argument) {
        Ok(seconds) if StoryStep::SECONDS_RANGE.contains(&seconds) => Ok(seconds),
        _ => {
            let cause = "expected a caption, a cue, or from 0.5 to 120 seconds";
            Err(Error::invalid_argument(cause, STEP_USAGE).at_column(argument.column))
        }
    }
}

/// Runs camera actions, starting from the `previous` shots of the story, and returns the shots that
/// result. It changes the views, so it must be called in a trial.
fn shots(
    board: &mut Board<'_>,
    previous: Option<&[CameraShot]>,
    calls: &[(&Action, &Call)],
) -> Result<Vec<CameraShot>, Error> {
    if let Some(previous) = previous {
        board.apply(Edit::Views(board.objects().views().with_shots(previous)))?;
    }
    for (action, call) in calls {
        let old = board.objects().views().shots()[0];
        action.run(board, call)?;
        // A window means something else in each kind of view, so it does not carry over to a new kind.
        let first = &board.objects().views().all[0];
        if first.kind != old.kind && first.window == old.window {
            board.change_view(0, |view| view.window = None)?;
        }
    }
    Ok(board.objects().views().shots())
}

/// Reads a call such as `Reveal(A, B)` or `Glide(A, (1, 2))`, and returns each object with its cue.
fn cues(board: &mut Board<'_>, call: &Call) -> Result<Vec<(Id, Cue)>, Error> {
    let object_cue = OBJECT_CUES.into_iter().find(|cue| call.is_named(cue.name()));
    let cues = match (object_cue, &call.arguments[..]) {
        (Some(cue), [_, ..]) => {
            named_objects(board, &call.arguments)?.into_iter().map(|id| (id, cue)).collect()
        }
        (None, [object, target]) if call.is_named(glide_word()) => {
            let target = match build::value(board, target)? {
                Value::SpacePoint(point) => point.position(),
                _ => build::position(board, target)?.extend(0.0),
            };
            vec![(named_object(board, object)?, Cue::Glide(target))]
        }
        _ => return Err(not_a_cue(&call.name)),
    };
    let objects = board.evaluated();
    for &(id, cue) in &cues {
        check_cue(objects, id, cue)?;
    }
    Ok(cues)
}

fn glide_word() -> &'static str {
    Cue::Glide(DVec3::ZERO).name()
}

fn not_a_cue(name: &str) -> Error {
    let words = OBJECT_CUES.map(Cue::name).into_iter().chain(CAMERA_ACTIONS.map(ActionId::name));
    let suggestion = match closest_match(name, words.clone().chain([glide_word()])) {
        Some(known) if known != name => tr!("did you mean {known}?", known),
        _ => tr!(
            "write Glide(object, place), or one of {words} with its values",
            words = Vec::from_iter(words).join(", ")
        ),
    };
    Error::invalid_argument(tr!("that is no cue"), suggestion)
}

/// Fails if a cue would move an object that cannot be moved in that way.
fn check_cue(objects: Objects<'_>, id: Id, cue: Cue) -> Result<(), Error> {
    match cue {
        Cue::Run if !Animation::can_run(objects, id) => Err(not_animatable(&objects.display_name(id))),
        Cue::Wander | Cue::Glide(_) if !objects.get(id).is_some_and(|object| can_move(objects, object)) => {
            Err(Error::invalid_argument(
                tr!("{name} cannot be moved by a story", name = objects.display_name(id)),
                "name a point, a slider, a plane or a solid that can be dragged",
            ))
        }
        _ => Ok(()),
    }
}
