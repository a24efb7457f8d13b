//! Regular tilings, checked against their Schläfli symbols and known counts of tiles.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};
use poncelet_math::{Tiling, Undefined};
use poncelet_ops::Value;

use crate::testing::{assert_at, assert_number, figure, value};

fn tiling(script: &str) -> Tiling {
    let Value::Tiling(tiling) = value(&mut figure(script), "t") else { panic!("{script}") };
    tiling
}

/// Returns the corners of each tile, and how many of its sides no earlier tile has.
fn tiles(tiling: &Tiling, max_count: usize) -> Vec<(Vec<DVec3>, usize)> {
    let mut tiles = Vec::new();
    tiling.visit_tiles(DVec3::Z, max_count, |cell| {
        tiles.push((cell.corners.to_vec(), cell.is_new_side.iter().filter(|&&is_new| is_new).count()));
        true
    });
    tiles
}

fn literal(corner: DVec3) -> String {
    format!("({}, {})", corner.x / corner.z, corner.y / corner.z)
}

#[test]
fn every_tile_has_the_angles_and_the_sides_of_its_symbol() {
    let cases = [
        ("Hyperbolic", 7, 3, ""),
        ("Hyperbolic", 4, 5, ", (0.3, -0.2), (0.1, 0.5)"),
        ("Conic(1, 3, -40, 1, 2, 0)", 3, 8, ", (1, 1), (2, 1)"),
        ("Euclidean", 6, 3, ", (1, 1), (2, 1)"),
    ];
    for (geometry, p, q, pose) in cases {
        let script = format!("UseGeometry({geometry}); t = Tiling({p}, {q}{pose})");
        let mut f = figure(&script);
        let [p, q] = [p, q].map(f64::from);
        let side =
            if geometry == "Euclidean" { 1.0 } else { 2.0 * ((PI / p).cos() / (PI / q).sin()).acosh() };
        for (corners, _) in tiles(&tiling(&script), 30) {
            let [a, b, c] = [0, 1, 2].map(|k| literal(corners[k]));
            assert_number(&mut f, &format!("Distance({a}, {b})"), side);
            assert_number(&mut f, &format!("cos(Angle({c}, {b}, {a}))"), (TAU / q).cos());
        }
    }
}

#[test]
fn the_tilings_of_the_sphere_are_the_platonic_solids() {
    for (symbol, faces, edges) in
        [("3, 3", 4, 6), ("4, 3", 6, 12), ("3, 4", 8, 12), ("5, 3", 12, 30), ("3, 5", 20, 30)]
    {
        let tiles = tiles(&tiling(&format!("t = Tiling({symbol})")), 100);
        assert_eq!((tiles.len(), tiles.iter().map(|(_, new_sides)| new_sides).sum()), (faces, edges));
    }
}

#[test]
fn the_heptagons_come_in_rings_of_seven_times_a_fibonacci_number() {
    let tiles = tiles(&tiling("t = Tiling(7, 3)"), 1 + 7 + 21 + 56);
    let middle =
        |corners: &[DVec3]| corners.iter().map(|corner| corner.truncate() / corner.z).sum::<DVec2>() / 7.0;
    for (k, (corners, _)) in tiles.iter().enumerate() {
        assert!(tiles[..k].iter().all(|(other, _)| middle(other).distance(middle(corners)) > 1e-3));
    }
    // In the third ring, 35 tiles have four outer sides and 21 have three. All other sides are shared.
    assert_eq!(tiles.iter().map(|(_, new_sides)| new_sides).sum::<usize>(), (85 * 7 + 35 * 4 + 21 * 3) / 2);
}

#[test]
fn a_tiling_follows_its_points_and_explains_wrong_numbers() {
    let mut f = figure("");
    assert_at(&mut f, &literal(tiling("t = Tiling(4, 4, (1, 1), (3, 2))").corners()[1]), [0.0, 3.0]);
    for numbers in ["2, 3", "7.5, 3", "7, 25"] {
        assert_eq!(value(&mut f, &format!("Tiling({numbers})")), Value::Undefined(Undefined::NoTiling));
    }
    assert_eq!(value(&mut f, "Tiling(7, 3, (2, 0), (0, 0))"), Value::Undefined(Undefined::OutsideAbsolute));
}
