//! What is under a pointer, read from the display list.

use glam::DVec2;
use poncelet_core::board::{Id, Objects};
use poncelet_core::view::{Chart, Display, DisplayList, Dot, DotShape, Fill};
use poncelet_ops::Kind;

use super::Pointer;

/// A pointer at a pixel of one view.
#[derive(Clone, Copy)]
pub(super) struct Probe<'a> {
    pub list: &'a DisplayList,
    pub chart: Chart,
    pub view: usize,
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

impl<'a> Probe<'a> {
    /// At a pixel of the screen, which need not be in the view. None if that has been closed.
    pub fn new(
        objects: Objects<'_>,
        display: &'a Display,
        view: usize,
        pointer: Pointer,
        pixel: DVec2,
    ) -> Option<Self> {
        let list = display.lists.get(view)?;
        let (chart, reach) =
            (list.chart(objects, objects.views().all.get(view)?), pointer.reach() * list.pane.canvas.density);
        Some(Self { list, chart, view, pixel: list.pane.local(pixel), reach })
    }

    /// What its view shows as a dot.
    pub fn dot_kind(&self) -> Kind {
        if self.chart.duality.is_some() { Kind::Line } else { Kind::Point }
    }

    /// The place on the paper that it is at. A dual view and a graph have none.
    pub fn place(&self) -> Option<DVec2> {
        self.chart.place(self.pixel).filter(|_| self.chart.covers(self.pixel) && self.chart.duality.is_none())
    }

    /// The nearest crossing of the grid, in a view that has a plain one.
    pub fn snapped(&self, place: DVec2) -> Option<DVec2> {
        self.chart.is_plain().then(|| {
            poncelet_core::view::nearest_crossing(&self.chart.viewport, self.list.pane.canvas.density, place)
        })
    }

    /// The same probe at the nearest pixel of an object's stroke, if that is drawn.
    pub fn onto(&self, id: Id) -> Self {
        let feet =
            self.list.chords().filter(|(_, owner)| *owner == Some(id)).map(|(chord, _)| self.foot(chord));
        let nearest =
            feet.min_by(|a, b| a.distance_squared(self.pixel).total_cmp(&b.distance_squared(self.pixel)));
        Self { pixel: nearest.unwrap_or(self.pixel), ..*self }
    }

    fn dots(&self) -> impl Iterator<Item = &'a Dot> {
        self.list.dots_near(self.pixel, self.reach)
    }

    fn foot(&self, [from, to]: [DVec2; 2]) -> DVec2 {
        from.lerp(
            to,
            ((self.pixel - from).dot(to - from) / from.distance_squared(to).max(1e-9)).clamp(0.0, 1.0),
        )
    }

    /// The node of a graph, and its middle.
    pub fn node(&self) -> Option<(Id, DVec2)> {
        let gaps = self
            .list
            .nodes
            .iter()
            .rev()
            .map(|(bounds, id)| (bounds.distance(self.pixel), *id, bounds.min.midpoint(bounds.max)));
        let (gap, id, middle) = gaps.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (gap <= self.reach / 2.0).then_some((id, middle))
    }

    /// The likeliest object: a point before a line, and a line before a label or an area.
    pub fn object(&self) -> Option<Id> {
        self.objects().next()
    }

    /// All that might be meant, the likeliest first.
    pub fn objects(&self) -> impl Iterator<Item = Id> {
        let specks = self.dots().filter(|dot| dot.centre.distance(self.pixel) <= self.reach / 2.0);
        let cloud = specks.filter(|dot| dot.shape == DotShape::Glow).find_map(|dot| dot.owner);
        self.node()
            .map(|(id, _)| id)
            .or(self.sign())
            .into_iter()
            .chain(self.point())
            .chain(self.curves())
            .chain(self.label())
            .chain(cloud)
            .chain(self.body())
            .chain(self.areas().next_back())
    }

    /// The requirement whose mark is nearer than any point.
    fn sign(&self) -> Option<Id> {
        let gaps = self.list.signs.iter().map(|(pixel, id)| (pixel.distance(self.pixel), *id));
        let (gap, id) = gaps.rev().min_by(|a, b| a.0.total_cmp(&b.0))?;
        let mut points = self.dots().filter(|dot| dot.shape != DotShape::Glow);
        (gap <= 0.7 * self.reach && points.all(|dot| dot.centre.distance(self.pixel) > gap + 2.0))
            .then_some(id)
    }

    pub fn point(&self) -> Option<Id> {
        let points = self.dots().filter(|dot| dot.shape != DotShape::Glow);
        let within = points.filter(|dot| dot.centre.distance(self.pixel) <= self.reach);
        // Of two points in nearly one place, the one that can move is meant.
        let gaps = within.filter_map(|dot| {
            let handicap = if matches!(dot.shape, DotShape::Ring | DotShape::HollowStar) {
                dot.radius.min(self.reach / 2.0)
            } else {
                0.0
            };
            Some((dot.centre.distance(self.pixel) + handicap, dot.owner?))
        });
        gaps.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
    }

    /// The owners of the nearest few strokes and curves, nearest first.
    pub fn curves(&self) -> Vec<Id> {
        let gaps = self.list.chords_near(self.pixel, self.reach * 0.7).filter_map(|(chord, owner)| {
            let gap = self.foot(chord).distance(self.pixel);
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

    /// For a measure: another whose label or mark it is on.
    pub fn measure(&self, objects: Objects<'_>, other: Id) -> Option<Id> {
        self.label()
            .into_iter()
            .chain(self.objects())
            .find(|&id| id != other && objects.kinds(&[id, other]) == [Kind::Number; 2])
    }

    /// The others that a tap on an object may have meant. What a point lies on is none of those.
    pub fn rivals(&self, id: Id) -> impl Iterator<Item = Id> {
        let dots = self
            .dots()
            .filter(|dot| dot.shape != DotShape::Glow && dot.centre.distance(self.pixel) <= self.reach);
        let mut all =
            if self.point() == Some(id) { dots.filter_map(|dot| dot.owner).collect() } else { self.curves() };
        // Solids lie within one another.
        all.extend(
            self.chart
                .eye()
                .filter(|_| self.point() != Some(id))
                .into_iter()
                .flat_map(|_| self.areas().rev()),
        );
        let mut seen = std::collections::BTreeSet::new();
        all.retain(|&own| seen.insert(own));
        all.into_iter().filter(move |&other| other != id).take(5)
    }

    pub fn is_within_label(&self, id: Id) -> bool {
        self.list
            .texts
            .iter()
            .any(|text| text.owner == Some(id) && self.list.text_bounds(text).distance(self.pixel) <= 3.0)
    }

    pub fn label(&self) -> Option<Id> {
        let near = self
            .list
            .texts
            .iter()
            .filter(|text| self.list.text_bounds(text).distance(self.pixel) <= self.reach / 3.0);
        near.filter_map(|text| text.owner).next_back()
    }

    /// The opaque solid that it is on, which is meant before any see-through one in front of that.
    fn body(&self) -> Option<Id> {
        self.chart.eye()?;
        self.fills().rfind(|fill| fill.ink.opacity >= 1.0)?.owner
    }

    /// The owners of the pictures and fills that it is on, the uppermost last.
    pub fn areas(&self) -> impl DoubleEndedIterator<Item = Id> {
        let pictures = self.list.placards.iter().filter(|placard| {
            (placard.frame.inverse().transform_point2(self.pixel) - 0.5).abs().max_element() <= 0.5
        });
        pictures.filter_map(|placard| placard.owner).chain(self.fills().filter_map(|fill| fill.owner))
    }

    fn fills(&self) -> impl DoubleEndedIterator<Item = &'a Fill> {
        self.list.fills.iter().filter(|fill| {
            let corners = &self.list.corners[fill.corners.clone()];
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            let crossing = |(&from, &to): (&DVec2, &DVec2)| {
                let rise = i32::from(to.y > self.pixel.y) - i32::from(from.y > self.pixel.y);
                if f64::from(rise) * (to - from).perp_dot(self.pixel - from) > 0.0 { rise } else { 0 }
            };
            sides.map(crossing).sum::<i32>() != 0
        })
    }
}
