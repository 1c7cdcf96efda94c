//! One project page with its class files, before the workspace numbers them.

use super::description::{Description, WrittenDescription};
use super::kinds;
use super::plan::{PlanReason, ProjectPlan};
use crate::config::{ClassAlias, ListedEcf, Settings};
use crate::ecf::class_files::clusters::{Choice, ClusterReader, Contents};
use crate::ecf::graph::System;
use crate::ecf::problems::Problems;
use crate::ecf::syntax::file::{self, EcfFile};
use crate::ecf::visibility::scope_reading::Extent;
use crate::ecf::workspace::{Project, ProjectKind, Source};
use crate::support::diagnostic::{Diagnostic, did_you_mean};
use crate::support::{paths, text};

#[derive(Default)]
pub struct Draft<'a> {
    pub project: Project,
    /// Sorted by name, each once.
    pub sources: Vec<Source>,
    pub scope: ScopeDraft<'a>,
}

/// What a project's scope is made from.
#[derive(Default)]
pub struct ScopeDraft<'a> {
    /// Its ECF and that ECF's variants. There are none for a folder of loose classes.
    pub systems: Vec<System<'a>>,
    pub extent: Extent,
    /// From the config.
    pub aliases: Vec<ClassAlias>,
}

/// There is no draft for a missing cluster, nor for an ECF without classes that nobody listed.
pub fn from_plan<'a>(
    plan: &ProjectPlan<'a>,
    reader: &ClusterReader<'a>,
    settings: &Settings,
    problems: &mut Problems,
) -> Option<Draft<'a>> {
    let file = plan.system.file;
    let entry = plan.config_entry();
    let mut own_problems = Problems::default();
    let contents = read_contents(plan, reader, &mut own_problems);

    if let Some(entry) = entry
        && entry.cluster.is_some()
        && contents.picked.is_empty()
    {
        // The other warnings would be about a page that is not made.
        own_problems.warnings = vec![missing_cluster(entry, file, settings)];
        problems.merge(own_problems);
        return None;
    }
    problems.merge(own_problems);
    if entry.is_none() && contents.clusters.is_empty() {
        return None;
    }

    let description = description(plan, &contents, settings, &mut problems.warnings);
    let own_clusters = contents
        .clusters
        .iter()
        .filter(|it| it.target.system.node == plan.system.node);
    let folders = own_clusters
        .map(|it| file.site_path(&it.folder, &settings.root))
        .collect();
    let project = project(plan, &contents, description, folders, settings);
    Some(Draft {
        sources: sources(contents, project.kind, reader, settings),
        project,
        scope: ScopeDraft {
            systems: plan.systems().collect(),
            extent: match plan.origin {
                PlanReason::Listed(_) | PlanReason::Discovered => Extent::AllTargets,
                PlanReason::Library => Extent::LibraryTargets,
            },
            aliases: entry.map(|entry| entry.aliases.clone()).unwrap_or_default(),
        },
    })
}

/// The clusters of the plan's ECF and of its variants.
fn read_contents<'a>(
    plan: &ProjectPlan<'a>,
    reader: &ClusterReader<'a>,
    problems: &mut Problems,
) -> Contents<'a> {
    let mut choice = Choice {
        is_for_pages: true,
        ..Choice::default()
    };
    if let Some(entry) = plan.config_entry() {
        choice.only = entry.cluster.as_deref();
        choice.ignore = &entry.ignore;
    }
    let mut contents = reader.read(&plan.targets(plan.system), choice, problems);
    for &variant in &plan.variants {
        let mut variant_problems = Problems::default();
        let more = reader.read(&plan.targets(variant), choice, &mut variant_problems);
        contents.clusters.extend(more.clusters);
        // A variant's warnings would mostly repeat the main file's.
        variant_problems.warnings.clear();
        problems.merge(variant_problems);
    }
    problems
        .warnings
        .extend(plan.system.file.warnings.iter().cloned());
    contents
}

/// The class files of the clusters, sorted by name and each once.
fn sources(
    contents: Contents,
    project_kind: ProjectKind,
    reader: &ClusterReader,
    settings: &Settings,
) -> Vec<Source> {
    let is_product = matches!(
        project_kind,
        ProjectKind::Library | ProjectKind::Application
    );
    let weighs_folders = is_product && !settings.config_lists_projects();
    let mut sources = Vec::new();
    for cluster in &contents.clusters {
        let file = cluster.target.system.file;
        let folder = file.site_path(&cluster.folder, &settings.root);
        let cluster_kind = kinds::of_cluster(cluster, project_kind, reader.graph);
        for class in &cluster.classes {
            let name = &class.file.name;
            let own_kind = if weighs_folders && cluster_kind == project_kind {
                kinds::of_nested_class(cluster, name, &class.file.path)
            } else {
                None
            };
            sources.push(Source {
                name: paths::below(&settings.root, &class.file.path)
                    .unwrap_or_else(|| format!("{folder}/{name}")),
                path: class.file.path.clone(),
                is_override: cluster.is_override,
                is_hidden: cluster.is_hidden,
                kind: own_kind.unwrap_or(cluster_kind),
                ..Source::default()
            });
        }
    }
    // A class that several targets hold is the project's own if any of them makes it so.
    let stands_apart = |source: &Source| source.kind != project_kind;
    sources.sort_by(|a, b| (&a.name, stands_apart(a)).cmp(&(&b.name, stands_apart(b))));
    sources.dedup_by(|a, b| a.path == b.path);
    sources
}

/// The config's description, or else the picked cluster's, or else the system's.
fn description(
    plan: &ProjectPlan,
    contents: &Contents,
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Description {
    if settings.skips_descriptions {
        return Description::default();
    }
    let file = plan.system.file;
    let entry = plan.config_entry();
    if let Some(config_path) = &settings.config_path
        && let Some(text) = entry.and_then(|entry| entry.description.as_deref())
    {
        let source = text::read(config_path).unwrap_or_default();
        let written = WrittenDescription {
            text,
            file: config_path,
            source: &source,
            offset: 0,
        };
        return written.read(file, settings, warnings);
    }

    let mut owners = contents.picked.clone();
    if owners.is_empty() {
        owners.push(&file.root);
        owners.extend(file.library_targets().unwrap_or_default());
    }
    match WrittenDescription::first_in(file, &owners) {
        Some(written) => written.read(file, settings, warnings),
        None => Description::default(),
    }
}

fn project(
    plan: &ProjectPlan,
    contents: &Contents,
    description: Description,
    folders: Vec<String>,
    settings: &Settings,
) -> Project {
    let file = plan.system.file;
    let entry = plan.config_entry();
    // A listed redirection gives the page its own name, not that of the file that it leads to.
    let path = entry.map_or(&file.path, |entry| &entry.path);
    let ecf = file.site_path(path, &settings.root);
    let stem = paths::without_extension(&ecf);
    let name = file
        .root
        .attribute("name")
        .unwrap_or(paths::file_name(stem));
    let pattern = entry.and_then(|entry| entry.cluster.as_deref());
    let cluster = pattern.map(|pattern| pattern.trim_end_matches('*'));

    let (page, plain_title) = match cluster {
        Some(cluster) => (format!("{stem}.{cluster}"), text::proper_case(cluster)),
        None => (stem.to_owned(), name.to_owned()),
    };
    let title = if description.title.is_empty() {
        plain_title
    } else {
        description.title
    };
    let kind = match plan.origin {
        PlanReason::Listed(_) | PlanReason::Discovered => {
            match kinds::of_project(file, &ecf, contents) {
                // This is Eiffel-View's rule, which the author of a config may count on.
                ProjectKind::Application
                    if settings.config_lists_projects() && file.compiles_all_classes() =>
                {
                    ProjectKind::Library
                }
                kind => kind,
            }
        }
        PlanReason::Library => ProjectKind::Library,
    };
    let is_filed_as_library = match plan.origin {
        PlanReason::Listed(_) => file.compiles_all_classes(),
        PlanReason::Discovered => file.offers_library(),
        PlanReason::Library => true,
    };
    Project {
        page,
        title,
        name: name.to_owned(),
        description: description.body,
        is_filed_as_library,
        kind,
        folders,
        cluster: cluster.map(str::to_owned),
        ecf: Some(ecf),
        ..Project::default()
    }
}

/// The warning that `entry` picks a cluster which `file` lacks.
fn missing_cluster(entry: &ListedEcf, file: &EcfFile, settings: &Settings) -> Diagnostic {
    let wanted = entry.cluster.as_deref().unwrap_or_default();
    let clusters = file.targets().flat_map(file::clusters);
    let names = clusters.filter_map(|cluster| cluster.attribute("name"));
    let ecf = paths::relative(&settings.root, &entry.path);
    let message = format!(
        "{ecf} has no cluster `{wanted}`{}",
        did_you_mean(wanted, names)
    );
    settings.in_config(Diagnostic::warning(message), entry.position)
}
