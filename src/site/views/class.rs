//! The class page: notes, examples, tests and source. Also what it shares with the contract page.

use tera::{Context, Value};

use super::View;
use crate::eiffel::Key;
use crate::markup::{Target, eiffel_view};
use crate::model::{ClassId, Place, Test};
use crate::site::code::Highlighter;
use crate::site::html::{Html, list, push_escaped, record, variables};
use crate::site::layout::Page;
use crate::site::{prose, url};

impl View<'_> {
    pub(super) fn class(&self, class: ClassId) -> Context {
        let (site, model) = (self.site, &self.site.model);
        let prose = self.prose(Place::Class(class));
        let notes = site
            .shown_notes(class)
            .filter(|field| field.tag != "description");
        let guides = site.mentions.get(&class).into_iter().flatten();
        let mut variables = variables! {
            notes: list(notes.map(|field| record! { title: field.title(), html: prose.markup(&field.markup) })),
            client_examples: self.class_links(site.client_examples(class), Page::Class),
            guides: list(guides.map(|&index| self.link(&site.inputs.guides.pages[index].title, Page::Guide(index)))),
            tests: self.tests_by_feature(class, model.tests(class)),
            covers: self.covers(class),
            outline: self.outline(class),
            source: Highlighter::new(site, Page::Class(class)).source(class),
        };
        self.add_class_heading(class, &mut variables);
        variables
    }

    pub(super) fn add_class_heading(&self, class: ClassId, variables: &mut Context) {
        let model = &self.site.model;
        let (unit, source) = (&model.units[class], &model.workspace.sources[class]);
        let description = unit
            .description()
            .map(|field| eiffel_view::parse(&field.markup))
            .unwrap_or_default();
        let marks = unit
            .syntax
            .name
            .map(|name| unit.syntax.one_line(&(unit.syntax.header.start..name), &[]));
        let formals = unit
            .syntax
            .generics
            .iter()
            .map(|&formal| unit.syntax.word(formal))
            .collect::<Vec<_>>()
            .join(", ");
        let summary = Some(prose::summary(&description)).filter(|summary| !summary.is_empty());
        let heading = record! {
            name: unit.name.as_str(),
            anchor: url::encode(&unit.name),
            marks: marks.map_or("file".to_owned(), |marks| marks.to_lowercase()),
            generics: formals,
            path: source.name.as_str(),
            github_url: self.site.github_url(&source.name),
            source_url: self.href(Page::Class(class)),
            contract_url: self.href(Page::Contract(class)),
            project: self.link(&model.home(class).title, Page::Project(source.projects[0])),
            description: self.prose(Place::Class(class)).html(&description),
            obsolete: unit.syntax.obsolete.map(|message| unit.syntax.string_value(message)),
        };
        variables.insert_value("class", heading);
        variables.insert_value("title", unit.name.as_str().into());
        variables.insert_value(
            "summary",
            summary
                .unwrap_or_else(|| format!("The Eiffel class {}", unit.name))
                .into(),
        );
    }

    /// Each feature clause with links to its features.
    fn outline(&self, class: ClassId) -> Value {
        let syntax = &self.site.model.units[class].syntax;
        let clauses = syntax.clauses.iter().filter_map(|clause| {
            let mut links = String::new();
            let names = syntax.features[clause.features.clone()]
                .iter()
                .flat_map(|feature| syntax.names_of(feature));
            names.for_each(|name| push_outline_link(syntax.name_text(name), &mut links));
            let title = clause_heading(syntax.clause_title(clause));
            (!links.is_empty()).then(
                || record! { title: title, is_exported: clause.is_exported, links: Html(links) },
            )
        });
        list(clauses)
    }

    fn tests_by_feature(&self, class: ClassId, tests: &[Test]) -> Value {
        let (model, highlighter) = (
            &self.site.model,
            Highlighter::new(self.site, Page::Class(class)),
        );
        let member = |key: Option<Key>| model.member(class, key?);
        let mut groups: Vec<_> = tests.chunk_by(|a, b| a.feature == b.feature).collect();
        groups.sort_by_key(|group| member(group[0].feature).map(|member| model.final_name(member)));
        list(groups.into_iter().map(|group| {
            let feature = member(group[0].feature).map(|member| {
                let mut href = String::new();
                highlighter.push_member_href(class, member, &mut href);
                record! { name: model.final_name(member), url: Html(href) }
            });
            record! { feature: feature, tests: self.test_links(group) }
        }))
    }

    pub(super) fn test_links(&self, tests: &[Test]) -> Value {
        let model = &self.site.model;
        list(tests.iter().map(|test| {
            let (class, Html(page)) = (&model.units[test.class].name, self.href(Page::Class(test.class)));
            match test.routine.map(|name| model.name_text(test.class, name)) {
                Some(routine) => record! { name: format!("{class}.{routine}"), url: Html(format!("{page}#{}", url::feature_anchor(routine))) },
                None => record! { name: class.as_str(), url: Html(page) },
            }
        }))
    }

    /// What a test class says that it covers.
    fn covers(&self, class: ClassId) -> Value {
        let mut tags: Vec<_> = self.site.model.units[class]
            .syntax
            .covers
            .iter()
            .map(|it| (&it.class, &it.feature))
            .collect();
        tags.sort_unstable();
        tags.dedup();
        list(tags.into_iter().map(|(name, feature)| {
            let (link, _) = self.site.follow(
                Target::Class {
                    name,
                    feature: feature.as_deref(),
                },
                Place::Class(class),
            );
            let name = feature
                .as_ref()
                .map_or(name.clone(), |feature| format!("{name}.{feature}"));
            record! { name: name, url: self.site.href(&link, self.url) }
        }))
    }
}

pub(super) fn push_outline_link(name: &str, html: &mut String) {
    html.push_str("<li><a href=\"#");
    url::push_feature_anchor(html, name);
    html.push_str("\">");
    push_escaped(html, name);
    html.push_str("</a>");
}

pub(super) fn clause_heading(title: &str) -> &str {
    if title.is_empty() { "Features" } else { title }
}
