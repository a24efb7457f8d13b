//! Finding the variables and constraints that are connected to some objects.

use std::collections::VecDeque;

use bevy_platform::collections::HashSet;
use poncelet_ops::Kind;

use super::constraint::Target;
use super::variable::is_variable;
use crate::board::{Freedom, Id, Object, Objects};

/// One constraint brings in at most this many new variables, the nearest first.
const MAX_VARIABLES_PER_CONSTRAINT: usize = 64;

/// Which part of the figure a problem is to cover, and what may move in it.
#[derive(Clone, Copy)]
pub(super) struct ProblemScope<'a> {
    /// The problem grows from these objects, and computes their values.
    pub seeds: &'a [Id],
    /// The objects that are being dragged, and where to.
    pub targets: &'a [(Id, Target)],
    /// These objects do not become variables.
    pub frozen: &'a [Id],
    /// Whether numbers that are not being dragged become variables.
    pub varies_numbers: bool,
    pub honours_pins: bool,
    pub max_variables: usize,
}

impl<'a> ProblemScope<'a> {
    /// Returns the default scope round some objects: numbers and pinned objects stay as they are.
    pub fn around(seeds: &'a [Id]) -> Self {
        Self {
            seeds,
            targets: &[],
            frozen: &[],
            varies_numbers: false,
            honours_pins: true,
            max_variables: usize::MAX,
        }
    }

    fn is_dragged(self, id: Id) -> bool {
        self.targets.iter().any(|(dragged, _)| *dragged == id)
    }

    fn is_pinned(self, object: Object<'_>) -> bool {
        self.honours_pins && object.style().is_pinned
    }

    /// Returns whether an object's pin is a constraint. A pinned free object is simply not a variable.
    pub fn has_pin_constraint(self, object: Object<'_>) -> bool {
        self.is_pinned(object) && object.dependency().freedom() != Freedom::Free
    }
}

/// The variables and constraints in a scope. They are found by walking up from the seeds to their
/// variables, down from those to the constraints that they affect, and up again.
#[derive(Default)]
pub(super) struct ConnectedComponent {
    /// The nearest to the seeds come first.
    pub variables: Vec<Id>,
    /// The objects that own a constraint, in order of creation.
    pub owners: Vec<Id>,
    /// Free objects that would be variables but for their pins.
    pub pinned: Vec<Id>,
    /// Whether variables were left out because of a limit.
    pub is_partial: bool,
    visited_upwards: HashSet<Id>,
}

impl ConnectedComponent {
    pub fn new(objects: Objects<'_>, scope: ProblemScope<'_>) -> Self {
        let mut component = Self::default();
        for &seed in scope.seeds {
            component.add_variables_above(objects, scope, seed);
            component.add_if_constrained(objects, scope, seed);
        }
        let mut visited_downwards = HashSet::new();
        let mut next = 0;
        while let Some(&variable) = component.variables.get(next) {
            next += 1;
            let mut stack = vec![variable];
            while let Some(id) = stack.pop() {
                if visited_downwards.insert(id) {
                    component.add_if_constrained(objects, scope, id);
                    stack.extend(objects.get(id).iter().flat_map(|object| object.dependants()));
                }
            }
        }
        component.owners.sort_unstable();
        component.owners.dedup();
        component
    }

    fn add_if_constrained(&mut self, objects: Objects<'_>, scope: ProblemScope<'_>, id: Id) {
        let Some(object) = objects.get(id) else { return };
        if object.dependency().is_requirement() || scope.has_pin_constraint(object) || scope.is_dragged(id) {
            self.owners.push(id);
            self.add_variables_above(objects, scope, id);
        }
    }

    fn add_variables_above(&mut self, objects: Objects<'_>, scope: ProblemScope<'_>, from: Id) {
        let limit = scope.max_variables.min(self.variables.len() + MAX_VARIABLES_PER_CONSTRAINT);
        let mut queue = VecDeque::from([from]);
        while let Some(object) = queue.pop_front().and_then(|id| objects.get(id)) {
            if !self.visited_upwards.insert(object.id) {
                continue;
            }
            let may_vary =
                object.kind() != Kind::Number || scope.varies_numbers || scope.is_dragged(object.id);
            if is_variable(object) && may_vary && !scope.frozen.contains(&object.id) {
                if scope.is_pinned(object) && object.dependency().freedom() == Freedom::Free {
                    self.pinned.push(object.id);
                } else if self.variables.len() < limit {
                    self.variables.push(object.id);
                } else {
                    self.is_partial = true;
                    return;
                }
            }
            queue.extend(object.dependency().parents.iter().rev());
        }
    }
}
