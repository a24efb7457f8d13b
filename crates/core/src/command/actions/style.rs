//! Actions for captions, dashes, text sizes and conditional visibility.

use poncelet_ops::Kind;

use super::action::Action;
use super::arguments::{boolean, named_object, pixels};
use super::edits::restyle;
use crate::board::{Dash, Style};
use crate::command::error::Error;
use crate::command::eval::build;
use crate::command::syntax::ast::Expr;
use crate::command::syntax::vocabulary::ActionId;

pub(super) const ACTIONS: &[Action] = &[
    Action {
        id: ActionId::SetCaption,
        parameters: &["object", "[\"text\"]"],
        help: "Labels an object with a text instead of its name; leave out the text to show the name again",
        example: "SetCaption(M, \"half-way\")",
        perform: |board, arguments| {
            let caption = arguments.get(1).map(Expr::as_text).transpose()?;
            restyle(board, &arguments[..1], |style| Style { caption: caption.map(Into::into), ..style })
        },
    },
    Action {
        id: ActionId::ShowValue,
        parameters: &["object", "true or false"],
        help: "Sets whether a label shows the coordinates of a point, the length of a segment or an arc, or the area of a polygon",
        example: "ShowValue(s, true)",
        perform: |board, arguments| {
            let shows_value = Some(boolean(&arguments[1])?);
            restyle(board, &arguments[..1], |style| Style { shows_value, ..style })
        },
    },
    Action {
        id: ActionId::SetLineStyle,
        parameters: &["object", "Solid, Dashed or Dotted"],
        help: "Draws an object with a solid, dashed or dotted line",
        example: "SetLineStyle(l, Dashed)",
        perform: |board, arguments| {
            let word = arguments[1].as_word().unwrap_or_default();
            let known = Dash::ALL.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
            let (_, dash) = known.ok_or_else(|| {
                Error::invalid_argument("no such style", "write Solid, Dashed or Dotted")
                    .at_column(arguments[1].column)
            })?;
            restyle(board, &arguments[..1], |style| Style { dash, ..style })
        },
    },
    Action {
        id: ActionId::SetTextSize,
        parameters: &["text", "pixels"],
        help: "Sets the font size of a text; the default is 22 pixels",
        example: "SetTextSize(M, 30)",
        perform: |board, arguments| {
            let text_size =
                Some(pixels(board, &arguments[1], Style::TEXT_SIZE_RANGE, "the size is out of range")?);
            restyle(board, &arguments[..1], |style| Style { text_size, ..style })
        },
    },
    Action {
        id: ActionId::SetConditionToShowObject,
        parameters: &["object", "[condition]"],
        help: "Shows an object only while a condition holds; leave out the condition to show it always",
        example: "SetConditionToShowObject(M, r > 1)",
        perform: |board, arguments| {
            named_object(board, &arguments[0])?;
            let condition = arguments.get(1).map(|condition| build::object(board, condition)).transpose()?;
            if let Some(id) = condition {
                if board.objects().kinds(&[id]) != [Kind::Boolean] {
                    return Err(Error::invalid_argument("expected a condition", "write one such as r > 1")
                        .at_column(arguments[1].column));
                }
                board.name_and_hide(id)?;
            }
            restyle(board, &arguments[..1], |style| Style { condition, ..style })
        },
    },
];
