//! The one-line entry of an inherited feature, which leads to its full entry on an ancestor's page.

use super::View;
use crate::doc::{ClassDoc, FeatureDoc};
use crate::eiffel::KeyMap;
use crate::links::{Page, push_feature_anchor};
use crate::model::{ClassId, Home, Model};
use crate::reads::Memo;
use crate::site::html::{escaped, push_escaped};
use crate::site::summary::comment_sentence_html;
use crate::support::ids::IdVec;

/// What the brief entries of a feature share, in all the descendants of its home.
struct Brief {
    sentence: String,
    /// `None` where it depends on the descendant's generics or names.
    signature: Option<String>,
}

/// For each published class, the briefs of the features that it is the home of. A large site shows
/// each of them many times, so they are made once, on first use.
pub struct Briefs {
    by_home: IdVec<ClassId, Memo<KeyMap<Brief>>>,
}

impl Briefs {
    pub fn new(model: &Model) -> Self {
        Self {
            by_home: model.classes().iter().map(|_| Memo::new()).collect(),
        }
    }

    fn of(&self, model: &Model, home: Home) -> Option<&Brief> {
        let briefs = self.by_home[home.class].get_or_make(|| briefs_at(model, home.class));
        briefs.get(&model.syntax(home.named_in).names[home.name].key)
    }
}

fn briefs_at(model: &Model, class: ClassId) -> KeyMap<Brief> {
    let mut briefs = KeyMap::default();
    for feature in ClassDoc::of(model, class).all_features() {
        if feature.home().is_some_and(|home| home.class == class) {
            let is_fixed = feature.has_fixed_signature();
            let brief = Brief {
                sentence: comment_sentence_html(&feature.comment().text),
                signature: is_fixed.then(|| escaped(&feature.signature_after_name())),
            };
            briefs.insert(feature.key(), brief);
        }
    }
    briefs
}

impl View<'_> {
    /// Its types are no links, which would make a site with deep inheritance half as large again.
    pub(super) fn push_brief_entry(&self, feature: FeatureDoc, home: Home, html: &mut String) {
        let model = self.model;
        html.push_str("\n<p class=\"brief\" id=\"");
        push_feature_anchor(html, feature.name());
        html.push_str("\"><code><a href=\"");
        self.url
            .push_link(self.links.url(Page::Contract(home.class)), html);
        html.push('#');
        push_feature_anchor(html, model.syntax(home.named_in).name_text(home.name));
        html.push_str("\">");
        push_escaped(html, feature.name());
        html.push_str("</a>");

        let brief = self.views.briefs.of(model, home);
        if feature.has_aliases() {
            push_escaped(html, &format!(" {}", feature.aliases()));
        }
        match brief.and_then(|brief| brief.signature.as_ref()) {
            Some(signature) => html.push_str(signature),
            None => push_escaped(html, &feature.signature_after_name()),
        }
        html.push_str("</code> ");
        let marks = [
            ("deferred", feature.is_deferred()),
            ("selected", feature.is_selected()),
            ("obsolete", feature.is_obsolete()),
        ];
        let marks = marks.into_iter().filter(|(_, applies)| *applies);
        for mark in marks
            .map(|(mark, _)| mark)
            .chain(self.feature_mark(feature))
        {
            html.extend(["<span class=\"badge ", mark, "\">", mark, "</span> "]);
        }
        if let Some(brief) = brief.filter(|brief| !brief.sentence.is_empty()) {
            html.extend([&brief.sentence, " "]);
        }
        html.push_str("<small>");
        push_escaped(html, model.name(feature.version().class));
        if let Some(former_name) = feature.former_name() {
            html.push_str(", was ");
            push_escaped(html, former_name);
        }
        html.push_str("</small></p>");
    }
}
