//! The display list: all the marks of one view, with the caches that outlive a frame.

mod counts;
mod label_request;
mod list;
mod occupancy;
mod queries;
mod spatial_grid;
mod static_layer;

pub use counts::MarkCounts;
pub(super) use label_request::LabelRequest;
pub use list::DisplayList;
pub use static_layer::StaticLayer;
