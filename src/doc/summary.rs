//! The little that the files about all classes tell of each one.

use serde::{Deserialize, Serialize};

use super::class::{ClassDoc, Covered};
use super::differences::Differences;
use super::feature::FeatureDoc;
use super::refs::{ClassRef, Name};
use super::shared::Shared;
use crate::support::hashing;
use crate::support::text::on_one_line;

/// It is made from a document and kept between runs, so that a run after an edit need not describe
/// the classes that the edit cannot have reached.
#[derive(Serialize, Deserialize)]
pub struct Summary {
    /// The hash of the whole document.
    pub fingerprint: u64,
    pub is_deferred: bool,
    pub is_obsolete: bool,
    pub declares_obsolete_features: bool,
    /// Its markup, which is empty where there is none.
    pub description: String,
    pub parents: Vec<ParentSummary>,
    pub covers: Vec<Covered>,
    /// Those of its other notes, and its obsolete message, that may have links into the site.
    pub linking_notes: Vec<String>,
    /// The same for the features that it is the first to show in full.
    pub linking_comments: Vec<Passage>,
    pub differences: Differences,
}

#[derive(Serialize, Deserialize)]
pub struct ParentSummary {
    pub class: Option<ClassRef>,
    pub name: Name,
    pub is_conforming: bool,
}

/// A header comment, or the message of an obsolete feature.
#[derive(Serialize, Deserialize)]
pub struct Passage {
    pub text: String,
    /// The class that gives the class names in it their meaning.
    pub written_in: ClassRef,
}

/// False only for markup whose links, if it has any, are whole URLs.
pub fn may_link(markup: &str) -> bool {
    memchr::memchr3(b'$', b'[', b'{', markup.as_bytes()).is_some()
}

impl Summary {
    /// `parents` are the documents of the known parents, with the implicit `ANY`.
    pub fn of<'d>(doc: &'d Shared<ClassDoc>, parents: impl Iterator<Item = &'d ClassDoc>) -> Self {
        let notes = doc.notes.iter().filter(|note| !note.is_description());
        // An obsolete message is shown on one line, where an indented part of it is no code block.
        let message = doc.obsolete.as_deref().map(on_one_line);
        let notes = notes.map(|note| &note.markup).chain(&message);
        let is_first_shown_here = |feature: &&FeatureDoc| {
            let is_at_home = || feature.home.as_ref().is_some_and(|it| it.class == doc.id);
            feature.has_entry && (feature.is_creator || is_at_home())
        };
        let written_parents = doc.parents.iter().map(|parent| ParentSummary {
            class: parent.class,
            name: parent.name.clone(),
            is_conforming: parent.is_conforming,
        });
        Self {
            fingerprint: hashing::fingerprint(doc),
            is_deferred: doc.is_deferred,
            is_obsolete: doc.obsolete.is_some(),
            declares_obsolete_features: doc.own_features().any(FeatureDoc::is_obsolete),
            description: doc.description().to_owned(),
            parents: written_parents.collect(),
            covers: doc.covers.clone(),
            linking_notes: notes.filter(|it| may_link(it)).cloned().collect(),
            linking_comments: linking_comments(doc.features.iter().filter(is_first_shown_here)),
            differences: Differences::of(doc, parents),
        }
    }
}

/// What the entries of these features say that may have links into the site.
pub fn linking_comments<'d>(features: impl Iterator<Item = &'d FeatureDoc>) -> Vec<Passage> {
    let mut passages: Vec<Passage> = Vec::new();
    for feature in features {
        let details = &feature.details;
        let comment = details
            .comment
            .written_in
            .map(|it| (&details.comment.text, it));
        let message = details.obsolete.as_deref().map(on_one_line);
        let message = message.as_ref().map(|it| (it, feature.version.class));
        for (text, written_in) in comment.into_iter().chain(message) {
            // Synonyms repeat their comment.
            let is_new = || {
                passages
                    .last()
                    .is_none_or(|it| it.text != *text || it.written_in != written_in)
            };
            if may_link(text) && is_new() {
                passages.push(Passage {
                    text: text.clone(),
                    written_in,
                });
            }
        }
    }
    passages
}
