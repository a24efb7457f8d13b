//! Grab, move and release: the one way that fingers and scripts drag an object.

use glam::{DVec2, DVec3};

use crate::board::{Board, Edit, Freedom, Id, Object, Objects};
use crate::math::{Complex, Line, ONE, Triple, Undefined, ZERO};
use crate::ops::{Given, Kind, Memory, Number, Operands, Reading, Ride, Value};

/// A hold on an object. All that happens until the last hold is released is one step of undo.
/// The place of a number is (value, 0).
#[derive(Debug)]
#[must_use = "a grab keeps the step of undo open until it is released"]
pub(crate) struct Grab {
    id: Id,
    /// From the pointer to the object, so that it does not hop when it is grabbed off centre.
    offset: DVec2,
    /// The imaginary part of a complex point, which stays while its real image is dragged.
    imaginary: DVec2,
    /// Where it was last pulled to.
    last: Option<DVec2>,
}

impl Grab {
    /// Whether a drag would move the object.
    pub fn can_move(objects: Objects<'_>, id: Id) -> bool {
        objects.get(id).is_some_and(|object| {
            object.dependency().freedom() != Freedom::Determined && object.name().is_some()
        })
    }

    /// Takes hold of an object at a place, or at the object itself.
    pub fn new(board: &mut Board<'_>, id: Id, pointer: Option<DVec2>) -> Self {
        board.hold();
        let value = board.settled().get(id).map(Object::value);
        let image = value.and_then(Value::stand_in).filter(|_| pointer.is_some()).map(|(image, _)| image);
        let imaginary = match (value, &image) {
            (Some(Value::Point(point)), Some(_)) => point.affine().map_or(DVec2::ZERO, |p| p.im().truncate()),
            _ => DVec2::ZERO,
        };
        let last = image
            .as_ref()
            .or(value)
            .and_then(|seen| pointer.and_then(|pointer| seen.nearest(pointer)).or(seen.landmark()));
        Self {
            id,
            offset: last.zip(pointer).map(|(last, pointer)| last - pointer).unwrap_or_default(),
            imaginary,
            last,
        }
    }

    pub fn id(&self) -> Id {
        self.id
    }

    /// Follows the pointer in a straight line to a place. What cannot move stays.
    pub fn move_to(&mut self, board: &mut Board<'_>, pointer: DVec2) {
        if board
            .objects()
            .get(self.id)
            .is_some_and(|object| object.dependency().freedom() == Freedom::Sliding)
        {
            // Its path may have a move of its own waiting.
            board.settle();
        }
        let place = pointer + self.offset;
        if let Ok(memory) = self.destination(board.objects(), place) {
            self.last = Some(place);
            // The only refusal is for an object that another hand has deleted meanwhile.
            board.apply(Edit::Move(self.id, memory)).ok();
        }
    }

    /// Takes a free point or line along with a hand that goes from one set of homogeneous
    /// coordinates to another. Their signs tell whether that way leads through infinity.
    pub fn carry(&mut self, board: &mut Board<'_>, [from, to]: [DVec3; 2]) {
        let Some(Memory::Given(given)) = board.settled().get(self.id).map(Object::memory) else { return };
        let along = |present: Triple, weight: f64| {
            let agreement = present.dot(from.into());
            Triple::from(to / weight) * (agreement / agreement.norm())
        };
        let given = match *given {
            Given::Point(point) => {
                along(point, if to.z == 0.0 { to.length() } else { to.z.abs() }).checked().map(Given::Point)
            }
            Given::Line(line) => {
                along(line, to.truncate().length().max(to.z.abs() * 1e-9)).checked().map(Given::Line)
            }
            _ => return,
        };
        if let Ok(given) = given {
            board.apply(Edit::Move(self.id, Memory::Given(given))).ok();
        }
    }

    pub fn release(self, board: &mut Board<'_>) {
        board.release();
    }

    fn destination(&self, objects: Objects<'_>, place: DVec2) -> Result<Memory, Undefined> {
        let movable = objects.get(self.id).filter(|_| Self::can_move(objects, self.id) && place.is_finite());
        let object = movable.ok_or(Undefined::WrongKind)?;
        let Memory::Given(given) = object.memory() else {
            let way = [self.last.unwrap_or(place), place];
            return objects.with_operands(object.dependency(), |operands| slide(object, operands, way));
        };
        Ok(Memory::Given(match *given {
            Given::Line(Triple { x, y, .. }) if x.l1_norm() + y.l1_norm() > 0.0 => {
                Given::Line(Triple::new(x, y, -(x * place.x + y * place.y)).checked()?)
            }
            // The line at infinity comes back level.
            Given::Line(_) => Given::Line(Triple::real(0.0, 1.0, -place.y)),
            Given::Number(number) => Given::Number(Number { value: place.x.into(), ..number }),
            Given::Point(Triple { z, .. }) => {
                let [real, imaginary] =
                    [(place - self.imaginary).extend(1.0), self.imaginary.extend(0.0)].map(Triple::from);
                // With the scale that it has, or the way there would lead through infinity.
                Given::Point((real + imaginary * Complex::I) * if z == ZERO { ONE } else { z / z.norm() })
            }
            Given::Words(_) => return Err(Undefined::WrongKind),
        }))
    }
}

/// An object that goes round must count its laps, so it follows the pointer in short steps.
fn slide(object: Object<'_>, operands: Operands<'_>, [from, to]: [DVec2; 2]) -> Result<Memory, Undefined> {
    let operation = object.dependency().operation;
    let angle = |memory: &Memory| if let Memory::Ride(ride) = memory { ride.reading?.angle() } else { None };
    let (mut memory, mut done, mut step) = (object.memory().clone(), 0.0, 0.125_f64);
    for _ in 0..400 {
        let Some((before, lap)) = angle(&memory).filter(|_| done + step < 1.0) else { break };
        let tried = operation.slide_to(operands, &memory, from.lerp(to, done + step))?;
        if angle(&tried).is_some_and(|(after, _)| (after - before).abs() > lap / 8.0) && step > 1e-9 {
            step /= 2.0;
        } else {
            (memory, done) = (tried, done + step);
            step = (2.0 * step).min(0.125).min((1.0 - done) * 0.999).max(1e-9);
        }
    }
    operation.slide_to(operands, &memory, to)
}

/// Where an object would be at infinity, if it is free to go there.
pub(crate) fn at_infinity(objects: Objects<'_>, id: Id) -> Option<Memory> {
    let object = objects.get(id)?;
    Some(match object.memory() {
        Memory::Given(Given::Point(point)) => {
            let way = object.value().position().map_or(point.with_z_zero(), |place| place.extend(0.0).into());
            Memory::Given(Given::Point(way.checked().unwrap_or(Triple::real(1.0, 0.0, 0.0))))
        }
        Memory::Given(Given::Line(line)) => Memory::Given(Given::Line(
            Triple { z: line.z, ..Triple::real(0.0, 0.0, 0.0) }
                .checked()
                .unwrap_or(Line::AT_INFINITY.triple()),
        )),
        Memory::Ride(ride) if object.kind() == Kind::Point => {
            let ride = Ride::new(ride.put, Reading::AtInfinity);
            let path = objects.parents(object).next()?.value();
            (matches!(path, Value::Straight(_)) && ride.point(path).ok()?.heading().is_some())
                .then_some(Memory::Ride(ride))?
        }
        _ => return None,
    })
}

/// The edit that makes an object the next of its several results, if there is another.
pub(crate) fn next_root(objects: Objects<'_>, id: Id) -> Option<Edit> {
    let Memory::Trace(trace) = objects.get(id)?.memory() else { return None };
    Some(Edit::Jump(id, vec![(id, Memory::Trace(trace.next()?.into()))]))
}
