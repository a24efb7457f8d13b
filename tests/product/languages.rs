//! The window in other languages.

use std::fs;
use std::path::Path;

use poncelet::PonceletPlugin;
use tempfile::tempdir;

use crate::pixel;
use crate::touch_screen::TouchScreen;

#[test]
fn german_is_chosen_in_the_menu_and_remembered() {
    let home = tempdir().unwrap();
    let start = || TouchScreen::new(PonceletPlugin::open("thales").unwrap().remembering_in(home.path()));
    start().press(&["Menu", "Deutsch"]);
    let mut screen = start();
    assert!(screen.shows("Der Satz des Thales") && screen.shows("Kreis"));
    screen.run("M = Midpiont(A, B)");
    assert!(screen.shows("kein Befehl Midpiont; meintest du Midpoint?"));
}

/// A language is added with no code: English, with a mark before each text.
#[test]
fn every_word_of_the_panels_comes_from_the_language_files() {
    let home = tempdir().unwrap();
    let language_folder = home.path().join("languages/xx");
    fs::create_dir_all(&language_folder).unwrap();
    for file in
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/languages/en")).unwrap().flatten()
    {
        let text = fs::read_to_string(file.path()).unwrap();
        let marked = Vec::from_iter(text.lines().map(|line| line.replacen(" = ", " = ¤", 1)));
        fs::write(language_folder.join(file.file_name()), marked.join("\r\n")).unwrap();
    }
    let mut screen = TouchScreen::new(PonceletPlugin::blank().remembering_in(home.path()));
    screen.press(&["Menu", "Deutsch", "¤English"]);
    screen.run(
        "A = (-4, 2); B = (4, 2); C = (0, 6); r = Slider(0, 1); Require(Distance(A, C) == Distance(B, C))",
    );
    let mut untranslated = std::collections::BTreeSet::new();
    let mut collect_untranslated = |screen: &mut TouchScreen| {
        let names = screen.controls().into_iter().map(|control| control.name);
        let texts = screen.texts().into_iter().map(|(text, _)| text).chain(names);
        // Names and statements have capitals, digits or brackets in each word.
        let is_word = |word: &str| {
            word.chars().count() > 2 && word.chars().skip(1).all(|letter| letter.is_ascii_lowercase())
        };
        untranslated.extend(texts.filter(|text| !text.contains(['¤', ',']) && text.split(' ').any(is_word)));
    };
    let buttons = [
        "Menu",
        "Export",
        "Views",
        "Views",
        "More",
        "More",
        "Objects",
        "Objects",
        "Discover",
        "Close",
        "Pages",
        "Pages",
        "Line",
        "Circle",
        "Measure",
        "Sketch",
        "Move",
        "Menu",
        "Story",
        "Record step",
        "Done",
        "Play story",
        "Close",
    ];
    collect_untranslated(&mut screen);
    screen.tap(pixel([-12.0, -2.0]));
    for label in buttons {
        screen.press_named(&format!("¤{label}"));
        collect_untranslated(&mut screen);
    }
    screen.tap(pixel([-4.0, 2.0]));
    collect_untranslated(&mut screen);
    screen.press_named("¤Edit");
    collect_untranslated(&mut screen);
    // The name of a language in itself, and a value as it is typed.
    assert_eq!(Vec::from_iter(untranslated), ["English", "true"]);
}
