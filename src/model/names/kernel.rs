//! The classes that the language itself relies on, such as the type of `1` or of an agent.

use super::visibility::Visibility;
use crate::eiffel::Key;
use crate::model::ids::ClassId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KernelClass {
    Any,
    Array,
    Boolean,
    Character,
    Function,
    Integer,
    Iterable,
    IterationCursor,
    LongInteger,
    Pointer,
    Predicate,
    Procedure,
    Real,
    String,
    Tuple,
    Type,
}

/// For each of [`KernelClass`] in order, the names to try.
const NAMES: [&[&str]; 16] = [
    &["ANY"],
    &["ARRAY"],
    &["BOOLEAN"],
    &["CHARACTER", "CHARACTER_8"],
    &["FUNCTION"],
    &["INTEGER", "INTEGER_32"],
    &["ITERABLE"],
    &["ITERATION_CURSOR"],
    &["INTEGER_64"],
    &["POINTER"],
    &["PREDICATE"],
    &["PROCEDURE"],
    &["DOUBLE", "REAL_64", "REAL"],
    &["STRING", "STRING_8"],
    &["TUPLE"],
    &["TYPE"],
];

/// The kernel classes as one scope sees them.
#[derive(Clone, Copy, Default)]
pub struct Kernel {
    classes: [Option<ClassId>; NAMES.len()],
}

impl Kernel {
    pub fn of_scope(scope: usize, visibility: &Visibility) -> Self {
        let find = |name: &&str| visibility.find_from_scope(Key::of(name), scope);
        Self {
            classes: NAMES.map(|names| names.iter().find_map(find)),
        }
    }

    pub fn class(&self, which: KernelClass) -> Option<ClassId> {
        self.classes[which as usize]
    }

    pub fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        self.classes.into_iter().flatten()
    }
}
