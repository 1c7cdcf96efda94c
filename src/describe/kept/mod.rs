//! Keeps the summaries of classes from one run to the next.
//!
//! Hashing a document means making it, and making all of them would take most of a run after an
//! edit. So a class that the edit cannot have reached keeps its summary, which has that hash.

mod reach;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::documents::Documents;
use crate::doc::{ClassRef, Summary};
use crate::model::ClassId;
use crate::support::ids::IdVec;
use reach::{Change, ClassInputs};

const PROGRAM: &str = env!("EL_EIFFEL_BUILD_ID");

/// What is stored of one class. `S` is a summary, owned or borrowed.
#[derive(Serialize, Deserialize)]
struct KeptClass<S> {
    class: ClassRef,
    inputs: ClassInputs,
    summary: Option<S>,
    listing_fingerprint: Option<u64>,
}

/// What this run's classes are made from.
pub struct Keeper<'d> {
    docs: &'d Documents<'d>,
    inputs: IdVec<ClassId, ClassInputs>,
}

impl<'d> Keeper<'d> {
    /// Gives `docs` what still holds of `earlier`, which an earlier run got from [`Self::to_bytes`].
    pub fn recall(docs: &'d Documents<'d>, earlier: &[u8]) -> Self {
        let classes = docs.model().all_classes();
        let (inputs, mut kept): (IdVec<_, _>, _) = rayon::join(
            || {
                classes
                    .par_iter()
                    .map(|it| ClassInputs::of(&docs.ids, it))
                    .collect()
            },
            || decode(earlier),
        );
        let change_of = |class| match kept.get(&docs.class_ref(class)) {
            Some(earlier) => inputs[class].change_since(&earlier.inputs),
            None => Change::Interface,
        };
        let is_reached =
            reach::classes_reached(docs.model(), classes.iter().map(change_of).collect());
        for class in classes.iter().filter(|&it| !is_reached[it]) {
            if let Some(kept) = kept.remove(&docs.class_ref(class)) {
                docs.recall(class, kept.summary, kept.listing_fingerprint);
            }
        }
        Self { docs, inputs }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        // Another class may have a summary from an earlier run, which a clean build would not have.
        let ancestors = FxHashSet::from_iter(self.docs.model().library_ancestors());
        let classes = self.inputs.entries().map(|(class, &inputs)| {
            let (summary, listing_fingerprint) = self.docs.known_of(class);
            let is_published = self.docs.model().is_published(class);
            KeptClass {
                class: self.docs.class_ref(class),
                inputs,
                summary: summary.filter(|_| is_published || ancestors.contains(&class)),
                listing_fingerprint: listing_fingerprint.filter(|_| is_published),
            }
        });
        // Without them, the next run merely describes every class.
        postcard::to_allocvec(&(PROGRAM, Vec::from_iter(classes))).unwrap_or_default()
    }
}

/// It is empty for what another build of the program has stored.
fn decode(bytes: &[u8]) -> FxHashMap<ClassRef, KeptClass<Summary>> {
    let classes: Vec<KeptClass<Summary>> = match postcard::take_from_bytes::<&str>(bytes) {
        Ok((PROGRAM, rest)) => postcard::from_bytes(rest).unwrap_or_default(),
        _ => Vec::new(),
    };
    classes.into_iter().map(|it| (it.class, it)).collect()
}
