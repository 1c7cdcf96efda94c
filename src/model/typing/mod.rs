//! The types of features, and whether one type conforms to another.

pub mod conformance;
pub mod signatures;
