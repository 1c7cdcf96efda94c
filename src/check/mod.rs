//! Finds the broken links in notes, descriptions and guides, and the stale `covers` tags.

pub mod coverage;
pub mod report;

use std::path::Path;

use pulldown_cmark::{Event, Tag};
use rayon::prelude::*;

use crate::markup::{Events, Target, eiffel_view};
use crate::model::{ClassId, Place};
use crate::output::{manifest, stamp};
use crate::site::{Problem, Site};
use crate::support::diagnostic::{Diagnostic, LinkFault, Severity, did_you_mean};
use crate::support::text::Locator;

/// Looking for near names costs more than all the rest, so a build leaves it to `check`.
#[derive(Clone, Copy, PartialEq)]
pub enum Suggestions {
    With,
    Without,
}

struct Checker<'a> {
    site: &'a Site<'a>,
    /// Empty without suggestions.
    known_names: Vec<&'a str>,
}

/// Past this many findings in one text, the rest come without suggestions.
const MOST_SUGGESTIONS: usize = 200;

pub fn findings(site: &Site, suggestions: Suggestions) -> Vec<Diagnostic> {
    let known_names = if suggestions == Suggestions::With {
        site.model.known_names()
    } else {
        Vec::new()
    };
    let checker = Checker { site, known_names };
    let (root, model) = (&site.inputs.settings.root, &site.model);
    let classes = (0..model.units.len())
        .into_par_iter()
        .flat_map_iter(|class| checker.class(class));
    let projects = model
        .workspace
        .projects
        .par_iter()
        .enumerate()
        .flat_map_iter(|(index, project)| {
            let (checker, place) = (&checker, Place::Project(index));
            project.description.iter().flat_map(move |passage| {
                let problems =
                    checker.markup(&passage.markup, &passage.source, passage.offset, place);
                checker.describe(problems, &passage.source, &root.join(&passage.file))
            })
        });
    let guides = site
        .inputs
        .guides
        .pages
        .par_iter()
        .chain(&site.inputs.readme)
        .flat_map_iter(|guide| {
            let problems = checker
                .problems(&guide.events, Place::Outside)
                .map(|(at, problem)| (at, None, problem))
                .collect();
            checker.describe(problems, &guide.text, &root.join(&guide.path))
        });
    classes.chain(projects).chain(guides).collect()
}

/// An offset in a file, the fault if it is not the problem's usual one, and the problem.
type Located = (usize, Option<LinkFault>, Problem);

impl Checker<'_> {
    fn class(&self, class: ClassId) -> Vec<Diagnostic> {
        let (unit, place) = (&self.site.model.units[class], Place::Class(class));
        // `EIS` notes hold `${VARIABLE}` in URLs.
        let notes = unit.notes.iter().filter(|field| field.tag != "eis");
        let mut problems: Vec<_> = notes
            .flat_map(|it| self.markup(&it.markup, &unit.syntax.text, it.offset, place))
            .collect();
        for tag in &unit.syntax.covers {
            let (_, problem) = self.site.follow(
                Target::Class {
                    name: &tag.class,
                    feature: tag.feature.as_deref(),
                },
                place,
            );
            problems
                .extend(problem.map(|problem| (tag.offset, Some(LinkFault::StaleCovers), problem)));
        }
        self.describe(
            problems,
            &unit.syntax.text,
            &self.site.model.workspace.sources[class].path,
        )
    }

    fn problems<'e>(
        &'e self,
        events: &'e Events,
        place: Place,
    ) -> impl Iterator<Item = (usize, Problem)> {
        events
            .iter()
            .filter_map(move |(event, offset)| match event {
                Event::Start(Tag::Link { dest_url, .. }) => {
                    Some((*offset, self.site.follow(Target::parse(dest_url), place).1?))
                }
                _ => None,
            })
    }

    /// `markup` was taken from `source` at `start`, losing indents and escapes on the way. So a link is found again
    /// by its first word: the n-th such word in the markup is the n-th in the source.
    fn markup(&self, markup: &str, source: &str, start: usize, place: Place) -> Vec<Located> {
        if !markup.contains("${") && !markup.contains("[$") && !markup.contains("[.") {
            return Vec::new();
        }
        let (mut in_markup, mut in_source) = (0, start);
        let locate = |(offset, problem): (usize, Problem)| {
            let is_plain = |c: char| c.is_ascii_alphanumeric() || "_./-".contains(c);
            let word = markup[offset..]
                .split(|c| !is_plain(c))
                .next()
                .unwrap_or_default();
            let earlier = markup[in_markup..offset].matches(word).count();
            if let Some((found, _)) = source
                .get(in_source..)
                .and_then(|rest| rest.match_indices(word).nth(earlier))
            {
                (in_markup, in_source) = (offset, in_source + found);
            }
            (link_start(source, in_source), None, problem)
        };
        self.problems(&eiffel_view::parse(markup), place)
            .map(locate)
            .collect()
    }

    fn describe(&self, mut problems: Vec<Located>, source: &str, path: &Path) -> Vec<Diagnostic> {
        problems.sort_by_key(|(offset, ..)| *offset);
        let mut locator = Locator::new(source);
        let described =
            problems
                .into_iter()
                .enumerate()
                .map(|(index, (offset, special, problem))| {
                    let mut finding = self.explain(
                        problem,
                        !self.known_names.is_empty() && index < MOST_SUGGESTIONS,
                    );
                    if let Some((special, (fault, _))) = special.zip(finding.link.as_mut()) {
                        *fault = special;
                        finding.message.insert_str(0, "stale `covers` tag: ");
                    }
                    finding.in_file(path).at(locator.position(offset))
                });
        described.collect()
    }

    fn explain(&self, problem: Problem, suggests: bool) -> Diagnostic {
        let model = &self.site.model;
        let hint = |wrong: &str, candidates: &mut dyn Iterator<Item = &str>| match suggests {
            true => did_you_mean(wrong, candidates),
            false => String::new(),
        };
        match problem {
            Problem::UnknownClass(name) => {
                let message = format!(
                    "unknown class `{name}`{}",
                    hint(&name, &mut self.known_names.iter().copied())
                );
                Diagnostic::broken_link(LinkFault::UnknownClass, name, message)
            }
            Problem::Ambiguous(name, classes) => {
                let paths: Vec<_> = classes
                    .iter()
                    .take(4)
                    .map(|&it| model.workspace.sources[it].name.as_str())
                    .collect();
                let more = if classes.len() > paths.len() {
                    " and more"
                } else {
                    ""
                };
                let message = format!(
                    "ambiguous class `{name}`: it may be {}{more}",
                    paths.join(" or ")
                );
                Diagnostic::broken_link(LinkFault::AmbiguousClass, name, message)
            }
            Problem::UnknownFeature(name, feature, class) => {
                let mut members = class
                    .iter()
                    .flat_map(|&class| &model.flat(class).members)
                    .map(|it| model.final_name(it));
                let message = format!(
                    "unknown feature `{feature}` in class `{name}`{}",
                    hint(&feature, &mut members)
                );
                Diagnostic::broken_link(
                    LinkFault::UnknownFeature,
                    format!("{name}.{feature}"),
                    message,
                )
            }
            Problem::DeadLink(written, path) => {
                let mut pages = self
                    .site
                    .layout
                    .files
                    .iter()
                    .map(|(url, _)| url.path.as_str());
                let message = format!(
                    "dead link `{written}`: the site has no such file{}",
                    hint(&path, &mut pages)
                );
                Diagnostic::broken_link(LinkFault::DeadLink, path, message)
            }
            Problem::NotPublished(path) => Diagnostic::new(
                Severity::Note,
                format!("`{path}` has no page, so a link to it needs `github_url` in the config"),
            ),
            Problem::DeadAnchor(written) => {
                let message = format!("dead link `{written}`: that page has no such anchor");
                Diagnostic::broken_link(LinkFault::DeadAnchor, written, message)
            }
        }
    }
}

/// From a link's name or URL back to its `${` or `[`.
fn link_start(source: &str, word: usize) -> usize {
    let before = source.get(..word).unwrap_or_default();
    let opened = before
        .strip_suffix("${")
        .or_else(|| before.trim_end().strip_suffix("[$source"));
    let is_url = source.get(word..).is_some_and(|rest| rest.starts_with('.'));
    opened
        .or_else(|| before.strip_suffix('[').filter(|_| is_url))
        .map_or(word, str::len)
}

/// Drops the dead links whose file sits in the output folder, put there by other means than this tool.
pub fn forgive_files_in(output: &Path, findings: &mut Vec<Diagnostic>) {
    let is_there = |path: &str| {
        let is_stale_page = || {
            std::fs::read(output.join(path)).is_ok_and(|bytes| stamp::is_generated(path, &bytes))
        };
        manifest::is_safe_path(path)
            && output.join(path).is_file()
            && !(path.ends_with(".html") && is_stale_page())
    };
    findings.retain(
        |finding| !matches!(&finding.link, Some((LinkFault::DeadLink, path)) if is_there(path)),
    );
}
