//! What the hands add to the picture: highlights, previews, offers, and what holds them back.

use bevy::prelude::{Mut, Resource, World};
use glam::DVec2;
use poncelet_core::board::{Board, Freedom, Id, Objects};
use poncelet_core::command;
use poncelet_core::command::Reply;
use poncelet_core::command::actions::reasoning;
use poncelet_core::i18n::tr;
use poncelet_core::view::{Display, Emphasis, Preview, written_name};
use poncelet_ops::{Kind, Value};

use super::contact::{Contact, Role, probe_at};
use super::gestures::{ActiveGestures, now};
use super::pick::Probe;
use super::sketching::Relation;
use super::tools::Sweep;
use super::{Bench, Pointer, Tool, sketching};

/// Highlights what is chosen, held or hovered over, and previews what a tool would make.
pub(super) fn emphasise(world: &mut World) {
    let (hands, workplace) =
        (world.resource::<ActiveGestures>(), Objects::new(world).workplace().unwrap_or(0));
    let aim = hands.contacts.last().map(|contact| contact.pixel).or(hands.hover);
    let aim = aim.and_then(|pixel| world.resource::<Display>().view_at(pixel));
    // A preview is in the geometry of the view that it would be made in.
    Board::new(world).work_in(aim.unwrap_or(workplace));
    let now = now(world);
    foresee(world);
    world.resource_scope(|world, mut hands: Mut<ActiveGestures>| {
        for contact in &mut hands.contacts {
            let relation = relation(world, contact);
            contact.sketching.update(relation, contact.pixel, now);
        }
    });
    let (emphasis, hints) = emphasis(world);
    *world.resource_mut() = emphasis;
    world.resource_mut::<Bench>().hints = hints;
    Board::new(world).work_in(workplace);
}

fn sweep<'w>(world: &'w World, contact: &Contact) -> Option<Sweep<'w>> {
    let probe = |pixel| probe_at(Objects::new(world), world.resource(), contact.pointer, pixel);
    Some(Sweep { from: probe(contact.start)?, to: probe(contact.pixel)? })
}

/// What the statement of a tool's reading would make. It is tried out once, and not in every frame.
#[derive(Resource, Default)]
struct Foresight(String, Vec<Preview>);

/// The last hand that uses a tool, or the hovering mouse.
fn leading(world: &World) -> Option<Sweep<'_>> {
    let hands = world.resource::<ActiveGestures>();
    let hover = || {
        probe_at(
            Objects::new(world),
            world.resource(),
            Pointer::Mouse,
            hands.hover.filter(|_| hands.are_off())?,
        )
    };
    match hands.contacts.iter().rfind(|contact| matches!(contact.role, Role::Drawing)) {
        Some(contact) => sweep(world, contact),
        None => hover().map(|hover| Sweep { from: hover, to: hover }),
    }
}

fn foresee(world: &mut World) {
    let reading =
        leading(world).and_then(|sweep| world.resource::<Bench>().reading(Objects::new(world), sweep));
    let (statement, mut board) =
        (reading.map(|reading| reading.statement).unwrap_or_default(), Board::new(world));
    if board.kept::<Foresight>().0 != statement {
        let previews = board.trial(|board| {
            let Ok(Reply::Made(ids)) = command::run_statement(board, &statement) else { return Vec::new() };
            let objects = board.settled();
            ids.iter()
                .filter_map(|&id| objects.get(id))
                .map(|own| Preview::of(objects, own.dependency(), own.value().clone()))
                .collect()
        });
        *board.kept() = Foresight(statement, previews);
    }
}

/// Shows what a tool would make, and returns the words for that.
fn preview(world: &World, sweep: Sweep<'_>, emphasis: &mut Emphasis) -> Option<String> {
    let (objects, bench, Foresight(foreseen, previews)) =
        (Objects::new(world), world.resource::<Bench>(), world.resource());
    let Some(reading) = bench.reading(objects, sweep) else {
        bench.preview(objects, sweep, emphasis);
        return bench.words(objects, sweep);
    };
    let previews = if *foreseen == reading.statement { &previews[..] } else { &[] };
    emphasis.previews.extend_from_slice(previews);
    Some(match previews.first().map(|preview| &preview.value) {
        Some(Value::Number(number)) => format!("{}: {}", reading.words, number.reading()),
        _ => reading.words,
    })
}

fn relation(world: &World, contact: &Contact) -> Option<Relation> {
    let (objects, bench) = (Objects::new(world), world.resource::<Bench>());
    let sweep =
        sweep(world, contact).filter(|_| !bench.habits.declines_offers && !bench.habits.is_exhibit)?;
    match &contact.role {
        Role::Dragging(drag) if drag.grab().restraints().is_none() => {
            sketching::near_held(objects, drag.id(), &drag.grab().company(), sweep.to)
        }
        Role::Drawing if !matches!(bench.tool(), Tool::Ask(_)) && bench.reading(objects, sweep).is_none() => {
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

/// With what each hand has to say.
fn emphasis(world: &World) -> (Emphasis, Vec<(DVec2, String)>) {
    let (objects, hands, bench) =
        (Objects::new(world), world.resource::<ActiveGestures>(), world.resource::<Bench>());
    let selected = [&bench.chosen[..], &bench.lit].concat();
    let (mut emphasis, mut hints) =
        (Emphasis { selected, previews: bench.previews.clone(), ..Emphasis::default() }, Vec::new());
    emphasis.streaks.extend(hands.afterglow.iter().filter_map(|stroke| stroke.laser(now(world))));
    for contact in &hands.contacts {
        let mut remark = None;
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
            Role::Hauling(haul) => emphasis.touched.push(haul.id()),
            Role::Arranging(id, _) => emphasis.touched.push(*id),
            Role::Stuck(id) => {
                emphasis.touched.extend(objects.get(*id).iter().flat_map(|stuck| &stuck.dependency().parents))
            }
            Role::Carrying(id) => {
                emphasis.carried = Some((*id, contact.pixel));
                emphasis
                    .touched
                    .extend(sweep(world, contact).and_then(|sweep| sweep.to.measure(objects, *id)));
                let is_measure = objects.kinds(&[*id]) == [Kind::Number];
                remark = is_measure.then(|| tr!("Drop it on another measure to make the two equal"));
            }
            Role::Panning | Role::Turning(_) => {}
            Role::Drawing => {
                remark = sweep(world, contact).and_then(|sweep| preview(world, sweep, &mut emphasis))
            }
            Role::Stroking(stroke) => {
                let at = Probe::new(objects, world.resource(), contact.view, contact.pointer, contact.pixel);
                at.into_iter().for_each(|at| stroke.show(bench, at, now(world), &mut emphasis));
            }
        }
        if let Some(offer) = contact.sketching.offer() {
            emphasis.proposals.extend(offer.proposal.clone());
            emphasis.selected.push(offer.other);
            remark = Some(offer.question(objects));
        }
        hints.extend(remark.map(|words| (contact.pixel, words)));
    }
    let hover = hands.hover.filter(|_| hands.contacts.is_empty());
    match hover.and_then(|pixel| probe_at(objects, world.resource(), Pointer::Mouse, pixel)) {
        Some(hover) if bench.tool() == Tool::Move => emphasis.touched.extend(hover.object()),
        Some(at) => hints.extend(hover.zip(preview(world, Sweep { from: at, to: at }, &mut emphasis))),
        None => {}
    }
    (emphasis, hints)
}

fn held_back(objects: Objects<'_>, held: Id, restraints: &[Id]) -> String {
    let name = written_name(&objects.title(held));
    let mut restraints = Vec::from(restraints);
    restraints.dedup();
    match &restraints[..] {
        [] => tr!("{name} can come no nearer", name),
        [only] if *only == held => tr!("{name} is pinned. Tap it to unpin it.", name),
        [_] | [_, _] => {
            tr!("{name} is held back by {ties}", name, ties = reasoning::ties(objects, &restraints))
        }
        _ => tr!("{name} is held back by what is lit", name),
    }
}
