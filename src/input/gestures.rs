//! What each contact on the paper is doing: tapping, dragging an object, panning, or using a tool.

use bevy::prelude::{Mut, Resource, World};
use glam::DVec2;

use super::dragging::Drag;
use super::pick::Probe;
use super::tools::{Sweep, Tap};
use super::{Bench, Phase, Pointer, PointerEvent, Pointers, Tool};
use crate::board::{Board, Freedom, Id, Objects, View, ViewKind};
use crate::solve::Grab;
use crate::view::{Display, Emphasis, written_name};

/// A press becomes a drag after this fraction of the pointer's reach.
const SLOP: f64 = 0.3;
/// Fingers closer together than this many pixels pan without zooming.
const LEAST_PINCH: f64 = 8.0;
/// So many fingers tilt a Cartesian view, by so many radians over its whole height.
const TILTING_FINGERS: usize = 3;
const TILT_OVER_HEIGHT: f64 = 3.5;

#[derive(Resource, Default)]
pub(super) struct Hands {
    contacts: Vec<Contact>,
    hover: Option<DVec2>,
}

/// Its pixels are the screen's. It belongs to the view that it landed in, but a tool can reach others.
struct Contact {
    pointer: Pointer,
    view: usize,
    start: DVec2,
    pixel: DVec2,
    role: Role,
}

enum Role {
    /// On an object or on bare paper, and not yet moved.
    Pressing(Option<Id>),
    Dragging(Drag),
    /// Moving a node of a graph, whose middle is so many pixels from the pointer.
    Arranging(Id, DVec2),
    /// Pulling at a point that cannot move.
    Stuck(Id),
    Panning,
    Drawing,
}

/// What a gesture sees and acts on.
struct Desk<'a> {
    board: Board<'a>,
    bench: &'a mut Bench,
    display: &'a Display,
}

pub(super) fn perform(world: &mut World) {
    let events = std::mem::take(&mut world.resource_mut::<Pointers>().for_paper);
    world.resource_scope(|world, mut hands: Mut<Hands>| {
        world.resource_scope(|world, mut bench: Mut<Bench>| {
            world.resource_scope(|world, display: Mut<Display>| {
                let mut desk = Desk { board: Board::new(world), bench: &mut bench, display: &display };
                // Undo or a command may have taken something away.
                desk.bench.chosen.retain(|&id| desk.board.objects().get(id).is_some());
                events.into_iter().for_each(|event| _ = hands.handle(&mut desk, event));
            });
        });
    });
}

/// Highlights what is chosen, held or hovered over, and previews what a tool would make.
pub(super) fn emphasise(world: &mut World) {
    let (hands, workplace) = (world.resource::<Hands>(), Objects::new(world).workplace().unwrap_or(0));
    let aim = hands.contacts.last().map(|contact| contact.pixel).or(hands.hover);
    let aim = aim.and_then(|pixel| world.resource::<Display>().view_at(pixel));
    // A preview is in the geometry of the view that it would be made in.
    Board::new(world).work_in(aim.unwrap_or(workplace));
    *world.resource_mut() = emphasis(world);
    Board::new(world).work_in(workplace);
}

fn emphasis(world: &World) -> Emphasis {
    let (objects, hands, bench) = (Objects::new(world), world.resource::<Hands>(), world.resource::<Bench>());
    let probe = |pointer, pixel| probe_at(objects, world.resource(), pointer, pixel);
    let mut emphasis =
        Emphasis { selected: bench.chosen.clone(), previews: bench.previews.clone(), ..Emphasis::default() };
    for contact in &hands.contacts {
        match &contact.role {
            Role::Pressing(target) => emphasis.touched.extend(target),
            Role::Dragging(drag) => emphasis.touched.push(drag.id()),
            Role::Arranging(id, _) => emphasis.touched.push(*id),
            Role::Stuck(id) => {
                emphasis.touched.extend(objects.get(*id).iter().flat_map(|stuck| &stuck.dependency().parents))
            }
            Role::Panning => {}
            Role::Drawing => {
                if let [Some(from), Some(to)] =
                    [contact.start, contact.pixel].map(|pixel| probe(contact.pointer, pixel))
                {
                    bench.preview(objects, Sweep { from, to }, &mut emphasis);
                }
            }
        }
    }
    match hands.hover.filter(|_| hands.contacts.is_empty()).and_then(|pixel| probe(Pointer::Mouse, pixel)) {
        Some(hover) if bench.tool() == Tool::Move => emphasis.touched.extend(hover.object()),
        Some(hover) => bench.preview(objects, Sweep { from: hover, to: hover }, &mut emphasis),
        None => {}
    }
    emphasis
}

/// In the view that the pixel is in.
fn probe_at<'a>(
    objects: Objects<'_>,
    display: &'a Display,
    pointer: Pointer,
    pixel: DVec2,
) -> Option<Probe<'a>> {
    Probe::new(objects, display, display.view_at(pixel)?, pointer, pixel)
}

impl<'a> Desk<'a> {
    fn probe(&self, contact: &Contact, pixel: DVec2) -> Option<Probe<'a>> {
        Probe::new(self.board.objects(), self.display, contact.view, contact.pointer, pixel)
    }

    /// What a press turns into once it moves.
    fn pull(&mut self, target: Option<Id>, at: Probe<'_>) -> Role {
        let objects = self.board.objects();
        if let Some((id, middle)) = at.node() {
            self.board.hold();
            self.board.keep_views();
            return Role::Arranging(id, middle - at.pixel);
        }
        match target.and_then(|id| objects.get(id)) {
            Some(object) if Grab::suits(object) => {
                let id = object.id;
                Role::Dragging(Drag::new(&mut self.board, id, at))
            }
            Some(point) if point.kind() == at.dot_kind() => {
                let name = written_name(&objects.title(point.id));
                let instead =
                    if at.chart.duality.is_some() { "what it is made from" } else { "a solid point" };
                self.bench.notice =
                    Some(format!("{name} follows from other objects. Drag {instead} instead."));
                Role::Stuck(point.id)
            }
            _ => Role::Panning,
        }
    }
}

/// The contacts that hold the paper of one view.
struct Grip {
    middle: DVec2,
    /// Their mean distance from it.
    spread: f64,
    count: usize,
}

impl Hands {
    /// None if the view that it concerns is gone.
    fn handle(
        &mut self,
        desk: &mut Desk<'_>,
        PointerEvent { pointer, phase, pixel }: PointerEvent,
    ) -> Option<()> {
        let known = self.contacts.iter().position(|contact| contact.pointer == pointer);
        self.hover = (!matches!(pointer, Pointer::Finger(_)) && phase != Phase::Cancel).then_some(pixel);
        match (phase, known) {
            (Phase::Zoom(factor), _) => {
                let at = probe_at(desk.board.objects(), desk.display, pointer, pixel)?;
                desk.board.look(at.view, |view| at.chart.pan(view, at.pixel, [at.pixel; 2], factor));
            }
            (Phase::Down, _) => {
                // Its lifting was never reported.
                known.and_then(|k| self.end(desk, k, false));
                self.land(desk, pointer, pixel)?;
            }
            (Phase::Move, Some(k)) => self.slide(desk, k, pixel)?,
            (Phase::Up, Some(k)) => {
                self.slide(desk, k, pixel);
                self.end(desk, k, true)?;
            }
            (Phase::Cancel, Some(k)) => self.end(desk, k, false)?,
            (_, None) => {}
        }
        Some(())
    }

    fn land(&mut self, desk: &mut Desk<'_>, pointer: Pointer, pixel: DVec2) -> Option<()> {
        desk.bench.notice = None;
        let probe = probe_at(desk.board.objects(), desk.display, pointer, pixel)?;
        desk.board.work_in(probe.view);
        let role = match desk.bench.tool() {
            _ if pointer == Pointer::MouseAside => Role::Panning,
            Tool::Move => Role::Pressing(probe.object()),
            Tool::Point if probe.point().is_some() => Role::Pressing(probe.point()),
            _ => Role::Drawing,
        };
        self.contacts.push(Contact { pointer, view: probe.view, start: pixel, pixel, role });
        // Two contacts that hold nothing are a pinch, whatever the first had begun.
        let objects = desk.board.objects();
        let holds_nothing = |contact: &Contact| {
            contact.view == probe.view
                && match contact.role {
                    Role::Pressing(target) => {
                        probe.chart.kind == ViewKind::Graph
                            || !target.and_then(|id| objects.get(id)).is_some_and(|object| {
                                object.kind() == probe.dot_kind()
                                    || object.dependency().freedom() != Freedom::Determined
                            })
                    }
                    Role::Dragging(_) | Role::Arranging(..) => false,
                    Role::Stuck(_) | Role::Panning | Role::Drawing => true,
                }
        };
        if self.contacts.iter().filter(|contact| holds_nothing(contact)).count() >= 2 {
            for contact in self.contacts.iter_mut().filter(|contact| holds_nothing(contact)) {
                contact.role = Role::Panning;
            }
        }
        Some(())
    }

    fn slide(&mut self, desk: &mut Desk<'_>, k: usize, pixel: DVec2) -> Option<()> {
        let contact = &mut self.contacts[k];
        let (view, start) = (contact.view, desk.probe(contact, contact.start)?);
        if let Role::Pressing(target) = contact.role {
            if pixel.distance(contact.start) <= SLOP * start.reach {
                return Some(());
            }
            contact.role = desk.pull(target, start);
        }
        if contact.pixel == pixel {
            return Some(());
        }
        let before = self.grip(view);
        let contact = &mut self.contacts[k];
        contact.pixel = pixel;
        let at = desk.probe(contact, pixel)?;
        match &mut contact.role {
            Role::Dragging(drag) => drag.follow(&mut desk.board, at),
            &mut Role::Arranging(id, offset) => {
                desk.board
                    .look(view, |view| _ = view.nodes.insert(id, at.chart.viewport.place(at.pixel + offset)));
            }
            Role::Panning => {
                let after = self.grip(view);
                desk.board.look(view, |view| move_paper(view, start, [before, after]));
            }
            Role::Pressing(_) | Role::Stuck(_) | Role::Drawing => {}
        }
        Some(())
    }

    fn grip(&self, view: usize) -> Grip {
        let holders = self
            .contacts
            .iter()
            .filter(|contact| contact.view == view && matches!(contact.role, Role::Panning));
        let pixels = holders.map(|contact| contact.pixel);
        let count = pixels.clone().count().max(1);
        let middle = pixels.clone().sum::<DVec2>() / count as f64;
        Grip { middle, spread: pixels.map(|pixel| pixel.distance(middle)).sum::<f64>() / count as f64, count }
    }

    fn end(&mut self, desk: &mut Desk<'_>, k: usize, has_lifted: bool) -> Option<()> {
        let Contact { pointer, start, pixel, role, .. } = self.contacts.remove(k);
        let probe = |pixel| probe_at(desk.board.objects(), desk.display, pointer, pixel);
        match (role, desk.bench.tool()) {
            (Role::Dragging(drag), _) => drag.release(&mut desk.board),
            (Role::Arranging(..), _) => desk.board.release(),
            _ if !has_lifted => {}
            (Role::Pressing(Some(id)), Tool::Move) => {
                desk.bench.toggle(id, Some(Tap { pixel, place: probe(pixel)?.place() }))
            }
            (Role::Pressing(None), _) => desk.bench.chosen.clear(),
            (Role::Drawing, tool) if tool != Tool::Move => {
                let sweep = Sweep { from: probe(start)?, to: probe(pixel)? };
                desk.board.work_in(sweep.to.view);
                desk.bench.complete(&mut desk.board, sweep);
            }
            _ => {}
        }
        Some(())
    }
}

/// Pans, zooms or tilts a view as the grip on it has changed. One of its contacts landed at `landing`.
fn move_paper(view: &mut View, landing: Probe<'_>, [before, after]: [Grip; 2]) {
    let pane = landing.list.pane;
    if after.count == TILTING_FINGERS && view.kind == ViewKind::Cartesian {
        let tilt =
            view.tilt + (before.middle.y - after.middle.y) / f64::from(pane.canvas.size.y) * TILT_OVER_HEIGHT;
        view.tilt = tilt.clamp(*View::TILTS.start(), *View::TILTS.end());
        return;
    }
    let is_pinch = before.spread.min(after.spread) >= LEAST_PINCH * pane.canvas.density;
    let zoom = if is_pinch { after.spread / before.spread } else { 1.0 };
    landing.chart.pan(
        view,
        landing.pixel,
        [before.middle, after.middle].map(|pixel| pane.local(pixel)),
        zoom,
    );
}
