//! The lists at the end of a feature's entry, and the page that has all the callers of a class.

use tera::Context;

use super::View;
use super::inserts::Inserts;
use crate::doc::{ClassDoc, FeatureDoc};
use crate::links::{ClassView, MOST_LISTED, Page, feature_anchor, push_feature_anchor};
use crate::model::{CallSite, ClassId, Example, FeatureId, Redeclaration, Test};
use crate::site::html::{Html, list, push_escaped, push_number, record, variables};

impl<'a> View<'a> {
    pub(super) fn push_uses(&self, feature: FeatureDoc, html: &mut String) {
        let label = if feature.is_deferred() {
            "Implemented by"
        } else {
            "Redefined in"
        };
        let push_class = |it: &Redeclaration, html: &mut String| {
            self.push_redeclaration(feature, *it, html);
        };
        push_folded_list(label, &feature.redeclarations(), push_class, html);
        self.push_callers(feature, html);
        self.push_examples(&feature.examples(), html);
    }

    pub(super) fn push_tests(&self, tests: &[Test], html: &mut String) {
        let push_test = |test: &Test, html: &mut String| {
            self.push_routine_link(test.test_class, test.routine, html);
        };
        push_folded_list("Tested by", tests, push_test, html);
    }

    fn push_redeclaration(&self, feature: FeatureDoc, heirs: Redeclaration, html: &mut String) {
        let model = self.model;
        let name = model.name_text(heirs.member.name);
        html.push_str("<a href=\"");
        if heirs.member.has_entry {
            let page = self.links.url(Page::Contract(heirs.class));
            self.url.push_link(page, html);
            html.push('#');
            push_feature_anchor(html, name);
        } else {
            self.push_feature_href(heirs.member.version, ClassView::Source, html);
        }
        html.push_str("\">");
        push_escaped(html, model.name(heirs.class));
        if heirs.member.key() != feature.key() {
            html.push('.');
            push_escaped(html, name);
        }
        html.push_str("</a>");
    }

    /// A popular feature has thousands, so all but the first few are on a page of their own.
    fn push_callers(&self, feature: FeatureDoc, html: &mut String) {
        let callers = feature.callers();
        if callers.is_empty() {
            return;
        }
        let (listed, others) = callers.split_at(callers.len().min(MOST_LISTED));
        html.push_str("<p class=\"more\">Called by ");
        push_with_commas(listed, |site, html| self.push_caller(site, html), html);
        if !others.is_empty() {
            html.push_str(" and <a href=\"");
            self.url
                .push_link(self.links.url(Page::Callers(feature.class())), html);
            html.push('#');
            push_feature_anchor(html, feature.name());
            html.push_str("\">");
            push_number(html, others.len());
            html.push_str(" more</a>");
        }
        html.push_str("</p>");
    }

    fn push_caller(&self, site: &CallSite, html: &mut String) {
        let class = site.caller;
        let routine = site.routine.map(|name| FeatureId { class, name });
        self.push_routine_link(class, routine, html);
    }

    /// `CLASS.routine`, as a link to the source. It leads to the routine and not to a line, so that
    /// an edit above it changes no other page.
    fn push_routine_link(&self, class: ClassId, routine: Option<FeatureId>, html: &mut String) {
        let Some(routine) = routine else {
            return self.push_class_link(class, ClassView::Source, html);
        };
        let name = self.model.feature_name(routine);
        html.push_str("<a href=\"");
        self.push_feature_href(routine, ClassView::Source, html);
        html.push_str("\">");
        push_escaped(html, self.model.name(class));
        html.push('.');
        push_escaped(html, name);
        html.push_str("</a>");
    }

    fn push_examples(&self, examples: &[Example], html: &mut String) {
        if examples.is_empty() {
            return;
        }
        html.push_str("<details class=\"calls\"><summary>Examples</summary>");
        for Example { site, line } in examples {
            let ellipsis_if = |is_cut| if is_cut { " … " } else { "" };
            html.extend(["<p><code>", ellipsis_if(line.is_cut_at_start)]);
            push_escaped(html, line.before);
            html.push_str("<mark>");
            push_escaped(html, line.called);
            html.push_str("</mark>");
            push_escaped(html, line.after);
            html.extend([ellipsis_if(line.is_cut_at_end), "</code> in "]);
            self.push_caller(site, html);
            html.push_str("</p>");
        }
        html.push_str("</details>");
    }

    /// Every caller of those features of `class` whose entries list only the first few.
    pub(super) fn callers(self, class: ClassId, inserts: &mut Inserts<'a>) -> Context {
        let doc = ClassDoc::of(self.model, class);
        let mut features: Vec<_> = doc.all_features().collect();
        features.retain(|feature| feature.callers().len() > MOST_LISTED);
        features.sort_by_cached_key(|feature| feature.name().to_lowercase());
        let records = features.iter().map(|feature| {
            let callers = feature.callers();
            let links = inserts.add(move |html| {
                for site in callers {
                    html.push_str("<li>");
                    self.push_caller(site, html);
                }
            });
            record! {
                name: feature.name(),
                id: Html(feature_anchor(feature.name())),
                count: callers.len(),
                links: links,
            }
        });
        let mut variables = variables! { features: list(records) };
        self.add_class_heading(class, &mut variables, inserts);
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
    html.extend(["<p class=\"more\">", label, " "]);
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
