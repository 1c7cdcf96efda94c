//! The values of the variables in ECF locations.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::file::{self, EcfFile};
use crate::config::Settings;
use crate::support::element::Element;
use crate::support::paths;
use crate::support::variables::{self, ExpandError, Value};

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

    /// Where `location`, written in a target with this lineage, leads. `parent` is the enclosing cluster's folder.
    pub fn locate(
        &self,
        file: &EcfFile,
        lineage: &[&Element],
        location: &str,
        parent: Option<&Path>,
    ) -> Result<PathBuf, ExpandError> {
        let (base, location) = match (location.trim().strip_prefix("$|"), parent) {
            (Some(rest), Some(parent)) => (parent, rest.trim_start_matches(['/', '\\'])),
            _ => (file.folder(), location.trim()),
        };
        let expanded = variables::expand(location, &|name| self.value(name, file, lineage))?;
        let path = paths::join(base, &expanded.replace('|', "/"));
        let path = if expanded.contains('*') {
            last_match(&path).unwrap_or(path)
        } else {
            path
        };
        Ok(paths::resolve_folder(&path, &self.settings.root))
    }

    /// As in the compilers, a target's own `<variable>` comes before the environment.
    fn value(&self, name: &str, file: &EcfFile, lineage: &[&Element]) -> Option<Value> {
        let literal = |path: &Path| Value::Literal(path.to_string_lossy().into_owned());
        if name == "ECF_CONFIG_PATH" {
            return Some(literal(file.folder()));
        }
        let mut declared = lineage
            .iter()
            .flat_map(|target| target.children_named("variable"));
        let own = declared.find(|it| {
            it.attribute("name")
                .is_some_and(|found| found.eq_ignore_ascii_case(name))
        });
        let exported = || {
            file.exports
                .iter()
                .find(|(found, _)| found == name)
                .map(|(_, value)| value)
        };
        let configured = || self.settings.variables.get(name);
        own.and_then(|variable| variable.attribute("value"))
            .map(|value| Value::Pattern(value.to_owned()))
            .or_else(|| variables::from_environment(name))
            .or_else(|| match configured()? {
                folder if folder.starts_with('.') => {
                    Some(literal(&paths::join(&self.settings.root, folder)))
                }
                value => Some(Value::Pattern(value.clone())),
            })
            .or_else(|| {
                exported()
                    .or_else(|| self.exports.get(name))
                    .cloned()
                    .map(Value::Pattern)
            })
            .or_else(|| self.guesses.get(name).map(|folder| literal(folder)))
            .or_else(|| {
                (name == "ISE_LIBRARY").then(|| variables::from_environment("ISE_EIFFEL"))?
            })
    }

    /// Takes in the exports of `files`, and guesses the variables that they use but nothing sets.
    /// Returns whether any variable is new.
    pub fn learn(&mut self, files: &[&EcfFile]) -> bool {
        let known = self.exports.len() + self.guesses.len();
        for (name, value) in files.iter().flat_map(|file| &file.exports) {
            self.exports
                .entry(name.clone())
                .or_insert_with(|| value.clone());
        }
        let mut uses: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for file in files {
            for (target, location) in locations(file) {
                let Some((name, rest)) = variables::split_leading(location) else {
                    continue;
                };
                if self.value(name, file, &file.lineage(target)).is_none() {
                    uses.entry(name)
                        .or_default()
                        .push(rest.trim_start_matches(['/', '\\']));
                }
            }
        }
        for (name, mut tails) in uses {
            tails.retain(|tail| !tail.is_empty() && !tail.contains('$'));
            tails.sort_unstable();
            tails.dedup();
            self.guesses.extend(
                self.guess(name, &tails)
                    .map(|folder| (name.to_owned(), folder)),
            );
        }
        self.exports.len() + self.guesses.len() > known
    }

    /// The root, or a folder directly in it, under which most of the paths that follow the variable exist.
    fn guess(&self, name: &str, tails: &[&str]) -> Option<PathBuf> {
        let root = &self.settings.root;
        let holds_most = |folder: &PathBuf| {
            tails
                .iter()
                .filter(|tail| paths::join(folder, tail).exists())
                .count()
                * 2
                > tails.len()
        };
        let letters = |text: &str| {
            text.replace(|c: char| !c.is_alphanumeric(), "")
                .to_lowercase()
        };
        let is_named_alike =
            tails.is_empty() && letters(name) == letters(&root.file_name()?.to_string_lossy());
        if is_named_alike || holds_most(root) {
            return Some(root.clone());
        }
        // One matching path could be chance.
        let inner = root
            .read_dir()
            .ok()?
            .flatten()
            .filter(|_| tails.len() > 1)
            .map(|entry| entry.path());
        inner.filter(holds_most).min()
    }
}

/// Every location in `file` that may start with a variable, with its target.
fn locations(file: &EcfFile) -> impl Iterator<Item = (&Element, &str)> {
    let in_targets = file.targets().flat_map(|target| {
        let groups = target
            .children_named("library")
            .chain(file::clusters(target));
        groups.filter_map(move |group| Some((target, group.attribute("location")?)))
    });
    in_targets.chain(
        file.root
            .attribute("location")
            .map(|location| (&file.root, location)),
    )
}

/// `*` stands for a version number, so the last match is the likeliest.
fn last_match(pattern: &Path) -> Option<PathBuf> {
    let pieces: Vec<_> = pattern
        .to_str()?
        .split('*')
        .filter(|it| !it.is_empty())
        .map(glob::Pattern::escape)
        .collect();
    let ending = if pattern.to_str()?.ends_with('*') {
        "*"
    } else {
        ""
    };
    glob::glob(&(pieces.join("*") + ending))
        .ok()?
        .flatten()
        .max()
}
