//! The values of the variables in ECF locations.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::file::{self, EcfFile};
use crate::config::Settings;
use crate::support::element::Element;
use crate::support::paths;
use crate::support::variables::{self, ExpandError, Value};

const SEPARATORS: [char; 2] = ['/', '\\'];

pub struct Environment<'a> {
    settings: &'a Settings,
    /// From the `export:` blocks of every ECF read so far. The first to set a name wins.
    exports: BTreeMap<String, String>,
    /// Unset variables that plainly mean a folder of this repository.
    guesses: BTreeMap<String, PathBuf>,
}

impl<'a> Environment<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Self {
            settings,
            exports: BTreeMap::new(),
            guesses: BTreeMap::new(),
        }
    }

    /// Where `location` leads. It is written in `file`, in the first target of `lineage`.
    /// `parent` is the folder of the enclosing cluster, which a leading `$|` stands for.
    pub fn locate(
        &self,
        file: &EcfFile,
        lineage: &[&Element],
        location: &str,
        parent: Option<&Path>,
    ) -> Result<PathBuf, ExpandError> {
        let location = location.trim();
        let (base, location) = match (parent, location.strip_prefix("$|")) {
            (Some(parent), Some(rest)) => (parent, rest.trim_start_matches(SEPARATORS)),
            _ => (file.folder(), location),
        };
        let expanded = variables::expand(location, &|name| self.value(name, file, lineage))?;
        let mut path = paths::join(base, &expanded.replace('|', "/"));
        if expanded.contains('*') {
            path = last_match(&path).unwrap_or(path);
        }
        Ok(paths::resolve_folder(&path, &self.settings.root))
    }

    /// As in the compilers, a target's own `<variable>` comes before the environment.
    fn value(&self, name: &str, file: &EcfFile, lineage: &[&Element]) -> Option<Value> {
        if name == "ECF_CONFIG_PATH" {
            return Some(literal(file.folder()));
        }
        declared_value(name, lineage)
            .or_else(|| variables::from_environment(name))
            .or_else(|| self.configured_value(name))
            .or_else(|| self.exported_value(name, file))
            .or_else(|| self.guesses.get(name).map(|folder| literal(folder)))
            .or_else(|| compiler_default(name))
    }

    /// From `variables` in the config, where a leading dot starts a path from the root.
    fn configured_value(&self, name: &str) -> Option<Value> {
        let value = self.settings.variables.get(name)?;
        if value.starts_with('.') {
            return Some(literal(&paths::join(&self.settings.root, value)));
        }
        Some(Value::Pattern(value.clone()))
    }

    /// From an `export:` block of `file`, or else of any other ECF.
    fn exported_value(&self, name: &str, file: &EcfFile) -> Option<Value> {
        let value = match file.exports.iter().find(|export| export.name == name) {
            Some(own) => &own.value,
            None => self.exports.get(name)?,
        };
        Some(Value::Pattern(value.clone()))
    }

    /// Takes in the exports of `files`, and guesses the variables that they use but nothing sets.
    /// Returns whether any variable is new.
    pub fn learn(&mut self, files: &[&EcfFile]) -> bool {
        let known_before = self.exports.len() + self.guesses.len();
        for export in files.iter().flat_map(|file| &file.exports) {
            self.exports
                .entry(export.name.clone())
                .or_insert_with(|| export.value.clone());
        }
        for (name, tails) in self.unset_variables(files) {
            if let Some(folder) = guess_folder(name, &tails, &self.settings.root) {
                self.guesses.insert(name.to_owned(), folder);
            }
        }
        self.exports.len() + self.guesses.len() > known_before
    }

    /// Each unset variable that starts a location, with the plain paths that follow it.
    fn unset_variables<'f>(&self, files: &[&'f EcfFile]) -> BTreeMap<&'f str, BTreeSet<&'f str>> {
        let mut unset: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        for file in files {
            for Location { target, written } in locations(file) {
                let Some((name, rest)) = variables::split_leading(written) else {
                    continue;
                };
                if self.value(name, file, &file.lineage(target)).is_some() {
                    continue;
                }
                let tails = unset.entry(name).or_default();
                let tail = rest.trim_start_matches(SEPARATORS);
                if !tail.is_empty() && !tail.contains('$') {
                    tails.insert(tail);
                }
            }
        }
        unset
    }
}

fn literal(path: &Path) -> Value {
    Value::Literal(path.to_string_lossy().into_owned())
}

/// From the nearest `<variable>` element of that name in the targets of `lineage`.
fn declared_value(name: &str, lineage: &[&Element]) -> Option<Value> {
    let has_name = |variable: &&Element| {
        variable
            .attribute("name")
            .is_some_and(|found| found.eq_ignore_ascii_case(name))
    };
    let mut variables = lineage
        .iter()
        .flat_map(|target| target.children_named("variable"));
    let value = variables.find(has_name)?.attribute("value")?;
    Some(Value::Pattern(value.to_owned()))
}

/// EiffelStudio takes its own folder for an unset `ISE_LIBRARY`.
fn compiler_default(name: &str) -> Option<Value> {
    match name {
        "ISE_LIBRARY" => variables::from_environment("ISE_EIFFEL"),
        _ => None,
    }
}

/// The folder that the variable `name` stands for, if it is plainly the root or a folder directly
/// in it. `tails` are the paths that follow the variable, and most of them must exist there.
fn guess_folder(name: &str, tails: &BTreeSet<&str>, root: &Path) -> Option<PathBuf> {
    if tails.is_empty() {
        let root_name = root.file_name()?.to_string_lossy();
        let is_named_alike = letters_of(name) == letters_of(&root_name);
        return is_named_alike.then(|| root.to_owned());
    }
    if holds_most(root, tails) {
        return Some(root.to_owned());
    }
    // With so many folders to try, a single matching path could be chance.
    if tails.len() == 1 {
        return None;
    }
    let inner_folders = root.read_dir().ok()?.flatten().map(|entry| entry.path());
    inner_folders
        .filter(|folder| holds_most(folder, tails))
        .min()
}

fn holds_most(folder: &Path, tails: &BTreeSet<&str>) -> bool {
    let existing = tails
        .iter()
        .filter(|tail| paths::join(folder, tail).exists());
    existing.count() > tails.len() / 2
}

/// `EIFFEL_LOOP` and `Eiffel-Loop` have the same letters.
fn letters_of(name: &str) -> String {
    name.replace(|it: char| !it.is_alphanumeric(), "")
        .to_lowercase()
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

/// The last path that matches `pattern`, in which only `*` is special. It stands for a version
/// number, so the last match is the likeliest.
fn last_match(pattern: &Path) -> Option<PathBuf> {
    let pattern = pattern.to_str()?;
    let plain_pieces = pattern.split('*').filter(|piece| !piece.is_empty());
    let escaped: Vec<_> = plain_pieces.map(glob::Pattern::escape).collect();
    let mut glob_pattern = escaped.join("*");
    if pattern.ends_with('*') {
        glob_pattern.push('*');
    }
    glob::glob(&glob_pattern).ok()?.flatten().max()
}
