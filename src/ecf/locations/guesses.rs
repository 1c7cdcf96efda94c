//! Guesses that an unset variable means a folder of this repository, from the paths that follow it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::ecf::syntax::file::{self, EcfFile};
use crate::support::element::Element;
use crate::support::text::loose_key;
use crate::support::{paths, variables};

const COMMON_ECF_NAMES: [&str; 7] = ["base", "core", "lib", "library", "project", "src", "system"];

/// The plain paths that follow one variable in locations.
type Tails<'a> = BTreeSet<&'a str>;

/// The folder that each variable stands for, among those that start a location in `files`.
/// `is_unset` is asked about a variable's name, the file that uses it and the target there.
pub fn folders<'a>(
    files: &[&'a EcfFile],
    root: &Path,
    is_unset: impl Fn(&str, &EcfFile, &Element) -> bool,
) -> BTreeMap<&'a str, PathBuf> {
    let mut unset: BTreeMap<&str, Tails> = BTreeMap::new();
    for file in files {
        for Location { target, written } in locations(file) {
            if let Some((name, rest)) = variables::split_leading(written)
                && is_unset(name, file, target)
            {
                let tails = unset.entry(name).or_default();
                let tail = rest.trim_start_matches(['/', '\\']);
                if !tail.is_empty() && !tail.contains('$') {
                    tails.insert(tail);
                }
            }
        }
    }

    let mut guesses = BTreeMap::new();
    for (name, tails) in unset {
        if let Some(folder) = guess_folder(name, &tails, root) {
            guesses.insert(name, folder);
        }
    }
    guesses
}

/// The folder that the variable `name` stands for, if it is plainly the root or a folder directly
/// in it. `tails` are the paths that follow the variable, and most of them must exist there.
fn guess_folder(name: &str, tails: &Tails, root: &Path) -> Option<PathBuf> {
    if tails.is_empty() {
        let root_name = root.file_name()?.to_string_lossy();
        let is_named_alike = loose_key(name) == loose_key(&root_name);
        return is_named_alike.then(|| root.to_owned());
    }
    if holds_most(root, tails) {
        return Some(root.to_owned());
    }
    // With so many folders to try, a single path such as `src` could match by chance.
    if tails.len() == 1 && !tails.iter().all(|tail| names_one_library(tail)) {
        return None;
    }
    let entries: Vec<_> = root
        .read_dir()
        .ok()?
        .flatten()
        .map(|it| it.path())
        .collect();
    let fitting = entries
        .into_par_iter()
        .filter(|it| it.is_dir() && holds_most(it, tails));
    fitting.min()
}

/// `tails` is not empty.
fn holds_most(folder: &Path, tails: &Tails) -> bool {
    let mut missing = tails.iter().filter(|it| !paths::join(folder, it).exists());
    missing.nth((tails.len() - 1) / 2).is_none()
}

struct Location<'a> {
    /// The target that holds it, or the root for a redirection.
    target: &'a Element,
    written: &'a str,
}

/// The locations in `file` that may start with a variable.
fn locations(file: &EcfFile) -> Vec<Location<'_>> {
    let mut found = Vec::new();
    for target in file.targets() {
        for group in target
            .children_named("library")
            .chain(file::clusters(target))
        {
            if let Some(written) = group.attribute("location") {
                found.push(Location { target, written });
            }
        }
    }
    if let Some(written) = file.root.attribute("location") {
        found.push(Location {
            target: &file.root,
            written,
        });
    }
    found
}

/// The place in this repository that a location such as `$WORKSPACE/demo/src` means, where `demo`
/// is the repository itself. The variable then stands for a folder above the root.
pub fn through_own_folder(location: &str, file: &EcfFile, root: &Path) -> Option<PathBuf> {
    let (_variable, tail) = variables::split_leading(location.trim())?;
    let root_name = root.file_name()?.to_string_lossy();
    let system_name = file.root.attribute("name").unwrap_or_default();
    let steps: Vec<&str> = tail
        .split(['/', '\\'])
        .filter(|it| !it.is_empty())
        .collect();
    for (index, step) in steps.iter().enumerate() {
        // A checkout may have any name, so its ECFs are asked too.
        let is_own_folder = loose_key(step) == loose_key(&root_name)
            || root.join(format!("{step}.ecf")).is_file()
            || (step.eq_ignore_ascii_case(system_name) && index + 1 < steps.len());
        let path = paths::join(root, &steps[index + 1..].join("/"));
        if is_own_folder && file.path.starts_with(root) && path.exists() {
            return Some(path);
        }
    }
    None
}

/// The ECF in this repository that a location such as `$LIBS/contrib/tea/pot/pot.ecf` means, where
/// the repository holds `pot/pot.ecf`. Its author installs it in a folder with another name.
pub fn by_end_of_path(location: &str, file: &EcfFile, root: &Path) -> Option<PathBuf> {
    let (_variable, tail) = variables::split_leading(location.trim())?;
    let tail = tail.replace('\\', "/");
    if !names_one_library(&tail) || !file.path.starts_with(root) {
        return None;
    }
    let ends = tail.match_indices('/').map(|(slash, _)| &tail[slash + 1..]);
    ends.filter(|end| end.contains('/'))
        .map(|end| paths::join(root, end))
        .find(|path| path.starts_with(root) && path.is_file() && *path != file.path)
}

/// `pot.ecf` for a `pot-safe.ecf` that is not there. Many libraries dropped their variants, or make
/// them when they are installed, and their clients still name them.
pub fn without_missing_variant(ecf: &Path) -> Option<PathBuf> {
    let name = ecf.file_name()?.to_str()?;
    let plain_name = format!("{}.ecf", file::without_variant_suffixes(name));
    if plain_name == name || !paths::has_extension(name, &["ecf"]) || ecf.exists() {
        return None;
    }
    Some(ecf.with_file_name(plain_name)).filter(|plain| plain.is_file())
}

/// Whether `path` is that of an ECF whose name no other library is likely to have.
fn names_one_library(path: &str) -> bool {
    let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
    let stem = file::without_variant_suffixes(name);
    paths::has_extension(name, &["ecf"]) && !COMMON_ECF_NAMES.contains(&loose_key(stem).as_str())
}
