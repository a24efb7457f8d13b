//! The serialised form of a [`Record`] in an edit.

use poncelet_ops::{ObjectState, OpId, Operation, table};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::board::{Dependency, Id, Record, Style};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredRecord {
    name: Option<String>,
    /// `None` for a free object, whose state says what it is.
    construction: Option<StoredConstruction>,
    #[serde(with = "super::state")]
    state: ObjectState,
    style: Style,
}

/// A [`Dependency`], with names in place of the pointer into the table of operations.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredConstruction {
    /// The name that documents store the operation under.
    operation: String,
    /// Selects among the overloads of that name.
    signature: String,
    operands: Vec<Id>,
    geometry: Option<Id>,
    /// The English noun for the kind of the result.
    kind: String,
}

impl StoredConstruction {
    fn new(dependency: &Dependency) -> Self {
        Self {
            operation: dependency.operation.name().into(),
            signature: signature(dependency.operation),
            operands: dependency.operands().into(),
            geometry: dependency.geometry(),
            kind: dependency.kind.noun().into(),
        }
    }

    /// Returns `None` if the table has no such operation, or it never gives such a result. Whether
    /// the operands fit it can only be checked on a board.
    fn to_dependency(&self) -> Option<Dependency> {
        let operation = table::named(&self.operation).find(|entry| signature(entry) == self.signature)?;
        let possible_kinds = match &operation.result {
            Some(kind) => std::slice::from_ref(kind),
            None => operation.parameters.get(operation.result_kind_operand())?.accepts,
        };
        Some(Dependency {
            operation: self.geometry.and(operation.non_euclidean).unwrap_or(operation),
            parents: self.operands.iter().copied().chain(self.geometry).collect(),
            has_geometry: self.geometry.is_some(),
            kind: *possible_kinds.iter().find(|kind| kind.noun() == self.kind)?,
        })
    }
}

/// Names each parameter by the first kind that it accepts, as in `conic, line`. Unlike the labels of
/// the parameters, that stays the same when the help is reworded.
fn signature(operation: &Operation) -> String {
    let kinds = operation.parameters.iter().filter_map(|parameter| parameter.accepts.first());
    let mut nouns: Vec<_> = kinds.map(|kind| kind.noun()).collect();
    if operation.repeats {
        nouns.push("...");
    }
    nouns.join(", ")
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_constructed = self.dependency.operation.id != OpId::Free;
        let stored = StoredRecord {
            name: self.name.clone(),
            construction: is_constructed.then(|| StoredConstruction::new(&self.dependency)),
            state: self.state.clone(),
            style: self.style.clone(),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Record {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredRecord { name, construction, state, style } = StoredRecord::deserialize(deserializer)?;
        let record = match (construction, state) {
            (Some(construction), state) => {
                let dependency = construction.to_dependency();
                Self::new(dependency.ok_or_else(|| D::Error::custom("unknown operation"))?, state)
            }
            (None, ObjectState::Given(given)) => Self::free(given),
            (None, _) => return Err(D::Error::custom("a free object has no value")),
        };
        Ok(Self { name, style, ..record })
    }
}

#[test]
fn a_name_and_a_signature_identify_one_operation() {
    let mut seen = std::collections::BTreeSet::new();
    let keys = table::all().map(|operation| (operation.name(), signature(operation)));
    let duplicates: Vec<_> = keys.filter(|key| !seen.insert(key.clone())).collect();
    assert!(duplicates.is_empty(), "{duplicates:?}");
}
