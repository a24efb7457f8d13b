use std::array::from_fn;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::Neg;

use bnum::cast::As;
use glam::DVec3;
use num_integer::Integer;

use crate::numbers::{Coefficient, Given, Wide, certain_sign, cross, dot, spatial, widen};
use crate::point::{GridPoint, Point, STEPS};

/// A directed plane through three places of the grid. Its normal points to its front.
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    exact: [Coefficient; 4],
    near: [f64; 4],
}

impl Plane {
    /// The points run counter-clockwise as seen from the front. None if they are in line.
    pub fn through(points: [GridPoint; 3]) -> Option<Self> {
        Self::unreduced(points).map(Self::reduced)
    }

    pub fn facing(point: GridPoint, normal: GridPoint) -> Option<Self> {
        Self::with_normal(point.coefficients(), normal.coefficients()).map(Self::reduced)
    }

    /// Quicker to make, but good only for sides and meetings: it may differ from an equal plane.
    pub(super) fn unreduced(points: [GridPoint; 3]) -> Option<Self> {
        let [a, b, c] = points.map(GridPoint::coefficients);
        Self::with_normal(a, cross(from_fn(|k| b[k] - a[k]), from_fn(|k| c[k] - a[k])))
    }

    pub(super) fn with_normal(point: [Coefficient; 3], normal: [Coefficient; 3]) -> Option<Self> {
        (normal != [0; 3]).then(|| Self::new([normal[0], normal[1], normal[2], -dot(normal, point)]))
    }

    /// Square to an axis, and facing along it.
    pub(super) fn square_to(axis: usize, at: Given) -> Self {
        Self::new(from_fn(|k| if k == 3 { (-at).into() } else { (k == axis).into() }))
    }

    pub(super) fn new(exact: [Coefficient; 4]) -> Self {
        Self { exact, near: exact.map(|x| x as f64) }
    }

    /// In lowest terms, so that equal planes have equal numbers.
    pub(super) fn reduced(self) -> Self {
        let mut common = 0;
        for entry in self.exact {
            common = if common == 0 { entry.abs() } else { common.gcd(&(entry % common)) };
        }
        Self::new(self.exact.map(|x| x / common))
    }

    pub(super) fn moved(&self, by: [Given; 3]) -> Self {
        let [x, y, z, offset] = self.exact;
        Self::new([x, y, z, offset - dot([x, y, z], by.map(Coefficient::from))])
    }

    pub fn normal(&self) -> DVec3 {
        DVec3::from(spatial(self.near)).normalize()
    }

    /// How far a place is in front, in units and rounded.
    pub fn distance(&self, place: DVec3) -> f64 {
        let normal = DVec3::from(spatial(self.near));
        (normal.dot(place) + self.near[3] / STEPS) / normal.length()
    }

    /// The axis that it faces most squarely.
    pub(super) fn axis(&self) -> usize {
        (0..3).max_by_key(|&k| self.exact[k].abs()).unwrap_or_default()
    }

    /// Whether it faces along an axis or against it.
    pub(super) fn sense(&self, axis: usize) -> Ordering {
        self.exact[axis].cmp(&0)
    }

    /// In proportion to the distance in front.
    pub(super) fn height(&self, point: [Coefficient; 3]) -> Coefficient {
        dot(spatial(self.exact), point) + self.exact[3]
    }

    /// `Greater` in front.
    pub(super) fn side(&self, point: &Point) -> Ordering {
        let normal = spatial(self.near);
        let size = dot(normal.map(f64::abs), from_fn(|k| point.size(k))) + self.near[3].abs();
        certain_sign(dot(normal, point.near) + self.near[3], size).unwrap_or_else(|| match point.on_grid() {
            Some(point) => self.height(point).cmp(&0),
            None => {
                let (plane, point) = (widen(self.exact), point.entries());
                (dot(spatial(plane), spatial(point)) + plane[3] * point[3]).cmp(&0.as_())
            }
        })
    }

    pub(super) fn meet(&self, other: &Self) -> Line {
        let (p, q) = (widen(self.exact), widen(other.exact));
        Line { direction: cross(spatial(p), spatial(q)), moment: from_fn(|k| p[3] * q[k] - q[3] * p[k]) }
    }
}

impl Neg for Plane {
    type Output = Self;

    fn neg(self) -> Self {
        Self { exact: self.exact.map(Neg::neg), near: self.near.map(Neg::neg) }
    }
}

impl PartialEq for Plane {
    fn eq(&self, other: &Self) -> bool {
        self.exact == other.exact
    }
}

impl Eq for Plane {}

impl Hash for Plane {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.exact.iter().for_each(|&x| state.write_i128(x));
    }
}

/// The directed line in which two planes meet: the six minors of their coordinates.
pub(super) struct Line {
    direction: [Wide; 3],
    moment: [Wide; 3],
}

impl Line {
    /// The four-dimensional cross product of its two planes and a third, which must cross it.
    pub fn meet(&self, plane: &Plane) -> Point {
        let plane = widen(plane.exact);
        let [x, y, z] = cross(spatial(plane), self.moment);
        let [u, v, w] = self.direction.map(|entry| entry * plane[3]);
        Point::new([x - u, y - v, z - w, dot(spatial(plane), self.direction)])
    }
}
