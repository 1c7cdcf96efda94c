//! The ancestors or the descendants of one class.

use super::rows::{Label, Rows};
use crate::model::{Branch, Model};
use crate::site::highlight::Highlighter;

pub fn push_tree(branches: &[Branch], label: &str, highlighter: &Highlighter, html: &mut String) {
    let mut rows = Rows::new(highlighter, branches.len());
    for branch in branches {
        rows.start_row(branch.depth, branch.is_conforming);
        rows.add_label(&label_of(branch, highlighter.links.model));
    }
    rows.push_svg(label, html);
}

fn label_of<'m>(branch: &Branch<'m>, model: &Model) -> Label<'m> {
    let suffix = match branch.class {
        None => " (not shown)",
        Some(_) if branch.is_repeat => " …",
        Some(class) if model.is_deferred(class) => "*",
        Some(_) => "",
    };
    let named = branch.class.or_else(|| model.referent(branch.written?));
    Label {
        name: branch.name,
        suffix,
        // The root is the class of this page, so it is no link.
        target: named.filter(|_| branch.depth > 0),
        is_dim: branch.is_repeat || branch.class.is_none(),
    }
}
