//! What the classes mean together: names, inheritance, clients and tests. It is read-only once
//! built.
//!
//! Each file of this folder adds the methods for one of these subjects to [`Model`].

mod aliases;
mod basic_types;
mod callers;
mod calls;
mod class_file;
mod clients;
mod conformance;
mod descent;
mod flat;
mod flatten;
mod guesses;
mod ids;
mod inference;
mod inheritance;
mod joining;
mod kernel;
mod library_reading;
mod lineage;
mod lookup;
mod notes;
mod parent_links;
mod prose_names;
mod relations;
mod signatures;
mod source_text;
mod statistics;
mod tested_by;
mod trees;
mod types;
mod vendor;
mod versions;
mod visibility;

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

pub use callers::{CallSite, Standing};
pub use class_file::Knowledge;
pub use descent::Redeclaration;
pub use flat::{Ancestor, Home, Member, Origin};
pub use ids::{ClassId, FeatureId, Place, ProjectId, Word};
pub use inference::InheritedAssertion;
pub use inheritance::Inheritance;
pub use library_reading::Focus;
pub use lineage::{FinalName, Lineage};
pub use lookup::Resolution;
pub use notes::NoteField;
pub use signatures::Signature;
pub use source_text::SourceText;
pub use statistics::Statistics;
pub use tested_by::Test;
pub use trees::{Branch, Tree};
pub use types::{AnchorStart, Type, TypeKind};
pub use versions::{Precursors, Version};

use crate::ecf::{LibrarySource, LoopName, Project, ProjectKind, Source, Workspace};
use crate::eiffel::{Class, Feature, Key, KeyMap, Name};
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::{Id, IdRange, IdVec};
use calls::Calls;
use class_file::ClassFile;
use flat::Flat;
use kernel::Kernel;
use lookup::Names;
use parent_links::ParentLink;
use relations::Relations;

/// Classes differ a thousandfold in size, so they are handed to threads in small batches.
const CLASSES_PER_BATCH: usize = 16;

pub struct Model<'a> {
    workspace: &'a Workspace,
    files: IdVec<ClassId, ClassFile>,
    names: Names<'a>,
    /// For each class, what each class name in its code means.
    referents: IdVec<ClassId, KeyMap<ClassId>>,
    parents: IdVec<ClassId, Vec<ParentLink>>,
    relations: Relations,
    flats: IdVec<ClassId, OnceLock<Flat>>,
    /// One for each scope.
    kernels: Vec<Kernel>,
    /// The old name in every `rename` clause. Any other name is the same in all descendants.
    renamed_names: FxHashSet<Key>,
    calls: IdVec<ClassId, OnceLock<Calls>>,
    call_sites: IdVec<ClassId, Vec<CallSite>>,
    tests: IdVec<ClassId, Vec<Test>>,
    /// Whether calls are also looked for in the bodies of the libraries' classes.
    reads_library_bodies: bool,
}

impl<'a> Model<'a> {
    /// `texts` has one entry for each of the workspace's published sources. `named_elsewhere` are the
    /// classes whose features a guide or a command asks for, which may be in a library.
    pub fn build(
        workspace: &'a Workspace,
        texts: Vec<SourceText>,
        named_elsewhere: &[&str],
        warnings: &mut Vec<Diagnostic>,
    ) -> Self {
        let focus = Focus::Published(named_elsewhere);
        let mut model = Self::of_classes(workspace, texts, focus, warnings);
        // Each step asks the model about what the steps before it have filled in.
        model.relations = Relations::of(&model);
        model.call_sites = callers::collect(&model);
        model.tests = tested_by::collect(&model);
        model
    }

    /// Like [`Self::build`], for comparing interfaces. It lacks the callers and tests of features,
    /// since finding those means reading every routine's body.
    pub fn without_uses(
        workspace: &'a Workspace,
        texts: Vec<SourceText>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut model = Self::of_classes(workspace, texts, Focus::Published(&[]), warnings);
        model.relations = Relations::of(&model);
        model
    }

    /// Like [`Self::build`], for views of single classes. Those can show a library's bodies, and
    /// never ask for a class's heirs, clients, callers or tests, which this model lacks.
    pub fn for_views(
        workspace: &'a Workspace,
        texts: Vec<SourceText>,
        focus: Focus,
        warnings: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut model = Self::of_classes(workspace, texts, focus, warnings);
        model.reads_library_bodies = true;
        model
    }

    /// Parses the classes, and links each to those that it names.
    fn of_classes(
        workspace: &'a Workspace,
        texts: Vec<SourceText>,
        focus: Focus,
        warnings: &mut Vec<Diagnostic>,
    ) -> Self {
        let parse = match focus {
            Focus::Published(_) => ClassFile::parse,
            Focus::Name(_) | Focus::Class(_) => ClassFile::parse_later,
        };
        let mut files: Vec<ClassFile> = texts
            .into_par_iter()
            .zip(&workspace.sources)
            .with_max_len(CLASSES_PER_BATCH)
            .map(|(text, source)| parse(text, &source.name))
            .collect();
        files.extend(workspace.library_sources.iter().map(ClassFile::unread));
        let mut files = IdVec::from(files);
        let linked = library_reading::read_needed(workspace, &mut files, focus);
        for (file, source) in files.iter().zip(&workspace.sources) {
            warnings.extend(file.syntax_warnings(&source.path));
        }
        let mut model = Self {
            workspace,
            flats: files.iter().map(|_| OnceLock::new()).collect(),
            calls: files.iter().map(|_| OnceLock::new()).collect(),
            renamed_names: files.iter().flat_map(ClassFile::renamed_names).collect(),
            files,
            kernels: linked.kernels,
            call_sites: IdVec::default(),
            names: linked.names,
            referents: linked.referents,
            parents: IdVec::default(),
            relations: Relations::default(),
            tests: IdVec::default(),
            reads_library_bodies: false,
        };
        model.parents = parent_links::link_all(&model, warnings);
        model
    }
}

/// Projects.
impl<'a> Model<'a> {
    pub fn projects(&self) -> IdRange<ProjectId> {
        IdRange::up_to(self.workspace.projects.len())
    }

    pub fn project(&self, project: ProjectId) -> &'a Project {
        &self.workspace.projects[project.index()]
    }

    /// In the order of their paths.
    pub fn classes_of(&self, project: ProjectId) -> impl Iterator<Item = ClassId> + use<'a> {
        self.project(project)
            .sources
            .iter()
            .copied()
            .map(ClassId::from_index)
    }

    /// Of the projects that hold a published class, the one that it belongs to most.
    pub fn home(&self, class: ClassId) -> ProjectId {
        ProjectId::from_index(self.source(class).projects[0])
    }

    pub fn is_in_library(&self, class: ClassId) -> bool {
        self.source(class).kind == ProjectKind::Library
    }
}

/// What one class's file says by itself.
impl<'a> Model<'a> {
    /// The published classes, in the order of their paths.
    pub fn classes(&self) -> IdRange<ClassId> {
        IdRange::up_to(self.workspace.sources.len())
    }

    /// The classes that get no page, whether or not they have been read.
    pub fn library_classes(&self) -> IdRange<ClassId> {
        IdRange::new(self.classes().end, self.files.next_id())
    }

    pub fn is_published(&self, class: ClassId) -> bool {
        self.classes().contains(class)
    }

    pub fn knowledge(&self, class: ClassId) -> Knowledge {
        self.files[class].knowledge
    }

    /// The indexes in the workspace of the libraries' files that were read from the disk, each with
    /// the hash of its text.
    pub fn library_files_read(&self) -> Vec<(usize, u64)> {
        let classes = self.library_classes().iter();
        let read = classes.filter(|&class| self.knowledge(class) == Knowledge::Text);
        read.map(|class| (class.index(), self.text_hash(class)))
            .collect()
    }

    /// `None` for a published class.
    pub fn library_source(&self, class: ClassId) -> Option<&'a LibrarySource> {
        self.workspace.library_source(class.index())
    }

    /// The class whose file has this path from the root.
    pub fn class_at(&self, path: &str) -> Option<ClassId> {
        let found = self
            .workspace
            .sources
            .binary_search_by_key(&path, |source| &source.name);
        found.ok().map(ClassId::from_index)
    }

    /// The file of a published class.
    pub fn source(&self, class: ClassId) -> &'a Source {
        &self.workspace.sources[class.index()]
    }

    pub fn syntax(&self, class: ClassId) -> &Class {
        &self.files[class].syntax
    }

    /// In upper case. A file that holds no class goes by the file's name.
    pub fn name(&self, class: ClassId) -> &str {
        &self.files[class].name
    }

    /// Every class inherits from `ANY`, so readers are not told of its features over and over.
    pub fn is_any(&self, class: ClassId) -> bool {
        self.files[class].key == const { Key::of("ANY") }
    }

    pub fn notes(&self, class: ClassId) -> &[NoteField] {
        &self.files[class].notes
    }

    pub fn description(&self, class: ClassId) -> Option<&NoteField> {
        self.notes(class)
            .first()
            .filter(|field| field.is_description())
    }

    pub fn text_hash(&self, class: ClassId) -> u64 {
        self.files[class].text_hash
    }

    /// A hash of all that the pages of unrelated classes can show of this one, or depend on.
    pub fn shape_hash(&self, class: ClassId) -> u64 {
        self.files[class].shape_hash
    }

    pub fn word(&self, word: Word) -> &str {
        self.syntax(word.class).word(word.token)
    }

    pub fn declared_name(&self, feature: FeatureId) -> &Name {
        &self.syntax(feature.class).names[feature.name]
    }

    /// The name as its declaration spells it.
    pub fn feature_name(&self, feature: FeatureId) -> &str {
        self.syntax(feature.class).name_text(feature.name)
    }

    pub fn declaration(&self, feature: FeatureId) -> &Feature {
        // A `FeatureId` is only ever made for a name that has a declaration.
        let declaration = self.declared_name(feature).declaration.unwrap_or_default();
        &self.syntax(feature.class).features[declaration]
    }
}

/// Class names.
impl<'a> Model<'a> {
    /// What a name means in prose or on the command line.
    pub fn resolve(&self, name: &str, from: Place) -> Resolution<'a> {
        self.names.resolve(name, from)
    }

    /// What a name in a class's code means. A formal generic is no class.
    pub fn referent(&self, word: Word) -> Option<ClassId> {
        let key = self.syntax(word.class).key(word.token);
        self.referents[word.class].get(&key).copied()
    }

    fn kernel_of(&self, class: ClassId) -> Kernel {
        let scope = self.names.visibility.scope_of(class);
        scope.map(|scope| self.kernels[scope]).unwrap_or_default()
    }

    fn loop_name(&self, class: ClassId) -> Option<LoopName> {
        self.workspace.scopes[self.names.visibility.scope_of(class)?].loop_name
    }

    /// The names that ECFs, the config and EiffelBase give to other classes. One may come twice.
    pub fn class_aliases(&self) -> impl Iterator<Item = &str> {
        self.names.aliases()
    }

    /// Every name that a class link may use.
    pub fn known_names(&self) -> Vec<&str> {
        let class_names = self.files.iter().map(|file| file.name.as_str());
        class_names.chain(self.names.other_names()).collect()
    }
}

impl Drop for Model<'_> {
    /// Freeing a million small blocks takes a while, and nothing has to wait for it.
    fn drop(&mut self) {
        let files = std::mem::take(&mut self.files);
        let flats = std::mem::take(&mut self.flats);
        let calls = std::mem::take(&mut self.calls);
        rayon::spawn(move || drop((files, flats, calls)));
    }
}
