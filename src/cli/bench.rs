//! The subcommand that times a drag. `docs/performance.md` says what each figure includes.

use std::path::Path;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use glam::DVec2;
use poncelet_core::board::{Board, BoardPlugin, Stage};
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::solve::Grab;
use poncelet_core::view::{Canvas, Display, Unlabelled, ViewPlugin};
use poncelet_io::Source;

use super::Output;
use crate::render::{Gpu, Offscreen};

const SIZE: UVec2 = UVec2::new(1920, 1080);
const MOVER: &str = "A";
/// It goes round a circle, by so many radians a frame.
const RADIUS: f64 = 0.5;
const TURN: f64 = 0.05;
/// The first frames compile shaders and plans. After them it runs for a time, and at least for so many.
const WARMING: usize = 3;
const TIME: Duration = Duration::from_secs(3);
const MIN_FRAMES: usize = 9;

/// Whether the schedule goes on from the components to the display list.
#[derive(Resource, PartialEq)]
struct Draws(bool);

pub(super) fn run(file: &Path, is_json: bool, out: &mut Output) -> Result<(), Error> {
    let mut app = App::new();
    app.add_plugins((BoardPlugin, ViewPlugin)).insert_resource(Unlabelled).insert_resource(Draws(false));
    app.insert_resource(Canvas { size: SIZE, density: 1.0 });
    app.configure_sets(Update, Stage::Project.run_if(resource_equals(Draws(true))));

    let (started, mut board) = (Instant::now(), Board::new(app.world_mut()));
    Source::read(file)?.run(&mut board, &mut |_, _| ())?;
    let (mover, load) = (board.settled().named(MOVER).map(|own| own.id), started.elapsed());
    let absent = || {
        Error::new(
            ErrorKind::InvalidArgument,
            "there is no point A to move",
            "call the one that is to move A",
        )
        .in_file(file.display())
    };
    let mut grab = Grab::new(&mut board, mover.ok_or_else(absent)?, None);
    let gpu = Gpu::open()?;
    let (adapter, mut offscreen) = (gpu.name(), Offscreen::new(gpu));
    let screen = offscreen.screen(SIZE);

    let (mut turn, mut calls) = (0.0, 0);
    let mut step = |app: &mut App| {
        turn += TURN;
        grab.move_to(&mut Board::new(app.world_mut()), DVec2::from_angle(turn) * RADIUS);
        app.world_mut().run_schedule(Update);
    };
    // By itself, as other programs' updates are timed.
    let [update] = medians(|start| {
        step(&mut app);
        Ok([start.elapsed()])
    })?;
    app.insert_resource(Draws(true));
    let [prepare, frame] = medians(|start| {
        step(&mut app);
        offscreen.prepare(app.world().resource::<Display>());
        let prepared = start.elapsed();
        calls = offscreen.show(&screen)?;
        Ok([prepared, start.elapsed()])
    })?;
    grab.release(&mut Board::new(app.world_mut()));

    let load = milliseconds(load);
    if is_json {
        out.line(serde_json::json!({
            "update_ms": update, "prepare_ms": prepare, "frame_ms": frame, "load_ms": load, "draw_calls": calls, "adapter": adapter,
        }));
    } else {
        out.line(format_args!("update {update:.3} ms, prepare {prepare:.3} ms, frame {frame:.1} ms"));
        out.line(format_args!("loaded in {load:.0} ms; {calls} draw calls on {adapter}"));
    }
    Ok(())
}

fn milliseconds(time: Duration) -> f64 {
    (time.as_secs_f64() * 1e7).round() / 1e4
}

fn medians<const N: usize>(
    mut frame: impl FnMut(Instant) -> Result<[Duration; N], Error>,
) -> Result<[f64; N], Error> {
    let (mut samples, started) = (Vec::new(), Instant::now());
    while samples.len() < WARMING + MIN_FRAMES || started.elapsed() < TIME {
        samples.push(frame(Instant::now())?);
    }
    Ok(std::array::from_fn(|k| {
        let mut times = Vec::from_iter(samples[WARMING..].iter().map(|sample| sample[k]));
        times.sort_unstable();
        milliseconds(times[times.len() / 2])
    }))
}
