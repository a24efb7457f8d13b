//! The context in which an expression is resolved.

use std::cell::{Cell, RefCell};

use bevy_platform::collections::HashMap;

use crate::board::{Board, Id};
use crate::command::error::Error;

/// The names and the geometry that an expression sees.
pub(super) struct EvalScope<'a> {
    /// The geometry that new objects are made in. `None` is Euclidean.
    pub geometry: Option<Id>,
    /// Inside a macro, its parameters and local objects. No other object can be named there.
    pub locals: Option<HashMap<String, Id>>,
    /// How many macro calls enclose the expression.
    pub macro_depth: usize,
    /// How many macros the whole statement has called so far.
    pub macro_calls: &'a Cell<usize>,
    /// The objects that those macros have made. Any that end up unused are removed.
    pub temporaries: &'a RefCell<Vec<Id>>,
}

impl EvalScope<'_> {
    /// Gives a name to an object inside a macro.
    pub fn bind(&mut self, name: &str, id: Id) {
        self.locals.get_or_insert_default().insert(name.into(), id);
    }
}

/// Runs `resolve` in the scope of a whole statement, and then removes the unused temporaries of macros.
///
/// `keep` picks an object from the result that must stay, although nothing depends on it yet.
pub(super) fn with_statement_scope<T>(
    board: &mut Board<'_>,
    geometry: Option<Id>,
    resolve: impl FnOnce(&mut Board<'_>, &EvalScope<'_>) -> Result<T, Error>,
    keep: fn(&T) -> Option<Id>,
) -> Result<T, Error> {
    let scope = EvalScope {
        geometry,
        locals: None,
        macro_depth: 0,
        macro_calls: &Cell::new(0),
        temporaries: &RefCell::default(),
    };
    let result = resolve(board, &scope)?;
    let mut temporaries = scope.temporaries.take();
    temporaries.retain(|&id| Some(id) != keep(&result));
    board.remove_orphans(temporaries);
    Ok(result)
}
