//! Every class from A to Z, for readers without JavaScript.

use tera::Context;

use super::View;
use crate::links::ClassView;
use crate::model::ClassId;
use crate::site::html::{list, record, variables};

impl View<'_> {
    pub(super) fn class_index(&self) -> Context {
        let mut classes: Vec<_> = self.model.classes().iter().collect();
        classes.sort_by_key(|&class| (self.initial(class), self.model.name(class)));
        let letters = classes
            .chunk_by(|&a, &b| self.initial(a) == self.initial(b))
            .map(|classes| {
                record! {
                    letter: self.initial(classes[0]),
                    links: self.class_items(classes, ClassView::Source),
                }
            });
        variables! {
            title: "All classes",
            summary: format!("The classes of {} from A to Z", self.links.inputs.site_name()),
            letters: list(letters),
        }
    }

    /// Names that start with no letter from A to Z stand together under `_`.
    fn initial(&self, class: ClassId) -> char {
        let first = self.model.name(class).chars().next();
        first.filter(char::is_ascii_uppercase).unwrap_or('_')
    }
}
