//! Diagnostics for a person at a terminal: each with its source line, and a flood grouped by kind.

use std::collections::BTreeMap;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::printable::printable;
use crate::support::diagnostic::{Diagnostic, LinkFault, Severity};
use crate::support::text;

/// More diagnostics than this would scroll the first ones off the screen.
const MOST_UNGROUPED: usize = 10;
const SHOWN_OF_A_KIND: usize = 2;

/// Diagnostics of one kind: the first few, and how many more there are.
pub struct Group<'a> {
    pub shown: Vec<&'a Diagnostic>,
    pub others: Vec<&'a Diagnostic>,
}

/// What makes two diagnostics alike.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Link(LinkFault),
    /// The message without the names that it quotes.
    Wording(String),
}

/// The gravest come last, where the eye is when the run ends.
pub fn groups(diagnostics: &[Diagnostic]) -> Vec<Group<'_>> {
    if diagnostics.len() <= MOST_UNGROUPED {
        let shown = diagnostics.iter().collect();
        return vec![Group {
            shown,
            others: Vec::new(),
        }];
    }
    let mut by_kind: BTreeMap<(Severity, Kind), Vec<&Diagnostic>> = BTreeMap::new();
    for diagnostic in diagnostics {
        let kind = match &diagnostic.link {
            Some((fault, _)) => Kind::Link(*fault),
            None => Kind::Wording(wording_of(&diagnostic.message)),
        };
        by_kind
            .entry((diagnostic.severity, kind))
            .or_default()
            .push(diagnostic);
    }
    let mut groups = Vec::new();
    for mut shown in by_kind.into_values() {
        let others = shown.split_off(shown.len().min(SHOWN_OF_A_KIND));
        groups.push(Group { shown, others });
    }
    groups
}

fn wording_of(message: &str) -> String {
    // Syntax errors are of one kind, whatever each expected.
    if message.starts_with("expected ") {
        return "expected".to_owned();
    }
    let outside_quotes: String = message.split('`').step_by(2).collect();
    outside_quotes
        .split([':', ';'])
        .next()
        .unwrap_or_default()
        .to_owned()
}

impl Group<'_> {
    /// As in `… and 40 more warnings like these, in 12 files; --verbose shows all`.
    pub fn line_for_others(&self) -> Option<String> {
        let severity = self.others.first()?.severity;
        let mut files: Vec<_> = self.others.iter().map(|it| &it.path).collect();
        files.dedup();
        let count = text::counted(self.others.len(), &format!("more {severity}"));
        let files = text::counted(files.len(), "file");
        Some(format!(
            "… and {count} like these, in {files}; --verbose shows all\n"
        ))
    }
}

/// The diagnostic with its line of source, if it has one. `shown_path` names its file.
pub fn render(diagnostic: &Diagnostic, shown_path: &str, in_colour: bool) -> Option<String> {
    let position = diagnostic.position?;
    let source = text::read(diagnostic.path.as_deref()?).ok()?;
    let line_number = usize::try_from(position.line).ok()?;
    let written = source.lines().nth(line_number.checked_sub(1)?)?;
    // One character stands for each that would steer the terminal, so the columns stay.
    let line = written.replace(|it: char| it.is_control() && it != '\t', "\u{fffd}");
    let column = usize::try_from(position.column).ok()?.saturating_sub(1);
    let start = line
        .char_indices()
        .nth(column)
        .map_or(line.len(), |(offset, _)| offset);
    let span = start..start + length_of_subject(&line[start..]);

    let level = match diagnostic.severity {
        Severity::Note => Level::NOTE,
        Severity::Warning => Level::WARNING,
        Severity::Error => Level::ERROR,
    };
    let snippet = Snippet::source(&line)
        .line_start(line_number)
        .path(printable(shown_path))
        .annotation(AnnotationKind::Primary.span(span));
    let report = level
        .primary_title(printable(&diagnostic.message))
        .element(snippet);
    let renderer = if in_colour {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    Some(renderer.render(&[report]) + "\n")
}

/// The length of the link or the word that `text` starts with.
fn length_of_subject(text: &str) -> usize {
    if text.starts_with(['[', '!'])
        && let Some(bracket) = text.find(']')
    {
        let address = text[bracket..]
            .strip_prefix("](")
            .and_then(|it| it.find(')'));
        return bracket + address.map_or("]".len(), |length| length + "]()".len());
    }
    let word = text.split([' ', '\t', '"']).next().unwrap_or_default();
    word.trim_end_matches(['.', ',', ';']).len()
}
