//! `<file_rule>`: regular expressions that keep paths out of a cluster.

use std::sync::{Arc, Mutex};

use regex::Regex;
use rustc_hash::FxHashMap;

use crate::ecf::problems::Problems;
use crate::ecf::syntax::file::EcfFile;
use crate::support::element::Element;
use crate::support::locking::lock;

/// The rules that are in force in one cluster.
#[derive(Clone, Default)]
pub struct FileRules {
    /// Documentation covers every platform. So here a rule with a condition excludes nothing,
    /// but what it includes is in.
    everywhere: Patterns,
    /// Of the rules whose conditions hold on the usual platform.
    usually: Patterns,
    has_conditions: bool,
}

#[derive(Clone, Default)]
struct Patterns {
    excludes: Vec<Arc<Regex>>,
    includes: Vec<Arc<Regex>>,
}

impl FileRules {
    /// Adds a `<file_rule>`. `compile` gives the patterns of its children of one name.
    pub fn add(
        &mut self,
        rule: &Element,
        holds_usually: bool,
        mut compile: impl FnMut(&str) -> Vec<Arc<Regex>>,
    ) {
        let has_condition = rule.child("condition").is_some();
        self.has_conditions |= has_condition;
        let includes = compile("include");
        self.everywhere.includes.extend_from_slice(&includes);
        if !holds_usually {
            return;
        }
        let excludes = compile("exclude");
        if !has_condition {
            self.everywhere.excludes.extend_from_slice(&excludes);
        }
        self.usually.includes.extend(includes);
        self.usually.excludes.extend(excludes);
    }

    /// Whether no platform has the file at `name`, a path below the cluster.
    pub fn exclude_everywhere(&self, name: &str) -> bool {
        self.everywhere.exclude(name)
    }

    /// Whether a condition takes the file at `name` from the usual platform.
    pub fn exclude_usually(&self, name: &str) -> bool {
        self.has_conditions && self.usually.exclude(name)
    }
}

impl Patterns {
    /// A file is out if it is excluded and not included, or if any folder on the way to it is.
    fn exclude(&self, name: &str) -> bool {
        if self.excludes.is_empty() {
            return false;
        }
        let mut path = String::new();
        for step in name.split('/') {
            path.push('/');
            path.push_str(step);
            if any_matches(&self.excludes, &path) && !any_matches(&self.includes, &path) {
                return true;
            }
        }
        false
    }
}

fn any_matches(patterns: &[Arc<Regex>], path: &str) -> bool {
    patterns.iter().any(|pattern| pattern.is_match(path))
}

/// Compiles each pattern once, since a few recur in nearly every ECF.
#[derive(Default)]
pub struct PatternCache {
    /// `None` for a pattern that is not a regular expression.
    compiled: Mutex<FxHashMap<String, Option<Arc<Regex>>>>,
}

impl PatternCache {
    /// The patterns in the children of `rule` that are named `kind`.
    pub fn compile_all(
        &self,
        rule: &Element,
        kind: &str,
        file: &EcfFile,
        problems: &mut Problems,
    ) -> Vec<Arc<Regex>> {
        let mut patterns = Vec::new();
        for element in rule.children_named(kind) {
            let written = element.text.trim();
            if written.is_empty() {
                continue;
            }
            match self.compile(written) {
                Some(pattern) => patterns.push(pattern),
                None => {
                    let message = "this file rule is ignored: it is not a regular expression";
                    problems.warn(message, file, element);
                }
            }
        }
        patterns
    }

    fn compile(&self, pattern: &str) -> Option<Arc<Regex>> {
        let mut compiled = lock(&self.compiled);
        let entry = compiled.entry(pattern.to_owned());
        entry
            .or_insert_with(|| compile_leniently(pattern).map(Arc::new))
            .clone()
    }
}

/// EiffelStudio reads an escape that means nothing, as in `/\unix$`, as the letter itself.
fn compile_leniently(pattern: &str) -> Option<Regex> {
    Regex::new(pattern)
        .or_else(|_| Regex::new(&without_letter_escapes(pattern)))
        .ok()
}

fn without_letter_escapes(pattern: &str) -> String {
    let mut plain = String::new();
    let mut characters = pattern.chars().peekable();
    while let Some(character) = characters.next() {
        let escapes_letter =
            character == '\\' && characters.peek().is_some_and(char::is_ascii_alphabetic);
        if !escapes_letter {
            plain.push(character);
        }
    }
    plain
}
