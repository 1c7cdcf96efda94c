//! The long parts of a page, which are written straight into it. A template gets only a mark in
//! their place, since Tera would copy each of them twice.

use super::View;
use crate::doc::FeatureDoc;
use crate::model::ClassId;
use crate::site::html::Html;
use crate::site::source_listing::push_source_listing;

/// Users' text cannot hold it, because their `<` is always escaped.
const MARK: &str = "<#insert#>";

pub(super) enum Insert<'a> {
    Source(ClassId),
    Entries(Vec<FeatureDoc<'a>>),
}

/// Those of one page, in the order that its template shows them.
pub struct Inserts<'a> {
    view: View<'a>,
    pending: Vec<Insert<'a>>,
}

impl<'a> Inserts<'a> {
    pub(super) fn on(view: View<'a>) -> Self {
        Self {
            view,
            pending: Vec::new(),
        }
    }

    /// What the template gets for `insert`. A user's template may do anything with a variable, so it
    /// gets the HTML itself.
    pub(super) fn add(&mut self, insert: Insert<'a>) -> Html {
        if self.view.views.is_themed {
            let mut html = String::new();
            self.push(&insert, &mut html);
            return Html(html);
        }
        self.pending.push(insert);
        Html(MARK.to_owned())
    }

    /// Appends `rendered`, with an insert in place of each mark.
    pub fn fill(&self, rendered: &str, page: &mut String) {
        let marks = memchr::memmem::find_iter(rendered.as_bytes(), MARK);
        let mut copied = 0;
        for (insert, offset) in self.pending.iter().zip(marks) {
            page.push_str(&rendered[copied..offset]);
            self.push(insert, page);
            copied = offset + MARK.len();
        }
        page.push_str(&rendered[copied..]);
    }

    fn push(&self, insert: &Insert, html: &mut String) {
        match insert {
            Insert::Source(class) => push_source_listing(self.view.links, *class, html),
            Insert::Entries(features) => self.view.push_entries(features, html),
        }
    }
}
