//! Tests of shape recognition. The strokes are synthetic: ideal shapes with a wobble, a tremble and an
//! uneven pace, which stop short of their start or run past it.

use std::f64::consts::TAU;

use fastrand::Rng;
use glam::DVec2;

use super::recognition::{SketchedShape, recognise};

const TRIALS: u64 = 200;

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// Returns the pixels that a hand might draw along a path, between two parameters, for a shape of about this
/// radius.
fn rough_stroke(rng: &mut Rng, size: f64, [from, to]: [f64; 2], path: impl Fn(f64) -> DVec2) -> Vec<DVec2> {
    let waves = [0; 6].map(|_| {
        (
            DVec2::from_angle(rng.f64() * TAU) * size * between(rng, 0.004, 0.022),
            between(rng, 0.5, 5.0),
            rng.f64(),
        )
    });
    let count = rng.usize(30..160);
    let pace = between(rng, -0.9, 0.9);
    let tremble = between(rng, 0.5, 2.5);
    let centre = DVec2::new(between(rng, 300.0, 900.0), 400.0);
    let turn = DVec2::from_angle(rng.f64() * TAU);
    let pixel = |k: usize| {
        let time = k as f64 / count as f64;
        let t = time + pace * (2.0 * TAU * time).sin() / (2.0 * TAU);
        let wobble: DVec2 =
            waves.iter().map(|(swing, rate, phase)| *swing * (TAU * (rate * t + phase)).sin()).sum();
        let shake = DVec2::new(between(rng, -tremble, tremble), between(rng, -tremble, tremble));
        (centre + turn.rotate(path(from + (to - from) * t) + wobble) + shake).round()
    };
    (0..=count).map(pixel).collect()
}

fn closed_stroke(rng: &mut Rng, size: f64, path: impl Fn(f64) -> DVec2) -> Vec<DVec2> {
    let start = rng.f64();
    let laps = between(rng, 0.9, 1.12) * if rng.bool() { 1.0 } else { -1.0 };
    rough_stroke(rng, size, [start, start + laps], |t| path(t.rem_euclid(1.0)))
}

fn oval(rng: &mut Rng, size: f64, ratio: f64) -> Vec<DVec2> {
    closed_stroke(rng, size, |laps| DVec2::from_angle(laps * TAU) * DVec2::new(size, size * ratio))
}

fn polygon(rng: &mut Rng, size: f64, count: usize) -> Vec<DVec2> {
    let squash = DVec2::new(size, size * between(rng, 0.75, 1.0));
    let corners =
        Vec::from_iter((0..count).map(|k| {
            DVec2::from_angle((k as f64 + between(rng, -0.15, 0.15)) * TAU / count as f64) * squash
        }));
    closed_stroke(rng, size, |laps| {
        let progress = laps * count as f64;
        corners[progress as usize % count].lerp(corners[(progress as usize + 1) % count], progress.fract())
    })
}

/// Returns the fraction of random strokes that are recognised correctly.
fn success_rate(
    draw: impl Fn(&mut Rng, f64) -> Vec<DVec2>,
    is_right: impl Fn(Option<SketchedShape>, f64) -> bool,
) -> f64 {
    let trial = |seed: &u64| {
        let mut rng = Rng::with_seed(*seed);
        let size = between(&mut rng, 60.0, 260.0);
        is_right(recognise(&draw(&mut rng, size), 1.0), size)
    };
    (0..TRIALS).filter(trial).count() as f64 / TRIALS as f64
}

#[test]
fn rough_shapes_are_recognised() {
    let corners = |count| {
        success_rate(
            |rng, size| polygon(rng, size, count),
            |shape, _| matches!(shape, Some(SketchedShape::Polygon(found)) if found.len() == count),
        )
    };
    let rates = [
        success_rate(
            |rng, _| rough_stroke(rng, 4.0, [0.0, 1.0], |t| DVec2::from_angle(9.0 * t) * 3.0),
            |shape, _| matches!(shape, Some(SketchedShape::Dot(_))),
        ),
        success_rate(
            |rng, size| rough_stroke(rng, size, [-1.0, 1.0], |t| DVec2::X * size * t),
            |shape, size| matches!(shape, Some(SketchedShape::Line([from, to])) if (from.distance(to) / size - 2.0).abs() < 0.2),
        ),
        success_rate(
            |rng, size| {
                let ratio = between(rng, 0.9, 1.0);
                oval(rng, size, ratio)
            },
            |shape, size| matches!(shape, Some(SketchedShape::Circle(_, radius)) if (radius / size - 0.975).abs() < 0.08),
        ),
        success_rate(
            |rng, size| {
                let ratio = between(rng, 0.35, 0.7);
                oval(rng, size, ratio)
            },
            |shape, size| matches!(shape, Some(SketchedShape::Ellipse(_, [a, b])) if (a.length().max(b.length()) / size - 1.0).abs() < 0.12),
        ),
        corners(3),
        corners(4),
        corners(5),
    ];
    println!("dot, line, circle, ellipse, 3, 4 and 5 corners: {rates:?}");
    assert!(rates.iter().all(|rate| *rate >= 0.95), "{rates:?}");
}

#[test]
fn scribbles_stay_ink() {
    let wander = |rng: &mut Rng, size: f64| {
        let loops = [0; 4].map(|_| {
            (
                size * between(rng, 0.25, 0.5),
                between(rng, 1.5, 6.0) * if rng.bool() { 1.0 } else { -1.0 },
                rng.f64(),
            )
        });
        rough_stroke(rng, size, [0.0, 1.0], |t| {
            loops
                .iter()
                .map(|(radius, rate, phase)| DVec2::from_angle(TAU * (rate * t + phase)) * *radius)
                .sum()
        })
    };
    let paths: [fn(f64) -> DVec2; 6] = [
        |t| DVec2::new(2.0 * t, ((7.0 * t).fract() - 0.5).abs()),
        |t| DVec2::from_angle(2.5 * TAU * t) * (0.2 + t),
        |t| DVec2::new((TAU * t).sin(), (2.0 * TAU * t).sin() / 2.0),
        |t| DVec2::new(2.0 * t, 0.0) + DVec2::from_angle(5.0 * TAU * t) * 0.25,
        |t| DVec2::from_angle(TAU * t) * (0.7 + 0.3 * (5.0 * TAU * t).cos()),
        |t| DVec2::new(t, 2.0 * (t - 0.3).abs()),
    ];
    let stays = |shape: Option<SketchedShape>, _| shape.is_none();
    let mut rates = Vec::from(paths.map(|path| {
        success_rate(|rng, size| rough_stroke(rng, size, [0.0, 1.0], |t| path(t) * size), stays)
    }));
    rates.push(success_rate(wander, stays));
    println!("zigzag, spiral, eight, handwriting, flower, tick and tangle: {rates:?}");
    assert!(rates.iter().all(|rate| *rate >= 0.95), "{rates:?}");
}
