//! The ink and the macros of a document.

use glam::DVec2;

use super::format::InkEntry;
use crate::board::{Board, Objects, Rgb, Scribble, Views};
use crate::lang::{self, Error};

pub(super) fn write_ink(objects: Objects<'_>) -> Vec<InkEntry> {
    let entry = |(_, scribble): (u64, &Scribble)| InkEntry {
        view: scribble.view,
        color: scribble.color.map(|color| color.to_string()),
        highlight: scribble.is_highlight,
        places: scribble.places.iter().map(|place| place.to_array()).collect(),
    };
    objects.ink().all().map(entry).collect()
}

pub(super) fn read_ink(board: &mut Board<'_>, entries: &[InkEntry]) -> Result<(), Error> {
    for (number, entry) in (1..).zip(entries) {
        let fault =
            |cause: &str, remedy: String| Error::new(format!("stroke {number} of the ink: {cause}"), remedy);
        let color = entry
            .color
            .as_deref()
            .map(str::parse)
            .transpose()
            .map_err(|()| fault("no such colour", Rgb::forms()))?;
        let places = Vec::from_iter(entry.places.iter().map(|&place| DVec2::from(place)));
        if places.is_empty() || !places.iter().all(|place| place.is_finite()) || entry.view >= Views::MOST {
            return Err(fault(
                "it needs finite places, and a view from 0 to 3",
                "correct or remove its line".into(),
            ));
        }
        board.write(Scribble { view: entry.view, places, color, is_highlight: entry.highlight });
    }
    Ok(())
}

pub(super) fn read_macros(board: &mut Board<'_>, texts: &[String]) -> Result<(), Error> {
    let fault = |number: usize, error: Error| {
        Error::new(format!("macro {number}: {}", error.headline()), "or remove it")
    };
    (1..).zip(texts).try_for_each(|(number, text)| {
        lang::define_macro(board, text).map(drop).map_err(|error| fault(number, error))
    })
}
