//! The tools that follow a whole stroke: pen, highlighter, sketch, eraser, laser and lasso.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use glam::DVec2;
use poncelet_core::board::{Board, Id, InkStroke, Objects};
use poncelet_core::command::{Construction, Error, ErrorKind};
use poncelet_core::view::{DisplayList, DotShape, Emphasis, PointerOverlay, smooth_polyline};
use poncelet_ops::{Kind, OpId};

use super::editor::Editor;
use super::pick::Probe;
use super::recognition::{SketchedShape, distance_to_path, recognise};
use super::snap_target::SnapTarget;
use super::state::{InputSettings, RecognisedSketch, ToolState};
use super::tool::Tool;

/// The greatest distance of stored ink from the pointer's path, in pixels.
const INK_TOLERANCE: f64 = 0.4;
const ERASER_RADIUS: f64 = 22.0;
/// How long the trail of the laser takes to fade.
const LASER_SECONDS: f64 = 1.2;
/// A sketch is attached to the points that it passes within this many pixels of.
const ATTACH_RADIUS: f64 = 26.0;
/// A stroke with more samples is cut off.
const MAX_SAMPLES: usize = 20_000;

/// The path that a contact has drawn with a tool.
#[derive(Clone)]
pub(super) struct ToolStroke {
    pub tool: Tool,
    samples: Vec<StrokeSample>,
}

/// A screen pixel that a contact has passed, and when, in seconds.
#[derive(Clone, Copy)]
struct StrokeSample {
    pixel: DVec2,
    time: f64,
}

impl ToolStroke {
    /// Starts a stroke at a screen pixel.
    pub fn new(tool: Tool, pixel: DVec2, time: f64) -> Self {
        Self { tool, samples: vec![StrokeSample { pixel, time }] }
    }

    /// Continues the stroke to a screen pixel. The eraser removes the ink on the way at once.
    pub fn extend(&mut self, board: &mut Board<'_>, probe: Probe<'_>, pixel: DVec2, time: f64) {
        let from = self.samples.last().map_or(pixel, |last| last.pixel);
        if self.samples.len() < MAX_SAMPLES {
            self.samples.push(StrokeSample { pixel, time });
        }
        if self.tool == Tool::Eraser {
            erase_along(board, probe, from, pixel);
        }
    }

    fn pixels(&self) -> Vec<DVec2> {
        self.samples.iter().map(|sample| sample.pixel).collect()
    }

    /// Returns the stroke as ink, in world coordinates that are rounded to a tenth of a pixel or finer.
    fn scribble(&self, settings: &InputSettings, probe: Probe<'_>) -> InkStroke {
        let pixels = simplified(&without_jitter(&self.pixels()), INK_TOLERANCE * probe.density());
        let viewport = probe.chart.viewport;
        let steps_per_unit = 10_f64.powf((viewport.scale * 10.0).log10().ceil());
        let position = |pixel| {
            (viewport.to_world(probe.list.pane.to_local(pixel)) * steps_per_unit).round() / steps_per_unit
        };
        InkStroke {
            view: probe.view,
            points: pixels.into_iter().map(position).collect(),
            color: settings.ink_color,
            is_highlight: self.tool == Tool::Highlighter,
        }
    }

    /// Returns the stroke as the trail of a laser pointer, or `None` once all of it has faded.
    pub fn laser_streak(&self, now: f64) -> Option<PointerOverlay> {
        let visible = Vec::from_iter(self.samples.iter().filter(|sample| now - sample.time < LASER_SECONDS));
        let oldest = visible.first()?.time;
        let newest = visible.last()?.time;
        let curve = smooth_polyline(&Vec::from_iter(visible.iter().map(|sample| sample.pixel)));
        let brightness = |k: usize| {
            1.0 - (now - oldest - (newest - oldest) * k as f64 / curve.len() as f64) / LASER_SECONDS
        };
        let vertices = curve.iter().chain(curve.last()).enumerate();
        Some(PointerOverlay::Laser(vertices.map(|(k, &pixel)| (pixel, brightness(k))).collect()))
    }

    /// Shows the stroke while it is being drawn.
    pub fn show(&self, settings: &InputSettings, probe: Probe<'_>, now: f64, emphasis: &mut Emphasis) {
        let Some(tip) = self.samples.last().map(|sample| sample.pixel) else { return };
        match self.tool {
            Tool::Laser => {
                emphasis.pointer_overlays.extend(self.laser_streak(now));
                emphasis.pointer_overlays.push(PointerOverlay::Laser(vec![(tip, 1.3); 2]));
            }
            Tool::Lasso => emphasis.pointer_overlays.push(PointerOverlay::Lasso(self.pixels())),
            Tool::Eraser => {
                emphasis.pointer_overlays.push(PointerOverlay::Eraser(tip, ERASER_RADIUS * probe.density()))
            }
            _ => emphasis.pending_ink.push(self.scribble(settings, probe)),
        }
    }

    /// Does the tool's work for a pointer that has lifted.
    pub fn finish(&self, editor: &mut Editor<'_>, board: &mut Board<'_>, probe: Probe<'_>) {
        match self.tool {
            Tool::Laser | Tool::Eraser => {}
            Tool::Lasso => {
                editor.set_tool(Tool::Move);
                editor.selection.ids = enclosed(board.objects(), probe.list, &self.pixels());
            }
            Tool::Sketch => self.finish_sketch(editor, board, probe),
            _ => board.add_ink(self.scribble(editor.settings, probe)),
        }
    }

    fn finish_sketch(&self, editor: &mut Editor<'_>, board: &mut Board<'_>, probe: Probe<'_>) {
        let pixels = Vec::from_iter(self.samples.iter().map(|sample| probe.list.pane.to_local(sample.pixel)));
        let shape = recognise(&pixels, probe.density());
        let scribble = self.scribble(editor.settings, probe);
        let before = board.objects().history().state_id();
        match shape.map(|shape| board.transaction(|board| construct_shape(board, probe, &shape))) {
            Some(Ok(())) => {
                // To be recognised later, the undo step must be closed, and hold nothing else.
                board.end_undo_step();
                let after = board.objects().history().state_id();
                let history_state = after.filter(|_| before.is_some() && before != after);
                editor.tools.last_sketch = Some(RecognisedSketch { history_state, scribble });
                board.begin_undo_step();
            }
            // A stroke that is no shape, or whose shape cannot be made, stays as ink.
            Some(Err(_)) | None => board.add_ink(scribble),
        }
    }
}

impl ToolState {
    /// Returns whether the last undo step is a sketch that can be turned back into ink.
    pub fn can_revert_sketch(&self, objects: Objects<'_>) -> bool {
        let state = self.last_sketch.as_ref().and_then(|sketch| sketch.history_state);
        state.is_some() && state == objects.history().state_id()
    }

    /// Turns the object that the last sketch became back into ink.
    pub fn revert_sketch(&mut self, board: &mut Board<'_>) {
        if self.can_revert_sketch(board.objects())
            && let Some(sketch) = self.last_sketch.take()
        {
            board.undo();
            board.add_ink(sketch.scribble);
        }
    }
}

/// Removes the ink that the eraser touches on its way between two screen pixels.
fn erase_along(board: &mut Board<'_>, probe: Probe<'_>, from: DVec2, to: DVec2) {
    let radius = ERASER_RADIUS * probe.density();
    let steps = (from.distance(to) / radius).ceil().clamp(1.0, 200.0);
    let centres = Vec::from_iter(
        (0..=steps as usize).map(|k| probe.list.pane.to_local(from.lerp(to, k as f64 / steps))),
    );
    board.erase_ink(|scribble| {
        let path = scribble.points.iter().map(|&position| probe.chart.viewport.to_pixel(position));
        scribble.view == probe.view
            && centres.iter().any(|&centre| distance_to_path(path.clone(), centre) <= radius)
    });
}

/// Moves each inner pixel of a path towards its neighbours, by at most one pixel.
fn without_jitter(pixels: &[DVec2]) -> Vec<DVec2> {
    let inner = pixels
        .array_windows()
        .map(|&[before, pixel, after]| pixel + (before.midpoint(after) - pixel).clamp_length_max(2.0) / 2.0);
    let last = pixels.last().copied().filter(|_| pixels.len() > 1);
    pixels.first().copied().into_iter().chain(inner).chain(last).collect()
}

/// Drops the pixels of a path that lie within `tolerance` of the chord between others.
fn simplified(pixels: &[DVec2], tolerance: f64) -> Vec<DVec2> {
    const MAX_RUN: usize = 12;
    let mut vertices = Vec::from_iter(pixels.first().copied());
    let mut start = 0;
    for end in 2..pixels.len() {
        let strays = |&pixel: &DVec2| distance_to_path([pixels[start], pixels[end]], pixel) > tolerance;
        if end - start > MAX_RUN || pixels[start + 1..end].iter().any(strays) {
            start = end - 1;
            vertices.push(pixels[start]);
        }
    }
    vertices.extend(pixels.last());
    vertices.dedup();
    vertices
}

/// Returns the objects whose marks lie wholly within a loop of screen pixels, and the lines through two such.
fn enclosed(objects: Objects<'_>, list: &DisplayList, lasso: &[DVec2]) -> Vec<Id> {
    let lasso = Vec::from_iter(simplified(lasso, 3.0).into_iter().map(|pixel| list.pane.to_local(pixel)));
    let is_inside = |pixel: DVec2| {
        let sides = lasso.iter().zip(lasso.iter().cycle().skip(1));
        let winding: f64 = sides.map(|(&from, &to)| (from - pixel).angle_to(to - pixel)).sum();
        winding.abs() > PI
    };
    let dots = list.dots.iter().map(|dot| (dot.centre, dot.owner));
    let nodes = list.graph_nodes.iter().map(|(bounds, id)| (bounds.min.midpoint(bounds.max), Some(*id)));
    let marks = dots.chain(nodes).chain(list.chords().flat_map(|(ends, owner)| ends.map(|end| (end, owner))));
    let mut is_enclosed = BTreeMap::new();
    for (pixel, owner) in marks.filter_map(|(pixel, owner)| Some((pixel, owner?))) {
        let so_far = is_enclosed.entry(owner).or_insert(true);
        *so_far = *so_far && is_inside(pixel);
    }
    // A text counts only for an object that has no other mark.
    for text in &list.texts {
        if let Some(owner) = text.owner {
            let bounds = list.text_bounds(text);
            is_enclosed.entry(owner).or_insert_with(|| is_inside(bounds.min.midpoint(bounds.max)));
        }
    }
    let joins_enclosed = |id: Id| {
        objects.get(id).is_some_and(|object| {
            let ends = object.dependency().operands();
            object.kind() == Kind::Line
                && ends.len() == 2
                && ends.iter().all(|end| is_enclosed.get(end) == Some(&true))
        })
    };
    is_enclosed.iter().filter(|&(&id, &inside)| inside || joins_enclosed(id)).map(|(id, _)| *id).collect()
}

/// Makes the object for a shape, through the points that it passes and as few new ones as it needs.
fn construct_shape(board: &mut Board<'_>, probe: Probe<'_>, shape: &SketchedShape) -> Result<(), Error> {
    let radius = ATTACH_RADIUS * probe.density();
    let (operation, pixels) = defining_pixels(Probe { radius, ..probe }, shape);
    let are_corners = matches!(operation, None | Some(OpId::Polygon | OpId::Segment));
    let mut points = Vec::new();
    for pixel in pixels {
        let mut probe = Probe { pixel, radius, ..probe };
        // A point of a curve is there only to shape it, and should not stick to what it happens to lie on.
        if !are_corners && probe.point().is_none() {
            probe.radius = 0.0;
        }
        let target = SnapTarget::under(board.evaluated(), probe, Kind::Point).ok_or_else(|| {
            Error::new(ErrorKind::InvalidArgument, "no point can be made there", "draw within the plane")
        })?;
        let point = target.into_object(board)?;
        if points.contains(&point) {
            return Err(Error::new(
                ErrorKind::InvalidArgument,
                "two of its points are one",
                "draw it larger",
            ));
        }
        points.push(point);
    }
    if let Some(operation) = operation {
        Construction::call(operation, points).add(board)?;
    }
    Ok(())
}

/// Returns the operation that makes a shape, or `None` for a dot, and the pixels of its operands.
/// Points within the probe's radius of the shape are preferred.
fn defining_pixels(probe: Probe<'_>, shape: &SketchedShape) -> (Option<OpId>, Vec<DVec2>) {
    let is_point = |shape, owner: Option<Id>| {
        shape != DotShape::Glow && owner.is_some() && probe.dot_kind() == Kind::Point
    };
    let points = probe.list.dots.iter().filter(|dot| is_point(dot.shape, dot.owner)).map(|dot| dot.centre);
    let mut passed = Vec::from_iter(points.filter(|&pixel| shape.distance(pixel) <= probe.radius));
    passed.sort_by(|&a, &b| shape.distance(a).total_cmp(&shape.distance(b)));
    // Where too few points were passed, new ones go as far from the others as they can.
    let on_curve = |count: usize| {
        let mut pixels = Vec::from_iter(passed.iter().copied().take(count));
        while pixels.len() < count {
            let clearance = |pixel: &DVec2| {
                pixels.iter().map(|other| other.distance(*pixel)).fold(f64::INFINITY, f64::min)
            };
            let candidates = (0..60).map(|k| shape.point_at(f64::from(k) / 60.0));
            pixels.extend(candidates.max_by(|a, b| clearance(a).total_cmp(&clearance(b))));
        }
        pixels
    };
    match *shape {
        SketchedShape::Dot(pixel) => (None, vec![pixel]),
        SketchedShape::Polygon(ref corners) => (Some(OpId::Polygon), corners.clone()),
        SketchedShape::Line(ends) => {
            // A stroke that goes on past a point means the whole line.
            let is_inner = |pixel: &DVec2| ends.iter().all(|end| end.distance(*pixel) > probe.radius);
            let Some(first) = passed.iter().copied().find(is_inner) else {
                return (Some(OpId::Segment), ends.into());
            };
            let far_end = ends[usize::from(ends[1].distance(first) > ends[0].distance(first))];
            let second = passed.iter().copied().find(|&pixel| pixel != first).unwrap_or(far_end);
            (Some(OpId::Line), vec![first, second])
        }
        SketchedShape::Circle(centre, radius) => {
            let has_centre =
                Probe { pixel: centre, radius: probe.radius.min(radius / 3.0), ..probe }.point().is_some();
            let uses_centre = has_centre || (passed.len() < 2 && probe.chart.is_pan_and_zoom());
            (Some(OpId::Circle), if uses_centre { [vec![centre], on_curve(1)].concat() } else { on_curve(3) })
        }
        SketchedShape::Ellipse(..) => (Some(OpId::Conic), on_curve(5)),
    }
}
