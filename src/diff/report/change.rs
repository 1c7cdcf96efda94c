//! One change that clients can notice, and what it means for them.

use serde::Serialize;

use crate::diff::kind::{Kind, Verdict};
use crate::doc::ClassRef;
use crate::eiffel::Key;
use crate::support::text::counted;

/// The fields are the keys of the JSON.
#[derive(Clone, Debug, Hash, Serialize)]
pub struct Change {
    pub class: String,
    /// `None` for a change to the class itself.
    pub feature: Option<String>,
    pub verdict: Verdict,
    pub kind: Kind,
    pub old: Option<String>,
    pub new: Option<String>,
    /// From the root. For a class that is gone, this is where it was.
    pub path: String,
    pub line: u32,
    /// How many of the class's descendants have the change too.
    pub heirs: usize,
    /// The ancestor that it came or went with.
    pub through: Option<String>,
    /// The message of something that is gone, if it was obsolete already.
    pub was_obsolete: Option<String>,
    /// What happened, in whole sentences that name neither the class nor the feature.
    pub message: String,
    /// The class in the new version.
    #[serde(skip)]
    pub class_id: Option<ClassRef>,
    /// The feature's name in the new version.
    #[serde(skip)]
    pub feature_key: Option<Key>,
}

/// What many changes to one class's features may have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause<'c> {
    /// They come or go with this ancestor.
    Ancestor(Kind, &'c str),
    /// Their clients change from one list to another, as by `export {NONE} all`.
    Export(Kind, &'c str, &'c str),
}

impl Change {
    pub fn cause(&self) -> Option<Cause<'_>> {
        if self.kind.is_about_export() {
            return Some(Cause::Export(
                self.kind,
                self.old.as_ref()?,
                self.new.as_ref()?,
            ));
        }
        Some(Cause::Ancestor(self.kind, self.through.as_ref()?))
    }
}

/// A message, and how far its change reaches.
pub fn with_reach(message: &str, heirs: usize) -> String {
    match heirs {
        0 => message.to_owned(),
        _ => format!("{message} This reaches {}.", counted(heirs, "heir")),
    }
}

/// The part of a semantic version that must go up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Step {
    Major,
    Minor,
    Patch,
}

/// All changes, the worst first, and then by class and feature.
#[derive(Debug, Default, Hash)]
pub struct Report {
    pub changes: Vec<Change>,
    /// How many library classes the new version has.
    pub classes: usize,
}

impl Report {
    pub fn count(&self, verdict: Verdict) -> usize {
        let changes = self.changes.iter();
        changes.filter(|change| change.verdict == verdict).count()
    }

    /// `None` if there was nothing to compare.
    pub fn step(&self) -> Option<Step> {
        match self.changes.first().map(|worst| worst.verdict) {
            Some(Verdict::Breaking) => Some(Step::Major),
            Some(Verdict::Review | Verdict::Compatible) => Some(Step::Minor),
            None if self.classes == 0 => None,
            None => Some(Step::Patch),
        }
    }

    /// As in `3 changes: 2 breaking, 0 to review and 1 compatible.`
    pub fn totals(&self) -> String {
        if self.step().is_none() {
            return "Nothing was compared, since no class is in a library.".to_owned();
        }
        if self.changes.is_empty() {
            return "Nothing has changed for clients.".to_owned();
        }
        format!(
            "{}: {} breaking, {} to review and {} compatible.",
            counted(self.changes.len(), "change"),
            self.count(Verdict::Breaking),
            self.count(Verdict::Review),
            self.count(Verdict::Compatible)
        )
    }

    pub fn advice(&self) -> &'static str {
        let Some(step) = self.step() else {
            return "Version step: unknown.";
        };
        match step {
            Step::Major => "Version step: major.",
            Step::Minor if self.count(Verdict::Review) > 0 => {
                "Version step: minor, unless a change to review turns out to break clients."
            }
            Step::Minor => "Version step: minor.",
            Step::Patch => "Version step: patch.",
        }
    }
}
