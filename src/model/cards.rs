//! The few facts that go with a class or a feature wherever it is named.
//!
//! A card is part of the fingerprint of every answer that holds its class or feature. So these
//! methods need no record, and a page that only links to a class does not depend on its text.

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::Model;
use super::class_file::Knowledge;
use super::flat::Home;
use super::ids::{ClassId, FeatureId, ProjectId};
use super::lineage::FinalName;
use crate::ecf::{LibrarySource, ProjectKind, Source};
use crate::eiffel::{Class, Key, NameId};
use crate::support::ids::Id;

#[derive(Hash)]
pub(super) struct ClassCard<'m> {
    name: &'m str,
    pub key: Key,
    pub is_basic: bool,
    knowledge: Knowledge,
    is_deferred: bool,
    is_obsolete: bool,
}

/// Where a class comes from. No two classes have the same.
#[derive(Hash)]
pub(super) enum Provenance<'a> {
    Published(&'a Source),
    /// With its position among the libraries' classes.
    Library(usize, &'a LibrarySource),
}

/// A feature's name, in a declaration or in a `rename` clause. Its facts lie far apart in memory, so
/// each is only fetched when it is asked for.
pub(super) struct NameCard<'m> {
    syntax: &'m Class,
    name: NameId,
}

impl<'m> NameCard<'m> {
    fn text(&self) -> &'m str {
        self.syntax.name_text(self.name)
    }

    fn key(&self) -> Key {
        self.syntax.names[self.name].key
    }

    fn is_declared_for_everyone(&self) -> bool {
        let declaration = self.syntax.names[self.name].declaration;
        declaration.is_some_and(|it| self.syntax.features[it].clients.is_everyone())
    }

    /// `class` is the fingerprint of the class. The key follows from the text.
    pub fn fingerprint(&self, class: u64) -> u64 {
        let seed = class ^ u64::from(self.is_declared_for_everyone());
        xxh3_64_with_seed(self.text().as_bytes(), seed)
    }
}

/// Classes.
impl<'a> Model<'a> {
    #[inline]
    pub(super) fn card(&self, class: ClassId) -> ClassCard<'_> {
        let file = &self.files.unrecorded()[class];
        ClassCard {
            name: &file.name,
            key: file.key,
            is_basic: file.is_basic,
            knowledge: file.knowledge,
            is_deferred: file.syntax.is_deferred,
            is_obsolete: file.syntax.obsolete.is_some(),
        }
    }

    pub(super) fn provenance(&self, class: ClassId) -> Provenance<'a> {
        let workspace = *self.workspace.unrecorded();
        match self.library_position(class) {
            Some(position) => Provenance::Library(position, &workspace.library_sources[position]),
            None => Provenance::Published(self.source(class)),
        }
    }

    /// Among the classes that get no page. `None` for a published class.
    #[inline]
    pub fn library_position(&self, class: ClassId) -> Option<usize> {
        let published_count = self.workspace.unrecorded().sources.len();
        class.index().checked_sub(published_count)
    }

    #[inline]
    pub fn is_published(&self, class: ClassId) -> bool {
        self.library_position(class).is_none()
    }

    /// The file of a published class.
    pub fn source(&self, class: ClassId) -> &'a Source {
        &self.workspace.unrecorded().sources[class.index()]
    }

    /// `None` for a published class.
    pub fn library_source(&self, class: ClassId) -> Option<&'a LibrarySource> {
        self.workspace.unrecorded().library_source(class.index())
    }

    /// Of the projects that hold a published class, the one that it belongs to most.
    pub fn home(&self, class: ClassId) -> ProjectId {
        ProjectId::from_index(self.source(class).projects[0])
    }

    pub fn is_in_library(&self, class: ClassId) -> bool {
        self.source(class).kind == ProjectKind::Library
    }

    pub fn knowledge(&self, class: ClassId) -> Knowledge {
        self.card(class).knowledge
    }

    /// In upper case. A file that holds no class goes by the file's name.
    pub fn name(&self, class: ClassId) -> &str {
        self.card(class).name
    }

    /// Every class inherits from `ANY`, so readers are not told of its features over and over.
    pub fn is_any(&self, class: ClassId) -> bool {
        self.card(class).key == const { Key::of("ANY") }
    }

    pub fn is_deferred(&self, class: ClassId) -> bool {
        self.card(class).is_deferred
    }

    pub fn is_obsolete(&self, class: ClassId) -> bool {
        self.card(class).is_obsolete
    }
}

/// Features.
impl Model<'_> {
    #[inline]
    pub(super) fn name_card(&self, class: ClassId, name: NameId) -> NameCard<'_> {
        let syntax = &self.files.unrecorded()[class].syntax;
        NameCard { syntax, name }
    }

    /// The name as its declaration spells it.
    pub fn feature_name(&self, feature: FeatureId) -> &str {
        self.name_card(feature.class, feature.name).text()
    }

    pub fn feature_key(&self, feature: FeatureId) -> Key {
        self.name_card(feature.class, feature.name).key()
    }

    /// Whether the feature clause that declares it is for every class.
    pub fn is_declared_for_everyone(&self, feature: FeatureId) -> bool {
        let card = self.name_card(feature.class, feature.name);
        card.is_declared_for_everyone()
    }

    /// The name that a feature has at its home.
    pub fn name_at(&self, home: Home) -> &str {
        self.name_card(home.named_in, home.name).text()
    }

    pub fn key_at(&self, home: Home) -> Key {
        self.name_card(home.named_in, home.name).key()
    }

    /// The name as its author wrote it.
    pub fn name_text(&self, name: FinalName) -> &str {
        self.name_card(name.given_in, name.name).text()
    }
}
