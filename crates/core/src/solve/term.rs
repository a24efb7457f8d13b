//! Constructions that are not on the board: what a plan has in closed form.

use poncelet_ops::{Formula, Given, Kind, Needs, ObjectState, Operands, Operation, Root, Value, table};
use smallvec::SmallVec;

use crate::board::Id;

/// Beyond so many, the results of nested choices are not followed up.
const MAX_VALUES: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Object(Id, Kind),
    Constant(Given),
    /// With its geometry, unless that is Euclidean or does not matter.
    Call(&'static Operation, Option<Id>, Vec<Term>),
}

impl Term {
    /// None if the table has no such entry.
    pub fn call(name: &str, geometry: Option<Id>, operands: Vec<Self>) -> Option<Self> {
        let operation = table::find(name, &Vec::from_iter(operands.iter().map(Self::kind)))?;
        let geometry = geometry.filter(|_| operation.needs != Needs::Nothing);
        Some(Self::Call(geometry.and(operation.general).unwrap_or(operation), geometry, operands))
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Object(_, kind) => *kind,
            Self::Constant(given) => table::free(given).kind_for(None),
            Self::Call(operation, _, operands) => {
                operation.kind_for(operands.get(operation.model()).map(Self::kind))
            }
        }
    }

    /// What it is made in, unless that is Euclidean.
    pub fn geometry(&self) -> Option<Id> {
        let Self::Call(_, geometry, operands) = self else { return None };
        geometry.or_else(|| operands.iter().find_map(Self::geometry))
    }

    /// The objects that it reads.
    pub fn objects(&self) -> Vec<Id> {
        match self {
            Self::Object(id, _) => vec![*id],
            Self::Constant(_) => Vec::new(),
            Self::Call(_, geometry, operands) => {
                operands.iter().flat_map(Self::objects).chain(*geometry).collect()
            }
        }
    }

    /// Each of its results, with what `note` makes of the way there: it is told of each term, the
    /// notes of its operands, and among which roots it is which.
    pub fn results<'v, N: Clone>(
        &self,
        value_of: &impl Fn(Id) -> Option<&'v Value>,
        note: &impl Fn(&Self, &[N], Option<(&[Root], usize)>) -> N,
    ) -> SmallVec<[(Value, N); 2]> {
        let only =
            |value: Option<Value>| value.map(|value| (value, note(self, &[], None))).into_iter().collect();
        let (operation, geometry, operands) = match self {
            Self::Object(id, _) => return only(value_of(*id).cloned()),
            Self::Constant(given) => return only(given.value().ok()),
            Self::Call(operation, geometry, operands) => (operation, geometry, operands),
        };
        let choices = Vec::from_iter(operands.iter().map(|operand| operand.results(value_of, note)));
        let mut results = SmallVec::<[(Value, N); 2]>::new();
        for mut count in 0..choices.iter().map(SmallVec::len).product::<usize>().min(MAX_VALUES) {
            let picked = choices.iter().map(|own| {
                let k = count % own.len();
                count /= own.len();
                own[k].clone()
            });
            let (mut values, notes): (Vec<Value>, Vec<N>) = picked.unzip();
            values.extend(geometry.and_then(value_of).cloned());
            if let Formula::Several(_) = operation.formula {
                let Ok(roots) = Operands::with(&values, |operands| operation.roots(operands)) else {
                    continue;
                };
                results.extend(
                    roots
                        .all()
                        .iter()
                        .enumerate()
                        .map(|(k, root)| (root.value(), note(self, &notes, Some((roots.all(), k))))),
                );
            } else {
                results.push((operation.apply(&values, &mut ObjectState::None), note(self, &notes, None)));
            }
        }
        results.retain(|(value, _)| value.is_real());
        results
    }
}

/// How one object follows from earlier ones: as one of the results of some terms, or with a
/// freedom left along one of them.
#[derive(Clone, Debug)]
pub struct Placement {
    pub id: Id,
    pub terms: Vec<Term>,
    /// The command that makes it slide on such a result.
    pub slides_by: Option<&'static str>,
}
