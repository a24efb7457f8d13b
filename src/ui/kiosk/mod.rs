//! An exhibit: pieces that play by themselves until a visitor takes over.

mod exhibit;
mod presence;
mod signage;
mod staff_exit;

pub(crate) use exhibit::{Kiosk, VisitorInput};
