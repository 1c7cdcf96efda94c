//! Finds the broken links in notes, descriptions and guides, and the stale `covers` tags.

pub mod coverage;
mod explain;
mod locate;
pub mod report;

use std::path::Path;

use pulldown_cmark::{Event, Tag};
use rayon::prelude::*;

use crate::guides::Guide;
use crate::links::Links;
use crate::markup::{Events, Target, eiffel_view};
use crate::model::{ClassId, Place, ProjectId};
use crate::output::{manifest, stamp};
use crate::support::diagnostic::{Diagnostic, LinkFault};
use explain::{Explainer, Finding};
use locate::LinkLocator;

/// Looking for near names costs more than all the rest, so a build leaves it to `check`.
#[derive(Clone, Copy, PartialEq)]
pub enum Suggestions {
    With,
    Without,
}

pub fn findings(links: &Links, suggestions: Suggestions) -> Vec<Diagnostic> {
    let checker = Checker {
        links,
        explainer: Explainer::new(links, suggestions),
    };
    let guides = links
        .inputs
        .guides
        .pages
        .par_iter()
        .chain(&links.inputs.readme);
    let in_classes = links
        .model
        .classes()
        .par_iter()
        .flat_map_iter(|class| checker.class(class));
    let in_projects = links
        .model
        .projects()
        .par_iter()
        .flat_map_iter(|project| checker.project(project));
    let in_guides = guides.flat_map_iter(|guide| checker.guide(guide));
    in_classes.chain(in_projects).chain(in_guides).collect()
}

struct Checker<'a> {
    links: &'a Links<'a>,
    explainer: Explainer<'a>,
}

impl Checker<'_> {
    fn class(&self, class: ClassId) -> Vec<Diagnostic> {
        let model = self.links.model;
        let syntax = model.syntax(class);
        let place = Place::Class(class);
        let mut findings = Vec::new();
        for field in model.notes(class) {
            // `EIS` notes hold `${VARIABLE}` in URLs, which is no class link.
            if field.tag != "eis" {
                findings.extend(self.markup(&field.markup, &syntax.text, field.offset, place));
            }
        }
        for tag in &syntax.covers {
            let target = Target::Class {
                name: &tag.class,
                feature: tag.feature.as_deref(),
            };
            if let Some(problem) = self.links.follow(target, place).problem {
                findings.push(Finding {
                    offset: tag.offset,
                    problem,
                    is_covers_tag: true,
                });
            }
        }
        self.explainer
            .explain_all(findings, &syntax.text, &model.source(class).path)
    }

    fn project(&self, project: ProjectId) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for passage in &self.links.model.project(project).description {
            let findings = self.markup(
                &passage.markup,
                &passage.source,
                passage.offset,
                Place::Project(project),
            );
            let path = self.links.inputs.settings.root.join(&passage.file);
            diagnostics.extend(self.explainer.explain_all(findings, &passage.source, &path));
        }
        diagnostics
    }

    fn guide(&self, guide: &Guide) -> Vec<Diagnostic> {
        let findings = self.events(&guide.events, Place::Outside);
        let path = self.links.inputs.settings.root.join(&guide.path);
        self.explainer.explain_all(findings, &guide.text, &path)
    }

    /// `markup` was taken from the text `source` at the offset `start`. The findings have offsets
    /// in `source`.
    fn markup(&self, markup: &str, source: &str, start: usize, place: Place) -> Vec<Finding> {
        let may_have_link = ["${", "[$", "[."]
            .iter()
            .any(|opener| markup.contains(opener));
        if !may_have_link {
            return Vec::new();
        }
        let mut findings = self.events(&eiffel_view::parse(markup), place);
        let mut locator = LinkLocator::new(markup, source, start);
        for finding in &mut findings {
            finding.offset = locator.offset_in_source(finding.offset);
        }
        findings
    }

    fn events(&self, events: &Events, place: Place) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (event, offset) in events {
            if let Event::Start(Tag::Link { dest_url, .. }) = event
                && let Some(problem) = self.links.follow(Target::parse(dest_url), place).problem
            {
                findings.push(Finding {
                    offset: *offset,
                    problem,
                    is_covers_tag: false,
                });
            }
        }
        findings
    }
}

/// Drops the dead links whose file sits in the output folder, put there by other means than this
/// tool.
pub fn forgive_files_in(output: &Path, findings: &mut Vec<Diagnostic>) {
    findings.retain(|finding| match &finding.link {
        Some((LinkFault::DeadLink, path)) => !is_foreign_file(output, path),
        _ => true,
    });
}

fn is_foreign_file(output: &Path, path: &str) -> bool {
    let file = output.join(path);
    if !manifest::is_safe_path(path) || !file.is_file() {
        return false;
    }
    // A page of an earlier build is about to be deleted.
    let is_stale_page = path.ends_with(".html")
        && std::fs::read(file).is_ok_and(|bytes| stamp::is_generated(path, &bytes));
    !is_stale_page
}
