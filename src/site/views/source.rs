//! A class's source page: its notes, examples, tests and text.

use tera::{Context, Value};

use super::inserts::Inserts;
use super::{View, push_feature_item};
use crate::doc::{ClassDoc, FeatureDoc, Section};
use crate::markup::Target;
use crate::model::{ClassId, FeatureId, Place, Test};
use crate::site::html::{list, record, variables};
use crate::site::source_listing::push_source_listing;

impl<'a> View<'a> {
    pub(super) fn source(&self, class: ClassId, inserts: &mut Inserts<'a>) -> Context {
        let links = self.links;
        let mut variables = variables! {
            tests: self.tests_by_feature(class),
            covers: self.covers(class),
            outline: self.feature_clauses(class, inserts),
            source: inserts.add(move |html| push_source_listing(links, class, html)),
        };
        self.add_class_heading(class, &mut variables, inserts);
        self.add_class_notes(class, &mut variables);
        variables
    }

    /// Each feature clause that declares something, with links to its features.
    fn feature_clauses(&self, class: ClassId, inserts: &mut Inserts<'a>) -> Value {
        let model = self.model;
        let syntax = model.syntax(class);
        let mut clauses = Vec::new();
        for clause in &syntax.clauses {
            if syntax.names_in(clause).next().is_none() {
                continue;
            }
            let links = inserts.add(move |html| {
                for name in syntax.names_in(clause) {
                    let declaration = model.declaration(FeatureId { class, name });
                    let is_obsolete = declaration.obsolete.is_some();
                    push_feature_item(syntax.name_text(name), is_obsolete, html);
                }
            });
            clauses.push(record! {
                title: Section::title_for(syntax.clause_title(clause)),
                is_exported: clause.clients.is_everyone(),
                links: links,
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
