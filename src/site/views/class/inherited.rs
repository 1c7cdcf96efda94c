//! What a class inherits, by ancestor.

use crate::doc::{Ancestor, ClassDoc, FeatureDoc};
use crate::links::ClassView;
use crate::site::html::{BYTES_PER_LINK, Html, push_escaped, push_number};
use crate::site::views::View;

const MOST_LINKED_ANCESTORS: usize = 4;

impl View<'_> {
    /// Each ancestor with its actual generics, and how many entries of the page it gives. A long list
    /// has no links, since the ancestors' diagram below it has them.
    pub(super) fn heritage(&self, doc: &ClassDoc) -> Html {
        let groups = doc.inherited_by_ancestor();
        let mut html = String::with_capacity(groups.len() * BYTES_PER_LINK);
        let has_links = groups.len() <= MOST_LINKED_ANCESTORS;
        for (ancestor, features) in groups {
            html.push_str("<li>");
            self.push_ancestor(
                ancestor,
                has_links && (ancestor.is_published || !ancestor.is_any),
                &mut html,
            );
            if ancestor.is_any {
                html.push_str(" <small>as every class does, so they are not listed</small>");
            } else {
                html.push_str(" <small>");
                push_number(&mut html, features.len());
                html.push_str("</small>");
            }
        }
        Html(html)
    }

    /// Compact links, for themes that list the inherited features apart from the class's own.
    pub(super) fn inherited(&self, doc: &ClassDoc) -> Html {
        let mut html = String::new();
        for (ancestor, mut features) in doc.inherited_by_ancestor() {
            html.push_str("\n<div class=\"inherited\"><h3>From ");
            self.push_ancestor(ancestor, true, &mut html);
            html.push_str("</h3><ul class=\"names inline\">");
            features.sort_by_key(|feature| feature.position);
            for feature in features {
                self.push_inherited(feature, &mut html);
            }
            html.push_str("</ul></div>");
        }
        Html(html)
    }

    fn push_ancestor(&self, ancestor: &Ancestor, is_link: bool, html: &mut String) {
        if is_link {
            self.push_class_link(ancestor.class, ClassView::Contract, html);
        } else {
            push_escaped(html, self.docs.name(ancestor.class));
        }
        if !ancestor.actuals.is_empty() {
            html.push_str(" [");
            push_escaped(html, &ancestor.actuals);
            html.push(']');
        }
    }

    /// The link leads to the feature as its ancestor has it, so whatever differs here is said
    /// beside it.
    fn push_inherited(&self, feature: &FeatureDoc, html: &mut String) {
        if feature.is_obsolete() {
            html.push_str("<li class=\"obsolete\">");
        } else if feature.is_deferred {
            html.push_str("<li class=\"deferred\">");
        } else {
            html.push_str("<li>");
        }
        self.code
            .push_feature_link(&feature.version, &feature.name, html);
        if feature.details.has_derived_signature {
            push_escaped(html, &feature.details.signature_after_name());
        }
        if let Some(former_name) = feature.former_name() {
            html.push_str(" <small>was ");
            push_escaped(html, former_name);
            html.push_str("</small>");
        }
        if feature.is_selected {
            html.push_str(" <small>selected</small>");
        }
    }
}
