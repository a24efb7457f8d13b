//! Times planning as a figure grows. It also times a drag step for each script in a
//! folder that ends with `Drag(point, (x, y))`.
//!
//!     cargo bench --bench solver -- [FOLDER]

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::time::Instant;

use glam::DVec2;
use poncelet::Figure;

type BenchResult<T> = Result<T, Box<dyn Error>>;

/// The number of pointer events in one drag.
const STEPS: u32 = 40;

fn milliseconds(figure: &mut Figure, script: &str) -> BenchResult<f64> {
    let start = Instant::now();
    figure.run(script)?;
    Ok(start.elapsed().as_secs_f64() * 1e3)
}

fn quantile(times: &mut [f64], fraction: f64) -> f64 {
    times.sort_by(f64::total_cmp);
    times.get(((times.len() as f64 - 1.0) * fraction).round() as usize).copied().unwrap_or(f64::NAN)
}

/// Builds a strip of equilateral triangles, in which two requirements hold each point to the two before it.
fn strip(points: usize) -> BenchResult<Figure> {
    let mut script = String::new();
    for k in 0..points {
        writeln!(script, "P{k} = ({}, {})", k as f64 / 2.0, (k % 2) as f64 * 0.75_f64.sqrt())?;
        for earlier in k.saturating_sub(2)..k {
            writeln!(script, "Require(Distance(P{earlier}, P{k}) == 1)")?;
        }
    }
    let mut figure = Figure::new();
    figure.run(&script)?;
    Ok(figure)
}

fn time_planning() -> BenchResult<()> {
    println!("named objects   planning (ms)   for each object (µs)");
    for objects in [100, 1000, 10_000] {
        let mut figure = strip(objects / 3 + 1)?;
        // A drag that goes nowhere plans, and does nothing else.
        let times = (0..7).map(|_| milliseconds(&mut figure, "Drag(P0, P0)"));
        let median = quantile(&mut times.collect::<BenchResult<Vec<_>>>()?, 0.5);
        println!("{objects:13} {median:15.2} {:22.2}", median * 1e3 / objects as f64);
    }
    Ok(())
}

/// Returns the mean time of a step of the last drag in a script, in milliseconds, or `None` if it has no drag.
fn drag_step(script: &str) -> BenchResult<Option<f64>> {
    let Some((before, drag)) = script.rsplit_once("\nDrag(") else { return Ok(None) };
    let (name, target) =
        drag.lines().next().and_then(|line| line.split_once(',')).ok_or("a drag needs a place")?;
    let mut figure = Figure::new();
    figure.run(before)?;
    let ends = figure.run(&format!("Print({name},{target}"))?;
    let [Some(from), Some(to)] = [0, 1].map(|k| ends.get(k)?.position()) else { return Ok(None) };
    let path = (1..=STEPS).map(|k| from.lerp(to, f64::from(k) / f64::from(STEPS)));
    let path = Vec::from_iter(path.map(|DVec2 { x, y }| format!("({x}, {y})")));
    Ok(Some(milliseconds(&mut figure, &format!("Drag({name}, {})", path.join(", ")))? / f64::from(STEPS)))
}

fn time_dragging(folder: &Path) -> BenchResult<()> {
    let mut times = Vec::new();
    for entry in folder.read_dir()? {
        times.extend(drag_step(&std::fs::read_to_string(entry?.path())?)?);
    }
    let [median, ninetieth, worst] = [0.5, 0.9, 1.0].map(|fraction| quantile(&mut times, fraction));
    println!(
        "a drag step in {} figures (ms): median {median:.3}, 90% {ninetieth:.3}, worst {worst:.3}",
        times.len()
    );
    Ok(())
}

fn main() -> BenchResult<()> {
    time_planning()?;
    for folder in std::env::args().skip(1).filter(|argument| !argument.starts_with('-')) {
        time_dragging(folder.as_ref())?;
    }
    Ok(())
}
