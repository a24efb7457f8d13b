//! One finger, or the mouse, on the paper, and what it is doing.

use glam::DVec2;
use poncelet_core::board::{Board, Freedom, Id, Objects, Style, View, ViewKind};
use poncelet_core::command::actions::reasoning;
use poncelet_core::i18n::tr;
use poncelet_core::solve::Grab;
use poncelet_core::view::{Display, written_name};
use poncelet_ops::{Kind, table};

use super::drag_3d::Drag3d;
use super::dragging::Drag;
use super::inking::Stroke;
use super::pick::Probe;
use super::sketching::Sketching;
use super::tools::{Sweep, Tap};
use super::{Bench, Phase, Pointer, Tool};

/// Its pixels are the screen's. It belongs to the view that it landed in, but a tool can reach others.
pub(super) struct Contact {
    pub pointer: Pointer,
    pub view: usize,
    pub start: DVec2,
    pub pixel: DVec2,
    pub role: Role,
    pub sketching: Sketching,
    /// When it landed, and how its view was then.
    pub landed: f64,
    pub sight: Box<View>,
    /// Whether it has kept still long enough to open the menu.
    pub is_long: bool,
    pub is_finger: bool,
}

pub(super) enum Role {
    /// On an object or on bare paper, and not yet moved.
    Pressing(Option<Id>),
    Dragging(Drag),
    /// Dragging in space.
    Hauling(Drag3d),
    /// The second finger on a line that another drags.
    Turning(Id),
    /// Moving a node of a graph, whose middle is so many pixels from the pointer.
    Arranging(Id, DVec2),
    /// Taking an object's label elsewhere, or that of a measure to another.
    Carrying(Id),
    /// Pulling at what cannot be dragged here.
    Stuck(Id),
    Panning,
    Drawing,
    Stroking(Stroke),
}

/// What a gesture sees and acts on.
pub(super) struct GestureContext<'a> {
    pub board: Board<'a>,
    pub bench: &'a mut Bench,
    pub display: &'a Display,
    pub now: f64,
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

impl<'a> GestureContext<'a> {
    pub fn probe(&self, contact: &Contact, pixel: DVec2) -> Option<Probe<'a>> {
        Probe::new(self.board.objects(), self.display, contact.view, contact.pointer, pixel)
    }

    /// In an exhibit a view can only be turned, and a hyperbolic plane be moved a little way.
    pub fn look(&mut self, view: usize, change: impl FnOnce(&mut View)) {
        let is_exhibit = self.bench.habits.is_exhibit;
        // A tiling is everywhere, and so cannot be lost.
        let farthest = if is_exhibit && self.board.objects().all().any(|own| own.kind() == Kind::Tiling) {
            1e4
        } else {
            5.0
        };
        self.board.look(view, |view| {
            let before = view.clone();
            change(view);
            let has_turned = view.posture != before.posture && view.posture.z_axis.length() < farthest;
            match view.kind {
                _ if !is_exhibit => {}
                ViewKind::Solid if has_turned => {}
                _ if has_turned => view.window = before.window,
                _ => *view = before,
            }
        });
    }

    /// What a press turns into once it moves.
    pub fn pull(&mut self, target: Option<Id>, at: Probe<'_>) -> Role {
        let objects = self.board.objects();
        if self.bench.habits.is_exhibit
            && !target
                .and_then(|id| objects.get(id))
                .is_some_and(|own| own.kind().has_shape() && at.node().is_none())
        {
            return Role::Panning;
        }
        if let Some((id, middle)) = at.node() {
            self.board.hold();
            self.board.keep_views();
            return Role::Arranging(id, middle - at.pixel);
        }
        // A point is easier to hit than its label, until it has been selected.
        let is_label_meant = |id: &Id| {
            target == Some(*id)
                && !self.bench.habits.is_exhibit
                && (at.point().is_none() && at.curves().is_empty()
                    || self.bench.chosen.contains(id) && at.is_within_label(*id))
        };
        if let Some(id) =
            at.label().filter(is_label_meant).filter(|&id| at.list.label_anchors.contains_key(&id))
        {
            return Role::Carrying(id);
        }
        // The mark of a requirement is tapped, but a drag goes to what it marks.
        let mut under = target.into_iter().chain(at.objects()).filter_map(|id| objects.get(id));
        let Some(object) =
            under.find(|object| !object.dependency().is_requirement()).filter(|_| target.is_some())
        else {
            return Role::Panning;
        };
        let (id, name) = (object.id, written_name(&objects.title(object.id)));
        let excuse = match object.kind() {
            kind if kind.is_spatial() => {
                return Drag3d::new(&mut self.board, id, at).map_or(Role::Panning, Role::Hauling);
            }
            _ if objects.upstream(objects.views().all[at.view].map).iter().any(|above| above.id == id) => {
                tr!("The map of this view is made from {name}. Drag it in another view.", name)
            }
            Kind::Number => return Role::Carrying(id),
            _ if Grab::suits(object) => return Role::Dragging(Drag::new(&mut self.board, id, at)),
            kind if kind == at.dot_kind() => {
                tr!("{name} is complex. Drag what it is made from instead.", name)
            }
            _ => return Role::Panning,
        };
        self.bench.notice = Some(excuse);
        Role::Stuck(id)
    }

    /// The menu for what is under a long press or a right click.
    pub fn open_menu(&mut self, contact: &Contact) -> Option<()> {
        let at = self.probe(contact, contact.pixel)?;
        let target = at.object();
        if self.bench.tool() != Tool::Move || !target.is_some_and(|id| self.bench.chosen.contains(&id)) {
            self.bench.take_up(Tool::Move);
            self.bench.chosen.extend(target);
        }
        self.bench.menu = Some(Tap { pixel: contact.pixel, place: at.place() });
        Some(())
    }

    /// `phase` tells how it has ended. An offer that it accepts is part of its step of undo.
    pub fn finish(&mut self, contact: Contact, phase: Phase) -> Option<()> {
        self.board.hold();
        let outcome = self.conclude(contact, phase);
        self.board.release();
        outcome
    }

    fn conclude(&mut self, contact: Contact, phase: Phase) -> Option<()> {
        let has_lifted = phase == Phase::Up;
        let (own, start) = (self.probe(&contact, contact.pixel), self.probe(&contact, contact.start));
        let [from, to] = [contact.start, contact.pixel]
            .map(|pixel| probe_at(self.board.objects(), self.display, contact.pointer, pixel));
        // A flick away as it lifts declines, too.
        let offer = contact.sketching.offer_at(contact.pixel).filter(|_| has_lifted).cloned();
        let is_click = contact.pointer == Pointer::MouseAside && contact.start.distance(contact.pixel) < 4.0;
        match contact.role {
            Role::Dragging(mut drag) => {
                // If it could not be abandoned, since another hand shares the step.
                let has_moved = self.board.objects().history().state().is_none();
                start
                    .filter(|_| phase == Phase::Reject && has_moved)
                    .into_iter()
                    .for_each(|start| drag.follow(&mut self.board, start));
                let held = drag.id();
                drag.release(&mut self.board);
                offer?.accept(self.bench, &mut self.board, None, Some(held));
            }
            Role::Hauling(haul) => {
                let has_moved = self.board.objects().history().state().is_none();
                start
                    .filter(|_| phase == Phase::Reject && has_moved)
                    .and_then(|start| haul.follow(&mut self.board, start));
                haul.release(&mut self.board);
            }
            Role::Arranging(..) => self.board.release(),
            Role::Stroking(stroke) => {
                if stroke.tool == Tool::Eraser {
                    self.board.release();
                }
                stroke.finish(self.bench, &mut self.board, self.display, own.filter(|_| has_lifted)?);
            }
            Role::Panning if phase == Phase::Reject => {
                let View { window, posture, tilt, .. } = *contact.sight;
                self.board.look(contact.view, |view| {
                    (view.window, view.posture, view.tilt) = (window, posture, tilt)
                });
            }
            _ if !has_lifted || contact.is_long => {}
            Role::Panning if is_click => self.open_menu(&contact)?,
            Role::Pressing(Some(id)) if self.bench.tool() == Tool::Move => {
                self.bench.toggle(id, Some(Tap { pixel: contact.pixel, place: to?.place() }));
                self.bench.rivals = to?.rivals(id).filter(|_| self.bench.chosen.contains(&id)).collect();
            }
            Role::Pressing(None) => self.bench.chosen.clear(),
            Role::Carrying(id) => self.drop_label(id, own?, to?)?,
            Role::Drawing if self.bench.tool() != Tool::Move => {
                self.board.work_in(to?.view);
                let newest = offer.as_ref().and_then(|_| self.board.objects().newest());
                self.bench.complete(&mut self.board, Sweep { from: from?, to: to? });
                let (offer, objects) = (offer?, self.board.objects());
                let made = Vec::from_iter(objects.newer_than(newest));
                let drawn = made.iter().rfind(|object| object.kind() != Kind::Point)?.id;
                let end = made
                    .iter()
                    .rfind(|object| object.dependency().freedom() != Freedom::Determined)
                    .map(|object| object.id);
                offer.accept(self.bench, &mut self.board, Some(drawn), end);
            }
            _ => {}
        }
        Some(())
    }

    /// `own` is in the view that it was taken from.
    fn drop_label(&mut self, id: Id, own: Probe<'_>, at: Probe<'_>) -> Option<()> {
        let objects = self.board.objects();
        if let Some(other) = at.measure(objects, id) {
            let condition = objects.dependency(table::find("==", &[Kind::Number; 2])?, &[id, other]);
            let outcome = reasoning::require(&mut self.board, &condition, None);
            self.bench.tell(&mut self.board, outcome);
            return Some(());
        }
        let offset = (own.pixel - *own.list.label_anchors.get(&id)?) * DVec2::new(1.0, -1.0)
            / own.list.pane.canvas.density;
        let label_offset = Some(offset.round().as_vec2().clamp_length_max(Style::FARTHEST_LABEL));
        self.board.restyle_all(&[id], |style| Style { label_offset, ..style }).ok()
    }
}
