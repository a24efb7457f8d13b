//! Boxes, prisms and the Platonic solids.

use std::array::from_fn;
use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::SolidError;
use crate::facet::Facet;
use crate::numbers::{GridCoordinate, other_axes};
use crate::plane::ExactPlane;
use crate::polyhedron::Polyhedron;
use crate::progress::SolidProgress;
use crate::vertex::GridPoint;

/// One of the five regular solids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Platonic {
    Tetrahedron,
    Cube,
    Octahedron,
    Dodecahedron,
    Icosahedron,
}

impl Polyhedron {
    /// Returns the axis-aligned box with two opposite corners.
    pub fn cuboid(a: GridPoint, b: GridPoint) -> Result<Self, SolidError> {
        let (a, b) = (a.steps(), b.steps());
        Self::convex([from_fn(|k| a[k].min(b[k])), from_fn(|k| a[k].max(b[k]))], &[])
    }

    /// Returns the part of a box that is behind all the given planes. The box is its two corners, in steps.
    pub(super) fn convex(
        [low, high]: [[GridCoordinate; 3]; 2],
        cuts: &[ExactPlane],
    ) -> Result<Self, SolidError> {
        let walls: [_; 3] = from_fn(|k| {
            [ExactPlane::perpendicular_to_axis(k, high[k]), -ExactPlane::perpendicular_to_axis(k, low[k])]
        });
        let mut planes = walls.as_flattened().to_vec();
        for cut in cuts {
            if !planes.contains(cut) {
                planes.push(*cut);
            }
        }
        let corners: [_; 8] = from_fn(|bits| from_fn(|k| [low, high][bits >> k & 1][k].into()));
        // A plane that misses the box is left out, since where it meets the walls may be out of range.
        if planes.iter().any(|plane| corners.iter().all(|&corner| plane.evaluate(corner) >= 0)) {
            return Ok(Self::default());
        }
        planes.retain(|plane| corners.iter().any(|&corner| plane.evaluate(corner) >= 0));

        let face = |plane: &ExactPlane| {
            let [u, v] = other_axes(plane.dominant_axis()).map(|k| walls[k]);
            let mut edge_planes = [u[0], v[0], u[1], v[1]];
            if plane.normal_sign(plane.dominant_axis()).is_lt() {
                edge_planes.reverse();
            }
            planes.iter().filter(|other| *other != plane).try_fold(
                Facet::from_edge_planes(*plane, &edge_planes),
                |facet, other| {
                    let [behind, _] = facet.split(other);
                    behind
                },
            )
        };
        Self::new(planes.iter().filter_map(face).map(Arc::new).collect())
    }

    /// Returns the right prism on a polygon in the plane z = 0. The polygon may intersect itself.
    pub fn prism(base: &[DVec2], height: f64, progress: &SolidProgress) -> Result<Self, SolidError> {
        let corners_at =
            |z| base.iter().map(|corner| GridPoint::nearest(corner.extend(z))).collect::<Result<Vec<_>, _>>();
        let (low, high) = (corners_at(0.0)?, corners_at(height)?);
        let triangles = (0..base.len()).flat_map(|k| {
            let next = (k + 1) % base.len();
            [[low[k], low[next], high[next]], [low[k], high[next], high[k]]]
        });
        // Each round cuts off every other corner, so that few of the cap's triangles overlap.
        let mut cap = Vec::new();
        let mut remaining: Vec<_> = (0..base.len()).collect();
        while remaining.len() > 2 {
            cap.extend(remaining.windows(3).step_by(2).map(|ear| [ear[0], ear[1], ear[2]]));
            let last = remaining.last().copied().filter(|_| remaining.len() % 2 == 0);
            remaining = remaining.into_iter().step_by(2).chain(last).collect();
        }
        let caps =
            cap.into_iter().flat_map(|[a, b, c]| [[high[a], high[b], high[c]], [low[c], low[b], low[a]]]);
        Self::enclosed_by(triangles.chain(caps).filter_map(Facet::triangle).map(Arc::new).collect(), progress)
    }

    /// Returns a Platonic solid with an edge length in units. It is as regular as the grid allows, and its
    /// faces are exactly flat.
    pub fn platonic(shape: Platonic, centre: GridPoint, edge: f64) -> Result<Self, SolidError> {
        let golden = (1.0 + 5f64.sqrt()) / 2.0;
        // The offset is rounded before it is turned or mirrored, so that the solid keeps those symmetries.
        let steps = |offset: DVec3| GridPoint::nearest(offset * edge.abs()).map(GridPoint::steps);
        let from_centre =
            |offset: [GridCoordinate; 3]| GridPoint::new(from_fn(|k| centre.steps()[k] + offset[k]));
        let hull = |offsets: Vec<_>| {
            Self::convex_hull(&offsets.into_iter().map(from_centre).collect::<Result<Vec<_>, _>>()?)
        };
        match shape {
            Platonic::Tetrahedron => {
                let mut corners = symmetric_images(steps(DVec3::splat(8f64.sqrt().recip()))?);
                corners.retain(|corner| corner.iter().map(|x| x.signum()).product::<GridCoordinate>() > 0);
                hull(corners)
            }
            Platonic::Cube => hull(symmetric_images(steps(DVec3::splat(0.5))?)),
            Platonic::Octahedron => hull(symmetric_images(steps(DVec3::X * 0.5f64.sqrt())?)),
            Platonic::Icosahedron => hull(symmetric_images(steps(DVec3::new(0.0, 0.5, golden / 2.0))?)),
            // Five rounded corners would not be in a plane, so each face is put through three of them.
            Platonic::Dodecahedron => {
                let [c, ..] = steps(DVec3::splat(golden / 2.0))?;
                let ridge = steps(DVec3::new(0.0, 0.5, golden * golden / 2.0))?;
                if ridge[2] <= c || ridge[1] >= c {
                    return hull(symmetric_images([c; 3]));
                }
                let mut faces = Vec::new();
                for ((a, b), tip) in symmetric_images([c, c, c])
                    .into_iter()
                    .zip(symmetric_images([-c, c, c]))
                    .zip(symmetric_images(ridge))
                {
                    let plane = ExactPlane::through([from_centre(a)?, from_centre(b)?, from_centre(tip)?]);
                    faces.extend(
                        plane.map(
                            |plane| if plane.evaluate(centre.coefficients()) < 0 { plane } else { -plane },
                        ),
                    );
                }
                let half_width = ridge[2] + 4;
                Self::convex(
                    [from_centre([-half_width; 3])?.steps(), from_centre([half_width; 3])?.steps()],
                    &faces,
                )
            }
        }
    }
}

/// Returns a vector's images under all changes of sign and cyclic permutations of the axes, in a fixed order.
fn symmetric_images(offset: [GridCoordinate; 3]) -> Vec<[GridCoordinate; 3]> {
    (0..24).map(|n| from_fn(|k| offset[(k + n / 8) % 3] * if n >> k & 1 == 0 { 1 } else { -1 })).collect()
}
