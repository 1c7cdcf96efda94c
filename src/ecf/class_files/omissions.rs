//! The class files that get no page, which one note accounts for.

use std::collections::BTreeMap;

use crate::support::diagnostic::{Diagnostic, Severity};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    Ignored,
    Excluded,
    NotEiffel,
}

/// By the file's path from the root.
#[derive(Clone, Debug, Default)]
pub struct Omissions(pub BTreeMap<String, Reason>);

impl Omissions {
    /// As in `3 files are skipped: 3 not in Eiffel (a.e, …)`.
    pub fn note(&self) -> Option<Diagnostic> {
        let mut by_reason: BTreeMap<Reason, Vec<&str>> = BTreeMap::new();
        for (name, &reason) in &self.0 {
            by_reason.entry(reason).or_default().push(name);
        }
        let mut parts = Vec::new();
        for (reason, names) in by_reason {
            let cause = match reason {
                Reason::Ignored => "ignored by `.gitignore` or `.ignore`",
                Reason::Excluded => "matched by `exclude`",
                Reason::NotEiffel => "not in Eiffel",
            };
            let more = if names.len() > 1 { ", …" } else { "" };
            parts.push(format!("{} {cause} ({}{more})", names.len(), names[0]));
        }
        let subject = match self.0.len() {
            0 => return None,
            1 => "1 file is".to_owned(),
            count => format!("{count} files are"),
        };
        let message = format!("{subject} skipped: {}", parts.join("; "));
        Some(Diagnostic::new(Severity::Note, message))
    }
}
