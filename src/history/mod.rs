//! Reads a version of the repository other than the working tree, from git or from a folder.

mod baseline;
mod git;
mod scratch;
mod unpack;
mod version;

pub use baseline::Baseline;
pub use version::Version;
