//! Turns the objects of a figure into marks in pixels. Each view has one [`DisplayList`], which the
//! renderer, the exporters and picking all read.
//!
//! The modules import one way. From the bottom up:
//!
//! | Job | Modules |
//! | --- | --- |
//! | Plain data | `marks`, `theme`, `clip`, `grid_spacing`, `names`, `annotation` |
//! | Coordinates | `viewport`, `panes`, `space_camera`, `chart`, `navigate` |
//! | Approximating shapes | `ribbon`, `tiles`, `arc_spline`, `mesh_edges` |
//! | What to say about objects | `label_text`, `signs`, `graph_layout` |
//! | The output, and adding to it | `display_list`, `label_layout`, `draw` |
//! | The input | `trails`, `mesh_cache`, `preview_figure`, `scene` |
//! | The parts of a picture | `grid`, `background`, `graph`, `space`, `ink`, `subtitle` |
//! | The whole picture | `project`, `fitting`, `display`, `plugin` |

mod annotation;
mod arc_spline;
mod background;
mod chart;
mod clip;
mod display;
mod display_list;
mod draw;
pub mod fitting;
mod graph;
mod graph_layout;
mod grid;
mod grid_spacing;
mod ink;
mod label_layout;
mod label_text;
mod marks;
mod mesh_cache;
mod mesh_edges;
mod names;
pub mod navigate;
mod panes;
mod plugin;
mod preview_figure;
mod project;
mod ribbon;
mod scene;
mod signs;
mod space;
mod space_camera;
mod subtitle;
mod theme;
mod tiles;
mod trails;
mod viewport;

#[cfg(test)]
mod tests;

pub use chart::Chart;
pub use clip::Bounds;
pub use display::{Display, Unlabelled};
pub use display_list::{DisplayList, MarkCounts, StaticLayer};
pub use grid::nearest_grid_point;
pub use ink::smooth_polyline;
pub use label_text::{geometry_name, is_all_euclidean, measure_geometry_names};
pub use marks::{DotMark, DotShape, FillMark, Globe, ImageMark, Ink, Pattern, StrokeMark};
pub use mesh_cache::LastFinishedMeshes;
pub use names::display_name;
pub use panes::{Borders, Margins, Pane, Partition, panes};
pub use plugin::ViewPlugin;
pub use preview_figure::PreviewFigure;
pub use ribbon::ConicMark;
pub use scene::{Emphasis, PointerOverlay, Preview, Scene, StoryOverlay};
pub use signs::ProposedCondition;
pub use space_camera::{Orbit, SpaceCamera};
pub use theme::{HIGHLIGHT_COLOR, Theme};
pub use tiles::{CubicMark, HALF_TILE};
pub use trails::Trails;
pub use viewport::{Canvas, Viewport};
