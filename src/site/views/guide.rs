//! The guide page and its navigation.

use tera::{Context, Value};

use super::View;
use crate::guides::Node;
use crate::model::Place;
use crate::site::html::{Html, escaped, list, record, variables};
use crate::site::layout::Page;
use crate::site::{prose, url};

impl View<'_> {
    pub(super) fn guide(&self, index: usize) -> Context {
        let guides = &self.site.inputs.guides;
        let guide = &guides.pages[index];
        let neighbour = |index: Option<usize>| {
            Some(self.link(&guides.pages.get(index?)?.title, Page::Guide(index?)))
        };
        let trail = trail_to(&guides.tree, index).unwrap_or_default();
        let headings = guide.headings.iter().filter(|heading| heading.level <= 3);
        let mut navigation = String::new();
        self.push_navigation(&guides.tree, &trail, index, &mut navigation);
        variables! {
            title: guide.title.as_str(),
            summary: Some(prose::summary(&guide.events)).filter(|it| !it.is_empty()).unwrap_or_else(|| guide.title.clone()),
            guide: record! {
                anchor: guide.title_anchor.as_deref(),
                html: self.prose(Place::Outside).html(&guide.events),
                github_url: self.site.github_url(&guide.path),
            },
            headings: list(headings.map(|it| record! { text: it.text.as_str(), anchor: url::encode(&it.anchor), level: it.level })),
            navigation: Html(navigation),
            trail: list(trail.iter().rev().skip(1).rev().map(|node| self.node_link(node))),
            children: list(trail.last().into_iter().flat_map(|node| &node.children).map(|node| self.node_link(node))),
            previous: neighbour(index.checked_sub(1)),
            next: neighbour(Some(index + 1)),
        }
    }

    /// Each configured folder and what lies directly in it, for the site map.
    pub(super) fn guide_overview(&self) -> Value {
        let book = |node: &Node| record! { top: self.node_link(node), children: list(node.children.iter().map(|it| self.node_link(it))) };
        list(self.site.inputs.guides.tree.iter().map(book))
    }

    fn node_link(&self, node: &Node) -> Value {
        self.link(&node.title, Page::Guide(first_page(node)))
    }

    /// Only the folders on the way to the current page are unfolded, so a thousand guides make a short list.
    fn push_navigation(&self, nodes: &[Node], trail: &[&Node], current: usize, html: &mut String) {
        html.push_str("<ul>");
        for node in nodes {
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
            if trail.first().is_some_and(|next| std::ptr::eq(*next, node))
                && !node.children.is_empty()
            {
                self.push_navigation(&node.children, &trail[1..], current, html);
            }
        }
        html.push_str("</ul>");
    }
}

/// A folder without a page of its own leads to the first page in it.
fn first_page(node: &Node) -> usize {
    node.page
        .or_else(|| node.children.first().map(first_page))
        .unwrap_or(0)
}

/// The nodes from the top down to that of `page`. Pages are numbered in reading order, so no search is needed.
fn trail_to(mut nodes: &[Node], page: usize) -> Option<Vec<&Node>> {
    let mut trail = Vec::new();
    loop {
        let node = nodes[..nodes.partition_point(|node| first_page(node) <= page)].last()?;
        trail.push(node);
        if node.page == Some(page) {
            return Some(trail);
        }
        nodes = &node.children;
    }
}
