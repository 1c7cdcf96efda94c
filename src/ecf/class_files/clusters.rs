//! From the clusters of an ECF to its class files.

use std::path::{Path, PathBuf};

use super::file_rules::{FileRules, PatternCache};
use super::folders::FolderCache;
use super::listing::FoundFile;
use crate::builtin;
use crate::ecf::graph::{EcfGraph, EcfTarget};
use crate::ecf::locations::conditions;
use crate::ecf::locations::environment::{Context, Environment};
use crate::ecf::problems::{Loss, Problems};
use crate::ecf::syntax::file::{self, EcfFile};
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::element::Element;

pub struct ClusterReader<'a> {
    pub graph: &'a EcfGraph,
    pub environment: &'a Environment<'a>,
    folders: FolderCache<'a>,
    patterns: PatternCache,
}

/// Which clusters to read, and what for.
#[derive(Clone, Copy, Default)]
pub struct Choice<'a> {
    /// A cluster's name, or a prefix and `*`. `None` chooses all.
    pub only: Option<&'a str>,
    /// The names of clusters to leave out.
    pub ignore: &'a [String],
    /// Whether the classes get pages. Built-in classes and those that git ignores never do.
    pub is_for_pages: bool,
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

/// What the chosen clusters of some targets hold.
#[derive(Default)]
pub struct Contents<'a> {
    /// Those that hold classes, in the order in which they are written.
    pub clusters: Vec<Cluster<'a>>,
    /// The clusters that [`Choice::only`] matched.
    pub picked: Vec<&'a Element>,
}

pub struct Cluster<'a> {
    pub target: EcfTarget<'a>,
    pub folder: PathBuf,
    pub is_override: bool,
    pub is_hidden: bool,
    /// Whether it is a `<tests>` element, or lies in one.
    pub is_for_tests: bool,
    /// From its `<mapping>` elements, then from those of the clusters around it.
    pub aliases: Vec<(String, String)>,
    pub classes: Vec<ClusterClass>,
}

pub struct ClusterClass {
    pub file: FoundFile,
    /// Whether a condition leaves it out on the usual platform.
    pub is_for_other_platform: bool,
}

/// What a cluster takes from its target and from the clusters around it.
#[derive(Clone, Default)]
struct Inherited {
    rules: FileRules,
    aliases: Vec<(String, String)>,
    /// The folder of the enclosing cluster.
    parent_folder: Option<PathBuf>,
    /// Whether all clusters are chosen, or an enclosing one is.
    is_chosen: bool,
    is_for_tests: bool,
    is_for_other_platform: bool,
}

impl<'a> ClusterReader<'a> {
    pub fn new(
        graph: &'a EcfGraph,
        environment: &'a Environment<'a>,
        folders: FolderCache<'a>,
    ) -> Self {
        Self {
            graph,
            environment,
            folders,
            patterns: PatternCache::default(),
        }
    }

    /// Lists the classes in the chosen clusters of `targets`.
    pub fn read(
        &self,
        targets: &[EcfTarget<'a>],
        choice: Choice,
        problems: &mut Problems,
    ) -> Contents<'a> {
        let mut contents = Contents::default();
        for &target in targets {
            let lineage = self.graph.lineage(target);
            let elements: Vec<_> = lineage.iter().map(|it| it.element).collect();
            let mut visit = TargetVisitor {
                reader: self,
                target,
                context: Context::in_target(target.system.file, &elements),
                choice,
                contents: &mut contents,
                problems,
            };
            visit.target(&lineage);
        }
        contents
    }
}

/// One pass over the clusters of one target.
struct TargetVisitor<'v, 'a> {
    reader: &'v ClusterReader<'a>,
    target: EcfTarget<'a>,
    context: Context<'v>,
    choice: Choice<'v>,
    contents: &'v mut Contents<'a>,
    problems: &'v mut Problems,
}

impl<'a> TargetVisitor<'_, 'a> {
    fn target(&mut self, lineage: &[EcfTarget]) {
        let mut surroundings = Inherited {
            is_chosen: self.choice.only.is_none(),
            ..Inherited::default()
        };
        for ancestor in lineage {
            self.add_rules(
                ancestor.element,
                ancestor.system.file,
                &mut surroundings.rules,
            );
        }
        for cluster in file::clusters(self.target.element) {
            self.cluster(cluster, &surroundings);
        }
    }

    /// Collects the classes of `cluster` if it is chosen, and visits the clusters inside it.
    fn cluster(&mut self, cluster: &'a Element, outer: &Inherited) {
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

        self.add_rules(cluster, self.context.file, &mut inner.rules);
        inner.aliases = [file::name_pairs(cluster, "mapping"), inner.aliases].concat();
        inner.is_for_other_platform |= !self.holds_usually(cluster);
        inner.is_for_tests |= cluster.name == "tests";
        if inner.is_chosen {
            self.collect_classes(cluster, &folder, &inner);
        }
        inner.parent_folder = Some(folder);
        for subcluster in file::clusters(cluster) {
            self.cluster(subcluster, &inner);
        }
    }

    /// Where `cluster` lies. It is a problem if a chosen cluster's folder cannot be found.
    fn folder_of(&mut self, cluster: &Element, surroundings: &Inherited) -> Option<PathBuf> {
        let location = cluster.attribute("location").unwrap_or_default();
        let context = Context {
            parent_folder: surroundings.parent_folder.as_deref(),
            ..self.context
        };
        let located = self.reader.environment.locate(location, context);
        if !surroundings.is_chosen {
            return located.ok();
        }
        match located {
            Ok(folder) if builtin::is_builtin(&folder) || folder.is_dir() => return Some(folder),
            // Gobo's test tool makes this folder when the tests are run.
            Ok(_) if location.to_uppercase().contains("TESTGEN") => {}
            Ok(_) => {
                let name = cluster.attribute("name").unwrap_or_default();
                let message = format!("the folder of cluster `{name}` is missing: {location}");
                let severity = if self.may_be_absent(cluster, location) {
                    Severity::Note
                } else {
                    Severity::Warning
                };
                let report = context
                    .file
                    .place(Diagnostic::new(severity, message), cluster);
                self.problems.warnings.push(report);
            }
            Err(cause) => {
                // When the whole repository is listed, its classes get pages with or without a
                // cluster.
                let loss = if self.reader.folders.covers_repository() {
                    Loss::Cluster
                } else {
                    Loss::Classes
                };
                self.problems
                    .bad_location(&cause, loss, context.file, cluster);
            }
        }
        None
    }

    /// Whether a sound checkout may lack the folder of `cluster`: it is for another platform,
    /// or it belongs to another repository. A config that lists the ECF wants it all.
    fn may_be_absent(&self, cluster: &Element, location: &str) -> bool {
        let lies_elsewhere = location.contains("ISE_") || location.starts_with("..");
        let is_optional = cluster.child("condition").is_some() || lies_elsewhere;
        is_optional && self.reader.folders.covers_repository()
    }

    /// Adds the file rules of `owner`, which is a target or a cluster of `file`.
    fn add_rules(&mut self, owner: &Element, file: &EcfFile, rules: &mut FileRules) {
        for rule in owner.children_named("file_rule") {
            let holds_usually = self.holds_usually(rule);
            rules.add(rule, holds_usually, |kind| {
                self.reader
                    .patterns
                    .compile_all(rule, kind, file, self.problems)
            });
        }
    }

    fn holds_usually(&self, element: &Element) -> bool {
        conditions::hold_usually(element, self.reader.environment, self.context)
    }

    fn collect_classes(&mut self, cluster: &Element, folder: &Path, surroundings: &Inherited) {
        let folders = &self.reader.folders;
        let is_recursive = file::is_set(cluster, "recursive");
        let files = if self.choice.is_for_pages {
            if let Some(message) =
                folders.output_inside(folder, is_recursive, cluster.attribute("name"))
            {
                let note = Diagnostic::new(Severity::Note, message);
                self.problems
                    .warnings
                    .push(self.context.file.place(note, cluster));
            }
            folders.classes_to_publish(folder, is_recursive, &mut self.problems.warnings)
        } else {
            folders.classes_to_read(folder, is_recursive)
        };

        let rules = &surroundings.rules;
        let mut classes = Vec::new();
        for file in files {
            if rules.exclude_everywhere(&file.name) {
                continue;
            }
            let is_for_other_platform =
                surroundings.is_for_other_platform || rules.exclude_usually(&file.name);
            classes.push(ClusterClass {
                file,
                is_for_other_platform,
            });
        }
        if classes.is_empty() {
            return;
        }
        self.contents.clusters.push(Cluster {
            target: self.target,
            folder: folder.to_owned(),
            is_override: cluster.name == "override",
            is_hidden: file::is_set(cluster, "hidden"),
            is_for_tests: surroundings.is_for_tests,
            aliases: surroundings.aliases.clone(),
            classes,
        });
    }
}
