//! What each contact on the paper is doing: tapping, dragging an object, panning, or using a tool.

use bevy::prelude::{Mut, Resource, World};
use glam::DVec2;

use super::pick::Probe;
use super::tools::Sweep;
use super::{Bench, Phase, Pointer, PointerEvent, Pointers, Tool};
use crate::board::{Board, Id, Objects};
use crate::ops::Kind;
use crate::solve::Grab;
use crate::view::{Canvas, Chart, DisplayList, Emphasis, View, written_name};

/// A press becomes a drag after this fraction of the pointer's reach.
const SLOP: f64 = 0.3;

/// Fingers closer together than this many pixels pan without zooming.
const LEAST_PINCH: f64 = 8.0;

#[derive(Resource, Default)]
pub(super) struct Hands {
    contacts: Vec<Contact>,
    hover: Option<DVec2>,
}

struct Contact {
    pointer: Pointer,
    start: DVec2,
    pixel: DVec2,
    role: Role,
}

enum Role {
    /// On an object or on bare paper, and not yet moved.
    Pressing(Option<Id>),
    Dragging(Grab),
    /// Pulling at a point that cannot move.
    Stuck(Id),
    Panning,
    Drawing,
}

/// What a gesture sees and acts on.
struct Desk<'a> {
    board: Board<'a>,
    bench: &'a mut Bench,
    list: &'a DisplayList,
    canvas: Canvas,
}

pub(super) fn perform(world: &mut World) {
    let events = std::mem::take(&mut world.resource_mut::<Pointers>().for_paper);
    let canvas = *world.resource::<Canvas>();
    world.resource_scope(|world, mut hands: Mut<Hands>| {
        world.resource_scope(|world, mut bench: Mut<Bench>| {
            world.resource_scope(|world, view: Mut<View>| {
                let mut desk = Desk { board: Board::new(world), bench: &mut bench, list: &view.list, canvas };
                // Undo or a command may have taken something away.
                desk.bench.chosen.retain(|&id| desk.board.objects().get(id).is_some());
                events.into_iter().for_each(|event| hands.handle(&mut desk, event));
            });
        });
    });
}

/// Highlights what is chosen, held or hovered over, and previews what a tool would make.
pub(super) fn emphasise(world: &mut World) {
    let (objects, hands, bench) = (Objects::new(world), world.resource::<Hands>(), world.resource::<Bench>());
    let probe =
        |pointer, pixel| probe(objects, &world.resource::<View>().list, *world.resource(), pointer, pixel);
    let mut emphasis =
        Emphasis { selected: bench.chosen.clone(), previews: bench.previews.clone(), ..Emphasis::default() };
    for contact in &hands.contacts {
        match &contact.role {
            Role::Pressing(target) => emphasis.touched.extend(target),
            Role::Dragging(grab) => emphasis.touched.push(grab.id()),
            Role::Stuck(id) => {
                emphasis.touched.extend(objects.get(*id).iter().flat_map(|stuck| &stuck.dependency().parents))
            }
            Role::Panning => {}
            Role::Drawing => {
                let [from, to] = [contact.start, contact.pixel].map(|pixel| probe(contact.pointer, pixel));
                bench.preview(objects, Sweep { from, to }, &mut emphasis);
            }
        }
    }
    match hands.hover.filter(|_| hands.contacts.is_empty()).map(|pixel| probe(Pointer::Mouse, pixel)) {
        Some(hover) if bench.tool() == Tool::Move => emphasis.touched.extend(hover.object()),
        Some(hover) => bench.preview(objects, Sweep { from: hover, to: hover }, &mut emphasis),
        None => {}
    }
    *world.resource_mut() = emphasis;
}

fn probe<'a>(
    objects: Objects<'_>,
    list: &'a DisplayList,
    canvas: Canvas,
    pointer: Pointer,
    pixel: DVec2,
) -> Probe<'a> {
    Probe {
        list,
        chart: Chart::new(objects.window(), canvas),
        pixel,
        reach: pointer.reach() * canvas.density,
    }
}

impl<'a> Desk<'a> {
    fn probe(&self, pointer: Pointer, pixel: DVec2) -> Probe<'a> {
        probe(self.board.objects(), self.list, self.canvas, pointer, pixel)
    }

    fn move_paper(&mut self, from: DVec2, to: DVec2, zoom: f64) {
        let window = Chart::new(self.board.objects().window(), self.canvas).moved(from, to, zoom);
        self.board.look_at(window);
    }

    /// What a press turns into once it moves.
    fn pull(&mut self, target: Option<Id>, at: Probe<'_>) -> Role {
        let objects = self.board.objects();
        match target.and_then(|id| objects.get(id)) {
            Some(object) if Grab::can_move(objects, object.id) => {
                let id = object.id;
                Role::Dragging(Grab::new(&mut self.board, id, Some(at.place())))
            }
            Some(point) if point.kind() == Kind::Point => {
                let name = written_name(&objects.title(point.id));
                self.bench.notice =
                    Some(format!("{name} follows from other objects. Drag a solid point instead."));
                Role::Stuck(point.id)
            }
            _ => Role::Panning,
        }
    }
}

impl Hands {
    fn handle(&mut self, desk: &mut Desk<'_>, PointerEvent { pointer, phase, pixel }: PointerEvent) {
        let known = self.contacts.iter().position(|contact| contact.pointer == pointer);
        self.hover = (!matches!(pointer, Pointer::Finger(_)) && phase != Phase::Cancel).then_some(pixel);
        match (phase, known) {
            (Phase::Zoom(factor), _) => desk.move_paper(pixel, pixel, factor),
            (Phase::Down, _) => {
                // Its lifting was never reported.
                known.into_iter().for_each(|k| self.end(desk, k, false));
                self.land(desk, pointer, pixel);
            }
            (Phase::Move, Some(k)) => self.slide(desk, k, pixel),
            (Phase::Up, Some(k)) => {
                self.slide(desk, k, pixel);
                self.end(desk, k, true);
            }
            (Phase::Cancel, Some(k)) => self.end(desk, k, false),
            (_, None) => {}
        }
    }

    fn land(&mut self, desk: &mut Desk<'_>, pointer: Pointer, pixel: DVec2) {
        desk.bench.notice = None;
        let probe = desk.probe(pointer, pixel);
        let role = match desk.bench.tool() {
            _ if pointer == Pointer::MouseAside => Role::Panning,
            Tool::Move => Role::Pressing(probe.object()),
            Tool::Point if probe.point().is_some() => Role::Pressing(probe.point()),
            _ => Role::Drawing,
        };
        self.contacts.push(Contact { pointer, start: pixel, pixel, role });

        // Two contacts that hold nothing are a pinch, whatever the first had begun.
        let objects = desk.board.objects();
        let holds_nothing = |contact: &Contact| match contact.role {
            Role::Pressing(target) => !target.is_some_and(|id| Grab::can_move(objects, id)),
            Role::Dragging(_) => false,
            Role::Stuck(_) | Role::Panning | Role::Drawing => true,
        };
        if self.contacts.iter().filter(|contact| holds_nothing(contact)).count() >= 2 {
            for contact in self.contacts.iter_mut().filter(|contact| holds_nothing(contact)) {
                contact.role = Role::Panning;
            }
        }
    }

    fn slide(&mut self, desk: &mut Desk<'_>, k: usize, pixel: DVec2) {
        let contact = &mut self.contacts[k];
        if let Role::Pressing(target) = contact.role {
            let start = desk.probe(contact.pointer, contact.start);
            if pixel.distance(start.pixel) <= SLOP * start.reach {
                return;
            }
            contact.role = desk.pull(target, start);
        }
        if contact.pixel == pixel {
            return;
        }
        let (middle, spread) = self.pinch();
        let contact = &mut self.contacts[k];
        contact.pixel = pixel;
        match &mut contact.role {
            Role::Dragging(grab) => {
                let place = desk.probe(contact.pointer, pixel).place();
                grab.move_to(&mut desk.board, place);
            }
            Role::Panning => {
                let (new_middle, new_spread) = self.pinch();
                let is_pinch = spread.min(new_spread) >= LEAST_PINCH * desk.canvas.density;
                desk.move_paper(middle, new_middle, if is_pinch { new_spread / spread } else { 1.0 });
            }
            Role::Pressing(_) | Role::Stuck(_) | Role::Drawing => {}
        }
    }

    /// The middle of the contacts that hold the paper, and their mean distance from it.
    fn pinch(&self) -> (DVec2, f64) {
        let pixels = || {
            self.contacts
                .iter()
                .filter(|contact| matches!(contact.role, Role::Panning))
                .map(|contact| contact.pixel)
        };
        let count = pixels().count().max(1) as f64;
        let middle = pixels().sum::<DVec2>() / count;
        (middle, pixels().map(|pixel| pixel.distance(middle)).sum::<f64>() / count)
    }

    fn end(&mut self, desk: &mut Desk<'_>, k: usize, has_lifted: bool) {
        let Contact { pointer, start, pixel, role } = self.contacts.remove(k);
        match (role, desk.bench.tool()) {
            (Role::Dragging(grab), _) => grab.release(&mut desk.board),
            _ if !has_lifted => {}
            (Role::Pressing(Some(id)), Tool::Move) => desk.bench.toggle(id, Some(pixel)),
            (Role::Pressing(None), _) => desk.bench.chosen.clear(),
            (Role::Drawing, tool) if tool != Tool::Move => {
                let [from, to] = [start, pixel].map(|pixel| desk.probe(pointer, pixel));
                desk.bench.complete(&mut desk.board, Sweep { from, to });
            }
            _ => {}
        }
    }
}
