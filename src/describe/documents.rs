//! The documents of all classes. Each is made when it is first asked for.

use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use super::ids::Ids;
use super::statistics::Statistics;
use super::{class_doc, listing, type_text};
use crate::doc::{ClassDoc, ClassRef, Code, FeatureRef, Shared, Summary};
use crate::ecf::{Project, ProjectKind, Source};
use crate::model::{ClassId, FeatureId, Knowledge, Model, Place, ProjectId, Resolution, Type};
use crate::support::hashing;
use crate::support::ids::{Id, IdRange, IdVec};

/// What a writer gets in place of the model.
pub struct Documents<'m> {
    pub(super) ids: Ids<'m>,
    made: IdVec<ClassId, Made>,
}

/// What has been made of one class so far, or recalled from an earlier run.
#[derive(Default)]
struct Made {
    doc: OnceLock<Shared<ClassDoc>>,
    summary: OnceLock<Box<Summary>>,
    listing_fingerprint: OnceLock<u64>,
}

/// A class's document, which is made only if it is read. Its hash may be known without that.
#[derive(Clone, Copy)]
pub struct LazyDoc<'d> {
    docs: &'d Documents<'d>,
    pub class: ClassRef,
}

/// The same for its listing, which is as large as the class and is not kept.
pub struct LazyListing<'d>(LazyDoc<'d>);

impl<'d> LazyDoc<'d> {
    pub fn get(self) -> &'d ClassDoc {
        self.docs.of(self.class)
    }

    pub fn listing(self) -> LazyListing<'d> {
        LazyListing(self)
    }
}

impl Hash for LazyDoc<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.docs.summary(self.class).fingerprint.hash(state);
    }
}

impl LazyListing<'_> {
    pub fn get(&self) -> Code {
        let LazyDoc { docs, class } = self.0;
        let listing = listing::of_class(&docs.ids, docs.in_model(class));
        self.fingerprint()
            .get_or_init(|| hashing::fingerprint(&listing));
        listing
    }

    fn fingerprint(&self) -> &OnceLock<u64> {
        let LazyDoc { docs, class } = self.0;
        &docs.made[docs.in_model(class)].listing_fingerprint
    }
}

impl Hash for LazyListing<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if self.fingerprint().get().is_none() {
            self.get();
        }
        self.fingerprint().get().hash(state);
    }
}

impl<'m> Documents<'m> {
    pub fn new(model: &'m Model<'m>) -> Self {
        Self {
            ids: Ids::new(model),
            made: model
                .all_classes()
                .iter()
                .map(|_| Made::default())
                .collect(),
        }
    }

    /// The document of a published class, or of a library's.
    pub fn of(&self, class: ClassRef) -> &Shared<ClassDoc> {
        self.at(self.ids.in_model(class))
    }

    fn at(&self, class: ClassId) -> &Shared<ClassDoc> {
        let describe = || class_doc::describe(&self.ids, class, |parent| self.at(parent));
        self.made[class].doc.get_or_init(|| Shared::new(describe()))
    }

    pub fn lazy(&'m self, class: ClassRef) -> LazyDoc<'m> {
        LazyDoc { docs: self, class }
    }

    pub fn summary(&self, class: ClassRef) -> &Summary {
        let class = self.ids.in_model(class);
        self.made[class].summary.get_or_init(|| {
            let parents = self.ids.model.parent_classes(class);
            Box::new(Summary::of(
                self.at(class),
                parents.map(|it| &**self.at(it)),
            ))
        })
    }

    /// The class's text before its header, and from there on.
    pub fn text(&self, class: ClassRef) -> (&'m str, &'m str) {
        let syntax = self.ids.model.syntax(self.ids.in_model(class));
        let header_offset = syntax
            .name
            .map_or(0, |_| syntax.offset(syntax.header.start));
        syntax.text.split_at(header_offset)
    }

    /// Takes over a summary and the hash of a listing from an earlier run.
    pub(super) fn recall(&self, class: ClassId, summary: Option<Summary>, listing: Option<u64>) {
        let made = &self.made[class];
        if let Some(summary) = summary {
            made.summary.get_or_init(|| Box::new(summary));
        }
        if let Some(fingerprint) = listing {
            made.listing_fingerprint.get_or_init(|| fingerprint);
        }
    }

    /// What a later run may [`Self::recall`].
    pub(super) fn known_of(&self, class: ClassId) -> (Option<&Summary>, Option<u64>) {
        let made = &self.made[class];
        (
            made.summary.get().map(|it| &**it),
            made.listing_fingerprint.get().copied(),
        )
    }

    /// How many documents have been made.
    pub fn described_count(&self) -> usize {
        self.made.iter().filter(|it| it.doc.get().is_some()).count()
    }

    pub fn statistics(&self) -> Statistics {
        Statistics::of(self.ids.model)
    }

    /// Each name that is an alias of another class, with the name of that class.
    pub fn class_aliases(&self) -> impl Iterator<Item = (&'m str, &'m str)> {
        let model = self.ids.model;
        model.class_aliases().filter_map(|alias| {
            let meant = match model.resolve(alias, Place::Outside) {
                Resolution::Unused(class) => class.name,
                other => model.name(other.class()?),
            };
            (!meant.eq_ignore_ascii_case(alias)).then_some((alias, meant))
        })
    }
}

/// The catalogue of classes and projects.
impl<'m> Documents<'m> {
    /// The published classes, in the order of their paths.
    pub fn classes(&self) -> impl Iterator<Item = ClassRef> + Clone {
        self.ids.model.classes().iter().map(|it| self.ids.class(it))
    }

    /// In upper case.
    pub fn name(&self, class: ClassRef) -> &'m str {
        self.ids.model.name(self.ids.in_model(class))
    }

    pub fn is_published(&self, class: ClassRef) -> bool {
        self.ids.model.is_published(self.ids.in_model(class))
    }

    /// False for a file in which no class was found.
    pub fn holds_class(&self, class: ClassRef) -> bool {
        let syntax = self.ids.model.syntax(self.ids.in_model(class));
        syntax.name.is_some()
    }

    /// Whether only the built-in libraries have it, which hold no comment, assertion or body.
    pub fn is_built_in(&self, class: ClassRef) -> bool {
        self.ids.model.knowledge(self.ids.in_model(class)) == Knowledge::Interface
    }

    pub fn has_syntax_error(&self, class: ClassRef) -> bool {
        let syntax = self.ids.model.syntax(self.ids.in_model(class));
        !syntax.errors.is_empty()
    }

    pub fn text_hash(&self, class: ClassRef) -> u64 {
        self.ids.model.text_hash(self.ids.in_model(class))
    }

    /// The file of a published class.
    pub fn source(&self, class: ClassRef) -> &'m Source {
        self.ids.model.source(self.ids.in_model(class))
    }

    pub fn is_in_library(&self, class: ClassRef) -> bool {
        self.source(class).kind == ProjectKind::Library
    }

    /// Of the projects that hold a published class, the one that it belongs to most.
    pub fn home(&self, class: ClassRef) -> ProjectId {
        self.ids.model.home(self.ids.in_model(class))
    }

    pub fn projects(&self) -> IdRange<ProjectId> {
        self.ids.model.projects()
    }

    pub fn project(&self, project: ProjectId) -> &'m Project {
        self.ids.model.project(project)
    }

    /// In the order of their paths.
    pub fn classes_of(&self, project: ProjectId) -> impl Iterator<Item = ClassRef> {
        self.ids
            .model
            .classes_of(project)
            .map(|it| self.ids.class(it))
    }

    /// The kind under which a project lists a class apart from its own, such as a library's test.
    pub fn kind_apart(&self, project: ProjectId, class: ClassRef) -> Option<ProjectKind> {
        let index = self.ids.in_model(class).index();
        self.project(project).sources_apart.get(&index).copied()
    }
}

/// The way between documents and the model, for what is no writer. `tests/layers.rs` keeps writers
/// from it.
impl<'m> Documents<'m> {
    pub fn model(&self) -> &'m Model<'m> {
        self.ids.model
    }

    pub fn in_model(&self, class: ClassRef) -> ClassId {
        self.ids.in_model(class)
    }

    pub fn class_ref(&self, class: ClassId) -> ClassRef {
        self.ids.class(class)
    }

    pub fn feature_ref(&self, feature: FeatureId) -> FeatureRef {
        self.ids.feature(feature)
    }

    /// The text of a type that stands in the terms of `class`.
    pub fn type_text(&self, class: ClassId, of: &Type) -> String {
        type_text::plain(&self.ids, class, std::slice::from_ref(of))
    }
}

impl Drop for Documents<'_> {
    /// Freeing a million small blocks takes a while, and nothing has to wait for it.
    fn drop(&mut self) {
        let made = std::mem::take(&mut self.made);
        rayon::spawn(move || drop(made));
    }
}
