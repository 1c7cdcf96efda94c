//! A class's source page: its notes, examples, tests and text.

use tera::{Context, Value};

use super::{View, feature_items};
use crate::doc::{ClassDoc, FeatureDoc, Section};
use crate::links::{ClassView, Page};
use crate::markup::Target;
use crate::model::{ClassId, Place, Test};
use crate::site::html::{list, record, variables};
use crate::site::listing;
use crate::site::source_listing::source_listing;

impl View<'_> {
    /// `guides` are the indexes of the guides that mention the class.
    pub(super) fn source(&self, class: ClassId, guides: &[usize]) -> Context {
        let examples = listing::client_examples(self.links, class);
        let guide_link = |&index: &usize| {
            self.link(
                &self.links.inputs.guides.pages[index].title,
                Page::Guide(index),
            )
        };
        let mut variables = variables! {
            notes: self.notes(class),
            client_examples: list(examples.iter().map(|&example| self.class_link(example, ClassView::Source))),
            guides: list(guides.iter().map(guide_link)),
            tests: self.tests_by_feature(class),
            covers: self.covers(class),
            outline: self.feature_clauses(class),
            source: source_listing(self.links, class),
        };
        self.add_class_heading(class, &mut variables);
        variables
    }

    /// The description is part of the heading, so it is not among these.
    fn notes(&self, class: ClassId) -> Value {
        let prose = self.prose(Place::Class(class));
        let fields =
            listing::shown_notes(self.links, class).filter(|field| !field.is_description());
        list(
            fields.map(|field| record! { title: field.title(), html: prose.markup(&field.markup) }),
        )
    }

    /// Each feature clause that declares something, with links to its features.
    fn feature_clauses(&self, class: ClassId) -> Value {
        let syntax = self.model.syntax(class);
        let mut clauses = Vec::new();
        for clause in &syntax.clauses {
            if syntax.names_in(clause).next().is_none() {
                continue;
            }
            clauses.push(record! {
                title: Section::title_for(syntax.clause_title(clause)),
                is_exported: clause.clients.is_everyone(),
                links: feature_items(syntax.names_in(clause).map(|name| syntax.name_text(name))),
            });
        }
        list(clauses)
    }

    /// The tests of the whole class, then those of each feature in the order of their names.
    fn tests_by_feature(&self, class: ClassId) -> Value {
        let doc = ClassDoc::of(self.model, class);
        let tested_feature = |tests: &[Test]| doc.feature(tests[0].feature?);
        let mut groups: Vec<_> = self
            .model
            .tests(class)
            .chunk_by(|a, b| a.feature == b.feature)
            .collect();
        groups.sort_by_key(|tests| tested_feature(tests).map(|feature| feature.name()));
        list(groups.into_iter().map(|tests| {
            record! {
                feature: tested_feature(tests).map(|feature| self.feature_link(feature)),
                tests: self.test_links(tests),
            }
        }))
    }

    fn feature_link(&self, feature: FeatureDoc) -> Value {
        record! { name: feature.name(), url: self.source_href(feature.version()) }
    }

    /// What a test class says that it covers, each thing once.
    fn covers(&self, class: ClassId) -> Value {
        let tags = self.model.syntax(class).covers.iter();
        let mut covered: Vec<_> = tags
            .map(|tag| (tag.class.as_str(), tag.feature.as_deref()))
            .collect();
        covered.sort_unstable();
        covered.dedup();
        list(covered.into_iter().map(|(name, feature)| {
            let link = self
                .links
                .follow(Target::Class { name, feature }, Place::Class(class))
                .link;
            let label = match feature {
                Some(feature) => format!("{name}.{feature}"),
                None => name.to_owned(),
            };
            record! { name: label, url: self.links.href(&link, self.url) }
        }))
    }
}
