//! Lists the classes in a cluster's folder, wherever that is, and walks each folder only once.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::inventory::Inventory;
use super::listing::{self, FoundFile};
use crate::builtin;
use crate::config::Settings;
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::locking::lock;
use crate::support::paths;

pub struct FolderCache<'a> {
    settings: &'a Settings,
    /// There when the whole repository has been listed.
    inventory: Option<&'a Inventory>,
    walks: Mutex<FxHashMap<WalkKey, Arc<OnceLock<Walk>>>>,
}

#[derive(PartialEq, Eq, Hash)]
struct WalkKey {
    folder: PathBuf,
    is_recursive: bool,
}

#[derive(Clone)]
struct Walk {
    classes: Vec<FoundFile>,
    warnings: Vec<Diagnostic>,
}

impl<'a> FolderCache<'a> {
    pub fn new(settings: &'a Settings, inventory: Option<&'a Inventory>) -> Self {
        Self {
            settings,
            inventory,
            walks: Mutex::default(),
        }
    }

    /// Whether every class below the root is published, in a cluster or not.
    pub fn covers_repository(&self) -> bool {
        self.inventory.is_some()
    }

    /// What to say if the site is built among the classes of the cluster `name` in `folder`. A new
    /// project's cluster is the whole repository, and `site` at its top is the usual place.
    pub fn output_inside(
        &self,
        folder: &Path,
        is_recursive: bool,
        name: Option<&str>,
    ) -> Option<String> {
        let output = self.settings.output().ok()?;
        let root = &self.settings.root;
        let is_inside = output == folder || (is_recursive && output.starts_with(folder));
        if !is_inside || root.starts_with(folder) {
            return None;
        }
        Some(format!(
            "the output folder `{}` lies inside the cluster `{}`, so pages are written among the \
            sources and classes there may be missed; choose another with --output",
            paths::relative(root, output),
            name.unwrap_or_default()
        ))
    }

    /// The classes in `folder` that may have a page.
    pub fn classes_to_publish(
        &self,
        folder: &Path,
        is_recursive: bool,
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<FoundFile> {
        if builtin::is_builtin(folder) {
            return Vec::new();
        }
        if let Some(classes) = self.in_inventory(folder, is_recursive) {
            if is_recursive {
                warnings.extend(self.links_out_of_root(folder));
            }
            return classes;
        }
        let walk = self.walk(folder, is_recursive);
        warnings.extend(walk.warnings);
        walk.classes
    }

    /// The classes in `folder` that a name may mean.
    pub fn classes_to_read(&self, folder: &Path, is_recursive: bool) -> Vec<FoundFile> {
        if let Some(tree_folder) = builtin::tree_path(folder) {
            return builtin_classes(tree_folder, is_recursive);
        }
        match self.in_inventory(folder, is_recursive) {
            Some(classes) if !classes.is_empty() => classes,
            // The inventory lacks what git ignores, which may be a library that was downloaded.
            _ => self.walk(folder, is_recursive).classes,
        }
    }

    /// `None` if there is no inventory, or `folder` is outside the root.
    fn in_inventory(&self, folder: &Path, is_recursive: bool) -> Option<Vec<FoundFile>> {
        let inventory = self.inventory?;
        let root = &self.settings.root;
        let inside = paths::below(root, folder)?;
        let real = paths::below(root, &paths::resolve_existing_part(folder));
        Some(inventory.classes_in(&real.unwrap_or(inside), is_recursive))
    }

    /// A note for each linked folder below `folder` that the inventory has not entered.
    fn links_out_of_root(&self, folder: &Path) -> Vec<Diagnostic> {
        let (Some(inventory), Some(inside)) =
            (self.inventory, paths::below(&self.settings.root, folder))
        else {
            return Vec::new();
        };
        let leading_out = inventory
            .links_in(&inside)
            .filter(|(_, target)| target.is_none());
        leading_out
            .map(|(link, _)| {
                listing::skipped_symlink(&folder.join(link)).with_severity(Severity::Note)
            })
            .collect()
    }

    fn walk(&self, folder: &Path, is_recursive: bool) -> Walk {
        let key = WalkKey {
            folder: folder.to_owned(),
            is_recursive,
        };
        let mut walks = lock(&self.walks);
        let slot = Arc::clone(walks.entry(key).or_default());
        // Other folders may be walked meanwhile.
        drop(walks);
        let walk = slot.get_or_init(|| {
            let mut warnings = Vec::new();
            let classes = listing::classes_in(folder, is_recursive, self.settings, &mut warnings);
            Walk { classes, warnings }
        });
        walk.clone()
    }
}

fn builtin_classes(tree_folder: &str, is_recursive: bool) -> Vec<FoundFile> {
    let mut classes = Vec::new();
    for tree_path in builtin::files_below(tree_folder) {
        let name = &tree_path[tree_folder.len() + "/".len()..];
        if name.ends_with(".e") && (is_recursive || !name.contains('/')) {
            classes.push(FoundFile {
                name: name.to_owned(),
                path: builtin::path(tree_path),
            });
        }
    }
    classes
}
