//! Tests of the views, and their shared helpers.

mod charts;
mod display;
mod flat;
mod graph;
mod signs;
mod space;

use glam::UVec2;

use super::{Canvas, DisplayList, Scene, Theme};
use crate::Figure;
use crate::testing::figure;

/// With the default window, this has 40 pixels to the unit.
const CANVAS: Canvas = Canvas { size: UVec2::new(1280, 720), density: 1.0 };

fn project_into(list: &mut DisplayList, figure: &Figure) {
    Scene::new(figure.objects(), CANVAS, Theme::LIGHT).project(list);
}

/// Runs a script, and returns the marks of its first view.
fn projected(script: &str) -> DisplayList {
    let mut list = DisplayList::default();
    project_into(&mut list, &figure(script));
    list
}

/// Returns the texts of a list, in the order they are drawn.
fn texts(list: &DisplayList) -> Vec<&str> {
    list.texts.iter().map(|text| list.text(text)).collect()
}
