//! The point that a tool takes or makes at a pixel.

use glam::DVec2;

use super::pick::Probe;
use crate::board::{Board, Id, Objects, Record, Refusal};
use crate::ops::{Given, Value, table};
use crate::view::{Emphasis, Preview};

#[derive(Clone)]
pub(super) enum Spot {
    Existing(Id),
    New(Box<Record>),
}

impl Spot {
    /// A point that is there; or else a crossing, a point on a curve, or a free point.
    pub fn under(objects: Objects<'_>, probe: Probe<'_>) -> Self {
        if let Some(id) = probe.point() {
            return Self::Existing(id);
        }
        let place = probe.place();
        let made = |command: &str, parents: &[Id]| {
            let operation = table::find(command, &objects.kinds(parents))?;
            let record =
                Record::new(objects.dependency(operation, parents), operation.first_memory(Some(place), 0));
            let spot = Self::New(record.into());
            let gap = probe.chart.pixel(spot.value(objects)?.position()?).distance(probe.pixel);
            (gap <= probe.reach).then_some(spot)
        };
        let curves = probe.curves();
        let mut pairs = curves
            .iter()
            .enumerate()
            .flat_map(|(k, &second)| curves[..k].iter().map(move |&first| [first, second]));
        pairs
            .find_map(|pair| made("Intersect", &pair))
            .or_else(|| curves.iter().find_map(|&curve| made("Point", &[curve])))
            .unwrap_or_else(|| Self::New(Record::free(Given::place(tidy(place, probe.chart.scale))).into()))
    }

    pub fn value(&self, objects: Objects<'_>) -> Option<Value> {
        match self {
            Self::Existing(id) => Some(objects.get(*id)?.value().clone()),
            Self::New(record) => Some(objects.evaluate(&record.dependency, &mut record.memory.clone())),
        }
    }

    /// Lights up the point; or shows how a new one would look, and what it would lie on.
    pub fn emphasise(&self, objects: Objects<'_>, emphasis: &mut Emphasis) {
        match self {
            Self::Existing(id) => emphasis.touched.push(*id),
            Self::New(record) => {
                emphasis.touched.extend(record.dependency.operands());
                emphasis
                    .previews
                    .extend(self.value(objects).map(|value| Preview::of(objects, &record.dependency, value)));
            }
        }
    }

    pub fn make(self, board: &mut Board<'_>) -> Result<Id, Refusal> {
        match self {
            Self::Existing(id) => Ok(id),
            Self::New(record) => board.add(*record),
        }
    }
}

/// Without the decimals that are finer than half a pixel.
fn tidy(place: DVec2, pixels_per_unit: f64) -> DVec2 {
    let steps = 10_f64.powf(pixels_per_unit.log10().ceil());
    (place * steps).round() / steps
}
