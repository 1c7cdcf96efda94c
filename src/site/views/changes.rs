//! What has changed for clients since an earlier version: the page, and the marks on other pages.

use tera::{Context, Value};

use super::View;
use crate::diff::{ClassMarks, Entry, Mark, Report, Verdict};
use crate::doc::{ClassDoc, FeatureDoc};
use crate::links::{Page, UniqueIds, feature_anchor};
use crate::model::{ClassId, Model};
use crate::site::html::{Html, list, record, variables};
use crate::support::ids::IdVec;

pub(super) fn marks_by_class(
    model: &Model,
    report: Option<&Report>,
) -> IdVec<ClassId, Option<ClassMarks>> {
    let mut marks = report.map(Report::marks).unwrap_or_default();
    let classes = model.all_classes().iter();
    let by_class = classes.map(|class| marks.remove(&class));
    by_class.collect()
}

impl View<'_> {
    pub(super) fn changes(&self, report: &Report) -> Context {
        let mut ids = UniqueIds::default();
        let mut groups = Vec::new();
        for verdict in Verdict::ALL {
            let entries = report.entries(verdict);
            if !entries.is_empty() {
                groups.push(record! {
                    name: verdict.heading(),
                    id: ids.next("el", verdict.heading()),
                    count: report.count(verdict),
                    items: list(entries.into_iter().map(|it| self.change_item(it))),
                });
            }
        }
        let since = self.links.settings.changes_since.as_deref();
        let since = since.unwrap_or_default();
        let site_name = self.links.inputs.site_name();
        variables! {
            title: format!("Changes since {since}"),
            summary: format!("What has changed for the clients of {site_name} since {since}"),
            totals: report.totals(),
            advice: report.advice(),
            groups: list(groups),
        }
    }

    fn change_item(&self, entry: Entry) -> Value {
        record! {
            name: entry.subject(),
            url: self.change_href(&entry),
            message: entry.message,
            old: entry.old,
            new: entry.new,
        }
    }

    /// A feature that its class's page does not show leads to that page, and a class that is gone
    /// leads nowhere.
    fn change_href(&self, entry: &Entry) -> Option<Html> {
        let class = entry.change.class_id?;
        let Html(page) = self.href(Page::Contract(class));
        let key = entry.feature.and(entry.change.feature_key);
        let feature = key.and_then(|key| ClassDoc::of(self.model, class).feature(key));
        Some(Html(match feature.filter(FeatureDoc::has_entry) {
            Some(feature) => format!("{page}#{}", feature_anchor(feature.name())),
            None => page,
        }))
    }

    pub(super) fn class_mark(&self, class: ClassId) -> Option<&'static str> {
        Some(self.views.marks[class].as_ref()?.class.word())
    }

    pub(super) fn feature_mark(&self, feature: FeatureDoc) -> Option<&'static str> {
        let features = &self.views.marks[feature.class()].as_ref()?.features;
        features.get(&feature.key()).copied().map(Mark::word)
    }
}
