//! Seeded random inputs for property tests.

use fastrand::Rng;
use glam::DVec2;

use crate::{Complex, Point, Triple};

/// A seeded source of test inputs, with coordinates between −5 and 5.
pub struct Random {
    pub rng: Rng,
    /// Whether numbers, triples and points get an imaginary part.
    pub is_complex: bool,
}

impl Random {
    /// Returns one source for each of `count` trials, alternately real and complex.
    pub fn trials(count: u64) -> impl Iterator<Item = Self> {
        (0..count).map(|seed| Self { rng: Rng::with_seed(seed), is_complex: seed % 2 == 1 })
    }

    pub fn real(&mut self) -> f64 {
        self.rng.f64() * 10.0 - 5.0
    }

    pub fn position(&mut self) -> DVec2 {
        DVec2::new(self.real(), self.real())
    }

    pub fn number(&mut self) -> Complex {
        Complex::new(self.real(), if self.is_complex { self.real() } else { 0.0 })
    }

    pub fn triple(&mut self) -> Triple {
        Triple::new(self.number(), self.number(), self.number())
    }

    pub fn point(&mut self) -> Point {
        Point::from_triple(self.triple()).unwrap()
    }
}
