//! The closed list of the features that are hidden, but that other classes can call.

use tera::Value;

use super::page_data::ClassPage;
use crate::doc::{ClassDoc, FeatureDoc, HiddenGroup, Role};
use crate::links::{ClassView, MOST_LISTED};
use crate::site::html::{Html, push_escaped, record};
use crate::site::views::{View, item_tag};
use crate::support::text::sort_by_name;

/// A class that inherits constants may hide a thousand, and a link is ten times as long as a name.
const MOST_LINKED: usize = 30;

/// Whether the page of a class leaves its hidden features to a script.
pub fn loads_hidden(doc: &ClassDoc) -> bool {
    doc.hidden_features().nth(MOST_LISTED).is_some()
}

impl View<'_> {
    pub(super) fn hidden(&self, page: &ClassPage) -> Value {
        let doc = page.doc;
        let is_loaded = page.lists.is_none() && loads_hidden(doc);
        let html = if is_loaded {
            String::new()
        } else {
            self.hidden_parts(doc).concat()
        };
        record! { count: doc.hidden_features().count(), html: Html(html) }
    }

    /// The list in pieces of HTML. Many classes have the same piece for what one ancestor hides.
    pub(super) fn hidden_parts(&self, doc: &ClassDoc) -> Vec<String> {
        let mut parts = Vec::new();
        for mut group in doc.hidden_groups() {
            parts.push(self.clients(&group));
            if group.features.len() <= MOST_LINKED {
                sort_by_name(&mut group.features, |it| it.name.as_str());
                parts.push(self.linked_names(&group.features));
                continue;
            }
            group.features.sort_by_key(|it| it.ancestor);
            for of_ancestor in group.features.chunk_by(|a, b| a.ancestor == b.ancestor) {
                parts.push(self.names_of_class(of_ancestor.to_vec()));
            }
        }
        parts
    }

    fn linked_names(&self, features: &[&FeatureDoc]) -> String {
        let mut html = String::from("<ul class=\"names inline\">");
        for feature in features {
            html.push_str(item_tag(feature.is_obsolete()));
            self.code
                .push_feature_link(&feature.version, &feature.name, &mut html);
        }
        html + "</ul>"
    }

    /// Only the class that declares them is a link.
    fn names_of_class(&self, mut features: Vec<&FeatureDoc>) -> String {
        sort_by_name(&mut features, |it| it.name.as_str());
        let mut html = String::from("<p class=\"names\">");
        self.push_class_link(features[0].version.class, ClassView::Contract, &mut html);
        for (position, feature) in features.into_iter().enumerate() {
            html.push_str(if position == 0 { ": " } else { ", " });
            push_escaped(&mut html, &feature.name);
        }
        html + "</p>"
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
