//! The ids by which documents name the model's classes and features.

use std::num::NonZeroU64;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::doc::{ClassName, ClassRef, Comment, Contract, DeclaredFeature, FeatureRef, Shared};
use crate::eiffel::NameId;
use crate::model::{ClassId, FeatureId, Model, Word};
use crate::support::ids::IdVec;

/// Translates between positions in one model and the ids that last from run to run.
pub struct Ids<'m> {
    pub model: &'m Model<'m>,
    refs: IdVec<ClassId, ClassRef>,
    positions: FxHashMap<ClassRef, ClassId>,
    /// Each is made on first use.
    features: IdVec<ClassId, IdVec<NameId, OnceLock<FeatureRef>>>,
    /// Many features have neither, and share these.
    pub empty_contract: Shared<Contract>,
    pub empty_comment: Shared<Comment>,
}

impl<'m> Ids<'m> {
    pub fn new(model: &'m Model<'m>) -> Self {
        let mut refs = IdVec::default();
        let mut positions = FxHashMap::default();
        positions.reserve(model.all_classes().len());
        for class in model.all_classes().iter() {
            let mut id = hash_of_identity(model, class);
            // A library may have a class of one name for each platform.
            while positions.contains_key(&id) {
                id = ClassRef(id.0.saturating_add(1));
            }
            positions.insert(id, refs.push(id));
        }
        let unmade = |class| {
            model
                .syntax(class)
                .names
                .iter()
                .map(|_| OnceLock::new())
                .collect()
        };
        Self {
            model,
            refs,
            positions,
            features: model.all_classes().iter().map(unmade).collect(),
            empty_contract: Shared::new(Contract::default()),
            empty_comment: Shared::new(Comment::default()),
        }
    }

    pub fn class(&self, class: ClassId) -> ClassRef {
        self.refs[class]
    }

    /// `class` must come from these ids.
    pub fn in_model(&self, class: ClassRef) -> ClassId {
        self.positions[&class]
    }

    pub fn class_name(&self, name: Word) -> ClassName {
        ClassName {
            written: self.model.word(name).into(),
            class: self.referent(name),
        }
    }

    pub fn feature(&self, feature: FeatureId) -> FeatureRef {
        let make = || Shared::new(self.declared_feature(feature));
        self.features[feature.class][feature.name]
            .get_or_init(make)
            .clone()
    }

    fn declared_feature(&self, feature: FeatureId) -> DeclaredFeature {
        let is_exported = self.model.is_declared_for_everyone(feature);
        let member = || {
            self.model
                .member(feature.class, self.model.feature_key(feature))
        };
        DeclaredFeature {
            class: self.class(feature.class),
            name: self.model.feature_name(feature).into(),
            is_exported,
            has_entry: is_exported || member().is_some_and(|it| it.is_creator),
        }
    }

    /// What a name in a class's code means. A formal generic is no class.
    pub fn referent(&self, name: Word) -> Option<ClassRef> {
        Some(self.class(self.model.referent(name)?))
    }
}

/// It covers all that a link to the class shows or depends on: its name, and where its pages are.
fn hash_of_identity(model: &Model, class: ClassId) -> ClassRef {
    let mut parts = [model.name(class), "", "", ""];
    match model.library_source(class) {
        None => parts[1] = &model.source(class).name,
        Some(source) => {
            parts[1] = &source.name;
            parts[2] = source.ise_path.as_deref().unwrap_or("-");
            parts[3] = source.site_url.as_deref().unwrap_or("-");
        }
    }
    let add_part = |hash, part: &str| xxh3_64_with_seed(part.as_bytes(), hash);
    let hash = parts.into_iter().fold(0, add_part);
    // The top bit stays clear, so that there is always a next id.
    ClassRef(NonZeroU64::MIN.saturating_add(hash >> 1))
}
