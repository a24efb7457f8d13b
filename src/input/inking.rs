//! The tools that follow a whole stroke: pen, highlighter, sketch, eraser, laser and lasso.

use glam::DVec2;
use poncelet_core::board::{Board, Id, Objects, Scribble};
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::view::{Display, DotShape, Emphasis, Streak, smooth};
use poncelet_ops::Kind;

use super::pick::Probe;
use super::recognition::{Shape, gap_to_path, recognise};
use super::snap_target::SnapTarget;
use super::{Bench, Tool};

/// Ink keeps so near the hand's way, in pixels.
const FAITHFUL: f64 = 0.4;
const ERASER: f64 = 22.0;
const LASER_SECONDS: f64 = 1.2;
/// A sketch is attached to the points that it passes within so many pixels of.
const NEAR: f64 = 26.0;
/// A longer stroke is cut off.
const LONGEST: usize = 20_000;

/// The pixels of the screen that a contact has passed, and when.
#[derive(Clone)]
pub(super) struct Stroke {
    pub tool: Tool,
    pub passed: Vec<(DVec2, f64)>,
}

/// A sketch that has become an object, for as long as it can be turned back.
pub(crate) struct Sketched {
    state: Option<u64>,
    scribble: Scribble,
}

impl Stroke {
    pub fn extend(&mut self, board: &mut Board<'_>, at: Probe<'_>, pixel: DVec2, now: f64) {
        let from = self.passed.last().map_or(pixel, |(last, _)| *last);
        self.passed.extend((self.passed.len() < LONGEST).then_some((pixel, now)));
        if self.tool == Tool::Eraser {
            let (pane, viewport) = (at.list.pane, at.chart.viewport);
            let radius = ERASER * pane.canvas.density;
            let steps = (from.distance(pixel) / radius).ceil().clamp(1.0, 200.0);
            let rubbed =
                Vec::from_iter((0..=steps as usize).map(|k| pane.local(from.lerp(pixel, k as f64 / steps))));
            board.erase(|own| {
                own.view == at.view
                    && rubbed.iter().any(|&rub| {
                        gap_to_path(own.places.iter().map(|&place| viewport.pixel(place)), rub) <= radius
                    })
            });
        }
    }

    fn pixels(&self) -> Vec<DVec2> {
        self.passed.iter().map(|(pixel, _)| *pixel).collect()
    }

    fn scribble(&self, bench: &Bench, at: Probe<'_>) -> Scribble {
        let pixels = thinned(&steadied(&self.pixels()), FAITHFUL * at.list.pane.canvas.density);
        let digits = 10_f64.powf((at.chart.viewport.scale * 10.0).log10().ceil());
        let place = |pixel| (at.chart.viewport.place(at.list.pane.local(pixel)) * digits).round() / digits;
        Scribble {
            view: at.view,
            places: pixels.into_iter().map(place).collect(),
            color: bench.habits.ink,
            is_highlight: self.tool == Tool::Highlighter,
        }
    }

    /// None once it has faded.
    pub fn laser(&self, now: f64) -> Option<Streak> {
        let fresh = Vec::from_iter(self.passed.iter().filter(|(_, then)| now - then < LASER_SECONDS));
        let (curve, oldest, newest) = (
            smooth(&Vec::from_iter(fresh.iter().map(|(pixel, _)| *pixel))),
            fresh.first()?.1,
            fresh.last()?.1,
        );
        let freshness = |k: usize| {
            1.0 - (now - oldest - (newest - oldest) * k as f64 / curve.len() as f64) / LASER_SECONDS
        };
        Some(Streak::Laser(
            curve.iter().chain(curve.last()).enumerate().map(|(k, &pixel)| (pixel, freshness(k))).collect(),
        ))
    }

    pub fn show(&self, bench: &Bench, at: Probe<'_>, now: f64, emphasis: &mut Emphasis) {
        let Some(&(last, _)) = self.passed.last() else { return };
        match self.tool {
            Tool::Laser => {
                emphasis
                    .streaks
                    .extend(self.laser(now).into_iter().chain([Streak::Laser(vec![(last, 1.3); 2])]))
            }
            Tool::Lasso => emphasis.streaks.push(Streak::Lasso(self.pixels())),
            Tool::Eraser => emphasis.streaks.push(Streak::Eraser(last, ERASER * at.list.pane.canvas.density)),
            _ => emphasis.wet.push(self.scribble(bench, at)),
        }
    }

    pub fn finish(&self, bench: &mut Bench, board: &mut Board<'_>, display: &Display, at: Probe<'_>) {
        match self.tool {
            Tool::Laser | Tool::Eraser => {}
            Tool::Lasso => {
                bench.take_up(Tool::Move);
                bench.chosen = enclosed(board.objects(), display, at.view, &self.pixels());
            }
            _ => {
                let pixels = Vec::from_iter(self.pixels().into_iter().map(|pixel| at.list.pane.local(pixel)));
                let shape =
                    recognise(&pixels, at.list.pane.canvas.density).filter(|_| self.tool == Tool::Sketch);
                let scribble = self.scribble(bench, at);
                let before = board.objects().history().state();
                match shape.map(|shape| board.transaction(|board| build(board, at, &shape))) {
                    Some(Ok(())) => {
                        // The step must be its own, and closed, to be known again.
                        board.release();
                        let state = board
                            .objects()
                            .history()
                            .state()
                            .filter(|state| before.is_some_and(|before| before != *state));
                        bench.sketched = Some(Sketched { state, scribble });
                        board.hold();
                    }
                    _ => board.write(scribble),
                }
            }
        }
    }
}

impl Bench {
    pub fn can_unsketch(&self, objects: Objects<'_>) -> bool {
        self.sketched
            .as_ref()
            .is_some_and(|sketched| sketched.state.is_some() && sketched.state == objects.history().state())
    }

    /// Turns what the last stroke became back into ink.
    pub fn unsketch(&mut self, board: &mut Board<'_>) {
        if self.can_unsketch(board.objects())
            && let Some(Sketched { scribble, .. }) = self.sketched.take()
        {
            board.undo();
            board.write(scribble);
        }
    }
}

/// Without the tremble of single pixels.
fn steadied(pixels: &[DVec2]) -> Vec<DVec2> {
    let inner = pixels
        .array_windows()
        .map(|&[before, own, after]| own + (before.midpoint(after) - own).clamp_length_max(2.0) / 2.0);
    pixels
        .iter()
        .take(1)
        .copied()
        .chain(inner)
        .chain(pixels.last().copied().filter(|_| pixels.len() > 1))
        .collect()
}

/// Without the pixels that lie on the way between others.
fn thinned(pixels: &[DVec2], tolerance: f64) -> Vec<DVec2> {
    const LONGEST_RUN: usize = 12;
    let (mut kept, mut start) = (Vec::from_iter(pixels.first().copied()), 0);
    for end in 2..pixels.len() {
        if end - start > LONGEST_RUN
            || pixels[start + 1..end]
                .iter()
                .any(|&pixel| gap_to_path([pixels[start], pixels[end]], pixel) > tolerance)
        {
            start = end - 1;
            kept.push(pixels[start]);
        }
    }
    kept.extend(pixels.last());
    kept.dedup();
    kept
}

/// The objects of a view whose marks lie wholly within a loop of the screen; and the lines between points that do.
fn enclosed(objects: Objects<'_>, display: &Display, view: usize, lasso: &[DVec2]) -> Vec<Id> {
    let Some(list) = display.lists.get(view) else { return Vec::new() };
    let lasso = Vec::from_iter(thinned(lasso, 3.0).into_iter().map(|pixel| list.pane.local(pixel)));
    let is_inside = |pixel: DVec2| {
        let sides = lasso.iter().zip(lasso.iter().cycle().skip(1));
        sides.map(|(&from, &to)| (from - pixel).angle_to(to - pixel)).sum::<f64>().abs()
            > std::f64::consts::PI
    };
    let dots = list.dots.iter().map(|dot| (dot.centre, dot.owner));
    let nodes = list.nodes.iter().map(|(bounds, id)| (bounds.min.midpoint(bounds.max), Some(*id)));
    let marks = dots.chain(nodes).chain(list.chords().flat_map(|(ends, owner)| ends.map(|end| (end, owner))));
    let mut verdicts = std::collections::BTreeMap::new();
    for (pixel, owner) in marks.filter_map(|(pixel, owner)| Some((pixel, owner?))) {
        let is_within = verdicts.entry(owner).or_insert(true);
        *is_within = *is_within && is_inside(pixel);
    }
    // What is shown by its words alone.
    for text in &list.texts {
        let bounds = list.text_bounds(text);
        text.owner
            .map(|owner| verdicts.entry(owner).or_insert_with(|| is_inside(bounds.min.midpoint(bounds.max))));
    }
    let is_spanned = |id: Id| {
        objects.get(id).is_some_and(|own| {
            own.kind() == Kind::Line
                && own.dependency().operands().len() == 2
                && own.dependency().operands().iter().all(|end| verdicts.get(end) == Some(&true))
        })
    };
    verdicts.iter().filter(|&(&id, &is_within)| is_within || is_spanned(id)).map(|(id, _)| *id).collect()
}

/// Makes the object of a shape, through the points that it passes and as few new ones as it needs.
fn build(board: &mut Board<'_>, at: Probe<'_>, shape: &Shape) -> Result<(), Error> {
    let near = NEAR * at.list.pane.canvas.density;
    let dots = at.list.dots.iter().filter(|dot| dot.shape != DotShape::Glow && at.dot_kind() == Kind::Point);
    let passed = dots
        .map(|dot| (shape.gap(dot.centre), dot.centre, dot.owner))
        .filter(|(gap, _, owner)| *gap <= near && owner.is_some());
    let mut passed = Vec::from_iter(passed);
    passed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let passed = Vec::from_iter(passed.into_iter().map(|(_, pixel, _)| pixel));
    let on_curve = |count: usize| {
        let mut pixels = Vec::from_iter(passed.iter().copied().take(count));
        while pixels.len() < count {
            let room = |pixel: &DVec2| {
                pixels.iter().map(|other| other.distance(*pixel)).fold(f64::INFINITY, f64::min)
            };
            pixels.extend(
                (0..60).map(|k| shape.around(f64::from(k) / 60.0)).max_by(|a, b| room(a).total_cmp(&room(b))),
            );
        }
        pixels
    };
    let (command, pixels) = match *shape {
        Shape::Dot(pixel) => ("", vec![pixel]),
        Shape::Polygon(ref corners) => ("Polygon", corners.clone()),
        Shape::Line(ends) => {
            let inner = Vec::from_iter(
                passed.iter().copied().filter(|pixel| ends.iter().all(|end| end.distance(*pixel) > near)),
            );
            let far_end = |from: DVec2| ends[usize::from(ends[1].distance(from) > ends[0].distance(from))];
            // A stroke that goes on past a point means the whole line.
            match (&inner[..], passed.iter().find(|pixel| Some(*pixel) != inner.first())) {
                ([], _) => ("Segment", ends.into()),
                (&[first, ..], second) => ("Line", vec![first, second.copied().unwrap_or(far_end(first))]),
            }
        }
        Shape::Circle(centre, radius) => {
            let has_centre = Probe { pixel: centre, reach: near.min(radius / 3.0), ..at }.point().is_some();
            let is_centred = has_centre || (passed.len() < 2 && at.chart.is_plain());
            ("Circle", if is_centred { [vec![centre], on_curve(1)].concat() } else { on_curve(3) })
        }
        Shape::Ellipse(..) => ("Conic", on_curve(5)),
    };
    let mut names = Vec::new();
    for pixel in pixels {
        // A point of a curve is there only to shape it, and should not stick to what it happens to lie on.
        let is_corner = matches!(command, "" | "Polygon" | "Segment");
        let probe = Probe { pixel, reach: near, ..at };
        let spot = SnapTarget::under(
            board.settled(),
            if is_corner || probe.point().is_some() { probe } else { Probe { reach: 0.0, ..probe } },
            Kind::Point,
        );
        let id = spot
            .ok_or_else(|| {
                Error::new(ErrorKind::InvalidArgument, "no point can be made there", "draw within the plane")
            })?
            .make(board)?;
        names.push(board.objects().title(id));
    }
    if (1..names.len()).any(|k| names[..k].contains(&names[k])) {
        return Err(Error::new(ErrorKind::InvalidArgument, "two of its points are one", "draw it larger"));
    }
    if command.is_empty() {
        Ok(())
    } else {
        command::run_statement(board, &format!("{command}({})", names.join(", "))).map(drop)
    }
}
