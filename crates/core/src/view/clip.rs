//! Cutting marks down to the screen, in double precision, before they are handed to the GPU.

use std::ops::RangeInclusive;

use glam::DVec2;

/// An upright box in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub min: DVec2,
    pub max: DVec2,
}

impl Bounds {
    /// A screen of this size, and a margin round it.
    pub fn screen(size: DVec2, margin: f64) -> Self {
        Self { min: DVec2::splat(-margin), max: size + margin }
    }

    pub fn distance(&self, pixel: DVec2) -> f64 {
        pixel.distance(pixel.clamp(self.min, self.max))
    }

    pub fn contains(&self, pixel: DVec2) -> bool {
        pixel.cmpge(self.min).all() && pixel.cmple(self.max).all()
    }

    /// The ends of the part of `start + t * step`, for t in `span`, that is inside.
    pub fn cut(&self, start: DVec2, step: DVec2, span: RangeInclusive<f64>) -> Option<[DVec2; 2]> {
        let (mut first, mut last) = span.into_inner();
        for k in 0..2 {
            let (enter, leave) = ((self.min[k] - start[k]) / step[k], (self.max[k] - start[k]) / step[k]);
            if step[k] != 0.0 {
                (first, last) = (first.max(enter.min(leave)), last.min(enter.max(leave)));
            } else if !(self.min[k]..=self.max[k]).contains(&start[k]) {
                return None;
            }
        }
        let ends = [first, last].map(|t| start + step * t);
        (first <= last && ends.iter().all(|end| end.is_finite())).then_some(ends)
    }

    /// Cuts a polygon with each side in turn (Sutherland and Hodgman).
    pub fn cut_polygon(&self, corners: &mut Vec<DVec2>) {
        if corners.iter().all(|&corner| self.contains(corner)) {
            return;
        }
        for (k, edge, inward) in
            [(0, self.min.x, 1.0), (0, self.max.x, -1.0), (1, self.min.y, 1.0), (1, self.max.y, -1.0)]
        {
            let count = corners.len();
            for index in 0..count {
                let (from, to) = (corners[index], corners[(index + 1) % count]);
                let (from_depth, to_depth) = ((from[k] - edge) * inward, (to[k] - edge) * inward);
                if from_depth >= 0.0 {
                    corners.push(from);
                }
                if (from_depth >= 0.0) != (to_depth >= 0.0) {
                    let mut crossing = from.lerp(to, from_depth / (from_depth - to_depth));
                    crossing[k] = edge;
                    corners.push(crossing);
                }
            }
            corners.drain(..count);
        }
    }
}
