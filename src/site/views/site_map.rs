//! The front page: the README, guides, projects by section, and statistics.

use pulldown_cmark::{Event, Tag};
use tera::{Context, Value};

use super::View;
use super::guide::table_of_contents;
use crate::doc::Place;
use crate::guides::Guide;
use crate::site::html::{list, record, variables, with_commas};
use crate::site::readme_parts;
use crate::site::summary::summary;

impl View<'_> {
    pub(super) fn site_map(&self) -> Context {
        let name = self.links.inputs.site_name();
        let readme = self.links.inputs.guides.readme.as_ref();
        let summary = readme.and_then(|readme| summary(&readme.events));
        variables! {
            title: name,
            summary: summary.unwrap_or_else(|| format!("Documentation of {name}")),
            version: self.links.settings.version.as_deref(),
            readme: readme.map(|readme| self.readme(readme)),
            guides: self.guide_overview(),
            categories: self.project_sections(),
            statistics: self.statistics(),
        }
    }

    /// Its opening goes above the projects and the rest below.
    fn readme(&self, readme: &Guide) -> Value {
        let (opening, rest) = readme
            .events
            .split_at(readme_parts::opening_length(&readme.events));
        let is_heading = |(event, _): &&_| matches!(event, Event::Start(Tag::Heading { .. }));
        let (opening_headings, rest_headings) = readme
            .headings
            .split_at(opening.iter().filter(is_heading).count());
        let prose = self.prose(Place::Outside);
        record! {
            anchor: readme.title_anchor.as_deref(),
            opening: prose.html(opening),
            opening_headings: table_of_contents(opening_headings),
            rest: prose.html(rest),
            rest_headings: table_of_contents(rest_headings),
            rest_needs_heading: !rest.is_empty() && !readme_parts::starts_section(rest),
        }
    }

    /// `None` for a site without classes.
    fn statistics(&self) -> Option<Value> {
        let statistics = self.docs.statistics();
        if statistics.classes == 0 {
            return None;
        }
        let size = match statistics.bytes {
            bytes @ ..1_000_000 => format!("{} kB", bytes.div_ceil(1000)),
            _ => format!("{} MB", statistics.mega_bytes()),
        };
        let bands = statistics.routine_bands().into_iter();
        Some(record! {
            projects: with_commas(self.docs.projects().len()),
            classes: with_commas(statistics.classes),
            has_obsolete: self.has_obsolete(),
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
