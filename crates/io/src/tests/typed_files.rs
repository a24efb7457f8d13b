//! Files as people save and type them.

use poncelet_core::Figure;
use poncelet_core::command::Error;
use poncelet_core::testing::{assert_at, checkered_png, figure};

use super::{read, values};
use crate::{Source, encoding, file_type, to_text};

/// Opens the bytes as a file with this extension.
pub(super) fn open(bytes: &[u8], extension: &str) -> Result<Figure, Error> {
    Source::new("file".as_ref(), file_type::recognise(bytes, extension)?).load().map(Figure::from_world)
}

#[test]
fn text_reads_the_same_in_every_usual_encoding() {
    let text = "Title(\"Café\")\r\nr = 30°\r\n";
    let utf16 = |order: fn(u16) -> [u8; 2], text: &str| Vec::from_iter(text.encode_utf16().flat_map(order));
    let marked = format!("\u{feff}{text}");
    let latin = Vec::from_iter(text.chars().map(|letter| letter as u8));
    let [little, big] = [u16::to_le_bytes, u16::to_be_bytes];
    for bytes in [
        text.into(),
        marked.clone().into(),
        latin,
        utf16(little, &marked),
        utf16(big, &marked),
        utf16(little, text),
        utf16(big, text),
    ] {
        assert_eq!(encoding::decode(&bytes).unwrap(), text);
    }
    assert!(encoding::decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR and so on").is_err());
}

#[test]
fn non_breaking_spaces_separate_tokens_and_stay_in_strings() {
    let text = r#"(version: 1, title: "a \" b", objects: [(name: "A", is: Point(1.0, 2.0))])"#;
    let mut figure = read(&text.replace(' ', "\u{a0}")).unwrap();
    assert_eq!(figure.objects().sheet().title, "a\u{a0}\"\u{a0}b");
    assert_at(&mut figure, "A", [1.0, 2.0]);
}

#[test]
fn a_word_processor_and_a_wrong_extension_change_nothing() {
    let script = "A = (-1, 2)\nc = Circle(A, 3)\nSetCaption(c, \"rim\")\n";
    let clean = to_text(figure(script).objects()).unwrap();
    for text in [script, &clean] {
        let mut quotes = ['“', '”'].into_iter().cycle();
        let typeset = String::from_iter(text.chars().map(|letter| match letter {
            '"' => quotes.next().unwrap(),
            '-' => '−',
            ' ' => '\u{a0}',
            _ => letter,
        }));
        for (text, extension) in
            [(typeset, "ron"), (text.replace('\n', " \t\r\r "), "pon"), (text.into(), "txt")]
        {
            assert_eq!(
                to_text(open(text.as_bytes(), extension).unwrap().objects()).unwrap(),
                clean,
                "{text}"
            );
        }
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("ROW.RHAI"), "for k in 0..3 { Point(k, 0); }").unwrap();
    assert_eq!(values(&crate::open_figure(folder.path().join("ROW.RHAI")).unwrap()).len(), 3);
}

#[test]
fn a_decimal_comma_is_pointed_out() {
    for text in [
        "r = 2,5",
        "A = (1,5, 2)",
        "A = (1,5; 2,5)",
        "c = Circle((0, 0), 2,5)",
        "(version: 1, objects: [\n(name: \"A\", is: Point(1,5, 2.0))])",
    ] {
        let message = open(text.as_bytes(), "pon").err().unwrap().to_string();
        assert!(message.contains("decimal"), "{message}");
    }
    assert_at(&mut figure("A = (1,5)"), "A", [1.0, 5.0]);
}

#[test]
fn a_file_of_another_kind_is_named_for_what_it_seems() {
    for (bytes, what) in [
        (&b"%PDF-1.7\n"[..], "PDF"),
        (&checkered_png(), "PNG"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"{\\rtf1 A = (1, 2)}", "RTF"),
    ] {
        for extension in ["ron", "pon", "ggb"] {
            let message = open(bytes, extension).err().unwrap().to_string();
            assert!(message.contains("seems to be") && message.contains(what), "{message}");
        }
    }
}
