//! The part of the screen that each view has.

use bevy_ecs::prelude::Resource;
use glam::{DVec2, UVec2};

use super::Canvas;
use crate::board::Views;

/// The pixels at the top and at the bottom that the heading and the bar of tools take.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub struct Margins {
    pub top: u32,
    pub bottom: u32,
    /// In an exhibit or a film, the least and the greatest pixel of the area that even one view keeps to.
    pub frame: Option<[UVec2; 2]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pane {
    /// Its top left corner on the screen.
    pub corner: UVec2,
    pub canvas: Canvas,
    /// So many of its pixels at the bottom lie under the tools.
    pub covered: u32,
    /// Whether a border is drawn along its left side, its top and its bottom.
    pub borders: [bool; 3],
}

impl Pane {
    pub fn whole(canvas: Canvas) -> Self {
        Self { canvas, ..Self::default() }
    }

    pub fn local(&self, pixel: DVec2) -> DVec2 {
        pixel - self.corner.as_dvec2()
    }

    /// How far a pixel of the screen is outside it.
    pub fn distance(&self, pixel: DVec2) -> f64 {
        self.local(pixel).distance(self.local(pixel).clamp(DVec2::ZERO, self.canvas.size.as_dvec2() - 0.01))
    }
}

/// The area that several views share, and where the borders cross it.
#[derive(Clone, Copy, Debug)]
pub struct Partition {
    pub min: UVec2,
    pub max: UVec2,
    /// The axis along which the first two views lie side by side.
    pub long: usize,
    pub crossing: UVec2,
}

impl Partition {
    pub fn new(views: &Views, canvas: Canvas, margins: Margins) -> Self {
        let quarter = canvas.size.y / 4;
        let usual =
            [UVec2::Y * margins.top.min(quarter), canvas.size - UVec2::Y * margins.bottom.min(quarter)];
        let [min, max] = margins.frame.unwrap_or(usual).map(|corner| corner.min(canvas.size));
        let size = margins.frame.map_or(canvas.size, |_| max - min);
        let long = usize::from(size.y > size.x);
        let shares = if long == 0 { views.split } else { DVec2::new(views.split.y, views.split.x) };
        Self { min, max, long, crossing: min + ((max - min).as_dvec2() * shares).round().as_uvec2() }
    }

    /// The split that puts the crossing at a pixel.
    pub fn split_at(&self, pixel: DVec2) -> DVec2 {
        let shares = (pixel - self.min.as_dvec2()) / (self.max - self.min).as_dvec2();
        DVec2::new(shares[self.long], shares[1 - self.long])
    }
}

/// One view fills the screen. Several keep clear of the margins: two side by side, three with the
/// first beside the others, four in two rows.
pub fn panes(views: &Views, canvas: Canvas, margins: Margins) -> Vec<Pane> {
    // Each is (from, to) among the three edges, along the longer side and then along the shorter.
    let cells: &[[(usize, usize); 2]] = match views.all.len() {
        1 if margins.frame.is_none() => return vec![Pane { covered: margins.bottom, ..Pane::whole(canvas) }],
        1 => &[[(0, 2), (0, 2)]],
        2 => &[[(0, 1), (0, 2)], [(1, 2), (0, 2)]],
        3 => &[[(0, 1), (0, 2)], [(1, 2), (0, 1)], [(1, 2), (1, 2)]],
        _ => &[[(0, 1), (0, 1)], [(1, 2), (0, 1)], [(0, 1), (1, 2)], [(1, 2), (1, 2)]],
    };
    let Partition { min, max, long, crossing } = Partition::new(views, canvas, margins);
    let pane = |cell: &[(usize, usize); 2]| {
        let ([x, y], edges) = ([cell[long], cell[1 - long]], [min, crossing, max]);
        let (corner, end) = (UVec2::new(edges[x.0].x, edges[y.0].y), UVec2::new(edges[x.1].x, edges[y.1].y));
        let canvas = Canvas { size: (end - corner).max(UVec2::ONE), ..canvas };
        Pane {
            corner,
            canvas,
            covered: 0,
            borders: [
                corner.x > min.x,
                corner.y > margins.frame.map_or(0, |_| min.y),
                y.1 == 2 && margins.bottom > 0,
            ],
        }
    };
    cells.iter().map(pane).collect()
}
