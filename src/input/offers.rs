//! What can be made from a selection, read from the table of operations.

use std::f64::consts::PI;

use glam::DVec2;
use poncelet_core::board::{Dependency, Freedom, Id, Objects};
use poncelet_core::view::Preview;
use poncelet_math::Undefined;
use poncelet_ops::{Kind, Operation, Value, table};

/// A line or a circle about a point first passes this many pixels from it.
const ASIDE: DVec2 = DVec2::new(90.0, 45.0);

/// A construction that takes just the selected objects, and what it would give.
#[derive(Clone)]
pub(crate) struct Offer {
    pub made: Dependency,
    pub near: Option<DVec2>,
    pub previews: Vec<Preview>,
}

/// `tap` is where the selection was last touched, and `scale` the pixels for one unit.
pub(crate) fn for_selection(
    objects: Objects<'_>,
    selection: &[Id],
    tap: Option<DVec2>,
    scale: f64,
) -> Vec<Offer> {
    let chosen: Vec<_> = selection.iter().copied().zip(objects.kinds(selection)).collect();
    let mut offers: Vec<(bool, Offer)> = Vec::new();
    for operation in table::documented().filter(|operation| !operation.word.is_empty()) {
        let Some(operands) = arrange(operation, &chosen) else { continue };
        let near = match objects.get(operands[0]).and_then(|first| first.value().position()) {
            Some(pivot) if operation.needs_a_place() => {
                // Towards the origin, so as to stay within a hyperbolic plane.
                Some(pivot - ASIDE * pivot.signum() / scale)
            }
            _ => tap,
        };
        let Some(offer) = Offer::meant(objects, operation, operands, near) else { continue };
        // Of two readings of one word, the one in the order of choosing was meant.
        let is_in_order = offer.made.operands() == selection;
        match offers.iter_mut().find(|(_, known)| known.made.operation.word == operation.word) {
            Some(known) if is_in_order && !known.0 => *known = (true, offer),
            Some(_) => {}
            None => offers.push((is_in_order, offer)),
        }
    }
    offers.into_iter().map(|(_, offer)| offer).collect()
}

impl Offer {
    fn new(
        objects: Objects<'_>,
        operation: &'static Operation,
        operands: &[Id],
        near: Option<DVec2>,
    ) -> Option<Self> {
        let found = table::find(operation.name(), &objects.kinds(operands));
        let made = objects.dependency(found.filter(|&found| found == operation)?, operands);
        let near = near.filter(|_| made.freedom() == Freedom::Sliding);
        let memories = objects.first_memories(&made, near).into_iter();
        let values = memories.map(|mut memory| objects.evaluate(&made, &mut memory));
        let fits = |value: &Value| !matches!(value, Value::Undefined(reason) if !matches!(reason, Undefined::BeyondEnd | Undefined::Pending));
        let previews: Vec<_> = values.filter(fits).map(|value| Preview::of(objects, &made, value)).collect();
        (!previews.is_empty()).then_some(Self { made, near, previews })
    }

    /// Whichever way round they were tapped, it is the smaller angle, and the point that can drive.
    fn meant(
        objects: Objects<'_>,
        operation: &'static Operation,
        mut operands: Vec<Id>,
        near: Option<DVec2>,
    ) -> Option<Self> {
        let offer = Self::new(objects, operation, &operands, near);
        let is_backwards = match &offer {
            Some(offer) => {
                matches!(offer.previews[0].value, Value::Number(angle) if operation.name() == "Angle" && angle.value.re > PI)
            }
            None => operation.formula.driver().is_some(),
        };
        operands.reverse();
        if is_backwards { Self::new(objects, operation, &operands, near) } else { offer }
    }
}

/// The objects in the operation's order. Those of one kind keep the order they were chosen in.
fn arrange(operation: &Operation, chosen: &[(Id, Kind)]) -> Option<Vec<Id>> {
    let (needed, mut operands) = (operation.parameters.len(), Vec::new());
    let count_fits = chosen.len() == needed || (operation.repeats && chosen.len() > needed);
    (count_fits && fill(operation, chosen, &mut operands)).then_some(operands)
}

fn fill(operation: &Operation, left: &[(Id, Kind)], operands: &mut Vec<Id>) -> bool {
    let Some(parameter) = operation.parameters.get(operands.len()) else {
        let rest = operation.parameters.last().map_or(&[][..], |last| last.accepts);
        let all_fit = left.iter().all(|(_, kind)| rest.contains(kind));
        operands.extend(left.iter().filter(|_| all_fit).map(|&(id, _)| id));
        return all_fit;
    };
    let is_first_of_its_kind = |&k: &usize| left[..k].iter().all(|earlier| earlier.1 != left[k].1);
    for k in (0..left.len()).filter(|&k| parameter.accepts.contains(&left[k].1)).filter(is_first_of_its_kind)
    {
        operands.push(left[k].0);
        if fill(operation, &[&left[..k], &left[k + 1..]].concat(), operands) {
            return true;
        }
        operands.pop();
    }
    false
}
