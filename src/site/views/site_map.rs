//! The front page: the README, guides, projects by category, and statistics.

use pulldown_cmark::{Event, Tag};
use rustc_hash::FxHashSet;
use tera::{Context, Value};

use super::View;
use crate::guides::Guide;
use crate::links::UniqueIds;
use crate::links::{ClassicCategory, Page};
use crate::model::{Place, ProjectId, Statistics};
use crate::site::html::{list, record, variables, with_commas};
use crate::site::listing;
use crate::site::summary::{LocatedEvent, summary};

/// The raw HTML elements that a README may wrap whole sections in.
const CONTAINERS: [&str; 4] = ["div", "details", "table", "blockquote"];

impl View<'_> {
    pub(super) fn site_map(&self) -> Context {
        let name = self.links.inputs.site_name();
        let readme = self.links.inputs.readme.as_ref();
        let summary = readme.and_then(|readme| summary(&readme.events));
        variables! {
            title: name,
            summary: summary.unwrap_or_else(|| format!("Documentation of {name}")),
            version: self.links.settings.version.as_deref(),
            readme: readme.map(|readme| self.readme(readme)),
            guides: self.guide_overview(),
            categories: self.categories(),
            statistics: self.statistics(),
        }
    }

    /// Its opening goes above the projects and the rest below, so a long README does not bury them.
    fn readme(&self, readme: &Guide) -> Value {
        let (opening, rest) = readme.events.split_at(opening_length(&readme.events));
        let prose = self.prose(Place::Outside);
        record! { anchor: readme.title_anchor.as_deref(), opening: prose.html(opening), rest: prose.html(rest) }
    }

    /// Libraries come first, and the other categories follow by name.
    fn categories(&self) -> Value {
        let order = listing::projects_by(self.model, |project| {
            let is_after_libraries = project.category_heading != "Libraries";
            (
                is_after_libraries,
                &project.category_heading,
                &project.sub_category,
                !project.is_library,
            )
        });
        let heading_of = |id: &ProjectId| self.model.project(*id).category_heading.as_str();
        let sub_category_of = |id: &ProjectId| {
            self.model
                .project(*id)
                .sub_category
                .as_deref()
                .unwrap_or_default()
        };
        let mut ids = UniqueIds::default();
        let mut group_ids = FxHashSet::default();
        let mut categories = Vec::new();
        for projects in order.chunk_by(|a, b| heading_of(a) == heading_of(b)) {
            let name = heading_of(&projects[0]);
            let groups = projects.chunk_by(|a, b| sub_category_of(a) == sub_category_of(b));
            categories.push(record! {
                id: ids.next("el-category", name),
                name: name,
                count: projects.len(),
                groups: list(groups.map(|group| self.project_group(group, &mut group_ids))),
            });
        }
        list(categories)
    }

    /// The projects of one sub-category. It has Eiffel-View's id, unless something else on the page
    /// has that.
    fn project_group(&self, projects: &[ProjectId], used_ids: &mut FxHashSet<String>) -> Value {
        let first = self.model.project(projects[0]);
        let id = ClassicCategory::of(first).id;
        let is_new = used_ids.insert(id.clone());
        let is_free = is_new && !self.links.readme_has_anchor(&id);
        record! {
            name: first.sub_category.as_deref(),
            id: is_free.then_some(id),
            projects: list(projects.iter().map(|&project| self.project_entry(project))),
        }
    }

    fn project_entry(&self, id: ProjectId) -> Value {
        let project = self.model.project(id);
        let mut path = project
            .ecf
            .as_deref()
            .unwrap_or(listing::project_folder(project))
            .to_owned();
        if let Some(cluster) = &project.cluster {
            path.extend(["#", cluster]);
        }
        record! {
            title: project.title.as_str(),
            url: self.href(Page::Project(id)),
            path: path,
            is_library: project.is_library,
            class_count: with_commas(project.sources.len()),
        }
    }

    /// `None` for a site without classes.
    fn statistics(&self) -> Option<Value> {
        let statistics = Statistics::of(self.model);
        if statistics.classes == 0 {
            return None;
        }
        let size = match statistics.bytes {
            bytes @ ..1_000_000 => format!("{} kB", bytes.div_ceil(1000)),
            _ => format!("{} MB", statistics.mega_bytes()),
        };
        let bands = statistics.routine_bands().into_iter();
        Some(record! {
            projects: with_commas(self.model.projects().len()),
            classes: with_commas(statistics.classes),
            routines: with_commas(statistics.counts.routines),
            external_routines: with_commas(statistics.counts.external_routines),
            words: with_commas(statistics.counts.words),
            size: size,
            words_per_routine: statistics.words_per_routine(),
            keyword_percent: statistics.keyword_percent(),
            identifier_percent: statistics.identifier_percent(),
            bands: list(bands.map(|band| record! { label: band.label, percent: band.percent })),
        })
    }
}

/// How many events come before the first top-level heading that follows some text.
fn opening_length(events: &[LocatedEvent]) -> usize {
    let mut depth = 0;
    let mut has_text = false;
    for (index, (event, _)) in events.iter().enumerate() {
        match event {
            Event::Start(Tag::Heading { .. }) if depth == 0 && has_text => return index,
            // The text of a badge lies deeper, within a link or an image, so a row of badges says
            // nothing yet.
            Event::Text(text) if depth == 1 => has_text |= text.contains(char::is_alphabetic),
            _ => depth += nesting_change(event),
        }
    }
    events.len()
}

/// Raw HTML is balanced, so counting its tags tells whether an event is inside any of it.
fn nesting_change(event: &Event) -> isize {
    match event {
        Event::Start(_) => 1,
        Event::End(_) => -1,
        Event::Html(html) | Event::InlineHtml(html) => {
            let mut change = 0;
            for name in CONTAINERS {
                change += html.matches(&format!("<{name}")).count() as isize;
                change -= html.matches(&format!("</{name}")).count() as isize;
            }
            change
        }
        _ => 0,
    }
}
