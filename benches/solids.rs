//! Times the union of the solids A and B of each script, up to a watertight mesh and its volume.
//! `benches/solids.py` writes the scripts, and times Manifold on the same meshes.
//!
//!     cargo bench --bench solids -- SCRIPT...

use std::error::Error;
use std::time::Instant;

use poncelet::{Figure, Value};

const ROUNDS: usize = 9;

fn main() -> Result<(), Box<dyn Error>> {
    for script in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let mut figure = Figure::open(&script)?;
        let mut times = Vec::new();
        let mut volume = 0.0;
        figure.run("a = Volume(A)\nb = Volume(B)")?;
        for _ in 0..ROUNDS {
            let start = Instant::now();
            let [Value::Solid(union)] = &figure.run("Print(Union(A, B))")?[..] else {
                return Err("no solid".into());
            };
            volume = union.volume()?;
            times.push(start.elapsed().as_secs_f64() * 1e3);
        }
        times.sort_by(f64::total_cmp);
        println!("{} {volume}", times[ROUNDS / 2]);
    }
    Ok(())
}
