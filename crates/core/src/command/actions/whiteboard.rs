//! The statements for names, looks, ink and pages.

use glam::DVec2;

use super::arguments::{color, object, real_number, switch, text};
use super::registry::{Action, restyle, set_sheet};
use crate::board::{Board, Edit, Pages, Scribble, Style};
use crate::command::eval::build;
use crate::command::syntax::parser::{Expression, Form};
use crate::command::{Error, ErrorKind, Reply};
use crate::i18n::tr;

pub(crate) const ACTIONS: &[Action] = &[
    Action {
        name: "Rename",
        parameters: &["object", "\"name\""],
        help: "Gives an object another name",
        example: "Rename(M, \"Middle\")",
        perform: |board, arguments| {
            let id = object(board, &arguments[0])?;
            board.apply(Edit::Rename(id, text(&arguments[1])?.into()))?;
            Ok(Reply::Nothing)
        },
    },
    Action {
        name: "SetFilling",
        parameters: &["object", "opacity"],
        help: "Fills a polygon, an ellipse or a sector, or fades a picture; from 0 to 1",
        example: "SetFilling(c, 0.3)",
        perform: |board, arguments| {
            let fill =
                Some(real_number(board, &arguments[1])? as f32).filter(|fill| Style::FILL.contains(fill));
            let fill = fill.ok_or_else(|| {
                Error::new(ErrorKind::InvalidArgument, "the opacity is out of range", "use 0 to 1")
                    .at(arguments[1].column)
            })?;
            restyle(board, &arguments[..1], |style| Style { fill: Some(fill), ..style })
        },
    },
    Action {
        name: "SetLabelOffset",
        parameters: &["object", "(right, up)"],
        help: "Puts the middle of an object's label so many pixels from it",
        example: "SetLabelOffset(M, (30, -20))",
        perform: |board, arguments| {
            let offset =
                build::place(board, &arguments[1])?.clamp_length_max(Style::FARTHEST_LABEL.into()).as_vec2();
            restyle(board, &arguments[..1], |style| Style { label_offset: Some(offset), ..style })
        },
    },
    Action {
        name: "SnapToGrid",
        parameters: &["true or false"],
        help: "Has points that are made or dragged by hand keep to the crossings of the grid",
        example: "SnapToGrid(true)",
        perform: |board, arguments| set_sheet(board, |sheet| &mut sheet.snaps, switch(&arguments[0])?),
    },
    Action {
        name: "Ink",
        parameters: &["place", "…"],
        help: "Writes a smooth stroke through places of the first view; the number of another view, and a colour, may come first",
        example: "Ink(\"red\", (0, 0), (1, 2), (3, 2))",
        perform: |board, arguments| write(board, arguments, false),
    },
    Action {
        name: "Highlight",
        parameters: &["place", "…"],
        help: "The same with a highlighter",
        example: "Highlight((0, 0), (4, 0))",
        perform: |board, arguments| write(board, arguments, true),
    },
    Action {
        name: "EraseInk",
        parameters: &[],
        help: "Removes all the ink of the page",
        example: "EraseInk()",
        perform: |board, _| {
            board.erase(|_| true);
            Ok(Reply::Nothing)
        },
    },
    Action {
        name: "DeleteMacro",
        parameters: &["\"name\""],
        help: "Takes a macro out of the document; what it has made stays",
        example: "DeleteMacro(\"Twice\")",
        perform: |board, arguments| {
            let name = text(&arguments[0])?;
            if !board.objects().macros().own().any(|known| known.name.eq_ignore_ascii_case(name)) {
                return Err(Error::new(
                    ErrorKind::InvalidArgument,
                    tr!("the document has no macro {name}", name),
                    "check the spelling",
                )
                .at(arguments[0].column));
            }
            board.apply(Edit::Macro(name.into(), None))?;
            Ok(Reply::Nothing)
        },
    },
];

/// These are not among the steps of undo, of which each page has its own.
pub(crate) const PAGE_ACTIONS: &[Action] = &[
    Action {
        name: "NewPage",
        parameters: &[],
        help: "Adds a blank page after this one, and turns to it",
        example: "NewPage()",
        perform: |board, _| {
            done(board.add_page(false), || {
                Error::new(
                    ErrorKind::InvalidArgument,
                    tr!("there are {limit} pages already", limit = Pages::MOST),
                    "start another document",
                )
            })
        },
    },
    Action {
        name: "Page",
        parameters: &["number"],
        help: "Turns to a page, counted from 1",
        example: "Page(1)",
        perform: |board, arguments| {
            let (number, count) = (real_number(board, &arguments[0])?, board.objects().pages().count());
            let has_turned = number.fract() == 0.0 && number >= 1.0 && board.turn_to(number as usize - 1);
            done(has_turned, || {
                Error::new(
                    ErrorKind::InvalidArgument,
                    tr!("there is no page {number}", number),
                    tr!("write a whole number from 1 to {count}", count),
                )
            })
        },
    },
    Action {
        name: "DeletePage",
        parameters: &[],
        help: "Removes this page; `Undo` straight afterwards brings it back",
        example: "DeletePage()",
        perform: |board, _| {
            done(board.remove_page(), || {
                Error::new(
                    ErrorKind::InvalidArgument,
                    "this is the only page",
                    "first add another with NewPage()",
                )
            })
        },
    },
];

fn done(is_done: bool, fault: impl FnOnce() -> Error) -> Result<Reply, Error> {
    is_done.then_some(Reply::Nothing).ok_or_else(fault)
}

fn write(board: &mut Board<'_>, arguments: &[Expression], is_highlight: bool) -> Result<Reply, Error> {
    let (views, arguments) =
        arguments.split_at(usize::from(matches!(arguments[0].form, Form::Number(_)) && arguments.len() > 1));
    let view = super::arguments::view(board, views.first())?;
    let (colors, places) =
        arguments.split_at(usize::from(matches!(arguments[0].form, Form::Text(_)) && arguments.len() > 1));
    let places: Vec<DVec2> =
        places.iter().map(|place| build::place(board, place)).collect::<Result<_, _>>()?;
    board.write(Scribble { view, places, color: colors.first().map(color).transpose()?, is_highlight });
    Ok(Reply::Nothing)
}
