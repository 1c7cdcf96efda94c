//! Lists the classes and libraries that each ECF can see.

pub mod library_sources;
pub mod scope_reading;
pub mod scopes;
