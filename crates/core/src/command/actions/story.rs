//! `Step(…)`: a story in the language, read and written.

use poncelet_ops::{Kind, Number, Value};

use super::arguments::{object, objects, real_number};
use super::registry;
use super::registry::Action;
use crate::animation::{Animation, can_move};
use crate::board::{Board, Cue, Edit, Id, Object, Objects, Shot, StoryStep, View};
use crate::command::eval::build;
use crate::command::print::describe;
use crate::command::print::describe::{Digits, quoted};
use crate::command::syntax::parser;
use crate::command::syntax::parser::{Call, Expression, Form};
use crate::command::{Error, ErrorKind, Reply, closest};
use crate::i18n::tr;

const STEP: &str = "Step";
const PLAIN_CUES: [Cue; 5] = [Cue::Reveal, Cue::Conceal, Cue::Spotlight, Cue::Run, Cue::Wander];
const CAMERA: [&str; 8] = ["View", "Window", "Fit", "LookAt", "Posture", "Tilt", "Morph", "Orbit"];

pub(crate) const ACTIONS: &[Action] = &[Action {
    name: STEP,
    parameters: &["\"caption\", cue or seconds", "…"],
    help: "Adds a step to the story. Its cues are Reveal, Conceal, Spotlight, Run, Wander and Glide, and the actions that set a view",
    example: "Step(\"P goes round.\", Reveal(c, P), Run(P))",
    perform: add,
}];

fn add(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    let (mut step, mut camera) = (StoryStep::default(), Vec::new());
    for argument in arguments {
        match &argument.form {
            Form::Text(caption) => step.caption += caption,
            Form::Call(call) if CAMERA.iter().any(|name| call.name.eq_ignore_ascii_case(name)) => {
                camera.push(call)
            }
            Form::Call(call) => step.cues.extend(cues(board, call).map_err(|error| error.at(call.column))?),
            _ => {
                let seconds =
                    real_number(board, argument).ok().filter(|seconds| StoryStep::SECONDS.contains(seconds));
                let fault = || {
                    Error::new(
                        ErrorKind::InvalidArgument,
                        "expected a caption, a cue, or from 0.5 to 120 seconds",
                        "write Step(\"Look at A.\", Spotlight(A), 3)",
                    )
                };
                step.seconds = Some(seconds.ok_or_else(|| fault().at(argument.column))?);
            }
        }
    }
    let mut sheet = board.objects().sheet().clone();
    if sheet.story.len() >= StoryStep::MOST {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            tr!("a story has at most {count} steps", count = StoryStep::MOST),
            "split it over pages",
        ));
    }
    if !camera.is_empty() {
        let before = sheet.story.iter().rfind(|step| !step.shots.is_empty()).map(|step| &step.shots[..]);
        step.shots = board.trial(|board| shots(board, before, &camera))?;
    }
    sheet.story.push(step.into());
    board.apply(Edit::Sheet(sheet))?;
    Ok(Reply::Nothing)
}

/// The camera goes on from where the story has left it.
fn shots(board: &mut Board<'_>, before: Option<&[Shot]>, calls: &[&Call]) -> Result<Vec<Shot>, Error> {
    if let Some(before) = before {
        board.apply(Edit::Views(board.objects().views().with_shots(before)))?;
    }
    for call in calls {
        let kinds = board.objects().views().shots();
        for action in registry::all().filter(|action| action.name.eq_ignore_ascii_case(&call.name)) {
            action.run(board, call, None)?;
        }
        // A window means something else in each kind of view.
        let first = &board.objects().views().all[0];
        if first.kind != kinds[0].kind && first.window == kinds[0].window {
            board.change_view(0, |view| view.window = None)?;
        }
    }
    Ok(board.objects().views().shots())
}

fn cues(board: &mut Board<'_>, call: &Call) -> Result<Vec<(Id, Cue)>, Error> {
    let is = |cue: &Cue| cue.word().eq_ignore_ascii_case(&call.name);
    let cues = match (PLAIN_CUES.into_iter().find(is), &call.arguments[..]) {
        (Some(cue), [_, ..]) => objects(board, &call.arguments)?.into_iter().map(|id| (id, cue)).collect(),
        (None, [mover, place]) if is(&Cue::Glide(Default::default())) => {
            let place = match build::value(board, place)? {
                Value::SpacePoint(point) => point.place(),
                _ => build::place(board, place)?.extend(0.0),
            };
            vec![(object(board, mover)?, Cue::Glide(place))]
        }
        _ => {
            let words = PLAIN_CUES.map(Cue::word).into_iter().chain(CAMERA);
            let advice = match closest(&call.name, words.clone().chain(["Glide"]))
                .filter(|known| *known != call.name)
            {
                Some(known) => tr!("did you mean {known}?", known),
                None => tr!(
                    "write Glide(object, place), or one of {words} with its values",
                    words = Vec::from_iter(words).join(", ")
                ),
            };
            return Err(Error::new(ErrorKind::InvalidArgument, tr!("that is no cue"), advice));
        }
    };
    let objects = board.settled();
    for &(id, cue) in &cues {
        let name = objects.title(id);
        if cue == Cue::Run && !Animation::can_run(objects, id) {
            return Err(Error::new(
                ErrorKind::InvalidArgument,
                tr!("{name} has no course to run along", name),
                "name a real number, or something that slides, such as a point on a circle",
            ));
        }
        if matches!(cue, Cue::Wander | Cue::Glide(_))
            && !objects.get(id).is_some_and(|own| can_move(objects, own))
        {
            return Err(Error::new(
                ErrorKind::InvalidArgument,
                tr!("{name} cannot be moved by a story", name),
                "name a point, a slider, a plane or a solid that can be dragged",
            ));
        }
    }
    Ok(cues)
}

/// Takes one step, and no other statement.
pub fn read(board: &mut Board<'_>, line: &str) -> Result<(), Error> {
    match parser::parse(line)?.map(|statement| statement.expression.form) {
        Some(Form::Call(call)) if call.name == STEP => add(board, &call.arguments).map(drop),
        _ => Err(Error::new(
            ErrorKind::InvalidArgument,
            "expected a step",
            "write Step(\"Look at A.\", Spotlight(A), 3)",
        )),
    }
}

/// A statement for each step.
pub fn lines(objects: Objects<'_>) -> Vec<String> {
    let mut before = None;
    let line = |step: &std::sync::Arc<StoryStep>| {
        let mut parts = vec![quoted(&step.caption)];
        let named = step
            .cues
            .iter()
            .filter_map(|&(id, cue)| Some((objects.get(id).filter(|&own| suits(objects, own, cue))?, cue)));
        for run in Vec::from_iter(named).chunk_by(|a, b| a.1 == b.1 && PLAIN_CUES.contains(&a.1)) {
            let names = run.iter().map(|(own, _)| objects.title(own.id));
            parts.push(format!(
                "{}({})",
                run[0].1.word(),
                Vec::from_iter(names.chain(target(run[0]))).join(", ")
            ));
        }
        if !step.shots.is_empty() {
            parts.extend(camera(
                &before.replace(step.shots.clone()).unwrap_or_else(|| objects.views().shots()),
                &step.shots,
            ));
        }
        parts.extend(step.seconds.map(|seconds| describe::real(seconds, Digits::Exact)));
        format!("{STEP}({})", parts.join(", "))
    };
    objects.sheet().story.iter().map(line).collect()
}

/// It may have been redefined since.
pub fn suits(objects: Objects<'_>, object: Object<'_>, cue: Cue) -> bool {
    object.name().is_some()
        && match cue {
            Cue::Run => Animation::can_run(objects, object.id),
            Cue::Wander | Cue::Glide(_) => can_move(objects, object),
            Cue::Reveal | Cue::Conceal | Cue::Spotlight => true,
        }
}

fn numbers(entries: &[f64]) -> String {
    Vec::from_iter(entries.iter().map(|&entry| describe::real(entry, Digits::Exact))).join(", ")
}

fn target((object, cue): (Object<'_>, Cue)) -> Option<String> {
    let Cue::Glide(place) = cue else { return None };
    Some(match object.value() {
        &Value::Number(number) => describe::number(Number { value: place.x.into(), ..number }, Digits::Exact),
        _ => format!("({})", numbers(&place.to_array()[..if object.kind() == Kind::Point { 2 } else { 3 }])),
    })
}

fn camera(before: &[Shot], shots: &[Shot]) -> Vec<String> {
    let mut cues =
        vec![format!("View({})", Vec::from_iter(shots.iter().map(|shot| shot.kind.word())).join(", "))];
    for (number, shot) in (1..).zip(shots) {
        let old = before
            .get(number - 1)
            .copied()
            .filter(|old| old.kind == shot.kind)
            .unwrap_or(Shot::of(&View::new(shot.kind)));
        let corners = shot.window.map(|window| window.corners().map(|corner| corner.to_array()));
        cues.extend(corners.map(|corners| format!("Window({}, {number})", numbers(corners.as_flattened()))));
        cues.extend(
            (shot.posture != old.posture)
                .then(|| format!("Posture({number}, {})", numbers(&shot.posture.to_cols_array()))),
        );
        cues.extend((shot.tilt != old.tilt).then(|| format!("Tilt({}, {number})", numbers(&[shot.tilt]))));
        cues.extend(
            (shot.morph != old.morph).then(|| format!("Morph({}, {number})", numbers(&[shot.morph]))),
        );
    }
    cues
}
