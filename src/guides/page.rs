//! One file read into a guide with its title and outline. Its links are still as written.

use std::path::Path;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Tag, TagEnd};

use super::ids::{self, Anchors};
use super::{Guide, Heading};
use crate::markup::{Document, Events, Fault, Properties, anchor, markdown, wiki};
use crate::support::diagnostic::Diagnostic;
use crate::support::{paths, text};

/// The names of a folder's own page, best first.
pub const INDEX_NAMES: [&str; 2] = ["index", "readme"];

pub struct Page {
    pub guide: Guide,
    pub properties: Properties,
    pub anchors: Anchors,
    pub warnings: Vec<Fault>,
}

impl Page {
    pub fn read(root: &Path, path: String) -> Result<Self, Diagnostic> {
        let text = text::read_prose(&root.join(&path))?;
        let is_wiki = paths::has_extension(&path, &["wiki"]);
        let parsed = if is_wiki {
            wiki::parse(&text)
        } else {
            markdown::parse(&text)
        };
        let Document {
            properties,
            mut events,
            warnings,
        } = parsed.unwrap_or_else(|refusal| as_source(&text, refusal));
        let (anchors, mut headings) = ids::assign(&mut events);
        let stated = properties
            .title
            .as_deref()
            .map(str::trim)
            .filter(|title| !title.is_empty());
        let heading = take_title_heading(&mut events, &mut headings, stated);
        let title = match (stated, &heading) {
            (Some(stated), _) => stated.to_owned(),
            (None, Some(heading)) => heading.text.clone(),
            (None, None) => title_of_name(root, named_path(&path)),
        };
        close_level_gaps(&mut events, &mut headings);
        let guide = Guide {
            path,
            title,
            text,
            events,
            title_anchor: heading.map(|heading| heading.anchor),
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
        paths::file_name(named_path(&self.guide.path))
    }

    /// The file's name without its extension.
    pub fn stem(&self) -> &str {
        paths::without_extension(paths::file_name(&self.guide.path))
    }
}

/// `getting-started` becomes `Getting Started`. The root's own path is empty, so it goes by its folder's name.
pub fn title_of_name(root: &Path, path: &str) -> String {
    let name = if path.is_empty() {
        root.file_name().unwrap_or_default().to_string_lossy()
    } else {
        paths::file_name(path).into()
    };
    text::proper_case(&name.replace('-', " "))
}

fn named_path(path: &str) -> &str {
    let stem = paths::without_extension(path);
    let is_index = INDEX_NAMES
        .iter()
        .any(|name| paths::file_name(stem).eq_ignore_ascii_case(name));
    if is_index { paths::folder(path) } else { stem }
}

/// A page that is refused still has its place in the site, and shows its source.
fn as_source(text: &str, (offset, cause): Fault) -> Document {
    let block = Tag::CodeBlock(CodeBlockKind::Fenced("".into()));
    let events = [
        Event::Start(block),
        Event::Text(text.to_owned().into()),
        Event::End(TagEnd::CodeBlock),
    ];
    let warnings = vec![(offset, format!("{cause}, so the page shows its source"))];
    Document {
        events: events.map(|event| (event, 0)).into(),
        warnings,
        ..Document::default()
    }
}

/// Removes the first heading if it is the page's title: it repeats the `stated` one or, when there is none, it is
/// at level 1 or opens the page above all other headings.
fn take_title_heading(
    events: &mut Events,
    headings: &mut Vec<Heading>,
    stated: Option<&str>,
) -> Option<Heading> {
    let (first, others) = headings
        .split_first()
        .filter(|(first, _)| !first.text.is_empty())?;
    let start = events
        .iter()
        .position(|(event, _)| matches!(event, Event::Start(Tag::Heading { .. })))?;
    let length = events[start..]
        .iter()
        .position(|(event, _)| matches!(event, Event::End(TagEnd::Heading(_))))?;
    let is_title = match stated {
        Some(stated) => first.text.to_lowercase() == stated.to_lowercase(),
        None => {
            first.level == 1 || (start == 0 && others.iter().all(|other| other.level > first.level))
        }
    };
    is_title.then_some(())?;
    let anchors: Events = events
        .drain(start..=start + length)
        .filter(|(event, _)| anchor::id_of(event).is_some())
        .collect();
    events.splice(start..start, anchors);
    Some(headings.remove(0))
}

/// Gives the outermost headings level 2, and each other the level below its parent.
fn close_level_gaps(events: &mut Events, headings: &mut [Heading]) {
    let mut parents: Vec<HeadingLevel> = Vec::new();
    let mut headings = headings.iter_mut();
    let mut current = HeadingLevel::H2;
    for (event, _) in events {
        match event {
            Event::Start(Tag::Heading { level, .. }) => {
                parents.retain(|parent| parent < level);
                parents.push(*level);
                current = HeadingLevel::try_from(parents.len() + 1).unwrap_or(HeadingLevel::H6);
                *level = current;
                if let Some(heading) = headings.next() {
                    heading.level = current as u8;
                }
            }
            Event::End(TagEnd::Heading(level)) => *level = current,
            _ => {}
        }
    }
}
