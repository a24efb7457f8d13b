//! What can be made from a selection, read from the table of operations.

use std::f64::consts::PI;

use glam::DVec2;

use crate::board::{Board, Dependency, Freedom, Id, Objects, Record, Refusal};
use crate::ops::{Memory, Operation, Value, table};

/// Each construction that takes just the selected objects, with them in its own order.
pub(crate) fn for_selection(objects: Objects<'_>, selection: &[Id]) -> Vec<Dependency> {
    let offered = table::commands().filter(|operation| !operation.word.is_empty());
    offered.filter_map(|operation| arrange(objects, operation, selection)).collect()
}

/// Objects of one kind keep the order they were chosen in.
fn arrange(objects: Objects<'_>, operation: &'static Operation, selection: &[Id]) -> Option<Dependency> {
    let mut left: Vec<_> = selection.iter().filter_map(|&id| objects.get(id)).collect();
    let parents = (0..selection.len().max(operation.parameters.len())).map(|k| {
        let parameter = operation.parameter(k)?;
        let fitting = left.iter().position(|object| parameter.accepts.contains(&object.kind()))?;
        Some(left.remove(fitting).id)
    });
    Some(Dependency { operation, parents: parents.collect::<Option<_>>()? })
}

/// Makes an offer's objects. A point on a path goes near the given place.
pub(crate) fn accept(
    board: &mut Board<'_>,
    mut offer: Dependency,
    near: Option<DVec2>,
) -> Result<Vec<Id>, Refusal> {
    if offer.freedom() == Freedom::Sliding {
        let memory = offer.operation.first_memory(near, 0);
        return Ok(vec![board.add(Record::new(offer, memory))?]);
    }
    // Whichever way round the arms were tapped, it is the smaller angle that was meant.
    let value = offer.operation.apply(&board.settled().parent_values(&offer), Memory::None);
    if matches!(value, Value::Number(number) if number.is_angle && number.value.re > PI) {
        offer.parents.reverse();
    }
    board.add_every_result(&offer)
}
