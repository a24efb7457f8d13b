//! The edits that many actions end with.

use super::arguments::named_objects;
use crate::board::{Board, Edit, Sheet, Style, View};
use crate::command::error::Error;
use crate::command::reply::Reply;
use crate::command::syntax::ast::Expr;

/// Changes the style of each object that the arguments name.
pub(super) fn restyle(
    board: &mut Board<'_>,
    arguments: &[Expr],
    change: impl Fn(Style) -> Style,
) -> Result<Reply, Error> {
    board.restyle_all(&named_objects(board, arguments)?, change)?;
    Ok(Reply::Nothing)
}

/// Sets one field of the page's [`Sheet`].
pub(super) fn set_sheet<T>(
    board: &mut Board<'_>,
    field: fn(&mut Sheet) -> &mut T,
    value: T,
) -> Result<Reply, Error> {
    let mut sheet = board.objects().sheet().clone();
    *field(&mut sheet) = value;
    board.apply(Edit::Sheet(sheet))?;
    Ok(Reply::Nothing)
}

/// Changes the view with the given index.
pub(super) fn change_view(
    board: &mut Board<'_>,
    index: usize,
    change: impl FnOnce(&mut View),
) -> Result<Reply, Error> {
    board.change_view(index, change)?;
    Ok(Reply::Nothing)
}
