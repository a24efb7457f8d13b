//! Whether a facet is inside a solid. The test is made at a point infinitely close to a corner, so it needs no
//! new numbers, and its ray can meet no edge.

use std::cmp::Ordering;

use crate::facet::{Bounds, Facet};
use crate::point::{Point, turn};
use crate::polyhedron::Polyhedron;

/// How often a surface winds round the two sides of a facet.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Winding {
    pub front: i32,
    pub back: i32,
    /// The lowest number of a facet of that surface that lies on this one.
    pub first_contact: Option<usize>,
}

impl Polyhedron {
    /// The surface must not pass through the inside of the facet.
    pub(super) fn winding(&self, facet: &Facet) -> Winding {
        let axis = facet.plane.axis();
        let heading = facet.plane.sense(axis);
        // The point is a, plus ε towards b, plus ε² towards c: the first sign that is not zero decides.
        let probe = [0, 1, facet.corners.len() - 1].map(|k| facet.point(k));
        let sign = |test: &dyn Fn(&Point) -> Ordering| {
            probe.into_iter().map(test).find(|sign| sign.is_ne()).unwrap_or(Ordering::Equal)
        };
        let mut far = probe[0].near;
        far[axis] = f64::from(heading as i8) * 1e15;

        let mut winding = Winding::default();
        for (number, other) in self.near(Bounds::from_corners(probe[0].near, far)) {
            let sense = other.plane.sense(axis);
            let is_exit = sense == heading;
            let is_within = |k| sign(&|p| turn(axis, other.point(k), other.point(k + 1), p)) == sense;
            if sense.is_eq() {
                continue;
            }
            let side = sign(&|p| other.plane.side(p));
            let is_ahead = side.is_ne() && side.is_lt() == is_exit;
            if !(is_ahead || side.is_eq()) || !(0..other.corners.len()).all(is_within) {
                continue;
            }
            let crossing = if is_exit { 1 } else { -1 };
            winding.back += crossing;
            if is_ahead {
                winding.front += crossing;
            } else {
                winding.first_contact = Some(winding.first_contact.map_or(number, |first| first.min(number)));
            }
        }
        winding
    }
}
