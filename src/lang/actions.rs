//! The statements that do something other than make an object.

use glam::DVec2;

use super::syntax::{Call, Expression, Form, Statement};
use super::{Error, Reply, build, explain};
use crate::board::{Board, Edit, Id, Rgb, Sheet, Style, Window};
use crate::math::as_real;
use crate::ops::{Kind, Value};
use crate::solve::Grab;

pub(super) struct Action {
    pub name: &'static str,
    /// The parameters as they are shown; a last `…` repeats the one before it.
    pub parameters: &'static [&'static str],
    pub help: &'static str,
    perform: fn(&mut Board<'_>, &[Expression]) -> Result<Reply, Error>,
}

pub(super) const ACTIONS: &[Action] = &[
    Action {
        name: "Print",
        parameters: &["value", "…"],
        help: "Shows values, and leaves nothing behind",
        perform: |board, arguments| {
            arguments
                .iter()
                .map(|argument| build::value(board, argument))
                .collect::<Result<_, _>>()
                .map(Reply::Printed)
        },
    },
    Action {
        name: "Drag",
        parameters: &["object", "place", "…"],
        help: "Drags an object through places, as a finger would; a line is grabbed at the first",
        perform: drag,
    },
    Action {
        name: "Delete",
        parameters: &["object", "…"],
        help: "Removes objects and all that is made from them",
        perform: |board, arguments| {
            board.delete_all(&objects(board, arguments)?)?;
            Ok(Reply::Nothing)
        },
    },
    Action {
        name: "Undo",
        parameters: &[],
        help: "Takes back the last statement or drag",
        perform: |board, _| {
            board.undo();
            Ok(Reply::Nothing)
        },
    },
    Action {
        name: "Redo",
        parameters: &[],
        help: "Makes again what was undone",
        perform: |board, _| {
            board.redo();
            Ok(Reply::Nothing)
        },
    },
    Action {
        name: "SetColor",
        parameters: &["object", "\"#rrggbb\""],
        help: "Colours an object; a name such as \"red\" will do too",
        perform: |board, arguments| {
            let color = Some(color(&arguments[1])?);
            restyle(board, &arguments[..1], |style| Style { color, ..style })
        },
    },
    Action {
        name: "SetLineThickness",
        parameters: &["object", "pixels"],
        help: "Sets the width of an object's stroke",
        perform: |board, arguments| {
            let pixels = real_number(board, &arguments[1])? as f32;
            if !Style::THICKNESS.contains(&pixels) {
                let range = format!("use {} to {} pixels", Style::THICKNESS.start(), Style::THICKNESS.end());
                return Err(Error::new("the thickness is out of range", range).at(arguments[1].column));
            }
            restyle(board, &arguments[..1], |style| Style { thickness: Some(pixels), ..style })
        },
    },
    Action {
        name: "Hide",
        parameters: &["object", "…"],
        help: "Hides objects; what is made from them stays",
        perform: |board, arguments| restyle(board, arguments, |style| Style { is_hidden: true, ..style }),
    },
    Action {
        name: "Show",
        parameters: &["object", "…"],
        help: "Shows hidden objects again",
        perform: |board, arguments| restyle(board, arguments, |style| Style { is_hidden: false, ..style }),
    },
    Action {
        name: "ShowLabel",
        parameters: &["object", "true or false"],
        help: "Shows or hides an object's name; points and measures show theirs from the start",
        perform: |board, arguments| {
            let shows_label = Some(switch(&arguments[1])?);
            restyle(board, &arguments[..1], |style| Style { shows_label, ..style })
        },
    },
    Action {
        name: "ShowGrid",
        parameters: &["true or false"],
        help: "Switches the grid",
        perform: |board, arguments| set_sheet(board, |sheet| &mut sheet.shows_grid, switch(&arguments[0])?),
    },
    Action {
        name: "ShowAxes",
        parameters: &["true or false"],
        help: "Switches the axes",
        perform: |board, arguments| set_sheet(board, |sheet| &mut sheet.shows_axes, switch(&arguments[0])?),
    },
    Action {
        name: "Window",
        parameters: &["xmin", "ymin", "xmax", "ymax"],
        help: "Sets the least area in view",
        perform: window,
    },
    Action {
        name: "Title",
        parameters: &["\"text\""],
        help: "Gives the figure a title",
        perform: |board, arguments| set_sheet(board, |sheet| &mut sheet.title, text(&arguments[0])?.into()),
    },
    Action {
        name: "Description",
        parameters: &["\"text\""],
        help: "Gives the figure a sentence, shown under its title",
        perform: |board, arguments| {
            set_sheet(board, |sheet| &mut sheet.description, text(&arguments[0])?.into())
        },
    },
];

/// The action that a statement is, if it is one.
pub(super) fn find(statement: &Statement) -> Result<Option<(&'static Action, &Call)>, Error> {
    let Form::Call(call) = &statement.expression.form else { return Ok(None) };
    let Some(action) = ACTIONS.iter().find(|action| action.name.eq_ignore_ascii_case(&call.name)) else {
        return Ok(None);
    };
    if !statement.names.is_empty() || call.near.is_some() {
        return Err(explain::no_command(&call.name).at(call.column));
    }
    Ok(Some((action, call)))
}

impl Action {
    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }

    pub fn run(&self, board: &mut Board<'_>, call: &Call) -> Result<Reply, Error> {
        let given = call.arguments.len();
        let fits = match self.parameters {
            [needed @ .., "…"] => given >= needed.len(),
            needed => given == needed.len(),
        };
        let outcome = if fits {
            (self.perform)(board, &call.arguments)
        } else {
            let values = if given == 1 { "value" } else { "values" };
            Err(Error::new(
                format!("{} cannot take {given} {values}", self.name),
                format!("write {}", self.signature()),
            ))
        };
        outcome.map_err(|error| error.at(call.column))
    }
}

fn drag(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    let id = object(board, &arguments[0])?;
    let places: Vec<_> =
        arguments[1..].iter().map(|place| build::place(board, place)).collect::<Result<_, _>>()?;
    let is_point = board.objects().get(id).is_some_and(|object| object.kind() == Kind::Point);
    let mut places = places.into_iter();
    let grab = Grab::new(board, id, if is_point { None } else { places.next() });
    places.for_each(|place| grab.move_to(board, place));
    grab.release(board);
    Ok(Reply::Nothing)
}

fn window(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    let edges: Vec<_> = arguments.iter().map(|edge| real_number(board, edge)).collect::<Result<_, _>>()?;
    let window = Window::new(DVec2::from_slice(&edges[..2]), DVec2::from_slice(&edges[2..]));
    board.apply(Edit::Window(
        window.ok_or_else(|| Error::new("the window is empty or out of range", Window::limits()))?,
    ))?;
    Ok(Reply::Nothing)
}

fn restyle(
    board: &mut Board<'_>,
    arguments: &[Expression],
    change: impl Fn(Style) -> Style,
) -> Result<Reply, Error> {
    board.restyle_all(&objects(board, arguments)?, change)?;
    Ok(Reply::Nothing)
}

fn set_sheet<T>(board: &mut Board<'_>, field: fn(&mut Sheet) -> &mut T, value: T) -> Result<Reply, Error> {
    let mut sheet = board.objects().sheet().clone();
    *field(&mut sheet) = value;
    board.apply(Edit::Sheet(sheet))?;
    Ok(Reply::Nothing)
}

fn objects(board: &Board<'_>, arguments: &[Expression]) -> Result<Vec<Id>, Error> {
    arguments.iter().map(|argument| object(board, argument)).collect()
}

fn object(board: &Board<'_>, argument: &Expression) -> Result<Id, Error> {
    let found = match &argument.form {
        Form::Name(name) => {
            board.objects().named(name).ok_or_else(|| explain::no_object(board.objects(), name))
        }
        _ => Err(Error::new("expected the name of an object", "name it first, as in A = (1, 2)")),
    };
    found.map(|object| object.id).map_err(|error| error.at(argument.column))
}

fn real_number(board: &mut Board<'_>, argument: &Expression) -> Result<f64, Error> {
    let number = match build::value(board, argument)? {
        Value::Number(number) => as_real(number.value),
        _ => None,
    };
    number.ok_or_else(|| Error::new("expected a real number", "write one such as 2.5").at(argument.column))
}

fn text(argument: &Expression) -> Result<&str, Error> {
    match &argument.form {
        Form::Text(text) => Ok(text),
        _ => Err(Error::new("expected text", "put it in double quotes").at(argument.column)),
    }
}

fn switch(argument: &Expression) -> Result<bool, Error> {
    let word = if let Form::Name(word) = &argument.form { word.to_lowercase().parse().ok() } else { None };
    word.ok_or_else(|| Error::new("expected a switch", "write true or false").at(argument.column))
}

fn color(argument: &Expression) -> Result<Rgb, Error> {
    let text = text(argument)?;
    text.parse().map_err(|()| Error::new(format!("no colour \"{text}\""), Rgb::forms()).at(argument.column))
}
