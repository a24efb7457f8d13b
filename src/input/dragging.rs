//! Dragging in any plane view: turns the movement of a pointer into the move that keeps an object under it.

use glam::{DVec2, DVec3};
use poncelet_core::board::{Board, Edit, Freedom, Id, Object, Objects};
use poncelet_core::solve;
use poncelet_core::solve::Grab;
use poncelet_math::PlaneModel;
use poncelet_ops::{Kind, Value};

use super::dual_view::{dual_line, pull_target};
use super::pick::Probe;

/// A straight path on the screen may be curved in the world, so it is followed in steps of this many pixels.
const STEP_PIXELS: f64 = 12.0;
/// The most steps for one pointer event.
const MAX_STEPS: f64 = 24.0;
/// A point snaps to the horizon within this fraction of the pointer's pick radius.
const HORIZON_SNAP: f64 = 0.5;
/// A point that was taken from the horizon snaps back to it within this larger fraction.
const HORIZON_SNAP_BACK: f64 = 0.8;

/// The drag of an object in the plane.
pub(super) struct Drag {
    grab: Grab,
    /// The offset in pixels from the pointer to the spot that it holds.
    offset: DVec2,
    /// The pixel where the held spot was last.
    pixel: DVec2,
    /// The oriented homogeneous coordinates that the object was last taken to.
    last_target: DVec3,
    /// In a dual view, the point at infinity of the line that shows a held point.
    heading: DVec3,
    began_at_infinity: bool,
}

impl Drag {
    /// Starts to drag an object by the spot that is nearest to a probe.
    pub fn new(board: &mut Board<'_>, id: Id, probe: Probe<'_>) -> Self {
        let chart = probe.chart;
        let value = board.evaluated().get(id).map(|object| object.value().clone());
        let shown = value.as_ref().and_then(|value| chart.to_display_plane(value));
        let pixel = match (&value, &shown) {
            _ if chart.is_pan_and_zoom() => None,
            (_, Some(Value::Text(text))) => text.position.and_then(|position| chart.to_pixel(position)),
            (Some(value), _) => chart.dot_pixel(value).or(Some(probe.onto(id).pixel)),
            _ => None,
        };
        let pixel = pixel.unwrap_or(probe.pixel);
        let heading = match &shown {
            Some(Value::Straight(straight)) => {
                straight.line().foot_and_direction().map_or(DVec3::X, |(_, direction)| direction.extend(0.0))
            }
            _ => DVec3::X,
        };
        let began_at_infinity =
            matches!(value, Some(Value::Point(point)) if point.direction_at_infinity().is_some());
        let has_position = chart.duality.is_none() && !began_at_infinity;
        let grab = Grab::new(board, id, chart.to_world(pixel).filter(|_| has_position));
        let mut drag = Self {
            grab,
            offset: pixel - probe.pixel,
            pixel,
            last_target: DVec3::Z,
            heading,
            began_at_infinity,
        };
        drag.last_target =
            board.objects().get(id).map_or(DVec3::Z, |object| drag.target(object, Probe { pixel, ..probe }));
        drag
    }

    /// Returns the object that is being dragged.
    pub fn id(&self) -> Id {
        self.grab.id()
    }

    /// Returns the solver's side of the drag.
    pub fn grab(&self) -> &Grab {
        &self.grab
    }

    /// Ends the drag.
    pub fn release(self, board: &mut Board<'_>) {
        self.grab.release(board);
    }

    /// Moves a line rigidly, as the two pointers that hold it go from one pair of world positions to
    /// another.
    pub fn move_with_two_pointers(&mut self, board: &mut Board<'_>, from: [DVec2; 2], to: [DVec2; 2]) {
        self.grab.move_with_two_pointers(board, from, to);
    }

    /// Returns whether the object keeps to the grid.
    fn snaps(&self, objects: Objects<'_>) -> bool {
        objects.sheet().snaps_to_grid
            && objects.get(self.id()).is_some_and(|object| {
                object.kind() == Kind::Point && object.dependency().freedom() != Freedom::Sliding
            })
    }

    /// Moves the object so that it follows the pointer to a probe.
    pub fn follow(&mut self, board: &mut Board<'_>, to: Probe<'_>) {
        let end = to.pixel + self.offset;
        let start = std::mem::replace(&mut self.pixel, end);
        if self.snaps(board.objects())
            && let Some(crossing) =
                to.nearest_grid_point(self.grab.position_for(to.chart.viewport.to_world(end)))
        {
            return self.grab.move_to(board, crossing - self.grab.position_for(DVec2::ZERO));
        }
        if to.chart.is_pan_and_zoom() {
            return self.grab.move_to(board, to.chart.viewport.to_world(end));
        }
        let steps = (start.distance(end) / STEP_PIXELS).ceil().clamp(1.0, MAX_STEPS);
        for step in 1..=steps as usize {
            self.step(board, Probe { pixel: start.lerp(end, step as f64 / steps), ..to });
        }
    }

    /// Returns the homogeneous coordinates that the object would have if it were a free point or line at a
    /// probe.
    fn target(&self, object: Object<'_>, probe: Probe<'_>) -> DVec3 {
        let chart = &probe.chart;
        let point = probe.chart.unproject(probe.pixel);
        match (chart.duality.is_some(), object.kind()) {
            (true, Kind::Point) => chart.inverse_duality().inverse().transpose() * self.heading.cross(point),
            (true, _) => chart.inverse_duality() * point,
            (false, kind) => {
                let is_flat = chart.projection.is_some_and(|projection| projection.model == PlaneModel::Flat);
                let radius =
                    probe.radius * if self.began_at_infinity { HORIZON_SNAP_BACK } else { HORIZON_SNAP };
                let snaps = kind == Kind::Point && (is_flat || self.began_at_infinity);
                chart.point_on_horizon(probe.pixel, radius).filter(|_| snaps).unwrap_or(point)
            }
        }
    }

    fn step(&mut self, board: &mut Board<'_>, probe: Probe<'_>) {
        let objects = board.evaluated();
        let is_dual = probe.chart.duality.is_some();
        let Some(object) = objects.get(self.id()) else { return };
        let kind = object.kind();
        let freedom = object.dependency().freedom();
        let is_free = freedom != Freedom::Sliding
            && (freedom == Freedom::Free || matches!(kind, Kind::Point | Kind::Line));
        let path = objects.parents(object).next().filter(|_| freedom == Freedom::Sliding);
        // What looks nearest on the screen is not what is nearest in the world.
        let probe = path.filter(|_| kind == probe.dot_kind()).map_or(probe, |path| probe.onto(path.id));
        let target = self.target(object, probe);
        let last_target = std::mem::replace(&mut self.last_target, target);
        if is_free && !object.value().is_complex() && (is_dual || kind == Kind::Point) {
            return self.grab.move_homogeneous(board, [last_target, target]);
        }
        let position = if is_dual {
            let line = dual_line(&probe.chart, probe.pixel);
            line.and_then(|line| pull_target(path.unwrap_or(object).value(), Some(object.value()), line))
        } else {
            let infinity = solve::state_at_infinity(objects, self.id())
                .filter(|_| kind == Kind::Point && !is_free && !objects.has_constraints());
            if let Some(state) = infinity.filter(|_| last_target.z * target.z < 0.0 || target.z == 0.0) {
                board.apply_or_report(Edit::Move(self.id(), state));
            }
            Some(target.truncate() / target.z)
        };
        if let Some(position) = position.filter(|position| position.is_finite()) {
            self.grab.move_to(board, position);
        }
    }
}
