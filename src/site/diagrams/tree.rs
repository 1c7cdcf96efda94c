//! The ancestors or the descendants of one class. `relations.js` draws the long ones in the same way.

use super::rows::{Label, Rows};
use crate::doc::TreeRow;
use crate::site::highlight::Highlighter;

pub fn push_tree(branches: &[TreeRow], label: &str, highlighter: &Highlighter, html: &mut String) {
    let mut rows = Rows::new(highlighter, branches.len());
    for branch in branches {
        rows.start_row(branch.depth, branch.is_conforming);
        rows.add_label(&label_of(branch));
    }
    rows.push_svg(label, html);
}

fn label_of(row: &TreeRow) -> Label<'_> {
    let suffix = if !row.is_known {
        " (not shown)"
    } else if row.is_repeat {
        " …"
    } else if row.is_deferred {
        "*"
    } else {
        ""
    };
    Label {
        name: &row.name,
        suffix,
        // The root is the class of this page, so it is no link.
        target: row.class.filter(|_| row.depth > 0),
        is_dim: row.is_repeat || !row.is_known,
    }
}
