//! A class's description and notes as HTML, made once for all of its pages.

use tera::Value;

use super::View;
use crate::links::Page;
use crate::model::{ClassId, Place};
use crate::site::html::list;
use crate::site::summary::summary;

pub struct ClassProse {
    pub description: Value,
    pub summary: Value,
    pub notes: Value,
}

impl<'a> View<'a> {
    /// Its links hold on any page of the class, since those lie in one folder.
    pub(super) fn class_prose(&self, class: ClassId) -> &'a ClassProse {
        self.views.class_prose[class].get_or_init(|| {
            let view = self.views.view_of(Page::Source(class));
            let description = view.links.description(class);
            let name = view.model.name(class);
            let summary =
                summary(description).unwrap_or_else(|| format!("The Eiffel class {name}"));
            ClassProse {
                description: view.prose(Place::Class(class)).html(description).into(),
                summary: summary.into(),
                notes: list(view.notes(class)),
            }
        })
    }
}
