//! The closed list of the features that are hidden, but that other classes can call.

use tera::Value;

use super::page_data::ClassPage;
use crate::doc::{ClassDoc, FeatureDoc, HiddenGroup, Role};
use crate::links::MOST_LISTED;
use crate::site::html::{Html, record};
use crate::site::views::{View, item_tag};
use crate::support::text::sort_by_name;

/// Whether the page of a class leaves its hidden features to a script. A class that inherits constants
/// may hide a thousand.
pub fn loads_hidden(doc: &ClassDoc) -> bool {
    doc.hidden_features().nth(MOST_LISTED).is_some()
}

impl View<'_> {
    pub(super) fn hidden(&self, page: &ClassPage) -> Value {
        let doc = page.doc.get();
        let is_loaded = page.lists.is_none() && loads_hidden(doc);
        let mut html = String::new();
        if !is_loaded {
            for mut group in doc.hidden_groups() {
                html.push_str(&self.clients(&group));
                sort_by_name(&mut group.features, |it| it.name.as_str());
                self.push_linked_names(&group.features, &mut html);
            }
        }
        record! { count: doc.hidden_features().count(), html: Html(html) }
    }

    fn push_linked_names(&self, features: &[&FeatureDoc], html: &mut String) {
        html.push_str("<ul class=\"names inline\">");
        for feature in features {
            html.push_str(item_tag(feature.is_obsolete()));
            self.code
                .push_feature_link(&feature.version, &feature.name, html);
        }
        html.push_str("</ul>");
    }

    fn clients(&self, group: &HiddenGroup) -> String {
        if group.clients.is_empty() {
            return "<p class=\"more\">The author hides these, but an ancestor exports them, so any \
                    class can call them.</p>"
                .to_owned();
        }
        let mut html = String::from("<p class=\"more\">Exported to ");
        for (position, client) in group.clients.iter().enumerate() {
            if position > 0 {
                html.push_str(", ");
            }
            self.code
                .push_word(&client.written, &Role::Class(client.class), &mut html);
        }
        html + "</p>"
    }
}
