//! Views as a document stores them, in both directions.

use glam::{DMat3, DVec2};
use poncelet_core::board::{Id, View, ViewGeometry, ViewKind, Views, Window};
use poncelet_core::i18n::tr;
use poncelet_ops::Kind;

use super::format::{GeometryEntry, ViewEntry};
use super::objects::LoadedObjects;

/// Returns the stored form of the views, except for the first view's window, which the page stores.
/// `name_of` returns `None` for an object that has been deleted.
pub(super) fn view_entries(views: &Views, name_of: &dyn Fn(Id) -> Option<String>) -> Vec<ViewEntry> {
    if let [only] = &views.all[..]
        && *only == (View { window: only.window, ..View::new(ViewKind::Cartesian) })
    {
        return Vec::new();
    }
    let entry = |(index, view): (usize, &View)| {
        let default = View::new(view.kind);
        let node = |(&id, position): (&Id, &DVec2)| Some((name_of(id)?, position.x, position.y));
        ViewEntry {
            kind: view.kind.name().into(),
            window: view.window.filter(|_| index > 0).map(Into::into),
            posture: (view.posture != default.posture).then(|| view.posture.to_cols_array()),
            tilt: Some(view.tilt).filter(|&tilt| tilt != default.tilt),
            morph: Some(view.morph).filter(|&morph| morph != default.morph),
            map: view.map.and_then(name_of),
            absolute: view.absolute.and_then(name_of),
            geometry: match view.geometry {
                ViewGeometry::AsSheet => None,
                ViewGeometry::Own(geometry) => {
                    Some(geometry.and_then(name_of).map_or(GeometryEntry::Euclidean, GeometryEntry::Object))
                }
            },
            complex: (!view.shows_complex).then_some(false),
            hidden: view.hidden.iter().copied().filter_map(name_of).collect(),
            nodes: view.node_positions.iter().filter_map(node).collect(),
        }
    };
    views.all.iter().enumerate().map(entry).collect()
}

/// Reads and validates one view. The error is a message for the user.
pub(super) fn read_view(entry: &ViewEntry, objects: &LoadedObjects<'_>) -> Result<View, String> {
    let kind =
        ViewKind::from_name(&entry.kind).ok_or_else(|| tr!("there is no kind {kind}", kind = entry.kind))?;
    let find = |name: &String| objects.id(name).ok_or_else(|| tr!("there is no object {name}", name));
    let find_of_kind = |name: &String, kinds: &[Kind]| {
        let id = objects.id_of_kind(name, kinds);
        id.ok_or_else(|| tr!("there is no {noun} {name}", noun = tr(kinds[0].noun()), name))
    };
    let find_map = |name| find_of_kind(name, &[Kind::Collineation, Kind::Correlation]);
    let find_geometry = |name| find_of_kind(name, &[Kind::Geometry]);
    let node = |(name, x, y): &(String, f64, f64)| {
        let position = Some(DVec2::new(*x, *y)).filter(|position| position.is_finite());
        Ok((find(name)?, position.ok_or_else(|| tr!("the node {name} is at no finite place", name))?))
    };
    let default = View::new(kind);
    let view = View {
        kind,
        window: entry.window.map(Window::try_from).transpose()?,
        posture: entry.posture.map_or(default.posture, |entries| DMat3::from_cols_array(&entries)),
        tilt: entry.tilt.unwrap_or(default.tilt),
        morph: entry.morph.unwrap_or(default.morph),
        map: entry.map.as_ref().map(find_map).transpose()?,
        absolute: entry.absolute.as_ref().map(find_geometry).transpose()?,
        geometry: match &entry.geometry {
            None => ViewGeometry::AsSheet,
            Some(GeometryEntry::Euclidean) => ViewGeometry::Own(None),
            Some(GeometryEntry::Object(name)) => ViewGeometry::Own(Some(find_geometry(name)?)),
        },
        shows_complex: entry.complex.unwrap_or(default.shows_complex),
        hidden: entry.hidden.iter().map(find).collect::<Result<_, String>>()?,
        node_positions: entry.nodes.iter().map(node).collect::<Result<_, String>>()?,
    };
    view.validate()?;
    Ok(view)
}
