//! The strokes here are synthetic: ideal shapes with a wobble, a tremble and an uneven pace, which
//! stop short of their start or run past it.

use std::f64::consts::TAU;

use fastrand::Rng;
use glam::DVec2;

use super::recognition::{Shape, recognise};

const EACH: u64 = 200;

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// A hand's way along a path from 0 to 1, for a shape of about this radius.
fn by_hand(rng: &mut Rng, size: f64, [from, to]: [f64; 2], path: impl Fn(f64) -> DVec2) -> Vec<DVec2> {
    let waves = [0; 6].map(|_| {
        (
            DVec2::from_angle(rng.f64() * TAU) * size * between(rng, 0.004, 0.022),
            between(rng, 0.5, 5.0),
            rng.f64(),
        )
    });
    let (count, pace, tremble) = (rng.usize(30..160), between(rng, -0.9, 0.9), between(rng, 0.5, 2.5));
    let (middle, turn) = (DVec2::new(between(rng, 300.0, 900.0), 400.0), DVec2::from_angle(rng.f64() * TAU));
    let pixel = |k: usize| {
        let time = k as f64 / count as f64;
        let part = time + pace * (2.0 * TAU * time).sin() / (2.0 * TAU);
        let wobble: DVec2 =
            waves.iter().map(|(swing, rate, phase)| *swing * (TAU * (rate * part + phase)).sin()).sum();
        let shake = DVec2::new(between(rng, -tremble, tremble), between(rng, -tremble, tremble));
        (middle + turn.rotate(path(from + (to - from) * part) + wobble) + shake).round()
    };
    (0..=count).map(pixel).collect()
}

fn round(rng: &mut Rng, size: f64, path: impl Fn(f64) -> DVec2) -> Vec<DVec2> {
    let (start, laps) = (rng.f64(), between(rng, 0.9, 1.12) * if rng.bool() { 1.0 } else { -1.0 });
    by_hand(rng, size, [start, start + laps], |part| path(part.rem_euclid(1.0)))
}

fn oval(rng: &mut Rng, size: f64, ratio: f64) -> Vec<DVec2> {
    round(rng, size, |laps| DVec2::from_angle(laps * TAU) * DVec2::new(size, size * ratio))
}

fn polygon(rng: &mut Rng, size: f64, count: usize) -> Vec<DVec2> {
    let squash = DVec2::new(size, size * between(rng, 0.75, 1.0));
    let corners =
        Vec::from_iter((0..count).map(|k| {
            DVec2::from_angle((k as f64 + between(rng, -0.15, 0.15)) * TAU / count as f64) * squash
        }));
    round(rng, size, |laps| {
        let way = laps * count as f64;
        corners[way as usize % count].lerp(corners[(way as usize + 1) % count], way.fract())
    })
}

fn share(draw: impl Fn(&mut Rng, f64) -> Vec<DVec2>, is_right: impl Fn(Option<Shape>, f64) -> bool) -> f64 {
    let trial = |seed: &u64| {
        let mut rng = Rng::with_seed(*seed);
        let size = between(&mut rng, 60.0, 260.0);
        is_right(recognise(&draw(&mut rng, size), 1.0), size)
    };
    (0..EACH).filter(trial).count() as f64 / EACH as f64
}

#[test]
fn rough_shapes_are_recognised() {
    let corners = |count| {
        share(
            |rng, size| polygon(rng, size, count),
            |shape, _| matches!(shape, Some(Shape::Polygon(own)) if own.len() == count),
        )
    };
    let shares = [
        share(
            |rng, _| by_hand(rng, 4.0, [0.0, 1.0], |part| DVec2::from_angle(9.0 * part) * 3.0),
            |shape, _| matches!(shape, Some(Shape::Dot(_))),
        ),
        share(
            |rng, size| by_hand(rng, size, [-1.0, 1.0], |part| DVec2::X * size * part),
            |shape, size| matches!(shape, Some(Shape::Line([from, to])) if (from.distance(to) / size - 2.0).abs() < 0.2),
        ),
        share(
            |rng, size| {
                let ratio = between(rng, 0.9, 1.0);
                oval(rng, size, ratio)
            },
            |shape, size| matches!(shape, Some(Shape::Circle(_, radius)) if (radius / size - 0.975).abs() < 0.08),
        ),
        share(
            |rng, size| {
                let ratio = between(rng, 0.35, 0.7);
                oval(rng, size, ratio)
            },
            |shape, size| matches!(shape, Some(Shape::Ellipse(_, [a, b])) if (a.length().max(b.length()) / size - 1.0).abs() < 0.12),
        ),
        corners(3),
        corners(4),
        corners(5),
    ];
    println!("dot, line, circle, ellipse, 3, 4 and 5 corners: {shares:?}");
    assert!(shares.iter().all(|share| *share >= 0.95), "{shares:?}");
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
        by_hand(rng, size, [0.0, 1.0], |part| {
            loops
                .iter()
                .map(|(radius, rate, phase)| DVec2::from_angle(TAU * (rate * part + phase)) * *radius)
                .sum()
        })
    };
    let paths: [fn(f64) -> DVec2; 6] = [
        |part| DVec2::new(2.0 * part, ((7.0 * part).fract() - 0.5).abs()),
        |part| DVec2::from_angle(2.5 * TAU * part) * (0.2 + part),
        |part| DVec2::new((TAU * part).sin(), (2.0 * TAU * part).sin() / 2.0),
        |part| DVec2::new(2.0 * part, 0.0) + DVec2::from_angle(5.0 * TAU * part) * 0.25,
        |part| DVec2::from_angle(TAU * part) * (0.7 + 0.3 * (5.0 * TAU * part).cos()),
        |part| DVec2::new(part, 2.0 * (part - 0.3).abs()),
    ];
    let stays = |shape: Option<Shape>, _| shape.is_none();
    let mut shares = Vec::from(
        paths.map(|path| share(|rng, size| by_hand(rng, size, [0.0, 1.0], |part| path(part) * size), stays)),
    );
    shares.push(share(wander, stays));
    println!("zigzag, spiral, eight, handwriting, flower, tick and tangle: {shares:?}");
    assert!(shares.iter().all(|share| *share >= 0.95), "{shares:?}");
}
