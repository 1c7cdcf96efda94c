//! Navigation and reading order: by folder, then weight, then title.

use std::collections::BTreeMap;
use std::path::Path;

use super::Node;
use super::page::{self, INDEX_NAMES, Page};
use crate::support::paths;

/// Takes each configured path with its pages, and returns all pages in reading order with a node for each book.
pub fn arrange(root: &Path, books: Vec<(String, Vec<Page>)>) -> (Vec<Page>, Vec<Node>) {
    let mut ordered = Vec::new();
    let books = books.into_iter().filter(|(_, pages)| !pages.is_empty());
    let tree = books
        .map(|(path, pages)| Entry::of_book(root, &path, pages).into_node(&mut ordered))
        .collect();
    (ordered, tree)
}

struct Entry {
    title: String,
    page: Option<Page>,
    children: Vec<Entry>,
}

impl Entry {
    fn of_book(root: &Path, path: &str, mut pages: Vec<Page>) -> Self {
        match pages.pop_if(|page| page.guide.path == path) {
            Some(single_file) => Self::of_page(single_file),
            None => Self::of_folder(root, path, pages),
        }
    }

    fn of_page(page: Page) -> Self {
        let title = page
            .properties
            .link_title
            .as_ref()
            .unwrap_or(&page.guide.title)
            .clone();
        Self {
            title,
            page: Some(page),
            children: Vec::new(),
        }
    }

    fn of_folder(root: &Path, folder: &str, below: Vec<Page>) -> Self {
        let (mut pages, mut subfolders) = (Vec::new(), BTreeMap::<String, Vec<Page>>::new());
        for page in below {
            match page
                .guide
                .path
                .match_indices('/')
                .find(|(end, _)| *end > folder.len())
            {
                Some((end, _)) => subfolders
                    .entry(page.guide.path[..end].to_owned())
                    .or_default()
                    .push(page),
                None => pages.push(page),
            }
        }
        let mut own_names = INDEX_NAMES.into_iter().chain([paths::file_name(folder)]);
        let own = own_names.find_map(|name| {
            pages
                .iter()
                .position(|page| page.stem().eq_ignore_ascii_case(name))
        });
        let mut entry = match own {
            Some(own) => Self::of_page(pages.remove(own)),
            None => Self {
                title: page::title_of_name(root, folder),
                page: None,
                children: Vec::new(),
            },
        };
        let subfolders = subfolders
            .into_iter()
            .map(|(path, pages)| Self::of_folder(root, &path, pages).or_only_child());
        entry.children = pages
            .into_iter()
            .map(Self::of_page)
            .chain(subfolders)
            .collect();
        entry
            .children
            .sort_by_cached_key(|child| in_counting_order(&child.title));
        entry
            .children
            .sort_by(|a, b| a.weight().total_cmp(&b.weight()));
        entry
    }

    /// A folder that only holds one thing would be a step for nothing.
    fn or_only_child(mut self) -> Self {
        if self.page.is_none() && self.children.len() == 1 {
            self.children.remove(0)
        } else {
            self
        }
    }

    fn weight(&self) -> f64 {
        self.page
            .as_ref()
            .and_then(|page| page.properties.weight)
            .unwrap_or(f64::INFINITY)
    }

    fn into_node(self, ordered: &mut Vec<Page>) -> Node {
        let page = self.page.is_some().then_some(ordered.len());
        ordered.extend(self.page);
        Node {
            title: self.title,
            page,
            children: self
                .children
                .into_iter()
                .map(|child| child.into_node(ordered))
                .collect(),
        }
    }
}

/// A key that puts `Step 2` before `step 10`.
fn in_counting_order(title: &str) -> Vec<u8> {
    let mut key = Vec::new();
    for run in title
        .to_lowercase()
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit())
    {
        if run[0].is_ascii_digit() {
            key.extend(std::iter::repeat_n(
                b'0',
                10_usize.saturating_sub(run.len()),
            ));
        }
        key.extend(run);
    }
    key
}
