//! A class's whole text, with what each word in it stands for.

use super::code::Code;
use super::refs::Name;

/// It is as large as the class and only the source page shows it, so it is made when it is needed.
#[derive(Hash)]
pub struct Listing {
    pub code: Code,
    /// Where the class's header starts, after its opening notes.
    pub header_offset: usize,
    /// What a test class says that it covers, each thing once.
    pub covers: Vec<Covered>,
}

/// The `{CLASS}.feature` of a `covers` tag.
#[derive(Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct Covered {
    pub class: Name,
    pub feature: Option<Name>,
}
