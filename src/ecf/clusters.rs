//! From the clusters of an ECF to its class files.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use regex::Regex;
use rustc_hash::FxHashMap;

use super::Source;
use super::environment::Environment;
use super::file::{self, EcfFile};
use super::listing::{self, Inventory};
use super::unset::UnsetVariables;
use crate::config::Settings;
use crate::support::diagnostic::Diagnostic;
use crate::support::element::Element;
use crate::support::paths;

pub struct ClusterReader<'a> {
    pub settings: &'a Settings,
    pub environment: &'a Environment<'a>,
    /// Saves walking folders again when the whole repository has been listed.
    pub inventory: Option<&'a Inventory>,
    /// A few patterns recur in nearly every ECF.
    pub patterns: Mutex<FxHashMap<String, Option<Arc<Regex>>>>,
}

/// Which clusters make a page.
#[derive(Clone, Copy, Default)]
pub struct Choice<'a> {
    /// A name, or a prefix and `*`.
    pub only: Option<&'a str>,
    pub ignore: &'a [String],
}

#[derive(Default)]
pub struct Contents<'a> {
    pub sources: Vec<Source>,
    /// The clusters that `Choice::only` matched.
    pub chosen: Vec<&'a Element>,
    /// The folders, from the root, of the clusters that hold classes.
    pub folders: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    pub unset: UnsetVariables,
}

#[derive(Clone)]
struct Rule {
    excludes: Vec<Arc<Regex>>,
    includes: Vec<Arc<Regex>>,
}

/// What a cluster takes from its target and from the clusters around it.
#[derive(Clone)]
struct Context<'a> {
    file: &'a EcfFile,
    lineage: &'a [&'a Element],
    choice: Choice<'a>,
    rules: Vec<Rule>,
    folder: Option<&'a Path>,
    is_chosen: bool,
}

impl ClusterReader<'_> {
    pub fn read<'a>(
        &self,
        file: &'a EcfFile,
        targets: &[&'a Element],
        choice: Choice,
    ) -> Contents<'a> {
        let mut contents = Contents::default();
        for target in targets {
            let lineage = file.lineage(target);
            let rules = lineage
                .iter()
                .flat_map(|it| self.rules(file, it, &mut contents.warnings))
                .collect();
            let is_chosen = choice.only.is_none();
            let context = Context {
                file,
                lineage: &lineage,
                choice,
                rules,
                folder: None,
                is_chosen,
            };
            file::clusters(target)
                .for_each(|cluster| self.cluster(cluster, &context, &mut contents));
        }
        contents
    }

    fn cluster<'a>(&self, cluster: &'a Element, outer: &Context, contents: &mut Contents<'a>) {
        let name = cluster.attribute("name").unwrap_or_default();
        if outer
            .choice
            .ignore
            .iter()
            .any(|ignored| ignored.eq_ignore_ascii_case(name))
        {
            return;
        }
        let is_match = !outer.is_chosen
            && outer
                .choice
                .only
                .is_some_and(|pattern| matches(pattern, name));
        contents.chosen.extend(is_match.then_some(cluster));
        let is_chosen = outer.is_chosen || is_match;
        if !is_chosen && file::clusters(cluster).next().is_none() {
            return;
        }
        let location = cluster.attribute("location").unwrap_or_default();
        let folder =
            match self
                .environment
                .locate(outer.file, outer.lineage, location, outer.folder)
            {
                Ok(folder) if !is_chosen || folder.is_dir() => folder,
                Ok(_) => {
                    let message = format!("the folder of cluster `{name}` is missing: {location}");
                    return contents
                        .warnings
                        .push(outer.file.place(Diagnostic::warning(message), cluster));
                }
                Err(_) if !is_chosen => return,
                Err(cause) => return contents.unset.record(&cause, outer.file, cluster, true),
            };
        let mut context = Context {
            folder: Some(&folder),
            is_chosen,
            ..outer.clone()
        };
        context
            .rules
            .extend(self.rules(outer.file, cluster, &mut contents.warnings));
        if is_chosen {
            self.collect(cluster, &folder, &context, contents);
        }
        file::clusters(cluster).for_each(|inner| self.cluster(inner, &context, contents));
    }

    fn collect(
        &self,
        cluster: &Element,
        folder: &Path,
        context: &Context,
        contents: &mut Contents,
    ) {
        let is_recursive = file::is_set(cluster, "recursive");
        let inside = paths::below(&self.settings.root, folder);
        let mut found = match (self.inventory, &inside) {
            (Some(inventory), Some(inside)) => inventory.classes_in(inside, is_recursive),
            _ => listing::walk(folder, is_recursive, self.settings, &mut contents.warnings),
        };
        found.retain(|(name, _)| !is_excluded(&context.rules, name));
        let site_folder = inside.unwrap_or_else(|| super::external_path(context.file, folder));
        let (is_override, is_hidden) =
            (cluster.name == "override", file::is_set(cluster, "hidden"));
        contents
            .folders
            .extend((!found.is_empty()).then(|| site_folder.clone()));
        contents
            .sources
            .extend(found.into_iter().map(|(name, path)| {
                let name = if site_folder.is_empty() {
                    name
                } else {
                    format!("{site_folder}/{name}")
                };
                Source {
                    name,
                    path,
                    is_override,
                    is_hidden,
                    projects: Vec::new(),
                }
            }));
    }

    /// Documentation covers every platform, so a rule with a condition is skipped.
    fn rules(&self, file: &EcfFile, owner: &Element, warnings: &mut Vec<Diagnostic>) -> Vec<Rule> {
        let mut compile = |rule: &Element, kind: &str| -> Vec<_> {
            let patterns = rule
                .children_named(kind)
                .filter(|pattern| !pattern.text.trim().is_empty());
            let compiled = patterns.filter_map(|pattern| {
                let regex = self.regex(pattern.text.trim());
                let invalid = || {
                    Diagnostic::warning("this file rule is ignored: it is not a regular expression")
                };
                warnings.extend(regex.is_none().then(|| file.place(invalid(), pattern)));
                regex
            });
            compiled.collect()
        };
        let rules = owner
            .children_named("file_rule")
            .filter(|rule| rule.child("condition").is_none());
        rules
            .map(|rule| Rule {
                excludes: compile(rule, "exclude"),
                includes: compile(rule, "include"),
            })
            .collect()
    }

    fn regex(&self, pattern: &str) -> Option<Arc<Regex>> {
        let mut known = self.patterns.lock().unwrap_or_else(PoisonError::into_inner);
        // EiffelStudio reads an escape that means nothing, as in `/\unix$`, as the letter itself.
        let compile =
            || Regex::new(pattern).or_else(|_| Regex::new(&without_letter_escapes(pattern)));
        known
            .entry(pattern.to_owned())
            .or_insert_with(|| compile().ok().map(Arc::new))
            .clone()
    }
}

fn without_letter_escapes(pattern: &str) -> String {
    let escapes_letter =
        |at: usize| pattern[at + 1..].starts_with(|next: char| next.is_ascii_alphabetic());
    pattern
        .char_indices()
        .filter(|&(at, c)| c != '\\' || !escapes_letter(at))
        .map(|(_, c)| c)
        .collect()
}

fn matches(pattern: &str, name: &str) -> bool {
    match pattern.strip_suffix('*') {
        Some(prefix) => name
            .get(..prefix.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(prefix)),
        None => name.eq_ignore_ascii_case(pattern),
    }
}

/// A file is out if it is, or if any folder on the way to it is.
fn is_excluded(rules: &[Rule], name: &str) -> bool {
    if rules.is_empty() {
        return false;
    }
    let path = format!("/{name}");
    let mut prefixes = path
        .match_indices('/')
        .skip(1)
        .map(|(end, _)| &path[..end])
        .chain([path.as_str()]);
    prefixes.any(|prefix| {
        rules
            .iter()
            .flat_map(|rule| &rule.excludes)
            .any(|pattern| pattern.is_match(prefix))
            && !rules
                .iter()
                .flat_map(|rule| &rule.includes)
                .any(|pattern| pattern.is_match(prefix))
    })
}
