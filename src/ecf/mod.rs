//! ECF and `.pecf` files, listed or discovered, to projects, their class files and their scopes.
//!
//! [`load`] goes in steps. The `graph` holds every ECF that is in reach, a `plan` is made for each
//! project page, a `draft` lists the classes of each plan, and `numbering` gives them their
//! indexes. Then `scopes` lists what each ECF can see. No class is parsed here.
//!
//! # What a name means
//!
//! A class has one index: in [`Workspace::sources`] if it gets pages, or else past their end, in
//! [`Workspace::library_sources`]. Every ECF in reach has a [`Scope`], and every class is in the
//! `classes` of at least one. The compiler reads a name in a class of that scope like this:
//!
//! 1. It applies a mapping: one of the class's own `aliases`, or else of the scope's.
//! 2. It looks in the scope's `classes`.
//! 3. It looks in each of the scope's `libraries`. It applies the `aliases` of that library's
//!    scope, which is how `STRING` comes to mean `STRING_8`. Then it looks among that scope's
//!    classes that are `is_exported`, under the names that `renamings` and `prefix` give them.
//!
//! It does not go on to the libraries of a library. Where several classes have the name, one that
//! `is_override` replaces the others. Otherwise they are versions for different platforms, and the
//! first stands for them.

mod class_files;
mod graph;
mod graph_loading;
mod locations;
mod problems;
mod projects;
mod reduce;
mod syntax;
#[cfg(test)]
mod tests;
mod visibility;
mod workspace;

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

pub use self::projects::sections::LEFT_OVER_GROUP;
pub use self::reduce::{ReducedLibraries, reduce_libraries};
pub use self::syntax::iteration::LoopName;
pub use self::workspace::{
    Library, LibrarySource, Project, ProjectKind, ScopeClass, Source, Workspace,
};

use self::class_files::clusters::ClusterReader;
use self::class_files::folders::FolderCache;
use self::class_files::inventory::Inventory;
use self::graph::EcfGraph;
use self::locations::environment::Environment;
use self::problems::Problems;
use self::projects::draft::{Draft, ScopeDraft};
use self::projects::plan::ProjectPlan;
use self::projects::{categories, draft, filter, numbering, plan, regroup, sections};
use self::syntax::file::EcfFile;
use self::syntax::pecf;
use self::visibility::library_sources::SourceIndex;
use self::visibility::scopes::ScopeBuilder;
use crate::builtin::class_names;
use crate::config::{Projects, Settings};
use crate::support::diagnostic::{Diagnostic, Severity};

/// Reads the ECFs that the settings list, or else all that lie below the root.
///
/// `find_foreign` is given every file that is to be published, some more than once, and returns
/// those that are not in Eiffel.
pub fn load(
    settings: &Settings,
    find_foreign: impl FnOnce(Vec<&Path>) -> FxHashSet<PathBuf>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Workspace, Diagnostic> {
    load_in(Environment::new(settings), settings, find_foreign, warnings)
}

fn load_in(
    mut environment: Environment,
    settings: &Settings,
    find_foreign: impl FnOnce(Vec<&Path>) -> FxHashSet<PathBuf>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Workspace, Diagnostic> {
    let inventory = match settings.projects {
        Projects::Listed(_) => None,
        Projects::Discovered => Some(Inventory::take(settings, warnings)),
    };
    let graph = graph_loading::load(first_ecfs(settings, inventory.as_ref()), &mut environment);
    warnings.extend(environment.installation.check());

    let mut problems = Problems::default();
    let mut plans = match &inventory {
        Some(inventory) => plan::discovered(inventory, &graph, warnings),
        None => plan::listed(settings, &graph)?,
    };
    if settings.with_libraries {
        plan::add_libraries(&mut plans, &graph, &mut problems);
    }

    let folders = FolderCache::new(settings, inventory.as_ref());
    let reader = ClusterReader::new(&graph, &environment, folders);
    let mut drafts = draft_all(&plans, &reader, settings, &mut problems);
    let (omissions, class_files) =
        filter::remove_unwanted(&mut drafts, inventory.as_ref(), settings, find_foreign);
    if inventory.is_some() {
        drafts = regroup::merge_duplicates(drafts);
        let root_name = &settings.site.fallback_name;
        drafts.extend(regroup::for_loose_classes(&class_files, &drafts, root_name));
        regroup::find_purpose(&mut drafts);
        let systems = drafts.iter().flat_map(|draft| &draft.scope.systems);
        plan::note_unset_variables(systems.copied(), &graph, &mut problems);
    }
    warnings.extend(problems.into_diagnostics());
    warnings.extend(omissions.note());
    note_broken_libraries(&graph, &settings.root, warnings);

    let mut workspace = assemble(drafts, &reader, settings);
    if let Some(inventory) = &inventory {
        workspace.tracked_but_ignored = inventory.tracked_but_ignored.clone();
    }
    categories::assign(&mut workspace.projects, inventory.is_some());
    sections::assign(&mut workspace, settings.config_lists_projects());
    Ok(workspace)
}

/// A library that gets no page still gives names their meaning, so its loss must not go unseen.
fn note_broken_libraries(graph: &EcfGraph, root: &Path, warnings: &mut Vec<Diagnostic>) {
    for error in graph.broken_files(root) {
        if !warnings.contains(&error.clone().into_warning()) {
            let mut note = error.clone().with_severity(Severity::Note);
            note.message += "; the classes of this library are not known";
            warnings.push(note);
        }
    }
}

/// Whether an ECF is at `path`, but cannot be read.
pub fn is_broken(path: &Path) -> bool {
    path.is_file() && EcfFile::read(path).is_err()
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
fn draft_all<'a>(
    plans: &[ProjectPlan<'a>],
    reader: &ClusterReader<'a>,
    settings: &Settings,
    problems: &mut Problems,
) -> Vec<Draft<'a>> {
    let draft_one = |plan| {
        let mut problems = Problems::default();
        let draft = draft::from_plan(plan, reader, settings, &mut problems);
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

/// Numbers the published classes, and gives each project its scope.
fn assemble<'a>(
    mut drafts: Vec<Draft<'a>>,
    reader: &ClusterReader<'a>,
    settings: &Settings,
) -> Workspace {
    let scope_drafts: Vec<ScopeDraft> = drafts
        .iter_mut()
        .map(|draft| std::mem::take(&mut draft.scope))
        .collect();
    let (mut projects, sources) = numbering::number_sources(drafts);

    let installation = &reader.environment.installation;
    let index = SourceIndex::new(&sources, installation, &settings.library_sites);
    let mut builder = ScopeBuilder::new(reader, index);
    for (project, draft) in projects.iter_mut().zip(scope_drafts) {
        project.scope = if draft.systems.is_empty() {
            builder.scope_for_loose(&project.sources)
        } else {
            builder.scope_for(draft.systems, draft.extent)
        };
        for alias in draft.aliases {
            builder.add_alias(project.scope, alias.new_name, alias.old_name);
        }
    }
    let built = builder.finish();
    Workspace {
        projects,
        sources,
        library_sources: built.library_sources,
        scopes: built.scopes,
        installed_names: installed_names(),
        ..Workspace::default()
    }
}

/// Prose may name a class of an installed library that no ECF uses.
fn installed_names() -> String {
    match std::env::var_os("ISE_EIFFEL").filter(|folder| !folder.is_empty()) {
        Some(folder) => class_names::table_of_installation(Path::new(&folder)),
        None => String::new(),
    }
}
