//! What every piece of the gallery must do.

use glam::DVec3;
use poncelet_core::Figure;
use poncelet_core::animation::{Playback, PlaybackMode, can_move, position_of};
use poncelet_core::board::{Freedom, Id};
use poncelet_core::solve::{Grab, SpaceGrab};
use poncelet_core::testing::Random;
use poncelet_ops::{Kind, Value};

use crate::{Source, gallery};

#[test]
fn the_contents_name_each_script_once() {
    let mut listed = Vec::from_iter(gallery::PIECES.iter().map(|piece| format!("{}.pon", piece.name)));
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/gallery")).unwrap();
    let mut present = Vec::from_iter(
        folder
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .filter(|name| name.ends_with(".pon")),
    );
    listed.sort();
    present.sort();
    assert!(listed == present && listed.len() >= 48, "{listed:?}");
}

#[test]
fn each_piece_keeps_its_claim_through_its_story_and_under_dragging() {
    let mut failures = Vec::new();
    let mut check = |figure: &mut Figure, name: &str, when: String| {
        figure.board().evaluate();
        let claim = figure.value("claim");
        if claim != Some(&Value::Boolean(true)) {
            failures.push(format!("{name}, {when}: {claim:?}"));
        }
    };
    for piece in gallery::PIECES.iter() {
        let mut f = Figure::from_world(Source::from(piece).load().unwrap_or_else(|error| panic!("{error}")));
        let sheet = f.objects().sheet().clone();
        let name = piece.name;
        assert_eq!([piece.title(), piece.description()], [&sheet.title, &sheet.description]);
        assert!(sheet.story.len() >= 3 && sheet.story.iter().all(|step| !step.caption.is_empty()), "{name}");

        let mut playback = Playback::new(&mut f.board(), sheet.story, PlaybackMode::Playing).unwrap();
        while !playback.is_over() {
            playback.advance(&mut f.board(), 0.83);
            check(&mut f, name, format!("after {:.1} s", playback.time()));
        }
        playback.close(&mut f.board());

        let objects = f.objects();
        let is_handle = |object: &poncelet_core::board::Object<'_>| {
            objects.is_shown(*object)
                && can_move(objects, *object)
                && (object.kind().is_spatial() || object.dependency().freedom() != Freedom::Determined)
        };
        let handles: Vec<Id> = objects.all().filter(is_handle).map(|object| object.id).collect();
        let [min, max] = poncelet_core::animation::visible_area(objects, &objects.views().all[0]).corners();
        for mut random in Random::trials(12) {
            let id = *random.rng.choice(&handles).unwrap_or_else(|| panic!("{name} has no handle"));
            let mut board = f.board();
            let object = board.objects().get(id).unwrap();
            let kind = object.kind();
            let position = position_of(object).unwrap_or_default();
            let step =
                DVec3::new(random.real(), random.real(), random.real()) * (max - min).min_element() / 30.0;
            if kind.is_spatial() {
                let grab = SpaceGrab::new(&mut board, id).unwrap();
                grab.move_to_offset(&mut board, step);
                grab.release(&mut board);
            } else {
                let mut grab = Grab::new(&mut board, id, None);
                grab.move_to(
                    &mut board,
                    (position + if kind == Kind::Number { step / 2.0 } else { step }).truncate(),
                );
                grab.release(&mut board);
            }
            let title = f.objects().display_name(id);
            check(&mut f, name, format!("with {title} dragged by {step}"));
            f.board().undo();
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}
