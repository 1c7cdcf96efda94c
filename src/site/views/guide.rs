//! The guide page and its navigation.

use std::ops::Range;

use tera::{Context, Value};

use super::View;
use super::class::window_around;
use crate::doc::Place;
use crate::guides::{Heading, Node};
use crate::links::{Page, url};
use crate::site::html::{Html, escaped, list, record, variables};
use crate::site::summary::summary;

/// Deeper headings are left out of the table of contents.
const DEEPEST_LISTED_HEADING: u8 = 3;
/// The navigation lists at most this many entries of one folder. Every page of the folder repeats
/// them, so without a bound the site would grow with the square of their number.
const MOST_SIBLINGS: usize = 50;

impl View<'_> {
    pub(super) fn guide(&self, index: usize) -> Context {
        let guides = &self.links.inputs.guides;
        let guide = &guides.pages[index];
        let trail = trail_to(&guides.tree, index).unwrap_or_default();
        let (children, folders_above) = match trail.split_last() {
            Some((own_node, above)) => (own_node.children.as_slice(), above),
            None => Default::default(),
        };
        let mut navigation = String::new();
        self.push_navigation(&guides.tree, &trail, index, &mut navigation);
        variables! {
            title: guide.title.as_str(),
            summary: summary(&guide.events).unwrap_or_else(|| guide.title.clone()),
            guide: record! {
                anchor: guide.title_anchor.as_deref(),
                html: self.prose(Place::Outside).html(&guide.events),
                github_url: self.links.github_url(&guide.path),
            },
            headings: table_of_contents(&guide.headings),
            navigation: Html(navigation),
            trail: list(folders_above.iter().map(|node| self.node_link(node))),
            children: self.node_links(children),
            previous: index.checked_sub(1).and_then(|previous| self.guide_link(previous)),
            next: self.guide_link(index + 1),
        }
    }

    /// Each configured folder and what lies directly in it, for the site map.
    pub(super) fn guide_overview(&self) -> Value {
        let folders = self.links.inputs.guides.tree.iter();
        list(folders.map(|node| {
            record! {
                top: self.node_link(node),
                children: self.node_links(&node.children),
            }
        }))
    }

    /// `None` past the last guide.
    fn guide_link(&self, index: usize) -> Option<Value> {
        let guide = self.links.inputs.guides.pages.get(index)?;
        Some(self.link(&guide.title, Page::Guide(index)))
    }

    fn node_link(&self, node: &Node) -> Value {
        self.link(&node.title, Page::Guide(first_page(node)))
    }

    fn node_links(&self, nodes: &[Node]) -> Value {
        list(nodes.iter().map(|node| self.node_link(node)))
    }

    /// Only the folders on `trail`, the way to the current page, are unfolded, so a thousand guides
    /// make a short list.
    fn push_navigation(&self, nodes: &[Node], trail: &[&Node], current: usize, html: &mut String) {
        html.push_str("<ul>");
        let listed = listed_range(nodes, current);
        if let Some(nearest) = nodes[..listed.start].last() {
            self.push_omission(nearest, listed.start, html);
        }
        for node in &nodes[listed.clone()] {
            let Html(href) = self.href(Page::Guide(first_page(node)));
            let mark = if node.page == Some(current) {
                " aria-current=\"page\""
            } else {
                ""
            };
            html.extend([
                "<li><a href=\"",
                &href,
                "\"",
                mark,
                ">",
                &escaped(&node.title),
                "</a>",
            ]);
            let is_on_trail = trail.first().is_some_and(|next| std::ptr::eq(*next, node));
            if is_on_trail && !node.children.is_empty() {
                self.push_navigation(&node.children, &trail[1..], current, html);
            }
        }
        if let Some(nearest) = nodes.get(listed.end) {
            self.push_omission(nearest, nodes.len() - listed.end, html);
        }
        html.push_str("</ul>");
    }

    /// Stands for `count` entries that are left out, and leads to the `nearest` of them.
    fn push_omission(&self, nearest: &Node, count: usize, html: &mut String) {
        let Html(href) = self.href(Page::Guide(first_page(nearest)));
        html.push_str(&format!("<li><a href=\"{href}\">… {count} more</a>"));
    }
}

/// The entries to list of `nodes`: those around the one that holds the `current` page.
fn listed_range(nodes: &[Node], current: usize) -> Range<usize> {
    let position = nodes.partition_point(|node| first_page(node) <= current);
    window_around(position, nodes.len(), MOST_SIBLINGS)
}

pub(super) fn table_of_contents(headings: &[Heading]) -> Value {
    let headings = headings
        .iter()
        .filter(|heading| heading.level <= DEEPEST_LISTED_HEADING);
    list(headings.map(|heading| {
        record! {
            text: heading.text.as_str(),
            anchor: url::encode(&heading.anchor),
            level: heading.level,
        }
    }))
}

/// A folder without a page of its own leads to the first page in it.
fn first_page(node: &Node) -> usize {
    match (node.page, node.children.first()) {
        (Some(page), _) => page,
        (None, Some(child)) => first_page(child),
        (None, None) => 0,
    }
}

/// The nodes from the top down to that of `page`.
/// Pages are numbered in reading order, so the way leads through the last node that starts at or
/// before it.
fn trail_to(mut nodes: &[Node], page: usize) -> Option<Vec<&Node>> {
    let mut trail = Vec::new();
    loop {
        let starting_earlier = nodes.partition_point(|node| first_page(node) <= page);
        let node = nodes[..starting_earlier].last()?;
        trail.push(node);
        if node.page == Some(page) {
            return Some(trail);
        }
        nodes = &node.children;
    }
}
