//! Navigation and reading order: by folder, then weight, then title.

use std::collections::BTreeMap;
use std::path::Path;

use super::guide::Node;
use super::page::{self, INDEX_NAMES, ParsedGuide};
use crate::support::paths;

/// Numbers in titles are padded with zeros to this many digits, so that they sort by value.
const PADDED_DIGITS: usize = 10;

/// Returns the navigation of the configured folder or file `book`, and moves its `pages` to the end
/// of `pages_in_order`, in reading order.
pub fn arrange(
    root: &Path,
    book: &str,
    mut pages: Vec<ParsedGuide>,
    pages_in_order: &mut Vec<ParsedGuide>,
) -> Node {
    let is_single_file = matches!(pages.as_slice(), [only] if only.guide.path == book);
    let entry = if is_single_file {
        OwnedNode::of_page(pages.remove(0))
    } else {
        OwnedNode::of_folder(root, book, pages)
    };
    entry.into_node(pages_in_order)
}

/// A node of the navigation that still owns its page.
struct OwnedNode {
    title: String,
    page: Option<ParsedGuide>,
    children: Vec<OwnedNode>,
}

impl OwnedNode {
    fn of_page(page: ParsedGuide) -> Self {
        let title = match &page.properties.link_title {
            Some(short_title) => short_title.clone(),
            None => page.guide.title.clone(),
        };
        Self {
            title,
            page: Some(page),
            children: Vec::new(),
        }
    }

    /// `pages_below` are the pages at any depth below `folder`.
    fn of_folder(root: &Path, folder: &str, pages_below: Vec<ParsedGuide>) -> Self {
        let mut pages = Vec::new();
        let mut subfolders: BTreeMap<String, Vec<ParsedGuide>> = BTreeMap::new();
        for page in pages_below {
            match subfolder_holding(&page.guide.path, folder) {
                Some(subfolder) => subfolders
                    .entry(subfolder.to_owned())
                    .or_default()
                    .push(page),
                None => pages.push(page),
            }
        }
        let mut entry = match find_own_page(folder, &pages) {
            Some(index) => Self::of_page(pages.remove(index)),
            None => Self {
                title: page::title_from_name(root, folder),
                page: None,
                children: Vec::new(),
            },
        };
        for page in pages {
            entry.children.push(Self::of_page(page));
        }
        for (subfolder, pages) in subfolders {
            let child = Self::of_folder(root, &subfolder, pages);
            entry.children.push(child.or_only_child());
        }
        entry.sort_children();
        entry
    }

    /// Sorts by weight, and by title where weights are equal: the second sort is stable.
    fn sort_children(&mut self) {
        self.children
            .sort_by_cached_key(|child| title_sort_key(&child.title));
        self.children
            .sort_by(|left, right| left.weight().total_cmp(&right.weight()));
    }

    /// A folder with no page of its own and only one child is replaced by that child, which saves
    /// the reader a click.
    fn or_only_child(mut self) -> Self {
        if self.page.is_none() && self.children.len() == 1 {
            self.children.remove(0)
        } else {
            self
        }
    }

    /// An entry that states no weight comes after all that do.
    fn weight(&self) -> f64 {
        let stated = self.page.as_ref().and_then(|page| page.properties.weight);
        stated.unwrap_or(f64::INFINITY)
    }

    /// Moves the pages to `pages_in_order`, each before its children, and leaves their indices.
    fn into_node(self, pages_in_order: &mut Vec<ParsedGuide>) -> Node {
        let mut node = Node {
            title: self.title,
            page: None,
            children: Vec::new(),
        };
        if let Some(page) = self.page {
            node.page = Some(pages_in_order.len());
            pages_in_order.push(page);
        }
        for child in self.children {
            node.children.push(child.into_node(pages_in_order));
        }
        node
    }
}

/// The folder directly in `folder` that holds `path`: `a/b` for `a/b/c/d.md` in `a`. It is `None`
/// for a file that is itself directly in `folder`.
fn subfolder_holding<'a>(path: &'a str, folder: &str) -> Option<&'a str> {
    let mut slashes = path.match_indices('/').map(|(offset, _)| offset);
    let subfolder_end = slashes.find(|&slash| slash > folder.len())?;
    Some(&path[..subfolder_end])
}

/// The index of the page that stands for `folder`: an index page, or else one with its name.
fn find_own_page(folder: &str, pages: &[ParsedGuide]) -> Option<usize> {
    let index_of = |name: &str| {
        pages
            .iter()
            .position(|page| page.stem().eq_ignore_ascii_case(name))
    };
    let index_page = INDEX_NAMES.into_iter().find_map(index_of);
    index_page.or_else(|| index_of(paths::file_name(folder)))
}

/// A key that ignores letter case and puts `Step 2` before `step 10`.
fn title_sort_key(title: &str) -> Vec<u8> {
    let title = title.to_lowercase();
    let are_both_digits = |left: &u8, right: &u8| left.is_ascii_digit() && right.is_ascii_digit();
    let mut key = Vec::new();
    // Each run is a whole number, or one byte of anything else.
    for run in title.as_bytes().chunk_by(are_both_digits) {
        if run[0].is_ascii_digit() {
            let zeros = PADDED_DIGITS.saturating_sub(run.len());
            key.extend(std::iter::repeat_n(b'0', zeros));
        }
        key.extend(run);
    }
    key
}
