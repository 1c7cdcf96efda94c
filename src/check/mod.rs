//! Finds the broken links in notes, header comments, descriptions and guides, and the stale `covers` tags.

pub mod coverage;
mod explain;
mod locate;
pub mod report;
mod untested;
mod variables;

use std::path::Path;

use pulldown_cmark::{Event, Tag};
use rustc_hash::FxHashSet;

use crate::guides::Guide;
use crate::links::{Links, Problem};
use crate::markup::{Events, Target};
use crate::model::{ClassId, Place, ProjectId};
use crate::output::{manifest, stamp};
use crate::support::diagnostic::{Diagnostic, LinkFault};
use crate::support::limits;
use crate::support::suggestions::rationed;
use explain::{Explainer, LocatedProblem};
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
    let terse = Checker {
        links,
        explainer: Explainer::new(links, Suggestions::Without),
    };
    let checker_if = |may_suggest| if may_suggest { &checker } else { &terse };
    let limit = match suggestions {
        Suggestions::With => limits::CLASS_SUGGESTIONS,
        Suggestions::Without => 0,
    };
    let model = links.docs.model();
    let (classes, projects) = (model.classes().iter(), model.projects().iter());
    let by_file = [
        rationed(
            classes,
            limit,
            |it, may| checker_if(may).class(it),
            Vec::len,
        ),
        rationed(
            projects,
            limit,
            |it, may| checker_if(may).project(it),
            Vec::len,
        ),
        rationed(
            links.inputs.guides.all(),
            limit,
            |it, may| checker_if(may).guide(it),
            Vec::len,
        ),
    ];
    let mut findings = by_file.into_iter().flatten().flatten().collect();
    explain::sum_up_files_without_page(&mut findings);
    links.inputs.excuse_ignored_files(&mut findings);
    findings
}

struct Checker<'a> {
    links: &'a Links<'a>,
    explainer: Explainer<'a>,
}

impl Checker<'_> {
    fn class(&self, class: ClassId) -> Vec<Diagnostic> {
        let model = self.links.docs.model();
        let syntax = model.syntax(class);
        let place = Place::Class(class);
        let mut findings = Vec::new();
        for field in model.notes(class) {
            if !field.is_references() {
                let excused_length = if field.follows_placeholder {
                    usize::MAX
                } else {
                    0
                };
                findings.extend(self.markup(
                    &field.markup,
                    excused_length,
                    &syntax.text,
                    field.offset,
                    place,
                ));
            }
        }
        findings.extend(self.header_comments(class));
        for tag in &syntax.covers {
            let target = Target::Class {
                name: &tag.class,
                feature: tag.feature.as_deref(),
            };
            if let Some(problem) = self.problem_of(target, place) {
                findings.push(LocatedProblem {
                    offset: tag.offset,
                    problem,
                    is_covers_tag: true,
                    is_excused: false,
                });
            }
        }
        self.explainer
            .explain_all(findings, &syntax.text, &model.source(class).path)
    }

    fn project(&self, project: ProjectId) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for passage in &self.links.docs.model().project(project).description {
            let findings = self.markup(
                &passage.markup,
                passage.title_length,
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
        let mut findings = self.events(&guide.events, Place::Outside);
        for finding in &mut findings {
            finding.is_excused = guide.excused.contains(&finding.offset);
        }
        let path = self.links.inputs.settings.root.join(&guide.path);
        self.explainer.explain_all(findings, &guide.text, &path)
    }

    /// `markup` was taken from the text `source` at the offset `start`. The findings have offsets
    /// in `source`. Those in the first `excused_length` bytes are notes.
    fn markup(
        &self,
        markup: &str,
        excused_length: usize,
        source: &str,
        start: usize,
        place: Place,
    ) -> Vec<LocatedProblem> {
        let may_have_link = ["${", "[$", "[."]
            .iter()
            .any(|opener| markup.contains(opener));
        if !may_have_link {
            return Vec::new();
        }
        let mut findings = self.events(&self.links.read_markup(markup), place);
        let mut locator = LinkLocator::new(markup, source, start);
        for finding in &mut findings {
            finding.is_excused =
                finding.offset < excused_length || is_indented_path(finding, markup);
            finding.offset = locator.offset_in_source(finding.offset);
        }
        findings
    }

    fn events(&self, events: &Events, place: Place) -> Vec<LocatedProblem> {
        let mut findings = Vec::new();
        for (event, offset) in events {
            if let Event::Start(Tag::Link { dest_url, .. }) = event
                && let Some(problem) = self.problem_of(Target::parse(dest_url), place)
            {
                findings.push(LocatedProblem {
                    offset: *offset,
                    problem,
                    is_covers_tag: false,
                    is_excused: false,
                });
            }
        }
        findings
    }

    /// All that is found here is a note. Comments mostly write `{X}.f`, so that is checked too if
    /// `X` is a class.
    fn header_comments(&self, class: ClassId) -> Vec<LocatedProblem> {
        let syntax = self.links.docs.model().syntax(class);
        let mut findings = Vec::new();
        for token in syntax
            .features
            .iter()
            .flat_map(|feature| feature.comment.iter())
        {
            let line = syntax.word(token);
            if line.starts_with("--|")
                || !["${", "}.", "[$", "[."].iter().any(|it| line.contains(it))
            {
                continue;
            }
            let start = syntax.offset(token);
            for (event, offset) in self.links.read_markup(line) {
                let Event::Start(Tag::Link { dest_url, .. }) = event else {
                    continue;
                };
                if let Some(problem) = self.problem_in_comment(Target::parse(&dest_url), class) {
                    findings.push(LocatedProblem {
                        offset: locate::opener_before(&syntax.text, start + offset),
                        problem,
                        is_covers_tag: false,
                        is_excused: true,
                    });
                }
            }
        }
        findings
    }

    fn problem_in_comment(&self, target: Target, class: ClassId) -> Option<Problem> {
        let place = Place::Class(class);
        let Target::Mention { name, feature } = target else {
            return self.problem_of(target, place);
        };
        let problem = self.problem_of(Target::Class { name, feature }, place);
        // `{X}.error_*` stands for several features.
        let is_prefix = feature.is_some_and(|it| it.ends_with('_'));
        problem.filter(|it| matches!(it, Problem::UnknownFeature { .. }) && !is_prefix)
    }

    /// A feature that seems to be missing from a class with a syntax error may only be unread. The
    /// error has been reported, and is the one thing to mend.
    fn problem_of(&self, target: Target, place: Place) -> Option<Problem> {
        let place = place.map_class(|class| self.links.docs.class_ref(class));
        match self.links.follow(target, place).problem? {
            Problem::UnknownFeature { class, .. } if self.is_damaged(class) => None,
            problem => Some(problem),
        }
    }

    /// Whether `class` or one of its ancestors has a syntax error.
    fn is_damaged(&self, class: ClassId) -> bool {
        let model = self.links.docs.model();
        let mut seen = FxHashSet::from_iter([class]);
        let mut waiting = vec![class];
        while let Some(class) = waiting.pop() {
            if !model.syntax(class).errors.is_empty() {
                return true;
            }
            let parents = model.known_parents(class).map(|step| step.parent);
            waiting.extend(parents.filter(|&parent| seen.insert(parent)));
        }
        false
    }
}

/// To Eiffel-View an indented line is code, in which `[./path]` is no link.
fn is_indented_path(finding: &LocatedProblem, markup: &str) -> bool {
    let line = markup[..finding.offset]
        .rsplit('\n')
        .next()
        .unwrap_or_default();
    let is_path = matches!(
        finding.problem,
        Problem::DeadLink { .. } | Problem::DeadAnchor { .. }
    );
    is_path && (line.starts_with('\t') || line.starts_with("    "))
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
