//! Finds the constructions that can be made from a selection, from the table of operations.

use std::f64::consts::PI;

use glam::DVec2;
use poncelet_core::board::{Dependency, Freedom, Id, Objects};
use poncelet_core::view::Preview;
use poncelet_math::Undefined;
use poncelet_ops::{Kind, OpId, Operation, Value, table};

/// A new line or circle about a point passes through the spot at this offset from it, in pixels.
const PIVOT_OFFSET: DVec2 = DVec2::new(90.0, 45.0);

/// A construction that takes exactly the selected objects, with previews of its results.
#[derive(Clone)]
pub(crate) struct SelectionOffer {
    pub dependency: Dependency,
    /// The world position that places a sliding result.
    pub near: Option<DVec2>,
    pub previews: Vec<Preview>,
}

/// Returns what can be made from a selection. `tap_position` is where that was last touched, and `scale` is
/// the number of pixels for one world unit.
pub(crate) fn for_selection(
    objects: Objects<'_>,
    selection: &[Id],
    tap_position: Option<DVec2>,
    scale: f64,
) -> Vec<SelectionOffer> {
    let selected: Vec<_> = selection.iter().copied().zip(objects.kinds(selection)).collect();
    let mut offers: Vec<(bool, SelectionOffer)> = Vec::new();
    for operation in table::documented().filter(|operation| !operation.button_label.is_empty()) {
        let Some(operands) = arrange(operation, &selected) else { continue };
        let near = match objects.get(operands[0]).and_then(|first| first.value().position()) {
            Some(pivot) if operation.needs_position() => {
                // The offset points towards the origin, so that it stays within a hyperbolic plane.
                Some(pivot - PIVOT_OFFSET * pivot.signum() / scale)
            }
            _ => tap_position,
        };
        let Some(offer) = SelectionOffer::in_likelier_order(objects, operation, operands, near) else {
            continue;
        };
        // Of two overloads with one label, the one that takes the objects in the order of selection was meant.
        let is_in_order = offer.dependency.operands() == selection;
        match offers
            .iter_mut()
            .find(|(_, known)| known.dependency.operation.button_label == operation.button_label)
        {
            Some(known) if is_in_order && !known.0 => *known = (true, offer),
            Some(_) => {}
            None => offers.push((is_in_order, offer)),
        }
    }
    offers.into_iter().map(|(_, offer)| offer).collect()
}

impl SelectionOffer {
    /// Returns `None` if another overload would take these operands, or if the operation has no result for
    /// them.
    fn new(
        objects: Objects<'_>,
        operation: &'static Operation,
        operands: &[Id],
        near: Option<DVec2>,
    ) -> Option<Self> {
        let found = table::overload(operation.id, &objects.kinds(operands));
        let dependency = objects.dependency(found.filter(|&found| found == operation)?, operands);
        let near = near.filter(|_| dependency.freedom() == Freedom::Sliding);
        let states = objects.initial_states(&dependency, near).into_iter();
        let values = states.map(|mut state| objects.evaluate(&dependency, &mut state));
        let fits = |value: &Value| match value {
            Value::Undefined(reason) => matches!(reason, Undefined::BeyondEnd | Undefined::Pending),
            _ => true,
        };
        let previews: Vec<_> =
            values.filter(fits).map(|value| Preview::new(objects, &dependency, value)).collect();
        (!previews.is_empty()).then_some(Self { dependency, near, previews })
    }

    /// Creates an offer, with the operands reversed if that gives the smaller angle, or a point that can
    /// drive a locus.
    fn in_likelier_order(
        objects: Objects<'_>,
        operation: &'static Operation,
        mut operands: Vec<Id>,
        near: Option<DVec2>,
    ) -> Option<Self> {
        let offer = Self::new(objects, operation, &operands, near);
        let is_backwards = match &offer {
            Some(offer) => {
                operation.id == OpId::Angle
                    && matches!(offer.previews[0].value, Value::Number(angle) if angle.value.re > PI)
            }
            None => operation.formula.driver().is_some(),
        };
        operands.reverse();
        if is_backwards { Self::new(objects, operation, &operands, near) } else { offer }
    }
}

/// Returns the objects in the order of an operation's parameters, or `None` if they do not fit. Objects of
/// one kind keep the order in which they were selected.
fn arrange(operation: &Operation, selected: &[(Id, Kind)]) -> Option<Vec<Id>> {
    let needed = operation.parameters.len();
    let mut operands = Vec::new();
    let count_fits = selected.len() == needed || (operation.repeats && selected.len() > needed);
    (count_fits && assign_operands(operation, selected, &mut operands)).then_some(operands)
}

/// Extends `operands` by the remaining objects, with backtracking. Returns whether they all fit.
fn assign_operands(operation: &Operation, remaining: &[(Id, Kind)], operands: &mut Vec<Id>) -> bool {
    let Some(parameter) = operation.parameters.get(operands.len()) else {
        let rest = operation.parameters.last().map_or(&[][..], |last| last.accepts);
        let all_fit = remaining.iter().all(|(_, kind)| rest.contains(kind));
        operands.extend(remaining.iter().filter(|_| all_fit).map(|&(id, _)| id));
        return all_fit;
    };
    let is_first_of_its_kind = |&k: &usize| remaining[..k].iter().all(|earlier| earlier.1 != remaining[k].1);
    for k in (0..remaining.len())
        .filter(|&k| parameter.accepts.contains(&remaining[k].1))
        .filter(is_first_of_its_kind)
    {
        operands.push(remaining[k].0);
        if assign_operands(operation, &[&remaining[..k], &remaining[k + 1..]].concat(), operands) {
            return true;
        }
        operands.pop();
    }
    false
}
