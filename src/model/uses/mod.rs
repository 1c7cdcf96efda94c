//! What other classes do with a class: heirs, clients, callers and tests.

pub mod callers;
pub mod examples;
pub mod redeclarations;
pub mod regroup;
pub mod relations;
pub mod tables;
pub mod tested_by;
pub mod trees;
