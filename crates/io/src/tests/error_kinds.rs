//! The [`ErrorKind`] that a caller gets for each way in which a file can fail.

use std::path::Path;
use std::{fs, io};

use poncelet_core::command::ErrorKind;
use poncelet_core::testing::figure;
use tempfile::tempdir;

use crate::geogebra::tests::{command, expression, xml};
use crate::{files, open_figure, save};

#[track_caller]
fn kind_of_path(path: impl AsRef<Path>) -> ErrorKind {
    open_figure(path).err().expect("the file should be refused").kind()
}

#[track_caller]
fn kind_of_file(name: &str, content: impl AsRef<[u8]>) -> ErrorKind {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join(name), content).unwrap();
    kind_of_path(folder.path().join(name))
}

#[test]
fn a_missing_file_or_folder_is_not_found() {
    let folder = tempdir().unwrap();
    let not_found = ErrorKind::Io(io::ErrorKind::NotFound);
    assert_eq!(kind_of_path(folder.path().join("missing.ron")), not_found);
    assert_eq!(kind_of_path("no-such-piece"), not_found);
    let error = save(&mut figure("A = (0, 0)").board(), &folder.path().join("missing/a.ron")).unwrap_err();
    assert_eq!(error.kind(), not_found);
}

#[test]
fn a_damaged_or_foreign_file_is_invalid() {
    for (name, content) in [
        ("cut.ron", "(version: 1, objects: [(name: "),
        ("cut.ggb", "PK\x03\x04 and no more"),
        ("cut.ggb", "<geogebra><construction>"),
        ("missing-operand.ggb", &xml(&[command("Midpoint", "A; B", "M")])),
        ("open.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"),
        ("foreign.ron", "%PDF-1.7"),
    ] {
        assert_eq!(kind_of_file(name, content), ErrorKind::InvalidFile, "{content}");
    }
}

#[test]
fn a_document_from_a_later_release_is_a_newer_version() {
    assert_eq!(kind_of_file("later.ron", "(version: 7, objects: [])"), ErrorKind::NewerVersion);
}

#[test]
fn an_oversized_file_exceeds_a_limit() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("huge.ron");
    fs::File::create(&path).unwrap().set_len((files::MAX_MEGABYTES << 20) + 1).unwrap();
    assert_eq!(kind_of_path(path), ErrorKind::LimitExceeded);
    for step in ["<a>".repeat(1000), expression("r", &format!("{}1", "-".repeat(1000)))] {
        assert_eq!(kind_of_file("deep.ggb", xml(&[step])), ErrorKind::LimitExceeded);
    }
}

#[test]
fn a_program_tells_a_limit_from_a_mistake() {
    assert_eq!(kind_of_file("a.rhai", "fn f(n) { f(n + 1) } f(0);"), ErrorKind::LimitExceeded);
    assert_eq!(kind_of_file("a.rhai", "object(\"Z\");"), ErrorKind::UnknownName);
    assert_eq!(kind_of_file("a.rhai", "let = 3;"), ErrorKind::Script);
}
