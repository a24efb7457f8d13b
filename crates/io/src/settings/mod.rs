//! Configuration that is read from files: the user's settings and macros, translations, and kiosk playlists.

pub mod home;
pub mod languages;
pub mod playlist;
