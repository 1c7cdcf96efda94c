//! One project page with its class files, before the workspace numbers them.

use super::clusters::{Choice, ClusterReader, Contents};
use super::description::{Description, WrittenDescription};
use super::file::{self, EcfFile};
use super::graph::NodeId;
use super::plan::{Origin, Plan};
use super::problems::Problems;
use super::workspace::{Project, Source};
use crate::config::{Alias, ListedEcf, Settings};
use crate::support::diagnostic::{Diagnostic, did_you_mean};
use crate::support::{paths, text};

#[derive(Default)]
pub struct Draft {
    pub project: Project,
    /// Sorted by name, each once.
    pub sources: Vec<Source>,
    /// Its ECF and that ECF's variants. None for a folder of loose classes.
    pub systems: Vec<NodeId>,
    /// From the config.
    pub aliases: Vec<Alias>,
}

/// There is no draft for a missing cluster, nor for an ECF without classes that nobody listed.
pub fn from_plan(plan: &Plan, reader: &ClusterReader, problems: &mut Problems) -> Option<Draft> {
    let file = plan.system.file;
    let entry = plan.config_entry();
    let mut own_problems = Problems::default();
    let mut contents = read_contents(plan, reader, &mut own_problems);

    if let Some(entry) = entry
        && entry.cluster.is_some()
        && contents.picked.is_empty()
    {
        // The other warnings would be about a page that is not made.
        own_problems.warnings = vec![missing_cluster(entry, file, reader.settings)];
        problems.merge(own_problems);
        return None;
    }
    problems.merge(own_problems);
    if entry.is_none() && contents.sources.is_empty() {
        return None;
    }

    contents.sources.sort_by(|a, b| a.name.cmp(&b.name));
    contents.sources.dedup_by(|a, b| a.path == b.path);
    let description = description(plan, &contents, reader.settings, &mut problems.warnings);
    Some(Draft {
        project: project(plan, description, contents.folders, reader.settings),
        sources: contents.sources,
        systems: plan.systems().map(|system| system.node).collect(),
        aliases: entry.map(|entry| entry.aliases.clone()).unwrap_or_default(),
    })
}

/// The classes of the plan's ECF and of its variants.
fn read_contents<'a>(
    plan: &Plan<'a>,
    reader: &ClusterReader,
    problems: &mut Problems,
) -> Contents<'a> {
    let choice = match plan.config_entry() {
        Some(entry) => Choice {
            only: entry.cluster.as_deref(),
            ignore: &entry.ignore,
        },
        None => Choice::default(),
    };
    let file = plan.system.file;
    let mut contents = reader.read(file, &plan.targets(file), choice, problems);
    for variant in &plan.variants {
        let mut variant_problems = Problems::default();
        let more = reader.read(
            variant.file,
            &plan.targets(variant.file),
            choice,
            &mut variant_problems,
        );
        contents.sources.extend(more.sources);
        // A variant's warnings would mostly repeat the main file's.
        variant_problems.warnings.clear();
        problems.merge(variant_problems);
    }
    problems.warnings.extend(file.warnings.iter().cloned());
    contents
}

/// The config's description, or else the picked cluster's, or else the system's.
fn description(
    plan: &Plan,
    contents: &Contents,
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Description {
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
        return written.read(file, &settings.root, warnings);
    }

    let mut owners = contents.picked.clone();
    if owners.is_empty() {
        owners.push(&file.root);
        owners.extend(file.library_targets().unwrap_or_default());
    }
    match WrittenDescription::first_in(file, &owners) {
        Some(written) => written.read(file, &settings.root, warnings),
        None => Description::default(),
    }
}

fn project(
    plan: &Plan,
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
    let is_library = match plan.origin {
        Origin::Listed(_) => file.compiles_all_classes(),
        // Test suites compile all their classes too, but offer no library.
        Origin::Discovered => file.offers_library(),
        Origin::Library => true,
    };
    Project {
        page,
        title,
        name: name.to_owned(),
        description: description.body,
        is_library,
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
