//! The subcommands, their output and their statuses.

use std::fs;
use std::path::Path;
use std::process::Output;

use serde_json::{Value as Json, json};
use tempfile::tempdir;

use crate::{NO_GPU, program};

/// Runs the program in a folder, and waits for it to end.
pub fn run_in(folder: &Path, arguments: &[&str]) -> Output {
    program().current_dir(folder).args(arguments).output().unwrap()
}

/// Asserts that the program succeeded with nothing on standard error, and returns its output.
#[track_caller]
pub fn stdout_of(output: Output) -> String {
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn json_lines(output: Output) -> Vec<Json> {
    stdout_of(output).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Asserts that the program exited with this status, and that its message holds all the phrases.
#[track_caller]
pub fn assert_fails(output: &Output, status: i32, phrases: &[&str]) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{message}");
    assert!(phrases.iter().all(|phrase| message.contains(phrase)) && !message.contains("panic"), "{message}");
}

/// Returns the x and y of a real point in JSON, rounded to nine decimals.
fn json_position(value: &Json) -> [f64; 2] {
    let [x, y, z] = [0, 1, 2].map(|k| value["point"][k][0].as_f64().unwrap());
    [x / z, y / z].map(|coordinate| (coordinate * 1e9).round() / 1e9)
}

#[test]
fn run_takes_files_then_statements_and_prints_a_line_for_each_print() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("ends.pon"), "A = (0, 0)\nB = (6, 8)").unwrap();
    fs::write(folder.path().join("middle.pon"), "M = Midpoint(A, B)\nPrint(M, Distance(A, M))").unwrap();
    let statements = ["-e", "Drag(B, (0, 0))", "-e", "Print(Line(A, B), sqrt(-4))"];
    let arguments = [&["run", "--json", "ends.pon", "middle.pon"][..], &statements].concat();
    let lines = json_lines(run_in(folder.path(), &arguments));
    assert_eq!(lines.len(), 2);
    assert_eq!((json_position(&lines[0][0]), &lines[0][1]), ([3.0, 4.0], &json!({ "number": [5.0, 0.0] })));
    assert!(lines[1][0]["undefined"].as_str().is_some_and(|reason| !reason.is_empty()));
    assert_eq!(lines[1][1], json!({ "number": [0.0, 2.0] }));
    assert_eq!(stdout_of(run_in(folder.path(), &["run", "ends.pon", "middle.pon"])), "(3, 4); 5\n");
}

#[test]
fn a_saved_document_is_listed_with_the_root_that_was_traced() {
    let folder = tempdir().unwrap();
    let script = "O = (0, 0)\nA = (1, 0)\nP = Intersect(Line(O, A), Circle(O, 5)) near (5, 0)";
    let arguments = ["run", "-e", script, "-e", "Drag(A, (0, 1), (-3, 4))", "--save", "turned.ron"];
    assert_eq!(stdout_of(run_in(folder.path(), &arguments)), "");
    let lines = json_lines(run_in(folder.path(), &["list", "--json", "turned.ron"]));
    assert_eq!(Vec::from_iter(lines.iter().map(|line| &line["name"])), ["O", "A", "P"]);
    assert_eq!(lines[1]["definition"], "(-3, 4)");
    assert_eq!(json_position(&lines[2]["value"]), [-3.0, 4.0]);
}

#[test]
fn an_error_has_status_1_names_its_location_and_saves_nothing() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("slip.pon"), "A = (0, 0)\nB = (1, 1)\nM = Midpiont(A, B)").unwrap();
    let output = run_in(folder.path(), &["run", "slip.pon", "--save", "out.ron"]);
    assert_fails(&output, 1, &["slip.pon:3: no command Midpiont; did you mean Midpoint?"]);
    assert!(output.stdout.is_empty() && !folder.path().join("out.ron").exists());
    assert_fails(&run_in(folder.path(), &["slip.pon"]), 1, &["slip.pon:3:"]);
    assert_fails(&run_in(folder.path(), &["list", "absent.ron"]), 1, &["absent.ron", "no such file"]);
    assert_fails(&run_in(folder.path(), &["list", "pascl"]), 1, &["did you mean pascal?"]);
}

#[test]
fn a_usage_error_has_status_2() {
    let folder = tempdir().unwrap();
    for (arguments, phrase) in [
        (&["run"][..], "FILE"),
        (&["list", "--jsn", "pascal"], "--json"),
        (&["export", "pascal", "out.bmp"], ".png"),
        (&["export", "pascal", "out.png", "--size", "0x100"], "1280x720"),
        (&["--size", "9000x9000"], "8192"),
    ] {
        assert_fails(&run_in(folder.path(), arguments), 2, &[phrase]);
    }
}

/// Returns the size of a PNG file, and its pixels.
fn read_png(path: &Path) -> ([u32; 2], Vec<[u8; 3]>) {
    let pixels = image::open(path).unwrap().into_rgb8();
    (pixels.dimensions().into(), pixels.as_chunks().0.to_vec())
}

#[test]
fn export_draws_the_window_of_the_script_with_no_display() {
    let folder = tempdir().unwrap();
    let script =
        "c = Circle((3, 2), 1)\nSetColor(c, \"#ff00ff\")\nSetLineThickness(c, 4)\nWindow(0, 0, 4, 4)";
    fs::write(folder.path().join("ring.pon"), script).unwrap();
    stdout_of(run_in(folder.path(), &["export", "ring.pon", "ring.PNG", "--size", "300x200"]));
    let (size, pixels) = read_png(&folder.path().join("ring.PNG"));
    assert_eq!(size, [300, 200]);
    for (k, &color) in pixels.iter().enumerate() {
        let gap = (((k % 300) as f64 - 199.5).hypot((k / 300) as f64 - 99.5) - 50.0).abs();
        assert!(gap > 1.0 || color == [255, 0, 255], "pixel {k} is {color:?}");
        assert!(gap < 3.0 || color == pixels[0], "pixel {k} is {color:?}");
    }
}

#[test]
fn every_listed_piece_is_exported_by_its_name() {
    let folder = tempdir().unwrap();
    let listing = stdout_of(run_in(folder.path(), &["gallery"]));
    let names = Vec::from_iter(listing.lines().filter_map(|line| line.split_whitespace().next()));
    assert!(names.len() >= 48 && names.contains(&"pascal"));
    for name in names {
        stdout_of(run_in(folder.path(), &["export", name, "piece.png"]));
        let (size, pixels) = read_png(&folder.path().join("piece.png"));
        assert_eq!(size, [1920, 1080]);
        let is_vivid = |color: &&[u8; 3]| color.iter().max().unwrap() - color.iter().min().unwrap() > 100;
        let count = pixels.iter().filter(is_vivid).count();
        assert!(count > 4000, "{name} should have colour across it, and has {count} such pixels");
    }
}

#[test]
fn with_no_display_or_no_gpu_it_says_what_to_install() {
    assert_fails(&program().output().unwrap(), 1, &["needs a display", "install"]);
    let folder = tempdir().unwrap();
    let mut export = program();
    export.current_dir(&folder).envs(NO_GPU).args(["export", "pascal", "out.png"]);
    assert_fails(&export.output().unwrap(), 1, &["GPU", "mesa-vulkan-drivers"]);
    assert_eq!(
        stdout_of(program().envs(NO_GPU).args(["run", "-e", "Print(1 + 1)"]).output().unwrap()),
        "2\n"
    );
}

#[test]
fn export_draws_each_kind_of_view_alone_or_all_together() {
    let folder = tempdir().unwrap();
    let mut pictures = Vec::new();
    for kind in ["Cartesian", "Poincare", "HalfPlane", "Sphere", "Dual", "Graph"] {
        let figure = "A = (0.3, 0.2)\nc = Circle(A, 0.6)\nSetColor(A, \"#ff00ff\")";
        fs::write(folder.path().join("first.pon"), format!("{figure}\nView({kind}, Sphere)")).unwrap();
        fs::write(folder.path().join("second.pon"), format!("{figure}\nView(Sphere, {kind})")).unwrap();
        let export = |file, view| {
            stdout_of(run_in(
                folder.path(),
                &["export", file, "out.png", "--size", "320x200", "--view", view],
            ));
            read_png(&folder.path().join("out.png")).1
        };
        let first = export("first.pon", "1");
        assert!(first.contains(&[255, 0, 255]) && !pictures.contains(&first), "{kind}");
        assert!(first == export("second.pon", "2") && first != export("first.pon", "all"), "{kind}");
        pictures.push(first);
    }
    assert_fails(
        &run_in(folder.path(), &["export", "first.pon", "out.png", "--view", "3"]),
        1,
        &["no view 3"],
    );
    assert_fails(
        &run_in(folder.path(), &["export", "first.pon", "out.png", "--view", "0"]),
        2,
        &["1 to 4, or all"],
    );
}

#[test]
fn bench_names_its_figures_and_its_adapter() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("scene.pon"), "A = (0.5, 0)\nCircle(A, 3)").unwrap();
    let figures = json_lines(run_in(folder.path(), &["bench", "--json", "scene.pon"])).remove(0);
    assert!(["update_ms", "prepare_ms", "frame_ms"].iter().all(|name| figures[name].is_number()));
    assert!(figures["adapter"].is_string() && figures["draw_calls"] == 2, "{figures}");
    fs::write(folder.path().join("scene.pon"), "B = (0, 0)").unwrap();
    assert_fails(&run_in(folder.path(), &["bench", "scene.pon"]), 1, &["no point A"]);
}
