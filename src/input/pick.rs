//! Picking: finds what lies under a pointer, from the display list.

use glam::DVec2;
use poncelet_core::board::{Id, Objects};
use poncelet_core::view::{Chart, Display, DisplayList, DotMark, DotShape, FillMark, nearest_grid_point};
use poncelet_ops::Kind;

use super::pointer::Pointer;

/// Lines and curves are picked within this fraction of the pick radius.
pub(super) const CURVE_RADIUS_FRACTION: f64 = 0.7;
/// The most curves that are picked at one pixel.
const MAX_CURVES: usize = 6;

/// A pointer at a pixel of one view, from which the objects under it can be picked.
#[derive(Clone, Copy)]
pub(super) struct Probe<'a> {
    pub list: &'a DisplayList,
    pub chart: Chart,
    pub view: usize,
    /// The pixel, counted from the corner of the view.
    pub pixel: DVec2,
    /// The pick radius: how many pixels from a point's centre the point is still picked.
    pub radius: f64,
}

/// The two ends of a press: where it began, and where it is now.
#[derive(Clone, Copy)]
pub(super) struct Swipe<'a> {
    pub from: Probe<'a>,
    pub to: Probe<'a>,
}

impl<'a> Swipe<'a> {
    /// Creates a swipe of no length, as for a hovering mouse.
    pub fn stationary(probe: Probe<'a>) -> Self {
        Self { from: probe, to: probe }
    }

    /// Returns whether it is too long to be a tap that slipped.
    pub fn is_drag(&self) -> bool {
        self.from.view != self.to.view || self.from.pixel.distance(self.to.pixel) > 1.25 * self.to.radius
    }
}

/// Returns the pick radius in logical pixels. A finger's target is 48 pixels across.
fn pick_radius(pointer: Pointer) -> f64 {
    if matches!(pointer, Pointer::Finger(_)) { 24.0 } else { 14.0 }
}

impl<'a> Probe<'a> {
    /// Creates a probe in a view, at a screen pixel that need not lie in it. Returns `None` if the view has
    /// been closed.
    pub fn new(
        objects: Objects<'_>,
        display: &'a Display,
        view: usize,
        pointer: Pointer,
        pixel: DVec2,
    ) -> Option<Self> {
        let list = display.lists.get(view)?;
        let chart = list.chart(objects, objects.views().all.get(view)?);
        let radius = pick_radius(pointer) * list.pane.canvas.density;
        Some(Self { list, chart, view, pixel: list.pane.to_local(pixel), radius })
    }

    /// Creates a probe at a screen pixel, in the view that the pixel is in or nearest to.
    pub fn at(objects: Objects<'_>, display: &'a Display, pointer: Pointer, pixel: DVec2) -> Option<Self> {
        Self::new(objects, display, display.view_at(pixel)?, pointer, pixel)
    }

    /// Returns the number of physical pixels for each logical one.
    pub fn density(&self) -> f64 {
        self.list.pane.canvas.density
    }

    /// Returns the kind of object that the view shows as a dot.
    pub fn dot_kind(&self) -> Kind {
        if self.chart.duality.is_some() { Kind::Line } else { Kind::Point }
    }

    /// Returns the world position, or `None` in a dual view, in a graph, and outside the plane that is
    /// shown.
    pub fn position(&self) -> Option<DVec2> {
        self.chart
            .to_world(self.pixel)
            .filter(|_| self.chart.shows_plane_at(self.pixel) && self.chart.duality.is_none())
    }

    /// Returns the grid point nearest to a world position, or `None` if the view has no Cartesian grid.
    pub fn nearest_grid_point(&self, position: DVec2) -> Option<DVec2> {
        self.chart
            .is_pan_and_zoom()
            .then(|| nearest_grid_point(&self.chart.viewport, self.density(), position))
    }

    /// Returns this probe moved to the nearest pixel of an object's stroke, or unmoved if that is not drawn.
    pub fn onto(&self, id: Id) -> Self {
        let nearest_points = self
            .list
            .chords()
            .filter(|(_, owner)| *owner == Some(id))
            .map(|(chord, _)| self.nearest_on_chord(chord));
        let nearest = nearest_points
            .min_by(|a, b| a.distance_squared(self.pixel).total_cmp(&b.distance_squared(self.pixel)));
        Self { pixel: nearest.unwrap_or(self.pixel), ..*self }
    }

    fn dots(&self) -> impl Iterator<Item = &'a DotMark> {
        self.list.dots_near(self.pixel, self.radius)
    }

    fn nearest_on_chord(&self, [from, to]: [DVec2; 2]) -> DVec2 {
        from.lerp(
            to,
            ((self.pixel - from).dot(to - from) / from.distance_squared(to).max(1e-9)).clamp(0.0, 1.0),
        )
    }

    /// Returns the node of the dependency graph that is under the probe, and the pixel of its centre.
    pub fn node(&self) -> Option<(Id, DVec2)> {
        let candidates = self
            .list
            .graph_nodes
            .iter()
            .rev()
            .map(|(bounds, id)| (bounds.distance(self.pixel), *id, bounds.min.midpoint(bounds.max)));
        let (distance, id, centre) = candidates.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (distance <= self.radius / 2.0).then_some((id, centre))
    }

    /// Returns the object that is most likely meant.
    pub fn object(&self) -> Option<Id> {
        self.objects().next()
    }

    /// Returns all objects that may be meant, the likeliest first: points before lines, and those before
    /// labels and areas.
    pub fn objects(&self) -> impl Iterator<Item = Id> {
        let close_dots = self.dots().filter(|dot| dot.centre.distance(self.pixel) <= self.radius / 2.0);
        let point_set = close_dots.filter(|dot| dot.shape == DotShape::Glow).find_map(|dot| dot.owner);
        self.node()
            .map(|(id, _)| id)
            .or(self.requirement_mark())
            .into_iter()
            .chain(self.point())
            .chain(self.curves())
            .chain(self.label())
            .chain(point_set)
            .chain(self.opaque_solid())
            .chain(self.areas().next_back())
    }

    /// Returns the requirement whose mark is nearer than any point.
    fn requirement_mark(&self) -> Option<Id> {
        let candidates = self.list.signs.iter().map(|(pixel, id)| (pixel.distance(self.pixel), *id));
        let (distance, id) = candidates.rev().min_by(|a, b| a.0.total_cmp(&b.0))?;
        let mut points = self.dots().filter(|dot| dot.shape != DotShape::Glow);
        (distance <= 0.7 * self.radius && points.all(|dot| dot.centre.distance(self.pixel) > distance + 2.0))
            .then_some(id)
    }

    /// Returns the object of the nearest dot within the pick radius.
    pub fn point(&self) -> Option<Id> {
        let points = self.dots().filter(|dot| dot.shape != DotShape::Glow);
        let within = points.filter(|dot| dot.centre.distance(self.pixel) <= self.radius);
        // Of two points in nearly one place, the one that can move is meant.
        let candidates = within.filter_map(|dot| {
            let penalty = if matches!(dot.shape, DotShape::Ring | DotShape::HollowStar) {
                dot.radius.min(self.radius / 2.0)
            } else {
                0.0
            };
            Some((dot.centre.distance(self.pixel) + penalty, dot.owner?))
        });
        candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
    }

    /// Returns the nearest few lines and curves within the pick radius, the nearest first.
    pub fn curves(&self) -> Vec<Id> {
        let candidates = self.list.chords_near(self.pixel, self.radius * CURVE_RADIUS_FRACTION).filter_map(
            |(chord, owner)| {
                let distance = self.nearest_on_chord(chord).distance(self.pixel);
                owner
                    .filter(|_| distance <= self.radius * CURVE_RADIUS_FRACTION)
                    .map(|owner| (distance, owner))
            },
        );
        let mut candidates: Vec<_> = candidates.collect();
        // A segment that lies on a line was made later and is drawn on top, so it wins a tie.
        candidates
            .sort_by_key(|&(distance, owner)| ((distance * 8.0).round() as i64, std::cmp::Reverse(owner)));
        let mut owners = Vec::new();
        for (_, owner) in candidates {
            if owners.len() < MAX_CURVES && !owners.contains(&owner) {
                owners.push(owner);
            }
        }
        owners
    }

    /// Returns the measure under the probe that `other` could be made equal to.
    pub fn other_measure(&self, objects: Objects<'_>, other: Id) -> Option<Id> {
        self.label()
            .into_iter()
            .chain(self.objects())
            .find(|&id| id != other && objects.kinds(&[id, other]) == [Kind::Number; 2])
    }

    /// Returns the other objects that a tap on this one may have meant. The curves that a point lies on are
    /// not among them.
    pub fn alternatives(&self, id: Id) -> impl Iterator<Item = Id> {
        let dots = self
            .dots()
            .filter(|dot| dot.shape != DotShape::Glow && dot.centre.distance(self.pixel) <= self.radius);
        let mut all =
            if self.point() == Some(id) { dots.filter_map(|dot| dot.owner).collect() } else { self.curves() };
        // In a solid view, solids may lie within one another, so each one under the probe counts.
        if self.chart.camera().is_some() && self.point() != Some(id) {
            all.extend(self.areas().rev());
        }
        let mut seen = std::collections::BTreeSet::new();
        all.retain(|&other| seen.insert(other));
        all.into_iter().filter(move |&other| other != id).take(5)
    }

    /// Returns whether the probe is right on an object's label.
    pub fn is_within_label(&self, id: Id) -> bool {
        self.list
            .texts
            .iter()
            .any(|text| text.owner == Some(id) && self.list.text_bounds(text).distance(self.pixel) <= 3.0)
    }

    /// Returns the object whose label is near the probe.
    pub fn label(&self) -> Option<Id> {
        let near = self
            .list
            .texts
            .iter()
            .filter(|text| self.list.text_bounds(text).distance(self.pixel) <= self.radius / 3.0);
        near.filter_map(|text| text.owner).next_back()
    }

    /// Returns the opaque solid under the probe, which is meant before any transparent one in front of it.
    fn opaque_solid(&self) -> Option<Id> {
        self.chart.camera()?;
        self.fills().rfind(|fill| fill.ink.opacity >= 1.0)?.owner
    }

    /// Returns the objects of the pictures and fills under the probe, the uppermost last.
    pub fn areas(&self) -> impl DoubleEndedIterator<Item = Id> {
        let pictures = self.list.images.iter().filter(|picture| {
            (picture.transform.inverse().transform_point2(self.pixel) - 0.5).abs().max_element() <= 0.5
        });
        pictures.filter_map(|picture| picture.owner).chain(self.fills().filter_map(|fill| fill.owner))
    }

    fn fills(&self) -> impl DoubleEndedIterator<Item = &'a FillMark> {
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
