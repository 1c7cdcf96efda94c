//! What has changed for clients since an earlier version: the page, and the marks on other pages.

use tera::{Context, Value};

use super::View;
use crate::diff::{Report, ReportItem, Verdict};
use crate::links::{Page, UniqueIds, feature_anchor};
use crate::site::html::{Html, list, record, variables};

impl View<'_> {
    pub(super) fn changes(&self, report: &Report) -> Context {
        let mut ids = UniqueIds::default();
        let mut groups = Vec::new();
        for verdict in Verdict::ALL {
            let entries = report.items(verdict);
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

    fn change_item(&self, entry: ReportItem) -> Value {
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
    fn change_href(&self, entry: &ReportItem) -> Option<Html> {
        let class = entry.change.class_id?;
        let Html(page) = self.href(Page::Contract(class));
        let key = entry.feature.and(entry.change.feature_key);
        let feature = key.and_then(|key| self.docs.of(class).feature(key));
        Some(Html(match feature.filter(|it| it.has_entry) {
            Some(feature) => format!("{page}#{}", feature_anchor(&feature.name)),
            None => page,
        }))
    }
}
