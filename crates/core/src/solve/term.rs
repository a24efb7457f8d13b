//! Constructions that are not on the board: the expression trees of closed-form solutions.

use poncelet_ops::{Formula, Given, Kind, Needs, ObjectState, OpId, Operands, Operation, Root, Value, table};
use smallvec::SmallVec;

use crate::board::Id;

/// At most this many combinations of its operands' results are evaluated for one term.
const MAX_COMBINATIONS: usize = 16;

/// A construction from objects of the figure, such as `Intersect(l, Circle(A, B))`.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Object(Id, Kind),
    Constant(Given),
    /// An operation, its geometry and its operands. The geometry is `None` if it is Euclidean or does
    /// not matter.
    Call(&'static Operation, Option<Id>, Vec<Term>),
}

impl Term {
    /// Applies a command to some operands. Returns `None` if it has no overload for their kinds.
    pub(super) fn call(id: OpId, geometry: Option<Id>, operands: Vec<Self>) -> Option<Self> {
        let operation = table::overload(id, &Vec::from_iter(operands.iter().map(Self::kind)))?;
        let geometry = geometry.filter(|_| operation.needs != Needs::Nothing);
        Some(Self::Call(geometry.and(operation.non_euclidean).unwrap_or(operation), geometry, operands))
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Object(_, kind) => *kind,
            Self::Constant(given) => table::free(given).result_kind(None),
            Self::Call(operation, _, operands) => {
                operation.result_kind(operands.get(operation.result_kind_operand()).map(Self::kind))
            }
        }
    }

    /// Returns the geometry that it is made in, or `None` for Euclidean geometry.
    pub fn geometry(&self) -> Option<Id> {
        let Self::Call(_, geometry, operands) = self else { return None };
        geometry.or_else(|| operands.iter().find_map(Self::geometry))
    }

    /// Returns the objects that it reads, with repetitions.
    pub fn objects(&self) -> Vec<Id> {
        match self {
            Self::Object(id, _) => vec![*id],
            Self::Constant(_) => Vec::new(),
            Self::Call(_, geometry, operands) => {
                operands.iter().flat_map(Self::objects).chain(*geometry).collect()
            }
        }
    }

    /// Returns each real result, together with a note on how it was reached.
    ///
    /// `note` builds the notes from the leaves up. It is given a term, the notes of its operands and, if
    /// the operation has several roots, those roots and the index of the chosen one.
    pub fn results<'v, N: Clone>(
        &self,
        value_of: &impl Fn(Id) -> Option<&'v Value>,
        note: &impl Fn(&Self, &[N], Option<(&[Root], usize)>) -> N,
    ) -> SmallVec<[(Value, N); 2]> {
        let leaf =
            |value: Option<Value>| value.map(|value| (value, note(self, &[], None))).into_iter().collect();
        let (operation, geometry, operands) = match self {
            Self::Object(id, _) => return leaf(value_of(*id).cloned()),
            Self::Constant(given) => return leaf(given.value().ok()),
            Self::Call(operation, geometry, operands) => (operation, geometry, operands),
        };
        let choices = Vec::from_iter(operands.iter().map(|operand| operand.results(value_of, note)));
        let combinations = choices.iter().map(SmallVec::len).product::<usize>().min(MAX_COMBINATIONS);
        let mut results = SmallVec::<[(Value, N); 2]>::new();
        for mut combination in 0..combinations {
            // It is read as a number in mixed radix, with one digit for each operand.
            let picked = choices.iter().map(|options| {
                let digit = combination % options.len();
                combination /= options.len();
                options[digit].clone()
            });
            let (mut values, notes): (Vec<Value>, Vec<N>) = picked.unzip();
            values.extend(geometry.and_then(value_of).cloned());
            if let Formula::Several(_) = operation.formula {
                let Ok(roots) = Operands::with(&values, |operands| operation.roots(operands)) else {
                    continue;
                };
                for (k, root) in roots.all().iter().enumerate() {
                    results.push((root.value(), note(self, &notes, Some((roots.all(), k)))));
                }
            } else {
                results.push((operation.apply(&values, &mut ObjectState::None), note(self, &notes, None)));
            }
        }
        results.retain(|(value, _)| value.is_real());
        results
    }
}

/// A closed form for one object: how it follows from objects that are placed before it.
#[derive(Clone, Debug)]
pub struct Placement {
    pub id: Id,
    /// The alternatives. The object is one of their results, or slides on one.
    pub terms: Vec<Term>,
    /// If the object keeps a degree of freedom: the command that makes it slide on such a result.
    pub slides_by: Option<OpId>,
}
