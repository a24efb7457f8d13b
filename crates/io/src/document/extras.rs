//! The styles, the ink and the macros of a document.

use glam::DVec2;
use poncelet_core::board::{Board, Objects, Rgb, Scribble, Style, Views};
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;

use super::format::InkEntry;

pub(crate) fn write_ink(objects: Objects<'_>) -> Vec<InkEntry> {
    let entry = |(_, scribble): (u64, &Scribble)| InkEntry {
        view: scribble.view,
        color: scribble.color.map(|color| color.to_string()),
        highlight: scribble.is_highlight,
        places: scribble.places.iter().map(|place| place.to_array()).collect(),
    };
    objects.ink().all().map(entry).collect()
}

pub(crate) fn read_ink(board: &mut Board<'_>, entries: &[InkEntry]) -> Result<(), Error> {
    for (number, entry) in (1..).zip(entries) {
        let fault = |cause: &str, remedy: String| {
            Error::new(
                ErrorKind::InvalidFile,
                tr!("stroke {number} of the ink: {cause}", number, cause = tr(cause)),
                remedy,
            )
        };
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
                tr!("correct or remove its line"),
            ));
        }
        board.write(Scribble { view: entry.view, places, color, is_highlight: entry.highlight });
    }
    Ok(())
}

pub(crate) fn read_macros(board: &mut Board<'_>, texts: &[String]) -> Result<(), Error> {
    let fault = |number: usize, error: Error| {
        Error::new(
            ErrorKind::InvalidFile,
            tr!("macro {number}: {fault}", number, fault = error.headline()),
            "or remove it",
        )
    };
    (1..).zip(texts).try_for_each(|(number, text)| {
        command::define_macro(board, text).map(drop).map_err(|error| fault(number, error))
    })
}

/// All but its condition. The error is its cause.
pub(crate) fn read_style(entry: &super::format::Entry) -> Result<Style, String> {
    let color = entry.color.as_deref().map(str::parse::<Rgb>).transpose();
    let ranges = [
        ("thickness", entry.thickness, Style::THICKNESS),
        ("fill", entry.fill, Style::FILL),
        ("text size", entry.text_size, Style::TEXT_SIZES),
        ("label's distance", entry.label_offset.map(|[x, y]| x.hypot(y)), 0.0..=Style::FARTHEST_LABEL + 1.0),
    ];
    if let Some((noun, _, range)) =
        ranges.iter().find(|(_, value, range)| value.is_some_and(|own| !range.contains(&own)))
    {
        return Err(tr!("the {noun} is not within {range}", noun = tr(noun), range = format!("{range:?}")));
    }
    Ok(Style {
        is_hidden: entry.hidden,
        condition: None,
        caption: entry.caption.as_deref().map(Into::into),
        shows_value: entry.value,
        dash: entry.dash,
        text_size: entry.text_size,
        color: color.map_err(|()| tr!("no such colour ({forms})", forms = Rgb::forms()))?,
        thickness: entry.thickness,
        shows_label: entry.label,
        label_offset: entry.label_offset.map(Into::into),
        fill: entry.fill,
        has_trail: entry.trail,
        is_pinned: entry.pinned,
    })
}
