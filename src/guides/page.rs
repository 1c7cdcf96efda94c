//! One file read into a guide with its title and headings. Its links are still as written.

use std::ops::RangeInclusive;
use std::path::Path;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Tag, TagEnd};

use super::guide::{Guide, Heading};
use super::ids::{self, Anchors, PageIds};
use crate::markup::{self, Document, Events, Properties, anchor, markdown, wiki};
use crate::support::diagnostic::Diagnostic;
use crate::support::syntax_error::SyntaxError;
use crate::support::{paths, text};

/// The names of a folder's own page, best first.
pub const INDEX_NAMES: [&str; 2] = ["index", "readme"];

/// A guide, with what is needed only until it has its place and its links.
pub struct Page {
    pub guide: Guide,
    pub properties: Properties,
    pub anchors: Anchors,
    pub warnings: Vec<SyntaxError>,
}

impl Page {
    /// Reads the file at `path` from the root. Its title is the one that its properties state, or
    /// else its title heading, or else one made from its name.
    pub fn read(root: &Path, path: String) -> Result<Self, Diagnostic> {
        let text = text::read_prose(&root.join(&path))?;
        let Document {
            properties,
            mut events,
            warnings,
        } = parse(&path, &text);
        let PageIds {
            anchors,
            mut headings,
        } = ids::assign(&mut events);
        let stated_title = stated_title(&properties);
        let title_heading = take_title_heading(&mut events, &mut headings, stated_title);
        let title = match (stated_title, &title_heading) {
            (Some(stated), _) => stated.to_owned(),
            (None, Some(heading)) => heading.text.clone(),
            (None, None) => title_from_name(root, path_that_names(&path)),
        };
        close_level_gaps(&mut events, &mut headings);
        let title_anchor = title_heading.map(|heading| heading.anchor);
        let guide = Guide {
            path,
            title,
            text,
            events,
            title_anchor,
            headings,
        };
        Ok(Self {
            guide,
            properties,
            anchors,
            warnings,
        })
    }

    /// The file's name without its extension or, for an index page, its folder's name.
    pub fn name(&self) -> &str {
        paths::file_name(path_that_names(&self.guide.path))
    }

    /// The file's name without its extension.
    pub fn stem(&self) -> &str {
        paths::without_extension(paths::file_name(&self.guide.path))
    }
}

/// A title made from the last step of `path`: `getting-started` becomes `Getting Started`. The
/// root's own path is empty, so it goes by the name of its folder.
pub fn title_from_name(root: &Path, path: &str) -> String {
    let name = if path.is_empty() {
        root.file_name().unwrap_or_default().to_string_lossy()
    } else {
        paths::file_name(path).into()
    };
    text::proper_case(&name.replace('-', " "))
}

/// The path whose last step names a page: `a/b` for `a/b.md`, and for `a/b/index.md` too.
fn path_that_names(path: &str) -> &str {
    let without_extension = paths::without_extension(path);
    let stem = paths::file_name(without_extension);
    let is_index = INDEX_NAMES
        .iter()
        .any(|name| stem.eq_ignore_ascii_case(name));
    if is_index {
        paths::folder(path)
    } else {
        without_extension
    }
}

/// Reads `text` in the markup that its extension names. A page that the reader refuses keeps its
/// place in the site, and shows its source.
fn parse(path: &str, text: &str) -> Document {
    let parsed = if paths::has_extension(path, &["wiki"]) {
        wiki::parse(text)
    } else {
        markdown::parse(text)
    };
    match parsed {
        Ok(document) => document,
        Err(mut refusal) => {
            refusal.message.push_str(", so the page shows its source");
            Document {
                properties: Properties::default(),
                events: markup::as_code_block(text, CodeBlockKind::Fenced("".into())),
                warnings: vec![refusal],
            }
        }
    }
}

fn stated_title(properties: &Properties) -> Option<&str> {
    let title = properties.title.as_deref()?.trim();
    if title.is_empty() { None } else { Some(title) }
}

/// Removes the first heading if it is the page's title, which the theme shows by itself.
///
/// If a title is stated, the heading must repeat it. If not, the heading must be at level 1, or
/// open the page and outrank all other headings.
fn take_title_heading(
    events: &mut Events,
    headings: &mut Vec<Heading>,
    stated_title: Option<&str>,
) -> Option<Heading> {
    let (first, others) = headings.split_first()?;
    let place = first_heading_in(events)?;
    let is_title = match stated_title {
        Some(stated) => first.text.to_lowercase() == stated.to_lowercase(),
        None => {
            let opens_the_page = *place.start() == 0;
            let outranks_others = others.iter().all(|other| other.level > first.level);
            first.level == 1 || (opens_the_page && outranks_others)
        }
    };
    if !is_title || first.text.is_empty() {
        return None;
    }
    // Links may name the author's anchors in the heading, so those stay.
    let mut anchors = events[place.clone()].to_vec();
    anchors.retain(|(event, _)| anchor::id_of(event).is_some());
    events.splice(place, anchors);
    Some(headings.remove(0))
}

/// The indices of the first heading's events, from its start to its end.
fn first_heading_in(events: &Events) -> Option<RangeInclusive<usize>> {
    let start = events
        .iter()
        .position(|(event, _)| matches!(event, Event::Start(Tag::Heading { .. })))?;
    let end = events
        .iter()
        .position(|(event, _)| matches!(event, Event::End(TagEnd::Heading(_))))?;
    Some(start..=end)
}

/// Gives the outermost headings level 2, and each other heading the level below its parent's.
fn close_level_gaps(events: &mut Events, headings: &mut [Heading]) {
    // The written levels of the latest heading and its ancestors, outermost first.
    let mut written_levels: Vec<HeadingLevel> = Vec::new();
    let mut new_level = HeadingLevel::H2;
    let mut headings = headings.iter_mut();
    for (event, _) in events {
        match event {
            Event::Start(Tag::Heading { level, .. }) => {
                written_levels.retain(|ancestor| ancestor < level);
                written_levels.push(*level);
                // Level 1 is the title's.
                let depth = written_levels.len() + 1;
                new_level = HeadingLevel::try_from(depth).unwrap_or(HeadingLevel::H6);
                *level = new_level;
                if let Some(heading) = headings.next() {
                    heading.level = new_level as u8;
                }
            }
            Event::End(TagEnd::Heading(level)) => *level = new_level,
            _ => {}
        }
    }
}
