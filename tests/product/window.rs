//! The real window, with a real mouse and keyboard.

use std::fs;
use std::path::PathBuf;

use glam::DVec2;
use poncelet::Figure;
use tempfile::{TempDir, tempdir};

use crate::command_line::assert_fails;
use crate::desktop::{ChildGuard, Desktop, wait_until};
use crate::{NO_GPU, assert_near, pixel, position};

const MAGENTA: [u8; 3] = [255, 0, 255];

/// A saved figure, open on a desktop and drawn.
struct Lesson {
    board: ChildGuard,
    desktop: Desktop,
    file: PathBuf,
    _folder: TempDir,
}

impl Lesson {
    fn open(backend: &str) -> Self {
        let folder = tempdir().unwrap();
        let mut figure = Figure::new();
        let script = "A = (-4, 0)
            B = (2, 0)
            M = Midpoint(A, B)
            c = Circle(A, M)
            P = Intersect(Line(A, B), c) near (-7, 0)
            SetColor(B, \"#ff00ff\")
            SetColor(c, \"#ff00ff\")
            SetLineThickness(c, 5)";
        figure.run(script).unwrap();
        let file = folder.path().join("lesson.ron");
        let desktop = Desktop::start();
        figure.save(&file).unwrap();
        let lesson = Self { board: desktop.open(&file, backend), desktop, file, _folder: folder };
        lesson.wait_for_magenta(pixel([2.0, 0.0]));
        lesson
    }

    #[track_caller]
    fn wait_for_magenta(&self, pixel: DVec2) {
        wait_until(&format!("{pixel} is magenta"), || self.desktop.color(pixel) == MAGENTA);
    }

    /// Presses Ctrl+S, and returns the figure that the file then holds.
    fn save(&self) -> Figure {
        let before = fs::read(&self.file).unwrap();
        self.desktop.xdotool("key ctrl+s");
        wait_until("the file changes", || fs::read(&self.file).unwrap() != before);
        Figure::open(&self.file).unwrap()
    }
}

#[test]
fn a_drag_and_ctrl_s_leave_the_dependants_moved_in_the_file() {
    let mut lesson = Lesson::open("vulkan");
    lesson.desktop.drag(pixel([2.0, 0.0]), pixel([2.0, 8.0]));
    lesson.wait_for_magenta(pixel([-4.0, -5.0]));
    assert_ne!(lesson.desktop.color(pixel([-4.0, -3.0])), MAGENTA, "the old circle is still there");
    let saved = lesson.save();
    assert_near(position(&saved, "A"), [-4.0, 0.0]);
    assert_near(position(&saved, "M"), [-1.0, 4.0]);
    assert_near(position(&saved, "P"), [-7.0, -4.0]);

    lesson.desktop.xdotool("key ctrl+z");
    assert_near(position(&lesson.save(), "P"), [-7.0, 0.0]);

    lesson.desktop.xdotool("key ctrl+q");
    wait_until("it quits", || lesson.board.0.try_wait().unwrap().is_some());
    assert!(lesson.board.0.wait().unwrap().success());
}

#[test]
fn with_opengl_too_the_mouse_pans_the_view_and_the_wheel_zooms_about_it() {
    let lesson = Lesson::open("gl");
    lesson.desktop.drag(pixel([6.0, 5.0]), pixel([8.0, 2.0]));
    lesson.wait_for_magenta(pixel([4.0, -3.0]));
    // Over A, which is now seen at (-2, -3). The press and the release count as a notch each.
    lesson.desktop.move_mouse(pixel([-2.0, -3.0]));
    lesson.desktop.xdotool("click 4");
    lesson.wait_for_magenta(pixel([-2.0 + 6.0 * 1.2 * 1.2, -3.0]));
    assert_near(position(&lesson.save(), "B"), [2.0, 0.0]);
}

#[test]
fn a_window_with_no_gpu_says_what_to_install() {
    let desktop = Desktop::start();
    assert_fails(&desktop.program().envs(NO_GPU).output().unwrap(), 1, &["GPU", "mesa-vulkan-drivers"]);
}
