//! Divides the screen among the views.

use bevy_ecs::prelude::Resource;
use glam::{DVec2, UVec2};

use super::viewport::Canvas;
use crate::board::Views;

/// The parts of the screen that the user interface takes, in pixels.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub struct Margins {
    /// The height of the heading.
    pub top: u32,
    /// The height of the toolbar.
    pub bottom: u32,
    /// In an exhibit or a film, the minimum and maximum corners of the area that even a single view keeps to.
    pub frame: Option<[UVec2; 2]>,
}

/// The rectangle of the screen that one view is drawn in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pane {
    /// Its top left corner on the screen.
    pub corner: UVec2,
    pub canvas: Canvas,
    /// The height of the strip at its bottom that the toolbar covers, in pixels.
    pub bottom_inset: u32,
    pub borders: Borders,
}

/// The sides of a pane along which a border is drawn. A border on the right belongs to the next pane.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Borders {
    pub left: bool,
    pub top: bool,
    pub bottom: bool,
}

impl Pane {
    /// Returns the pane that fills a canvas.
    pub fn whole(canvas: Canvas) -> Self {
        Self { canvas, ..Self::default() }
    }

    /// Converts a pixel of the screen to one that counts from the pane's corner.
    pub fn to_local(&self, pixel: DVec2) -> DVec2 {
        pixel - self.corner.as_dvec2()
    }

    /// Returns how far a pixel of the screen is outside the pane, or zero if it is inside.
    pub fn distance(&self, pixel: DVec2) -> f64 {
        let local = self.to_local(pixel);
        local.distance(local.clamp(DVec2::ZERO, self.canvas.size.as_dvec2() - 0.01))
    }
}

/// The area that several views share, and the dividers between them.
#[derive(Clone, Copy, Debug)]
pub struct Partition {
    pub min: UVec2,
    pub max: UVec2,
    /// The axis along which the first two views lie side by side: 0 for x, and 1 for y.
    pub long_axis: usize,
    /// The pixel at which the vertical and the horizontal divider cross.
    pub crossing: UVec2,
}

impl Partition {
    /// Divides what the margins leave of a canvas. Neither margin takes more than a quarter of its height.
    pub fn new(views: &Views, canvas: Canvas, margins: Margins) -> Self {
        let quarter = canvas.size.y / 4;
        let between_margins =
            [UVec2::Y * margins.top.min(quarter), canvas.size - UVec2::Y * margins.bottom.min(quarter)];
        let [min, max] = margins.frame.unwrap_or(between_margins).map(|corner| corner.min(canvas.size));
        let size = margins.frame.map_or(canvas.size, |_| max - min);
        let is_portrait = size.y > size.x;
        let fractions = if is_portrait { DVec2::new(views.split.y, views.split.x) } else { views.split };
        let crossing = min + ((max - min).as_dvec2() * fractions).round().as_uvec2();
        Self { min, max, long_axis: usize::from(is_portrait), crossing }
    }

    /// Returns the value of [`Views::split`] that makes the dividers cross at a pixel.
    pub fn split_at(&self, pixel: DVec2) -> DVec2 {
        let fractions = (pixel - self.min.as_dvec2()) / (self.max - self.min).as_dvec2();
        DVec2::new(fractions[self.long_axis], fractions[1 - self.long_axis])
    }
}

/// The part of a partition that a pane takes along one axis.
#[derive(Clone, Copy, PartialEq)]
enum PaneSpan {
    BeforeDivider,
    AfterDivider,
    Whole,
}

/// Returns the pane of each view. A single view fills the screen. Several keep clear of the margins: two
/// side by side, three with the first beside the others, and four in two rows.
pub fn panes(views: &Views, canvas: Canvas, margins: Margins) -> Vec<Pane> {
    use PaneSpan::{AfterDivider as After, BeforeDivider as Before, Whole};
    // Each cell has its part of the longer side, and then of the shorter one.
    let cells: &[[PaneSpan; 2]] = match views.all.len() {
        1 if margins.frame.is_none() => {
            return vec![Pane { bottom_inset: margins.bottom, ..Pane::whole(canvas) }];
        }
        1 => &[[Whole, Whole]],
        2 => &[[Before, Whole], [After, Whole]],
        3 => &[[Before, Whole], [After, Before], [After, After]],
        _ => &[[Before, Before], [After, Before], [Before, After], [After, After]],
    };
    let Partition { min, max, long_axis, crossing } = Partition::new(views, canvas, margins);
    let start_of = |part: PaneSpan| if part == After { crossing } else { min };
    let end_of = |part: PaneSpan| if part == Before { crossing } else { max };
    let pane = |cell: &[PaneSpan; 2]| {
        let (x, y) = (cell[long_axis], cell[1 - long_axis]);
        let corner = UVec2::new(start_of(x).x, start_of(y).y);
        let end = UVec2::new(end_of(x).x, end_of(y).y);
        Pane {
            corner,
            canvas: Canvas { size: (end - corner).max(UVec2::ONE), ..canvas },
            bottom_inset: 0,
            borders: Borders {
                left: corner.x > min.x,
                top: corner.y > margins.frame.map_or(0, |_| min.y),
                bottom: y != Before && margins.bottom > 0,
            },
        }
    };
    cells.iter().map(pane).collect()
}
