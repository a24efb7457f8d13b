//! What the hands add to the picture: highlights, previews, offers, and what holds them back.

use bevy::prelude::{Mut, Real, Time, World};

use super::gestures::{Contact, Hands, Role, probe_at};
use super::sketching::{self, Relation};
use super::tools::Sweep;
use super::{Bench, Pointer, Tool};
use crate::board::{Board, Freedom, Id, Objects};
use crate::lang::reasoning;
use crate::ops::Value;
use crate::view::{Display, Emphasis, written_name};

/// Highlights what is chosen, held or hovered over, and previews what a tool would make.
pub(super) fn emphasise(world: &mut World) {
    let (hands, workplace) = (world.resource::<Hands>(), Objects::new(world).workplace().unwrap_or(0));
    let aim = hands.contacts.last().map(|contact| contact.pixel).or(hands.hover);
    let aim = aim.and_then(|pixel| world.resource::<Display>().view_at(pixel));
    // A preview is in the geometry of the view that it would be made in.
    Board::new(world).work_in(aim.unwrap_or(workplace));
    let now = world.get_resource::<Time<Real>>().map_or(0.0, Time::elapsed_secs_f64);
    world.resource_scope(|world, mut hands: Mut<Hands>| {
        for contact in &mut hands.contacts {
            let relation = relation(world, contact);
            contact.sketching.update(relation, contact.pixel, now);
        }
    });
    let (emphasis, remark) = emphasis(world);
    *world.resource_mut() = emphasis;
    world.resource_mut::<Bench>().remark = remark;
    Board::new(world).work_in(workplace);
}

fn sweep<'w>(world: &'w World, contact: &Contact) -> Option<Sweep<'w>> {
    let probe = |pixel| probe_at(Objects::new(world), world.resource(), contact.pointer, pixel);
    Some(Sweep { from: probe(contact.start)?, to: probe(contact.pixel)? })
}

fn relation(world: &World, contact: &Contact) -> Option<Relation> {
    let (objects, bench) = (Objects::new(world), world.resource::<Bench>());
    let sweep = sweep(world, contact).filter(|_| !bench.declines_offers)?;
    match &contact.role {
        Role::Dragging(drag) if drag.grab().restraints().is_none() => {
            sketching::near_held(objects, drag.id(), &drag.grab().company(), sweep.to)
        }
        Role::Drawing if !matches!(bench.tool(), Tool::Ask(_)) => {
            let mut sketch = Emphasis::default();
            bench.preview(objects, sweep, &mut sketch);
            let drawn = sketch.previews.first().filter(|drawn| !matches!(drawn.value, Value::Point(_)))?;
            // Between points that were there, nothing is sketched.
            sketch.previews.last().filter(|end| end.freedom != Freedom::Determined)?;
            sketching::near_drawn(objects, &drawn.value, sweep.to)
        }
        _ => None,
    }
}

/// With a word from the hands.
fn emphasis(world: &World) -> (Emphasis, Option<String>) {
    let (objects, hands, bench) = (Objects::new(world), world.resource::<Hands>(), world.resource::<Bench>());
    let selected = [&bench.chosen[..], &bench.lit].concat();
    let (mut emphasis, mut remark) =
        (Emphasis { selected, previews: bench.previews.clone(), ..Emphasis::default() }, None);
    for contact in &hands.contacts {
        match &contact.role {
            Role::Pressing(target) => emphasis.touched.extend(target),
            Role::Dragging(drag) => {
                emphasis.touched.extend(
                    drag.grab().company().into_iter().filter(|&id| id != drag.id()).chain([drag.id()]),
                );
                if let Some(restraints) = drag.grab().restraints() {
                    remark = Some(held_back(objects, drag.id(), &restraints));
                    emphasis.restraints.extend(restraints);
                }
            }
            Role::Arranging(id, _) => emphasis.touched.push(*id),
            Role::Stuck(id) => {
                emphasis.touched.extend(objects.get(*id).iter().flat_map(|stuck| &stuck.dependency().parents))
            }
            Role::Carrying(id) => {
                emphasis.carried = Some((*id, contact.pixel));
                emphasis
                    .touched
                    .extend(sweep(world, contact).and_then(|sweep| sweep.to.measure(objects, *id)));
                remark = Some("Drop it on another measure to make the two equal".into());
            }
            Role::Panning => {}
            Role::Drawing => sweep(world, contact)
                .into_iter()
                .for_each(|sweep| bench.preview(objects, sweep, &mut emphasis)),
        }
        if let Some(offer) = contact.sketching.offer() {
            emphasis.proposals.push(offer.proposal.clone());
            emphasis.selected.push(offer.other);
            remark = Some(offer.question(objects));
        }
    }
    let hover = hands.hover.filter(|_| hands.contacts.is_empty());
    match hover.and_then(|pixel| probe_at(objects, world.resource(), Pointer::Mouse, pixel)) {
        Some(hover) if bench.tool() == Tool::Move => emphasis.touched.extend(hover.object()),
        Some(hover) => bench.preview(objects, Sweep { from: hover, to: hover }, &mut emphasis),
        None => {}
    }
    (emphasis, remark)
}

fn held_back(objects: Objects<'_>, held: Id, restraints: &[Id]) -> String {
    let name = written_name(&objects.title(held));
    let mut restraints = Vec::from(restraints);
    restraints.dedup();
    match &restraints[..] {
        [] => format!("{name} can come no nearer"),
        [only] if *only == held => format!("{name} is pinned. Tap it to unpin it."),
        [_] | [_, _] => format!("{name} is held back by {}", reasoning::ties(objects, &restraints)),
        _ => format!("{name} is held back by what is lit"),
    }
}
