//! All the contacts on the paper: which of them work together, and which each on its own.

use bevy::prelude::{Mut, Real, Resource, Time, World};
use glam::DVec2;
use poncelet_core::board::{Board, Freedom, Id, View, ViewKind};
use poncelet_core::view::{Display, PreviewFigure};
use poncelet_ops::Kind;

use super::contact::{Contact, GestureContext, Role, probe_at};
use super::dragging::Drag;
use super::inking::Stroke;
use super::pick::Probe;
use super::sketching::Sketching;
use super::snap_target::serves_as;
use super::{Bench, Phase, Pointer, PointerEvent, Pointers, Tool};

/// A press becomes a drag after this fraction of the pointer's reach.
const SLOP: f64 = 0.3;
/// Fingers closer together than this many pixels pan without zooming.
const MIN_PINCH: f64 = 8.0;
/// So many fingers tilt a Cartesian view, by so many radians over its whole height.
const TILTING_FINGERS: usize = 3;
const TILT_OVER_HEIGHT: f64 = 3.5;

/// Two fingers that draw belong to one hand if they land within so many seconds and pixels.
const TOGETHER: f64 = 0.25;
const HAND_SPAN: f64 = 450.0;
const LONG_PRESS: f64 = 0.6;
/// A contact that is older than so many seconds was a finger, though a palm has joined it.
const PALM_LANDS: f64 = 0.5;

#[derive(Resource, Default)]
pub(crate) struct ActiveGestures {
    pub(super) contacts: Vec<Contact>,
    pub(super) hover: Option<DVec2>,
    /// The strokes of laser pointers that have lifted, until they have faded.
    pub(super) afterglow: Vec<Stroke>,
    page: u64,
    /// What has ended since a contact landed shares its step of undo.
    last_lift: f64,
}

pub(super) fn now(world: &World) -> f64 {
    world.get_resource::<Time<Real>>().map_or(0.0, Time::elapsed_secs_f64)
}

pub(super) fn perform(world: &mut World) {
    let (events, now) = (std::mem::take(&mut world.resource_mut::<Pointers>().for_paper), now(world));
    world.resource_scope(|world, mut hands: Mut<ActiveGestures>| {
        world.resource_scope(|world, mut bench: Mut<Bench>| {
            world.resource_scope(|world, display: Mut<Display>| {
                let mut desk =
                    GestureContext { board: Board::new(world), bench: &mut bench, display: &display, now };
                if std::mem::replace(&mut hands.page, desk.board.objects().pages().key()) != hands.page {
                    // What they held is on another page.
                    hands.contacts.drain(..).for_each(|contact| _ = desk.finish(contact, Phase::Cancel));
                    desk.bench.chosen.clear();
                    desk.bench.sketched = None;
                }
                // Undo or a command may have taken something away.
                desk.bench.chosen.retain(|&id| desk.board.objects().get(id).is_some());
                events.into_iter().for_each(|event| _ = hands.handle(&mut desk, event));
                hands.afterglow.retain(|stroke| stroke.laser(now).is_some());
                if let [only] = &mut hands.contacts[..]
                    && only.may_open_menu()
                    && !desk.bench.habits.is_exhibit
                    && now - only.landed >= LONG_PRESS
                {
                    only.is_long = true;
                    desk.open_menu(only);
                }
            });
        });
    });
}

impl Contact {
    fn may_open_menu(&self) -> bool {
        matches!(self.role, Role::Pressing(_)) && self.is_finger && !self.is_long
    }

    fn held(&self) -> Option<Id> {
        match &self.role {
            Role::Pressing(target) => *target,
            Role::Dragging(drag) => Some(drag.id()),
            Role::Hauling(haul) => Some(haul.id()),
            Role::Turning(id) => Some(*id),
            _ => None,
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

impl ActiveGestures {
    /// Whether something is due to happen even if they keep still.
    pub fn are_waiting(&self) -> bool {
        let is_waiting = |contact: &Contact| {
            contact.sketching.is_waiting()
                || contact.may_open_menu()
                || matches!(&contact.role, Role::Stroking(stroke) if stroke.tool == Tool::Laser)
        };
        !self.afterglow.is_empty() || self.contacts.iter().any(is_waiting)
    }

    pub fn are_off(&self) -> bool {
        self.contacts.is_empty()
    }

    /// None if the view that it concerns is gone.
    fn handle(
        &mut self,
        desk: &mut GestureContext<'_>,
        PointerEvent { pointer, phase, pixel }: PointerEvent,
    ) -> Option<()> {
        let known = self.contacts.iter().position(|contact| contact.pointer == pointer);
        self.hover = (!matches!(pointer, Pointer::Finger(_)) && phase != Phase::Cancel).then_some(pixel);
        match (phase, known) {
            (Phase::Zoom(factor), _) => {
                let at = probe_at(desk.board.objects(), desk.display, pointer, pixel)?;
                desk.look(at.view, |view| at.chart.pan(view, at.pixel, [at.pixel; 2], factor));
            }
            (Phase::Down, _) => {
                // Its lifting was never reported.
                known.and_then(|k| self.end(desk, k, Phase::Cancel));
                self.land(desk, pointer, pixel)?;
            }
            (Phase::Move, Some(k)) => self.slide(desk, k, pixel)?,
            (Phase::Up, Some(k)) => {
                self.last_lift = desk.now;
                self.slide(desk, k, pixel);
                self.end(desk, k, phase)?;
            }
            (Phase::Reject, Some(k)) if desk.now - self.contacts[k].landed <= PALM_LANDS => {
                let is_alone = self.contacts[k].landed > self.last_lift;
                let may_have_edited = matches!(
                    self.contacts[k].role,
                    Role::Dragging(_)
                        | Role::Hauling(_)
                        | Role::Arranging(..)
                        | Role::Stroking(Stroke { tool: Tool::Eraser, .. })
                );
                if is_alone && may_have_edited {
                    desk.board.abandon();
                }
                self.end(desk, k, phase)?
            }
            (Phase::Cancel | Phase::Reject, Some(k)) => self.end(desk, k, Phase::Cancel)?,
            (_, None) => {}
        }
        Some(())
    }

    fn land(&mut self, desk: &mut GestureContext<'_>, pointer: Pointer, pixel: DVec2) -> Option<()> {
        (desk.bench.notice, desk.bench.menu) = (None, None);
        desk.bench.rivals.clear();
        let probe = probe_at(desk.board.objects(), desk.display, pointer, pixel)?;
        desk.board.work_in(probe.view);
        let leaves_a_counterexample = desk.board.kept::<PreviewFigure>().end();
        let role = match desk.bench.tool() {
            _ if leaves_a_counterexample || pointer == Pointer::MouseAside => Role::Panning,
            Tool::Move => Role::Pressing(probe.object()),
            Tool::Point if probe.point().is_some() => Role::Pressing(probe.point()),
            tool if tool.follows_strokes() => {
                // All that it rubs out is one step.
                if tool == Tool::Eraser {
                    desk.board.hold();
                }
                Role::Stroking(Stroke { tool, passed: vec![(pixel, desk.now)] })
            }
            _ => Role::Drawing,
        };
        let (view, sight) = (probe.view, desk.board.objects().views().all[probe.view].clone().into());
        let contact = Contact {
            pointer,
            view,
            start: pixel,
            pixel,
            role,
            sketching: Sketching::default(),
            landed: desk.now,
            sight,
            is_long: false,
            is_finger: matches!(pointer, Pointer::Finger(_)) || desk.bench.habits.mouse_is_finger,
        };
        self.contacts.push(contact);
        self.share_a_line(desk, probe).or_else(|| self.pinch(desk, probe))
    }

    /// If the newest contact is the second on a line, the two carry and turn it.
    fn share_a_line(&mut self, desk: &mut GestureContext<'_>, at: Probe<'_>) -> Option<()> {
        let (new, others) = self.contacts.split_last_mut()?;
        let id = new.held().filter(|&id| {
            desk.board.objects().get(id).is_some_and(|own| serves_as(own.kind(), Kind::Line))
                && at.place().is_some()
        })?;
        let mut holders =
            others.iter_mut().filter(|other| other.view == new.view && other.held() == Some(id));
        let (first, None) = (holders.next()?, holders.next()) else { return None };
        if matches!(first.role, Role::Pressing(_)) {
            let at = desk.probe(first, first.pixel)?;
            first.role = Role::Dragging(Drag::new(&mut desk.board, id, at));
        }
        new.role = Role::Turning(id);
        Some(())
    }

    /// Contacts of one hand that hold nothing move the paper, whatever the first had begun.
    fn pinch(&mut self, desk: &mut GestureContext<'_>, at: Probe<'_>) -> Option<()> {
        let (objects, pixel) = (desk.board.objects(), self.contacts.last()?.pixel);
        let holds_nothing = |contact: &Contact| match contact.role {
            Role::Pressing(target) => {
                at.chart.kind == ViewKind::Graph
                    || !target.and_then(|id| objects.get(id)).is_some_and(|own| {
                        own.kind() == at.dot_kind() || own.dependency().freedom() != Freedom::Determined
                    })
            }
            Role::Dragging(_)
            | Role::Hauling(_)
            | Role::Turning(_)
            | Role::Arranging(..)
            | Role::Carrying(_) => false,
            Role::Stuck(_) | Role::Panning => true,
            Role::Drawing | Role::Stroking(_) => {
                desk.now - contact.landed <= TOGETHER
                    && contact.pixel.distance(pixel) <= HAND_SPAN * at.list.pane.canvas.density
            }
        };
        let free = Vec::from_iter(
            (0..self.contacts.len())
                .filter(|&k| self.contacts[k].view == at.view && holds_nothing(&self.contacts[k])),
        );
        if free.len() < 2 || !free.contains(&(self.contacts.len() - 1)) {
            return None;
        }
        // The first to land comes last, when it alone keeps its step open.
        for &k in free.iter().rev() {
            if matches!(
                std::mem::replace(&mut self.contacts[k].role, Role::Panning),
                Role::Stroking(Stroke { tool: Tool::Eraser, .. })
            ) {
                if self.contacts[k].landed > self.last_lift {
                    desk.board.abandon();
                }
                desk.board.release();
            }
        }
        Some(())
    }

    /// The two that hold one line, the one that drags it first, if a contact is among them.
    fn pair(&self, k: usize) -> Option<[usize; 2]> {
        let id = self.contacts[k].held()?;
        let find = |is_second: bool| {
            self.contacts.iter().position(|contact| {
                contact.held() == Some(id)
                    && matches!(
                        (&contact.role, is_second),
                        (Role::Turning(_), true) | (Role::Dragging(_), false)
                    )
            })
        };
        Some([find(false)?, find(true)?]).filter(|pair| pair.contains(&k))
    }

    fn slide(&mut self, desk: &mut GestureContext<'_>, k: usize, pixel: DVec2) -> Option<()> {
        let contact = &mut self.contacts[k];
        let (view, start) = (contact.view, desk.probe(contact, contact.start)?);
        if let Role::Pressing(target) = contact.role {
            if pixel.distance(contact.start) <= SLOP * start.reach {
                return Some(());
            }
            desk.bench.menu = None;
            contact.role = match (std::mem::take(&mut contact.is_long), target) {
                (true, None) => {
                    Role::Stroking(Stroke { tool: Tool::Lasso, passed: vec![(contact.start, desk.now)] })
                }
                _ => desk.pull(target, start),
            };
        }
        if contact.pixel == pixel {
            return Some(());
        }
        let places = |hands: &Self, pair: [usize; 2]| {
            let [first, second] =
                pair.map(|k| desk.probe(&hands.contacts[k], hands.contacts[k].pixel)?.place());
            Some([first?, second?])
        };
        let (before, pair) = (self.grip(view), self.pair(k));
        let from = pair.and_then(|pair| places(self, pair));
        self.contacts[k].pixel = pixel;
        if let Some(pair) = pair {
            let (from, to) = (from?, places(self, pair)?);
            let Role::Dragging(drag) = &mut self.contacts[pair[0]].role else { return None };
            drag.wield(&mut desk.board, from, to);
            return Some(());
        }
        let contact = &mut self.contacts[k];
        let at = desk.probe(contact, pixel)?;
        match &mut contact.role {
            Role::Dragging(drag) => drag.follow(&mut desk.board, at),
            Role::Hauling(haul) => haul.follow(&mut desk.board, at)?,
            Role::Stroking(stroke) => stroke.extend(&mut desk.board, at, pixel, desk.now),
            &mut Role::Arranging(id, offset) => {
                desk.board
                    .look(view, |view| _ = view.nodes.insert(id, at.chart.viewport.place(at.pixel + offset)));
            }
            Role::Panning => {
                let (pointer, after) = (contact.pointer, self.grip(view));
                desk.look(view, |view| move_paper(view, pointer, start, [before, after]));
            }
            Role::Pressing(_) | Role::Turning(_) | Role::Stuck(_) | Role::Carrying(_) | Role::Drawing => {}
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

    fn end(&mut self, desk: &mut GestureContext<'_>, k: usize, phase: Phase) -> Option<()> {
        // The finger that stays on a line takes a new hold before the old one is let go, so it is all one step.
        if let Some((pair, id)) = self.pair(k).zip(self.contacts[k].held()) {
            let other = &mut self.contacts[pair[usize::from(pair[0] == k)]];
            desk.board.hold();
            let stayed = std::mem::replace(&mut other.role, Role::Stuck(id));
            let (at, left) = (
                desk.probe(other, other.pixel),
                std::mem::replace(&mut self.contacts[k].role, Role::Stuck(id)),
            );
            [stayed, left].into_iter().for_each(|role| {
                if let Role::Dragging(drag) = role {
                    drag.release(&mut desk.board)
                }
            });
            if let Some(at) = at {
                self.contacts[pair[usize::from(pair[0] == k)]].role =
                    Role::Dragging(Drag::new(&mut desk.board, id, at));
            }
            desk.board.release();
        }
        let mut contact = self.contacts.remove(k);
        match (&mut contact.role, phase) {
            (Role::Stroking(stroke), Phase::Up) if stroke.tool == Tool::Laser => {
                self.afterglow.push(stroke.clone())
            }
            (Role::Stroking(stroke), Phase::Up)
                if let Some(at) = Probe::new(
                    desk.board.objects(),
                    desk.display,
                    contact.view,
                    contact.pointer,
                    contact.pixel,
                ) =>
            {
                stroke.extend(&mut desk.board, at, contact.pixel, desk.now)
            }
            _ => {}
        }
        desk.finish(contact, phase)
    }
}

/// Pans, zooms, tilts or orbits a view as the grip on it has changed. One of its contacts landed at `landing`.
fn move_paper(view: &mut View, pointer: Pointer, landing: Probe<'_>, [before, after]: [Grip; 2]) {
    let pane = landing.list.pane;
    if after.count == 1 && pointer != Pointer::MouseAside && view.kind == ViewKind::Solid {
        landing.chart.orbit(view, landing.list.pivot, after.middle - before.middle);
        return;
    }
    if after.count == TILTING_FINGERS && view.kind == ViewKind::Cartesian {
        let tilt =
            view.tilt + (before.middle.y - after.middle.y) / f64::from(pane.canvas.size.y) * TILT_OVER_HEIGHT;
        view.tilt = tilt.clamp(*View::TILTS.start(), *View::TILTS.end());
        return;
    }
    let is_pinch = before.spread.min(after.spread) >= MIN_PINCH * pane.canvas.density;
    let zoom = if is_pinch { after.spread / before.spread } else { 1.0 };
    landing.chart.pan(
        view,
        landing.pixel,
        [before.middle, after.middle].map(|pixel| pane.local(pixel)),
        zoom,
    );
}
