//! One file read into a guide with its title and headings. Its links are still as written.

use std::path::Path;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Tag, TagEnd};

use super::guide::{Guide, Heading};
use super::ids::{self, Anchors, PageIds};
use super::title::{self, PageRole};
use crate::markup::{self, Document, Events, Properties, emoji, markdown, plain, wiki};
use crate::support::diagnostic::Diagnostic;
use crate::support::syntax_error::SyntaxError;
use crate::support::{paths, text};

/// The names of a folder's own page, best first.
pub const INDEX_NAMES: [&str; 2] = ["index", "readme"];

const MARKDOWN_EXTENSIONS: [&str; 4] = ["md", "markdown", "mdown", "mkd"];

/// A guide, with what is needed only until it has its place and its links.
pub struct ParsedGuide {
    pub guide: Guide,
    pub properties: Properties,
    pub anchors: Anchors,
    pub warnings: Vec<SyntaxError>,
    /// Those about the file's bytes.
    pub encoding_warnings: Vec<Diagnostic>,
}

impl ParsedGuide {
    /// Reads the file at `path` from the root. Its title is the one that its properties state, or
    /// else its title heading, or else one made from its name.
    pub fn read(root: &Path, path: String, role: PageRole) -> Result<Self, Diagnostic> {
        let mut encoding_warnings = Vec::new();
        let text = text::read_prose(&root.join(&path), &mut encoding_warnings)?;
        let Document {
            properties,
            mut events,
            warnings,
        } = parse(&path, &text);
        let PageIds {
            anchors,
            mut headings,
        } = ids::assign(&mut events);
        // As on GitHub, an id is made from the code of an emoji and not from the emoji.
        if paths::has_extension(&path, &MARKDOWN_EXTENSIONS) {
            emoji::expand_in(&mut events);
            for heading in &mut headings {
                heading.text = emoji::expand(&heading.text);
            }
        }
        let stated_title = stated_title(&properties);
        let first_heading = title::place_of_first_heading(&events);
        let (title_heading, site_name) =
            match title::take(&mut events, &mut headings, stated_title, role) {
                Some(title) => (Some(title.heading), title.name),
                None => (None, None),
            };
        let has_title = title_heading.is_some() || matches!(role, PageRole::FrontPage(_));
        let excused = first_heading.filter(|_| has_title).unwrap_or_default();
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
            site_name,
            excused,
        };
        Ok(Self {
            guide,
            properties,
            anchors,
            warnings,
            encoding_warnings,
        })
    }

    /// Makes every fault in the page a note.
    pub fn excuse(&mut self) {
        self.guide.excused = 0..usize::MAX;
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
    let parsed = if paths::has_extension(path, &["wiki", "mediawiki"]) {
        wiki::parse(text)
    } else if paths::has_extension(path, &MARKDOWN_EXTENSIONS) {
        markdown::parse(text)
    } else {
        Ok(Document {
            events: plain::parse(text),
            ..Document::default()
        })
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
