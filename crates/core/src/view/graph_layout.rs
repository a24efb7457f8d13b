//! A layered layout of the dependency graph, after Sugiyama: layers of bounded width, an order in
//! each that keeps edges from crossing, and positions that keep edges short and vertical.
//!
//! All the long edges from one object are bundled into one *trunk*, which has a narrow slot in each layer
//! that it passes. So no edge runs behind a node, and there are at most as many trunks as objects.

use std::collections::BTreeSet;

use bevy_platform::collections::HashMap;
use glam::DVec2;
use poncelet_ops::{Notation, OpId};

use super::names::display_name;
use crate::board::{Id, Object, Objects, View};
use crate::i18n::tr;
use crate::text::typeface;

/// The objects after this many are left out.
const MAX_NODES: usize = 1000;
/// In a graph with up to this many nodes, each has room to say how it is made.
const MAX_DETAILED_NODES: usize = 48;
pub(super) const NAME_SIZE: f64 = 16.0;
pub(super) const DETAIL_SIZE: f64 = 11.5;
/// The space between the ends of a node and its text.
pub(super) const LEFT_PADDING: f64 = 27.0;
const RIGHT_PADDING: f64 = 11.0;
const TRUNK_WIDTH: f64 = 4.0;
const NODE_GAP: f64 = 8.0;
/// The number of sweeps for ordering the layers, and again for straightening the edges.
const SWEEPS: usize = 12;

/// The positions of the nodes and edges. Lengths are in pixels at scale 1, with y running down from the
/// top layer.
pub(super) struct GraphLayout {
    /// The structure counter of the figure, and the objects that the view hid, when it was laid out.
    structure: u64,
    hidden: BTreeSet<Id>,
    /// The nodes, each after its parents.
    pub nodes: Vec<GraphNode>,
    /// The slot of each node, at the node's index, and then the slots of the trunks.
    pub slots: Vec<Slot>,
    pub node_height: f64,
    pub size: DVec2,
    /// The number of objects that did not fit.
    pub omitted_count: usize,
}

/// A named object in the graph.
pub(super) struct GraphNode {
    pub id: Id,
    pub name: String,
    /// The command that makes it, or its kind. This is empty in a large graph.
    pub detail: String,
    /// The indices of the nodes that it is made from.
    pub parents: Vec<usize>,
    /// The slots of its trunk, one for each layer from the next one down.
    trunk: Vec<usize>,
}

/// The room that a node or a trunk takes in one layer.
#[derive(Default)]
pub(super) struct Slot {
    pub centre: DVec2,
    pub width: f64,
    layer: usize,
    /// The slots that it is joined to in the layer above, and in the layer below.
    above: Vec<usize>,
    below: Vec<usize>,
}

/// The order in which a sweep visits the layers. Each layer is aligned with the one visited before it.
#[derive(Clone, Copy)]
enum SweepDirection {
    Down,
    Up,
}

/// Neighbouring slots that touch, and so are shifted together by the mean of the shifts that they want.
struct NodeBlock {
    shift_sum: f64,
    count: usize,
}

impl NodeBlock {
    fn shift(&self) -> f64 {
        self.shift_sum / self.count as f64
    }
}

impl GraphLayout {
    /// Lays out the named objects that a view does not hide.
    pub fn new(objects: Objects<'_>, view: &View) -> Self {
        let (mut nodes, omitted_count) = collect_nodes(objects, view);
        let is_detailed = nodes.len() <= MAX_DETAILED_NODES;
        if !is_detailed {
            for node in &mut nodes {
                node.detail.clear();
            }
        }
        let slot = |(node, layer): (&GraphNode, usize)| {
            let text_width =
                typeface::width(&node.name, NAME_SIZE).max(typeface::width(&node.detail, DETAIL_SIZE));
            Slot { width: (text_width + LEFT_PADDING + RIGHT_PADDING).ceil(), layer, ..Slot::default() }
        };
        let slots = nodes.iter().zip(assign_layers(&nodes)).map(slot).collect();
        let node_height = if is_detailed { 38.0 } else { 26.0 };
        let layer_gap = if is_detailed { 44.0 } else { 28.0 };
        let mut layout = Self {
            structure: objects.structure_revision(),
            hidden: view.hidden.clone(),
            nodes,
            slots,
            node_height,
            size: DVec2::ZERO,
            omitted_count,
        };
        layout.add_edges();
        layout.arrange(node_height + layer_gap);
        layout
    }

    /// Whether the layout is still that of this figure and view.
    pub fn is_up_to_date(&self, objects: Objects<'_>, view: &View) -> bool {
        self.structure == objects.structure_revision() && self.hidden == view.hidden
    }

    /// Returns the slots that an edge runs through, from the parent to the child.
    pub fn route(&self, parent: usize, child: usize) -> impl Iterator<Item = usize> {
        let between = self.slots[child].layer - self.slots[parent].layer - 1;
        [parent].into_iter().chain(self.nodes[parent].trunk[..between].iter().copied()).chain([child])
    }

    /// Links each node to its parents, and extends their trunks as far down as that needs.
    fn add_edges(&mut self) {
        for child in 0..self.nodes.len() {
            for parent in self.nodes[child].parents.clone() {
                let mut above = parent;
                for (depth, layer) in (self.slots[parent].layer + 1..self.slots[child].layer).enumerate() {
                    if depth == self.nodes[parent].trunk.len() {
                        self.nodes[parent].trunk.push(self.slots.len());
                        self.slots.push(Slot { width: TRUNK_WIDTH, layer, ..Slot::default() });
                        self.link(above, self.slots.len() - 1);
                    }
                    above = self.nodes[parent].trunk[depth];
                }
                self.link(above, child);
            }
        }
    }

    fn link(&mut self, above: usize, below: usize) {
        self.slots[above].below.push(below);
        self.slots[below].above.push(above);
    }

    /// Positions all slots, with `layer_pitch` from one layer to the next. It first looks for the order with
    /// the fewest crossings, and then straightens the edges in that order.
    fn arrange(&mut self, layer_pitch: f64) {
        use SweepDirection::{Down, Up};
        let mut rows = vec![Vec::new(); self.slots.iter().map(|slot| slot.layer + 1).max().unwrap_or(0)];
        for (index, slot) in self.slots.iter().enumerate() {
            rows[slot.layer].push(index);
        }
        let width =
            rows.iter().map(|row| row.iter().map(|&slot| self.padded_width(slot)).sum()).fold(0.0, f64::max);
        self.centre_rows(&rows, width);
        let mut min_crossings = self.count_crossings(&rows);
        let mut best_rows = rows.clone();
        for direction in [Down, Up].into_iter().cycle().take(SWEEPS) {
            self.sweep(&mut rows, direction, true, width);
            let crossings = self.count_crossings(&rows);
            if crossings < min_crossings {
                min_crossings = crossings;
                best_rows = rows.clone();
            }
        }
        self.centre_rows(&best_rows, width);
        for direction in [Up, Down].into_iter().cycle().take(SWEEPS) {
            self.sweep(&mut best_rows, direction, false, width);
        }
        for slot in &mut self.slots {
            slot.centre.y = self.node_height / 2.0 + slot.layer as f64 * layer_pitch;
        }
        self.size = DVec2::new(width, rows.len().saturating_sub(1) as f64 * layer_pitch + self.node_height);
    }

    fn padded_width(&self, slot: usize) -> f64 {
        self.slots[slot].width + if slot < self.nodes.len() { NODE_GAP } else { 0.0 }
    }

    fn centre_rows(&mut self, rows: &[Vec<usize>], width: f64) {
        for row in rows {
            self.pack(row, &vec![width / 2.0; row.len()], width);
        }
    }

    /// Moves each slot towards the barycentre of the slots that it is joined to in the previous layer.
    fn sweep(&mut self, rows: &mut [Vec<usize>], direction: SweepDirection, may_reorder: bool, width: f64) {
        for step in 0..rows.len() {
            let layer = match direction {
                SweepDirection::Down => step,
                SweepDirection::Up => rows.len() - 1 - step,
            };
            let barycentre = |slot: &Slot| {
                let neighbours = match direction {
                    SweepDirection::Down => &slot.above,
                    SweepDirection::Up => &slot.below,
                };
                if neighbours.is_empty() {
                    return slot.centre.x;
                }
                neighbours.iter().map(|&other| self.slots[other].centre.x).sum::<f64>()
                    / neighbours.len() as f64
            };
            let mut targeted =
                Vec::from_iter(rows[layer].iter().map(|&slot| (barycentre(&self.slots[slot]), slot)));
            if may_reorder {
                targeted.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
            let (targets, row): (Vec<f64>, Vec<usize>) = targeted.into_iter().unzip();
            self.pack(&row, &targets, width);
            rows[layer] = row;
        }
    }

    /// Moves the slots of a row as near to their target x as their order allows without overlap. Neighbours
    /// that would collide are pooled into a block (the pool adjacent violators algorithm).
    fn pack(&mut self, row: &[usize], targets: &[f64], width: f64) {
        let mut blocks = Vec::<NodeBlock>::new();
        let mut row_width = 0.0;
        for (&slot, target) in row.iter().zip(targets) {
            let mut block =
                NodeBlock { shift_sum: target - row_width - self.padded_width(slot) / 2.0, count: 1 };
            while let Some(last) = blocks.pop_if(|last| last.shift() > block.shift()) {
                block.shift_sum += last.shift_sum;
                block.count += last.count;
            }
            blocks.push(block);
            row_width += self.padded_width(slot);
        }
        let max_shift = (width - row_width).max(0.0);
        let shifts = blocks.into_iter().flat_map(|block| std::iter::repeat_n(block.shift(), block.count));
        let mut width_before = 0.0;
        for (&slot, shift) in row.iter().zip(shifts) {
            self.slots[slot].centre.x =
                shift.clamp(0.0, max_shift) + width_before + self.padded_width(slot) / 2.0;
            width_before += self.padded_width(slot);
        }
    }

    fn count_crossings(&self, rows: &[Vec<usize>]) -> usize {
        let crossings_below = |row: &Vec<usize>| {
            // The lower ends of the edges so far, in order. Those to the right of a new edge's end cross it.
            let mut ends = Vec::<f64>::new();
            let mut count = 0;
            for &slot in row {
                let new_ends = || self.slots[slot].below.iter().map(|&other| self.slots[other].centre.x);
                count +=
                    new_ends().map(|x| ends.len() - ends.partition_point(|&end| end <= x)).sum::<usize>();
                for x in new_ends() {
                    ends.insert(ends.partition_point(|&end| end <= x), x);
                }
            }
            count
        };
        rows.iter().map(crossings_below).sum()
    }
}

/// Returns a node for each named object, and the number of those that did not fit. An edge passes through
/// any object that is not shown.
fn collect_nodes(objects: Objects<'_>, view: &View) -> (Vec<GraphNode>, usize) {
    let mut nodes = Vec::new();
    let mut omitted_count = 0;
    // For each object, its own node, or else the nodes of its nearest ancestors that have one.
    let mut representatives = HashMap::<Id, Vec<usize>>::new();
    for object in objects.in_dependency_order() {
        let name = object.name().filter(|_| !view.hidden.contains(&object.id));
        if nodes.len() == MAX_NODES {
            omitted_count += usize::from(name.is_some());
            continue;
        }
        let above = object.dependency().parents.iter().filter_map(|id| representatives.get(id)).flatten();
        let mut parents = Vec::from_iter(above.copied());
        parents.sort_unstable();
        parents.dedup();
        let Some(name) = name else {
            representatives.insert(object.id, parents);
            continue;
        };
        representatives.insert(object.id, vec![nodes.len()]);
        let name = String::from_iter(display_name(name).chars().take(24));
        nodes.push(GraphNode {
            id: object.id,
            name,
            detail: detail_text(object),
            parents,
            trunk: Vec::new(),
        });
    }
    (nodes, omitted_count)
}

/// Returns the name of the command that makes an object, or else the noun for its kind.
fn detail_text(object: Object<'_>) -> String {
    let operation = object.dependency().operation;
    let is_command = operation.notation == Notation::Call && operation.id != OpId::Free;
    if is_command { operation.name().into() } else { tr(object.kind().noun()) }
}

/// Returns the layer of each node: the first one below its parents that has room.
fn assign_layers(nodes: &[GraphNode]) -> Vec<usize> {
    let max_per_layer = ((nodes.len() as f64 * 1.6).sqrt().ceil() as usize).max(7);
    let mut layers = Vec::<usize>::new();
    let mut counts = vec![0; nodes.len() + 1];
    for node in nodes {
        let highest = node.parents.iter().map(|&parent| layers[parent] + 1).max().unwrap_or(0);
        let layer = (highest..counts.len()).find(|&layer| counts[layer] < max_per_layer).unwrap_or(highest);
        counts[layer] += 1;
        layers.push(layer);
    }
    layers
}
