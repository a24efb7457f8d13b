//! What input adds to the picture: highlights, previews, offers, and the constraints that stop a drag.

use bevy::prelude::{Local, Mut, World};
use poncelet_core::board::{Board, Freedom, Id, Objects};
use poncelet_core::command::Construction;
use poncelet_core::command::actions::reasoning;
use poncelet_core::i18n::tr;
use poncelet_core::view::{Display, Emphasis, Preview, display_name};
use poncelet_ops::{Kind, Value};

use super::contact::{Contact, Role};
use super::gestures::{ActiveGestures, elapsed_seconds};
use super::pick::{Probe, Swipe};
use super::pointer::Pointer;
use super::relation_offers::{self, NearbyRelation};
use super::state::{InputSettings, Overlay, PointerHint, Selection, ToolState};
use super::tool::Tool;
use super::tool_proposal::ToolProposal;

/// The results of a tool's proposal, which is tried out on the board once and not in every frame.
#[derive(Default)]
pub(super) struct ProposalPreviews {
    construction: Option<Construction>,
    previews: Vec<Preview>,
}

impl ProposalPreviews {
    fn update(&mut self, board: &mut Board<'_>, construction: Option<Construction>) {
        if self.construction == construction {
            return;
        }
        self.previews = board.trial(|board| match construction.as_ref().map(|call| call.add(board)) {
            Some(Ok(ids)) => {
                let objects = board.evaluated();
                let results = ids.iter().filter_map(|&id| objects.get(id));
                results
                    .map(|result| Preview::new(objects, result.dependency(), result.value().clone()))
                    .collect()
            }
            // An error is told when the pointer lifts, and the construction is made in earnest.
            Some(Err(_)) | None => Vec::new(),
        });
        self.construction = construction;
    }

    fn of(&self, construction: &Construction) -> &[Preview] {
        if self.construction.as_ref() == Some(construction) { &self.previews } else { &[] }
    }
}

/// The system that highlights what is selected, held or hovered over, and previews what a tool would make.
pub(super) fn update_emphasis(world: &mut World, mut cache: Local<ProposalPreviews>) {
    let active_view = Objects::new(world).active_view().unwrap_or(0);
    world.resource_scope(|world, mut gestures: Mut<ActiveGestures>| {
        // A preview is in the geometry of the view that it would be made in.
        let pixel = gestures.contacts.last().map(|contact| contact.pixel).or(gestures.hover);
        let pointed_view = pixel.and_then(|pixel| world.resource::<Display>().view_at(pixel));
        Board::new(world).set_active_view(pointed_view.unwrap_or(active_view));

        let proposal = InputView::new(world).leading_proposal(&gestures);
        cache.update(&mut Board::new(world), proposal.map(|proposal| proposal.construction));

        let input = InputView::new(world);
        for contact in &mut gestures.contacts {
            let relation = input.nearby_relation(contact);
            contact.relations.update(relation, contact.pixel, input.now);
        }
        let (emphasis, hints) = input.emphasis(&gestures, &cache);
        *world.resource_mut() = emphasis;
        world.resource_mut::<Overlay>().hints = hints;
    });
    Board::new(world).set_active_view(active_view);
}

/// What the feedback is computed from.
struct InputView<'w> {
    objects: Objects<'w>,
    display: &'w Display,
    tools: &'w ToolState,
    selected: &'w [Id],
    overlay: &'w Overlay,
    settings: &'w InputSettings,
    now: f64,
}

impl<'w> InputView<'w> {
    fn new(world: &'w World) -> Self {
        Self {
            objects: Objects::new(world),
            display: world.resource(),
            tools: world.resource(),
            selected: &world.resource::<Selection>().ids,
            overlay: world.resource(),
            settings: world.resource(),
            now: elapsed_seconds(world),
        }
    }

    fn swipe(&self, contact: &Contact) -> Option<Swipe<'w>> {
        contact.swipe(self.objects, self.display)
    }

    /// Returns a probe at the mouse, if it hovers over the figure and nothing is down.
    fn hover(&self, gestures: &ActiveGestures) -> Option<Probe<'w>> {
        Probe::at(self.objects, self.display, Pointer::Mouse, gestures.hover.filter(|_| gestures.is_idle())?)
    }

    fn proposal(&self, swipe: Swipe<'_>) -> Option<ToolProposal> {
        self.tools.proposal(self.objects, self.selected, swipe)
    }

    /// Returns the proposal for the newest contact that uses a tool, or else for the hovering mouse.
    fn leading_proposal(&self, gestures: &ActiveGestures) -> Option<ToolProposal> {
        let swipe = match gestures.contacts.iter().rfind(|contact| matches!(contact.role, Role::Constructing))
        {
            Some(contact) => self.swipe(contact)?,
            None => Swipe::stationary(self.hover(gestures)?),
        };
        self.proposal(swipe)
    }

    /// Shows what the tool would make, and returns the text that describes it.
    fn preview_tool(
        &self,
        swipe: Swipe<'_>,
        cache: &ProposalPreviews,
        emphasis: &mut Emphasis,
    ) -> Option<String> {
        let Some(proposal) = self.proposal(swipe) else {
            self.tools.preview(self.objects, self.selected, swipe, emphasis);
            return self.tools.hint(self.objects, self.selected, swipe);
        };
        let previews = cache.of(&proposal.construction);
        emphasis.previews.extend_from_slice(previews);
        Some(match previews.first().map(|preview| &preview.value) {
            Some(Value::Number(number)) => format!("{}: {}", proposal.label, number.display_text()),
            _ => proposal.label,
        })
    }

    /// Returns the relation that nearly holds for what a contact drags or draws.
    fn nearby_relation(&self, contact: &Contact) -> Option<NearbyRelation> {
        if self.settings.declines_offers || self.settings.is_exhibit {
            return None;
        }
        let swipe = self.swipe(contact)?;
        match &contact.role {
            Role::Dragging(drag) if drag.grab().restraints().is_none() => {
                relation_offers::for_dragged(self.objects, drag.id(), &drag.grab().moving_objects(), swipe.to)
            }
            Role::Constructing if self.tools.tool != Tool::Ask && self.proposal(swipe).is_none() => {
                let mut emphasis = Emphasis::default();
                self.tools.preview(self.objects, self.selected, swipe, &mut emphasis);
                let drawn =
                    emphasis.previews.first().filter(|drawn| !matches!(drawn.value, Value::Point(_)))?;
                // A line between points that were there already has no freedom to meet a relation with.
                emphasis.previews.last().filter(|end| end.freedom != Freedom::Determined)?;
                relation_offers::for_drawn(self.objects, &drawn.value, swipe.to)
            }
            _ => None,
        }
    }

    fn emphasis(&self, gestures: &ActiveGestures, cache: &ProposalPreviews) -> (Emphasis, Vec<PointerHint>) {
        let mut emphasis = Emphasis {
            selected: [self.selected, &self.overlay.highlighted].concat(),
            previews: self.overlay.previews.clone(),
            ..Emphasis::default()
        };
        emphasis
            .pointer_overlays
            .extend(gestures.fading_strokes.iter().filter_map(|stroke| stroke.laser_streak(self.now)));
        let mut hints = Vec::new();
        for contact in &gestures.contacts {
            let mut hint = self.emphasise_contact(contact, cache, &mut emphasis);
            if let Some(offer) = contact.relations.offer() {
                emphasis.proposals.extend(offer.proposal.clone());
                emphasis.selected.push(offer.other);
                hint = Some(offer.hint(self.objects));
            }
            hints.extend(hint.map(|text| PointerHint { pixel: contact.pixel, text }));
        }
        match self.hover(gestures).zip(gestures.hover) {
            Some((probe, _)) if self.tools.tool == Tool::Move => emphasis.hovered.extend(probe.object()),
            Some((probe, pixel)) => {
                let hint = self.preview_tool(Swipe::stationary(probe), cache, &mut emphasis);
                hints.extend(hint.map(|text| PointerHint { pixel, text }));
            }
            None => {}
        }
        (emphasis, hints)
    }

    /// Shows what one contact is doing, and returns its hint.
    fn emphasise_contact(
        &self,
        contact: &Contact,
        cache: &ProposalPreviews,
        emphasis: &mut Emphasis,
    ) -> Option<String> {
        let objects = self.objects;
        match &contact.role {
            Role::Pressing(target) => emphasis.hovered.extend(target),
            Role::Dragging(drag) => {
                emphasis
                    .hovered
                    .extend(drag.grab().moving_objects().into_iter().filter(|&id| id != drag.id()));
                emphasis.hovered.push(drag.id());
                let restraints = drag.grab().restraints()?;
                let hint = explain_blocked_drag(objects, drag.id(), &restraints);
                emphasis.blockers.extend(restraints);
                return Some(hint);
            }
            Role::Dragging3d(drag) => emphasis.hovered.push(drag.id()),
            Role::MovingNode(id, _) => emphasis.hovered.push(*id),
            Role::Stuck(id) => emphasis.hovered.extend(&objects.get(*id)?.dependency().parents),
            Role::MovingLabel(id) => {
                emphasis.dragged_label = Some((*id, contact.pixel));
                emphasis
                    .hovered
                    .extend(self.swipe(contact).and_then(|swipe| swipe.to.other_measure(objects, *id)));
                let is_measure = objects.kinds(&[*id]) == [Kind::Number];
                return is_measure.then(|| tr!("Drop it on another measure to make the two equal"));
            }
            Role::Panning | Role::Turning(_) => {}
            Role::Constructing => return self.preview_tool(self.swipe(contact)?, cache, emphasis),
            Role::Stroking(stroke) => {
                stroke.show(
                    self.settings,
                    contact.probe(objects, self.display, contact.pixel)?,
                    self.now,
                    emphasis,
                );
            }
        }
        None
    }
}

/// Says which pins and requirements keep a dragged object from following the pointer.
fn explain_blocked_drag(objects: Objects<'_>, dragged: Id, constraints: &[Id]) -> String {
    let name = display_name(&objects.display_name(dragged));
    let mut constraints = Vec::from(constraints);
    constraints.dedup();
    match &constraints[..] {
        [] => tr!("{name} can come no nearer", name),
        [only] if *only == dragged => tr!("{name} is pinned. Tap it to unpin it.", name),
        [_] | [_, _] => {
            tr!(
                "{name} is held back by {ties}",
                name,
                ties = reasoning::list_constraints(objects, &constraints)
            )
        }
        _ => tr!("{name} is held back by what is lit", name),
    }
}
