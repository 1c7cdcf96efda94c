//! The classes of the same folder, for a class's sidebar.

use std::ops::Range;

use rustc_hash::FxHashMap;
use tera::Value;

use super::{BYTES_PER_LINK, View};
use crate::links::ClassView;
use crate::model::{ClassId, Model};
use crate::site::html::{Html, push_escaped, record};
use crate::support::paths;

/// Every page of a folder repeats the list, so without a bound the site would grow with the square
/// of their number, and a new class would change them all.
const MOST_NEIGHBOURS: usize = 24;

/// The classes of each folder, by name.
pub struct Folders<'a> {
    classes: FxHashMap<&'a str, Vec<ClassId>>,
}

impl<'a> Folders<'a> {
    pub fn new(model: &Model<'a>) -> Self {
        let mut classes: FxHashMap<&str, Vec<ClassId>> = FxHashMap::default();
        for class in model.classes().iter() {
            let folder = paths::folder(&model.source(class).name);
            classes.entry(folder).or_default().push(class);
        }
        for in_folder in classes.values_mut() {
            in_folder.sort_by_key(|&class| model.name(class));
        }
        Self { classes }
    }
}

/// At most `most` of `count` positions, with `position` as near to their middle as it can be.
pub fn window_around(position: usize, count: usize, most: usize) -> Range<usize> {
    let last_start = count.saturating_sub(most);
    let start = position.saturating_sub(most / 2).min(last_start);
    start..count.min(start + most)
}

impl View<'_> {
    /// `None` for a class that is alone in its folder.
    pub(super) fn neighbours(&self, class: ClassId) -> Option<Value> {
        let folder = paths::folder(&self.model.source(class).name);
        let all = self.folders.classes.get(folder).filter(|it| it.len() > 1)?;
        let position = all.iter().position(|&it| it == class)?;
        let listed = &all[window_around(position, all.len(), MOST_NEIGHBOURS)];
        let mut html = String::with_capacity(listed.len() * BYTES_PER_LINK);
        for &neighbour in listed {
            if neighbour == class {
                html.push_str("<li><b>");
                push_escaped(&mut html, self.model.name(class));
                html.push_str("</b>");
            } else {
                self.push_class_item(neighbour, ClassView::Contract, &mut html);
            }
        }
        Some(record! {
            folder: paths::file_name(folder),
            links: Html(html),
            is_cut: listed.len() < all.len(),
        })
    }
}
