//! Where the locations in ECFs lead, given the values of their variables.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::installation::{self, Installation};
use super::{guesses, wildcard};
use crate::builtin;
use crate::config::Settings;
use crate::ecf::syntax::file::{self, EcfFile};
use crate::support::element::Element;
use crate::support::paths;
use crate::support::variables::{self, ExpandError, Value};

const SEPARATORS: [char; 2] = ['/', '\\'];

/// The libraries that EiffelStudio offers precompiled, as `$ISE_PRECOMP/<name>.ecf`.
const STANDARD_PRECOMPILES: [&str; 3] = ["base", "vision2", "wel"];

/// Stands for an unset variable while a location is expanded. No real path holds it.
const UNSET_MARK: &str = "\0";

pub struct Environment<'a> {
    settings: &'a Settings,
    pub installation: Installation,
    /// Whether the variables of this process count.
    reads_process: bool,
    /// From the `export:` blocks of every ECF read so far. The first to set a name wins.
    exports: BTreeMap<String, String>,
    /// Unset variables that plainly mean a folder of this repository.
    guesses: BTreeMap<String, PathBuf>,
}

/// Where in an ECF a location or a condition is written.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub file: &'a EcfFile,
    /// The target that holds it, then those that it extends.
    pub lineage: &'a [&'a Element],
    /// The folder of the enclosing cluster, if there is one.
    pub parent_folder: Option<&'a Path>,
}

impl<'a> Context<'a> {
    /// Directly in the first target of `lineage`.
    pub fn in_target(file: &'a EcfFile, lineage: &'a [&'a Element]) -> Self {
        Self {
            file,
            lineage,
            parent_folder: None,
        }
    }
}

impl<'a> Environment<'a> {
    /// The variables of this process and of the config.
    pub fn new(settings: &'a Settings) -> Self {
        let mut environment = Self::without_process(settings);
        environment.reads_process = true;
        environment.installation = environment.named_installation();
        environment
    }

    /// The variables of the config alone, for a result that is the same on every machine.
    pub fn without_process(settings: &'a Settings) -> Self {
        Self {
            settings,
            installation: Installation::new(Vec::new()),
            reads_process: false,
            exports: BTreeMap::new(),
            guesses: BTreeMap::new(),
        }
    }

    /// The installation that the variables name.
    pub fn named_installation(&self) -> Installation {
        let root = &self.settings.root;
        let mut folders = Vec::new();
        for name in installation::VARIABLES {
            if let Ok(value) = variables::expand(&format!("${name}"), &|it| self.global_value(it)) {
                let folder = paths::resolve_folder(&paths::join(root, &value), root);
                folders.push(match &self.settings.relocation {
                    Some(relocation) => relocation.to_copy(&folder),
                    None => folder,
                });
            }
        }
        Installation::new(folders)
    }

    /// Where `location` leads. As in the compilers, a variable that is not set is empty, but only
    /// if the path then exists. Otherwise the error names it.
    pub fn locate(&self, location: &str, context: Context) -> Result<PathBuf, ExpandError> {
        self.locate_strictly(location, context)
            .or_else(|error| self.locate_by_guess(location, context).ok_or(error))
    }

    /// Where `location` leads, if all its variables are set.
    pub fn locate_strictly(
        &self,
        location: &str,
        context: Context,
    ) -> Result<PathBuf, ExpandError> {
        if let Some(tree_path) = standard_precompile(location) {
            return Ok(self.in_installation(&tree_path));
        }
        let expanded = variables::expand(location.trim(), &|name| self.value(name, context))?;
        let path = self.path_of(&expanded, context);
        // Some authors install their own repository among EiffelStudio's libraries.
        let is_not_installed =
            builtin::tree_path(&path).is_some_and(|it| builtin::find(it).is_none());
        if is_not_installed
            && let Some(own) = guesses::by_end_of_path(location, context.file, &self.settings.root)
        {
            return Ok(own);
        }
        Ok(path)
    }

    /// Where `location` seems to lead although it has an unset variable, if there is something
    /// there.
    pub fn locate_by_guess(&self, location: &str, context: Context) -> Option<PathBuf> {
        let root = &self.settings.root;
        self.locate_with_blanks(location, context)
            .or_else(|| guesses::through_own_folder(location, context.file, root))
            .or_else(|| guesses::by_end_of_path(location, context.file, root))
    }

    /// Where `location` leads when its unset variables are empty, if there is something there.
    fn locate_with_blanks(&self, location: &str, context: Context) -> Option<PathBuf> {
        let value_or_mark = |name: &str| {
            self.value(name, context)
                .or(Some(Value::Literal(UNSET_MARK.to_owned())))
        };
        let marked = variables::expand(location.trim(), &value_or_mark).ok()?;
        // `$X/lib` would become the machine's `/lib`, and `spec/$X` the folder above the one that
        // is meant. Those exist whether or not the author meant them.
        let steps: Vec<_> = marked
            .trim_end_matches(SEPARATORS)
            .split(SEPARATORS)
            .collect();
        let vanishes =
            |step: &&str| step.contains(UNSET_MARK) && step.replace(UNSET_MARK, "").is_empty();
        if steps.first().is_some_and(vanishes) || steps.last().is_some_and(vanishes) {
            return None;
        }
        let path = self.path_of(&marked.replace(UNSET_MARK, ""), context);
        let exists = match builtin::tree_path(&path) {
            Some(tree_path) => builtin::find(tree_path).is_some(),
            None => path.exists(),
        };
        exists.then_some(path)
    }

    /// The path for a location whose variables are expanded.
    fn path_of(&self, expanded: &str, context: Context) -> PathBuf {
        let location = expanded.replace('|', "/");
        if let Some(tree_path) = location.strip_prefix(builtin::ROOT) {
            return self.in_installation(tree_path);
        }
        if let Some(tree_path) = self.iron_location(&location) {
            return self.in_installation(&tree_path);
        }
        // In a sub-cluster, `$|`, `$/` and `$\` all stand for the parent's folder.
        let after_parent = location.strip_prefix("$/").or(location.strip_prefix("$\\"));
        let (base, relative) = match (context.parent_folder, after_parent) {
            (Some(parent), Some(rest)) => (parent, rest.trim_start_matches(SEPARATORS)),
            _ => (context.file.folder(), location.as_str()),
        };
        if let Some(tree_folder) = builtin::tree_path(base) {
            return self.in_installation(&format!("{tree_folder}/{relative}"));
        }
        let from = |folder: &Path| {
            paths::resolve_folder(&wildcard::join(folder, relative), &self.settings.root)
        };
        match &self.settings.relocation {
            Some(relocation) => relocation.locate(base, from),
            None => from(base),
        }
    }

    /// Where the path that follows `$ISE_LIBRARY` leads.
    pub fn in_installation(&self, tree_path: &str) -> PathBuf {
        let path = self.installation.locate(tree_path);
        if builtin::is_builtin(&path) {
            return path;
        }
        paths::resolve_folder(&path, &self.settings.root)
    }

    /// The tree path for `iron:<package>:<project>`, if that is a package of EiffelStudio's.
    fn iron_location(&self, location: &str) -> Option<String> {
        let (package, project) = location.strip_prefix("iron:")?.split_once(':')?;
        self.installation.iron_project(package, project)
    }

    /// The value of a variable that a condition tests. It is empty if the variable is not set.
    pub fn text_of(&self, name: &str, context: Context) -> String {
        let expanded = variables::expand(&format!("${{{name}}}"), &|it| self.value(it, context));
        expanded.unwrap_or_default()
    }

    /// As in the compilers, a target's own `<variable>` comes before the environment.
    fn value(&self, name: &str, context: Context) -> Option<Value> {
        if name == "ECF_CONFIG_PATH" {
            return Some(literal(context.file.folder()));
        }
        if let Some(declared) = declared_value(name, context.lineage) {
            return Some(declared);
        }
        if installation::VARIABLES.contains(&name) {
            return Some(self.installation_value(name, context.file));
        }
        self.global_value(name)
            .or_else(|| self.exported_value(name, context.file))
            .or_else(|| self.guesses.get(name).map(|folder| literal(folder)))
    }

    /// Which folder `$ISE_LIBRARY` means depends on the path after it, so it expands to
    /// [`builtin::ROOT`], and [`Self::path_of`] decides.
    fn installation_value(&self, name: &str, file: &EcfFile) -> Value {
        match self.exported_value(name, file) {
            Some(exported) if !self.installation.is_on_disk() => exported,
            _ => Value::Literal(builtin::ROOT.to_owned()),
        }
    }

    /// From the process, or else from `variables` in the config, where a leading dot starts a path
    /// from the root.
    fn global_value(&self, name: &str) -> Option<Value> {
        if self.reads_process
            && let Some(value) = variables::from_environment(name)
        {
            return Some(value);
        }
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
        let is_unset =
            |name: &str, file: &EcfFile, target: &Element| self.is_unset(name, file, target);
        for (name, folder) in guesses::folders(files, &self.settings.root, is_unset) {
            if installation::VARIABLES.contains(&name) {
                self.installation.take_guess(folder);
            } else {
                self.guesses.insert(name.to_owned(), folder);
            }
        }
        self.exports.len() + self.guesses.len() > known_before
    }

    fn is_unset(&self, name: &str, file: &EcfFile, target: &Element) -> bool {
        if installation::VARIABLES.contains(&name) {
            return !self.installation.is_on_disk() && !file.is_builtin();
        }
        let lineage = file.lineage(target);
        self.value(name, Context::in_target(file, &lineage))
            .is_none()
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

/// `library/base/base.ecf` for `$ISE_PRECOMP/base-safe.ecf`.
fn standard_precompile(location: &str) -> Option<String> {
    let (variable, rest) = variables::split_leading(location.trim())?;
    let name = file::without_variant_suffixes(rest.trim_start_matches(SEPARATORS));
    if variable != "ISE_PRECOMP" || !STANDARD_PRECOMPILES.contains(&name) {
        return None;
    }
    Some(format!("library/{name}/{name}.ecf"))
}
