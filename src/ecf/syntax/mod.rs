//! One ECF as it is written, in XML or in Pyxis.

pub mod exports;
pub mod file;
pub mod iteration;
pub mod pecf;
pub mod references;
mod xml;
