//! From the clusters of an ECF to its class files.

use std::path::{Path, PathBuf};

use super::environment::Environment;
use super::file::{self, EcfFile};
use super::file_rules::{FileRules, PatternCache};
use super::inventory::Inventory;
use super::listing::{self, FoundFile};
use super::problems::{Loss, Problems};
use super::workspace::Source;
use crate::config::Settings;
use crate::support::element::Element;
use crate::support::paths;

pub struct ClusterReader<'a> {
    pub settings: &'a Settings,
    environment: &'a Environment<'a>,
    /// Saves walking folders again when the whole repository has been listed.
    inventory: Option<&'a Inventory>,
    patterns: PatternCache,
}

/// Which clusters make a page.
#[derive(Clone, Copy, Default)]
pub struct Choice<'a> {
    /// A cluster's name, or a prefix and `*`. `None` chooses all.
    pub only: Option<&'a str>,
    /// The names of clusters to leave out.
    pub ignore: &'a [String],
}

impl Choice<'_> {
    fn ignores(&self, name: &str) -> bool {
        self.ignore
            .iter()
            .any(|ignored| ignored.eq_ignore_ascii_case(name))
    }

    /// Whether `only` is given and matches this name.
    fn picks(&self, name: &str) -> bool {
        let Some(pattern) = self.only else {
            return false;
        };
        match pattern.strip_suffix('*') {
            Some(prefix) => name
                .get(..prefix.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(prefix)),
            None => name.eq_ignore_ascii_case(pattern),
        }
    }
}

/// What the chosen clusters of an ECF hold.
#[derive(Default)]
pub struct Contents<'a> {
    pub sources: Vec<Source>,
    /// The clusters that [`Choice::only`] matched.
    pub picked: Vec<&'a Element>,
    /// The folders, from the root, of the clusters that hold classes.
    pub folders: Vec<String>,
}

/// What a cluster takes from its target and from the clusters around it.
#[derive(Clone)]
struct Surroundings<'a> {
    /// The target, then those that it extends.
    lineage: &'a [&'a Element],
    rules: FileRules,
    /// The folder of the enclosing cluster.
    parent_folder: Option<PathBuf>,
    /// Whether all clusters are chosen, or an enclosing one is.
    is_chosen: bool,
}

impl<'a> ClusterReader<'a> {
    pub fn new(
        settings: &'a Settings,
        environment: &'a Environment<'a>,
        inventory: Option<&'a Inventory>,
    ) -> Self {
        Self {
            settings,
            environment,
            inventory,
            patterns: PatternCache::default(),
        }
    }

    /// Lists the classes in the chosen clusters of `targets`, which are some of `file`'s.
    pub fn read<'f>(
        &self,
        file: &'f EcfFile,
        targets: &[&'f Element],
        choice: Choice,
        problems: &mut Problems,
    ) -> Contents<'f> {
        let mut visit = Visit {
            reader: self,
            file,
            choice,
            contents: Contents::default(),
            problems,
        };
        for target in targets {
            visit.target(target);
        }
        visit.contents
    }

    fn list_classes(
        &self,
        folder: &Path,
        is_recursive: bool,
        problems: &mut Problems,
    ) -> Vec<FoundFile> {
        if let Some(inventory) = self.inventory
            && let Some(inside) = paths::below(&self.settings.root, folder)
        {
            return inventory.classes_in(&inside, is_recursive);
        }
        listing::classes_in(folder, is_recursive, self.settings, &mut problems.warnings)
    }
}

/// One pass over the clusters of one ECF.
struct Visit<'a, 'f> {
    reader: &'a ClusterReader<'a>,
    file: &'f EcfFile,
    choice: Choice<'a>,
    contents: Contents<'f>,
    problems: &'a mut Problems,
}

impl<'f> Visit<'_, 'f> {
    fn target(&mut self, target: &'f Element) {
        let lineage = self.file.lineage(target);
        let mut surroundings = Surroundings {
            lineage: &lineage,
            rules: FileRules::default(),
            parent_folder: None,
            is_chosen: self.choice.only.is_none(),
        };
        for ancestor in &lineage {
            self.add_rules(ancestor, &mut surroundings.rules);
        }
        for cluster in file::clusters(target) {
            self.cluster(cluster, &surroundings);
        }
    }

    /// Collects the classes of `cluster` if it is chosen, and visits the clusters inside it.
    fn cluster(&mut self, cluster: &'f Element, outer: &Surroundings) {
        let name = cluster.attribute("name").unwrap_or_default();
        if self.choice.ignores(name) {
            return;
        }
        let mut inner = outer.clone();
        if !outer.is_chosen && self.choice.picks(name) {
            self.contents.picked.push(cluster);
            inner.is_chosen = true;
        }
        let has_subclusters = file::clusters(cluster).next().is_some();
        if !inner.is_chosen && !has_subclusters {
            return;
        }
        let Some(folder) = self.folder_of(cluster, &inner) else {
            return;
        };

        self.add_rules(cluster, &mut inner.rules);
        if inner.is_chosen {
            self.collect_classes(cluster, &folder, &inner.rules);
        }
        inner.parent_folder = Some(folder);
        for subcluster in file::clusters(cluster) {
            self.cluster(subcluster, &inner);
        }
    }

    /// Where `cluster` lies. It is a problem if a chosen cluster's folder cannot be found.
    fn folder_of(&mut self, cluster: &Element, surroundings: &Surroundings) -> Option<PathBuf> {
        let location = cluster.attribute("location").unwrap_or_default();
        let located = self.reader.environment.locate(
            self.file,
            surroundings.lineage,
            location,
            surroundings.parent_folder.as_deref(),
        );
        if !surroundings.is_chosen {
            return located.ok();
        }
        match located {
            Ok(folder) if folder.is_dir() => return Some(folder),
            Ok(_) => {
                let name = cluster.attribute("name").unwrap_or_default();
                let message = format!("the folder of cluster `{name}` is missing: {location}");
                self.problems.warn(message, self.file, cluster);
            }
            Err(cause) => self
                .problems
                .bad_location(&cause, Loss::Classes, self.file, cluster),
        }
        None
    }

    fn add_rules(&mut self, owner: &Element, rules: &mut FileRules) {
        rules.add_those_of(owner, self.file, &self.reader.patterns, self.problems);
    }

    fn collect_classes(&mut self, cluster: &Element, folder: &Path, rules: &FileRules) {
        let is_recursive = file::is_set(cluster, "recursive");
        let mut classes = self
            .reader
            .list_classes(folder, is_recursive, self.problems);
        classes.retain(|class| !rules.exclude_file(&class.name));
        if classes.is_empty() {
            return;
        }

        let site_folder = self.file.site_path(folder, &self.reader.settings.root);
        for class in classes {
            let name = if site_folder.is_empty() {
                class.name
            } else {
                format!("{site_folder}/{}", class.name)
            };
            self.contents.sources.push(Source {
                name,
                path: class.path,
                is_override: cluster.name == "override",
                is_hidden: file::is_set(cluster, "hidden"),
                projects: Vec::new(),
            });
        }
        self.contents.folders.push(site_folder);
    }
}
