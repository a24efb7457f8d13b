//! A coarse raster of what has been drawn, for finding free space for labels.

use glam::{DVec2, UVec2};

use crate::view::clip::Bounds;

/// The cost of covering a cell that a line passes through.
const LINE_COST: u8 = 2;
/// The cost of covering a cell that holds a point or a label, or is off the screen.
const BLOCKED_COST: u8 = 16;

/// For each square cell of the screen, the cost of putting a label over it.
#[derive(Clone)]
pub(in crate::view) struct OccupancyGrid {
    /// The side of a cell, in pixels.
    cell_size: f64,
    /// The numbers of columns and of rows.
    size: UVec2,
    /// The costs, row by row.
    costs: Vec<u8>,
}

impl OccupancyGrid {
    /// Returns a grid in which every cell is free.
    pub fn new(screen_size: DVec2, cell_size: f64) -> Self {
        let size = (screen_size / cell_size).ceil().as_uvec2();
        Self { cell_size, size, costs: vec![0; size.element_product() as usize] }
    }

    /// Marks the cells that a segment passes through.
    pub fn add_line(&mut self, [from, to]: [DVec2; 2]) {
        let steps = (from.distance(to) / self.cell_size).ceil().max(1.0);
        for step in 0..=steps as usize {
            if let Some(index) = self.index((from.lerp(to, step as f64 / steps) / self.cell_size).floor()) {
                self.costs[index] = self.costs[index].max(LINE_COST);
            }
        }
    }

    /// Gives the highest cost to every cell that a box touches.
    pub fn block(&mut self, bounds: Bounds) {
        for cell in self.cells_in(bounds) {
            if let Some(index) = self.index(cell) {
                self.costs[index] = BLOCKED_COST;
            }
        }
    }

    /// Returns the total cost of the cells that a box touches.
    pub fn cost(&self, bounds: Bounds) -> f64 {
        // Nearly all boxes are wholly on the screen, and can be summed by rows.
        let first = (bounds.min / self.cell_size).floor();
        let end = (bounds.max / self.cell_size).ceil();
        if let Some(start) = self.index(first).filter(|_| self.index(end - 1.0).is_some()) {
            let counts = (end - first).as_usizevec2();
            let rows = self.costs[start..].chunks(self.size.x as usize).take(counts.y);
            return rows.flat_map(|row| &row[..counts.x]).map(|&cost| u32::from(cost)).sum::<u32>().into();
        }
        let cost = |cell| self.index(cell).map_or(BLOCKED_COST, |index| self.costs[index]);
        self.cells_in(bounds).map(|cell| f64::from(cost(cell))).sum()
    }

    /// Returns what a box would cost if all of its cells were blocked.
    pub fn max_cost(&self, bounds: Bounds) -> f64 {
        f64::from(BLOCKED_COST) * self.cells_in(bounds).count() as f64
    }

    /// Returns the index of the cell in a column and a row, or `None` if it is off the screen.
    fn index(&self, cell: DVec2) -> Option<usize> {
        let is_inside = cell.cmpge(DVec2::ZERO).all() && cell.cmplt(self.size.as_dvec2()).all();
        is_inside.then(|| cell.y as usize * self.size.x as usize + cell.x as usize)
    }

    fn cells_in(&self, bounds: Bounds) -> impl Iterator<Item = DVec2> + use<> {
        let first = (bounds.min / self.cell_size).floor();
        let counts = ((bounds.max / self.cell_size).ceil() - first).as_uvec2().min(self.size);
        (0..counts.y).flat_map(move |y| (0..counts.x).map(move |x| first + UVec2::new(x, y).as_dvec2()))
    }
}
