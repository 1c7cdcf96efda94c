//! ECF and `.pecf` files, listed or discovered, to projects and their class files.

mod categories;
mod clusters;
mod description;
mod draft;
mod environment;
mod file;
mod graph;
mod listing;
mod pecf;
mod plan;
mod scopes;
mod unset;
mod xml;

use std::path::{Path, PathBuf};

use rayon::prelude::*;

pub use description::Passage;
pub use scopes::Scope;

use crate::config::{Projects, Settings};
use crate::support::diagnostic::Diagnostic;
use crate::support::paths;
use clusters::ClusterReader;
use draft::Draft;
use environment::Environment;
use file::EcfFile;
use graph::Graph;
use listing::Inventory;
use unset::UnsetVariables;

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
    /// From the root.
    pub ecf: Option<String>,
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
    pub scope: usize,
    /// Indexes in [`Workspace::sources`], in order.
    pub sources: Vec<usize>,
}

/// A class file.
#[derive(Debug, Default)]
pub struct Source {
    /// Its path from the root, or one under `_external/`.
    pub name: String,
    pub path: PathBuf,
    pub is_override: bool,
    pub is_hidden: bool,
    /// The projects that hold it. The first is its home.
    pub projects: Vec<usize>,
}

pub fn load(settings: &Settings, warnings: &mut Vec<Diagnostic>) -> Result<Workspace, Diagnostic> {
    let (list, inventory) = match &settings.projects {
        Projects::Listed(list) => (list.as_slice(), None),
        Projects::Discovered => (&[][..], Some(Inventory::take(settings, warnings))),
    };
    let found = inventory
        .iter()
        .flat_map(|inventory| &inventory.ecfs)
        .map(|(_, path)| path);
    let mut environment = Environment::new(settings);
    let graph = Graph::load(
        list.iter().map(|entry| &entry.path).chain(found).cloned(),
        &mut environment,
    );

    let mut unset = UnsetVariables::default();
    let mut plans = match &inventory {
        Some(inventory) => plan::discovered(inventory, &graph, warnings),
        None => plan::listed(list, &graph, settings)?,
    };
    if settings.with_libraries {
        plan::add_libraries(&mut plans, &graph, &mut unset, warnings);
    }

    let reader = ClusterReader {
        settings,
        environment: &environment,
        inventory: inventory.as_ref(),
        patterns: <_>::default(),
    };
    let mut drafts = Vec::new();
    let drafted: Vec<_> = plans
        .par_iter()
        .with_max_len(1)
        .map(|plan| draft::from_plan(plan, &reader))
        .collect();
    for (draft, more_warnings, more_unset) in drafted {
        drafts.extend(draft);
        warnings.extend(more_warnings);
        unset.merge(more_unset);
    }
    if let Some(inventory) = &inventory {
        drafts = draft::fold_twins(drafts);
        drafts.extend(draft::for_loose_classes(
            inventory,
            &drafts,
            &settings.site.fallback_name,
        ));
    }

    let scopes = scopes::build(
        &mut drafts,
        &graph,
        inventory.is_some().then_some(&mut unset),
    );
    warnings.extend(unset.into_diagnostics());
    let (mut projects, sources) = number_sources(drafts);
    categories::assign(&mut projects, inventory.is_some());
    Ok(Workspace {
        projects,
        sources,
        scopes,
    })
}

/// The XML of a `.pecf` file.
pub fn pecf_as_xml(path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<String, Diagnostic> {
    let file = EcfFile::read(path)?;
    warnings.extend(file.warnings);
    Ok(pecf::to_xml(&file.root))
}

/// Lists each file once, however many projects hold it.
fn number_sources(drafts: Vec<Draft>) -> (Vec<Project>, Vec<Source>) {
    let mut projects = Vec::new();
    let mut holdings = Vec::new();
    for (index, draft) in drafts.into_iter().enumerate() {
        let (is_library, size) = (draft.project.is_library, draft.sources.len());
        let folder = paths::folder(&draft.project.page);
        for source in draft.sources {
            // A class is most at home in a library, then under the nearest ECF, then in the smallest project.
            let nearness = paths::common_folder(folder, &source.name).len();
            holdings.push((
                source,
                (!is_library, std::cmp::Reverse(nearness), size, index),
            ));
        }
        projects.push(draft.project);
    }
    holdings.par_sort_by(|(a, a_rank), (b, b_rank)| {
        (&a.name, a.path.as_os_str(), a_rank).cmp(&(&b.name, b.path.as_os_str(), b_rank))
    });
    let mut sources: Vec<Source> = Vec::new();
    for (source, (.., project)) in holdings {
        if sources.last().is_none_or(|last| {
            last.name != source.name || last.path.as_os_str() != source.path.as_os_str()
        }) {
            sources.push(source);
        }
        let index = sources.len() - 1;
        sources[index].projects.push(project);
        projects[project].sources.push(index);
    }
    (projects, sources)
}

/// Where something outside the root goes in the site. Only its last step is used, so the place of the checkout
/// does not show.
fn external_path(ecf: &EcfFile, path: &Path) -> String {
    let system = ecf
        .root
        .attribute("name")
        .unwrap_or("library")
        .replace(['/', '\\', '.'], "_");
    format!(
        "_external/{system}/{}",
        path.file_name().unwrap_or_default().to_string_lossy()
    )
}
