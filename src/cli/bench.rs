//! The subcommand that times a drag. `docs/measurements.md` says what each figure includes.

use std::path::Path;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use glam::DVec2;
use poncelet_core::board::{Board, BoardPlugin, Stage};
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::solve::Grab;
use poncelet_core::view::{Canvas, Display, Unlabelled, ViewPlugin};
use poncelet_io::Source;

use super::output::StandardOutput;
use crate::render::{Gpu, Offscreen};

const SIZE: UVec2 = UVec2::new(1920, 1080);
const DRAGGED_POINT: &str = "A";
/// The radius of the circle that the point is dragged round.
const RADIUS: f64 = 0.5;
/// In radians.
const ANGLE_PER_FRAME: f64 = 0.05;
/// The first frames compile shaders and plans, and are not counted.
const WARM_UP_FRAMES: usize = 3;
/// Each measurement runs for at least this long, and at least `MIN_FRAMES` frames.
const MIN_DURATION: Duration = Duration::from_secs(3);
const MIN_FRAMES: usize = 9;

/// Whether a frame also builds the display list, after evaluating the figure.
#[derive(Resource, PartialEq)]
struct BuildsDisplayList(bool);

pub(super) fn run(file: &Path, is_json: bool, out: &mut StandardOutput) -> Result<(), Error> {
    let mut app = App::new();
    app.add_plugins((BoardPlugin, ViewPlugin))
        .insert_resource(Unlabelled)
        .insert_resource(BuildsDisplayList(false));
    app.insert_resource(Canvas { size: SIZE, density: 1.0 });
    app.configure_sets(Update, Stage::Project.run_if(resource_equals(BuildsDisplayList(true))));

    let started = Instant::now();
    let mut board = Board::new(app.world_mut());
    Source::read(file)?.run(&mut board, &mut |_, _| ())?;
    let point = board.evaluated().named(DRAGGED_POINT).map(|object| object.id);
    let load = started.elapsed();
    let no_point = || {
        Error::new(ErrorKind::UnknownName, "there is no point A to move", "call the one that is to move A")
            .in_file(file.display())
    };
    let mut grab = Grab::new(&mut board, point.ok_or_else(no_point)?, None);
    let gpu = Gpu::open()?;
    let adapter = gpu.name();
    let mut offscreen = Offscreen::new(gpu);
    let target = offscreen.create_target(SIZE);

    let mut angle = 0.0;
    let mut draw_calls = 0;
    let mut step = |app: &mut App| {
        angle += ANGLE_PER_FRAME;
        grab.move_to(&mut Board::new(app.world_mut()), DVec2::from_angle(angle) * RADIUS);
        app.world_mut().run_schedule(Update);
    };
    // The update is first timed without drawing, to be comparable with the figures of other programs.
    let [update] = medians(|start| {
        step(&mut app);
        Ok([start.elapsed()])
    })?;
    app.insert_resource(BuildsDisplayList(true));
    let [prepare, frame] = medians(|start| {
        step(&mut app);
        offscreen.prepare(app.world().resource::<Display>());
        let prepared = start.elapsed();
        draw_calls = offscreen.draw_and_wait(&target)?;
        Ok([prepared, start.elapsed()])
    })?;
    grab.release(&mut Board::new(app.world_mut()));

    let load = milliseconds(load);
    if is_json {
        out.line(serde_json::json!({
            "update_ms": update, "prepare_ms": prepare, "frame_ms": frame, "load_ms": load, "draw_calls": draw_calls, "adapter": adapter,
        }));
    } else {
        out.line(format_args!("update {update:.3} ms, prepare {prepare:.3} ms, frame {frame:.1} ms"));
        out.line(format_args!("loaded in {load:.0} ms; {draw_calls} draw calls on {adapter}"));
    }
    Ok(())
}

fn milliseconds(time: Duration) -> f64 {
    (time.as_secs_f64() * 1e7).round() / 1e4
}

/// Runs `frame` repeatedly, giving it its start time, and returns the median of each of its timings in milliseconds.
fn medians<const N: usize>(
    mut frame: impl FnMut(Instant) -> Result<[Duration; N], Error>,
) -> Result<[f64; N], Error> {
    let mut samples = Vec::new();
    let started = Instant::now();
    while samples.len() < WARM_UP_FRAMES + MIN_FRAMES || started.elapsed() < MIN_DURATION {
        samples.push(frame(Instant::now())?);
    }
    Ok(std::array::from_fn(|k| {
        let mut times = Vec::from_iter(samples[WARM_UP_FRAMES..].iter().map(|sample| sample[k]));
        times.sort_unstable();
        milliseconds(times[times.len() / 2])
    }))
}
