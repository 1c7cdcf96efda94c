//! Lists the class files and ECFs of a whole repository, for a run that is given no ECFs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::mpsc;

use ignore::{DirEntry, WalkBuilder, WalkParallel, WalkState};
use walkdir::WalkDir;

use super::listing::{self, FoundFile};
use super::omissions::{Omissions, Reason};
use crate::config::{Inclusion, Selection, Settings};
use crate::output::manifest;
use crate::support::diagnostic::Diagnostic;
use crate::support::paths;

/// The files below the root, less those that are ignored or excluded. Each list is sorted by name.
#[derive(Default)]
pub struct Inventory {
    pub classes: Vec<FoundFile>,
    pub ecfs: Vec<FoundFile>,
    /// The names of those that are here only because git tracks them.
    pub tracked_but_ignored: BTreeSet<String>,
    pub omissions: Omissions,
    /// The name of each symlink to a folder, with that folder's. `None` if it is outside the root.
    linked_folders: BTreeMap<String, Option<String>>,
}

enum WalkItem {
    Class(FoundFile),
    Ecf(FoundFile),
    LinkedFolder {
        name: String,
        target: Option<String>,
    },
    Problem(Diagnostic),
}

impl Inventory {
    /// Links to folders are not followed: what they lead to is met anyway, or is outside the root.
    pub fn take(settings: &Settings, warnings: &mut Vec<Diagnostic>) -> Self {
        let (sender, findings) = mpsc::channel();
        parallel_walk(settings).run(|| {
            Box::new(|entry| {
                if let Some(finding) = examine(entry, &settings.root) {
                    // Sending cannot fail, because the receiver outlives the walk.
                    let _ = sender.send(finding);
                }
                WalkState::Continue
            })
        });

        let mut inventory = Self::default();
        let mut selection = Selection::new(settings);
        for finding in findings.try_iter() {
            match finding {
                WalkItem::Class(file) => inventory.add_class(selection.verdict(&file.name), file),
                WalkItem::Ecf(file) => inventory.add_ecf(selection.verdict(&file.name), file),
                WalkItem::LinkedFolder { name, target } => {
                    if selection.wants_file_or_folder(&name) {
                        inventory.linked_folders.insert(name, target);
                    }
                }
                WalkItem::Problem(warning) => {
                    let name = warning
                        .path
                        .as_deref()
                        .and_then(|it| paths::below(&settings.root, it));
                    if name.is_none_or(|name| selection.wants_file_or_folder(&name)) {
                        warnings.push(warning);
                    }
                }
            }
        }
        inventory.classes.sort_unstable();
        inventory.ecfs.sort_unstable();

        if let Ok(output) = settings.output()
            && looks_like_source(output)
        {
            let message =
                "the classes in the output folder are not published; choose another with --output";
            warnings.push(Diagnostic::warning(message).in_file(output));
        }
        inventory
    }

    fn add_class(&mut self, verdict: Inclusion, file: FoundFile) {
        match verdict {
            Inclusion::Wanted => self.classes.push(file),
            Inclusion::TrackedButIgnored => {
                self.tracked_but_ignored.insert(file.name.clone());
                self.classes.push(file);
            }
            Inclusion::Ignored => {
                self.omissions.0.insert(file.name, Reason::Ignored);
            }
            Inclusion::Excluded => {
                self.omissions.0.insert(file.name, Reason::Excluded);
            }
        }
    }

    fn add_ecf(&mut self, verdict: Inclusion, file: FoundFile) {
        if verdict == Inclusion::TrackedButIgnored {
            self.tracked_but_ignored.insert(file.name.clone());
        }
        if verdict.is_published() {
            self.ecfs.push(file);
        }
    }

    /// The classes in `folder`, which is given from the root, and in the folders that are linked
    /// into it. Their names start below it, and their paths are the real ones.
    pub fn classes_in(&self, folder: &str, is_recursive: bool) -> Vec<FoundFile> {
        let mut found = self.stored_in(folder, is_recursive);
        if !is_recursive {
            return found;
        }
        // Each real folder, with the start of the names in it. The list grows as it is gone
        // through.
        let mut entered = vec![(folder, String::new())];
        let mut next = 0;
        while let Some((outer, start)) = entered.get(next).cloned() {
            for (link, target) in self.links_in(outer) {
                // A folder inside or around one that is listed would bring the same classes again.
                let overlaps =
                    |a: &str, b: &str| Path::new(a).starts_with(b) || Path::new(b).starts_with(a);
                let Some(target) =
                    target.filter(|it| !entered.iter().any(|(known, _)| overlaps(it, known)))
                else {
                    continue;
                };
                let start = format!("{start}{link}/");
                for mut class in self.stored_in(target, true) {
                    class.name.insert_str(0, &start);
                    found.push(class);
                }
                entered.push((target, start));
            }
            next += 1;
        }
        found
    }

    /// The name below `folder` of each symlink to a folder, and its target if that is in the root.
    pub fn links_in(&self, folder: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
        let prefix = prefix_of(folder);
        let from_prefix = self.linked_folders.range(prefix.clone()..);
        from_prefix
            .map_while(move |(name, target)| Some((name.strip_prefix(&prefix)?, target.as_deref())))
    }

    fn stored_in(&self, folder: &str, is_recursive: bool) -> Vec<FoundFile> {
        let prefix = prefix_of(folder);
        let first = self.classes.partition_point(|class| class.name < prefix);
        let mut found = Vec::new();
        for class in &self.classes[first..] {
            let Some(name) = class.name.strip_prefix(&prefix) else {
                break;
            };
            if is_recursive || !name.contains('/') {
                found.push(FoundFile {
                    name: name.to_owned(),
                    path: class.path.clone(),
                });
            }
        }
        found
    }
}

/// What the names in `folder` start with.
fn prefix_of(folder: &str) -> String {
    if folder.is_empty() {
        String::new()
    } else {
        format!("{folder}/")
    }
}

/// It enters ignored folders too, since git may track files in them and the others are counted.
fn parallel_walk(settings: &Settings) -> WalkParallel {
    let output = settings.output.clone().ok();
    WalkBuilder::new(&settings.root)
        .standard_filters(false)
        .threads(rayon::current_num_threads())
        .filter_entry(move |entry| !listing::is_skipped(entry.path(), output.as_deref()))
        .build_parallel()
}

/// `None` for a plain folder, and for a file that is neither a class nor an ECF.
fn examine(entry: Result<DirEntry, ignore::Error>, root: &Path) -> Option<WalkItem> {
    let entry = match entry {
        Ok(entry) => entry,
        Err(cause) => {
            return Some(WalkItem::Problem(cannot_list(cause)));
        }
    };
    let path = entry.path();
    let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
    if entry.path_is_symlink() && path.is_dir() {
        return Some(WalkItem::LinkedFolder {
            name: paths::below(root, path)?,
            target: paths::below(root, &paths::real(path).ok()?),
        });
    }
    let is_ecf = paths::has_extension(path, &["ecf", "pecf"]);
    if is_folder || paths::is_editor_lock(path) || !(is_ecf || listing::is_class_file(path)) {
        return None;
    }
    if entry.path_is_symlink() && !paths::stays_inside(root, path) {
        return Some(WalkItem::Problem(listing::skipped_symlink(path)));
    }
    let file = FoundFile {
        name: paths::below(root, path)?,
        path: entry.into_path(),
    };
    Some(if is_ecf {
        WalkItem::Ecf(file)
    } else {
        WalkItem::Class(file)
    })
}

fn cannot_list(error: ignore::Error) -> Diagnostic {
    match error {
        ignore::Error::WithDepth { err, .. } => cannot_list(*err),
        ignore::Error::WithPath { path, err } => cannot_list(*err).in_file(path),
        cause => Diagnostic::warning(format!("cannot list: {cause}")),
    }
}

/// Whether the output folder holds classes and no site yet. A folder that happens to be called
/// `site` may be source, but once it holds a site its owner has chosen.
fn looks_like_source(output: &Path) -> bool {
    if output.join(manifest::FILE_NAME).exists() {
        return false;
    }
    let mut files = WalkDir::new(output).into_iter().flatten();
    files.any(|file| listing::is_class_file(file.path()))
}
