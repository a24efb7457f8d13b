//! Actions for names, fills, labels, ink, macros and pages.

use super::action::Action;
use super::arguments::{boolean, color, named_object, positions, real_number, view_index};
use super::edits::{restyle, set_sheet};
use crate::board::{Board, Edit, InkStroke, Pages, Style};
use crate::command::error::{Error, ErrorKind};
use crate::command::eval::build;
use crate::command::reply::Reply;
use crate::command::syntax::ast::{Expr, ExprKind};
use crate::command::syntax::vocabulary::ActionId;
use crate::i18n::tr;

pub(super) const ACTIONS: &[Action] = &[
    Action {
        id: ActionId::Rename,
        parameters: &["object", "\"name\""],
        help: "Gives an object another name",
        example: "Rename(M, \"Middle\")",
        perform: |board, arguments| {
            let id = named_object(board, &arguments[0])?;
            board.apply(Edit::Rename(id, arguments[1].as_text()?.into()))?;
            Ok(Reply::Nothing)
        },
    },
    Action {
        id: ActionId::SetFilling,
        parameters: &["object", "opacity"],
        help: "Sets the opacity (0 to 1) of a picture, or of the filling of a polygon, an ellipse or a sector",
        example: "SetFilling(c, 0.3)",
        perform: |board, arguments| {
            let fill = real_number(board, &arguments[1])? as f32;
            if !Style::FILL_RANGE.contains(&fill) {
                return Err(Error::invalid_argument("the opacity is out of range", "use 0 to 1")
                    .at_column(arguments[1].column));
            }
            restyle(board, &arguments[..1], |style| Style { fill: Some(fill), ..style })
        },
    },
    Action {
        id: ActionId::SetLabelOffset,
        parameters: &["object", "(right, up)"],
        help: "Sets the offset in pixels from an object to the centre of its label",
        example: "SetLabelOffset(M, (30, -20))",
        perform: |board, arguments| {
            let offset = build::position(board, &arguments[1])?
                .clamp_length_max(Style::MAX_LABEL_OFFSET.into())
                .as_vec2();
            restyle(board, &arguments[..1], |style| Style { label_offset: Some(offset), ..style })
        },
    },
    Action {
        id: ActionId::SnapToGrid,
        parameters: &["true or false"],
        help: "Sets whether points snap to the grid when you draw or drag them",
        example: "SnapToGrid(true)",
        perform: |board, arguments| {
            set_sheet(board, |sheet| &mut sheet.snaps_to_grid, boolean(&arguments[0])?)
        },
    },
    Action {
        id: ActionId::Ink,
        parameters: &["place", "…"],
        help: "Draws a smooth pen stroke through positions in the first view; you can give another view's number and a colour before them",
        example: "Ink(\"red\", (0, 0), (1, 2), (3, 2))",
        perform: |board, arguments| add_ink(board, arguments, false),
    },
    Action {
        id: ActionId::Highlight,
        parameters: &["place", "…"],
        help: "Draws a highlighter stroke through positions in the first view; you can give another view's number and a colour before them",
        example: "Highlight((0, 0), (4, 0))",
        perform: |board, arguments| add_ink(board, arguments, true),
    },
    Action {
        id: ActionId::EraseInk,
        parameters: &[],
        help: "Removes all the ink of the page",
        example: "EraseInk()",
        perform: |board, _| {
            board.erase_ink(|_| true);
            Ok(Reply::Nothing)
        },
    },
    Action {
        id: ActionId::DeleteMacro,
        parameters: &["\"name\""],
        help: "Deletes a macro from the document, but keeps the objects made with it",
        example: "DeleteMacro(\"Twice\")",
        perform: |board, arguments| {
            let name = arguments[0].as_text()?;
            if !board.objects().macros().in_document().any(|stored| stored.name.eq_ignore_ascii_case(name)) {
                return Err(Error::unknown_name(
                    tr!("the document has no macro {name}", name),
                    "check the spelling",
                )
                .at_column(arguments[0].column));
            }
            board.apply(Edit::Macro(name.into(), None))?;
            Ok(Reply::Nothing)
        },
    },
];

/// The actions on pages. They are not undo steps, because each page has an undo history of its own.
pub(super) const PAGE_ACTIONS: &[Action] = &[
    Action {
        id: ActionId::NewPage,
        parameters: &[],
        help: "Adds a blank page after this one, and turns to it",
        example: "NewPage()",
        perform: |board, _| {
            if !board.add_page(false) {
                let cause = tr!("there are {limit} pages already", limit = Pages::MAX_COUNT);
                return Err(Error::limit_exceeded(cause, "start another document"));
            }
            Ok(Reply::Nothing)
        },
    },
    Action {
        id: ActionId::Page,
        parameters: &["number"],
        help: "Turns to a page, counted from 1",
        example: "Page(1)",
        perform: |board, arguments| {
            let number = real_number(board, &arguments[0])?;
            let count = board.objects().pages().count();
            let has_turned =
                number.fract() == 0.0 && number >= 1.0 && board.turn_to_page(number as usize - 1);
            if !has_turned {
                return Err(Error::invalid_argument(
                    tr!("there is no page {number}", number),
                    tr!("write a whole number from 1 to {count}", count),
                ));
            }
            Ok(Reply::Nothing)
        },
    },
    Action {
        id: ActionId::DeletePage,
        parameters: &[],
        help: "Removes this page; `Undo` straight afterwards brings it back",
        example: "DeletePage()",
        perform: |board, _| {
            if !board.remove_page() {
                let suggestion = "first add another with NewPage()";
                return Err(Error::new(ErrorKind::Refused, "this is the only page", suggestion));
            }
            Ok(Reply::Nothing)
        },
    },
];

/// Adds a stroke. The number of a view and then a colour may come before its positions.
fn add_ink(board: &mut Board<'_>, arguments: &[Expr], is_highlight: bool) -> Result<Reply, Error> {
    let (view_number, arguments) = take_optional(arguments, |kind| matches!(kind, ExprKind::Number(_)));
    let view = view_index(board, view_number)?;
    let (color_name, arguments) = take_optional(arguments, |kind| matches!(kind, ExprKind::Text(_)));
    let positions = positions(board, arguments)?;
    let color = color_name.map(color).transpose()?;
    board.add_ink(InkStroke { view, points: positions, color, is_highlight });
    Ok(Reply::Nothing)
}

/// Splits off the first argument if it has the wanted form and is not the only one.
fn take_optional(arguments: &[Expr], is_wanted: fn(&ExprKind) -> bool) -> (Option<&Expr>, &[Expr]) {
    match arguments {
        [first, rest @ ..] if is_wanted(&first.kind) && !rest.is_empty() => (Some(first), rest),
        all => (None, all),
    }
}
