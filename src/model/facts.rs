//! What is known of a class or a feature without a look at any other.

use super::Model;
use super::class_file::Knowledge;
use super::ids::{ClassId, FeatureId, ProjectId};
use super::inheritance::flat::Home;
use super::inheritance::lineage::FinalName;
use crate::ecf::{LibrarySource, ProjectKind, Source};
use crate::eiffel::Key;
use crate::support::ids::Id;

/// Classes.
impl<'a> Model<'a> {
    #[inline]
    pub fn is_published(&self, class: ClassId) -> bool {
        class.index() < self.workspace.sources.len()
    }

    /// The file of a published class.
    pub fn source(&self, class: ClassId) -> &'a Source {
        &self.workspace.sources[class.index()]
    }

    /// `None` for a published class.
    pub fn library_source(&self, class: ClassId) -> Option<&'a LibrarySource> {
        self.workspace.library_source(class.index())
    }

    /// Of the projects that hold a published class, the one that it belongs to most.
    pub fn home(&self, class: ClassId) -> ProjectId {
        ProjectId::from_index(self.source(class).projects[0])
    }

    pub fn is_in_library(&self, class: ClassId) -> bool {
        self.source(class).kind == ProjectKind::Library
    }

    pub fn knowledge(&self, class: ClassId) -> Knowledge {
        self.files[class].knowledge
    }

    /// In upper case. A file that holds no class goes by the file's name.
    pub fn name(&self, class: ClassId) -> &str {
        &self.files[class].name
    }

    /// Every class inherits from `ANY`, so readers are not told of its features over and over.
    pub fn is_any(&self, class: ClassId) -> bool {
        self.files[class].key == const { Key::of("ANY") }
    }

    pub fn is_deferred(&self, class: ClassId) -> bool {
        self.syntax(class).is_deferred
    }

    pub fn is_obsolete(&self, class: ClassId) -> bool {
        self.syntax(class).obsolete.is_some()
    }
}

/// Features.
impl Model<'_> {
    /// The name as its declaration spells it.
    pub fn feature_name(&self, feature: FeatureId) -> &str {
        self.syntax(feature.class).name_text(feature.name)
    }

    pub fn feature_key(&self, feature: FeatureId) -> Key {
        self.declared_name(feature).key
    }

    /// Whether the feature clause that declares it is for every class.
    pub fn is_declared_for_everyone(&self, feature: FeatureId) -> bool {
        self.declaration(feature).clients.is_everyone()
    }

    /// The name that a feature has at its home.
    pub fn name_at(&self, home: Home) -> FinalName {
        self.flat(home.class).members[home.position as usize].name
    }

    /// The name as its author wrote it.
    pub fn name_text(&self, name: FinalName) -> &str {
        self.syntax(name.given_in).name_text(name.name)
    }
}
