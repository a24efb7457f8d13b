pub mod arguments;
pub mod reasoning;
pub mod registry;
pub mod space;
pub mod story;
pub mod style;
pub mod views;
pub mod whiteboard;
