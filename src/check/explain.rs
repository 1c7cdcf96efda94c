//! Puts the problems of links into words, with a suggestion where one is near.

use std::path::Path;

use super::{Suggestions, variables};
use crate::links::{Links, Problem};
use crate::model::ClassId;
use crate::support::diagnostic::{Diagnostic, LinkFault, Severity, did_you_mean};
use crate::support::text::Locator;

/// Past this many findings in one text, the rest come without suggestions.
const MOST_SUGGESTIONS: usize = 200;

/// How many of the classes that an ambiguous name may mean are named.
const MOST_CANDIDATES: usize = 4;

/// How the note ends that a link leads to a file of the repository which the site lacks.
const HAS_NO_PAGE: &str = "has no page, so a link to it needs `github_url` in the config";
/// One key mends all such links, so more notes than this become one.
const MOST_NOTES_OF_NO_PAGE: usize = 3;

/// Replaces many notes that a linked file has no page with the first, and their number.
pub fn sum_up_files_without_page(findings: &mut Vec<Diagnostic>) {
    let is_such_a_note = |finding: &Diagnostic| finding.message.ends_with(HAS_NO_PAGE);
    let count = findings.iter().filter(|it| is_such_a_note(it)).count();
    if count > MOST_NOTES_OF_NO_PAGE
        && let Some(mut first) = findings.extract_if(.., |it| is_such_a_note(it)).min()
    {
        first
            .message
            .push_str(&format!(", as do {} more links", count - 1));
        findings.push(first);
    }
}

/// A problem at an offset in some text.
pub struct LocatedProblem {
    pub offset: usize,
    pub problem: Problem,
    pub is_covers_tag: bool,
    /// Whether it is only a note.
    pub is_excused: bool,
}

pub struct Explainer<'a> {
    links: &'a Links<'a>,
    suggestions: Suggestions,
    class_names: Vec<&'a str>,
}

impl<'a> Explainer<'a> {
    pub fn new(links: &'a Links<'a>, suggestions: Suggestions) -> Self {
        let class_names = match suggestions {
            Suggestions::With => links.docs.model().known_names(),
            Suggestions::Without => Vec::new(),
        };
        Self {
            links,
            suggestions,
            class_names,
        }
    }

    /// `text` is that of the file at `path`.
    pub fn explain_all(
        &self,
        mut findings: Vec<LocatedProblem>,
        text: &str,
        path: &Path,
    ) -> Vec<Diagnostic> {
        findings.sort_by_key(|finding| finding.offset);
        let mut locator = Locator::new(text);
        let mut diagnostics = Vec::new();
        for finding in findings {
            let may_suggest =
                self.suggestions == Suggestions::With && diagnostics.len() < MOST_SUGGESTIONS;
            let suggestion = if may_suggest {
                self.suggestion(&finding.problem)
            } else {
                String::new()
            };
            let mut diagnostic = self.explain(finding.problem);
            diagnostic.message.push_str(&suggestion);
            if finding.is_excused {
                diagnostic.severity = Severity::Note;
            }
            if finding.is_covers_tag
                && let Some((fault, _)) = &mut diagnostic.link
            {
                *fault = LinkFault::StaleCovers;
                diagnostic.message.insert_str(0, "stale `covers` tag: ");
            }
            diagnostics.push(
                diagnostic
                    .in_file(path)
                    .at(locator.position(finding.offset)),
            );
        }
        diagnostics
    }

    fn explain(&self, problem: Problem) -> Diagnostic {
        match problem {
            Problem::UnknownClass { name } if variables::is_usual(&name) => {
                let message = format!(
                    "`{name}` is no class, so it is taken for a variable; write `\\${{{name}}}` to say so"
                );
                Diagnostic::new(Severity::Note, message)
            }
            Problem::UnknownClass { name } => {
                let message = format!("unknown class `{name}`");
                Diagnostic::broken_link(LinkFault::UnknownClass, name, message)
            }
            Problem::Ambiguous { name, candidates } => {
                let message = format!(
                    "ambiguous class `{name}`: it may be {}",
                    self.alternatives(&candidates)
                );
                Diagnostic::broken_link(LinkFault::AmbiguousClass, name, message)
            }
            Problem::UnknownFeature {
                class_name,
                feature,
                is_certain: false,
                ..
            } => {
                let message = format!(
                    "`{class_name}` has no feature `{feature}` with the libraries that were read"
                );
                Diagnostic::new(Severity::Note, message)
            }
            Problem::UnknownFeature {
                class_name,
                feature,
                ..
            } => {
                let message = format!("unknown feature `{feature}` in class `{class_name}`");
                Diagnostic::broken_link(
                    LinkFault::UnknownFeature,
                    format!("{class_name}.{feature}"),
                    message,
                )
            }
            Problem::DeadLink { written, path } => {
                let message = format!("dead link `{written}`: the site has no such file");
                Diagnostic::broken_link(LinkFault::DeadLink, path, message)
            }
            Problem::DeadAnchor { written } => {
                let message = format!("dead link `{written}`: that page has no such anchor");
                Diagnostic::broken_link(LinkFault::DeadAnchor, written, message)
            }
            Problem::NotPublished { path } => {
                let message = format!("`{path}` {HAS_NO_PAGE}");
                Diagnostic::new(Severity::Note, message)
            }
        }
    }

    /// As in `a/list.e or b/list.e`.
    fn alternatives(&self, candidates: &[ClassId]) -> String {
        let named = candidates.iter().take(MOST_CANDIDATES);
        let paths: Vec<_> = named
            .map(|&class| self.links.docs.model().source(class).name.as_str())
            .collect();
        let more = if candidates.len() > MOST_CANDIDATES {
            " and more"
        } else {
            ""
        };
        format!("{}{more}", paths.join(" or "))
    }

    /// The end of a message, as in ``; did you mean `LIST`?``, or nothing.
    fn suggestion(&self, problem: &Problem) -> String {
        let model = self.links.docs.model();
        match problem {
            Problem::UnknownClass { name } if !variables::is_usual(name) => {
                did_you_mean(name, self.class_names.iter().copied())
            }
            Problem::UnknownFeature { feature, class, .. } => {
                let members = model.flat(*class).members.iter();
                did_you_mean(feature, members.map(|member| model.name_text(member.name)))
            }
            Problem::DeadLink { path, .. } => {
                let files = self.links.layout.files.iter();
                did_you_mean(path, files.map(|file| file.url.path.as_str()))
            }
            _ => String::new(),
        }
    }
}
