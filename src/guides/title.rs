//! Takes a page's title out of its text, because the theme shows a title by itself.

use std::ops::{Range, RangeInclusive};

use pulldown_cmark::{Event, Tag, TagEnd};

use super::guide::Heading;
use super::site_name;
use crate::markup::{Events, anchor};
use crate::support::text::loose_key;

/// What a page is read as.
#[derive(Clone, Copy)]
pub enum PageRole<'a> {
    Guide,
    /// A guide that no config lists, and that was written with no thought of a site.
    FoundGuide,
    /// The README of the repository with this name. It may give the site another.
    FrontPage(&'a str),
    /// The README of the project with this title.
    ProjectPage(&'a str),
}

pub struct Title {
    pub heading: Heading,
    /// The name that it gives its subject, if it gives one.
    pub name: Option<String>,
}

/// Removes the first heading if it is the page's title.
///
/// If a title is stated, the heading must repeat it. If not, the heading must be at level 1, or
/// open the page and outrank all other headings. In a README, one of several headings at its level
/// is the title only if it names the subject.
pub fn take(
    events: &mut Events,
    headings: &mut Vec<Heading>,
    stated_title: Option<&str>,
    role: PageRole,
) -> Option<Title> {
    let (first, others) = headings.split_first()?;
    let indices = first_heading_in(events)?;
    let has_peers = others.iter().any(|other| other.level <= first.level);
    let is_title = match stated_title {
        Some(stated) => first.text.to_lowercase() == stated.to_lowercase(),
        None => first.level == 1 || (*indices.start() == 0 && !has_peers),
    };
    if !is_title || first.text.is_empty() {
        return None;
    }
    let (name, shown_title) = match role {
        PageRole::Guide => (None, first.text.as_str()),
        PageRole::FoundGuide if has_peers && site_name::is_generic(&first.text) => return None,
        PageRole::FoundGuide => (None, first.text.as_str()),
        PageRole::FrontPage(subject) => {
            let name = site_name::in_title(&first.text, has_peers, subject);
            (name, name.unwrap_or(subject))
        }
        PageRole::ProjectPage(subject) => (None, subject),
    };
    let is_shown = loose_key(&first.text) == loose_key(shown_title);
    if has_peers && !is_shown && name.is_none() {
        return None;
    }

    let name = name.map(str::to_owned);
    let says_more = !is_shown && !site_name::says_nothing(&first.text);
    let content = &events[indices.start() + 1..*indices.end()];
    let start = events[*indices.start()].1;
    let remains = if says_more {
        as_paragraph(content.to_vec(), start)
    } else {
        anchors_and_images(content, start)
    };
    events.splice(indices, remains);
    Some(Title {
        heading: headings.remove(0),
        name,
    })
}

/// Where the first heading stands in the page's text.
pub fn place_of_first_heading(events: &Events) -> Option<Range<usize>> {
    let offsets = events[first_heading_in(events)?]
        .iter()
        .map(|(_, offset)| *offset);
    Some(offsets.clone().min()?..offsets.max()? + 1)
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

/// What the theme's title does not show: the author's anchors, which links may name, and any logo
/// or badges, with the links around them.
fn anchors_and_images(content: &[(Event<'static>, usize)], offset: usize) -> Events {
    let mut anchors = content.to_vec();
    anchors.retain(|(event, _)| anchor::id_of(event).is_some());
    let mut images = Events::new();
    let mut rest = content;
    while let Some((event, _)) = rest.first() {
        let length = match event {
            Event::Start(tag @ (Tag::Link { .. } | Tag::Image { .. })) => {
                let end = Event::End(tag.to_end());
                rest.iter()
                    .position(|(event, _)| *event == end)
                    .map_or(1, |index| index + 1)
            }
            _ => 1,
        };
        let (part, later) = rest.split_at(length);
        if part
            .iter()
            .any(|(event, _)| matches!(event, Event::Start(Tag::Image { .. })))
        {
            images.extend(
                part.iter()
                    .filter(|(event, _)| anchor::id_of(event).is_none())
                    .cloned(),
            );
            images.push((Event::SoftBreak, offset));
        }
        rest = later;
    }
    if images.pop().is_some() {
        anchors.extend(as_paragraph(images, offset));
    }
    anchors
}

fn as_paragraph(mut content: Events, offset: usize) -> Events {
    content.insert(0, (Event::Start(Tag::Paragraph), offset));
    content.push((Event::End(TagEnd::Paragraph), offset));
    content
}
