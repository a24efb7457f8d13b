use std::sync::Arc;

use glam::DVec3;

use crate::edges::{Edge, Numbering, boundary, is_between};
use crate::facet::Facet;
use crate::point::{GridPoint, Point};
use crate::polyhedron::Polyhedron;
use crate::progress::Progress;
use crate::{MAX_FACETS, SolidError};

/// Triangles on the grid in which each edge is matched by its opposite.
#[derive(Debug, PartialEq)]
pub struct ClosedMesh(Vec<[GridPoint; 3]>);

/// An edge at which a mesh does not close.
#[derive(Debug, PartialEq)]
pub struct Gap {
    pub ends: [DVec3; 2],
    pub triangle: usize,
    /// Another triangle that runs the same way along it. Without one, the mesh is open here.
    pub rival: Option<usize>,
}

impl ClosedMesh {
    pub fn new(triangles: Vec<[GridPoint; 3]>) -> Result<Self, Gap> {
        let corners: Vec<Point> = triangles.as_flattened().iter().map(|&corner| corner.into()).collect();
        let mut numbering = Numbering::default();
        let numbers: Vec<_> = corners.iter().map(|corner| numbering.number(corner)).collect();
        let edges = || numbers.as_chunks::<3>().0.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let Some(&gap) = boundary(edges(), &numbering.points).first() else { return Ok(Self(triangles)) };

        let ends = |edge: Edge| edge.map(|number| &numbering.points[number as usize]);
        let [from, to] = ends(gap);
        let covers = |edge: &Edge| {
            let [a, b] = ends(*edge);
            (a == from || is_between(a, from, to)) && (b == to || is_between(from, to, b))
        };
        let mut owners = edges().enumerate().filter(|(_, edge)| covers(edge)).map(|(k, _)| k / 3);
        Err(Gap {
            ends: [from.place(), to.place()],
            triangle: owners.next().unwrap_or_default(),
            rival: owners.next(),
        })
    }

    pub fn triangle_count(&self) -> usize {
        self.0.len()
    }

    /// The least and the greatest corner of its box, in units.
    pub fn extent(&self) -> Option<[DVec3; 2]> {
        let corners = self.0.as_flattened().iter().map(|corner| [corner.place(); 2]);
        corners.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    }

    /// The steps from each corner to the next, with the sign in the lowest bit, in groups of seven bits.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (mut bytes, mut before) = (Vec::new(), [0; 3]);
        for corner in self.0.as_flattened() {
            for (now, before) in corner.steps().into_iter().zip(&mut before) {
                let step = now - std::mem::replace(before, now);
                let mut rest = ((step << 1) ^ (step >> 63)) as u64;
                while rest >= 0x80 {
                    bytes.push(rest as u8 | 0x80);
                    rest >>= 7;
                }
                bytes.push(rest as u8);
            }
        }
        bytes
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (mut corners, mut steps, mut count) = (Vec::new(), [0; 3], 0);
        for groups in bytes.split_inclusive(|byte| *byte < 0x80) {
            if groups.len() > 7 || *groups.last()? >= 0x80 || count >= 9 * MAX_FACETS {
                return None;
            }
            let number = groups.iter().rfold(0, |high, group| high << 7 | i64::from(group & 0x7f));
            steps[count % 3] += (number >> 1) ^ -(number & 1);
            count += 1;
            if count % 3 == 0 {
                corners.push(GridPoint::new(steps).ok()?);
            }
        }
        Self::new(corners.as_chunks().0.into()).ok().filter(|_| count % 9 == 0)
    }

    /// All that it winds round: parts that overlap are united, and one that is inside out is turned.
    pub fn solid(&self, progress: &Progress) -> Result<Polyhedron, SolidError> {
        Polyhedron::enclosed_by(
            self.0.iter().copied().filter_map(Facet::triangle).map(Arc::new).collect(),
            progress,
        )
    }
}
