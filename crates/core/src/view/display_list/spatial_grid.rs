//! A uniform grid that finds the marks near a pixel.

use glam::{DVec2, UVec2};

/// The side of a cell, in pixels.
const CELL_SIZE: f64 = 16.0;
/// The distance between the samples along a mark, in pixels.
const SAMPLE_STEP: f64 = 8.0;

/// For each square cell of the screen, the indices of the marks that pass through it.
pub(super) struct SpatialGrid {
    /// The numbers of columns and of rows.
    size: UVec2,
    /// The cells, row by row.
    cells: Vec<Vec<u32>>,
}

impl SpatialGrid {
    pub fn new(screen_size: DVec2) -> Self {
        let size = (screen_size / CELL_SIZE).as_uvec2() + 1;
        Self { size, cells: vec![Vec::new(); size.element_product() as usize] }
    }

    /// Returns the column and the row of a pixel. One that is off the screen gets the cell at the edge.
    fn cell_at(&self, pixel: DVec2) -> UVec2 {
        (pixel / CELL_SIZE).as_uvec2().min(self.size - 1)
    }

    /// Enters a mark in the cells along one of its segments.
    pub fn insert(&mut self, mark: usize, [from, to]: [DVec2; 2]) {
        let mark = mark as u32;
        let steps = (from.distance(to) / SAMPLE_STEP).ceil().clamp(1.0, 1e5);
        for step in 0..=steps as usize {
            let cell = self.cell_at(from.lerp(to, step as f64 / steps));
            let marks = &mut self.cells[(cell.y * self.size.x + cell.x) as usize];
            if marks.last() != Some(&mark) {
                marks.push(mark);
            }
        }
    }

    /// Returns the marks within `radius` of a pixel, and perhaps others, in increasing order and each once.
    pub fn near(&self, pixel: DVec2, radius: f64) -> Vec<usize> {
        let [first, last] = [-1.0, 1.0].map(|side| self.cell_at(pixel + side * (radius + SAMPLE_STEP / 2.0)));
        let cells = (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| y * self.size.x + x));
        let mut found =
            Vec::from_iter(cells.flat_map(|index| &self.cells[index as usize]).map(|&mark| mark as usize));
        found.sort_unstable();
        found.dedup();
        found
    }
}
