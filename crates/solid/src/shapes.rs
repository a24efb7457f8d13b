//! Boxes, prisms and the Platonic solids.

use std::array::from_fn;
use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::SolidError;
use crate::facet::Facet;
use crate::numbers::{Given, across};
use crate::plane::Plane;
use crate::point::GridPoint;
use crate::polyhedron::Polyhedron;
use crate::progress::Progress;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Platonic {
    Tetrahedron,
    Cube,
    Octahedron,
    Dodecahedron,
    Icosahedron,
}

impl Polyhedron {
    /// With its edges along the axes, between two opposite corners.
    pub fn cuboid(a: GridPoint, b: GridPoint) -> Result<Self, SolidError> {
        let (a, b) = (a.steps(), b.steps());
        Self::convex([from_fn(|k| a[k].min(b[k])), from_fn(|k| a[k].max(b[k]))], &[])
    }

    /// The part of a box that is behind all of some planes.
    pub(super) fn convex([low, high]: [[Given; 3]; 2], cuts: &[Plane]) -> Result<Self, SolidError> {
        let walls: [_; 3] = from_fn(|k| [Plane::square_to(k, high[k]), -Plane::square_to(k, low[k])]);
        let mut planes = walls.as_flattened().to_vec();
        for cut in cuts {
            if !planes.contains(cut) {
                planes.push(*cut);
            }
        }
        let corners: [_; 8] = from_fn(|bits| from_fn(|k| [low, high][bits >> k & 1][k].into()));
        // A plane that misses the box is left out, since where it meets the walls may be out of range.
        if planes.iter().any(|plane| corners.iter().all(|&corner| plane.height(corner) >= 0)) {
            return Ok(Self::default());
        }
        planes.retain(|plane| corners.iter().any(|&corner| plane.height(corner) >= 0));

        let face = |plane: &Plane| {
            let [u, v] = across(plane.axis()).map(|k| walls[k]);
            let mut fences = [u[0], v[0], u[1], v[1]];
            if plane.sense(plane.axis()).is_lt() {
                fences.reverse();
            }
            planes.iter().filter(|other| *other != plane).try_fold(
                Facet::fenced(*plane, &fences),
                |facet, other| {
                    let [behind, _] = facet.split(other);
                    behind
                },
            )
        };
        Self::new(planes.iter().filter_map(face).map(Arc::new).collect())
    }

    /// Upright on a polygon of the plane z = 0, which may cross itself.
    pub fn prism(base: &[DVec2], height: f64, progress: &Progress) -> Result<Self, SolidError> {
        let level =
            |z| base.iter().map(|corner| GridPoint::nearest(corner.extend(z))).collect::<Result<Vec<_>, _>>();
        let (low, high) = (level(0.0)?, level(height)?);
        let triangles = (0..base.len()).flat_map(|k| {
            let next = (k + 1) % base.len();
            [[low[k], low[next], high[next]], [low[k], high[next], high[k]]]
        });
        // Each lid joins ever further corners, so that few of its triangles overlap.
        let mut lid = Vec::new();
        let mut left: Vec<_> = (0..base.len()).collect();
        while left.len() > 2 {
            lid.extend(left.windows(3).step_by(2).map(|ear| [ear[0], ear[1], ear[2]]));
            let last = left.last().copied().filter(|_| left.len() % 2 == 0);
            left = left.into_iter().step_by(2).chain(last).collect();
        }
        let lids =
            lid.into_iter().flat_map(|[a, b, c]| [[high[a], high[b], high[c]], [low[c], low[b], low[a]]]);
        Self::enclosed_by(triangles.chain(lids).filter_map(Facet::triangle).map(Arc::new).collect(), progress)
    }

    /// As regular as the grid allows, and with flat faces.
    pub fn platonic(shape: Platonic, centre: GridPoint, edge: f64) -> Result<Self, SolidError> {
        let golden = (1.0 + 5f64.sqrt()) / 2.0;
        // The offset is rounded before it is turned or mirrored, so that the solid keeps those symmetries.
        let steps = |offset: DVec3| GridPoint::nearest(offset * edge.abs()).map(GridPoint::steps);
        let about = |offset: [Given; 3]| GridPoint::new(from_fn(|k| centre.steps()[k] + offset[k]));
        let hull =
            |offsets: Vec<_>| Self::hull(&offsets.into_iter().map(about).collect::<Result<Vec<_>, _>>()?);
        match shape {
            Platonic::Tetrahedron => {
                let mut corners = images(steps(DVec3::splat(8f64.sqrt().recip()))?);
                corners.retain(|corner| corner.iter().map(|x| x.signum()).product::<Given>() > 0);
                hull(corners)
            }
            Platonic::Cube => hull(images(steps(DVec3::splat(0.5))?)),
            Platonic::Octahedron => hull(images(steps(DVec3::X * 0.5f64.sqrt())?)),
            Platonic::Icosahedron => hull(images(steps(DVec3::new(0.0, 0.5, golden / 2.0))?)),
            // Five rounded corners would not be in a plane, so each face is put through three of them.
            Platonic::Dodecahedron => {
                let [cube, ridge] = [DVec3::splat(golden / 2.0), DVec3::new(0.0, 0.5, golden * golden / 2.0)];
                let ([c, ..], ridge) = (steps(cube)?, steps(ridge)?);
                if ridge[2] <= c || ridge[1] >= c {
                    return hull(images([c; 3]));
                }
                let mut faces = Vec::new();
                for ((a, b), tip) in images([c, c, c]).into_iter().zip(images([-c, c, c])).zip(images(ridge))
                {
                    let plane = Plane::through([about(a)?, about(b)?, about(tip)?]);
                    faces.extend(
                        plane.map(
                            |plane| if plane.height(centre.coefficients()) < 0 { plane } else { -plane },
                        ),
                    );
                }
                let reach = ridge[2] + 4;
                Self::convex([about([-reach; 3])?.steps(), about([reach; 3])?.steps()], &faces)
            }
        }
    }
}

/// Under all changes of sign and cyclic changes of axis, always in the same order.
fn images(offset: [Given; 3]) -> Vec<[Given; 3]> {
    (0..24).map(|n| from_fn(|k| offset[(k + n / 8) % 3] * if n >> k & 1 == 0 { 1 } else { -1 })).collect()
}
