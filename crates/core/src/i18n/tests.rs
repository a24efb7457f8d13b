//! Checks that the Fluent files match the code and each other, and that translation works.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use poncelet_ops::table;

use super::{ENGLISH, Translations, negotiate_language, set_language, tr};

/// Concatenates the files under a folder, leaving out tests.
fn text_of(folder: &Path) -> String {
    let entries = std::fs::read_dir(folder).unwrap().flatten();
    let paths = entries
        .filter(|entry| !entry.file_name().to_string_lossy().contains("test"))
        .map(|entry| entry.path());
    paths
        .map(|path| if path.is_dir() { text_of(&path) } else { std::fs::read_to_string(path).unwrap() })
        .collect()
}

/// Returns the string literals that directly follow `opening`, outside comments.
fn quoted_after(code: &str, opening: &str) -> Vec<String> {
    let quoted = |rest: &str| {
        let rest = rest.trim_start().strip_prefix('"')?.replace("\\\"", "\0");
        Some(rest.split('"').next()?.replace('\0', "\""))
    };
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    Vec::from_iter(lines).join("\n").split(opening).skip(1).filter_map(quoted).collect()
}

#[test]
fn the_english_files_hold_the_texts_of_the_code_and_the_gallery_and_no_others() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let code = text_of(&root.join("src")) + &text_of(&root.join("crates"));
    let gallery = text_of(&root.join("assets/gallery"));
    let english = BTreeSet::from_iter(Translations::built_in().english_messages().map(|(_, text)| text));
    let of_table = table::documented().flat_map(|entry| {
        entry
            .parameters
            .iter()
            .map(|parameter| parameter.label)
            .filter(|label| label.chars().count() > 3)
            .chain([entry.help, entry.button_label])
    });
    let of_code = ["(tr!(", " tr!(", "&tr!(", "[tr!(", "help:", ".tip(", "unsupported("]
        .iter()
        .flat_map(|opening| quoted_after(&code, opening));
    let of_gallery =
        ["Title(", "Description(", "Step("].iter().flat_map(|opening| quoted_after(&gallery, opening));
    let wanted = of_code.chain(of_gallery).chain(
        of_table
            .chain(poncelet_assets::GALLERY_CONTENTS.lines().filter_map(|line| Some(line.split_once(':')?.0)))
            .map(String::from),
    );
    let missing = BTreeSet::from_iter(wanted.filter(|text| !text.is_empty() && !english.contains(text)));
    assert!(missing.is_empty(), "{missing:#?}");
    let all = code.replace("\\\"", "\"") + &gallery;
    let unused = Vec::from_iter(english.iter().filter(|text| !all.contains(*text)));
    assert!(unused.is_empty(), "{unused:#?}");
}

#[test]
fn each_language_has_every_message_with_the_same_placeholders() {
    let catalogue = Translations::built_in();
    let placeholders = |code: &str| {
        let names = |text: &str| {
            let braced = text.split('{').skip(1).filter_map(|part| part.split_once('}'));
            BTreeSet::from_iter(braced.map(|(name, _)| name.to_string()))
        };
        BTreeMap::from_iter(catalogue.messages(code).map(|(name, text)| (name, names(&text))))
    };
    let languages = catalogue.languages();
    assert_eq!(
        Vec::from_iter(languages.iter().map(|language| language.native_name())),
        ["English", "Deutsch"]
    );
    for language in &languages {
        assert!(placeholders(&language.code) == placeholders(ENGLISH), "{}", language.code);
    }
}

#[test]
fn an_added_language_chooses_its_plurals_and_falls_back_on_english() {
    let mut catalogue = Translations::built_in();
    let french = "count-objects = { $count ->\n  [one] un objet\n *[other] { $count } objets\n}\nno sense";
    assert_eq!(catalogue.add("fr", french.into()).map(|(line, _)| line), Some(5));
    let languages = catalogue.languages();
    let chosen =
        |preferences: [&str; 2]| negotiate_language(&languages, preferences.map(String::from)).cloned();
    let codes = [["ja", "de_AT"], ["ja", "C"]].map(|preferences| chosen(preferences).unwrap().code);
    assert_eq!(codes, ["de", "en"]);
    set_language(chosen(["fr-CA", "de"]));
    assert_eq!([1, 7].map(|count| tr!("{count} objects", count)), ["un objet", "7 objets"]);
    assert_eq!(
        [tr!("Hide {name}", name = "{name}"), tr("my {own} title")],
        ["Hide {name}", "my {own} title"]
    );
    set_language(None);
}
