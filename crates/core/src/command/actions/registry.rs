//! The statements that do something other than make an object.

use poncelet_ops::table::REQUIRE;
use poncelet_ops::{Formula, Kind};

use super::arguments::{color, object, objects, real_number, switch, text, view};
use super::{reasoning, whiteboard};
use crate::animation::Animation;
use crate::board::{Board, Edit, Refusal, Sheet, Style};
use crate::command::eval::{build, explain};
use crate::command::syntax::parser::{Call, Expression, Form, Statement};
use crate::command::{Error, ErrorKind, Reply};
use crate::i18n::tr;
use crate::solve;
use crate::solve::Grab;

/// The longest that `Animate` runs for, in the figure's seconds.
const LONGEST_ANIMATION: f64 = 600.0;

pub(crate) struct Action {
    pub name: &'static str,
    /// The parameters as they are shown. A `…` repeats the one before it, and a last one in
    /// square brackets may be left out.
    pub parameters: &'static [&'static str],
    pub help: &'static str,
    /// A use of it on the sample figure.
    pub example: &'static str,
    pub perform: fn(&mut Board<'_>, &[Expression]) -> Result<Reply, Error>,
}

pub(crate) fn all() -> impl Iterator<Item = &'static Action> {
    ACTIONS
        .iter()
        .chain(reasoning::ACTIONS)
        .chain(super::views::ACTIONS)
        .chain(super::space::ACTIONS)
        .chain(super::style::ACTIONS)
        .chain(super::story::ACTIONS)
        .chain(whiteboard::ACTIONS)
        .chain(whiteboard::PAGE_ACTIONS)
}

const ACTIONS: &[Action] = &[
    Action {
        name: "Print",
        parameters: &["value", "…"],
        help: "Shows values, and leaves nothing behind",
        example: "Print(M, Area(t))",
        perform: reasoning::print,
    },
    Action {
        name: "Drag",
        parameters: &["object", "place", "…"],
        help: "Drags an object through places, as a finger would; a line, a curve, a plane or a solid is grabbed at the first. The place of a number is its value",
        example: "Drag(C, (2, 4), (3, 3))",
        perform: drag,
    },
    Action {
        name: "NextRoot",
        parameters: &["object"],
        help: "Makes an object the next of its several results; a real one, if there is one",
        example: "NextRoot(X)",
        perform: next_root,
    },
    Action {
        name: "SendToInfinity",
        parameters: &["object"],
        help: "Takes a free point, a free line or a point on a line to infinity; `Drag` brings it back",
        example: "SendToInfinity(D)",
        perform: send_to_infinity,
    },
    Action {
        name: "Animate",
        parameters: &["driver", "seconds"],
        help: "Takes the figure at once to where so many seconds of Play would; a lap takes 8",
        example: "Animate(P, 2)",
        perform: animate,
    },
    Action {
        name: "UseGeometry",
        parameters: &["absolute", "[view]"],
        help: "Chooses the geometry of what is made after it: Euclidean, Hyperbolic, Elliptic, a conic as the absolute, a line as the line at infinity, or a number as the curvature. With a view, it holds only for what is made by hand there",
        example: "UseGeometry(Hyperbolic)",
        perform: use_geometry,
    },
    Action {
        name: "Delete",
        parameters: &["object", "…"],
        help: "Removes objects and all that is made from them",
        example: "Delete(P)",
        perform: |board, arguments| {
            board.delete_all(&objects(board, arguments)?)?;
            Ok(Reply::Nothing)
        },
    },
    Action {
        name: "Undo",
        parameters: &[],
        help: "Takes back the last statement or drag",
        example: "Undo()",
        perform: |board, _| {
            board.undo();
            Ok(Reply::Nothing)
        },
    },
    Action {
        name: "Redo",
        parameters: &[],
        help: "Makes again what was undone",
        example: "Redo()",
        perform: |board, _| {
            board.redo();
            Ok(Reply::Nothing)
        },
    },
    Action {
        name: "SetColor",
        parameters: &["object", "…", "\"#rrggbb\""],
        help: "Colours objects; a name such as \"red\" will do too",
        example: "SetColor(c, \"red\")",
        perform: |board, arguments| {
            let last = arguments.len() - 1;
            let color = Some(color(&arguments[last])?);
            restyle(board, &arguments[..last], |style| Style { color, ..style })
        },
    },
    Action {
        name: "SetLineThickness",
        parameters: &["object", "…", "pixels"],
        help: "Sets the width of objects' strokes",
        example: "SetLineThickness(c, 5)",
        perform: |board, arguments| {
            let last = arguments.len() - 1;
            let pixels = real_number(board, &arguments[last])? as f32;
            if !Style::THICKNESS.contains(&pixels) {
                let range = tr!(
                    "use {least} to {most} pixels",
                    least = Style::THICKNESS.start(),
                    most = Style::THICKNESS.end()
                );
                return Err(Error::new(ErrorKind::InvalidArgument, "the thickness is out of range", range)
                    .at(arguments[last].column));
            }
            restyle(board, &arguments[..last], |style| Style { thickness: Some(pixels), ..style })
        },
    },
    Action {
        name: "Hide",
        parameters: &["object", "…"],
        help: "Hides objects; what is made from them stays",
        example: "Hide(l, m)",
        perform: |board, arguments| restyle(board, arguments, |style| Style { is_hidden: true, ..style }),
    },
    Action {
        name: "Show",
        parameters: &["object", "…"],
        help: "Shows hidden objects again",
        example: "Show(l)",
        perform: |board, arguments| restyle(board, arguments, |style| Style { is_hidden: false, ..style }),
    },
    Action {
        name: "ShowLabel",
        parameters: &["object", "…", "true or false"],
        help: "Shows or hides objects' names; points and measures show theirs from the start",
        example: "ShowLabel(c, true)",
        perform: |board, arguments| {
            let last = arguments.len() - 1;
            let shows_label = Some(switch(&arguments[last])?);
            restyle(board, &arguments[..last], |style| Style { shows_label, ..style })
        },
    },
    Action {
        name: "SetTrace",
        parameters: &["object", "true or false"],
        help: "Has an object leave a fading trail as it moves",
        example: "SetTrace(M, true)",
        perform: |board, arguments| {
            let has_trail = switch(&arguments[1])?;
            restyle(board, &arguments[..1], |style| Style { has_trail, ..style })
        },
    },
    Action {
        name: "ShowGrid",
        parameters: &["true or false"],
        help: "Switches the grid",
        example: "ShowGrid(true)",
        perform: |board, arguments| set_sheet(board, |sheet| &mut sheet.shows_grid, switch(&arguments[0])?),
    },
    Action {
        name: "ShowAxes",
        parameters: &["true or false"],
        help: "Switches the axes",
        example: "ShowAxes(true)",
        perform: |board, arguments| set_sheet(board, |sheet| &mut sheet.shows_axes, switch(&arguments[0])?),
    },
    Action {
        name: "Title",
        parameters: &["\"text\""],
        help: "Gives the figure a title",
        example: "Title(\"A sample\")",
        perform: |board, arguments| set_sheet(board, |sheet| &mut sheet.title, text(&arguments[0])?.into()),
    },
    Action {
        name: "Description",
        parameters: &["\"text\""],
        help: "Gives the figure a sentence, shown under its title",
        example: "Description(\"Drag C.\")",
        perform: |board, arguments| {
            set_sheet(board, |sheet| &mut sheet.description, text(&arguments[0])?.into())
        },
    },
];

/// The action that a statement is, if it is one.
pub(crate) fn find(statement: &Statement) -> Result<Option<(&'static Action, &Call)>, Error> {
    let Form::Call(call) = &statement.expression.form else { return Ok(None) };
    let Some(action) = all().find(|action| action.name.eq_ignore_ascii_case(&call.name)) else {
        return Ok(None);
    };
    if !statement.names.is_empty() && action.name == reasoning::FREEDOMS {
        return Ok(None);
    }
    let most_names = usize::from(action.name == REQUIRE);
    if statement.names.len() > most_names || call.near.is_some() {
        return Err(explain::no_command(&call.name).at(call.column));
    }
    Ok(Some((action, call)))
}

impl Action {
    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }

    pub fn run(&self, board: &mut Board<'_>, call: &Call, name: Option<&str>) -> Result<Reply, Error> {
        let given = call.arguments.len();
        let fits = match self.parameters {
            repeating if repeating.contains(&"…") => given + 1 >= repeating.len(),
            [needed @ .., last] if last.starts_with('[') => {
                given == needed.len() || given == needed.len() + 1
            }
            needed => given == needed.len(),
        };
        let outcome = if fits && name.is_some() {
            reasoning::require_statement(board, name, &call.arguments[0])
        } else if fits {
            (self.perform)(board, &call.arguments)
        } else {
            let name = self.name;
            Err(Error::new(
                ErrorKind::InvalidArgument,
                if given == 1 {
                    tr!("{name} cannot take 1 value", name)
                } else {
                    tr!("{name} cannot take {given} values", name, given)
                },
                tr!("write {signature}", signature = self.signature()),
            ))
        };
        outcome.map_err(|error| error.at(call.column))
    }
}

fn drag(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    let id = object(board, &arguments[0])?;
    if board.objects().kinds(&[id]).iter().any(|kind| kind.is_spatial()) {
        return super::space::drag(board, id, &arguments[1..]);
    }
    let places: Vec<_> =
        arguments[1..].iter().map(|place| build::place(board, place)).collect::<Result<_, _>>()?;
    let is_point = matches!(board.objects().kinds(&[id])[..], [Kind::Point | Kind::Number | Kind::Text]);
    let mut places = places.into_iter();
    let mut grab = Grab::new(board, id, if is_point { None } else { places.next() });
    places.for_each(|place| grab.move_to(board, place));
    grab.release(board);
    Ok(Reply::Nothing)
}

fn next_root(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    let id = object(board, &arguments[0])?;
    let objects = board.settled();
    if !objects
        .get(id)
        .is_some_and(|object| matches!(object.dependency().operation.formula, Formula::Several(_)))
    {
        let cause = tr!("{name} is not one of several results", name = objects.title(id));
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            cause,
            "name an object such as a point where a line meets a circle",
        ));
    }
    solve::next_root(objects, id).map(|edit| board.apply(edit)).transpose()?;
    reasoning::uphold(board, &[id])?;
    Ok(Reply::Nothing)
}

fn send_to_infinity(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    let id = object(board, &arguments[0])?;
    let memory = solve::at_infinity(board.settled(), id).ok_or_else(|| {
        let cause = tr!("{name} is not free to go to infinity", name = board.objects().title(id));
        Error::new(
            ErrorKind::InvalidArgument,
            cause,
            "name a free point, a free line, or a point on a line or a ray",
        )
    })?;
    board.apply(Edit::Move(id, memory))?;
    reasoning::uphold(board, &[id])?;
    Ok(Reply::Nothing)
}

fn animate(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    let (id, seconds) = (object(board, &arguments[0])?, real_number(board, &arguments[1])?);
    if !(0.0..=LONGEST_ANIMATION).contains(&seconds) {
        let range = tr!("use 0 to {limit} seconds", limit = LONGEST_ANIMATION);
        return Err(
            Error::new(ErrorKind::InvalidArgument, "the time is out of range", range).at(arguments[1].column)
        );
    }
    let mut animation = Animation::start(board, id).ok_or_else(|| {
        let cause = tr!("{name} has no course to run along", name = board.objects().title(id));
        Error::new(
            ErrorKind::InvalidArgument,
            cause,
            "name a real number, or something that slides, such as a point on a circle",
        )
    })?;
    animation.advance(board, seconds);
    animation.stop(board);
    Ok(Reply::Nothing)
}

fn use_geometry(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    let word = match &arguments[0].form {
        Form::Name(word) if board.objects().named(word).is_none() => word.to_lowercase(),
        Form::Text(word) => word.to_lowercase(),
        _ => String::new(),
    };
    let absolute = match word.as_str() {
        "euclidean" => None,
        "hyperbolic" => Some(board.curvature(-1.0)?),
        "elliptic" => Some(board.curvature(1.0)?),
        "" => Some(build::object(board, &arguments[0])?),
        _ => Some(build::object(board, &arguments[0]).map_err(|_| {
            Error::new(ErrorKind::InvalidArgument, "no such geometry", Refusal::NoAbsolute.remedy())
                .at(arguments[0].column)
        })?),
    };
    let only_in = arguments.get(1).map(|number| view(board, Some(number))).transpose()?;
    board.use_geometry(absolute, only_in)?;
    Ok(Reply::Nothing)
}

pub(crate) fn restyle(
    board: &mut Board<'_>,
    arguments: &[Expression],
    change: impl Fn(Style) -> Style,
) -> Result<Reply, Error> {
    board.restyle_all(&objects(board, arguments)?, change)?;
    Ok(Reply::Nothing)
}

pub(crate) fn set_sheet<T>(
    board: &mut Board<'_>,
    field: fn(&mut Sheet) -> &mut T,
    value: T,
) -> Result<Reply, Error> {
    let mut sheet = board.objects().sheet().clone();
    *field(&mut sheet) = value;
    board.apply(Edit::Sheet(sheet))?;
    Ok(Reply::Nothing)
}
