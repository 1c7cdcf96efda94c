//! The ids by which documents name the model's classes and features.

use std::num::NonZeroU64;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::feature::has_entry;
use super::quotation::Quotation;
use super::quote::{self, Piece};
use crate::doc::{ClassName, ClassRef, Code, Contract, DeclaredFeature, FeatureRef, Role, Shared};
use crate::eiffel::NameId;
use crate::eiffel::Span;
use crate::model::{ClassId, FeatureId, Model, Word};
use crate::support::ids::IdVec;

/// Translates between positions in one model and the ids that last from run to run.
pub struct Ids<'m> {
    pub model: &'m Model<'m>,
    refs: IdVec<ClassId, ClassRef>,
    positions: FxHashMap<ClassRef, ClassId>,
    /// Each is made on first use.
    features: IdVec<ClassId, IdVec<NameId, OnceLock<FeatureRef>>>,
    /// Most features have none.
    pub empty_contract: Shared<Contract>,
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
            class: self.model.referent(name).map(|class| self.class(class)),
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
        DeclaredFeature {
            class: self.class(feature.class),
            name: self.model.feature_name(feature).into(),
            is_exported,
            has_entry: is_exported || has_entry(self.model, feature),
        }
    }

    pub fn role(&self, role: quote::Role) -> Option<Role> {
        Some(match role {
            quote::Role::Plain => return None,
            quote::Role::Keyword => Role::Keyword,
            quote::Role::Comment => Role::Comment,
            quote::Role::Literal => Role::Literal,
            quote::Role::Tag => Role::Tag,
            quote::Role::Class(class) => Role::Class(class.map(|it| self.class(it))),
            quote::Role::Feature(feature) => Role::Feature(self.feature(feature)),
            quote::Role::KeywordFor(feature) => Role::KeywordFor(self.feature(feature)),
        })
    }

    /// A part of the class's own text on one line, without its comments.
    pub fn line(&self, class: ClassId, span: Span) -> Code {
        self.code(&Quotation::verbatim(self.model, class).line(span))
    }

    pub fn code(&self, quoted: &quote::Code) -> Code {
        self.code_with(quoted, |_| {})
    }

    /// `note_end` is told how long the text is after each piece.
    pub fn code_with(&self, quoted: &quote::Code, mut note_end: impl FnMut(usize)) -> Code {
        let pieces = quoted.pieces.iter();
        let bytes = pieces.clone().map(|it| it.gap.len() + it.text.len()).sum();
        let marks = pieces
            .clone()
            .filter(|it| it.role != quote::Role::Plain)
            .count();
        let mut code = Code::with_capacity(bytes, marks);
        for piece in pieces {
            piece.gap.push_to(&mut code.text);
            code.push(piece.text, self.role_of_piece(piece));
            note_end(code.text.len());
        }
        code
    }

    fn role_of_piece(&self, piece: &Piece) -> Option<Role> {
        if piece.is_unqualified_call {
            return Some(Role::OwnFeature);
        }
        self.role(piece.role)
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
