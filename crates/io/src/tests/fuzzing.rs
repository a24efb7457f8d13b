//! A mutation fuzzer for the readers. Set `PONCELET_FUZZ=100000` to run that many cases for each format.

use std::panic::{AssertUnwindSafe, catch_unwind};

use poncelet_core::command::print::script;
use poncelet_core::testing::{Random, checkered_png};
use poncelet_core::view::{Canvas, Scene, Theme};

use super::round_trips::random_board;
use super::typed_files::open;
use super::{LESSON_1, VERSION_1, VIEWS_1, read};
use crate::geogebra::tests::{command, element, expression, point, tool, xml, zipped};
use crate::{gallery, to_text};

/// The tokens that mutations insert. The first ten are numbers.
const ODD_TOKENS: [&str; 28] = [
    "0",
    "-1",
    "1e308",
    "1e-320",
    "NaN",
    "inf",
    "99999999999999999999",
    "4294967296",
    "0.5",
    "3",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "\"",
    "`",
    "\\",
    ",",
    "\n",
    "é",
    "\u{0}",
    "°",
    "_",
    "^",
    "",
    "#1",
];

/// Splits a text into words, numbers and single characters.
fn tokens(text: &str) -> Vec<&str> {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '.';
    let mut before = false;
    let starts = text
        .char_indices()
        .filter(|&(_, letter)| !(std::mem::replace(&mut before, is_word(letter)) && is_word(letter)));
    Vec::from_iter(starts.map(|(k, _)| k).chain([text.len()]))
        .array_windows()
        .map(|&[from, to]| &text[from..to])
        .collect()
}

/// Changes up to three tokens. A number is mostly replaced by a number and a word by a word, so that the
/// result gets past the parser.
fn mutated(text: &str, rng: &mut fastrand::Rng) -> String {
    let mut tokens = tokens(text);
    let class = |token: &str| {
        (
            token.starts_with(|letter: char| letter.is_ascii_digit()),
            token.starts_with(char::is_alphabetic),
            token.len() < 3,
        )
    };
    for _ in 0..rng.usize(1..4) {
        let at = (0..4).map(|_| rng.usize(..tokens.len())).max_by_key(|&k| class(tokens[k])).unwrap();
        let other = (0..99)
            .map(|_| rng.usize(..tokens.len()))
            .find(|&k| class(tokens[k]) == class(tokens[at]))
            .unwrap_or(0);
        match rng.u8(..10) {
            0 => tokens[at] = rng.choice(ODD_TOKENS).unwrap(),
            1 => tokens.insert(rng.usize(..tokens.len()), rng.choice(ODD_TOKENS).unwrap()),
            2..6 if class(tokens[at]).0 => tokens[at] = rng.choice(&ODD_TOKENS[..10]).unwrap(),
            _ => tokens[at] = tokens[other],
        }
    }
    tokens.concat()
}

/// Checks that each mutated file is refused, or else can be drawn, saved and read again.
fn fuzz(seeds: &[String], extension: &str, pack: impl Fn(&str) -> Vec<u8>) {
    let count = std::env::var("PONCELET_FUZZ").map_or(300, |count| count.parse().unwrap());
    let mut opened = 0;
    let mut failures = Vec::new();
    for (k, Random { mut rng, .. }) in Random::trials(count).enumerate() {
        let text = mutated(&seeds[k % seeds.len()], &mut rng);
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let Ok(figure) = open(&pack(&text), extension) else { return };
            opened += 1;
            Scene::project_all(
                &Scene::new(figure.objects(), Canvas::for_image([320, 200].into()), Theme::default())
                    .side_by_side(),
            );
            script::generate(figure.objects());
            read(&to_text(figure.objects()).unwrap()).unwrap_or_else(|error| panic!("{error}"));
        }));
        if outcome.is_err() {
            let path = std::env::temp_dir().join(format!("poncelet-fuzz-{k}.{extension}"));
            std::fs::write(&path, pack(&text)).unwrap();
            failures.push(path);
        }
    }
    assert!(failures.is_empty(), "{failures:?}");
    assert!(opened > count / 20 && opened < count, "{opened} of {count} opened");
}

fn boards() -> impl Iterator<Item = poncelet_core::Figure> {
    Random::trials(8).map(|mut random| random_board(&mut random))
}

#[test]
fn no_script_makes_it_panic() {
    let pieces = gallery::PIECES
        .iter()
        .filter(|piece| !["fern", "menger-sponge"].contains(&piece.name))
        .map(|piece| piece.script.into());
    fuzz(
        &Vec::from_iter(boards().map(|board| script::generate(board.objects())).chain(pieces)),
        "pon",
        |text| text.into(),
    );
}

#[test]
fn no_document_makes_it_panic() {
    let stored = [VERSION_1, VIEWS_1, LESSON_1].map(String::from);
    fuzz(
        &Vec::from_iter(boards().map(|board| to_text(board.objects()).unwrap()).chain(stored)),
        "ron",
        |text| text.into(),
    );
}

#[test]
fn no_geogebra_file_makes_it_panic() {
    let ends = [point("A", 0.0, 0.0), point("B", 4.0, 0.0), point("C", 0.0, 3.0)];
    let looks = r#"<value val="2"/><slider min="0" max="5"/><animation step="1"/><show object="true" label="true"/>
        <startPoint number="0" exp="A"/><file name="p.png"/><font sizeM="2"/><condition showObject="r > 1"/><isLaTeX val="true"/>"#;
    let steps = [
        element("numeric", "r", looks),
        element("image", "pic", looks),
        expression("T", r#""\frac{a_1}{2} = " + r"#),
        element("text", "T", looks),
        command("Circle", "A; r", "c"),
        command("Polygon", "A; B; 3", "t; a; b; d; D"),
        element("point", "D", ""),
        command("Intersect", "c; t", "P; Q"),
        point("P", 2.0, 0.0),
        command("Point", "c", "E"),
        point("E", 0.0, 2.0),
        command("Half", "E; C", "M"),
        command("Locus", "M; E", "k"),
    ];
    let half = tool("Half", "A; B", "M", &[&ends[..], &[command("Midpoint", "A; B", "M")]].concat());
    let view = r#"<euclidianView><size width="400" height="200"/><coordSystem xZero="9" yZero="9" scale="50"/></euclidianView>"#;
    let whole =
        xml(&[&ends[..], &steps].concat()).replace("<construction>", &format!("{view}{half}<construction>"));
    let seeds = crate::geogebra::tests::each_command().flat_map(|file| [file, whole.clone()]);
    fuzz(&Vec::from_iter(seeds), "ggb", |text| {
        zipped(&[("geogebra.xml", text.as_bytes()), ("p.png", &checkered_png())])
    });
}

#[test]
fn no_mesh_makes_it_panic() {
    fuzz(
        &[super::meshes::OBJ.into(), super::meshes::text_stl(), poncelet_core::testing::sphere_obj(2.0, 3)],
        "obj",
        |text| text.into(),
    );
}
