//! What is under a pointer, read from the display list.

use glam::DVec2;

use super::Pointer;
use crate::board::Id;
use crate::view::{Chart, DisplayList, DotShape};

/// A pointer at a pixel of the picture.
#[derive(Clone, Copy)]
pub(super) struct Probe<'a> {
    pub list: &'a DisplayList,
    pub chart: Chart,
    pub pixel: DVec2,
    /// How far from a point's centre it still takes the point.
    pub reach: f64,
}

impl Pointer {
    /// A finger's target is 48 pixels across.
    pub(super) fn reach(self) -> f64 {
        if matches!(self, Self::Finger(_)) { 24.0 } else { 14.0 }
    }
}

impl Probe<'_> {
    pub fn place(&self) -> DVec2 {
        self.chart.place(self.pixel)
    }

    /// The likeliest object: a point before a line, and a line before a label or an area.
    pub fn object(&self) -> Option<Id> {
        self.objects().next()
    }

    /// All that might be meant, the likeliest first.
    pub fn objects(&self) -> impl Iterator<Item = Id> {
        let specks = self.list.dots.iter().filter(|dot| dot.centre.distance(self.pixel) <= self.reach / 2.0);
        let cloud = specks.filter(|dot| dot.shape == DotShape::Glow).find_map(|dot| dot.owner);
        self.point().into_iter().chain(self.curves()).chain(self.label()).chain(cloud).chain(self.area())
    }

    pub fn point(&self) -> Option<Id> {
        let points = self.list.dots.iter().filter(|dot| dot.shape != DotShape::Glow);
        let within = points.filter(|dot| dot.centre.distance(self.pixel) <= self.reach);
        // Of two points in nearly one place, the one that can move is meant.
        let gaps = within.filter_map(|dot| {
            let handicap = if dot.shape == DotShape::Ring { dot.radius } else { 0.0 };
            Some((dot.centre.distance(self.pixel) + handicap, dot.owner?))
        });
        gaps.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
    }

    /// The owners of the nearest few strokes and curves, nearest first.
    pub fn curves(&self) -> Vec<Id> {
        let gaps = self.list.chords().filter_map(|([from, to], owner)| {
            let along =
                ((self.pixel - from).dot(to - from) / from.distance_squared(to).max(1e-9)).clamp(0.0, 1.0);
            let gap = from.lerp(to, along).distance(self.pixel);
            owner.filter(|_| gap <= self.reach * 0.7).map(|owner| (gap, owner))
        });
        let mut gaps: Vec<_> = gaps.collect();
        // A segment that lies on a line was made later and is drawn on top, so it wins the tie.
        gaps.sort_by_key(|&(gap, owner)| ((gap * 8.0).round() as i64, std::cmp::Reverse(owner)));
        let mut owners = Vec::new();
        for (_, owner) in gaps {
            if owners.len() < 6 && !owners.contains(&owner) {
                owners.push(owner);
            }
        }
        owners
    }

    fn label(&self) -> Option<Id> {
        let near = self
            .list
            .texts
            .iter()
            .filter(|text| self.list.text_bounds(text).distance(self.pixel) <= self.reach / 3.0);
        near.filter_map(|text| text.owner).next_back()
    }

    fn area(&self) -> Option<Id> {
        let below = self.list.fills.iter().filter(|fill| {
            let corners = &self.list.corners[fill.corners.clone()];
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            let winding: f64 = sides.map(|(&from, &to)| (from - self.pixel).angle_to(to - self.pixel)).sum();
            winding.abs() > std::f64::consts::PI
        });
        below.filter_map(|fill| fill.owner).next_back()
    }
}
