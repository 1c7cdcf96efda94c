//! One `.ecf` or `.pecf` file, and what its tree means before any variable is known.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::exports::{self, ExportedVariable};
use super::{pecf, xml};
use crate::support::diagnostic::Diagnostic;
use crate::support::element::Element;
use crate::support::text::Locator;
use crate::support::{limits, paths};
use crate::{builtin, pyxis};

/// What follows `-` or `_` in the name of an ECF that is another build of the same project.
const VARIANT_SUFFIXES: [&str; 9] = [
    "safe", "unsafe", "mt", "st", "scoop", "portable", "dotnet", "ge", "ise",
];

#[derive(Debug)]
pub struct EcfFile {
    pub path: PathBuf,
    pub text: String,
    /// A `<system>` or a `<redirection>`.
    pub root: Element,
    /// From the `export:` blocks of its targets.
    pub exports: Vec<ExportedVariable>,
    pub warnings: Vec<Diagnostic>,
    /// By lower-case name, each target's index among the root's children.
    targets_by_name: FxHashMap<String, usize>,
}

impl EcfFile {
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let mut warnings = Vec::new();
        let text = builtin::read_from_tree_or_disk(path, &mut warnings)?;
        let (root, oddities) = parse_tree(path, &text).map_err(|error| error.in_file(path))?;
        warnings.extend(oddities.into_iter().map(|it| it.in_file(path)));
        let file = Self {
            path: path.to_owned(),
            text,
            exports: exports_of(&root),
            warnings,
            targets_by_name: index_targets(&root),
            root,
        };
        file.validate()?;
        Ok(file)
    }

    fn validate(&self) -> Result<(), Diagnostic> {
        for target in self.targets() {
            if self.lineage(target).len() > limits::INDIRECTIONS {
                let message = format!(
                    "`extends` makes a loop, or a chain longer than {}",
                    limits::INDIRECTIONS
                );
                return Err(self.place(Diagnostic::error(message), target));
            }
        }
        if !matches!(self.root.name.as_str(), "system" | "redirection") {
            let message = format!("expected `system`, found `{}`", self.root.name);
            return Err(self.place(Diagnostic::error(message), &self.root));
        }
        Ok(())
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    pub fn is_builtin(&self) -> bool {
        builtin::is_builtin(&self.path)
    }

    pub fn is_redirection(&self) -> bool {
        self.root.name == "redirection"
    }

    pub fn targets(&self) -> impl Iterator<Item = &Element> {
        self.root.children_named("target")
    }

    /// `target`, then the targets of this file that it extends. A loop is cut just past the limit.
    pub fn lineage<'a>(&'a self, target: &'a Element) -> Vec<&'a Element> {
        let ancestors = std::iter::successors(Some(target), |child| self.parent_of(child));
        ancestors.take(limits::INDIRECTIONS + 1).collect()
    }

    /// The target that `target` extends, unless that lies in another file.
    fn parent_of(&self, target: &Element) -> Option<&Element> {
        if target.attribute("extends_location").is_some() {
            return None;
        }
        self.target_named(target.attribute("extends")?)
    }

    /// The target that other projects see.
    pub fn library_target(&self) -> Option<&Element> {
        self.target_named(self.root.attribute("library_target")?)
    }

    /// The library target, then the targets of this file that it extends.
    pub fn library_targets(&self) -> Option<Vec<&Element>> {
        Some(self.lineage(self.library_target()?))
    }

    pub fn target_named(&self, name: &str) -> Option<&Element> {
        let index = self.targets_by_name.get(&name.to_lowercase())?;
        self.root.children.get(*index)
    }

    /// Whether any target has `<root all_classes="true"/>`.
    pub fn compiles_all_classes(&self) -> bool {
        let mut roots = self.targets().filter_map(|target| target.child("root"));
        roots.any(|root| is_set(root, "all_classes"))
    }

    /// Whether it has a library target, and that names no root class.
    pub fn offers_library(&self) -> bool {
        let Some(targets) = self.library_targets() else {
            return false;
        };
        let root = targets.iter().find_map(|target| target.child("root"));
        root.is_none_or(|root| is_set(root, "all_classes"))
    }

    /// Where a file or folder of this ECF goes in the site: its path from `root`, or else one
    /// under `_external/`. That has only its last step, so the place of the checkout does not show.
    pub fn site_path(&self, path: &Path, root: &Path) -> String {
        if let Some(inside) = paths::below(root, path) {
            return inside;
        }
        let system = self.root.attribute("name").unwrap_or("library");
        let system = system.replace(['/', '\\', '.'], "_");
        let last_step = path.file_name().unwrap_or_default().to_string_lossy();
        format!("{}{system}/{last_step}", paths::EXTERNAL_FOLDER)
    }

    /// Gives `diagnostic` this file's path and the position of `element`.
    pub fn place(&self, diagnostic: Diagnostic, element: &Element) -> Diagnostic {
        let offset = match element.attributes.first() {
            Some(attribute) => attribute.offset,
            None => element.offset,
        };
        let position = Locator::new(&self.text).position(offset);
        diagnostic.in_file(&self.path).at(position)
    }
}

/// The plain ECF tree of XML or of Pyxis, and the warnings about it.
fn parse_tree(path: &Path, text: &str) -> Result<(Element, Vec<Diagnostic>), Diagnostic> {
    if !paths::has_extension(path, &["pecf"]) {
        return Ok((xml::parse(text)?, Vec::new()));
    }
    let (shorthand, warnings) = pyxis::parse_leniently(text)?;
    let root = pecf::expand(shorthand).map_err(|error| error.located_in(text))?;
    Ok((root, warnings))
}

fn exports_of(root: &Element) -> Vec<ExportedVariable> {
    let mut all = Vec::new();
    for target in root.children_named("target") {
        if let Some(description) = target.child("description") {
            all.extend(exports::split(&description.text).exports);
        }
    }
    all
}

fn index_targets(root: &Element) -> FxHashMap<String, usize> {
    let mut by_name = FxHashMap::default();
    for (index, child) in root.children.iter().enumerate() {
        if child.name == "target"
            && let Some(name) = child.attribute("name")
        {
            by_name.insert(name.to_lowercase(), index);
        }
    }
    by_name
}

/// Whether the attribute `flag` of `element` is `true`.
pub fn is_set(element: &Element, flag: &str) -> bool {
    element
        .attribute(flag)
        .is_some_and(|value| value.trim().eq_ignore_ascii_case("true"))
}

/// The clusters of every kind that lie directly in a target or in another cluster.
pub fn clusters(parent: &Element) -> impl Iterator<Item = &Element> {
    let is_cluster =
        |child: &&Element| matches!(child.name.as_str(), "cluster" | "tests" | "override");
    parent.children.iter().filter(is_cluster)
}

/// The `old_name` and `new_name` of each child of `parent` that is named `kind`.
pub fn name_pairs(parent: &Element, kind: &str) -> Vec<(String, String)> {
    let mut pairs = Vec::new();
    for child in parent.children_named(kind) {
        if let Some(old_name) = child.attribute("old_name")
            && let Some(new_name) = child.attribute("new_name")
        {
            pairs.push((old_name.to_owned(), new_name.to_owned()));
        }
    }
    pairs
}

/// `lib/x` for `lib/x-safe-mt.ecf`.
pub fn without_variant_suffixes(name: &str) -> &str {
    let mut stem = paths::without_extension(name);
    while let Some((shorter, suffix)) = stem.rsplit_once(['-', '_'])
        && VARIANT_SUFFIXES.contains(&suffix)
    {
        stem = shorter;
    }
    stem
}
