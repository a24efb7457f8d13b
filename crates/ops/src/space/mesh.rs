//! Imported meshes, in the form that documents store.

use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use poncelet_solid::ClosedMesh;

use super::{Solid, SolidRecipe};

/// A closed triangle mesh and the solid inside it, which is computed only once.
pub struct Mesh {
    pub triangles: Arc<ClosedMesh>,
    pub solid: Solid,
}

impl Mesh {
    /// In a statement, this prefix marks a string as the mesh itself in base64, and not the name of a file.
    pub const DATA_PREFIX: &str = "data:";

    pub fn new(triangles: ClosedMesh) -> Self {
        let triangles = Arc::new(triangles);
        Self { solid: Solid::lazy(SolidRecipe::Mesh(triangles.clone())), triangles }
    }

    /// Reads what [`Self::to_base64`] wrote. Returns `None` if the text is damaged.
    pub fn from_base64(text: &str) -> Option<Self> {
        ClosedMesh::from_bytes(&BASE64_STANDARD.decode(text.trim()).ok()?).map(Self::new)
    }

    /// Returns the triangles in base64, as documents store them.
    pub fn to_base64(&self) -> String {
        BASE64_STANDARD.encode(self.triangles.to_bytes())
    }
}

impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.triangles == other.triangles
    }
}

impl std::fmt::Debug for Mesh {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} triangles", self.triangles.triangle_count())
    }
}
