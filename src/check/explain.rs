//! Puts the problems of links into words, with a suggestion where one is near.

use std::path::Path;

use super::Suggestions;
use crate::links::{Links, Problem};
use crate::model::ClassId;
use crate::support::diagnostic::{Diagnostic, LinkFault, Severity, did_you_mean};
use crate::support::text::Locator;

/// Past this many findings in one text, the rest come without suggestions.
const MOST_SUGGESTIONS: usize = 200;

/// How many of the classes that an ambiguous name may mean are named.
const MOST_CANDIDATES: usize = 4;

/// A problem at an offset in some text.
pub struct Finding {
    pub offset: usize,
    pub problem: Problem,
    pub is_covers_tag: bool,
}

pub struct Explainer<'a> {
    links: &'a Links<'a>,
    suggestions: Suggestions,
    class_names: Vec<&'a str>,
}

impl<'a> Explainer<'a> {
    pub fn new(links: &'a Links<'a>, suggestions: Suggestions) -> Self {
        let class_names = match suggestions {
            Suggestions::With => links.model.known_names(),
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
        mut findings: Vec<Finding>,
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
                let message = format!(
                    "`{path}` has no page, so a link to it needs `github_url` in the config"
                );
                Diagnostic::new(Severity::Note, message)
            }
        }
    }

    /// As in `a/list.e or b/list.e`.
    fn alternatives(&self, candidates: &[ClassId]) -> String {
        let named = candidates.iter().take(MOST_CANDIDATES);
        let paths: Vec<_> = named
            .map(|&class| self.links.model.source(class).name.as_str())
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
        let model = self.links.model;
        match problem {
            Problem::UnknownClass { name } => did_you_mean(name, self.class_names.iter().copied()),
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
