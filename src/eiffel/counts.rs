//! What the statistics count in a class.

use std::ops::AddAssign;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Keywords, identifiers and strings, outside comments and notes.
    pub words: usize,
    pub routines: usize,
    pub external_routines: usize,
    /// In routine bodies, outside `check` and `debug`.
    pub keywords: usize,
    /// In routine bodies, outside `check` and `debug`.
    pub identifiers: usize,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.words += other.words;
        self.routines += other.routines;
        self.external_routines += other.external_routines;
        self.keywords += other.keywords;
        self.identifiers += other.identifiers;
    }
}
