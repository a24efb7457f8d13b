//! Which marks pass through each cell of the screen.

use glam::{DVec2, UVec2};

/// The side of a cell, and the step along a mark, in pixels.
const CELL: f64 = 16.0;
const STEP: f64 = 8.0;

pub(super) struct Cells {
    counts: UVec2,
    marks: Vec<Vec<u32>>,
}

impl Cells {
    pub fn new(screen: DVec2) -> Self {
        let counts = (screen / CELL).as_uvec2() + 1;
        Self { counts, marks: vec![Vec::new(); counts.element_product() as usize] }
    }

    /// What is off the screen counts to the cell at its edge.
    fn cell(&self, pixel: DVec2) -> UVec2 {
        (pixel / CELL).as_uvec2().min(self.counts - 1)
    }

    pub fn add(&mut self, mark: usize, [from, to]: [DVec2; 2]) {
        let steps = (from.distance(to) / STEP).ceil().clamp(1.0, 1e5);
        for step in 0..=steps as usize {
            let cell = self.cell(from.lerp(to, step as f64 / steps));
            let marks = &mut self.marks[(cell.y * self.counts.x + cell.x) as usize];
            marks.extend((marks.last() != Some(&(mark as u32))).then_some(mark as u32));
        }
    }

    /// In their order, and each once.
    pub fn near(&self, pixel: DVec2, reach: f64) -> Vec<usize> {
        let [first, last] = [-1.0, 1.0].map(|side| self.cell(pixel + side * (reach + STEP / 2.0)));
        let cells = (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| y * self.counts.x + x));
        let mut found =
            Vec::from_iter(cells.flat_map(|k| &self.marks[k as usize]).map(|&mark| mark as usize));
        found.sort_unstable();
        found.dedup();
        found
    }
}
