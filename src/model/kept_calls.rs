//! Keeps from one run to the next what the calls in each class come to, since resolving them is the
//! slowest step of the model. A class is resolved again when something that it read has changed, or
//! when a page that shows its code is rendered.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Model;
use super::callers::{self, CallSite, Standing};
use super::fingerprint::Fingerprints;
use super::ids::ClassId;
use crate::eiffel::{Key, NameId, Span};
use crate::reads::{self, Answers, Aspect, ClassKey, Question, Recipe};
use crate::support::hashing;
use crate::support::ids::Id;

/// The calls that one class makes, each with the class that it is listed for.
type Sites = Vec<(ClassId, CallSite)>;

/// What is stored for one class, after its key.
#[derive(Serialize, Deserialize)]
struct Kept {
    recipe: Recipe,
    /// The fingerprint of its [`Aspect::Calls`].
    calls: u64,
    sites: Vec<(ClassKey, Vec<KeptSite>)>,
}

/// A [`CallSite`] without its caller.
#[derive(Serialize, Deserialize)]
struct KeptSite {
    feature: Key,
    standing: Standing,
    routine: Option<NameId>,
    tokens: Span,
}

/// What a run leaves for the next.
pub struct KeptCalls {
    /// One for each published class.
    pub records: Vec<Vec<u8>>,
    /// How many of them had to be made in this run.
    pub resolved: usize,
}

struct Keeper<'k> {
    model: &'k Model<'k>,
    fingerprints: &'k Fingerprints,
    program_hash: u64,
    renamed_names: u64,
}

/// The sites in each published class. `earlier` is the records of an earlier run.
pub(super) fn find_sites(
    model: &Model,
    fingerprints: &Fingerprints,
    earlier: &[&[u8]],
) -> (Vec<Sites>, KeptCalls) {
    let keeper = Keeper {
        model,
        fingerprints,
        program_hash: hashing::of(env!("EL_EIFFEL_BUILD_ID")),
        renamed_names: model.renamed_names_fingerprint(),
    };
    let by_key: FxHashMap<ClassKey, &[u8]> = earlier
        .iter()
        .filter_map(|&record| Some((*record.first_chunk()?, record)))
        .collect();
    let look_at = |class| {
        if let Some(&record) = by_key.get(&fingerprints.key_of(class))
            && let Some(sites) = keeper.recall(class, record)
        {
            return (sites, (record.to_vec(), false));
        }
        let (sites, record) = keeper.resolve(class);
        (sites, (record, true))
    };
    let classes = model.classes().par_iter();
    let found = classes.with_max_len(super::CLASSES_PER_BATCH).map(look_at);
    let (sites, (records, are_new)): (_, (_, Vec<bool>)) = found.collect();
    let resolved = are_new.into_iter().filter(|&is_new| is_new).count();
    (sites, KeptCalls { records, resolved })
}

impl Keeper<'_> {
    /// The sites in `caller`, and their record.
    fn resolve(&self, caller: ClassId) -> (Sites, Vec<u8>) {
        let (model, fingerprints) = (self.model, self.fingerprints);
        let ((calls, sites), reads) = reads::record(|| {
            let calls = model.infer_calls(caller);
            let sites = callers::sites_in(model, caller, &calls);
            (calls, sites)
        });
        model.calls.get_or_make(caller, || calls);
        let by_callee = sites.chunk_by(|(a, _), (b, _)| a == b).map(|of_callee| {
            let (callee, _) = of_callee[0];
            let kept = of_callee.iter().map(|(_, site)| KeptSite::of(site));
            (fingerprints.key_of(callee), kept.collect())
        });
        let kept = Kept {
            recipe: Recipe::new(self.program_hash, reads, self),
            calls: self.of_class(caller.index(), Aspect::Calls),
            sites: by_callee.collect(),
        };
        // Without its record a class is merely resolved again.
        let record = postcard::to_allocvec(&(fingerprints.key_of(caller), kept));
        (sites, record.unwrap_or_default())
    }

    /// The sites in `record`, if they still hold.
    fn recall(&self, caller: ClassId, record: &[u8]) -> Option<Sites> {
        let (_, kept): (ClassKey, Kept) = postcard::from_bytes(record).ok()?;
        if !kept.recipe.holds(self.program_hash, self) {
            return None;
        }
        let mut sites = Vec::with_capacity(kept.sites.iter().map(|(_, it)| it.len()).sum());
        for (callee, of_callee) in kept.sites {
            let callee = self.fingerprints.class_with(callee)?;
            sites.extend(of_callee.iter().map(|it| (callee, it.site_in(caller))));
        }
        // With this, the recipe of a page that shows the class is checked without resolving it.
        self.fingerprints
            .set_aspect(caller, Aspect::Calls, kept.calls);
        Some(sites)
    }
}

/// What the model cannot answer yet counts as changed by any edit.
impl Answers for Keeper<'_> {
    fn key_of(&self, class: usize) -> ClassKey {
        self.fingerprints.key_of(ClassId::from_index(class))
    }

    fn class_with(&self, key: ClassKey) -> Option<usize> {
        self.fingerprints.class_with(key).map(Id::index)
    }

    fn of_class(&self, class: usize, aspect: Aspect) -> u64 {
        let (class, prints) = (ClassId::from_index(class), self.fingerprints);
        let find = || self.model.fingerprint(class, aspect, prints);
        prints.of_aspect(class, aspect, || find().unwrap_or(prints.everything))
    }

    fn to(&self, question: &Question, _class: Option<usize>) -> u64 {
        match question {
            Question::RenamedNames => self.renamed_names,
            _ => self.fingerprints.everything,
        }
    }
}

impl KeptSite {
    fn of(site: &CallSite) -> Self {
        let CallSite {
            feature,
            standing,
            caller: _,
            routine,
            tokens,
        } = *site;
        Self {
            feature,
            standing,
            routine,
            tokens,
        }
    }

    fn site_in(&self, caller: ClassId) -> CallSite {
        CallSite {
            feature: self.feature,
            standing: self.standing,
            caller,
            routine: self.routine,
            tokens: self.tokens,
        }
    }
}
