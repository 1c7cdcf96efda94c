//! Finds the class files of clusters, and of a whole repository.

pub mod clusters;
mod file_rules;
pub mod folders;
pub mod inventory;
pub mod listing;
pub mod omissions;
