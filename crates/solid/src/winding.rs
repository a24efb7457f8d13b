//! Winding numbers, which tell whether a facet is inside a solid.
//!
//! A ray is cast from a point infinitely close to a corner of the facet. This symbolic perturbation needs no
//! new numbers, and its ray can meet no edge.

use std::cmp::Ordering;

use crate::facet::{Bounds, Facet};
use crate::polyhedron::Polyhedron;
use crate::vertex::{Vertex, orientation};

/// The winding numbers of a surface around the points just in front of a facet and just behind it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Winding {
    pub front: i32,
    pub back: i32,
    /// The lowest index among the surface's facets that lie on this one, if any do.
    pub first_coplanar: Option<usize>,
}

impl Polyhedron {
    /// Returns the winding numbers of this surface around a facet. The surface must not pass through the
    /// inside of the facet.
    pub(super) fn winding(&self, facet: &Facet) -> Winding {
        let axis = facet.plane.dominant_axis();
        let ray_sign = facet.plane.normal_sign(axis);
        // The point is a, plus ε towards b, plus ε² towards c: the first sign that is not zero decides.
        let probe = [0, 1, facet.corners.len() - 1].map(|k| facet.vertex(k));
        let sign = |test: &dyn Fn(&Vertex) -> Ordering| {
            probe.into_iter().map(test).find(|sign| sign.is_ne()).unwrap_or(Ordering::Equal)
        };
        let mut far = probe[0].approx;
        far[axis] = f64::from(ray_sign as i8) * 1e15;

        let mut winding = Winding::default();
        for (index, other) in self.facets_near(Bounds::from_corners(probe[0].approx, far)) {
            let normal_sign = other.plane.normal_sign(axis);
            let is_exit = normal_sign == ray_sign;
            let is_within =
                |k| sign(&|p| orientation(axis, other.vertex(k), other.vertex(k + 1), p)) == normal_sign;
            if normal_sign.is_eq() {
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
                winding.first_coplanar = Some(winding.first_coplanar.map_or(index, |first| first.min(index)));
            }
        }
        winding
    }
}
