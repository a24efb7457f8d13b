//! The statements for captions, dashes and the like.

use poncelet_ops::Kind;

use super::arguments::{object, real_number, switch, text};
use super::registry::{Action, restyle};
use crate::board::{Dash, Style};
use crate::command::eval::build;
use crate::command::syntax::parser::Form;
use crate::command::{Error, ErrorKind};
use crate::i18n::tr;

pub(crate) const ACTIONS: &[Action] = &[
    Action {
        name: "SetCaption",
        parameters: &["object", "[\"text\"]"],
        help: "Has an object's label say a text in place of its name; with no text, its name again",
        example: "SetCaption(M, \"half-way\")",
        perform: |board, arguments| {
            let caption = arguments.get(1).map(text).transpose()?;
            restyle(board, &arguments[..1], |style| Style { caption: caption.map(Into::into), ..style })
        },
    },
    Action {
        name: "ShowValue",
        parameters: &["object", "true or false"],
        help: "Adds to a label the place of a point, the length of a segment or an arc, or the area of a polygon",
        example: "ShowValue(s, true)",
        perform: |board, arguments| {
            let shows_value = Some(switch(&arguments[1])?);
            restyle(board, &arguments[..1], |style| Style { shows_value, ..style })
        },
    },
    Action {
        name: "SetLineStyle",
        parameters: &["object", "Solid, Dashed or Dotted"],
        help: "Breaks an object's stroke into dashes or dots",
        example: "SetLineStyle(l, Dashed)",
        perform: |board, arguments| {
            let known = match &arguments[1].form {
                Form::Name(word) | Form::Text(word) => {
                    Dash::ALL.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word))
                }
                _ => None,
            };
            let (_, dash) = known.ok_or_else(|| {
                Error::new(ErrorKind::InvalidArgument, "no such style", "write Solid, Dashed or Dotted")
                    .at(arguments[1].column)
            })?;
            restyle(board, &arguments[..1], |style| Style { dash, ..style })
        },
    },
    Action {
        name: "SetTextSize",
        parameters: &["text", "pixels"],
        help: "Sets the size of a text's letters; it is 22 at first",
        example: "SetTextSize(M, 30)",
        perform: |board, arguments| {
            let (pixels, sizes) = (real_number(board, &arguments[1])? as f32, Style::TEXT_SIZES);
            if !sizes.contains(&pixels) {
                let range = tr!("use {least} to {most} pixels", least = sizes.start(), most = sizes.end());
                return Err(Error::new(ErrorKind::InvalidArgument, "the size is out of range", range)
                    .at(arguments[1].column));
            }
            restyle(board, &arguments[..1], |style| Style { text_size: Some(pixels), ..style })
        },
    },
    Action {
        name: "SetConditionToShowObject",
        parameters: &["object", "[condition]"],
        help: "Shows an object only while a condition holds; with none, always",
        example: "SetConditionToShowObject(M, r > 1)",
        perform: |board, arguments| {
            object(board, &arguments[0])?;
            let condition = arguments.get(1).map(|condition| build::object(board, condition)).transpose()?;
            if let Some(id) = condition {
                if board.objects().kinds(&[id]) != [Kind::Boolean] {
                    return Err(Error::new(
                        ErrorKind::InvalidArgument,
                        "expected a condition",
                        "write one such as r > 1",
                    )
                    .at(arguments[1].column));
                }
                board.keep_hidden(id)?;
            }
            restyle(board, &arguments[..1], |style| Style { condition, ..style })
        },
    },
];
