//! SVG, PDF and TikZ, turned into pixels and into text by other programs.

use std::fs;
use std::path::Path;
use std::process::Command;

use image::{RgbImage, Rgba, RgbaImage, imageops};
use tempfile::tempdir;

use crate::command_line::{run_in, stdout_of};

const FIGURE: &str = "A = (0.3, 0.2)\nB = (-0.5, 0.1)\nC = (0, -0.6)\nt = Polygon(A, B, C)\nc = Circle(A, 0.4)
l = Line(B, C)\nSetLineStyle(l, Dashed)\ne = Ellipse(B, C, A)\nP = Point(c)\nM = Midpoint(P, B)\nLocus(M, P)
Hyperbola(A, B, (0.2, 0.7))\nAngle(B, A, C)\nIntersect(l, c)\nVector(C, P)\nSemicircle(B, C)\nWindow(-1.6, -1.1, 1.6, 1.1)";

/// Runs the command line of another program in a folder, and returns its standard output.
#[track_caller]
fn run_tool(folder: &Path, line: &str) -> String {
    let arguments = Vec::from_iter(line.split(' '));
    let output = Command::new(arguments[0])
        .args(&arguments[1..])
        .current_dir(folder)
        .output()
        .expect("scripts/test installs it");
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stdout));
    String::from_utf8_lossy(&output.stdout).into()
}

/// Exports a script in each format. Poncelet's own rendering is left as own.png, and those of other
/// programs as svg.png, pdf.png and tex.png.
fn export_all(folder: &Path, script: &str) {
    fs::write(folder.join("figure.pon"), script).unwrap();
    for out in ["own.png", "svg.svg", "pdf.pdf", "tex.tex"] {
        stdout_of(run_in(folder, &["export", "figure.pon", out, "--size", "640x400", "--view", "all"]));
    }
    run_tool(folder, "rsvg-convert svg.svg -o svg.png");
    run_tool(folder, "pdflatex -halt-on-error -interaction=nonstopmode tex.tex");
    for name in ["pdf", "tex"] {
        run_tool(folder, &format!("pdftocairo -png -r 72 -singlefile {name}.pdf {name}"));
    }
}

/// Counts the pixels that differ after a slight blur, which hides differences in anti-aliasing.
fn differing_pixels(ours: &RgbImage, theirs: &RgbImage) -> usize {
    let [ours, theirs] = [ours, theirs].map(|picture| imageops::blur(picture, 1.0));
    let differs = |(x, y, color): &(u32, u32, &image::Rgb<u8>)| {
        color.0.iter().zip(theirs[(*x, *y)].0).any(|(a, b)| a.abs_diff(b) > 48)
    };
    ours.enumerate_pixels().filter(differs).count()
}

#[track_caller]
fn assert_all_match(script: &str) {
    let folder = tempdir().unwrap();
    export_all(folder.path(), script);
    let picture = |name| image::open(folder.path().join(format!("{name}.png"))).unwrap().into_rgb8();
    let reference = picture("own");
    let inked = differing_pixels(&reference, &RgbImage::from_pixel(640, 400, reference[(0, 0)]));
    // Text is in another typeface, except in the PDF.
    for (name, max_fraction) in [("pdf", 0.02), ("svg", 0.1), ("tex", 0.1)] {
        let count = differing_pixels(&reference, &picture(name));
        assert!(
            (count as f64) < max_fraction * inked as f64,
            "{name}: {count} of {inked} differ in {script}"
        );
    }
}

#[test]
fn each_format_matches_the_png_in_each_kind_of_view() {
    for kind in ["Cartesian", "Poincare", "HalfPlane", "Sphere", "Dual", "Cartesian, Graph"] {
        assert_all_match(&format!("{FIGURE}\nView({kind})"));
    }
    assert_all_match(&format!("{FIGURE}\nTilt(60°)"));
    assert_all_match(include_str!("../../assets/gallery/cube-sections.pon"));
}

#[test]
fn a_picture_is_in_each_format() {
    let folder = tempdir().unwrap();
    RgbaImage::from_fn(60, 40, |x, y| Rgba([4 * x as u8, 6 * y as u8, 90, 255]))
        .save(folder.path().join("photo.png"))
        .unwrap();
    stdout_of(run_in(folder.path(), &["run", "photo.png", "-e", "Drag(B, (4, 1))", "--save", "photo.ron"]));
    stdout_of(run_in(folder.path(), &["export", "photo.ron", "photo.pon"]));
    assert_all_match(&fs::read_to_string(folder.path().join("photo.pon")).unwrap());
}

#[test]
fn markup_characters_stay_text_that_can_be_selected() {
    let folder = tempdir().unwrap();
    let markup = r"<b>&\input{x}%$1";
    let quoted = markup.replace('\\', r"\\");
    export_all(
        folder.path(),
        &format!("`{markup}a` = (-9, 0)\nB = (0, 5)\nSetCaption(B, \"{quoted}3\")\nTitle(\"{quoted}\")"),
    );
    run_tool(folder.path(), "rsvg-convert -f pdf svg.svg -o svg.pdf");
    for name in ["svg", "pdf", "tex"] {
        let text = run_tool(folder.path(), &format!("pdftotext {name}.pdf -")).replace([' ', '\n'], "");
        assert!(["a", "3"].iter().all(|end| text.contains(&format!("{markup}{end}"))), "{name}: {text}");
    }
}

#[test]
fn a_transparent_picture_larger_than_one_tile_has_no_seams() {
    let folder = tempdir().unwrap();
    let script = "c = Circle((0, 0), 1)\nSetColor(c, \"#ff00ff\")\nSetFilling(c, 0.5)\nWindow(-1.25, -1.25, 1.25, 1.25)";
    fs::write(folder.path().join("disc.pon"), script).unwrap();
    stdout_of(run_in(
        folder.path(),
        &["export", "disc.pon", "disc.png", "--size", "2500x2500", "--transparent"],
    ));
    for (x, y, &Rgba([red, green, _, alpha])) in
        image::open(folder.path().join("disc.png")).unwrap().into_rgba8().enumerate_pixels()
    {
        let is_right = match (f64::from(x) - 1249.5).hypot(f64::from(y) - 1249.5) - 1000.0 {
            ..-8.0 => red > 250 && green < 5 && alpha.abs_diff(128) < 3,
            -0.5..0.5 => (red, green, alpha) == (255, 0, 255),
            8.0.. => alpha == 0,
            _ => true,
        };
        assert!(is_right, "({x}, {y}) has {red}, {green} and {alpha}");
    }
}

#[test]
fn a_figure_outside_its_window_is_fitted_on_request() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("far.pon"), "A = (100, 100)\nSetColor(A, \"#ff00ff\")").unwrap();
    stdout_of(run_in(folder.path(), &["export", "far.pon", "far.png", "--size", "600x400", "--fit"]));
    assert_eq!(image::open(folder.path().join("far.png")).unwrap().into_rgb8()[(300, 200)].0, [255, 0, 255]);
}
