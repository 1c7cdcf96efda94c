//! One feature's full entry on a contract page, as `templates/feature.html` takes it.

use tera::Value;

use super::View;
use crate::doc::{AssertionGroup, FeatureDoc};
use crate::links::{ClassView, feature_anchor};
use crate::model::{ClassId, Place};
use crate::site::html::{Html, list, record};

impl View<'_> {
    pub(super) fn feature_entry(&self, class: ClassId, feature: FeatureDoc) -> Value {
        let details = feature.details();
        let written_in = feature.version().class;
        let origin = if feature.is_inherited() {
            Some(written_in)
        } else {
            details.redeclared_from
        };

        let mut signature = String::new();
        for part in [&feature.aliases(), &details.signature] {
            if part.stands_apart_from_name() {
                signature.push(' ');
            }
            self.code.push_code(part, &mut signature);
        }
        let mut contracts = String::new();
        for (keywords, group) in details.contract() {
            self.push_assertion(class, Some(keywords), group, &mut contracts);
        }
        record! {
            name: feature.name(),
            id: Html(feature_anchor(feature.name())),
            signature: Html(signature),
            marks: list(feature.marks()),
            source_url: self.source_href(feature.version()),
            comment: self.prose(Place::Class(written_in)).comment(&details.comment),
            obsolete: feature.obsolete_message(),
            origin: origin.map(|ancestor| self.class_link(ancestor, ClassView::Contract)),
            is_inherited: feature.is_inherited(),
            contracts: Html(contracts),
            tests: self.test_links(feature.tests()),
        }
    }

    /// An assertion on the page of `class`, under a line with its keywords and the ancestor that it
    /// comes from.
    pub(super) fn push_assertion(
        &self,
        class: ClassId,
        keywords: Option<&str>,
        group: &AssertionGroup,
        html: &mut String,
    ) {
        html.push_str("<p class=\"clause\">");
        if let Some(keywords) = keywords {
            html.extend(["<b>", keywords, "</b>"]);
        }
        if group.from != class {
            html.push_str(if keywords.is_some() {
                " from "
            } else {
                "from "
            });
            self.push_class_link(group.from, ClassView::Contract, html);
        }
        html.push_str("</p><pre class=\"assertion\">");
        self.code.push_code(&group.code, html);
        html.push_str("</pre>");
    }
}
