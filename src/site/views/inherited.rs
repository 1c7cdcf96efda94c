//! What a class inherits, by ancestor.

use super::View;
use crate::doc::{ClassDoc, FeatureDoc};
use crate::links::ClassView;
use crate::site::html::{BYTES_PER_LINK, Html, push_escaped, push_number};

impl View<'_> {
    /// Each ancestor with its actual generics, and how many entries of the page it gives.
    pub(super) fn heritage(&self, doc: ClassDoc) -> Html {
        let groups = doc.inherited();
        let mut html = String::with_capacity(groups.len() * BYTES_PER_LINK);
        for group in groups {
            html.push_str("<li>");
            self.push_class_link(group.ancestor, ClassView::Contract, &mut html);
            if !group.actuals.is_empty() {
                push_escaped(&mut html, &format!(" [{}]", group.actuals));
            }
            if self.model.is_any(group.ancestor) {
                html.push_str(" <small>as every class does, so they are not listed</small>");
            } else {
                html.push_str(" <small>");
                push_number(&mut html, group.features.len());
                html.push_str("</small>");
            }
        }
        Html(html)
    }

    /// Compact links, for themes that list the inherited features apart from the class's own.
    pub(super) fn inherited(&self, doc: ClassDoc) -> Html {
        let groups = doc.inherited();
        let link_count: usize = groups.iter().map(|group| group.features.len() + 1).sum();
        let mut html = String::with_capacity(link_count * BYTES_PER_LINK);
        for mut group in groups {
            html.push_str("\n<div class=\"inherited\"><h3>From ");
            self.push_class_link(group.ancestor, ClassView::Contract, &mut html);
            if !group.actuals.is_empty() {
                push_escaped(&mut html, &format!(" [{}]", group.actuals));
            }
            html.push_str("</h3><ul class=\"names inline\">");
            // The order of the ancestor's text.
            group.features.sort_by_key(|feature| feature.version().name);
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
        let closing_tag = self.code.open_feature_link(feature.version(), html);
        push_escaped(html, feature.name());
        html.push_str(closing_tag);

        if feature.has_derived_signature() {
            push_escaped(html, &feature.signature_after_name());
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
