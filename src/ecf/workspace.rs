//! What the ECFs of a repository come to: its projects, their class files and what each can see.

use std::hash::{Hash, Hasher};
use std::path::PathBuf;

use crate::support::paths;

#[derive(Debug, Default)]
pub struct Workspace {
    pub projects: Vec<Project>,
    /// Sorted by name.
    pub sources: Vec<Source>,
    pub scopes: Vec<Scope>,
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
    pub is_library: bool,
    /// The folders of its clusters.
    pub folders: Vec<String>,
    /// An index in [`Workspace::scopes`].
    pub scope: usize,
    /// Indexes in [`Workspace::sources`], in order.
    pub sources: Vec<usize>,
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

/// A class file.
#[derive(Debug, Default)]
pub struct Source {
    /// Its path from the root, or one under `_external/`.
    pub name: String,
    pub path: PathBuf,
    /// Whether it lies in an `<override>` cluster.
    pub is_override: bool,
    /// Whether it lies in a cluster that is hidden from the library's clients.
    pub is_hidden: bool,
    /// The projects that hold it. The first is its home.
    pub projects: Vec<usize>,
}

/// What the classes of one ECF can see. The pages of one ECF's clusters share a scope, and so do
/// the variants of one project.
#[derive(Debug, Default, Hash)]
pub struct Scope {
    pub libraries: Vec<Library>,
    /// Alias, and the name of the class that it means.
    pub aliases: Vec<(String, String)>,
}

/// A library as one ECF uses it.
#[derive(Debug, Hash)]
pub struct Library {
    pub name: String,
    /// `None` when the library is not part of the site.
    pub scope: Option<usize>,
    /// For one of EiffelStudio's own libraries, its folder there.
    pub ise_folder: Option<String>,
    /// What the ECF puts before the name of each of the library's classes.
    pub prefix: Option<String>,
    /// Old name and new name.
    pub renamings: Vec<(String, String)>,
}
