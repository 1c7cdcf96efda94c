//! A class's source page: its notes, examples, tests and text.

use tera::{Context, Value};

use super::page_data::{ClassPage, SourcePage};
use crate::doc::{ClassDoc, Section};
use crate::links::ClassView;
use crate::site::html::{Html, list, record, variables};
use crate::site::source_listing::push_source_listing;
use crate::site::views::inserts::Inserts;
use crate::site::views::{View, push_feature_item};

impl<'a> View<'a> {
    pub fn source(self, page: &'a SourcePage, inserts: &mut Inserts<'a>) -> Context {
        let class = &page.class;
        let mut variables = variables! {
            tests: self.tests_by_feature(class),
            covers: covers(page),
            outline: feature_clauses(class.doc.get()),
            source: inserts.add(move |html| push_source_listing(&page.listing.get(), &self.code, html)),
        };
        self.add_class_heading(class, &mut variables);
        self.add_class_notes(class, &mut variables);
        variables
    }

    /// The tests of the whole class, then those of each feature in the order of their names.
    fn tests_by_feature(&self, page: &ClassPage) -> Value {
        let mut groups = Vec::new();
        let Some(uses) = page.lists.as_ref().map(|it| &it.uses) else {
            return list(groups);
        };
        if !uses.tests.is_empty() {
            groups.push(record! { feature: None::<Value>, tests: self.test_links(&uses.tests) });
        }
        for (feature, of_feature) in uses.by_name(page.doc.get()) {
            if !of_feature.tests.is_empty() {
                let url = self.feature_href(&feature.version, ClassView::Source);
                groups.push(record! {
                    feature: record! { name: feature.name.as_str(), url: url },
                    tests: self.test_links(&of_feature.tests),
                });
            }
        }
        list(groups)
    }
}

/// Each feature clause that declares something, with links to its features.
fn feature_clauses(doc: &ClassDoc) -> Value {
    let clauses = doc.clauses.iter().filter(|it| !it.features.is_empty());
    list(clauses.map(|clause| {
        let mut links = String::new();
        for feature in doc.features_in(clause) {
            push_feature_item(feature, &mut links);
        }
        record! {
            title: Section::title_for(&clause.title),
            is_exported: clause.is_exported,
            links: Html(links),
        }
    }))
}

fn covers(page: &SourcePage) -> Value {
    let covered = page.class.doc.get().covers.iter().zip(&page.covered_urls);
    list(covered.map(|(covered, url)| {
        let label = match &covered.feature {
            Some(feature) => format!("{}.{feature}", covered.class),
            None => covered.class.to_string(),
        };
        record! { name: label, url: url.as_deref() }
    }))
}
