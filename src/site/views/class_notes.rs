//! What both pages of a class tell beside its code: its notes, its client examples, and the guides
//! that mention it.

use tera::{Context, Value};

use super::View;
use crate::links::{ClassView, Page};
use crate::model::{ClassId, Place};
use crate::site::html::{list, record};
use crate::site::listing;

/// The contract page folds a note with more bytes of markup, so that the features stay in reach.
const LONGEST_UNFOLDED_NOTE: usize = 1500;

impl View<'_> {
    pub(super) fn add_class_notes(&self, class: ClassId, variables: &mut Context) {
        let all_examples = self.model.client_examples(class, usize::MAX);
        let most_examples = self.links.settings.max_examples;
        let more_examples = all_examples.len().saturating_sub(most_examples);
        let examples = all_examples.into_iter().take(most_examples);
        let examples = examples.map(|example| self.class_link(example, ClassView::Source));
        let mentions = self.views.mentions[class].iter();
        let guides = mentions.map(|it| self.link(&it.title, Page::Guide(it.guide)));
        variables.insert_value("notes", self.class_prose(class).notes.clone());
        variables.insert_value("client_examples", list(examples));
        variables.insert_value("more_client_examples", more_examples.into());
        variables.insert_value("guides", list(guides));
    }

    /// The description is not among these.
    pub(super) fn notes(&self, class: ClassId) -> Vec<Value> {
        let prose = self.prose(Place::Class(class));
        let fields = listing::shown_notes(self.links, class).filter(|it| !it.is_description());
        let records = fields.map(|field| {
            record! {
                title: field.title(),
                html: prose.markup(&field.markup),
                is_long: field.markup.len() > LONGEST_UNFOLDED_NOTE,
            }
        });
        records.collect()
    }
}
