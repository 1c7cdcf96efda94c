//! Hashes of the model's values that can be compared between two runs.
//!
//! A `ClassId` is a position, which shifts when a class is added. So here a class counts as its
//! card, and a feature's name does too.

use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::Model;
use super::ids::{ClassId, FeatureId, ProjectId, Word};
use crate::eiffel::{Audience, Key, Marks, NameId, Span, TokenId};
use crate::support::hashing;
use crate::support::ids::IdVec;

pub struct Fingerprints<'m> {
    model: &'m Model<'m>,
    classes: IdVec<ClassId, u64>,
    names: IdVec<ClassId, OnceLock<IdVec<NameId, u64>>>,
}

/// A fingerprint in the making. Gathering the bytes first is far faster than hashing each field.
pub struct Print<'f> {
    fingerprints: &'f Fingerprints<'f>,
    bytes: Vec<u8>,
}

pub trait Fingerprint {
    fn add_to(&self, print: &mut Print);
}

impl<'m> Fingerprints<'m> {
    /// `also` is whatever else is known of each class without a record.
    pub fn new<Also: Hash>(model: &'m Model, also: impl Fn(ClassId) -> Also + Sync) -> Self {
        let classes = model.files.unrecorded().ids();
        let of_class = |it| hashing::of((model.card(it), model.provenance(it), also(it)));
        Self {
            model,
            classes: classes.par_iter().map(of_class).collect(),
            names: classes.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// No two classes have the same.
    pub fn classes(&self) -> &IdVec<ClassId, u64> {
        &self.classes
    }

    pub fn of(&self, value: &(impl Fingerprint + ?Sized)) -> u64 {
        let mut print = Print {
            fingerprints: self,
            bytes: Vec::new(),
        };
        value.add_to(&mut print);
        print.finish()
    }

    fn of_name(&self, class: ClassId, name: NameId) -> u64 {
        let names = self.names[class].get_or_init(|| {
            let ids = self.model.syntax(class).names.ids().iter();
            let of_name =
                |name| hashing::of((self.classes[class], self.model.name_card(class, name)));
            ids.map(of_name).collect()
        });
        names[name]
    }
}

impl Print<'_> {
    pub(super) fn add_name(&mut self, class: ClassId, name: NameId) {
        self.write_u64(self.fingerprints.of_name(class, name));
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
fingerprint_by_hash!(Key, Audience, Marks, Span, TokenId, ProjectId);
fingerprint_by_fields!(Word { class, token });

impl Fingerprint for ClassId {
    fn add_to(&self, print: &mut Print) {
        print.write_u64(print.fingerprints.classes[*self]);
    }
}

impl Fingerprint for FeatureId {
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
