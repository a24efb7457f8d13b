//! The time that planning takes as a figure grows; and that of a drag step, for each script in a
//! folder that ends with `Drag(point, (x, y))`.
//!
//!     cargo bench --bench solver -- [FOLDER]

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::time::Instant;

use glam::DVec2;
use poncelet::Figure;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The pointer events of one drag.
const STEPS: u32 = 40;

fn milliseconds(figure: &mut Figure, script: &str) -> Outcome<f64> {
    let start = Instant::now();
    figure.run(script)?;
    Ok(start.elapsed().as_secs_f64() * 1e3)
}

fn quantile(times: &mut [f64], share: f64) -> f64 {
    times.sort_by(f64::total_cmp);
    times.get(((times.len() as f64 - 1.0) * share).round() as usize).copied().unwrap_or(f64::NAN)
}

/// A strip of equilateral triangles, all tied together: each point, and its two requirements.
fn strip(points: usize) -> Outcome<Figure> {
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

fn planning() -> Outcome<()> {
    println!("named objects   planning (ms)   for each object (µs)");
    for objects in [100, 1000, 10_000] {
        let mut figure = strip(objects / 3 + 1)?;
        // A drag that goes nowhere plans, and does nothing else.
        let times = (0..7).map(|_| milliseconds(&mut figure, "Drag(P0, P0)"));
        let median = quantile(&mut times.collect::<Outcome<Vec<_>>>()?, 0.5);
        println!("{objects:13} {median:15.2} {:22.2}", median * 1e3 / objects as f64);
    }
    Ok(())
}

/// None if the script has no drag.
fn drag_step(script: &str) -> Outcome<Option<f64>> {
    let Some((before, drag)) = script.rsplit_once("\nDrag(") else { return Ok(None) };
    let (name, place) =
        drag.lines().next().and_then(|line| line.split_once(',')).ok_or("a drag needs a place")?;
    let mut figure = Figure::new();
    figure.run(before)?;
    let ends = figure.run(&format!("Print({name},{place}"))?;
    let [Some(from), Some(to)] = [0, 1].map(|k| ends.get(k)?.position()) else { return Ok(None) };
    let places = (1..=STEPS).map(|k| from.lerp(to, f64::from(k) / f64::from(STEPS)));
    let places = Vec::from_iter(places.map(|DVec2 { x, y }| format!("({x}, {y})")));
    Ok(Some(milliseconds(&mut figure, &format!("Drag({name}, {})", places.join(", ")))? / f64::from(STEPS)))
}

fn dragging(folder: &Path) -> Outcome<()> {
    let mut times = Vec::new();
    for entry in folder.read_dir()? {
        times.extend(drag_step(&std::fs::read_to_string(entry?.path())?)?);
    }
    let [median, most, worst] = [0.5, 0.9, 1.0].map(|share| quantile(&mut times, share));
    println!(
        "a drag step in {} figures (ms): median {median:.3}, 90% {most:.3}, worst {worst:.3}",
        times.len()
    );
    Ok(())
}

fn main() -> Outcome<()> {
    planning()?;
    std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .try_for_each(|folder| dragging(folder.as_ref()))
}
