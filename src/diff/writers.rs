//! The report as text for a terminal, and as Markdown for release notes.

use super::change::Report;
use super::describe::on_one_line;
use super::entries::Entry;
use super::kind::Verdict;
use crate::support::markdown::{code_span, escape};

/// `shown` turns a path from the root into one that the user can open.
pub fn text(report: &Report, shown: impl Fn(&str) -> String) -> String {
    let mut lines = Vec::new();
    for verdict in Verdict::ALL {
        let entries = report.entries(verdict);
        if entries.is_empty() {
            continue;
        }
        lines.extend([verdict.heading().to_owned(), String::new()]);
        for entry in entries {
            let path = on_one_line(&shown(&entry.change.path));
            let line = entry.change.line;
            lines.push(format!(
                "{path}:{line}: {}: {}",
                entry.subject(),
                entry.message
            ));
            lines.extend(entry.old.map(|old| format!("    - {old}")));
            lines.extend(entry.new.map(|new| format!("    + {new}")));
        }
        lines.push(String::new());
    }
    lines.extend([report.totals(), report.advice().to_owned()]);
    lines.join("\n")
}

pub fn markdown(report: &Report, title: &str) -> String {
    let mut lines = vec![format!("## {}", escape(title)), String::new()];
    for verdict in Verdict::ALL {
        let entries = report.entries(verdict);
        if entries.is_empty() {
            continue;
        }
        lines.extend([format!("### {}", verdict.heading()), String::new()]);
        for entry in entries {
            push_item(&entry, &mut lines);
        }
        lines.push(String::new());
    }
    lines.push(format!("{} {}", report.totals(), report.advice()));
    lines.join("\n")
}

fn push_item(entry: &Entry, lines: &mut Vec<String>) {
    let subject = code_span(&entry.subject());
    lines.push(format!("- {subject}: {}", escape(&entry.message)));
    for (label, code) in [("Before", &entry.old), ("Now", &entry.new)] {
        if let Some(code) = code.as_deref().filter(|code| !code.is_empty()) {
            lines.push(format!("  - {label}: {}", code_span(code)));
        }
    }
}

/// An entry on one line, as an annotation has it.
pub fn one_line(entry: &Entry) -> String {
    let mut line = format!("{}: {}", entry.subject(), entry.message);
    for (label, code) in [("Before", &entry.old), ("Now", &entry.new)] {
        if let Some(code) = code {
            line += &format!(" {label}: `{code}`");
        }
    }
    line
}
