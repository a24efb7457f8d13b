//! Clips marks to the screen in double precision, before they are handed to the GPU.

use std::ops::RangeInclusive;

use glam::DVec2;

/// An axis-aligned box in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub min: DVec2,
    pub max: DVec2,
}

impl Bounds {
    /// Returns the box of a screen of this size, grown by a margin on every side.
    pub fn screen(size: DVec2, margin: f64) -> Self {
        Self { min: DVec2::splat(-margin), max: size + margin }
    }

    /// Returns the distance to a pixel, which is zero inside the box.
    pub fn distance(&self, pixel: DVec2) -> f64 {
        pixel.distance(pixel.clamp(self.min, self.max))
    }

    /// Whether a pixel is inside the box or on its edge.
    pub fn contains(&self, pixel: DVec2) -> bool {
        pixel.cmpge(self.min).all() && pixel.cmple(self.max).all()
    }

    /// Clips the line `start + t * step`, for t in `span`, and returns the ends of what is inside.
    /// Returns `None` if nothing is.
    pub fn clip_line(&self, start: DVec2, step: DVec2, span: RangeInclusive<f64>) -> Option<[DVec2; 2]> {
        let (mut first, mut last) = span.into_inner();
        for axis in 0..2 {
            if step[axis] != 0.0 {
                let at_min = (self.min[axis] - start[axis]) / step[axis];
                let at_max = (self.max[axis] - start[axis]) / step[axis];
                first = first.max(at_min.min(at_max));
                last = last.min(at_min.max(at_max));
            } else if !(self.min[axis]..=self.max[axis]).contains(&start[axis]) {
                return None;
            }
        }
        let ends = [first, last].map(|t| start + step * t);
        (first <= last && ends.iter().all(|end| end.is_finite())).then_some(ends)
    }

    /// Clips a polygon in place, against each side in turn (Sutherland and Hodgman).
    pub fn clip_polygon(&self, corners: &mut Vec<DVec2>) {
        if corners.iter().all(|&corner| self.contains(corner)) {
            return;
        }
        for (axis, edge, inward) in
            [(0, self.min.x, 1.0), (0, self.max.x, -1.0), (1, self.min.y, 1.0), (1, self.max.y, -1.0)]
        {
            let count = corners.len();
            for index in 0..count {
                let (from, to) = (corners[index], corners[(index + 1) % count]);
                let from_depth = (from[axis] - edge) * inward;
                let to_depth = (to[axis] - edge) * inward;
                if from_depth >= 0.0 {
                    corners.push(from);
                }
                if (from_depth >= 0.0) != (to_depth >= 0.0) {
                    let mut crossing = from.lerp(to, from_depth / (from_depth - to_depth));
                    crossing[axis] = edge;
                    corners.push(crossing);
                }
            }
            corners.drain(..count);
        }
    }
}
