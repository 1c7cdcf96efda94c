//! The report as text for a terminal, and as Markdown for release notes.

use super::change::Report;
use super::items::ReportItem;
use super::telling::on_one_line;
use crate::diff::kind::Verdict;
use crate::support::markdown::{code_span, escape};

/// `shown` turns a path from the root into one that the user can open.
pub fn text(report: &Report, shown: impl Fn(&str) -> String) -> String {
    let mut lines = Vec::new();
    for verdict in Verdict::ALL {
        let items = report.items(verdict);
        if items.is_empty() {
            continue;
        }
        lines.extend([verdict.heading().to_owned(), String::new()]);
        for item in items {
            let path = on_one_line(&shown(&item.change.path));
            let line = item.change.line;
            lines.push(format!(
                "{path}:{line}: {}: {}",
                item.subject(),
                item.message
            ));
            lines.extend(item.old.map(|old| format!("    - {old}")));
            lines.extend(item.new.map(|new| format!("    + {new}")));
        }
        lines.push(String::new());
    }
    lines.extend([report.totals(), report.advice().to_owned()]);
    lines.join("\n")
}

pub fn markdown(report: &Report, title: &str) -> String {
    let mut lines = vec![format!("## {}", escape(title)), String::new()];
    for verdict in Verdict::ALL {
        let items = report.items(verdict);
        if items.is_empty() {
            continue;
        }
        lines.extend([format!("### {}", verdict.heading()), String::new()]);
        for item in items {
            push_item(&item, &mut lines);
        }
        lines.push(String::new());
    }
    lines.push(format!("{} {}", report.totals(), report.advice()));
    lines.join("\n")
}

fn push_item(item: &ReportItem, lines: &mut Vec<String>) {
    let subject = code_span(&item.subject());
    lines.push(format!("- {subject}: {}", escape(&item.message)));
    for (label, code) in [("Before", &item.old), ("Now", &item.new)] {
        if let Some(code) = code.as_deref().filter(|code| !code.is_empty()) {
            lines.push(format!("  - {label}: {}", code_span(code)));
        }
    }
}

/// An item on one line, as an annotation has it.
pub fn one_line(item: &ReportItem) -> String {
    let mut line = format!("{}: {}", item.subject(), item.message);
    for (label, code) in [("Before", &item.old), ("Now", &item.new)] {
        if let Some(code) = code {
            line += &format!(" {label}: `{code}`");
        }
    }
    line
}
