//! What the ECFs of a repository come to: its projects, their class files and what each can see.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, Hasher};
use std::path::PathBuf;

use super::syntax::iteration::LoopName;
use crate::builtin;
use crate::support::diagnostic::Diagnostic;
use crate::support::paths;
use crate::support::text::loose_key;

/// Folders that may hold a whole repository or project, and then say nothing about its parts.
pub const WRAPPER_FOLDERS: [&str; 3] = ["src", "source", "trunk"];

#[derive(Debug, Default)]
pub struct Workspace {
    pub projects: Vec<Project>,
    /// The classes that get pages, sorted by name.
    pub sources: Vec<Source>,
    /// The other classes that a scope holds. The one at `i` has the index `sources.len() + i`.
    pub library_sources: Vec<LibrarySource>,
    /// Those of the projects, then those of the libraries that have no page.
    pub scopes: Vec<Scope>,
    /// The names of all classes below `$ISE_EIFFEL`, as [`builtin::class_names::table`] lists them.
    pub installed_names: String,
    /// The classes and ECFs that are published only because git tracks them, although its rules
    /// ignore them. What is wrong in them is a note.
    pub tracked_but_ignored: BTreeSet<String>,
}

impl Workspace {
    /// The library that the repository is there for: the one with its name, or else one at its top,
    /// or else the most used, or else the largest.
    pub fn main_library(&self, repository_name: &str) -> Option<&Project> {
        let libraries = self.projects.iter().filter(|it| it.is_library());
        libraries.min_by_key(|library| {
            let has_other_name = loose_key(&library.name) != loose_key(repository_name);
            let lies_deeper = library.page.contains('/');
            (
                has_other_name,
                lies_deeper,
                Reverse(library.users),
                Reverse(library.own_class_count()),
            )
        })
    }

    /// The class with this index, unless it is published.
    pub fn library_source(&self, index: usize) -> Option<&LibrarySource> {
        self.library_sources
            .get(index.checked_sub(self.sources.len())?)
    }
}

/// What one project page shows: an ECF, some of its clusters, or a folder that no ECF covers.
#[derive(Debug, Default, Hash)]
pub struct Project {
    /// The path that its page wants, without `.html`.
    pub page: String,
    /// The path of its ECF from the root.
    pub ecf: Option<String>,
    /// The cluster, or the prefix of the clusters, that the config picked from the ECF.
    pub cluster: Option<String>,
    /// The system's name.
    pub name: String,
    pub title: String,
    pub description: Vec<Passage>,
    pub category: String,
    /// The category in the plural.
    pub category_heading: String,
    pub sub_category: Option<String>,
    /// Whether the category takes it for a library. The anchors of the site map depend on that, so
    /// it follows the ECF's `<root>` alone, where `kind` also weighs targets and folders.
    pub is_filed_as_library: bool,
    pub kind: ProjectKind,
    /// The heading that it stands under on the built-in front page, and the sub-heading.
    pub section: String,
    pub group: Option<String>,
    /// How many other projects of the site name it as a library.
    pub users: usize,
    /// The folders of its clusters.
    pub folders: Vec<String>,
    /// An index in [`Workspace::scopes`].
    pub scope: usize,
    /// Indexes in [`Workspace::sources`], in order.
    pub sources: Vec<usize>,
    /// Those of `sources` that are not of the project's own kind, such as a library's tests.
    pub sources_apart: BTreeMap<usize, ProjectKind>,
}

impl Project {
    pub fn is_library(&self) -> bool {
        self.kind == ProjectKind::Library
    }

    /// The folders that are its own: that of its ECF or its loose classes, and the one above if
    /// that is a mere `src`.
    pub fn home_folders(&self) -> Vec<&str> {
        let folder = paths::folder(&self.page);
        if WRAPPER_FOLDERS.contains(&paths::file_name(folder)) {
            vec![folder, paths::folder(folder)]
        } else {
            vec![folder]
        }
    }

    /// How many classes it has, without those that stand apart.
    pub fn own_class_count(&self) -> usize {
        self.sources.len() - self.sources_apart.len()
    }
}

/// What a project, or a class in one, is for. The order is that of the front page.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum ProjectKind {
    Library,
    Application,
    Example,
    Test,
    /// Nothing says what these classes are for: no ECF covers them, or only a target that neither
    /// is the library nor runs.
    #[default]
    Other,
}

impl ProjectKind {
    pub fn heading(self) -> &'static str {
        match self {
            Self::Library => "Libraries",
            Self::Application => "Applications",
            Self::Example => "Examples",
            Self::Test => "Tests",
            Self::Other => "Other classes",
        }
    }
}

/// Markup, with the file that it comes from so that its links can be reported there.
#[derive(Debug)]
pub struct Passage {
    pub markup: String,
    /// From the root, unless it lies outside.
    pub file: String,
    /// The whole text of that file.
    pub source: String,
    /// Where in `source` the passage starts.
    pub offset: usize,
    /// How many bytes at its start stand where a title would. A broken link there is only a note.
    pub title_length: usize,
}

impl Hash for Passage {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.markup.hash(state);
        // A Pyxis config and its YAML must give the same state files, though their texts differ.
        let is_in_config = paths::has_extension(&self.file, &["pyx", "yaml", "yml"]);
        if !is_in_config {
            self.file.hash(state);
            self.source.hash(state);
            self.offset.hash(state);
        }
    }
}

/// A class file that gets pages.
#[derive(Debug, Default)]
pub struct Source {
    /// Its path from the root, or one under `_external/`.
    pub name: String,
    pub path: PathBuf,
    /// Whether it lies in an `<override>` cluster.
    pub is_override: bool,
    /// Whether it lies in a cluster that is hidden from the library's clients.
    pub is_hidden: bool,
    /// What it is in its home. A class of a library's test target is a `Test`.
    pub kind: ProjectKind,
    /// The projects that hold it. The first is its home.
    pub projects: Vec<usize>,
}

impl Hash for Source {
    /// The path is left out, so that the hash is the same on every machine.
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Self {
            name,
            path: _,
            is_override,
            is_hidden,
            kind,
            projects,
        } = self;
        (name, is_override, is_hidden, kind, projects).hash(state);
    }
}

/// A class file that gets no page, but that published classes may inherit from or name.
#[derive(Debug)]
pub struct LibrarySource {
    /// The stem of its file's name, in upper case. The class inside may have another name.
    pub name: String,
    /// For a built-in class this starts with the text `$ISE_LIBRARY`, and is not on the disk.
    pub path: PathBuf,
    /// Whether its text is only an interface, with no comment, assertion or body.
    pub is_builtin: bool,
    /// For a class of EiffelStudio's, on the disk or built in: `library/<name>`, where eiffel.org
    /// documents it under `<name>`, or else the class's own folder under `contrib/` or `unstable/`.
    pub ise_path: Option<String>,
    /// The URL of its source page, on a site that `library_sites` names.
    pub site_url: Option<String>,
}

impl LibrarySource {
    /// The class's Eiffel text.
    pub fn read_text(&self) -> Result<String, Diagnostic> {
        builtin::read_from_tree_or_disk(&self.path, &mut Vec::new())
    }
}

impl Hash for LibrarySource {
    /// The path is left out, so that the hash is the same on every machine. So is the text.
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
        self.is_builtin.hash(state);
        self.ise_path.hash(state);
        self.site_url.hash(state);
    }
}

/// What the classes of one ECF can see. The pages of one ECF's clusters share a scope, and so do
/// the variants of one project. In each list, the first item that has a name gives its meaning.
#[derive(Debug, Default, Hash)]
pub struct Scope {
    /// The classes of its own clusters, and of the targets that it extends in other files,
    /// published or not. Those of the usual platform come first.
    pub classes: Vec<ScopeClass>,
    /// Its direct libraries: those of the usual platform, those of others, then the implied ones.
    pub libraries: Vec<Library>,
    /// Alias, and the name of the class that it means: from the config, then from the `<mapping>`
    /// elements of its targets. Those of its libraries are in their own scopes.
    pub aliases: Vec<(String, String)>,
    /// `None` where no ECF says.
    pub loop_name: Option<LoopName>,
}

/// A class as one ECF holds it.
#[derive(Debug, Default, Hash)]
pub struct ScopeClass {
    /// An index in [`Workspace::sources`], or past their end in [`Workspace::library_sources`].
    pub source: usize,
    /// Whether its cluster is marked `hidden`.
    pub is_hidden: bool,
    /// Whether it lies in an `<override>`, and so replaces any other class of its name.
    pub is_override: bool,
    /// Whether the ECF's clients see it: it is in the library target, and not hidden.
    pub is_exported: bool,
    /// Whether a condition leaves it out on the usual platform, which is Unix without .NET.
    pub is_for_other_platform: bool,
    /// The mappings of its cluster and of those around it, which hold for names written in this
    /// class and come before [`Scope::aliases`].
    pub aliases: Vec<(String, String)>,
}

/// A library as one ECF uses it.
#[derive(Clone, Debug, Default, Hash)]
pub struct Library {
    pub name: String,
    /// An index in [`Workspace::scopes`], or `None` if the library was not found.
    pub scope: Option<usize>,
    /// What the ECF puts before the name of each of the library's classes, after any renaming.
    pub prefix: Option<String>,
    /// Old name and new name.
    pub renamings: Vec<(String, String)>,
    /// Whether the library target uses it, and not only another target such as the tests.
    pub is_in_library_target: bool,
    /// Whether no `<library>` names it. Then it is a precompile or one of its libraries, a parent
    /// target's file that was not found, or the library that gives `ANY` to a scope without one.
    pub is_implied: bool,
    /// Whether a variant such as `x-safe.ecf` names it, and not the ECF that the page stands for.
    pub is_of_variant: bool,
}

#[cfg(test)]
impl Workspace {
    /// One project, in which the classes at these paths all see each other.
    pub fn of_files(paths: impl Iterator<Item = String>) -> Self {
        let source = |name| Source {
            name,
            projects: vec![0],
            ..Source::default()
        };
        let entry = |source| ScopeClass {
            source,
            ..ScopeClass::default()
        };
        let sources: Vec<_> = paths.map(source).collect();
        Self {
            projects: vec![Project::default()],
            scopes: vec![Scope {
                classes: (0..sources.len()).map(entry).collect(),
                ..Scope::default()
            }],
            sources,
            ..Self::default()
        }
    }
}
