//! The one-line entry of an inherited feature, which leads to its full entry on another page.
//!
//! A large site has 200,000 of them, and a link is as long as all the rest of one. So on a
//! page with many, those that a section has from one class stand together under one link, and a
//! script gives each its own.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::elsewhere::{Elsewhere, full_entry_elsewhere};
use super::page_data::ClassPage;
use crate::doc::{ClassDoc, ClassRef, Comment, Details, FeatureDoc, Section, Shared};
use crate::eiffel::KeyMap;
use crate::links::{ClassView, Page, push_feature_anchor};
use crate::site::html::push_escaped;
use crate::site::summary::push_comment_sentence;
use crate::site::views::View;

/// A page with no more one-liners than this has no groups.
const MOST_WITHOUT_GROUPS: usize = 12;
const FEWEST_GROUPED: usize = 2;

/// A feature with its synonyms.
type Entry<'s> = &'s [&'s FeatureDoc];

/// One-liners that lead to one page.
pub struct Group<'s> {
    /// That of the first.
    target: Elsewhere<'s>,
    features: Vec<&'s FeatureDoc>,
}

/// The first sentence of each comment that a class is the home of, as HTML. Each descendant shows
/// them, so they are made once.
pub type Sentences = OnceLock<KeyMap<(Shared<Comment>, String)>>;

impl Elsewhere<'_> {
    fn class(self) -> ClassRef {
        match self {
            Self::Home(home) => home.class,
            Self::Library(version) => version.class,
        }
    }

    /// It tells the script that the site has no contract to show.
    fn attribute(self) -> &'static str {
        match self {
            Self::Home(_) => "",
            Self::Library(_) => " data-unread",
        }
    }

    /// Whether a script can make the link to `feature` from that to another of its group.
    fn allows_grouping(self, feature: &FeatureDoc) -> bool {
        let name_there = match self {
            Self::Home(home) if home.class == feature.version.class => &home.name,
            Self::Library(version) if version.is_exported => &version.name,
            Self::Home(_) | Self::Library(_) => return false,
        };
        *name_there == feature.name && !feature.name.bytes().any(|it| it == b'"' || !it.is_ascii())
    }
}

impl View<'_> {
    /// The entries that stand by themselves, each with where it leads if it is a one-liner, and
    /// then the groups.
    pub(super) fn group_one_liners<'s>(
        &self,
        doc: &ClassDoc,
        section: &'s Section<'s>,
    ) -> (Vec<(Entry<'s>, Option<Elsewhere<'s>>)>, Vec<Group<'s>>) {
        let target_of = |entry: Entry<'s>| full_entry_elsewhere(self.links, doc, entry[0]);
        let mut entries: Vec<_> = section
            .entries()
            .into_iter()
            .map(|it| (it, target_of(it)))
            .collect();
        let mut groups: Vec<Group> = Vec::new();
        let mut inherited = doc
            .features
            .iter()
            .filter(|it| it.has_entry && it.is_inherited());
        if entries.len() < FEWEST_GROUPED || inherited.nth(MOST_WITHOUT_GROUPS).is_none() {
            return (entries, groups);
        }
        let group_target = |&(entry, target): &(Entry, Option<Elsewhere<'s>>)| {
            target.filter(|it| entry.len() == 1 && it.allows_grouping(entry[0]))
        };
        let mut counts: FxHashMap<ClassRef, usize> = FxHashMap::default();
        for target in entries.iter().filter_map(group_target) {
            *counts.entry(target.class()).or_default() += 1;
        }
        entries.retain(|listed| {
            let target = group_target(listed);
            let Some(target) = target.filter(|it| counts[&it.class()] >= FEWEST_GROUPED) else {
                return true;
            };
            let feature = listed.0[0];
            match groups
                .iter_mut()
                .find(|it| it.target.class() == target.class())
            {
                Some(group) => group.features.push(feature),
                None => groups.push(Group {
                    target,
                    features: vec![feature],
                }),
            }
            false
        });
        groups.sort_by_key(|group| group.features[0].ancestor);
        (entries, groups)
    }

    /// Its types are no links, which would make a site with deep inheritance half as large again.
    pub(super) fn push_one_liner(
        &self,
        page: &ClassPage,
        entry: Entry,
        target: Elsewhere,
        html: &mut String,
    ) {
        let feature = entry[0];
        html.extend(["\n<p class=\"brief\"", target.attribute(), " id=\""]);
        push_feature_anchor(html, &feature.name);
        html.push_str("\"><a href=\"");
        self.push_href_to(target, html);
        html.push_str("\">");
        push_escaped(html, &feature.name);
        html.push_str("</a>");
        push_aliases(feature, html);
        for synonym in &entry[1..] {
            html.push_str(", <span id=\"");
            push_feature_anchor(html, &synonym.name);
            html.push_str("\">");
            push_escaped(html, &synonym.name);
            html.push_str("</span>");
            push_aliases(synonym, html);
        }
        push_signature_and_marks(page, feature, html);
        html.push_str(" <small>");
        push_escaped(html, self.docs.name(feature.version.class));
        if let Some(former_name) = feature.former_name() {
            html.push_str(", was ");
            push_escaped(html, former_name);
        }
        if let Elsewhere::Library(_) = target {
            html.push_str(", not read");
        }
        html.push_str("</small>");
        self.push_sentence(feature, target.class(), html);
        html.push_str("</p>");
    }

    pub(super) fn push_group(&self, page: &ClassPage, group: &Group, html: &mut String) {
        html.extend([
            "\n<div class=\"briefs\"",
            group.target.attribute(),
            "><h4>From <a href=\"",
        ]);
        self.push_href_to(group.target, html);
        html.push_str("\">");
        push_escaped(html, self.docs.name(group.target.class()));
        html.push_str("</a>");
        if let Elsewhere::Library(_) = group.target {
            html.push_str(", whose text was not read");
        }
        html.push_str("</h4>");
        for &feature in &group.features {
            html.push_str("\n<p id=\"");
            push_feature_anchor(html, &feature.name);
            html.push_str("\">");
            push_escaped(html, &feature.name);
            push_aliases(feature, html);
            push_signature_and_marks(page, feature, html);
            self.push_sentence(feature, group.target.class(), html);
        }
        html.push_str("</div>");
    }

    fn push_href_to(&self, target: Elsewhere, html: &mut String) {
        match target {
            Elsewhere::Home(home) => {
                self.url
                    .push_link(self.links.url(Page::Contract(home.class)), html);
                html.push('#');
                push_feature_anchor(html, &home.name);
            }
            Elsewhere::Library(version) => {
                self.push_feature_href(version, ClassView::Contract, html)
            }
        }
    }

    /// The first sentence of the comment, if there is one.
    fn push_sentence(&self, feature: &FeatureDoc, home: ClassRef, html: &mut String) {
        let comment = &feature.details.comment.text;
        if comment.is_empty() {
            return;
        }
        let memo = self.views.class_memos.get(&home);
        let sentences = memo.map(|it| {
            it.sentences
                .get_or_init(|| sentences_at(self.docs.of(home)))
        });
        html.push_str(" <i>");
        match sentences.and_then(|it| it.get(&feature.key)) {
            Some((at_home, sentence)) if *at_home == feature.details.comment => {
                html.push_str(sentence)
            }
            _ => push_comment_sentence(comment, html),
        }
        html.push_str("</i>");
    }
}

/// The last mark tells of the contract, and a script makes it the button that opens that.
fn push_signature_and_marks(page: &ClassPage, feature: &FeatureDoc, html: &mut String) {
    let Details {
        signature,
        contract,
        ..
    } = &*feature.details;
    html.push_str(signature.gap_after_name());
    push_escaped(html, &signature.text);
    let marks = [
        feature.is_deferred.then_some("deferred"),
        feature.is_selected.then_some("selected"),
        feature.is_obsolete().then_some("obsolete"),
        page.change_of(feature),
    ];
    for mark in marks.into_iter().flatten() {
        html.extend([" <span class=\"badge ", mark, "\">", mark, "</span>"]);
    }
    if contract.has_precondition() {
        html.push_str(" <b>require</b>");
    } else if !contract.postcondition.is_empty() {
        html.push_str(" <b>ensure</b>");
    } else if !contract.is_empty() {
        html.push_str(" <b>contract</b>");
    }
}

fn push_aliases(feature: &FeatureDoc, html: &mut String) {
    if !feature.aliases.is_empty() {
        html.push(' ');
        push_escaped(html, &feature.aliases.text);
    }
}

fn sentences_at(doc: &ClassDoc) -> KeyMap<(Shared<Comment>, String)> {
    let mut sentences = KeyMap::default();
    for feature in doc.features.iter().filter(|it| it.has_entry) {
        if feature
            .home
            .as_ref()
            .is_some_and(|home| home.class == doc.id)
        {
            let mut html = String::new();
            push_comment_sentence(&feature.details.comment.text, &mut html);
            sentences.insert(feature.key, (feature.details.comment.clone(), html));
        }
    }
    sentences
}
