//! The closed list of the features that are hidden, but that other classes can call.

use tera::Value;

use super::View;
use crate::doc::{ClassDoc, HiddenGroup, Role};
use crate::site::html::{Html, push_escaped, record};

impl View<'_> {
    pub(super) fn hidden(&self, doc: ClassDoc) -> Value {
        let groups = doc.hidden_but_callable();
        let mut html = String::new();
        for group in &groups {
            self.push_clients(group, &mut html);
            html.push_str("<ul class=\"names inline\">");
            for feature in &group.features {
                html.push_str("<li>");
                let closing_tag = self.code.open_feature_link(feature.version(), &mut html);
                push_escaped(&mut html, feature.name());
                html.push_str(closing_tag);
            }
            html.push_str("</ul>");
        }
        let count: usize = groups.iter().map(|group| group.features.len()).sum();
        record! { count: count, html: Html(html) }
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
