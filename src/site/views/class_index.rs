//! Every class from A to Z, for readers without JavaScript.

use tera::Context;

use super::View;
use crate::model::ClassId;
use crate::site::html::{list, record, variables};
use crate::site::layout::Page;

impl View<'_> {
    pub(super) fn class_index(&self) -> Context {
        let units = &self.site.model.units;
        let initial = |class: &ClassId| {
            units[*class]
                .name
                .chars()
                .next()
                .filter(char::is_ascii_uppercase)
                .unwrap_or('_')
        };
        let mut classes: Vec<_> = (0..units.len()).collect();
        classes.sort_by_key(|class| (initial(class), &units[*class].name));
        let letters = classes.chunk_by(|a, b| initial(a) == initial(b));
        variables! {
            title: "All classes",
            summary: format!("The classes of {} from A to Z", self.site.name()),
            letters: list(letters.map(|run| record! { letter: initial(&run[0]), links: self.class_list(run, Page::Class) })),
        }
    }
}
