//! Validation of edits that come from outside the program, such as from another board.
//!
//! The rules are those that a document must obey. The exception is the text of a macro, which only the
//! command language can parse.

use std::collections::BTreeSet;

use poncelet_ops::{Kind, ObjectState, OpId};

use super::stored::state_fits;
use super::{
    Board, Dependency, Edit, Freedom, Id, InkStroke, Macro, Objects, Record, Refusal, Replacement, Style,
    View, ViewGeometry, is_name,
};
use crate::i18n::tr;

/// The highest id or key that is accepted. The counter can run on from here without overflowing.
const MAX_ID: u64 = 1 << 53;
/// The deepest nesting in a definition that is written out. It is as deep as the parser reads.
const MAX_NESTING_DEPTH: usize = 200;
/// The most unnamed objects in a definition that is written out, counting each use of a shared one.
const MAX_DEFINITION_SIZE: usize = 100_000;

/// Checks the depth and the size of a definition with all the unnamed objects nested in it. The error
/// is a message for the user.
pub fn check_nesting(depth: usize, size: usize) -> Result<(), String> {
    if depth <= MAX_NESTING_DEPTH && size <= MAX_DEFINITION_SIZE {
        return Ok(());
    }
    Err(tr!(
        "objects without a name are nested more than {limit} deep, or {largest_definition} in all",
        limit = MAX_NESTING_DEPTH,
        largest_definition = MAX_DEFINITION_SIZE
    ))
}

/// Checks that an object of this kind may have a name. The error is a message for the user.
pub fn check_nameable(kind: Kind) -> Result<(), String> {
    if matches!(kind, Kind::Geometry | Kind::Quotation | Kind::Bitmap | Kind::Mesh) {
        return Err(tr!("a {noun} has no name but # and a number", noun = tr(kind.noun())));
    }
    Ok(())
}

fn invalid(cause: impl Into<String>) -> Refusal {
    Refusal::InvalidValue(cause.into())
}

/// Refuses with [`Refusal::Inconsistent`] unless a condition holds.
pub(super) fn ensure(is_consistent: bool) -> Result<(), Refusal> {
    if is_consistent { Ok(()) } else { Err(Refusal::Inconsistent) }
}

impl Board<'_> {
    /// Validates and applies an edit that came from outside, such as from another board's log.
    ///
    /// Unlike [`Self::apply`], it assumes nothing about the ids, operands and values in the edit.
    pub fn apply_received(&mut self, edit: Edit) -> Result<Option<Id>, Refusal> {
        self.objects().check_edit(&edit)?;
        self.apply(edit)
    }

    /// Makes the replacements of an [`Edit::Replace`], if they leave a valid figure.
    ///
    /// Operands and states may not fit until the last replacement has been made, as when a change of
    /// kind is undone. So they are checked at the end, and nothing is evaluated before that.
    pub(super) fn replace_validated(&mut self, replacements: Vec<Replacement>) -> Result<(), Refusal> {
        self.evaluate();
        let mut swapped = Vec::new();
        let outcome = replacements.into_iter().try_for_each(|mut replacement| {
            self.objects().check_replacement(&replacement)?;
            if let Replacement::Object(Id(key), _) | Replacement::Ink(key, _) = replacement {
                self.reserve_id(key);
            }
            self.swap(&mut replacement);
            swapped.push(replacement);
            Ok(())
        });
        if let Err(refusal) = outcome.and_then(|()| self.objects().check_replaced(&swapped)) {
            for former in swapped.iter_mut().rev() {
                self.swap(former);
            }
            return Err(refusal);
        }
        for former in swapped {
            self.save_for_undo(former);
        }
        Ok(())
    }
}

impl Objects<'_> {
    /// Checks what [`Board::apply`] takes for granted.
    fn check_edit(self, edit: &Edit) -> Result<(), Refusal> {
        match edit {
            Edit::Define(record) => self.check_new_object(self.next_id(), record),
            Edit::Insert(id, record) => self.check_new_object(*id, record),
            Edit::Move(id, state) => self.check_move(*id, state),
            Edit::MoveAll(moves) => moves.iter().try_for_each(|(id, state)| self.check_move(*id, state)),
            Edit::Jump(source, states) => {
                self.find(*source)?;
                self.check_states(states)?;
                let downstream =
                    BTreeSet::from_iter(self.downstream([*source]).iter().map(|object| object.id));
                ensure(states.iter().all(|(id, _)| downstream.contains(id)))
            }
            Edit::JumpAll(states) => self.check_states(states),
            Edit::Restyle(_, style) => self.check_style(style),
            Edit::Rename(id, _) => check_nameable(self.find(*id)?.kind()).map_err(invalid),
            Edit::Sheet(sheet) => {
                sheet.validate()?;
                self.check_reference(sheet.geometry, &[Kind::Geometry])
            }
            Edit::Views(views) | Edit::NavigateViews(views) => {
                views.validate()?;
                views.all.iter().try_for_each(|view| self.check_view_references(view))
            }
            Edit::NavigateView(_, view) => {
                view.validate().map_err(invalid)?;
                self.check_view_references(view)
            }
            Edit::SetSplit(split) => ensure(split.is_finite()),
            Edit::Macro(name, definition) => check_macro(&name.to_lowercase(), definition.as_deref()),
            Edit::AddInk(stroke) => stroke.validate().map_err(invalid),
            Edit::SetInk(strokes) => {
                strokes.iter().try_for_each(|(key, stroke)| check_ink(*key, stroke.as_deref()))
            }
            // These are fully checked as they are applied, and the contents of a page as it is deserialised.
            Edit::Delete(_)
            | Edit::RemoveOrphans(_)
            | Edit::Replace(_)
            | Edit::AddPage { .. }
            | Edit::InsertPage(..)
            | Edit::TurnToPage(_)
            | Edit::MovePage(_)
            | Edit::RemovePage
            | Edit::RestorePage
            | Edit::Clear => Ok(()),
        }
    }

    /// Checks a record that is to get this id, or to redefine the object of its name.
    fn check_new_object(self, id: Id, record: &Record) -> Result<(), Refusal> {
        // The page may still refer to a deleted object, whose id must not come back as something else.
        ensure(id.0 <= MAX_ID && self.used_by_page().all(|used| used != id))?;
        self.check_definition(record.name.as_deref(), &record.dependency, &record.style)?;
        check_state(&record.dependency, &record.state)
    }

    fn check_definition(
        self,
        name: Option<&str>,
        dependency: &Dependency,
        style: &Style,
    ) -> Result<(), Refusal> {
        self.check_exist(&dependency.parents)?;
        let Dependency { operation, kind, .. } = *dependency;
        let geometry = dependency.geometry();
        let expected = self.dependency_in(geometry, operation, dependency.operands());
        let fits = operation.accepts(&self.kinds(dependency.operands()))
            && self.kinds(geometry.as_slice()).iter().all(|&kind| kind == Kind::Geometry)
            && expected.geometry() == geometry
            && expected.kind == kind;
        if !fits {
            return Err(Refusal::WrongOperands { command: command_name(dependency) });
        }
        match name {
            Some(name) if !is_name(name) => return Err(Refusal::InvalidName(name.into())),
            Some(_) => check_nameable(kind).map_err(invalid)?,
            None => self.check_unnamed_nesting(dependency).map_err(invalid)?,
        }
        self.check_style(style)
    }

    fn check_style(self, style: &Style) -> Result<(), Refusal> {
        // A document refers to a condition by its name.
        let condition = style.condition.and_then(|id| self.get(id));
        ensure(condition.is_none_or(|object| object.kind() != Kind::Boolean || object.name().is_some()))?;
        style.validate().map_err(invalid)
    }

    /// Walks the unnamed objects nested in an unnamed one, and stops as soon as they pass a limit.
    fn check_unnamed_nesting(self, dependency: &Dependency) -> Result<(), String> {
        // The named object that it will be nested in counts as depth 1.
        let mut stack = vec![(dependency, 2)];
        let mut size = 0;
        while let Some((dependency, depth)) = stack.pop() {
            size += 1;
            check_nesting(depth, size)?;
            let operands = dependency.operands().iter().filter_map(|&id| self.get(id));
            let unnamed = operands.filter(|operand| operand.name().is_none());
            stack.extend(unnamed.map(|operand| (operand.dependency(), depth + 1)));
        }
        Ok(())
    }

    fn check_move(self, id: Id, state: &ObjectState) -> Result<(), Refusal> {
        let dependency = self.find(id)?.dependency();
        if dependency.freedom() == Freedom::Determined {
            return Err(Refusal::WrongState { command: command_name(dependency) });
        }
        check_state(dependency, state)
    }

    fn check_states(self, states: &[(Id, ObjectState)]) -> Result<(), Refusal> {
        states.iter().try_for_each(|(id, state)| check_state(self.find(*id)?.dependency(), state))
    }

    /// Checks that an object has one of some kinds. A reference to a deleted object is allowed.
    fn check_reference(self, id: Option<Id>, kinds: &[Kind]) -> Result<(), Refusal> {
        ensure(id.and_then(|id| self.get(id)).is_none_or(|object| kinds.contains(&object.kind())))
    }

    fn check_view_references(self, view: &View) -> Result<(), Refusal> {
        if let ViewGeometry::Own(geometry) = view.geometry {
            self.check_reference(geometry, &[Kind::Geometry])?;
        }
        self.check_reference(view.absolute, &[Kind::Geometry])?;
        self.check_reference(view.map, &[Kind::Collineation, Kind::Correlation])
    }

    /// Checks one replacement before it is made. The objects must stay a graph without cycles, with
    /// unique names and no missing parents.
    fn check_replacement(self, replacement: &Replacement) -> Result<(), Refusal> {
        match replacement {
            Replacement::Object(id, Some(record)) => {
                ensure(id.0 <= MAX_ID)?;
                self.check_exist(&record.dependency.parents)?;
                if let Some(name) = &record.name {
                    self.check_name(*id, name)?;
                }
                match self.get(*id) {
                    Some(_) => self.check_acyclic(*id, &record.dependency),
                    None => self.check_capacity(record),
                }
            }
            Replacement::Object(id, None) => ensure(self.find(*id)?.dependants().next().is_none()),
            Replacement::State(id, _) => self.find(*id).map(drop),
            Replacement::Style(id, style) => self.find(*id).and_then(|_| style.validate().map_err(invalid)),
            Replacement::Sheet(sheet) => sheet.validate(),
            Replacement::Views(views) => views.validate(),
            Replacement::Ink(key, stroke) => check_ink(*key, stroke.as_deref()),
            Replacement::Macro(key, definition) => check_macro(key, definition.as_deref()),
        }
    }

    /// Checks, after some replacements have been made, the objects that they may have invalidated.
    fn check_replaced(self, replacements: &[Replacement]) -> Result<(), Refusal> {
        let mut redefined = Vec::new();
        for replacement in replacements {
            if let Replacement::Object(id, _) | Replacement::State(id, _) = *replacement
                && let Some(object) = self.get(id)
            {
                check_state(object.dependency(), object.state())?;
            }
            if let Replacement::Object(id, _) = *replacement {
                redefined.push(id);
            }
        }
        for object in self.downstream(redefined) {
            self.check_definition(object.name(), object.dependency(), object.style())?;
        }
        self.check_reference(self.sheet().geometry, &[Kind::Geometry])?;
        self.views().all.iter().try_for_each(|view| self.check_view_references(view))
    }
}

fn check_state(dependency: &Dependency, state: &ObjectState) -> Result<(), Refusal> {
    if state_fits(dependency.operation, state) {
        Ok(())
    } else {
        Err(Refusal::WrongState { command: command_name(dependency) })
    }
}

/// Returns what a message calls an operation. That of a free object has no name, so its kind stands in.
fn command_name(dependency: &Dependency) -> &'static str {
    if dependency.operation.id == OpId::Free { dependency.kind.noun() } else { dependency.operation.name() }
}

fn check_ink(key: u64, stroke: Option<&InkStroke>) -> Result<(), Refusal> {
    ensure(key <= MAX_ID)?;
    stroke.map_or(Ok(()), InkStroke::validate).map_err(invalid)
}

/// The text of the macro is not checked here: the command language parses it at each call.
fn check_macro(key: &str, definition: Option<&Macro>) -> Result<(), Refusal> {
    ensure(definition.is_none_or(|definition| definition.name.to_lowercase() == key))
}
