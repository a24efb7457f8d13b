//! The triangles of a file, as a document keeps them.

use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use poncelet_solid::ClosedMesh;

use super::{Recipe, Solid};

/// Closed triangles, and the solid inside them, which is worked out only once.
pub struct Mesh {
    pub triangles: Arc<ClosedMesh>,
    pub solid: Solid,
}

impl Mesh {
    /// In a statement, what follows this is the mesh itself, and not the name of a file.
    pub const DATA: &str = "data:";

    pub fn new(triangles: ClosedMesh) -> Self {
        let triangles = Arc::new(triangles);
        Self { solid: Solid::lazy(Recipe::Mesh(triangles.clone())), triangles }
    }

    /// None if it is damaged.
    pub fn from_base64(text: &str) -> Option<Self> {
        ClosedMesh::from_bytes(&BASE64_STANDARD.decode(text.trim()).ok()?).map(Self::new)
    }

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
