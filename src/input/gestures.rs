//! What each contact on the paper is doing: tapping, dragging an object, panning, or using a tool.

use bevy::prelude::{Mut, Resource, World};
use glam::DVec2;

use super::dragging::Drag;
use super::pick::Probe;
use super::sketching::Sketching;
use super::tools::{Sweep, Tap};
use super::{Bench, Phase, Pointer, PointerEvent, Pointers, Tool};
use crate::board::{Board, Freedom, Id, Objects, View, ViewKind};
use crate::lang::reasoning;
use crate::ops::{Kind, table};
use crate::solve::Grab;
use crate::view::{Display, Interlude, written_name};

/// A press becomes a drag after this fraction of the pointer's reach.
const SLOP: f64 = 0.3;
/// Fingers closer together than this many pixels pan without zooming.
const LEAST_PINCH: f64 = 8.0;
/// So many fingers tilt a Cartesian view, by so many radians over its whole height.
const TILTING_FINGERS: usize = 3;
const TILT_OVER_HEIGHT: f64 = 3.5;

#[derive(Resource, Default)]
pub(crate) struct Hands {
    pub(super) contacts: Vec<Contact>,
    pub(super) hover: Option<DVec2>,
}

/// Its pixels are the screen's. It belongs to the view that it landed in, but a tool can reach others.
pub(super) struct Contact {
    pub pointer: Pointer,
    view: usize,
    pub start: DVec2,
    pub pixel: DVec2,
    pub role: Role,
    pub sketching: Sketching,
}

pub(super) enum Role {
    /// On an object or on bare paper, and not yet moved.
    Pressing(Option<Id>),
    Dragging(Drag),
    /// Moving a node of a graph, whose middle is so many pixels from the pointer.
    Arranging(Id, DVec2),
    /// Taking the label of a measure to another.
    Carrying(Id),
    /// Pulling at what cannot be dragged here.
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

/// In the view that the pixel is in.
pub(super) fn probe_at<'a>(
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
        // The mark of a requirement is tapped, but a drag goes to what it marks.
        let mut under = target.into_iter().chain(at.objects()).filter_map(|id| objects.get(id));
        match under.find(|object| !object.dependency().is_requirement()).filter(|_| target.is_some()) {
            Some(own)
                if objects
                    .upstream(objects.views().all[at.view].map)
                    .iter()
                    .any(|above| above.id == own.id) =>
            {
                let name = written_name(&objects.title(own.id));
                self.bench.notice =
                    Some(format!("The map of this view is made from {name}. Drag it in another view."));
                Role::Stuck(own.id)
            }
            Some(measure) if measure.kind() == Kind::Number => Role::Carrying(measure.id),
            Some(object) if Grab::suits(object) => {
                let id = object.id;
                Role::Dragging(Drag::new(&mut self.board, id, at))
            }
            Some(point) if point.kind() == at.dot_kind() => {
                let name = written_name(&objects.title(point.id));
                self.bench.notice = Some(format!("{name} is complex. Drag what it is made from instead."));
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
    /// Whether an offer is due if they keep still.
    pub fn are_waiting(&self) -> bool {
        self.contacts.iter().any(|contact| contact.sketching.is_waiting())
    }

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
        let leaves_a_counterexample = desk.board.kept::<Interlude>().end();
        let role = match desk.bench.tool() {
            _ if leaves_a_counterexample => Role::Panning,
            _ if pointer == Pointer::MouseAside => Role::Panning,
            Tool::Move => Role::Pressing(probe.object()),
            Tool::Point if probe.point().is_some() => Role::Pressing(probe.point()),
            _ => Role::Drawing,
        };
        self.contacts.push(Contact {
            pointer,
            view: probe.view,
            start: pixel,
            pixel,
            role,
            sketching: Sketching::default(),
        });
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
                    Role::Dragging(_) | Role::Arranging(..) | Role::Carrying(_) => false,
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
            Role::Pressing(_) | Role::Stuck(_) | Role::Carrying(_) | Role::Drawing => {}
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
        let Contact { pointer, start, pixel, role, sketching, .. } = self.contacts.remove(k);
        // A flick away as it lifts declines, too.
        let offer = sketching.offer_at(pixel).filter(|_| has_lifted);
        let probe = |pixel| probe_at(desk.board.objects(), desk.display, pointer, pixel);
        match (role, desk.bench.tool()) {
            (Role::Dragging(drag), _) => {
                let held = drag.id();
                drag.release(&mut desk.board);
                offer?.accept(desk.bench, &mut desk.board, None, Some(held));
            }
            (Role::Arranging(..), _) => desk.board.release(),
            _ if !has_lifted => {}
            (Role::Pressing(Some(id)), Tool::Move) => {
                desk.bench.toggle(id, Some(Tap { pixel, place: probe(pixel)?.place() }))
            }
            (Role::Carrying(id), _) => {
                let (objects, equality) = (desk.board.objects(), table::find("==", &[Kind::Number; 2])?);
                let condition = objects.dependency(equality, &[id, probe(pixel)?.measure(objects, id)?]);
                let outcome = reasoning::require(&mut desk.board, &condition, None);
                desk.bench.tell(&mut desk.board, outcome);
            }
            (Role::Pressing(None), _) => desk.bench.chosen.clear(),
            (Role::Drawing, tool) if tool != Tool::Move => {
                let sweep = Sweep { from: probe(start)?, to: probe(pixel)? };
                desk.board.work_in(sweep.to.view);
                let newest = offer.and_then(|_| desk.board.objects().all().last()).map(|object| object.id);
                desk.bench.complete(&mut desk.board, sweep);
                let (offer, objects) = (offer?, desk.board.objects());
                let made = Vec::from_iter(objects.all().filter(|object| Some(object.id) > newest));
                let drawn = made.iter().rfind(|object| object.kind() != Kind::Point)?.id;
                let end = made
                    .iter()
                    .rfind(|object| object.dependency().freedom() != Freedom::Determined)
                    .map(|object| object.id);
                offer.accept(desk.bench, &mut desk.board, Some(drawn), end);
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
