//! One feature's full entry on a contract page, which its synonyms share.
//!
//! It is written here and not by a template, since a large site has tens of thousands of them.

use tera::Value;

use super::page_data::ClassPage;
use crate::doc::{
    AssertionGroup, ClassDoc, ClassRef, Code, Contract, FeatureDoc, FeatureRef, Place,
};
use crate::eiffel::{ContractPart, Key};
use crate::links::{ClassView, feature_anchor, push_feature_anchor};
use crate::site::html::{Html, list, push_escaped, record};
use crate::site::views::View;

impl View<'_> {
    /// What `feature.html` gets in a theme: a record for each of the synonyms, of which the first
    /// has the whole entry. `before` is the entries that precede it and that no template writes.
    pub(super) fn feature_records(
        &self,
        page: &ClassPage,
        entry: &[&FeatureDoc],
        before: String,
    ) -> Vec<Value> {
        let mut before = before;
        let mut whole = Html::from_fn(|html| self.push_entry(page, entry, html)).0;
        let doc = page.doc.get();
        let records = entry.iter().map(|&feature| {
            let uses = page.uses_of(feature);
            let signature = Html::from_fn(|html| {
                self.push_after_name(&feature.aliases, html);
                self.push_after_name(&feature.details.signature, html);
            });
            record! {
                name: feature.name.as_str(),
                id: Html(feature_anchor(&feature.name)),
                signature: signature,
                marks: list(feature.marks()),
                change: page.change_of(feature),
                source_url: self.feature_href(&feature.version, ClassView::Source),
                comment: Html::from_fn(|html| self.push_comment(doc, feature, html)),
                obsolete: feature.details.obsolete.as_deref(),
                origin: origin(feature).map(|it| self.class_link(it.class, ClassView::Contract)),
                is_inherited: feature.is_inherited(),
                contracts: Html::from_fn(|html| self.push_contract(Some(doc.id), &feature.details.contract, html)),
                tests: self.test_links(uses.map_or(&[], |it| &it.tests)),
                uses: Html::from_fn(|html| self.push_uses(page, feature, html)),
                html: Html(std::mem::take(&mut whole)),
                before: Html(std::mem::take(&mut before)),
            }
        });
        records.collect()
    }

    pub(super) fn push_entry(&self, page: &ClassPage, entry: &[&FeatureDoc], html: &mut String) {
        let (doc, feature) = (page.doc.get(), entry[0]);
        self.push_entry_heading(page, entry, html);
        if let Some(message) = feature
            .details
            .obsolete
            .as_ref()
            .filter(|it| !it.is_empty())
        {
            html.push_str("<p class=\"callout callout-warning\">");
            html.push_str(&self.obsolete_message(message, feature.version.class, doc).0);
            html.push_str("</p>");
        }
        self.push_comment(doc, feature, html);
        self.push_contract(Some(doc.id), &feature.details.contract, html);
        if let Some(origin) = origin(feature) {
            html.push_str(if feature.is_inherited() {
                "<p class=\"more\">Written in "
            } else {
                "<p class=\"more\">Redeclared from "
            });
            self.push_link_to_version(origin, html);
            if let Some(former_name) = feature.former_name() {
                html.push_str(" as ");
                push_escaped(html, former_name);
            }
            html.push_str("</p>");
        }
        for feature in entry {
            self.push_uses(page, feature, html);
            self.push_tests(page, feature, html);
        }
        html.push_str("</div>");
    }

    fn push_entry_heading(&self, page: &ClassPage, entry: &[&FeatureDoc], html: &mut String) {
        let feature = entry[0];
        let is_only_inherited = feature.is_inherited() && !feature.is_creator;
        html.push_str(if is_only_inherited {
            "\n<div class=\"feature not-own\" id=\""
        } else {
            "\n<div class=\"feature\" id=\""
        });
        push_feature_anchor(html, &feature.name);
        html.push_str("\"><h3><span>");
        for (position, synonym) in entry.iter().enumerate() {
            if position == 0 {
                html.push_str("<a");
            } else {
                html.push_str(", <a id=\"");
                push_feature_anchor(html, &synonym.name);
                html.push('"');
            }
            html.push_str(" class=\"d\" href=\"#");
            push_feature_anchor(html, &synonym.name);
            html.push_str("\">");
            push_escaped(html, &synonym.name);
            html.push_str("</a>");
            self.push_after_name(&synonym.aliases, html);
        }
        self.push_after_name(&feature.details.signature, html);
        html.push_str("</span>");
        let change = entry.iter().find_map(|it| page.change_of(it));
        for mark in feature.marks().chain(change) {
            html.extend([" <span class=\"badge ", mark, "\">", mark, "</span>"]);
        }
        if self.docs.is_published(feature.version.class) {
            html.push_str(" <a class=\"aside\" href=\"");
            self.push_feature_href(&feature.version, ClassView::Source, html);
            html.push_str("\">source</a>");
        }
        html.push_str("</h3>");
    }

    fn push_after_name(&self, part: &Code, html: &mut String) {
        html.push_str(part.gap_after_name());
        self.code.push_code(part, html);
    }

    fn push_comment(&self, doc: &ClassDoc, feature: &FeatureDoc, html: &mut String) {
        let comment = &feature.details.comment;
        if let Some(written_in) = comment.written_in {
            let link_name = |name: &str, html: &mut String| {
                let named = doc.feature(Key::of(name));
                match named.filter(|_| !feature.details.has_argument(name)) {
                    Some(named) => self.code.open_feature_link(&named.version, html),
                    None => "",
                }
            };
            self.prose(Place::Class(written_in))
                .push_comment(&comment.text, link_name, html);
        }
        if let Some(version) = &comment.unread {
            html.push_str("<p class=\"unread\">");
            if let Some(joined) = comment.written_in.filter(|_| comment.is_stand_in) {
                html.push_str("As described in ");
                self.push_class_link(joined, ClassView::Contract, html);
                html.push_str(". See also ");
                self.code
                    .push_feature_link(version, "the library's comment", html);
                html.push_str(".</p>");
            } else {
                self.code
                    .push_feature_link(version, "Its inherited comment", html);
                html.push_str(" was not read.</p>");
            }
        }
    }

    /// The assertions of `class` itself do not say where they are from.
    pub(super) fn push_contract(
        &self,
        class: Option<ClassRef>,
        contract: &Contract,
        html: &mut String,
    ) {
        if contract.has_unknown_precursor {
            html.push_str(
                "<p class=\"unread\">It redeclares a feature of an ancestor whose text was not \
                 found, so its comment and contract may have more than is shown.</p>",
            );
        }
        for (part, group) in contract.groups() {
            self.push_assertion(class, Some(part), group, html);
        }
    }

    /// An assertion under a line with its keywords and the ancestor that it comes from. An
    /// invariant has no `part`.
    pub(super) fn push_assertion(
        &self,
        class: Option<ClassRef>,
        part: Option<ContractPart>,
        group: &AssertionGroup,
        html: &mut String,
    ) {
        html.push_str("<p class=\"clause\">");
        if let Some(part) = part {
            html.extend(["<b>", part.keywords(group.is_addition), "</b> "]);
        }
        if Some(group.from) != class {
            html.push_str("from ");
            match &group.version {
                Some(version) => self.push_link_to_version(version, html),
                None => self.push_class_link(group.from, ClassView::Contract, html),
            }
        }
        let Some(assertion) = &group.assertion else {
            html.push_str(match part {
                Some(ContractPart::Precondition) => ": an inherited precondition, not read</p>",
                _ => ": an inherited postcondition, not read</p>",
            });
            return;
        };
        html.push_str("</p><pre class=\"assertion\">");
        self.code.push_code(&assertion.code, html);
        html.push_str("</pre>");
    }

    /// The name of a class, as a link to its version of a feature.
    fn push_link_to_version(&self, version: &FeatureRef, html: &mut String) {
        self.code
            .push_feature_link(version, self.docs.name(version.class), html);
    }
}

/// The declaration of an inherited feature, or the version before a redeclaration.
fn origin(feature: &FeatureDoc) -> Option<&FeatureRef> {
    if feature.is_inherited() {
        Some(&feature.version)
    } else {
        feature.details.precursor.as_ref()
    }
}
