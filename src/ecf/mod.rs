//! ECF and `.pecf` files, listed or discovered, to projects and their class files.
//!
//! [`load`] goes in steps. The `graph` reads every ECF that is in reach, a `plan` is made for each
//! project page, a `draft` lists the classes of each plan, and `numbering` gives them their indexes.

mod categories;
mod clusters;
mod description;
mod draft;
mod environment;
mod exports;
mod file;
mod file_rules;
mod graph;
mod inventory;
mod listing;
mod numbering;
mod pecf;
mod plan;
mod problems;
mod regroup;
mod scopes;
mod workspace;
mod xml;

use std::path::{Path, PathBuf};

use rayon::prelude::*;

pub use workspace::{Project, Source, Workspace};

use crate::config::{Projects, Settings};
use crate::support::diagnostic::Diagnostic;
use clusters::ClusterReader;
use draft::Draft;
use environment::Environment;
use file::EcfFile;
use graph::Graph;
use inventory::Inventory;
use plan::Plan;
use problems::Problems;

/// Reads the ECFs that the settings list, or else all that lie below the root.
pub fn load(settings: &Settings, warnings: &mut Vec<Diagnostic>) -> Result<Workspace, Diagnostic> {
    let inventory = match settings.projects {
        Projects::Listed(_) => None,
        Projects::Discovered => Some(Inventory::take(settings, warnings)),
    };
    let is_discovered = inventory.is_some();
    let mut environment = Environment::new(settings);
    let graph = Graph::load(first_ecfs(settings, inventory.as_ref()), &mut environment);

    let mut problems = Problems::default();
    let mut plans = match &inventory {
        Some(inventory) => plan::discovered(inventory, &graph, warnings),
        None => plan::listed(settings, &graph)?,
    };
    if settings.with_libraries {
        plan::add_libraries(&mut plans, &graph, &mut problems);
    }

    let reader = ClusterReader::new(settings, &environment, inventory.as_ref());
    let mut drafts = draft_all(&plans, &reader, &mut problems);
    if let Some(inventory) = &inventory {
        drafts = regroup::fold_twins(drafts);
        let root_name = &settings.site.fallback_name;
        drafts.extend(regroup::for_loose_classes(inventory, &drafts, root_name));
    }

    let scopes = scopes::build(&mut drafts, &graph);
    if is_discovered {
        scopes::note_unset_variables(&drafts, &graph, &mut problems);
    }
    warnings.extend(problems.into_diagnostics());

    let (mut projects, sources) = numbering::number_sources(drafts);
    categories::assign(&mut projects, is_discovered);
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

/// The ECFs that reading starts from.
fn first_ecfs(settings: &Settings, inventory: Option<&Inventory>) -> Vec<PathBuf> {
    match inventory {
        Some(inventory) => inventory.ecfs.iter().map(|ecf| ecf.path.clone()).collect(),
        None => settings
            .listed_ecfs()
            .iter()
            .map(|entry| entry.path.clone())
            .collect(),
    }
}

/// Drafts the plans in parallel. Drafts and problems keep the order of the plans.
fn draft_all(plans: &[Plan], reader: &ClusterReader, problems: &mut Problems) -> Vec<Draft> {
    let draft_one = |plan| {
        let mut problems = Problems::default();
        let draft = draft::from_plan(plan, reader, &mut problems);
        (draft, problems)
    };
    // Projects differ greatly in size, so each is a job of its own.
    let results: Vec<_> = plans.par_iter().with_max_len(1).map(draft_one).collect();

    let mut drafts = Vec::new();
    for (draft, own_problems) in results {
        drafts.extend(draft);
        problems.merge(own_problems);
    }
    drafts
}
