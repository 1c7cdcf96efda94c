//! The classes of the same folder, for a class's sidebar.

use std::ops::Range;

use rustc_hash::FxHashMap;
use tera::Value;

use super::View;
use super::inserts::Inserts;
use crate::model::{ClassId, Model};
use crate::site::html::{push_escaped, record};
use crate::support::ids::IdVec;
use crate::support::paths;

/// Every page of a folder repeats the list, so without a bound the site would grow with the square
/// of their number, and a new class would change them all.
const MOST_NEIGHBOURS: usize = 24;

#[derive(Default)]
pub struct Neighbours {
    /// By name, and with the class itself.
    listed: Vec<ClassId>,
    is_cut: bool,
}

pub fn find(model: &Model) -> IdVec<ClassId, Neighbours> {
    let classes = model.classes().iter();
    let mut folders: FxHashMap<&str, Vec<ClassId>> = FxHashMap::default();
    for class in classes.clone() {
        let folder = paths::folder(&model.source(class).name);
        folders.entry(folder).or_default().push(class);
    }
    let mut neighbours: IdVec<ClassId, _> = classes.map(|_| Neighbours::default()).collect();
    for mut all in folders.into_values() {
        all.sort_by_key(|&class| model.name(class));
        for (position, &class) in all.iter().enumerate() {
            neighbours[class] = Neighbours {
                listed: all[window_around(position, all.len(), MOST_NEIGHBOURS)].to_vec(),
                is_cut: all.len() > MOST_NEIGHBOURS,
            };
        }
    }
    neighbours
}

/// At most `most` of `count` positions, with `position` as near to their middle as it can be.
pub fn window_around(position: usize, count: usize, most: usize) -> Range<usize> {
    let last_start = count.saturating_sub(most);
    let start = position.saturating_sub(most / 2).min(last_start);
    start..count.min(start + most)
}

impl<'a> View<'a> {
    /// `None` for a class that is alone in its folder.
    pub(super) fn neighbours(self, class: ClassId, inserts: &mut Inserts<'a>) -> Option<Value> {
        let folder = paths::folder(&self.model.source(class).name);
        let Neighbours { listed, is_cut } = &self.views.neighbours[class];
        if listed.len() == 1 {
            return None;
        }
        Some(record! {
            folder: paths::file_name(folder),
            links: inserts.add(move |html| self.push_neighbours(class, listed, html)),
            is_cut: *is_cut,
        })
    }

    fn push_neighbours(&self, class: ClassId, listed: &[ClassId], html: &mut String) {
        for &neighbour in listed {
            if neighbour == class {
                html.push_str("<li><b>");
                push_escaped(html, self.model.name(class));
                html.push_str("</b>");
            } else {
                self.push_class_item(neighbour, html);
            }
        }
    }
}
