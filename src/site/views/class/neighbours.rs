//! The classes of the same folder, for a class's sidebar.

use std::ops::Range;

use rustc_hash::FxHashMap;
use tera::Value;

use super::page_data::ClassPage;
use crate::describe::Documents;
use crate::doc::{ClassRef, RelatedClass};
use crate::site::html::{Html, push_escaped, record};
use crate::site::views::View;
use crate::support::paths;

/// Every class of a folder repeats the list, so without a bound the site would grow with the square
/// of their number, and a new class would change them all.
const MOST_NEIGHBOURS: usize = 24;

#[derive(Hash)]
pub struct Neighbours {
    /// By name, and with the class itself.
    pub listed: Vec<RelatedClass>,
    pub is_cut: bool,
}

/// The classes in each folder, by name and then by path.
pub struct Folders<'a>(FxHashMap<&'a str, Vec<(&'a str, &'a str, RelatedClass)>>);

impl<'a> Folders<'a> {
    pub fn of(docs: &'a Documents) -> Self {
        let mut folders: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for class in docs.classes() {
            let path = docs.source(class).name.as_str();
            let listed = (docs.name(class), path, docs.related_class(class));
            folders.entry(paths::folder(path)).or_default().push(listed);
        }
        for classes in folders.values_mut() {
            classes.sort_by_key(|&(name, _, _)| name);
        }
        Self(folders)
    }

    pub fn neighbours(&self, docs: &Documents, class: ClassRef) -> Neighbours {
        let own = (docs.name(class), docs.source(class).name.as_str());
        let all = &self.0[paths::folder(own.1)];
        let position = all.partition_point(|&(name, path, _)| (name, path) < own);
        let listed = &all[window_around(position, all.len(), MOST_NEIGHBOURS)];
        Neighbours {
            listed: listed.iter().map(|&(_, _, class)| class).collect(),
            is_cut: all.len() > MOST_NEIGHBOURS,
        }
    }
}

/// At most `most` of `count` positions, with `position` as near to their middle as it can be.
pub fn window_around(position: usize, count: usize, most: usize) -> Range<usize> {
    let last_start = count.saturating_sub(most);
    let start = position.saturating_sub(most / 2).min(last_start);
    start..count.min(start + most)
}

impl View<'_> {
    /// `None` for a class that is alone in its folder, or where a script adds them.
    pub(super) fn neighbours(&self, page: &ClassPage) -> Option<Value> {
        let Neighbours { listed, is_cut } = &page.lists.as_ref()?.neighbours;
        if listed.len() == 1 {
            return None;
        }
        let mut html = String::new();
        for &neighbour in listed {
            if neighbour.class == page.doc.id {
                html.push_str("<li><b>");
                push_escaped(&mut html, &page.doc.name);
                html.push_str("</b>");
            } else {
                self.push_class_item(neighbour, &mut html);
            }
        }
        Some(record! {
            folder: paths::file_name(paths::folder(page.path)),
            links: Html(html),
            is_cut: *is_cut,
        })
    }
}
