//! One finger or mouse button that is down on the figure: what it is doing, and what happens when it ends.

use glam::DVec2;
use poncelet_core::board::{Board, Freedom, Id, Objects, Style, View, ViewKind};
use poncelet_core::command::actions::reasoning;
use poncelet_core::i18n::tr;
use poncelet_core::solve::Grab;
use poncelet_core::view::{Display, display_name};
use poncelet_ops::{Kind, OpId, table};

use super::drag_3d::Drag3d;
use super::dragging::Drag;
use super::editor::Editor;
use super::pick::{Probe, Swipe};
use super::pointer::{Phase, Pointer};
use super::relation_offers::{NearbyRelation, RelationTracker};
use super::state::Tap;
use super::stroke_tools::ToolStroke;
use super::tool::Tool;

/// A secondary button that moves less than this many pixels has been clicked.
const CLICK_DISTANCE: f64 = 4.0;

/// A pointer that is down. It belongs to the view that it landed in, though a tool can reach into others.
pub(super) struct Contact {
    pub pointer: Pointer,
    pub view: usize,
    /// The screen pixel where it landed.
    pub start: DVec2,
    /// The screen pixel where it is now.
    pub pixel: DVec2,
    pub role: Role,
    pub relations: RelationTracker,
    /// When it landed, in seconds.
    pub landed_at: f64,
    /// Its view as that was when it landed.
    pub initial_view: Box<View>,
    /// Whether it has kept still long enough to open the context menu.
    pub is_long_press: bool,
    pub is_finger: bool,
}

/// What a contact is doing.
pub(super) enum Role {
    /// It is on an object or on the background, and has not moved yet.
    Pressing(Option<Id>),
    Dragging(Drag),
    Dragging3d(Drag3d),
    /// It is the second finger on a line that another one drags.
    Turning(Id),
    /// It moves a node of the dependency graph, whose centre is at this offset in pixels from the pointer.
    MovingNode(Id, DVec2),
    /// It moves an object's label, perhaps to drop that of one measure on another.
    MovingLabel(Id),
    /// It pulls at an object that cannot be dragged here.
    Stuck(Id),
    Panning,
    /// It uses a tool that takes taps and drags.
    Constructing,
    /// It uses a tool that follows the whole stroke.
    Stroking(ToolStroke),
}

impl Contact {
    /// Returns a probe at a screen pixel, in the contact's own view. Returns `None` if that has been closed.
    pub fn probe<'a>(&self, objects: Objects<'_>, display: &'a Display, pixel: DVec2) -> Option<Probe<'a>> {
        Probe::new(objects, display, self.view, self.pointer, pixel)
    }

    /// Returns probes at its start and at its present pixel, each in the view that the pixel is in.
    pub fn swipe<'a>(&self, objects: Objects<'_>, display: &'a Display) -> Option<Swipe<'a>> {
        let probe = |pixel| Probe::at(objects, display, self.pointer, pixel);
        Some(Swipe { from: probe(self.start)?, to: probe(self.pixel)? })
    }
}

/// What a gesture sees and acts on.
pub(super) struct GestureContext<'a> {
    pub board: Board<'a>,
    pub editor: Editor<'a>,
    pub display: &'a Display,
    /// The time, in seconds.
    pub now: f64,
}

impl<'a> GestureContext<'a> {
    /// Returns a probe at a screen pixel, in a contact's own view.
    pub fn probe(&self, contact: &Contact, pixel: DVec2) -> Option<Probe<'a>> {
        contact.probe(self.board.objects(), self.display, pixel)
    }

    /// Changes the camera of a view. In an exhibit it can only be turned, or be moved a little in a curved plane.
    pub fn move_camera(&mut self, view: usize, change: impl FnOnce(&mut View)) {
        let is_exhibit = self.editor.settings.is_exhibit;
        // A tiling is everywhere, and so cannot be lost.
        let has_tiling = is_exhibit && self.board.objects().all().any(|object| object.kind() == Kind::Tiling);
        let max_distance = if has_tiling { 1e4 } else { 5.0 };
        self.board.navigate_view(view, |view| {
            let before = view.clone();
            change(view);
            let has_turned = view.posture != before.posture && view.posture.z_axis.length() < max_distance;
            match view.kind {
                _ if !is_exhibit => {}
                ViewKind::Solid if has_turned => {}
                _ if has_turned => view.window = before.window,
                _ => *view = before,
            }
        });
    }

    /// Starts what a press on `target` turns into once it moves, and returns that role.
    pub fn start_drag(&mut self, target: Option<Id>, probe: Probe<'_>) -> Role {
        let objects = self.board.objects();
        let is_exhibit = self.editor.settings.is_exhibit;
        let is_on_a_shape =
            target.and_then(|id| objects.get(id)).is_some_and(|object| object.kind().has_shape());
        if is_exhibit && (!is_on_a_shape || probe.node().is_some()) {
            return Role::Panning;
        }
        if let Some((id, centre)) = probe.node() {
            self.board.begin_undo_step();
            self.board.save_views_for_undo();
            return Role::MovingNode(id, centre - probe.pixel);
        }
        // A point is easier to hit than its label, until it has been selected.
        let is_label_meant = |id: Id| {
            probe.point().is_none() && probe.curves().is_empty()
                || self.editor.selection.ids.contains(&id) && probe.is_within_label(id)
        };
        if let Some(id) = probe.label()
            && target == Some(id)
            && !is_exhibit
            && is_label_meant(id)
            && probe.list.label_anchors.contains_key(&id)
        {
            return Role::MovingLabel(id);
        }
        // The mark of a requirement can be tapped, but a drag goes to what it marks.
        let mut candidates = target.into_iter().chain(probe.objects()).filter_map(|id| objects.get(id));
        let object = candidates.find(|object| !object.dependency().is_requirement());
        let Some(object) = object.filter(|_| target.is_some()) else { return Role::Panning };
        let id = object.id;
        let name = display_name(&objects.display_name(id));
        let reason = match object.kind() {
            kind if kind.is_spatial() => {
                return Drag3d::new(&mut self.board, id, probe).map_or(Role::Panning, Role::Dragging3d);
            }
            _ if objects.upstream(objects.views().all[probe.view].map).iter().any(|above| above.id == id) => {
                tr!("The map of this view is made from {name}. Drag it in another view.", name)
            }
            Kind::Number => return Role::MovingLabel(id),
            _ if Grab::can_grab(object) => return Role::Dragging(Drag::new(&mut self.board, id, probe)),
            kind if kind == probe.dot_kind() => {
                tr!("{name} is complex. Drag what it is made from instead.", name)
            }
            _ => return Role::Panning,
        };
        self.editor.notice.show(reason);
        Role::Stuck(id)
    }

    /// Opens the context menu for what is under a long press or a right click.
    pub fn open_menu(&mut self, contact: &Contact) {
        let Some(probe) = self.probe(contact, contact.pixel) else { return };
        let target = probe.object();
        let is_selected = target.is_some_and(|id| self.editor.selection.ids.contains(&id));
        if self.editor.tool() != Tool::Move || !is_selected {
            self.editor.set_tool(Tool::Move);
            self.editor.selection.ids.extend(target);
        }
        self.editor.selection.context_menu = Some(Tap { pixel: contact.pixel, position: probe.position() });
    }

    /// Ends a contact in the way that `phase` tells. An offer that it accepts joins its undo step.
    pub fn finish(&mut self, contact: Contact, phase: Phase) {
        self.board.begin_undo_step();
        self.finish_role(contact, phase);
        self.board.end_undo_step();
    }

    fn finish_role(&mut self, contact: Contact, phase: Phase) {
        let has_lifted = phase == Phase::Up;
        let end = self.probe(&contact, contact.pixel);
        let swipe = contact.swipe(self.board.objects(), self.display);
        // A flick away as the pointer lifts declines the offer.
        let offer = contact.relations.offer_at(contact.pixel).filter(|_| has_lifted).cloned();
        // A palm's drag could not be abandoned if another contact shares its undo step. It is dragged back.
        let must_return = phase == Phase::Reject && self.board.objects().history().state_id().is_none();
        let return_to = self.probe(&contact, contact.start).filter(|_| must_return);
        let is_right_click = contact.pointer == Pointer::SecondaryButton
            && contact.start.distance(contact.pixel) < CLICK_DISTANCE;
        match contact.role {
            Role::Dragging(mut drag) => {
                if let Some(start) = return_to {
                    drag.follow(&mut self.board, start);
                }
                let dragged = drag.id();
                drag.release(&mut self.board);
                if let Some(offer) = offer {
                    offer.accept(self.editor.notice, &mut self.board, None, Some(dragged));
                }
            }
            Role::Dragging3d(drag) => {
                if let Some(start) = return_to {
                    drag.follow(&mut self.board, start);
                }
                drag.release(&mut self.board);
            }
            Role::MovingNode(..) => self.board.end_undo_step(),
            Role::Stroking(stroke) => {
                if stroke.tool == Tool::Eraser {
                    self.board.end_undo_step();
                }
                if has_lifted && let Some(end) = end {
                    stroke.finish(&mut self.editor, &mut self.board, end);
                }
            }
            Role::Panning if phase == Phase::Reject => self.board.navigate_view(contact.view, |view| {
                view.window = contact.initial_view.window;
                view.posture = contact.initial_view.posture;
                view.tilt = contact.initial_view.tilt;
            }),
            _ if !has_lifted || contact.is_long_press => {}
            Role::Panning if is_right_click => self.open_menu(&contact),
            Role::Pressing(Some(id))
                if self.editor.tool() == Tool::Move
                    && let Some(swipe) = swipe =>
            {
                self.select_tapped(id, contact.pixel, swipe.to);
            }
            Role::Pressing(None) => self.editor.selection.ids.clear(),
            Role::MovingLabel(id) if let Some((end, swipe)) = end.zip(swipe) => {
                self.drop_label(id, end, swipe.to)
            }
            Role::Constructing
                if self.editor.tool() != Tool::Move
                    && let Some(swipe) = swipe =>
            {
                self.construct(swipe, offer);
            }
            _ => {}
        }
    }

    fn select_tapped(&mut self, id: Id, pixel: DVec2, probe: Probe<'_>) {
        self.editor.toggle_selected(id, Some(Tap { pixel, position: probe.position() }));
        if self.editor.selection.ids.contains(&id) {
            self.editor.selection.alternatives = probe.alternatives(id).collect();
        }
    }

    /// Applies the tool, and then the relation that was offered for the line or curve that it made.
    fn construct(&mut self, swipe: Swipe<'_>, offer: Option<NearbyRelation>) {
        self.board.set_active_view(swipe.to.view);
        let newest = self.board.objects().newest();
        self.editor.apply_tool(&mut self.board, swipe);
        let Some(offer) = offer else { return };
        let new = Vec::from_iter(self.board.objects().newer_than(newest));
        let Some(drawn) = new.iter().rfind(|object| object.kind() != Kind::Point).map(|object| object.id)
        else {
            return;
        };
        let movable = new.iter().rfind(|object| object.dependency().freedom() != Freedom::Determined);
        let movable = movable.map(|object| object.id);
        offer.accept(self.editor.notice, &mut self.board, Some(drawn), movable);
    }

    /// Moves a label. If it is a measure's and is dropped on another measure, the two are required to be equal.
    /// Both probes are at the pointer: `in_own_view` in the label's view, and `probe` in the view under it.
    fn drop_label(&mut self, id: Id, in_own_view: Probe<'_>, probe: Probe<'_>) {
        let objects = self.board.objects();
        if let Some(other) = probe.other_measure(objects, id) {
            let Some(equality) = table::overload(OpId::Equal, &[Kind::Number; 2]) else { return };
            let condition = objects.dependency(equality, &[id, other]);
            let outcome = reasoning::require(&mut self.board, &condition, None);
            return self.editor.notice.report_requirement(&mut self.board, outcome);
        }
        let Some(&anchor) = in_own_view.list.label_anchors.get(&id) else { return };
        let offset = (in_own_view.pixel - anchor) * DVec2::new(1.0, -1.0) / in_own_view.density();
        let label_offset = Some(offset.round().as_vec2().clamp_length_max(Style::MAX_LABEL_OFFSET));
        if let Err(refusal) = self.board.restyle_all(&[id], |style| Style { label_offset, ..style }) {
            self.board.report(refusal);
        }
    }
}
