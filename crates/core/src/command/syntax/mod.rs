pub mod commas;
pub mod parser;
pub mod token;
