//! What the classes mean together: names, inheritance, clients and tests. It is read-only once
//! built.
//!
//! Each file in and below this folder adds the methods for one subject to [`Model`].

mod basic_types;
mod calls;
mod class_file;
mod facts;
mod ids;
mod inference;
mod inheritance;
mod names;
mod notes;
mod source_text;
mod types;
mod typing;
mod uses;

use std::mem;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

pub use calls::{Call, Calls};
pub use class_file::Knowledge;
pub use ids::{ClassId, FeatureId, Place, ProjectId, Word};
pub use inference::{CallInHeir, InheritedAssertion};
pub use inheritance::flat::{Ancestor, Member};
pub use inheritance::lineage::Lineage;
pub use inheritance::parents::Inheritance;
pub use inheritance::versions::{Precursors, Version};
pub use names::library_reading::Focus;
pub use names::lookup::Resolution;
pub use notes::NoteField;
pub use source_text::SourceText;
pub use types::{AnchorStart, Type, TypeKind};
pub use typing::conformance::Voidness;
pub use typing::signatures::Signature;
pub use uses::examples::Example;
pub use uses::redeclarations::Redeclaration;
pub use uses::tables::UseTables;
pub use uses::tested_by::Test;
pub use uses::trees::Tree;

use crate::ecf::{LoopName, Project, Workspace};
use crate::eiffel::{Class, Feature, Key, KeyMap, Name};
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::{Id, IdRange, IdVec};
use class_file::ClassFile;
use inheritance::flat::Flat;
use inheritance::parent_links::{self, ParentLink};
use names::kernel::Kernel;
use names::library_reading;
use names::lookup::{self, Names};
use uses::relations::Relations;

/// Classes differ a thousandfold in size, and generated giants lie side by side. So they are handed
/// to threads in small batches.
pub const CLASSES_PER_BATCH: usize = 2;

pub struct Model<'a> {
    workspace: &'a Workspace,
    files: IdVec<ClassId, ClassFile>,
    names: Names<'a>,
    /// For each class, what each class name in its code means.
    referents: IdVec<ClassId, KeyMap<ClassId>>,
    parents: IdVec<ClassId, Vec<ParentLink>>,
    relations: OnceLock<Relations>,
    flats: IdVec<ClassId, OnceLock<Flat>>,
    /// One for each scope.
    kernels: Vec<Kernel>,
    /// The old name in every `rename` clause. Any other name is the same in all descendants.
    renamed_names: FxHashSet<Key>,
    calls: IdVec<ClassId, OnceLock<Calls>>,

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
        Self::of_classes(
            workspace,
            texts,
            Focus::Published(named_elsewhere),
            warnings,
        )
    }

    /// Like [`Self::build`], for views of single classes, which can show a library's bodies.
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
        let parsed = texts
            .into_par_iter()
            .zip(&workspace.sources)
            .with_max_len(CLASSES_PER_BATCH)
            .map(|(text, source)| parse(text, &source.name));
        let unread = workspace.library_sources.par_iter().map(ClassFile::unread);
        let mut files = parsed.chain(unread).collect();
        let linked = library_reading::read_needed(workspace, &mut files, focus);
        for (file, source) in files.iter().zip(&workspace.sources) {
            warnings.extend(file.syntax_warnings(&source.path));
        }
        let renamed_names = files.iter().flat_map(ClassFile::renamed_names).collect();
        let mut model = Self {
            workspace,
            flats: files.iter().map(|_| OnceLock::new()).collect(),
            calls: files.iter().map(|_| OnceLock::new()).collect(),
            renamed_names,
            files,
            kernels: linked.kernels,

            names: linked.names,
            referents: linked.referents,
            parents: IdVec::default(),
            relations: OnceLock::new(),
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
}

/// What one class's file says by itself.
impl<'a> Model<'a> {
    /// The published classes, in the order of their paths.
    pub fn classes(&self) -> IdRange<ClassId> {
        IdRange::up_to(self.workspace.sources.len())
    }

    /// The published classes, and then those of the libraries.
    pub fn all_classes(&self) -> IdRange<ClassId> {
        IdRange::up_to(self.workspace.sources.len() + self.workspace.library_sources.len())
    }

    /// The indexes in the workspace of the libraries' files that were read from the disk, each with
    /// the hash of its text.
    pub fn library_files_read(&self) -> Vec<(usize, u64)> {
        let classes = self.all_classes().iter().skip(self.classes().len());
        let read = classes.filter(|&class| self.knowledge(class) == Knowledge::Text);
        read.map(|class| (class.index(), self.text_hash(class)))
            .collect()
    }

    /// The class whose file has this path from the root.
    pub fn class_at(&self, path: &str) -> Option<ClassId> {
        let sources = &self.workspace.sources;
        let found = sources.binary_search_by_key(&path, |source| &source.name);
        found.ok().map(ClassId::from_index)
    }

    #[inline]
    pub fn syntax(&self, class: ClassId) -> &Class {
        &self.files[class].syntax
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

    pub fn word(&self, word: Word) -> &str {
        self.syntax(word.class).word(word.token)
    }

    pub fn declared_name(&self, feature: FeatureId) -> &Name {
        &self.syntax(feature.class).names[feature.name]
    }

    pub fn declaration(&self, feature: FeatureId) -> &Feature {
        let syntax = self.syntax(feature.class);
        // A `FeatureId` is only ever made for a name that has a declaration.
        let declaration = syntax.names[feature.name].declaration.unwrap_or_default();
        &syntax.features[declaration]
    }
}

/// Class names.
impl<'a> Model<'a> {
    /// What a name means in prose or on the command line.
    pub fn resolve(&self, name: &str, from: Place) -> Resolution<'a> {
        self.names.resolve(name, from)
    }

    /// Whether any published class has a formal generic with this name.
    pub fn some_class_has_formal(&self, name: &str) -> bool {
        let mut classes = self.classes().iter();
        classes.any(|class| self.syntax(class).has_formal(name))
    }

    /// What a name in a class's code means. A formal generic is no class.
    pub fn referent(&self, word: Word) -> Option<ClassId> {
        let key = self.syntax(word.class).key(word.token);
        self.referents[word.class].get(&key).copied()
    }

    /// Each class name in the code of `class`, with what it means there, in no order.
    pub fn referents_of(&self, class: ClassId) -> impl Iterator<Item = (Key, ClassId)> {
        self.referents[class].iter().map(|(&name, &it)| (name, it))
    }

    /// Its known parents, and the classes that its code may use without naming them.
    pub fn implied_classes(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let has_code = self.knowledge(class) != Knowledge::NameOnly;
        let kernel = has_code.then(|| self.kernel_of(class).classes());
        self.parent_classes(class)
            .chain(kernel.into_iter().flatten())
    }

    fn kernel_of(&self, class: ClassId) -> Kernel {
        let scope = self.names.visibility.scope_of(class);
        scope.map(|scope| self.kernels[scope]).unwrap_or_default()
    }

    pub fn loop_name(&self, class: ClassId) -> Option<LoopName> {
        self.workspace.scopes[self.names.visibility.scope_of(class)?].loop_name
    }

    /// The names that ECFs, the config and EiffelBase give to other classes. One may come twice.
    pub fn class_aliases(&self) -> impl Iterator<Item = &str> {
        lookup::aliases(self.workspace)
    }

    /// Every name that a class link may use.
    pub fn known_names(&self) -> Vec<&str> {
        let files = self.files.iter();
        let class_names = files.map(|file| file.name.as_str());
        class_names.chain(self.names.other_names()).collect()
    }
}

impl Drop for Model<'_> {
    /// Freeing a million small blocks takes a while, and nothing has to wait for it.
    fn drop(&mut self) {
        let files = mem::take(&mut self.files);
        let flats = mem::take(&mut self.flats);
        let calls = mem::take(&mut self.calls);
        rayon::spawn(move || drop((files, flats, calls)));
    }
}
