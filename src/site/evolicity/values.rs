//! The values of the variables that Eiffel-View's templates can use.

use tera::{Context, Map, Value};

use super::UsedNames;
use super::schema::ValueType;
use crate::describe::Statistics;
use crate::doc::{ClassRef, Note, Place};
use crate::links::{ClassicCategory, Links, Page, Url, url};
use crate::output::stamp;
use crate::site::html::{Html, escaped, list, record, variables};
use crate::site::listing::{self, Directory};
use crate::site::prose::Prose;
use crate::site::views::SourcePage;
use crate::support::paths;
use crate::support::place::ProjectId;

/// The name of a page's template, and the variables to render it with. `None` for a kind of page
/// that Eiffel-View did not have.
pub fn view(
    links: &Links,
    page: Page,
    source: Option<&SourcePage>,
    used: &UsedNames,
) -> Option<(&'static str, Context)> {
    let values = Values {
        links,
        url: links.url(page),
        used,
    };
    let (template, page) = match page {
        Page::Source(class) => ("class.html", values.class(class, source)),
        Page::Project(project) => ("project.html", values.project(project, Nesting::Page)),
        Page::SiteMap => ("site_map.html", values.site_map()),
        _ => return None,
    };
    Some((template, variables! { page: page }))
}

struct Values<'a> {
    links: &'a Links<'a>,
    /// The page being rendered, which links start from.
    url: &'a Url,
    used: &'a UsedNames,
}

/// A project in a list leaves out what only its own page shows, which would be most of the
/// work.
#[derive(Clone, Copy, PartialEq)]
enum Nesting {
    Page,
    Listed,
}

impl Values<'_> {
    /// The fields of `kind` that the templates use. `own_field` gives those that not every page
    /// has.
    fn record(
        &self,
        kind: ValueType,
        page: Page,
        own_field: impl Fn(&str) -> Option<Value>,
    ) -> Value {
        let mut fields = Map::default();
        for (name, _) in kind.fields() {
            if self.used.contains(name) {
                let value = own_field(name).unwrap_or_else(|| self.common_field(name, page));
                fields.insert(name.into(), value);
            }
        }
        fields.into()
    }

    fn common_field(&self, name: &str, page: Page) -> Value {
        let settings = self.links.settings;
        match name {
            "crc_digest" => Value::safe_string(stamp::PLACEHOLDER),
            "github_url" => settings.github_url.as_deref().unwrap_or_default().into(),
            "is_site_map_page" => (page == Page::SiteMap).into(),
            "relative_file_path" => self.links.url(page).encoded.as_str().into(),
            "top_dir" => self.url.top().strip_suffix('/').unwrap_or(".").into(),
            "version" => settings.version.as_deref().unwrap_or_default().into(),
            // The paths of templates serve `#include` and `#evaluate`. Printed, they would show the
            // checkout's place.
            _ => "".into(),
        }
    }

    /// Markup as a list of blocks.
    fn elements(&self, markup: &str, place: Place) -> Vec<Value> {
        let prose = Prose {
            links: self.links,
            page: self.url,
            place,
        };
        let elements = prose.elements(markup).into_iter();
        elements
            .map(|element| record! { tag_name: element.tag_name, text: element.contents })
            .collect()
    }

    /// `source` is `None` for a class in a list.
    fn class(&self, class: ClassRef, source: Option<&SourcePage>) -> Value {
        self.record(ValueType::Class, Page::Source(class), |name| {
            match (name, source) {
                ("class_text" | "notes_text", None) => Some("".into()),
                ("client_examples" | "note_fields", None) => Some(list::<Value>([])),
                ("class_text" | "notes_text", Some(_)) => {
                    let (notes, rest) = self.links.docs.text(class);
                    Some(Html(escaped(if name == "notes_text" { notes } else { rest })).into())
                }
                ("client_examples", Some(source)) => {
                    let examples = source.class.client_examples.iter();
                    Some(list(examples.map(|&example| self.class(example, None))))
                }
                _ => self.class_field(class, name),
            }
        })
    }

    fn class_field(&self, class: ClassRef, name: &str) -> Option<Value> {
        let links = self.links;
        let docs = links.docs;
        let doc = docs.of(class);
        let page = links.url(Page::Source(class));
        let value = match name {
            "note_fields" => {
                list(listing::shown_notes(links, doc).map(|field| self.note_field(class, field)))
            }
            "description_elements" => list(self.elements(doc.description(), Place::Class(class))),
            "ecf_contents_path" => self
                .url
                .to(links.url(Page::Project(docs.home(class))))
                .into(),
            "further_information" => listing::further_information(links, class).into(),
            "has_description" => (!doc.description().is_empty()).into(),
            "has_fields" => listing::shown_notes(links, doc).next().is_some().into(),
            "has_further_information" => {
                (!listing::further_information(links, class).is_empty()).into()
            }
            "html_path" => self.url.to(page).into(),
            "is_library" => docs.is_in_library(class).into(),
            "name" | "title" => docs.name(class).into(),
            // Templates build links from these two, so they follow the page, not the class's name.
            "name_as_lower" => paths::without_extension(paths::file_name(&page.encoded)).into(),
            "relative_dir" => match paths::folder(&page.encoded) {
                "" => ".".into(),
                folder => folder.into(),
            },
            "source_path" => docs.source(class).name.as_str().into(),
            _ => return None,
        };
        Some(value)
    }

    fn note_field(&self, class: ClassRef, field: &Note) -> Value {
        record! {
            title: field.title.as_str(),
            element_list: self.elements(&field.markup, Place::Class(class)),
        }
    }

    fn project(&self, id: ProjectId, nesting: Nesting) -> Value {
        let directories = listing::directories(self.links.docs, id);
        self.record(ValueType::Project, Page::Project(id), |name| match name {
            "directory_list" if nesting == Nesting::Listed => Some(list::<Value>([])),
            "directory_list" => {
                let numbered = directories.iter().zip(1..);
                Some(list(numbered.map(|(directory, number)| {
                    self.directory(directory, number)
                })))
            }
            "has_sub_directory" => Some((directories.len() > 1).into()),
            _ => self.project_field(id, name),
        })
    }

    fn project_field(&self, id: ProjectId, name: &str) -> Option<Value> {
        let project = self.links.docs.project(id);
        let ecf = project.ecf.as_deref().unwrap_or_default();
        let passages = project
            .description
            .iter()
            .map(|passage| passage.markup.as_str());
        let value = match name {
            "category_title" => match &project.sub_category {
                Some(sub_category) => format!("{sub_category} {}", project.category).into(),
                None => project.category.as_str().into(),
            },
            "class_count" => project.sources.len().into(),
            "description_count" => passages.flat_map(str::chars).count().into(),
            "description_elements" => {
                list(passages.flat_map(|markup| self.elements(markup, Place::Project(id))))
            }
            "ecf_name" => paths::file_name(ecf).into(),
            "ecf_path" => url::encode(ecf).into(),
            "has_ecf_name" => project.ecf.is_some().into(),
            "name" => project.title.as_str().into(),
            "relative_path" => listing::project_folder(project).into(),
            "title" => paths::file_name(&project.page).into(),
            "type" => listing::project_kind(project).into(),
            _ => return None,
        };
        Some(value)
    }

    fn directory(&self, directory: &Directory, number: usize) -> Value {
        let (title, title_in_contents) = match directory.name {
            "" => ("[ . ]", "[ . ]".to_owned()),
            name => (name, format!(". /{name}")),
        };
        record! {
            class_list: list(directory.classes.iter().map(|&class| self.class(class, None))),
            contents_dir_title: title_in_contents,
            dir_title: title,
            index: number,
            section: title.replace('/', "-"),
        }
    }

    fn site_map(&self) -> Value {
        let statistics = self.links.docs.statistics();
        self.record(ValueType::SiteMap, Page::SiteMap, |name| match name {
            "category_list" => Some(self.categories()),
            "metrics" => Some(metrics(&statistics)),
            "name" => Some("Sitemap".into()),
            "stats" => Some(record! {
                class_count: statistics.classes,
                mega_bytes: statistics.mega_bytes(),
                word_count: statistics.counts.words,
            }),
            "title" => Some(format!("{} Sitemap", self.links.inputs.site_name()).into()),
            _ => None,
        })
    }

    fn categories(&self) -> Value {
        let docs = self.links.docs;
        let category_of = |id: &ProjectId| ClassicCategory::of(docs.project(*id));
        let order =
            listing::projects_by(docs, |project| (&project.category, &project.sub_category));
        list(
            order
                .chunk_by(|a, b| category_of(a) == category_of(b))
                .map(|projects| {
                    let category = category_of(&projects[0]);
                    let pages = projects.iter().map(|&id| self.project(id, Nesting::Listed));
                    record! { id: category.id, name: category.name, page_list: list(pages) }
                }),
        )
    }
}

fn metrics(statistics: &Statistics) -> Value {
    let counts = statistics.counts;
    let ratio = format!(
        "{}% : {}%",
        statistics.keyword_percent(),
        statistics.identifier_percent()
    );
    let bands = statistics.routine_bands().into_iter();
    record! {
        average_keyword_plus_identifier_count: statistics.words_per_routine(),
        class_count: statistics.classes,
        external_routine_count: counts.external_routines,
        formatted_mega_bytes: statistics.mega_bytes(),
        identifier_count: counts.identifiers,
        keyword_count: counts.keywords,
        keyword_plus_identifier_count: statistics.body_words(),
        // The slip in this name is Eiffel-View's, and templates use it.
        keyword_to_indentifier_ratio: ratio,
        routine_count: counts.routines,
        routine_count_band_table: list(bands.map(|band| record! { key: band.label, item: band.percent })),
    }
}
