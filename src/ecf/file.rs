//! One `.ecf` or `.pecf` file, and what its tree means before any variable is known.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::{pecf, xml};
use crate::pyxis;
use crate::support::diagnostic::Diagnostic;
use crate::support::element::Element;
use crate::support::text::{self, Locator};
use crate::support::{limits, paths};

#[derive(Debug)]
pub struct EcfFile {
    pub path: PathBuf,
    pub text: String,
    pub root: Element,
    /// The `export:` blocks of its targets.
    pub exports: Vec<(String, String)>,
    pub warnings: Vec<Diagnostic>,
    /// Indexes among the root's children.
    targets_by_name: FxHashMap<String, usize>,
}

impl EcfFile {
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let text = text::read(path)?;
        let (root, warnings) = parse(path, &text).map_err(|error| error.in_file(path))?;
        let descriptions = root
            .children_named("target")
            .filter_map(|target| target.child("description"));
        let exports = descriptions
            .flat_map(|description| split_exports(&description.text).1)
            .collect();
        let warnings = warnings
            .into_iter()
            .map(|warning| warning.in_file(path))
            .collect();
        let targets = root
            .children
            .iter()
            .enumerate()
            .filter(|(_, child)| child.name == "target");
        let targets_by_name = targets
            .filter_map(|(at, it)| Some((it.attribute("name")?.to_lowercase(), at)))
            .collect();
        let file = Self {
            path: path.to_owned(),
            text,
            root,
            exports,
            warnings,
            targets_by_name,
        };
        if let Some(endless) = file
            .targets()
            .find(|target| file.lineage(target).len() > limits::INDIRECTIONS)
        {
            let message = format!(
                "`extends` makes a loop, or a chain longer than {}",
                limits::INDIRECTIONS
            );
            return Err(file.place(Diagnostic::error(message), endless));
        }
        match file.root.name.as_str() {
            "system" | "redirection" => Ok(file),
            other => Err(file.place(
                Diagnostic::error(format!("expected `system`, found `{other}`")),
                &file.root,
            )),
        }
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    pub fn is_redirection(&self) -> bool {
        self.root.name == "redirection"
    }

    pub fn targets(&self) -> impl Iterator<Item = &Element> {
        self.root.children_named("target")
    }

    /// `target`, then the targets that it extends.
    pub fn lineage<'a>(&'a self, target: &'a Element) -> Vec<&'a Element> {
        let parent = |child: &&'a Element| {
            let name = child
                .attribute("extends")
                .filter(|_| child.attribute("extends_location").is_none())?;
            self.target_named(name)
        };
        std::iter::successors(Some(target), parent)
            .take(limits::INDIRECTIONS + 1)
            .collect()
    }

    /// The targets that make up the library that other projects see.
    pub fn library_targets(&self) -> Option<Vec<&Element>> {
        Some(self.lineage(self.target_named(self.root.attribute("library_target")?)?))
    }

    fn target_named(&self, name: &str) -> Option<&Element> {
        self.targets_by_name
            .get(&name.to_lowercase())
            .map(|&index| &self.root.children[index])
    }

    pub fn compiles_all_classes(&self) -> bool {
        self.targets()
            .filter_map(|target| target.child("root"))
            .any(|root| is_set(root, "all_classes"))
    }

    pub fn place(&self, diagnostic: Diagnostic, element: &Element) -> Diagnostic {
        let offset = element
            .attributes
            .first()
            .map_or(element.offset, |attribute| attribute.offset);
        diagnostic
            .in_file(&self.path)
            .at(Locator::new(&self.text).position(offset))
    }
}

fn parse(path: &Path, text: &str) -> Result<(Element, Vec<Diagnostic>), Diagnostic> {
    if !paths::has_extension(path, &["pecf"]) {
        return Ok((xml::parse(text)?, Vec::new()));
    }
    let (shorthand, warnings) = pyxis::parse_leniently(text)?;
    let place =
        |(offset, message)| Diagnostic::error(message).at(Locator::new(text).position(offset));
    Ok((pecf::expand(shorthand).map_err(place)?, warnings))
}

pub fn is_set(element: &Element, flag: &str) -> bool {
    element
        .attribute(flag)
        .is_some_and(|value| value.trim().eq_ignore_ascii_case("true"))
}

pub fn clusters(parent: &Element) -> impl Iterator<Item = &Element> {
    parent
        .children
        .iter()
        .filter(|child| matches!(child.name.as_str(), "cluster" | "tests" | "override"))
}

/// Separates a description from its `export:` block. A value that is a Python call is dropped, never run.
pub fn split_exports(description: &str) -> (String, Vec<(String, String)>) {
    let (mut prose, mut exports) = (String::new(), Vec::new());
    let mut in_block = false;
    for line in description.lines() {
        let assignment = line
            .split_once('=')
            .map(|(name, value)| (name.trim(), value.trim()));
        let is_name = |name: &str| {
            !name.is_empty() && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_')
        };
        match assignment.filter(|(name, _)| in_block && is_name(name)) {
            Some((_, value)) if is_call(value) => {}
            Some((name, value)) => {
                exports.push((name.to_owned(), value.trim_matches('"').to_owned()))
            }
            None if line.trim() == "export:" => in_block = true,
            None if in_block && (line.trim().is_empty() || line.trim().starts_with('#')) => {}
            None => {
                in_block = false;
                prose.extend([line, "\n"]);
            }
        }
    }
    (prose, exports)
}

fn is_call(value: &str) -> bool {
    let is_function = |name: &str| {
        name.trim()
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"_.".contains(&byte))
    };
    value.ends_with(')')
        && value
            .split_once('(')
            .is_some_and(|(name, _)| is_function(name))
}
