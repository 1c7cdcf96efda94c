//! The values of the variables in `schema`.

use tera::{Context, Map, Value};

use super::UsedNames;
use super::schema::Type;
use crate::model::{ClassId, Place, Statistics};
use crate::output::stamp;
use crate::site::html::{Html, escaped, list, record, variables};
use crate::site::listing::Directory;
use crate::site::prose::Prose;
use crate::site::url::{self, Url};
use crate::site::{Page, Site};
use crate::support::paths;

struct Values<'a> {
    site: &'a Site<'a>,
    /// The page being rendered, which links start from.
    url: &'a Url,
    used: &'a UsedNames,
}

pub fn view(site: &Site, page: Page, used: &UsedNames) -> (&'static str, Context) {
    let values = Values {
        site,
        url: site.layout.url(page),
        used,
    };
    let (template, page) = match page {
        Page::Class(class) => ("class.html", values.class(class, Nesting::Page)),
        Page::Project(index) => ("project.html", values.project(index, Nesting::Page)),
        _ => ("site_map.html", values.site_map()),
    };
    (template, variables! { page: page })
}

/// A class or project in a list leaves out what only its own page shows, which would be most of the work.
#[derive(Clone, Copy, PartialEq)]
enum Nesting {
    Page,
    Listed,
}

impl Values<'_> {
    fn record(&self, kind: Type, page: Page, own: impl Fn(&str) -> Option<Value>) -> Value {
        let fields = kind.fields().filter(|(name, _)| self.used.contains(name));
        let value = |name| own(name).unwrap_or_else(|| self.of_any_page(name, page));
        fields
            .map(|(name, _)| (name.into(), value(name)))
            .collect::<Map>()
            .into()
    }

    fn of_any_page(&self, name: &str, page: Page) -> Value {
        let settings = self.site.settings;
        match name {
            "crc_digest" => Value::safe_string(stamp::PLACEHOLDER),
            "github_url" => settings.github_url.as_deref().unwrap_or_default().into(),
            "is_site_map_page" => (page == Page::SiteMap).into(),
            "relative_file_path" => self.site.layout.url(page).encoded.as_str().into(),
            "top_dir" => self.url.top().strip_suffix('/').unwrap_or(".").into(),
            "version" => settings.version.as_deref().unwrap_or_default().into(),
            // The paths of templates serve `#include` and `#evaluate`. Printed, they would show the checkout's place.
            _ => "".into(),
        }
    }

    fn elements(&self, markup: &str, place: Place) -> Vec<Value> {
        let elements = Prose {
            site: self.site,
            page: self.url,
            place,
        }
        .elements(markup);
        elements
            .into_iter()
            .map(|(tag, html)| record! { tag_name: tag, text: html })
            .collect()
    }

    fn class(&self, class: ClassId, nesting: Nesting) -> Value {
        let (site, place) = (self.site, Place::Class(class));
        let (unit, source, page) = (
            &site.model.units[class],
            &site.model.workspace.sources[class],
            site.layout.url(Page::Class(class)),
        );
        let syntax = &unit.syntax;
        let (notes_text, class_text) = syntax.text.split_at(
            syntax
                .name
                .map_or(0, |_| syntax.token(syntax.header.start).start as usize),
        );
        self.record(Type::Class, Page::Class(class), |name| {
            Some(match name {
                "class_text" | "notes_text" if nesting == Nesting::Listed => "".into(),
                "client_examples" | "note_fields" if nesting == Nesting::Listed => list::<Value>([]),
                "class_text" => Html(escaped(class_text)).into(),
                "notes_text" => Html(escaped(notes_text)).into(),
                "client_examples" => {
                    list(site.client_examples(class).into_iter().map(|it| self.class(it, Nesting::Listed)))
                }
                "note_fields" => list(site.shown_notes(class).map(|field| {
                    record! { title: field.title(), element_list: self.elements(&field.markup, place) }
                })),
                "description_elements" => {
                    self.elements(unit.description().map_or("", |field| &field.markup), place).into()
                }
                "ecf_contents_path" => self.url.to(site.layout.url(Page::Project(source.projects[0]))).into(),
                "further_information" => site.further_information(class).into(),
                "has_description" => unit.description().is_some().into(),
                "has_fields" => site.shown_notes(class).next().is_some().into(),
                "has_further_information" => (!site.further_information(class).is_empty()).into(),
                "html_path" => self.url.to(page).into(),
                "is_library" => site.model.home(class).is_library.into(),
                "name" | "title" => unit.name.as_str().into(),
                // Templates build links from these two, so they follow the page, not the class's name.
                "name_as_lower" => paths::without_extension(paths::file_name(&page.encoded)).into(),
                "relative_dir" => Some(paths::folder(&page.encoded)).filter(|it| !it.is_empty()).unwrap_or(".").into(),
                "source_path" => source.name.as_str().into(),
                _ => return None,
            })
        })
    }

    fn project(&self, index: usize, nesting: Nesting) -> Value {
        let project = &self.site.model.workspace.projects[index];
        let (ecf, directories) = (
            project.ecf.as_deref().unwrap_or_default(),
            self.site.directories(project),
        );
        let passages = || {
            project
                .description
                .iter()
                .map(|passage| passage.markup.as_str())
        };
        self.record(Type::Project, Page::Project(index), |name| {
            Some(match name {
                "category_title" => project
                    .sub_category
                    .iter()
                    .chain([&project.category])
                    .cloned()
                    .collect::<Vec<_>>()
                    .join(" ")
                    .into(),
                "class_count" => project.sources.len().into(),
                "description_count" => passages()
                    .map(|markup| markup.chars().count())
                    .sum::<usize>()
                    .into(),
                "description_elements" => {
                    list(passages().flat_map(|markup| self.elements(markup, Place::Project(index))))
                }
                "directory_list" if nesting == Nesting::Listed => list::<Value>([]),
                "directory_list" => list(
                    directories
                        .iter()
                        .zip(1..)
                        .map(|(it, index)| self.directory(it, index)),
                ),
                "ecf_name" => paths::file_name(ecf).into(),
                "ecf_path" => url::encode(ecf).into(),
                "has_ecf_name" => project.ecf.is_some().into(),
                "has_sub_directory" => (directories.len() > 1).into(),
                "name" => project.title.as_str().into(),
                "relative_path" => self.site.project_folder(project).into(),
                "title" => paths::file_name(&project.page).into(),
                "type" => project.kind().into(),
                _ => return None,
            })
        })
    }

    fn directory(&self, directory: &Directory, index: usize) -> Value {
        let title = if directory.name.is_empty() {
            "[ . ]"
        } else {
            directory.name
        };
        record! {
            class_list: list(directory.classes.iter().map(|&class| self.class(class, Nesting::Listed))),
            contents_dir_title: if directory.name.is_empty() { title.to_owned() } else { format!(". /{title}") },
            dir_title: title,
            index: index,
            section: title.replace('/', "-"),
        }
    }

    fn site_map(&self) -> Value {
        let statistics = Statistics::of(&self.site.model);
        self.record(Type::SiteMap, Page::SiteMap, |name| {
            Some(match name {
                "category_list" => self.categories(),
                "metrics" => metrics(&statistics),
                "name" => "Sitemap".into(),
                "stats" => record! { class_count: statistics.classes, mega_bytes: statistics.mega_bytes(), word_count: statistics.counts.words },
                "title" => format!("{} Sitemap", self.site.name()).into(),
                _ => return None,
            })
        })
    }

    fn categories(&self) -> Value {
        let projects = &self.site.model.workspace.projects;
        let heading = |index: &usize| projects[*index].classic_category();
        let order = self
            .site
            .projects_by(|project| (&project.category, &project.sub_category));
        list(
            order
                .chunk_by(|a, b| heading(a) == heading(b))
                .map(|group| {
                    let (name, id) = heading(&group[0]);
                    let pages = list(
                        group
                            .iter()
                            .map(|&index| self.project(index, Nesting::Listed)),
                    );
                    record! { id: id, name: name, page_list: pages }
                }),
        )
    }
}

fn metrics(statistics: &Statistics) -> Value {
    let [keywords, identifiers] = statistics.keyword_shares();
    let counts = statistics.counts;
    record! {
        average_keyword_plus_identifier_count: statistics.words_per_routine(),
        class_count: statistics.classes,
        external_routine_count: counts.external_routines,
        formatted_mega_bytes: statistics.mega_bytes(),
        identifier_count: counts.identifiers,
        keyword_count: counts.keywords,
        keyword_plus_identifier_count: statistics.body_words(),
        keyword_to_indentifier_ratio: format!("{keywords}% : {identifiers}%"),
        routine_count: counts.routines,
        routine_count_band_table: list(statistics.routine_bands().map(|(label, percent)| record! { key: label, item: percent })),
    }
}
