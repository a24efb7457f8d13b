mod dragging;
mod reasoning;
mod requiring;

use glam::DVec2;

use crate::Figure;

#[track_caller]
fn places<const N: usize>(figure: &Figure, names: [&str; N]) -> [DVec2; N] {
    names.map(|name| {
        figure.value(name).and_then(|value| value.position()).unwrap_or_else(|| panic!("{name} has no place"))
    })
}

#[track_caller]
fn assert_zero(misses: &[f64]) {
    assert!(misses.iter().all(|miss| miss.abs() < 1e-7), "{misses:?}");
}

/// The sine of the angle at the first place.
fn off_line([a, b, c]: [DVec2; 3]) -> f64 {
    (b - a).normalize().perp_dot((c - a).normalize())
}

fn least_gap(places: &[DVec2]) -> f64 {
    let gaps = (0..places.len()).flat_map(|k| places[..k].iter().map(move |other| other.distance(places[k])));
    gaps.fold(f64::INFINITY, f64::min)
}
