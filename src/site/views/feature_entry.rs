//! One feature's full entry on a contract page.
//!
//! It is written here and not by a template, since a large site has a hundred thousand of them.

use std::ops::Range;

use tera::Value;

use super::View;
use crate::doc::{AssertionGroup, Comment, FeatureDetails, FeatureDoc, GroupText};
use crate::eiffel::{ContractPart, Key};
use crate::links::{ClassView, feature_anchor, push_feature_anchor};
use crate::model::{ClassId, FeatureId, Place};
use crate::site::html::{Html, list, push_escaped, record};

/// Where the parts that a theme also gets by themselves lie in the HTML of an entry.
struct Parts {
    signature: Range<usize>,
    comment: Range<usize>,
    contracts: Range<usize>,
    uses: Range<usize>,
}

impl View<'_> {
    /// What `feature.html` gets in a theme. `before` is the entries that precede it and that no
    /// template writes.
    pub(super) fn feature_record(&self, feature: FeatureDoc, before: String) -> Value {
        let details = feature.details();
        let mut whole = String::new();
        let parts = self.push_entry_from(feature, &details, &mut whole);
        let part = |range: Range<usize>| Html(whole[range].to_owned());
        let origin = origin(feature, &details);
        record! {
            name: feature.name(),
            id: Html(feature_anchor(feature.name())),
            signature: part(parts.signature),
            marks: list(feature.marks()),
            change: self.feature_mark(feature),
            source_url: self.source_href(feature.version()),
            comment: part(parts.comment),
            obsolete: feature.obsolete_message(),
            origin: origin.map(|ancestor| self.class_link(ancestor, ClassView::Contract)),
            is_inherited: feature.is_inherited(),
            contracts: part(parts.contracts),
            tests: self.test_links(feature.tests()),
            uses: part(parts.uses),
            html: Html(whole),
            before: Html(before),
        }
    }

    pub(super) fn push_entry(&self, feature: FeatureDoc, html: &mut String) {
        self.push_entry_from(feature, &feature.details(), html);
    }

    fn push_signature(&self, feature: FeatureDoc, details: &FeatureDetails, html: &mut String) {
        for part in [&feature.aliases(), &details.signature] {
            if part.stands_apart_from_name() {
                html.push(' ');
            }
            self.code.push_code(part, html);
        }
    }

    fn push_contracts(&self, feature: FeatureDoc, details: &FeatureDetails, html: &mut String) {
        if details.has_unknown_precursor {
            html.push_str(
                "<p class=\"unread\">It redeclares a feature of an ancestor whose text was not \
                 found, so its comment and contract may have more than is shown.</p>",
            );
        }
        for (part, group) in details.contract() {
            self.push_assertion(feature.class(), Some(part), group, html);
        }
    }

    fn push_entry_from(
        &self,
        feature: FeatureDoc,
        details: &FeatureDetails,
        html: &mut String,
    ) -> Parts {
        let signature = self.push_entry_heading(feature, details, html);
        if let Some(message) = feature.obsolete_message().filter(|it| !it.is_empty()) {
            html.push_str("<p class=\"callout callout-warning\">");
            html.push_str(&self.obsolete_message(&message, feature.version().class).0);
            html.push_str("</p>");
        }
        let comment = range_of(html, |html| {
            self.push_comment(feature, &details.comment, html)
        });
        let contracts = range_of(html, |html| self.push_contracts(feature, details, html));
        if let Some(ancestor) = origin(feature, details) {
            html.push_str(if feature.is_inherited() {
                "<p class=\"more\">Written in "
            } else {
                "<p class=\"more\">Redeclared from "
            });
            self.push_class_link(ancestor, ClassView::Contract, html);
            if let Some(former_name) = feature.former_name() {
                html.push_str(" as ");
                push_escaped(html, former_name);
            }
            html.push_str("</p>");
        }
        let uses = range_of(html, |html| self.push_uses(feature, html));
        self.push_tests(feature.tests(), html);
        html.push_str("</div>");
        Parts {
            signature,
            comment,
            contracts,
            uses,
        }
    }

    /// Returns where the signature lies.
    fn push_entry_heading(
        &self,
        feature: FeatureDoc,
        details: &FeatureDetails,
        html: &mut String,
    ) -> Range<usize> {
        let name = feature.name();
        let is_only_inherited = feature.is_inherited() && !feature.is_creator();
        html.push_str(if is_only_inherited {
            "\n<div class=\"feature not-own\" id=\""
        } else {
            "\n<div class=\"feature\" id=\""
        });
        push_feature_anchor(html, name);
        html.push_str("\"><h3><span><a class=\"d\" href=\"#");
        push_feature_anchor(html, name);
        html.push_str("\">");
        push_escaped(html, name);
        html.push_str("</a>");
        let signature = range_of(html, |html| self.push_signature(feature, details, html));
        html.push_str("</span>");
        for mark in feature
            .marks()
            .into_iter()
            .chain(self.feature_mark(feature))
        {
            html.extend([" <span class=\"badge ", mark, "\">", mark, "</span>"]);
        }
        if self.model.is_published(feature.version().class) {
            html.push_str(" <a class=\"aside\" href=\"");
            self.push_feature_href(feature.version(), ClassView::Source, html);
            html.push_str("\">source</a>");
        }
        html.push_str("</h3>");
        signature
    }

    fn push_comment(&self, feature: FeatureDoc, comment: &Comment, html: &mut String) {
        if let Some(written_at) = comment.written_at {
            let prose = self.prose(Place::Class(written_at.class));
            let link_name = |name: &str, html: &mut String| {
                let member = self.model.member(feature.class(), Key::of(name));
                match member.filter(|_| !feature.has_argument(name)) {
                    Some(member) => self.code.open_feature_link(member.version, html),
                    None => "",
                }
            };
            prose.push_comment(&comment.text, link_name, html);
        }
        if let Some(version) = comment.unread {
            html.push_str("<p class=\"unread\">");
            if let Some(joined) = comment.written_at.filter(|_| comment.is_stand_in) {
                html.push_str("As described in ");
                self.push_class_link(joined.class, ClassView::Contract, html);
                html.push_str(". See also ");
                self.push_link_to_unread(version, "the library's comment", html);
                html.push_str(".</p>");
            } else {
                self.push_link_to_unread(version, "Its inherited comment", html);
                html.push_str(" was not read.</p>");
            }
        }
    }

    fn push_link_to_unread(&self, version: FeatureId, label: &str, html: &mut String) {
        let closing_tag = self.code.open_feature_link(version, html);
        html.extend([label, closing_tag]);
    }

    /// An assertion on the page of `class`, under a line with its keywords and the ancestor that it
    /// comes from. An invariant has no `part`.
    pub(super) fn push_assertion(
        &self,
        class: ClassId,
        part: Option<ContractPart>,
        group: &AssertionGroup,
        html: &mut String,
    ) {
        html.push_str("<p class=\"clause\">");
        if let Some(part) = part {
            html.extend(["<b>", part.keywords(group.is_addition), "</b>"]);
        }
        if group.from != class {
            html.push_str(if part.is_some() { " from " } else { "from " });
            self.push_class_link(group.from, ClassView::Contract, html);
        }
        match &group.text {
            GroupText::Read(assertion) => {
                html.push_str("</p><pre class=\"assertion\">");
                self.code.push_code(&assertion.code, html);
                html.push_str("</pre>");
            }
            GroupText::Unread(version) => {
                let label = match part {
                    Some(ContractPart::Precondition) => "an inherited precondition",
                    _ => "an inherited postcondition",
                };
                html.push_str(": ");
                if let Some(version) = version {
                    self.push_link_to_unread(*version, label, html);
                }
                html.push_str(", not read</p>");
            }
        }
    }
}

/// Has `push` append to `html`, and returns where its text lies there.
fn range_of(html: &mut String, push: impl FnOnce(&mut String)) -> Range<usize> {
    let start = html.len();
    push(html);
    start..html.len()
}

/// The class that holds an inherited feature's text, or the version before a redeclaration.
fn origin(feature: FeatureDoc, details: &FeatureDetails) -> Option<ClassId> {
    if feature.is_inherited() {
        Some(feature.version().class)
    } else {
        details.redeclared_from
    }
}
