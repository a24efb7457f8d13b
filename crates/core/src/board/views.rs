//! The views of the figure: what kind each is, what it looks at, and what it leaves out.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use bevy_ecs::prelude::Resource;
use glam::{DMat3, DVec2};

use super::{Id, Window};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ViewKind {
    #[default]
    Cartesian,
    Poincare,
    HalfPlane,
    Sphere,
    Dual,
    Graph,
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

    /// As it is written in scripts and documents.
    pub fn word(self) -> &'static str {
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

    pub fn named(word: &str) -> Option<Self> {
        let plain = word.to_lowercase().replace('é', "e");
        Self::ALL.into_iter().find(|kind| kind.word().eq_ignore_ascii_case(&plain))
    }

    /// Whether a matrix can be the posture of such a view.
    pub fn admits(self, matrix: DMat3) -> bool {
        let Some(sign) = self.curvature().or((self == Self::Solid).then_some(1.0)) else {
            return matrix.is_finite() && matrix == DMat3::from_translation(matrix.z_axis.truncate());
        };
        let form = DMat3::from_diagonal([sign, sign, 1.0].into());
        (matrix.transpose() * form * matrix).abs_diff_eq(form, 1e-3)
    }

    /// The sign of the curvature of the plane that it is a model of, if it is a curved one.
    pub fn curvature(self) -> Option<f64> {
        match self {
            Self::Poincare | Self::HalfPlane => Some(-1.0),
            Self::Sphere => Some(1.0),
            Self::Cartesian | Self::Dual | Self::Graph | Self::Solid => None,
        }
    }
}

/// The geometry of what is made by hand in a view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ViewGeometry {
    #[default]
    AsSheet,
    /// None is Euclidean.
    Own(Option<Id>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub kind: ViewKind,
    /// None until it is set or moved: the kind then chooses.
    pub window: Option<Window>,
    /// The isometry by which a curved model has been panned; in a dual view, the shift of the
    /// origin to the centre of the duality; in a solid view, the turn away from where it starts.
    pub posture: DMat3,
    /// How far a Cartesian view leans back, in radians.
    pub tilt: f64,
    /// From Klein's model at 0 to Poincaré's at 1.
    pub morph: f64,
    /// A collineation or a correlation in front of a Cartesian view.
    pub map: Option<Id>,
    /// The geometry that a curved model shows. Without one, its curvature is 1 or -1.
    pub absolute: Option<Id>,
    pub geometry: ViewGeometry,
    pub shows_complex: bool,
    /// What is hidden here alone.
    pub hidden: BTreeSet<Id>,
    /// The nodes of a graph that have been placed by hand.
    pub nodes: BTreeMap<Id, DVec2>,
}

impl View {
    /// Up to 85°.
    pub const TILTS: RangeInclusive<f64> = 0.0..=85.0_f64.to_radians();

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
            nodes: BTreeMap::new(),
        }
    }

    /// The objects that it needs kept, though they may have no name.
    pub fn supports(&self) -> impl Iterator<Item = Id> + use<> {
        let own = if let ViewGeometry::Own(geometry) = self.geometry { geometry } else { None };
        [self.map, self.absolute, own].into_iter().flatten()
    }
}

/// From one to four views, and where the borders between them are.
#[derive(Resource, Clone, Debug, PartialEq)]
pub struct Views {
    pub all: Vec<View>,
    /// The first view's share of the longer side of the screen, and the top row's of the shorter.
    pub split: DVec2,
}

impl Views {
    pub const MOST: usize = 4;
    pub const SHARES: RangeInclusive<f64> = 0.15..=0.85;
}

impl Default for Views {
    fn default() -> Self {
        Self { all: vec![View::new(ViewKind::Cartesian)], split: DVec2::splat(0.5) }
    }
}
