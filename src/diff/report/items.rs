//! The changes as a reader is told them. A parent that is dropped takes dozens of features with it,
//! and those make one item.

use super::change::{Cause, Change, Report, with_reach};
use crate::diff::kind::{Kind, Verdict};
use crate::support::text::counted;

/// Fewer changes than this are clearer one by one.
const FEWEST_FOLDED: usize = 4;

pub struct ReportItem<'r> {
    /// The change, or the first of those that are folded.
    pub change: &'r Change,
    /// The feature, if the item is about only one.
    pub feature: Option<&'r str>,
    pub message: String,
    pub old: Option<String>,
    pub new: Option<String>,
}

impl<'r> ReportItem<'r> {
    fn single(change: &'r Change) -> Self {
        Self {
            change,
            feature: change.feature.as_deref(),
            message: with_reach(&change.message, change.heirs),
            old: change.old.clone(),
            new: change.new.clone(),
        }
    }

    /// `None` unless the changes are many features with one cause.
    fn folded(changes: &'r [Change]) -> Option<Self> {
        let change = changes.first().filter(|_| changes.len() >= FEWEST_FOLDED)?;
        let features = counted(changes.len(), "feature");
        let names: Vec<&str> = (changes.iter())
            .filter_map(|it| it.feature.as_deref())
            .collect();
        let names = names.join(", ");
        let (message, old, new) = match change.cause()? {
            Cause::Ancestor(Kind::FeatureRemoved, ancestor) => (
                format!("{features} of {ancestor} are gone."),
                Some(names),
                None,
            ),
            Cause::Ancestor(Kind::FeatureAdded, ancestor) => (
                format!("{features} come from {ancestor}."),
                None,
                Some(names),
            ),
            Cause::Export(Kind::ExportNarrowed | Kind::ExportWidened, old, new) => {
                let message = format!("{features} are exported to {new} in place of {old}.");
                (message, None, Some(format!("{new} {names}")))
            }
            Cause::Ancestor(..) | Cause::Export(..) => return None,
        };
        let heirs = changes.iter().map(|it| it.heirs).max().unwrap_or_default();
        Some(Self {
            change,
            feature: None,
            message: with_reach(&message, heirs),
            old,
            new,
        })
    }

    /// `STACK.put` or `STACK`.
    pub fn subject(&self) -> String {
        match self.feature {
            Some(feature) => format!("{}.{feature}", self.change.class),
            None => self.change.class.clone(),
        }
    }
}

impl Report {
    pub fn items(&self, verdict: Verdict) -> Vec<ReportItem<'_>> {
        let belong_together = |a: &Change, b: &Change| {
            a.path == b.path && a.cause().is_some() && a.cause() == b.cause()
        };
        let mut items = Vec::new();
        for run in self.changes.chunk_by(belong_together) {
            if run[0].verdict != verdict {
                continue;
            }
            match ReportItem::folded(run) {
                Some(item) => items.push(item),
                None => items.extend(run.iter().map(ReportItem::single)),
            }
        }
        items
    }
}
