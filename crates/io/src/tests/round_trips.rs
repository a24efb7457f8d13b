//! Random boards, written out and read again.

use base64::Engine;
use poncelet_core::Figure;
use poncelet_core::command::print::describe::{Digits, quoted};
use poncelet_core::command::print::{describe, script};
use poncelet_core::testing::{Random, checkered_png, figure, run};
use poncelet_ops::{Kind, table};

use super::read;
use crate::to_text;

/// A text with the characters that are most likely to be escaped wrongly.
const AWKWARD_TEXT: &str = "a<b & \\x% $\"é\" #‘−’\u{a0}\n😀";

/// Builds a figure from random operations, on random points and on each other, with random styles and views.
pub(super) fn random_board(random: &mut Random) -> Figure {
    let geometry = random.rng.choice(["Euclidean", "Euclidean", "-0.005"]).unwrap();
    let mut board = figure(&format!("UseGeometry({geometry}); {}", table::SAMPLE_FIGURE));
    let examples = Vec::from_iter(
        table::documented()
            .filter(|operation| operation.result != Some(Kind::PointSet))
            .map(|operation| operation.example),
    );
    let text = quoted(AWKWARD_TEXT);
    let bitmap = base64::prelude::BASE64_STANDARD.encode(checkered_png());
    for _ in 0..40 {
        let names = Vec::from_iter(board.objects().listed().map(|(name, _)| String::from(name)));
        let name = random.rng.choice(&names).map_or("A", String::as_str);
        let (x, y) = random.position().into();
        let statement = match random.rng.u8(..40) {
            0..4 => format!("Drag({}, ({x}, {y}))", random.rng.choice(["B", "C", "D"]).unwrap()),
            4 => format!("SetCaption({name}, {text})"),
            5 => format!("Text({text}, r) near ({x}, {y})"),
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
            13 => format!("Ink(({x}, {y}), ({y}, {x}))\nTitle({text})\nShowGrid(true)"),
            14 => format!("`{x} & co` = Midpoint(A, ({x}, {y}))"),
            15 => format!("NextRoot({name})"),
            16 => format!("Midpoint({name}, A)\nReflect({name}, B)"),
            17 => format!("Point({name}) near ({x}, {y})"),
            _ => random.rng.choice(&examples).unwrap().to_string(),
        };
        // This is a trial: not every statement suits every object, and a refused one changes nothing.
        board.run(&statement).ok();
    }
    if random.rng.bool() {
        run(&mut board, "Macro Half(P, Q) = Midpoint(P, Q); NewPage(); A = (1, 2); Half(A, (3, 4)); Page(1)");
    }
    board
}

/// Describes everything that a user can see of each page, view and named object.
fn description(figure: &Figure) -> Vec<String> {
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
        lines.extend(page.listed().map(|(name, object)| {
            let style = poncelet_core::board::Style { condition: None, ..object.style().clone() };
            let value = describe::value(object.value(), Digits::Decimals(5));
            let condition = page.condition_of(object).map(|condition| condition.name());
            format!("{name} = {} = {value} {style:?} {condition:?}", describe::summary(page, object))
        }));
    }
    lines
}

#[track_caller]
fn assert_same(copy: &Figure, original: &Figure) {
    let [ours, theirs] = [copy, original].map(description);
    for (ours, theirs) in ours.iter().zip(&theirs) {
        assert_eq!(ours, theirs);
    }
    assert_eq!(
        (ours.len(), copy.objects().macros().in_document().count()),
        (theirs.len(), original.objects().macros().in_document().count())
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
        rebuilt.run(&script::generate(original.objects())).unwrap_or_else(|error| panic!("{error}"));
        assert_same(&rebuilt, &original);
    }
}
