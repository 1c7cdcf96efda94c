//! Takes the excluded files, and those in another language, out of the drafts.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::draft::Draft;
use crate::config::Settings;
use crate::ecf::class_files::inventory::Inventory;
use crate::ecf::class_files::listing::FoundFile;
use crate::ecf::class_files::omissions::{Omissions, Reason};

/// Returns all that is left out, and the class files of the inventory that are not.
pub fn remove_unwanted<'i>(
    drafts: &mut Vec<Draft>,
    inventory: Option<&'i Inventory>,
    settings: &Settings,
    find_foreign: impl FnOnce(Vec<&Path>) -> FxHashSet<PathBuf>,
) -> (Omissions, Vec<&'i FoundFile>) {
    let mut omissions = inventory.map(|it| it.omissions.clone()).unwrap_or_default();
    let mut class_files: Vec<_> = inventory.iter().flat_map(|it| &it.classes).collect();
    let in_clusters = drafts
        .iter()
        .flat_map(|draft| &draft.sources)
        .map(|it| (&it.name, &it.path));
    let in_inventory = class_files.iter().map(|it| (&it.name, &it.path));

    let mut candidates = Vec::new();
    for (name, path) in in_clusters.chain(in_inventory) {
        if settings.excludes(name) {
            omissions.0.insert(name.clone(), Reason::Excluded);
        } else {
            candidates.push((name, path));
        }
    }
    let foreign_files = find_foreign(candidates.iter().map(|(_, path)| path.as_path()).collect());
    for (name, path) in candidates {
        if foreign_files.contains(path) {
            omissions.0.insert(name.clone(), Reason::NotEiffel);
        }
    }

    class_files.retain(|file| !omissions.0.contains_key(&file.name));
    for draft in drafts.iter_mut() {
        draft
            .sources
            .retain(|source| !omissions.0.contains_key(&source.name));
    }
    // A project that nobody listed has a page only for its classes.
    if inventory.is_some() {
        drafts.retain(|draft| !draft.sources.is_empty());
    }
    (omissions, class_files)
}
