//! The front page: the README, guides, projects by category, and statistics.

use pulldown_cmark::{Event, Tag};
use rustc_hash::FxHashSet;
use tera::{Context, Value};

use super::{Ids, View};
use crate::ecf::Project;
use crate::guides::Guide;
use crate::model::{Place, Statistics};
use crate::site::html::{list, record, variables, with_commas};
use crate::site::layout::Page;
use crate::site::prose;

impl View<'_> {
    pub(super) fn site_map(&self) -> Context {
        let site = self.site;
        let summary = site
            .inputs
            .readme
            .as_ref()
            .map(|readme| prose::summary(&readme.events))
            .filter(|it| !it.is_empty());
        variables! {
            title: site.name(),
            summary: summary.unwrap_or_else(|| format!("Documentation of {}", site.name())),
            version: site.settings.version.as_deref(),
            readme: site.inputs.readme.as_ref().map(|readme| self.readme(readme)),
            guides: self.guide_overview(),
            categories: self.categories(),
            statistics: statistics(&Statistics::of(&site.model), site.model.workspace.projects.len()),
        }
    }

    /// Its opening goes above the projects and the rest below, so a long README does not bury them.
    fn readme(&self, readme: &Guide) -> Value {
        let mut depth = 0;
        let mut has_text = false;
        let opening = readme.events.iter().take_while(|(event, _)| {
            let is_section =
                depth == 0 && has_text && matches!(event, Event::Start(Tag::Heading { .. }));
            // A row of badges says nothing yet.
            has_text |= depth == 1
                && matches!(event, Event::Text(text) if text.contains(char::is_alphabetic));
            depth += nesting_change(event);
            !is_section
        });
        let (opening, rest) = readme.events.split_at(opening.count());
        let prose = self.prose(Place::Outside);
        record! { anchor: readme.title_anchor.as_deref(), opening: prose.html(opening), rest: prose.html(rest) }
    }

    fn categories(&self) -> Value {
        let projects = &self.site.model.workspace.projects;
        let order = self.site.projects_by(|it| {
            (
                it.category_heading != "Libraries",
                &it.category_heading,
                &it.sub_category,
                !it.is_library,
            )
        });
        let same = |key: fn(&Project) -> String| {
            move |a: &usize, b: &usize| key(&projects[*a]) == key(&projects[*b])
        };
        let mut ids = Ids::default();
        let mut taken: FxHashSet<_> = self.site.readme_anchors().map(str::to_owned).collect();
        list(order.chunk_by(same(|it| it.category_heading.clone())).map(|category| {
            let groups = category.chunk_by(same(|it| it.sub_category.clone().unwrap_or_default())).map(|group| {
                let first = &projects[group[0]];
                let id = Some(first.classic_category().1).filter(|id| taken.insert(id.clone()));
                record! { name: first.sub_category.as_deref(), id: id, projects: list(group.iter().map(|&it| self.project_entry(it))) }
            });
            let name = projects[category[0]].category_heading.as_str();
            record! { id: ids.next("el-category", name), name: name, count: category.len(), groups: list(groups) }
        }))
    }

    fn project_entry(&self, index: usize) -> Value {
        let project = &self.site.model.workspace.projects[index];
        let path = project
            .ecf
            .as_deref()
            .unwrap_or(self.site.project_folder(project));
        record! {
            title: project.title.as_str(),
            url: self.href(Page::Project(index)),
            path: project.cluster.as_ref().map_or(path.to_owned(), |cluster| format!("{path}#{cluster}")),
            is_library: project.is_library,
            class_count: with_commas(project.sources.len()),
        }
    }
}

/// Raw HTML is balanced, so counting its tags tells whether an event is inside any of it.
fn nesting_change(event: &Event) -> isize {
    match event {
        Event::Start(_) => 1,
        Event::End(_) => -1,
        Event::Html(html) | Event::InlineHtml(html) => {
            let count = |tags: &[&str]| {
                tags.iter()
                    .map(|tag| html.matches(tag).count() as isize)
                    .sum::<isize>()
            };
            count(&["<div", "<details", "<table", "<blockquote"])
                - count(&["</div", "</details", "</table", "</blockquote"])
        }
        _ => 0,
    }
}

fn statistics(statistics: &Statistics, projects: usize) -> Option<Value> {
    let [keywords, identifiers] = statistics.keyword_shares();
    let bands = statistics
        .routine_bands()
        .map(|(label, percent)| record! { label: label, percent: percent });
    let size = match statistics.bytes {
        bytes @ ..1_000_000 => format!("{} kB", bytes.div_ceil(1000)),
        _ => format!("{} MB", statistics.mega_bytes()),
    };
    (statistics.classes > 0).then(|| {
        record! {
            projects: with_commas(projects),
            classes: with_commas(statistics.classes),
            routines: with_commas(statistics.counts.routines),
            external_routines: with_commas(statistics.counts.external_routines),
            words: with_commas(statistics.counts.words),
            size: size,
            words_per_routine: statistics.words_per_routine(),
            keyword_percent: keywords,
            identifier_percent: identifiers,
            bands: list(bands),
        }
    })
}
