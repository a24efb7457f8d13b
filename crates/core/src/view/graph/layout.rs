//! A layered drawing of the dependency graph, after Sugiyama: layers of bounded width, an order in
//! each that keeps edges from crossing, and places that keep them short and upright.
//!
//! All the long edges from one object share one trunk, which has a narrow slot in each layer that
//! it passes. So no edge runs behind a node, and there are at most as many trunks as objects.

use bevy_platform::collections::HashMap;
use glam::DVec2;

use crate::board::{Id, Object, Objects, View};
use crate::i18n::tr;
use crate::text::typeface;
use crate::view::written_name;

/// Objects after so many are left out.
pub(super) const MAX_NODES: usize = 1000;
/// Up to so many nodes have room to say how they are made.
const FEW: usize = 48;
pub(super) const NAME_SIZE: f64 = 16.0;
pub(super) const DETAIL_SIZE: f64 = 11.5;
/// From the left end of a node to its words, and from them to its right end.
pub(super) const PADDING: [f64; 2] = [27.0, 11.0];
const TRUNK_WIDTH: f64 = 4.0;
const NODE_GAP: f64 = 8.0;
const SWEEPS: usize = 12;

/// Lengths are in pixels at the natural size, with y running down from the top layer.
pub struct Layout {
    structure: u64,
    hidden: std::collections::BTreeSet<Id>,
    /// Each after its parents.
    pub nodes: Vec<Node>,
    /// The nodes, and then the slots of the trunks.
    pub slots: Vec<Slot>,
    pub node_height: f64,
    pub size: DVec2,
    pub left_out: usize,
}

pub struct Node {
    pub id: Id,
    pub name: String,
    pub detail: String,
    pub parents: Vec<usize>,
    /// Its slots, one for each layer from the next down.
    pub trunk: Vec<usize>,
}

#[derive(Default)]
pub struct Slot {
    pub centre: DVec2,
    pub width: f64,
    pub layer: usize,
    /// The slots that it is joined to in the layer above, and in the one below.
    links: [Vec<usize>; 2],
}

impl Layout {
    pub fn serves(&self, objects: Objects<'_>, view: &View) -> bool {
        self.structure == objects.structure() && self.hidden == view.hidden
    }

    pub fn new(objects: Objects<'_>, view: &View) -> Self {
        let (mut nodes, left_out) = nodes(objects, view);
        let is_roomy = nodes.len() <= FEW;
        nodes.iter_mut().filter(|_| !is_roomy).for_each(|node| node.detail.clear());
        let slot = |(node, layer): (&Node, usize)| {
            let words =
                typeface::width(&node.name, NAME_SIZE).max(typeface::width(&node.detail, DETAIL_SIZE));
            Slot { width: (words + PADDING[0] + PADDING[1]).ceil(), layer, ..Slot::default() }
        };
        let slots = nodes.iter().zip(layers(&nodes)).map(slot).collect();
        let node_height = if is_roomy { 38.0 } else { 26.0 };
        let (structure, hidden) = (objects.structure(), view.hidden.clone());
        let mut layout = Self { structure, hidden, nodes, slots, node_height, size: DVec2::ZERO, left_out };
        layout.grow_trunks();
        layout.arrange(node_height + if is_roomy { 44.0 } else { 28.0 });
        layout
    }

    /// The slots that an edge runs through, from the parent to the child.
    pub fn route(&self, parent: usize, child: usize) -> impl Iterator<Item = usize> {
        let between = self.slots[child].layer - self.slots[parent].layer - 1;
        [parent].into_iter().chain(self.nodes[parent].trunk[..between].iter().copied()).chain([child])
    }

    fn grow_trunks(&mut self) {
        for child in 0..self.nodes.len() {
            for parent in self.nodes[child].parents.clone() {
                let mut above = parent;
                for (k, layer) in (self.slots[parent].layer + 1..self.slots[child].layer).enumerate() {
                    if k == self.nodes[parent].trunk.len() {
                        self.nodes[parent].trunk.push(self.slots.len());
                        self.slots.push(Slot { width: TRUNK_WIDTH, layer, ..Slot::default() });
                        self.link(above, self.slots.len() - 1);
                    }
                    above = self.nodes[parent].trunk[k];
                }
                self.link(above, child);
            }
        }
    }

    fn link(&mut self, above: usize, below: usize) {
        self.slots[above].links[1].push(below);
        self.slots[below].links[0].push(above);
    }

    /// Sweeps down and up, moving each slot towards the mean of those it is joined to.
    fn arrange(&mut self, pitch: f64) {
        let mut rows = vec![Vec::new(); self.slots.iter().map(|slot| slot.layer + 1).max().unwrap_or(0)];
        self.slots.iter().enumerate().for_each(|(k, slot)| rows[slot.layer].push(k));
        let width = rows.iter().map(|row| row.iter().map(|&k| self.room(k)).sum()).fold(0.0, f64::max);
        for row in &rows {
            self.pack(row, &vec![width / 2.0; row.len()], width);
        }
        let mut best = (self.crossings(&rows), rows.clone());
        for sweep in 0..SWEEPS {
            self.sweep(&mut rows, sweep % 2, true, width);
            let crossings = self.crossings(&rows);
            if crossings < best.0 {
                best = (crossings, rows.clone());
            }
        }
        for row in &best.1 {
            self.pack(row, &vec![width / 2.0; row.len()], width);
        }
        (0..SWEEPS).for_each(|sweep| self.sweep(&mut best.1, 1 - sweep % 2, false, width));
        for slot in &mut self.slots {
            slot.centre.y = self.node_height / 2.0 + slot.layer as f64 * pitch;
        }
        self.size = DVec2::new(width, rows.len().saturating_sub(1) as f64 * pitch + self.node_height);
    }

    fn room(&self, slot: usize) -> f64 {
        self.slots[slot].width + if slot < self.nodes.len() { NODE_GAP } else { 0.0 }
    }

    /// `side` is 0 to go down looking up, and 1 for the reverse.
    fn sweep(&mut self, rows: &mut [Vec<usize>], side: usize, may_reorder: bool, width: f64) {
        let count = rows.len();
        for row in (0..count).map(|k| if side == 0 { k } else { count - 1 - k }) {
            let wish = |&k: &usize| match &self.slots[k].links[side][..] {
                [] => (self.slots[k].centre.x, k),
                links => {
                    (links.iter().map(|&link| self.slots[link].centre.x).sum::<f64>() / links.len() as f64, k)
                }
            };
            let mut wishes = Vec::from_iter(rows[row].iter().map(wish));
            if may_reorder {
                wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
            let places: Vec<f64>;
            (places, rows[row]) = wishes.into_iter().unzip();
            self.pack(&rows[row], &places, width);
        }
    }

    /// The places nearest the wishes that keep the order and leave no overlap: neighbours that
    /// would collide pool into a block at their mean.
    fn pack(&mut self, row: &[usize], wishes: &[f64], width: f64) {
        let (mut blocks, mut taken) = (Vec::<(f64, usize)>::new(), 0.0);
        for (&k, wish) in row.iter().zip(wishes) {
            let mut block = (wish - taken - self.room(k) / 2.0, 1);
            while let Some(last) = blocks.pop_if(|last| last.0 / last.1 as f64 > block.0 / block.1 as f64) {
                block = (block.0 + last.0, block.1 + last.1);
            }
            blocks.push(block);
            taken += self.room(k);
        }
        let (slack, mut before) = ((width - taken).max(0.0), 0.0);
        let shifts =
            blocks.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
        for (&k, shift) in row.iter().zip(shifts) {
            self.slots[k].centre.x = shift.clamp(0.0, slack) + before + self.room(k) / 2.0;
            before += self.room(k);
        }
    }

    fn crossings(&self, rows: &[Vec<usize>]) -> usize {
        let in_row = |row: &Vec<usize>| {
            // The lower ends of the edges so far, in order. Those right of a new one cross it.
            let (mut ends, mut count) = (Vec::<f64>::new(), 0);
            for &k in row {
                let own = || self.slots[k].links[1].iter().map(|&link| self.slots[link].centre.x);
                count += own().map(|x| ends.len() - ends.partition_point(|&end| end <= x)).sum::<usize>();
                own().for_each(|x| ends.insert(ends.partition_point(|&end| end <= x), x));
            }
            count
        };
        rows.iter().map(in_row).sum()
    }
}

/// The named objects, and how many did not fit. An edge passes through whatever is not shown.
fn nodes(objects: Objects<'_>, view: &View) -> (Vec<Node>, usize) {
    let (mut nodes, mut left_out) = (Vec::new(), 0);
    let mut stands_for = HashMap::<Id, Vec<usize>>::new();
    for object in objects.in_dependency_order() {
        let name = object.name().filter(|_| !view.hidden.contains(&object.id));
        if nodes.len() == MAX_NODES {
            left_out += usize::from(name.is_some());
            continue;
        }
        let above = object.dependency().parents.iter().filter_map(|id| stands_for.get(id)).flatten();
        let mut parents = Vec::from_iter(above.copied());
        parents.sort_unstable();
        parents.dedup();
        if let Some(name) = name {
            let name = String::from_iter(written_name(name).chars().take(24));
            let parents = std::mem::replace(&mut parents, vec![nodes.len()]);
            nodes.push(Node { id: object.id, name, detail: detail(object), parents, trunk: Vec::new() });
        }
        stands_for.insert(object.id, parents);
    }
    (nodes, left_out)
}

fn detail(object: Object<'_>) -> String {
    let operation = object.dependency().operation;
    let is_called = operation.notation == poncelet_ops::Notation::Call && !operation.name().is_empty();
    if is_called { operation.name().into() } else { tr(object.kind().noun()) }
}

/// For each node, the first layer below its parents that has room.
fn layers(nodes: &[Node]) -> Vec<usize> {
    let widest = ((nodes.len() as f64 * 1.6).sqrt().ceil() as usize).max(7);
    let (mut layers, mut counts) = (Vec::<usize>::new(), vec![0; nodes.len() + 1]);
    for node in nodes {
        let highest = node.parents.iter().map(|&parent| layers[parent] + 1).max().unwrap_or(0);
        let layer = (highest..counts.len()).find(|&layer| counts[layer] < widest).unwrap_or(highest);
        counts[layer] += 1;
        layers.push(layer);
    }
    layers
}
