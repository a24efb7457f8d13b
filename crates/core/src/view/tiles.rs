//! Covers a cubic with small squares, in which the fragment shader draws the true curve. Each square
//! carries the equation expanded about its own centre.

use std::ops::Range;

use glam::DVec2;
use poncelet_math::{Cubic, ImplicitCurve};

use super::marks::{Ink, Pattern};
use super::viewport::Viewport;
use crate::board::Id;

/// Half the side of a tile, in pixels.
pub const HALF_TILE: f64 = 6.0;

/// A cubic in a display list, with the tiles that cover its visible part.
pub struct CubicMark {
    /// The cubic in world coordinates.
    pub cubic: Cubic,
    pub viewport: Viewport,
    /// A range of the display list's `tiles`.
    pub tiles: Range<usize>,
    pub pattern: Pattern,
    pub width: f64,
    pub ink: Ink,
    pub owner: Option<Id>,
}

/// One square of the cover of a cubic.
#[derive(Clone, Copy, Debug)]
pub struct CubicTile {
    pub centre: DVec2,
    /// The equation in pixels from the centre, with y running up, scaled to about unit size.
    pub equation: ImplicitCurve,
    /// A short piece of the tangent, if the curve passes through the tile itself.
    pub chord: Option<[DVec2; 2]>,
}

/// Appends tiles that cover each pixel of the screen within `radius` of the curve exactly once. They are
/// the leaves of a quadtree.
pub(super) fn cover(cubic: &Cubic, viewport: &Viewport, radius: f64, tiles: &mut Vec<CubicTile>) {
    let Some(curve) = cubic.implicit_curve() else { return };
    let frame = cubic.frame();
    let root_half_side =
        HALF_TILE * (viewport.size.max_element() / (2.0 * HALF_TILE)).log2().ceil().max(0.0).exp2();
    let mut squares = vec![(DVec2::splat(root_half_side), root_half_side)];
    while let Some((centre, half_side)) = squares.pop() {
        let local = curve.in_frame(
            (viewport.to_world(centre) - frame.origin) / frame.unit,
            (viewport.scale * frame.unit).recip(),
        );
        // Bound the cubic, quadratic and linear terms. If the constant term is larger, there is no zero here.
        let sum = |terms: Range<usize>| local.0[terms].iter().map(|entry| entry.abs()).sum::<f64>();
        let extent = half_side + radius;
        let max_change = ((sum(0..4) * extent + sum(4..7)) * extent + sum(7..9)) * extent;
        let may_have_zero = max_change.is_normal() && local.0[9].abs() <= max_change;
        if !may_have_zero || (centre - half_side).cmpge(viewport.size).any() {
            continue;
        }
        if half_side > HALF_TILE {
            let corners = [DVec2::ONE, DVec2::NEG_ONE, DVec2::ONE.perp(), -DVec2::ONE.perp()];
            squares.extend(corners.map(|corner| (centre + corner * half_side / 2.0, half_side / 2.0)));
            continue;
        }
        let equation = ImplicitCurve(local.0.map(|entry| entry * extent / max_change));
        let foot = equation.project(DVec2::ZERO).filter(|foot| foot.abs().max_element() <= half_side);
        let chord = foot.map(|foot| {
            let tangent = equation.value_and_gradient(foot).1.perp().normalize_or_zero() * half_side;
            [foot - tangent, foot + tangent].map(|end| centre + end * DVec2::new(1.0, -1.0))
        });
        tiles.push(CubicTile { centre, equation, chord });
    }
}
