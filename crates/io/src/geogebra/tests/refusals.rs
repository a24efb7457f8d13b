//! Files that are refused.

use poncelet_core::testing::{checkered_png, figure};

use super::{command, element, expression, open, point, tool, xml, zipped};
use crate::{Source, file_type, to_text};

/// Checks that a file is refused with `expected` in the message, and leaves an open figure as it was.
#[track_caller]
fn assert_refused(bytes: &[u8], expected: &str) {
    let mut open = figure("Z = (1, 2)");
    let before = to_text(open.objects()).unwrap();
    let outcome = file_type::recognise(bytes, "ggb").and_then(|content| {
        Source::new("lesson.ggb".as_ref(), content).run(&mut open.board(), &mut |_, _| {})
    });
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
    assert_eq!(to_text(open.objects()).unwrap(), before);
}

#[test]
fn a_broken_construction_is_refused_with_its_line() {
    let refuse = |steps: &[String], expected| {
        assert_refused(xml(&[&[point("A", 0.0, 0.0)], steps].concat()).as_bytes(), expected)
    };
    refuse(&[command("Midpoint", "A; B", "M")], "line 4: M: ");
    refuse(&[command("Midpoint", "A; N", "M"), command("Midpoint", "A; M", "N")], "line 4: M: ");
    refuse(&[command("Midpoint", "A; M", "M")], "line 4: M: ");
    refuse(&[expression("r", &format!("{}1{}", "(".repeat(200_000), ")".repeat(200_000)))], "nested");
    refuse(&[expression("r", &format!("{}1", "-".repeat(200_000)))], "nested");
    refuse(&["<a>".repeat(200_000)], "nested");
}

#[test]
fn a_file_cut_short_anywhere_is_refused() {
    let text = xml(&[point("A", 0.0, 0.0), command("Circle", "A; 2", "c")]);
    for whole in [zipped(&[("geogebra.xml", text.as_bytes())]), text.into_bytes()] {
        assert!(open(&whole).is_ok());
        for length in 0..whole.len() {
            assert!(open(&whole[..length]).is_err(), "{length}");
        }
    }
}

#[test]
fn an_archive_that_would_unpack_to_gigabytes_is_refused() {
    let mut bytes = zipped(&[("geogebra.xml", xml(&[]).as_bytes())]);
    let directory = bytes.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
    bytes[directory + 24..][..4].copy_from_slice(&3_000_000_000_u32.to_le_bytes());
    assert_refused(&bytes, "unpacks to more than the limit of 256 MB");
}

#[test]
fn a_huge_picture_is_refused_and_a_path_outside_the_archive_is_not_read() {
    let with = |name: &str, picture: &[u8]| {
        let figure = xml(&[element("image", "pic", &format!("<file name=\"{name}\"/>"))]);
        zipped(&[("geogebra.xml", figure.as_bytes()), ("own.png", picture)])
    };
    let mut huge = std::io::Cursor::new(Vec::new());
    image::GrayImage::new(40_000, 1).write_to(&mut huge, image::ImageFormat::Png).unwrap();
    assert_refused(&with("own.png", huge.get_ref()), "pixels");

    let folder = tempfile::tempdir().unwrap();
    let outside = folder.path().join("outside.png");
    std::fs::write(&outside, checkered_png()).unwrap();
    let (figure, report) = open(&with(&outside.to_string_lossy(), &[])).unwrap();
    assert!(figure.value("pic").is_none() && report.contains("not in the file"), "{report}");
}

#[test]
fn tools_that_call_each_other_too_deeply_are_refused() {
    let level = |k: usize| {
        let inner = if k == 0 { "Midpoint".into() } else { format!("T{}", k - 1) };
        let steps = [point("P", 0.0, 0.0), point("Q", 1.0, 0.0), command(&inner, "P; Q", "R")];
        tool(&format!("T{k}"), "P; Q", "R", &steps)
    };
    assert_refused(
        format!("<geogebra>{}</geogebra>", String::from_iter((0..30).map(level))).as_bytes(),
        "more than 24 deep",
    );
}
