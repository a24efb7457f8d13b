//! Writes the definitions of objects in the language. It also exports the formatting of values.

use poncelet_ops::table::NEGATION_PRECEDENCE;
use poncelet_ops::{Given, Notation, ObjectState, OpId, Operation, Value};

use super::near::near_position;
pub use super::values::{Digits, number, quoted, real, value, value_with_fraction};
use super::{notation, values};
use crate::board::{Id, Object, Objects};
use crate::command::syntax::vocabulary::ActionId;

/// Returns the name of an object, or its definition if it has no name.
pub fn mention(objects: Objects<'_>, object: Object<'_>, digits: Digits) -> String {
    DefinitionWriter { objects, digits, near: NearClause::Current }.operand(object, 0)
}

/// Returns what stands after `name =` in a statement that makes the object again.
pub fn definition(objects: Objects<'_>, object: Object<'_>, digits: Digits) -> String {
    DefinitionWriter { objects, digits, near: NearClause::Current }.definition(object).text
}

/// Returns the exact definition of an object, with `near` supplying the expression after each `near`.
pub(super) fn definition_with_near(
    objects: Objects<'_>,
    object: Object<'_>,
    near: &dyn Fn(Object<'_>) -> Option<String>,
) -> String {
    DefinitionWriter { objects, digits: Digits::Exact, near: NearClause::Custom(near) }
        .definition(object)
        .text
}

/// Returns a definition for people to read, with two decimals and no `near`.
pub fn summary(objects: Objects<'_>, object: Object<'_>) -> String {
    DefinitionWriter { objects, digits: Digits::Decimals(2), near: NearClause::Omitted }
        .definition(object)
        .text
}

/// Returns the argument of `UseGeometry` that selects a geometry. `None` is Euclidean.
pub fn geometry_argument(objects: Objects<'_>, geometry: Option<Id>, digits: Digits) -> String {
    let Some(absolute) = geometry.and_then(|id| objects.parents(objects.get(id)?).next()) else {
        return "Euclidean".into();
    };
    match mention(objects, absolute, digits).as_str() {
        "-1" => "Hyperbolic".into(),
        "1" => "Elliptic".into(),
        other => other.into(),
    }
}

/// Writes an operation on operands that are already written out. Each operand of an operator is
/// bracketed, because its precedence is not known.
pub fn call(operation: &Operation, operands: &[&str]) -> String {
    match operation.notation {
        _ if operation.id == OpId::Geometry => format!("{}({})", ActionId::UseGeometry, operands.concat()),
        Notation::Infix(_) | Notation::Prefix(_) => {
            notation::format(operation, &Vec::from_iter(operands.iter().map(|text| format!("({text})"))))
        }
        Notation::Call | Notation::Bracketed(..) => notation::format(operation, operands),
    }
}

struct DefinitionWriter<'w> {
    objects: Objects<'w>,
    digits: Digits,
    near: NearClause<'w>,
}

/// What follows a call that has a choice of results.
#[derive(Clone, Copy)]
enum NearClause<'w> {
    Omitted,
    /// Whatever picks the current result.
    Current,
    Custom(&'w dyn Fn(Object<'_>) -> Option<String>),
}

/// The text of an expression, and the precedence of its outermost operator.
struct Fragment {
    text: String,
    precedence: u8,
}

/// The precedence of an expression that never needs brackets.
const ATOMIC: u8 = u8::MAX;

impl DefinitionWriter<'_> {
    /// Writes a definition. The parser and the file reader limit the depth of this recursion.
    fn definition(&self, object: Object<'_>) -> Fragment {
        if let ObjectState::Given(given) = object.state() {
            let text = values::literal(given, self.digits);
            let has_operator =
                matches!(given, Given::Number(_)) && (text.starts_with('-') || text.contains(' '));
            return Fragment { text, precedence: if has_operator { 0 } else { ATOMIC } };
        }
        let operation = object.dependency().operation;
        let parents = self.objects.parents(object).take(object.dependency().operands().len());
        let operands = Vec::from_iter(parents.enumerate().map(|(index, parent)| {
            self.operand(parent, notation::min_operand_precedence(operation.notation, index))
        }));
        let text = notation::format(operation, &operands);
        match operation.notation {
            Notation::Infix(precedence) | Notation::Prefix(precedence) => Fragment { text, precedence },
            Notation::Call if let Some(near) = self.near_clause(object) => {
                Fragment { text: format!("{text} near {near}"), precedence: NEGATION_PRECEDENCE }
            }
            Notation::Call | Notation::Bracketed(..) => Fragment { text, precedence: ATOMIC },
        }
    }

    /// Writes the name or the definition, in brackets if its precedence is below `min_precedence`.
    fn operand(&self, object: Object<'_>, min_precedence: u8) -> String {
        if let Some(name) = object.name() {
            return name.into();
        }
        let Fragment { text, precedence } = self.definition(object);
        if precedence < min_precedence { format!("({text})") } else { text }
    }

    /// Returns the expression after `near`, or `None` if the definition gets no `near`.
    fn near_clause(&self, object: Object<'_>) -> Option<String> {
        match self.near {
            _ if !object.dependency().operation.has_choice() => None,
            NearClause::Omitted => None,
            NearClause::Custom(near) => near(object),
            NearClause::Current => self.current_result(object),
        }
    }

    fn current_result(&self, object: Object<'_>) -> Option<String> {
        let position = near_position(self.objects, object);
        // A position cannot tell complex roots apart, lie at infinity, or give a line its direction.
        // In those cases the root itself is written.
        if let ObjectState::Trace(trace) = object.state() {
            let root = trace.roots()[trace.index()].value();
            let is_reversed =
                || self.objects.roots(object.dependency()).is_some_and(|roots| roots.is_opposite_to(&root));
            if !root.is_real() || position.is_none() || is_reversed() {
                let text = value(&root, self.digits);
                return Some(if matches!(root, Value::Number(_)) { format!("({text})") } else { text });
            }
        }
        let position = position?;
        Some(match object.value() {
            Value::Number(current) if position.y == 0.0 => number(*current, self.digits),
            _ => values::position(position, self.digits),
        })
    }
}
