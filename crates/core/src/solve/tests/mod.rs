//! Tests of the solver through the command language, and their helpers.

mod dragging;
mod hints;
mod reasoning;
mod requiring;

use glam::DVec2;

use crate::Figure;

#[track_caller]
fn positions<const N: usize>(figure: &Figure, names: [&str; N]) -> [DVec2; N] {
    names.map(|name| {
        figure
            .value(name)
            .and_then(|value| value.position())
            .unwrap_or_else(|| panic!("{name} has no position"))
    })
}

#[track_caller]
fn assert_zero(residuals: &[f64]) {
    assert!(residuals.iter().all(|residual| residual.abs() < 1e-7), "{residuals:?}");
}

/// Returns the sine of the angle at the first position, which is 0 if the three are collinear.
fn sine_at_first([a, b, c]: [DVec2; 3]) -> f64 {
    (b - a).normalize().perp_dot((c - a).normalize())
}

fn min_distance(positions: &[DVec2]) -> f64 {
    let gaps = (0..positions.len())
        .flat_map(|k| positions[..k].iter().map(move |other| other.distance(positions[k])));
    gaps.fold(f64::INFINITY, f64::min)
}
