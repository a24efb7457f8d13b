//! All the contacts on the figure: which of them form a gesture together, and which act alone.

use std::mem;

use bevy::prelude::{Mut, Real, Resource, Time, World};
use glam::DVec2;
use poncelet_core::board::{Board, Freedom, Id, View, ViewKind};
use poncelet_core::view::{Display, PreviewFigure};
use poncelet_ops::Kind;

use super::contact::{Contact, GestureContext, Role};
use super::dragging::Drag;
use super::editor::Editor;
use super::pick::Probe;
use super::pointer::{Phase, Pointer, PointerEvent, Pointers};
use super::relation_offers::RelationTracker;
use super::snap_target::serves_as;
use super::stroke_tools::ToolStroke;
use super::tool::Tool;

/// A press becomes a drag once it has moved by this fraction of the pointer's pick radius.
const DRAG_THRESHOLD: f64 = 0.3;
/// Fingers closer together than this many pixels pan without zooming.
const MIN_PINCH: f64 = 8.0;
/// The number of fingers that tilt a Cartesian view.
const TILTING_FINGERS: usize = 3;
/// The tilt, in radians, for a drag over the whole height of a view.
const TILT_OVER_HEIGHT: f64 = 3.5;
/// Two fingers that use a tool belong to one hand if they land within this many seconds and pixels.
const SAME_HAND_SECONDS: f64 = 0.25;
const SAME_HAND_PIXELS: f64 = 450.0;
const LONG_PRESS_SECONDS: f64 = 0.6;
/// A contact that is older than this was a finger, even if a palm has joined it since.
const PALM_LANDING_SECONDS: f64 = 0.5;

/// The contacts that are down on the figure, and the hovering mouse.
#[derive(Resource, Default)]
pub(crate) struct ActiveGestures {
    pub(super) contacts: Vec<Contact>,
    /// The screen pixel of the mouse, while it is over the figure.
    pub(super) hover: Option<DVec2>,
    /// The strokes of laser pointers that have lifted, until they have faded.
    pub(super) fading_strokes: Vec<ToolStroke>,
    /// The key of the page that the contacts are on.
    page: u64,
    /// When a contact last lifted. One that landed before then shares its undo step with that contact.
    last_lift: f64,
}

/// Returns the seconds since the app started.
pub(super) fn elapsed_seconds(world: &World) -> f64 {
    world.get_resource::<Time<Real>>().map_or(0.0, Time::elapsed_secs_f64)
}

/// The system that turns this frame's pointer events into edits.
pub(super) fn apply_gestures(world: &mut World) {
    let events = mem::take(&mut world.resource_mut::<Pointers>().for_figure);
    let now = elapsed_seconds(world);
    world.resource_scope(|world, mut gestures: Mut<ActiveGestures>| {
        world.resource_scope(|world, display: Mut<Display>| {
            Editor::scope(world, |world, editor| {
                let mut context = GestureContext { board: Board::new(world), editor, display: &display, now };
                gestures.update(&mut context, events);
            });
        });
    });
}

impl Contact {
    fn may_open_menu(&self) -> bool {
        matches!(self.role, Role::Pressing(_)) && self.is_finger && !self.is_long_press
    }

    fn held_object(&self) -> Option<Id> {
        match &self.role {
            Role::Pressing(target) => *target,
            Role::Dragging(drag) => Some(drag.id()),
            Role::Dragging3d(drag) => Some(drag.id()),
            Role::Turning(id) => Some(*id),
            _ => None,
        }
    }

    fn is_stroking_with(&self, tool: Tool) -> bool {
        matches!(&self.role, Role::Stroking(stroke) if stroke.tool == tool)
    }
}

/// The contacts that pan one view, taken together.
struct PanGroup {
    centroid: DVec2,
    /// Their mean distance from the centroid.
    spread: f64,
    count: usize,
}

/// The indices of two contacts that hold one line.
#[derive(Clone, Copy)]
struct LineHolders {
    dragging: usize,
    turning: usize,
}

impl ActiveGestures {
    /// Returns whether something will happen even if all contacts keep still, so that frames must go on.
    pub fn needs_frames(&self) -> bool {
        let is_waiting = |contact: &Contact| {
            contact.relations.is_waiting() || contact.may_open_menu() || contact.is_stroking_with(Tool::Laser)
        };
        !self.fading_strokes.is_empty() || self.contacts.iter().any(is_waiting)
    }

    /// Returns whether nothing is down on the figure.
    pub fn is_idle(&self) -> bool {
        self.contacts.is_empty()
    }

    fn update(&mut self, context: &mut GestureContext<'_>, events: Vec<PointerEvent>) {
        let page = context.board.objects().pages().current_key();
        if mem::replace(&mut self.page, page) != page {
            // What the contacts held is on another page.
            for contact in self.contacts.drain(..) {
                context.finish(contact, Phase::Cancel);
            }
            context.editor.selection.ids.clear();
            context.editor.tools.last_sketch = None;
        }
        // Undo or a command may have removed a selected object.
        context.editor.selection.ids.retain(|&id| context.board.objects().get(id).is_some());
        for event in events {
            self.handle(context, event);
        }
        self.fading_strokes.retain(|stroke| stroke.laser_streak(context.now).is_some());
        if let [only] = &mut self.contacts[..]
            && only.may_open_menu()
            && !context.editor.settings.is_exhibit
            && context.now - only.landed_at >= LONG_PRESS_SECONDS
        {
            only.is_long_press = true;
            context.open_menu(only);
        }
    }

    fn handle(&mut self, context: &mut GestureContext<'_>, event: PointerEvent) {
        let PointerEvent { pointer, phase, pixel } = event;
        let index = self.contacts.iter().position(|contact| contact.pointer == pointer);
        self.hover = (!matches!(pointer, Pointer::Finger(_)) && phase != Phase::Cancel).then_some(pixel);
        match (phase, index) {
            (Phase::Zoom(factor), _) => {
                if let Some(probe) = Probe::at(context.board.objects(), context.display, pointer, pixel) {
                    let zoom = |view: &mut View| probe.chart.pan(view, probe.pixel, [probe.pixel; 2], factor);
                    context.move_camera(probe.view, zoom);
                }
            }
            (Phase::Down, _) => {
                if let Some(index) = index {
                    // The pointer's last lifting was never reported.
                    self.end_contact(context, index, Phase::Cancel);
                }
                self.begin_contact(context, pointer, pixel);
            }
            (Phase::Move, Some(index)) => self.move_contact(context, index, pixel),
            (Phase::Up, Some(index)) => {
                self.last_lift = context.now;
                self.move_contact(context, index, pixel);
                self.end_contact(context, index, phase);
            }
            (Phase::Reject, Some(index))
                if context.now - self.contacts[index].landed_at <= PALM_LANDING_SECONDS =>
            {
                let contact = &self.contacts[index];
                let may_have_edited = contact.is_stroking_with(Tool::Eraser)
                    || matches!(contact.role, Role::Dragging(_) | Role::Dragging3d(_) | Role::MovingNode(..));
                if may_have_edited && contact.landed_at > self.last_lift {
                    context.board.roll_back_open_step();
                }
                self.end_contact(context, index, phase);
            }
            (Phase::Cancel | Phase::Reject, Some(index)) => self.end_contact(context, index, Phase::Cancel),
            (_, None) => {}
        }
    }

    fn begin_contact(&mut self, context: &mut GestureContext<'_>, pointer: Pointer, pixel: DVec2) {
        context.editor.notice.clear();
        context.editor.selection.context_menu = None;
        context.editor.selection.alternatives.clear();
        let Some(probe) = Probe::at(context.board.objects(), context.display, pointer, pixel) else { return };
        context.board.set_active_view(probe.view);
        let leaves_a_counterexample = context.board.resource_or_default::<PreviewFigure>().end();
        let role = match context.editor.tool() {
            _ if leaves_a_counterexample || pointer == Pointer::SecondaryButton => Role::Panning,
            Tool::Move => Role::Pressing(probe.object()),
            Tool::Point if probe.point().is_some() => Role::Pressing(probe.point()),
            tool if tool.follows_strokes() => {
                // All that one stroke erases is one undo step.
                if tool == Tool::Eraser {
                    context.board.begin_undo_step();
                }
                Role::Stroking(ToolStroke::new(tool, pixel, context.now))
            }
            _ => Role::Constructing,
        };
        self.contacts.push(Contact {
            pointer,
            view: probe.view,
            start: pixel,
            pixel,
            role,
            relations: RelationTracker::default(),
            landed_at: context.now,
            initial_view: context.board.objects().views().all[probe.view].clone().into(),
            is_long_press: false,
            is_finger: matches!(pointer, Pointer::Finger(_)) || context.editor.settings.mouse_is_finger,
        });
        if !self.try_join_on_line(context, probe) {
            self.try_start_pinch(context, probe);
        }
    }

    /// If the newest contact is the second one on a line, lets the two move and turn it. Returns whether so.
    fn try_join_on_line(&mut self, context: &mut GestureContext<'_>, probe: Probe<'_>) -> bool {
        let Some((new, others)) = self.contacts.split_last_mut() else { return false };
        let is_line = |&id: &Id| {
            context.board.objects().get(id).is_some_and(|object| serves_as(object.kind(), Kind::Line))
        };
        let Some(id) = new.held_object().filter(is_line).filter(|_| probe.position().is_some()) else {
            return false;
        };
        let mut holders =
            others.iter_mut().filter(|other| other.view == new.view && other.held_object() == Some(id));
        let (Some(first), None) = (holders.next(), holders.next()) else { return false };
        if matches!(first.role, Role::Pressing(_)) {
            let Some(probe) = context.probe(first, first.pixel) else { return false };
            first.role = Role::Dragging(Drag::new(&mut context.board, id, probe));
        }
        new.role = Role::Turning(id);
        true
    }

    /// Makes the newest contact and the others that hold nothing pan and zoom, whatever those had begun.
    fn try_start_pinch(&mut self, context: &mut GestureContext<'_>, probe: Probe<'_>) {
        let Some(newest) = self.contacts.last() else { return };
        let objects = context.board.objects();
        let holds_nothing = |contact: &Contact| match contact.role {
            Role::Pressing(target) => {
                let is_handle = target.and_then(|id| objects.get(id)).is_some_and(|object| {
                    object.kind() == probe.dot_kind() || object.dependency().freedom() != Freedom::Determined
                });
                probe.chart.kind == ViewKind::Graph || !is_handle
            }
            Role::Dragging(_)
            | Role::Dragging3d(_)
            | Role::Turning(_)
            | Role::MovingNode(..)
            | Role::MovingLabel(_) => false,
            Role::Stuck(_) | Role::Panning => true,
            Role::Constructing | Role::Stroking(_) => {
                context.now - contact.landed_at <= SAME_HAND_SECONDS
                    && contact.pixel.distance(newest.pixel) <= SAME_HAND_PIXELS * probe.density()
            }
        };
        let is_free = |&k: &usize| self.contacts[k].view == probe.view && holds_nothing(&self.contacts[k]);
        let free = Vec::from_iter((0..self.contacts.len()).filter(is_free));
        if free.len() < 2 || !free.contains(&(self.contacts.len() - 1)) {
            return;
        }
        // The first to land comes last, when it alone keeps its undo step open.
        for &k in free.iter().rev() {
            let contact = &mut self.contacts[k];
            if contact.is_stroking_with(Tool::Eraser) {
                if contact.landed_at > self.last_lift {
                    context.board.roll_back_open_step();
                }
                context.board.end_undo_step();
            }
            contact.role = Role::Panning;
        }
    }

    /// Returns the two contacts that hold one line, if the contact with this index is one of them.
    fn line_holders(&self, index: usize) -> Option<LineHolders> {
        let id = self.contacts[index].held_object()?;
        let find = |has_role: fn(&Role) -> bool| {
            self.contacts
                .iter()
                .position(|contact| contact.held_object() == Some(id) && has_role(&contact.role))
        };
        let dragging = find(|role| matches!(role, Role::Dragging(_)))?;
        let turning = find(|role| matches!(role, Role::Turning(_)))?;
        (index == dragging || index == turning).then_some(LineHolders { dragging, turning })
    }

    fn move_contact(&mut self, context: &mut GestureContext<'_>, index: usize, pixel: DVec2) {
        let contact = &mut self.contacts[index];
        let view = contact.view;
        let Some(start) = context.probe(contact, contact.start) else { return };
        if let Role::Pressing(target) = contact.role {
            if pixel.distance(contact.start) <= DRAG_THRESHOLD * start.radius {
                return;
            }
            context.editor.selection.context_menu = None;
            contact.role = if mem::take(&mut contact.is_long_press) && target.is_none() {
                Role::Stroking(ToolStroke::new(Tool::Lasso, contact.start, context.now))
            } else {
                context.start_drag(target, start)
            };
        }
        if contact.pixel == pixel {
            return;
        }
        if let Some(holders) = self.line_holders(index) {
            return self.move_line(context, holders, index, pixel);
        }
        let before = self.pan_group(view);
        let contact = &mut self.contacts[index];
        contact.pixel = pixel;
        let Some(probe) = context.probe(contact, pixel) else { return };
        match &mut contact.role {
            Role::Dragging(drag) => drag.follow(&mut context.board, probe),
            Role::Dragging3d(drag) => drag.follow(&mut context.board, probe),
            Role::Stroking(stroke) => stroke.extend(&mut context.board, probe, pixel, context.now),
            &mut Role::MovingNode(id, offset) => context.board.navigate_view(view, |view| {
                view.node_positions.insert(id, probe.chart.viewport.to_world(probe.pixel + offset));
            }),
            Role::Panning => {
                let pointer = contact.pointer;
                let after = self.pan_group(view);
                context.move_camera(view, |view| navigate(view, pointer, start, before, after));
            }
            Role::Pressing(_)
            | Role::Turning(_)
            | Role::Stuck(_)
            | Role::MovingLabel(_)
            | Role::Constructing => {}
        }
    }

    /// Moves one of two contacts that hold a line, and the line with it.
    fn move_line(
        &mut self,
        context: &mut GestureContext<'_>,
        holders: LineHolders,
        index: usize,
        pixel: DVec2,
    ) {
        let positions = |contacts: &[Contact]| {
            let position = |k: usize| context.probe(&contacts[k], contacts[k].pixel)?.position();
            Some([position(holders.dragging)?, position(holders.turning)?])
        };
        let from = positions(&self.contacts);
        self.contacts[index].pixel = pixel;
        if let Some((from, to)) = from.zip(positions(&self.contacts))
            && let Role::Dragging(drag) = &mut self.contacts[holders.dragging].role
        {
            drag.move_with_two_pointers(&mut context.board, from, to);
        }
    }

    fn pan_group(&self, view: usize) -> PanGroup {
        let is_panning = |contact: &&Contact| contact.view == view && matches!(contact.role, Role::Panning);
        let pixels = self.contacts.iter().filter(is_panning).map(|contact| contact.pixel);
        let count = pixels.clone().count().max(1);
        let centroid = pixels.clone().sum::<DVec2>() / count as f64;
        let spread = pixels.map(|pixel| pixel.distance(centroid)).sum::<f64>() / count as f64;
        PanGroup { centroid, spread, count }
    }

    fn end_contact(&mut self, context: &mut GestureContext<'_>, index: usize, phase: Phase) {
        if let Some((holders, id)) = self.line_holders(index).zip(self.contacts[index].held_object()) {
            let staying = if index == holders.dragging { holders.turning } else { holders.dragging };
            self.transfer_line_drag(context, id, index, staying);
        }
        let mut contact = self.contacts.remove(index);
        if phase == Phase::Up {
            let probe = context.probe(&contact, contact.pixel);
            match (&mut contact.role, probe) {
                (Role::Stroking(stroke), _) if stroke.tool == Tool::Laser => {
                    self.fading_strokes.push(stroke.clone())
                }
                (Role::Stroking(stroke), Some(probe)) => {
                    stroke.extend(&mut context.board, probe, contact.pixel, context.now);
                }
                _ => {}
            }
        }
        context.finish(contact, phase);
    }

    /// Lets the contact that stays on a line drag it alone, within the same undo step.
    fn transfer_line_drag(
        &mut self,
        context: &mut GestureContext<'_>,
        line: Id,
        leaving: usize,
        staying: usize,
    ) {
        context.board.begin_undo_step();
        let probe = context.probe(&self.contacts[staying], self.contacts[staying].pixel);
        for index in [staying, leaving] {
            if let Role::Dragging(drag) = mem::replace(&mut self.contacts[index].role, Role::Stuck(line)) {
                drag.release(&mut context.board);
            }
        }
        if let Some(probe) = probe {
            self.contacts[staying].role = Role::Dragging(Drag::new(&mut context.board, line, probe));
        }
        context.board.end_undo_step();
    }
}

/// Pans, zooms, tilts or orbits a view as its panning contacts have moved. One of them landed at `landing`.
fn navigate(view: &mut View, pointer: Pointer, landing: Probe<'_>, before: PanGroup, after: PanGroup) {
    let pane = landing.list.pane;
    if after.count == 1 && pointer != Pointer::SecondaryButton && view.kind == ViewKind::Solid {
        landing.chart.orbit(view, landing.list.pivot, after.centroid - before.centroid);
        return;
    }
    if after.count == TILTING_FINGERS && view.kind == ViewKind::Cartesian {
        let rise = (before.centroid.y - after.centroid.y) / f64::from(pane.canvas.size.y);
        view.tilt =
            (view.tilt + rise * TILT_OVER_HEIGHT).clamp(*View::TILT_RANGE.start(), *View::TILT_RANGE.end());
        return;
    }
    let is_pinch = before.spread.min(after.spread) >= MIN_PINCH * pane.canvas.density;
    let zoom = if is_pinch { after.spread / before.spread } else { 1.0 };
    let centroids = [before.centroid, after.centroid].map(|pixel| pane.to_local(pixel));
    landing.chart.pan(view, landing.pixel, centroids, zoom);
}
