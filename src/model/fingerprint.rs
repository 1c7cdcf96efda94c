//! Hashes of the model's values that can be compared between two runs.
//!
//! A `ClassId` is a position, which shifts when a class is added. So here a class counts as its
//! card, and a feature's name does too.

use std::hash::Hasher;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::Model;
use super::ids::{ClassId, FeatureId, ProjectId, Word};
use crate::eiffel::{Key, Marks, NameId, Span, TokenId};
use crate::reads::{Aspect, ClassKey};
use crate::support::hashing;
use crate::support::ids::IdVec;

/// Room for most flat forms, which are the largest values.
const USUAL_BYTES: usize = 16 << 10;

pub struct Fingerprints {
    classes: IdVec<ClassId, u64>,
    names: IdVec<ClassId, IdVec<NameId, u64>>,
    by_key: FxHashMap<ClassKey, ClassId>,
    aspects: IdVec<ClassId, [OnceLock<u64>; Aspect::ALL.len()]>,
    /// The hash of all inputs.
    pub everything: u64,
}

/// A fingerprint in the making. Gathering the bytes first is far faster than hashing each field.
pub struct Print<'f> {
    fingerprints: &'f Fingerprints,
    bytes: Vec<u8>,
}

pub trait Fingerprint {
    fn add_to(&self, print: &mut Print);
}

impl Fingerprints {
    /// `inputs` is the hash of all inputs, except the libraries' texts.
    pub(super) fn new(model: &Model, inputs: u64) -> Self {
        let ids = model.files.unrecorded().ids();
        let of_class = |it| hashing::of((model.card(it), model.provenance(it)));
        let classes: IdVec<ClassId, u64> = ids.par_iter().map(of_class).collect();
        let names_in = |class: ClassId| {
            let names = model.syntax(class).names.ids().iter();
            let of_name = |name| model.name_card(class, name).fingerprint(classes[class]);
            names.map(of_name).collect()
        };
        Self {
            names: ids.par_iter().map(names_in).collect(),
            by_key: classes
                .entries()
                .map(|(id, it)| (it.to_le_bytes(), id))
                .collect(),
            aspects: ids.par_iter().map(|_| Default::default()).collect(),
            everything: hashing::of((inputs, model.library_files_read())),
            classes,
        }
    }

    /// No two classes have the same.
    pub fn key_of(&self, class: ClassId) -> ClassKey {
        self.classes[class].to_le_bytes()
    }

    pub fn class_with(&self, key: ClassKey) -> Option<ClassId> {
        self.by_key.get(&key).copied()
    }

    /// That of one aspect of a class. Only the first to ask has to `find` it.
    #[inline]
    pub fn of_aspect(&self, class: ClassId, aspect: Aspect, find: impl FnOnce() -> u64) -> u64 {
        *self.aspects[class][aspect as usize].get_or_init(find)
    }

    /// For one that is known from an earlier run.
    pub(super) fn set_aspect(&self, class: ClassId, aspect: Aspect, fingerprint: u64) {
        self.of_aspect(class, aspect, || fingerprint);
    }

    pub fn of(&self, value: &(impl Fingerprint + ?Sized)) -> u64 {
        let mut print = Print {
            fingerprints: self,
            bytes: Vec::with_capacity(USUAL_BYTES),
        };
        value.add_to(&mut print);
        print.finish()
    }
}

impl Print<'_> {
    #[inline]
    pub(super) fn add_name(&mut self, class: ClassId, name: NameId) {
        self.write_u64(self.fingerprints.names[class][name]);
    }
}

impl Hasher for Print<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        xxh3_64(&self.bytes)
    }
}

/// Implements [`Fingerprint`] for types that hold no class, by their `Hash`.
macro_rules! fingerprint_by_hash {
    ($($type:ty),*) => {$(
        impl $crate::model::Fingerprint for $type {
            #[inline]
            fn add_to(&self, print: &mut $crate::model::Print) {
                std::hash::Hash::hash(self, print);
            }
        }
    )*};
}
pub(super) use fingerprint_by_hash;

/// Implements [`Fingerprint`] for a struct. It does not compile unless every field is listed.
macro_rules! fingerprint_by_fields {
    ($type:ty { $($field:ident),* }) => {
        impl $crate::model::Fingerprint for $type {
            fn add_to(&self, print: &mut $crate::model::Print) {
                let Self { $($field),* } = self;
                $($crate::model::Fingerprint::add_to($field, print);)*
            }
        }
    };
}
pub(crate) use fingerprint_by_fields;

fingerprint_by_hash!(bool, usize, u64, str, String);
fingerprint_by_hash!(Key, Marks, Span, TokenId, ProjectId);
fingerprint_by_fields!(Word { class, token });

impl Fingerprint for ClassId {
    #[inline]
    fn add_to(&self, print: &mut Print) {
        print.write_u64(print.fingerprints.classes[*self]);
    }
}

impl Fingerprint for FeatureId {
    #[inline]
    fn add_to(&self, print: &mut Print) {
        print.add_name(self.class, self.name);
    }
}

impl<T: Fingerprint + ?Sized> Fingerprint for &T {
    fn add_to(&self, print: &mut Print) {
        T::add_to(self, print);
    }
}

impl<T: Fingerprint> Fingerprint for Option<T> {
    fn add_to(&self, print: &mut Print) {
        self.is_some().add_to(print);
        if let Some(value) = self {
            value.add_to(print);
        }
    }
}

impl<T: Fingerprint> Fingerprint for [T] {
    fn add_to(&self, print: &mut Print) {
        self.len().add_to(print);
        for item in self {
            item.add_to(print);
        }
    }
}

impl<T: Fingerprint> Fingerprint for Vec<T> {
    fn add_to(&self, print: &mut Print) {
        self.as_slice().add_to(print);
    }
}

impl<A: Fingerprint, B: Fingerprint> Fingerprint for (A, B) {
    fn add_to(&self, print: &mut Print) {
        self.0.add_to(print);
        self.1.add_to(print);
    }
}
