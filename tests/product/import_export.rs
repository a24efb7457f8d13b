//! Importing and exporting other file formats in the window.

use std::fs;
use std::path::Path;

use bevy::window::FileDragAndDrop;
use poncelet::{Figure, PonceletPlugin};
use tempfile::tempdir;

use crate::touch_screen::TouchScreen;
use crate::{assert_near, pixel, position};

const WORKSHEET: &str = r#"<geogebra><euclidianView><size width="1280" height="800"/></euclidianView><construction>
    <element type="point" label="A"><coords x="2" y="4" z="2"/></element>
    <command name="Mirror"><input a0="A" a1="xAxis"/><output a0="B"/></command>
    <expression label="wave" exp="sin(x)"/><element type="function" label="wave"/></construction></geogebra>"#;

fn drop_file(screen: &mut TouchScreen, path: &Path) {
    let dropped = FileDragAndDrop::DroppedFile { window: screen.window, path_buf: path.into() };
    screen.app.world_mut().write_message(dropped);
    screen.run_frames();
    screen.run_frames();
}

#[test]
fn a_dropped_geogebra_file_opens_with_its_report_and_a_broken_one_changes_nothing() {
    let folder = tempdir().unwrap();
    let mut screen = TouchScreen::new(PonceletPlugin::blank());
    let [good, bad] = ["good.GGB", "bad.ggb"].map(|name| folder.path().join(name));
    fs::write(&good, WORKSHEET).unwrap();
    fs::write(&bad, &WORKSHEET[..200]).unwrap();
    drop_file(&mut screen, &good);
    assert!(screen.shows("wave: left out; functions are not supported"));
    screen.press(&["OK"]);
    screen.run("Window(-16, -10, 16, 10)");
    screen.drag(&[[pixel([1.0, 2.0]), pixel([3.0, 5.0])]]);
    drop_file(&mut screen, &bad);
    assert!(screen.shows("bad.ggb") && screen.shows("the XML is damaged"));
    screen.press(&["OK"]);
    assert_near(screen.position("B"), [3.0, -5.0]);
}

#[test]
fn a_picture_is_laid_under_the_figure_and_the_figure_exported_by_touch() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("lesson.pon"), "Z = (9, 9)").unwrap();
    image::RgbImage::from_pixel(40, 20, image::Rgb([0, 200, 0])).save(folder.path().join("map.jpg")).unwrap();
    let mut screen = TouchScreen::new(PonceletPlugin::open(folder.path().join("lesson.pon")).unwrap());
    screen.press(&["Menu", "Picture", "map.jpg", "Open"]);
    let corner = screen.position("A").unwrap();
    screen.drag(&[[pixel([0.0, 0.0]), pixel([2.0, 1.0])]]);
    assert_near(screen.position("A"), corner + glam::DVec2::new(2.0, 1.0));

    screen.press(&["Menu", "Export", "More pixels", "Transparent", "PNG", "Save"]);
    let pixels = image::open(folder.path().join("lesson.png")).unwrap().into_rgba8();
    assert_eq!((pixels.dimensions(), pixels[(5, 5)][3]), ((1920, 1200), 0));
    assert!(
        pixels[(960, 600)]
            .0
            .iter()
            .zip([0, 200, 0, 255])
            .all(|(channel, wanted)| channel.abs_diff(wanted) < 4)
    );

    screen.press(&["Menu", "Export", "Script", "Save", "Replace"]);
    assert_near(
        position(&Figure::open(folder.path().join("lesson.pon")).unwrap(), "A"),
        screen.position("A").unwrap(),
    );
}
