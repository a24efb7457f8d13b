//! Covers a cubic with small squares, each with the equation about its own middle, for the
//! fragment shader to draw the true curve in.

use glam::DVec2;
use poncelet_math::{Cubic, PlaneCurve};

use super::Viewport;

/// Half the side of a tile, in pixels.
pub const HALF_TILE: f64 = 6.0;

#[derive(Clone, Copy, Debug)]
pub struct Tile {
    pub centre: DVec2,
    /// In pixels from the centre, with y running up, and of about unit size.
    pub equation: PlaneCurve,
    /// A short piece of the tangent, if the curve passes through the tile itself.
    pub chord: Option<[DVec2; 2]>,
}

/// Covers every pixel of the screen within `reach` of the curve, each once.
pub(super) fn cover(cubic: &Cubic, viewport: &Viewport, reach: f64, tiles: &mut Vec<Tile>) {
    let (Some(curve), frame) = (cubic.plane_curve(), cubic.frame()) else { return };
    let whole = HALF_TILE * (viewport.size.max_element() / (2.0 * HALF_TILE)).log2().ceil().max(0.0).exp2();
    let mut squares = vec![(DVec2::splat(whole), whole)];
    while let Some((centre, half)) = squares.pop() {
        let local = curve.about(
            (viewport.place(centre) - frame.origin) / frame.unit,
            (viewport.scale * frame.unit).recip(),
        );
        // No term can change by more than this within the square, so the sum may never reach zero.
        let sum = |terms: std::ops::Range<usize>| local.0[terms].iter().map(|entry| entry.abs()).sum::<f64>();
        let extent = half + reach;
        let change = ((sum(0..4) * extent + sum(4..7)) * extent + sum(7..9)) * extent;
        if !(change.is_normal() && local.0[9].abs() <= change) || (centre - half).cmpge(viewport.size).any() {
            continue;
        }
        if half > HALF_TILE {
            let corners = [DVec2::ONE, DVec2::NEG_ONE, DVec2::ONE.perp(), -DVec2::ONE.perp()];
            squares.extend(corners.map(|corner| (centre + corner * half / 2.0, half / 2.0)));
            continue;
        }
        let equation = PlaneCurve(local.0.map(|entry| entry * extent / change));
        let chord =
            equation.settle(DVec2::ZERO).filter(|foot| foot.abs().max_element() <= half).map(|foot| {
                let along = equation.at(foot).1.perp().normalize_or_zero() * half;
                [foot - along, foot + along].map(|end| centre + end * DVec2::new(1.0, -1.0))
            });
        tiles.push(Tile { centre, equation, chord });
    }
}
