//! The views of a page: the kind of each, what it looks at, and what it leaves out.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use bevy_ecs::prelude::Resource;
use glam::{DMat3, DVec2};
use serde::{Deserialize, Serialize};

use super::validate::ensure;
use super::{Board, Edit, Id, Refusal, Replacement, Window};

/// How a view presents the figure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ViewKind {
    /// The ordinary plane.
    #[default]
    Cartesian,
    /// The hyperbolic plane in a disc, in Poincaré's model, in Klein's, or between them.
    Poincare,
    /// The hyperbolic plane in the upper half-plane.
    HalfPlane,
    /// The projective plane on a sphere.
    Sphere,
    /// The dual figure, with points and lines exchanged.
    Dual,
    /// The dependency graph.
    Graph,
    /// The objects in space.
    Solid,
}

impl ViewKind {
    pub const ALL: [Self; 7] = [
        Self::Cartesian,
        Self::Poincare,
        Self::HalfPlane,
        Self::Sphere,
        Self::Dual,
        Self::Graph,
        Self::Solid,
    ];

    /// Returns the kind's name in scripts and documents.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cartesian => "Cartesian",
            Self::Poincare => "Poincare",
            Self::HalfPlane => "HalfPlane",
            Self::Sphere => "Sphere",
            Self::Dual => "Dual",
            Self::Graph => "Graph",
            Self::Solid => "Solid",
        }
    }

    /// Looks up a kind by its name, in any letter case and with or without the accent in "Poincaré".
    pub fn from_name(name: &str) -> Option<Self> {
        let unaccented = name.to_lowercase().replace('é', "e");
        Self::ALL.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(&unaccented))
    }

    /// Returns whether a matrix can be the [`View::posture`] of such a view: an isometry of a curved
    /// model or of space, or else a translation.
    pub fn is_valid_posture(self, matrix: DMat3) -> bool {
        let Some(sign) = self.curvature().or((self == Self::Solid).then_some(1.0)) else {
            return matrix.is_finite() && matrix == DMat3::from_translation(matrix.z_axis.truncate());
        };
        let form = DMat3::from_diagonal([sign, sign, 1.0].into());
        (matrix.transpose() * form * matrix).abs_diff_eq(form, 1e-3)
    }

    /// Returns the sign of the curvature of the plane that the view models, or `None` if it is not curved.
    pub fn curvature(self) -> Option<f64> {
        match self {
            Self::Poincare | Self::HalfPlane => Some(-1.0),
            Self::Sphere => Some(1.0),
            Self::Cartesian | Self::Dual | Self::Graph | Self::Solid => None,
        }
    }
}

/// The geometry in which the tools construct new objects in a view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ViewGeometry {
    /// The geometry of the sheet.
    #[default]
    AsSheet,
    /// A geometry for this view alone, where `None` is Euclidean.
    Own(Option<Id>),
}

/// One pane of the screen: its kind, its camera and its settings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub kind: ViewKind,
    /// The area that is shown. Until it is set or panned it is `None`, and the kind's default applies.
    pub window: Option<Window>,
    /// For a curved model, the isometry by which it has been panned. For a dual view, the translation
    /// from the origin to the centre of the duality. For a solid view, the rotation from the initial direction.
    pub posture: DMat3,
    /// How far a Cartesian view leans back, in radians.
    pub tilt: f64,
    /// Blends the hyperbolic disc from Klein's model at 0 to Poincaré's at 1.
    pub morph: f64,
    /// A collineation or a correlation that a Cartesian view applies to the figure before drawing it.
    pub map: Option<Id>,
    /// The geometry that a curved model shows. Without one, its curvature is 1 or -1.
    pub absolute: Option<Id>,
    pub geometry: ViewGeometry,
    pub shows_complex: bool,
    /// The objects that are hidden in this view only.
    pub hidden: BTreeSet<Id>,
    /// The positions of those nodes of a graph view that the user has dragged.
    pub node_positions: BTreeMap<Id, DVec2>,
}

impl View {
    /// The allowed tilts, from 0 to 85°, in radians.
    pub const TILT_RANGE: RangeInclusive<f64> = 0.0..=85.0_f64.to_radians();

    /// Returns a view of this kind with default settings.
    pub fn new(kind: ViewKind) -> Self {
        Self {
            kind,
            window: None,
            posture: DMat3::IDENTITY,
            tilt: 0.0,
            morph: 1.0,
            map: None,
            absolute: None,
            geometry: ViewGeometry::AsSheet,
            shows_complex: true,
            hidden: BTreeSet::new(),
            node_positions: BTreeMap::new(),
        }
    }

    /// Returns the map and the geometries that the view uses. They must survive even without a name.
    pub(super) fn used_objects(&self) -> impl Iterator<Item = Id> + use<> {
        let geometry = if let ViewGeometry::Own(geometry) = self.geometry { geometry } else { None };
        [self.map, self.absolute, geometry].into_iter().flatten()
    }

    /// Checks that every number is in its range. The error is a message for the user.
    pub fn validate(&self) -> Result<(), &'static str> {
        if !Self::TILT_RANGE.contains(&self.tilt) {
            Err("the tilt is not from 0 to 85°, in radians")
        } else if !(0.0..=1.0).contains(&self.morph) {
            Err("the morph is not from 0 to 1")
        } else if !self.kind.is_valid_posture(self.posture) {
            Err("the posture is no isometry of its model")
        } else if !self.node_positions.values().all(|position| position.is_finite()) {
            Err("a coordinate is not a finite number, or is out of range")
        } else {
            Ok(())
        }
    }
}

/// The one to four views of a page, and where the borders between them are.
#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Views {
    pub all: Vec<View>,
    /// The first view's fraction of the longer side of the screen, and the top row's fraction of the shorter.
    pub split: DVec2,
}

impl Views {
    pub const MAX_COUNT: usize = 4;
    /// The allowed values of each component of [`Self::split`].
    pub const SPLIT_RANGE: RangeInclusive<f64> = 0.15..=0.85;

    pub fn is_valid_split(split: DVec2) -> bool {
        split.to_array().iter().all(|fraction| Self::SPLIT_RANGE.contains(fraction))
    }

    pub(super) fn set_split(&mut self, split: DVec2) {
        self.split =
            split.map(|fraction| fraction.clamp(*Self::SPLIT_RANGE.start(), *Self::SPLIT_RANGE.end()));
    }

    /// Checks the number of views, and that every number in them is in its range.
    pub(super) fn validate(&self) -> Result<(), Refusal> {
        ensure((1..=Self::MAX_COUNT).contains(&self.all.len()) && Self::is_valid_split(self.split))?;
        self.all.iter().try_for_each(View::validate).map_err(|cause| Refusal::InvalidValue(cause.into()))
    }
}

impl Default for Views {
    fn default() -> Self {
        Self { all: vec![View::new(ViewKind::Cartesian)], split: DVec2::splat(0.5) }
    }
}

impl Board<'_> {
    /// Changes one view, as a step of undo.
    pub fn change_view(&mut self, index: usize, change: impl FnOnce(&mut View)) -> Result<(), Refusal> {
        let mut views = self.objects().views().clone();
        change(views.all.get_mut(index).ok_or(Refusal::Gone)?);
        self.apply(Edit::Views(views)).map(drop)
    }

    /// Removes a view with the ink on it, as one step of undo. The only view cannot be closed.
    pub fn close_view(&mut self, index: usize) -> Result<(), Refusal> {
        let mut views = self.objects().views().clone();
        if index >= views.all.len() {
            return Err(Refusal::NoSuchView(index));
        }
        views.all.remove(index);
        ensure(!views.all.is_empty())?;
        self.transaction(|board| {
            board.apply(board.ink_without_view(index))?;
            board.apply(Edit::Views(views)).map(drop)
        })
    }

    /// Pans, zooms or tilts a view through [`Edit::NavigateView`]. Does nothing if the view has been closed.
    pub fn navigate_view(&mut self, index: usize, change: impl FnOnce(&mut View)) {
        if let Some(mut view) = self.objects().views().all.get(index).cloned() {
            change(&mut view);
            self.apply_or_report(Edit::NavigateView(index, view));
        }
    }

    /// Applies [`Edit::NavigateViews`].
    pub fn navigate_views(&mut self, views: Views) {
        self.apply_or_report(Edit::NavigateViews(views));
    }

    /// Applies [`Edit::SetSplit`].
    pub fn set_split(&mut self, split: DVec2) {
        self.apply_or_report(Edit::SetSplit(split));
    }

    /// Saves the views in the open step of undo, so that undoing it reverses the navigation that follows.
    pub fn save_views_for_undo(&mut self) {
        self.save_for_undo(Replacement::Views(self.objects().views().clone().into()));
    }

    pub(super) fn overwrite_view(&mut self, index: usize, view: View) -> Result<(), Refusal> {
        *self.world.resource_mut::<Views>().all.get_mut(index).ok_or(Refusal::NoSuchView(index))? = view;
        Ok(())
    }

    pub(super) fn overwrite_views(&mut self, views: Views) {
        if let Some(active) = &mut self.index().active_view {
            *active = (*active).min(views.all.len() - 1);
        }
        *self.world.resource_mut() = views;
    }
}
