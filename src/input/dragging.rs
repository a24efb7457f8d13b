//! From a pointer in any view to the move that keeps an object under it.

use glam::{DVec2, DVec3};
use poncelet_core::board::{Board, Edit, Freedom, Id, Object, Objects};
use poncelet_core::solve;
use poncelet_core::solve::Grab;
use poncelet_math::{Line, Model};
use poncelet_ops::{Kind, Value};

use super::pick::Probe;
use super::snap_target::dual_line;

/// A straight path on the screen is a curved one on the paper, so it is followed in steps of so
/// many pixels, but no more of them than this for one event.
const STEP: f64 = 12.0;
const MAX_STEPS: f64 = 24.0;
/// A point sticks to the horizon within this fraction of the pointer's reach. One that was taken
/// from there holds on harder.
const STICKS: [f64; 2] = [0.5, 0.8];

pub(super) struct Drag {
    grab: Grab,
    /// From the pointer to what it holds, in pixels, and where that was last.
    offset: DVec2,
    pixel: DVec2,
    /// The oriented coordinates that it was last taken to.
    last: DVec3,
    /// In a dual view, the point at infinity of the line that shows a held point.
    heading: DVec3,
    began_at_infinity: bool,
}

impl Drag {
    pub fn new(board: &mut Board<'_>, id: Id, at: Probe<'_>) -> Self {
        let (chart, value) = (at.chart, board.settled().get(id).map(|object| object.value().clone()));
        let seen = value.as_ref().and_then(|value| chart.seen(value));
        let pixel = match (&value, &seen) {
            _ if chart.is_plain() => None,
            (_, Some(Value::Text(text))) => text.place.and_then(|place| chart.pixel_of_place(place)),
            (Some(value), _) => chart.pixel_of_dot(value).or(Some(at.onto(id).pixel)),
            _ => None,
        };
        let pixel = pixel.unwrap_or(at.pixel);
        let heading = match &seen {
            Some(Value::Straight(straight)) => {
                straight.line().course().map_or(DVec3::X, |(_, way)| way.extend(0.0))
            }
            _ => DVec3::X,
        };
        let began_at_infinity = matches!(value, Some(Value::Point(point)) if point.heading().is_some());
        let is_placed = chart.duality.is_none() && !began_at_infinity;
        let grab = Grab::new(board, id, chart.place(pixel).filter(|_| is_placed));
        let mut drag =
            Self { grab, offset: pixel - at.pixel, pixel, last: DVec3::Z, heading, began_at_infinity };
        drag.last =
            board.objects().get(id).map_or(DVec3::Z, |object| drag.target(object, Probe { pixel, ..at }));
        drag
    }

    pub fn id(&self) -> Id {
        self.grab.id()
    }

    pub fn grab(&self) -> &Grab {
        &self.grab
    }

    pub fn release(self, board: &mut Board<'_>) {
        self.grab.release(board);
    }

    /// Two fingers that hold a line go from some places to others.
    pub fn wield(&mut self, board: &mut Board<'_>, from: [DVec2; 2], to: [DVec2; 2]) {
        self.grab.wield(board, from, to);
    }

    fn snaps(&self, objects: Objects<'_>) -> bool {
        objects.sheet().snaps
            && objects.get(self.id()).is_some_and(|own| {
                own.kind() == Kind::Point && own.dependency().freedom() != Freedom::Sliding
            })
    }

    pub fn follow(&mut self, board: &mut Board<'_>, to: Probe<'_>) {
        let end = to.pixel + self.offset;
        let start = std::mem::replace(&mut self.pixel, end);
        if let Some(crossing) = self
            .snaps(board.objects())
            .then(|| to.snapped(self.grab.aim_for(to.chart.viewport.place(end))))
            .flatten()
        {
            return self.grab.move_to(board, crossing - self.grab.aim_for(DVec2::ZERO));
        }
        if to.chart.is_plain() {
            return self.grab.move_to(board, to.chart.viewport.place(end));
        }
        let steps = (start.distance(end) / STEP).ceil().clamp(1.0, MAX_STEPS);
        for step in 1..=steps as usize {
            self.step(board, Probe { pixel: start.lerp(end, step as f64 / steps), ..to });
        }
    }

    /// The coordinates that the object would have, if it were a free point or line and at the probe.
    fn target(&self, object: Object<'_>, at: Probe<'_>) -> DVec3 {
        let (chart, point) = (&at.chart, at.chart.point(at.pixel));
        match (chart.duality.is_some(), object.kind()) {
            (true, Kind::Point) => chart.unseen().inverse().transpose() * self.heading.cross(point),
            (true, _) => chart.unseen() * point,
            (false, kind) => {
                let is_flat = chart.lens.is_some_and(|lens| lens.model == Model::Flat);
                let reach = STICKS[usize::from(self.began_at_infinity)] * at.reach;
                let sticks = kind == Kind::Point && (is_flat || self.began_at_infinity);
                chart.point_on_horizon(at.pixel, reach).filter(|_| sticks).unwrap_or(point)
            }
        }
    }

    fn step(&mut self, board: &mut Board<'_>, at: Probe<'_>) {
        let (objects, is_dual) = (board.settled(), at.chart.duality.is_some());
        let Some(object) = objects.get(self.id()) else { return };
        let (kind, freedom) = (object.kind(), object.dependency().freedom());
        let is_free = freedom != Freedom::Sliding
            && (freedom == Freedom::Free || matches!(kind, Kind::Point | Kind::Line));
        let path = objects.parents(object).next().filter(|_| freedom == Freedom::Sliding);
        // What looks nearest on the screen is not what is nearest on the paper.
        let at = path.filter(|_| kind == at.dot_kind()).map_or(at, |path| at.onto(path.id));
        let target = self.target(object, at);
        let last = std::mem::replace(&mut self.last, target);
        if is_free && !object.value().is_complex() && (is_dual || kind == Kind::Point) {
            return self.grab.carry(board, [last, target]);
        }
        let place = if is_dual {
            let line = dual_line(&at.chart, at.pixel);
            line.and_then(|line| place_towards(path.unwrap_or(object).value(), Some(object.value()), line))
        } else {
            let infinity = solve::at_infinity(objects, self.id())
                .filter(|_| kind == Kind::Point && !is_free && objects.tied().next().is_none());
            if let Some(memory) = infinity.filter(|_| last.z * target.z < 0.0 || target.z == 0.0) {
                board.apply(Edit::Move(self.id(), memory)).ok();
            }
            Some(target.truncate() / target.z)
        };
        if let Some(place) = place.filter(|place| place.is_finite()) {
            self.grab.move_to(board, place);
        }
    }
}

/// Where to pull what slides on `path`, so that in a dual view it comes to the dot of this line.
/// Without a `present` value, it is a new line.
pub(super) fn place_towards(path: &Value, present: Option<&Value>, line: Line) -> Option<DVec2> {
    let (foot, way) = line.course()?;
    let on_line = |place: DVec2| foot + way * way.dot(place - foot);
    let here = present.and_then(Value::landmark).or(path.landmark()).unwrap_or(foot);
    let conic = match path {
        Value::Conic(conic) => Some(conic),
        Value::Arc(arc) => Some(arc.conic()),
        _ => None,
    };
    let exact = match (present, path, conic) {
        (None | Some(Value::Straight(_)), Value::Point(pivot), _) => {
            pivot.position().map(|pivot| pivot + way)
        }
        (None | Some(Value::Straight(_)), _, Some(conic)) => {
            conic.pole(line).ok().and_then(|pole| path.nearest(pole.position()?))
        }
        (Some(Value::Point(_)), Value::Straight(straight), _) => {
            straight.line().meet(line).ok().and_then(|point| point.position())
        }
        (Some(Value::Point(_)), _, Some(conic)) => {
            let places = conic.meet_line(line).into_iter().flatten().filter_map(|point| point.position());
            places.min_by(|a, b| a.distance(here).total_cmp(&b.distance(here)))
        }
        _ => None,
    };
    exact.or(Some(on_line(here)))
}
