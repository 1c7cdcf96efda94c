//! Reduces the libraries of an EiffelStudio installation to what the built-in tree keeps of them.
//!
//! A reduced ECF has one target. Each of its clusters is one folder, and all its
//! locations start with `$ISE_LIBRARY`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::class_files::clusters::ClusterReader;
use super::class_files::folders::FolderCache;
use super::class_files::inventory::Inventory;
use super::graph::{EcfGraph, System};
use super::graph_loading;
use super::locations::environment::Environment;
use super::locations::installation::Installation;
use super::syntax::pecf::to_xml;
use super::visibility::library_sources::SourceIndex;
use super::visibility::scope_reading::Extent;
use super::visibility::scopes::{ScopeBuilder, Scopes};
use super::workspace::{Library, Scope};
use crate::builtin::{self, File, class_names};
use crate::config::Settings;
use crate::support::diagnostic::Diagnostic;
use crate::support::element::{Attribute, Element};
use crate::support::paths;

/// The name of the one target of a reduced ECF.
const TARGET: &str = "library";

pub struct ReducedLibraries {
    pub ecfs: Vec<File>,
    /// The tree paths of the classes that those ECFs hold.
    pub classes: BTreeSet<String>,
    /// The tree paths of all the installation's classes, whether or not an ECF holds them.
    pub all_classes: Vec<String>,
}

/// The root of `settings` is the installation. No variable of the process has any effect.
pub fn reduce_libraries(settings: &Settings, warnings: &mut Vec<Diagnostic>) -> ReducedLibraries {
    let inventory = Inventory::take(settings, warnings);
    let mut library_ecfs: Vec<_> = inventory.ecfs.iter().collect();
    library_ecfs.retain(|ecf| class_names::is_part_of_library(&ecf.name));

    let mut environment = Environment::without_process(settings);
    environment.installation = Installation::only(settings.root.clone());
    let paths = library_ecfs.iter().map(|ecf| ecf.path.clone()).collect();
    let graph = graph_loading::load(paths, &mut environment);
    let reader = ClusterReader::new(&graph, &environment, FolderCache::new(settings, None));
    let mut builder = ScopeBuilder::new(
        &reader,
        SourceIndex::new(&[], &environment.installation, &[]),
    );

    let mut ecfs = Vec::new();
    for ecf in library_ecfs {
        if let Ok(system) = graph.system(graph.node_at(&ecf.path))
            && system.file.library_target().is_some()
        {
            builder.scope_for(vec![system], Extent::LibraryTargets);
            if system.file.path != ecf.path {
                ecfs.push(redirection(&ecf.name, system, &settings.root));
            }
        }
    }
    let scopes = builder.finish();
    let reducer = Reducer::new(&scopes, &graph, &settings.root);
    ecfs.extend(reducer.ecfs());
    ReducedLibraries {
        ecfs,
        classes: reducer.class_paths.into_iter().collect(),
        all_classes: inventory.classes.into_iter().map(|it| it.name).collect(),
    }
}

fn redirection(tree_path: &str, destination: System, root: &Path) -> File {
    let location = location(&paths::relative(root, &destination.file.path));
    File {
        path: tree_path.to_owned(),
        text: to_xml(&element("redirection", vec![location])),
    }
}

/// Writes scopes back as ECFs.
struct Reducer<'a> {
    scopes: &'a [Scope],
    /// The tree path of each scope's ECF.
    ecf_paths: Vec<String>,
    /// The tree path of each class, by its index.
    class_paths: Vec<String>,
    /// The names of the class files in each folder.
    folder_files: BTreeMap<String, BTreeSet<String>>,
}

/// What the classes of one reduced cluster have in common. Clusters are written in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ClusterKey<'a> {
    is_for_other_platform: bool,
    folder: &'a str,
    is_hidden: bool,
    is_override: bool,
    aliases: &'a [(String, String)],
}

impl<'a> Reducer<'a> {
    fn new(scopes: &'a Scopes, graph: &EcfGraph, root: &Path) -> Self {
        let mut ecf_paths = vec![String::new(); scopes.scopes.len()];
        for (&node, &scope) in &scopes.scope_of {
            if let Ok(file) = graph.file(node) {
                ecf_paths[scope] = paths::relative(root, &file.path);
            }
        }
        let mut class_paths = Vec::new();
        let mut folder_files: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for source in &scopes.library_sources {
            let path = paths::relative(root, &source.path);
            let files = folder_files
                .entry(paths::folder(&path).to_owned())
                .or_default();
            files.insert(paths::file_name(&path).to_owned());
            class_paths.push(path);
        }
        Self {
            scopes: &scopes.scopes,
            ecf_paths,
            class_paths,
            folder_files,
        }
    }

    fn ecfs(&self) -> Vec<File> {
        let mut ecfs = Vec::new();
        for (scope, path) in self.scopes.iter().zip(&self.ecf_paths) {
            let mut target = element("target", vec![attribute("name", TARGET)]);
            target
                .children
                .extend(name_pairs("mapping", &scope.aliases));
            target
                .children
                .extend(scope.libraries.iter().filter_map(|it| self.library(it)));
            target.children.extend(self.clusters(scope));

            let mut system = parent_element("system", vec![target]);
            system.attributes.push(attribute("library_target", TARGET));
            ecfs.push(File {
                path: path.clone(),
                text: to_xml(&system),
            });
        }
        ecfs
    }

    /// `None` for a library that was not found, and for one that will be implied again.
    fn library(&self, library: &Library) -> Option<Element> {
        if library.is_implied {
            return None;
        }
        let ecf = &self.ecf_paths[library.scope?];
        let mut reduced = element(
            "library",
            vec![attribute("name", &library.name), location(ecf)],
        );
        if let Some(prefix) = &library.prefix {
            reduced.attributes.push(attribute("prefix", prefix));
        }
        reduced.children = name_pairs("renaming", &library.renamings);
        Some(reduced)
    }

    fn clusters(&self, scope: &Scope) -> Vec<Element> {
        let mut groups: BTreeMap<ClusterKey, BTreeSet<String>> = BTreeMap::new();
        for class in &scope.classes {
            let path = &self.class_paths[class.source];
            let key = ClusterKey {
                is_for_other_platform: class.is_for_other_platform,
                folder: paths::folder(path),
                is_hidden: class.is_hidden,
                is_override: class.is_override,
                aliases: &class.aliases,
            };
            groups
                .entry(key)
                .or_default()
                .insert(paths::file_name(path).to_owned());
        }
        groups
            .iter()
            .map(|(key, files)| self.cluster(key, files))
            .collect()
    }

    /// A cluster that holds exactly `files`, which are some of those in its folder.
    fn cluster(&self, key: &ClusterKey, files: &BTreeSet<String>) -> Element {
        let kind = if key.is_override {
            "override"
        } else {
            "cluster"
        };
        let mut cluster = element(kind, vec![location(key.folder)]);
        if key.is_hidden {
            cluster.attributes.push(attribute("hidden", "true"));
        }
        cluster.children = name_pairs("mapping", key.aliases);
        if key.is_for_other_platform {
            let not_unix = element("platform", vec![attribute("excluded_value", "unix")]);
            cluster
                .children
                .push(parent_element("condition", vec![not_unix]));
        }

        let others = self.folder_files[key.folder].difference(files);
        let patterns: Vec<_> = others.map(|file| regex::escape(file)).collect();
        if !patterns.is_empty() {
            let mut exclude = element("exclude", Vec::new());
            exclude.text = format!("^/({})$", patterns.join("|"));
            cluster
                .children
                .push(parent_element("file_rule", vec![exclude]));
        }
        cluster
    }
}

fn name_pairs(kind: &str, pairs: &[(String, String)]) -> Vec<Element> {
    let mut elements = Vec::new();
    for (old_name, new_name) in pairs {
        let names = vec![
            attribute("old_name", old_name),
            attribute("new_name", new_name),
        ];
        elements.push(element(kind, names));
    }
    elements
}

fn location(tree_path: &str) -> Attribute {
    attribute("location", &format!("{}/{tree_path}", builtin::ROOT))
}

fn attribute(name: &str, value: &str) -> Attribute {
    Attribute {
        name: name.to_owned(),
        value: value.to_owned(),
        ..Attribute::default()
    }
}

fn element(name: &str, attributes: Vec<Attribute>) -> Element {
    Element {
        name: name.to_owned(),
        attributes,
        ..Element::default()
    }
}

fn parent_element(name: &str, children: Vec<Element>) -> Element {
    Element {
        children,
        ..element(name, Vec::new())
    }
}
