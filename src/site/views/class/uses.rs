//! The callers, tests and redeclarations of a feature as HTML, for a theme that prints them, and the
//! page that has all the callers of a class. In the built-in theme `uses.js` shows them.

use tera::{Context, Value};

use super::page_data::ClassPage;
use crate::doc::{Example, FeatureDoc, FeatureUses, Redeclaration, Routine};
use crate::eiffel::Key;
use crate::links::{ClassView, MOST_LISTED, Page, feature_anchor, push_feature_anchor};
use crate::site::html::{Html, list, push_escaped, record, variables};
use crate::site::views::View;

impl View<'_> {
    pub(super) fn push_uses(&self, page: &ClassPage, feature: &FeatureDoc, html: &mut String) {
        let Some(uses) = page.uses_of(feature) else {
            return;
        };
        let label = if feature.is_deferred {
            "Implemented by"
        } else {
            "Redefined in"
        };
        let push_class =
            |it: &Redeclaration, html: &mut String| self.push_redeclaration(feature, it, html);
        push_folded_list(label, &uses.redeclarations, push_class, html);
        self.push_callers(page, feature, uses, html);
        self.push_examples(&uses.examples, html);
    }

    pub(super) fn push_tests(&self, page: &ClassPage, feature: &FeatureDoc, html: &mut String) {
        if let Some(uses) = page.uses_of(feature) {
            push_folded_list(
                "Tested by",
                &uses.tests,
                |it, html| self.push_routine(it, html),
                html,
            );
        }
    }

    pub(super) fn test_links(&self, tests: &[Routine]) -> Value {
        list(tests.iter().map(|test| {
            let url = Html::from_fn(|html| self.push_routine_href(test, html));
            record! { name: self.routine_label(test), url: url }
        }))
    }

    fn push_redeclaration(&self, feature: &FeatureDoc, heirs: &Redeclaration, html: &mut String) {
        html.push_str("<a href=\"");
        match &heirs.hidden_version {
            Some(version) => self.push_feature_href(version, ClassView::Source, html),
            None => {
                self.url
                    .push_link(self.links.url(Page::Contract(heirs.class)), html);
                html.push('#');
                push_feature_anchor(html, &heirs.name);
            }
        }
        html.push_str("\">");
        push_escaped(html, self.docs.name(heirs.class));
        if !heirs.name.eq_ignore_ascii_case(&feature.name) {
            html.push('.');
            push_escaped(html, &heirs.name);
        }
        html.push_str("</a>");
    }

    /// A popular feature has thousands, so all but the first few are on a page of their own.
    fn push_callers(
        &self,
        page: &ClassPage,
        feature: &FeatureDoc,
        uses: &FeatureUses,
        html: &mut String,
    ) {
        if uses.callers.is_empty() {
            return;
        }
        let (listed, others) = uses.callers.split_at(uses.callers.len().min(MOST_LISTED));
        html.push_str("<p class=\"more uses\">Called by ");
        push_with_commas(listed, |caller, html| self.push_routine(caller, html), html);
        let callers_url = page.lists.as_ref().and_then(|it| it.callers_url);
        if let Some(url) = callers_url.filter(|_| !others.is_empty()) {
            let (href, anchor, count) = (
                self.url.to(url),
                feature_anchor(&feature.name),
                others.len(),
            );
            html.push_str(&format!(
                " and <a href=\"{href}#{anchor}\">{count} more</a>"
            ));
        }
        html.push_str("</p>");
    }

    /// `CLASS.routine`, as a link to the source.
    fn push_routine(&self, routine: &Routine, html: &mut String) {
        html.push_str("<a href=\"");
        self.push_routine_href(routine, html);
        html.push_str("\">");
        push_escaped(html, &self.routine_label(routine));
        html.push_str("</a>");
    }

    /// It leads to the routine and not to a line, so that an edit above it changes no other page.
    fn push_routine_href(&self, routine: &Routine, html: &mut String) {
        self.url
            .push_link(self.links.url(Page::Source(routine.class)), html);
        if let Some(name) = &routine.name {
            html.push('#');
            push_feature_anchor(html, name);
        }
    }

    fn routine_label(&self, routine: &Routine) -> String {
        let class_name = self.docs.name(routine.class);
        match &routine.name {
            Some(name) => format!("{class_name}.{name}"),
            None => class_name.to_owned(),
        }
    }

    fn push_examples(&self, examples: &[Example], html: &mut String) {
        if examples.is_empty() {
            return;
        }
        html.push_str("<details class=\"calls uses\"><summary>Examples</summary>");
        for example in examples {
            html.push_str("<p><code>");
            push_escaped(html, &example.before);
            html.push_str("<mark>");
            push_escaped(html, &example.called);
            html.push_str("</mark>");
            push_escaped(html, &example.after);
            html.push_str("</code> in ");
            self.push_routine(&example.caller, html);
            html.push_str("</p>");
        }
        html.push_str("</details>");
    }

    /// The `features` that have many callers, with those callers unless a script adds them.
    pub fn callers(&self, page: &ClassPage, features: &[Key]) -> Context {
        let features = features
            .iter()
            .filter_map(|&key| page.doc.get().feature(key));
        let mut features: Vec<_> = features.collect();
        features.sort_by_cached_key(|feature| feature.name.to_lowercase());
        let records = features.iter().map(|feature| {
            let callers = page.uses_of(feature).map_or(&[][..], |it| &it.callers);
            let mut links = String::new();
            for caller in callers {
                links.push_str("<li>");
                self.push_routine(caller, &mut links);
            }
            record! {
                name: feature.name.as_str(),
                id: Html(feature_anchor(&feature.name)),
                count: callers.len(),
                links: Html(links),
            }
        });
        let mut variables = variables! { features: list(records) };
        self.add_class_heading(page, &mut variables);
        variables
    }
}

/// A labelled list, with all but its first few items folded away.
fn push_folded_list<T>(
    label: &str,
    items: &[T],
    push_item: impl Fn(&T, &mut String),
    html: &mut String,
) {
    if items.is_empty() {
        return;
    }
    let (listed, others) = items.split_at(items.len().min(MOST_LISTED));
    html.extend(["<p class=\"more uses\">", label, " "]);
    push_with_commas(listed, &push_item, html);
    html.push_str("</p>");
    if !others.is_empty() {
        let count = others.len();
        html.push_str(&format!(
            "<details class=\"more\"><summary>and {count} more</summary><p>"
        ));
        push_with_commas(others, &push_item, html);
        html.push_str("</p></details>");
    }
}

fn push_with_commas<T>(items: &[T], push_item: impl Fn(&T, &mut String), html: &mut String) {
    for (position, item) in items.iter().enumerate() {
        if position > 0 {
            html.push_str(", ");
        }
        push_item(item, html);
    }
}
