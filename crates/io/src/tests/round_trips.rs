//! Random boards, written out and read again.

use base64::Engine;
use poncelet_core::Figure;
use poncelet_core::command::print::describe::{Digits, quoted};
use poncelet_core::command::print::{describe, script};
use poncelet_core::testing::{Random, checkered, figure, run};
use poncelet_ops::{Kind, table};

use super::read;
use crate::to_text;

const AWKWARD: &str = "a<b & \\x% $\"é\" #‘−’\u{a0}\n😀";

/// Some of every operation, on random points and on each other, with random looks and views.
pub(super) fn random_board(random: &mut Random) -> Figure {
    let geometry = random.rng.choice(["Euclidean", "Euclidean", "-0.005"]).unwrap();
    let mut board = figure(&format!("UseGeometry({geometry}); {}", table::SAMPLE));
    let examples = Vec::from_iter(
        table::documented().filter(|own| own.result != Some(Kind::Cloud)).map(|own| own.example),
    );
    let (words, bitmap) = (quoted(AWKWARD), base64::prelude::BASE64_STANDARD.encode(checkered()));
    for _ in 0..40 {
        let names = Vec::from_iter(board.objects().listed().map(|(name, _)| String::from(name)));
        let (name, (x, y)) = (random.rng.choice(&names).map_or("A", |own| own), random.place().into());
        let statement = match random.rng.u8(..40) {
            0..4 => format!("Drag({}, ({x}, {y}))", random.rng.choice(["B", "C", "D"]).unwrap()),
            4 => format!("SetCaption({name}, {words})"),
            5 => format!("Text({words}, r) near ({x}, {y})"),
            6 => format!("SetColor({name}, \"#{:06x}\")", random.rng.u32(..1 << 24)),
            7 => format!("SetLineThickness({name}, {})\nSetLineStyle({name}, Dotted)", x.abs()),
            8 => format!("Hide({name})"),
            9 => format!("SetLabelOffset({name}, ({x}, {y}))\nShowValue({name}, true)"),
            10 => format!("SetConditionToShowObject({name}, r > {x})"),
            11 => format!("Picture(Bitmap(\"{bitmap}\"), A, ({x}, {y}))"),
            12 => format!(
                "View(Cartesian, {})\nTilt({}, 1)",
                random.rng.choice(["Sphere", "Dual", "Graph"]).unwrap(),
                x.abs() / 5.0
            ),
            13 => format!("Ink(({x}, {y}), ({y}, {x}))\nTitle({words})\nShowGrid(true)"),
            14 => format!("`{x} & co` = Midpoint(A, ({x}, {y}))"),
            15 => format!("NextRoot({name})"),
            16 => format!("Midpoint({name}, A)\nReflect({name}, B)"),
            17 => format!("Point({name}) near ({x}, {y})"),
            _ => random.rng.choice(&examples).unwrap().to_string(),
        };
        // Not every statement suits every object.
        board.run(&statement).ok();
    }
    if random.rng.bool() {
        run(&mut board, "Macro Half(P, Q) = Midpoint(P, Q); NewPage(); A = (1, 2); Half(A, (3, 4)); Page(1)");
    }
    board
}

/// All that a user can tell of each object, by its name.
fn portrait(figure: &Figure) -> Vec<String> {
    let mut lines = Vec::new();
    for (_, page) in figure.objects().each_page() {
        lines.push(format!(
            "{:?} {:?} {}",
            page.sheet().title,
            page.sheet().shows_grid,
            page.ink().all().count()
        ));
        lines.extend(
            page.views().all.iter().map(|view| format!("{:?} {:?} {}", view.kind, view.window, view.tilt)),
        );
        lines.extend(page.listed().map(|(name, own)| {
            let style = poncelet_core::board::Style { condition: None, ..own.style().clone() };
            let (value, condition) = (
                describe::value(own.value(), Digits::Decimals(5)),
                page.condition_of(own).map(|own| own.name()),
            );
            format!("{name} = {} = {value} {style:?} {condition:?}", describe::summary(page, own))
        }));
    }
    lines
}

#[track_caller]
fn assert_same(copy: &Figure, original: &Figure) {
    let [ours, theirs] = [copy, original].map(portrait);
    ours.iter().zip(&theirs).for_each(|(ours, theirs)| assert_eq!(ours, theirs));
    assert_eq!(
        (ours.len(), copy.objects().macros().own().count()),
        (theirs.len(), original.objects().macros().own().count())
    );
}

#[test]
fn a_random_board_comes_back_from_a_document_and_from_a_script() {
    for mut random in Random::trials(240) {
        let original = random_board(&mut random);
        assert!(original.objects().listed().count() > 25);
        let text = to_text(original.objects()).unwrap();
        let copy = read(&text).unwrap();
        assert_same(&copy, &original);
        // A conic among the roots is stored in another frame than it is kept in, which costs its last digit.
        for (ours, theirs) in to_text(copy.objects()).unwrap().lines().zip(text.lines()) {
            assert_eq!(ours.split("[Conic(").next(), theirs.split("[Conic(").next());
        }

        let mut rebuilt = Figure::new();
        rebuilt.run(&script::of(original.objects())).unwrap_or_else(|error| panic!("{error}"));
        assert_same(&rebuilt, &original);
    }
}
