//! Reads those classes of the libraries that the published classes need, and no others.
//!
//! A published class needs every class that it uses as a type. A library's class needs only those
//! in its interface, since a site never shows its routine bodies. A model for one class treats all
//! but that class and its ancestors as it does a library's.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::kernel::Kernel;
use super::lookup::Names;
use super::prose_names::classes_with_feature_links;
use crate::ecf::Workspace;
use crate::eiffel::{Key, KeyMap};
use crate::model::class_file::{ClassFile, Knowledge};
use crate::model::ids::{ClassId, Place, ProjectId};
use crate::support::ids::{Id, IdRange, IdVec};

const ANY: Key = Key::of("ANY");

/// The classes that a model must know all about.
#[derive(Clone, Copy)]
pub enum Focus<'n> {
    /// The published ones. Outside any project, the features of these further classes are asked for.
    Published(&'n [&'n str]),
    /// The one that has this name.
    Name(&'n str),
    Class(ClassId),
}

/// What the names in the classes mean, once the libraries have been read.
pub struct Linked<'a> {
    pub names: Names<'a>,
    /// For each class that has been read, what each class name in its code means.
    pub referents: IdVec<ClassId, KeyMap<ClassId>>,
    /// One for each scope.
    pub kernels: Vec<Kernel>,
}

/// Until a file is read, its class is taken to have the file's name. Where that proves wrong, names
/// may have been misread, so they are all looked up again.
pub fn read_needed<'a>(
    workspace: &'a Workspace,
    files: &mut IdVec<ClassId, ClassFile>,
    focus: Focus,
) -> Linked<'a> {
    loop {
        let names = Names::new(workspace, files);
        let scopes = 0..workspace.scopes.len();
        let kernels = scopes.map(|scope| Kernel::of_scope(scope, &names.visibility));
        let mut reader = LibraryReader {
            workspace,
            kernels: kernels.collect(),
            names,
            referents: vec![KeyMap::default(); files.len()].into(),
            files,
            family: None,
            has_found_misnamed_file: false,
        };
        let first_wave = reader.first_wave(focus);
        let reached = reader.follow_names(first_wave);
        reader.search_for_missing_parents(&reached);
        if !reader.has_found_misnamed_file {
            return Linked {
                names: reader.names,
                referents: reader.referents,
                kernels: reader.kernels,
            };
        }
    }
}

struct LibraryReader<'a, 'f> {
    workspace: &'a Workspace,
    files: &'f mut IdVec<ClassId, ClassFile>,
    names: Names<'a>,
    referents: IdVec<ClassId, KeyMap<ClassId>>,
    kernels: Vec<Kernel>,
    /// In a model for one class, that class and its ancestors.
    family: Option<FxHashSet<ClassId>>,
    has_found_misnamed_file: bool,
}

/// What the names in one class lead to.
struct Leads {
    referents: KeyMap<ClassId>,
    needed: Vec<ClassId>,
}

impl LibraryReader<'_, '_> {
    fn first_wave(&mut self, focus: Focus) -> Vec<ClassId> {
        let class = match focus {
            Focus::Published(named_elsewhere) => {
                let published = IdRange::up_to(self.workspace.sources.len());
                let named = self.named_outside_classes(named_elsewhere);
                return published.iter().chain(named).collect();
            }
            Focus::Name(name) => self.names.resolve(name, Place::Outside).class(),
            Focus::Class(class) => Some(class),
        };
        self.family = Some(self.read_with_ancestors(class));
        Vec::from_iter(class)
    }

    fn read_with_ancestors(&mut self, class: Option<ClassId>) -> FxHashSet<ClassId> {
        let mut family = FxHashSet::default();
        let mut due = Vec::from_iter(class);
        while let Some(heir) = due.pop() {
            if family.insert(heir) {
                self.read(&[heir]);
                let parents = self.parent_names(heir).into_iter();
                due.extend(parents.filter_map(|name| self.names.resolve_in_code(name, heir)));
            }
        }
        family
    }

    /// `ANY` is among them.
    fn parent_names(&self, heir: ClassId) -> Vec<Key> {
        let written = self.files[heir].syntax.parents.iter().map(|it| it.key);
        std::iter::once(ANY).chain(written).collect()
    }

    /// Goes in waves, each of which is read in parallel. Returns the classes that it has reached.
    fn follow_names(&mut self, mut wave: Vec<ClassId>) -> Vec<ClassId> {
        let mut is_reached: IdVec<ClassId, bool> = vec![false; self.files.len()].into();
        let mut reached = Vec::new();
        loop {
            wave.retain(|&class| !std::mem::replace(&mut is_reached[class], true));
            if wave.is_empty() {
                return reached;
            }
            self.read(&wave);
            let leads: Vec<Leads> = wave.par_iter().map(|&it| self.leads_of(it)).collect();
            let mut next_wave = Vec::new();
            for (&class, leads) in wave.iter().zip(leads) {
                self.referents[class] = leads.referents;
                next_wave.extend(leads.needed);
            }
            reached.append(&mut wave);
            wave = next_wave;
        }
    }

    fn named_outside_classes(&self, named_elsewhere: &[&str]) -> Vec<ClassId> {
        let mut classes = Vec::new();
        for name in named_elsewhere {
            classes.extend(self.names.resolve(name, Place::Outside).class());
        }
        for (index, project) in self.workspace.projects.iter().enumerate() {
            let place = Place::Project(ProjectId::from_index(index));
            for passage in &project.description {
                classes.extend(self.named_in_prose(&passage.markup, place));
            }
        }
        classes
    }

    fn named_in_prose(&self, text: &str, place: Place) -> impl Iterator<Item = ClassId> {
        let names = classes_with_feature_links(text).into_iter();
        names.filter_map(move |name| self.names.resolve(name, place).class())
    }

    fn leads_of(&self, class: ClassId) -> Leads {
        let file = &self.files[class];
        let mut referents = KeyMap::default();
        referents.reserve(file.supplier_names.len() + file.mentioned_names.len() + 1);
        let names = file.supplier_names.iter().chain(&file.mentioned_names);
        for &name in names.chain(&[ANY]) {
            if let Some(referent) = self.names.resolve_in_code(name, class) {
                referents.insert(name, referent);
            }
        }

        let is_in_focus = match &self.family {
            Some(family) => family.contains(&class),
            None => class.index() < self.workspace.sources.len(),
        };
        let mut needed_names = self.parent_names(class);
        if is_in_focus {
            needed_names.extend(&file.supplier_names);
        } else {
            needed_names.extend(file.names_in_interface());
        }
        let mut needed: Vec<ClassId> = needed_names
            .iter()
            .filter_map(|name| referents.get(name).copied())
            .collect();
        if is_in_focus {
            needed.extend(self.named_in_prose(&file.syntax.text, Place::Class(class)));
        }
        if let Some(scope) = self.names.visibility.scope_of(class) {
            needed.extend(self.kernels[scope].classes());
        }
        Leads { referents, needed }
    }

    /// Reads those of `classes` that have not been read.
    fn read(&mut self, classes: &[ClassId]) {
        let mut unread = Vec::new();
        for &class in classes {
            let file = &mut self.files[class];
            if file.knowledge == Knowledge::NameOnly {
                unread.push((class, file.unparsed.take()));
            }
        }
        let workspace = self.workspace;
        let read = unread.into_par_iter().filter_map(|(class, unparsed)| {
            let file = match unparsed {
                Some(text) => ClassFile::parse(text, &workspace.sources[class.index()].name),
                None => ClassFile::read_from_library(workspace.library_source(class.index())?),
            };
            Some((class, file))
        });
        let read: Vec<(ClassId, ClassFile)> = read.collect();
        for (class, file) in read {
            let is_misnamed = file.key != self.files[class].key || !file.may_hold_class();
            self.has_found_misnamed_file |= is_misnamed;
            self.files[class] = file;
        }
    }

    /// A parent that no file is named after may be in a file with another name. If an ECF has all
    /// of its libraries and still lacks a parent, all the files that it sees on the disk are read.
    fn search_for_missing_parents(&mut self, classes: &[ClassId]) {
        let mut scopes_to_read = FxHashSet::default();
        let orphans = classes.par_iter().filter(|&&it| self.lacks_parent(it));
        for &class in orphans.collect::<Vec<_>>() {
            let Some(scope) = self.names.visibility.scope_of(class) else {
                continue;
            };
            let libraries = self.workspace.scopes[scope].libraries.iter();
            let library_scopes: Option<Vec<usize>> = libraries.map(|it| it.scope).collect();
            if let Some(library_scopes) = library_scopes {
                scopes_to_read.insert(scope);
                scopes_to_read.extend(library_scopes);
            }
        }
        let mut on_disk = FxHashSet::default();
        for scope in scopes_to_read {
            for entry in &self.workspace.scopes[scope].classes {
                let source = self.workspace.library_source(entry.source);
                if source.is_some_and(|source| !source.is_builtin) {
                    on_disk.insert(ClassId::from_index(entry.source));
                }
            }
        }
        self.read(&Vec::from_iter(on_disk));
    }

    fn lacks_parent(&self, class: ClassId) -> bool {
        let mut parents = self.files[class].syntax.parents.iter();
        parents.any(|parent| !self.referents[class].contains_key(&parent.key))
    }
}
