//! The inherited features of a contract page, as compact links grouped by ancestor.

use super::{BYTES_PER_LINK, View};
use crate::doc::{ClassDoc, FeatureDoc};
use crate::links::ClassView;
use crate::site::html::{Html, push_escaped};

impl View<'_> {
    /// This is HTML, not records for the template to loop over, since a large site has half a
    /// million of these links.
    pub(super) fn inherited(&self, doc: ClassDoc) -> Html {
        let groups = doc.inherited();
        let link_count: usize = groups.iter().map(|group| group.features.len() + 1).sum();
        let mut html = String::with_capacity(link_count * BYTES_PER_LINK);
        for group in groups {
            html.push_str("\n<div class=\"inherited\"><h3>From ");
            self.push_class_link(group.ancestor, ClassView::Contract, &mut html);
            if !group.actuals.is_empty() {
                push_escaped(&mut html, &format!(" [{}]", group.actuals));
            }
            html.push_str("</h3><ul class=\"names inline\">");
            for feature in group.features {
                self.push_inherited(feature, &mut html);
            }
            html.push_str("</ul></div>");
        }
        Html(html)
    }

    /// The link leads to the feature as its ancestor has it, so whatever differs here is said
    /// beside it.
    fn push_inherited(&self, feature: FeatureDoc, html: &mut String) {
        if feature.is_obsolete() {
            html.push_str("<li class=\"obsolete\">");
        } else if feature.is_deferred() {
            html.push_str("<li class=\"deferred\">");
        } else {
            html.push_str("<li>");
        }
        let former_name = feature.former_name();
        html.push_str("<a href=\"");
        self.links
            .push_feature_href(feature.version(), ClassView::Contract, self.url, html);
        html.push_str("\">");
        push_escaped(html, feature.name());
        html.push_str("</a>");

        if feature.has_derived_signature() {
            let signature = feature.signature();
            if signature.stands_apart_from_name() {
                html.push(' ');
            }
            push_escaped(html, &signature.to_string());
        }
        if let Some(former_name) = former_name {
            html.push_str(" <small>was ");
            push_escaped(html, former_name);
            html.push_str("</small>");
        }
        if feature.is_selected() {
            html.push_str(" <small>selected</small>");
        }
    }
}
