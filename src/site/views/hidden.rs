//! The closed list of the features that are hidden, but that other classes can call.

use tera::Value;

use super::{View, item_tag};
use crate::doc::{ClassDoc, FeatureDoc, HiddenGroup, Role};
use crate::links::ClassView;
use crate::site::html::{Html, push_escaped, record};
use crate::support::text::SortKey;

/// A class that inherits constants may hide a thousand, and a link is ten times as long as a name.
const MOST_LINKED: usize = 30;

impl View<'_> {
    pub(super) fn hidden(&self, doc: ClassDoc) -> Value {
        let groups = doc.hidden_but_callable();
        let mut html = String::new();
        for group in &groups {
            self.push_clients(group, &mut html);
            if group.features.len() <= MOST_LINKED {
                self.push_linked_names(&group.features, &mut html);
            } else {
                self.push_names_by_class(&group.features, &mut html);
            }
        }
        let count: usize = groups.iter().map(|group| group.features.len()).sum();
        record! { count: count, html: Html(html) }
    }

    fn push_linked_names(&self, features: &[FeatureDoc], html: &mut String) {
        html.push_str("<ul class=\"names inline\">");
        for feature in features {
            html.push_str(item_tag(feature.is_obsolete()));
            let closing_tag = self.code.open_feature_link(feature.version(), html);
            push_escaped(html, feature.name());
            html.push_str(closing_tag);
        }
        html.push_str("</ul>");
    }

    /// Only the class that declares them is a link.
    fn push_names_by_class(&self, features: &[FeatureDoc], html: &mut String) {
        let declarer = |feature: &FeatureDoc| feature.version().class;
        let mut features = features.to_vec();
        features
            .sort_by_cached_key(|it| (SortKey::of(self.model.name(declarer(it))), declarer(it)));
        for of_class in features.chunk_by(|a, b| declarer(a) == declarer(b)) {
            html.push_str("<p class=\"names\">");
            self.push_class_link(declarer(&of_class[0]), ClassView::Contract, html);
            for (position, feature) in of_class.iter().enumerate() {
                html.push_str(if position == 0 { ": " } else { ", " });
                push_escaped(html, feature.name());
            }
            html.push_str("</p>");
        }
    }

    fn push_clients(&self, group: &HiddenGroup, html: &mut String) {
        if group.clients.is_empty() {
            html.push_str(
                "<p class=\"more\">The author hides these, but an ancestor exports them, so any \
                 class can call them.</p>",
            );
            return;
        }
        html.push_str("<p class=\"more\">Exported to ");
        for (position, &client) in group.clients.iter().enumerate() {
            if position > 0 {
                html.push_str(", ");
            }
            let role = Role::Class(self.model.referent(client));
            self.code.push_piece(self.model.word(client), role, html);
        }
        html.push_str("</p>");
    }
}
