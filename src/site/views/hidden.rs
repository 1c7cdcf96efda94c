//! The closed list of the features that are hidden, but that other classes can call.

use rustc_hash::FxHashMap;
use tera::Value;

use super::inserts::Inserts;
use super::{View, item_tag};
use crate::doc::{ClassDoc, FeatureDoc, HiddenGroup, Role};
use crate::links::ClassView;
use crate::model::ClassId;
use crate::site::html::{push_escaped, record};

/// A class that inherits constants may hide a thousand, and a link is ten times as long as a name.
const MOST_LINKED: usize = 30;

impl<'a> View<'a> {
    pub(super) fn hidden(self, doc: ClassDoc<'a>, inserts: &mut Inserts<'a>) -> Value {
        let groups = doc.hidden_but_callable();
        let count: usize = groups.iter().map(|group| group.features.len()).sum();
        let html = inserts.add(move |html| self.push_hidden(&groups, html));
        record! { count: count, html: html }
    }

    fn push_hidden(&self, groups: &[HiddenGroup], html: &mut String) {
        for group in groups {
            self.push_clients(group, html);
            if group.features.len() <= MOST_LINKED {
                self.push_linked_names(&group.features, html);
            } else {
                self.push_names_by_class(&group.features, html);
            }
        }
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
        let mut by_declarer: FxHashMap<ClassId, Vec<&str>> = FxHashMap::default();
        for feature in features {
            let names = by_declarer.entry(feature.version().class).or_default();
            names.push(feature.name());
        }
        let mut lists = Vec::from_iter(by_declarer);
        lists.sort_unstable_by_key(|&(declarer, _)| (self.model.name(declarer), declarer));
        for (declarer, names) in lists {
            html.push_str("<p class=\"names\">");
            self.push_class_link(declarer, ClassView::Contract, html);
            for (position, name) in names.into_iter().enumerate() {
                html.push_str(if position == 0 { ": " } else { ", " });
                push_escaped(html, name);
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
