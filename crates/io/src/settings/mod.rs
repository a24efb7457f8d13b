pub mod home;
pub mod languages;
pub mod playlist;
