mod charts;
mod flat;
mod graph;
mod signs;
mod space;

use glam::UVec2;

use super::{Canvas, DisplayList, Scene, Theme};
use crate::Figure;
use crate::testing::figure;

const CANVAS: Canvas = Canvas { size: UVec2::new(1280, 720), density: 1.0 };

fn project_into(list: &mut DisplayList, figure: &Figure) {
    Scene::new(figure.objects(), CANVAS, Theme::LIGHT).project(list);
}

fn projected(script: &str) -> DisplayList {
    let mut list = DisplayList::default();
    project_into(&mut list, &figure(script));
    list
}

fn words(list: &DisplayList) -> Vec<&str> {
    list.texts.iter().map(|text| list.text(text)).collect()
}
