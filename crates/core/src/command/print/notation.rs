//! Writes an operation in its notation: as a call, as an operator, or as coordinates.

use std::borrow::Borrow;

use poncelet_ops::table::POWER_PRECEDENCE;
use poncelet_ops::{Notation, Operation};

/// Combines operands that are already written out. The caller brackets those that need it.
pub(crate) fn format<S: Borrow<str>>(operation: &Operation, operands: &[S]) -> String {
    let name = operation.name();
    match operation.notation {
        Notation::Call => format!("{name}({})", operands.join(", ")),
        Notation::Infix(_) => operands.join(format!(" {name} ").as_str()),
        Notation::Prefix(_) => format!("{name}{}", operands.concat()),
        Notation::Bracketed(open, separator, close) => format!("{open}{}{close}", operands.join(separator)),
    }
}

/// Returns the lowest precedence that the operand with this index may have without brackets.
pub(super) fn min_operand_precedence(notation: Notation, index: usize) -> u8 {
    match notation {
        Notation::Infix(precedence) => {
            // Only the power associates to the right.
            let associating_side = usize::from(precedence == POWER_PRECEDENCE);
            if index == associating_side { precedence } else { precedence + 1 }
        }
        Notation::Prefix(precedence) => precedence + 1,
        Notation::Call | Notation::Bracketed(..) => 0,
    }
}
