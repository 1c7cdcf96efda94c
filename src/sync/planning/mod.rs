//! Finds out what the server holds, and what has to change there. Nothing here writes to it.

pub mod existing;
pub mod plan;
pub mod survey;
pub mod verify;
