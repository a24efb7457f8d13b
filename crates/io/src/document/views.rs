//! The views as they are stored.

use glam::{DMat3, DVec2};
use poncelet_core::board::{Id, View, ViewGeometry, ViewKind, Views, Window};
use poncelet_core::i18n::tr;
use poncelet_ops::Kind;

use super::format::{OwnGeometry, ViewEntry};

pub(crate) fn write_window(window: Window) -> [f64; 4] {
    let [min, max] = window.corners();
    [min.x, min.y, max.x, max.y]
}

pub(crate) fn read_window(edges: [f64; 4]) -> Option<Window> {
    Window::new(DVec2::from_slice(&edges[..2]), DVec2::from_slice(&edges[2..]))
}

/// All but the first view's window. `name` gives none for an object that has been deleted.
pub(crate) fn write(views: &Views, name: &dyn Fn(Id) -> Option<String>) -> Vec<ViewEntry> {
    if let [only] = &views.all[..]
        && *only == (View { window: only.window, ..View::new(ViewKind::Cartesian) })
    {
        return Vec::new();
    }
    let entry = |(k, view): (usize, &View)| {
        let usual = View::new(view.kind);
        ViewEntry {
            kind: view.kind.word().into(),
            window: view.window.filter(|_| k > 0).map(write_window),
            posture: (view.posture != usual.posture).then(|| view.posture.to_cols_array()),
            tilt: Some(view.tilt).filter(|&tilt| tilt != usual.tilt),
            morph: Some(view.morph).filter(|&morph| morph != usual.morph),
            map: view.map.and_then(name),
            absolute: view.absolute.and_then(name),
            geometry: match view.geometry {
                ViewGeometry::AsSheet => None,
                ViewGeometry::Own(own) => {
                    Some(own.and_then(name).map_or(OwnGeometry::Euclidean, OwnGeometry::Object))
                }
            },
            complex: (!view.shows_complex).then_some(false),
            hidden: view.hidden.iter().copied().filter_map(name).collect(),
            nodes: view.nodes.iter().filter_map(|(&id, place)| Some((name(id)?, place.x, place.y))).collect(),
        }
    };
    views.all.iter().enumerate().map(entry).collect()
}

/// The error is its cause.
pub(crate) fn read(entry: &ViewEntry, find: &dyn Fn(&str) -> Option<(Id, Kind)>) -> Result<View, String> {
    let kind =
        ViewKind::named(&entry.kind).ok_or_else(|| tr!("there is no kind {kind}", kind = entry.kind))?;
    let any = |name: &String| Ok(find(name).ok_or_else(|| tr!("there is no object {name}", name))?.0);
    let of_kind = |name: &String, kinds: &[Kind]| {
        find(name)
            .filter(|(_, kind)| kinds.contains(kind))
            .map(|(id, _)| id)
            .ok_or_else(|| tr!("there is no {noun} {name}", noun = tr(kinds[0].noun()), name))
    };
    let node = |(name, x, y): &(String, f64, f64)| {
        let place = Some(DVec2::new(*x, *y)).filter(|place| place.is_finite());
        Ok((any(name)?, place.ok_or_else(|| tr!("the node {name} is at no finite place", name))?))
    };
    let usual = View::new(kind);
    let view = View {
        kind,
        window: entry
            .window
            .map(|edges| read_window(edges).ok_or("the window is empty or out of range"))
            .transpose()?,
        posture: entry.posture.map_or(usual.posture, |entries| DMat3::from_cols_array(&entries)),
        tilt: entry.tilt.unwrap_or(usual.tilt),
        morph: entry.morph.unwrap_or(usual.morph),
        map: entry
            .map
            .as_ref()
            .map(|name| of_kind(name, &[Kind::Collineation, Kind::Correlation]))
            .transpose()?,
        absolute: entry.absolute.as_ref().map(|name| of_kind(name, &[Kind::Geometry])).transpose()?,
        geometry: match &entry.geometry {
            None => ViewGeometry::AsSheet,
            Some(OwnGeometry::Euclidean) => ViewGeometry::Own(None),
            Some(OwnGeometry::Object(name)) => ViewGeometry::Own(Some(of_kind(name, &[Kind::Geometry])?)),
        },
        shows_complex: entry.complex.unwrap_or(usual.shows_complex),
        hidden: entry.hidden.iter().map(any).collect::<Result<_, String>>()?,
        nodes: entry.nodes.iter().map(node).collect::<Result<_, String>>()?,
    };
    let checks = [
        (View::TILTS.contains(&view.tilt), "the tilt is not from 0 to 85°, in radians"),
        ((0.0..=1.0).contains(&view.morph), "the morph is not from 0 to 1"),
        (kind.admits(view.posture), "the posture is no isometry of its model"),
    ];
    checks.into_iter().find(|(holds, _)| !holds).map_or(Ok(view), |(_, cause)| Err(cause.into()))
}
