//! The one-line entry of an inherited feature, which leads to its full entry on an ancestor's page.

use super::View;
use crate::doc::{ClassDoc, FeatureDoc};
use crate::eiffel::KeyMap;
use crate::links::{Page, push_feature_anchor};
use crate::model::{ClassId, FeatureId, FinalName, Home, Model};
use crate::site::html::{escaped, push_escaped};
use crate::site::summary::comment_sentence_html;
use crate::support::ids::IdVec;
use std::sync::OnceLock;

/// A guess at the HTML of a [`Frame`], so that a buffer seldom has to grow.
const BYTES_PER_FRAME: usize = 192;

/// What the brief entries of a feature share, in all the descendants of its home.
struct Brief {
    sentence: String,
    /// `None` where it depends on the descendant's generics or names.
    signature: Option<String>,
    /// The frame of the entry in each descendant that has the feature as `traits` says.
    frame: Frame,
    traits: Traits,
}

/// What a descendant may change of a feature without giving it another home.
#[derive(PartialEq)]
struct Traits {
    name: FinalName,
    version: FeatureId,
    is_deferred: bool,
    is_selected: bool,
    change: Option<&'static str>,
}

/// The HTML of an entry, but for its link and its signature.
struct Frame {
    html: String,
    link_offset: usize,
    signature_offset: usize,
}

/// For each published class, the briefs of the features that it is the home of. A large site shows
/// each of them many times, so they are made once, on first use.
pub struct Briefs {
    by_home: IdVec<ClassId, OnceLock<KeyMap<Brief>>>,
}

impl Briefs {
    pub fn new(model: &Model) -> Self {
        Self {
            by_home: model.classes().iter().map(|_| OnceLock::new()).collect(),
        }
    }

    fn of(&self, model: &Model, home: Home) -> Option<&Brief> {
        let briefs = self.by_home[home.class].get_or_init(|| briefs_at(model, home.class));
        briefs.get(&model.key_at(home))
    }
}

fn briefs_at(model: &Model, class: ClassId) -> KeyMap<Brief> {
    let mut briefs = KeyMap::default();
    for feature in ClassDoc::of(model, class).all_features() {
        let Some(home) = feature.home().filter(|home| home.class == class) else {
            continue;
        };
        let sentence = comment_sentence_html(&feature.comment().text);
        let is_fixed = feature.has_fixed_signature();
        let brief = Brief {
            signature: is_fixed.then(|| escaped(&feature.signature_after_name())),
            frame: Frame::of(model, feature, home, &sentence, None),
            traits: Traits::of(feature, None),
            sentence,
        };
        briefs.insert(feature.key(), brief);
    }
    briefs
}

impl Traits {
    fn of(feature: FeatureDoc, change: Option<&'static str>) -> Self {
        Self {
            name: feature.member().name,
            version: feature.version(),
            is_deferred: feature.is_deferred(),
            is_selected: feature.is_selected(),
            change,
        }
    }
}

impl Frame {
    fn of(
        model: &Model,
        feature: FeatureDoc,
        home: Home,
        sentence: &str,
        change: Option<&'static str>,
    ) -> Self {
        let mut html = String::with_capacity(BYTES_PER_FRAME);
        html.push_str("\n<p class=\"brief\" id=\"");
        push_feature_anchor(&mut html, feature.name());
        html.push_str("\"><code><a href=\"");
        let link_offset = html.len();

        html.push('#');
        push_feature_anchor(&mut html, model.name_at(home));
        html.push_str("\">");
        push_escaped(&mut html, feature.name());
        html.push_str("</a>");
        if feature.has_aliases() {
            push_escaped(&mut html, &format!(" {}", feature.aliases()));
        }
        let signature_offset = html.len();

        html.push_str("</code> ");
        let marks = [
            feature.is_deferred().then_some("deferred"),
            feature.is_selected().then_some("selected"),
            feature.is_obsolete().then_some("obsolete"),
            change,
        ];
        for mark in marks.into_iter().flatten() {
            html.extend(["<span class=\"badge ", mark, "\">", mark, "</span> "]);
        }
        if !sentence.is_empty() {
            html.extend([sentence, " "]);
        }
        html.push_str("<small>");
        push_escaped(&mut html, model.name(feature.version().class));
        if let Some(former_name) = feature.former_name() {
            html.push_str(", was ");
            push_escaped(&mut html, former_name);
        }
        html.push_str("</small></p>");
        Self {
            html,
            link_offset,
            signature_offset,
        }
    }
}

impl View<'_> {
    /// Its types are no links, which would make a site with deep inheritance half as large again.
    pub(super) fn push_brief_entry(&self, feature: FeatureDoc, home: Home, html: &mut String) {
        let brief = self.views.briefs.of(self.model, home);
        let change = self.feature_mark(feature);
        let frame = match brief {
            Some(brief) if brief.traits == Traits::of(feature, change) => &brief.frame,
            _ => {
                let sentence = brief.map_or("", |brief| &brief.sentence);
                &Frame::of(self.model, feature, home, sentence, change)
            }
        };
        html.push_str(&frame.html[..frame.link_offset]);
        let full_entry_page = self.links.url(Page::Contract(home.class));
        self.url.push_link(full_entry_page, html);
        html.push_str(&frame.html[frame.link_offset..frame.signature_offset]);
        match brief.and_then(|brief| brief.signature.as_ref()) {
            Some(signature) => html.push_str(signature),
            None => push_escaped(html, &feature.signature_after_name()),
        }
        html.push_str(&frame.html[frame.signature_offset..]);
    }
}
